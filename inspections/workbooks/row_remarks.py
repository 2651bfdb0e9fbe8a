"""What one row's own words state: 标养7d as its curing, 100mm试块 as its remark."""

import re
from collections.abc import Iterator
from typing import Any

from ..standards.core.facts import DESIGN_AGE
from ..standards.core.text import Text
from .blocks import Block
from .cells.clues import DEFAULTS, HOLD_POINT, clues_in, is_hedged, only_states
from .cells.text import content_or_blank, text_of
from .cells.words import age_of_grade
from .headings import Heading, unheaded_key
from .questions import IGNORE, UNJUDGED, about_curing, about_text, text_key
from .sheets import Cell
from .statements import Stated, Voice
from .vocabulary import is_paperwork

# In these a clue is part of the value, as in 3F梁板（同条件）. In others it must stand alone.
_BELIEVED = ("set", "member", "location", "curing", "grade", "purpose", "test", "age")
_SEARCHED = (*_BELIEVED, "remark", "conclusion", "")
_OF_ALL = re.compile(
    r"均[为是采]|皆|全部|所有|以下|下同|\ball\b"
)  # beside one row, but perhaps of all
_TICKS = ("√", "✓", "✔", "☑", "是", "Y")

_FROM_COLUMN = Text(
    "Where a row's “{header}” names a “{column}”, that is taken for the row.",
    "“{header}”中注明了“{column}”的行，按所注明的处理。",
)
_NOT_USED = Text(
    "“{text}” was not used: the row has a “{column}” of its own.",
    "“{text}”未采用：该行另有“{column}”。",
)


def take_row_remarks(block: Block) -> None:
    if not DEFAULTS.keys() & block.layout.table.by_name.keys():
        return
    own: dict[str, list[Any]] = {}
    for row, stated in _statements(block):
        if stated.name in DEFAULTS and stated.name in block.layout.table.by_name:
            if stated.name not in own:
                own[stated.name] = block.values(stated.name, or_stated=False)
            _take(block, row, stated, own[stated.name])
    _take_from_stated(block)


def _statements(block: Block) -> Iterator[tuple[int, Stated]]:
    sheet = block.source.sheet
    for_all: dict[tuple[str, Cell], Stated] = {}
    for heading in block.layout.headings:
        ignored = block.findings.answers.get(heading.key or unheaded_key(heading.index)) == IGNORE
        if heading.meaning not in _SEARCHED or ignored or heading.other_age:
            continue
        if not heading.meaning and (
            is_paperwork(heading.text) or heading.rival_of not in _SEARCHED
        ):
            continue
        cells = block.cells(heading)
        if heading.meaning == "set" and block.has_plain_names(heading):
            continue
        found = {
            cell: said for cell in set(cells) if (said := list(_said_by(block, heading, cell)))
        }
        tops = block.source.tops_of_merges(heading.index) if found else {}
        for row, number in enumerate(block.numbers) if found else ():
            for each in found.get(
                sheet.at(tops[number], heading.index) if number in tops else cells[row], ()
            ):
                if heading.meaning not in _BELIEVED and _OF_ALL.search(each.text):
                    for_all.setdefault(
                        (each.name, each.cell), each._replace(row=number, sure=False)
                    )
                yield row, each._replace(row=number)
    yield from ((row, each) for each in for_all.values() for row in range(len(block)))
    for heading in (
        block.layout.columns.get(block.layout.table.columns[0].name, []) if block.remarks_on else ()
    ):
        for row, cell in enumerate(block.cells(heading)):
            yield from ((row, each) for each in block.remarks_on.get(text_of(cell).strip(), ()))
    for row, number in enumerate(block.numbers) if sheet.comments else ():
        for heading in block.layout.headings:
            if text := sheet.comments.get(sheet.origin(number, heading.index)):
                remark = Heading(heading.index, heading.parts, meaning="remark")
                yield from ((row, s._replace(row=number)) for s in _said_by(block, remark, text))


def _said_by(block: Block, heading: Heading, cell: Cell) -> Iterator[Stated]:
    if not isinstance(text := content_or_blank(cell), str) or not text:
        return
    if text in _TICKS and not heading.meaning:  # under a header such as 同条件
        text = heading.parts[-1] if heading.parts else ""
    said = Stated("", -1, heading.index, "", Voice.REMARK, text, text_key(text))
    believed = heading.meaning in _BELIEVED
    if heading.meaning == "grade" and (age := age_of_grade(text)):
        yield said._replace(cell=age, name="required_age")
    if (
        heading.meaning == "curing"
        and block.findings.answers.get(about_curing(text).key) == UNJUDGED
    ):
        yield said._replace(cell=HOLD_POINT, name="purpose")
    clues = clues_in(text)
    for clue in clues:
        alone = sum(other.name == clue.name for other in clues) == 1
        if clue.name == heading.meaning or (heading.meaning, clue.name) == ("grade", "age"):
            continue
        if not clue.plain and (
            heading.meaning in ("set", "member", "location")
            or (not heading.meaning and text.isdigit())
        ):
            continue
        if clue.name in ("angle", "surface") and heading.meaning in ("member", "location"):
            continue
        sure = clue.plain and alone and not is_hedged(text) and (believed or only_states(text))
        yield said._replace(cell=clue.value, name=clue.name, sure=sure)


def _take(block: Block, row: int, stated: Stated, own: list[Any]) -> None:
    name, findings = stated.name, block.findings
    value, place = block.parse_stated(stated), block.source.place_of(stated)
    answer = findings.answers.get(stated.key, "")
    if value is None or answer == IGNORE or _agree(name, value, own[row]):
        return
    label = block.label(name)
    if (
        not stated.sure
        and not answer
        and (own[row] is not None or (name == "age" and block.gives(name)))
    ):
        findings.warn_once(place, _NOT_USED.format(text=stated.text[:40], column=label))
        return
    if not stated.sure or own[row] is not None:
        usual = block.stated.get(name) or stated._replace(cell=DEFAULTS[name])
        if own[row] is None and value == block.parse_stated(usual):
            return
        question = about_text(stated.key, stated.text, name, label)
        if not answer:
            findings.ask(question, place)
            return
        findings.answer(question)
    header = next((h.text for h in block.layout.headings if h.index == stated.column), "")
    in_row = stated.row == block.numbers[row] and header
    findings.assume(
        place, _FROM_COLUMN.format(header=header if in_row else stated.text[:40], column=label)
    )
    own[row] = block.remarked.setdefault(name, {})[row] = value


def _agree(name: str, said: Any, own: Any) -> bool:
    """标养28d may be tested at 29 d."""
    if name == "age" and own is not None:
        return bool((said < DESIGN_AGE) == (own < DESIGN_AGE))
    return bool(said == own)


def _take_from_stated(block: Block) -> None:
    """What is part of a value that is stated above the table."""
    if "required_age" not in block.layout.table.by_name:
        return
    if (grade := block.stated.get("grade")) and (age := age_of_grade(grade.cell)):
        block.stated["required_age"] = grade._replace(cell=age, name="required_age", unit="")
        if "age" in block.stated and block.stated["age"][1:3] == grade[1:3]:
            del block.stated["age"]
    curing = block.stated.get("curing")
    if curing and block.findings.answers.get(about_curing(text_of(curing.cell)).key) == UNJUDGED:
        block.stated["purpose"] = curing._replace(cell=HOLD_POINT, name="purpose")
