"""Hostile input under a cap on memory, and the growth of cost with ordinary input."""

import resource
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from blake3 import blake3
from measure import BIN, commands, peak_megabytes, row, shown, table, whole_cost

CAP_BYTES = 10**9
HUGE_LENGTH = b"\xfd" + (2**60).to_bytes(8, "little")


def number(value: int) -> bytes:
    return bytes([value]) if value < 251 else b"\xfc" + value.to_bytes(4, "little")


def sized(content: bytes) -> bytes:
    return number(len(content)) + content


def by_values(bits: int) -> bytes:
    """The proof that compares two constants at this precision."""
    return b"\0\1\1\0" + number(bits)


def sealed(body: bytes) -> bytes:
    return b"numcert\1" + blake3(body).digest() + body


def forged(claims: str, *proofs: bytes) -> bytes:
    return sealed(sized(claims.encode()) + number(len(proofs)) + b"".join(map(sized, proofs)))


def doubling(first: str, step: str, use: str) -> str:
    steps = (step.format(this=k, last=k - 1) for k in range(1, 201))
    return "\n".join([first, *steps, f"claim c: 0 < {use}"])


HOSTILE_CLAIMS = {
    "100,000 nested brackets": f"claim c: 0 < {'(' * 100_000}1{')' * 100_000}",
    "`9^9^9^9`": "claim c: 0 < 9^9^9^9",
    "`exp(exp(exp(100)))`": "claim c: 0 < exp(exp(exp(100)))",
    "`1e999999999999`": "claim c: 0 < 1e999999999999",
    "A constant squared 200 times": doubling("let a0 = 3", "let a{this} = a{last}*a{last}", "a200"),
    "A function doubled 200 times": doubling("let f0(x) = x + 1", "let f{this}(x) = f{last}(f{last}(x))", "f200(1)"),
    "3,000,000 tokens": f"claim c: 0 < 1{'+1' * 1_500_000}",
}
HOSTILE_CERTIFICATES = {
    "A length of 2^60 for the text": sealed(HUGE_LENGTH),
    "A length of 2^60 in a proof": forged("claim c: 0 < 1", HUGE_LENGTH),
    "`pi` to 2^25 bits, in 70 bytes": forged("claim c: 3 < pi", by_values(2**25)),
    "1,000 items that each ask for a second": forged(
        "\n".join(f"claim c{k}: 3 < pi" for k in range(1000)), *[by_values(120_000)] * 1000
    ),
}


def capped(command: Sequence[str | Path]) -> tuple[str, str]:
    """The time, and the last clause of what it says."""
    start = time.perf_counter()
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES)),
    )
    seconds = time.perf_counter() - start
    if done.returncode not in (1, 2, 3):
        raise SystemExit(f"{command[0]} ended with {done.returncode}: {done.stderr[:300]}")
    return shown(seconds), done.stderr.partition("\n")[0].rpartition(": ")[2]


def hostile() -> None:
    table("Hostile input", "Input", "`numcert prove`", "`numcert-check`", "The checker says")
    with tempfile.TemporaryDirectory() as folder:
        source, certificate = Path(folder, "hostile.claims"), Path(folder, "forged.cert")
        for name, claims in HOSTILE_CLAIMS.items():
            source.write_text(claims)
            certificate.write_bytes(forged(claims, by_values(64)))
            row(name, capped([BIN / "numcert", "prove", source])[0], *capped([BIN / "numcert-check", certificate]))
        for name, content in HOSTILE_CERTIFICATES.items():
            certificate.write_bytes(content)
            row(name, "", *capped([BIN / "numcert-check", certificate]))


def summed(term: str, count: int) -> str:
    return " + ".join(term.format(k=k) for k in range(1, count + 1))


def chained(count: int) -> str:
    steps = (f"let a{k} = a{k - 1} + sqrt({k})" for k in range(1, count + 1))
    return "\n".join(["let a0 = 0", *steps, f"enclose v: a{count} to 20 digits"])


LONG_INPUTS: dict[str, Callable[[int], str]] = {
    "A sum of `1/k`": lambda count: f"enclose v: {summed('1/{k}', count)} to 20 digits",
    "A sum of `sin(k)`": lambda count: f"enclose v: {summed('sin({k})', count)} to 20 digits",
    "A bound on a sum of `x/k`": lambda count: f"claim c: forall x in [0, 1]: {summed('x/{k}', count)} <= 20",
    "The integral of a sum of `1/(x + k)`": lambda count: (
        f"enclose v: integral({summed('1/(x + {k})', count)}, x, 0, 1) to 10 digits"
    ),
    "A chain of definitions": chained,
    "Separate claims": lambda count: "\n".join(f"claim c{k}: sqrt({k}) < {k} + 1" for k in range(count)),
}


def tenfold() -> None:
    table("From 1,000 to 10,000", "Input", "Prove", "Growth", "Check", "Growth", "The checker's memory", "Growth")
    for name, claims in LONG_INPUTS.items():
        figures = []
        for count in (1000, 10_000):
            found = whole_cost(claims(count))
            with commands(claims(count)) as (prove, check, _):
                subprocess.run(prove, capture_output=True, check=True)
                figures.append((found.prove, found.check, peak_megabytes(check)))
        growth = [f"{large / small:.1f}x" for small, large in zip(*figures, strict=True)]
        proving, checking, memory = figures[1]
        row(name, shown(proving), growth[0], shown(checking), growth[1], f"{memory:.0f} MB", growth[2])
