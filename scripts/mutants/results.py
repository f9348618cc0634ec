"""What became of each mutant, in a file that grows by a line for each."""

import json
from dataclasses import asdict, dataclass

from .workspace import WORK

CAUGHT, TIMED_OUT, SURVIVED, UNREACHED, OVER_BUDGET = "caught", "timed out", "survived", "unreached", "over budget"
ALIVE = SURVIVED, UNREACHED, OVER_BUDGET
RESULTS = WORK / "results.jsonl"


@dataclass(frozen=True)
class Result:
    key: str
    mutant: str
    build: str
    verdict: str
    killer: str | None
    passed: list[str]
    reaching: int
    seconds: float


def load() -> dict[str, Result]:
    lines = RESULTS.read_text().splitlines() if RESULTS.exists() else []
    return {result.key: result for result in (Result(**json.loads(line)) for line in lines)}


def save(result: Result) -> None:
    with RESULTS.open("a") as file:
        file.write(json.dumps(asdict(result)) + "\n")
