"""A second Python thread sends the signal once it sees the work begin, which it can only if the GIL is released."""

import contextlib
import signal
import threading
import time
from pathlib import Path

import pytest

import numcert

THREADS = Path("/proc/self/task")


def many(item, count):
    return "\n".join(f"enclose n{n}: {item}" for n in range(count))


def long_prove():
    return lambda: numcert.prove(many("integral(sin(exp(x)), x, 0, 12) to 300 digits", 1000), timeout=1e6)


def long_check():
    certificate = numcert.prove(many("exp(pi) to 5000 digits", 15)).certificate
    return lambda: numcert.check(certificate)


def is_working():
    for thread in THREADS.iterdir():
        with contextlib.suppress(OSError):
            if (thread / "comm").read_text() == "numcert\n":
                return True
    return False


def wait_until(condition):
    give_up = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.001)


@pytest.fixture
def working_at_signal():
    seen = []

    def handler(number, frame):
        seen.append(is_working())
        signal.default_int_handler(number, frame)

    previous = signal.signal(signal.SIGINT, handler)
    yield seen
    signal.signal(signal.SIGINT, previous)


def press_ctrl_c():
    wait_until(is_working)
    signal.raise_signal(signal.SIGINT)


@pytest.mark.skipif(not THREADS.exists(), reason="looks at threads as Linux shows them")
@pytest.mark.parametrize("prepare", [long_prove, long_check])
def test_ctrl_c_raises_in_the_middle_of_the_work_and_the_work_stops(prepare, working_at_signal):
    call = prepare()
    wait_until(lambda: not is_working())
    threading.Thread(target=press_ctrl_c).start()
    with pytest.raises(KeyboardInterrupt):
        call()
    assert working_at_signal == [True]
    wait_until(lambda: not is_working())
    assert numcert.prove("claim a: 1 < 2")
