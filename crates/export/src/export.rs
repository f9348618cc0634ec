//! A whole certificate as a Coq file.

use crate::item;
use crate::obstacle::Obstacle;
use crate::statement::Names;
use crate::write::File;
use numcert_cert_format::evidence::Proof;
use numcert_checker::{Entry, Families, Limits, Outcome, Rejection};

/// A Coq file, and what it holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The file.
    pub text: String,
    /// The name of each item that has a theorem there, with the name of that theorem.
    pub theorems: Vec<(String, String)>,
    /// The other items.
    pub left_out: Vec<LeftOut>,
}

/// An item that has no theorem in the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeftOut {
    /// Its name.
    pub name: String,
    /// Why, as a sentence without its stop. It names the families of rules that the item's evidence needs.
    pub reason: String,
}

/// Checks a certificate, and states and proves in Coq each item that the Coq library has rules for.
pub fn to_coq(certificate: &[u8]) -> Result<Export, Rejection> {
    let entries = Entry::all_in(certificate)?;
    let outcomes: Vec<_> = entries.iter().map(|entry| entry.check(Limits::default())).collect::<Result<_, _>>()?;
    let (mut file, mut theorems, mut left_out) = (File::default(), Vec::new(), Vec::new());
    let Some(first) = entries.first() else { return Err(Rejection::Empty) };
    let names = Names::of(first.statement().claims());
    for (entry, outcome) in entries.iter().zip(&outcomes) {
        let name = entry.statement().name().to_string();
        match add(&mut file, &names, entry, outcome) {
            Ok(()) => theorems.push((name, names.item(entry.statement().index()).into())),
            Err(reason) => {
                file.note_left_out(&name, &reason);
                left_out.push(LeftOut { name, reason });
            }
        }
    }
    Ok(Export { text: file.finish(), theorems, left_out })
}

fn add(file: &mut File, names: &Names, entry: &Entry, outcome: &Outcome) -> Result<(), String> {
    let theorem = outcome.theorem().ok_or_else(|| format!("it is {}", outcome.verdict()))?;
    let proof = Proof::decode(entry.proof(), &mut Limits::default().memory).map_err(|reason| reason.to_string())?;
    item::export(file, names, theorem, &proof).map_err(|Obstacle(what)| match theorem.rules() {
        Families::NONE => format!("it {what}"),
        families => format!("it {what}; its evidence needs the rules of `{families}`"),
    })
}
