//! For the benchmark: the seconds that MPFR takes for a square root with decimal output, and that the checker's
//! integers take for one product, at the given number of digits.

use numcert_kernel::arithmetic::BigInt;
use rug::Float;
use std::{hint::black_box, time::Instant};

fn best_of_five<T>(work: impl Fn() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..5).map(once).fold(f64::INFINITY, f64::min)
}

fn main() {
    let digits: u32 = std::env::args().nth(1).and_then(|text| text.parse().ok()).expect("give a number of digits");
    let bits = (f64::from(digits) * 10_f64.log2()) as u32 + 8;
    let root = best_of_five(|| Float::with_val(bits, 0.5).sqrt().to_string_radix(10, Some(digits as usize)));
    let [a, b] = [7, 11].map(|divisor| (BigInt::from(1) << bits) / divisor);
    println!("{root} {}", best_of_five(|| &a * &b));
}
