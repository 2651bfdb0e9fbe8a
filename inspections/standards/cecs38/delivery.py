"""Tests of the fibre itself, on one sample from every 3 t delivered (appendix 1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..core import quantities
from ..core.bands import Band, at_least, at_most, between
from ..core.detailing import POSITIVE, computed, derived, detail, figure, given, limited, measure
from ..core.facts import EntryFacts, LotFacts
from ..core.fields import Field, Shape, Values
from ..core.formulas import term
from ..core.items import Recorder
from ..core.measured import Measured
from ..core.numbers import PI, plain, shown
from ..core.observed import observed
from ..core.sampling import Coverage
from ..core.text import Text
from .standard import CECS_38
from .wash import FIBRE_DENSITY, fibre_density

TONNES_PER_SAMPLE = 3
FIBRES_PER_SAMPLE = 100

_APPENDIX = CECS_38.cite("appendix 1", "2.1.1", "7.6.1")
_NOMINAL_DIAMETER = figure(
    "nominal_diameter",
    "Nominal diameter or equivalent",
    "公称（等效）直径",
    **quantities.FIBRE_DIAMETER,
)
_NO_TONNAGE = Text("State how many tonnes were delivered.", "请填写进场数量（t）。")
_TOO_FEW = Text(
    "{tonnes} t needs {needed} samples; {taken} were tested.",
    "{tonnes} t 应取样 {needed} 次，实有 {taken} 次。",
)


def samples_needed(tonnes: Decimal) -> int:
    return math.ceil(tonnes / TONNES_PER_SAMPLE)


def _area(values: Values) -> Decimal:
    return PI * values["nominal_diameter"] ** 2 / 4


def _within(percent: int, nominal: Decimal) -> Band:
    spread = nominal * percent / 100
    return Band(nominal - spread, nominal + spread, working=f"{shown(nominal)} ± {percent}%")


def _length_band(values: Values) -> Band:
    return _within(5, values["nominal_length"])


def _mass_band(values: Values) -> Band:
    """Around the mass in g of 100 fibres of the nominal size."""
    volume = FIBRES_PER_SAMPLE * _area(values) * values["nominal_length"] / 1000
    return _within(15, volume * fibre_density(values))


def _weakest(values: Values) -> Decimal:
    return min(values.numbers("breaking_loads")) / _area(values)


@dataclass(frozen=True, kw_only=True)
class DeliverySamples(Measured):
    @property
    def sample_description(self) -> Text:
        return Text("One sample for every 3 t", "每 3 t 取样一次")

    def coverage(
        self, facts: LotFacts, entries: Sequence[EntryFacts], *, planned: bool
    ) -> Coverage:
        delivery, taken = Values(self.design(facts, None)), len(entries)
        if "tonnes" not in delivery:
            return Coverage(None, taken, [_NO_TONNAGE])
        needed = samples_needed(delivery["tonnes"])
        short = _TOO_FEW.format(tonnes=plain(delivery["tonnes"]), needed=needed, taken=taken)
        return Coverage(needed, taken, [short] if taken < needed else [])


FIBRE_SAMPLES = detail(
    limited(_NOMINAL_DIAMETER, shall=between("0.3", "0.8")),
    measure("mean_length", "Mean length of 100 fibres", "100 根平均长度", shall=_length_band),
    measure("mass", "Mass of 100 fibres", "100 根重量", "g", shall=_mass_band),
    given(
        Field(
            "breaking_loads",
            Text("Breaking load of each fibre pulled", "各根钢纤维的最大拉伸荷载"),
            "N",
            Shape.NUMBERS,
            POSITIVE,
        ),
    ),
    computed(
        "tensile_strength",
        "Tensile strength of the weakest",
        "最低抗拉强度",
        "MPa",
        _weakest,
        shall=at_least(380),
        usual=at_most(3000),
    ),
    given(
        Field(
            "impurities",
            Text("Impurities picked from 5 kg", "5 kg 中拣出的杂质"),
            "g",
            possible=between(0, 5000),
            usual=at_least("0.1"),
        )
    ),
    derived(
        "impurity_share",
        "Impurities",
        "杂质含量",
        "%",
        lambda values: term(values["impurities"]) * 100 / 5000,
        shall=at_most(1),
    ),
    item_type=DeliverySamples,
    code="fibre-delivery",
    title=Text("Fibre", "钢纤维"),
    citation=_APPENDIX,
    method=Text(
        "Measure and weigh 100 fibres taken at random, pull fibres to breaking, and sort 5 kg by "
        "hand. Nominal mass is at 7.85 g/cm³ (secondary) unless a density is stated.",
        "随机取 100 根量长、称重，做抗拉试验，并人工挑拣 5 kg。"
        "未填密度时，理论重量按 7.85 g/cm³（间接来源）计算。",
    ),
    design_fields=(
        figure("tonnes", "Quantity delivered", "进场数量", "t"),
        figure("nominal_length", "Nominal length", "公称长度", **quantities.FIBRE_LENGTH),
        _NOMINAL_DIAMETER,
        FIBRE_DENSITY,
    ),
    recorder=Recorder.LAB,
    waivable=False,
)

FIBRE_SURFACE = observed(
    "fibre-delivery-surface",
    _APPENDIX,
    Text("Type and surface of the fibre", "钢纤维类型和表面"),
    Text(
        "Cut-wire, melt-extracted or sheared, as ordered; free of oil and of anything else that "
        "would spoil its bond.",
        "类型（圆直型、熔抽型或剪切型）与订货相符；表面无油污和其他妨碍粘结的杂质。",
    ),
    waivable=False,
)
