//! Evidence for the laws, written directly.

use crate::support::forge::*;
use numcert_cert_format::evidence::{Argument, ClosedForm, Conclusion, Constant, Identity, Mixed, Rewrite, Through};

/// With one plain piece for the range, if the statement has one.
pub fn identity(on_a_range: bool, rewrites: Vec<Rewrite>) -> Identity {
    let defined = if on_a_range { vec![plain("end")] } else { vec![] };
    Identity { through: Through::Itself, rewrites, defined, bits: BITS }
}

pub fn rewrite(law: &str, target: u32, a: &str, b: &str) -> Rewrite {
    Rewrite { law: law.into(), target, arguments: [a.into(), b.into()] }
}

/// For a statement with one inequality.
pub fn by_laws(
    statement: &str,
    constants: Vec<Constant>,
    closed_forms: Vec<ClosedForm>,
    identity: Identity,
    cover: Option<Mixed>,
) -> Verdict {
    let argument = Argument::Laws { closed_forms, identity: identity.into(), cover: cover.map(Box::new) };
    verdict(&certificate(&format!("claim c: {statement}"), constants, Conclusion::Holds(vec![argument])))
}
