"""The rebound survey of one grade: which members are read, and how they rank (A.0.1 to A.0.3)."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from msgspec import Struct, structs

from ..core.facts import EntryFacts, LotFacts, MemberFacts
from ..core.grades import parse_grade
from ..core.members import MEMBER_TYPES
from ..core.sampling import (
    Coverage,
    SamplePlan,
    Stratum,
    from_table,
    listed,
    planned_coverage,
    stated_coverage,
    strata,
)
from ..core.text import Text
from .rebound import HORIZONTAL, ORDINARY, SIDE, hammer_of, trimmed_mean, zone_value
from .standard import STAGGERED

REBOUND_CODE = "rebound"
ZONES_NEEDED = 5
CORES_NEEDED = 3
_SMALL_SECTION = 300  # mm

REBOUND_SAMPLE = SamplePlan(
    Text(
        "Of each grade, by table A.0.1, evenly over the storeys",
        "同一强度等级，按表 A.0.1，各层均匀分布",
    ),
    partial(from_table, ((150, 20), (280, 26), (500, 40), (1200, 64), (3200, 100))),
    "lot",
    STAGGERED.cite("A.0.1"),
    over="storeys",
)

_NO_ZONES = Text("No rebound readings are recorded.", "尚无回弹记录。")
_FEW_ZONES = Text("Fewer than 5 zones on: {members}.", "以下构件测区不足 5 个：{members}。")
_FEW_MEMBERS = Text(
    "Three cores need rebound readings on at least three members.",
    "钻取 3 个芯样，应至少有 3 个构件的回弹记录。",
)
_WRONG_HAMMER = Text(
    "CU grades need a high-strength hammer; read again: {members}.",
    "CU 等级应采用高强混凝土回弹仪，请重测：{members}。",
)
_MIXED_HAMMERS = Text(
    "Readings of two kinds of hammer cannot be ranked together.", "两种回弹仪的读数不能一起排序。"
)
_READ_TWICE = Text(
    "Read more than once, and the lowest value is used: {zones}.",
    "以下测区有多次记录，取最低值：{zones}。",
)
_SMALL = Text(
    "Beams and columns under 300 mm should not be chosen: {members}.",
    "不宜抽取截面高度或边长小于 300 mm 的梁、柱：{members}。",
)
_UNEVEN = Text(
    "The sample should be spread evenly, but holds none of these: {types}.",
    "回弹构件应均匀分布，但样本中没有以下类型的构件：{types}。",
)
_LEFT_OUT = Text(
    "Members of {grade} that are registered but not in this lot, so could not be drawn: {count}.",
    "另有 {count} 个已登记的 {grade} 构件不在本检验批内，未参与抽样。",
)
_UNDRAWN = Text(
    "The cores stand for {population} members of {grade}, of which {needed} are to be tested. "
    "Add the other {count} to this lot, so that they can be drawn.",
    "芯样代表 {population} 个 {grade} 构件，应回弹 {needed} 个。"
    "请将其余 {count} 个构件加入本检验批，以便抽样。",
)


class Zone(Struct, frozen=True):
    member: str
    name: str
    readings: list[Decimal]
    mean: Decimal  # of the middle ten, before corrections
    value: Decimal
    angle: str
    surface: str
    hammer: str
    entry: int | None = None

    @property
    def label(self) -> str:
        return f"{self.member}/{self.name}"


class RankedMember(Struct, frozen=True):
    name: str
    zones: list[Zone]
    lowest: Zone


class Survey(Struct, frozen=True, kw_only=True):
    population: int | None
    needed: int | None  # members to test
    drawn: list[str]
    lacks_members: bool  # its population is not known, not all in the lot, or too large
    lacks_draw: bool
    ranking: list[RankedMember]  # lowest first
    missing: list[Text]
    warnings: list[Text]


def rebound_strata(facts: LotFacts, grade: str) -> list[Stratum]:
    """A member with no grade might be of any, so it is in every grade's population."""
    members = [member for member in facts.members if member.grade in (grade, "")]
    found = strata(REBOUND_SAMPLE, members, facts)
    return [structs.replace(each, name=Text.same(grade)) if grade else each for each in found]


def rebound_survey(facts: LotFacts, grade: str, *, planned: bool) -> Survey:
    readings = [e for e in facts.entries_of(REBOUND_CODE) if e.values["grade"] == grade]
    ranking, read_twice = _ranking(readings)
    stratum = next(iter(rebound_strata(facts, grade)), None) if planned else None
    stated = max((int(str(e.values.get("population", 0))) for e in readings), default=0) or None
    coverage = _coverage(stratum, stated, {member.name for member in ranking}, planned=planned)
    if undrawn := facts.undrawn.get(grade):
        coverage = _of_all(coverage, stratum, undrawn, grade)
    missing = coverage.missing + _rebound_gaps(ranking, grade)

    warnings = coverage.warnings + _small_members(facts, ranking)
    if not undrawn and (others := facts.members_elsewhere.get(grade)):
        warnings.append(_LEFT_OUT.format(count=others, grade=grade))
    if not missing:
        warnings += _unevenness(facts, grade, ranking)
    if read_twice:
        warnings.append(_READ_TWICE.format(zones=listed(read_twice)))
    unsized = stratum.needed is None if stratum else not stated
    return Survey(
        population=max(stratum.population, stated or 0) if stratum else stated,
        needed=coverage.needed,
        drawn=stratum.in_order if stratum else [],
        lacks_members=planned and (bool(undrawn) or unsized),
        lacks_draw=stratum is not None and not stratum.drawn,
        ranking=ranking,
        missing=missing,
        warnings=warnings,
    )


def _zone(entry: EntryFacts) -> Zone:
    readings = [Decimal(reading) for reading in entry.values["readings"]]
    return Zone(
        entry.member,
        str(entry.values["zone"]),
        readings,
        trimmed_mean(readings),
        zone_value(entry.values),
        str(entry.values.get("angle", HORIZONTAL)),
        str(entry.values.get("surface", SIDE)),
        hammer_of(entry.values),
        entry.id,
    )


def _ranking(entries: Sequence[EntryFacts]) -> tuple[list[RankedMember], list[str]]:
    """Members by their lowest zone (A.0.3), and the zones that were read more than once."""
    zones = sorted(map(_zone, entries), key=lambda z: (z.value, z.member, z.name, z.hammer))
    by_member: dict[str, dict[str, Zone]] = defaultdict(dict)
    read_twice = {z.label for z in zones if by_member[z.member].setdefault(z.name, z) is not z}
    ranking = [
        RankedMember(
            name,
            sorted(own.values(), key=lambda zone: (len(zone.name), zone.name)),
            next(iter(own.values())),
        )
        for name, own in by_member.items()
    ]
    return ranking, sorted(read_twice)


def _coverage(
    stratum: Stratum | None, stated: int | None, tested: set[str], *, planned: bool
) -> Coverage:
    """The register is the population, unless the readings state a larger one."""
    by_file = stated_coverage(REBOUND_SAMPLE, stated, tested)
    if not planned or (stated and not stratum):
        return by_file
    by_register = planned_coverage([stratum] if stratum else [], tested)
    if stratum and stated and stated > stratum.population:
        return structs.replace(by_file, missing=by_register.missing + by_file.missing)
    return by_register


def _of_all(coverage: Coverage, stratum: Stratum | None, undrawn: int, grade: str) -> Coverage:
    """The population is every member that the sets stand for, in the lot or not (A.0.1)."""
    population = undrawn + (stratum.population if stratum else 0)
    needed = REBOUND_SAMPLE.size(population)
    gap = _UNDRAWN.format(population=population, grade=grade, needed=needed or "—", count=undrawn)
    return structs.replace(coverage, needed=needed, missing=[gap, *coverage.missing])


def _rebound_gaps(ranking: Sequence[RankedMember], grade: str) -> list[Text]:
    if not ranking:
        return [_NO_ZONES]
    gaps = [] if len(ranking) >= CORES_NEEDED else [_FEW_MEMBERS]
    if short := sorted(member.name for member in ranking if len(member.zones) < ZONES_NEEDED):
        gaps.append(_FEW_ZONES.format(members=listed(short)))
    zones = [zone for member in ranking for zone in member.zones]
    ordinary = sorted({zone.member for zone in zones if zone.hammer == ORDINARY})
    if ordinary and parse_grade(grade).family == "CU":
        gaps.append(_WRONG_HAMMER.format(members=listed(ordinary)))
    elif len({zone.hammer for zone in zones}) > 1:
        gaps.append(_MIXED_HAMMERS)
    return gaps


def _unevenness(facts: LotFacts, grade: str, ranking: Sequence[RankedMember]) -> list[Text]:
    """A random draw may miss a type of member; a swap, or one more member, mends that (A.0.1)."""
    tested = {member.type for each in ranking if (member := facts.member(each.name))}
    present = {member.type for member in facts.members if member.grade in (grade, "")}
    missed = [MEMBER_TYPES[t] for t in ("column", "beam", "wall", "slab") if t in present - tested]
    return [_UNEVEN.format(types=Text.join(missed, ", ", "、"))] if missed else []


def _is_small(member: MemberFacts) -> bool:
    sides = {"beam": [member.height], "column": [member.length, member.width, member.height]}
    return any(side and side < _SMALL_SECTION for side in sides.get(member.type, []))


def _small_members(facts: LotFacts, ranking: Sequence[RankedMember]) -> list[Text]:
    tested = (facts.member(each.name) for each in ranking)
    small = sorted(member.name for member in tested if member and _is_small(member))
    return [_SMALL.format(members=listed(small))] if small else []
