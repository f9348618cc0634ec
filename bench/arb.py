"""Arb's integration, called from C. The integrand is translated from the claims language."""

import ast
import math
import subprocess
import tempfile
from pathlib import Path

from measure import PEER_LIMIT

OPERATORS: dict[type[ast.operator], str] = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div"}
ENTIRE = {"exp": "acb_exp", "sin": "acb_sin", "cos": "acb_cos", "erf": "acb_hypgeom_erf"}
# These are told when the rule needs them to be analytic.
BRANCHED = {"log": "acb_log_analytic", "sqrt": "acb_sqrt_analytic", "abs": "acb_real_abs"}


class Integrand:
    """Straight-line C, with a place in the array `v` for each value."""

    def __init__(self, text: str) -> None:
        self.lines: list[str] = []
        self.result = self.value(ast.parse(text.replace("^", "**"), mode="eval").body)

    def call(self, function: str, *arguments: object) -> str:
        place = f"v + {len(self.lines)}"
        self.lines.append(f"{function}({', '.join(map(str, (place, *arguments)))});")
        return place

    def value(self, node: ast.expr) -> str:
        match node:
            case ast.Name("x"):
                return "x"
            case ast.Constant(int(number)):
                return self.call("acb_set_si", number)
            case ast.UnaryOp(ast.USub(), operand):
                return self.call("acb_neg", self.value(operand))
            case ast.BinOp(base, ast.Pow(), ast.Constant(int(exponent))):
                return self.call("acb_pow_ui", self.value(base), exponent, "bits")
            case ast.BinOp(left, operator, right):
                return self.call(f"acb_{OPERATORS[type(operator)]}", self.value(left), self.value(right), "bits")
            case ast.Call(ast.Name(name), [argument]) if name in BRANCHED:
                return self.call(BRANCHED[name], self.value(argument), "order != 0", "bits")
            case ast.Call(ast.Name(name), [argument]):
                return self.call(ENTIRE[name], self.value(argument), "bits")
        raise ValueError(f"Arb is not given {ast.unparse(node)}")


def seconds(text: str, ends: tuple[int, int], digits: int) -> float | None:
    """Warm, at the least precision that gives the digits. None if Arb is missing, or gives no answer."""
    integrand = Integrand(text)
    definitions = {
        "STEPS": " ".join(integrand.lines),
        "VALUES": len(integrand.lines),
        "RESULT": integrand.result,
        "START": ends[0],
        "END": ends[1],
        "BITS": math.ceil(digits * math.log2(10)),
    }
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "integrate"), Path(__file__).with_name("arb.c")
        flags = [f"-D{name}={value}" for name, value in definitions.items()]
        libraries = ["-lflint-arb", "-lflint", "-lgmp", "-lm"]
        try:
            subprocess.run(["cc", "-O2", *flags, source, "-o", program, *libraries], capture_output=True, check=True)
            return float(subprocess.run([program], capture_output=True, timeout=PEER_LIMIT, check=True).stdout)
        except subprocess.SubprocessError:
            return None
