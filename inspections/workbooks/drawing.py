"""A sheet as its lab laid it out, with what each cell was read as."""

from collections.abc import Iterator
from datetime import datetime, time
from itertools import chain, groupby, islice
from typing import NamedTuple

from .blocks import Block, Source
from .cells.clues import DEFAULTS
from .cells.numbers import looks_like_figure
from .cells.text import is_blank, text_of
from .columns import Table
from .headings import Heading, column_key, unheaded_key
from .layouts import Layout
from .questions import row_key, text_key
from .records import Drawing, DrawnCell, DrawnRow, Use
from .sheets import Cell, Row, Sheet
from .splitting import Splitter
from .statements import Note
from .vocabulary import is_paperwork

MOST_DRAWN = 20  # sheets or pages

_MOST_ROWS, _FIRST_ROWS, _LAST_ROWS = 120, 50, 10
_MOST_COLUMNS = 40
_LONGEST_TEXT = 200
_NAMES = ("set", "member", "zone", "core", "specimen", "item", "shift", "lot", "probe")
_DETAILS = ("location", "lab", "commission_number", "report_number", "remark", "conclusion", "test")

_At = tuple[int, int]


class _Read(NamedTuple):
    use: Use
    meaning: str = ""
    key: str = ""


def draw(sheet: Sheet, source: Source, splitter: Splitter, *, room: int) -> list[Drawing]:
    """`sheet` is as the file has it, and `source` as it was read, perhaps rearranged."""
    if room <= 0 or not any(map(any, sheet.rows)):
        return []
    shown = _rows_shown(sheet, source)
    account = _Account(source, splitter, set(shown))
    pages = groupby(shown, key=lambda row: sheet.locate(row, 0)[0])
    return [_drawing(sheet, name, list(rows), account) for name, rows in islice(pages, room)]


def _rows_shown(sheet: Sheet, source: Source) -> list[int]:
    """Of a long sheet: its start, its end, and the rows that something is said about."""
    height = len(sheet.rows)
    if height <= _MOST_ROWS or sheet.pages:
        return list(range(height))
    said = chain(source.findings.problems, source.findings.warnings)
    telling = chain(
        range(_FIRST_ROWS),
        range(height - _LAST_ROWS, height),
        (each.place.row for each in said if each.sheet == sheet.name and each.cell),
        (source.sheet.origin(note.row, 0)[0] for note in source.notes if note.statements),
    )
    return sorted(islice(dict.fromkeys(row for row in telling if 0 <= row < height), _MOST_ROWS))


def _drawing(sheet: Sheet, name: str, rows: list[int], account: "_Account") -> Drawing:
    filled = (at for row in rows for at, cell in enumerate(sheet.rows[row]) if cell != "")
    width, shown = min(max(filled, default=0) + 1, _MOST_COLUMNS), set(rows)
    covered: set[_At] = set()
    drawn = []
    for row in rows:
        merges, cells = {merge.left: merge for merge in sheet.merges_from(row)}, []
        for column in (each for each in range(width) if (row, each) not in covered):
            cell = sheet.at(row, column)
            drawn_cell = DrawnCell(column, _shown(cell), *account.of(row, column, cell))
            if merge := merges.get(column):
                below = [each for each in shown if row <= each <= merge.bottom]
                beside = range(column, min(merge.right + 1, width))
                drawn_cell.across, drawn_cell.down = max(len(beside), 1), max(len(below), 1)
                covered |= {(r, c) for r in below for c in beside}
            elif not merges and drawn_cell.key.startswith("text:") and _is_alone(sheet.rows[row]):
                # A title or a remark runs on over the empty cells, as in a spreadsheet.
                taken = (each for each in range(column, width) if (row, each) in covered)
                drawn_cell.across = next(taken, width) - column
                covered |= {(row, column + each) for each in range(drawn_cell.across)}
            cells.append(drawn_cell)
        drawn.append(DrawnRow(sheet.locate(row, 0)[1], cells, account.row_keys.get(row, "")))
    return Drawing(name, account.table, len(rows) if sheet.pages else len(sheet.rows), width, drawn)


def _is_alone(cells: Row) -> bool:
    return sum(cell != "" for cell in cells) == 1


def _shown(cell: Cell) -> str:
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    return text_of(cell)[:_LONGEST_TEXT]


class _Account:
    """What became of each cell in the rows that are shown, by where it stands in the file."""

    def __init__(self, source: Source, splitter: Splitter, shown: set[int]) -> None:
        self._source, self._shown = source, shown
        self._cells: dict[_At, _Read] = {}
        self.row_keys: dict[int, str] = {}
        blocks = splitter.blocks
        layouts = [block.layout for block in blocks] or list(
            filter(None, [splitter.guess_header()])
        )
        self.table = layouts[0].table.name if blocks else ""
        self._used = {each for block in blocks for each in _stated_for(block)}
        for note in source.notes if blocks else ():
            self._take_note(note, layouts[0].table)
        for whole in source.header_rows or layouts:
            for layout in whole.panels or [whole]:
                self._take_header(layout)
        for block in blocks:
            self._take_rows(block)

    def of(self, row: int, column: int, cell: Cell) -> _Read:
        if is_blank(cell):
            return _Read(Use.NO_BEARING)
        # On a sheet that was not recognised, any words may be a header.
        key = column_key(cell) if isinstance(cell, str) and not self.table else ""
        return self._cells.get((row, column)) or _Read(Use.UNREAD, "", key)

    def _put(self, row: int, column: int, read: _Read) -> None:
        self._cells[self._source.sheet.origin(row, column)] = read

    def _is_shown(self, row: int) -> bool:
        return row in self._shown or self._source.sheet.origins is not None

    def _take_note(self, note: Note, table: Table) -> None:
        if not self._is_shown(note.row):
            return
        for column, cell in enumerate(self._source.sheet.rows[note.row]):
            use = Use.UNREAD if looks_like_figure(cell) else Use.NO_BEARING
            self._put(note.row, column, _Read(use, "", text_key(text_of(cell))))
        for pair in note.pairs:
            unread = looks_like_figure(pair.value) and not is_paperwork(pair.label)
            use = Use.UNREAD if unread else Use.NO_BEARING
            key = text_key(pair.label)
            self._put(pair.row - note.labels_above, pair.label_column, _Read(Use.HEADER, "", key))
            self._put(pair.row, pair.column, _Read(use, "", key))
        for each in sorted(note.statements, key=lambda s: (s.name, s.cell) in self._used):
            if (each.name, each.cell) in self._used and each.name in table.by_name:
                self._put(each.row, each.column, _Read(_use(table, each.name), each.name, each.key))
            elif each.name in DEFAULTS and each.name in table.by_name and each.cell != "":
                self._put(each.row, each.column, _Read(Use.UNREAD, "", each.key))

    def _take_header(self, layout: Layout) -> None:
        for row in filter(self._is_shown, range(layout.top, layout.bottom + 1)):
            for heading in layout.headings:
                self._put(row, heading.index, _Read(Use.HEADER, heading.meaning, _key(heading)))

    def _take_rows(self, block: Block) -> None:
        layout, source = block.layout, self._source
        reads = {heading.index: _read_under(heading, layout) for heading in layout.headings}
        name = (layout.columns.get(layout.table.columns[0].name) or layout.headings)[0].index
        left_out = {row for row, start in source.left_out if start == layout.span.start}
        for row in filter(self._is_shown, chain(block.numbers, left_out)):
            for index, read in reads.items():
                self._put(row, index, _Read(Use.UNREAD, "", read.key) if row in left_out else read)
            if not source.sheet.origins and not layout.span:
                place = source.place(row, name)
                self.row_keys[row] = row_key(place.sheet, place.cell)


def _stated_for(block: Block) -> Iterator[tuple[str, Cell]]:
    of_rows = (each for remarks in block.remarks_on.values() for each in remarks)
    return ((each.name, each.cell) for each in chain(block.stated.values(), of_rows))


def _key(heading: Heading) -> str:
    return heading.key or unheaded_key(heading.index)


def _read_under(heading: Heading, layout: Layout) -> _Read:
    if any(each is heading for each in layout.columns.get(heading.meaning, ())):
        return _Read(_use(layout.table, heading.meaning), heading.meaning, _key(heading))
    return _Read(Use.NO_BEARING if heading.is_of_no_concern else Use.UNREAD, "", _key(heading))


def _use(table: Table, name: str) -> Use:
    if table[name].is_result:
        return Use.RESULT
    return Use.NAME if name in _NAMES else Use.DETAIL if name in _DETAILS else Use.CONDITION
