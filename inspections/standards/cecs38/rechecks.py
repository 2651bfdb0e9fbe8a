"""Members of steel-fibre concrete as built (2.2, chapters 4 and 5), in kN and mm.

What the text takes from the code for plain concrete is an input.
"""

from dataclasses import replace

from ..core import quantities
from ..core.bands import between
from ..core.capacity import DESIGN_SHEAR, FC, FT, KILO, Worksheet, all_or_none
from ..core.citations import Evidence
from ..core.detailing import figure
from ..core.fields import Field, ImpossibleValues, Values
from ..core.formulas import Term, greatest, least, term, terms
from ..core.text import Text
from .fibre_gain import FIBRE_TYPE, flexural_alpha, tensile_alpha
from .recheck_tool import (
    CAPACITY,
    FORCE,
    WIDTH,
    Coefficient,
    capped,
    printed_beta,
    recheck_tool,
    tested,
)
from .section_rechecks import SECTION_RECHECKS

_SECTION_LIMIT = Text("Limit of the section", "截面限值")
_NO_CRACK = Text("β λf must be under 1.", "β λf 应小于 1。")


def tensile_strength(sheet: Worksheet, values: Values, alpha: Term, factor: Term) -> None:
    """It takes the place of ft in the plain code's formulas for members with no bars."""
    demand, unaided = terms(values, "demand", "ft")
    label = Text("Design tensile strength with the fibre", "钢纤维混凝土抗拉强度设计值")
    sheet.compare(demand, sheet.step(label, unaided * (1 + alpha * factor), "MPa"), "MPa")


def flexural_strength(sheet: Worksheet, values: Values, alpha: Term, factor: Term) -> None:
    demand, unaided = terms(values, "demand", "plain")
    label = Text("Design flexural strength with the fibre", "钢纤维混凝土抗折强度设计值")
    strength = sheet.step(label, unaided * (1 + alpha * factor), "MPa")
    if "cycles" in values:
        worn = term("0.077") * term(values["cycles"]).lg()
        tired = strength * (term("0.944") - worn + term("0.12") * factor)
        strength = sheet.step(Text("In fatigue", "抗折疲劳强度设计值"), tired, "MPa")
    sheet.compare(demand, strength, "MPa")


def _confined(factor: Term) -> Term:
    return 1 + term("0.15") * capped(factor)


def shear(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    concrete, hoops, fc, b, h0, web = terms(
        values, "concrete", "hoops", "fc", "width", "depth", "web"
    )
    capacity = sheet.step(CAPACITY, concrete * (1 + beta * factor) + hoops)
    slenderness = least(greatest(web / b, 4), 6)
    zeta = sheet.step(Text.same("ζv1"), term("0.25") - term("0.025") * (slenderness - 4), "")
    ceiling = sheet.step(_SECTION_LIMIT, zeta * fc * b * h0 * _confined(factor) / KILO)
    sheet.compare(term(values["shear"]), least(capacity, ceiling))


def punching(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    demand, unaided = terms(values, "demand", "plain")
    sheet.compare(demand, sheet.step(CAPACITY, unaided * (1 + beta * capped(factor))))


def local_bearing(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    demand, unaided = terms(values, "demand", "plain")
    capacity = sheet.step(CAPACITY, unaided * (1 + beta * factor))
    if meshed := all_or_none(values, "net_area", "gain", "fc"):
        area, under_load, fc = meshed
        ceiling = term("1.5") * under_load * fc * area * _confined(factor) / KILO
        capacity = least(capacity, sheet.step(_SECTION_LIMIT, ceiling))
    sheet.compare(demand, capacity)


def cracking_moment(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    demand, unaided = terms(values, "demand", "plain")
    label = Text("Cracking moment with the fibre", "计入钢纤维的抗裂弯矩")
    sheet.compare(demand, sheet.step(label, unaided * (1 + beta * factor), "kN·m"), "kN·m")


def crack_width(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    if (beta * factor).value >= 1:
        raise ImpossibleValues({"fraction": _NO_CRACK})
    unaided, allowed = terms(values, "plain", "allowed")
    label = Text("Widest crack with the fibre", "计入钢纤维的最大裂缝宽度")
    width = sheet.step(label, unaided * (1 - beta * factor), "mm", fine=True)
    sheet.compare(width, allowed, "mm", Text("Against the limit", "与限值比较"))


def stiffness(sheet: Worksheet, values: Values, beta: Term, factor: Term) -> None:
    label = Text("Short-term stiffness with the fibre, Bfs", "计入钢纤维的短期刚度 Bfs")
    sheet.step(label, term(values["plain"]) * (1 + beta * factor), "kN·m²")


def _effect(name: str, en: str, zh: str, unit: str = "kN") -> Field:
    return Field(name, Text(en, zh), unit)


def _plain(en: str, zh: str, unit: str = "kN") -> Field:
    return figure(
        "plain", f"{en} with no fibre, at the strength found", f"按实际强度、不计钢纤维的{zh}", unit
    )


_STRESS = _effect(
    "demand",
    "Design stress, or the strength that the design relied on",
    "应力设计值，或设计所取的强度",
    "MPa",
)
_ALPHA = tested(
    "alpha",
    "Tested coefficient α, instead of table 2.2.3",
    "试验确定的影响系数 α（不填按表 2.2.3）",
)

RECHECKS = (
    *SECTION_RECHECKS,
    recheck_tool(
        "shear",
        Text("Shear of a beam", "斜截面受剪承载力"),
        shear,
        printed_beta("0.90"),
        "4.3.1 4.3.2",
        DESIGN_SHEAR,
        _effect(
            "concrete", "Vc with no fibre, at the strength found", "按实际强度、不计钢纤维的 Vc"
        ),
        _effect("hoops", "The stirrups' share, Vs", "箍筋承担的 Vs"),
        FC,
        WIDTH,
        figure("depth", "Effective depth h0", "截面有效高度 h0", **quantities.SECTION),
        figure("web", "Height of the web, hw", "腹板高度 hw", **quantities.SECTION),
    ),
    recheck_tool(
        "punching",
        Text("Punching of a slab", "板受冲切承载力"),
        punching,
        printed_beta("0.50"),
        "4.4.1",
        FORCE,
        _plain("Punching capacity Npu", "受冲切承载力 Npu"),
    ),
    recheck_tool(
        "local-bearing",
        Text("Local bearing", "局部受压承载力"),
        local_bearing,
        printed_beta("0.34"),
        "4.1.6 4.5.1 4.5.2",
        FORCE,
        _plain("Bearing capacity Nlu", "局部受压承载力 Nlu"),
        figure(
            "net_area",
            "With meshes: net loaded area, Aln",
            "配间接钢筋时：局部受压净面积 Aln",
            "mm²",
            required=False,
        ),
        figure(
            "gain",
            "With meshes: gain under local load",
            "配间接钢筋时：局部受压强度提高系数",
            "",
            possible=between(1, 5),
            required=False,
        ),
        replace(
            FC,
            label=Text("With meshes: fc of the grade as found", "配间接钢筋时：实际强度等级的 fc"),
            required=False,
        ),
        evidence=Evidence.READING,  # 4.5.2 explains no βf, and its "λf > 1.2" is lost
    ),
    recheck_tool(
        "cracking-moment",
        Text("Cracking moment", "抗裂弯矩"),
        cracking_moment,
        printed_beta("0.60"),
        "5.1.1",
        _effect("demand", "Moment in service, M", "正常使用阶段的弯矩 M", "kN·m"),
        _plain("Cracking moment Mcr", "抗裂弯矩 Mcr", "kN·m"),
    ),
    recheck_tool(
        "crack-width",
        Text("Width of cracks", "最大裂缝宽度"),
        crack_width,
        printed_beta("0.35"),
        "5.2.1",
        replace(_plain("Widest crack wmax", "最大裂缝宽度 wmax", "mm"), possible=between(0, 5)),
        figure("allowed", "Widest crack allowed", "裂缝宽度限值", possible=between(0, 1)),
    ),
    recheck_tool(
        "stiffness",
        Text("Short-term stiffness", "短期刚度"),
        stiffness,
        printed_beta("0.35"),
        "5.3.1",
        _plain("Short-term stiffness Bs", "短期刚度 Bs", "kN·m²"),
    ),
    recheck_tool(
        "tensile-strength",
        Text("Tensile strength, for a member with no bars", "无筋构件的抗拉强度"),
        tensile_strength,
        Coefficient(_ALPHA, lambda values: tensile_alpha(values, values["strength"])),
        "2.2.3 4.1.4 4.1.5",
        FIBRE_TYPE,
        _STRESS,
        FT,
        evidence=Evidence.READING,  # the scan's α1, α2 and αf are taken as one
    ),
    recheck_tool(
        "flexural-strength",
        Text("Flexural strength of a pavement or a floor", "路面、地面的抗折强度"),
        flexural_strength,
        Coefficient(_ALPHA, lambda values: flexural_alpha(values, values["plain"])),
        "2.2.3 2.2.4",
        FIBRE_TYPE,
        _STRESS,
        replace(
            _plain("Design flexural strength ftm", "抗折强度设计值 ftm", "MPa"),
            possible=between(1, 15),
        ),
        figure(
            "cycles",
            "For fatigue: load cycles Ne",
            "验算疲劳时：荷载循环次数 Ne",
            "",
            possible=between(1, 10**10),
            required=False,
        ),
    ),
)
