"""A lot waits for tests that other lots hold: of its splices, and of its mix."""

import pytest

from inspections.models.instruments import Laboratory
from inspections.services import instruments
from inspections.services.designs import state_design_figures
from inspections.services.entries import correct_entry, record_entry
from inspections.services.specimens import register_set
from inspections.services.uploads.withdrawal import withdraw_upload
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
