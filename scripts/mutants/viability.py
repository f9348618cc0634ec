"""Plants and compiles until only the mutants that compile are left.

A mutant that fails in its narrow host moves to a copy of its function's body. That is the very text that cargo-mutants
would compile, so only an error there makes it unviable.
"""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import workspace
from .catalogue import LISTED, Host, Mutant, SourceFile, enclosing
from .planting import PlantedFile, plant_all

NARROW, BODY, UNVIABLE, UNPLANTED = "narrow", "body", "unviable", "not planted"
PLACEMENTS = workspace.WORK / "placements.json"


@dataclass
class Planted:
    switches: dict[Mutant, tuple[int, int]]  # The site and the arm.
    dropped: dict[Mutant, str]


def places(error: Any, primary: bool) -> Iterator[tuple[str, int, int]]:
    for span in error["spans"]:
        if span["is_primary"] == primary:
            while span["expansion"]:
                span = span["expansion"]["span"]
            yield span["file_name"], span["byte_start"], span["byte_end"]


def arms_at(files: dict[str, PlantedFile], error: Any, primary: bool) -> list[Mutant]:
    return [
        mutant
        for name, start, end in places(error, primary)
        if name in files
        for (low, high), mutant in files[name].arms
        if low <= start and end <= high
    ]


def suspects(files: dict[str, PlantedFile], error: Any, placements: dict[str, str]) -> list[Mutant]:
    """For an error in no arm: the narrow mutants of the sites that touch it, or else those of its function."""
    for name, start, end in places(error, primary=True):
        if name not in files:
            continue
        function = enclosing(SourceFile(name, bytes(files[name].text)).node_at((start, end)), "function_item")
        touching = files[name].mutants_near((start, end))
        for group in (touching, files[name].mutants_near(function.byte_range) if function else []):
            if narrow := [mutant for mutant in group if placements[mutant.key] == NARROW]:
                return narrow
        if touching:
            return touching
    return []


def demotions(files: dict[str, PlantedFile], errors: list[Any], placements: dict[str, str]) -> dict[str, str]:
    certain = [mutant for error in errors for mutant in arms_at(files, error, primary=True)]
    # Other errors may be only the effects of these, so they wait for a round that has no others.
    blamed = certain or [
        mutant
        for error in errors
        for mutant in arms_at(files, error, primary=False) or suspects(files, error, placements)
    ]
    if not blamed:
        raise SystemExit("".join(error["rendered"] for error in errors[:5]) + "no mutant explains these errors")

    def demoted(mutant: Mutant) -> str:
        if placements[mutant.key] == NARROW:
            return BODY
        # The arms of a function that returns `impl Trait` may each compile alone, and not together.
        return UNVIABLE if certain and mutant.kind == LISTED and not mutant.returns_impl else UNPLANTED

    return {mutant.key: demoted(mutant) for mutant in blamed}


def host_for(mutant: Mutant, placement: str) -> Host | None:
    return {NARROW: mutant.narrow, BODY: mutant.body}.get(placement)


def plant_viable(sources: dict[str, bytes], mutants: list[Mutant], jobs: int) -> Planted:
    tool = [Path(__file__).with_name(name).read_bytes() for name in ("catalogue.py", "planting.py", "viability.py")]
    stamp = workspace.digest([*sources.values(), *workspace.dependency_sources(), *tool])
    placements = {mutant.key: NARROW if mutant.narrow else BODY if mutant.body else UNPLANTED for mutant in mutants}
    placements |= json.loads(PLACEMENTS.read_text()).get(stamp, {}) if PLACEMENTS.exists() else {}
    while True:
        began = time.monotonic()
        hosts = {mutant: host for mutant in mutants if (host := host_for(mutant, placements[mutant.key]))}
        files = plant_all(sources, workspace.crate_roots(), hosts)
        for name, file in files.items():
            workspace.write(name, bytes(file.text))
        errors, _ = workspace.cargo(jobs, "check", *workspace.PACKAGE_OPTIONS)
        print(f"  {len(hosts)} planted, {len(errors)} errors, {time.monotonic() - began:.0f} s", flush=True)
        if not errors:
            break
        placements |= demotions(files, errors, placements)
    PLACEMENTS.write_text(json.dumps({stamp: placements}))
    sites = [site for file in files.values() for _, site in file.sites]
    switches = {mutant: (site.number, arm) for site in sites for arm, mutant in enumerate(site.mutants, 1)}
    return Planted(switches, {mutant: placements[mutant.key] for mutant in mutants if mutant not in switches})
