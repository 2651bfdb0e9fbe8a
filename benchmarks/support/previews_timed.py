"""Runs inside an installation: two towers of 18 storeys, with every sampled point measured."""

import json
import threading
import time
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from django.db import connection, transaction
from django.test import override_settings

from inspections.demo import planning, precast
from inspections.demo.checklists import inspect
from inspections.demo.project import create
from inspections.demo.site import Demo
from inspections.demo.typical_storey import schedule_csv
from inspections.models.lots import Lot
from inspections.models.projects import Building
from inspections.services.designs import replace_limit
from inspections.services.entries import record_entry
from inspections.services.judging import judge_stale_lots
from inspections.services.members import name_batch
from inspections.services.mixes import correct_mix
from inspections.services.previews import preview_change
from inspections.services.samples import draw_sample
from inspections.services.writes import writing
from qa.accounts.models import User

STOREYS = "3F~20F"
BETWEEN_READINGS = 0.05  # s


@override_settings(TASK_MODE="none")
def measure() -> None:
    User.objects.update(username="owner")  # the demo brings its own admin
    demo = _two_towers()
    tight = {"lower": Decimal(-1), "upper": Decimal(1), "reason": "A slip"}
    limit = {"item": "slab.thickness", "name": "deviation", **tight}
    changes: dict[str, Callable[[], object]] = {
        "limit": partial(replace_limit, demo.admin, demo.project, **limit),
        "mix": partial(correct_mix, demo.admin, demo.mixes["C40"], grade="C50", reason="A slip"),
    }
    print(json.dumps({name: _figures(demo, change) for name, change in changes.items()}))


def _figures(demo: Demo, change: Callable[[], object]) -> dict[str, float]:
    figures: dict[str, float] = {}

    def preview() -> None:
        began = time.perf_counter()
        figures["moved"] = preview_change(demo.admin, demo.project, change).moved
        figures["took"] = time.perf_counter() - began

    def under_one_lock() -> None:
        with writing(demo.admin, demo.project):
            change()
            judge_stale_lots()
            transaction.set_rollback(True)

    waits = {
        "waited": _longest_wait(demo, preview),
        "baseline": _longest_wait(demo, under_one_lock),
    }
    return figures | waits


def _longest_wait(demo: Demo, work: Callable[[], None]) -> float:
    """Of the readings that another thread records meanwhile, in a lot of their own."""
    lot = demo.open_lot("meanwhile", f"Meanwhile {time.time()}", "strength-only")
    reading = {"item": "wall.height", "member": "W1", "values": {"deviation": "1"}}
    done, waits = threading.Event(), []

    def record() -> None:
        while not done.wait(BETWEEN_READINGS):
            began = time.perf_counter()
            record_entry(demo.inspector, lot, **reading)
            waits.append(time.perf_counter() - began)
        connection.close()

    (inspector := threading.Thread(target=record)).start()
    try:
        work()
    finally:
        done.set()
        inspector.join()
    return max(waits)


def _two_towers() -> Demo:
    demo = create()
    demo.store("schedule.csv", schedule_csv("2~3#楼", STOREYS, bays=7))
    for building in Building.objects.filter(project=demo.project).exclude(name="1#楼"):
        planning.plan_storeys(demo, building, STOREYS, planning.PRECAST_LOTS, planning.FEATURES)
    for lot in Lot.objects.filter(project=demo.project).order_by("pk"):
        draw_sample(demo.inspector, lot)
        if lot.kind == "precast-plant":
            for grade, strength in ("C40", 49), ("C30", 38):
                batch = demo.pour(lot, grade, 40, volume=30)
                demo.take_set(batch, strength)
                name_batch(demo.inspector, batch, list(lot.members.filter(grade=grade)))
        inspect(demo, lot, precast.DUCTS)
    judge_stale_lots()
    return demo
