"""What rows become."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from ..standards.core.facts import DesignFacts, EntryFacts, MemberFacts, SetFacts
from .problems import Findings, Place, Problem


class Paperwork(Struct, frozen=True, gc=False):
    location: str = ""
    lab: str = ""
    commission_number: str = ""
    report_number: str = ""


class SetRow(Struct, gc=False):
    facts: SetFacts
    lot: str
    place: Place  # of its first figure, or of its number while it has none
    curing_stated: bool
    design_age_stated: bool
    paperwork: Paperwork
    reported: Decimal | None = None  # the lab's own value, beside the figures that ours is from
    purpose_stated: bool = False


class EntryRow(Struct, gc=False):
    facts: EntryFacts
    lot: str
    place: Place
    batch: str = ""  # its number, where the row gives one
    instrument: str = ""  # as the row writes it
    taken_on: date | str = ""  # as written, where that is no one day


class DesignRow(Struct, gc=False):
    facts: DesignFacts
    place: Place


class MemberRow(Struct, gc=False):
    facts: MemberFacts
    location: str
    batch: str
    lot: str
    place: Place
    rough_stated: bool


class ScheduleRow(Struct, gc=False):
    facts: MemberFacts  # its name is the mark
    buildings: tuple[str, ...]  # empty where the file names none
    storeys: tuple[str, ...]
    location: str
    place: Place
    rough_stated: bool


class TemperatureRow(Struct, gc=False):
    day: date
    celsius: tuple[Decimal, ...]
    place: Place


class SeenColumn(Struct, frozen=True):
    letter: str
    header: str
    key: str
    meaning: str
    example: str


class SeenTable(Struct):
    """What was recognised, for people to check."""

    file: str
    sheet: str
    table: str
    header_row: int  # from 1
    rows: int
    columns: list[SeenColumn]
    complete: bool = True


class Use(StrEnum):
    """What became of a cell."""

    HEADER = "header"  # or the label of a value
    NAME = "name"
    RESULT = "result"
    CONDITION = "condition"  # a grade, size, age or the like, on which a result's worth depends
    DETAIL = "detail"
    NO_BEARING = "no-bearing"
    UNREAD = "unread"


class DrawnCell(Struct, omit_defaults=True):
    column: int
    text: str
    use: Use
    meaning: str = ""  # the column that it was read as
    key: str = ""  # the question whose answer changes that
    across: int = 1
    down: int = 1


class DrawnRow(Struct, omit_defaults=True):
    row: int
    cells: list[DrawnCell]
    key: str = ""  # the question whose answer leaves a row of data out


class Drawing(Struct):
    """A sheet or a page as its lab laid it out. Of a long one, some rows are left out."""

    sheet: str
    table: str
    height: int
    width: int
    rows: list[DrawnRow]


class Reading:
    """All that one or more files hold. Nothing of it may be used while there are problems."""

    def __init__(
        self,
        answers: Mapping[str, str] | None = None,
        *,
        drawn: bool = False,
        recall: Callable[[str], Mapping[str, str]] | None = None,
    ) -> None:
        """`recall` gives the answers that are remembered for a layout. `answers` come first."""
        self.recall, self.layout = recall, ""
        self.drawings: list[Drawing] | None = [] if drawn else None
        self.findings = Findings(answers or {})
        self.tables: list[SeenTable] = []
        self.rows_left_out: list[Problem] = []
        self.sets: dict[str, SetRow] = {}
        self.entries: list[EntryRow] = []
        self.named_entries: dict[tuple[str, ...], EntryRow] = {}  # zones and cores, each once
        self.designs: dict[tuple[str, str], DesignRow] = {}  # by lot and item
        self.members: dict[tuple[str, str], MemberRow] = {}
        self.schedule: list[ScheduleRow] = []
        self.temperatures: list[TemperatureRow] = []
