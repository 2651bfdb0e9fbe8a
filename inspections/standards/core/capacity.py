"""What the calculations share: their inputs, and the way a sum is written out."""

from decimal import Decimal

from .bands import Band, between
from .checks import Sum
from .detailing import figure
from .fields import Field, ImpossibleValues, Values
from .formulas import Term, term, terms
from .kinds import Calculation
from .numbers import HUNDREDTH, plain, round_to
from .text import Text

KILO = 1000  # N in a kN
MEGA = term(10**6, "10⁶")  # N·mm in a kN·m
_FINE = Decimal("0.0001")
_AGAINST_CAPACITY = Text("Design effect against capacity", "作用效应与承载力比较")
_NEEDED_TOO = Text("This is needed too.", "此项也应填写。")

# The upper bounds catch a test result or a characteristic strength typed for a design strength.
FC = figure(
    "fc",
    "Design compressive strength fc, of the grade as found",
    "实际强度等级的轴心抗压强度设计值 fc",
    "MPa",
    possible=between(5, 100),
)
FT = figure(
    "ft",
    "Design tensile strength ft, of the grade as found",
    "实际强度等级的轴心抗拉强度设计值 ft",
    "MPa",
    possible=between("0.5", 10),
)
FY = figure(
    "fy",
    "Design strength of the bars fy",
    "钢筋抗拉强度设计值 fy",
    "MPa",
    possible=between(100, 600),
)
STEEL_AREA = Field(
    "steel_area", Text("Bars across the joint, as found", "实际穿过结合面的钢筋面积"), "mm²"
)
AXIAL_FORCE = Field(
    "axial_force",
    Text("Design axial force N (tension is negative)", "轴向力设计值 N（压为正，拉为负）"),
    "kN",
    possible=Band(),
)
DESIGN_SHEAR = Field("shear", Text("Design shear V", "剪力设计值 V"), "kN")


def all_or_none(values: Values, *names: str) -> list[Term]:
    """Optional figures that only count together, so that none is passed over in silence."""
    lacking = [name for name in names if name not in values]
    if len(lacking) == len(names):
        return []
    if lacking:
        raise ImpossibleValues(dict.fromkeys(lacking, _NEEDED_TOO))
    return terms(values, *names)


def rounded(value: Decimal, to: Decimal = HUNDREDTH) -> str:
    """For reading only."""
    return plain(round_to(value, to))


def step(label: Text, working: str, result: Decimal, unit: str = "kN") -> Sum:
    return Sum(label, f"{working} = {rounded(result)} {unit}".strip())


def comparison(demand: Decimal, capacity: Decimal, unit: str = "kN") -> Sum:
    return _inequality(_AGAINST_CAPACITY, term(demand), term(capacity), unit)


def _inequality(label: Text, demand: Term, capacity: Term, unit: str) -> Sum:
    """Compared unrounded; where rounding would hide a shortfall, more digits are shown."""
    holds = demand.value <= capacity.value
    show = plain if not holds and rounded(demand.value) == rounded(capacity.value) else rounded
    left, right = (
        show(side.value) if side.is_figure else f"{side.text} = {show(side.value)}"
        for side in (demand, capacity)
    )
    return Sum(label, f"{left} {'≤' if holds else '>'} {right} {unit}".strip(), holds)


class Worksheet:
    """The steps of a calculation. Each is carried on unrounded, and shown rounded."""

    def __init__(self) -> None:
        self.sums: list[Sum] = []
        self.warnings: list[Text] = []

    def step(self, label: Text, formula: Term, unit: str = "kN", *, fine: bool = False) -> Term:
        """A ratio, or anything `fine`, is shown to four places and the rest to two."""
        result = rounded(formula.value, _FINE if fine or not unit else HUNDREDTH)
        text = result if formula.text == result else f"{formula.text} = {result}"
        self.sums.append(Sum(label, f"{text} {unit}".strip()))
        return term(formula.value, result)

    def compare(
        self, demand: Term, capacity: Term, unit: str = "kN", label: Text | None = None
    ) -> bool:
        """A side that is a sum or a product is written out."""
        self.sums.append(_inequality(label or _AGAINST_CAPACITY, demand, capacity, unit))
        return bool(self.sums[-1].holds)

    def warn(self, warning: Text, *, when: bool = True) -> None:
        if when and warning not in self.warnings:
            self.warnings.append(warning)

    def result(self) -> Calculation:
        return Calculation(sums=self.sums, warnings=self.warnings)
