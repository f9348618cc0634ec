"""seeds.py PROVER FOLDER: writes the seeds of the fuzz targets, and their dictionaries."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HEAD_AND_DIGEST_BYTES = 40
MAX_BODY_BYTES = 4096
C_SEEDS = 4
NUMBERS = ["0x1.8p-3", "1e-9", "1.5f", "1e999999999", "2^-53", "4294967296", "18446744073709551616"]


def names_defined(item: str) -> set[str]:
    pattern = {"ode": r"(\w+)'", "solve": r"(\w+)\s+in\b"}.get(item.split()[0], r"^\w+\s+(\w+)")
    return set(re.findall(pattern, item))


def pieces(text: str) -> Iterator[str]:
    """Each goal, after the definitions that it needs."""
    text = re.sub(r"(?m)#.*|(?:^|\s)//.*|/\*[\s\S]*?\*/", "", text)
    definitions: list[str] = []
    for item in re.split(r"(?m)^(?=(?:let|ode|solve|claim|enclose)\s)", text)[1:]:
        piece = item.strip() + "\n"
        if not item.startswith(("claim", "enclose")):
            definitions.append(piece)
            continue
        for definition in reversed(definitions):
            if names_defined(definition) & set(re.findall(r"\w+", piece)):
                piece = definition + piece
        yield piece


def small_body(prover: str, claims: Path) -> bytes | None:
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder, "seed.cert")
        # The status is not 0 for a refutation, which is as good a seed.
        subprocess.run([prover, "prove", claims, "-o", certificate, "--timeout", "2", "-j", "1"], capture_output=True)
        body = certificate.read_bytes()[HEAD_AND_DIGEST_BYTES:] if certificate.exists() else b""
    return body if 0 < len(body) <= MAX_BODY_BYTES else None


def dictionary(crate: str) -> str:
    """A language's tokens are the short string literals of the crate that reads it."""
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "crates" / crate / "src").rglob("*.rs"))
    tokens = {*re.findall(r'"([^"\\\s{}]{1,16})"', sources), *NUMBERS, "'", "#"}
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in token.encode()) + '"\n' for token in sorted(tokens))


def write_sources(folder: Path) -> None:
    """FPCore as it is, and C as IR, both before and after optimisation."""
    folder.mkdir()
    sources = ROOT / "fuzz/sources"
    for index, core in enumerate((sources / "functions.fpcore").read_text("utf-8").split("\n\n")):
        (folder / f"{index}.fpcore").write_text(core, "utf-8")
    for seed in range(C_SEEDS):
        for flags in (["-O0"], ["-O2"], ["-O1", "-gline-tables-only"]):
            command = ["clang", "-S", "-emit-llvm", "-ffp-contract=off", f"-DSEED={seed}", *flags]
            subprocess.run([*command, sources / "functions.c", "-o", folder / f"{seed}{flags[0]}.ll"], check=True)


def main(prover: str, folder: Path) -> None:
    texts, bodies = folder / "claims", folder / "certificate"
    texts.mkdir(parents=True)
    bodies.mkdir()
    write_sources(folder / "importer")
    for target, crate in {"claims": "cert-format", "certificate": "cert-format", "importer": "import"}.items():
        (folder / f"{target}.dict").write_text(dictionary(crate))
    for file in [*ROOT.glob("examples/*.claims"), *ROOT.glob("tests/frozen/*/*.claims")]:
        for index, piece in enumerate(pieces(file.read_text("utf-8"))):
            claims = texts / f"{file.parent.name}-{file.stem}-{index}.claims"
            claims.write_text(piece, "utf-8")
            if body := small_body(prover, claims):
                (bodies / claims.stem).write_bytes(body)
    if not any(bodies.iterdir()):
        sys.exit(f"{prover} made no certificate")
    print(f"seeds: {len(list(texts.iterdir()))} claims, {len(list(bodies.iterdir()))} certificates")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
