import pytest
from playwright.sync_api import expect

from inspections.models.entries import current_entries
from inspections.services.designs import state_design_figures

pytestmark = pytest.mark.browser

BEAMS = "structure.cover-beam"


def test_the_app_stays_on_a_beam_until_all_its_bars_are_in(new_tablet, site):
    lot = site.lot("structure-tests")
    site.members(lot, "L1-L2", type="beam")
    drawn = {"cantilever": "no", "main_bars": 3}
    state_design_figures(site.inspector, lot, item=BEAMS, values=drawn)
    tablet = new_tablet()
    tablet.log_in(site.inspector)
    tablet.take_offline(lot)
    tablet.step(lot, BEAMS, "L1")
    for number in (1, 2, 3, 4):
        tablet.type(number)
        expect(tablet.last).to_contain_text(f"Deviation {number} mm")
    tablet.send_now()
    tablet.expect_unsent(0)
    entries = current_entries().filter(lot=lot).order_by("pk")
    bars = [(each.member, each.values["bar_number"]) for each in entries]
    assert bars == [("L1", "1"), ("L1", "2"), ("L1", "3"), ("L2", "1")]
