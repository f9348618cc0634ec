"""Builds the tests, and records what each costs and which sites it reaches when no mutant is live."""

import json
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from . import workspace
from .process import Ran, run_limited

BASELINE = workspace.WORK / "baseline.jsonl"
BASELINE_SECONDS = 600


@dataclass
class Test:
    name: str
    command: list[str]
    folder: str
    seconds: float = 0
    sites: set[int] = field(default_factory=set)

    def run(self, settings: dict[str, str], seconds: float, megabytes: int) -> Ran:
        # A test that is killed cannot remove its own files.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            return run_limited(self.command, self.folder, settings | {"TMPDIR": scratch}, seconds, megabytes)


def build(jobs: int) -> tuple[list[Test], str]:
    """The tests, and a digest of the programs."""
    packages = [f"--package={name}" for name in workspace.TEST_PACKAGES]
    errors, artifacts = workspace.cargo(jobs, "test", "--no-run", "--tests", *packages)
    if errors:
        raise SystemExit("".join(error["rendered"] for error in errors[:5]))
    programs = sorted((each for each in artifacts if each["executable"]), key=lambda each: each["executable"])
    tests = []
    for program in programs:
        if program["profile"]["test"]:
            path, folder = program["executable"], str(Path(program["manifest_path"]).parent)
            ignored = workspace.output_of(path, "--list", "--format=terse", "--ignored").splitlines()
            lines = workspace.output_of(path, "--list", "--format=terse").splitlines()
            for name in (line.removesuffix(": test") for line in lines if line not in ignored):
                tests.append(Test(f"{program['target']['name']}::{name}", [path, "--exact", name], folder))
    return tests, workspace.digest(Path(program["executable"]).read_bytes() for program in programs)


def record_baseline(tests: list[Test], stamp: str, jobs: int, megabytes: int) -> list[Test]:
    """Fills in each test's time and sites, and gives the tests that pass."""
    records = map(json.loads, BASELINE.read_text().splitlines() if BASELINE.exists() else [])
    known = {record["name"]: record for record in records if record["build"] == stamp}
    BASELINE.write_text("".join(json.dumps(record) + "\n" for record in known.values()))

    def passes(test: Test) -> bool:
        if not (record := known.get(test.name)):
            with tempfile.NamedTemporaryFile() as reached:
                ran = test.run({"NUMCERT_REACHED": reached.name}, BASELINE_SECONDS, megabytes)
                sites = sorted(set(map(int, reached.read().split())))
            if not ran.passed:
                return False
            record = {"name": test.name, "build": stamp, "seconds": ran.seconds, "sites": sites}
            with BASELINE.open("a") as file:
                file.write(json.dumps(record) + "\n")
        test.seconds, test.sites = record["seconds"], set(record["sites"])
        return True

    with ThreadPoolExecutor(jobs) as pool:
        return [test for test, passed in zip(tests, pool.map(passes, tests), strict=True) if passed]
