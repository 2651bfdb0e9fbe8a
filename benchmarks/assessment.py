"""A new result, recorded and judged, in an assessment of 400 sets and in one of 40.

Both buildings have 36 storeys. They take turns, so that noise falls on both alike.
"""

import json
import sys
from collections.abc import Sequence
from statistics import median

from .support.setups import call, in_each_setup, installed

SMALL, LARGE, RESULTS = 40, 400, 15
MOST_SLOWER = 1.5


def run(setup: str) -> bool:
    with installed(setup) as installation:
        said = call(installation, "assessment_timed", f"measure({[SMALL, LARGE]}, {RESULTS})")
    turns = json.loads(said.splitlines()[-1])
    print(f"{setup:<12}ms a result   ms of Python's CPU       lots judged")
    times = {}
    for size in SMALL, LARGE:
        own = turns[str(size)]
        times[size] = [1000 * median(turn[clock] for turn in own) for clock in ("wall", "cpu")]
        judged = max(turn["judged"] for turn in own)
        print(f"  {size:>3} sets{times[size][0]:13.1f}{times[size][1]:21.1f}{judged:18}")
    slower = max(large / small for small, large in zip(times[SMALL], times[LARGE], strict=True))
    only_two = all(turn["judged"] == 2 for own in turns.values() for turn in own)
    targets = {
        "only the assessment and the set's own lot are judged": only_two,
        f"{slower:.2f} times as long in the larger, at most {MOST_SLOWER}": slower <= MOST_SLOWER,
    }
    for target, holds in targets.items():
        print(f"  {target}: {'met' if holds else 'MISSED'}")
    return all(targets.values())


def main(arguments: Sequence[str] = ()) -> int:
    return in_each_setup(run, __doc__, arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
