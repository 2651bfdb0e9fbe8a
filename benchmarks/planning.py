"""Planning two towers of 18 storeys, and a job ten times the size; then a storey's page in each.

Storing is from the confirmed upload to the planned lots, without the judging that follows in a
task. Its baseline is Django's `bulk_create` of the very rows, from values that are ready.
"""

import json
import sys
from collections.abc import Sequence
from statistics import median

from .support.setups import OFFICE, call, in_each_setup, installed

SMALL, LARGE = 2, 20  # towers
TIMES_THE_INSERT, TIMES_THE_SMALL, TIMES_THE_PAGE = 10, 11, 1.2


def run(setup: str) -> bool:
    with installed(setup) as installation:
        said = call(installation, "planning_timed", f"measure({SMALL}, {LARGE})")
    small, large = json.loads(said.splitlines()[-1])
    clock = "cpu" if setup == OFFICE else "wall"  # PostgreSQL works in processes of its own
    print(f"{setup:<9}members   lots   s to store   s to insert   ms a page   queries   ({clock})")
    for job in small, large:
        for name in "stored", "inserted", "page":
            job[name] = median(turn[clock] for turn in job[name])
        print(
            f"{job['members']:16}{job['lots']:7}{job['stored']:13.2f}{job['inserted']:14.2f}"
            f"{1000 * job['page']:12.1f}{job['queries']:10}"
        )
    ratios = {
        "storing, to the bare insert": (small["stored"] / small["inserted"], TIMES_THE_INSERT),
        "the larger job, to the smaller": (large["stored"] / small["stored"], TIMES_THE_SMALL),
        "its storey's page, to the smaller's": (large["page"] / small["page"], TIMES_THE_PAGE),
    }
    targets = {f"{name}: {r:.2f}, at most {most}": r <= most for name, (r, most) in ratios.items()}
    targets["the same queries for a storey"] = small["queries"] == large["queries"]
    for target, holds in targets.items():
        print(f"  {target}: {'met' if holds else 'MISSED'}")
    return all(targets.values())


def main(arguments: Sequence[str] = ()) -> int:
    return in_each_setup(run, __doc__, arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
