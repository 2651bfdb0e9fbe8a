"""Cover to the bars of the finished structure: which members, and how many bars of each (E.0.2)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from msgspec import structs

from ..core.bands import between
from ..core.checks import Check, Outcome
from ..core.detailing import choice
from ..core.dilution import Counted
from ..core.facts import LotFacts, MemberFacts, RawValues
from ..core.fields import Field, Shape
from ..core.sampling import SamplePlan, Stratum, listed, strata
from ..core.text import Text
from .two_samples import TwoSamples

SLAB_BARS = 6
CANTILEVER = choice("cantilever", "These members are cantilevers", "悬挑构件")
BAR_NUMBER = Field(
    "bar_number",
    Text("Bar number", "钢筋序号"),
    shape=Shape.INTEGER,
    possible=between(1, 200),
    required=False,
)
MAIN_BARS = replace(
    BAR_NUMBER,
    name="main_bars",
    label=Text("Main bars of the beam", "梁的纵向受力钢筋根数"),
    possible=between(2, 60),
)

_CANTILEVERS = Text("{name}, cantilever", "悬挑{name}")
_OF_CANTILEVERS = Text("cantilevers: {sample}", "悬挑构件{sample}")
_WHICH_CANTILEVERS = Text(
    "From the drawings: say whether these are cantilevers, for the lot or by specification.",
    "请按图纸填写是否为悬挑构件（按整个检验批或按规格）。",
)
_FEW_BARS = Text("Fewer than {count} bars on: {members}.", "以下构件不足 {count} 根：{members}。")
_HOW_MANY_BARS = Text(
    "Say how many main bars these have, from the drawings or with one of their bars: {members}.",
    "请填写以下梁的纵向受力钢筋根数（在图纸数据中，或随其任一根钢筋填写）：{members}。",
)
_NOT_CHECKED = Text(
    "No number of main bars is given, so nothing shows that all were measured: {members}.",
    "未给出纵向受力钢筋根数，未核查是否全部量测：{members}。",
)
_FEWER_THAN_DRAWN = Text(
    "Said to have fewer main bars than the drawings give: {members}.",
    "以下梁所填的纵向受力钢筋根数少于图纸数据：{members}。",
)
_SURPLUS = Text(
    "An entry is one bar's mean, and these have a bar twice or more entries than bars: {members}. "
    "Retract those that repeat.",
    "每根钢筋只记 1 条（3 点的平均值），以下构件有重复或多于根数的记录：{members}。"
    "请撤回重复的记录。",
)


@dataclass(frozen=True, kw_only=True)
class Cover(TwoSamples):
    """A slab needs `entries_each` bars. A beam needs all that it has."""

    cantilever_sample: SamplePlan

    @property
    def sample_description(self) -> Text:
        of_cantilevers = _OF_CANTILEVERS.format(sample=self.cantilever_sample.description)
        return Text.join([super().sample_description, of_cantilevers])

    def entries_needed(self, facts: LotFacts, member: str) -> int:
        return self._main_bars(facts, member) or self.entries_each

    def next_values(self, facts: LotFacts, member: str) -> RawValues:
        own = [entry.values for entry in facts.entries_of(self.code) if entry.member == member]
        numbers = [int(str(values.get(BAR_NUMBER.name, 0))) for values in own]
        offered: RawValues = {BAR_NUMBER.name: str(max([len(own), *numbers]) + 1)}
        if own and "design" in own[-1]:
            offered["design"] = own[-1]["design"]
        return offered

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        (check,) = super().judge(facts, planned=planned)
        measured = sorted({entry.member for entry in facts.entries_of(self.code)})
        doubts = {
            _NOT_CHECKED: [] if planned else self._uncounted(facts, measured),
            _FEWER_THAN_DRAWN: [
                name
                for name in measured
                if self._main_bars(facts, name) < self._bars_as_drawn(facts, name)
            ],
        }
        warnings = [text.format(members=listed(names)) for text, names in doubts.items() if names]
        check = structs.replace(check, warnings=check.warnings + warnings)
        if check.outcome is not Outcome.FAIL and (surplus := self._surplus(facts)):
            missing = [*check.missing, _SURPLUS.format(members=listed(surplus))]
            check = structs.replace(check, outcome=Outcome.INCOMPLETE, missing=missing)
        return [check]

    def _first_draw(self, facts: LotFacts) -> Iterator[tuple[Stratum, list[MemberFacts]]]:
        members = self.members(facts)
        said = {m.name: self.design(facts, m).get(CANTILEVER.name) for m in members}
        if self.sample and (own := [m for m in members if said[m.name] != "yes"]):
            yield strata(self.sample, own, facts)[0], own
        if own := [m for m in members if said[m.name] == "yes"]:
            (stratum,) = strata(self.cantilever_sample, own, facts)
            yield structs.replace(stratum, name=_CANTILEVERS.format(name=stratum.name)), own

    def _gaps(self, facts: LotFacts, points: Sequence[Counted], *, planned: bool) -> list[Text]:
        taken, gaps = Counter(point.entry.member for point in points), []
        if planned and any(
            CANTILEVER.name not in self.design(facts, m) for m in self.members(facts)
        ):
            gaps.append(_WHICH_CANTILEVERS)
        if planned and (uncounted := self._uncounted(facts, sorted(taken))):
            gaps.append(_HOW_MANY_BARS.format(members=listed(uncounted)))
        needed = {name: self.entries_needed(facts, name) for name in sorted(taken)}
        for count in sorted(set(needed.values())):
            if short := [name for name in needed if taken[name] < needed[name] == count]:
                gaps.append(_FEW_BARS.format(count=count, members=listed(short)))
        return gaps

    def _main_bars(self, facts: LotFacts, member: str) -> int:
        """As its own entries say, or else the drawings. 0 where neither does."""
        own = (entry.values for entry in facts.entries_of(self.code) if entry.member == member)
        stated = [int(str(values[MAIN_BARS.name])) for values in own if MAIN_BARS.name in values]
        return max(stated, default=0) or self._bars_as_drawn(facts, member)

    def _bars_as_drawn(self, facts: LotFacts, member: str) -> int:
        return int(str(self.design(facts, facts.member(member)).get(MAIN_BARS.name, 0)))

    def _uncounted(self, facts: LotFacts, members: Sequence[str]) -> list[str]:
        """Beams whose number of main bars nobody has given."""
        return [n for n in members if MAIN_BARS in self.fields and not self._main_bars(facts, n)]

    def _surplus(self, facts: LotFacts) -> list[str]:
        entries = facts.entries_of(self.code)
        taken = Counter(entry.member for entry in entries)
        bars = Counter(
            (entry.member, str(entry.values.get(BAR_NUMBER.name, ""))) for entry in entries
        )
        twice = {member for (member, number), count in bars.items() if number and count > 1}
        return sorted(twice | {n for n in taken if 0 < self._main_bars(facts, n) < taken[n]})
