"""Coq's time for an export, beside its time for CoqInterval's tactics on the very same statement."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from measure import BIN, commands, row, run, shown, table

LIBRARY = BIN.parent / "coq"
# Seconds of processor time: for a proof, and more than enough for the libraries to load.
LIMIT = 60
LOADING_TIME = 4

# The function, its range, the degree, and whether the error is relative. CoqInterval cannot take 0/0.
KERNELS = [
    ("exp(x)", "[-3/8, 3/8]", 11, True),
    ("cos(x)", "[-3/4, 3/4]", 8, True),
    ("tan(x)", "[1/4, 1/2]", 12, True),
    ("sin(x)", "[-3/4, 3/4]", 13, False),
    ("log(1 + x)", "[-1/16, 1/16]", 12, False),
    ("atan(x)", "[0, 1/2]", 15, False),
]

INTEGRALS = [
    "1/(1 + x^2), x, 0, 1",
    "exp(-x^2), x, 0, 3",
    "log(2 + x)*cos(x), x, 0, 2",
    "sqrt(2 + sin(x)), x, 0, 6",
    "x*sin(x)/(1 + cos(x)^2), x, 0, pi",
    "atan(sqrt(x^2 + 2))/(sqrt(x^2 + 2)*(x^2 + 1)), x, 0, 1",
]

LOADING = """From Coq Require Reals.
From Coquelicot Require Coquelicot.
From Interval Require Tactic.
From Numcert Require Evidence.
"""


def coq_time(script: str, limit: float) -> float | None:
    """The processor time to read and check a script, once all libraries are loaded. None if it fails or is too slow."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Script.v").write_text(script)
        Path(folder, "Timed.v").write_text(f'{LOADING}Time Load "./Script.v".\n')
        capped = ["prlimit", f"--cpu={int(limit) + LOADING_TIME}"]
        command = [*capped, "coqc", "-q", "-noglob", "-Q", str(LIBRARY), "Numcert", "Timed.v"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    times = re.search(r"\(([\d.]+)u,([\d.]+)s\) \(successful\)", done.stdout)
    return float(times[1]) + float(times[2]) if times and done.returncode == 0 else None


def exported(claims: str) -> str:
    with commands(claims) as (prove, _, certificate):
        run(prove)
        output = certificate.with_name("Export.v")
        run([BIN / "numcert", "export", certificate, "--coq", "-o", output])
        return output.read_text()


def with_tactic(export: str, tactic: str) -> str:
    """The same definitions and the same last conjunct, so that CoqInterval need not show that the terms are defined."""
    statements = export[export.index("(** * Statements *)") : export.rindex("Proof.")]
    statements = re.sub(r"(?m)^ +(\(forall|ex_RInt|0 <|.* <> 0).* ?/\\\n", "", statements)
    return f"From Interval Require Import Tactic.\n{statements}Proof. intros. {tactic}. Qed.\n"


def compare(name: str, claims: str, tactics: list[str]) -> float | None:
    """Prints a row, and returns the ratio. Each side has as many runs as there are tactics, and its least time."""
    export = exported(claims)
    ours = [coq_time(export, LIMIT) for _ in tactics]
    if None in ours:
        sys.exit(f"Coq refuses the export of {claims}")
    least = min(seconds for seconds in ours if seconds is not None)
    theirs = None
    for tactic in tactics:
        seconds = coq_time(with_tactic(export, tactic), theirs or LIMIT)
        if seconds is not None and (theirs is None or seconds < theirs):
            theirs = seconds
    ratio = None if theirs is None else least / theirs
    row(name, f"{len(export) / 1000:.0f} kB", shown(least), shown(theirs), "-" if ratio is None else f"{ratio:.2g}x")
    return ratio


def summarise(ratios: list[float | None]) -> None:
    if known := [ratio for ratio in ratios if ratio is not None]:
        print(f"\nOf CoqInterval's time, on {len(known)} statements: {geometric_mean(known):.2g}x.")


def bounds() -> None:
    table("Coq: bounds on kernels, 1% above the error", "Function", "File", "Export", "CoqInterval", "Ratio")
    ratios = []
    for function, on, degree, is_relative in KERNELS:
        request = [function, "--on", on, "--degree", str(degree), *(["--relative"] if is_relative else [])]
        fitted = json.loads(run([BIN / "numcert", "approx", *request, "--round", "f64", "--json"]))["results"][0]
        polynomial = f"poly(x, [{', '.join(fitted['coefficients'])}])"
        error = f"{polynomial}/{function} - 1" if is_relative else f"{polynomial} - {function}"
        norm = f"supnorm({error}, x, {on[1:-1]})"
        upper = json.loads(run([BIN / "numcert", "eval", norm, "--json"]))["results"][0]["upper"]
        claims = f"claim bound: forall x in {on}: abs({error}) <= {float(upper) * 1.01:.6e}"
        tactics = [f"interval with (i_bisect x, i_taylor x, i_degree {degree + k}, i_prec 90)" for k in (4, 2, 8)]
        ratios.append(compare(f"`{function}`, degree {degree}", claims, tactics))
    summarise(ratios)


def integrals() -> None:
    table("Coq: integrals to 15 digits", "Integral", "File", "Export", "CoqInterval", "Ratio")
    tactics = [f"integral with (i_degree {degree}, i_prec 70, i_fuel 4000)" for degree in (15, 10, 20)]
    summarise([compare(f"`{text}`", f"enclose value: integral({text}) to 15 digits", tactics) for text in INTEGRALS])


def coq() -> None:
    bounds()
    integrals()
