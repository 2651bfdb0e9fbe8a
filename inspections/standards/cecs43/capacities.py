"""Capacities of tenons, corbels and bearings as built. Forces are in kN, lengths in mm."""

from collections.abc import Callable
from dataclasses import replace

from ..core import quantities
from ..core.bands import between
from ..core.capacity import FC, FY, KILO, MEGA, Worksheet, all_or_none
from ..core.citations import Evidence
from ..core.detailing import choice, chosen, figure
from ..core.fields import Field, ImpossibleValues, Values
from ..core.formulas import Term, greatest, least, term, terms
from ..core.kinds import Calculation, Tool
from ..core.text import Text
from .standard import CECS_43

_CAPACITY = Text("Capacity", "承载力")
_BETA = Text("Gain under local load, β", "局部受压强度提高系数 β")
_CORBEL_SHEAR = Text("Shear on the corbel, V", "牛腿剪力设计值 V")
_BASE_TOO_SMALL = Text(
    "Ab cannot be less than the loaded area, {area} mm².", "Ab 不能小于局部受压面积 {area} mm²。"
)
_KEYS_NOT_NEEDED = Text(
    "V2 is under 0.1 fc b h, so the keys should not be taken to bear load (4.3.4).",
    "V2 小于 0.1 fc b h，应采用构造齿槽（4.3.4）。",
)
_NOT_BELOW_HOISTING = Text(
    "In service the corbel would take less than while hoisting, so V1 is used.",
    "使用阶段剪力小于吊装阶段，已按 V1 取值。",
)


def _meshes(values: Values) -> Term:
    """2 ρv fy, in MPa."""
    ratio, fy = terms(values, "mesh_ratio", "mesh_fy")
    return 2 * ratio / 100 * fy


def local_bearing(values: Values) -> Calculation:
    force, fc, loaded, base, core = terms(values, "force", "fc", "loaded", "base", "core")
    sheet = Worksheet()
    beta = sheet.step(_BETA, (base / loaded).sqrt(), "")
    of_core = sheet.step(Text.same("βcor"), (least(core, base) / loaded).sqrt(), "")
    capacity = (beta * fc + _meshes(values) * of_core) * loaded / KILO
    sheet.compare(force, sheet.step(_CAPACITY, capacity))
    return sheet.result()


def tenon(values: Values) -> Calculation:
    force, fc, area, fy, steel = terms(values, "force", "fc", "area", "fy", "steel_area")
    concrete = fc * area
    if all_or_none(values, "mesh_ratio", "mesh_fy", "core"):
        concrete = (fc + _meshes(values)) * values.text("core")
    sheet = Worksheet()
    sheet.compare(force, sheet.step(_CAPACITY, (concrete + fy * steel) / KILO))
    return sheet.result()


def _corbel_shear(sheet: Worksheet, values: Values) -> Term:
    hoisting, service = terms(values, "hoisting_shear", "service_shear")
    fc, width, depth = terms(values, "fc", "beam_width", "beam_depth")
    alpha = term("1.0" if chosen("sagging")(values) else "0.8")
    share = term("0.056" if chosen("seismic")(values) else "0.07")
    shear = sheet.step(
        _CORBEL_SHEAR, hoisting + alpha * (service - share * fc * width * depth / KILO)
    )
    sheet.warn(_NOT_BELOW_HOISTING, when=shear.value < hoisting.value)
    return hoisting if shear.value < hoisting.value else shear


def corbel(values: Values) -> Calculation:
    reach, depth, fy, steel = terms(values, "reach", "corbel_depth", "fy", "steel_area")
    sheet = Worksheet()
    shear = _corbel_shear(sheet, values)
    arm = sheet.step(Text("Lever a", "力臂 a"), greatest(reach + 20, term("0.3") * depth), "mm")
    needed = shear * KILO * arm / (term("0.85") * fy * depth)
    label = Text("Tension bars needed, As1", "所需纵向受拉钢筋 As1")
    sheet.compare(sheet.step(label, needed, "mm²"), steel, "mm²", _AGAINST_FOUND)
    if sagging := all_or_none(values, "moment", "anchor_lever", "anchor_area"):
        moment, lever, anchors = sagging
        label = Text("Anchor bars needed, As2", "所需水平锚筋 As2")
        needed = term("1.2") * moment * MEGA / (fy * lever)
        sheet.compare(sheet.step(label, needed, "mm²"), anchors, "mm²", _AGAINST_FOUND)
    return sheet.result()


def steel_corbel(values: Values) -> Calculation:
    reach, modulus, moment, inertia, web = terms(
        values, "reach", "modulus", "first_moment", "inertia", "web"
    )
    fc, axial, width, depth = terms(values, "fc", "axial_force", "column_width", "column_depth")
    flange, base = terms(values, "flange", "base")
    sheet = Worksheet()
    if chosen("bearing_keys")(values):
        hoisting, service = terms(values, "hoisting_shear", "service_shear")
        shear = sheet.step(_CORBEL_SHEAR, hoisting + term("0.3") * service)
        least_service = term("0.1") * fc * values["beam_width"] * values["beam_depth"] / KILO
        sheet.warn(_KEYS_NOT_NEEDED, when=service.value < least_service.value)
    else:
        shear = _corbel_shear(sheet, values)
    bending = shear * KILO * (reach + 20) / modulus
    shearing = shear * KILO * moment / (inertia * web)
    for label, stress, strength in (
        (Text("Bending stress", "弯曲应力"), bending, "f"),
        (Text("Shear stress", "剪应力"), shearing, "fv"),
    ):
        sheet.compare(sheet.step(label, stress, "MPa"), term(values[strength]), "MPa")
    embedded, divisor = depth, term(3)
    if "embedded" in values:
        embedded = term(values["embedded"])
        divisor = 3 + 4 * reach / embedded
    loaded = flange * embedded
    if base.value < loaded.value:
        raise ImpossibleValues({"base": _BASE_TOO_SMALL.format(area=loaded.worked_out().text)})
    beta = sheet.step(_BETA, (base / loaded).sqrt(), "")
    bearing = (beta * fc - axial * KILO / (width * depth)) * loaded / divisor / KILO
    sheet.compare(shear, sheet.step(Text("Bearing in the column", "柱内局部受压承载力"), bearing))
    return sheet.result()


def beam_seat(values: Values) -> Calculation:
    shear, ftk, width, depth, reach = terms(
        values, "hoisting_shear", "ftk", "width", "depth", "reach"
    )
    sheet = Worksheet()
    capacity = term("0.8") * ftk * width * depth / (term("0.5") + reach / depth) / KILO
    holds = sheet.compare(shear, sheet.step(_CAPACITY, capacity))
    sheet.warn(Text("Prop the beam while it is built.", "应在梁下设施工临时支撑。"), when=not holds)
    return sheet.result()


def steel_prop(values: Values) -> Calculation:
    force, area, strength = terms(values, "force", "area", "f")
    sheet = Worksheet()
    sheet.compare(sheet.step(Text("Stress", "压应力"), force * KILO / area, "MPa"), strength, "MPa")
    return sheet.result()


def stacked_joint(values: Values) -> Calculation:
    column_fc, fc, area, core = terms(values, "column_fc", "fc", "area", "core")
    sheet = Worksheet()
    column = sheet.step(Text("The column", "预制柱"), column_fc * area / KILO)
    joint = (fc * area + _meshes(values) * core) / KILO
    sheet.compare(column, sheet.step(Text("The beam's end, with its meshes", "梁端柱体"), joint))
    return sheet.result()


def _force(name: str, en: str, zh: str) -> Field:
    return Field(name, Text(en, zh), "kN")


def _area(name: str, en: str, zh: str, not_below: str = "") -> Field:
    return figure(name, en, zh, "mm²", not_below=not_below)


def _optional(*fields: Field) -> list[Field]:
    return [replace(each, required=False) for each in fields]


def _steel_strength(name: str, en: str, zh: str) -> Field:
    return figure(name, en, zh, "MPa", possible=between(50, 600))


def _tool(
    code: str,
    title: Text,
    calculate: Callable[[Values], Calculation],
    clauses: str,
    *fields: Field,
    evidence: Evidence = Evidence.PRINTED,
) -> Tool:
    citation = CECS_43.cite(*clauses.split(), evidence=evidence)
    return Tool(
        code=f"frame-{code}", title=title, citation=citation, fields=fields, calculate=calculate
    )


_AGAINST_FOUND = Text("Needed against found", "所需面积与实配面积比较")
_FORCE = _force("force", "Axial force while hoisting, N1", "吊装阶段轴向压力设计值 N1")
_HOISTING = _force("hoisting_shear", "Shear while hoisting, V1", "吊装阶段剪力设计值 V1")
_REACH = figure("reach", "From the reaction to the edge, a", "反力作用点至边缘的距离 a")
_CORE = _area("core", "Core inside the meshes, Acor", "网片范围内的核芯面积 Acor")
_MESHES = (
    Field(
        "mesh_ratio",
        Text("Meshes by volume, ρv", "网片体积配筋率 ρv"),
        "%",
        possible=between(0, 15),
    ),
    replace(FY, name="mesh_fy", label=Text("Design strength of the meshes", "网片钢筋强度设计值")),
)
_STEEL = Field("steel_area", Text("Main bars, as found", "实配纵向钢筋面积"), "mm²")
_F = _steel_strength("f", "Design strength of the steel, f", "钢材强度设计值 f")
_SHARED_SHEAR = (
    choice("seismic", "Seismic design", "抗震设计"),
    _HOISTING,
    _force("service_shear", "Shear in service, V2", "使用阶段剪力设计值 V2"),
    choice("sagging", "The moment that goes with V2 is positive", "与 V2 相应的弯矩为正弯矩"),
    figure("beam_width", "Width of the precast beam", "预制梁截面宽度", **quantities.SECTION),
    figure("beam_depth", "Depth of the precast beam", "预制梁截面高度", **quantities.SECTION),
    replace(
        FC,
        label=Text(
            "Design compressive strength fc as found: the lower of the column's and the beam's",
            "实际强度等级的 fc（取预制柱、预制梁的较低者）",
        ),
    ),
    replace(
        _REACH,
        label=Text(
            "From the reaction to the column, without the 20 mm for erection",
            "反力作用点至柱边缘的距离（不含 20 mm 安装偏差）",
        ),
    ),
)

CAPACITY_TOOLS = (
    _tool(
        "local-bearing",
        Text("Local bearing over meshes", "配置钢筋网片的局部受压承载力"),
        local_bearing,
        "2.2.3 3.1.3",
        _FORCE,
        FC,
        _area("loaded", "Loaded area, Al", "局部受压面积 Al"),
        _area("base", "Design base area, Ab", "计算底面积 Ab", "loaded"),
        _CORE,
        *_MESHES,
    ),
    _tool(
        "tenon-compression",
        Text("A tenon while hoisting", "吊装阶段榫头受压承载力"),
        tenon,
        "3.1.3 4.4.3",
        _FORCE,
        FC,
        _area("area", "Section of the tenon's foot, Ac", "榫头底部截面面积 Ac", "core"),
        _STEEL,
        FY,
        *_optional(*_MESHES, _CORE),
    ),
    _tool(
        "corbel-steel",
        Text("Bars of a corbel", "明牛腿配筋"),
        corbel,
        "4.1.5 4.1.6 4.1.7",
        *_SHARED_SHEAR,
        figure("corbel_depth", "Effective depth of the corbel, h0", "牛腿有效高度 h0"),
        _STEEL,
        FY,
        *_optional(
            Field("moment", Text("Positive seismic moment, M", "地震组合的梁端正弯矩 M"), "kN·m"),
            figure("anchor_lever", "Its lever, hb0 − as", "内力臂 hb0 − as"),
            Field("anchor_area", Text("Anchor bars, as found", "实配水平锚筋面积"), "mm²"),
        ),
        evidence=Evidence.READING,  # the scan of 4.1.7 has lost the brackets round hb0 − as
    ),
    _tool(
        "hidden-corbel",
        Text("A hidden steel corbel", "型钢暗牛腿承载力"),
        steel_corbel,
        "4.3.3 4.3.4 4.3.5",
        choice("bearing_keys", "The keys bear load", "采用受力齿槽"),
        *_SHARED_SHEAR,
        figure("modulus", "Section modulus, Wx", "截面抵抗矩 Wx", "mm³"),
        figure("first_moment", "First moment, S", "面积矩 S", "mm³"),
        figure("inertia", "Second moment, I", "惯性矩 I", "mm⁴"),
        figure("web", "Thickness of the web, tw", "腹板厚度 tw"),
        _F,
        _steel_strength("fv", "Its design shear strength, fv", "钢材抗剪强度设计值 fv"),
        figure("flange", "Whole width of the flanges, b", "翼缘总宽度 b"),
        *_optional(figure("embedded", "Edge column: embedded length, l", "边柱：埋置长度 l")),
        _area("base", "Design base area, Ab", "计算底面积 Ab"),
        _force("axial_force", "Compression in the column, N", "柱轴向压力设计值 N"),
        figure("column_width", "Column width bc", "柱截面宽度 bc", **quantities.SECTION),
        figure("column_depth", "Column depth hc", "柱截面高度 hc", **quantities.SECTION),
        evidence=Evidence.READING,  # it has no h0, so a is not raised to 0.3 h0
    ),
    _tool(
        "beam-seat",
        Text("Cracking of a beam's end while hoisting", "吊装阶段梁端斜截面抗裂"),
        beam_seat,
        "4.4.4 4.5.2",
        _HOISTING,
        figure(
            "ftk",
            "Characteristic tensile strength ftk",
            "抗拉强度标准值 ftk",
            "MPa",
            possible=between("0.5", 10),
        ),
        figure("width", "Width of the end, b", "梁端部宽度 b", **quantities.SECTION),
        figure("depth", "Effective depth h0", "截面有效高度 h0", **quantities.SECTION),
        _REACH,
    ),
    _tool(
        "steel-prop",
        Text("An embedded tube while hoisting", "吊装阶段预埋钢管受压承载力"),
        steel_prop,
        "4.6.3",
        _FORCE,
        _area("area", "Net section of the tube, An", "钢管净截面面积 An"),
        _F,
    ),
    _tool(
        "stacked-compression",
        Text("Compression through a stacked joint", "叠压浆锚式节点受压承载力"),
        stacked_joint,
        "4.6.5",
        replace(FC, name="column_fc", label=Text("fc of the precast column", "预制柱混凝土 fc")),
        replace(FC, label=Text("fc of the beam's end, as found", "梁端柱体实际强度等级的 fc")),
        _area("area", "Section of the column, A", "柱截面面积 A", "core"),
        _CORE,
        *_MESHES,
        evidence=Evidence.READING,  # fv in the scan is taken as the meshes' fy
    ),
)
