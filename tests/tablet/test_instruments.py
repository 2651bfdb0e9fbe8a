import pytest
from playwright.sync_api import expect

from inspections.models.entries import current_entries
from inspections.models.instruments import Instrument
from inspections.services.instruments import record_calibration, register

pytestmark = pytest.mark.browser


def calibrated(site, name, days_left):
    instrument = register(site.inspector, site.project, Instrument, name=name, number=name[0])
    days = {"calibrated_on": site.days_ago(300), "valid_until": site.days_ago(-days_left)}
    record_calibration(site.inspector, instrument, **days)
    return instrument


def test_readings_carry_the_instrument_that_was_last_used_in_that_way(tablet, site, lot):
    page, picker = tablet.page, tablet.page.get_by_label("Instrument")
    tablet.step(lot, "slab.length", "B1")
    expect(picker).to_have_count(0)  # where none is registered
    tape, gauge = calibrated(site, "Tape", days_left=0), calibrated(site, "Gauge", days_left=-1)
    tablet.send_now()
    tablet.offline()
    picker.select_option(label="Tape T")
    expect(page.locator(".instrument .banner")).to_have_count(0)
    tablet.measure(lot, "slab.length", "B1", "1")
    tablet.reload()
    tablet.measure(lot, "slab.width", "B1", "2")
    tablet.measure(lot, "slab.bow", "B1", "3")
    tablet.step(lot, "slab.flatness-inner", "B1")
    picker.select_option(str(gauge.pk))
    tablet.expect_text(f"Gauge G: calibration ran out on {site.days_ago(1)}. Readings are kept")
    tablet.type("0")
    tablet.expect_unsent(4)

    # A correction keeps the first instrument, whichever is in use by then.
    tablet.step(lot, "slab.length", "B2")
    picker.select_option(str(gauge.pk))
    page.get_by_role("button", name="B1 · 1 mm").tap()
    tablet.tap("Correct a mistake")
    page.tap('[data-key="=-1"]')
    tablet.expect_unsent(5)
    tablet.offline(False)
    tablet.expect_unsent(0)
    taken = current_entries().filter(member="B1")
    assert {each.values["deviation"]: each.instrument for each in taken} == {
        "-1": tape,
        "2": tape,
        "3": None,
        "0": gauge,
    }
