"""Seismic frame joints in steel-fibre concrete (8.8), and anchorage in it (6.0.2)."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.citations import Evidence
from ..core.detailing import (
    AXIAL_RATIO,
    BAR_DIAMETER,
    at_least_times,
    at_most_times,
    axial_column,
    choice,
    chosen,
    derived,
    detail,
    figure,
    measure,
    past_centre,
)
from ..core.facts import LotFacts, MemberFacts, RawValues
from ..core.fields import MissingValue, Values
from ..core.formulas import Term, terms
from ..core.measured import Measured
from ..core.numbers import plain
from ..core.observed import observed
from ..core.text import Text
from ..gb50300.sampling import MINIMUM_SAMPLE
from . import mix
from .fibre_gain import fibre_factor_of
from .standard import CECS_38

_SEISMIC_CLASS = choice(
    "seismic_class",
    "Seismic class",
    "抗震等级",
    {"1": Text("Class 1", "一级"), "2": Text("Class 2", "二级")},
)
_ANCHORAGE_FIGURES = (
    BAR_DIAMETER,
    figure(
        "anchorage",
        "la in plain concrete of this grade",
        "同等级普通混凝土中的锚固长度 la",
        **quantities.ANCHORAGE,
    ),
    choice("ribbed", "Crescent-ribbed bar", "月牙纹钢筋"),
    figure("fibre_factor", "Fibre factor λf", "钢纤维含量特征参数 λf", ""),
)

# Table 8.8.6, by class: for an axial ratio under 0.4, up to 0.6, and above.
_LEAST_FIBRE_FACTOR = {"1": ("0.5", "0.8", "1.0"), "2": ("0.5", "0.6", "0.8")}
# Table 8.8.8, likewise, in %; then the spacing.
_LEAST_HOOP_RATIO = {"1": ("0.4", "0.4", "0.6"), "2": ("0.3", "0.3", "0.4")}
_WIDEST_HOOPS = {"1": 150, "2": 200}
_SEISMIC_DIAMETERS = {"1": 10, "2": 5}


def fibre_factor(values: Values) -> Decimal:
    """λf of a mix (2.2.3)."""
    return _of_the_mix(values).value


def _of_the_mix(values: Values) -> Term:
    return fibre_factor_of(*terms(values, "design_fraction", "fibre_length", "fibre_diameter"))


def _least_fibre_factor(values: Values) -> Band:
    return at_least(_LEAST_FIBRE_FACTOR[values.text("seismic_class")][axial_column(values)])


def _least_hoop_ratio(values: Values) -> Band:
    return at_least(_LEAST_HOOP_RATIO[values.text("seismic_class")][axial_column(values)])


def _anchorage(values: Values) -> tuple[Decimal, str]:
    """lfa in mm, and its working (6.0.2). Only ribbed bars gain from the fibre."""
    length = values["anchorage"]
    if not chosen("ribbed")(values):
        return length, plain(length)
    factor = min(values["fibre_factor"], Decimal(1))
    return length * (1 - factor / 4), f"{plain(length)} × (1 − 0.25 × {plain(factor)})"


def anchorage_band(values: Values) -> Band:
    length, working = _anchorage(values)
    return at_least(length, working if chosen("ribbed")(values) else "")


def seismic_anchorage_band(values: Values) -> Band:
    """lfaE = lfa + 10d in class 1, or 5d in class 2 (8.8.9)."""
    length, working = _anchorage(values)
    diameters, bar = _SEISMIC_DIAMETERS[values.text("seismic_class")], values["bar_diameter"]
    return at_least(length + diameters * bar, f"{working} + {diameters} × {plain(bar)}")


def _is_bent(values: Values) -> bool:
    return "bent_leg" in values or "before_bend" in values


@dataclass(frozen=True, kw_only=True)
class InFibre(Measured):
    def design(self, facts: LotFacts, member: MemberFacts | None) -> RawValues:
        """A typed λf gives way to a lower one of the mixes that were poured."""
        drawn = super().design(facts, member)
        if "fibre_factor" not in drawn:
            return drawn
        factors = [Values(drawn)["fibre_factor"]]
        for batch in facts.own_batches:
            with suppress(MissingValue):
                factors.append(fibre_factor(Values(batch.mix_figures)))
        return drawn | {"fibre_factor": plain(min(factors))}


ANCHORAGE = detail(
    measure("length", "Anchorage length", "锚固长度", shall=anchorage_band),
    item_type=InFibre,
    code="fibre-anchorage",
    title=Text("Anchorage in fibre concrete", "钢筋在钢纤维混凝土中的锚固长度"),
    citation=CECS_38.cite("6.0.2"),
    design_fields=_ANCHORAGE_FIGURES[1:],
    optional=True,
)

JOINT_MIX = mix.fibre_mix(
    "joint",
    mix.CAST_DOSAGE,
    *mix.geometry(between(40, 50), between("0.4", "0.8"), between(50, 100)),
    derived(
        "fibre_factor",
        "Fibre factor λf",
        "钢纤维含量特征参数 λf",
        "",
        _of_the_mix,
        shall=_least_fibre_factor,
        citation=CECS_38.cite("2.2.3", "8.8.6"),
    ),
    mix.CAST_GRADE,
    mix.CAST_WATER,
    mix.CAST_CEMENT,
    mix.aggregate(),
    clauses=("8.8.6",),
    design_fields=(_SEISMIC_CLASS, AXIAL_RATIO),
)
JOINT_CORE = detail(
    measure(
        "reach",
        "Reach of the fibre into beams and columns",
        "钢纤维混凝土进入梁、柱的范围",
        shall=at_least(50),
        should=at_most(100),
        citation=CECS_38.cite("8.8.7"),
        **quantities.STUB,
    ),
    measure("hoop_diameter", "Hoop diameter", "箍筋直径", shall=at_least(8), **quantities.BAR),
    measure(
        "hoop_spacing",
        "Hoop spacing",
        "箍筋间距",
        shall=lambda values: at_most(_WIDEST_HOOPS[values.text("seismic_class")]),
        **quantities.SPACING,
    ),
    measure(
        "hoop_ratio",
        "Hoop ratio by volume",
        "体积配箍率",
        "%",
        shall=_least_hoop_ratio,
        **quantities.STEEL_RATIO,
    ),
    code="fibre-joint-core",
    title=Text("Joint core", "节点核心区"),
    citation=CECS_38.cite("8.8.8"),
    design_fields=(_SEISMIC_CLASS, AXIAL_RATIO),
    sample=MINIMUM_SAMPLE,
)
JOINT_ANCHORAGE = detail(
    measure(
        "length", "Whole length in the joint", "伸入节点的总长度", shall=seismic_anchorage_band
    ),
    past_centre(
        shall=lambda v: at_least_times(5 if chosen("interior")(v) else 0, "bar_diameter")(v)
    ),
    measure(
        "before_bend",
        "If bent: length before the bend",
        "弯折时：弯折前水平长度",
        shall=at_least_times(1, "least_before_bend"),
        when=_is_bent,
        # The scan asks for the whole of laE here, when no bend would be needed.
        citation=CECS_38.cite("8.8.9", evidence=Evidence.READING),
    ),
    measure(
        "bent_leg",
        "If bent: length after the bend",
        "弯折时：弯折后垂直长度",
        shall=at_least_times(10, "bar_diameter"),
        should=at_most_times(22, "bar_diameter"),
        when=_is_bent,
    ),
    item_type=InFibre,
    code="fibre-joint-anchorage",
    title=Text("Beam bars in the joint", "梁纵筋在节点内的锚固"),
    citation=CECS_38.cite("6.0.2", "8.8.9"),
    design_fields=(
        *_ANCHORAGE_FIGURES,
        _SEISMIC_CLASS,
        choice("interior", "Interior joint", "中间节点"),
        figure(
            "least_before_bend",
            "Least length before a bend",
            "弯折前最小水平长度",
            required=False,
            **quantities.DRAWN_LENGTH,
        ),
    ),
    sample=MINIMUM_SAMPLE,
)
JOINT_TOP_BARS = observed(
    "fibre-joint-top-bars",
    CECS_38.cite("8.8.9"),
    Text("Top bars through interior joints", "中间节点的梁上部纵筋"),
    Text("They run through unbroken.", "贯穿节点。"),
)
