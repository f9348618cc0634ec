"""Polynomials with proved error bounds."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from . import _native
from ._arguments import Constant, ends, expression, vet_timeout
from .plots import Plot, plot
from .results import Theorem, theorem_of


@dataclass(frozen=True)
class Code:
    """A function in C or Rust."""

    text: str
    error_bound: Decimal
    """The error never exceeds this, with every rounding."""
    ulps: Decimal | None
    """For a relative error, a bound in ulps too."""


@dataclass(frozen=True)
class Approximation:
    """A polynomial, and a proved bound on its error."""

    coefficients: Sequence[str]
    """One for each degree from 0, exactly, in the claims language."""
    floats: Sequence[float] = field(repr=False)
    """The nearest doubles. They are the coefficients themselves if those were rounded to a format."""
    origin: str
    """In the monomial basis, the powers are those of the variable minus this."""
    error_bound: Decimal
    error_reached: Decimal
    """An error that is proved to be reached."""
    code: Code | None = field(repr=False)
    theorem: Theorem = field(repr=False)
    claims: str = field(repr=False)
    """The text of a claims file with the bound, and with those of the code if there is any."""
    certificate: bytes = field(repr=False)

    def plot(self, *, timeout: float = 60) -> Plot:
        """The error curve."""
        return plot(self.claims, certificate=self.certificate, timeout=timeout)


def approx(
    function: str,
    on: tuple[Constant, Constant],
    *,
    degree: int | None = None,
    error: Constant | None = None,
    powers: Iterable[int] | None = None,
    relative: bool = False,
    method: Literal["minimax", "chebyshev", "taylor"] = "minimax",
    at: Constant | None = None,
    parity: Literal["odd", "even"] | None = None,
    fix: Iterable[Constant] = (),
    basis: Literal["monomial", "chebyshev"] = "monomial",
    round: Literal["f32", "f64"] | None = None,
    emit: Literal["c", "rust"] | None = None,
    fma: bool = False,
    name: str = "p",
    timeout: float = 60,
) -> Approximation:
    """Finds a polynomial for a function of one variable, and proves its error, or raises `UnknownError`.

    Give one of `degree`, `error` and `powers`. The arguments are the options of `numcert approx`.
    """
    vet_timeout(timeout)
    if isinstance(fix, str):
        raise ValueError(f"fix must be a list of coefficients, such as [1, '-1/2'], not {fix!r}")
    wish = {
        "function": function,
        "on": ends(on),
        "degree": degree,
        "error": None if error is None else expression(error),
        "powers": None if powers is None else list(powers),
        "relative": relative,
        "method": method,
        "at": None if at is None else expression(at),
        "parity": parity,
        "fix": [expression(coefficient) for coefficient in fix],
        "basis": basis,
        "round": round,
        "emit": emit,
        "fma": fma,
        "name": name,
    }
    found = _native.approximate(wish, timeout)
    return Approximation(
        coefficients=tuple(exact for exact, _ in found["coefficients"]),
        floats=tuple(nearest for _, nearest in found["coefficients"]),
        origin=found["origin"],
        error_bound=Decimal(found["error_bound"]),
        error_reached=Decimal(found["error_reached"]),
        code=_code(*found["code"]) if found["code"] else None,
        theorem=theorem_of(*found["theorem"]),
        claims=found["claims"],
        certificate=found["certificate"],
    )


def _code(text: str, bound: str, ulps: str | None) -> Code:
    return Code(text, Decimal(bound), None if ulps is None else Decimal(ulps))
