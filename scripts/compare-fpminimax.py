#!/usr/bin/env python3
"""Prints the table of docs/manual/approx.md: `numcert approx --round` beside Sollya's `fpminimax`.

Usage: scripts/compare-fpminimax.py [PATH TO numcert]
"""

import json
import math
import resource
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RUNS = 5


@dataclass(frozen=True)
class Kernel:
    """Both tools get the same function, range, powers and fixed coefficient."""

    function: str
    start: str
    end: str
    lowest: int
    stride: int
    degrees: tuple[int, int]
    relative: bool = True
    leading_one: bool = False


# Sollya needs alternation, so symmetric kernels get half of their range, and start just past 0.
KERNELS = [
    Kernel("sin(x)", "2^-40", "pi/4", 1, 2, (7, 13), leading_one=True),
    Kernel("cos(x)", "2^-40", "pi/4", 0, 2, (8, 14), leading_one=True),
    Kernel("tan(x)", "2^-40", "pi/4", 1, 2, (13, 27), leading_one=True),
    Kernel("atan(x)", "2^-40", "7/16", 1, 2, (11, 23), leading_one=True),
    Kernel("asin(x)", "2^-40", "1/2", 1, 2, (11, 25), leading_one=True),
    Kernel("erf(x)", "2^-40", "27/32", 1, 2, (11, 21)),
    Kernel("exp(x)", "-log(2)/2", "log(2)/2", 0, 1, (6, 11)),
    Kernel("2^x", "0", "1", 0, 1, (6, 12)),
    Kernel("log1p(x)", "-1/4", "1/2", 1, 1, (9, 21), relative=False),
    Kernel("1/sqrt(x)", "1", "2", 0, 1, (8, 18)),
]


def timed(command: list[str], script: str = "") -> tuple[str, float]:
    """The output, and the median of the CPU time in milliseconds."""
    output, times = "", []
    for _ in range(RUNS):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        output = subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(1000 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime))
    return output, statistics.median(times)


def ours(numcert: str, kernel: Kernel, powers: list[int], precision: str) -> tuple[float, float]:
    command = [numcert, "approx", kernel.function, "--on", f"[{kernel.start}, {kernel.end}]", "--json"]
    command += ["--powers", ",".join(map(str, powers)), "--round", precision]
    command += ["--relative"] * kernel.relative + ["--fix", "1"] * kernel.leading_one
    output, milliseconds = timed(command)
    return float(json.loads(output)["results"][0]["upper"]), milliseconds


def theirs(kernel: Kernel, powers: list[int], precision: str) -> tuple[float, float, float]:
    """The errors of fpminimax and of rounding Remez's coefficients one by one, and the time of fpminimax alone."""
    fixed, free = (f"x^{powers[0]}", powers[1:]) if kernel.leading_one else ("0", powers)
    formats = "[|SG...|]" if precision == "f32" else "[|D...|]"
    mode, weight = ("relative", "1/f") if kernel.relative else ("absolute", "1")
    monomials = f"[|{','.join(map(str, free))}|]"
    fit = f"""verbosity = 0!; prec = 200!; f = {kernel.function}; d = [{kernel.start}; {kernel.end}];
        p = fpminimax(f, {monomials}, {formats}, d, {mode}, floating, {fixed});"""
    measure = f"""q = roundcoefficients({fixed} + remez((f - {fixed})*({weight}), {monomials}, d, {weight}), {formats});
        print(dirtyinfnorm((p - f)*({weight}), d), dirtyinfnorm((q - f)*({weight}), d));"""
    run = subprocess.run(["sollya"], input=f"{fit}{measure}quit;", capture_output=True, text=True, check=True)
    fitted, plain = map(float, run.stdout.split())
    return fitted, plain, timed(["sollya"], f"{fit}quit;")[1]


def main() -> None:
    subprocess.run([ROOT / "scripts/need", "sollya", "sollya"], check=True, stdout=sys.stderr)
    numcert = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "target/release/numcert")
    print("| Kernel | Range | Format | Degree | Plain rounding | `fpminimax` | numcert | Ratio |", end=" ")
    print("Sollya ms | numcert ms |")
    print("| --- " * 10 + "|")
    for index, precision in enumerate(["f32", "f64"]):
        for kernel in KERNELS:
            powers = list(range(kernel.lowest, kernel.degrees[index] + 1, kernel.stride))
            bound, our_time = ours(numcert, kernel, powers, precision)
            fitted, plain, their_time = theirs(kernel, powers, precision)
            cells = [f"`{kernel.function}`", f"[{kernel.start}, {kernel.end}]", precision, str(powers[-1])]
            cells += [f"2^{math.log2(error):.2f}" for error in (plain, fitted, bound)]
            cells += [f"{bound / fitted:.2f}", f"{their_time:.0f}", f"{our_time:.0f}"]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
