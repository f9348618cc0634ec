//! A sine kernel whose error bound is checked by `cargo test`, against the very constants that it uses.

const S3: f64 = -1.0 / 6.0;
const S5: f64 = 1.0 / 120.0;

/// For `|x| <= 1/4`. The polynomial is within 2^-26 of the sine; its evaluation adds rounding errors of its own.
pub fn sine(x: f64) -> f64 {
    x + x * x * x * (S3 + x * x * S5)
}

#[cfg(test)]
mod tests {
    use super::{S3, S5};
    use numcert_checker::{Limits, Reason, Rejection, require};

    const CERTIFICATE: &[u8] = include_bytes!("../../sine.cert");

    /// `{:e}` prints enough digits for `f64(…)` to give back the same double.
    fn goal(s3: f64, s5: f64, bound: &str) -> String {
        format!(
            "let p(x) = x + f64({s3:e})*x^3 + f64({s5:e})*x^5
             claim budget: forall x in [-1/4, 1/4]: abs(p(x) - sin(x)) <= {bound}
             enclose error: supnorm(p(x) - sin(x), x, -1/4, 1/4) to 6 digits"
        )
    }

    #[test]
    fn the_kernel_is_within_its_budget() -> Result<(), Rejection> {
        let theorems = require(CERTIFICATE, &goal(S3, S5, "2^-26"), Limits::default())?;
        // The error is x^7/7! less a little, at x = 1/4.
        theorems[1].require_within("0.99 * 4^-7/5040", "4^-7/5040")
    }

    #[test]
    fn a_constant_that_changes_in_its_last_bit_is_caught() {
        let result = require(CERTIFICATE, &goal(S3, S5.next_up(), "2^-26"), Limits::default());
        assert!(matches!(result, Err(Rejection::Stale { .. })), "{result:?}");
    }

    #[test]
    fn a_certificate_for_a_false_bound_is_rejected() {
        let result = require(include_bytes!("../../forged.cert"), &goal(S3, S5, "2^-27"), Limits::default());
        assert!(matches!(result, Err(Rejection::Evidence { reason: Reason::Inequality, .. })), "{result:?}");
    }
}
