//! More precision never spoils the evidence of version 2.

use super::parts::walk;
use crate::frozen::{entries, of_version};
use numcert_cert_format::evidence::Proof;
use numcert_checker::{Limits, unstable::check_proof};
use std::{any::Any, collections::BTreeSet};

/// Calls `change` on each precision, with the name of its field.
fn each_precision(proof: &mut Proof, mut change: impl FnMut(&'static str, &mut u32)) {
    walk("", proof, &mut |field, part| {
        if let Some(bits) = (part as &mut dyn Any).downcast_mut::<u32>().filter(|_| field.ends_with(".bits")) {
            change(field, bits);
        }
    });
}

#[test]
fn raising_any_precision_leaves_the_verdict() {
    let (mut failures, mut raised) = (Vec::new(), BTreeSet::new());
    for entry in of_version("v2").flat_map(entries) {
        let Ok(proof) = Proof::decode(entry.proof(), &mut { u64::MAX }) else {
            continue;
        };
        let verdict = |proof: &Proof| {
            check_proof(entry.statement(), &proof.encode(), Limits::default(), None).map(|found| found.0.verdict())
        };
        let (expected, mut fields) = (verdict(&proof), BTreeSet::new());
        each_precision(&mut proof.clone(), |field, _| fields.extend([field]));
        for (field, more) in fields.iter().flat_map(|&field| [1, 13, 100].map(|more| (field, more))) {
            let mut finer = proof.clone();
            each_precision(&mut finer, |name, bits| *bits += if name == field { more } else { 0 });
            let found = verdict(&finer);
            if found != expected {
                failures.push(format!("{}: {field} + {more}: {found:?}", entry.statement().name()));
            }
        }
        raised.extend(fields);
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    for field in ["FloatCover", "FloatTree", "Pass", "Tree", "Peak", "Node", "Identity", "Piece", "Witness"] {
        assert!(raised.contains(format!("{field}.bits").as_str()), "{field}");
    }
}
