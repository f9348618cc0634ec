"""Tries a mutant against the tests that reach it, the likeliest to kill it for their cost first."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from .catalogue import Mutant
from .results import CAUGHT, OVER_BUDGET, SURVIVED, TIMED_OUT, UNREACHED, Result
from .suite import Test

TIMEOUT_FACTOR = 4
TIMEOUT_SLACK_SECONDS = 0.5
START_SECONDS = 0.003


def neighbourhoods(mutant: Mutant) -> list[tuple[object, int]]:
    """Its line, its function and its file, each with the weight of a kill there."""
    return [((mutant.file, mutant.line), 30), ((mutant.file, mutant.body), 10), (mutant.file, 1)]


@dataclass
class Trials:
    tests: list[Test]
    build: str
    budget: float
    megabytes: int
    kills: dict[object, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    def learn(self, mutant: Mutant, result: Result) -> None:
        if result.verdict == CAUGHT and result.killer:
            for place, _ in neighbourhoods(mutant):
                self.kills[place][result.killer] += 1

    def cost(self, mutant: Mutant, test: Test) -> float:
        promise = 1 + sum(weight * min(self.kills[place][test.name], 3) for place, weight in neighbourhoods(mutant))
        return (test.seconds + START_SECONDS) / promise

    def run(self, mutant: Mutant, switch: tuple[int, int], earlier: Result | None) -> Result:
        site, arm = switch
        reaching = [test for test in self.tests if site in test.sites]
        tried = set(earlier.passed if earlier else [])
        # In another build a test of the same name may have changed, so it runs again, after the new ones.
        passed = sorted(tried) if earlier and earlier.build == self.build else []
        queue = [test for test in reaching if test.name not in passed]
        queue.sort(key=lambda test: (test.name in tried, self.cost(mutant, test)))
        verdict, killer, spent = SURVIVED if reaching else UNREACHED, None, 0.0
        for test in queue:
            if spent + test.seconds > self.budget:
                verdict = OVER_BUDGET
                continue
            timeout = TIMEOUT_FACTOR * test.seconds + TIMEOUT_SLACK_SECONDS
            ran = test.run({"NUMCERT_MUTANT": f"{site}:{arm}"}, timeout, self.megabytes)
            spent += ran.seconds
            if not ran.passed:
                verdict, killer, passed = TIMED_OUT if ran.timed_out else CAUGHT, test.name, []
                break
            passed.append(test.name)
        return Result(mutant.key, str(mutant), self.build, verdict, killer, passed, len(reaching), round(spent, 3))
