"""Designing a steel-fibre mix (2.2.3, 7.3): a proposal, and the trial mixes around it."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from typing import NamedTuple

from ..core.bands import between
from ..core.capacity import Worksheet, all_or_none
from ..core.fields import ImpossibleValues, Values
from ..core.formulas import Term, greatest, least, term, terms
from ..core.grades import parse_grade
from ..core.kinds import Calculation
from ..core.numbers import HUNDREDTH, TENTH, round_to
from ..core.text import Text
from . import mix_tables
from .fibre_gain import LEAST_FRACTION, MOST_FRACTION, flexural_alpha, tensile_alpha
from .mix import advised_aggregate
from .mix_tables import NOT_GIVEN
from .wash import STEEL_DENSITY

_RATIO_STEP, _FRACTION_STEP = Decimal("0.05"), Decimal("0.2")  # between trial mixes (7.3.10)
_MOST_CEMENT = 500  # kg/m³ (7.3.5)
_FRACTIONS = {  # table 2.2.2, in %
    "": (LEAST_FRACTION, MOST_FRACTION),
    "bearing": (Decimal("1.0"), Decimal("1.5")),
    "roof": (Decimal("0.8"), Decimal("1.2")),
}

_NOT_CF = Text("Expected a grade such as CF40.", "应为钢纤维混凝土强度等级，如 CF40。")
_NO_AGGREGATE = Text("This leaves no mass for the aggregate.", "按此质量密度，已无骨料用量。")
_UNVERIFIED = Text(
    "The trial strength and the ratio follow JGJ 55, whose figures are unverified.",
    "试配强度和水灰比按 JGJ 55 计算，其系数未经核实。",
)
_UNUSUAL = Text(
    "The ratio should be 0.45 to 0.50, and the cement 360 to 400 kg/m³ (7.3.5).",
    "水灰比宜为 0.45～0.50，水泥用量宜为 360～400 kg/m³（7.3.5）。",
)
_COARSE = Text(
    "The aggregate should be at most 2/3 of the fibre's length (2.2.2).",
    "粗骨料粒径不宜大于钢纤维长度的 2/3（2.2.2）。",
)
_TOO_MUCH_CEMENT = Text(
    "Over 500 kg/m³ of cement is not allowed (7.3.5).", "水泥用量不应大于 500 kg/m³（7.3.5）。"
)
_TOO_MUCH_FIBRE = Text(
    "Over {most}% of fibre is not allowed in these works (2.2.2).",
    "此类工程的钢纤维体积率不应大于 {most}%（2.2.2）。",
)


class Proportions(NamedTuple):
    """Masses are of dry materials, in kg/m³."""

    water_cement_ratio: Decimal
    design_fraction: Decimal
    sand_ratio: Decimal
    water_content: Decimal
    cement_content: Decimal
    fibre_content: Decimal
    admixture_content: Decimal
    sand_content: Decimal
    stone_content: Decimal


@dataclass(frozen=True)
class Proposal:
    working: Calculation
    trials: list[Proportions]  # the ratio lower, as proposed, higher; the fibre more, less
    cube_strength: Decimal  # that the trials have to reach, in MPa
    second_strength: Decimal  # splitting or flexural


def propose(values: Values) -> Proposal:
    """Raises ImpossibleValues where the standard leaves a figure to the user, and there is none."""
    family, grade = parse_grade(values.text("grade"))
    if family != "CF":
        raise ImpossibleValues({"grade": _NOT_CF})
    sheet = Worksheet()
    sheet.warn(_UNVERIFIED)
    sheet.warn(_COARSE, when=not advised_aggregate(values).holds(values["size"]))
    cube = sheet.step(
        Text("Trial cube strength", "试配抗压强度"),
        term(grade) + term("1.645") * values["deviation"],
        "MPa",
    )
    second = sheet.step(
        Text("Trial splitting or flexural strength", "试配抗拉或抗折强度"),
        term(values["target"]) * cube / grade,
        "MPa",
        fine=True,
    )
    ratio = take_ratio(sheet, values, mix_tables.water_cement_ratio(values, cube))
    length, diameter, unaided = terms(values, "fibre_length", "fibre_diameter", "plain")
    needed = 100 * (second - unaided) * diameter / (unaided * _alpha(values, grade) * length)
    fraction = take_fraction(sheet, values, needed)
    water = mix_tables.water_content(sheet, values, ratio, fraction)
    if "reduction" in values:
        saved, _dose = all_or_none(values, "reduction", "dose")
        water = water * (100 - saved) / 100
    water = sheet.step(Text("Water", "用水量"), water, "kg/m³")
    sand = mix_tables.sand_ratio(sheet, values, ratio, fraction)
    sand = sheet.step(Text("Sand ratio", "砂率"), sand, "%")
    base = proportion(sheet, values, ratio, fraction, water, sand)
    for breach in breaches(values, base).values():
        sheet.warn(breach)

    def varied(by_ratio: Decimal | int = 0, by_fraction: Decimal | int = 0) -> Proportions:
        return proportion(
            Worksheet(), values, ratio + by_ratio, fraction + by_fraction, water, sand
        )

    trials = [
        varied(-_RATIO_STEP),
        base,
        varied(_RATIO_STEP),
        varied(0, _FRACTION_STEP),
        varied(0, -_FRACTION_STEP),
    ]
    return Proposal(sheet.result(), trials, cube.value, second.value)


def breaches(values: Values, mix: Proportions) -> dict[str, Text]:
    """What the standard forbids in a mix, by the trial results that would have to be better."""
    found, most = {}, _fraction_range(values)[1]
    if mix.cement_content > _MOST_CEMENT:
        found["compressive"] = _TOO_MUCH_CEMENT
    if mix.design_fraction > most:
        found["tensile"] = _TOO_MUCH_FIBRE.format(most=most)
    return found


def take_ratio(sheet: Worksheet, values: Values, needed: Term) -> Term:
    """Rounded down, and at most 0.50 where durability governs (7.3.5)."""
    ratio = least(needed, "0.50") if values.flag("for_durability") else needed
    return _rounded(sheet, Text("Water-cement ratio", "水灰比"), ratio, "", ROUND_DOWN)


def take_fraction(sheet: Worksheet, values: Values, needed: Term) -> Term:
    """Rounded up, and at least what the works need (2.2.2)."""
    fraction = greatest(needed, _fraction_range(values)[0])
    return _rounded(sheet, Text("Fibre fraction", "钢纤维体积率"), fraction, "%", ROUND_UP)


def _fraction_range(values: Values) -> tuple[Decimal, Decimal]:
    return _FRACTIONS[str(values.raw.get("works", ""))]


def _rounded(sheet: Worksheet, label: Text, formula: Term, unit: str, rounding: str) -> Term:
    exact = sheet.step(label, formula, unit, fine=True).value
    # The last digits of a quotient must not tip the rounding.
    taken = term(round(exact, 12).quantize(HUNDREDTH, rounding))
    if taken.value != exact:
        sheet.step(Text("Taken as", "取"), taken, unit)
    return taken


def _alpha(values: Values, grade: Decimal) -> Term:
    if "alpha" in values:
        return term(values["alpha"])
    if values.text("test") == "splitting":
        printed = tensile_alpha(values, grade)
    else:
        printed = flexural_alpha(values, values["plain"])
    if printed is None:
        raise ImpossibleValues({"alpha": NOT_GIVEN})
    return term(printed)


def proportion(
    sheet: Worksheet, values: Values, ratio: Term, fraction: Term, water: Term, share: Term
) -> Proportions:
    """By assumed density. The sand ratio is of sand and stone, without the fibre (a reading)."""

    def mass(en: str, zh: str, formula: Term) -> Term:
        return sheet.step(Text(en, zh), formula, "kg/m³")

    if min(ratio.value, water.value) <= 0:
        raise ImpossibleValues({"ratio": NOT_GIVEN})
    cement = mass("Cement", "水泥", water / ratio)
    fibre = mass("Fibre", "钢纤维", fraction * STEEL_DENSITY * 10)
    reducer = (
        mass("Water reducer", "减水剂", cement * values["dose"] / 100)
        if "dose" in values
        else term(0)
    )
    aggregate = mass(
        "Sand and stone", "砂、石合计", term(values["density"]) - water - cement - fibre - reducer
    )
    if aggregate.value <= 0:
        raise ImpossibleValues({"density": _NO_AGGREGATE})
    sand = mass("Sand", "砂", aggregate * share / 100)
    stone = mass("Stone", "石", aggregate - sand)
    usual = between("0.45", "0.5").holds(ratio.value) and between(360, 400).holds(cement.value)
    sheet.warn(_UNUSUAL, when=not usual)
    return Proportions(
        ratio.value,
        fraction.value,
        *(round_to(each.value, TENTH) for each in (share, water, cement)),
        *(round_to(each.value, HUNDREDTH) for each in (fibre, reducer)),
        *(round_to(each.value, TENTH) for each in (sand, stone)),
    )
