"""Many claims and long ones, on one core and on two."""

import math
from collections.abc import Sequence
from pathlib import Path

from measure import best, commands, cores, peak_megabytes, row, run, shown, table

# The rounding errors of a square root by Newton's method are followed on each step of its first guess.
ULP_CLAIM = """\
let newton(x) in f64 = { g = floor(64*sqrt(x))/64; h = (g + x/g)/2; k = (h + x/h)/2; (k + x/k)/2 }
claim ulps: forall x in f64[4, 100000]: abs(newton(x) - sqrt(x)) <= 1.1*ulp64(sqrt(x))"""
BOX_CLAIM = """\
claim box: forall a in [0, 2], b in [0, 2], c in [0, 2], d in [0, 2], f in [0, 2], g in [0, 2]:
    sin(3*a*b) + sin(3*b*c) + sin(3*c*d) + sin(3*d*f) + sin(3*f*g) + sin(3*g*a)
    + cos(a + b + c + d + f + g) > -6.9999"""


def many_kernels(count: int) -> str:
    """Taylor polynomials of `exp` at different points, each with an error to enclose."""
    series = ", ".join(f"1/{math.factorial(k)}" for k in range(9))
    items = []
    for k in range(count):
        error = f"f64({math.exp(k / count)!r})*poly(x - {k}/{count}, [{series}])/exp(x) - 1"
        items.append(f"enclose e{k}: supnorm({error}, x, {k}/{count} - 1/16, {k}/{count} + 1/16) to 40 bits")
    return "\n".join(items)


def on_one_and_two_cores(command: Sequence[str | Path], rounds: int) -> list[str]:
    """The two take turns, so that a slow spell of the machine falls on both."""
    times = {1: math.inf, 2: math.inf}
    for count in [1, 2] * rounds:
        with cores(count):
            times[count] = min(times[count], best(lambda: run(command), runs=1))
    return [shown(times[1]), f"{times[1] / times[2]:.2f}x faster"]


def scale() -> None:
    columns = ["File", "Prove", "on two cores", "Check", "on two cores", "Certificate", "Memory: prove, check"]
    table("Many claims, and two cores", *columns)
    large = "enclose value: integral(sin(x + exp(x)), x, 0, 12) to 30 digits"
    files = {"100 kernels": many_kernels(100), "1,000 kernels": many_kernels(1000), "One integral": large}
    files |= {"One bound in ULPs": ULP_CLAIM, "One box": BOX_CLAIM}
    for name, claims in files.items():
        with commands(claims) as (prove, check, certificate):
            cells = [*on_one_and_two_cores(prove, 4), *on_one_and_two_cores(check, 7)]
            with cores(1):
                memory = f"{peak_megabytes(prove):.0f} MB, {peak_megabytes(check):.0f} MB"
            row(name, *cells, f"{certificate.stat().st_size / 1000:,.0f} kB", memory)
