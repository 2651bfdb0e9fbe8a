"""Tablets write while each part is killed, paused and restarted: is anything lost or doubled?

It needs PostgreSQL, Redis and SeaweedFS's `weed`, and starts its own on loopback. The seed fixes
the faults, their order and their lengths; where each lands in the work is up to the machine.
"""

import random
import re
import shutil
import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from itertools import islice, product
from pathlib import Path
from typing import Any
from uuid import UUID

from tests.support.office import SLAB_ITEMS, Office, slab_measured
from tests.support.processes import wait_until

from .support.setups import COMPANY, OFFICE, connect
from .support.soak_parts import DATABASE, FAULTS, MAIL, WEB, WEBHOOK, Rig, rigged
from .support.soak_people import PHOTOS_ON_A_PAGE, People, Visit

RESUME = 30  # seconds from a part's return until verdicts are current
SLOWEST_PAGE = 10  # seconds; no page can answer while the web server or the database is away
LONG_OUTAGE = 25  # seconds: past the time-outs of the store, the senders and an idle transaction


@dataclass
class Outage:
    part: str
    fault: str
    seconds: float
    began: float = 0
    ended: float = 0  # as the next begins, so that every page counts towards one
    resumed_in: float = 0

    def visits_during(self, visits: list[Visit]) -> list[Visit]:
        return [each for each in visits if self.began <= each.began + each.seconds <= self.ended]


def main(arguments: Sequence[str] = ()) -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tablets", type=int, default=3)
    parser.add_argument("--setup", choices=[OFFICE, COMPANY], default=COMPANY)
    parser.add_argument("--part", action="append", help="harm only this one; may be repeated")
    options = parser.parse_args(arguments)
    if not shutil.which("weed"):
        parser.error("SeaweedFS's `weed` is not on the PATH")
    folder = Path(tempfile.mkdtemp(prefix="siteqa-soak-"))
    print(f"Logs are in {folder}, and stay there if the soak fails.", flush=True)
    with rigged(options.setup, folder) as rig:
        if unknown := set(options.part or ()) - set(rig.parts):
            parser.error(f"no part {', '.join(unknown)}; there are: {', '.join(rig.parts)}")
        people = set_up_site(rig)
        outages = soak(rig, people, options)
        held = [report_outages(outages, people.visits), report_records(rig, people)]
    if all(held):
        shutil.rmtree(folder)
    return int(not all(held))


def set_up_site(rig: Rig) -> People:
    office = Office.log_in(rig.address, "owner", rig.installation.password).open_project()
    channels = {
        "mail_host": "127.0.0.1",
        "mail_port": rig.ports[MAIL],
        "mail_security": "none",
        "mail_from": "siteqa@example.com",
        "webhook_url": f"http://127.0.0.1:{rig.ports[WEBHOOK]}/",
    }
    office.request("PATCH", "/channels/current/", json=channels).raise_for_status()
    account = f"/accounts/{office.get('/accounts/me/')['id']}/"
    office.request("PATCH", account, json={"email": "owner@example.com"}).raise_for_status()
    return People(office, rig.installation.password)


def deal(parts: Sequence[str], chance: random.Random) -> Iterator[Outage]:
    """From shuffled packs, so that every part meets every fault. One outage in five is long."""
    while True:
        pack = list(product(parts, FAULTS))
        chance.shuffle(pack)
        for part, fault in pack:
            yield Outage(
                part, fault, LONG_OUTAGE if chance.random() < 0.2 else chance.uniform(1, 6)
            )


def soak(rig: Rig, people: People, options: Namespace) -> list[Outage]:
    chance = random.Random(options.seed)
    outages = list(islice(deal(options.part or list(rig.parts), chance), options.faults))
    with ThreadPoolExecutor(options.tablets + 3) as pool:
        try:
            working = [pool.submit(people.tablet, f"T{n}", 4) for n in range(options.tablets)]
            working += [pool.submit(people.lab, 20), pool.submit(people.reader)]
            working += [pool.submit(people.photo_viewer)]
            wait_until(lambda: len(people.attachments) >= PHOTOS_ON_A_PAGE, "photos are in")
            print(f"With no fault, verdicts are current in {catch_up(rig, people, 0):.1f} s")
            for number, outage in enumerate(outages, start=1):
                outage.began = time.monotonic()
                rig.parts[outage.part].suffer(outage.fault, outage.seconds)
                outage.resumed_in = catch_up(rig, people, number)
                what = f"{number:3} {outage.fault} {outage.part}"
                print(f"{what:28} verdicts in {outage.resumed_in:.1f} s", flush=True)
                for each in working:
                    if each.done():
                        each.result()
                if ended := [name for name, p in rig.parts.items() if not p.process.is_running]:
                    raise RuntimeError(f"Ended by itself: {', '.join(ended)}")
                time.sleep(chance.uniform(1, 3))
                outage.ended = time.monotonic()
        finally:
            people.done.set()
        for each in working:
            each.result()
    return outages


def catch_up(rig: Rig, people: People, number: int) -> float:
    """Seconds until a lot that is opened and measured now, and all that waited, are judged.

    An older lot is marked stale with no message, so the sweep must be running too.
    """
    began, device = time.monotonic(), people.device()
    lot = people.open_lot(device, f"P{number}", 1)
    people.outcomes[lot["name"]] = "incomplete"
    people.send(device, slab_measured(lot, 1))
    query = "SELECT id, stale_since FROM inspections_lot WHERE stale_since IS NOT NULL"
    with closing(connect(rig.installation)) as database:
        database.execute("UPDATE inspections_lot SET stale_since = '2000-01-01' WHERE name = 'P0'")
        database.commit()
        waiting = set(database.execute(query))
        wait_until(lambda: waiting.isdisjoint(database.execute(query)), "all is judged", pause=0.2)
    return time.monotonic() - began


def report_outages(outages: list[Outage], visits: list[Visit]) -> bool:
    print(f"\n{'':16}{'faults':>7}{'verdicts, worst':>17}{'pages':>7}{'failed':>8}{'slowest':>9}")
    held = True
    for part in sorted({each.part for each in outages}, key=str.lower):
        own = [each for each in outages if each.part == part]
        seen = [visit for each in own for visit in each.visits_during(visits)]
        resumed, failed = max(each.resumed_in for each in own), sum(not v.answered for v in seen)
        slowest = max((visit.seconds for visit in seen), default=0)
        print(f"{part:16}{len(own):7}{resumed:15.1f} s{len(seen):7}{failed:8}{slowest:7.1f} s")
        pages_held = part in (WEB, DATABASE) or (not failed and slowest <= SLOWEST_PAGE)
        held &= resumed <= RESUME and pages_held
    print(
        f"Targets: verdicts within {RESUME} s; every page within {SLOWEST_PAGE} s, "
        f"unless the {WEB} or {DATABASE} is away. {'Met' if held else 'MISSED'}."
    )
    return held


def report_records(rig: Rig, people: People) -> bool:
    office = people.office

    def imported() -> bool:
        return not {"reading", "storing"} & {each["state"] for each in office.every("uploads/")}

    wait_until(imported, "every upload is settled", pause=1)
    lots = office.settled_lots()
    ledgers = sum(outcome == "pass" for outcome in people.outcomes.values())
    compared: dict[str, tuple[Counter[Any], Counter[Any]]] = {
        "lots, with their outcomes": (
            Counter(people.outcomes.items()),
            Counter((lot["name"], lot["outcome"]) for lot in lots),
        ),
        "entries": (
            people.entries,
            Counter((each["member"], each["item"]) for each in office.every("entries/")),
        ),
        "entries in the last verdicts": (
            Counter(member for member, _item in people.entries.elements()),
            Counter(member for lot in lots for member in judged_members(office, lot)),
        ),
        "photos": (people.photos, Counter(each["sha256"] for each in office.every("attachments/"))),
        "uploads": (
            Counter(published=ledgers),
            Counter(each["state"] for each in office.every("uploads/")),
        ),
        "sets": (people.sets, Counter(each["number"] for each in office.every("sets/"))),
        **compare_notices(rig, people),
    }
    print(f"\n{len(people.repeats)} requests were sent again.")
    print(f"{'':30}{'expected':>9}{'lost':>6}{'doubled':>9}")
    for name, (expected, found) in compared.items():
        lost, doubled = expected - found, found - expected
        print(f"{name:30}{expected.total():9}{lost.total():6}{doubled.total():9}", end=" ")
        print(*islice(lost + doubled, 3))
    print(rig.installation.run("verify").splitlines()[-1])
    return all(expected and expected == found for expected, found in compared.values())


def judged_members(office: Office, lot: dict[str, Any]) -> list[str]:
    checks = office.get(f"verdicts/{lot['verdict']}/")["judgement"]["checks"]
    measured = {f"slab.{item}" for item in SLAB_ITEMS}
    points = (
        p for check in checks if check.get("item") in measured for p in check.get("points", [])
    )
    return [point["label"] for point in points]


def compare_notices(rig: Rig, people: People) -> dict[str, tuple[Counter[Any], Counter[Any]]]:
    """A message whose answer was lost comes again under its id, and so counts once."""
    with closing(connect(rig.installation)) as database:

        def all_sent() -> bool:  # brings forward retries that are minutes away
            unsent = "UPDATE inspections_delivery SET due_at = '2000-01-01' WHERE sent_at IS NULL"
            changed = database.execute(unsent).rowcount
            database.commit()
            return not changed

        wait_until(all_sent, "every notice is sent", pause=5)
        query = """SELECT uid, title_en || ' ' || body_en FROM inspections_delivery
            JOIN inspections_notice notice ON notice.id = notice_id WHERE kind = 'failure'"""
        lots_in = {
            UUID(str(uid)): re.findall(r"T\d+L\d+\b", text)
            for uid, text in database.execute(query)
            if "nonconformance" not in text
        }
    failing = Counter(name for name, outcome in people.outcomes.items() if outcome == "fail")
    return {
        f"failures told by {receiver}": (
            failing,
            Counter(
                lot for uid in set(rig.received_by(receiver)) for lot in lots_in.get(UUID(uid), [])
            ),
        )
        for receiver in (MAIL, WEBHOOK)
    }


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
