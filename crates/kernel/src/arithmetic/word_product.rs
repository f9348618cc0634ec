//! The product of two Chebyshev series, term by term on machine words.
//!
//! The coefficients of a model decay, so most of an exact product would be rounded away. This leaves that part out.
//! The tests hold it against the plain double sum.

#![allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a cast takes the low word")]

use super::row::{Row, take_sign};
use super::words::{add_multiple, zeros};
use alloc::vec::Vec;

/// Up to this many columns, a product of two coefficients has code for its own length.
const FEW: usize = 8;

/// Twice the product of rows of these widths, from `2 T(i) T(j) = T(i + j) + T(|i - j|)`, in units of `2^unit`. Returns it with that unit.
///
/// Each `a[i] b[j]` is off by less than `2^floor`. If its two sizes add up to at most `floor`, it is left out.
/// Otherwise it lacks only its products of words below the column `cut`.
pub fn chebyshev(a: &Row, b: &Row, widths: [u64; 2], floor: u64) -> (Row, u64) {
    let count = (a.count() + b.count()).saturating_sub(1);
    if let Some(product) = of_short_terms(a, b, widths, count, floor) {
        return (product, 0);
    }
    (sums_of_products(a, b, count, floor, |i, j| [i + j, i.abs_diff(j)]), 64 * first_column(floor) as u64)
}

/// What it takes for each coefficient of a product of this many bits: two sums for each word, and the word itself.
pub fn bytes_for(bits: u64) -> u64 {
    40 * (bits / 64 + 3) + size_of::<Coefficient>() as u64
}

/// The same as `chebyshev`, if every sum fits in two words. Each has fewer than `4 n` terms, for the lesser length `n`.
fn of_short_terms(a: &Row, b: &Row, widths: [u64; 2], count: usize, floor: u64) -> Option<Row> {
    let carries = u64::from(a.count().min(b.count()).max(1).ilog2()) + 3;
    if widths[0].max(widths[1]) > 63 || widths[0] + widths[1] + carries > 127 || first_column(floor) > 0 {
        return None;
    }
    let term = |entry: &[u64]| {
        ((entry[1] ^ entry[0]).wrapping_sub(entry[0]).cast_signed(), u64::from(64 - entry[1].leading_zeros()))
    };
    let (right, mut sums): (Vec<_>, _) = (b.entries().map(term).collect(), zeros::<i128>(count));
    for (i, (x, bits)) in a.entries().map(term).enumerate().filter(|(_, term)| term.0 != 0) {
        let least = floor.saturating_sub(bits);
        for (j, &(y, _)) in right.iter().enumerate().filter(|(_, term)| term.1 > least) {
            let product = i128::from(x).wrapping_mul(y.into());
            for place in [i.wrapping_add(j), i.abs_diff(j)] {
                sums[place] = sums[place].wrapping_add(product);
            }
        }
    }
    let mut row = Row::zeros(count, 128);
    for (entry, sum) in row.entries_mut().zip(sums) {
        entry.copy_from_slice(&[(sum >> 127) as u64, sum.unsigned_abs() as u64, (sum.unsigned_abs() >> 64) as u64]);
    }
    Some(row)
}

/// The Chebyshev series in `t = cos θ` of `|H(exp(iθ))|^2 = Σ h[i] h[j] cos((i - j) θ)`.
pub fn squared_modulus(h: &Row) -> Row {
    sums_of_products(h, h, h.count(), 0, |i, j| [i.abs_diff(j)])
}

/// Adds each `a[i] b[j]` to the `places` of `(i, j)`, which are those of `(j, i)` too.
fn sums_of_products<const N: usize>(
    a: &Row,
    b: &Row,
    count: usize,
    floor: u64,
    places: impl Fn(usize, usize) -> [usize; N],
) -> Row {
    let (left, right, cut) = (spelled_out(a), spelled_out(b), first_column(floor));
    let longest = |series: &[Coefficient]| series.iter().map(|c| c.words.len()).max().unwrap_or(0);
    let mut totals = Totals::new(count, (longest(&left) + longest(&right)).saturating_sub(cut), cut);
    // In a square, the pair `(i, j)` with `j < i` also stands for `(j, i)`.
    let is_square = core::ptr::eq(a, b);
    for (position, x) in left.iter().enumerate() {
        let (partners, least) = (if is_square { &right[..position] } else { &right }, floor.saturating_sub(x.bits));
        for y in partners.iter().filter(|y| y.bits > least) {
            totals.add_product(x, y, places(x.index, y.index));
        }
    }
    if is_square {
        totals.sums.iter_mut().for_each(|sum| *sum <<= 1);
        for x in left.iter().filter(|x| 2 * x.bits > floor) {
            totals.add_product(x, x, places(x.index, x.index));
        }
    }
    totals.carried(count)
}

/// The products of words `x[p] y[q]` with `p + q < cut` add up to less than `(cut + 1) 2^(64 (cut + 1))`. This is a
/// `cut` for which that is at most `2^floor`, or else 0, which leaves nothing out.
fn first_column(floor: u64) -> usize {
    let bits_of_count = u64::from((floor / 64 + 1).ilog2()) + 1;
    (floor.saturating_sub(bits_of_count) / 64).saturating_sub(1) as usize
}

/// A coefficient that is not 0.
struct Coefficient<'a> {
    index: usize,
    is_negative: bool,
    bits: u64,
    /// The last is not 0.
    words: &'a [u64],
    /// It ends with the last words, and has zeros for any that are missing.
    leading: [u64; FEW],
}

fn spelled_out(series: &Row) -> Vec<Coefficient<'_>> {
    let mut coefficients = Vec::with_capacity(series.count());
    for (index, entry) in series.entries().enumerate() {
        let Some(last) = entry[1..].iter().rposition(|&word| word != 0) else { continue };
        let (words, mut leading) = (&entry[1..last + 2], [0; FEW]);
        leading.iter_mut().rev().zip(words.iter().rev()).for_each(|(copy, &word)| *copy = word);
        let bits = 64 * words.len() as u64 - u64::from(words[last].leading_zeros());
        coefficients.push(Coefficient { index, is_negative: entry[0] != 0, bits, words, leading });
    }
    coefficients
}

/// For each coefficient, a sum for each column of its positive terms, and then the same for its negative ones. So carries
/// and signs wait until the end. Fewer than `2^62` words go into a sum, so it cannot wrap.
struct Totals {
    sums: Vec<u128>,
    columns: usize,
    cut: usize,
    /// For a product that is not short.
    buffer: Vec<u64>,
}

impl Totals {
    fn new(count: usize, columns: usize, cut: usize) -> Self {
        let (columns, buffer) = (columns.max(1), zeros(if columns > FEW + 1 { columns } else { 0 }));
        Self { sums: zeros(2 * count * columns), columns, cut, buffer }
    }

    #[inline(always)]
    fn add_product<const N: usize>(&mut self, x: &Coefficient, y: &Coefficient, places: [usize; N]) {
        let Self { sums, columns, cut, buffer } = self;
        let side = usize::from(x.is_negative != y.is_negative);
        // None of this can wrap, since it is the place of a sum.
        let starts = places.map(|place| place.wrapping_mul(2).wrapping_add(side).wrapping_mul(*columns));
        match (x.words.len() + y.words.len()).saturating_sub(*cut + 1) {
            0 => {}
            1 => add_words(sums, starts, &leading_product::<1>(x, y)[..2]),
            2 => add_words(sums, starts, &leading_product::<2>(x, y)[..3]),
            3 => add_words(sums, starts, &leading_product::<3>(x, y)[..4]),
            4 => add_words(sums, starts, &leading_product::<4>(x, y)[..5]),
            5 => add_words(sums, starts, &leading_product::<5>(x, y)[..6]),
            6 => add_words(sums, starts, &leading_product::<6>(x, y)[..7]),
            7 => add_words(sums, starts, &leading_product::<7>(x, y)[..8]),
            FEW => add_words(sums, starts, &leading_product::<FEW>(x, y)),
            _ => add_words(sums, starts, long_product(x.words, y.words, *cut, buffer)),
        }
    }

    /// Each entry gets one word more than the columns, for what is carried out of them.
    fn carried(&self, count: usize) -> Row {
        let mut row = Row::zeros(count, 64 * (self.columns as u64 + 1));
        for (entry, sums) in row.entries_mut().zip(self.sums.chunks_exact(2 * self.columns)) {
            let ((positive, negative), mut carry) = (sums.split_at(self.columns), 0_i128);
            for (word, (&plus, &minus)) in entry[1..].iter_mut().zip(positive.iter().zip(negative)) {
                carry = carry.wrapping_add(plus.wrapping_sub(minus).cast_signed());
                *word = carry as u64;
                carry >>= 64;
            }
            take_sign(entry, carry);
        }
        row
    }
}

#[inline(always)]
fn add_words<const N: usize>(sums: &mut [u128], starts: [usize; N], words: &[u64]) {
    for start in starts {
        for (sum, &word) in sums[start..][..words.len()].iter_mut().zip(words) {
            *sum = sum.wrapping_add(word.into());
        }
    }
}

/// The `long_product` that keeps `K` columns. Only the last `K` words of each factor reach them.
#[inline(always)]
fn leading_product<const K: usize>(x: &Coefficient, y: &Coefficient) -> [u64; FEW + 1] {
    let mut product = [0; FEW + 1];
    for length in 1..K + 1 {
        product[length] = add_multiple(&mut product, &y.leading[FEW - length..], x.leading[FEW + length - K - 1]);
    }
    product
}

/// The sum of `x[p] y[q] 2^(64 (p + q - cut))` over all `p + q >= cut`, of which there are some, by long multiplication.
fn long_product<'a>(x: &[u64], y: &[u64], cut: usize, buffer: &'a mut [u64]) -> &'a [u64] {
    let product = &mut buffer[..x.len() + y.len() - cut];
    product.fill(0);
    for (p, &factor) in x.iter().enumerate().skip((cut + 1).saturating_sub(y.len())) {
        let first_q = cut.saturating_sub(p);
        product[p + y.len() - cut] = add_multiple(&mut product[p + first_q - cut..], &y[first_q..], factor);
    }
    product
}
