"""Batching, mixing and placing steel-fibre concrete (chapter 7)."""

from decimal import Decimal

from ..core.bands import at_least, at_most, between
from ..core.detailing import BY_CLOCK, Row, derived, detail, figure, given, measure
from ..core.fields import Field, MissingValue, Values
from ..core.formulas import Term, term
from ..core.observed import BY_RECORDS, observed
from ..core.text import Text
from .standard import CECS_38

_BY_SCALES = Text("Compare the scales with the batch sheet.", "复称并与施工配合比核对。")


def weighing_error(weighed: Decimal, target: Decimal) -> Decimal:
    """In % of the target, unrounded."""
    return (weighed - target) * 100 / target


def _target(values: Values, name: str) -> Term:
    """From the mix's own masses where it states them, allowing for the water in the aggregate."""
    if "fibre_content" not in values or f"{name}_content" not in values:
        return term(values[f"{name}_target"])

    def moisture(of: str) -> Term:
        return term(values[f"{of}_content"]) * values[f"{of}_moisture"] / 100

    content = term(values[f"{name}_content"])
    if name in ("sand", "stone"):
        content += moisture(name)
    elif name == "water":
        content = content - moisture("sand") - moisture("stone")
    return content * values["load"]


def _weighed(name: str, en: str, zh: str, percent: int, *, required: bool = True) -> Row:
    """A column of table 7.4.2. A material that the mix may lack is judged where it has it."""
    target, weighed = f"{name}_target", f"{name}_weighed"

    def is_given(values: Values) -> bool:
        in_the_mix = "fibre_content" in values and f"{name}_content" in values
        return in_the_mix or target in values or weighed in values

    def error(values: Values) -> Term:
        due = _target(values, name)
        if due.value <= 0:
            raise MissingValue("sand_moisture")  # it cannot be as wet as that
        return (term(values[weighed]) - due) * 100 / due.worked_out()

    limit = derived(
        name,
        en,
        zh,
        "%",
        error,
        shall=between(-percent, percent),
        when=None if required else is_given,
    )
    fields = (
        figure(target, f"{en}: target", f"{zh}：应称量", "kg", required=False),
        Field(weighed, Text(f"{en}: weighed", f"{zh}：实称量"), "kg", required=required),
    )
    return Row(fields, limit.criteria)


_LOAD = figure(
    "load",
    "For an approved mix, instead of targets: the mixer's load",
    "一次搅拌量（已批准的配合比，可代替应称量）",
    "m³",
    possible=between("0.01", 20),
    required=False,
)
_MOISTURE = (
    Field(f"{name}_moisture", Text(en, zh), "%", possible=between(0, 15), required=False)
    for name, en, zh in (
        ("sand", "With it: moisture of the sand", "砂含水率"),
        ("stone", "And of the stone", "石含水率"),
    )
)
_LOAD_AND_MOISTURE = given(_LOAD, *_MOISTURE)

FIBRE_WEIGHING = detail(
    _weighed("fibre", "Fibre", "钢纤维", 2),
    given(_LOAD),
    code="fibre-weighing",
    title=Text("Weighing of fibre", "钢纤维称量偏差"),
    citation=CECS_38.cite("7.4.2", "7.6.1"),
    method=_BY_SCALES,
    per_shift=2,
    waivable=False,
)

_DRY_MATERIALS = (
    _weighed("cement", "Cement", "水泥", 2),
    _weighed("addition", "Mineral addition", "混合材", 2, required=False),
    _weighed("sand", "Fine aggregate", "细骨料", 3),
    _weighed("stone", "Coarse aggregate", "粗骨料", 3),
    _weighed("admixture", "Admixture", "外加剂", 2, required=False),
)
OTHER_WEIGHING = detail(
    *_DRY_MATERIALS,
    _weighed("water", "Water", "水", 1),
    _LOAD_AND_MOISTURE,
    code="fibre-other-weighing",
    title=Text("Weighing of other materials", "其他材料称量偏差"),
    citation=CECS_38.cite("7.4.2"),
    method=_BY_SCALES,
)
DRY_WEIGHING = detail(
    *_DRY_MATERIALS,
    _LOAD_AND_MOISTURE,
    code="fibre-dry-weighing",
    title=Text("Weighing of the dry mix", "干混合料称量偏差"),
    citation=CECS_38.cite("7.4.2", "9.3.3"),
    method=_BY_SCALES,
)

MATERIALS = observed(
    "fibre-materials",
    CECS_38.cite("2.1.1", "7.2.1", "7.2.2", "7.2.3", "7.2.4"),
    Text("Raw materials", "原材料"),
    Text(
        "The fibre has passed its delivery tests. No sea water, sea sand or chloride salt. "
        "Admixtures and additions were proved by trial.",
        "钢纤维进场检验合格；未用海水、海砂和氯盐；外加剂和混合材已经试验验证。",
    ),
    method=BY_RECORDS,
    waivable=False,
)

MIX_TRIALS = observed(
    "fibre-mix-trials",
    CECS_38.cite("7.3.3", "7.3.9", "7.3.10"),
    Text("Mix trials", "配合比试配"),
    Text(
        "The mix comes from trials of workability, and of three proportions for each strength.",
        "配合比经拌合物性能试验确定，每种强度至少试配三个配合比。",
    ),
    method=BY_RECORDS,
)

MIXING = detail(
    measure(
        "extra_time",
        "Mixing beyond plain concrete's time",
        "较普通混凝土延长的搅拌时间",
        "min",
        shall=at_least(1),
        should=at_most(2),
    ),
    measure("dry_time", "Dry mixing before water", "加水前干拌时间", "min", should=at_least("1.5")),
    measure(
        "mixer_load",
        "Load of a stiff mix, of rated",
        "一次搅拌量占额定搅拌量的比例（稠度较大时）",
        "%",
        should=at_most(80),
    ),
    code="fibre-mixing",
    title=Text("Mixing", "搅拌"),
    citation=CECS_38.cite("7.4.1", "7.4.4"),
    method=BY_CLOCK,
)

PLACING_TIME = detail(
    measure(
        "minutes",
        "From the mixer to placed",
        "卸出至浇筑完毕",
        "min",
        should=at_most(30),
        required=True,
    ),
    code="fibre-placing-time",
    title=Text("Time to place", "卸料至浇筑完毕的时间"),
    citation=CECS_38.cite("7.5.2"),
    method=BY_CLOCK,
    optional=False,
)

PLACING = observed(
    "fibre-placing",
    CECS_38.cite("7.4.3", "7.4.5", "7.5.1", "7.5.2", "7.5.3", "7.5.5", "7.5.6"),
    Text("Placing, compaction and curing", "浇筑、振捣和养护"),
    Text(
        "No fibre balls or segregation; no break in the pour and no water added; vibrated by "
        "machine; no fibre stands out of the surface; cured.",
        "钢纤维不结团，拌合物不离析；连续浇筑，未另行加水；机械振捣；表面不露纤维；已养护。",
    ),
    waivable=False,
)

SURFACE_FINISH = observed(
    "fibre-surface",
    CECS_38.cite("7.5.4"),
    Text("Finish of the running surface", "路面、道面和桥面的整平"),
    Text(
        "Plate and beam vibrated, rolled, trowelled and textured before first set, with no bare "
        "fibre or laitance.",
        "经平板振捣、振动梁整平、滚压、抹平并在初凝前拉毛；表面无裸露纤维和浮浆。",
    ),
)
