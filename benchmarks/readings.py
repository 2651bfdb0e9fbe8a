"""Space and time for a reading that is synced by itself and judged, in a small lot and a large.

Each side has an installation of its own. They take turns, so that noise falls on all alike.
"""

import json
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack, closing
from statistics import mean

from tests.support.installation import Installation

from .support.setups import (
    connect,
    database_size,
    evaluating,
    in_each_setup,
    installed,
)

SMALL, LARGE = 120, 1360  # readings in a lot
MOST_BYTES, MOST_SLOWER = 3000, 1.5
CLOCKS = ("wall", "cpu")
WARM_UP = 20  # readings, in a lot of their own


class Side:
    """A process that sends a reading whenever it is asked to."""

    def __init__(self, installation: Installation, view: str, size: int, lots: int) -> None:
        self.installation, self.size, self.readings = installation, size, size * lots
        self.name = f"{view}, {lots} × {size:,}"
        code = f"send_when_asked({view!r}, {[WARM_UP] + [size] * lots})"
        self.process = subprocess.Popen(
            [*map(str, installation.program), *evaluating("readings_timed", code)],
            env=installation.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
        )
        self.times: list[dict[str, float]] = []
        for _ in range(WARM_UP):
            self.send()
        self.times.clear()
        self.empty = self.vacuumed()
        self.high_water = self.kept = 0.0

    def send(self) -> None:
        assert self.process.stdin and self.process.stdout  # noqa: PT018
        self.process.stdin.write(b"\n")
        self.times.append(json.loads(self.process.stdout.readline()))

    def close(self) -> None:
        self.process.communicate()

    def vacuumed(self) -> int:
        full = "DATABASE_URL" in self.installation.environment
        with closing(connect(self.installation)) as database:
            database.execute("VACUUM FULL" if full else "VACUUM")
        return database_size(self.installation)

    def weigh(self) -> None:
        self.high_water = (database_size(self.installation) - self.empty) / self.readings
        self.kept = (self.vacuumed() - self.empty) / self.readings

    def milliseconds(self, clock: str, since: float = 0) -> float:
        """The mean, of the readings after this share of each lot."""
        late = (t for n, t in enumerate(self.times) if n % self.size >= since * self.size)
        return 1000 * mean(each[clock] for each in late)


def run(setup: str) -> bool:
    with ExitStack() as stack:
        _bare, small, large = sides = [
            stack.enter_context(closing(Side(stack.enter_context(installed(setup)), *plan)))
            for plan in [("bare", SMALL, 4), ("sync", SMALL, 4), ("sync", LARGE, 1)]
        ]
        turns = [(n / side.readings, side) for side in sides for n in range(side.readings)]
        for _share, side in sorted(turns, key=lambda turn: turn[0]):
            side.send()
        for side in sides:
            side.weigh()
        large.installation.run("verify")

    print(f"{setup:<20}kB a reading           ms a reading         ms of Python's CPU")
    print(f"{'':<20}vacuumed  high water   mean  last tenth     mean  last tenth")
    for side in sides:
        space = f"{side.kept / 1000:8.2f}{side.high_water / 1000:12.2f}"
        times = (f"{side.milliseconds(c):7.1f}{side.milliseconds(c, 0.9):12.1f}" for c in CLOCKS)
        print(f"  {side.name:<18}{space}{'  '.join(times)}")
    slower = max(large.milliseconds(clock) / small.milliseconds(clock) for clock in CLOCKS)
    targets = {
        f"at most {MOST_BYTES // 1000} kB a reading": max(small.kept, large.kept) <= MOST_BYTES,
        f"{slower:.2f} times as long in the larger, at most {MOST_SLOWER}": slower <= MOST_SLOWER,
    }
    for target, holds in targets.items():
        print(f"  {target}: {'met' if holds else 'MISSED'}")
    return all(targets.values())


def main(arguments: Sequence[str] = ()) -> int:
    return in_each_setup(run, __doc__, arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
