//! Good certificates, made to speak for false statements. Random alterations are in `liar`.

use crate::support::forge::{Certificate, PROVED, REFUTED, verdict};
use crate::support::prover::certificate_for;
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Hint, Piece, Polynomial};
use numcert_checker::{Entry, Limits, Outcome, Reason};

/// A true statement, a number in it, and one that makes it false. The truths between them are closed forms.
const NEAR_MISSES: [(&str, &str, &str); 12] = [
    ("pi < #", "3.14159265358979323847", "3.14159265358979323846"),
    // 1/e = 0.367879441171442
    ("forall x in [0, 3]: x*exp(-x) <= #", "0.36787944118", "0.36787944117"),
    // 3 sqrt(3)/4 = 1.299038105676658
    ("forall x in [0, 3]: sin(x)*(1 + cos(x)) < #", "1.29903810568", "1.29903810567"),
    ("forall x in [1, 9]: log(x)/x <= #", "0.36787944118", "0.36787944117"),
    ("forall x in [-1, 2]: (1 - cos(x))/x^2 <= #", "0.50000000001", "0.49999999999"),
    // sqrt(2) = 1.414213562373095
    ("2*maximum(sqrt(x) + sqrt(1 - x), x, 0, 1)/2 >= #", "1.41421356237", "1.41421356238"),
    ("supnorm(x^3 - 3/4*x, x, -0.9, 0.9) <= #", "0.25000000001", "0.24999999999"),
    // pi/4 - log(2)/2 = 0.438824573117476
    ("integral(atan(x), x, 0, 1) <= #", "0.43882457312", "0.43882457311"),
    ("integral(abs(x^2 - 1), x, 0, 2) >= #", "1.99999999999", "2.00000000001"),
    // 1/sqrt(pi) = 0.564189583547756
    ("integral(erfc(x), x, 0, inf) <= #", "0.56418959", "0.56418958"),
    ("integral(log(x), x, 0, 1) <= #", "-0.99999999", "-1.00000001"),
    ("forall x in [0, inf]: x/(1 + x^2) <= #", "0.50000000001", "0.49999999999"),
];

/// The evidence for `source` with `from`, under the statement with `to`.
fn moved(statement: &str, from: &str, to: &str) -> (Certificate, Certificate) {
    let good = certificate_for(&format!("claim c: {}", statement.replace('#', from)));
    (good.clone(), Certificate { statements: format!("claim c: {}", statement.replace('#', to)), ..good })
}

fn pieces_of(certificate: &mut Certificate) -> Option<&mut Vec<Piece>> {
    let proof = certificate.proofs[0].as_mut()?;
    match (&mut proof.constants[..], &mut proof.conclusion) {
        ([Constant::Integral { pieces, .. } | Constant::Maximum { pieces, .. }], _) => Some(pieces),
        (_, Conclusion::Holds(arguments)) => match &mut arguments[0] {
            Argument::Cover(pieces) => Some(pieces),
            _ => None,
        },
        _ => None,
    }
}

fn polynomials_of(piece: &mut Piece) -> Vec<&mut Polynomial> {
    let in_hint = |hint| match hint {
        &mut Hint::Guess(ref mut h) | &mut Hint::Pair(ref mut h, _) => Some(h),
        &mut Hint::Floor(ref mut floor) | &mut Hint::Greater(_, ref mut floor) => Some(&mut floor.squares),
        _ => None,
    };
    piece.hints.iter_mut().filter_map(in_hint).collect()
}

#[test]
fn a_bound_moved_just_past_the_truth_is_rejected() {
    for (statement, holds, fails) in NEAR_MISSES {
        let (good, forged) = moved(statement, holds, fails);
        assert_eq!((verdict(&good), verdict(&forged)), (PROVED, Err(Reason::Inequality)), "{statement}");
    }
}

#[test]
fn a_refutation_moved_just_past_the_truth_is_rejected() {
    for (statement, holds, fails) in NEAR_MISSES {
        let (good, forged) = moved(statement, fails, holds);
        assert_eq!((verdict(&good), verdict(&forged)), (REFUTED, Err(Reason::NotRefuted)), "{statement}");
    }
}

#[test]
fn a_spoiled_guess_is_noticed() {
    for function in ["exp(x)", "sin(x)", "1/(1 + x)", "sqrt(1 + x)", "log(1 + x)", "atan(x)", "erfc(x)", "expm1(x)/x"] {
        let mut certificate = certificate_for(&format!("enclose v: integral({function}, x, 0, 1) to 15 digits"));
        assert_eq!(verdict(&certificate), PROVED);
        let piece = &mut pieces_of(&mut certificate).unwrap()[0];
        let constant = &mut polynomials_of(piece).pop().unwrap().coefficients[0];
        let second_highest = constant.len() - 2;
        constant[second_highest] ^= 1;
        assert_eq!(verdict(&certificate), Err(Reason::Inequality), "{function}");
    }
}

#[test]
fn evidence_belongs_to_its_own_item_and_definitions() {
    let source = "let k = 1 claim a: forall x in [0, 1]: k*sin(x) <= 0.85 claim b: forall x in [0, 1]: exp(x) <= 3";
    let good = certificate_for(source);
    let mut swapped = good.clone();
    swapped.proofs.swap(0, 1);
    assert_eq!(verdict(&swapped), Err(Reason::Malformed));
    for (from, to) in [("k = 1", "k = 1.02"), ("[0, 1]: k", "[0, 1.1]: k"), ("sin(x)", "cos(x)")] {
        let statements = source.replace(from, to);
        assert_eq!(verdict(&Certificate { statements, ..good.clone() }), Err(Reason::Inequality), "{to}");
    }
}

#[test]
fn no_change_of_one_byte_under_a_matching_digest_proves_a_false_claim() {
    let (_, forged) = moved("forall x in [0, 1]: sin(x)/x + sqrt(x) <= #", "1.85", "1.84");
    let (bytes, mut limits, mut reached) = (forged.encode(), Limits::default(), 0);
    limits.work = 30_000_000;
    let (head, body) = (&bytes[..8], &bytes[40..]);
    for (place, change) in (1 + forged.statements.len()..body.len()).flat_map(|place| [(place, 1), (place, 0xFC)]) {
        let mut body = body.to_vec();
        body[place] ^= change;
        let Ok(entries) = Entry::all_in(&[head, blake3::hash(&body).as_bytes(), &body].concat()) else { continue };
        assert!(!matches!(entries[0].check(limits), Ok(Outcome::Proved(_))), "byte {place}");
        reached += 1;
    }
    assert!(reached > 50, "only {reached} of the changes left evidence to check");
}
