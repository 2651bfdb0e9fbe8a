"""A dimensional tolerance: limits on measured minus design, in mm (GB 50204 3.0.4)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import ClassVar

from .bands import Band, at_most, between
from .checks import Check, Importance, Outcome, Point, Sum, outcome_of
from .citations import Citation, Evidence
from .dilution import Counted, undiluted
from .facts import EntryFacts, LotFacts, MemberFacts, RawValues
from .fields import (
    POPULATION,
    YES_NO,
    Field,
    ImpossibleValues,
    Shape,
    Values,
    not_as_registered,
    unlikely,
)
from .items import Item, Limit
from .numbers import TENTH, plain, round_to, shown
from .sampling import listed
from .text import Text

RULE = "tolerance"
SHARE_WITHIN = 80  # % of a general item's points
FAR_OUT = Decimal("1.5")  # times its limit: a point beyond this warns
ROUGH_FACE = Decimal("1.5")  # times the limit (Grouted 9.4.4)

_SHARE_RULE = Citation("GB 50204-2015", ("3.0.4",), Evidence.SECONDARY)
_EITHER_SIGN = Band(Decimal(-1_000_000), Decimal(1_000_000))
_SMALLEST = 20  # mm: no member has a smaller side, but a side in metres is
_USUAL_LENGTH, _USUAL_HEIGHT = at_most(25_000), at_most(12_000)
_WRONG_UNITS = [Decimal(10) ** power for power in (3, 2, 1, -1, -2, -3)]
DEVIATION = Field(
    "deviation", Text("Deviation", "偏差"), "mm", possible=_EITHER_SIGN, required=False
)
FIELDS = (
    DEVIATION,
    Field("design", Text("Design", "设计值"), "mm", possible=_EITHER_SIGN, required=False),
    Field("measured", Text("Measured", "实测值"), "mm", possible=_EITHER_SIGN, required=False),
    Field(
        "length",
        Text("Member's length L", "构件长度 L"),
        "mm",
        possible=between(_SMALLEST, 100_000),
        required=False,
        usual=_USUAL_LENGTH,
    ),
    Field(
        "rough", Text("Rough face", "粗糙面"), shape=Shape.CHOICE, choices=YES_NO, required=False
    ),
    POPULATION,
)
# Of an item that measures a side of the member itself.
SIDE_FIELDS = tuple(
    replace(each, possible=between(_SMALLEST, 100_000))
    if each.name in ("design", "measured")
    else each
    for each in FIELDS
)

_OTHER_UNIT = Text(
    "The register has {side} mm for this member, not {design}. Give sizes in mm.",
    "构件台账中该尺寸为 {side} mm，而不是 {design}。请以 mm 为单位填写。",
)
_IN_METRES = Text(
    "A deviation of {deviation} mm is finer than a site can measure. Are the figures in metres?",
    "偏差 {deviation} mm 小于现场量测的精度，是否误以米为单位？",
)
_REGISTERED_SIZE = Text("The member's size in the register", "构件台账中的尺寸")
_GIVE_ONE = Text(
    "Give the deviation, or both the design and the measured size.",
    "请填写偏差，或同时填写设计值和实测值。",
)
_DISAGREES = Text(
    "Measured minus design is {computed}, not {stated}.",
    "实测值减设计值为 {computed}，而不是 {stated}。",
)
_NO_LENGTH = Text(
    "The limit depends on the member's size, which is not given for: {members}.",
    "允许偏差与构件尺寸有关，以下构件尚未给出尺寸：{members}。",
)
_FAR_OUT = Text(
    "{member}: {value} mm is beyond 1.5 times the limit ({band}).",
    "{member}：{value} mm 超过允许偏差（{band}）的 1.5 倍。",
)
_DILUTED = Text(
    "On the members drawn, only {within} of {points} points are in; others make up the 80%.",
    "抽中的构件上 {points} 点中仅 {within} 点合格；80% 的合格点率依赖样本以外的构件。",
)
_BY_ROUGHNESS = Text(
    "Within only the wider limit of a rough face: {members}.",
    "仅在按粗糙面放宽的允许偏差内：{members}。",
)
_POINTS_IN = Text("Points within the limit", "合格点")
_NEEDS = {
    Importance.DOMINANT: Text("{limit} mm, at every point", "{limit} mm，全部合格"),
    Importance.GENERAL: Text("{limit} mm, at 80% of points", "{limit} mm，合格点率 ≥ 80%"),
}


@dataclass(frozen=True)
class Row:
    """One line of a tolerance table: the limits for members of some lengths."""

    lower: Decimal | None
    upper: Decimal | None
    divisor: int | None = None  # the upper limit is L ÷ this, and `upper` at most
    above: tuple[Decimal, bool] | None = None  # a length, and whether it is itself included
    below: tuple[Decimal, bool] | None = None
    printed: str = ""
    plus: int = 0  # added to L ÷ divisor

    @property
    def needs_length(self) -> bool:
        return bool(self.divisor or self.above or self.below)

    def covers(self, length: Decimal) -> bool:
        above = not self.above or length > self.above[0] or self.above == (length, True)
        below = not self.below or length < self.below[0] or self.below == (length, True)
        return above and below

    def band(self, length: Decimal, widening: Decimal, *, by_size: bool) -> Band:
        lower = None if self.lower is None else self.lower * widening
        upper = None if self.upper is None else self.upper * widening
        working = ""
        if self.divisor:
            # Multiplied before it is divided, so that a limit which ends is exact.
            share = length * widening / self.divisor + self.plus
            working = f"{plain(length)} ÷ {self.divisor}" + (f" + {self.plus}" if self.plus else "")
            if self.upper is not None:
                working = f"min({working}, {self.upper})"
            if widening != 1:
                working += f" × {widening}"
            upper = share if upper is None else min(share, upper)
        return Band(lower, upper, by_size, working=working)


def deviation_of(values: Values) -> Decimal:
    return values["deviation"] if "deviation" in values else values["measured"] - values["design"]


@dataclass(frozen=True, kw_only=True)
class Tolerance(Item):
    name: Text  # as the standard's table has it; the title adds whose it is
    rows: tuple[Row, ...]
    signed: bool
    widens_when_rough: bool = False
    by_height: bool = False  # L is the member's height, not its longest side
    fields: tuple[Field, ...] = FIELDS
    sides: Callable[[MemberFacts], list[Decimal]] | None = None  # one of these is its design size

    by_share: ClassVar[bool] = True

    @property
    def asked_fields(self) -> tuple[Field, ...]:
        matters = {"length": self.rows[0].needs_length, "rough": self.widens_when_rough}
        return tuple(each for each in self.fields if matters.get(each.name, True))

    @property
    def limits(self) -> tuple[Limit, ...]:
        return (Limit(DEVIATION.name, DEVIATION.label, DEVIATION.unit),)

    @property
    def citations(self) -> tuple[Citation, ...]:
        return (*super().citations, _SHARE_RULE)

    @property
    def requirement(self) -> Text:
        return _NEEDS[self.importance].format(limit="; ".join(row.printed for row in self.rows))

    def clean(self, given: Mapping[str, object]) -> RawValues:
        cleaned = super().clean(given)
        values = Values(cleaned)
        if "design" in values and "measured" in values:
            computed, stated = values["measured"] - values["design"], deviation_of(values)
            if computed != stated and (self.signed or computed != -stated):
                problem = _DISAGREES.format(computed=plain(computed), stated=plain(stated))
                raise ImpossibleValues({DEVIATION.name: problem})
        elif "deviation" not in values:
            raise ImpossibleValues({DEVIATION.name: _GIVE_ONE})
        return cleaned

    def conflicts(self, values: RawValues, member: MemberFacts | None) -> dict[str, Text]:
        """Only where one side alone can be meant: a plank of 120 mm may well be 1200 wide."""
        held = self._held(values, member)
        if len(held) != 1 or held[0] / Values(values)["design"] not in _WRONG_UNITS:
            return {}
        return {"design": _OTHER_UNIT.format(side=plain(held[0]), design=values["design"])}

    def doubts(self, facts: LotFacts, entry: EntryFacts) -> list[Text]:
        found, values = super().doubts(facts, entry), Values(entry.values)
        member, labels = facts.member(entry.member), {f.name: f.label for f in self.fields}
        if held := self._held(entry.values, member):
            found.append(not_as_registered(labels["design"], values["design"], held))
        if _look_like_metres(values):
            found.append(_IN_METRES.format(deviation=plain(deviation_of(values))))
        if self.rows[0].needs_length and (length := self._length_of(member)):
            if not (_USUAL_HEIGHT if self.by_height else _USUAL_LENGTH).holds(length):
                found.append(unlikely(_REGISTERED_SIZE, length, "mm"))
            elif "length" in values and values["length"] != length:
                found.append(not_as_registered(labels["length"], values["length"], [length]))
        return found

    def _held(self, values: RawValues, member: MemberFacts | None) -> list[Decimal]:
        """The registered sides that the design size should be one of, where it is none of them."""
        if not (self.sides and member and "design" in values):
            return []
        held = self.sides(member)
        return [] if Values(values)["design"] in held else held

    def band(self, length: Decimal | None, *, rough: bool = False) -> Band | None:
        """The standard's limit, or None where it depends on a length that is not known."""
        if length is None and self.rows[0].needs_length:
            return None
        length = length or Decimal(0)
        widening = ROUGH_FACE if rough and self.widens_when_rough else Decimal(1)
        row = next(row for row in self.rows if row.covers(length))
        return row.band(length, widening, by_size=not self.signed)

    def bands(self, facts: LotFacts, member: MemberFacts | None) -> dict[str, Band]:
        band = self._band_for(facts, member, Values())
        return {DEVIATION.name: band} if band else {}

    def _band_for(self, facts: LotFacts, member: MemberFacts | None, values: Values) -> Band | None:
        """Where the entry and the register disagree on the length, the narrower limit applies."""
        rough = values.flag("rough") if "rough" in values else bool(member and member.rough)
        lengths = [self._length_of(member), *([values["length"]] if "length" in values else [])]
        bands = [band for length in lengths if (band := self.band(length, rough=rough))]
        band = min(bands, key=lambda each: (each.upper or 0) - (each.lower or 0), default=None)
        return band and self.in_force(band, facts, DEVIATION.name)

    def _length_of(self, member: MemberFacts | None) -> Decimal | None:
        if member is None or not (member.length or member.height):
            return None
        if self.by_height:
            return member.height
        return max(side for side in (member.length, member.width, member.height) if side)

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        """A dominant item fails on one point out. A general one needs 80% of a full sample in."""
        entries = facts.entries_of(self.code)
        coverage = self.coverage(facts, entries, planned=planned)
        points, counted, unsized = self._points(facts)
        missing = coverage.missing + unsized
        within, enough = self._tally(points)
        dominant = self.importance is Importance.DOMINANT
        outcome = outcome_of(failed=not enough and (dominant or not missing), missing=bool(missing))
        warnings = coverage.warnings + ([] if dominant else far_out(points))
        if self.widens_when_rough and (widened := self._in_by_roughness(facts, points)):
            warnings.append(_BY_ROUGHNESS.format(members=listed(widened)))
        if planned and outcome is Outcome.PASS:
            warnings += self._dilution(facts, points)
        replaced = next((point.band for point in points if point.band.replaced), None)
        check = self.check(
            outcome,
            requirement=(
                _NEEDS[self.importance].format(limit=replaced) if replaced else self.requirement
            ),
            figures={"points": str(len(points)), "within": str(within)},
            sums=[self._sum(within, len(points), enough)] if points else [],
            missing=missing,
            warnings=warnings,
            unit="mm",
            points=points,
            sample_needed=coverage.needed,
            sample_taken=coverage.taken,
        )
        return [undiluted(check, self, facts, counted, self._is_enough, planned=planned)]

    def _points(self, facts: LotFacts) -> tuple[list[Point], list[Counted], list[Text]]:
        """Each point, the same with its entry, and what to say of those that have no limit yet."""
        points, counted, unsized = [], [], set()
        for entry in facts.entries_of(self.code):
            values = Values(entry.values)
            if band := self._band_for(facts, facts.member(entry.member), values):
                value = deviation_of(values)
                points.append(Point(entry.member, value, band, band.holds(value), entry.id))
                counted.append(Counted(entry, points[-1].within))
            else:
                unsized.add(entry.member)
        lacking = [_NO_LENGTH.format(members=listed(sorted(unsized)))] if unsized else []
        return points, counted, lacking

    @property
    def key(self) -> tuple[str, str]:
        return RULE, self.code

    @property
    def _share_needed(self) -> int:
        return 100 if self.importance is Importance.DOMINANT else SHARE_WITHIN

    def _tally(self, points: Sequence[Point]) -> tuple[int, bool]:
        within = sum(point.within for point in points)
        return within, self._is_enough(within, len(points))

    def _is_enough(self, within: int, count: int) -> bool:
        return within * 100 >= count * self._share_needed

    def _sum(self, within: int, count: int, enough: bool) -> Sum:
        share = Decimal(within * 100) / count
        rounded = round_to(share, TENTH)
        # A share just short of its limit must not be printed as if it were on it.
        printed = shown(share if rounded == self._share_needed else rounded)
        sign = "≥" if enough else "<"
        return Sum(
            _POINTS_IN, f"{within} ÷ {count} = {printed}% {sign} {self._share_needed}%", enough
        )

    def _in_by_roughness(self, facts: LotFacts, points: Sequence[Point]) -> list[str]:
        """Only the inspector's word makes a face rough, so each place where it told is shown."""
        rough = {member.name for member in facts.members if member.rough}
        stated = {(e.member, e.id): e.values.get("rough") for e in facts.entries_of(self.code)}
        widened = {
            key for key, said in stated.items() if said == "yes" or (not said and key[0] in rough)
        }
        return sorted(
            {
                point.label
                for point in points
                if (point.label, point.entry) in widened
                and point.within
                and not point.band.replaced
                if not point.band.holds(point.value * ROUGH_FACE)
            }
        )

    def _dilution(self, facts: LotFacts, points: Sequence[Point]) -> list[Text]:
        drawn = {name for stratum in self.strata(facts) for name in stratum.drawn}
        sampled = [point for point in points if point.label in drawn]
        within, enough = self._tally(sampled)
        return [] if enough else [_DILUTED.format(within=within, points=len(sampled))]


def _look_like_metres(values: Values) -> bool:
    """A caliper reads hundredths, but of a size that the drawings give in whole millimetres."""
    if not 0 < abs(deviation_of(values)) < TENTH:
        return False
    return "design" not in values or abs(values["design"]) < _SMALLEST or values["design"] % 1 != 0


def far_out(points: Sequence[Point]) -> list[Text]:
    return [
        _FAR_OUT.format(member=point.label, value=shown(point.value), band=point.band)
        for point in points
        if not point.within and not point.band.holds(point.value / FAR_OUT)
    ]
