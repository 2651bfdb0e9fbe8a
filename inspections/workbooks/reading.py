"""The one way from a file to records, for `judge` and for uploads alike."""

from collections.abc import Callable, Mapping, Sequence

from ..standards.core.text import Text
from .blocks import Block, Source
from .cells.text import is_blank, text_of
from .columns import Table
from .drawing import MOST_DRAWN, draw
from .fingerprints import layout_of
from .formats.opening import open_sheets
from .layouts import Layout
from .problems import Place, Refused, column_letters
from .records import Reading, SeenColumn, SeenTable
from .row_remarks import take_row_remarks
from .screening import screen_rows
from .shapes import as_plain_rows
from .sheets import Sheet
from .splitting import Splitter
from .tables.cores import CORES, read_cores
from .tables.declared import ITEM_TABLES, read_declared
from .tables.measurements import MEASUREMENTS, read_measurements
from .tables.members import MEMBERS, read_member_rows
from .tables.rebound import REBOUND, read_zones
from .tables.schedule import SCHEDULE, read_schedule
from .tables.strength import read_sets
from .tables.strength_columns import STRENGTH
from .tables.temperatures import TEMPERATURES, read_temperature_rows
from .tables.washes import WASHES, read_washes
from .tagged import ask_for_tag, tagged_block, titled_block
from .unread import check_unread_columns, check_unread_sheet, is_left_out

Readers = Mapping[Table, Callable[[Block, Reading], None]]
Progress = Callable[[float], None]

READERS: Readers = {
    STRENGTH: read_sets,
    REBOUND: read_zones,
    CORES: read_cores,
    MEASUREMENTS: read_measurements,
    WASHES: read_washes,
    SCHEDULE: read_schedule,  # before the register, which takes a storey for a location
    MEMBERS: read_member_rows,
    TEMPERATURES: read_temperature_rows,
}
TABLES = {table.name: table for table in READERS}  # known by their headers alone
ALL_TABLES = TABLES | {table.name: table for table in ITEM_TABLES.values()}

_OPENING = 0.45  # of the time that a file takes
_ROWS_SAMPLED = 200  # for a column's first value
_NO_TABLE = Text(
    "No table was recognised. A table of {table} has a header row that names: {columns}.",
    "未识别出任何表格。{table}的表头行应包含：{columns}。",
)
_NO_ROWS = Text("The table has a header, but no rows.", "表格只有表头，没有数据行。")


def read_file(
    data: bytes,
    reading: Reading,
    *,
    name: str = "",
    readers: Readers = READERS,
    progress: Progress = lambda share: None,
) -> Reading:
    """Add a file's records and findings to `reading`. It never raises for what a file holds."""
    try:
        _read(data, reading, name, readers, progress)
    except Refused as refused:
        reading.findings.stop(name, refused)
    return reading


def read_or_refuse(
    data: bytes, readers: Readers, answers: Mapping[str, str] | None = None
) -> Reading:
    reading = read_file(data, Reading(answers), readers=readers)
    if problems := reading.findings.problems:
        raise Refused(problems)
    return reading


def _read(data: bytes, reading: Reading, name: str, readers: Readers, progress: Progress) -> None:
    findings = reading.findings
    sheets = open_sheets(data, findings, name)
    if reading.recall and sheets:
        reading.layout = layout_of(sheets, tuple(READERS))
        findings.answers = {**reading.recall(reading.layout), **findings.answers}
    total, done, rows = sum(len(sheet.rows) for sheet in sheets) or 1, 0, 0
    unread, recognised = [], False
    while sheets:
        progress(_OPENING + (1 - _OPENING) * done / total)
        sheet = sheets.pop(0)  # so that its cells are freed after it
        source, splitter = _split(name, sheet, reading, tuple(readers))
        rows += sum(_read_block(block, reading, readers) for block in splitter.blocks)
        recognised |= bool(splitter.blocks)
        if not splitter.blocks:
            unread.append((source, splitter.guess_header()))
        if reading.drawings is not None:
            reading.drawings += draw(
                sheet, source, splitter, room=MOST_DRAWN - len(reading.drawings)
            )
        done += len(sheet.rows)
    for source, guess in unread:
        if MEASUREMENTS in readers and ask_for_tag(source):
            continue
        check_unread_sheet(source, guess, alone=not recognised)
        if guess and not (recognised and source.sheet.hidden):
            _note_seen(reading, source, guess, ())
    if not rows and not any(problem.place.file == name for problem in findings.problems):
        # With nothing else in the file, the reason for leaving a row out is the problem.
        for each in reading.rows_left_out:
            findings.refuse(each.place, each.message)
        if not reading.rows_left_out:
            findings.refuse(Place(name), _NO_ROWS if recognised else _no_table(next(iter(readers))))


def _split(
    name: str, sheet: Sheet, reading: Reading, tables: tuple[Table, ...]
) -> tuple[Source, Splitter]:
    """As an item's own table; as a table under a header; or as a form or a turned table."""
    source = Source(name, sheet, reading.findings)
    splitter = Splitter(source, tables)
    if MEASUREMENTS in tables and (tagged := tagged_block(source)) is not None:
        splitter.blocks = [tagged]
        return source, splitter
    splitter.split()
    if MEASUREMENTS in tables and not splitter.blocks:
        untouched = Source(name, sheet, reading.findings)
        if (titled := titled_block(untouched)) is not None:
            splitter = Splitter(untouched, tables)
            splitter.blocks = [titled]
            return untouched, splitter
    if not any(splitter.blocks) and (
        plain := as_plain_rows(sheet, tables, reading.findings.answers)
    ):
        source = Source(name, plain, reading.findings)
        splitter = Splitter(source, tables)
        splitter.split()
    return source, splitter


def _read_block(block: Block, reading: Reading, readers: Readers) -> int:
    """Returns how many rows it read."""
    if not block:
        _note_seen(reading, block.source, block.layout, ())
    if not block or is_left_out(block):
        return 0
    screen_rows(block, reading)
    if block:
        take_row_remarks(block)
        readers.get(block.layout.table, read_declared)(block, reading)
        check_unread_columns(block)
        _note_seen(reading, block.source, block.layout, block.numbers)
    return len(block)


def _no_table(example: Table) -> Text:
    columns = Text.join((column.label for column in example.lacks([])), ", ", "、")
    return _NO_TABLE.format(table=example.title, columns=columns)


def _note_seen(reading: Reading, source: Source, layout: Layout, rows: Sequence[int]) -> None:
    sampled = rows[:_ROWS_SAMPLED] or range(layout.bottom + 1, layout.bottom + 6)
    columns = [
        SeenColumn(
            _letter(source, layout, h.index),
            h.text,
            h.key,
            h.meaning,
            _example(source, sampled, h.index),
        )
        for h in layout.headings
        if h.key
    ]
    seen = SeenTable(
        source.file,
        source.place(layout.top).sheet,
        layout.table.name,
        source.place(layout.top).row + 1,
        len(rows),
        columns,
        layout.is_complete,
    )
    if reading.tables and _shape(last := reading.tables[-1]) == _shape(seen):
        last.rows += len(rows)
    else:
        reading.tables.append(seen)


def _letter(source: Source, layout: Layout, index: int) -> str:
    """In a form, a label's cell names the column."""
    return source.place(layout.top, index).cell if source.sheet.origins else column_letters(index)


def _shape(seen: SeenTable) -> object:
    return seen.file, seen.sheet, seen.table, [(c.letter, c.key, c.meaning) for c in seen.columns]


def _example(source: Source, rows: Sequence[int], column: int) -> str:
    cells = (source.sheet.at(row, column) for row in rows)
    return next((text_of(cell)[:30] for cell in cells if not is_blank(cell)), "")
