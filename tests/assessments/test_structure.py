"""Same-condition sets: how many, whose, and what cores speak for."""

import pytest

from inspections.services.entries import record_entries
from inspections.services.members import add_cored_population, add_to_lot
from inspections.services.results import record_result
from inspections.services.samples import draw_sample
from inspections.services.signing.standing import standing_of
from tests.support.signing import accepted, settled
from tests.support.tower import Tower, check_of


def same_condition(site, batch, value=None):
    """`value` is as it is judged, after ÷ 0.88."""
    specimen_set = site.specimen_set(batch, curing="same-condition")
    if value:
        record_result(site.lab, specimen_set, basis="divided-value", figures=[str(value)], age=30)
    return specimen_set


def core(site, lot, members, grade="C30", strength=31):
    draw_sample(site.inspector, lot)
    zones = [
        {"item": "rebound", "member": member.name, "values": values}
        for member in members
        for zone in "12345"
        for values in [{"grade": grade, "zone": zone, "readings": [38, 40] * 8}]
    ]
    cores = [
        {"item": "core", "member": member.name, "values": values}
        for member in members[:3]
        for values in [{"grade": grade, "core": member.name, "zone": "1", "value": strength}]
    ]
    record_entries(site.inspector, lot, zones + cores)
    return site.judged(lot)


@pytest.fixture(params=["lot", "assessment"])
def structure(request, site):
    """A tower, and what judges its same-condition C30."""
    tower = Tower(site, 20)
    if request.param == "lot":
        return tower, site.lot("structure-strength")
    return tower, tower.assessment(curing="same-condition").lot


@pytest.mark.parametrize(
    ("sampled", "outcome"),
    [([1, 1, 1], "incomplete"), (range(1, 20, 2), "pass"), ([1, *range(4, 21, 2)], "incomplete")],
)
def test_twenty_storeys_need_a_set_for_each_two(site, structure, sampled, outcome):
    tower, lot = structure
    batches = [site.batch(storey=storey, volume=400) for storey in tower.storeys.values()]
    for storey in sampled:
        same_condition(site, batches[storey - 1], 40)
    check = check_of(site.judged(lot))
    assert (check.outcome, check.sample_needed) == (outcome, 10)


@pytest.mark.parametrize(("volume", "needed"), [(5999, 3), (6000, 3), (6001, 4)])
def test_one_set_per_2000_m3(site, structure, volume, needed):
    tower, lot = structure
    site.batch(storey=tower.storeys["1F"], volume=volume)
    assert check_of(site.judged(lot)).sample_needed == needed


def test_blinding_and_plant_concrete_need_none(site):
    lot = site.lot("structure-strength")
    site.batch(grade="C15"), site.batch(site.lot("precast-plant"), "C40")
    (
        site.batch(mix=site.mix("C25", use="blinding")),
        site.batch(mix=site.mix("C10", use="structure")),
    )
    site.batch(grade="C20")
    subjects = [check.subject for check in site.judged(lot).verdict.judgement.checks]
    assert subjects == ["C10 same-condition", "C20 same-condition"]


def test_cores_do_not_speak_for_a_later_pour(site, structure):
    tower, lot = structure
    batch = site.batch(storey=tower.storeys["2F"])
    for _ in range(3):
        same_condition(site, batch, 30)
    core(site, lot, site.members(lot, "Z1~Z3", "column", batch=batch))
    assert (lot.outcome, check_of(lot).outcome) == ("pass", "superseded")
    later = site.batch(storey=tower.storeys["9F"])
    assert site.judged(lot).outcome == "incomplete"
    same_condition(site, later, 20)
    assert site.judged(lot).outcome == "fail"


def test_nor_for_a_storey_that_had_no_member_to_draw(site, structure):
    tower, lot = structure
    batches = [site.batch(storey=tower.storeys[name]) for name in ("2F", "9F")]
    for batch in batches * 3:
        same_condition(site, batch, 30)
    core(site, lot, site.members(lot, "Z1~Z3", "column", batch=batches[0]))
    assert check_of(lot, subject="C30 same-condition, uncored").outcome == lot.outcome == "fail"


def test_the_population_is_every_registered_member(site, structure):
    tower, lot = structure
    batch = site.batch(storey=tower.storeys["2F"])
    three = site.members(None, "Z1~Z203", "column", batch=batch)[:3]
    site.members(None, "L1", "beam", batch=site.batch(grade="C35"))
    add_to_lot(site.inspector, lot, three)
    check = check_of(core(site, lot, three), "coring")
    assert (check.outcome, check.sample_needed) == ("incomplete", 26)
    add_cored_population(site.inspector, lot, grade="C30")
    check = check_of(site.judged(lot), "coring")
    assert (lot.members.count(), check.outcome, check.sample_needed) == (203, "incomplete", 26)


@pytest.mark.parametrize(
    ("value", "outcomes"),
    [
        ("84.9", ["pass", "fail"]),
        ("85.0", ["incomplete"]),
        ("109.9", ["incomplete"]),
        ("110.0", ["pass"]),
    ],
)
def test_a_zones_own_sets_count_with_no_lot_for_the_structure(site, value, outcomes):
    zone = site.lot("staggered-zone")
    same_condition(site, site.batch(zone, "CU100"), value)
    checks = site.judged(zone).verdict.judgement.checks
    assert [c.outcome for c in checks if c.item == "zone-same-condition"] == outcomes


def test_a_zone_waits_on_the_assessment_of_its_same_condition_sets(site, tower):
    assessment = tower.assessment(grade="CU100", curing="same-condition")
    zone = site.lot("staggered-zone")
    batch = site.batch(zone, "CU100", storey=tower.storeys["1F"])
    assert check_of(site.judged(zone), subject="CU100 same-condition").awaited_assessments
    for value in 100, 115, 115:
        same_condition(site, batch, value)
    accepted(site, assessment.lot)
    assert check_of(site.judged(zone), subject="CU100 same-condition").outcome == "pass"


@pytest.mark.parametrize(("value", "outcome"), [("25.4", "fail"), ("25.5", "incomplete")])
def test_the_floor_fails_a_lot_alone_whatever_is_awaited(site, value, outcome):
    assert site.strength_lot(value, None).outcome == outcome


@pytest.mark.parametrize(("value", "outcome"), [("25.4", "fail"), ("25.5", "pass")])
def test_a_set_tested_far_too_late_is_held_to_the_floor(site, value, outcome):
    lot = site.lot("ordinary-concrete")
    batch = site.batch(lot, poured_on=site.days_ago(400))
    site.specimen_set(batch, 40), site.result(site.specimen_set(batch), value, age=365)
    assert check_of(site.judged(lot)).outcome == outcome


@pytest.mark.parametrize("structure_first", [True, False])
@pytest.mark.parametrize(
    ("others", "then"),
    [([115, 115], "acceptable"), ([115], "waits"), ([90, 90], "fails by itself")],
)
def test_one_nonconformance_covers_a_zones_low_set_and_the_structure(
    site, others, then, structure_first
):
    """The floor of CU100 is 85. The rest need a mean of 110, and the grade three sets."""
    structure = structure_first and site.lot("structure-strength")
    zone = site.lot("staggered-zone")
    batch = site.batch(zone, "CU100")
    for value in 84, *others:
        same_condition(site, batch, value)
    site.judged(zone)
    structure = site.judged(structure or site.lot("structure-strength"))
    assert (structure.outcome, zone.nonconformances.get().rule) == ("fail", "floor")
    assert structure.nonconformances.count() == (then == "fails by itself")
    assert not standing_of(structure).may_go_on
    settled(site, zone, "recalculation")
    assert standing_of(site.judged(structure)).may_go_on == (then == "acceptable")
    assert structure.nonconformances.count() == (then == "fails by itself")


def test_a_second_low_set_opens_one_more_and_none_for_the_structure(site):
    structure, zone = site.lot("structure-strength"), site.lot("staggered-zone")
    batch = site.batch(zone, "CU100")
    for value in 84, 83:
        same_condition(site, batch, value)
        site.judged(zone)
    assert (zone.nonconformances.count(), structure.nonconformances.count()) == (2, 0)
