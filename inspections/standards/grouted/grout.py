"""What fills the ducts: cement grout (table 4.2.5, or DB21's) or self-compacting concrete."""

from dataclasses import replace
from decimal import Decimal

from ..core import quantities
from ..core.bands import at_least, at_most, between
from ..core.detailing import derived, detail, entered, given, measure, precaution
from ..core.facts import LotFacts, Material
from ..core.features import Feature, said_to_have
from ..core.fields import Field
from ..core.formulas import term
from ..core.items import Item, Recorder
from ..core.observed import observed
from ..core.text import Text
from ..db21.grout import (
    CONNECTION,
    CONNECTIONS,
    GROUT_CORROSION,
    GROUT_FRESH,
    PRISM_STRENGTH_LIMITS,
)
from ..db21.standard import DB21
from .prisms import PrismStrength, is_prism_grout
from .standard import GROUTED

_STRENGTH = {1: Decimal(35), 3: Decimal(55), 28: Decimal(80)}  # MPa, by age in days


def _has_db21_connections(facts: LotFacts) -> bool:
    return said_to_have(facts, *CONNECTIONS)


DB21_GROUT = Feature(
    "db21-grout",
    Text("Sleeves or laps grouted to DB21", "按 DB21 灌浆的套筒连接或浆锚搭接"),
    _has_db21_connections,
)


def _has_cement_grout(facts: LotFacts) -> bool:
    """Laps in ducts take cement grout (4.2.5), and so does grouting that names no material.

    This standard has no sleeves, so only theirs is left to DB21.
    """
    connections = {d.values[CONNECTION.name] for d in facts.designs if CONNECTION.name in d.values}
    in_sleeves = said_to_have(facts, DB21_GROUT.name) and connections <= {"sleeve"}
    unnamed = said_to_have(facts, "grouting", DB21_GROUT.name) and not (
        said_to_have(facts, "infill") or _has_infill(facts)
    )
    return said_to_have(facts, "duct-laps") or (
        not in_sleeves and (unnamed or any(map(is_prism_grout, facts.own_batches)))
    )


def _has_infill(facts: LotFacts) -> bool:
    return any(batch.material is Material.GROUT and batch.grade for batch in facts.own_batches)


GROUT = Feature(
    "grout",
    Text("Ducts filled with cement grout", "通孔灌注水泥基灌浆料"),
    _has_cement_grout,
)
INFILL = Feature(
    "infill",
    Text("Ducts filled with self-compacting concrete", "通孔灌注自密实混凝土"),
    _has_infill,
)


def _has_grouting(facts: LotFacts) -> bool:
    stated = said_to_have(facts, GROUT.name, INFILL.name, DB21_GROUT.name, "duct-laps")
    return stated or any(batch.material is Material.GROUT for batch in facts.own_batches)


GROUTING = Feature("grouting", Text("Grouting of any kind", "灌浆或灌芯作业"), _has_grouting)

_EITHER_SIGN = between(-20, 20)  # grout that shrinks is bad, but possible


def _expansion(hours: int) -> Field:
    label = Text(f"Vertical expansion at {hours} h", f"{hours} h 竖向膨胀率")
    return Field(f"expansion_{hours}h", label, "%", possible=_EITHER_SIGN)


_EXPANSION = (
    entered(_expansion(3), shall=at_least("0.02")),
    given(_expansion(24)),
    derived(
        "expansion_gain",
        "Expansion from 3 h to 24 h",
        "24 h 与 3 h 膨胀率之差",
        "%",
        lambda values: term(values["expansion_24h"]) - values["expansion_3h"],
        shall=between("0.02", "0.5"),
    ),
)

GROUT_FLOW = detail(
    measure("flow", "Initial", "初始值", shall=at_least(200), **quantities.FLOW),
    measure(
        "retained_flow", "After 30 min", "30 min 保留值", shall=at_least(150), **quantities.FLOW
    ),
    code="grout-flow",
    title=Text("Flow of grout", "灌浆料流动度"),
    citation=GROUTED.cite("4.2.5"),
    method=Text("Flow cone, by GB/T 50448.", "按 GB/T 50448 用截锥圆模测定。"),
    feature=GROUT,
    recorder=Recorder.LAB,
    waivable=False,
)
GROUT_PROPERTIES = detail(
    *_EXPANSION,
    measure("bleeding", "Bleeding", "泌水率", "%", shall=at_most(0)),
    measure("chloride", "Chloride", "氯离子含量", "%", shall=at_most("0.06")),
    code="grout-properties",
    title=Text("Grout", "灌浆料性能"),
    citation=GROUTED.cite("4.2.5"),
    method=Text(
        "From the test report (GB/T 50448, GB/T 50080, GB/T 8077).",
        "按试验报告填写（GB/T 50448、GB/T 50080、GB/T 8077）。",
    ),
    feature=GROUT,
    recorder=Recorder.LAB,
    waivable=False,
)
GROUT_PRISMS = PrismStrength(
    code="grout-prisms",
    title=Text("Strength of grout", "灌浆料抗压强度"),
    citation=GROUTED.cite("4.2.5", "11.2.6"),
    limits_by_age=lambda _: _STRENGTH,
    feature=GROUT,
)
INFILL_PROPERTIES = detail(
    *_EXPANSION,
    measure(
        "aggregate",
        "Largest aggregate",
        "粗骨料最大粒径",
        shall=at_most(20),
        **quantities.AGGREGATE,
    ),
    measure("slump", "Slump", "坍落度", should=between(180, 220), **quantities.SLUMP),
    code="infill-properties",
    title=Text("Self-compacting infill", "自密实混凝土灌芯料"),
    citation=GROUTED.cite("4.2.5", "10.3.3"),
    method=Text("From the mix and its test report.", "按配合比及试验报告填写。"),
    feature=INFILL,
    recorder=Recorder.LAB,
    waivable=False,
)
DB21_PRISMS = PrismStrength(
    code="db21-grout-prisms",
    title=Text("Strength of grout (DB21)", "灌浆料抗压强度（DB21）"),
    citation=DB21.cite("4.3.2"),
    design_fields=(CONNECTION,),
    limits_by_age=lambda values: PRISM_STRENGTH_LIMITS[values.text(CONNECTION.name)],
    least_in={"erection": _STRENGTH},
    feature=DB21_GROUT,
)
DB21_GROUT_ITEMS: tuple[Item, ...] = (
    replace(GROUT_FRESH, feature=DB21_GROUT),
    replace(GROUT_CORROSION, feature=DB21_GROUT),
    DB21_PRISMS,
)

GROUT_FULLNESS = observed(
    "grout-fullness",
    GROUTED.cite("3.0.8", "10.3.4", "11.2.5"),
    Text("Ducts and joints are full", "灌浆密实饱满"),
    Text("Every duct and grouted joint is full and dense", "每个通孔及灌浆接缝均密实饱满"),
    method=Text(
        "Read the grouting record that the inspector on watch kept.",
        "检查旁站形成的灌浆施工质量检查记录。",
    ),
    feature=GROUTING,
    waivable=False,
)
GROUTING_AIR = at_least(5)  # °C
HEATING_BELOW = 10  # °C
GROUTING_WORK = detail(
    measure("air", "Air while grouting", "灌芯时环境温度", "°C", shall=GROUTING_AIR),
    measure(
        "curing",
        "Lowest at the joint while curing, with any heating",
        "连接部位最低养护温度（含加热保温）",
        "°C",
        should=at_least(HEATING_BELOW),
    ),
    precaution(
        "heated",
        "Heated and insulated",
        "已加热保温",
        when=lambda v: min(v["air"], v["curing"] if "curing" in v else v["air"]) < HEATING_BELOW,
    ),
    code="grouting-temperature",
    title=Text("Temperature for grouting", "灌芯温度"),
    citation=GROUTED.cite("10.3.3"),
    method=Text("Thermometer, at the work.", "在作业面用温度计测量。"),
    per_shift=1,
    feature=GROUTING,
    for_batches=lambda batch: batch.material is Material.GROUT,
    waivable=False,
)

GROUT_ITEMS: tuple[Item, ...] = (
    GROUT_FLOW,
    GROUT_PROPERTIES,
    GROUT_PRISMS,
    INFILL_PROPERTIES,
    *DB21_GROUT_ITEMS,
    GROUTING_WORK,
    GROUT_FULLNESS,
)
