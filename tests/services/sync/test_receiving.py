import base64
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from math import ceil
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from inspections.models.audit import AuditEntry
from inspections.models.digests import record_digest
from inspections.models.entries import Entry, current_entries
from inspections.models.projects import Role
from inspections.models.sync import SyncReceipt
from inspections.services import storage
from inspections.services.projects import revoke_role
from inspections.services.refusals import Forbidden
from inspections.services.sync.badges import badge_of
from inspections.services.sync.receiving import receive
from tests.support.site import Site
from tests.support.tablet import photo

PHOTO = base64.b64encode(photo(size=(40, 30))).decode()


@pytest.fixture
def lot(site):
    lot = site.lot("precast-delivery")
    site.members(lot, "B1-B3", length=3000)
    return lot


def record(lot, type, **content):
    origin = {"id": str(uuid4()), "lot": lot.pk, "taken_at": "2026-03-02T09:00:00+08:00"}
    return origin | {"type": type} | content


def entry(lot, deviation="3", **content):
    usual = {"item": "slab.length", "member": "B1", "values": {"deviation": deviation}}
    return record(lot, "entry", **(usual | content))


def batch(site, lot, **values):
    usual = {"number": "P1", "mix": str(site.mix().pk), "poured_on": "2020-03-02", "volume": "12.5"}
    return record(lot, "batch", values=usual | values)


def send(site, *records, sender=None):
    return receive(sender or site.inspector, site.project, records)


def results(answers):
    return [answer.status for answer in answers]


def test_the_same_record_again_changes_nothing(site, lot):
    sent = entry(lot)
    (first,) = send(site, sent)
    revision, logged = site.judged(lot).revision, AuditEntry.objects.count()
    (again,) = send(site, dict(reversed(sent.items())))
    assert (first.status, again.status) == ("created", "duplicate")
    assert first.record == again.record == Entry.objects.get().pk
    assert (site.judged(lot).revision, AuditEntry.objects.count()) == (revision, logged)


def test_a_record_twice_in_one_batch_is_taken_once(site, lot):
    sent = entry(lot)
    answers = send(site, sent, sent)
    assert results(answers) == ["created", "duplicate"]
    assert {answer.record for answer in answers} == {Entry.objects.get().pk}


def test_other_content_under_the_same_id_is_a_conflict(site, lot):
    sent = entry(lot, "3")
    send(site, sent)
    its_photo = record(lot, "photo", entry=sent["id"], data=PHOTO)
    answers = send(site, sent | {"values": {"deviation": "4"}}, its_photo)
    assert results(answers) == ["conflict", "refused"]
    assert Entry.objects.get().values == {"deviation": "3"}
    assert not Entry.objects.get().attachments.exists()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"member": "B9"}, "B9 is not a member"),
        ({"item": "no-such-item"}, "no item no-such-item"),
        ({"values": {"deviation": "3mm"}}, "Expected a number"),
        ({"values": {"deviation": 0.1}}, "$.values"),
        ({"id": "7"}, "UUID"),
        ({"lot": 2**63}, "$.lot"),
        ({"taken_at": "2026-03-02T09:00:00"}, "timezone"),
        ({"taken_at": "0001-01-01T00:00:00+08:00"}, "year 1"),
        ({"note": "\ud800"}, "cannot be read"),
        ({"colour": "red"}, "colour"),
        ({"batch": str(uuid4())}, "has not been taken"),
    ],
)
def test_one_refusal_holds_up_no_other(site, lot, change, cause):
    answers = send(site, entry(lot, "1"), entry(lot) | change, entry(lot, "2"))
    assert results(answers) == ["created", "refused", "created"]
    assert cause in answers[1].refusal.message
    assert [e.values["deviation"] for e in Entry.objects.order_by("pk")] == ["1", "2"]


def test_a_refused_record_can_be_mended_under_its_id(site, lot):
    wrong = entry(lot, member="B9")
    assert results(send(site, wrong) + send(site, wrong | {"member": "B2"})) == [
        "refused",
        "created",
    ]


def test_a_batch_costs_the_same_queries_at_any_size_and_one_audit_entry(site, lot):
    counts, logged = [], AuditEntry.objects.count()
    for size in (1, 50):
        with CaptureQueriesContext(connection) as queries:
            send(site, *(entry(lot) for _ in range(size)))
        # Django splits one bulk insert at SQLite's limit of 999 values.
        columns = [field for field in Entry._meta.concrete_fields if not field.primary_key]
        inserts = ceil(size / connection.ops.bulk_batch_size(columns, range(size)))
        counts.append(len(queries) - inserts)
    assert counts[0] == counts[1]
    assert AuditEntry.objects.count() == logged + 2


def test_the_audit_entry_covers_the_rows_as_they_are_stored(site, lot):
    send(site, entry(lot), entry(lot))
    assert AuditEntry.objects.latest("pk").covers == {
        model._meta.label_lower: {str(row.pk): record_digest(row) for row in model.objects.all()}
        for model in (Entry, SyncReceipt)
    }


def test_both_people_and_both_times_are_kept(site, lot):
    colleague = site.person("colleague", Role.INSPECTOR)
    send(site, entry(lot, author=colleague.pk, taken_at="1970-01-01T00:00:05Z"))
    saved = Entry.objects.get()
    assert (saved.author, saved.created_by) == (colleague, site.inspector)
    assert saved.taken_at == datetime(1970, 1, 1, 0, 0, 5, tzinfo=UTC)
    assert timezone.now() - saved.created_at < timedelta(hours=1)


def test_an_author_who_has_left_is_known_by_their_badge(site, lot):
    leaver = site.person("leaver", Role.INSPECTOR)
    badge = badge_of(site.project.pk, leaver.pk)
    revoke_role(site.admin, leaver.memberships.get())
    answers = send(
        site,
        entry(lot, author=leaver.pk, badge=badge),
        entry(lot, author=leaver.pk),
        entry(lot, author=site.supervisor.pk, badge=badge),
    )
    assert results(answers) == ["created", "refused", "refused"]
    with pytest.raises(Forbidden):
        send(site, entry(lot), sender=leaver)


def test_another_projects_ids_are_refused(site, lot):
    other = Site("other-")
    theirs = other.lot("precast-delivery")
    other.members(theirs, "B1")
    sent = entry(theirs)
    (their_entry,), their_batch = send(other, sent), other.batch(theirs)
    answers = send(
        site,
        entry(theirs),
        entry(lot, batch=their_batch.pk),
        entry(lot, author=other.inspector.pk),
        record(lot, "retraction", entry=their_entry.record),
        record(lot, "photo", entry=sent["id"], data=PHOTO),
        record(lot, "set", batch=their_batch.pk, values={"number": "S1"}),
        batch(other, lot),
    )
    assert results(answers) == ["refused"] * 7


def test_records_may_name_others_of_the_same_batch(site, lot):
    poured, undone = batch(site, lot), entry(lot, "9")
    kept = entry(lot, batch=poured["id"])
    answers = send(
        site,
        undone,
        poured,
        record(lot, "set", batch=poured["id"], values={"number": "P1-1", "test_age": "7"}),
        kept,
        record(lot, "photo", entry=kept["id"], data=PHOTO),
        record(lot, "retraction", entry=undone["id"]),
    )
    assert results(answers) == ["created"] * 6
    current, specimens = current_entries().get(), lot.sets.get()
    assert (current.batch.volume, current.attachments.count()) == (Decimal("12.5"), 1)
    assert (specimens.batch, specimens.grade, specimens.test_age) == (current.batch, "C30", 7)


@pytest.mark.parametrize(
    "wrong",
    [{"poured_on": "2999-01-01"}, {"volume": "NaN"}, {"volume": ""}, {"mix": "x"}, {"lot_id": "1"}],
)
def test_a_refused_batch_leaves_nothing_and_its_sets_wait(site, lot, wrong):
    poured = batch(site, lot, **wrong)
    answers = send(site, poured, record(lot, "set", batch=poured["id"], values={"number": "S"}))
    assert [answer.refusal.code for answer in answers] == ["invalid", "orphan"]
    assert list(answers[0].refusal.fields) == list(wrong)
    assert not lot.batches.exists()
    assert not SyncReceipt.objects.exists()


def test_a_reinspection_replaces_its_entry_and_cannot_be_undone(site, lot):
    first = entry(lot, "9")
    again = entry(lot, "2", reinspects=first["id"])
    answers = send(site, first, again, record(lot, "retraction", entry=again["id"]))
    assert results(answers) == ["created", "created", "refused"]
    current = current_entries().get()
    assert (current.values, current.reinspection) == ({"deviation": "2"}, True)


def test_a_photo_must_be_a_picture(site, lot):
    sent = entry(lot)
    page = base64.b64encode(b"<html></html>").decode()
    answers = send(site, sent, record(lot, "photo", entry=sent["id"], data=page))
    assert answers[1].refusal.message == "This is not a photo."


def test_a_full_file_store_defers_only_the_photo(site, lot, monkeypatch):
    def full(*_arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(storage, "_write", full)
    sent = entry(lot)
    answers = send(site, sent, record(lot, "photo", entry=sent["id"], data=PHOTO))
    assert results(answers) == ["created", "later"]


_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=30),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=8), inner),
    max_leaves=4,
)


@settings(max_examples=80, suppress_health_check=list(HealthCheck))
@given(data=st.data(), junk=_JSON)
def test_any_damage_gets_an_answer(site, lot, data, junk):
    poured = batch(site, lot, number=str(uuid4()), area="3", shift="day")
    taken = record(lot, "set", batch=poured["id"], values={"number": "S", "test_age": "7"})
    records = [poured, taken, entry(lot, note="", batch=None)]
    damaged = data.draw(st.sampled_from([*records, *(each["values"] for each in records)]))
    damaged[data.draw(st.sampled_from(sorted(damaged)))] = junk
    answers = send(site, *records, entry(lot))
    assert results(answers)[-1] == "created"
    assert all(answer.record or answer.refusal.message for answer in answers)


def test_a_correction_takes_a_reason_and_meets_the_offices_own(site, lot):
    first = entry(lot, "30")
    mended = entry(lot, "3", corrects=first["id"], reason="Typo")
    late = entry(lot, "4", corrects=first["id"], reason="Typo")
    answers = send(site, first, entry(lot, "3", corrects=first["id"]), mended, late, mended)
    assert results(answers) == ["created", "refused", "created", "refused", "duplicate"]
    current = current_entries().get()
    assert (current.values, current.reason, current.reinspection) == (
        {"deviation": "3"},
        "Typo",
        False,
    )
    assert answers[3].refusal.held["id"] == current.pk


def test_a_correction_is_retracted_only_with_a_reason(site, lot):
    first = entry(lot, "30")
    mended = entry(lot, "3", corrects=first["id"], reason="Typo")
    undo = record(lot, "retraction", entry=mended["id"])
    retraction = record(lot, "retraction", entry=mended["id"], reason="Another slab")
    assert results(send(site, first, mended, undo, retraction))[2:] == ["refused", "created"]
    assert not current_entries().exists()


def test_a_record_waits_for_someone_who_may_send_it(site, lot):
    badge = badge_of(site.project.pk, site.supervisor.pk)
    notice = record(lot, "finding", description="Cracked", author=site.supervisor.pk, badge=badge)
    reading = entry(lot, author=site.inspector.pk)
    assert results(send(site, notice, sender=site.inspector)) == ["later"]
    assert results(send(site, reading, notice, sender=site.supervisor)) == ["later", "created"]
    assert results(send(site, reading, notice)) == ["created", "duplicate"]
    assert lot.findings.get().by_supervisor


def test_a_finding_its_repair_and_their_photos_arrive_together(site, lot):
    finding = record(lot, "finding", description="Cracked", pin=["0.25", "1"], member="B2")
    repair = record(lot, "repair", finding=finding["id"], description="Patched")
    photos = [
        record(lot, "photo", data=PHOTO, **subject)
        for subject in ({"finding": finding["id"]}, {"repair": repair["id"]}, {})
    ]
    off_the_page = record(lot, "finding", description="Cracked", pin=["0.25", "1.1"])
    answers = send(site, finding, repair, *photos, off_the_page)
    assert results(answers) == ["created"] * 4 + ["refused"] * 2
    raised = lot.findings.get()
    assert (raised.state, raised.pin_x, raised.pin_y) == ("replied", Decimal("0.25"), 1)
    assert [each.reply for each in raised.files.order_by("pk")] == [None, raised.replies.get()]


def test_a_pour_that_two_tablets_share_is_shared_once(site):
    east, west = site.lot("steel-fibre-concrete"), site.lot("steel-fibre-concrete")
    pour = batch(site, east)
    shares = [record(west, "share", batch=pour["id"]) for _ in range(2)]
    assert results(send(site, pour, *shares)) == ["created"] * 3
    assert west.shares.get().batch == east.batches.get()


def test_members_join_a_lot_and_are_registered_where_the_project_lacks_them(site, lot):
    other = site.lot("precast-delivery", storey=site.storeys[1])
    stated = [
        {"name": "B1", "type": "wall", "length": "1"},
        {"name": "B9", "type": "slab", "length": "2400", "storey": 10**12},
    ]
    answers = send(site, record(other, "members", members=stated), entry(other, member="B9"))
    assert results(answers) == ["created", "created"]
    assert set(other.members.values_list("name", "type", "length", "storey")) == {
        ("B1", "slab", 3000, None),
        ("B9", "slab", 2400, site.storeys[1].pk),
    }


@pytest.mark.parametrize("wrong", [{}, {"type": "boat"}, {"type": "slab", "length": "NaN"}])
def test_one_member_that_cannot_be_registered_leaves_none(site, lot, wrong):
    stated = [{"name": "B8", "type": "slab"}, {"name": "B9", **wrong}]
    assert results(send(site, record(lot, "members", members=stated))) == ["refused"]
    assert lot.members.count() == 3


def test_an_author_whose_account_a_restore_lost_is_refused_alone(site, lot):
    lost = entry(lot, author=10**9, badge=badge_of(site.project.pk, 10**9))
    refused, taken = send(site, lost, entry(lot))
    assert (list(refused.refusal.fields), taken.status) == (["author"], "created")
