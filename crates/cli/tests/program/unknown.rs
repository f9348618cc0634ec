//! The page on `unknown`: each example gets its reason, and each remedy is proved.

use crate::support::{Folder, project_file};

#[test]
fn each_remedy_works() {
    let page = project_file("docs/manual/unknown.md");
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.strip_suffix("` |"));
    let rows: Vec<[&str; 3]> = rows.filter_map(|row| Vec::from_iter(row.split("` | `")).try_into().ok()).collect();
    assert!(rows.len() >= 6);
    for [reason, example, remedy] in rows {
        let folder = Folder::with(&[("example.claims", example), ("remedy.claims", remedy)]);
        folder.numcert(&["prove", "example.claims"]).exits(3).prints(reason);
        folder.numcert(&["prove", "remedy.claims"]).exits(0);
    }
}
