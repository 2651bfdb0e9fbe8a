"""The app's comparison, run in Chromium, against the verdict's own points."""

import random
from collections import Counter
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from itertools import product

import msgspec
import pytest
from playwright.sync_api import expect

from inspections.services.sync.packs import describe_gauge
from inspections.standards.core.facts import DesignFacts, EntryFacts, LotFacts, MemberFacts
from inspections.standards.core.fields import ImpossibleValues, Shape
from inspections.standards.core.measured import Measured
from inspections.standards.gauges import gauges
from inspections.standards.registry import ITEMS
from inspections.standards.tolerances import TOLERANCES

pytestmark = pytest.mark.browser

STEPS = [Decimal(1), Decimal("0.1"), Decimal("1e-15")]  # the last is the finest that is taken
STATES = """({stateOf}, given) => JSON.parse(given).map(
    ([gauges, entries]) => entries.map((values) => stateOf(gauges, values)).join(" "))"""


def around(limit):
    """On the limit, or as near as can be typed, and a step to each side."""
    near = [(limit.quantize(s, way), s) for s in STEPS for way in (ROUND_DOWN, ROUND_UP)]
    return {value + side * step for value, step in near for side in (-1, 0, 1)}


def limits_of(found):
    bands = [case.band for gauge in found for case in gauge.cases if case.band]
    return sorted({end for band in bands for end in (band.lower, band.upper) if end is not None})


def advises(item, check):
    criteria = getattr(item, "criteria", ())
    return any(each.advisory for each in criteria if check.subject in ("", each.name))


def compared(tablet, item_cases):
    """(what was entered, the tablet's state, the server's points) for every entry."""
    given = [
        ([describe_gauge(each) for each in found], [entry.values for entry in facts.entries])
        for _, facts, found in item_cases
    ]
    answers = tablet.call("rules/gauges.js", STATES, msgspec.json.encode(given).decode())
    for (item, facts, _), states in zip(item_cases, answers, strict=True):
        points = [
            (point.entry, "in" if point.within else "advice" if advises(item, check) else "out")
            for check in item.judge(facts, planned=False)
            for point in check.points
        ]
        for entry, state in zip(facts.entries, states.split(), strict=True):
            own = [judged for of, judged in points if of == entry.id]
            yield (item.code, facts.members, facts.designs, entry.values), state, own


def entered(item, member, all_values, **more):
    entries = [EntryFacts(item.code, v, member.name, id=n) for n, v in enumerate(all_values, 1)]
    return LotFacts("", members=[member], entries=entries, **more)


def tolerance_cases(item):
    bounds = {bound[0] for row in item.rows for bound in (row.above, row.below) if bound}
    lengths = {bound + side for bound in bounds for side in (-1, 0, 1)} | {Decimal(3000)}
    if any(row.divisor for row in item.rows):
        lengths |= {Decimal(4000), Decimal(5000), Decimal("7001.5"), Decimal(40_000)}
    for length, rough in product(lengths, (False, True)):
        member = MemberFacts("M", "slab", length=length, height=length, rough=rough)
        found = gauges(item, LotFacts(""), member, {})
        values = {sign * v for limit in limits_of(found) for v in around(limit) for sign in (1, -1)}
        design = Decimal("30.3" if item.code.startswith("structure.cover") else "3000.3")
        typed = [{"deviation": f"{value:f}"} for value in values]
        typed += [{"design": f"{design}", "measured": f"{design + value:f}"} for value in values]
        yield item, entered(item, member, map(item.clean, typed)), found


@pytest.fixture
def app(new_tablet):
    tablet = new_tablet()
    tablet.open()
    return tablet


def test_they_agree_on_and_around_every_limit_of_the_tolerance_tables(app):
    cases = [case for item in TOLERANCES.values() for case in tolerance_cases(item)]
    seen = set()
    for what, state, points in compared(app, cases):
        assert points == [state], what
        seen.add((what[0], state))
    by_entry = TOLERANCES["cast.whole-plumb"]  # its limit follows from a height in the entry
    assert seen == set(product(TOLERANCES.keys() - {by_entry.code}, ("in", "out")))
    assert not limits_of(gauges(by_entry, LotFacts(""), MemberFacts("M", "wall", height=3000), {}))


def plausible(field, chance, limits=()):
    if field.shape is Shape.CHOICE:
        return chance.choice(list(field.choices))
    if field.shape in (Shape.GRADE, Shape.TEXT, Shape.TIME):
        return {Shape.GRADE: "C40", Shape.TEXT: "A", Shape.TIME: "2026-03-02 09:00"}[field.shape]
    near = [value for limit in limits for value in sorted(around(limit))]
    usual = [Decimal(each) for each in ("0.5", "2", "8", "20", "28", "60", "400", "3000")]
    possible = [[v for v in each if field.possible.holds(v)] for each in (near, usual)]
    value = chance.choice(possible[0] or possible[1] or [field.possible.lower])
    text = f"{value.to_integral() if field.shape is Shape.INTEGER else value:f}"
    return [text] * (field.count or 1) if field.shape is Shape.NUMBERS else text


def measured_cases(item, chance):
    member = MemberFacts("M", "wall")
    for _ in range(4):
        designs = [
            DesignFacts(item.code, {f.name: plausible(f, chance) for f in item.design_fields})
        ]
        found, typed = gauges(item, LotFacts("", designs=designs), member, {}), []
        for _ in range(15):
            values = {
                f.name: plausible(f, chance, limits_of(g for g in found if g.field == f.name))
                for f in item.fields
                if f.required or chance.random() < 0.8
            }
            try:
                typed.append(item.clean(values))
            except ImpossibleValues:
                continue
        yield item, entered(item, member, typed, designs=designs), found


def test_no_measured_item_is_called_in_or_out_against_the_server(app):
    chance, states = random.Random(4), Counter()
    items = [
        item
        for item in ITEMS.values()
        if isinstance(item, Measured) and item.fields and not any(f.headers for f in item.fields)
    ]
    cases = [case for item in items for case in measured_cases(item, chance)]
    for what, state, points in compared(app, cases):
        states[state] += 1
        if state in ("in", "out", "advice"):
            assert state in points, what
        if state not in ("out", "unknown"):
            assert "out" not in points, what
    assert min(states["in"], states["out"]) > len(items)


def test_a_limit_that_never_ends_is_exact_on_the_screen_too(tablet, site, lot):
    site.members(lot, "B4", length=4000)
    tablet.send_now()
    for value, result in [("5.33333333333", "✓In"), ("5.33333333334", "✕Out")]:
        tablet.measure(lot, "slab.twist", "B4", value, another="Out" in result)  # 4000 ÷ 750
        expect(tablet.last).to_contain_text(result)
    tablet.send_now()
    check = next(c for c in site.judged(lot).verdict.judgement.checks if c.item == "slab.twist")
    assert [point.within for point in check.points] == [True, False]
