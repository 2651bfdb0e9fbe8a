"""A lap or an offset is measured once, and serves its tolerance (6.3.3) as well as its limit."""

from dataclasses import dataclass, fields
from typing import Any

from msgspec import structs

from ..core.checks import Check
from ..core.facts import EntryFacts, LotFacts, MemberFacts
from ..core.fields import Field, Values
from ..core.items import Item
from ..core.sampling import Stratum
from ..core.text import Text
from ..core.tolerance import Tolerance

_TAKEN_UNDER = Text(
    "Record the readings under “{item}”: they serve this check too.",
    "请在“{item}”中记录，同一读数兼用于本项。",
)
_COULD_BE = Text(
    "Give the size as drawn under “{item}”, and its readings serve this check too.",
    "在“{item}”的图纸参数中填写设计值后，其读数可兼用于本项。",
)


@dataclass(frozen=True, kw_only=True)
class FromReadings(Tolerance):
    """Where the drawings' size is stated with another item, that item's readings are points too."""

    sources: tuple[Item, ...]
    readings: str  # the field of their entries
    drawn: Field  # the one of their figures from the drawings

    def strata(self, facts: LotFacts) -> list[Stratum]:
        """Only the members that still need an entry of this item's own."""
        served = {
            m.name for m in facts.members if any(self._size(s, facts, m) for s in self.sources)
        }
        return [
            structs.replace(each, drawn=[name for name in each.drawn if name not in served])
            for each in super().strata(facts)
        ]

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        borrowed = [
            EntryFacts(
                self.code, {"design": size, "measured": f"{each:f}"}, entry.member, id=entry.id
            )
            for source in self.sources
            for entry in facts.entries_of(source.code)
            if (size := self._size(source, facts, facts.member(entry.member)))
            for each in Values(entry.values).numbers(self.readings)
        ]
        if borrowed:
            facts = structs.replace(facts, entries=[*facts.entries, *borrowed])
        own: dict[str, Any] = {each.name: getattr(self, each.name) for each in fields(Tolerance)}
        (check,) = Tolerance(**own).judge(facts, planned=planned)  # which needs every member
        if planned and check.missing:
            check = structs.replace(check, missing=[*self._where(facts), *check.missing])
        return [check]

    def _where(self, facts: LotFacts) -> list[Text]:
        """Names the items whose readings serve this one, so that nobody enters them twice."""
        stated = {design.item for design in facts.designs}
        return [
            (_TAKEN_UNDER if self._serves(source, facts) else _COULD_BE).format(item=source.title)
            for source in self.sources
            if source.code in stated
        ]

    def _serves(self, source: Item, facts: LotFacts) -> bool:
        return any(self._size(source, facts, member) for member in facts.members)

    def _size(self, source: Item, facts: LotFacts, member: MemberFacts | None) -> str:
        types = set(self.member_types) & set(source.member_types or self.member_types)
        if member is None or member.type not in types:
            return ""
        return str(Item.design(source, facts, member).get(self.drawn.name, ""))
