"""A restore takes the server back to before a lot was opened, and the tablet still holds it."""

import json
import sqlite3
from contextlib import closing, contextmanager

import pytest
from django.db import connection
from django.utils import timezone
from playwright.sync_api import expect

from inspections.models.entries import current_entries
from inspections.models.operations import Restore
from qa.backups.ids import skip_ids_given_before
from tests.support.tablet import photo

pytestmark = [
    pytest.mark.browser,
    pytest.mark.skipif(connection.vendor != "sqlite", reason="It copies the database's pages"),
]

SLAB = {"length": 3000, "width": 1200, "height": 60}


@contextmanager
def lost_in_a_restore():
    connection.ensure_connection()
    with closing(sqlite3.connect(":memory:")) as backup:
        connection.connection.backup(backup)
        yield
        backup.backup(connection.connection)
    skip_ids_given_before(timezone.now())
    Restore.objects.create(backup_made_at=timezone.now())


def choose_lot(tablet, name):
    tablet.tap("Assign to a lot")
    tablet.page.locator("dialog select").select_option(label=name)
    tablet.tap("Go on")


def test_its_records_wait_and_then_bring_their_members_pours_and_photos(new_tablet, site):
    site.mix()
    tablet = new_tablet()
    page = tablet.page
    tablet.log_in(site.inspector)
    tablet.wait_until_installed()
    with lost_in_a_restore():
        lost = site.lot("precast-delivery", name="Slabs 3F")
        site.members(lost, "B1-B4", storey=site.storeys[2], **SLAB)
        for number in ("OFFICE", "AGAIN"):
            site.batch(lost, number=number)
        tablet.call("data/packs.js", "(packs, lot) => packs.takeOffline(lot)", about(lost))
        tablet.go("batch", lot=lost.pk)
        page.get_by_label("Batch number").fill("TABLET")
        tablet.pad(["8", "Enter"])
        for number in ("OFFICE", "AGAIN", "TABLET"):
            page.locator(".card", has_text=number).get_by_role("link", name="Take a spec").tap()
            tablet.tap("Save")
        tablet.measure(lost, "slab.length", "B1", "1")
        tablet.add_photo(photo(size=(400, 300)))
        tablet.expect_text("Photo (1)")
        tablet.send_now()
        tablet.expect_unsent(0)
        tablet.offline()
        page.get_by_role("button", name="B1 · 1 mm").tap()
        tablet.tap("Correct a mistake")
        tablet.type("-1")
        tablet.expect_unsent(1)
        tablet.measure(lost, "slab.length", "B2", "2")

    other = site.lot("precast-delivery", name="Slabs 2F")
    site.members(other, "B1", **SLAB)
    tablet.offline(False)
    tablet.expect_text("The server no longer has this lot.")
    tablet.tap("Today")
    page.get_by_role("link", name="Records that wait to be assigned to a lot: 8").tap()
    tablet.reload()
    assert not current_entries().exists()

    lot = site.lot("precast-delivery", name="Slabs 3F again")
    site.batch(lot, number="AGAIN")
    choose_lot(tablet, lot.name)
    tablet.expect_text("Members that join it (4): B1, B2, B3, B4")
    tablet.expect_text("Batches that are recorded again (1): OFFICE")
    tablet.tap("Assign")
    tablet.expect_unsent(0)

    lengths = current_entries().filter(lot=lot, item="slab.length").order_by("member")
    assert [(e.member, e.values["deviation"]) for e in lengths] == [("B1", "-1"), ("B2", "2")]
    assert lengths[0].corrects.attachments.count() == 1
    assert list(lot.members.order_by("name").values_list("name", "length", "storey")) == [
        ("B1", 3000, None),  # as the office registered it again
        *((f"B{n}", 3000, site.storeys[2].pk) for n in (2, 3, 4)),
    ]
    assert {(each.number, each.batch.number, each.batch.volume) for each in lot.sets.all()} == {
        ("OFFICE-1", "OFFICE", 50),
        ("AGAIN-1", "AGAIN", 50),
        ("TABLET-1", "TABLET", 8),
    }
    assert not other.entries.exists()
    expect(page.get_by_role("link", name="Slab · Length")).to_contain_text("2 of 4 members")


def about(lot):
    return {"id": lot.pk, "project": lot.project_id}


def test_the_releases_queue_knows_only_a_number_and_lands_in_no_other_lot(new_tablet, site):
    with lost_in_a_restore():
        lost = site.lot("precast-delivery", name="Lost")
    joints, lot = site.lot("erection", name="Joints"), site.lot("precast-delivery", name="Slabs")
    site.members(joints, "B1", **SLAB)
    record = {
        "id": "0b9f6c1e-7d0a-4c55-9a43-2f1d8e6b7a10",
        "type": "entry",
        "lot": lost.pk,
        "taken_at": timezone.now().isoformat(),
        "item": "slab.length",
        "member": "B1",
        "values": {"deviation": "4"},
    }
    words = {"lotName": "Lost", "authorName": "I", "title": ["L", "L"], "detail": ["4", "4"]}
    row = {"format": 1, "project": site.project.pk, "record": record, **words}
    saved = json.dumps({"kind": "siteqa-unsent", "format": 1, "rows": [row]}).encode()
    tablet = new_tablet()
    tablet.log_in(site.inspector)
    tablet.unsent.tap()
    tablet.choose_file(tablet.page.get_by_role("button", name="Load a file"), "u.json", saved)
    tablet.tap("OK")
    choose_lot(tablet, "Joints")
    tablet.expect_text("Joints is of another kind")
    tablet.tap("OK")
    choose_lot(tablet, "Slabs")
    tablet.tap("Assign")
    tablet.expect_unsent(0)
    assert [(each.lot, each.member) for each in current_entries()] == [(lot, "B1")]
