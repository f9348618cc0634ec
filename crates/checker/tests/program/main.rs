//! `numcert-check`, run as a user runs it.

mod many_files;
mod one_certificate;
#[path = "../support/mod.rs"]
mod support;

use std::{fs, path::PathBuf, process::Command};

/// A temporary folder to run in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    /// A claims file, and beside it a certificate that proves it.
    fn with_pair(self, stem: &str) -> Self {
        self.with(&format!("{stem}.claims"), support::CLAIMS).with(&format!("{stem}.cert"), support::good())
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_numcert-check"));
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    fn expect(self, status: i32, words: &str) -> Self {
        let says_so = self.stdout.contains(words) || self.stderr.contains(words);
        assert!(self.status == status && says_so, "wanted status {status} and {words:?}: {self:#?}");
        self
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
