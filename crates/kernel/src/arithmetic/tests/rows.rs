use super::samples::awkward;
use crate::arithmetic::Int;
use crate::arithmetic::natural::BigInt;
use crate::arithmetic::row::{GROWTH, Row};
use alloc::{vec, vec::Vec};
use num_traits::{Signed, Zero};

fn row(series: &[BigInt]) -> Row {
    Row::of(&series.iter().cloned().map(Int::from_big).collect::<Vec<_>>())
}

fn plain(row: &Row) -> Vec<BigInt> {
    row.integers().map(|c| c.to_big()).collect()
}

fn width(series: &[BigInt]) -> u64 {
    series.iter().map(BigInt::bits).max().unwrap_or(0)
}

/// Stretches of the awkward integers, and each one many times over, which makes for the largest sums.
fn samples() -> Vec<Vec<BigInt>> {
    let all = awkward();
    let stretches = [1, 2, 3, 8].into_iter().flat_map(|length| all.windows(length).map(<[_]>::to_vec));
    let alternating = |c: &BigInt| (0..31).map(|k| if k % 4 < 2 { c.clone() } else { -c }).collect();
    stretches.chain(all.iter().flat_map(|c| [vec![c.clone(); 30], alternating(c)])).chain([vec![]]).collect()
}

fn toward_zero(c: &BigInt, places: i64) -> BigInt {
    let size = if places < 0 { c.abs() >> -places } else { c.abs() << places };
    size * c.signum()
}

#[test]
fn it_reads_and_measures_integers() {
    for series in samples() {
        let bytes: Vec<_> = series.iter().map(BigInt::to_signed_bytes_le).collect();
        let mut read = Row::of_bytes(&bytes, bytes.iter().map(Vec::len).max().unwrap_or(0));
        assert_eq!((plain(&read), read.width()), (series.clone(), width(&series)));
        assert_eq!(Int::new(false, read.weight(1)).to_big(), series.iter().skip(1).map(BigInt::abs).sum());
        assert_eq!(plain(&read.negated()), series.iter().map(|c| -c).collect::<Vec<_>>());
        read.trim();
        assert_eq!(read.count(), series.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    }
}

#[test]
fn a_shift_rounds_toward_zero_and_counts_what_it_changes() {
    let all = awkward();
    for places in [-(1 << 41), -401, -400, -129, -128, -65, -64, -63, -1, 0, 1, 63, 64, 65, 200] {
        let expected: Vec<_> = all.iter().map(|c| toward_zero(c, places.max(-999))).collect();
        let changed = all.iter().zip(&expected).filter(|(c, shifted)| toward_zero(shifted, -places.max(-999)) != **c);
        let changed = i64::try_from(changed.count()).unwrap();
        let (shifted, count) = row(&all).shifted(places, width(&expected));
        assert_eq!((plain(&shifted), count), (expected.clone(), changed), "{places}");
        for start in &all {
            let room = start.bits().max(width(&expected)) + 1;
            let mut sums = row(&vec![start.clone(); all.len()]).shifted(0, room).0;
            sums.add(&row(&all).shifted(places, room).0);
            assert_eq!(plain(&sums), expected.iter().map(|c| c + start).collect::<Vec<_>>(), "{places}");
        }
    }
}

#[test]
fn a_multiple_is_exact() {
    let all = awkward();
    for factor in &all {
        let scaled = row(&all).scaled(&row(core::slice::from_ref(factor)), [width(&all), factor.bits()]);
        assert_eq!(plain(&scaled), all.iter().map(|c| c * factor).collect::<Vec<_>>());
    }
}

fn value_at(series: &[BigInt], t: i8) -> BigInt {
    let polynomials = core::iter::successors(Some((1, t)), |&(this, next)| Some((next, 2 * t * next - this)));
    series.iter().zip(polynomials).map(|(c, (value, _))| c * value).sum()
}

#[test]
fn values_slopes_and_antiderivatives_follow_their_recurrences() {
    for series in samples() {
        let (ours, count, bits) = (row(&series), series.len(), width(&series));
        for t in [-1, 0, 1] {
            assert_eq!(plain(&ours.value_at(t)), [value_at(&series, t)]);
        }
        let mut slope = vec![BigInt::zero(); count + 1];
        for k in (1..count).rev() {
            slope[k - 1] = &slope[k + 1] + &series[k] * 4_u32 * k;
        }
        slope[0] /= 2;
        assert_eq!(plain(&ours.doubled_slope(bits)), slope);
        let at = |k: usize| series.get(k).map_or(BigInt::zero(), |c| c * if k == 0 { 2_u32 } else { 1 });
        let mut integral = vec![BigInt::zero()];
        integral.extend((1..=count).map(|k| (at(k - 1) - at(k + 1)) / (2 * k)));
        integral[0] = -value_at(&integral, 0);
        assert_eq!(plain(&ours.shifted(0, bits + GROWTH).0.antiderivative()), integral);
    }
}
