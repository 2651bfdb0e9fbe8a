"""An undoing closes nothing that the evidence would have opened anyway."""

import pytest

from inspections.services.entries import correct_entry, record_entry
from inspections.services.foresight.dashboard import dashboard
from inspections.services.mixes import correct_mix
from tests.desk.test_wide_changes import limit, still_open
from tests.support.cast_lot import cast_lot
from tests.support.job import ERECTION, Job


@pytest.mark.parametrize("judged_between", [True, False])
def test_a_real_failure_that_was_reworked_waits_for_the_supervisor(site, judged_between):
    lot = site.strength_lot(40)
    limit(site, 3)
    found = {"item": "slab.thickness", "member": "P1", "values": {"deviation": "9"}}
    entry = record_entry(site.inspector, lot, **found)  # outside the standard's ±5 too
    site.judged(lot)
    rework = {"values": {"deviation": "4"}, "reinspection": True, "reason": "Ground down"}
    if judged_between:
        correct_entry(site.inspector, entry, **rework)
        site.judged(lot)
    limit(site)
    if not judged_between:
        correct_entry(site.inspector, entry, **rework)
    assert (site.judged(lot).outcome, still_open()) == ("pass", [lot.pk])
    assert dashboard(site.project).passed_first_time == 0


def test_nor_is_a_result_that_failed_either_grade_cleared(site):
    lot, mix = cast_lot(site, None), site.mix()
    correct_mix(site.admin, mix, reason="Ticket", grade="C35")
    for each in lot.sets.all():
        site.result(each, 34)  # under 1.15 × 30 = 34.5
    site.judged(lot)
    for each in lot.sets.all():
        site.result(each, 36, reason="Misread")  # under 1.15 × 35
    site.judged(lot)
    correct_mix(site.admin, mix, reason="Wrong mix", grade="C30")
    assert (site.judged(lot).outcome, still_open()) == ("pass", [lot.pk])


def test_another_storeys_figure_is_not_what_held_before(site):
    job = Job(site)

    def state(lae, storeys):
        figures = {"lae": lae}
        job.state(
            has=("duct-laps",), kinds=(ERECTION,), figures=figures, storeys=storeys, reason="B"
        )

    state(500, "4F")
    state(600, "3F")
    job.plan(kinds=(ERECTION,))
    lot = job.lot("3F", ERECTION)
    wall, values = lot.members.filter(type="wall")[0].name, {"lengths": "660 655 670"}
    record_entry(site.inspector, lot, item="duct-lap", member=wall, values=values)
    site.judged(lot)  # 1.2 × 600 = 720
    state(500, "3F-4F")
    assert (site.judged(lot).outcome, still_open()) == ("incomplete", [lot.pk])
