//! The claims files under a folder, by the rules of `numcert-check`.

use crate::files::shown;
use crate::status::Failure;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// In order. Links are followed, and hidden names and caches such as cargo's `target` are skipped.
pub fn claims_under(root: &Path) -> Result<BTreeSet<PathBuf>, Failure> {
    let (mut found, mut entered) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = BTreeSet::from([root.to_path_buf()]);
    while let Some(folder) = pending.pop_first() {
        let unreadable = |error: io::Error| Failure(format!("cannot read {}: {error}", shown(&folder)));
        if !entered.insert(fs::canonicalize(&folder).map_err(unreadable)?) {
            continue;
        }
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") || path.join("CACHEDIR.TAG").exists() {
                continue;
            } else if path.is_dir() {
                pending.insert(path);
            } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("claims")) {
                found.insert(path.strip_prefix(".").unwrap_or(&path).to_path_buf());
            }
        }
    }
    if found.is_empty() {
        return Err(Failure(format!("{} holds no claims file", shown(root))));
    }
    Ok(found)
}
