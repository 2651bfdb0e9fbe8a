"""What every recheck of steel-fibre concrete shares: λf, its coefficient, and its form."""

from collections.abc import Callable
from typing import NamedTuple

from ..core import quantities
from ..core.bands import between
from ..core.capacity import Worksheet
from ..core.citations import Evidence
from ..core.detailing import figure
from ..core.fields import Field, ImpossibleValues, Values
from ..core.formulas import Term, least, term, terms
from ..core.kinds import Calculation, Tool
from ..core.text import Text
from .as_found import FOUND_FIELDS, as_found
from .fibre_gain import LEAST_FRACTION, MOST_FRACTION, TABULATED_GRADES, fibre_factor_of
from .standard import CECS_38

Recheck = Callable[[Worksheet, Values, Term, Term], None]  # is given the coefficient and λf

CAPACITY = Text("Capacity with the fibre", "计入钢纤维的承载力")
WIDTH = figure("width", "Width b", "截面宽度 b", **quantities.SECTION)
FORCE = Field("demand", Text("Design force", "作用力设计值"), "kN")

_NOT_TABULATED = Text(
    "The standard gives none for this strength. Enter a tested value, or 0 to leave the fibre out.",
    "规程未给出该强度下的取值，请填写试验确定的系数；填 0 则不计钢纤维的作用。",
)
_TOO_LITTLE = Text(
    "Under 0.5% it is not steel-fibre concrete (2.2.2), so the fibre is not counted.",
    "体积率小于 0.5%，不属于钢纤维混凝土（2.2.2），未计入钢纤维的作用。",
)
_TOO_MUCH = Text(
    "The standard covers fractions up to 2% (2.2.2), so no more than that is counted.",
    "规程适用的体积率不大于 2%（2.2.2），超出部分未计入。",
)


class Coefficient(NamedTuple):
    """The fibre's effect on one property. A tested value goes before the printed one."""

    tested: Field
    printed: Callable[[Values], str | None]

    def of(self, values: Values) -> Term:
        if self.tested.name in values:
            return term(values.text(self.tested.name))
        if printed := self.printed(values):
            return term(printed)
        if values["fraction"] < LEAST_FRACTION:
            return term(0)
        raise ImpossibleValues({self.tested.name: _NOT_TABULATED})


def tested(name: str, en: str, zh: str) -> Field:
    return Field(name, Text(en, zh), possible=between(0, 3), required=False)


def printed_beta(printed: str) -> Coefficient:
    field = tested(
        "beta",
        f"Tested coefficient β, instead of {printed}",
        f"试验确定的影响系数 β（不填取 {printed}）",
    )
    return Coefficient(
        field, lambda values: printed if TABULATED_GRADES.holds(values["strength"]) else None
    )


def capped(factor: Term) -> Term:
    """λf, in the formulas that stop it at 1.2."""
    return least(factor, "1.2")


def recheck_tool(
    code: str,
    title: Text,
    recheck: Recheck,
    coefficient: Coefficient,
    clauses: str,
    *fields: Field,
    evidence: Evidence = Evidence.PRINTED,
) -> Tool:
    def calculate(values: Values) -> Calculation:
        sheet = Worksheet()
        recheck(sheet, values, coefficient.of(values), _fibre_factor(sheet, values))
        return sheet.result()

    return Tool(
        code=f"fibre-{code}",
        title=title,
        citation=CECS_38.cite(*clauses.split(), evidence=evidence),
        fields=(*FOUND_FIELDS, *fields, coefficient.tested),
        calculate=calculate,
        as_found=as_found,
    )


def _fibre_factor(sheet: Worksheet, values: Values) -> Term:
    fraction, length, diameter = terms(values, "fraction", "fibre_length", "fibre_diameter")
    if fraction.value > MOST_FRACTION:
        sheet.warn(_TOO_MUCH)
        fraction = least(fraction, MOST_FRACTION)
    too_little = fraction.value < LEAST_FRACTION
    sheet.warn(_TOO_LITTLE, when=too_little)
    factor = term(0) if too_little else fibre_factor_of(fraction, length, diameter)
    return sheet.step(Text("Fibre factor λf", "钢纤维含量特征参数 λf"), factor, "")
