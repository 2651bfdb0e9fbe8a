"""What a steel-fibre mix states, and the limits on it for each use."""

from dataclasses import replace
from decimal import Decimal
from typing import Any, Unpack

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.citations import Evidence
from ..core.detailing import Row, chosen, computed, derived, limited
from ..core.fields import YES_NO, Field, Shape, Values
from ..core.formulas import Term, term
from ..core.grades import cement_class
from ..core.measured import Measured
from ..core.mixes import mix_grade, mix_limits
from ..core.numbers import plain, round_to
from ..core.quantities import Quantity
from ..core.text import Text
from .standard import CECS_38
from .wash import DESIGN_FRACTION, FIBRE_DENSITY


def _stated(name: str, en: str, zh: str, unit: str, **quantity: Unpack[Quantity]) -> Field:
    return Field(name, Text(en, zh), unit, required=False, **quantity)


FIBRE_LENGTH = _stated(
    "fibre_length", "Fibre length", "钢纤维长度", "mm", **quantities.FIBRE_LENGTH
)
FIBRE_DIAMETER = _stated(
    "fibre_diameter",
    "Fibre diameter or equivalent",
    "钢纤维（等效）直径",
    "mm",
    **quantities.FIBRE_DIAMETER,
)
WATER_CEMENT = _stated(
    "water_cement_ratio", "Water-cement ratio", "水灰比", "", possible=between("0.1", 2)
)
CEMENT = _stated(
    "cement_content", "Cement content", "水泥用量", "kg/m³", possible=between(100, 1500)
)
CEMENT_MARK = _stated(
    "cement_mark",
    "Cement class or mark, such as 42.5 or 425",
    "水泥强度等级或标号（如 42.5、425）",
    "",
    possible=between(20, 1000),
)
AGGREGATE_SIZE = _stated(
    "aggregate_size", "Largest aggregate", "粗骨料最大粒径", "mm", **quantities.AGGREGATE
)
SAND_RATIO = _stated("sand_ratio", "Sand ratio", "砂率", "%", possible=between(1, 100))
AGGREGATE_CEMENT = _stated(
    "aggregate_cement_ratio",
    "Aggregate to cement",
    "砂石与水泥重量比",
    "",
    possible=between("0.5", 20),
)
SPLITTING_STRENGTH = _stated(
    "splitting_strength", "Splitting strength", "劈裂抗拉强度", "MPa", **quantities.TENSILE_STRENGTH
)
FLEXURAL_STRENGTH = _stated(
    "flexural_strength", "Flexural strength", "抗折强度", "MPa", **quantities.TENSILE_STRENGTH
)
FOR_DURABILITY = Field(
    "for_durability",
    Text("Durability is the main requirement", "以耐久性为主要要求"),
    shape=Shape.CHOICE,
    choices=YES_NO,
    required=False,
)

MIX_FIELDS = (
    DESIGN_FRACTION,
    FIBRE_LENGTH,
    FIBRE_DIAMETER,
    FIBRE_DENSITY,
    SPLITTING_STRENGTH,
    FLEXURAL_STRENGTH,
    WATER_CEMENT,
    FOR_DURABILITY,
    CEMENT,
    CEMENT_MARK,
    AGGREGATE_SIZE,
    SAND_RATIO,
    AGGREGATE_CEMENT,
)
# Dry masses. A mix that states its fibre's gives the targets of its weighings.
MASSES = tuple(
    _stated(f"{name}_content", en, zh, "kg/m³", possible=between("0.01", 2000))
    for name, en, zh in (
        ("fibre", "Fibre content", "钢纤维用量"),
        ("water", "Water content", "用水量"),
        ("sand", "Sand content", "砂用量"),
        ("stone", "Stone content", "石用量"),
        ("admixture", "Admixture content", "外加剂用量"),
    )
)


def aspect_ratio(values: Values) -> Decimal:
    """Length ÷ diameter, to a whole number (table 2.1.2, note 2)."""
    return _slenderness(values).value


def _slenderness(values: Values) -> Term:
    exact = term(values["fibre_length"]) / values["fibre_diameter"]
    return replace(exact, value=round_to(exact.value, Decimal(1)))


def geometry(length: Band, diameter: Band, aspect: Band) -> tuple[Row, ...]:
    """A row of table 2.1.2."""
    table = CECS_38.cite("2.1.2", "7.2.1")
    return (
        limited(FIBRE_LENGTH, should=length, citation=table),
        limited(FIBRE_DIAMETER, should=diameter, citation=table),
        derived(
            "aspect_ratio",
            "Fibre aspect ratio",
            "钢纤维长径比",
            "",
            _slenderness,
            should=aspect,
            citation=table,
        ),
    )


def dosage(lower: str, upper: str) -> Row:
    """A row of table 2.2.2."""
    return limited(DESIGN_FRACTION, shall=between(lower, upper), citation=CECS_38.cite("2.2.2"))


def cement_of_425(clause: str) -> Row:
    """Cement is now sold by class. A class meets the mark with the same digits."""
    return computed(
        CEMENT_MARK.name,
        "Cement mark",
        "水泥标号",
        "",
        lambda values: cement_class(values[CEMENT_MARK.name]) * 10,
        shall=at_least(425),
        citation=CECS_38.cite(clause, evidence=Evidence.READING),
    )


def advised_aggregate(values: Values) -> Band:
    length = values["fibre_length"]
    return at_most(min(Decimal(20), length * 2 / 3), f"min(20, {plain(length)} × 2 ÷ 3)")


def aggregate(largest: int | None = None, clause: str = "7.2.2") -> Row:
    return limited(
        AGGREGATE_SIZE,
        shall=at_most(largest) if largest else None,
        should=advised_aggregate,
        citation=CECS_38.cite("2.2.2", clause),
    )


def _durable_ratio(values: Values) -> Band | None:
    """Only a mix over 0.50 has to say whether durability governs it."""
    exempt = values["water_cement_ratio"] > Decimal("0.5") and not chosen("for_durability")(values)
    return None if exempt else at_most("0.5")


CAST_GEOMETRY = geometry(between(25, 50), between("0.3", "0.8"), between(40, 100))
CAST_DOSAGE = dosage("0.5", "2.0")
CAST_GRADE = mix_grade(should=at_least(20), citation=CECS_38.cite("2.2.2"))
CAST_WATER = limited(
    WATER_CEMENT,
    shall=_durable_ratio,
    should=between("0.45", "0.5"),
    citation=CECS_38.cite("7.3.5"),
)
CAST_CEMENT = limited(
    CEMENT, shall=at_most(500), should=between(360, 400), citation=CECS_38.cite("7.3.5")
)


def fibre_mix(use: str, *rows: Row, clauses: tuple[str, ...] = (), **item: Any) -> Measured:
    return mix_limits(
        *rows,
        code=f"fibre-mix-{use}",
        title=Text("Steel-fibre mix", "钢纤维混凝土配合比"),
        citation=CECS_38.cite("2.1.2", "2.2.2", "7.3.5", *clauses),
        mix_fields=MIX_FIELDS,
        **item,
    )


CAST_MIX = fibre_mix(
    "cast", CAST_DOSAGE, *CAST_GEOMETRY, CAST_GRADE, CAST_WATER, CAST_CEMENT, aggregate()
)
