//! The commands of the tutorial, run as they stand.

use crate::support::{CHECKER, Folder, project_file, run};

#[test]
fn the_tutorial_runs() {
    let page = project_file("docs/manual/tutorial.md");
    let blocks = page.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let (folder, script) = (Folder::with(&[]), blocks.collect::<String>());
    let path = format!("{}:{}", CHECKER.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let ran = run(folder.command("sh", &["-euc", &script]).env("PATH", path), "").exits(0);
    ran.prints("proved   sin_kernel").prints("0.479425538604203").prints("stale").prints("refuted  sin_kernel");
    assert!(folder.path("sin_kernel.svg").exists());
    run(folder.command(&*CHECKER, &["sin_kernel.claims"]).env_clear(), "").exits(0);
}
