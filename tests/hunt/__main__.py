"""The command behind `make hunt`."""

import argparse
import signal
import sys
import threading
import time

from hunt import probed
from hunt.judge import Judge


def main() -> int:
    parser = argparse.ArgumentParser("hunt", description="Compare every `auto` kernel with exact arithmetic.")
    parser.add_argument("--count", type=int, default=100_000_000, help="stop after this many values")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--shrink", type=float, default=1, help="multiply the counted bounds by this, to see a failure")
    parser.add_argument("--installed", action="store_true", help="build nothing, and judge only the final results")
    options = parser.parse_args()
    if min(options.count, options.seed, options.first) < 0:
        parser.error("the count, the seed and the first case cannot be negative")
    if options.installed and options.shrink != 1:
        parser.error("--shrink needs the probed build, so leave out --installed")

    judge = Judge(probed.FOLDER)
    judge.shrink_counted_bounds(options.shrink)
    if not options.installed:
        probed.install()
    from hunt.trial import FoundError, Hunt  # imports lastbit, which must find the probed module

    stopped = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopped.set())
    hunt, told, started = Hunt(judge, options.seed), time.monotonic(), time.process_time()
    try:
        while hunt.values < options.count and not stopped.is_set():
            hunt.run(options.first + hunt.cases)
            if time.monotonic() > told + 30:
                told = time.monotonic()
                print(
                    f"{hunt.values:,} values, {time.process_time() - started:.0f} s of processor time", file=sys.stderr
                )
    except FoundError as error:
        print(f"FAILED after {hunt.values:,} values. {error}")
        return 1
    print(hunt.report())
    seconds = time.process_time() - started
    print(f"\nNo failure in {seconds:.0f} s of processor time. To go on: --first {options.first + hunt.cases}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
