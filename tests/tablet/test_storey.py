"""A storey from Today to the signatures, as its inspector and its supervisor go through it."""

import io
import re
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone
from PIL import Image
from playwright.sync_api import expect

from inspections.models.entries import current_entries
from inspections.models.findings import Finding
from inspections.services.entries import correct_entry, record_entries
from inspections.services.facts import gather_facts
from inspections.services.findings import attach_to_finding, raise_finding
from inspections.services.holds import holds_of, request_release
from inspections.services.planning.drawings import add_drawing, place_pin
from inspections.services.storage import keep_file
from inspections.standards.core.observed import Observed
from tests.support.delivery import COUNT_TAPS, READINGS, delivery, tap_through
from tests.support.processes import wait_until
from tests.support.site import PASSWORD
from tests.support.tablet import photo
from tests.tablet.test_accessibility import TOO_SMALL, serious_findings

pytestmark = pytest.mark.browser


def test_a_delivery_takes_about_a_tap_a_reading(new_tablet, site):
    """Every tap of the round is counted."""
    storey = site.storeys[2]
    lot = delivery(site, storey)
    site.lot("staggered-zone", name="A 3F joints", storey=storey)
    file = ContentFile(photo(size=(1200, 800)), "plan.jpg")
    drawing = add_drawing(site.inspector, site.project, file=file, buildings=[site.building])
    place_pin(site.inspector, drawing, mark="S1", x=0.4, y=0.6)
    tablet = new_tablet()
    tablet.log_in(site.inspector)
    page = tablet.page
    tablet.wait_until_installed()
    page.get_by_role("searchbox").fill("a 3f")
    tablet.tap("Take the storey offline (lots: 2)")
    expect(tablet.heading).to_have_text("A 3F")
    tablet.offline()
    tablet.reload()
    expect(page.locator(".plan img")).to_have_js_property("naturalWidth", 1200)
    expect(page.locator(".pin.due")).to_have_count(1)
    page.locator(".pin.due").tap()
    expect(tablet.member).to_have_value("S1")
    tablet.tap("Raise a finding")
    page.get_by_label("What is wrong").fill("Chipped")
    page.locator(".plan").tap()  # its middle, where the piece's pin is
    tablet.tap("Save")
    page.evaluate(COUNT_TAPS)
    tablet.tap("Member by member")
    for field in lot.checklist.items[0].fields:
        tablet.field(field.name).get_by_role("button", name="No").tap()
    tablet.tap("Save")
    tapped = tap_through(tablet, unsent=2)
    assert len(tapped) == READINGS
    assert page.evaluate("taps") <= 1.3 * len(tapped)
    tablet.offline(False)
    tablet.expect_unsent(0)
    sent = current_entries().filter(lot=lot, values__has_key="deviation").order_by("pk")
    assert [entry.values["deviation"] for entry in sent] == tapped
    finding = lot.findings.get()
    assert (float(finding.pin_x), float(finding.pin_y)) == pytest.approx((0.4, 0.6), abs=0.01)


def test_a_rebound_zone_takes_two_taps_a_reading(new_tablet, site):
    lot = site.lot("structure-strength")
    site.members(lot, "KZ1-KZ3", type="column", batch=site.batch())
    tablet = new_tablet()
    tablet.log_in(site.inspector)
    tablet.take_offline(lot)
    tablet.step(lot, "rebound", "KZ1")
    tablet.page.evaluate(COUNT_TAPS)
    tablet.tap("Top")
    tablet.pad(["3", "0", "Enter", *"".join(map(str, range(31, 46)))])  # one "Next" out of habit
    expect(tablet.page.locator(".live")).to_have_text("Horizontal · Top · Mean 37.5")  # of 33 to 42
    tablet.pad(["Enter"])
    tablet.expect_unsent(1)
    assert tablet.page.evaluate("taps") <= 36
    tablet.send_now()
    assert lot.entries.get().values["readings"] == [str(n) for n in range(30, 46)]


def all_but_lengths(site, lot):
    rows = []
    for item in lot.checklist.checklist(gather_facts([lot])[lot.pk]):
        if isinstance(item, Observed):
            rows.append({"item": item.code, "values": {"answer": "pass"}})
        elif item.sample and not item.optional and item.code != "slab.length":
            values = {"deviation": "0"}
            rows += [{"item": item.code, "member": f"B{n}", "values": values} for n in (1, 2, 3)]
    record_entries(site.inspector, lot, rows)


def sign(tablet, button):
    tablet.tap(button)
    tablet.page.fill("[name=password]", PASSWORD)
    tablet.page.press("[name=password]", "Enter")
    expect(tablet.unsent).to_be_visible()  # back in the app


def test_a_lot_fails_is_mended_and_is_signed_without_the_office(tablet, site, lot):
    page = tablet.page
    all_but_lengths(site, lot)
    tablet.send_now()
    tablet.step(lot, "slab.length", "B1", by="piece")
    page.locator('[data-key="=9"]').dblclick()
    expect(tablet.heading).to_have_text("B1")
    tablet.expect_text("3000 × 1200 × 60 mm")
    tablet.tap("Next piece: B2")
    tablet.type("2996")
    tablet.tap("Next piece: B3")
    page.tap('[data-key="=4"]')
    expect(tablet.heading).to_have_text("B3")
    tablet.send_now()
    assert site.judged(lot).outcome == "fail"

    # The office and the tablet both correct B3.
    tablet.offline()
    third = current_entries().get(item="slab.length", member="B3")
    correct_entry(site.inspector, third, reason="Misread", values={"deviation": "3"})
    page.get_by_role("button", name=re.compile("^4 mm Inspector")).tap()
    tablet.tap("Correct a mistake")
    page.tap('[data-key="=-4"]')
    tablet.expect_unsent(1)
    tablet.offline(False)
    tablet.unsent.tap()
    versions = ["B3 · 3 mm · Inspector · Misread", "B3 · -4 mm"]
    expect(page.locator(".versions dd")).to_have_text(versions)
    tablet.tap("Replace it with mine")
    tablet.expect_unsent(0)
    tablet.send_now()

    tablet.offline()
    tablet.tap("Today")
    page.get_by_role("button", name="Reply due").tap()
    expect(page.locator(".failing")).to_contain_text(re.compile("2 ÷ 3 = 66.7% < 80%.*B1 · 9 mm"))
    assert page.evaluate(TOO_SMALL) + serious_findings(page) == []
    tablet.step(lot, "slab.length", "B1", by="piece")
    page.tap('[data-key="=2"]')
    tablet.tap("Yes: it has been reworked")
    tablet.expect_unsent(1)
    tablet.go("lot", lot=lot.pk)
    tablet.tap("Reply")
    tablet.tap("Reworked and inspected again")
    page.get_by_label("What was done").fill("Ground back")
    tablet.tap("Save")
    tablet.tap("Submit")
    tablet.expect_text("Signing needs a connection. Your entries are kept.")
    tablet.tap("OK")
    tablet.offline(False)
    tablet.expect_unsent(0)
    lengths = current_entries().filter(item="slab.length").order_by("member")
    assert [(each.values, each.reinspection) for each in lengths] == [
        ({"deviation": "2"}, True),
        ({"design": "3000", "measured": "2996"}, False),
        ({"deviation": "-4"}, False),
    ]

    tablet.log_in(site.supervisor)
    page.get_by_role("button", name="A reply waits for you").tap()
    sign(tablet, "Read and close")
    tablet.log_in(site.inspector)
    page.get_by_role("button", name="Ready to submit").tap()
    sign(tablet, "Submit")
    tablet.log_in(site.supervisor)
    page.get_by_role("button", name="To sign").tap()
    sign(tablet, "Read and accept")
    assert site.judged(lot).state == "accepted"


def test_a_supervisor_checks_a_piece_and_raises_a_finding_offline(new_tablet, site, lot):
    all_but_lengths(site, lot)
    tablet = new_tablet()
    tablet.log_in(site.supervisor)
    tablet.take_offline(lot)
    tablet.wait_until_installed()
    tablet.offline()
    page = tablet.page
    page.get_by_role("link", name="B2").tap()
    tablet.tap("Measure it myself")
    page.tap('[data-key="=7"]')
    expect(tablet.last).to_contain_text("✕OutSaved · 7 mm")
    tablet.tap("‹ B2")
    tablet.expect_text("Supervisor measured 7 mm")
    tablet.tap("Raise a finding")
    page.get_by_label("What is wrong").fill("<b>Cracked</b> corner")
    for seed in (1, 2):
        camera = page.get_by_role("button", name="Take a photo")
        tablet.choose_file(camera, "p.jpg", photo(seed, size=(400, 300)))
        box = page.locator("canvas").bounding_box()
        page.mouse.move(box["x"] + 10, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] + box["width"] - 10, box["y"] + box["height"] / 2)
        page.mouse.up()
        tablet.tap("Keep the photo")
        expect(page.locator(".album img")).to_have_count(seed)
    tablet.reload()
    expect(page.locator(".album img")).to_have_count(2)
    # As Safari does to a page that slept.
    page.evaluate("""() => {
        const begin = IDBDatabase.prototype.transaction;
        IDBDatabase.prototype.transaction = function (...given) {
            IDBDatabase.prototype.transaction = begin;
            this.close();
            return begin.apply(this, given);
        };
    }""")
    tablet.tap("Save")
    tablet.tap("Photos (2)")
    tablet.tap("Remove this photo")
    expect(page.locator("dialog img")).to_have_count(1)
    tablet.tap("Close")
    tablet.offline(False)
    tablet.expect_unsent(0)

    finding = Finding.objects.get()
    assert (finding.member, finding.description) == ("B2", "<b>Cracked</b> corner")
    assert (finding.by_supervisor, finding.owner) == (True, site.inspector)
    with finding.files.get().file.open() as file:
        red, green, _blue = Image.open(io.BytesIO(file.read())).getpixel((200, 150))
    assert red > 2 * green
    assert lot.parallel_measurements.get().deviation == 7


def test_one_pour_serves_two_lots_and_a_release_is_asked_for(new_tablet, site):
    storey = site.storeys[0]
    lots = [site.lot("staggered-zone", name=name, storey=storey) for name in ("East", "West")]
    site.mix("CU100", material="post-cast")
    tablet = new_tablet()
    tablet.log_in(site.inspector)
    tablet.tap("1F")
    tablet.tap("Take the storey offline (lots: 2)")
    expect(tablet.page.get_by_role("link", name="Open")).to_have_count(2)
    tablet.offline()
    tablet.go("batch", lot=lots[0].pk)
    tablet.page.get_by_label("Batch number").fill("P1")
    tablet.tap("CU100")
    tablet.pad(["8", "Enter"])
    tablet.tap("Take a specimen set")
    tablet.tap("Save")
    tablet.tap("Use for West too")
    tablet.expect_text("Also serves West")
    tablet.go("lot", lot=lots[1].pk, tab="batches")
    expect(tablet.page.get_by_role("link", name="P1-1")).to_be_visible()
    tablet.tap("Holds")
    tablet.tap("Ask for a release")
    tablet.expect_text("a release has been asked for")
    tablet.offline(False)
    tablet.expect_unsent(0)
    assert lots[1].shares.get().batch == lots[0].batches.get()
    assert lots[1].hold_requests.get().created_by == site.inspector


def test_a_supervisor_releases_a_hold_that_was_asked_for(new_tablet, site):
    lot = site.lot("precast-plant", name="Panels")
    taken = site.specimen_set(site.batch(lot), curing="same-condition", purpose="hold-point")
    site.result(taken, 18, age=1)
    request_release(site.inspector, site.judged(lot), point="lift-from-mould")
    tablet = new_tablet()
    tablet.log_in(site.supervisor)
    tablet.page.get_by_role("button", name="A release is asked for").tap()
    tablet.expect_text("Ready for the supervisor · a release has been asked for")
    tablet.offline()
    tablet.tap("Read and release")
    tablet.expect_text("Signing needs a connection.")
    tablet.tap("OK")
    tablet.offline(False)
    sign(tablet, "Read and release")
    expect(tablet.page.locator(".card .banner").first).to_have_text("Released")
    (release,) = holds_of([site.judged(lot)])[0].releases
    assert release.signature.created_by == site.supervisor
    tablet.tap("Today")
    expect(tablet.page.get_by_text("A release is asked for")).to_have_count(0)


def test_today_lists_the_specimens_to_take_and_to_test(new_tablet, site):
    lot = site.lot("ordinary-concrete", name="Core 1F")
    site.batch(lot, number="P-NOW", poured_on=site.days_ago(0))
    for age in (29, 28, 27):
        site.specimen_set(site.batch(poured_on=site.days_ago(age)), number=f"AGE-{age}")
    tablet = new_tablet()
    tablet.log_in(site.inspector)
    page = tablet.page
    page.get_by_text("Sets due at the lab (2)").tap()
    tablet.expect_text(f"Overdue since {site.days_ago(1)} · C30 · Standard curing")
    expect(page.locator("details li b")).to_have_text(["AGE-29", "AGE-28"])
    page.get_by_role("button", name="P-NOW · Core 1F C30 standard-cured cubes").tap()
    expect(tablet.heading).to_have_text("Core 1F")
    tablet.offline()
    tablet.tap("Take a specimen set")
    tablet.tap("Save")
    tablet.tap("Record a batch")
    page.get_by_label("Batch number").fill("P-LATER")
    tablet.pad(["8", "Enter"])
    tablet.expect_unsent(2)
    tablet.tap("Today")
    tablet.expect_text("Taken since on this tablet: 1")
    expect(page.get_by_role("link", name="P-LATER")).to_contain_text("No specimen set has been")
    page.clock.set_fixed_time(timezone.now() + timedelta(1))
    tablet.send_now()
    tablet.expect_text("Sets due at the lab (3)")


def test_a_colleagues_photo_is_seen_with_no_signal_until_its_lot_is_removed(tablet, site, lot):
    kept = "({transact, result}) => transact(({settings}) => result(settings.getAllKeys()))"

    def photos_kept():
        return sum(key.startswith("photo ") for key in tablet.call("data/database.js", kept))

    finding = raise_finding(site.supervisor, lot, description="Cracked", owner=site.inspector)
    file = keep_file(ContentFile(photo(size=(400, 300)), "crack.jpg"))
    attach_to_finding(site.supervisor, finding, file)
    tablet.send_now()
    wait_until(lambda: photos_kept() == 1, "the photo to be kept")
    tablet.offline()
    tablet.reload()
    tablet.tap("Photos (1)")
    expect(tablet.page.locator("dialog img[src^=blob]")).to_have_js_property("naturalWidth", 400)
    tablet.tap("Close")
    tablet.tap("Remove from this tablet")
    tablet.offline(False)
    wait_until(lambda: photos_kept() == 0, "the photo to be dropped")
