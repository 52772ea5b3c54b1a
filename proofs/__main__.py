"""Runs Gappa on every script, which must pass without a word and fail once tightened. Then compares models and code."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from proofs import balls, pairs, steps  # noqa: F401  (importing them lists their proofs)
from proofs.catalogue import PROOFS
from proofs.comparison import compare_with_code

HERE = Path(__file__).parent
SCRIPTS = HERE.parent / "build" / "proofs"
GAPPA = ["gappa", "-Eprecision=200", "-Echange-threshold=0", "-Eno-auto-dichotomy"]

Case = tuple[str, str, bool]  # a name, the script, and whether it is to pass


def all_proofs() -> Iterator[tuple[str, list[Case]]]:
    for proof in PROOFS:
        yield proof.model.__name__, [(*script, holds) for holds in (True, False) for script in proof.scripts(not holds)]
    for path in sorted(HERE.glob("*.g")):
        text = path.read_text()
        ((constant, tighter),) = re.findall(r"# too tight: (\S+) => (\S+)", text)
        yield path.stem, [(path.stem, text, True), (path.stem, text.replace(constant, tighter), False)]


def fault_of(case: Case) -> str | None:
    name, text, holds = case
    path = SCRIPTS / (re.sub(r"[( )]", "", name) + ("" if holds else "-too-tight") + ".g")
    path.write_text(text)
    run = subprocess.run([*GAPPA, path], capture_output=True, text=True, timeout=300, check=False)
    said = run.stdout + run.stderr
    # A hint that is no identity is only a warning to Gappa, and a syntax error is not the refusal that we look for.
    refused = run.returncode == 1 and "some properties were not satisfied" in said and "Warning" not in said
    if (run.returncode == 0 and not said) if holds else refused:
        return None
    return f"{path}: {said[:600] or 'no refusal'}"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m proofs", description=__doc__)
    parser.add_argument("names", nargs="*", help="the proofs to run, or `code` for the comparison; all by default")
    names = parser.parse_args().names
    if not shutil.which("gappa"):
        parser.error("Gappa is not installed (on Debian: apt-get install gappa)")
    proofs = dict(all_proofs())
    if unknown := [name for name in names if name not in (*proofs, "code")]:
        parser.error(f"no proof is named {unknown[0]}; there are {', '.join(proofs)}")
    SCRIPTS.mkdir(parents=True, exist_ok=True)
    failed = False
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name in filter(proofs.get, names or proofs):
            faults = [fault for fault in pool.map(fault_of, proofs[name]) if fault]
            verdict = "FAILED" if faults else f"{len(proofs[name]) // 2:2} proved, and refused when tightened"
            print(f"{name:18} {verdict}", *faults, sep="\n", flush=True)
            failed |= bool(faults)
    if not names or "code" in names:
        failed |= not compare_with_code(SCRIPTS)
    return failed


if __name__ == "__main__":
    sys.exit(main())
