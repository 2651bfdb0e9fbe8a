"""The water-cement ratio, water and sand ratio that a design starts from (7.3.3 to 7.3.8)."""

from itertools import pairwise

from ..core.bands import between
from ..core.capacity import Worksheet
from ..core.fields import ImpossibleValues, Values
from ..core.formulas import Term, term
from ..core.text import Text
from . import mix

CEMENT_GAIN = {"32.5": "1.12", "42.5": "1.16", "52.5": "1.10"}  # JGJ 55; unverified
_VEBE_WATER = ((10, 195), (15, 182), (20, 175), (25, 170), (30, 166))  # table 7.3.7-1
_SLUMP_WATER = {"crushed": {"15": 235, "20": 220}, "gravel": {"15": 225, "20": 205}}  # 7.3.7-2

NOT_GIVEN = Text(
    "The standard gives none for this case. Enter your own.", "规程未给出此情况的取值，请自行填写。"
)
_ONE_OF = Text(
    "Give either the slump or the Vebe time, or else your own water.",
    "请填写坍落度或维勃稠度中的一项，或自定用水量。",
)
_OFF_THE_TABLE = Text(
    "The tables for water and sand are for other ratios or stone. Check both in the first trial.",
    "用水量表或砂率表的适用条件与本配合比不完全相同，请通过试拌核实。",
)


def water_cement_ratio(values: Values, cube: Term) -> Term:
    """JGJ 55, for the trial cube strength."""
    if "ratio" in values:
        return term(values["ratio"])
    if values.text("stone") != "crushed":
        raise ImpossibleValues({"ratio": NOT_GIVEN})
    binder = term(values.text("cement")) * CEMENT_GAIN[values.text("cement")]
    return term("0.53") * binder / (cube + term("0.53") * "0.20" * binder)


def water_content(sheet: Worksheet, values: Values, ratio: Term, fraction: Term) -> Term:
    """Tables 7.3.7-1 and 7.3.7-2, in kg/m³ before any water reducer."""
    if "water" in values:
        return term(values["water"])
    given = [name for name in ("slump", "vebe") if name in values]
    if len(given) != 1:
        raise ImpossibleValues(dict.fromkeys(given or ["slump"], _ONE_OF))
    stone, size = values.text("stone"), values.text("size")
    if "slump" in values:
        sheet.warn(_OFF_THE_TABLE, when=not between("0.5", "0.6").holds(ratio.value))
        for_slump = 7 * (term(values["slump"]) - 20) / 10
        for_fibre = 8 * (fraction - "0.5") / "0.5" + (term(mix.aspect_ratio(values)) - 50)
        return _SLUMP_WATER[stone][size] + for_slump + for_fibre
    sheet.warn(_OFF_THE_TABLE, when=not between("0.4", "0.5").holds(ratio.value))
    seconds = term(values["vebe"])
    (start, wet), (_, dry) = next(p for p in pairwise(_VEBE_WATER) if seconds.value <= p[1][0])
    less = 5 * (size == "20") + 10 * (stone == "gravel")
    return wet - (wet - dry) * (seconds - start) / 5 - less + 8 * (fraction - 1) / "0.5"


def sand_ratio(sheet: Worksheet, values: Values, ratio: Term, fraction: Term) -> Term:
    """Table 7.3.8."""
    if "sand_ratio" in values:
        return term(values["sand_ratio"])
    sheet.warn(_OFF_THE_TABLE, when=values.text("size") != "20")
    base, for_ten = (50, 5) if values.text("stone") == "crushed" else (45, 3)
    for_fibre = for_ten * (term(mix.aspect_ratio(values)) - 50) / 10 + 3 * (fraction - 1) / "0.5"
    found = base + for_fibre + 2 * (ratio - "0.5") / "0.1" + (term(values["fineness"]) - 3) / "0.1"
    if not 0 < found.value < 100:
        raise ImpossibleValues({"sand_ratio": NOT_GIVEN})
    return found
