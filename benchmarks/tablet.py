"""The tablet app: from a tap to in or out on a slow CPU with a long queue, and its first load."""

import json
import statistics
import sys
from argparse import ArgumentParser
from collections.abc import Sequence

from .support.setups import OFFICE, call, installed

TIMES_BASELINE = 1.5  # to in or out, at p95
LONGEST_SAVE = 100  # ms, at p95
LARGEST_LOAD = 200_000  # bytes


def main(arguments: Sequence[str] = ()) -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--taps", type=int, default=100)
    parser.add_argument("--waiting", type=int, default=1400, help="unsent entries")
    parser.add_argument("--slowdown", type=int, default=4, help="CPU throttling")
    options = parser.parse_args(arguments)
    with installed(OFFICE) as installation:
        given = options.taps, options.waiting, options.slowdown
        found = json.loads(call(installation, "tablet_timed", f"measure{given}").splitlines()[-1])
    met = True
    title = f"From a tap, CPU {options.slowdown}× slower, {options.waiting:,} waiting"
    print(f"{title:<44}median       p95")
    p95s = {name: statistics.quantiles(times, n=20)[-1] for name, times in found["taps"].items()}
    targets = {
        "in or out": TIMES_BASELINE * p95s["baseline: a page of one button"],
        "saved, and the next form": LONGEST_SAVE,
    }
    for name, times in found["taps"].items():
        p95 = p95s[name]
        missed = p95 > targets.get(name, p95)
        print(f"  {name:<38}{statistics.median(times):7.1f} ms{p95:7.1f} ms{'  MISSED' * missed}")
        met &= not missed
    print("First load, compressed")
    for name, size in found["bytes"].items():
        print(f"  {name:<38}{size / 1000:7.1f} kB{'  MISSED' * (size >= LARGEST_LOAD)}")
        met &= size < LARGEST_LOAD
    return int(not met)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
