//! Rust, by way of `rustc`.

use super::tool::{Compiled, Signature, as_argument, is_plain, read, run, write};
use crate::ir::Module;
use crate::machine::Program;
use crate::request::Request;
use crate::symbolic::Kind;
use std::path::{Path, PathBuf};
use std::process::Command;

const CRATE: &str = "imported";
/// One module with every function, private ones too. As in a release build, integers wrap and nothing is asserted.
const FLAGS: [&str; 9] = [
    "--crate-type=rlib",
    "--emit=llvm-ir,link",
    "--cap-lints=allow",
    "-Clink-dead-code",
    "-Ccodegen-units=1",
    "-Cdebuginfo=line-tables-only",
    "-Cdebug-assertions=off",
    "-Cpanic=abort",
    "--error-format=short",
];

/// The package that a file is in the sources of.
fn package_of(file: &Path) -> Option<PathBuf> {
    let is_package = |folder: &&Path| folder.join("Cargo.toml").is_file() && folder.join("src/lib.rs").is_file();
    let find = |file: &Path| {
        file.ancestors().filter(is_package).find(|it| file.starts_with(it.join("src"))).map(PathBuf::from)
    };
    find(file).or_else(|| find(&file.canonicalize().ok()?))
}

fn edition(package: Option<&Path>) -> String {
    let manifest = package.and_then(|package| read(&package.join("Cargo.toml")).ok()).unwrap_or_default();
    let stated = manifest.lines().find(|line| line.starts_with("edition")).and_then(|line| line.split('"').nth(1));
    format!("--edition={}", stated.unwrap_or("2021"))
}

pub fn compile(request: &Request, function: &str, scratch: &Path) -> Result<Compiled, String> {
    if !request.more_files.is_empty() {
        return Err("Rust takes one file, which names the others with `mod`".into());
    }
    let (package, shown) = (package_of(&request.file), request.shown_file());
    let has_edition = request.flags.iter().any(|flag| flag.starts_with("--edition"));
    let flags: Vec<_> =
        (!has_edition).then(|| edition(package.as_deref())).into_iter().chain(request.flags.clone()).collect();
    let attempt = |root: &Path| {
        let mut command = Command::new("rustc");
        command.args(FLAGS).args(["--crate-name", CRATE, "--out-dir"]).arg(scratch).args(&flags).arg(as_argument(root));
        run(&mut command, scratch, &format!("compile {shown}"))
    };
    // A module that uses its neighbours compiles only as part of its crate.
    if let Err(error) = attempt(&request.file) {
        attempt(&package.ok_or(&error)?.join("src/lib.rs")).map_err(|_| error)?;
    }
    let module = Module::new(&shown, &read(&scratch.join(format!("{CRATE}.ll")))?)?;
    let symbol = find(&module, function, &request.file)?;
    let command = ["rustc".into(), "-Cdebug-assertions=off".into()].into_iter().chain(flags).collect();
    Ok(Compiled { program: Program::new(vec![module]), symbol, command })
}

/// The symbol of a function, from its name or the end of its path.
fn find(module: &Module, function: &str, file: &Path) -> Result<String, String> {
    let paths = module.function_names().map(|symbol| (format!("{:#}", rustc_demangle::demangle(symbol)), symbol));
    let is_named = |path: &str| path.starts_with(&format!("{CRATE}::")) && path.ends_with(&format!("::{function}"));
    let mut found: Vec<_> = paths.filter(|(path, _)| path == function || is_named(path)).collect();
    let in_its_module = format!("::{}::{function}", file.file_stem().unwrap_or_default().to_string_lossy());
    let preferences: [&dyn Fn(&str) -> bool; 3] = [
        &|path| path.strip_prefix(&format!("{CRATE}::")).unwrap_or(path) == function,
        &|path| path.ends_with(&in_its_module),
        &|path| !path.contains('<'),
    ];
    for is_preferred in preferences {
        if found.iter().any(|(path, _)| is_preferred(path)) {
            found.retain(|(path, _)| is_preferred(path));
        }
    }
    match &found[..] {
        [(_, symbol)] if is_plain(symbol, "_.$") => Ok(symbol.to_string()),
        [] | [_] => Err(format!("{} does not define a function `{function}` that is not generic", file.display())),
        _ => {
            let paths: Vec<_> = found.iter().map(|(path, _)| path.replacen(&format!("{CRATE}::"), "", 1)).collect();
            Err(format!("several functions are named `{function}`; give one of these: {}", paths.join(", ")))
        }
    }
}

/// A program that reads arguments as doubles from one file, and writes results as doubles to another.
fn driver(Signature { parameters, result }: &Signature, symbol: &str) -> String {
    let name = |kind: &Kind| match kind {
        Kind::Float(format) => format.name().into(),
        Kind::Integer(width) => format!("i{width}"),
    };
    let (result, count) = (result.name(), parameters.len());
    let types: String = parameters.iter().map(|kind| format!("_: {}, ", name(kind))).collect();
    let arguments: String = (0..count).map(|index| format!("point[{index}] as _, ")).collect();
    format!(
        "extern crate {CRATE};
extern \"Rust\" {{
    #[link_name = \"{symbol}\"]
    fn entry({types}) -> {result};
}}
fn main() {{
    let names: Vec<_> = std::env::args_os().collect();
    let bytes = std::fs::read(&names[1]).unwrap();
    let inputs: Vec<_> = bytes.chunks(8).map(|it| f64::from_le_bytes(it.try_into().unwrap())).collect();
    let results = inputs.chunks({count}).flat_map(|point| f64::from(unsafe {{ entry({arguments}) }}).to_le_bytes());
    std::fs::write(&names[2], results.collect::<Vec<_>>()).unwrap();
}}
"
    )
}

pub fn link(
    request: &Request,
    compiled: &Compiled,
    signature: &Signature,
    scratch: &Path,
    program: &Path,
) -> Result<(), String> {
    write(&scratch.join("driver.rs"), driver(signature, &compiled.symbol))?;
    let mut command = Command::new("rustc");
    command.args(["--edition=2021", "--cap-lints=allow", "-Cpanic=abort", "-L"]).arg(scratch);
    // The crate's own dependencies have to be found again.
    for (index, flag) in request.flags.iter().enumerate() {
        if flag.starts_with("-L") || (index > 0 && request.flags[index - 1] == "-L") {
            command.arg(flag);
        }
    }
    run(
        command.arg(scratch.join("driver.rs")).arg("-o").arg(program),
        scratch,
        "link the program that tests the import",
    )
}
