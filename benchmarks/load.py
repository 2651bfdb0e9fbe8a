"""Tablets that each send every reading by itself into a lot of 1,400: how soon is the verdict?

The baseline is one tablet alone. Each lot is filled first, and its last readings are timed.
"""

import random
import statistics
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from tests.support.installation import Installation
from tests.support.office import SLAB_ITEMS, Office, slab_measured
from tests.support.processes import PATIENCE

from .support.setups import COMPANY, OFFICE, connect, installed

READINGS, AT_ONCE = 1400, 200  # in a lot; in a request that fills it
ALONE, ALONE_PACE = 20, 0.25  # the baseline's readings, and the seconds between them
PACES = (5, 0.5)  # a request each 5 s; ten readings each 5 s
TARGET = 0.2  # seconds from acknowledgement to verdict, at p95


@dataclass
class Sending:
    lot: int
    began: float
    answered: float
    acknowledged: bool
    judged: float | None = None


class Tablet:
    """With a lot of its own, which it has filled but for its last `timed` readings."""

    def __init__(self, device: Office, name: str, timed: int) -> None:
        slabs, chance = READINGS // len(SLAB_ITEMS), random.Random(name)
        self.device, self.lot = device, device.open_slab_lot(name, slabs)
        readings = [
            record | {"values": {"deviation": str(chance.randint(0, 3))}}
            for slab in range(1, slabs + 1)
            for record in slab_measured(self.lot, slab)
        ]
        earlier, self.unsent = readings[:-timed], readings[-timed:]
        for start in range(0, len(earlier), AT_ONCE):
            device.send_until_acknowledged(earlier[start : start + AT_ONCE])

    def send_one(self) -> Sending:
        began, acknowledged = time.monotonic(), self.device.send([self.unsent.pop(0)])
        return Sending(self.lot["id"], began, time.monotonic(), acknowledged)


def main(arguments: Sequence[str] = ()) -> int:
    parser = ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--tablets", type=int, default=50)
    add("--seconds", type=int, default=60)
    add("--pace", type=float, nargs="+", default=PACES, help="seconds between a tablet's readings")
    add("--setup", choices=[OFFICE, COMPANY], help="default: each in turn")
    add("--together", action="store_true", help="all send at the same instant")
    options = parser.parse_args(arguments)
    met = []
    for setup in [options.setup] if options.setup else [OFFICE, COMPANY]:
        with installed(setup) as installation:
            met.append(measure(setup, installation, options))
    return int(not all(met))


def measure(setup: str, installation: Installation, options: Namespace) -> bool:
    addresses = [installation.serve().address]
    if setup == COMPANY:
        addresses.append(installation.serve().address)
        installation.start("worker", "--concurrency", 2)
        installation.start("worker", "--queue", "bulk")
        installation.start("beat")
    office = Office.log_in(addresses[0], "owner", installation.password).open_project()
    rounds = {pace: round(options.seconds / pace) for pace in options.pace}
    alone = Tablet(office, "A", ALONE)
    tablets = [
        Tablet(office.at(addresses[n % len(addresses)]), f"L{n}", sum(rounds.values()))
        for n in range(options.tablets)
    ]
    office.settled_lots()

    print(setup)
    with closing(connect(installation)) as database:
        report("One tablet alone", send_paced(database, [alone], ALONE, ALONE_PACE))
        met = [
            report(
                f"{len(tablets)} tablets, a reading each {pace:g} s",
                send_paced(database, tablets, count, pace, together=options.together),
            )
            for pace, count in rounds.items()
        ]
        (stored,) = database.execute("SELECT count(*) FROM inspections_entry").fetchone()
    sent = READINGS * (len(tablets) + 1)
    print(f"  {sent} readings sent in all, {stored} stored")
    installation.run("verify")
    return stored == sent and all(met)


def send_paced(
    database: Any, tablets: list[Tablet], count: int, pace: float, *, together: bool = False
) -> list[Sending]:
    """Each sends `count` readings, one in each `pace` seconds. Returns once all are judged."""
    chance, start = random.Random(1), time.monotonic() + 1
    sendings: list[Sending] = []

    def work(tablet: Tablet, moments: list[float]) -> None:
        for moment in moments:
            time.sleep(max(0, moment - time.monotonic()))
            sendings.append(tablet.send_one())

    def moments() -> list[float]:
        return [start + (n + (0 if together else chance.random())) * pace for n in range(count)]

    with ThreadPoolExecutor(len(tablets)) as pool:
        working = [pool.submit(work, tablet, moments()) for tablet in tablets]
        while not all(each.done() for each in working) or not all(s.judged for s in sendings):
            if time.monotonic() > start + count * pace + 5 * PATIENCE:
                raise TimeoutError("Some lots were never judged")
            note_verdicts(database, sendings)
        for each in working:
            each.result()
    return sendings


def report(title: str, sendings: list[Sending]) -> bool:
    errors = sum(not each.acknowledged for each in sendings)
    answers = [each.answered - each.began for each in sendings]
    verdicts = [(each.judged or 0) - each.answered for each in sendings]
    rate = len(sendings) / (max(s.answered for s in sendings) - min(s.began for s in sendings))
    print(f"  {title}: {len(sendings)} readings, {rate:.1f} a second, {errors} errors")
    print(f"    request to acknowledgement  {spread_of(answers)}")
    print(f"    acknowledgement to verdict  {spread_of(verdicts)}   target: p95 within {TARGET} s")
    return not errors and p95(verdicts) <= TARGET


def note_verdicts(database: Any, sendings: list[Sending]) -> None:
    """A reading has its verdict when, after its answer, its lot is first seen not to be stale."""
    waiting = [each for each in sendings if not each.judged]
    rows = database.execute("SELECT id FROM inspections_lot WHERE stale_since IS NOT NULL")
    stale = {pk for (pk,) in rows}
    for each in waiting:
        if each.lot not in stale:
            each.judged = time.monotonic()
    time.sleep(0.01)


def p95(seconds: list[float]) -> float:
    return statistics.quantiles(seconds, n=20)[-1]


def spread_of(seconds: list[float]) -> str:
    return f"p50 {statistics.median(seconds):.3f}  p95 {p95(seconds):.3f}  max {max(seconds):.3f} s"


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
