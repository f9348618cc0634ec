//! A scratch folder to run the programs in.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, io::Write, sync::LazyLock};

pub const NUMCERT: &str = env!("CARGO_BIN_EXE_numcert");
pub const TRUE: &str = "claim below: forall x in [0, 1]: sin(x) <= x\n";
/// Takes far longer than any test may.
pub const ENDLESS: &str = "enclose endless: integral(sin(exp(x)), x, 0, 40) to 3000 digits\n";

/// Testing the workspace builds the checker. Testing this package alone does not.
pub static CHECKER: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = Path::new(NUMCERT).with_file_name(format!("numcert-check{}", std::env::consts::EXE_SUFFIX));
    if !path.exists() {
        let profile = if cfg!(debug_assertions) { "dev" } else { "release" };
        let build = Command::new(env!("CARGO")).args(["build", "-p", "numcert-checker", "--profile", profile]).status();
        assert!(build.unwrap().success());
    }
    path
});

pub fn project_file(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)).unwrap()
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{self:#?}");
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no `{text}` in {self:#?}");
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no `{text}` in {self:#?}");
        self
    }

    pub fn results(&self) -> Vec<Value> {
        serde_json::from_str::<Value>(&self.out).unwrap()["results"].as_array().unwrap().clone()
    }

    /// One field of each result.
    pub fn each(&self, field: &str) -> Vec<Value> {
        self.results().iter().map(|result| result[field].clone()).collect()
    }
}

pub fn number(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env_remove("CLICOLOR");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn numcert(&self, arguments: &[&str]) -> Ran {
        run(&mut self.command(NUMCERT, arguments), "")
    }

    pub fn check(&self, arguments: &[&str]) -> Ran {
        run(&mut self.command(&*CHECKER, arguments), "")
    }
}

pub fn run(command: &mut Command, input: &str) -> Ran {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    finish(child)
}

pub fn finish(child: std::process::Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap_or(-1), out, err }
}
