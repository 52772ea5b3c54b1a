"""Checks that the models give the kernels' own bits, so that a kernel cannot drift from what was proved."""

import math
import os
import platform
import subprocess
from array import array
from fractions import Fraction
from pathlib import Path
from random import Random

from proofs.doubles import Doubles, value
from proofs.replay import Line, Replay

HERE = Path(__file__).parent
SAMPLES = 50
FLAGS = ["-std=c++20", "-ffp-contract=off", "-fno-access-control", "-Wno-psabi", f"-I{HERE.parent / 'native'}"]


def builds() -> dict[bool, list[str]]:
    """The compiler's flags without FMA and with, as far as this processor runs them."""
    if platform.machine() in ("aarch64", "arm64"):
        return {True: []}
    features = Path("/proc/cpuinfo")
    return {False: [], True: ["-mfma"]} if features.exists() and " fma " in features.read_text() else {False: []}


def agrees(line: Line, printed: str) -> bool:
    (name, numbers), (printed_name, *words) = line, printed.split()
    expected, found = [value(x) for x in numbers], [float.fromhex(word) for word in words]
    if name == printed_name == "radius":  # the models sum a radius exactly
        return math.isclose(expected[0], found[0], rel_tol=2**-45)
    return name == printed_name and expected == found


def differences(program: Path, fma: bool) -> set[str]:
    random = Random(0)
    replays = [Replay(Doubles(fma, Fraction(1)), random) for _ in range(SAMPLES)]
    inputs = array("d", [x for replay in replays for x in replay.inputs()]).tobytes()
    output = subprocess.run([program], input=inputs, capture_output=True, timeout=60, check=True).stdout.decode()
    lines = [line for replay in replays for line in replay.lines()]
    return {line[0] for line, printed in zip(lines, output.splitlines(), strict=True) if not agrees(line, printed)}


def compare_with_code(directory: Path) -> bool:
    alike = True
    for fma, flags in builds().items():
        program = directory / ("comparison" + "-fma" * fma)
        compiler = os.environ.get("CXX", "c++").split()
        subprocess.run([*compiler, *FLAGS, *flags, HERE / "comparison.cpp", "-o", program], check=True)
        unlike = ", ".join(sorted(differences(program, fma)))
        verdict = f"FAILED: unlike its model in {unlike}" if unlike else f"{SAMPLES} samples give the models' bits"
        print(f"{'code with FMA' if fma else 'code without FMA':18} {verdict}", flush=True)
        alike &= not unlike
    return alike
