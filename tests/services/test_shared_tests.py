"""A lot waits for tests that other lots hold: of its splices, and of its mix."""

from decimal import Decimal

import pytest

from inspections.models.instruments import Laboratory
from inspections.models.signing import Route
from inspections.services import instruments
from inspections.services.batches import correct_batch
from inspections.services.designs import replace_limit, state_design_figures
from inspections.services.entries import correct_entry, record_entry
from inspections.services.groups import create_group
from inspections.services.lots import update_lot
from inspections.services.members import correct_member, remove_from_lot
from inspections.services.specimens import register_set
from inspections.services.uploads.withdrawal import withdraw_upload
from inspections.standards.registry import ITEMS, WHOLE_BUILDING_KINDS
from tests.support.cast_lot import cast_lot
from tests.support.signing import accepted, settled
from tests.support.uploads import counts, previewed, stored

COUPLER = {"delivery": "T-1", "steel": "HRB400", "fstk": 540, "count": 500, "class": "I"}
COUPLER |= {"bar_broke": "yes", "tensile": 600}


def found(site, lot, item):
    checks = [each for each in site.judged(lot).verdict.judgement.checks if each.item == item]
    return " ".join(each.outcome for each in checks)


def using(site, count, delivery="t-1"):
    lot = site.lot("erection")
    values = {"delivery": delivery, "used": count}
    record_entry(site.inspector, lot, item="couplers-used", values=values)
    return lot


def pull(site, lot, *specimens, **values):
    return [
        record_entry(
            site.lab, lot, item="coupler-tensile", values=COUPLER | values | {"specimen": n}
        )
        for n in specimens
    ]


def test_a_lot_waits_for_three_sound_specimens_and_fails_with_one(site):
    lot, tests = using(site, 300), site.lot("bars-and-splices")
    assert found(site, lot, "couplers-used") == "incomplete"
    pull(site, tests, "1", "2")
    assert found(site, lot, "couplers-used") == "incomplete"
    (third,) = pull(site, tests, "3")
    assert found(site, lot, "couplers-used") == "pass"
    correct_entry(site.lab, third, reason="Misread", values=third.values | {"tensile": 539})
    assert found(site, lot, "couplers-used") == "fail"


@pytest.mark.parametrize(("more", "outcome"), [(199, "pass"), (200, "pass"), (201, "incomplete")])
def test_lots_share_the_500_that_were_tested_and_a_later_one_moves_no_earlier(site, more, outcome):
    pull(site, site.lot("bars-and-splices"), "1", "2", "3")
    first = site.judged(using(site, 300))
    verdict = first.verdict_id
    assert found(site, using(site, more), "couplers-used") == outcome
    assert site.judged(first).verdict_id == verdict


def report(lot, **values):
    row = COUPLER | values
    rows = [",".join(map(str, [lot.name, n, *row.values()])) for n in "123"]
    return "\n".join([",".join(["lot [coupler-tensile]", "specimen", *row]), *rows])


def test_the_next_deliverys_report_corrects_nothing_of_the_last(site):
    tests = site.lot("bars-and-splices")
    stored(site, report(tests, tensile=500))
    assert counts(previewed(site, report(tests, delivery="T-2"))) == (3, 0, 0)


def test_an_uploaded_test_counts_until_it_is_withdrawn(site):
    lot = site.judged(using(site, 300))
    upload = stored(site, report(site.lot("bars-and-splices")))
    assert found(site, lot, "couplers-used") == "pass"
    withdraw_upload(site.lab, upload, reason="Another site's")
    assert found(site, lot, "couplers-used") == "incomplete"


def test_only_a_lot_with_sleeves_is_asked_for_them(site):
    lot = site.lot("erection")
    for connection, outcome in (("duct-lap", ""), ("sleeve", "incomplete")):
        values = {"connection": connection}
        state_design_figures(
            site.inspector, lot, item="db21-grout-prisms", values=values, reason="B"
        )
        assert found(site, lot, "sleeves-used") == outcome


@pytest.mark.parametrize(("pressure", "outcome"), [("0.9", "pass"), ("0.8", "fail")])
def test_one_test_of_c30p8_serves_every_lot_of_the_mix(site, pressure, outcome):
    mix, lots = site.mix("C30P8"), [site.lot("ordinary-concrete") for _ in range(2)]
    for lot in lots:
        site.batch(lot, mix=mix)
    assert found(site, lots[1], "impermeability") == "incomplete"
    values = {"pressure": pressure, "leaked": 3}
    record_entry(site.lab, lots[0], item="impermeability", values=values)
    assert [found(site, lot, "impermeability") for lot in lots] == [outcome] * 2


def test_results_of_a_lab_that_the_owner_did_not_commission_do_not_count(site):
    cubes, erected = site.lot(), using(site, 10)
    taken = {"number": "S1", "grade": "C30", "cast_date": site.days_ago(40), "lot": cubes}
    site.result(register_set(site.lab, site.project, **taken), 40, lab="Yard")
    pull(site, site.lot("bars-and-splices"), "1", "2", "3", lab="Yard")

    def outcomes():
        return site.judged(cubes).outcome, found(site, erected, "couplers-used")

    assert outcomes() == ("pass", "pass")
    lab = instruments.register(
        site.admin, site.project, Laboratory, name="Yard", qualification="Q1"
    )
    assert outcomes() == ("incomplete", "incomplete")
    instruments.correct(site.admin, lab, reason="Contract seen", by_owner=True)
    assert outcomes() == ("pass", "pass")


def watertight(site, user, pressure="0.9", grade="C30P8"):
    """The lot that holds a test of the mix that `user` is given a batch of."""
    holder, mix = site.lot("ordinary-concrete"), site.mix(grade)
    for lot in holder, user:
        site.batch(lot, mix=mix)
    values = {"pressure": pressure, "leaked": 3}
    record_entry(site.lab, holder, item="impermeability", values=values)
    return site.judged(holder)


@pytest.mark.parametrize("slip", ["the batch was of another mix", "a second mix came"])
def test_a_lot_loses_a_test_that_is_no_longer_of_its_mix(site, slip):
    lot = site.lot("ordinary-concrete")
    holder, other = watertight(site, lot), site.mix("C35P8")
    assert found(site, lot, "impermeability") == "pass"
    if slip == "a second mix came":
        site.batch(holder, mix=other)
    else:
        correct_batch(site.inspector, holder.batches.get(), mix=other, reason="Ticket")
    assert found(site, lot, "impermeability") == "incomplete"


def signed_on_anothers_test(site):
    holder = site.lot("ordinary-concrete")
    site.batch(holder, mix=site.mix("C30P8", name="C30"))
    record_entry(site.lab, holder, item="impermeability", values={"pressure": "0.9", "leaked": 3})
    return accepted(site, cast_lot(site)), holder


def test_renaming_the_lot_that_holds_a_test_marks_no_signed_lot(site):
    signed, holder = signed_on_anothers_test(site)
    update_lot(site.inspector, holder, name="Basement")
    assert [each.lot for each in site.judged(signed).verdict.facts.shared_tests] == ["Basement"]
    assert not signed.needs_review


def test_a_limit_that_spares_a_signed_lot_spares_the_tests_that_it_rests_on(site):
    (signed, _holder), later = signed_on_anothers_test(site), site.lot("ordinary-concrete")
    site.batch(later)
    name = ITEMS["impermeability"].limits[0].name
    limit = {"item": "impermeability", "name": name, "lower": Decimal(12), "reason": "Drawing 7"}
    replace_limit(site.admin, site.project, **limit, spares_signed=True)
    assert [found(site, lot, "impermeability") for lot in (signed, later)] == ["pass", "fail"]


def test_a_closure_for_one_failed_mix_does_not_answer_for_a_second(site):
    lot = site.lot("ordinary-concrete")
    watertight(site, lot, "0.8")
    settled(site, lot, Route.TESTING)
    watertight(site, lot, "0.8", "C35P8")
    assert site.judged(lot).nonconformances.filter(closure=None).count() == 1


def test_an_unfit_lab_is_known_however_its_name_is_typed(site):
    lot = site.strength_lot(None)
    site.result(lot.sets.get(), 40, lab="YARD（East）")
    instruments.register(site.admin, site.project, Laboratory, name="Yard (east)")
    assert site.judged(lot).outcome == "incomplete"


def test_a_later_set_of_its_group_from_an_unfit_lab_marks_no_signed_lot(site):
    instruments.register(site.admin, site.project, Laboratory, name="Yard")
    lot, neighbour = site.strength_lot(40), site.strength_lot(41)
    create_group(site.inspector, site.project, name="G", grade="C30", lots=[lot, neighbour])
    accepted(site, lot)
    taken = {"number": "Late", "grade": "C30", "cast_date": site.days_ago(40), "lot": neighbour}
    site.result(register_set(site.lab, site.project, **taken), 42, lab="Yard")
    assert not site.judged(lot).needs_review


@pytest.mark.parametrize("change", ["type", "unit of works", "taken out"])
def test_the_test_of_a_whole_building_follows_what_the_building_holds(site, change):
    whole = site.lot(min(WHOLE_BUILDING_KINDS), unit_works="A")
    lot = site.lot("ordinary-concrete", unit_works="A")
    (member,) = site.members(lot, "Z1", "column")
    assert site.judged(whole).verdict.facts.left_out == {"column": 1}
    if change == "type":
        correct_member(site.inspector, member, type="wall", reason="Drawing 7")
    elif change == "unit of works":
        update_lot(site.inspector, lot, unit_works="B")
    else:
        remove_from_lot(site.inspector, lot, [member], reason="Not built")
    assert site.judged(whole).verdict.facts.left_out == ({"wall": 1} if change == "type" else {})
