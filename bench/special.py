"""Special functions and slow sums, beside Arb."""

import math
from collections.abc import Callable
from statistics import geometric_mean
from typing import Any

from measure import best, cost, row, shown, table
from peers import module

DIGITS = 30

# Each takes Arb's type of real numbers.
VALUES: list[tuple[str, Callable[[Any], Any]]] = [
    ("gamma(2.5)", lambda real: real(2.5).gamma()),
    ("digamma(2.5)", lambda real: real(2.5).digamma()),
    ("zeta(2.5)", lambda real: real(2.5).zeta()),
    ("besselj(0, 2.5)", lambda real: real(2.5).bessel_j(0)),
    ("bessely(1, 2.5)", lambda real: real(2.5).bessel_y(1)),
    ("besselk(0.25, 2.5)", lambda real: real(2.5).bessel_k(0.25)),
    ("airyai(2.5)", lambda real: real(2.5).airy_ai()),
    ("ei(2.5)", lambda real: real(2.5).ei()),
    ("si(2.5)", lambda real: real(2.5).si()),
    ("polylog(2, 0.75)", lambda real: real(0.75).polylog(2)),
    ("gammainc(1.5, 2.5)", lambda real: real(2.5).gamma_lower(1.5, regularized=1)),
    ("betainc(1.5, 2.5, 0.25)", lambda real: real(0.25).beta_lower(1.5, 2.5, regularized=1)),
    ("hyp2f1(0.25, 0.5, 1.5, 0.75)", lambda real: real(0.75).hypgeom_2f1(0.25, 0.5, 1.5)),
    ("lambertw(2.5)", lambda real: real(2.5).lambertw()),
    ("erfinv(0.75)", lambda real: real(0.75).erfinv()),
]

OTHERS = [
    "sum(log(k)/k^2, k, 1, inf) to 30 digits",
    "sum(1/k, k, 1, 10^6) to 30 digits",
    "supnorm(gamma(x) - (1 + 0.46*(x - 1)*(x - 2)), x, 1, 2) to 12 digits",
    "supnorm(besselj(0, x) - (1 - x^2/4 + x^4/64 - x^6/2304), x, 0, 1) to 12 digits",
]


def in_arb(value: Callable[[Any], Any]) -> float | None:
    flint = module("flint")
    if flint is None:
        return None
    flint.ctx.prec = math.ceil(DIGITS * math.log2(10)) + 16
    return best(lambda: value(flint.arb))


def special() -> None:
    table(f"Special functions, to {DIGITS} digits", "Value", "Prove", "Check", "Arb")
    ratios = []
    for text, value in VALUES:
        found, arb = cost(f"enclose value: {text} to {DIGITS} digits"), in_arb(value)
        row(f"`{text}`", shown(found.prove), shown(found.check), shown(arb))
        if arb is not None:
            ratios.append((found.prove / arb, found.check / arb))
    if ratios:
        prove, check = (geometric_mean(column) for column in zip(*ratios, strict=True))
        print(f"\nOf Arb's time, on {len(ratios)} values: proving {prove:.0f}x, checking {check:.0f}x.")
    table("Sums, and errors of kernels", "Item", "Prove", "Check")
    for text in OTHERS:
        found = cost(f"enclose value: {text}")
        row(f"`{text}`", shown(found.prove), shown(found.check))
