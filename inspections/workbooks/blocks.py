"""The rows under one header, parsed a column at a time. Each distinct cell is parsed once."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from operator import add, itemgetter
from typing import Any

from ..standards.core.text import Text
from .cells.conventions import Conventions, Hints
from .cells.numbers import ReportedVoid
from .cells.text import LONGEST_NUMBER, BadCell, are_plain_names, comparable, content, is_blank
from .columns import Column
from .headings import Heading
from .layouts import Layout
from .problems import Findings, Place
from .sheets import Cell, Row, Sheet
from .statements import Note, Stated

Figures = tuple[Decimal, ...]

_DITTO = frozenset(("同上", "〃", "″", "”", '"', "ditto"))
_CONVERTING = re.compile(r"(?<![0-9.])0\.88(?![0-9])|[乘×*数]\D{0,4}1\.10?(?![0-9.])|[折换]算后")
_REQUIRED = Text("{column} is missing.", "缺少{column}。")


def _unless_ditto(above: Cell, cell: Cell) -> Cell:
    return above if cell in _DITTO else cell


class _Parsed(dict[Cell, Any]):
    def __init__(self, column: Column, hints: Hints) -> None:
        self._parse, self._hints = column.parse, hints
        self._nothing = () if column.several else None
        self.odd: dict[Cell, BadCell | None] = {}  # None for a cell that says "void"

    def __missing__(self, cell: Cell) -> Any:
        value = self._nothing
        try:
            if (held := content(cell)) != "":
                value = self._parse(held, self._hints)
        except BadCell as bad:
            self.odd[cell] = bad.with_traceback(None)
        except ReportedVoid:
            self.odd[cell] = None
        self[cell] = value
        return value


class Source:
    """A sheet that is being read."""

    def __init__(self, file: str, sheet: Sheet, findings: Findings) -> None:
        self.file, self.sheet, self.findings = file, sheet, findings
        self._conventions = Conventions(file, sheet, findings)
        self._parsed: dict[tuple[int, str], _Parsed] = {}
        self._tops: dict[int, dict[int, int]] = {}
        self.notes: list[Note] = []
        self.header_rows: list[Layout] = []
        self.left_out: set[tuple[int, int]] = set()  # rows, each with where its table begins

    def place(self, row: int = -1, column: int = 0) -> Place:
        return Place(self.file, *self.sheet.locate(row, column))

    def place_of(self, stated: Stated) -> Place:
        return self.place(stated.row, stated.column)

    def parsed(self, column: Column, header_unit: str = "") -> _Parsed:
        key = id(column), header_unit
        if key not in self._parsed:
            self._parsed[key] = _Parsed(column, Hints(column.unit, header_unit, self._conventions))
        return self._parsed[key]

    def tops_of_merges(self, column: int) -> dict[int, int]:
        if column not in self._tops:
            self._tops[column] = self.sheet.tops_of_merges(column)
        return self._tops[column]


@dataclass
class Block:
    source: Source
    layout: Layout
    stated: dict[str, Stated]
    other_test: Stated | None = None  # a title that names something other than crushed cubes
    numbers: list[int] = field(default_factory=list)  # of its rows in the sheet
    rows: list[Row] = field(default_factory=list)
    faulty: set[int] = field(default_factory=set)  # rows with a cell that was refused
    void: set[int] = field(default_factory=set)
    aliases: dict[str, str] = field(default_factory=dict)  # a column that stands in for another
    remarks_on: dict[str, list[Stated]] = field(default_factory=dict)  # by a set's or member's name
    remarked: dict[str, dict[int, Any]] = field(default_factory=dict)  # by column, then by row

    def __post_init__(self) -> None:
        self._cells: dict[int, list[Cell]] = {}
        self._plain: dict[int, bool] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.layout.columns

    @property
    def findings(self) -> Findings:
        return self.source.findings

    def label(self, name: str) -> Text:
        return self.layout.table[name].label

    @cached_property
    def speaks_of_converting(self) -> bool:
        """Whether its values' header, or any note, names a factor for same-condition sets."""
        headers = (h.text for h in self.layout.headings if h.meaning == "value")
        notes = (cell for note in self.source.notes for cell in self.source.sheet.rows[note.row])
        texts = (comparable(cell[:600]) for cell in (*headers, *notes) if isinstance(cell, str))
        return any(map(_CONVERTING.search, texts))

    def gives(self, name: str) -> bool:
        """Whether a column or a statement gives this. Two dates give an age."""
        if name == "age" and self.gives("cast_date") and self.gives("test_date"):
            return True
        return name in self.stated or (
            name in self and any(self.cells(self.layout.columns[name][0]))
        )

    def leave_out(self, rows: Collection[int]) -> None:
        """Call it before any row is referred to by its position."""
        if rows:
            self.source.left_out |= {(self.numbers[row], self.layout.span.start) for row in rows}
            kept = [row for row in range(len(self)) if row not in rows]
            self.numbers, self.rows = [self.numbers[r] for r in kept], [self.rows[r] for r in kept]
            self.forget_cells()

    def cells(self, heading: Heading) -> list[Cell]:
        """The list is kept for the next caller, so do not change it."""
        if (index := heading.index) not in self._cells:
            try:
                self._cells[index] = list(map(itemgetter(index), self.rows))
            except IndexError:
                self._cells[index] = [row[index] if index < len(row) else "" for row in self.rows]
        return self._cells[index]

    def forget_cells(self) -> None:
        """Call it after changing the rows."""
        self._cells, self._plain = {}, {}

    def has_plain_names(self, heading: Heading) -> bool:
        """Such as S0012, which need no closer look."""
        cells = self.cells(heading)
        if heading.index not in self._plain:
            self._plain[heading.index] = are_plain_names(cells, LONGEST_NUMBER)
        return self._plain[heading.index]

    def values(self, name: str, *, or_stated: bool = True) -> list[Any]:
        """A column's values, with None for a blank or a refused cell."""
        column = self.layout.table[name]
        values: list[Any] = [None] * len(self)
        if name in self:
            values = self._parse(column, self.layout.columns[name][0])
        for row, value in self.remarked.get(name, {}).items():
            values[row] = value
        if or_stated and name in self.stated and None in values:
            default = self.stated_value(name)
            values = [default if value is None else value for value in values]
        return values

    def stated_value(self, name: str) -> Any:
        if name not in self.stated:
            return None
        stated = self.stated[name]
        parsed = self.source.parsed(self.layout.table[name], stated.unit)
        value = parsed[stated.cell]
        # Above a column of its own, a label may only sum it up: 试验日期 3.1-3.29.
        if (bad := parsed.odd.get(stated.cell)) and name not in self:
            self._refuse_cell(self.source.place_of(stated), bad)
            self.faulty.update(range(len(self)))
        return value

    def parse_stated(self, stated: Stated) -> Any:
        """None where it is no value of its column."""
        return self.source.parsed(self.layout.table[stated.name], stated.unit)[stated.cell]

    def figures(self, name: str) -> list[Figures]:
        """For each row, the figures of all the columns of this name."""
        column, joined = self.layout.table[name], None
        for heading in self.layout.columns.get(name, []):
            parsed = self._parse(column, heading)
            joined = parsed if joined is None else list(map(add, joined, parsed))
        return [()] * len(self) if joined is None else joined

    def figure_places(self, row: int, name: str) -> list[Place]:
        """Where each of a row's figures stands."""
        name = self.aliases.get(name, name)
        column, number = self.layout.table[name], self.numbers[row]
        return [
            self.source.place(number, heading.index)
            for heading in self.layout.columns.get(name, [])
            for _ in self.source.parsed(column, heading.unit)[
                self.source.sheet.at(number, heading.index)
            ]
        ]

    def place(self, row: int, name: str) -> Place:
        """The cell of this column, or else where it is stated, or else the row's first."""
        name = self.aliases.get(name, name)
        if name not in self and name in self.stated:
            return self.source.place_of(self.stated[name])
        headings = self.layout.columns.get(name) or next(iter(self.layout.columns.values()))
        return self.source.place(self.numbers[row], headings[0].index)

    def places(self, name: str) -> Callable[[int], Place]:
        """`place` for many rows."""
        if name not in self or self.source.sheet.origins or self.source.sheet.pages:
            return lambda row: self.place(row, name)
        file, sheet, column = (
            self.source.file,
            self.source.sheet.name,
            self.layout.columns[name][0].index,
        )
        return lambda row: Place(file, sheet, self.numbers[row], column)

    def first_blank(self, row: int, name: str) -> Place:
        for heading in self.layout.columns.get(self.aliases.get(name, name), []):
            if is_blank(self.source.sheet.at(self.numbers[row], heading.index)):
                return self.source.place(self.numbers[row], heading.index)
        return self.place(row, name)

    def refuse(self, row: int, name: str, message: Text) -> None:
        self.faulty.add(row)
        self.findings.refuse(self.place(row, name), message)

    def require(self, row: int, name: str) -> None:
        self.refuse(row, name, _REQUIRED.format(column=self.label(name)))

    def _parse(self, column: Column, heading: Heading) -> list[Any]:
        cells, parsed = self.cells(heading), self.source.parsed(column, heading.unit)
        numbers = self.numbers
        # A merged result belongs to one row, and must not count once for each.
        if not column.is_result and (tops := self.source.tops_of_merges(heading.index)):
            numbers = [tops.get(number, number) for number in numbers]
            below_header = self.layout.bottom
            cells = [
                self.source.sheet.at(number, heading.index) if number > below_header else ""
                for number in numbers
            ]
        if column.name == "set" and numbers is self.numbers and self.has_plain_names(heading):
            return list(cells)
        if not column.is_result and not _DITTO.isdisjoint(cells):
            cells = list(accumulate(cells, _unless_ditto))
        values = list(map(parsed.__getitem__, cells))
        if parsed.odd:
            for row, cell in enumerate(cells):
                if cell not in parsed.odd:
                    continue
                if bad := parsed.odd[cell]:
                    self.faulty.add(row)
                    self._refuse_cell(self.source.place(numbers[row], heading.index), bad)
                else:
                    self.void.add(row)
        return values

    def _refuse_cell(self, place: Place, bad: BadCell) -> None:
        self.findings.refuse(place, bad.message, bad.question.key if bad.question else "")
