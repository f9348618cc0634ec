"""The tools that numcert is compared with. Each gives a time, or None if it is missing or gives no answer."""

import importlib
import math
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from measure import FLOOR, PEER_LIMIT, best


def module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


def script_time(command: list[str], name: str, script: str, succeeded: Callable[[int, str], bool]) -> float | None:
    if shutil.which(command[0]) is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(script)
        results: list[bool] = []

        def once() -> None:
            done = subprocess.run(
                [*command, name], cwd=folder, capture_output=True, text=True, timeout=PEER_LIMIT, check=False
            )
            results.append(succeeded(done.returncode, done.stdout))

        try:
            seconds = best(once, runs=5)
        except subprocess.TimeoutExpired:
            return None
    return seconds if all(results) else None


def net(seconds: float | None, idle: float | None) -> float | None:
    return None if seconds is None or idle is None else max(FLOOR, seconds - idle)


@cache
def sollya_script(body: str) -> float | None:
    script = f"prec = 165!;\n{body}\nquit;\n"
    return script_time(["sollya"], "bench.sollya", script, lambda _, output: "[" in output and "NaN" not in output)


def sollya(polynomial: str, function: str, ends: tuple[str, str], bits: int) -> float | None:
    """A relative error, enclosed to this many bits."""
    call = f"print(supnorm({polynomial}, {function}, [{ends[0]}; {ends[1]}], relative, 2^(-{bits})));"
    return net(sollya_script(call), sollya_script("print([0; 1]);"))


@cache
def coq_script(goal: str, tactic: str) -> float | None:
    imports = "Require Import Reals.\nFrom Coquelicot Require Import Coquelicot.\nFrom Interval Require Import Tactic."
    script = f"{imports}\nOpen Scope R_scope.\nGoal {goal}.\nProof. intros. {tactic}. Qed.\n"
    return script_time(["coqc", "-q"], "Bench.v", script, lambda status, _: status == 0)


def coq(goal: str, tactic: str) -> float | None:
    return net(coq_script(goal, tactic), coq_script("0 <= 1", "interval"))


def odefun(rates: str, initial: str, end: int, digits: int) -> float | None:
    """mpmath, which is not rigorous. It runs apart, so that it can be stopped. Past the limit the time is infinite."""
    if module("mpmath") is None:
        return None
    program = (
        f"import time\nfrom mpmath import *\nmp.dps = {digits}\nstart = time.perf_counter()\n"
        f"odefun(lambda t, y: {rates}, 0, {initial})({end})\nprint(time.perf_counter() - start)"
    )
    try:
        command = [sys.executable, "-c", program]
        return float(subprocess.run(command, capture_output=True, timeout=4 * PEER_LIMIT, check=True).stdout)
    except subprocess.TimeoutExpired:
        return math.inf
