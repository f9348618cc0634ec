"""Rounding errors of formulas in several variables, beside Gappa's. The formulas and ranges are FPBench's."""

import math
import re
import shutil
import subprocess
from dataclasses import dataclass

from measure import PEER_LIMIT, commands, cost, row, shown, summarise, table
from peers import net, script_time

# For each try at a lower bound.
SECONDS = "3"
HALVINGS = 7


@dataclass(frozen=True)
class Problem:
    name: str
    formula: str
    ranges: dict[str, tuple[float, float]]


TURBINE = {"v": (-4.5, -0.3), "w": (0.4, 0.9), "r": (3.8, 7.8)}
BODY = {name: (-15.0, 15.0) for name in "xyz"}
PROBLEMS = [
    Problem("verhulst", "4*x/(1 + x/1.11)", {"x": (0.1, 0.3)}),
    Problem("predatorPrey", "4*x*x/(1 + (x/1.11)*(x/1.11))", {"x": (0.1, 0.3)}),
    Problem("sineOrder3", "0.954929658551372*x - 0.12900613773279798*(x*x*x)", {"x": (-2, 2)}),
    Problem(
        "himmilbeau",
        "(x*x + y - 11)*(x*x + y - 11) + (x + y*y - 7)*(x + y*y - 7)",
        {"x": (-5, 5), "y": (-5, 5)},
    ),
    Problem(
        "doppler1",
        "-(331.4 + 0.6*t)*v/((331.4 + 0.6*t + u)*(331.4 + 0.6*t + u))",
        {"u": (-100, 100), "v": (20, 20000), "t": (-30, 50)},
    ),
    Problem("rigidBody1", "-(x*y) - 2*y*z - x - z", BODY),
    Problem("rigidBody2", "2*x*y*z + 3*z*z - y*x*y*z + 3*z*z - y", BODY),
    Problem("turbine1", "3 + 2/(r*r) - 0.125*(3 - 2*v)*(w*w*r*r)/(1 - v) - 4.5", TURBINE),
    Problem("turbine2", "6*v - 0.5*v*(w*w*r*r)/(1 - v) - 2.5", TURBINE),
    Problem("turbine3", "3 - 2/(r*r) - 0.125*(1 + 2*v)*(w*w*r*r)/(1 - v) - 0.5", TURBINE),
    Problem("kepler0", "b*p + c*q - b*c - p*q + a*(-a + b + c - d + p + q)", dict.fromkeys("abcdpq", (4, 6.36))),
]


def claim(problem: Problem, bound: float) -> str:
    names = ", ".join(problem.ranges)
    ranges = ", ".join(f"{name} in f64[{low}, {high}]" for name, (low, high) in problem.ranges.items())
    error = f"abs(code({names}) - unrounded(code({names})))"
    return f"let code({names}) in f64 = {problem.formula}\nclaim bound: forall {ranges}: {error} <= {bound:.5e}"


def is_proved(problem: Problem, bound: float) -> bool:
    with commands(claim(problem, bound)) as (prove, _, _):
        return subprocess.run([*prove[:-1], SECONDS], capture_output=True, check=False).returncode == 0


def least_bound(problem: Problem, proved: float) -> float:
    """By bisection, to within 2%."""
    unproved = proved / 8
    for _ in range(HALVINGS):
        middle = math.sqrt(proved * unproved)
        proved, unproved = (middle, unproved) if is_proved(problem, middle) else (proved, middle)
    return proved


def gappa_script(problem: Problem, subdivided: bool) -> str:
    inputs = "".join(f"{name} = rnd({name}_);\n" for name in problem.ranges)
    rounded = re.sub(r"\d+\.\d+", lambda number: f"rnd({number[0]})", problem.formula)
    ranges = " /\\ ".join(f"{name} in [{low}, {high}]" for name, (low, high) in problem.ranges.items())
    hints = "".join(f"$ {name};\n" for name in problem.ranges) if subdivided else ""
    definitions = f"code rnd= {rounded};\nexact = {problem.formula};"
    return f"@rnd = float<ieee_64, ne>;\n{inputs}{definitions}\n{{ {ranges} -> |code - exact| in ? }}\n{hints}"


def gappa_time(script: str) -> float | None:
    return script_time(["gappa"], "bench.g", script, lambda status, _: status == 0)


def gappa(problem: Problem, subdivided: bool) -> tuple[float, float | None] | None:
    """Its bound and its time. Subdivision cuts each range in four."""
    script = gappa_script(problem, subdivided)
    try:
        done = subprocess.run(["gappa"], input=script, capture_output=True, text=True, timeout=PEER_LIMIT, check=False)
    except subprocess.TimeoutExpired:
        return None
    upper = re.search(r", (\d+)b(-?\d+) ", done.stderr + done.stdout)
    return upper and (math.ldexp(int(upper[1]), int(upper[2])), net(gappa_time(script), gappa_time("{ 1 in [0, 2] }")))


def fpbench() -> None:
    if shutil.which("gappa") is None:
        print("\nThe FPBench table needs `gappa`.")
        return
    columns = ["Problem", "Gappa", "time", "Subdivided", "time", "Prove that", "Check", "Our least bound"]
    table("Absolute rounding errors in doubles", *columns)
    pairs = []
    for problem in PROBLEMS:
        answers = [gappa(problem, subdivided) for subdivided in (False, True)]
        cells = [cell for each in answers for cell in ((f"{each[0]:.2e}", shown(each[1])) if each else ("-", "-"))]
        # It is rounded up, to be written in six digits.
        bound = min((each[0] for each in answers if each), default=math.inf) * 1.00001
        if math.isfinite(bound) and is_proved(problem, bound):
            found = cost(claim(problem, bound))
            row(problem.name, *cells, shown(found.prove), shown(found.check), f"{least_bound(problem, bound):.2e}")
            pairs.append((found, answers[1] and answers[1][1]))
        else:
            row(problem.name, *cells, "unknown", "-", "-")
    summarise("subdivided Gappa", pairs)
