"""Previewing a wide change to two measured towers of 108 lots, while an inspector records.

The baseline makes the same change and judges its lots in one transaction, which is rolled back.
"""

import json
import sys
from collections.abc import Sequence

from .support.setups import call, in_each_setup, installed

LONGEST_WAIT = 1.0  # s, of a reading


def run(setup: str) -> bool:
    with installed(setup) as installation:
        said = call(installation, "previews_timed", "measure()")
    changes = json.loads(said.splitlines()[-1])
    print(f"{setup:<10}lots moved   s to preview   longest wait   baseline's wait   (wall)")
    for name, each in changes.items():
        print(
            f"{name:<10}{each['moved']:10}{each['took']:15.2f}"
            f"{each['waited']:15.2f}{each['baseline']:18.2f}"
        )
    met = all(each["waited"] <= LONGEST_WAIT for each in changes.values())
    print(f"  a reading waits at most {LONGEST_WAIT} s: {'met' if met else 'MISSED'}")
    return met


def main(arguments: Sequence[str] = ()) -> int:
    return in_each_setup(run, __doc__, arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
