"""A document as PDF/A. The template is fixed, and everything reaches it as JSON data."""

import json
from base64 import b64encode
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, cast

import segno
import typst

from inspections.standards.core.text import Text

from ..charts import check_charts
from ..typography import shortened
from .description import (
    DRAFT,
    NUMBER,
    OUT_MARK,
    SCAN,
    TEXT_WIDTH,
    UNSIGNED,
    Annex,
    Block,
    Bound,
    Charts,
    Document,
    Form,
    Notes,
    Photos,
    Placed,
    Style,
    Table,
    Value,
    written,
)
from .fonts import pieces, typst_fonts, with_glyphs

_TEMPLATES = Path(__file__).parent / "typst"
_EM = 3.0  # mm: the body's 8.5 pt
_PADDING = 2.6  # mm, of a cell's two sides together
_PAGE = Text("Page {page} of {pages}", "第 {page} 页　共 {pages} 页")
_LONGEST_UNBROKEN = 25  # lines; a taller row or table may run over a page
_RUNNING_SUBJECT = 24  # ems
_CACHED_COMPILES = 11  # Typst drops a layout that so many compiles in a row have not used
_LARGEST_CACHED = 200_000  # characters of data: about a dozen pages


def as_pdf(document: Document, language: str) -> bytes:
    """The same document always gives the same bytes."""
    return _as_pdf_a([_Writer(language).document(document)], document, language)


def as_volume(contents: Sequence[Bound], language: str) -> bytes:
    """One file, bookmarked and paged through. Each document takes the pages that it takes alone."""
    writer = _Writer(language)
    documents = [
        writer.document(each.document)
        | {"bookmark": writer.text(each.bookmark), "paged": each.paged}
        for each in contents
    ]
    return _as_pdf_a(documents, contents[0].document, language)


def _as_pdf_a(documents: list[dict[str, Any]], first: Document, language: str) -> bytes:
    return _compile(
        "record.typ",
        {"language": language, "out_mark": OUT_MARK, "documents": documents},
        pdf_standards="a-2b",
        pdf_tags=False,
        timestamp=int(first.provenance.at.timestamp()),
    )


def svg_as_png(svg: str) -> bytes:
    return _compile("picture.typ", with_glyphs(svg), format="png", ppi=144)


def _compile(template: str, data: object, **options: Any) -> bytes:
    given = json.dumps(data, ensure_ascii=False)
    made = _compiler(template).compile(sys_inputs={"data": given}, **options)
    if len(given) > _LARGEST_CACHED:
        _empty_cache()
    return cast(bytes, made)


def _empty_cache() -> None:
    """Or the process would hold eleven volumes at once. The binding has no call for this."""
    compiler = _compiler("empty.typ")
    for _ in range(_CACHED_COMPILES):
        compiler.compile(format="svg")


def _compiler(template: str) -> typst.Compiler:
    return typst.Compiler(_TEMPLATES / template, root=_TEMPLATES, font_paths=typst_fonts())


class _Writer:
    def __init__(self, language: str) -> None:
        self.language = language

    def text(self, value: Value) -> str:
        return with_glyphs(written(value, self.language))

    def fitted(self, value: Value, millimetres: float = TEXT_WIDTH) -> list[str]:
        return pieces(self.text(value), (millimetres - _PADDING) / _EM)

    def number(self, number: str) -> list[str]:
        return self.fitted(NUMBER.format(number=number or "_" * 12), 60)

    def document(self, document: Document) -> dict[str, Any]:
        provenance = document.provenance
        qr = provenance.check_url and segno.make_qr(provenance.check_url)
        return {
            "bookmark": None,
            "paged": False,
            "title": self.text(document.title),
            "running_title": self.text(document.title).replace("\n", ": "),
            "subject": shortened(self.text(document.subject), _RUNNING_SUBJECT),
            "name": self.text(document.subject),
            "number": self.number(document.number),
            "watermark": self.text(DRAFT) if provenance.draft else None,
            "warnings": [
                self.fitted(warning)
                for warning in (UNSIGNED if provenance.draft else None, provenance.warning)
                if warning
            ],
            "qr": qr.svg_inline(border=0, omitsize=True) if qr else None,
            "url": provenance.check_url,
            "scan": self.text(SCAN),
            "footer": [self.text(line) for line in provenance.lines],
            "page": self.text(_PAGE),
            "blocks": [each for block in document.blocks for each in self.blocks(block)],
        }

    def blocks(self, block: Block) -> Iterator[dict[str, Any]]:
        match block:
            case Table() if block.rows:
                yield self.table(block)
            case Notes() if block.lines:
                lines = [self.fitted(line, TEXT_WIDTH - 10) for line in block.lines]
                yield {"kind": "notes", "title": self.text(block.title), "lines": lines}
            case Charts():
                for svg in check_charts(block.check, self.language):
                    yield {"kind": "chart", "svg": with_glyphs(svg)}
            case Annex():
                yield {"kind": "annex", "title": self.text(block.title), "new_page": block.new_page}
            case Form():
                title, number = self.text(block.title), self.number(block.number)
                yield {"kind": "form", "title": title, "number": number}
            case Photos() if block.photos:
                photos = [
                    {"svg": _as_svg(each.jpeg), "caption": self.fitted(each.caption, 85)}
                    for each in block.photos
                ]
                yield {"kind": "photos", "photos": photos}

    def table(self, table: Table) -> dict[str, Any]:
        widths = table.millimetres
        body = table.placed_rows()
        lines = [0.0] * len(table.rows)
        for placed in body:
            paragraphs = written(placed.cell.value, self.language).split("\n")
            room = _width(placed, widths) / _EM
            needed = sum(1 + len(each) // room for each in paragraphs) / placed.cell.down
            lines[placed.row] = max(lines[placed.row], needed)
        return {
            "kind": "table",
            "title": self.fitted(table.title),
            "widths": widths,
            "head": [self.cell(placed, widths) for placed in table.placed_head()],
            "cells": [self.cell(p, widths, tall=lines[p.row] > _LONGEST_UNBROKEN) for p in body],
            "roomy": table.roomy,
            "joined": table.joined,
            "together": sum(lines) <= _LONGEST_UNBROKEN and not table.head,
        }

    def cell(self, placed: Placed, widths: list[float], *, tall: bool = False) -> dict[str, Any]:
        cell = placed.cell
        width = TEXT_WIDTH if cell.style is Style.UPRIGHT else _width(placed, widths)
        return {
            "text": self.fitted(cell.value, width),
            "style": cell.style,
            "across": cell.across,
            "down": cell.down,
            "tall": tall,
        }


def _as_svg(jpeg: bytes) -> str:
    """The template takes text alone, so a photo travels inside a drawing."""
    link = f"data:image/jpeg;base64,{b64encode(jpeg).decode()}"
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 300">'
        f'<image width="400" height="300" href="{link}"/>'
        "</svg>"
    )


def _width(placed: Placed, widths: list[float]) -> float:
    return sum(widths[placed.column : placed.column + placed.cell.across])
