"""Arguments that several functions take."""

import operator
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

Constant: TypeAlias = str | int | float | Fraction | Decimal
"""A constant expression of the claims language. A number stands for what it prints as, so `0.1` is one tenth."""


def expression(value: Constant) -> str:
    return str(value).replace("Infinity", "inf") if isinstance(value, Decimal) else str(value)


def ends(on: tuple[Constant, Constant]) -> tuple[str, str]:
    if isinstance(on, str) or len(on) != 2:
        raise ValueError(f"on must be a pair of ends, such as (0, 'pi/4'), not {on!r}")
    return expression(on[0]), expression(on[1])


def vet_timeout(timeout: float) -> None:
    if not timeout > 0:
        raise ValueError(f"timeout must be a positive number of seconds, not {timeout}")


def vet_digits(digits: int) -> None:
    if operator.index(digits) < 1:
        raise ValueError(f"digits must be at least 1, not {digits}")
