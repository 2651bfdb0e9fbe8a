"""Shear capacity of precast joints as built. Several standards print these same formulas."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial

from .bands import Band, between
from .capacity import AXIAL_FORCE, FC, FY, KILO, STEEL_AREA, Worksheet
from .citations import Citation
from .detailing import figure
from .fields import Field, Shape, Values
from .formulas import Term, greatest, term, terms
from .kinds import Calculation, Tool
from .text import Text

_JOINT_GAMMA_RE = "0.85"  # Grouted table 5.1.9
_ETA = {"1": "1.2", "2": "1.2", "3": "1.1", "4": "1.1"}

SEISMIC_CLASSES = {
    str(number): Text(f"Class {number}", f"{zh}级") for number, zh in enumerate("一二三四", 1)
}

_PERSISTENT = Text("Capacity Vu, persistent situation", "持久设计状况受剪承载力 Vu")
_SEISMIC = Text("Capacity VuE, seismic situation", "地震设计状况受剪承载力 VuE")
_PULLED_APART = Text(
    "The tension leaves the joint no shear capacity.", "轴向拉力过大，接缝已无受剪承载力。"
)
_NOT_COMPARED = Text(
    "No design shear is given, so nothing was compared.", "未填写剪力设计值，未作比较。"
)
_ASSUMED = Text("{name} is not given, and is taken as {value}.", "未填写 {name}，取 {value}。")
_NO_CLASS = Text("No seismic class is given, so ηj is taken as 1.2.", "未填写抗震等级，ηj 取 1.2。")


def _optional(name: str, en: str, zh: str, unit: str, possible: Band) -> Field:
    return figure(name, en, zh, unit, possible=possible, required=False)


# The formulas take the precast member's concrete, not the joint's (Staggered 5.2.3, 5.2.6, 5.2.7).
# The upper bound lets in C80 and keeps out CU grades.
_PRECAST_FC = replace(
    FC,
    label=Text(
        "Design compressive strength fc of the precast member, not of the joint's concrete",
        "预制构件（而非后浇区）混凝土轴心抗压强度设计值 fc",
    ),
    possible=between(5, 36),
)
_FORCE = between(0, 1_000_000)
_AREA = between(0, 100_000_000)
_BEAM_END = (
    figure(
        "topping_area", "Section of the topping, Ac", "叠合层截面面积 Ac", "mm²", possible=_AREA
    ),
    figure(
        "key_area",
        "Root area of the keys, Ak: the lesser of cast and precast",
        "键槽根部截面面积之和 Ak（后浇与预制取较小值）",
        "mm²",
        possible=_AREA,
    ),
    _optional("shear", "Design shear Vjd, persistent", "持久状况剪力设计值 Vjd", "kN", _FORCE),
    _optional("gamma_0", "Importance factor γ0", "结构重要性系数 γ0", "", between("1.0", "1.5")),
)
_SEISMIC_DEMAND = (
    _optional(
        "seismic_shear", "Design shear VjdE, seismic", "地震状况剪力设计值 VjdE", "kN", _FORCE
    ),
    _optional(
        "gamma_re",
        "Seismic adjustment γRE",
        "承载力抗震调整系数 γRE",
        "",
        between(_JOINT_GAMMA_RE, 1),
    ),
    _optional(
        "member_capacity",
        "Member's shear capacity Vmua, in a confined or strengthened zone",
        "构件斜截面受剪承载力 Vmua（箍筋加密区、底部加强部位）",
        "kN",
        _FORCE,
    ),
    Field(
        "seismic_class",
        Text("Seismic class", "抗震等级"),
        shape=Shape.CHOICE,
        choices=SEISMIC_CLASSES,
        required=False,
    ),
)


def _wall_formula(fy: Term, area: Term, axial: Term) -> Term:
    formula = term("0.6") * fy * area / KILO + term("0.8") * axial
    return formula if formula.value >= 0 else greatest(formula, 0)


def _dowel_formula(fc: Term, fy: Term, area: Term) -> Term:
    return term("1.65") * area * (fc * fy).sqrt() / KILO


def _column_formula(fc: Term, fy: Term, area: Term, axial: Term) -> Term:
    if axial.value >= 0:
        return term("0.8") * axial + _dowel_formula(fc, fy, area)
    tension, bars = term(-axial.value) * KILO, area * fy
    if tension.value >= bars.value:
        return term(0)
    return _dowel_formula(fc, fy * (1 - (tension / bars).squared()), area)


def _beam_formula(values: Values, of_topping: str, of_keys: str) -> Term:
    fc, fy, area, topping, keys = terms(
        values, "fc", "fy", "steel_area", "topping_area", "key_area"
    )
    concrete = fc * (term(of_topping) * topping + term(of_keys) * keys) / KILO
    return concrete + _dowel_formula(fc, fy, area)


def wall_capacity(fy: Decimal, steel_area: Decimal, axial: Decimal) -> Decimal:
    """VuE of a wall's horizontal joint in kN, from MPa, mm² and kN."""
    return _wall_formula(term(fy), term(steel_area), term(axial)).value


def dowel_capacity(fc: Decimal, fy: Decimal, steel_area: Decimal) -> Decimal:
    """The bars' share, in kN."""
    return _dowel_formula(term(fc), term(fy), term(steel_area)).value


def column_capacity(fc: Decimal, fy: Decimal, steel_area: Decimal, axial: Decimal) -> Decimal:
    """VuE in kN. Compression adds friction; tension uses up the bars."""
    return _column_formula(term(fc), term(fy), term(steel_area), term(axial)).value


def _wall(values: Values) -> Calculation:
    formula = _wall_formula(*terms(values, "fy", "steel_area", "axial_force"))
    return _seismic(Worksheet(), values, formula)


def _column(values: Values) -> Calculation:
    formula = _column_formula(*terms(values, "fc", "fy", "steel_area", "axial_force"))
    return _seismic(Worksheet(), values, formula)


def _beam(values: Values) -> Calculation:
    sheet = Worksheet()
    capacity = sheet.step(_PERSISTENT, _beam_formula(values, "0.07", "0.10"))
    if "shear" in values:
        demand = _factor(sheet, values, "gamma_0", "γ0", "1.1") * values.text("shear")
        sheet.compare(demand, capacity, label=Text.same("γ0 Vjd ≤ Vu"))
    return _seismic(sheet, values, _beam_formula(values, "0.04", "0.06"))


def _seismic(sheet: Worksheet, values: Values, formula: Term) -> Calculation:
    capacity = sheet.step(_SEISMIC, formula)
    sheet.warn(_PULLED_APART, when=not capacity.value)
    if "seismic_shear" in values:
        allowed = capacity / _factor(sheet, values, "gamma_re", "γRE", _JOINT_GAMMA_RE)
        sheet.compare(term(values["seismic_shear"]), allowed, label=Text.same("VjdE ≤ VuE ÷ γRE"))
    if "member_capacity" in values:
        sheet.warn(_NO_CLASS, when="seismic_class" not in values)
        eta = term(_ETA[str(values.raw.get("seismic_class", "1"))])
        demand = eta * values.text("member_capacity")
        sheet.compare(demand, capacity, label=Text.same("ηj Vmua ≤ VuE"))
    sheet.warn(_NOT_COMPARED, when=all(line.holds is None for line in sheet.sums))
    return sheet.result()


def _factor(sheet: Worksheet, values: Values, name: str, symbol: str, usual: str) -> Term:
    sheet.warn(_ASSUMED.format(name=symbol, value=usual), when=name not in values)
    return term(values.text(name) if name in values else usual)


def _tool(
    fields: tuple[Field, ...],
    calculate: Callable[[Values], Calculation],
    *,
    code: str,
    title: Text,
    citation: Citation,
) -> Tool:
    asked = fields + _SEISMIC_DEMAND
    return Tool(code=code, title=title, citation=citation, fields=asked, calculate=calculate)


wall_joint_tool = partial(_tool, (FY, STEEL_AREA, AXIAL_FORCE), _wall)
column_joint_tool = partial(_tool, (_PRECAST_FC, FY, STEEL_AREA, AXIAL_FORCE), _column)
beam_joint_tool = partial(_tool, (_PRECAST_FC, FY, STEEL_AREA, *_BEAM_END), _beam)
