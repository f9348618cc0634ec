"""Proves numerical claims, and checks their certificates in exact arithmetic.

Each function releases the GIL while it works, and stops at Ctrl-C.
"""

from collections.abc import Iterable

from . import _native
from ._arguments import vet_digits, vet_timeout
from .approximation import Approximation, Code, approx
from .errors import (
    ClaimsSyntaxError,
    DamagedError,
    Error,
    EvidenceError,
    LimitError,
    MissingError,
    RefusedError,
    RefutedError,
    StaleError,
    UnknownError,
)
from .listing import Gap, Roots, roots
from .plots import Plot, plot
from .results import Answer, Enclosure, Run, Theorem, theorem_of
from .source import ErrorBound, ulp

__all__ = [
    "Answer",
    "Approximation",
    "ClaimsSyntaxError",
    "Code",
    "DamagedError",
    "Enclosure",
    "Error",
    "ErrorBound",
    "EvidenceError",
    "Gap",
    "LimitError",
    "MissingError",
    "Plot",
    "RefusedError",
    "RefutedError",
    "Roots",
    "Run",
    "StaleError",
    "Theorem",
    "UnknownError",
    "approx",
    "check",
    "enclose",
    "plot",
    "prove",
    "roots",
    "ulp",
]
__version__: str = _native.VERSION

_MAX_JOBS = 1024


def check(
    certificate: bytes | bytearray | memoryview,
    claims: str | None = None,
    *,
    work: int | None = None,
    memory: int | None = None,
    rules: Iterable[str] | str | None = None,
) -> list[Theorem]:
    """Demands that the certificate proves every item of `claims`, the text of a claims file, or raises an `Error`.

    Without `claims` it demands the certificate's own items, which may be about anything: read their statements.
    `work` (steps of roughly a nanosecond) and `memory` (bytes) are the limits for each item.
    `rules` names the only families that an item may rest on beside the core, such as `["limits", "exact"]`.
    """
    names = rules if rules is None or isinstance(rules, str) else ",".join(rules)
    theorems = _native.check(bytes(memoryview(certificate)), claims, work, memory, names)
    return [theorem_of(*fields) for fields in theorems]


def prove(claims: str, *, timeout: float = 60, jobs: int | None = None) -> Run:
    """Proves or refutes each item in the text of a claims file. A false item is an answer, not an exception.

    `timeout` is the seconds for each item, and `jobs` the number of threads, by default one for each core.
    """
    vet_timeout(timeout)
    if jobs is not None and not 1 <= jobs <= _MAX_JOBS:
        raise ValueError(f"jobs must be from 1 to {_MAX_JOBS}, not {jobs}")
    results, certificate = _native.prove(claims, timeout, jobs or 0)
    answers = (Answer(name, verdict, theorem_of(*held) if held else None, why) for name, verdict, held, why in results)
    return Run(tuple(answers), certificate)


def enclose(expression: str, *, digits: int = 20, timeout: float = 60) -> Enclosure:
    """Proves bounds on a constant expression that agree to `digits` significant digits, or raises `UnknownError`."""
    vet_digits(digits)
    _native.vet_expression(expression)
    run = prove(f"enclose value: {expression}\nto {digits:d} digits", timeout=timeout)
    (answer,) = run.answers
    if (theorem := answer.theorem) is None:
        raise UnknownError(f"no enclosure was proved: {answer.reason}", answer.name)
    bounds = theorem.decimal_bounds
    return Enclosure(theorem.name, theorem.statement, theorem.definitions, bounds, run.certificate, rules=theorem.rules)
