"""Running numcert and its peers, and printing what they took."""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

BIN = Path(__file__).resolve().parent.parent / "target" / "release"
# Below this, a difference of two process times is noise.
FLOOR = 1e-4
PEER_LIMIT = 30.0


@dataclass(frozen=True)
class Cost:
    prove: float
    check: float
    size: int


@contextmanager
def cores(count: int) -> Iterator[None]:
    """Holds this process and its children to the first cores."""
    every = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(every)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, every)


def best(work: Callable[[], object], runs: int = 25) -> float:
    """The least time of several runs, and of fewer if they are long."""
    times: list[float] = []
    while len(times) < runs and sum(times) < 2:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def run(command: Sequence[str | Path]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed: {(done.stderr or done.stdout)[:400]}")
    return done.stdout


@contextmanager
def commands(claims: str) -> Iterator[tuple[list[str | Path], list[str | Path], Path]]:
    """The commands that prove and check a claims file, and its certificate."""
    with tempfile.TemporaryDirectory() as folder:
        source, certificate = Path(folder, "bench.claims"), Path(folder, "bench.cert")
        source.write_text(claims)
        prove: list[str | Path] = [BIN / "numcert", "prove", source, "--fresh", "--timeout", "600"]
        yield prove, [BIN / "numcert-check", certificate], certificate


def whole_cost(claims: str) -> Cost:
    with commands(claims) as (prove, check, certificate):
        return Cost(best(lambda: run(prove)), best(lambda: run(check)), certificate.stat().st_size)


def cost(claims: str) -> Cost:
    """Less what the programs take on a trivial file. Proving includes one check, and writing the certificate."""
    whole, idle = whole_cost(claims), whole_cost("claim trivial: 0 <= 1")
    return Cost(max(FLOOR, whole.prove - idle.prove), max(FLOOR, whole.check - idle.check), whole.size)


def warm_cost(goal: str) -> Cost:
    """For one `enclose`, from a file that has it up to 50 times. No evidence is shared among them."""
    copies = min(50, math.ceil(0.1 / cost(f"enclose value: {goal}").prove))
    whole = cost("\n".join(f"enclose value_{copy}: {goal}" for copy in range(copies)))
    return Cost(whole.prove / copies, whole.check / copies, whole.size // copies)


def peak_megabytes(command: Sequence[str | Path]) -> float:
    """The peak is read while the program runs, because the one it leaves includes that of this process."""
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text().splitlines()
            peak = max([peak] + [int(line.split()[1]) for line in status if line.startswith("VmHWM")])
            time.sleep(0.001)
    return peak / 1024


def shown(seconds: float | None) -> str:
    if seconds is None:
        return "-"
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*("---" for _ in columns))


def summarise(peer: str, pairs: list[tuple[Cost, float | None]]) -> None:
    timed = [(found, seconds) for found, seconds in pairs if seconds is not None]
    if timed:
        prove = geometric_mean(found.prove / seconds for found, seconds in timed)
        check = geometric_mean(found.check / seconds for found, seconds in timed)
        print(f"\nOf {peer}'s time, on {len(timed)} problems: proving {prove:.2g}x, checking {check:.2g}x.")
