use crate::support::kernel::meter;
use numcert_cert_format::evidence::Number;
use numcert_checker::Reason;
use numcert_kernel::arithmetic::matrix::number;

#[test]
fn the_exponent_of_a_number_in_evidence_is_limited() {
    let reason = |exponent| number(&Number { mantissa: vec![1], exponent }, &meter()).err();
    let limit = 1 << 39;
    for exponent in [-limit, 0, limit - 1] {
        assert_eq!(reason(exponent), None);
    }
    for exponent in [i64::MIN, -limit - 1, limit, i64::MAX] {
        assert_eq!(reason(exponent), Some(Reason::Limit("exponents")));
    }
}
