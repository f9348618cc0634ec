"""The error of a function, from its source."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from . import _native
from ._arguments import Constant, ends, expression, vet_timeout
from .errors import RefutedError, UnknownError
from .plots import Plot, plot
from .results import Theorem, theorem_of


@dataclass(frozen=True)
class ErrorBound:
    """A proved bound on the error of a function, in ulps unless it was asked to be absolute."""

    bound: str
    """As the claim has it."""
    reached: Decimal | None
    """The worst error that a search found. No certificate backs it."""
    point: Sequence[float]
    """The inputs that have that error."""
    theorem: Theorem = field(repr=False)
    claims: str = field(repr=False)
    certificate: bytes = field(repr=False)

    def plot(self, *, timeout: float = 60) -> Plot:
        """The proved bound, over sampled errors."""
        return plot(self.claims, certificate=self.certificate, timeout=timeout)


def ulp(
    file: str | os.PathLike[str],
    *on: str | tuple[Constant, Constant],
    function: str | None = None,
    against: str | None = None,
    bound: Constant | None = None,
    absolute: bool = False,
    more_files: Iterable[str | os.PathLike[str]] = (),
    flags: Iterable[str] = (),
    timeout: float = 60,
) -> ErrorBound:
    """Proves the least bound that it can, or else `bound`. It raises `RefutedError` or `UnknownError` if it cannot.

    Give a range for each parameter: a pair of ends, or text such as `"(0, 1]"`. The other arguments are the options of
    `numcert ulp`.
    """
    vet_timeout(timeout)
    if isinstance(flags, str) or isinstance(more_files, str):
        raise ValueError("flags and more_files must be lists")
    wish = {
        "file": file,
        "more_files": list(more_files),
        "function": function,
        "against": against,
        "on": [each if isinstance(each, str) else "[{}, {}]".format(*ends(each)) for each in on],
        "bound": None if bound is None else expression(bound),
        "absolute": absolute,
        "flags": list(flags),
    }
    found = _native.ulp(wish, timeout)
    _, verdict, theorem, reason = found["answer"]
    if theorem is None:
        raise (RefutedError if verdict == "refuted" else UnknownError)(reason or verdict)
    reached, point = found["worst"] or (None, [])
    return ErrorBound(
        bound=found["bound"],
        reached=None if reached is None else Decimal(reached),
        point=tuple(point),
        theorem=theorem_of(*theorem),
        claims=found["claims"],
        certificate=found["certificate"],
    )
