from collections.abc import Mapping
from typing import Literal, TypeAlias, TypedDict

from .figures import Point, Role, Tone

_Theorem: TypeAlias = tuple[str, str, list[str], tuple[str, str] | None, list[str]]
_Answer: TypeAlias = tuple[str, Literal["proved", "refuted", "unknown"], _Theorem | None, str | None]
_Axis: TypeAlias = tuple[str, float, float, bool]

class _Found(TypedDict):
    theorem: _Theorem
    coefficients: list[tuple[str, float]]
    origin: str
    error_bound: str
    error_reached: str
    claims: str
    certificate: bytes
    code: tuple[str, str, str | None] | None

class _Measured(TypedDict):
    answer: _Answer
    bound: str
    worst: tuple[str, list[float]] | None
    claims: str
    certificate: bytes

class _Figure(TypedDict):
    x: _Axis
    y: _Axis
    curves: list[tuple[str, Role, list[Point]]]
    marks: list[tuple[str, Point]]
    cuts: list[float]
    cuts_label: str
    tiles: list[tuple[Point, Point, Tone, float]]

VERSION: str

def check(
    certificate: bytes, claims: str | None, work: int | None, memory: int | None, rules: str | None
) -> list[_Theorem]: ...
def prove(claims: str, timeout: float, jobs: int) -> tuple[list[_Answer], bytes]: ...
def approximate(wish: Mapping[str, object], timeout: float) -> _Found: ...
def ulp(wish: Mapping[str, object], timeout: float) -> _Measured: ...
def list_roots(
    equation: str, on: tuple[str, str], digits: int, timeout: float
) -> tuple[list[_Answer], list[tuple[str, str, str]], bytes]: ...
def figures(
    claims: str, items: list[str], certificate: bytes | None, timeout: float
) -> list[tuple[str, str, list[_Figure]]]: ...
def vet_expression(expression: str) -> None: ...
