"""The register of instruments, and the ways in which a reading names one."""

import pytest
from django.core.files.base import ContentFile

from inspections.models.entries import current_entries
from inspections.models.instruments import Instrument
from inspections.services import instruments
from inspections.services.entries import assign_entries, correct_entry, record_entry
from inspections.services.exports.evidence import export_entries
from inspections.services.exports.templates import template_for
from inspections.services.refusals import Conflict
from inspections.services.uploads.preview import preview_of
from tests.support.uploads import counts, previewed, stored
from tests.support.workbooks import as_csv

AXES = "lot,member,item,deviation,instrument\n"


@pytest.fixture
def tape(site):
    return instruments.register(site.lab, site.project, Instrument, name="钢卷尺", number="JC-01")


@pytest.fixture
def lot(site):
    lot = site.lot("ordinary-concrete", name="3F")
    site.members(lot, "Z1~Z3", "column")
    return lot


def calibrate(site, instrument, days_ago, days_left=None):
    values = {"failed": True} if days_left is None else {"valid_until": site.days_ago(-days_left)}
    return instruments.record_calibration(
        site.lab, instrument, calibrated_on=site.days_ago(days_ago), **values
    )


def doubts(site):
    found = instruments.doubtful_readings(site.project, current_entries())
    return {doubt.fault.en: count for doubt, count in found.items()}


def named():
    return list(current_entries().order_by("pk").values_list("instrument__number", flat=True))


def said(upload):
    return " ".join(each.message.en for each in preview_of(upload).warnings)


@pytest.mark.parametrize(("days_left", "is_due"), [(15, False), (14, True), (-1, True)])
def test_a_calibration_is_due_two_weeks_ahead(site, pages_as, tape, days_left, is_due):
    calibrate(site, tape, 300, days_left)
    assert (tape.get_absolute_url() in pages_as(site.lab).get(site.url("due")).text) is is_due


def test_a_failed_instrument_leads_to_its_lots_and_readings(site, pages_as, tape, lot):
    calibrate(site, tape, 300, 65)
    axis = {"item": "cast.axis", "member": "Z1", "values": {"deviation": 1}}
    first, second = (record_entry(site.inspector, lot, instrument=tape, **axis) for _ in "12")
    mended = correct_entry(site.inspector, first, reason="Misread", values={"deviation": 2})
    assert not doubts(site)
    failure = calibrate(site, tape, 0)
    assert doubts(site) == {"it had failed its calibration": 2}
    pages = pages_as(site.supervisor)
    assert f"?lot={lot.pk}" in pages.get(tape.get_absolute_url()).text
    assert mended.get_absolute_url() in pages.get(tape.get_absolute_url(), {"lot": lot.pk}).text
    assert tape.get_absolute_url() in pages.get(second.get_absolute_url()).text
    assert second.get_absolute_url() not in pages_as(site.lab).get(tape.get_absolute_url()).text

    pages_as(site.lab).post(site.url("calibration-retract", failure), {"reason": "Another tape"})
    assert not doubts(site)
    assert "Another tape" in pages.get(tape.get_absolute_url()).text
    with pytest.raises(Conflict):
        instruments.retract_calibration(site.lab, failure, reason="Again")


def test_the_api(site, api_as, lot):
    api = api_as(site.inspector)
    tape = api.post(site.url("api-instruments-list"), {"name": "Tape", "number": "T1"}).json()
    given = {
        "instrument": tape["id"],
        "calibrated_on": site.days_ago(9),
        "valid_until": site.days_ago(1),
        "file": ContentFile(b"%PDF", "certificate.pdf"),
    }
    calibration = api.post(site.url("api-calibrations-list"), given, format="multipart").json()
    assert api.get(site.url("api-calibrations-file", calibration["id"])).getvalue() == b"%PDF"
    until = api.get(site.url("api-instruments-detail", tape["id"])).json()["valid_until"]
    assert until == str(site.days_ago(1))
    reading = {"lot": lot.pk, "item": "cast.axis", "member": "Z1", "values": {"deviation": 1}}
    api.post(site.url("api-entries-list"), reading)
    entry = api.post(site.url("api-entries-list"), reading | {"instrument": tape["id"]}).json()
    assert api.get(site.url("api-entries-list"), {"instrument": tape["id"]}).json()["results"] == [
        entry
    ]
    mended = {"reason": "Misread", "values": {"deviation": 2}}
    api.post(site.url("api-entries-correct", entry["id"]), mended)
    assert doubts(site) == {"its calibration had run out": 1}


def test_a_row_names_its_instrument_by_number_with_or_without_its_name(site, tape, lot):
    rows = ["Z1,cast.axis,1,jc-01", "Z2,cast.axis,2,钢卷尺（JC-01）", "Z3,cast.axis,3,JC-011"]
    ledger = (AXES + "".join(f"3F,{row}\n" for row in rows)).encode()
    assert "“JC-011” is not in the register" in said(previewed(site, ledger, actor=site.inspector))
    stored(site, ledger, actor=site.inspector)
    assert named() == ["JC-01", "JC-01", None]
    (export,) = export_entries(current_entries())
    again = previewed(site, as_csv([export.headers, *export.rows]), actor=site.inspector)
    assert (counts(again), said(again)) == ((0, 0, 3), "")
    other = previewed(site, f"{AXES}3F,Z3,cast.axis,3,JC-01\n".encode(), actor=site.inspector)
    assert "with another instrument" in said(other)


def test_a_sheet_may_name_its_instrument_once_and_wait_for_its_lot(site, tape, lot):
    ledger = "仪器编号：JC-01\n构件,检查项目,偏差\nZ1,cast.axis,1;2\n"
    stored(site, ledger.encode(), actor=site.inspector)
    assign_entries(site.inspector, lot, current_entries())
    assert named() == ["JC-01", "JC-01"]


@pytest.mark.parametrize("table", ["measurements", "cores", "item-slump"])
def test_templates_ask_for_an_instrument_only_where_there_is_one(site, table):
    before = template_for(site.project, table).headers
    instruments.register(site.lab, site.project, Instrument, name="Tape", number="T1")
    listing = template_for(site.project, table)
    (added,) = set(listing.headers) - set(before)
    assert listing.lists[listing.headers.index(added)] == ["Tape T1"]


@pytest.mark.parametrize(
    ("days_ago", "expected"),
    [
        (31, {"it had no calibration": 1}),
        (30, {}),
        (10, {}),
        (9, {"its calibration had run out": 1}),
    ],
)
def test_an_uploaded_reading_is_checked_for_its_own_day(site, tape, lot, days_ago, expected):
    calibrate(site, tape, 30, -10)
    ledger = f"{AXES.strip()},测量日期\n3F,Z1,cast.axis,1,JC-01,{site.days_ago(days_ago)}\n"
    stored(site, ledger.encode(), actor=site.inspector)
    assert doubts(site) == expected


@pytest.mark.parametrize("day", ["2099-01-01", "3.1-3.29"])
def test_a_row_with_no_day_that_has_come_is_dated_by_its_upload(site, lot, day):
    ledger = f"检测日期：{day}\nlot,member,item,deviation\n3F,Z1,cast.axis,1\n"
    assert "dated by the upload" in said(stored(site, ledger.encode(), actor=site.inspector))
    assert current_entries().get().taken_at is None


def test_an_upload_says_that_it_takes_no_figures_from_the_drawings(site):
    lot = site.lot("steel-fibre-bearing")
    site.members(lot, "M1", "column")
    ledger = f"lot [fibre-bearing-zone],member,shortest_side,depth,base_side\n{lot},M1,400,400,300"
    assert "not taken from a file" in said(stored(site, ledger.encode(), actor=site.inspector))
    assert not lot.designs.exists()
