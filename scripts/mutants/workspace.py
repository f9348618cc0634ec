"""The copy of the workspace that mutants are planted in, and cargo's view of it."""

import hashlib
import json
import os
import shutil
import subprocess
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

PACKAGES = ["numcert-kernel", "numcert-rules", "numcert-checker"]
PACKAGE_OPTIONS = [f"--package={name}" for name in PACKAGES]
TEST_PACKAGES = [*PACKAGES, "numcert-tests"]
ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target/mutants"
COPY = WORK / "workspace"
BUILD = WORK / "build"


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()[:16]


@cache
def packages() -> list[Any]:
    members = json.loads(output_of("cargo", "metadata", "--no-deps", "--format-version=1"))["packages"]
    return [member for member in members if member["name"] in PACKAGES]


def sources() -> dict[str, bytes]:
    folders = [Path(package["manifest_path"]).parent for package in packages()]
    paths = sorted(path.relative_to(ROOT) for folder in folders for path in folder.glob("src/**/*.rs"))
    return {str(path): (ROOT / path).read_bytes() for path in paths if "tests" not in path.parts}


def crate_roots() -> set[str]:
    targets = [target for package in packages() for target in package["targets"]]
    built = [target for target in targets if not {"test", "example", "bench"} & set(target["kind"])]
    return {str(Path(target["src_path"]).relative_to(ROOT)) for target in built}


def dependency_sources() -> list[bytes]:
    folders = sorted({each["path"] for package in packages() for each in package["dependencies"] if "path" in each})
    return [path.read_bytes() for folder in folders for path in sorted(Path(folder).glob("src/**/*.rs"))]


def write(name: str, contents: bytes) -> None:
    """Leaves an unchanged file alone, so that cargo does not build it again."""
    path = COPY / name
    if not path.exists() or path.read_bytes() != contents:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents)


def copy_all_but(planted: Iterable[str]) -> None:
    listed = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")
    names = {name for name in listed if (ROOT / name).is_file()}
    for name in names.difference(planted):
        write(name, (ROOT / name).read_bytes())
    for path in list(COPY.rglob("*")):
        if path.is_file() and str(path.relative_to(COPY)) not in names:
            path.unlink()
    # This saves building the dependencies.
    if not BUILD.exists() and (ROOT / "target/debug").exists():
        shutil.copytree(ROOT / "target/debug", BUILD / "debug", ignore=shutil.ignore_patterns("incremental"))


def cargo(jobs: int, *arguments: str) -> tuple[list[Any], list[Any]]:
    """Runs cargo in the copy, and gives the compiler's errors and the artifacts."""
    settings = {"CARGO_TARGET_DIR": str(BUILD), "CARGO_INCREMENTAL": "0", "CARGO_PROFILE_DEV_DEBUG": "false"}
    command = ["cargo", *arguments, f"-j{jobs}", "--message-format=json"]
    ran = subprocess.run(command, cwd=COPY, env=os.environ | settings, capture_output=True, encoding="utf-8")
    lines = [json.loads(line) for line in ran.stdout.split("\n") if line.startswith("{")]
    messages = [line["message"] for line in lines if line["reason"] == "compiler-message"]
    errors = [message for message in messages if message["level"] == "error" and message["spans"]]
    if ran.returncode != 0 and not errors:
        raise SystemExit("".join(message["rendered"] for message in messages) + ran.stderr)
    return errors, [line for line in lines if line["reason"] == "compiler-artifact"]
