"""No slip turns a fail into a pass. Each test walks every item, and has a control."""

import random
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from functools import cache

import pytest
from msgspec import structs

from inspections.standards.core.checks import Outcome, lot_outcome
from inspections.standards.core.facts import Basis, EntryFacts, LotFacts, Material, SetFacts
from inspections.standards.core.fields import ImpossibleValues, Values
from inspections.standards.core.observed import Observed
from inspections.standards.core.scope import Scope
from inspections.standards.core.tolerance import Tolerance
from inspections.standards.core.units import UNITS
from inspections.standards.gbt50107.possible import require_possible
from inspections.standards.gbt50107.sets import evaluate_set
from inspections.standards.judging import judge_lot
from inspections.standards.registry import HOLD_POINTS, ITEMS, KINDS, MIX_FIELDS, TOOLS
from tests.standards.conforming import CONFORMING_KINDS, conforming_lot, plus, without
from tests.standards.gbt50107.builders import DAY, batch, english, result
from tests.standards.lots import design, entry, members, waiver
from tests.standards.trials import Trial, just_failing, passing, scales

POWERS = (-3, -2, -1, 1, 2, 3)
# Cores have a test of their own. A cyclic test is judged on ratios of one recording's figures.
TRIED = [
    item
    for item in ITEMS.values()
    if any(map(scales, Trial(item, {}).fields.values()))
    and item.code not in ("core", "frame-cyclic-test")
]
# Ten times such a figure, or a tenth of it, is what sound work may show. A hundred times is not.
ALSO_SOUND = {
    ("cu-spread", "loss"),
    ("db21-duct-lap", "edge"),
    ("db21-sleeve-layout", "clear"),
    ("db21-wall-bars", "splice_height"),
    ("db21-wall-keys", "width"),
    ("slab-end-bars", "designed"),
    ("staggered.stop-ends", "zone_depth"),
    ("wall-opening", "pier"),
    ("water-test-extent", "wall_area"),
}


@cache
def trials(code):
    sound = passing(ITEMS[code], random.Random(code))
    return sound, list(just_failing(sound))


def unseen_passes(failing):
    """Each (field, power of ten) with which it passes, and the signer is told nothing new."""
    warned = failing.judged()[2]
    for name, field in failing.fields.items():
        for power in POWERS if scales(field) and name in failing.figures else ():
            outcome, doubts, warnings = failing.scaled([name], Decimal(10) ** power).judged()
            if outcome is Outcome.PASS and not doubts and warnings <= warned:
                yield name, power


def test_every_figure_has_a_known_unit_and_is_bounded_on_both_sides():
    owners = (*ITEMS.values(), *TOOLS.values(), *HOLD_POINTS.values())
    fields = [f for each in owners for f in (*each.fields, *getattr(each, "design_fields", ()))]
    for field in (each for each in (*fields, *MIX_FIELDS) if each.is_numeric):
        assert field.unit in UNITS, field.name
        assert None not in (field.possible.lower, field.possible.upper), field.name


def test_a_figure_out_by_a_power_of_ten_is_refused_or_shown_or_still_fails():
    escaped = {
        (item.code, name, power)
        for item in TRIED
        for failing in trials(item.code)[1]
        for name, power in unseen_passes(failing)
        if abs(power) > 1 or (item.code, name) not in ALSO_SOUND
    }
    assert escaped == set()
    assert sum(bool(trials(item.code)[1]) for item in TRIED) > 0.8 * len(TRIED)


@pytest.mark.parametrize("code", ["duct-lap", "grout-prisms", "fibre-splitting", "db21-duct-lap"])
def test_control_without_the_guards_such_a_figure_passes(code):
    unguarded = (replace(failing, guarded=False) for failing in trials(code)[1])
    assert any(abs(power) > 1 for each in unguarded for _, power in unseen_passes(each))


def test_both_sizes_of_a_point_in_metres_are_refused_or_shown():
    for item in (each for each in TRIED if isinstance(each, Tolerance)):
        (failing,) = trials(item.code)[1]
        in_metres = failing.scaled(["design", "measured"], Decimal("0.001"))
        outcome, doubts, _ = in_metres.judged()
        sized = item.sides or item.code.startswith(("structure.cover", "structure.storey"))
        assert outcome == "refused" if sized else doubts, item.code
        if item.code == "wall.height":
            assert failing.scaled(["design", "measured"], Decimal("0.1")).judged()[0] == "refused"
            assert replace(in_metres, guarded=False).judged()[0] is Outcome.PASS


@pytest.mark.parametrize("grade", ["C20", "C30", "C60", "CF40", "CU100"])
@pytest.mark.parametrize("basis", [Basis.VALUE, Basis.STRENGTHS, Basis.LOADS])
def test_weak_cubes_scaled_up_are_refused_or_shown(grade, basis):
    strength = Decimal(grade.lstrip("CFU")) * Decimal("0.7")
    area = Decimal(10 if grade == "CU100" else "22.5")  # kN for each MPa
    figures = [strength * area if basis is Basis.LOADS else strength] * (
        1 if basis is Basis.VALUE else 3
    )
    for power in (1, 2, 3):
        for count in range(1, len(figures) + 1):
            typed = [each * 10**power for each in figures[:count]] + figures[count:]
            cubes = SetFacts("S", grade, result=result(" ".join(map(str, typed)), basis))
            with pytest.raises(ImpossibleValues):
                require_possible(cubes)
            assert evaluate_set(cubes, {}).status == "impossible"  # as stored before the guard


def test_control_without_the_guard_weak_cubes_scaled_up_pass(monkeypatch):
    cubes = LotFacts(
        "strength-only", sets=[SetFacts("S", "C20", result=result("140", Basis.VALUE))]
    )
    assert judge_lot(cubes).outcome == "incomplete"
    monkeypatch.setattr("inspections.standards.gbt50107.sets.impossible_strength", lambda *_: None)
    assert judge_lot(cubes).outcome == "pass"


@pytest.mark.parametrize(
    "weak", [{"value": 20}, {"load": 157, "diameter_1": 100, "diameter_2": 100}]
)
def test_a_weak_core_scaled_to_a_pass_is_refused(weak):
    entry("core", grade="C30", core="X", **weak)
    for name, figure in weak.items():
        slipped = Decimal(figure) / 10 if name.startswith("diameter") else figure * 10
        with pytest.raises(ImpossibleValues):
            entry("core", grade="C30", core="X", **weak | {name: slipped})


def test_lae_may_be_given_in_diameters_but_not_as_a_bare_multiple():
    assert design("duct-lap", lae="37d", bar_diameter=14).values["lae"] == "518"
    for typed, slip in (("37", "write 37d"), ("0.53", "it is 530 mm"), ("199", "impossible")):
        with pytest.raises(ImpossibleValues, match=slip):
            design("duct-lap", lae=typed)
    assert design("duct-lap", lae=200).values == {"lae": "200"}


def test_an_impossible_figure_that_was_stored_keeps_its_lot_from_passing():
    lot = conforming_lot("erection")
    designs = [
        structs.replace(each, values={"lae": "37"}) if each.item == "duct-lap" else each
        for each in lot.designs
    ]
    lacking = [c for c in judge_lot(structs.replace(lot, designs=designs)).checks if c.missing]
    assert [check.item for check in lacking] == ["duct-lap"]
    assert "write 37d" in english(lacking[0].missing)


@pytest.mark.parametrize("code", CONFORMING_KINDS)
def test_sound_work_gains_no_warning(code, monkeypatch):
    lot = conforming_lot(code)
    with_guards = judge_lot(lot)
    monkeypatch.setattr("inspections.standards.judging.screened", lambda _, __, checks: checks)
    assert judge_lot(lot) == with_guards


def test_no_entry_is_older_than_its_specimen():
    aged = [
        (item, field)
        for item in ITEMS.values()
        for field in item.fields
        if field.unit == "d" or field.name == "age"
    ]
    assert {"grout-prisms", "fibre-flexure", "cu-curing"} <= {item.code for item, _ in aged}
    for item, field in aged:
        values = {field.name: "28", "loads": ["1"]}
        assert list(item.age_problems(values, DAY, DAY + timedelta(27))) == [field.name], item.code
        assert not item.age_problems(values, DAY, DAY + timedelta(28))


def in_turns(*entries):
    return [structs.replace(each, id=n, turn=n) for n, each in enumerate(entries, 1)]


def failing_and_sound(item):
    """The facts of a full sample that fails, and an entry that conforms."""
    if isinstance(item, Observed):
        answers = [] if item.advisory else [("fail", "pass")]
        (member,) = members((*item.member_types, "wall")[0], 1)
        for bad, good in answers:
            failed = [entry(item.code, "M1", answer=bad)]
            yield (
                LotFacts("", members=[member], entries=failed),
                entry(item.code, "M1", answer=good),
            )
    elif item in TRIED and item.fields:
        sound, failing = trials(item.code)
        for each in failing[:2]:
            yield each.facts(), sound.facts().entries[0]


def mended_by_more_points(*, ordered):
    for item in ITEMS.values():
        for facts, good in failing_and_sound(item):
            more = [*facts.entries, *[good] * 25]
            lot = structs.replace(facts, entries=in_turns(*more) if ordered else more)
            if lot_outcome(item.judge(lot, planned=True)) is Outcome.PASS:
                yield item.code


def test_more_points_never_mend_an_item_that_failed():
    assert list(mended_by_more_points(ordered=True)) == []


def test_control_points_in_no_order_dilute_a_failure():
    assert {"erection.plumb", "wall.height"} <= set(mended_by_more_points(ordered=False))


def plumb(*points):
    """Four walls; each point is (wall, deviation), or (wall, deviation, recorder)."""
    entries = [
        structs.replace(entry("erection.plumb", f"M{wall}", deviation=out), recorder=(*by, 1)[0])
        for wall, out, *by in points
    ]
    walls = members("wall", 4, height=2800)
    facts = LotFacts("", members=walls, entries=in_turns(*entries))
    item = replace(ITEMS["erection.plumb"], sample=ITEMS["duct-lap"].sample)  # every wall
    return item.judge(facts, planned=True)[0]


def test_a_failure_on_the_full_sample_stands_and_one_before_it_does_not():
    assert plumb((1, 2), (2, 2), (3, 2), (4, 7), (1, 2)).sums[0].text == "3 ÷ 4"
    assert plumb((1, 2), (2, 2), (3, 2), (4, 7), (1, 2)).outcome == "fail"
    assert plumb((4, 7), (1, 2), (1, 2), (2, 2), (3, 2)).outcome == "pass"
    later = (1, 7), (1, 7), *[(2, 2)] * 4  # 4 of 6, and then 8 of 10
    assert plumb((1, 2), (2, 2), (3, 2), (4, 2), *later).outcome == "fail"


def test_a_member_that_two_people_measured_is_shown_and_cannot_decide():
    shown = plumb((1, 2), (1, 2, 9), (2, 2), (3, 2), (4, 2))
    assert (shown.outcome, "more than one person" in english(shown.warnings)) == ("pass", True)
    decides = plumb((1, 2), (1, 2, 9), (2, 2), (3, 2), (4, 7))
    assert (decides.outcome, "measured M1" in english(decides.missing)) == ("incomplete", True)


def test_a_member_that_one_account_came_back_to_is_shown():
    in_a_row = plumb((1, 2), (1, 2), (2, 2), (3, 2), (4, 2))
    again = plumb((1, 2), (2, 2), (3, 2), (4, 2), (1, 2))
    assert (in_a_row.warnings, again.outcome) == ([], "pass")
    assert "every point counts: M1" in english(again.warnings)


def test_more_bars_never_mend_too_many_close_ones():
    code = "staggered.offsets"
    close, wide = (entry(code, "M1", offsets=[each] * 10) for each in (20, 40))
    lot = {"members": members("wall", 1), "designs": [design(code, bar_diameter=12)]}
    for entries, outcome in (
        (in_turns(close, *[wide] * 19), "fail"),
        ([close, *[wide] * 19], "pass"),
    ):
        checks = ITEMS[code].judge(LotFacts("", entries=entries, **lot), planned=True)
        assert lot_outcome(checks) == outcome


SCOPES = [(kind, i) for kind in KINDS.values() for i in kind.items if isinstance(i, Scope)]


def answers(scope, *present):
    return {field.name: "yes" if field.name in present else "no" for field in scope.fields}


def test_a_feature_cannot_be_had_without_what_it_needs():
    pairs = [
        (scope, f.name, other) for _, scope in SCOPES for f in scope.fields for other in f.needs
    ]
    assert (ITEMS["erection.scope"], "wall-joints", "post-cast") in pairs
    for scope, name, other in pairs:
        scope.clean(answers(scope, name, other))
        with pytest.raises(ImpossibleValues, match=name):
            scope.clean(answers(scope, name))


@pytest.mark.parametrize("guarded", [True, False])
def test_no_dominant_item_can_be_waived_for_what_the_lot_has(guarded, monkeypatch):
    if not guarded:
        monkeypatch.setattr("inspections.standards.judging._is_vouched_for", lambda *_: False)
    dice, tried, waived = random.Random(1), set(), set()
    for kind, scope in SCOPES:
        for _ in range(4):
            present = [field.name for field in scope.fields if dice.random() < 0.5]
            stated = [EntryFacts(scope.code, answers(scope, *present))]
            due = kind.checklist(LotFacts(kind.code, entries=stated))
            had = {i.code for i in due if i.feature and i.importance == "dominant"}
            lot = LotFacts(kind.code, entries=[*stated, *map(waiver, had)])
            waived |= {c.item for c in judge_lot(lot).checks if c.item in had and not c.applicable}
            tried |= had
    assert "db21-grout-fresh" in tried
    assert (not waived) is guarded


@pytest.mark.parametrize("type", ["wall", "column", "beam", "slab", "stair", "truss"])
def test_erected_members_are_joined_in_some_way(type):
    scope = ITEMS["erection.scope"]

    def lacks(scope, *present):
        stated = [entry(scope.code, **answers(scope, *present))]
        lot = LotFacts("erection", members=members(type, 2), entries=stated)
        return any(check.missing for check in scope.judge(lot, planned=True))

    assert lacks(scope)
    assert not lacks(scope, "member-bolts")
    assert lacks(scope, "post-cast") is (type == "wall")
    assert not lacks(replace(scope, one_of=()))  # the control


@pytest.mark.parametrize(("kind", "outcome"), [("erection", "fail"), ("db21-wall-joints", "pass")])
def test_another_standards_grout_cannot_lower_the_lots_own_limit(kind, outcome):
    code = "db21-grout-prisms"
    prisms = [entry(code, batch=1, set=name, age="28", loads=[100] * 6) for name in "ABC"]  # 62.5
    lot = LotFacts(
        kind,
        batches=[batch(1, "", Material.GROUT)],
        designs=[design(code, connection="duct-lap")],
        entries=prisms,
    )
    assert lot_outcome(ITEMS[code].judge(lot, planned=True)) == outcome


def test_ticking_db21_spares_laps_none_of_the_lots_own_grout_tests():
    scope = ITEMS["erection.scope"]
    for connection, due in (("duct-lap", True), ("sleeve", False)):
        lot = LotFacts(
            "erection",
            batches=[batch(1, "", Material.GROUT)],
            designs=[design("db21-grout-fresh", connection=connection)],
            entries=[entry(scope.code, **answers(scope, "db21-grout"))],
        )
        codes = {item.code for item in KINDS["erection"].checklist(lot)}
        assert ("grout-properties" in codes) is due


@pytest.mark.parametrize(
    "point", [p for p in HOLD_POINTS.values() if p.buries], ids=lambda p: p.code
)
def test_no_step_buries_a_failed_check(point):
    lot, air = conforming_lot(point.kinds[0]), Values({"air": "20"})
    checks = judge_lot(lot).checks
    assert point.answer(lot, checks, air).released
    for code in point.buries - {""}:
        assert not point.answer(lot, [*checks, ITEMS[code].check(Outcome.FAIL)], air).released


def test_ducts_are_not_grouted_over_short_laps():
    lot, air, point = conforming_lot("erection"), Values({"air": "20"}), HOLD_POINTS["grout"]
    lot = plus(without(lot, "duct-lap"), entry("duct-lap", "wall-1", lengths=[320]))
    checks = judge_lot(lot).checks
    assert (
        english(point.answer(lot, checks, air).reasons) == "Non-contact lap of vertical bars: Fail"
    )
    assert replace(point, buries=frozenset()).answer(lot, checks, air).released  # the control


CYCLE = [20, 20, 60, 60, 25]


def steam_log(cycles, first=20):
    hours = [24 * day + hour for day in range(cycles) for hour in (0, 3, 5, 7, 9)]
    return entry("steam-curing", time=hours, temperature=[first, *CYCLE[1:]] * cycles)


@pytest.mark.parametrize(
    ("logs", "covered"),
    [
        ([steam_log(1)], False),
        ([steam_log(1)] * 3, False),
        ([steam_log(1, first) for first in (19, 20)], False),
        ([steam_log(1, first) for first in (19, 20, 21)], True),
        ([steam_log(3)], True),
    ],
)
def test_each_days_casting_needs_a_cycle_in_the_steam_logs(logs, covered):
    batches = [batch(n, poured_on=DAY + timedelta(n % 3)) for n in range(1, 5)]
    lot = LotFacts("", batches=batches, entries=logs)
    assert (not ITEMS["steam-curing"].coverage(lot, logs, planned=True).missing) is covered


@pytest.mark.parametrize(
    ("cement", "outcome"), [("42.5", "pass"), ("425", "pass"), ("32.5", "fail")]
)
def test_a_cement_class_meets_the_mark_with_its_digits(cement, outcome):
    sound = trials("fibre-mix-sprayed")[0]
    assert sound.changed(cement_mark=cement).judged()[0] == outcome


@pytest.mark.parametrize("code", ["fibre-pavement", "fibre-sprayed-layer"])
def test_a_layer_is_held_to_its_drawings(code):
    drawn = trials(code)[0].changed(design_thickness="120")
    outcomes = [drawn.changed(thickness=each).judged()[0] for each in ("120", "119", "40")]
    assert outcomes == ["pass", "fail", "fail"]


@pytest.mark.parametrize(
    ("name", "least", "under"),
    [("gamma_re", "0.85", "0.75"), ("gamma_0", "1.0", "0.9"), ("fc", "35.9", "48")],
)
def test_the_shear_tools_take_no_factor_or_strength_that_flatters(name, least, under):
    field = next(each for each in TOOLS["staggered-beam-shear"].fields if each.name == name)
    assert field.clean(least) == least
    with pytest.raises(ImpossibleValues):
        field.clean(under)
