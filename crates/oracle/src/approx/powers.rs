//! A decimal bound as a power of two.

/// An exponent with three decimals whose power of two is above this number, if it is positive.
pub fn log2_above(number: &str) -> Option<f64> {
    let (mantissa, exponent) = number.split_once('e').unwrap_or((number, "0"));
    let exponent = exponent.parse::<f64>().ok()?;
    let log2 = mantissa.parse::<f64>().ok()?.log2() + exponent * 10_f64.log2();
    // The margin is far more than the rounding of these few steps.
    log2.is_finite().then(|| ((log2 + 1e-12 * (1.0 + log2.abs())) * 1000.0).ceil() / 1000.0)
}

/// `2^E` for an error bound, which is a number between 0 and 1.
pub fn power_of_two_above(number: &str) -> Option<String> {
    log2_above(number).filter(|&log2| log2 < 0.0).map(|log2| format!("2^{log2}"))
}

pub fn with_power_of_two(number: &str) -> String {
    power_of_two_above(number).map_or(number.into(), |power| format!("{number} < {power}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_of_two_is_above_its_number() {
        assert_eq!(with_power_of_two("0.125"), "0.125 < 2^-2.999");
        assert_eq!(with_power_of_two("1e-1000"), "1e-1000 < 2^-3321.928");
        assert_eq!(["0", "-0.5", "3"].map(with_power_of_two), ["0", "-0.5", "3"]);
    }
}
