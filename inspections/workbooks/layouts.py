"""Finding a table's header, on one row or several, and which table it heads."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from .cells.numbers import looks_like_figure
from .cells.text import is_blank, text_of
from .columns import Table
from .header_cells import (
    are_ages,
    could_be_header,
    count_up,
    header_parts,
    is_numbered,
    is_qualifier,
    is_unit,
    is_worded,
)
from .header_cells import is_a_grade as is_a_grade
from .headers import (
    is_of_no_concern,
    is_one_of_several,
    meaning_of,
    ordinal_of,
    qualifiers_of,
    words_of,
)
from .headings import Heading as Heading
from .headings import column_key as column_key
from .headings import headings_of, parts_key
from .questions import IGNORE
from .sheets import Cell, Sheet
from .statements import Stated
from .vocabulary import opens_a_note

_SUB_HEADERS = 2


@dataclass
class Layout:
    table: Table
    top: int
    bottom: int
    headings: list[Heading]
    stated: Collection[str] = ()  # columns that the rows above the header state
    columns: dict[str, list[Heading]] = field(init=False)
    span: range = range(0)  # of one of several tables side by side: the columns that are its own
    panels: list["Layout"] = field(default_factory=list)  # those tables, where it is several

    def __post_init__(self) -> None:
        self.columns = {}
        for heading in self.headings:
            if heading.meaning:
                self.columns.setdefault(heading.meaning, []).append(heading)
        for found in self.columns.values():
            if all(ordinal_of(heading.parts) for heading in found):
                found.sort(key=lambda heading: ordinal_of(heading.parts))

    @property
    def is_complete(self) -> bool:
        have = {*self.columns, *self.stated}
        if "set" not in have:  # a report's number names a set only from a column of its own
            have -= {"report_number", "commission_number"} - self.columns.keys()
        return not self.table.lacks(have)

    @property
    def stated_in_header(self) -> dict[str, Stated]:
        """The 7 d of 7d抗压强度."""
        return {
            name: Stated(value, self.top, heading.index, name, text=heading.text, key=heading.key)
            for heading in self.headings
            if heading.meaning and self.table[heading.meaning].is_result
            for name, value in heading.states.items()
        }

    @property
    def result_indexes(self) -> list[int]:
        return [h.index for h in self.headings if h.meaning and self.table[h.meaning].is_result]


class HeaderFinder:
    def __init__(self, tables: Sequence[Table], answers: Mapping[str, str]) -> None:
        self._tables, self._answers = tables, answers
        self._known: dict[str, bool] = {}

    def at(self, sheet: Sheet, row: int, stated: Collection[str]) -> Layout | None:
        """The table whose header is on this row, complete or not."""
        cells = sheet.rows[row]
        if not could_be_header(cells) or sum(map(self._is_known, cells)) < 2:
            return None
        layout = self.best(sheet, row, stated)
        if self._names_results(sheet, layout.bottom + 1):
            return None
        below = (self.at(sheet, each, stated) for each in range(row + 1, layout.bottom + 1))
        # Where a whole header stands under it, this row holds labels.
        return None if any(each and each.is_complete for each in below) else layout

    def _names_results(self, sheet: Sheet, row: int) -> bool:
        """破坏荷载 with its figures beside it, as a form has under its labels."""
        cells = sheet.rows[row] if row < len(sheet.rows) else []
        label, value = [*(cell for cell in cells if not is_blank(cell)), "", ""][:2]
        if not isinstance(label, str) or not is_worded(label) or not looks_like_figure(value):
            return False
        meanings = (meaning_of([label], table) for table in self._tables)
        return any(each and each.column.is_result for each in meanings) and not opens_a_note(label)

    def best(self, sheet: Sheet, row: int, stated: Collection[str] = ()) -> Layout:
        top = row - 1 if self._is_group_row(sheet, row - 1) else row
        bottom = row
        while bottom - row < _SUB_HEADERS and self._is_sub_header(sheet, row, bottom + 1):
            bottom += 1
        parts = header_parts(sheet, top, row, bottom)
        columns = dict(enumerate(parts))
        layouts = [
            Layout(table, top, bottom, headings_of(table, columns, self._answers), stated)
            for table in self._tables
        ]
        layout = max(layouts, key=_fit)
        layout.panels = self._panels(layout, columns)
        return layout

    def _panels(self, layout: Layout, parts: dict[int, tuple[str, ...]]) -> list[Layout]:
        """Where a header comes again further right, and so does a whole table."""
        for starts in _repeats(layout):
            shared = {index: parts[index] for index in range(starts[0])}
            panels = []
            for start, end in pairwise([*starts, len(parts)]):
                own = shared | {index: parts[index] for index in range(start, end)}
                headings = headings_of(layout.table, own, self._answers)
                span = range(start, end)
                panels.append(
                    Layout(layout.table, layout.top, layout.bottom, headings, layout.stated, span)
                )
            if all(
                p.is_complete and p.span.stop > max(p.result_indexes, default=-1) >= p.span.start
                for p in panels
            ):
                return panels
        return []

    def _is_known(self, cell: Cell) -> bool:
        if not isinstance(cell, str) or not cell:
            return is_numbered(cell)
        if cell not in self._known:
            chosen = self._answers.get(parts_key([cell]), IGNORE) != IGNORE
            bare, states = qualifiers_of([cell])
            known = (
                any(meaning_of(bare, table) for table in self._tables)
                if bare
                else "curing" not in states
            )
            self._known[cell] = chosen or known
        return self._known[cell]

    def _is_group_row(self, sheet: Sheet, row: int) -> bool:
        """破坏荷载 above, with every other header on the row below."""
        if row < 0 or not could_be_header(sheet.rows[row]):
            return False
        filled = [index for index, cell in enumerate(sheet.rows[row]) if not is_blank(cell)]
        above = [text_of(sheet.at(row, i)) for i in filled if is_numbered(sheet.at(row + 1, i))]
        above = [text for text in above if not text.isdigit()]
        meanings = (meaning_of(qualifiers_of([text])[0], t) for text in above for t in self._tables)
        return any(meaning and meaning.column.several for meaning in meanings)

    def _is_sub_header(self, sheet: Sheet, header: int, row: int) -> bool:
        cells = sheet.rows[row] if row < len(sheet.rows) else []
        filled = [(index, cell) for index, cell in enumerate(cells) if not is_blank(cell)]
        if not filled or not could_be_header(cells):
            return False
        own = [cell for index, cell in filled if cell != sheet.at(header, index)]
        if len(own) == 1 and not is_unit(own[0]):  # a section's heading
            return False
        figures = [
            words_of(text_of(c)).ordinal
            for c in own
            if looks_like_figure(c) and not is_qualifier(c) and not is_worded(c)
        ]
        ages = len(figures) == len(own) and are_ages(figures) and figures == sorted(set(figures))
        if figures and not ages and (len(figures) < 2 or figures[0] != 1 or not count_up(figures)):
            return False
        understood = sum(
            is_numbered(cell)
            or self._is_known(cell)
            or is_unit(cell)
            or is_qualifier(cell)
            or (isinstance(cell, str) and not looks_like_figure(cell) and is_one_of_several(cell))
            or is_of_no_concern([text_of(cell)])
            for cell in own
        )
        # A row of data names itself in the first column; a second header row does not.
        first = next(index for index, cell in enumerate(sheet.rows[header]) if not is_blank(cell))
        lead = sheet.at(row, first)
        leads = is_blank(lead) or lead == sheet.at(header, first) or self._is_known(lead)
        return (
            bool(own)
            and understood * 2 > len(own)
            and (leads or understood == len(own) > len(figures))
        )


def _repeats(layout: Layout) -> Iterator[list[int]]:
    """For each header that comes several times, the columns where its tables would begin."""
    words = [words_of(h.parts[-1]).stems[0] if h.parts else "" for h in layout.headings]
    found: dict[tuple[str, str], list[int]] = {}
    for heading in layout.headings:
        name = heading.meaning or heading.rival_of
        if (
            name
            and not layout.table[name].is_result
            and name in " ".join(layout.table.needs).split()
        ):
            found.setdefault((name, words[heading.index]), []).append(heading.index)
    for starts in (each for each in found.values() if len(each) > 1):
        while starts[0] and words[starts[0] - 1] and len({words[at - 1] for at in starts}) == 1:
            starts = [at - 1 for at in starts]
        yield starts


def _fit(layout: Layout) -> tuple[bool, bool, int, int]:
    """A table of results comes before a register that happens to share more of its headers."""
    complete = layout.is_complete
    named = sum(not ordinal_of(found[0].parts) for found in layout.columns.values())
    return (
        complete,
        complete and layout.table.is_judged,
        len(layout.columns) if complete else named,
        len(layout.columns),
    )
