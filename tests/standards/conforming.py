"""A lot of each kind that has everything, and in which everything conforms."""

from msgspec import structs

from inspections.standards.core.facts import Curing, LotFacts, Material, SharedTest
from inspections.standards.core.observed import Observed
from inspections.standards.core.scope import Scope
from inspections.standards.core.tolerance import Tolerance
from inspections.standards.registry import KINDS
from tests.standards.gbt50107.builders import batch, sets_of
from tests.standards.limits import PRINTED, on_the_limits
from tests.standards.lots import design, entry, members, written

_BATCHES = {
    "ordinary-concrete": [batch(1)],
    "staggered-zone": [batch(1, "CU100", Material.POST_CAST)],
    "structure-strength": [batch(1)],
    "moulds": [],
    "precast-plant": [batch(1)],
    "precast-delivery": [batch(1)],
    "erection": [
        batch(1, "C40", Material.POST_CAST),
        batch(2, "", Material.GROUT, mix="G"),
        batch(3, "C50", Material.GROUT, mix="SCC"),
    ],
}
CONFORMING_KINDS = tuple(_BATCHES)
_VALUES = {code: on_the_limits(limits) for code, (_, limits) in PRINTED.items()} | {
    "steam-curing": written("time=0,3,5,11,13 temperature=20,20,60,60,25 ambient=15"),
    "sleeves-used": written("delivery=D used=100"),
    "couplers-used": written("delivery=D used=100"),
    "db21-grout-fresh": written(
        "flow=300 retained_flow=270 expansion_3h=0.1 expansion_24h=0.2 bleeding=0"
    ),
}
_DESIGNS = {code: drawings for code, (drawings, _) in PRINTED.items()} | {
    "least-grade": "seismic_class=3",
    "least-member-grade": "seismic_class=3",
    "post-cast-grade": "precast_grade=C40",
    "infill-grade": "precast_grade=C40",
    "db21-grout-fresh": "connection=sleeve",
    "db21-grout-prisms": "connection=sleeve",
}


def _entries(item, facts):
    if isinstance(item, Scope):
        return [entry(item.code, **{field.name: "yes" for field in item.fields})]
    if item.code.endswith("prisms"):
        return [entry(item.code, batch=2, set=name, age="28", loads=[144] * 6) for name in "ABC"]
    if isinstance(item, Observed):
        values = {"answer": "pass"}
    elif isinstance(item, Tolerance):
        values = {"deviation": 0} | ({"length": 60_000} if item.code == "cast.whole-plumb" else {})
    elif item.code in _VALUES:
        values = _VALUES[item.code]
    else:
        return []
    if item.sample:
        drawn = [name for stratum in item.strata(facts) for name in stratum.drawn]
        return [entry(item.code, name, **values) for name in drawn]
    return [entry(item.code, batch=item.batches(facts)[0].id if item.per_shift else None, **values)]


def conforming_lot(code, each_type=1):
    kind, batches = KINDS[code], _BATCHES[code]
    curing = Curing.SAME_CONDITION if kind.whole_project else Curing.STANDARD
    facts = LotFacts(
        code,
        seed="seed",
        shared_tests=[
            SharedTest(f"{e}-tensile", "D", "Tests", "pass") for e in ("sleeve", "coupler")
        ],
        batches=batches,
        sets=[
            each
            for poured in batches
            if poured.grade and code != "precast-delivery"
            for each in sets_of(
                "120 120 120", poured.grade, poured.number, batch=poured.id, curing=curing
            )
        ],
        members=[
            member
            for type in kind.member_types
            for member in members(type, each_type, f"{type}-", length=3000, height=3000)
        ],
        designs=[
            design(i.code, **written(_DESIGNS[i.code])) for i in kind.items if i.design_fields
        ],
    )
    entries = [each for item in kind.checklist(facts) for each in _entries(item, facts)]
    return structs.replace(facts, entries=entries)


def without(facts, *codes):
    return structs.replace(facts, entries=[e for e in facts.entries if e.item not in codes])


def plus(facts, *entries):
    return structs.replace(facts, entries=[*facts.entries, *entries])
