from typing import Literal, TypeAlias

_Theorem: TypeAlias = tuple[str, str, list[str], tuple[str, str] | None, list[str]]
_Answer: TypeAlias = tuple[str, Literal["proved", "refuted", "unknown"], _Theorem | None, str | None]

VERSION: str

def check(
    certificate: bytes, claims: str | None, work: int | None, memory: int | None, rules: str | None
) -> list[_Theorem]: ...
def prove(claims: str, timeout: float, jobs: int) -> tuple[list[_Answer], bytes]: ...
def vet_expression(expression: str) -> None: ...
