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


def listed(term: str, count: int, between: str) -> str:
    return between.join(term.format(k=k) for k in range(1, count + 1))


def by_a_deep_tree(depth: int) -> bytes:
    """The proof that halves the first variable this often, and closes each box by intervals."""
    return b"\0\1\1\7" + number(64) + number(2 * depth + 1) + b"\0\0" * depth + b"\5" * (depth + 1)


HOSTILE_CLAIMS = {
    "100,000 nested brackets": f"claim c: 0 < {'(' * 100_000}1{')' * 100_000}",
    "`9^9^9^9`": "claim c: 0 < 9^9^9^9",
    "`exp(exp(exp(100)))`": "claim c: 0 < exp(exp(exp(100)))",
    "`1e999999999999`": "claim c: 0 < 1e999999999999",
    "A constant squared 200 times": doubling("let a0 = 3", "let a{this} = a{last}*a{last}", "a200"),
    "A function doubled 200 times": doubling("let f0(x) = x + 1", "let f{this}(x) = f{last}(f{last}(x))", "f200(1)"),
    "3,000,000 tokens": f"claim c: 0 < 1{'+1' * 1_500_000}",
    "A sum of 10^12 terms": "claim c: 0 < sum(1/k, k, 1, 10^12)",
    "A table of 900,000 entries": f"claim c: 0 < table(floor(pi), [{listed('{k}', 900_000, ',')}])",
    "600 nested `if`": f"claim c: 0 < {'if(pi < 4, ' * 600}1{', 2)' * 600}",
    "An `or` of 40 `and`": "claim c: " + listed("pi < {k} and {k} < pi", 40, " or "),
    "2^200 roundings": doubling("let f0(x) in f32 = x/3 + 1", "let f{this}(x) = f{last}(f{last}(x))", "f200(pi)"),
}
HOSTILE_CERTIFICATES = {
    "A length of 2^60 for the text": sealed(HUGE_LENGTH),
    "A length of 2^60 in a proof": forged("claim c: 0 < 1", HUGE_LENGTH),
    "`pi` to 2^25 bits, in 70 bytes": forged("claim c: 3 < pi", by_values(2**25)),
    "1,000 items that each ask for a second": forged(
        "\n".join(f"claim c{k}: 3 < pi" for k in range(1000)), *[by_values(120_000)] * 1000
    ),
    "A tree 3,000,000 deep": forged("claim c: forall x in [0, 1], y in [0, 1]: x*y < 2", by_a_deep_tree(3_000_000)),
}
# The files of each, and what `numcert` is to do with them.
IMPORT = ["import", "f.c", "--function", "f"]
HOSTILE_FOLDERS: dict[str, tuple[dict[str, str], list[str]]] = {
    "A chain of 60 `use`": (
        {f"{k}.claims": f'use "{k + 1}.claims"' for k in range(60)} | {"60.claims": "let a = 1"},
        ["prove", "0.claims"],
    ),
    "2,000 used files": (
        {"all.claims": listed('use "{k}.claims"', 2000, "\n")} | {f"{k}.claims": f"let a{k} = 1" for k in range(2001)},
        ["prove", "all.claims"],
    ),
    "A loop of 10^9 turns": ({"f.c": "float f(float x) { for (int k = 0; k < 1e9; k++) x *= 3; return x; }"}, IMPORT),
    "A C table of 100,000 entries": (
        {"f.c": f"const float t[] = {{{listed('{k}', 100_000, ',')}}};\nfloat f(int k) {{ return t[k % 100000u]; }}"},
        IMPORT,
    ),
    "70 MB of IR": ({"f.ll": ";\n" * 35_000_000}, ["import", "f.ll", "--function", "f"]),
    "An FPCore loop that never ends": (
        {"f.fpcore": "(FPCore (x) (while TRUE ([x x (+ x 1)]) x))"},
        ["import", "f.fpcore"],
    ),
}


def capped(command: Sequence[str | Path], folder: str | None = None) -> tuple[str, str]:
    """The time, and the last clause of what it says."""
    start = time.perf_counter()
    done = subprocess.run(
        command,
        cwd=folder,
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
    table("Hostile files", "Input", "`numcert`", "It says")
    for name, (files, arguments) in HOSTILE_FOLDERS.items():
        with tempfile.TemporaryDirectory() as folder:
            for file, text in files.items():
                Path(folder, file).write_text(text)
            row(name, *capped([BIN / "numcert", *arguments], folder))


def summed(term: str, count: int) -> str:
    return listed(term, count, " + ")


def chained(count: int) -> str:
    steps = (f"let a{k} = a{k - 1} + sqrt({k})" for k in range(1, count + 1))
    return "\n".join(["let a0 = 0", *steps, f"enclose v: a{count} to 20 digits"])


def rounded(count: int) -> str:
    """Each step of the code has a rounding error of its own."""
    code = f"let f(x) in f64 = x + {summed('x', count)}"
    return f"{code}\nclaim c: forall x in f64[1, 1.001]: abs(f(x) - unrounded(f(x))) <= 1e-7"


LONG_INPUTS: dict[str, Callable[[int], str]] = {
    "A sum of `1/k`": lambda count: f"enclose v: {summed('1/{k}', count)} to 20 digits",
    "A sum of `sin(k)`": lambda count: f"enclose v: {summed('sin({k})', count)} to 20 digits",
    "A bound on a sum of `x/k`": lambda count: f"claim c: forall x in [0, 1]: {summed('x/{k}', count)} <= 20",
    "The integral of a sum of `1/(x + k)`": lambda count: (
        f"enclose v: integral({summed('1/(x + {k})', count)}, x, 0, 1) to 10 digits"
    ),
    "A chain of definitions": chained,
    "`sum(sin(k)/k, k, 1, n)`": lambda count: f"enclose v: sum(sin(k)/k, k, 1, {count}) to 20 digits",
    "A table, on all its entries": lambda count: (
        f"claim c: forall x in f32[0, {count}): f32(table(floor(x), [{listed('{k}', count, ',')}]) - x) <= 1"
    ),
    "An `or` of comparisons": lambda count: (
        f"claim c: forall x in [0, 1]: {listed('exp(x) > {k} + 2', count, ' or ')} or x < 2"
    ),
    "Roundings in one function": rounded,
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
