"""A sheet whose labels stand beside their values, rearranged as plain rows under a header.

A form holds one record, with its labels anywhere. A table that is turned has a record to a
column. Each cell of the rearranged sheet knows where it stands in the file.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from .cells.clues import clues_in
from .cells.numbers import looks_like_figure
from .cells.text import comparable, folded, is_blank, text_of
from .columns import Column, Table
from .headers import meaning_of, qualifiers_of, words_of
from .headings import column_key
from .questions import IGNORE
from .sheets import Cell, Merge, Sheet
from .statements import NoteReader
from .vocabulary import closes_a_table, is_title, opens_a_note, opens_a_remark

_MOST_ROWS = 20_000
_Placed = tuple[Cell, int, int]  # a cell, with its row and column in the file
_Field = tuple[_Placed, list[_Placed]]  # a label and its values


def as_plain_rows(
    sheet: Sheet, tables: Sequence[Table], answers: Mapping[str, str]
) -> Sheet | None:
    """None where no label of a result has figures beside it."""
    if len(sheet.rows) > _MOST_ROWS:
        return None
    shape = _Shape(sheet, tables, answers)
    return shape.rearranged() if shape.has_results_sideways() else None


class _Shape:
    def __init__(self, sheet: Sheet, tables: Sequence[Table], answers: Mapping[str, str]) -> None:
        self._sheet, self._tables, self._answers = sheet, tables, answers
        self._notes = NoteReader(tables, answers)
        self._filled = [
            [(cell, row, column) for column, cell in enumerate(cells) if not is_blank(cell)]
            for row, cells in enumerate(sheet.rows)
        ]
        self._rows: list[list[_Placed]] = []
        self._merges: list[Merge] = []

    def has_results_sideways(self) -> bool:
        return any(
            self._is_result(cell)
            and any(looks_like_figure(value) for value, _, _ in filled[at + 1 : at + 3])
            for filled in self._filled
            for at, (cell, _, _) in enumerate(filled)
        )

    def rearranged(self) -> Sheet:
        if starts := [row for row in range(len(self._filled)) if self._names_columns(row)]:
            self._turn_tables(starts)
        else:
            self._lay_out_forms()
        origins = {
            (row, column): (from_row, from_column)
            for row, cells in enumerate(self._rows)
            for column, (_, from_row, from_column) in enumerate(cells)
        }
        rows = [[cell for cell, _, _ in cells] for cells in self._rows]
        return replace(self._sheet, rows=rows, merges=self._merges, origins=origins, delimiter="")

    def _column(self, cell: Cell) -> Column | None:
        if not isinstance(cell, str) or not folded(cell):
            return None
        chosen = self._answers.get(column_key(cell), "")
        bare, named = qualifiers_of([cell])
        if not bare or (looks_like_figure(cell) and not named):
            return None
        for table in self._tables:
            if chosen in table.by_name:
                return table[chosen]
            if (meaning := meaning_of(bare, table)) and _names_a_column(cell, bare[0], table):
                return meaning.column if meaning.column.is_result or not named else None
        return None

    def _is_result(self, cell: Cell) -> bool:
        return bool((column := self._column(cell)) and column.is_result)

    def _is_label(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return False
        left_out = self._answers.get(column_key(cell)) == IGNORE
        return left_out or bool(self._column(cell)) or self._notes.is_label(cell)

    def _names_columns(self, row: int) -> bool:
        """A label such as 试件编号, and then nothing but the names of several records."""
        filled = self._filled[row]
        column = self._column(filled[0][0]) if len(filled) > 2 else None
        if not column or column.name not in ("set", "core", "zone"):
            return False
        names = [text_of(cell) for cell, _, _ in filled[1:]]
        counts_cubes = (
            column.name == "set" and names == ["1", "2", "3"] and self._names_a_set_above(row)
        )
        labels = [name for name in names if self._is_label(name)]
        if len(names) - len(labels) > 1:  # a column of remarks or means may follow them
            labels = [each for each in labels if not closes_a_table(each)]
        return not counts_cubes and not labels

    def _names_a_set_above(self, row: int) -> bool:
        labels = (cell for filled in self._filled[:row] for cell, _, _ in filled)
        return any(
            self._notes.column_labelled(text_of(c).replace("：", ":").partition(":")[0])[0] == "set"
            for c in labels
        )

    def _keep(self, row: int) -> None:
        self._rows.append(
            [(cell, row, column) for column, cell in enumerate(self._sheet.rows[row])]
        )

    def _turn_tables(self, starts: list[int]) -> None:
        done = 0
        for start, limit in zip(starts, [*starts[1:], len(self._filled)], strict=True):
            first = self._filled[start][1][2]
            top, end = start, start + 1
            while top > done and self._is_across(top - 1, first, least=2):
                top -= 1
            while end < limit and self._is_across(end, first, least=0):
                # What the next table has above its names is no row of this one.
                if limit < len(self._filled) and limit - end <= start - top:
                    break
                end += 1
            while end - 1 > start and self._is_a_footer(end - 1, first):
                end -= 1
            for row in range(done, top):
                self._keep(row)
            self._turn(top, end, first)
            done = end
        for row in range(done, len(self._filled)):
            self._keep(row)

    def _is_across(self, row: int, first: int, *, least: int) -> bool:
        """Labels before the first record's column, and only values from there on."""
        if not (filled := self._filled[row]):
            return not least
        lead, values = filled[0][0], [cell for cell, _, column in filled if column >= first]
        text = lead if isinstance(lead, str) else ""
        is_prose = not values and (is_title(text) or clues_in(text) or ":" in comparable(text))
        if not self._column(lead) and (is_prose or opens_a_note(text)):
            return False
        if comparable(text).partition(":")[2].strip():
            return False  # 养护方法：标养
        of_the_sheet = len(text) > 4 or (len(values) == 1 and filled[-1][2] == first)
        if opens_a_remark(text) and of_the_sheet:
            return False
        return len(values) >= least and not any(map(self._is_label, values))

    def _is_a_footer(self, row: int, first: int) -> bool:
        """A last row such as 养护方法 | 标养, with one value for all the records."""
        if not (filled := self._filled[row]):
            return True
        column = self._column(filled[0][0])
        return len(filled) == 2 and filled[1][2] == first and bool(column and column.in_title)

    def _turn(self, top: int, end: int, first: int) -> None:
        sheet, base = self._sheet, len(self._rows)
        rows = [row for row in range(top, end) if self._filled[row]]
        left = min(self._filled[row][0][2] for row in rows)
        width = max(self._filled[row][-1][2] for row in rows) + 1
        for column in range(left, width):
            self._rows.append([(sheet.at(row, column), row, column) for row in rows])
        for at, row in enumerate(rows):
            for merge in sheet.merges_from(row):
                last = sum(each <= merge.bottom for each in rows) - 1
                self._merges.append(
                    Merge(base + merge.left - left, at, base + merge.right - left, last)
                )

    def _lay_out_forms(self) -> None:
        fields: list[_Field] = []
        closing: list[list[_Placed]] = []
        for filled in filter(None, self._filled):
            found, free = self._fields_of(filled)
            if (
                not found
                and fields
                and self._is_result(fields[-1][0][0])
                and all(looks_like_figure(c) for c, _, _ in free)
            ):
                fields[-1][1].extend(free)  # a result's figures go on down the rows
                continue
            titled = any(
                isinstance(cell, str) and is_title(cell) and not opens_a_remark(cell)
                for cell, _, _ in free
            )
            if (titled and self._has_results(fields)) or self._repeats(fields, found):
                self._write_form(fields, closing)
                fields, closing = [], []
            fields += found
            if free:
                closes = self._has_results(fields) or (fields and opens_a_note(text_of(free[0][0])))
                (closing if closes else self._rows).append(free)
        self._write_form(fields, closing)

    def _has_results(self, fields: list[_Field]) -> bool:
        return any(self._is_result(label[0]) for label, _ in fields)

    def _repeats(self, fields: list[_Field], found: list[_Field]) -> bool:
        """A label that comes again begins the next form."""
        seen = {label[0] for label, _ in fields}
        again = any(label[0] in seen and not self._is_result(label[0]) for label, _ in found)
        return again and self._has_results(fields)

    def _fields_of(self, filled: list[_Placed]) -> tuple[list[_Field], list[_Placed]]:
        """The fields that may be read as columns. The rest of the row is left to be a note."""
        fields: list[_Field] = []
        free: list[_Placed] = []
        values = free
        for placed in filled:
            cell, row, column = placed
            label, _, value = text_of(cell).replace("：", ":").partition(":")
            if isinstance(cell, str) and opens_a_remark(cell):
                return fields, [*free, *filled[filled.index(placed) :]]
            if (
                value.strip()
                and isinstance(cell, str)
                and ":" in value
                and not looks_like_figure(value[:4])
            ):
                pairs, _ = self._notes.split([(column, cell)], row)
                fields += [
                    ((p.label, row, column), [(p.value, row, column)])
                    for p in pairs
                    if self._column(p.label)
                ]
                free += [
                    (f"{p.label}:{p.value}", row, column)
                    for p in pairs
                    if not self._column(p.label)
                ]
                values = free
            elif isinstance(cell, str) and self._column(label):
                values = [(value.strip(), row, column)] if value.strip() else []
                fields.append(((label, row, column), values))
            elif values is free or self._is_label(cell) or not self._takes(fields[-1], cell):
                values = free
                free.append(placed)
            else:
                values.append(placed)
        return fields, free

    def _takes(self, field: _Field, cell: Cell) -> bool:
        (label, _, _), values = field
        column = self._column(label)
        if not values or (isinstance(cell, str) and cell[:1] in "□☐☑☒■"):
            return True
        return bool(column and (column.several or column.name == "set")) and looks_like_figure(cell)

    def _write_form(self, fields: list[_Field], closing: list[list[_Placed]]) -> None:
        header: list[_Placed] = []
        line: list[_Placed] = []
        for label, values in fields:
            if not self._is_result(label[0]) and len(values) > 1:
                if all(looks_like_figure(cell) for cell, _, _ in values):  # they count the cubes
                    continue
                values = [(" ".join(text_of(cell) for cell, _, _ in values), *values[0][1:])]
            # 荷载1 has one figure, so a second is counted against it and not dropped.
            further = label if words_of(text_of(label[0])).ordinal else ("", label[1], label[2])
            header += [label, *[further] * (len(values) - 1)]
            line += values or [("", label[1], label[2] + 1)]
        self._rows += [header, line, *closing] if fields else closing


def _names_a_column(cell: str, bare: str, table: Table) -> bool:
    """A1, F2 and 第1组 are values, though a table may number its columns so."""
    stem, words = words_of(bare).stems[0], words_of(cell)
    if words.unit:
        return True
    return len(stem) > 1 and (not words.ordinal or stem in table.by_stem or len(stem) > 2)
