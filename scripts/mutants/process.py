"""Runs one command under limits, and measures its CPU time."""

import contextlib
import math
import os
import signal
import subprocess
import threading
from dataclasses import dataclass

# A command that waits uses no CPU time, so it is also stopped by the clock, much later.
WALL_FACTOR = 10
LIMITED = 'ulimit -c 0 && ulimit -S -t "$1" && ulimit -v "$2" && shift 2 && exec "$@"'


@dataclass(frozen=True)
class Ran:
    passed: bool
    timed_out: bool
    seconds: float


def run_limited(command: list[str], folder: str, settings: dict[str, str], seconds: float, megabytes: int) -> Ran:
    limit = math.ceil(seconds)
    child = subprocess.Popen(
        ["sh", "-c", LIMITED, "sh", str(limit), str(megabytes * 1024), *command],
        cwd=folder,
        # Backtraces are slow, and each arena of malloc takes much address space.
        env=os.environ | settings | {"RUST_BACKTRACE": "0", "MALLOC_ARENA_MAX": "2"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )

    def stop() -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)

    timer = threading.Timer(WALL_FACTOR * limit, stop)
    timer.start()
    _, status, usage = os.wait4(child.pid, 0)
    timer.cancel()
    child.returncode = os.waitstatus_to_exitcode(status)
    timed_out = -child.returncode in (signal.SIGXCPU, signal.SIGKILL)
    if timed_out:
        stop()
    return Ran(child.returncode == 0, timed_out, usage.ru_utime + usage.ru_stime)
