import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inspections.models.findings import Finding
from inspections.models.foresight import Alert, Receipt
from inspections.models.instruments import Instrument
from inspections.models.lots import Lot
from inspections.models.projects import Role
from inspections.services.access import roles_of
from inspections.services.confirmations import UNVERIFIED, confirm_limits
from inspections.services.holds import release_hold, request_release
from inspections.services.inbox import Inbox
from inspections.services.instruments import record_calibration, register
from inspections.services.signing.lots import return_lot
from inspections.services.signing.signers import Signer
from inspections.services.signing.sub_divisions import (
    STATEMENTS,
    sign_sub_division,
    sub_division_of,
)
from inspections.services.signing.sub_items import accept_sub_item, sub_item_of
from tests.support.cast_lot import cast_lot
from tests.support.database import analyse
from tests.support.signing import accept, accepted, close, reply, submitted


def trays(site, user):
    inbox = Inbox(user, site.project, roles_of(user, site.project))
    return [(tray.key, tray.count()) for tray in inbox.trays() if tray.count()]


def test_work_passes_from_one_inbox_to_the_next_and_its_notice_is_read(site):
    lot, failed = site.strength_lot(40), site.strength_lot(30)
    assert trays(site, site.inspector) == [("nonconformances", 1), ("to-submit", 1)]
    submitted(site, lot)
    reply(site, failed.nonconformances.get(), "recalculation")
    assert trays(site, site.inspector) == []
    assert trays(site, site.supervisor) == [("replies", 1), ("lots", 1)]
    return_lot(Signer(site.supervisor), lot, reason="Wrong storey")
    assert trays(site, site.inspector) == [("returned", 1)]
    accept(site, submitted(site, lot))
    close(site, failed.nonconformances.get())
    assert trays(site, site.supervisor) == []
    assert not Receipt.objects.filter(read_at=None, notice__kind="to-sign").exists()
    site.result(lot.sets.get(), 41, reason="Misread")
    site.judged(lot)
    assert trays(site, site.supervisor) == [("reviews", 1)]


def test_a_hold_is_listed_once_from_when_it_is_ready_or_asked_for(site):
    lot = site.lot("precast-plant")
    taken = site.specimen_set(site.batch(lot), curing="same-condition", purpose="hold-point")
    site.result(taken, "14.9", age=1)  # lifting needs 15 MPa
    site.judged(lot)
    assert trays(site, site.supervisor) == []
    site.result(taken, 15, age=1, reason="Misread")
    site.judged(lot)
    assert trays(site, site.supervisor) == [("holds", 1)]
    for _ in range(2):
        request_release(site.inspector, lot, point="lift-from-mould")
    assert trays(site, site.supervisor) == [("requests", 1)]
    release_hold(Signer(site.supervisor), lot, point="lift-from-mould", verdict=lot.verdict_id)
    assert trays(site, site.supervisor) == []
    site.result(taken, 14, age=1, reason="Misread again")
    site.judged(lot)
    assert trays(site, site.supervisor) == [("releases", 1)]


def test_the_lab_sees_only_its_sets(site):
    site.specimen_set(site.batch(site.lot("ordinary-concrete")))
    site.strength_lot(None, 20)
    assert trays(site, site.lab) == [("overdue", 1), ("today", 1)]


def test_it_makes_the_same_queries_with_30_items_and_with_3000(site, pages_as):
    pages, own = pages_as(site.supervisor), {"project": site.project}
    late = {"owner": site.inspector, "due_on": site.days_ago(1), **own}

    def queries(numbers):
        lots = Lot.objects.bulk_create(
            Lot(name=n, kind="erection", state="submitted", **own) for n in numbers
        )
        Finding.objects.bulk_create(Finding(number=int(e.name), lot=e, **late) for e in lots)
        Alert.objects.bulk_create(Alert(lot=e, kind="ready-hold", key="grout", **own) for e in lots)
        analyse()
        with CaptureQueriesContext(connection) as made:
            assert pages.get(site.url("inbox")).status_code == 200
        return len(made)

    assert queries(range(10)) == queries(range(10, 1000))
    assert ">3001<" in pages.get(site.url("inbox-count")).text  # and their unverified limits


def test_form_g_is_with_each_of_its_signers_in_turn(site):
    people = [site.person(role.value, role) for role in (Role.MANAGER, Role.DESIGNER, Role.CHIEF)]
    lot = accepted(site, site.strength_lot(40, division="Concrete structure", sub_item="Concrete"))

    def waiting():
        return [each for each in people if ("sub-divisions", 1) in trays(site, each)]

    assert waiting() == []
    accept_sub_item(Signer(site.supervisor), site.judged(lot), seen=sub_item_of(lot).digest)
    stated = dict.fromkeys(STATEMENTS, "In order")
    for person in people:
        assert waiting() == [person]
        sign_sub_division(Signer(person), lot, seen=sub_division_of(lot).digest, **stated)
    assert waiting() == []


def test_unverified_limits_wait_while_a_lot_that_has_them_does(site):
    lot = cast_lot(site)
    assert trays(site, site.supervisor) == []
    submitted(site, lot)
    assert trays(site, site.supervisor) == [("lots", 1), ("limits", 1)]
    confirm_limits(site.supervisor, site.project, items=UNVERIFIED, copy="2015 printing")
    assert trays(site, site.supervisor) == [("lots", 1)]


@pytest.mark.parametrize(("days_left", "listed"), [(None, 1), (-1, 1), (14, 1), (15, 0)])
def test_an_instrument_is_listed_a_fortnight_before_it_runs_out(site, days_left, listed):
    tape = register(site.inspector, site.project, Instrument, name="Tape", number="T1")
    register(site.inspector, site.project, Instrument, name="Old", number="T0", retired=True)
    if days_left:
        dates = {"calibrated_on": site.days_ago(300), "valid_until": site.days_ago(-days_left)}
        record_calibration(site.inspector, tape, **dates)
    assert trays(site, site.inspector) == [("instruments", 1)] * listed
