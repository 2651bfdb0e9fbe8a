from decimal import Decimal
from functools import partial

import pytest
from django.db import connection

from inspections.models.entries import ProjectLimit
from inspections.models.nonconformances import Nonconformance
from inspections.services.designs import replace_limit
from inspections.services.entries import correct_entry, record_entry
from inspections.services.foresight.dashboard import dashboard
from inspections.services.mixes import correct_mix
from inspections.services.previews import preview_change
from inspections.services.refusals import Invalid
from inspections.services.signing.lots import reopen_lot
from inspections.services.signing.signers import Signer
from inspections.services.signing.standing import standing_of
from inspections.standards.judging import judge_lot
from tests.support.cast_lot import cast_lot
from tests.support.job import ERECTION, Job
from tests.support.signing import accepted

THICKNESS = {"item": "slab.thickness", "name": "deviation", "reason": "Drawing 7"}


def limit(site, size=None, **values):
    bounds = {"lower": Decimal(-size), "upper": Decimal(size)} if size else {}
    return replace_limit(site.admin, site.project, **THICKNESS, **bounds, **values)


def signed_slab(site, deviation):
    lot = site.strength_lot(40)
    values = {"deviation": str(deviation)}
    record_entry(site.inspector, lot, item="slab.thickness", member="P9", values=values)
    return accepted(site, lot)


def still_open():
    return list(Nonconformance.objects.filter(closure=None).values_list("lot", flat=True))


def test_a_limit_is_previewed_and_spares_signed_lots(site, pages_as, measured):
    lot, signed, pages = measured(4), signed_slab(site, 4), pages_as(site.admin)
    typed = {"limit": "slab.thickness:deviation", "lower": -3, "upper": 3, "reason": "Drawing 7"}
    impact = pages.post(site.url("limit-new"), typed).context["preview"].impact
    assert [(e.lot, e.before, e.after, e.opened) for e in impact.effects] == [
        (lot, "incomplete", "fail", 1)
    ]
    assert (ProjectLimit.objects.count(), still_open()) == (0, [])
    wider = pages.post(site.url("limit-new"), typed | {"seen": impact.digest, "signed_too": "on"})
    assert wider.context["preview"].impact.marked == 1
    assert pages.post(site.url("limit-new"), typed | {"seen": impact.digest}).status_code == 302
    assert (site.judged(signed).outcome, signed.needs_review) == ("pass", False)
    assert "limit=slab.thickness" in pages.get(site.url("limits")).text
    reopen_lot(Signer(site.supervisor), signed, reason="To the new drawing")
    assert site.judged(signed).outcome == "fail"


def test_undoing_a_limit_clears_only_what_it_alone_caused(site, measured):
    limit(site, 6)
    signed, older = signed_slab(site, 4), measured(7)
    limit(site, 3)
    newer = measured(9, "P2")  # it would have failed anyway
    assert "-6 ~ 6 mm → -3 ~ 3 mm. Now failing" in standing_of(site.judged(signed)).cause.en
    assert signed.needs_review
    limit(site, 6, spares_signed=True)
    assert (site.judged(signed).outcome, signed.needs_review) == ("pass", False)
    assert sorted(still_open()) == [older.pk, newer.pk]
    assert (signed.nonconformances.get().route, ProjectLimit.objects.count()) == ("error", 3)
    board = dashboard(site.project)
    assert (board.passed_first_time, board.decided, board.failing_items[0].lots) == (1, 3, 2)


def test_a_lot_that_had_failed_before_the_step_still_counts_as_failed(site, measured):
    lot = measured(6)
    correct_entry(site.inspector, lot.entries.get(), values={"deviation": "4"}, reason="Misread")
    site.judged(lot)
    for size in 3, None:
        limit(site, size)
        site.judged(lot)
    board = dashboard(site.project)
    assert (lot.outcome, board.passed_first_time, board.decided) == ("incomplete", 0, 1)


def test_a_repair_after_an_undoing_is_not_closed_as_an_error(site, measured):
    limit(site, 3)
    lot = measured(9)
    limit(site)
    site.judged(lot)
    correct_entry(site.inspector, lot.entries.get(), values={"deviation": "1"}, reason="Misread")
    assert (site.judged(lot).outcome, still_open()) == ("incomplete", [lot.pk])


def test_a_preview_judges_nothing_under_the_lock(site, measured, monkeypatch):
    lot, depths, outside = measured(4), [], len(connection.savepoint_ids)

    def judge(facts):
        depths.append(len(connection.savepoint_ids))
        return judge_lot(facts)

    monkeypatch.setattr("inspections.services.cases.judge_lot", judge)
    (effect,) = preview_change(site.admin, site.project, lambda: limit(site, 3)).effects
    assert (effect.lot, effect.after, depths) == (lot, "fail", [outside])


def test_a_preview_follows_a_failed_batch_to_its_members_lots_and_back(site):
    plant, delivery = cast_lot(site, 36), site.lot("precast-delivery")
    site.members(delivery, "P1", batch=plant.batches.get())
    mix = site.mix()

    def tried_then_made(grade):
        change = partial(correct_mix, site.admin, mix, reason="Ticket", grade=grade)
        effects = preview_change(site.admin, site.project, change).effects
        change()
        assert [site.judged(lot).outcome for lot in (plant, delivery)] == [e.after for e in effects]
        return [each[1:] for each in effects]

    # 36 is over the floor of C35, and under 1.15 × 35.
    assert tried_then_made("C35") == [
        ("pass", "fail", False, 1, 0),
        ("incomplete", "fail", False, 0, 0),
    ]
    assert tried_then_made("C30") == [
        ("fail", "pass", False, 0, 1),
        ("fail", "incomplete", False, 0, 0),
    ]
    assert dashboard(site.project).failing_items == []


def test_what_the_drawings_say_is_previewed_and_can_be_put_back(site):
    job = Job(site)

    def state(lae):
        figures = {"lae": lae}
        job.state(has=("duct-laps",), kinds=(ERECTION,), figures=figures, reason="Revision B")

    state(500)
    job.plan(kinds=(ERECTION,))
    lot = job.lot("3F", ERECTION)
    wall, values = lot.members.filter(type="wall")[0].name, {"lengths": "660 655 670"}
    record_entry(site.inspector, lot, item="duct-lap", member=wall, values=values)
    (effect,) = preview_change(site.inspector, site.project, lambda: state(600)).effects
    assert (effect.lot, effect.after, effect.opened) == (lot, "fail", 1)  # 1.2 × 600 = 720
    state(600)
    assert (site.judged(lot).outcome, still_open()) == ("fail", [lot.pk])
    state(500)
    assert (site.judged(lot).outcome, still_open()) == ("incomplete", [])


def test_a_wider_limit_is_no_undoing_and_closes_nothing(site, measured):
    limit(site, 3)
    lot = measured(4)
    limit(site, 8)
    assert (site.judged(lot).outcome, still_open()) == ("incomplete", [lot.pk])


def test_plus_or_minus_8_typed_as_8_to_8_is_refused(site):
    with pytest.raises(Invalid, match="give -8"):
        replace_limit(site.admin, site.project, **THICKNESS, lower=Decimal(8), upper=Decimal(8))


def test_a_mix_reaches_signed_lots_only_when_asked_and_can_be_put_back(site, pages_as):
    lot, mix, pages = cast_lot(site, 36), site.mix(), pages_as(site.admin)
    accepted(site, lot)  # 1.15 × 30 = 34.5, and 1.15 × 35 = 40.25
    url = site.url("mix-edit", mix)
    typed = {"name": "C30", "material": mix.material, "design_age": 28, "reason": "Ticket"}
    typed["grade"] = "C35"
    typed["seen"] = pages.post(url, typed).context["preview"].impact.digest
    assert "would reach accepted lots" in pages.post(url, typed).text
    assert pages.post(url, typed | {"signed_too": "on"}).status_code == 302
    cause = standing_of(site.judged(lot)).cause.en
    assert cause.startswith("The mix C30 was corrected: grade: C30 → C35. Now failing")
    correct_mix(site.admin, mix, reason="Wrong mix", grade="C30")
    assert (site.judged(lot).needs_review, still_open()) == (False, [])
