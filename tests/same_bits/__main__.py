"""`python -m same_bits` compares this machine's bits with those that are stored, on each of its instruction sets."""

import argparse
import platform
import sys

from lastbit.core import native
from same_bits.digests import GROUPS, differences, store

parser = argparse.ArgumentParser(prog="same_bits", description=__doc__)
parser.add_argument("--expect", nargs="+", metavar="SET", help="the usable instruction sets; only the last is run")
parser.add_argument("--store", action="store_true", help="replace the stored bits by this machine's")
arguments = parser.parse_args()
usable = native.instruction_sets()
if arguments.store:
    store()
    sys.exit()
if arguments.expect not in (None, usable):
    sys.exit(f"expected the instruction sets {arguments.expect}, found {usable}")

failed = False
for simd in usable[-1:] if arguments.expect else usable:
    found = [difference for group in GROUPS for difference in differences(group, simd)]
    verdict = f"{len(found)} fields differ" if found else "the same bits"
    print(f"{platform.machine()}, {simd}, Python {platform.python_version()}: {verdict}", *found, sep="\n  ")
    failed |= bool(found)
sys.exit(failed)
