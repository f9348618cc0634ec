"""What checking and proving give."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

# A certificate of a few bytes can prove a bound whose fraction would fill any memory.
_MAX_FRACTION_EXPONENT = 1_000_000


@dataclass(frozen=True)
class Theorem:
    """An item that the checker has accepted."""

    name: str
    statement: str
    """The item in the claims language."""
    definitions: Sequence[str]
    """The definitions that the statement depends on, in order."""
    decimal_bounds: tuple[Decimal, Decimal] | None
    """For an `enclose`, the exact lower and upper bound. They are cheap whatever their exponents."""
    rules: Sequence[str] = field(default=(), kw_only=True)
    """The families of rules that it rests on, beside the core."""

    @property
    def lower(self) -> Fraction:
        """The exact lower bound. Raises ValueError for a `claim`, and OverflowError beyond 10**±1000000."""
        return self._fraction(0)

    @property
    def upper(self) -> Fraction:
        """The exact upper bound. Raises as `lower` does."""
        return self._fraction(1)

    def _fraction(self, side: int) -> Fraction:
        if self.decimal_bounds is None:
            raise ValueError(f"{self.name} is a `claim`, which has no bounds")
        bound = self.decimal_bounds[side]
        if bound.is_zero():
            return Fraction(0)
        if abs(bound.adjusted()) > _MAX_FRACTION_EXPONENT:
            raise OverflowError(f"{self.name}: a bound near 1e{bound.adjusted()} is no Fraction; use decimal_bounds")
        return Fraction(bound)


def theorem_of(
    name: str, statement: str, definitions: list[str], bounds: tuple[str, str] | None, rules: list[str]
) -> Theorem:
    """From the plain values of the native half."""
    decimals = (Decimal(bounds[0]), Decimal(bounds[1])) if bounds else None
    return Theorem(name, statement, tuple(definitions), decimals, rules=tuple(rules))


@dataclass(frozen=True)
class Enclosure(Theorem):
    """The theorem for one expression, with its certificate."""

    certificate: bytes = field(repr=False)


@dataclass(frozen=True)
class Answer:
    """What became of one item."""

    name: str
    verdict: Literal["proved", "refuted", "unknown"]
    theorem: Theorem | None
    """Given exactly when the item is proved."""
    reason: str | None
    """Where a refuted item fails, or why an unknown one is unknown."""


@dataclass(frozen=True)
class Run:
    """The answers for a claims file, in order, and the certificate for all of them."""

    answers: Sequence[Answer]
    certificate: bytes = field(repr=False)

    @property
    def proved(self) -> bool:
        """Whether every item is proved."""
        return all(answer.theorem is not None for answer in self.answers)

    def __bool__(self) -> bool:
        """The same as `proved`, so that `assert prove(...)` means what it says."""
        return self.proved
