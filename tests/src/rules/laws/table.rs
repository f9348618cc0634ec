//! Each law against MPFR, wherever both its sides are defined.

use crate::support::kernel::context;
use crate::support::reference::real;
use numcert_kernel::term::formula;
use numcert_rules::laws::LAWS;
use rug::{Float, ops::Pow};

/// Its left side, computed without the checker.
fn left_side(name: &str, a: Float, b: Float) -> Float {
    match name {
        "sin_sum" => (a + b).sin(),
        "cos_sum" => (a + b).cos(),
        "sin_odd" => (-a).sin(),
        "cos_even" => (-a).cos(),
        "atan_odd" => (-a).atan(),
        "erfc_reflection" => (-a).erfc(),
        "sin_atan" => (a / b).atan().sin(),
        "cos_atan" => (a / b).atan().cos(),
        "exp_sum" => (a + b).exp(),
        "exp_product" => (a * b).exp(),
        "exp_log" | "power" => a.pow(b),
        "log_product" => (a * b).ln(),
        "log_quotient" => (a / b).ln(),
        "log_power" => a.pow(b).ln(),
        "log_exp" => a,
        "sqrt_square" => a.square().sqrt(),
        "sqrt_product" => (a * b).sqrt(),
        "sqrt_quotient" => (a / b).sqrt(),
        "max_first" | "max_second" => a.max(&b),
        _ => panic!("{name} has no reference"),
    }
}

#[test]
fn both_sides_of_each_law_agree_with_mpfr() {
    const QUARTERS: [i32; 7] = [-12, -8, -3, 0, 2, 5, 8];
    for (name, left, right) in LAWS {
        let mut context = context();
        let mut tried = 0;
        for (a, b) in QUARTERS.into_iter().flat_map(|a| QUARTERS.map(|b| (a, b))) {
            let values =
                [a, b].map(|quarters| formula(&mut context.terms, &format!("{quarters}/4"), &[], &[]).unwrap());
            let sides = [left, right].map(|side| formula(&mut context.terms, side, &["a", "b"], &values).unwrap());
            if sides.iter().any(|&side| context.constant(side, 64).is_err()) {
                continue;
            }
            tried += 1;
            let truth = left_side(name, real(a) / 4, real(b) / 4);
            for side in sides {
                let text = format!("abs(side - ({})) - 1e-12", truth.to_f64());
                let excess = formula(&mut context.terms, &text, &["side"], &[side]).unwrap();
                assert!(context.constant(excess, 128).unwrap().is_negative(), "{name} at {a}/4, {b}/4");
            }
        }
        assert!(tried >= 9, "{name}");
    }
}
