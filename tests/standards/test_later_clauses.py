"""Readings that serve two checks, and the limits of the specifications that few lots meet."""

from decimal import Decimal

import pytest
from msgspec import structs

from inspections.planning.workload import readings_needed
from inspections.standards.core.facts import LotFacts
from inspections.standards.registry import ITEMS, KINDS
from inspections.standards.staggered.cores import evaluate_core
from inspections.standards.staggered.coring_job import coring_job
from tests.standards.gbt50107.builders import batch, english
from tests.standards.lots import check_of, design, entry, members, written
from tests.standards.measuring import assert_limits, assert_shall, assert_should, checks_of, result

WEB = design(
    "staggered.wall-web", bar_diameter=12, zone_grade="CU100", seismic_class="2", drawn_lap=180
)
OFFSETS = design("staggered.offsets", bar_diameter=12, drawn_offset=40)


@pytest.mark.parametrize(
    ("code", "drawn", "field", "readings"),
    [
        ("postcast.lap-length", WEB, "lengths", (179, 180, 185, 186)),
        ("postcast.spacing-wall-slab", OFFSETS, "offsets", (29, 30, 50, 51)),
    ],
)
def test_one_reading_serves_the_tolerance_too(code, drawn, field, readings):
    item, lot = ITEMS[code], LotFacts("", members=members("wall", 1), designs=[drawn])

    def outcome(facts, *found):
        entries = [entry(drawn.item, "M1", **{field: [each]}) for each in found]
        return item.judge(structs.replace(facts, entries=entries), planned=True)[0].outcome

    assert [outcome(lot, each) for each in readings] == ["fail", "pass", "pass", "fail"]
    assert (outcome(lot), item.strata(lot)[0].drawn) == ("incomplete", [])
    assert "Record the readings under" in item.judge(lot, planned=True)[0].missing[0].en
    undrawn = structs.replace(lot, designs=[])
    assert (outcome(undrawn, readings[1]), item.strata(undrawn)[0].drawn) == ("incomplete", ["M1"])


@pytest.mark.parametrize(("aggregate", "warns"), [("24.9", False), ("25", False), ("25.1", True)])
def test_a_core_should_be_three_times_its_aggregate(aggregate, warns):
    core = entry("core", grade="C30", core="X", diameter_1=75, diameter_2=75, aggregate=aggregate)
    assert ("aggregate" in english(evaluate_core(core).warnings)) is warns


def test_a_rebound_sample_that_misses_a_type_of_member_warns():
    lot = LotFacts("", seed="s", members=[*members("wall", 3000), *members("beam", 1, "L")])
    drawn = coring_job(lot, "C30").drawn
    assert "L1" not in drawn

    def warnings(names):
        zone = entry("rebound", grade="C30", zone="1", readings=[40] * 16)
        zones = [
            structs.replace(zone, member=name, values=zone.values | {"zone": number})
            for name in names
            for number in "12345"
        ]
        return english(coring_job(structs.replace(lot, entries=zones), "C30").warnings)

    assert "none of these: Beam" in warnings(drawn)
    assert "spread" not in warnings([*drawn, "L1"])


def test_added_bars_match_the_slabs():
    drawn = {"bar_diameter": 10, "bar_spacing": 150}
    assert_shall(ITEMS["db21-added-bars"], drawn, diameter="10..", spacing="..150")


def test_decks_and_piles():
    deck, piles = ITEMS["fibre-deck"], ITEMS["fibre-pile-ends"]
    assert_should(deck, design_thickness="80..")
    assert (
        result(checks_of(deck, {}, design_thickness=60, thinned="yes")["design_thickness"])
        == "skipped"
    )
    assert_should(deck, {"joint_spacing": 12}, expansion_spacing="..24")
    assert_should(piles, {"hard_ground": "yes"}, meshes="2..3")
    assert_should(piles, {"hard_ground": "no"}, meshes="1..2")


@pytest.mark.parametrize(
    ("structure", "intensity", "heights"),
    [
        ("frame", 6, (40, 40, 20)),
        ("frame", 7, (35, 35, 20)),
        ("frame", 8, (30, 20, 0)),
        ("frame-wall", 6, (60, 60, 20)),
        ("frame-wall", 7, (55, 55, 20)),
        ("frame-wall", 8, (50, 50, 20)),
    ],
)
def test_a_joint_suits_a_building_up_to_a_height(structure, intensity, heights):
    for joint, height in zip(("tenon", "keyed", "dowel"), heights, strict=True):
        building = {"joint": joint, "structure": structure, "intensity": intensity}
        assert_limits(ITEMS["frame-building-height"], "height", f"..{height}", **building)


@pytest.mark.parametrize(
    ("drawn", "top"),
    [("2 0.3", "0.8"), ("2 0.5", "1.2"), ("2 0.7", "1.6"), ("3 0.5", "0.8"), ("3 0.7", "1.2")],
)
def test_hoops_above_c40_should_be_at_the_top_of_their_range(drawn, top):
    code = "frame-column-end-hoops"
    drawings = design(
        code, **written("demanding=yes seismic_class={} axial_ratio={}".format(*drawn.split()))
    )
    for ratio, warns in ((top, False), (f"{float(top) - 0.01:.2f}", True)):
        check = check_of(code, entry(code, hoop_ratio=ratio), designs=[drawings])
        assert (check.outcome, bool(check.warnings)) == ("pass", warns)


def hoops(ratio, drawn, **lot):
    code = "frame-column-end-hoops"
    drawings = [design(code, **written(f"seismic_class=2 {drawn}"))]
    return check_of(code, entry(code, hoop_ratio=ratio), designs=drawings, **lot)


@pytest.mark.parametrize(("axial", "least"), [("0.3", "0.6"), ("0.5", "0.68"), ("0.7", "1.02")])
def test_grade_i_hoops_need_085_of_the_table_and_never_under_06(axial, least):
    tried = (Decimal(least) + Decimal(step) for step in ("-0.01", "0", "0.01"))
    found = [hoops(each, f"axial_ratio={axial} grade_i_hoops=yes").outcome for each in tried]
    assert found == ["fail", "pass", "pass"]


def test_concrete_above_c40_takes_that_allowance_away():
    drawn = "axial_ratio=0.5 grade_i_hoops=yes"
    found = [hoops("0.79", drawn, batches=[batch(1, grade)]).outcome for grade in ("C40", "C45")]
    assert found == ["pass", "fail"]
    assert "top of its range, 1.2%" in english(hoops(1, drawn, batches=[batch(1, "C45")]).warnings)


def test_the_foot_of_the_range_is_meant_for_grid_hoops():
    tried = (("0.8", ""), ("0.81", ""), ("0.8", "grid_hoops=yes"))
    found = [hoops(ratio, f"axial_ratio=0.5 {more}") for ratio, more in tried]
    assert [(c.outcome, len(c.warnings)) for c in found] == [("pass", 1), ("pass", 0), ("pass", 0)]


def test_a_deck_of_three_lanes_on_one_crossfall_needs_no_longitudinal_joint():
    def panel(width, **drawn):
        code = "fibre-deck"
        row = entry(code, thickness=[80], joint_spacing=12, lane_joint_spacing=width)
        facts = LotFacts("", entries=[row], designs=[design(code, design_thickness=80, **drawn)])
        checks = ITEMS[code].judge(facts, planned=True)
        return result(next(each for each in checks if each.subject == "lane_joint_spacing"))

    assert [panel(each) for each in ("15", "15.01", None)] == ["pass", "fail", "incomplete"]
    assert [panel(each, undivided="yes") for each in ("15.01", None)] == ["skipped"] * 2


@pytest.mark.parametrize(("seismic", "outcome"), [("none", "pass"), ("3", "pass"), ("2", "fail")])
def test_grouted_dowels_are_not_for_seismic_class_2(seismic, outcome):
    drawings = [design("frame-dowel", bar_diameter=20, seismic_class=seismic)]
    answer = entry("frame-dowel-use", answer="pass")
    assert check_of("frame-dowel-use", answer, designs=drawings).outcome == outcome


def test_what_a_clause_says_shall_be_is_asked_where_the_lot_has_it():
    def asks(kind, code, **lot):
        return any(
            i.code == code and not i.optional for i in KINDS[kind].checklist(LotFacts(kind, **lot))
        )

    for lapped in ("yes", "no"):
        drawings = [design("db21-composite-slab", bar_diameter=8, lapped=lapped)]
        assert asks("db21-floors", "db21-added-bars", designs=drawings) is (lapped == "yes")
    for each in ("column", "wall"):
        asked = asks("erection", "bars-through-joints", members=members(each, 1))
        assert asked is (each == "column")


def test_a_plan_counts_a_walls_lap_and_offset_once():
    zone, walls = KINDS["staggered-zone"], members("wall", 37)
    drawn = {(each.item, ""): each.values for each in (WEB, OFFSETS)}
    assert readings_needed(zone, walls, {}) - readings_needed(zone, walls, {}, drawn) == 2 * 37
