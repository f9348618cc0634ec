"""Runs the checker's mutants against the tests. It resumes from target/mutants/results.jsonl."""

import argparse
import math
import os
import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from . import results, suite, workspace
from .catalogue import KINDS, Mutant, all_mutants
from .report import print_report
from .trials import Trials
from .viability import Planted, plant_viable


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="mutants", description=__doc__)
    add = parser.add_argument
    add("--jobs", type=int, default=os.cpu_count() or 1, help="how many tests or compilers run at once")
    add("--file", action="append", metavar="TEXT", help="only files whose path holds this; may be repeated")
    add("--kind", action="append", choices=[kind.split()[0] for kind in KINDS], help="only this kind; may be repeated")
    add("--budget", type=float, default=2, metavar="SECONDS", help="CPU time for a mutant (default 2; 0 for no limit)")
    add("--memory", type=int, default=2048, metavar="MB", help="address space for a test (default 2048)")
    add("--plant-only", action="store_true", help="stop once the planted copy compiles")
    again = parser.add_mutually_exclusive_group().add_argument
    again("--survivors-only", action="store_true", help="run only those that no test has killed so far")
    again("--fresh", action="store_true", help="also run those that have a result")
    return parser.parse_args()


@contextmanager
def stage(name: str) -> Iterator[None]:
    began = time.monotonic()
    print(f"== {name}", flush=True)
    yield
    print(f"== {name} took {time.monotonic() - began:.0f} s", flush=True)


def is_chosen(mutant: Mutant, options: argparse.Namespace) -> bool:
    in_file = not options.file or any(text in mutant.file for text in options.file)
    return in_file and (not options.kind or mutant.kind.split()[0] in options.kind)


def is_due(earlier: results.Result | None, options: argparse.Namespace) -> bool:
    if options.survivors_only:
        return earlier is not None and earlier.verdict in results.ALIVE
    return options.fresh or earlier is None


def try_all(mutants: list[Mutant], planted: Planted, trials: Trials, options: argparse.Namespace) -> None:
    earlier = results.load()
    for mutant in planted.switches:
        if mutant.key in earlier:
            trials.learn(mutant, earlier[mutant.key])
    due = [mutant for mutant in mutants if mutant in planted.switches and is_due(earlier.get(mutant.key), options)]
    # A run that is cut short is then a fair sample.
    random.Random(0).shuffle(due)

    def attempt(mutant: Mutant) -> results.Result:
        result = trials.run(mutant, planted.switches[mutant], None if options.fresh else earlier.get(mutant.key))
        trials.learn(mutant, result)
        results.save(result)
        return result

    with ThreadPoolExecutor(options.jobs) as pool:
        for count, result in enumerate(pool.map(attempt, due), 1):
            print(f"  {count}/{len(due)} {result.verdict}, {result.seconds:.2f} s: {result.mutant}", flush=True)


def main() -> None:
    options = parse_options()
    with stage("list"):
        sources = workspace.sources()
        workspace.copy_all_but(sources)
        mutants = all_mutants(sources)
    if not (chosen := [mutant for mutant in mutants if is_chosen(mutant, options)]):
        raise SystemExit("no mutant is of that file and kind")
    with stage("plant"):
        planted = plant_viable(sources, mutants, options.jobs)
    if options.plant_only:
        return print_report(chosen, planted.dropped, {}, "")
    with stage("build"):
        tests, build = suite.build(options.jobs)
    with stage("baseline"):
        passing = suite.record_baseline(tests, build, options.jobs, options.memory)
        print(f"  {len(passing)} tests pass, in {sum(test.seconds for test in passing):.0f} s of CPU time")
    if failing := [test.name for test in tests if test not in passing]:
        raise SystemExit("\n  ".join([f"these fail in {workspace.COPY} with no mutant live:", *failing]))
    try:
        with stage("mutants"):
            try_all(chosen, planted, Trials(tests, build, options.budget or math.inf, options.memory), options)
    finally:
        print_report(chosen, planted.dropped, results.load(), build)


if __name__ == "__main__":
    main()
