"""All the roots of a function in a range."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from . import _native
from ._arguments import Constant, ends, vet_digits, vet_timeout
from .errors import UnknownError
from .results import Theorem, theorem_of


@dataclass(frozen=True)
class Gap:
    """A part of the range that nothing is proved about, such as the surroundings of a pole."""

    start: str
    end: str
    reason: str


@dataclass(frozen=True)
class Roots:
    """The roots in a range. There are no others, unless they are in a gap."""

    roots: Sequence[Theorem]
    """In order, each with its bounds."""
    gaps: Sequence[Gap]
    count: Theorem = field(repr=False)
    """The theorem that there are no others."""
    certificate: bytes = field(repr=False)


def roots(equation: str, on: tuple[Constant, Constant], *, digits: int = 20, timeout: float = 60) -> Roots:
    """Encloses each root of a function of one variable, or each solution of `A = B`, or raises `UnknownError`."""
    vet_digits(digits)
    vet_timeout(timeout)
    answers, gaps, certificate = _native.list_roots(equation, ends(on), digits, timeout)
    theorems = []
    for name, _, proof, why in answers:
        if proof is None:
            raise UnknownError(f"{name} was not proved: {why}", name)
        theorems.append(theorem_of(*proof))
    return Roots(tuple(theorems[1:]), tuple(Gap(*gap) for gap in gaps), theorems[0], certificate)
