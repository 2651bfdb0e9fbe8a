"""What a document says and how it is laid out, in no particular format or language."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from inspections.standards.core.checks import Check
from inspections.standards.core.text import Text

from ..typography import figure, printable

Value = Text | str | Decimal | int | date | None

TEXT_WIDTH = 175  # mm: A4, less a binding margin of 20 and an outer one of 15


class Style(StrEnum):
    PLAIN = "plain"
    CENTRED = "centred"
    LABEL = "label"
    UPRIGHT = "upright"  # a label that runs down the side of several rows
    STRONG = "strong"
    OUT = "out"  # beyond its limit: marked with a triangle, as on paper forms


@dataclass(frozen=True)
class Cell:
    value: Value
    style: Style = Style.PLAIN
    across: int = 1
    down: int = 1


Row = Sequence[Cell | Value]


@dataclass(frozen=True)
class Placed:
    cell: Cell
    row: int
    column: int


@dataclass(frozen=True)
class Table:
    widths: Sequence[float]  # of each column, in proportion
    rows: Sequence[Row]
    head: Sequence[Cell | Text | str] = ()  # repeated on each page, as is the title
    title: Text | None = None
    style: Style = Style.PLAIN  # of the values that are given bare
    roomy: bool = False  # for rows that people sign or stamp
    joined: bool = False  # to the table above, as parts of one form

    @property
    def millimetres(self) -> list[float]:
        return [TEXT_WIDTH * width / sum(self.widths) for width in self.widths]

    def placed_head(self) -> list[Placed]:
        return list(self._place([self.head], Style.LABEL)) if self.head else []

    def placed_rows(self) -> list[Placed]:
        return list(self._place(self.rows, self.style))

    def _place(self, rows: Sequence[Row], style: Style) -> Iterator[Placed]:
        """Cells step around those that reach down from above, and a short row is filled."""
        free_from = [0] * len(self.widths)
        for number, row in enumerate(rows):
            given = iter(row)
            for column in range(len(self.widths)):
                if free_from[column] <= number:
                    value = next(given, None)
                    cell = value if isinstance(value, Cell) else Cell(value, style)
                    free_from[column : column + cell.across] = [number + cell.down] * cell.across
                    yield Placed(cell, number, column)
            if list(given) or len(free_from) > len(self.widths):
                raise ValueError(f"row {number} is wider than its table")


@dataclass(frozen=True)
class Notes:
    lines: Sequence[Text]
    title: Text | None = None


@dataclass(frozen=True)
class Charts:
    check: Check


@dataclass(frozen=True)
class Annex:
    """A heading; in a workbook, what follows has a sheet of its own."""

    title: Text
    new_page: bool = False


@dataclass(frozen=True)
class Form:
    """A further form of the same record, with a page, a title and a number of its own."""

    title: Text
    number: str = ""


@dataclass(frozen=True)
class Photo:
    jpeg: bytes
    caption: Text


@dataclass(frozen=True)
class Photos:
    photos: Sequence[Photo]


Block = Table | Notes | Charts | Annex | Form | Photos


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """How far a document can be relied on, and how to check it."""

    at: datetime  # of the last signature, or of what a draft was made from
    lines: Sequence[Text]  # at the foot of every page
    draft: bool = True
    warning: Text | None = None  # above the first table
    check_url: str = ""  # for the QR code


@dataclass(frozen=True, kw_only=True)
class Document:
    title: Text
    subject: str  # the lot or other thing that it is about
    number: str = ""
    provenance: Provenance
    blocks: Sequence[Block] = field(default_factory=list)
    dated: date | None = None  # for a catalogue, where the paper is older than its provenance
    listed_as: str = ""  # for a catalogue, where its further forms have other numbers

    @property
    def cells(self) -> int:
        """What the time and the memory of writing it grow with."""
        return sum(len(b.rows) * len(b.widths) for b in self.blocks if isinstance(b, Table))


@dataclass(frozen=True)
class Bound:
    """A document in a volume."""

    document: Document
    bookmark: Text
    paged: bool = True  # a cover and a catalogue take no page numbers


DRAFT = Text("DRAFT", "草　稿")
UNSIGNED = Text("Draft: not signed, and no proof of acceptance", "草稿：未经签认，不作为验收依据")
NUMBER = Text("No. {number}", "编号：{number}")
SCAN = Text("Scan to check", "扫码核验")
OUT_MARK = "△"


def written(value: Value, language: str) -> str:
    match value:
        case None:
            return ""
        case Text():
            return printable(value.into(language))
        case Decimal():
            return figure(value)
        case _:
            return printable(str(value))
