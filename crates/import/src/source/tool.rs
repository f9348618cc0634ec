//! Running other programs.

use crate::format::Format;
use crate::machine::Program;
use crate::symbolic::Kind;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;

const TIME_LIMIT: Duration = Duration::from_secs(120);
const MAX_LINES: usize = 20;
const MAX_BYTES: u64 = 1 << 26;

/// Source that has been compiled to IR.
pub struct Compiled {
    /// The function is in its first module.
    pub program: Program,
    pub symbol: String,
    /// The compiler and the flags that decide what the code means.
    pub command: Vec<String>,
}

pub struct Signature {
    pub parameters: Vec<Kind>,
    pub result: Format,
}

fn how_to_install(program: &str) -> &'static str {
    match program {
        "rustc" => "install it with `rustup toolchain install stable` or `sudo apt-get install rustc`",
        _ if cfg!(target_os = "macos") => "install it with `xcode-select --install`",
        _ => "install it with `sudo apt-get install clang` or `sudo dnf install clang`",
    }
}

/// Runs a command to its end. The error has what it wrote, which is kept in the scratch folder meanwhile.
pub fn run(command: &mut Command, scratch: &Path, task: &str) -> Result<(), String> {
    let (program, log) = (command.get_program().to_string_lossy().into_owned(), scratch.join("log"));
    let failed = |error: std::io::Error| format!("cannot run `{program}`: {error}");
    let output = File::create(&log).map_err(failed)?;
    command.stdin(Stdio::null()).stdout(output.try_clone().map_err(failed)?).stderr(output);
    let mut child = command.spawn().map_err(|error| match error.kind() {
        ErrorKind::NotFound => format!("`{program}` is needed to {task}, and is missing; {}", how_to_install(&program)),
        _ => failed(error),
    })?;
    let Some(status) = child.wait_timeout(TIME_LIMIT).map_err(failed)? else {
        child.kill().and_then(|()| child.wait()).map_err(failed)?;
        return Err(format!("cannot {task}: it has not ended after {} seconds", TIME_LIMIT.as_secs()));
    };
    if status.success() {
        return Ok(());
    }
    let said = read(&log)?;
    let said: Vec<_> = said.lines().take(MAX_LINES).collect();
    Err(format!("cannot {task} ({status})\n{}", said.join("\n")).trim_end().into())
}

pub fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let reading = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if reading.map_err(|error| format!("cannot read {}: {error}", path.display()))? as u64 > MAX_BYTES {
        return Err(format!("{} is larger than the limit of 64 MiB", path.display()));
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), String> {
    fs::write(path, contents).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// A path that no program takes for a flag or a file of flags.
pub fn as_argument(path: &Path) -> std::path::PathBuf {
    if path.to_string_lossy().starts_with(['-', '@']) { Path::new(".").join(path) } else { path.into() }
}

/// Whether a name can stand in generated code.
pub fn is_plain(name: &str, also: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || also.contains(c))
}
