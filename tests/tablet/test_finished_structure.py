"""Bar cover, position and size in the finished structure (GB 50204 appendices E and F)."""

import pytest
from playwright.sync_api import expect

from inspections.models.entries import current_entries
from inspections.services.designs import state_design_figures

pytestmark = pytest.mark.browser

BEAMS = "structure.cover-beam"


def opened(new_tablet, site, names, type):
    lot = site.lot("structure-tests")
    site.members(lot, names, type=type, height=2900)
    state_design_figures(site.inspector, lot, item=BEAMS, values={"cantilever": "no"})
    tablet = new_tablet()
    tablet.log_in(site.inspector)
    tablet.take_offline(lot)
    return tablet, lot


def outcome_of(site, lot, item):
    return next(c.outcome for c in site.judged(lot).verdict.judgement.checks if c.item == item)


def test_a_beam_takes_each_of_its_bars_and_a_thin_cover_is_no_deviation(new_tablet, site):
    tablet, lot = opened(new_tablet, site, "L1-L2", "beam")
    tablet.offline()
    tablet.step(lot, BEAMS, "L1")
    tablet.type("3")  # bars
    tablet.field("design").get_by_role("button").tap()
    tablet.type("25", "27")
    expect(tablet.last).to_contain_text("✓InSaved")
    tablet.type("10")  # as a deviation, it would be in
    expect(tablet.last).to_contain_text("✕OutSaved")
    expect(tablet.member).to_have_value("L1")
    tablet.page.tap('[data-key="=-7"]')
    expect(tablet.member).to_have_value("L2")
    tablet.page.tap('[data-key="=1"]')
    tablet.expect_text("This value is required.")
    tablet.offline(False)
    tablet.expect_unsent(0)
    assert [each.values for each in current_entries().filter(item=BEAMS).order_by("pk")] == [
        {"bar_number": "1", "main_bars": "3", "design": "25", "measured": "27"},
        {"bar_number": "2", "main_bars": "3", "design": "25", "measured": "10"},
        {"bar_number": "3", "main_bars": "3", "deviation": "-7"},
    ]


def test_a_rate_that_just_falls_short_brings_a_second_sample(new_tablet, site):
    """1% of 400 columns is 4. 3 ÷ 4 = 75% earns a second sample, and 7 ÷ 8 = 87.5% passes."""
    tablet, lot = opened(new_tablet, site, "Z1-Z400", "column")
    plumb = tablet.page.get_by_role("link", name="Plumb as built")
    plumb.tap()
    tablet.type("1", "2", "11", "3")
    expect(tablet.last).to_contain_text("Saved · 3 mm")
    tablet.send_now()
    assert outcome_of(site, lot, "structure.plumb") == "incomplete"
    tablet.go("lot", lot=lot.pk)
    expect(plumb).to_contain_text("4 of 8 members")
    expect(plumb).to_contain_text("A second sample is needed")
    plumb.tap()
    tablet.type("4", "5", "6", "7")
    expect(tablet.last).to_contain_text("Saved · 7 mm")
    tablet.send_now()
    assert outcome_of(site, lot, "structure.plumb") == "pass"
