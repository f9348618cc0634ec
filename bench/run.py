"""numcert's benchmark. It prints Markdown tables. Name sections on the command line to run only those."""

import json
import math
import sys

import arb
import peers
from coq import coq
from libraries import libraries
from limits import hostile, tenfold
from measure import BIN, PEER_LIMIT, Cost, cores, cost, row, run, shown, summarise, table, warm_cost
from rounding import fpbench
from scale import scale
from special import special

# The function, its range and the degree of a polynomial with double coefficients.
KERNELS = [
    ("exp(x)", ("-3/8", "3/8"), 11),
    ("expm1(x)", ("-1/32", "1/32"), 8),
    ("log(1 + x)", ("-1/16", "1/16"), 12),
    ("log2(1 + x)", ("-1/256", "1/256"), 7),
    ("sin(x)", ("-3/4", "3/4"), 13),
    ("cos(x)", ("-3/4", "3/4"), 8),
    ("tan(x)", ("1/4", "1/2"), 12),
    ("atan(x)", ("0", "1/2"), 15),
    ("asin(x)", ("1/8", "1/4"), 10),
    ("erf(x)", ("1/2", "1"), 12),
]

# With its range, and as Coq writes it if Coq is asked.
INTEGRALS: list[tuple[str, tuple[int, int], str | None]] = [
    ("1/(1 + x^2)", (0, 1), "1 / (1 + x^2)"),
    ("exp(-x^2)", (0, 3), "exp (- x^2)"),
    ("log(2 + x)*cos(x)", (0, 2), "ln (2 + x) * cos x"),
    ("sqrt(2 + sin(x))", (0, 6), "sqrt (2 + sin x)"),
    ("sqrt(1 - x^2)", (0, 1), "sqrt (1 - x^2)"),
    ("abs(cos(3*x))", (0, 2), "Rabs (cos (3 * x))"),
    ("1/(1 + 10000*x^2)", (-1, 2), "1 / (1 + 10000 * x^2)"),
    ("sin(x + exp(x))", (0, 8), None),
    ("exp(x)*erf(30*x - 10)", (0, 1), None),
    ("x^200*exp(-x)", (0, 600), None),
]

LORENZ = (
    "ode x'(t) = 10*(y(t) - x(t)), y'(t) = x(t)*(28 - z(t)) - y(t), z'(t) = x(t)*y(t) - 8/3*z(t),"
    " x(0) = 15, y(0) = 15, z(0) = 36"
)
KEPLER = (
    "ode x''(t) = -x(t)/(x(t)^2 + y(t)^2)^(3/2), y''(t) = -y(t)/(x(t)^2 + y(t)^2)^(3/2),"
    " x(0) = 1/2, x'(0) = 0, y(0) = 0, y'(0) = sqrt(3)"
)
# The equation, the time and the digits; then mpmath's right side, its start, and the digits that the problem loses.
ODES = [
    ("tan", "ode x'(t) = 1 + x(t)^2, x(0) = 0", 1, 1000, "[1 + y[0]**2]", "[mpf(0)]", 0),
    (
        "Lorenz",
        LORENZ,
        20,
        15,
        "[10*(y[1] - y[0]), y[0]*(28 - y[2]) - y[1], y[0]*y[1] - 8*y[2]/3]",
        "[mpf(15), mpf(15), mpf(36)]",
        8,
    ),
    (
        "Kepler",
        KEPLER,
        20,
        25,
        "[y[2], y[3], *(-c/(y[0]**2 + y[1]**2)**1.5 for c in y[:2])]",
        "[mpf(1)/2, mpf(0), mpf(0), sqrt(3)]",
        2,
    ),
]

# The equation, the time and the digits.
SHORT_ODES = {
    "Lorenz": (LORENZ, 10, 9),
    "Rössler": (
        "ode x'(t) = -y(t) - z(t), y'(t) = x(t) + y(t)/5, z'(t) = 1/5 + z(t)*(x(t) - 5.7),"
        " x(0) = 0, y(0) = -8.38095, z(0) = 0.0295902",
        50,
        10,
    ),
    "Van der Pol": ("ode x''(t) = (1 - x(t)^2)*x'(t) - x(t), x(0) = 2, x'(0) = 0", 20, 12),
    "Pendulum": ("ode x''(t) = -sin(x(t)), x(0) = 2, x'(0) = 0", 20, 13),
    "Kepler": (KEPLER, 20, 10),
    "Lotka-Volterra": ("ode x'(t) = 2*x(t)*(1 - y(t)), y'(t) = -y(t)*(1 - x(t)), x(0) = 1, y(0) = 3", 20, 11),
}


def ours(found: Cost) -> list[str]:
    return [shown(found.prove), shown(found.check), f"{found.size / 1000:,.1f} kB"]


def kernels() -> None:
    columns = ["Function", "Degree", "Prove", "Check", "Certificate", "Sollya", "CoqInterval"]
    table("Relative errors of kernels, to 40 bits", *columns)
    pairs = []
    for function, ends, degree in KERNELS:
        request = [function, "--on", f"[{ends[0]}, {ends[1]}]", "--degree", str(degree), "--relative"]
        fitted = json.loads(run([BIN / "numcert", "approx", *request, "--round", "f64", "--json"]))["results"][0]
        terms = [(c, k) for k, c in enumerate(fitted["coefficients"]) if c != "0"]
        polynomial = " + ".join(f"({c})*x^{k}" for c, k in terms)
        found = warm_cost(f"supnorm(({polynomial})/({function}) - 1, x, {ends[0]}, {ends[1]}) to 40 bits")
        sollya = peers.sollya(polynomial, function, ends, 40)
        # Coq is asked for less: a bound 1% above the error, where it has the function and there is no 0/0.
        coq_function = {"exp(x)": "exp x", "cos(x)": "cos x", "tan(x)": "tan x"}.get(function)
        bound = f"Rabs (({polynomial}) / {coq_function} - 1) <= {float(fitted['upper']) * 1.01:.6e}"
        tactic = f"interval with (i_bisect x, i_taylor x, i_degree {degree + 4}, i_prec 90)"
        coq = peers.coq(f"forall x, {ends[0]} <= x <= {ends[1]} -> {bound}", tactic) if coq_function else None
        row(f"`{function}`", degree, *ours(found), shown(sollya), shown(coq))
        pairs.append((found, sollya))
    summarise("Sollya", pairs)


def integral(integrand: str, ends: tuple[int, int]) -> str:
    return f"integral({integrand}, x, {ends[0]}, {ends[1]})"


def integrals() -> None:
    table("Integrals", "Integrand", "Digits", "Prove", "Check", "Certificate", "Arb", "CoqInterval")
    pairs = []
    for integrand, ends, for_coq in INTEGRALS:
        value = json.loads(run([BIN / "numcert", "eval", integral(integrand, ends), "--json"]))["results"][0]["lower"]
        goal = f"Rabs (RInt (fun x => {for_coq}) ({ends[0]}) ({ends[1]}) - {value}) <= {abs(float(value)):.3f}e-15"
        for digits in (15, 100):
            found = warm_cost(f"{integral(integrand, ends)} to {digits} digits")
            in_c = arb.seconds(integrand, ends, digits)
            tactic = "integral with (i_degree 15, i_prec 70, i_fuel 4000)"
            coq = peers.coq(goal, tactic) if for_coq and digits == 15 else None
            row(f"`{integrand}`", digits, *ours(found), shown(in_c), shown(coq))
            pairs.append((found, in_c))
    summarise("Arb", pairs)


def growth() -> None:
    integrand, ends, _ = INTEGRALS[2]
    table(f"Growth with digits: `{integral(integrand, ends)}`", "Digits", "Prove", "Check", "Certificate", "Arb")
    for digits in (15, 30, 100, 300, 1000):
        found = warm_cost(f"{integral(integrand, ends)} to {digits} digits")
        row(digits, *ours(found), shown(arb.seconds(integrand, ends, digits)))


def roots() -> None:
    columns = ["Digits", "Prove", "Check", "Certificate", "MPFR", "One product", "Check, in products"]
    table("`root(x^2 - 1/2, x, 0, 1)`", *columns)
    for digits in (10_000, 100_000, 1_000_000):
        found = cost(f"enclose value: root(x^2 - 1/2, x, 0, 1) to {digits} digits")
        mpfr, product = map(float, run([BIN / "examples" / "reference_costs", str(digits)]).split())
        row(f"{digits:,}", *ours(found), shown(mpfr), shown(product), round(found.check / product))


def odes() -> None:
    table("Differential equations", "Problem", "Prove", "Check", "Certificate", "mpmath", "mpmath / prove")
    for name, equation, end, digits, rates, initial, lost in ODES:
        found = cost(f"{equation}\nenclose value: x({end}) to {digits} digits")
        mpmath = peers.odefun(rates, initial, end, digits + lost)
        more = "over " if mpmath == math.inf else ""
        mpmath = mpmath and min(mpmath, 4 * PEER_LIMIT)
        ratio = f"{more}{mpmath / found.prove:.0f}" if mpmath else "-"
        row(f"{name} at {end}, {digits:,} digits", *ours(found), more + shown(mpmath), ratio)
    for name, (equation, end, digits) in SHORT_ODES.items():
        found = cost(f"{equation}\nenclose value: x({end}) to {digits} digits")
        row(f"{name} at {end}, {digits} digits", *ours(found), "", "")
    for end in (100, 1000, 10_000):
        found = cost(f"ode x''(t) = -x(t), x(0) = 0, x'(0) = 1\nenclose value: x({end}) to 20 digits")
        row(f"Oscillator at {end:,}, 20 digits", *ours(found), "", "")


def main() -> None:
    every = (kernels, integrals, growth, roots, odes, special, fpbench, libraries, coq, scale, hostile, tenfold)
    sections = {section.__name__: section for section in every}
    chosen = sys.argv[1:] or list(sections)
    if unknown := set(chosen) - set(sections):
        sys.exit(f"no section {', '.join(sorted(unknown))}; there are {', '.join(sections)}")
    for name in chosen:
        with cores(2 if name in ("libraries", "scale") else 1):
            sections[name]()


if __name__ == "__main__":
    main()
