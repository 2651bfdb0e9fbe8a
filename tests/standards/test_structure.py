"""Cover, position and size in the finished structure, and the later rows of table 8.3.2."""

from decimal import Decimal

import pytest
from msgspec import structs

from inspections.standards.core.facts import LotFacts, Swap
from inspections.standards.core.fields import ImpossibleValues
from inspections.standards.judging import judge_lot
from inspections.standards.registry import ITEMS
from tests.standards.gbt50107.builders import english
from tests.standards.lots import check_of, design, entry, members

BEAMS, SLABS, SECTION = "structure.cover-beam", "structure.cover-slab", "structure.section"
HAIR = Decimal("0.001")


def points(code, names, each, out, **more):
    """So many points on each member, of which the first `out` in all are 1 mm out."""
    places = [name for name in names for _ in range(each)]
    return [entry(code, n, deviation=11 * (i < out), **more) for i, n in enumerate(places)]


def beams(count=100, cantilever="no", bars=4, **more):
    drawings = [design(BEAMS, cantilever=cantilever, main_bars=bars)] if cantilever else []
    register = members("beam", count)
    return LotFacts("structure-tests", members=register, seed="s", designs=drawings, **more)


def measured(facts, *entries):
    every = [*facts.entries, *entries]
    turns = [structs.replace(each, id=n, turn=n) for n, each in enumerate(every, 1)]
    return structs.replace(facts, entries=turns)


def drawn(facts, sample=0):
    return ITEMS[BEAMS].strata(facts)[sample].drawn


def cover(facts):
    return next(check for check in judge_lot(facts).checks if check.item == BEAMS)


@pytest.mark.parametrize(
    ("code", "length", "lower", "upper"),
    [
        (BEAMS, None, -7, 10),
        (SLABS, None, -5, 8),
        (SECTION, None, -5, 10),
        ("structure.plumb", 6000, -10, 10),
        ("structure.plumb", 6001, -12, 12),
        ("structure.storey-height", None, -10, 10),
        ("cast.axis-raft", None, -15, 15),
        ("cast.axis-pad", None, -10, 10),
        ("cast.section-foundation", None, -10, 15),
        ("cast.whole-plumb", 90_000, -23, 23),
        ("cast.whole-plumb", 300_000, -30, 30),
        ("cast.whole-plumb", 450_000, -45, 45),
        ("cast.whole-plumb", 900_000, -80, 80),
        ("cast.whole-level", None, -30, 30),
        ("cast.shaft-centre", None, -10, 10),
        ("cast.shaft-size", None, 0, 25),
        ("cast.plate-centre", None, -10, 10),
        ("cast.bolt-centre", None, -5, 5),
        ("cast.pipe-centre", None, -5, 5),
        ("cast.embed-centre", None, -10, 10),
    ],
)
def test_each_limit_is_in_and_a_hair_beyond_it_is_out(code, length, lower, upper):
    tried = (lower - HAIR, lower, upper, upper + HAIR)
    check = check_of(code, *(entry(code, "M1", deviation=each, length=length) for each in tried))
    assert [point.within for point in check.points] == [False, True, True, False]


def test_the_whole_height_is_not_the_members():
    point = entry("cast.whole-plumb", "M1", deviation=23, length=90_000)
    check = check_of("cast.whole-plumb", point, members=members("wall", 1, height=3000))
    assert str(check.points[0].band) == "≤ 90000 ÷ 30000 + 20 = 23"


@pytest.mark.parametrize(
    ("code", "type", "cantilever", "sizes"),
    [
        (BEAMS, "beam", "no", {4: 4, 250: 5, 251: 6}),
        (BEAMS, "beam", "yes", {9: 9, 200: 10, 201: 11}),
        (SLABS, "slab", "no", {250: 5, 251: 6}),
        (SLABS, "slab", "yes", {19: 19, 200: 20, 201: 21}),
        (SECTION, "column", "", {2: 2, 300: 3, 301: 4}),
    ],
)
def test_the_size_of_the_sample(code, type, cantilever, sizes):
    drawings = [design(code, cantilever=cantilever)] if cantilever else []
    for population, needed in sizes.items():
        facts = LotFacts("", members=members(type, population), seed="s", designs=drawings)
        assert [len(stratum.drawn) for stratum in ITEMS[code].strata(facts)] == [needed]


def test_cantilevers_are_drawn_apart_and_must_be_asked_about():
    lot = beams()
    lot.members.extend(members("beam", 30, "X", specification="XL1"))
    lot.designs.append(design(BEAMS, "XL1", cantilever="yes"))
    assert [(s.name.zh, s.needed) for s in ITEMS[BEAMS].strata(lot)] == [("梁", 5), ("悬挑梁", 10)]
    unasked = beams(cantilever="")
    check = cover(measured(unasked, *points(BEAMS, drawn(unasked), 4, 0)))
    assert (check.outcome, "cantilevers" in english(check.missing)) == ("incomplete", True)


@pytest.mark.parametrize(
    ("first", "second", "outcome", "working"),
    [
        (10, None, "pass", "90 ÷ 100 = 90% ≥ 90%"),
        (11, None, "incomplete", "89 ÷ 100 = 89% < 90%"),
        (20, None, "incomplete", "80 ÷ 100 = 80% < 90%"),
        (21, None, "fail", "79 ÷ 100 = 79% < 90%"),
        (20, 0, "pass", "180 ÷ 200 = 90% ≥ 90%"),
        (11, 10, "fail", "179 ÷ 200 = 89.5% < 90%"),
    ],
)
def test_cover_passes_at_90_and_is_sampled_again_from_80(first, second, outcome, working):
    lot = measured(beams(bars=20), *points(BEAMS, drawn(beams()), 20, first))
    assert len(ITEMS[BEAMS].strata(lot)) == 1 + (10 < first <= 20)
    if second is not None:
        assert len({*drawn(lot), *drawn(lot, 1)}) == 10
        lot = measured(lot, *points(BEAMS, drawn(lot, 1), 20, second))
    assert (cover(lot).outcome, cover(lot).sums[-1].text) == (outcome, working)


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        (20, "", "pass"),
        (21, "", "incomplete"),
        (30, "", "incomplete"),
        (31, "100 0", "fail"),
        (30, "100 10", "pass"),
        (30, "100 11", "fail"),
        (30, "99 0", "incomplete"),
    ],
)
def test_in_a_file_size_passes_at_80_and_is_sampled_again_from_70(first, second, outcome):
    rows = points(SECTION, [f"A{n}" for n in range(100)], 1, first)
    if second:
        count, out = map(int, second.split())
        rows += points(SECTION, [f"B{n}" for n in range(count)], 1, out, round=2)
    assert check_of(SECTION, *rows).outcome == outcome


@pytest.mark.parametrize(
    ("deviation", "outcome"),
    [("15", "pass"), ("15.001", "fail"), ("-10.5", "pass"), ("-10.501", "fail")],
)
def test_one_bar_beyond_one_and_a_half_limits_fails_by_an_unverified_rule(deviation, outcome):
    rows = [entry(BEAMS, "A", deviation=deviation), *points(BEAMS, "BCDE", 5, 0)]
    check = check_of(BEAMS, *rows)
    assert (check.outcome, check.citation.evidence == "unverified") == (outcome, outcome == "fail")


def test_a_slab_needs_six_bars():
    assert check_of(SLABS, *points(SLABS, "ABCDE", 6, 0)).outcome == "pass"
    assert "bars on: E" in english(check_of(SLABS, *points(SLABS, "ABCDE", 6, 0)[:-1]).missing)


def test_neither_added_bars_nor_undrawn_beams_spare_the_second_sample():
    short = measured(beams(), *points(BEAMS, drawn(beams()), 4, 3))  # 17 of 20
    others = [m.name for m in short.members if m.name not in drawn(short) + drawn(short, 1)]
    for added in (drawn(short)[:1], others[:5]):
        check = cover(measured(short, *points(BEAMS, added, 20, 0)))
        assert (check.outcome, check.figures) == ("incomplete", {"points": "20", "within": "17"})


def test_the_last_beams_bars_all_count():
    lot = measured(beams(), *points(BEAMS, drawn(beams()), 4, 2))  # 15 of 17, then 18 of 20
    assert cover(lot).outcome == "pass"


def test_with_no_member_left_there_is_no_second_chance():
    check = cover(measured(beams(5), *points(BEAMS, drawn(beams(5)), 4, 3)))
    assert (check.outcome, "no second sample" in english(check.notes)) == ("fail", True)


def test_a_member_of_the_second_sample_can_be_swapped():
    lot = measured(beams(), *points(BEAMS, drawn(beams()), 4, 3))
    spare = next(m.name for m in lot.members if m.name not in drawn(lot) + drawn(lot, 1))
    swapped = structs.replace(lot, swaps=[Swap(drawn(lot, 1)[0], spare, "behind a duct")])
    assert drawn(swapped, 1) == [spare, *drawn(lot, 1)[1:]]


@pytest.mark.parametrize(("each", "outcome"), [(3, "incomplete"), (4, "pass"), (5, "incomplete")])
def test_a_beam_needs_each_of_its_main_bars_once(each, outcome):
    first, *rest = drawn(beams())
    lot = measured(beams(), *points(BEAMS, rest, 4, 0), *points(BEAMS, [first], each, 0))
    assert cover(lot).outcome == outcome
    assert ITEMS[BEAMS].still_to_record(lot) == [first] * (each == 3)


def test_the_number_of_main_bars_comes_from_the_drawings_or_from_the_beam():
    names, unstated = drawn(beams()), beams(bars=None)
    assert "how many main bars" in english(
        cover(measured(unstated, *points(BEAMS, names, 3, 0))).missing
    )
    counted = points(BEAMS, names, 1, 0, main_bars=3) + points(BEAMS, names, 2, 0)
    assert cover(measured(unstated, *counted)).outcome == "pass"
    against_four = cover(measured(beams(), *counted))
    assert (against_four.outcome, "fewer main bars" in english(against_four.warnings)) == (
        "pass",
        True,
    )


def test_a_file_is_held_to_the_main_bars_that_it_states_and_warned_without():
    assert check_of(BEAMS, *points(BEAMS, "ABCDE", 3, 0, main_bars=4)).outcome == "incomplete"
    silent = check_of(BEAMS, *points(BEAMS, "ABCDE", 3, 0))
    assert (silent.outcome, "main bars" in english(silent.warnings)) == ("pass", True)


def test_three_points_on_each_of_two_bars_are_not_a_slabs_six():
    rows = [entry(SLABS, name, deviation=0, bar_number=n) for name in "ABCDE" for n in "111222"]
    assert check_of(SLABS, *rows).outcome == "incomplete"


@pytest.mark.parametrize(
    ("out", "outcome"), [(10, "pass"), (11, "incomplete"), (19, "incomplete"), (20, "fail")]
)
def test_a_second_sample_cannot_pass_by_being_larger(out, outcome):
    """7 of 10, then 100 members. At the weight of 10 they need 90%; pooled whole, 81%."""
    rows = points(SECTION, [f"A{n}" for n in range(10)], 1, 3)
    rows += points(SECTION, [f"B{n}" for n in range(100)], 1, out, round=2)
    assert check_of(SECTION, *rows).outcome == outcome


@pytest.mark.parametrize(
    ("code", "drawn", "found"),
    [
        (BEAMS, "2.5", "4"),
        (SLABS, "15", "-1"),
        ("structure.storey-height", "2.9", "3.05"),
        ("structure.storey-height", "290", "295"),
    ],
)
def test_sizes_in_another_unit_are_refused(code, drawn, found):
    with pytest.raises(ImpossibleValues):
        entry(code, "M1", design=drawn, measured=found)


def test_a_form_offers_the_next_bar_and_asks_nothing_that_cannot_matter():
    lot = measured(beams(), entry(BEAMS, "M1", design=25, measured=27, bar_number=2))
    offers = [ITEMS[BEAMS].next_values(lot, name) for name in ("M1", "M2")]
    assert offers == [{"bar_number": "3", "design": "25"}, {"bar_number": "1"}]
    assert {"rough", "length"}.isdisjoint(each.name for each in ITEMS[BEAMS].asked_fields)
