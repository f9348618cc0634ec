"""`numcert.ulp`."""

from decimal import Decimal

import pytest

import numcert


@pytest.fixture
def third(tmp_path):
    path = tmp_path / "third.c"
    path.write_text("float third(float x) { return x / 3.0f; }\n")
    return path


def test_a_quotient_is_within_half_an_ulp_and_its_certificate_checks(third):
    found = numcert.ulp(third, (1, 2), function="third", against="x/3")
    # The error of a quotient by 3 is 0 or a third of an ulp.
    assert Decimal("0.333") <= found.reached <= Decimal(found.bound) <= Decimal("0.51")
    assert 1 <= found.point[0] <= 2
    assert numcert.check(found.certificate, found.claims) == [found.theorem]


def test_a_false_bound_and_a_bad_request_raise(third):
    with pytest.raises(numcert.RefutedError):
        numcert.ulp(third, "[1, 2)", function="third", against="x/3", bound=0.25)
    with pytest.raises(ValueError, match="range"):
        numcert.ulp(third, function="third", against="x/3")
    with pytest.raises(ValueError, match="half"):
        numcert.ulp(third, (1, 2), function="half", against="x/2")
