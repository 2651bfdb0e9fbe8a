"""Rectangular sections of steel-fibre concrete as built (4.2). Forces are in kN, lengths in mm."""

from dataclasses import replace
from typing import NamedTuple

from ..core import quantities
from ..core.bands import between
from ..core.capacity import FC, FT, FY, KILO, MEGA, Worksheet, all_or_none
from ..core.citations import Evidence
from ..core.detailing import figure
from ..core.fields import Field, Values
from ..core.formulas import Term, term, terms
from ..core.text import Text
from .recheck_tool import CAPACITY, FORCE, WIDTH, capped, printed_beta, recheck_tool

_DEPTH = Text("Depth in compression, x", "受压区高度 x")
_TOO_DEEP = Text(
    "x is more than ξb h0, so these formulas do not apply. Use the code for plain concrete.",
    "x 大于 ξb h0，本公式不适用，应按混凝土结构设计规范计算。",
)
_TOO_SHALLOW = Text(
    "x is too small for these formulas. With bars in compression it must reach 2 a′s.",
    "x 过小，本公式不适用；计入受压钢筋时，x 不应小于 2 a′s。",
)


class _Section(NamedTuple):
    """A rectangle with its bars, and the stress that the fibre carries across its cracks."""

    b: Term
    h: Term
    a: Term  # from the face in tension to its bars
    h0: Term
    fcm: Term
    ftb: Term
    tension: Term  # fy As, in N
    compression: Term  # fy′ As′
    a_top: Term

    def moment(self, x: Term, xt: Term) -> Term:
        concrete = self.fcm * self.b * x * (self.h0 - x / 2)
        fibre = self.ftb * self.b * xt * (xt / 2 - self.a)
        return concrete + self.compression * (self.h0 - self.a_top) - fibre


def _section(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> _Section:
    b, h, a, fcm, ft, fy, area = terms(
        values, "width", "height", "cover", "fcm", "ft", "fy", "area"
    )
    compression = a_top = term(0)
    if top_bars := all_or_none(values, "top_area", "top_fy", "top_cover"):
        top_area, top_fy, a_top = top_bars
        compression = top_fy * top_area
    label = Text("Stress in the cracked fibre concrete, ftb", "受拉区等效抗拉强度 ftb")
    ftb = sheet.step(label, ft * beta * capped(factor), "MPa", fine=True)
    return _Section(b, h, a, (h - a).worked_out(), fcm, ftb, fy * area, compression, a_top)


def _tension_zone(sheet: Worksheet, values: Values, section: _Section, x: Term) -> Term | None:
    """xt, or None where the formulas do not hold for this x."""
    too_deep = x.value > values["xi_b"] * section.h0.value
    too_shallow = x.value <= 0 or x.value < 2 * section.a_top.value
    sheet.warn(_TOO_DEEP, when=too_deep)
    sheet.warn(_TOO_SHALLOW, when=too_shallow)
    if too_deep or too_shallow:
        return None
    return sheet.step(
        Text("Depth in tension, xt", "受拉区高度 xt"), section.h - term("1.25") * x, "mm"
    )


def bending(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    s = _section(sheet, values, beta, factor)
    balance = (s.tension - s.compression + s.ftb * s.b * s.h) / (s.b * (s.fcm + s.ftb * "1.25"))
    x = sheet.step(_DEPTH, balance, "mm")
    if xt := _tension_zone(sheet, values, s, x):
        capacity = sheet.step(CAPACITY, s.moment(x, xt) / MEGA, "kN·m")
        sheet.compare(term(values["demand"]), capacity, "kN·m")


def eccentric_compression(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    """The two equations of 4.2.4, without N, are A x² + B x + C = 0."""
    s, e = _section(sheet, values, beta, factor), term(values["eccentricity"])
    fibre = s.ftb * s.b * s.h
    a = sheet.step(Text.same("A"), s.b * (s.fcm / 2 + s.ftb * "0.78125"), "N/mm")
    b = sheet.step(Text.same("B"), s.b * (s.fcm + s.ftb * "1.25") * (e - s.h0), "N")
    of_forces = e * (s.compression - s.tension - fibre)
    of_moments = fibre * (s.h / 2 - s.a) - s.compression * (s.h0 - s.a_top)
    c = sheet.step(Text.same("C"), of_forces + of_moments, "N·mm")
    if (discriminant := b.squared() - 4 * a * c).value < 0:
        sheet.warn(_TOO_SHALLOW)
        return
    x = sheet.step(_DEPTH, (discriminant.sqrt() - b) / (2 * a), "mm")
    if xt := _tension_zone(sheet, values, s, x):
        force = s.fcm * s.b * x + s.compression - s.tension - s.ftb * s.b * xt
        sheet.compare(term(values["demand"]), sheet.step(CAPACITY, force / KILO))


_COVER = between(5, 500)
_SECTION = (
    WIDTH,
    figure("height", "Height h", "截面高度 h", not_below="cover", **quantities.SECTION),
    replace(
        FC,
        name="fcm",
        label=Text(
            "Design strength in bending fcm, of the grade as found",
            "实际强度等级的弯曲抗压强度设计值 fcm",
        ),
    ),
    FT,
    Field("area", Text("Bars in tension, As", "受拉钢筋面积 As"), "mm²"),
    FY,
    figure(
        "cover",
        "From the bars in tension to the face, as",
        "受拉钢筋合力点至边缘的距离 as",
        possible=_COVER,
    ),
    figure(
        "xi_b",
        "Balanced depth ratio ξb",
        "相对界限受压区高度 ξb",
        "",
        possible=between("0.2", "0.8"),
    ),
    figure("top_area", "Bars in compression, A′s", "受压钢筋面积 A′s", "mm²", required=False),
    replace(
        FY,
        name="top_fy",
        label=Text("Design strength of the bars in compression, f′y", "受压钢筋强度设计值 f′y"),
        required=False,
    ),
    figure(
        "top_cover",
        "From the bars in compression to the face, a′s",
        "受压钢筋合力点至边缘的距离 a′s",
        possible=_COVER,
        required=False,
    ),
)

SECTION_RECHECKS = (
    recheck_tool(
        "bending",
        Text("Bending of a rectangular section", "矩形截面受弯承载力"),
        bending,
        printed_beta("1.30"),
        "4.2.2 4.2.3",
        Field("demand", Text("Design moment M", "弯矩设计值 M"), "kN·m"),
        *_SECTION,
        evidence=Evidence.READING,  # the scan's x ≥ 2 as is taken as 2 a′s
    ),
    recheck_tool(
        "eccentric-compression",
        Text("Compression at a large eccentricity", "矩形截面大偏心受压承载力"),
        eccentric_compression,
        printed_beta("1.30"),
        "4.2.2 4.2.4",
        FORCE,
        figure(
            "eccentricity",
            "From the force to the bars in tension, e",
            "轴向力至受拉钢筋合力点的距离 e",
        ),
        *_SECTION,
        evidence=Evidence.READING,
    ),
)
