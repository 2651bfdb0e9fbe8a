from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest

from inspections.models.instruments import Instrument
from inspections.models.nonconformances import Nonconformance
from inspections.services.entries import record_entry
from inspections.services.findings import raise_finding
from inspections.services.foresight.pours_due import pours_due
from inspections.services.foresight.reminders import remind_all
from inspections.services.foresight.sets_due import sets_due
from inspections.services.instruments import register
from inspections.services.specimens import cancel_set
from inspections.tasks import foresight as tasks
from qa.celery import app
from tests.foresight.histories import readers, told

pytestmark = pytest.mark.foresight

MIDNIGHT = datetime(2026, 5, 28, 16, tzinfo=UTC)  # the start of 29 May in Shanghai
MAY_1, MAY_28, MAY_29 = date(2026, 5, 1), date(2026, 5, 28), date(2026, 5, 29)


def lacking(site):
    return [task.lacking.en for pour in pours_due(site.project) for task in pour.tasks]


def test_a_set_falls_due_on_the_projects_own_day(site, clock):
    site.specimen_set(site.batch(poured_on=MAY_1))
    for moment, urgency in [(-1, "soon"), (0, "today"), (86399, "today"), (86400, "overdue")]:
        clock(MIDNIGHT + timedelta(seconds=moment))
        assert sets_due(site.project)[0].due.urgency == urgency


def test_tested_and_cancelled_sets_are_not_due(site):
    batch = site.batch()
    site.specimen_set(batch, 40)
    cancel_set(site.lab, site.specimen_set(batch), reason="Lost")
    assert sets_due(site.project) == []


def test_periodic_tasks_do_the_finding(site, clock):
    site.specimen_set(site.batch(poured_on=MAY_1))
    clock(MIDNIGHT + timedelta(hours=8))
    for task in (tasks.watch_projects, tasks.remind, tasks.deliver_notices):
        assert task.name in app.conf.beat_schedule
        task.apply(throw=True)
    assert len(told("digest")) == 1


def test_the_digest_comes_once_a_day_from_seven(site, clock):
    site.specimen_set(site.batch(poured_on=MAY_1), number="A1")
    for hours, count in [(6.9, 0), (7, 1), (23, 1)]:
        clock(MIDNIGHT + timedelta(hours=hours))
        remind_all()
        assert len(told("digest")) == count
    assert (told("digest")[0].body_en, readers(told("digest")[0])) == (
        "Sets to test today (1): A1",
        ["lab"],
    )
    clock(MIDNIGHT + timedelta(hours=31))
    remind_all()
    assert [readers(notice) for notice in told("digest")[1:]] == [["lab"], ["inspector"]]


def test_the_supervisor_hears_of_a_nonconformance_the_day_after_it_was_due(site, clock, pages_as):
    site.strength_lot(20)
    due = datetime.combine(
        Nonconformance.objects.get().due_on, datetime.min.time(), site.project.zone
    )
    clock(due + timedelta(hours=8))
    remind_all()
    assert told("digest") == []
    clock(due + timedelta(hours=32))
    remind_all()
    assert ["supervisor"] in [readers(n) for n in told("digest") if "NC-001" in n.body_en]
    assert "NC-001" in pages_as(site.supervisor).get(site.url("due")).text
    assert "NC-001" not in pages_as(site.lab).get(site.url("due")).text


@pytest.mark.parametrize(("days_late", "first"), [(0, []), (1, ["Overdue findings (1): F-001"])])
def test_the_inspector_hears_of_late_findings_and_of_calibrations(site, clock, days_late, first):
    finding = raise_finding(site.supervisor, site.lot(), description="Chipped")
    hammer = register(site.inspector, site.project, Instrument, name="Hammer", number="H1")
    clock(datetime.combine(finding.due_on + timedelta(days_late), time(8), site.project.zone))
    remind_all()
    (digest,) = (each for each in told("digest") if readers(each) == ["inspector"])
    assert digest.body_en.splitlines() == [*first, f"Instruments to calibrate (1): {hammer}"]


def test_sets_and_washes_are_asked_for_until_they_are_taken(site):
    lot = site.lot("steel-fibre-concrete")
    batch = site.batch(lot, "CF40", poured_on=site.days_ago(0))
    assert any("0 of the 1 set needed" in text for text in lacking(site))
    assert any("0 of the 2 washes" in text for text in lacking(site))
    site.specimen_set(batch)
    for _ in range(2):
        wash = {"volume": "10", "fibre_mass": "785", "design_fraction": "1"}
        record_entry(site.inspector, lot, item="fibre-wash", batch=batch, values=wash)
    assert not any("1 set needed" in text or "washes" in text for text in lacking(site))


def test_only_the_greatest_shortfall_of_cubes_is_named(site):
    site.batch(poured_on=site.days_ago(0), volume=Decimal(250))
    (only,) = lacking(site)
    assert "0 of the 3 sets needed" in only


def test_a_pour_of_cu_needs_its_same_condition_set_today(site):
    mix = site.mix("CU100", material="post-cast")
    site.specimen_set(site.batch(mix=mix, volume=Decimal(5)), curing="same-condition")
    site.batch(mix=mix, volume=Decimal(5), poured_on=site.days_ago(0))
    assert f"{site.days_ago(0)}: 0 of the 1 set needed (one a day)." in lacking(site)


@pytest.mark.parametrize(
    ("shift", "hour", "going"), [("night", 8, True), ("night", 9, False), ("day", 1, False)]
)
def test_last_nights_pour_goes_on_past_midnight(site, clock, shift, hour, going):
    site.batch(poured_on=MAY_28, shift=shift)
    clock(MIDNIGHT + timedelta(hours=hour))
    assert bool(lacking(site)) is going


def test_the_inspector_is_reminded_once_after_half_an_hour(site, clock):
    start = MIDNIGHT + timedelta(hours=10)
    site.batch(poured_on=MAY_29, created_at=start)
    for minutes, count in [(29, 0), (30, 1), (60, 1)]:
        clock(start + timedelta(minutes=minutes))
        remind_all()
        assert len(told("due")) == count


def test_the_lab_sees_its_sets_and_nothing_of_the_site(site, pages_as, api_as):
    site.specimen_set(site.batch(), number="A1")
    site.batch(site.lot("ordinary-concrete"), poured_on=site.days_ago(0), number="POUR-9")
    as_lab = pages_as(site.lab).get(site.url("due")).text
    assert ">A1<" in as_lab
    assert "POUR-9" not in as_lab
    assert "POUR-9" in pages_as(site.inspector).get(site.url("due")).text
    assert api_as(site.lab).get(site.url("api-due-sets")).json()[0]["due"]["urgency"] == "overdue"
    assert api_as(site.lab).get(site.url("api-due-pours")).status_code == 403
    assert api_as(site.inspector).get(site.url("api-due-pours")).json()[0]["number"] == "POUR-9"
    assert api_as(site.supervisor).get(site.url("api-due-signatures")).json()["waiting_lots"] == []
