"""Prints the tally, and the mutants that need a look."""

from collections import Counter
from os.path import commonpath, dirname

from .catalogue import KINDS, Mutant
from .results import ALIVE, CAUGHT, OVER_BUDGET, SURVIVED, TIMED_OUT, UNREACHED, Result
from .viability import UNPLANTED, UNVIABLE

NOT_RUN = "not run"
COLUMNS = [CAUGHT, TIMED_OUT, SURVIVED, UNREACHED, OVER_BUDGET, UNVIABLE, UNPLANTED, NOT_RUN]
LISTS = {
    UNPLANTED: "Not planted (`cargo mutants --re` runs those that it lists)",
    OVER_BUDGET: "Over budget: they passed the tests that there was time for",
    UNREACHED: "Survived: no test reaches them, or makes their `require` fail",
    SURVIVED: "Survived: they passed every test that reaches them",
}


def print_tally(kind: str, verdicts: dict[Mutant, str]) -> None:
    prefix = commonpath([dirname(mutant.file) for mutant in verdicts]) + "/"
    rows: dict[str, Counter[str]] = {}
    for mutant, verdict in verdicts.items():
        rows.setdefault(mutant.file.removeprefix(prefix), Counter())[verdict] += 1
    rows["all"] = Counter(verdicts.values())
    width = max(map(len, [kind, *rows]))
    print(f"\n{kind:{width}}", *COLUMNS, sep="  ")
    for name, counts in rows.items():
        print(f"{name:{width}}", *(f"{counts[column]:{len(column)}}" for column in COLUMNS), sep="  ")


def print_report(mutants: list[Mutant], dropped: dict[Mutant, str], results: dict[str, Result], build: str) -> None:
    ran = {mutant: results[mutant.key] for mutant in mutants if mutant.key in results and mutant not in dropped}
    verdicts = {mutant: ran[mutant].verdict if mutant in ran else dropped.get(mutant, NOT_RUN) for mutant in mutants}
    for kind in KINDS:
        if of_kind := {mutant: verdict for mutant, verdict in verdicts.items() if mutant.kind == kind}:
            print_tally(kind, of_kind)
    for verdict, heading in LISTS.items():
        if listed := [mutant for mutant in mutants if verdicts[mutant] == verdict]:
            print(f"\n{heading}")
        for mutant in listed:
            note = f" ({len(ran[mutant].passed)} of {ran[mutant].reaching} tests)" if verdict == OVER_BUDGET else ""
            print(f"{mutant}{note}")
    if stale := sum(result.build != build and result.verdict in ALIVE for result in ran.values()):
        print(f"\n{stale} survivors are from an earlier build; --survivors-only tries them again")
