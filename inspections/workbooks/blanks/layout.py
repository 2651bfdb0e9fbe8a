"""What goes where on a blank, and mending that by pointing at a cell."""

from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

from msgspec import Struct, structs

from ...standards.core.checks import Importance
from ...standards.core.text import Text
from .labels import BOXES, COLUMNS, CONCLUSIONS, is_label, is_specimen, squeezed
from .opening import Blank, Box

V = TypeVar("V")

CLEAR, END = "clear", "end"  # what else may be pointed at
ANSWERS = ("sample", "record", "rate", "result")  # the columns that an inspection fills

_NEEDED = Text("Point at where this goes: {name}.", "请指定以下内容的位置：{name}。")
_NOT_IN_TABLE = Text(
    "That cell is in no row of the items' table.", "该单元格不在验收项目表的行内。"
)
_IN_TABLE = Text("That cell is inside the items' table.", "该单元格在验收项目表内。")
_ALWAYS_CLEARED = Text(
    "That cell is for a lot's own answers or signatures, so it is always cleared.",
    "该单元格用于填写检验批的内容或签认，始终清空。",
)
_OVERLAP = Text("Two columns of the table overlap.", "验收项目表中有两栏重叠。")


class Misplaced(ValueError):
    def __init__(self, problem: Text) -> None:
        super().__init__(problem.en)
        self.problem = problem


class Layout(Struct, frozen=True):
    boxes: dict[str, str] = {}  # by what they hold: the names of cells
    columns: dict[str, tuple[int, int]] = {}  # first and last
    first_row: int = 0  # of the items' table, under its head
    last_row: int = 0
    rows: dict[str, int] = {}  # by item
    cleared: list[str] = []  # by hand
    kept: list[str] = []  # by hand, though they read as answers
    sheet: str = ""  # its name; empty for the first that shows

    @property
    def problems(self) -> list[Text]:
        """Why no lot can be printed on it yet."""
        lacking = [COLUMNS[c].name for c in ("item", "record", "result") if c not in self.columns]
        lacking += [BOXES[box].name for box in CONCLUSIONS if box not in self.boxes]
        taken = [c for first, last in self.columns.values() for c in range(first, last + 1)]
        overlap = [_OVERLAP] if len(taken) > len(set(taken)) else []
        return [_NEEDED.format(name=name) for name in lacking] + overlap


@dataclass(frozen=True)
class Line:
    """One item's place in the table. It may be several rows of the sheet high."""

    top: int
    bottom: int
    name: str  # empty where the line is free
    context: str  # the wider headings that it stands under
    importance: Importance | None
    cells: dict[str, list[Box]]  # by column


def lines_of(blank: Blank, layout: Layout) -> list[Line]:
    if not {"item", "record"} <= layout.columns.keys():
        return []
    found, top, importance = [], layout.first_row, None
    while top <= layout.last_row:
        importance = _importance(blank, top, layout.columns["item"][1]) or importance
        line = _line(blank, layout, top, importance)
        first = line.cells["record"][:1]
        # A block may repeat the table's head, or be headed by a cell across it, or by a gap.
        if first and not (COLUMNS["record"].matches(first[0].text) or blank.is_bare(top)):
            found.append(line)
        top = line.bottom + 1
    return found


def _line(blank: Blank, layout: Layout, top: int, importance: Importance | None) -> Line:
    first, last = layout.columns["item"]
    names = blank.within(top, first, top, last)
    answer = blank.at(top, layout.columns["record"][0])
    bottom = max(min(box.bottom for box in names), answer.bottom if answer else top)
    cells = {
        column: [
            b for b in blank.within(top, left, bottom, right) if b.top >= top and b.left >= left
        ]
        for column, (left, right) in layout.columns.items()
    }
    worded = [b for b in names if b.text and not b.text.isdigit() and not _rank(b.text)]
    context = " ".join(box.text for box in worded[:-1])
    return Line(top, bottom, worded[-1].text if worded else "", context, importance, cells)


def _rank(text: str) -> Importance | None:
    named = (r for r in Importance if squeezed(text) in (r.label.zh, squeezed(r.label.en)))
    return next(named, None)


def _importance(blank: Blank, row: int, last_column: int) -> Importance | None:
    return next(filter(None, (_rank(b.text) for b in blank.within(row, 1, row, last_column))), None)


def cleared_boxes(blank: Blank, layout: Layout) -> set[Box]:
    """Whatever was typed in the blank as an answer. The printed form has none of it."""
    lines = lines_of(blank, layout)
    found = {box for line in lines for column in ANSWERS for box in line.cells.get(column, ())}
    found |= {blank.boxes[name] for name in [*layout.boxes.values(), *layout.cleared]}
    for name in filter(None, map(layout.boxes.get, CONCLUSIONS)):  # names and dates beside them
        box = blank.boxes[name]
        before = blank.at(box.top, box.left - 1) or box
        band = blank.within(before.top, box.left, max(box.bottom, before.bottom), blank.width)
        found |= {each for each in band if not is_label(each.text)}
    spans = [layout.columns[c] for c in ("item", "requirement") if c in layout.columns]
    described = max((last for _first, last in spans), default=0)
    answered = {row for line in lines for row in range(line.top, line.bottom + 1)}
    head = _head_rows(blank, layout)
    for box in blank.boxes.values():
        in_table = box.top in head or layout.first_row <= box.top <= layout.last_row
        may_be_typed = box.top in answered and box.left > described if in_table else True
        is_kept = box.name in layout.kept or COLUMNS["rate"].matches(box.text)
        if may_be_typed and is_specimen(box.text) and not is_kept:
            found.add(box)
    return found


def _head_rows(blank: Blank, layout: Layout) -> range:
    head = blank.at(layout.first_row - 1, layout.columns.get("item", (0, 0))[0])
    return range(head.top if head else 0, layout.first_row)


def point(blank: Blank, layout: Layout, target: str, box: Box | None) -> Layout:
    """`target` is `box:…`, `column:…`, `item:…`, CLEAR or END. With no box it goes nowhere."""
    sort, _, code = target.partition(":")
    if sort == "box":
        if box and layout.first_row <= box.top <= layout.last_row:
            raise Misplaced(_IN_TABLE)
        return structs.replace(layout, boxes=_with(layout.boxes, code, box and box.name))
    if sort == "item":
        tops = [e.top for e in lines_of(blank, layout) if box and e.top <= box.top <= e.bottom]
        if box and not tops:
            raise Misplaced(_NOT_IN_TABLE)
        return structs.replace(layout, rows=_with(layout.rows, code, tops[0] if tops else None))
    if sort == "column":
        columns = _with(layout.columns, code, (box.left, box.right) if box else None)
        layout = structs.replace(layout, columns=columns)
        if box and code == "item":
            first = box.bottom + 1
            return structs.replace(layout, first_row=first, last_row=table_end(blank, first))
    elif box and sort == END:
        return structs.replace(layout, last_row=box.bottom)
    elif box and sort == CLEAR:
        return _toggled(blank, layout, box)
    return layout


def _toggled(blank: Blank, layout: Layout, box: Box) -> Layout:
    cleared, kept = {*layout.cleared} - {box.name}, {*layout.kept} - {box.name}
    if box not in cleared_boxes(blank, layout):
        return structs.replace(layout, cleared=sorted({*cleared, box.name}), kept=sorted(kept))
    layout = structs.replace(layout, cleared=sorted(cleared), kept=sorted({*kept, box.name}))
    if box in cleared_boxes(blank, layout):
        raise Misplaced(_ALWAYS_CLEARED)
    return layout


def table_end(blank: Blank, first_row: int) -> int:
    """The last row before the conclusions; with none, the last of the ruling."""
    rows = range(first_row, blank.height + 1)

    def closes(row: int) -> bool:
        boxes = blank.within(row, 1, row, blank.width)
        return any(BOXES[name].matches(box.text) for box in boxes for name in CONCLUSIONS)

    return next(chain(filter(closes, rows), filter(blank.is_bare, rows)), rows.stop) - 1


def _with(mapping: dict[str, V], key: str, value: V | None) -> dict[str, V]:
    return {k: v for k, v in {**mapping, key: value}.items() if v is not None}
