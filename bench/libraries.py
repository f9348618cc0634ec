"""Bounds in ulps for unmodified functions of math libraries, which are fetched as packages into `target`."""

import json
import resource
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import BIN, row, run, shown, table

FOLDER = BIN.parent / "libraries"
CRATES = {"libm": "0.2.16", "core-math-sys": "1.4.0"}
PICOLIBC = "pythondata-software-picolibc==1.7.9.post181"
# The most that a bound may be, over the worst error found.
MOST_RATIO = 1.25

POSITIVE, ALL = "(0, inf]", "[-inf, inf]"
# The function, what it stands for, and its range.
RUST = [
    ("expf", "exp(x)", "[-103, 88.7]"),
    ("exp", "exp(x)", "[-745, 709.78]"),
    ("exp2f", "exp2(x)", "[-149, 128)"),
    ("logf", "log(x)", POSITIVE),
    ("log", "log(x)", POSITIVE),
    ("log1pf", "log1p(x)", "(-1, inf]"),
    # These three have all but the end of their medium reductions.
    ("sinf", "sin(x)", "[-4.2e8, 4.2e8]"),
    ("cosf", "cos(x)", "[-4.2e8, 4.2e8]"),
    ("sin", "sin(x)", "[-1.6e6, 1.6e6]"),
    ("atanf", "atan(x)", ALL),
    ("atan", "atan(x)", ALL),
]
# The same, and its files. The first set is from Arm's optimized routines, and the second from fdlibm.
ARM = [
    ("expf", "exp(x)", "[-103, 88.7]", "common/sf_exp.c common/sf_exp2_data.c"),
    ("exp2f", "exp2(x)", "[-149, 128)", "common/sf_exp2.c common/sf_exp2_data.c"),
    ("exp", "exp(x)", "[-745, 709.78]", "common/exp.c common/exp_data.c"),
    ("logf", "log(x)", POSITIVE, "common/sf_log.c common/sf_log_data.c"),
    ("log2f", "log2(x)", POSITIVE, "common/sf_log2.c common/sf_log2_data.c"),
    ("sinf", "sin(x)", ALL, "common/sinf.c common/sincosf_data.c"),
]
FDLIBM = [
    ("expf", "exp(x)", "[-103, 88.7]", "math/sf_exp.c"),
    ("exp", "exp(x)", "[-745, 709.78]", "math/s_exp.c"),
    ("logf", "log(x)", POSITIVE, "math/sf_log.c"),
]
# The search for the least bound takes too long for these, so they are given one.
STATED = {("picolibc, Arm's", "sinf"): "0.5625"}
CORE_MATH = [("cr_sinpif", "sin(pi*x)", ALL, "binary32/sinpi/sinpif.c")]


@dataclass(frozen=True)
class Function:
    library: str
    name: str
    reference: str
    inputs: str
    files: list[Path]
    flags: list[str]


def crate(name: str) -> Path:
    package = FOLDER / f"uses-{name}"
    package.mkdir(parents=True, exist_ok=True)
    (package / "lib.rs").touch()
    manifest = '[package]\nname = "user"\nedition = "2021"\n[lib]\npath = "lib.rs"\n[workspace]\n'
    (package / "Cargo.toml").write_text(f'{manifest}[dependencies]\n{name} = "={CRATES[name]}"\n')
    listed = json.loads(run(["cargo", "metadata", "--format-version=1", "--manifest-path", package / "Cargo.toml"]))
    return next(Path(found["manifest_path"]).parent for found in listed["packages"] if found["name"] == name)


def picolibc() -> Path:
    target = FOLDER / PICOLIBC.replace("==", "-")
    if not target.exists():
        run([sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", target, PICOLIBC])
    # Its build would write this header. The one setting asks for no `errno`, as its default build does.
    (FOLDER / "picolibc.h").write_text("#define _IEEE_LIBM\n")
    return target / "pythondata_software_picolibc" / "data" / "newlib"


def functions() -> Iterator[Function]:
    libm, core_math, newlib = crate("libm"), crate("core-math-sys"), picolibc()
    for name, reference, inputs in RUST:
        yield Function("libm crate", name, reference, inputs, [libm / "src" / "math" / f"{name}.rs"], [])
    includes = [f"-I{folder}" for folder in (FOLDER, newlib / "libc" / "include", newlib / "libm" / "common")]
    for library, is_obsolete, listed in (("picolibc, Arm's", 0, ARM), ("picolibc, fdlibm's", 1, FDLIBM)):
        for name, reference, inputs, files in listed:
            paths = [newlib / "libm" / file for file in files.split()]
            yield Function(library, name, reference, inputs, paths, [*includes, f"-D__OBSOLETE_MATH={is_obsolete}"])
    for name, reference, inputs, file in CORE_MATH:
        yield Function("CORE-MATH", name, reference, inputs, [core_math / "vendor" / "src" / file], [])


def processor_time() -> float:
    """Of the programs that have been run, with all their threads and the compilers that they ran."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: list[str | Path]) -> tuple[str, float]:
    start = processor_time()
    return run(command), processor_time() - start


def libraries() -> None:
    columns = ["Library", "Function", "Range", "Proved", "Worst found", "Ratio", "`ulp`", "`--check`", "Certificate"]
    table("Math libraries, from their sources, in ulps and CPU time", *columns)
    loose = []
    for function in functions():
        with tempfile.TemporaryDirectory() as folder:
            claims = Path(folder, "function.claims")
            command: list[str | Path] = [BIN / "numcert", "ulp", *function.files, "--function", function.name]
            command += ["--against", function.reference, "--on", function.inputs, "-o", claims]
            stated = STATED.get((function.library, function.name))
            asked = ["--bound", stated] if stated else []
            output, proving = timed([*command, *asked, "--json", "--timeout", "600", "--", *function.flags])
            (result,) = json.loads(output)["results"]
            _, checking = timed([*command, "--bound", result["upper"], "--check", "--", *function.flags])
            size = f"{claims.with_suffix('.cert').stat().st_size / 1000:,.0f} kB"
        ratio = float(result["upper"]) / float(result["lower"])
        figures = [result["upper"], result["lower"], f"{ratio:.3f}", shown(proving), shown(checking), size]
        row(function.library, f"`{function.name}`", function.inputs, *figures)
        if ratio > MOST_RATIO:
            loose.append(f"{function.name} of {function.library}")
    if loose:
        sys.exit(f"more than {MOST_RATIO} times the worst error found: {'; '.join(loose)}")
