"""Rows of a table that are no records of it, and records that their lab may have cancelled."""

import re
from collections.abc import Callable, Iterator

from ..standards.core.grades import unjudged_classes
from ..standards.core.text import Text
from .blocks import Block
from .cells.clues import OTHER_TEST, clues_in, only_states
from .cells.numbers import is_void, looks_like_figure
from .cells.text import comparable, is_blank, narrow, text_of
from .cells.words import is_grade_of_another_test
from .headings import Heading
from .problems import Problem
from .questions import IGNORE, row_key
from .records import Reading
from .sheets import Cell
from .tables.declared import ITEM_OF
from .vocabulary import closes_a_table

_SUMMARY = re.compile(
    r"(.{0,12}?([合小总共]计|平均值?|均值|最[大小低高]值?|标准差|\b(sub)?total|\baverage|\bmean)"
    r"|[ms]\W?fcu|fcu\W?(m|min|max))(强度|代表值)?(\s*\(.*\))?\W*"
)
# Beams and prisms, the cone for watertightness, and mortar's cube.
_OF_ANOTHER_TEST = re.compile(
    r"(100|150)(mm)?[×x*]\1(mm)?[×x*](300|400|515|550|600)(mm)?|.*175.*185.*|.*185.*175.*|70\.7.*"
)
_EXAMPLE = re.compile(
    r"\W*((填写|填表)?[示样范]例|例如?|example|e\.g\.)(\W.*|[行0-9].{0,20}|数据.*)?|.*\((示例|样例|例|example)\)|.*此行为示例.*"
)
_CANCELLED = re.compile(r"(?<![未不改])(作废|注销|撤销|取消|删除|废弃)|cancelled|deleted")
_OF_CUBES = re.compile(r"(?<!轴心)抗压|compress")
_SHORT = 20  # characters; a longer remark only mentions things
_FREE_TEXT = ("", "remark", "conclusion", "test", "location", "report_number")
_ZEROS = (0, "0", "0.0", "0.00")

_A_SUMMARY = Text(
    "This row sums up others (“{text}”), so it was not read.", "该行是汇总行（“{text}”），未读取。"
)
_AN_EXAMPLE = Text(
    "This row is the template's example (“{text}”), so it was not read.",
    "该行是模板的示例（“{text}”），未读取。",
)
_ANOTHER_TEST = Text(
    "“{text}” is no compression test of concrete cubes, so this row was not read.",
    "“{text}”不是混凝土立方体抗压试验，该行未读取。",
)
_ANOTHER_GRADE = Text(
    "Expected a grade of concrete. “{text}” is of another test, so this row was not read.",
    "“{text}”不是混凝土强度等级，属于其他试验，该行未读取。",
)
_AS_ANSWERED = Text("This row was left out, as was answered.", "该行按回答未读取。")
_ZERO = Text(
    "A result of 0 is taken as the blank of a formula: such sets are not yet tested.",
    "结果为 0 的按公式的空值处理，即尚未试验。",
)
_A_HEADING = Text(
    "“{text}” looks like a heading over only one of the tables side by side. Put them one under "
    "the other.",
    "“{text}”像是并排表格中某一个的小标题，请将表格改为上下排列。",
)
_STILL_COUNTS = Text(
    "This row is {how}, but it counts. If it should not, delete it or leave it out.",
    "该行{how}，但仍参与评定。如不应计入，请删除该行或指明不读取。",
)
_STRUCK, _HIDDEN = Text("struck through", "带删除线"), Text("hidden", "被隐藏")
_MARKED = Text("marked “{text}”", "标注了“{text}”")

_Found = Iterator[tuple[int, Heading, Text]]


def screen_rows(block: Block, reading: Reading) -> None:
    """Takes out, each with a warning, the rows that are no records."""
    out: set[int] = set()
    for found, whole_set in ((_summaries(block), False), (_no_records(block), True)):
        for row, heading, message in found:
            if row not in out:
                place = block.source.place(block.numbers[row], heading.index)
                block.findings.warn(place, message)
                reading.rows_left_out.append(Problem(message, place))
                out.update(_with_its_other_rows(block, row) if whole_set else [row])
    block.leave_out(out)
    if block.layout.table.name == "strength":
        _blank_zeros(block)
    if block.layout.span:
        _screen_panel(block)
    _warn_of_cancelled(block)
    _warn_of_other_classes(block)


def _names(block: Block) -> list[Heading]:
    return block.layout.columns.get(block.layout.table.columns[0].name, [])


def _worded(block: Block) -> list[Heading]:
    """The columns that may hold any words."""
    table = block.layout.table
    free = [table.columns[0].name, *_FREE_TEXT]
    if table.name in ITEM_OF:  # its rows may have no name, so 平均 may stand in a lot's place
        free += [column.name for column in table.columns if column.in_title]
    return [heading for heading in block.layout.headings if heading.meaning in free]


def _where(
    block: Block, heading: Heading, test: Callable[[str], object]
) -> Iterator[tuple[int, str]]:
    cells = block.cells(heading)
    if heading.meaning in ("set", "report_number") and block.has_plain_names(heading):
        return
    found = {
        cell
        for cell in set(cells)
        if isinstance(cell, str) and cell and test(comparable(cell[:200]))
    }
    if found:
        yield from ((row, text_of(cell)[:30]) for row, cell in enumerate(cells) if cell in found)


def _summaries(block: Block) -> _Found:
    """平均 where a name should be; or in a row's first cells, if it has no name."""
    names, at = _names(block), block.source.sheet.at
    for heading in _worded(block):
        if heading in names or heading.index <= 1 or heading.meaning == "location":
            for row, text in _where(block, heading, _SUMMARY.fullmatch):
                if heading in names or all(
                    is_blank(at(block.numbers[row], h.index)) for h in names
                ):
                    yield row, heading, _A_SUMMARY.format(text=text)


def _no_records(block: Block) -> _Found:
    yield from _as_answered(block)
    for heading in _worded(block):
        for row, text in _where(block, heading, _EXAMPLE.fullmatch):
            yield row, heading, _AN_EXAMPLE.format(text=text)
    if block.layout.table.name == "strength":
        yield from _of_other_tests(block)


def _as_answered(block: Block) -> _Found:
    answers = block.findings.answers
    if any(key.startswith("row:") for key in answers):
        heading = (_names(block) or block.layout.headings)[0]
        for row, number in enumerate(block.numbers):
            place = block.source.place(number, heading.index)
            if answers.get(row_key(place.sheet, place.cell)) == IGNORE:
                yield row, heading, _AS_ANSWERED


def _of_other_tests(block: Block) -> _Found:
    for heading in block.layout.columns.get("size", []):
        for row, text in _where(block, heading, _OF_ANOTHER_TEST.fullmatch):
            yield row, heading, _ANOTHER_TEST.format(text=text)
    for heading in block.layout.columns.get("grade", []):
        for row, text in _where(block, heading, is_grade_of_another_test):
            yield row, heading, _ANOTHER_GRADE.format(text=text)
    for heading in _worded(block):
        if heading.meaning not in ("location", "conclusion"):
            test = _names_another_test if heading.meaning == "test" else _only_names_another_test
            for row, text in _where(block, heading, test):
                yield row, heading, _ANOTHER_TEST.format(text=text)


def _names_another_test(text: str) -> bool:
    named = [clue.value for clue in clues_in(text) if clue.name == OTHER_TEST]
    return bool(named) and ("砂浆" in named or "芯样" in named or not _OF_CUBES.search(text))


def _only_names_another_test(text: str) -> bool:
    """In a remark, 抗渗 often says that a set of that kind was taken too, so it is not enough."""
    return (
        "抗渗" not in text
        and "抗冻" not in text
        and _names_another_test(text)
        and only_states(text)
    )


def _with_its_other_rows(block: Block, row: int) -> Iterator[int]:
    """A set on three rows is named only on the first."""
    yield row
    at = block.source.sheet.at
    own = [h.index for name in ("set", "grade") for h in block.layout.columns.get(name, [])]
    for below in range(row + 1, min(row + 6, len(block))) if "set" in block else ():
        first, this = block.numbers[row], block.numbers[below]
        same = all(
            is_blank(at(this, index)) or at(this, index) == at(first, index) for index in own
        )
        if not same or not is_blank(at(this, own[0])):
            return
        yield below


def _blank_zeros(block: Block) -> None:
    """Formulas that are filled down show 0 in spare rows, and for sets that are not yet tested."""
    indexes = block.layout.result_indexes
    results = [h for h in block.layout.headings if h.index in indexes]
    zeros = {
        row
        for h in results
        if not set(_ZEROS).isdisjoint(cells := block.cells(h))
        for row, cell in enumerate(cells)
        if cell in _ZEROS
    }
    own = [
        h.index
        for name in ("set", "grade", "report_number")
        for h in block.layout.columns.get(name, [])
    ]
    computed = sum(not heading.spanned for heading in results) > 1
    spare = set()
    for row in sorted(zeros):
        cells, number = block.rows[row], block.numbers[row]
        if any(_holds(block.source.sheet.at(number, index)) for index in indexes):
            continue
        if not any(_holds(block.source.sheet.at(number, index)) for index in own):
            spare.add(row)
        elif computed:
            block.findings.assume(
                block.source.place(
                    number, next(i for i in indexes if block.source.sheet.at(number, i) in _ZEROS)
                ),
                _ZERO,
            )
            untested = [
                *indexes,
                *(
                    h.index
                    for name in ("test_date", "age", "size_factor")
                    for h in block.layout.columns.get(name, [])
                ),
            ]
            block.rows[row] = [
                "" if at in untested and (at in indexes or not _holds(c)) else c
                for at, c in enumerate(cells)
            ]
    if zeros:
        block.forget_cells()
    block.leave_out(spare)


def _holds(cell: Cell) -> bool:
    return not is_blank(cell) and cell not in _ZEROS and text_of(cell) != "00:00:00"


def _screen_panel(block: Block) -> None:
    """Beside another table's rows, a note or a heading stands where this table's names do."""
    notes = set()
    for heading in _names(block):
        for row, cell in enumerate(block.cells(heading)):
            figured = any(
                looks_like_figure(block.source.sheet.at(block.numbers[row], i))
                for i in block.layout.result_indexes
            )
            if figured or not isinstance(cell, str) or cell.isascii():
                continue
            if clues_in(cell):
                block.findings.refuse(
                    block.source.place(block.numbers[row], heading.index),
                    _A_HEADING.format(text=cell[:30]),
                )
            elif closes_a_table(cell):
                notes.add(row)
    block.leave_out(notes)


def _warn_of_cancelled(block: Block) -> None:
    sheet, found = block.source.sheet, {}
    for heading in _worded(block):
        for row, text in _where(
            block,
            heading,
            lambda text: len(text) < _SHORT and (_CANCELLED.search(text) or is_void(text)),
        ):
            # A set that its remark calls void is compared with its figures instead.
            if not (
                heading.meaning in ("remark", "conclusion")
                and is_void(text)
                and "set" in block.layout.table.by_name
            ):
                found[row] = heading.index, _MARKED.format(text=text)
    read = [heading.index for heading in block.layout.headings if heading.meaning]
    for row, number in enumerate(block.numbers) if sheet.struck or sheet.hidden_rows else ():
        if struck := [
            index
            for index in read
            if sheet.origin(number, index) in sheet.struck and not is_blank(sheet.at(number, index))
        ]:
            found[row] = struck[0], _STRUCK
        elif sheet.origin(number, read[0])[0] in sheet.hidden_rows:
            found[row] = read[0], _HIDDEN
    for row, (index, how) in sorted(found.items()):
        block.findings.warn(
            block.source.place(block.numbers[row], index), _STILL_COUNTS.format(how=how)
        )


def grades_with_other_classes(block: Block) -> dict[int | None, str]:
    """Such as C30P8, by row. Under None is one that is stated for the whole table."""
    found: dict[int | None, str] = {
        row: narrow(text)
        for heading in block.layout.columns.get("grade", [])
        for row, text in _where(block, heading, unjudged_classes)
    }
    if (stated := block.stated.get("grade")) and unjudged_classes(text := narrow(stated.cell)):
        found[None] = text[:30]
    return found


def _warn_of_other_classes(block: Block) -> None:
    """The P8 of C30P8, once for each way that it is written."""
    for row, text in grades_with_other_classes(block).items():
        if message := unjudged_classes(text):
            stated = block.stated.get("grade") if row is None else None
            place = block.source.place_of(stated) if stated else block.place(row or 0, "grade")
            block.findings.warn_once(place, message)
