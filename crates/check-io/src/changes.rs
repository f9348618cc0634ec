//! Saying what made an item stale.

use crate::report::Line;
use std::collections::BTreeMap;

/// How many changed definitions are shown for one item.
const MAX_SHOWN: usize = 3;
/// The characters shown on each side of the first difference.
const CONTEXT: usize = 45;

/// Items can share a long chain of definitions, so only this many definitions are compared for one file.
const MAX_COMPARED: usize = 200_000;

/// An item's text and its definitions: first in the certificate, then in the claims file.
type Versions<'a> = [(&'a str, Vec<&'a str>); 2];

/// Explains the stale items of one file.
#[derive(Default)]
pub struct Changes {
    compared: usize,
}

impl Changes {
    /// The gap for one of them.
    pub fn explain<'a>(&mut self, name: &str, versions: impl FnOnce() -> Versions<'a>) -> Line {
        if self.compared > MAX_COMPARED {
            return Line::gap(name, "stale", "it or a definition that it uses has changed", Vec::new());
        }
        let versions = versions();
        self.compared += versions.iter().map(|(_, definitions)| definitions.len()).sum::<usize>();
        what_changed(name, versions)
    }
}

fn what_changed(name: &str, [(old, old_uses), (new, new_uses)]: Versions) -> Line {
    let before: BTreeMap<_, _> = old_uses.iter().map(|&text| (defined_name(text), text)).collect();
    let redefined = new_uses.iter().filter_map(|&text| Some((*before.get(defined_name(text))?, text)));
    let redefined: Vec<_> = redefined.filter(|(old, new)| old != new).take(MAX_SHOWN).collect();
    let names: Vec<_> = redefined.iter().map(|(_, new)| format!("`{}`", defined_name(new))).collect();
    let why = match (old != new, &names[..]) {
        (true, []) => "it has changed".into(),
        (true, _) => format!("it has changed, and so has the definition of {}", names.join(", ")),
        (false, []) => "it no longer uses the same definitions".into(),
        (false, _) => format!("the definition of {} has changed", names.join(", ")),
    };
    let pairs = redefined.into_iter().chain((old != new).then_some((old, new)));
    Line::gap(name, "stale", &why, pairs.flat_map(|(old, new)| side_by_side(old, new)).collect())
}

/// The name that follows the keyword.
fn defined_name(item: &str) -> &str {
    item.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').nth(1).unwrap_or(item)
}

fn side_by_side(old: &str, new: &str) -> [String; 2] {
    let same = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count();
    let start = same.saturating_sub(CONTEXT);
    [("was", old), ("now", new)].map(|(label, text)| {
        let window: String = text.chars().skip(start).take(2 * CONTEXT).collect();
        let dots = |cut: bool| if cut { "..." } else { "" };
        format!("{label}: {}{window}{}", dots(start > 0), dots(text.chars().count() > start + 2 * CONTEXT))
    })
}
