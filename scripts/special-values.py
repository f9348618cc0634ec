"""Prints the reference values of the special functions, from Arb: `tests/src/rules/series/values.txt`."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import acb, arb, ctx, fmpq

DIGITS = 45

Function = Callable[..., Any]

POSITIVE = "1e-20 0.3 1 2.5 17 70.5 400 123456.7"
BOTH_SIGNS = f"{POSITIVE} -1e-20 -0.3 -2.5 -70.5 -123456.7"
BESIDE_POLES = "1.0000000001 1.9999999999 -0.9999999999 -3.0000000001"
BESSEL = "0,1e-20 0,0.3 1,2.5 2,17 -3,40 0,150 1,123456.7 0.5,1e-20 -0.3,2.5 2.0000001,3 7.25,120 -2.5,1000 50,10"
BESSEL_WHOLE = f"{BESSEL} 3,-2.5 2,-1000"


def dawson(x: Any) -> Any:
    return x.erfi() * (-x * x).exp() * arb.pi().sqrt() / 2


FUNCTIONS: dict[str, tuple[Function, str]] = {
    "gamma": (arb.gamma, f"{BOTH_SIGNS} {BESIDE_POLES} 1200"),
    "rgamma": (arb.rgamma, f"0.3 2.5 70.5 -0.3 -70.5 {BESIDE_POLES}"),
    "lgamma": (lambda x: acb(x).lgamma().real, f"1e-20 0.3 2.5 17 70.5 1e100 -1e-20 -2.5 -70.5 {BESIDE_POLES}"),
    "digamma": (arb.digamma, f"{BOTH_SIGNS} {BESIDE_POLES} 1e100"),
    "zeta": (arb.zeta, "0 1e-20 0.3 0.9999999999 1.0000000001 2 3 17.5 400 -0.2 -0.3 -1 -2.0000000001 -70.5"),
    "eta": (lambda x: (1 - 2 ** (1 - x)) * x.zeta(), "0 0.3 1.0000000001 2.5 400 -0.2 -3"),
    "polylog": (
        lambda s, x: acb(x).polylog(s).real,
        "2,1e-20 2,0.5 2,0.999 2,1 2,-1 2,-0.99 2,-1.01 3,-50 1,0.99 -2,0.98 -1,-7 0.5,0.99 1.5,-2 -1.5,0.3 4,-1e10",
    ),
    "besselj": (lambda nu, x: x.bessel_j(nu), BESSEL_WHOLE),
    "bessely": (lambda nu, x: x.bessel_y(nu), BESSEL),
    "besseli": (lambda nu, x: x.bessel_i(nu), BESSEL_WHOLE),
    "besselk": (lambda nu, x: x.bessel_k(nu), BESSEL),
    "airyai": (arb.airy_ai, "0 1e-20 0.3 2.5 17 70.5 400 -0.3 -17 -70.5 -123456.7"),
    "airybi": (arb.airy_bi, "0 1e-20 0.3 2.5 17 70.5 400 -0.3 -17 -70.5 -123456.7"),
    "ei": (arb.ei, BOTH_SIGNS),
    "e1": (lambda x: x.expint(1), POSITIVE),
    "li": (arb.li, "1e-20 0.3 0.9999999999 1.0000000001 2.5 1e100"),
    "si": (arb.si, BOTH_SIGNS),
    "ci": (arb.ci, POSITIVE),
    "dawson": (dawson, BOTH_SIGNS),
    "gammainc": (
        lambda a, x: x.gamma_lower(a, regularized=1),
        "0.5,1e-20 0.5,2.5 3,17 2.5,400 1e-5,0.3 100,90 100,1 0.3,123456.7",
    ),
    "betainc": (
        lambda a, b, x: x.beta_lower(a, b, regularized=1),
        "0.5,0.5,1e-20 2,3,0.3 2.5,0.1,0.6 0.3,7,0.9 0.5,0.5,0.9999999999 100,120,0.45",
    ),
    "hyp2f1": (
        lambda a, b, c, x: x.hypgeom_2f1(a, b, c),
        "0.3,0.7,1.9,0.5 0.3,0.7,1.9,0.99 0.3,0.7,1.9,1 0.3,0.7,1.9,-0.9 0.3,0.7,1.9,-1000 1,1,2,0.9999999999 "
        "0.5,0.25,2.75,0.95 1.5,2.25,1.75,0.9 -4,2.5,1.5,3 2.5,-3,-5,7 1,1,2,-1e10 0.5,0.5,-1.5,0.2",
    ),
    "ellipk": (lambda m: acb(m).elliptic_k().real, "1e-20 0.3 0.9 0.9999999999 -0.7 -123456.7"),
    "ellipe": (lambda m: acb(m).elliptic_e().real, "1e-20 0.3 0.9 0.9999999999 1 -0.7 -123456.7"),
    "lambertw": (arb.lambertw, f"{POSITIVE} 1e100 -1e-20 -0.3 -0.35 -0.36787944117144"),
    "erfinv": (arb.erfinv, "1e-20 0.3 0.9 -0.6 -0.99 0.9999999999 0.999999999999999999999999999999"),
    "factorial": (lambda n: (n + 1).gamma(), "0 20 300 0.5"),
    "binomial": (lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(), "10,3 0.5,4 7,2.5 1000,400"),
}


def exact(text: str) -> Any:
    fraction = Fraction(text)
    return arb(fmpq(fraction.numerator, fraction.denominator))


def main() -> None:
    ctx.prec = 8000
    for name, (function, points) in FUNCTIONS.items():
        for point in points.split():
            value = function(*map(exact, point.split(",")))
            if value.rel_accuracy_bits() < 4 * DIGITS:
                raise SystemExit(f"Arb has too few digits of {name}({point})")
            print(f"{name}({point.replace(',', ', ')}) = {value.str(DIGITS, radius=False)}")


if __name__ == "__main__":
    main()
