//! C and LLVM IR, by way of `clang`.

use super::older::without_hints;
use super::tool::{Compiled, Signature, as_argument, is_plain, read, run, write};
use crate::format::Format;
use crate::ir::{Module, Operand};
use crate::machine::Program;
use crate::request::Request;
use crate::symbolic::Kind;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A pointer to the function. It makes the compiler keep a `static` one, and see through a macro that renames it.
const ENTRY: &str = "numcert_entry";
const CONTRACTION: &str = "-ffp-contract=off";
/// The IR is taken before any optimisation, with the names and the lines of the source.
const FOR_IR: [&str; 6] =
    ["-S", "-emit-llvm", "-Xclang", "-disable-llvm-passes", "-fno-discard-value-names", "-gline-tables-only"];
/// Flags whose value is the next argument, and may look like a source file.
const TAKE_A_FILE: [&str; 2] = ["-include", "-imacros"];

fn is_ir(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "ll")
}

/// The files, of which some may be among the flags, and the other flags.
fn files_and_flags(request: &Request) -> (Vec<PathBuf>, Vec<String>) {
    let mut files: Vec<_> = [&request.file].into_iter().chain(&request.more_files).cloned().collect();
    let mut flags: Vec<String> = Vec::new();
    for flag in &request.flags {
        let is_a_value = flags.last().is_some_and(|before| TAKE_A_FILE.contains(&before.as_str()));
        match !flag.starts_with('-') && !is_a_value && (flag.ends_with(".c") || flag.ends_with(".ll")) {
            true => files.push(flag.into()),
            false => flags.push(flag.clone()),
        }
    }
    (files, flags)
}

/// A command that compiles a C file. The first file is included in one that names the function.
fn on_c(file: &Path, is_first: bool, flags: &[String], scratch: &Path) -> Command {
    let mut command = Command::new("clang");
    command.args([CONTRACTION, "-w", "-Qunused-arguments", "-Dmain=numcert_unused_main"]).args(flags).args(["-x", "c"]);
    if is_first {
        command.arg("-include").arg(as_argument(file)).arg(scratch.join("entry.c"));
    } else {
        command.arg(as_argument(file));
    }
    command
}

pub fn compile(request: &Request, function: &str, scratch: &Path) -> Result<Compiled, String> {
    if !is_plain(function, if is_ir(&request.file) { "_.$" } else { "_" }) {
        return Err(format!("`{function}` is not the name of a function"));
    }
    let absent = || format!("{} does not define a function `{function}`", request.shown_file());
    write(&scratch.join("entry.c"), format!("void *{ENTRY} = (void *)&{function};\n"))?;
    let ((files, flags), mut modules) = (files_and_flags(request), Vec::new());
    for (index, file) in files.iter().enumerate() {
        let (shown, output) = (file.to_string_lossy(), scratch.join("module.ll"));
        if !is_ir(file) {
            let mut command = on_c(file, index == 0, &flags, scratch);
            run(command.args(FOR_IR).arg("-o").arg(&output), scratch, &format!("compile {shown}")).map_err(
                |error| {
                    let first = error.lines().find(|line| line.contains("error:")).unwrap_or_default();
                    if first.contains("entry.c") && first.contains("undeclared") { absent() } else { error }
                },
            )?;
        }
        modules.push(Module::new(&shown, &read(if is_ir(file) { file } else { &output })?)?);
    }
    let program = Program::new(modules);
    let name = match program.modules[0].global(ENTRY).map(|entry| entry.value.operand) {
        Some(Operand::Global(name)) => name,
        _ => function.into(),
    };
    let symbol = Some(program.resolve(0, &name)).filter(|symbol| symbol.module == Some(0)).ok_or_else(absent)?.name;
    let command = match files.iter().all(|file| is_ir(file)) {
        true => Vec::new(),
        false => ["clang".into(), CONTRACTION.into()].into_iter().chain(flags).collect(),
    };
    Ok(Compiled { program, symbol, command })
}

/// A program that reads arguments as doubles from one file, and writes results as doubles to another.
fn driver(Signature { parameters, result }: &Signature, symbol: Option<&str>) -> String {
    let name = |kind: &Kind| match kind {
        Kind::Float(Format::F32) => "float".into(),
        Kind::Float(Format::F64) => "double".into(),
        Kind::Integer(width) => format!("int{width}_t"),
    };
    let (result, count) = (name(&Kind::Float(*result)), parameters.len());
    let types = parameters.iter().map(name).collect::<Vec<_>>().join(", ");
    let arguments = (0..count).map(|index| format!("in[{index}]")).collect::<Vec<_>>().join(", ");
    let declaration = match symbol {
        Some(symbol) => format!("{result} {ENTRY}({types}) __asm__(LABEL(__USER_LABEL_PREFIX__) \"{symbol}\");"),
        None => format!("extern {result} (*{ENTRY})({types});"),
    };
    format!(
        "#include <stdint.h>
#include <stdio.h>
#define QUOTED(text) #text
#define LABEL(prefix) QUOTED(prefix)
{declaration}
int main(int count, char **names) {{
    FILE *inputs = fopen(names[1], \"rb\"), *results = fopen(names[2], \"wb\");
    double in[{count}];
    while (fread(in, sizeof in, 1, inputs)) {{
        double out = {ENTRY}({arguments});
        fwrite(&out, sizeof out, 1, results);
    }}
    return fclose(results);
}}
"
    )
}

/// Compiles IR so that the driver can call the function.
fn object_of_ir(file: &Path, symbol: &str, flags: &[String], object: &Path, scratch: &Path) -> Result<(), String> {
    let exposed = |line: &str| match line.starts_with("define") && line.contains(&format!("@{symbol}(")) {
        true => line.replacen(" internal ", " ", 1).replacen(" private ", " ", 1),
        false => line.replace("@main(", "@numcert_unused_main("),
    };
    let text = read(file)?.lines().map(exposed).collect::<Vec<_>>().join("\n");
    let attempt = |text: &str, more: &[&str]| {
        let (mut command, copy) = (Command::new("clang"), scratch.join("module.ll"));
        write(&copy, text)?;
        command.args([CONTRACTION, "-w", "-c"]).args(flags).args(more).arg(&copy).arg("-o").arg(object);
        run(&mut command, scratch, &format!("compile {} for the test of its import", file.display()))
    };
    attempt(&text, &[]).or_else(|error| {
        let plain = without_hints(&text);
        // LLVM 14 reads `ptr` only when it is told to.
        attempt(&plain, &[]).or_else(|_| attempt(&plain, &["-mllvm", "-opaque-pointers"])).map_err(|_| error)
    })
}

/// Weak stand-ins for what the files lack. The paths that are tested do not read or call them.
fn stand_ins(Compiled { program, .. }: &Compiled) -> String {
    let wanted = program.modules.iter().flat_map(Module::wanted_names).filter(|name| is_plain(name, "_.$"));
    let stand_in = |(index, name)| {
        format!("__attribute__((weak)) double lacking{index}[512] __asm__(LABEL(__USER_LABEL_PREFIX__) \"{name}\");\n")
    };
    wanted.collect::<BTreeSet<_>>().into_iter().enumerate().map(stand_in).collect()
}

pub fn link(
    request: &Request,
    compiled: &Compiled,
    signature: &Signature,
    scratch: &Path,
    program: &Path,
) -> Result<(), String> {
    let (files, flags) = files_and_flags(request);
    let (mut linker, symbol) = (Command::new("clang"), compiled.symbol.as_str());
    write(&scratch.join("driver.c"), driver(signature, is_ir(&request.file).then_some(symbol)) + &stand_ins(compiled))?;
    linker.arg(scratch.join("driver.c"));
    for (index, file) in files.iter().enumerate() {
        let object = scratch.join(format!("{index}.o"));
        if is_ir(file) {
            object_of_ir(file, symbol, &flags, &object, scratch)?;
        } else {
            let mut command = on_c(file, index == 0, &flags, scratch);
            run(command.args(["-fno-lto", "-c", "-o"]).arg(&object), scratch, &format!("compile {}", file.display()))?;
        }
        linker.arg(object);
    }
    // Any other function that they lack may come from the C library, or from nowhere.
    linker.args(match cfg!(target_os = "macos") {
        true => ["-Wl,-undefined,dynamic_lookup"].as_slice(),
        false => &["-no-pie", "-Wl,--unresolved-symbols=ignore-all"],
    });
    run(linker.args(["-lm", "-o"]).arg(program), scratch, "link the program that tests the import")
}
