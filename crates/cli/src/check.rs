//! `numcert check`. It runs `numcert-check`, so that a verdict never comes from a program that links the oracle.

use crate::status::Failure;
use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::process::{Command, ExitCode};

/// The checker is looked for beside this program, and then on the path.
pub fn check(arguments: &[OsString]) -> Result<ExitCode, Failure> {
    let name = format!("numcert-check{EXE_SUFFIX}");
    let beside = env::current_exe().ok().map(|own| own.with_file_name(&name)).filter(|path| path.is_file());
    hand_over(Command::new(beside.unwrap_or(name.into())).args(arguments)).map_err(|error| {
        Failure(match error.kind() {
            ErrorKind::NotFound => "numcert-check is neither beside numcert nor on the path; install the package \
                                    numcert-checker, as with `cargo install --locked --path crates/checker`"
                .into(),
            _ => format!("cannot run numcert-check: {error}"),
        })
    })
}

#[cfg(unix)]
fn hand_over(checker: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(checker))
}

#[cfg(not(unix))]
fn hand_over(checker: &mut Command) -> io::Result<ExitCode> {
    let status = checker.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(status.map_or(ExitCode::FAILURE, ExitCode::from))
}
