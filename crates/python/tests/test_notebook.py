import math
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import numcert

SVG = "{http://www.w3.org/2000/svg}"


def words(plot):
    return [element.text for element in ElementTree.fromstring(plot._repr_svg_()).iter(f"{SVG}text")]


def test_approx_gives_a_polynomial_that_is_as_good_as_its_bound():
    found = numcert.approx("exp(t)", (-1, Fraction(1, 2)), degree=4)
    points = [k / 200 - 1 for k in range(301)]
    worst = max(abs(sum(c * x**k for k, c in enumerate(found.floats)) - math.exp(x)) for x in points)
    assert 0.99 * float(found.error_bound) < worst <= found.error_bound
    assert found.error_reached <= found.error_bound and found.code is None
    assert numcert.check(found.certificate, found.claims) == [found.theorem]


def test_approx_takes_the_options_of_the_command():
    found = numcert.approx("sin(x)", ("-pi/4", "pi/4"), error=1e-7, relative=True, parity="odd", fix=[1], round="f32")
    assert found.floats[:3] == (0, 1, 0) and found.error_bound <= Decimal("1e-7")
    assert [float.fromhex(exact) for exact in found.coefficients] == list(found.floats)
    taylor = numcert.approx("exp(x)", (0, 1), powers=range(4), method="taylor", at=0)
    assert [Fraction(exact) for exact in taylor.coefficients] == [1, 1, Fraction(1, 2), Fraction(1, 6)]


def test_approx_emits_code_with_a_bound_of_its_own():
    found = numcert.approx("exp(x)", (0, 0.5), degree=3, relative=True, round="f32", emit="c", name="kernel")
    assert "float kernel(float x)" in found.code.text
    assert found.code.error_bound >= found.error_reached and found.code.ulps > 1
    assert "kernel_code_error" in [theorem.name for theorem in numcert.check(found.certificate, found.claims)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "give one of"),
        ({"degree": 2, "error": 1}, "give one of"),
        ({"degree": 2, "method": "remez"}, "method must be one of"),
        ({"degree": 2, "fma": True}, "give emit too"),
        ({"degree": 2, "fix": "1,2"}, "fix must be a list"),
        ({"degree": 2, "at": "y"}, "`y` is not defined"),
        ({"degree": 2, "timeout": 0}, "timeout"),
    ],
)
def test_approx_names_a_bad_argument(arguments, message):
    with pytest.raises(ValueError, match=message):
        numcert.approx("exp(x)", (0, 1), **arguments)


def test_what_cannot_be_found_is_an_unknown_error():
    with pytest.raises(numcert.UnknownError, match="undefined"):
        numcert.approx("log(x)", (-1, 1), degree=2)
    with pytest.raises(numcert.UnknownError, match="wrong way round"):
        numcert.roots("x", (1, 0))


def test_roots_are_enclosed_in_order():
    found = numcert.roots("t^2 = 2", (-math.inf, Decimal("inf")), digits=40)
    negative, positive = found.roots
    assert negative.upper < 0 and positive.lower**2 < 2 < positive.upper**2 < 2 + Fraction(1, 10**39)
    assert not found.gaps and numcert.check(found.certificate) == [found.count, negative, positive]


def test_roots_names_its_gaps_and_its_mistakes():
    found = numcert.roots("tan(x)", (1, 4))
    ((root,), (gap,)) = found.roots, found.gaps
    assert float(root.lower) == math.pi and float(gap.start) < math.pi / 2 < float(gap.end) and "tan" in gap.reason
    with pytest.raises(numcert.ClaimsSyntaxError, match="`y` is not defined"):
        numcert.roots("x = y", (0, 1))
    with pytest.raises(ValueError, match="a pair of ends"):
        numcert.roots("x", "[0, 1]")


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ("claim c: forall u in [0, 1]: abs(u^2 - u) <= 1/5", {"c: refuted", "worst point: -0.25 at u = 0.5"}),
        ("claim c: forall x in [0, 1]: if(x < 2, x, 0) <= 2", {"if(x < 2, x, 0)"}),
        ("claim c: forall x in [0, 1]: sin(x) <= x - x^3/6 + x^5/120", {"difference", "1e-10"}),
        ("enclose i: integral(1/sqrt(x), x, 0, 1) to 5 digits", {"i: proved", "1/sqrt(x)"}),
        ("claim c: forall x in [0, 1], y in [0, 1] where x <= y: x + y <= 1", {"fails", "a constraint fails"}),
    ],
)
def test_a_plot_displays_as_svg(claims, expected):
    plot = numcert.plot(claims)
    assert expected <= set(words(plot))
    assert "nan" not in plot.svg and len(plot.svg) > 10_000


def test_a_plot_has_its_numbers_and_takes_chosen_items():
    claims = "claim a: forall x in [0, 1]: x^2 <= 2 claim b: forall x in [0, 1]: x <= 2 claim c: 1 < 2"
    (figure,) = numcert.plot(claims, items="a").figures
    assert all(y == pytest.approx(x * x) for x, y in figure.curves[0].points) and figure.curves[1].role == "bound"
    with pytest.raises(numcert.MissingError, match="'d'"):
        numcert.plot(claims, items=["a", "d"])
    with pytest.raises(ValueError, match="nothing to plot"):
        numcert.plot(claims, items="c")


def test_the_notebook_example_of_the_manual_runs():
    page = next((Path(__file__).parents[3] / "docs").rglob("embedding.md")).read_text()
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(block, names)
    assert "p_error: proved" in words(names["found"].plot())
