import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from importlib import metadata, resources
from pathlib import Path

import pytest

import numcert

EXAMPLES = Path(__file__).parents[3] / "examples" / "embedding"
CLAIMS = (EXAMPLES / "sine.claims").read_text()
FALSE_CLAIMS = CLAIMS.replace("2^-26", "2^-27")
GOOD = (EXAMPLES / "sine.cert").read_bytes()
FORGED = (EXAMPLES / "forged.cert").read_bytes()


@pytest.mark.parametrize("certificate", [GOOD, bytearray(GOOD), memoryview(GOOD)], ids=type)
@pytest.mark.parametrize("claims", [CLAIMS, None], ids=type)
def test_check_gives_theorems(certificate, claims):
    budget, error = numcert.check(certificate, claims)
    assert budget.statement == "claim budget: forall x in [-1/4, 1/4]: abs(p(x) - sin(x)) <= 2^-26"
    assert [definition[:8] for definition in budget.definitions] == ["let p(x)"]
    first_term_left_out = Fraction(1, 4**7 * 5040)
    assert first_term_left_out * Fraction(99, 100) < error.lower < error.upper < first_term_left_out
    with pytest.raises(ValueError, match="no bounds"):
        _ = budget.upper


@pytest.mark.parametrize(
    ("certificate", "claims", "limits", "kind", "item"),
    [
        (FORGED, FALSE_CLAIMS, {}, numcert.EvidenceError, "budget"),
        (FORGED, None, {}, numcert.EvidenceError, "budget"),
        (GOOD, FALSE_CLAIMS, {}, numcert.StaleError, "budget"),
        (GOOD, "claim other: 1 < 2", {}, numcert.MissingError, "other"),
        (GOOD, "", {}, numcert.MissingError, None),
        (GOOD[:-1], CLAIMS, {}, numcert.DamagedError, None),
        (b"", None, {}, numcert.DamagedError, None),
        (GOOD, CLAIMS, {"work": 1000}, numcert.LimitError, "budget"),
        (GOOD, CLAIMS, {"memory": 10}, numcert.LimitError, "budget"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_check_raises_for_the_reason(certificate, claims, limits, kind, item):
    with pytest.raises(kind) as caught:
        numcert.check(certificate, claims, **limits)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.item, str(copy)) == (kind, item, str(caught.value))


def test_a_theorem_names_its_families_and_others_can_be_refused():
    claims = "claim plain: 3 < pi\nclaim tight: sin(pi) = 0"
    certificate = numcert.prove(claims).certificate
    for rules in (None, ["exact"], "odes,exact"):
        assert [theorem.rules for theorem in numcert.check(certificate, claims, rules=rules)] == [(), ("exact",)]
    for rules in ([], "", ["odes"]):
        with pytest.raises(numcert.RefusedError, match="exact") as caught:
            numcert.check(certificate, claims, rules=rules)
        assert caught.value.item == "tight"
    with pytest.raises(ValueError, match="exakt"):
        numcert.check(certificate, claims, rules=["exakt"])


def test_prove_gives_each_verdict_and_check_agrees():
    items = ["claim true: 3 < pi", "claim false: forall x in [0, 1]: x <= sin(x)", "claim undefined: 1/0 < 1"]
    run = numcert.prove("\n".join(items))
    assert [answer.verdict for answer in run.answers] == ["proved", "refuted", "unknown"]
    assert not run and not run.proved
    assert "at x = " in run.answers[1].reason and "1/0" in run.answers[2].reason
    assert numcert.check(run.certificate, items[0]) == [run.answers[0].theorem]
    with pytest.raises(numcert.RefutedError):
        numcert.check(run.certificate)
    with pytest.raises(numcert.UnknownError):
        numcert.check(run.certificate, items[2])


def test_the_certificate_does_not_depend_on_jobs():
    one, three = (numcert.prove(CLAIMS, jobs=jobs, timeout=float("inf")) for jobs in (1, 3))
    assert one and one.certificate == three.certificate


@pytest.mark.parametrize("digits", [1, 30, 5000])
def test_enclose_is_exact_and_as_narrow_as_asked(digits):
    root = numcert.enclose("sqrt(2) # a comment", digits=digits)
    assert root.lower**2 < 2 < root.upper**2
    assert root.upper - root.lower <= root.upper / 10**digits
    assert numcert.check(root.certificate)[0].upper == root.upper


@pytest.mark.parametrize("exponent", [999_999_999, -999_999_999])
def test_an_absurd_exponent_is_never_multiplied_out(exponent):
    value = numcert.enclose(f"pi * 1e{exponent}", digits=5)
    assert Decimal(f"3.14e{exponent}") < value.decimal_bounds[0] < Decimal(f"3.15e{exponent}")
    with pytest.raises(OverflowError, match="decimal_bounds"):
        _ = value.lower


def test_enclose_names_what_is_undefined():
    with pytest.raises(numcert.UnknownError, match=r"log\(-1\)"):
        numcert.enclose("1 + log(-1)")


def test_a_syntax_error_has_its_place():
    with pytest.raises(numcert.ClaimsSyntaxError) as caught:
        numcert.prove("let c = 1\nclaim a: c < $")
    assert (caught.value.line, caught.value.column) == (2, 14)


@pytest.mark.parametrize(
    ("call", "kind"),
    [
        (lambda: numcert.enclose("1 to 1 digits enclose other: 2"), numcert.ClaimsSyntaxError),
        (lambda: numcert.enclose("(" * 100_000), numcert.ClaimsSyntaxError),
        (lambda: numcert.enclose("1", digits=0), ValueError),
        (lambda: numcert.enclose("1", digits=2.5), TypeError),
        (lambda: numcert.prove("# nothing"), numcert.MissingError),
        (lambda: numcert.prove(CLAIMS, timeout=float("nan")), ValueError),
        (lambda: numcert.prove(CLAIMS, jobs=0), ValueError),
        (lambda: numcert.check("sine.cert"), TypeError),
        (lambda: numcert.check(10**12), TypeError),
        (lambda: numcert.check(GOOD, work=-1), OverflowError),
    ],
)
def test_bad_arguments_are_refused(call, kind):
    with pytest.raises(kind):
        call()


def test_the_wheel_is_typed_and_knows_its_version():
    assert all(resources.files("numcert").joinpath(name).is_file() for name in ("py.typed", "_native.pyi"))
    assert numcert.__version__ == metadata.version("numcert")


def test_the_example_accepts_a_good_certificate_and_rejects_a_false_one(tmp_path):
    def run(certificate, claims):
        (tmp_path / "a.claims").write_text(claims)
        command = [sys.executable, EXAMPLES / "python" / "check.py", EXAMPLES / certificate, tmp_path / "a.claims"]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    good, forged = run("sine.cert", CLAIMS), run("forged.cert", FALSE_CLAIMS)
    assert good.returncode == 0 and "at most" in good.stdout
    assert (forged.returncode, forged.stdout) == (1, "") and "does not follow" in forged.stderr
