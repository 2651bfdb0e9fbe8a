"""What storing a file would do to a project."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from ...models.lots import Lot
from ...models.members import Member
from ...models.projects import Project, Role
from ...standards.core.facts import EntryFacts, SetFacts
from ...standards.core.text import Text
from ...workbooks.problems import Findings, Place
from ...workbooks.records import EntryRow, MemberRow, Reading, SetRow
from .schedule import Schedule

_NEEDS_ROLE = Text("Only {who} may upload {what}.", "只有{who}可以上传{what}。")
_ROLES = {
    Role.LAB: Text("a lab", "试验员"),
    Role.INSPECTOR: Text("an inspector", "质量检查员"),
    Role.ADMIN: Text("a project admin", "项目管理员"),
}


class Effect(StrEnum):
    CORRECTION = "correction"
    NEW = "new"
    UNCHANGED = "unchanged"

    @property
    def label(self) -> Text:
        return {
            Effect.CORRECTION: Text("Correction", "更正"),
            Effect.NEW: Text("New", "新增"),
            Effect.UNCHANGED: Text("Unchanged", "无变化"),
        }[self]


class KnownSet(Struct, gc=False):
    """A row whose set the project has already."""

    row: SetRow
    set_id: int
    lot_id: int | None
    before: SetFacts
    after: SetFacts
    effect: Effect
    difference: Text | None = None  # between its stamped report and its workbook
    has_this_report: bool = False


class PlannedEntry(Struct, gc=False):
    row: EntryRow
    effect: Effect
    before: EntryFacts | None = None  # what it corrects
    instrument_id: int | None = None
    taken_at: datetime | None = None


class PlannedMember(NamedTuple):
    row: MemberRow
    effect: Effect
    record: Member  # as the file describes it, unsaved
    before: Member | None
    changes: dict[str, object]


class PlannedDay(NamedTuple):
    day: date
    mean: Decimal
    place: Place
    effect: Effect
    before: Decimal | None


@dataclass
class Plan:
    project: Project
    roles: frozenset[str]
    reading: Reading
    lots: dict[str, Lot] = field(default_factory=dict)  # of the project, as the file names them
    new_lots: dict[str, str] = field(default_factory=dict)  # each name's kind
    new_sets: list[SetRow] = field(default_factory=list)
    known_sets: list[KnownSet] = field(default_factory=list)
    entries: list[PlannedEntry] = field(default_factory=list)
    members: list[PlannedMember] = field(default_factory=list)
    days: list[PlannedDay] = field(default_factory=list)
    is_report: bool = False  # the file is a PDF or a picture
    sha256: str = ""  # of the file
    schedule: Schedule = field(default_factory=Schedule)  # its corrections are among `members`

    @property
    def findings(self) -> Findings:
        return self.reading.findings

    @property
    def changed_sets(self) -> list[KnownSet]:
        return [each for each in self.known_sets if each.effect is not Effect.UNCHANGED]

    @property
    def reported_sets(self) -> list[str]:
        """The numbers of those whose stamped report this file is about to become."""
        known = (each.row for each in self.known_sets if not each.has_this_report)
        rows = (*self.new_sets, *known) if self.is_report else ()
        return [row.facts.number for row in rows if row.facts.result]

    @property
    def changed_entries(self) -> list[PlannedEntry]:
        return [each for each in self.entries if each.effect is not Effect.UNCHANGED]

    @property
    def changed_days(self) -> list[PlannedDay]:
        return [each for each in self.days if each.effect is not Effect.UNCHANGED]

    @property
    def written_lot_ids(self) -> set[int]:
        """Of the lots that the project has already."""
        names = {row.lot for row in self.new_sets} | {e.row.lot for e in self.changed_entries}
        ids = {self.lots[name].pk for name in names if name in self.lots}
        return ids | {each.lot_id for each in self.changed_sets if each.lot_id}

    def may_upload(self, what: Text, allowed: Collection[Role], place: Place) -> bool:
        if self.roles.isdisjoint(allowed):
            who = Text.join((_ROLES[role] for role in allowed), " or ", "或")
            sheet = Place(place.file, place.sheet)
            self.findings.refuse(sheet, _NEEDS_ROLE.format(who=who, what=what))
        return not self.roles.isdisjoint(allowed)
