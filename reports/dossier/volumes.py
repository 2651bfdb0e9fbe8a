"""Filing papers in the archive's order, and binding each folder's into volumes (案卷)."""

import io
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import takewhile

import pdfplumber

from inspections.models.projects import Project
from inspections.standards.core.text import Text

from ..documents import Format, fitted_to_pdf
from ..documents.description import Bound, Cell, Document, Provenance, Row, Style, Table
from ..documents.pdf import as_volume
from ..records import forms
from ..records.signatures import day_of
from ..typography import shortened
from .archive import Archive, path_of

Place = tuple[Text | str, ...]  # unit of works, division and sub-item, or the first of these

VOLUMES, DRAFTS = Text("Volumes", "案卷"), Text("Drafts", "草稿")
MOST_PAGES = 120  # of a volume, unless one paper has more
MOST_CELLS = 15_000  # likewise; the memory of binding grows with them

_VOLUME = Text("Volume {number}", "第 {number} 卷")
_COVER, _CATALOGUE = Text("Cover", "案卷封面"), Text("Catalogue of the volume", "卷内目录")
_COVER_TITLE = Text("Construction records\n{name}", "施工文件\n{name}")
_PARTY, _DATES = Text("Compiled by", "编制单位"), Text("Dates", "起止日期")
_SUBJECT, _EXTENT = Text("Title of the volume", "案卷题名"), Text("Extent", "数量")
_PAPERS = Text("{papers} papers, {pages} pages", "共 {papers} 件，{pages} 页")
_BY_PEN = (Text("Archive number", "档号"), Text("Kept for", "保管期限"), Text("Secrecy", "密级"))
_HEAD = (
    forms.SERIAL,
    Text("Number", "文件编号"),
    Text("Responsible", "责任者"),
    Text("Title", "文件题名"),
    Text("Date", "日期"),
    Text("Pages", "页次"),
    forms.REMARKS,
)
_LONGEST_NAME = 14  # ems; five such parts of a path stay within Windows' 260 characters
_LONGEST_SUBJECT = 17  # ems


@dataclass(frozen=True)
class _Filed:
    document: Document
    title: Text
    party: str
    day: date
    pages: int


class Shelves:
    """Takes the papers of one place after another, and holds no more than a volume of them."""

    def __init__(
        self, archive: Archive, project: Project, language: str, provenance: Provenance
    ) -> None:
        self.archive, self.project, self.language = archive, project, language
        self.provenance = provenance
        self.volumes: list[tuple[str, int, str]] = []  # title, pages, path
        self._numbers: dict[Place, dict[Text | str, int]] = defaultdict(dict)
        self._serials: Counter[str] = Counter()
        self._place: Place = ()
        self._open: list[_Filed] = []

    def folder(self, place: Place, *, draft: bool) -> str:
        """Numbered, so that names which are cut or cleaned alike stay apart."""
        parts = [(DRAFTS if draft else VOLUMES).into(self.language)]
        for depth, name in enumerate(place):
            known = self._numbers[place[:depth]]
            number = known.setdefault(name, len(known) + 1)
            parts.append(f"{number:02} {shortened(self._said(name), _LONGEST_NAME)}")
        return path_of(*parts)

    def file(
        self,
        place: Place,
        name: Text,
        document: Document,
        party: str,
        *,
        draft: bool,
        as_workbook: bool = True,
    ) -> None:
        """A draft is kept apart, and is in no volume."""
        stem = self._stem(self.folder(place, draft=draft), document.subject, name)
        pdf = Format.PDF.render(document, self.language)
        self.archive.add(f"{stem}.pdf", pdf)
        if as_workbook:
            self.archive.add(f"{stem}.xlsx", Format.XLSX.render(document, self.language))
        if draft:
            return
        title = Text.join([Text.same(document.subject), name], " ", " ")
        day = document.dated or day_of(document.provenance.at, self.project)
        paper = _Filed(fitted_to_pdf(document), title, party, day, _pages_of(pdf))
        if place != self._place:
            self.bind()
        elif not _fit([*self._open, paper]):
            self._turn_over(paper)
        self._place = place
        self._open.append(paper)

    def _turn_over(self, paper: _Filed) -> None:
        """Begin the next volume. A lot's papers stay together, if one volume can hold them."""
        subject = paper.document.subject
        own = list(takewhile(lambda each: each.document.subject == subject, self._open[::-1]))
        carried = own[::-1] if _fit([*own, paper]) else []
        del self._open[len(self._open) - len(carried) :]
        self.bind()
        self._open = carried

    def file_workbook(self, folder: str, subject: str, name: Text, content: bytes) -> None:
        self.archive.add(f"{self._stem(folder, subject, name)}.xlsx", content)

    def bind(self) -> None:
        """Close the volume that is open, if one is."""
        papers, self._open = self._open, []
        if not papers:
            return
        name = _VOLUME.format(number=len(self.volumes) + 1)
        ends = dict.fromkeys(each.document.subject for each in (papers[0], papers[-1]))
        subject = f"{' · '.join(map(self._said, self._place))}\n{' ~ '.join(ends)}"
        pages = sum(each.pages for each in papers)
        cover = self._cover(name, subject, papers, pages)
        catalogue = replace(cover, title=_CATALOGUE, blocks=[_catalogue(papers)])
        contents = [Bound(cover, _COVER, paged=False), Bound(catalogue, _CATALOGUE, paged=False)]
        contents += [Bound(each.document, each.title) for each in papers]
        stem = f"{self.folder(self._place, draft=False)}/{self._said(name)}"
        self.archive.add(f"{stem}.pdf", as_volume(contents, self.language))
        listed = Format.XLSX.render(catalogue, self.language)
        self.archive.add(f"{stem} {self._said(_CATALOGUE)}.xlsx", listed)
        self.volumes.append((subject, pages, f"{stem}.pdf"))

    def _cover(self, name: Text, subject: str, papers: Sequence[_Filed], pages: int) -> Document:
        days = sorted(each.day for each in papers)
        table = forms.pairs(
            [(forms.PROJECT, self.project.name)],
            [(_SUBJECT, subject)],
            [(_PARTY, self.project.contractor or papers[0].party)],
            [(_DATES, f"{days[0]} ~ {days[-1]}")],
            [(_EXTENT, _PAPERS.format(papers=len(papers), pages=pages))],
            *([(each, None)] for each in _BY_PEN),
        )
        return Document(
            title=_COVER_TITLE.format(name=name),
            subject=subject.replace("\n", " "),
            number=str(len(self.volumes) + 1),
            provenance=self.provenance,
            blocks=[replace(table, roomy=True)],
        )

    def _stem(self, folder: str, subject: str, name: Text) -> str:
        self._serials[folder] += 1
        short = shortened(subject, _LONGEST_SUBJECT, keep_start=True)
        return f"{folder}/{path_of(f'{self._serials[folder]:03} {short} {self._said(name)}')}"

    def _said(self, name: Text | str) -> str:
        return name if isinstance(name, str) else name.into(self.language)


def _fit(papers: Sequence[_Filed]) -> bool:
    return (
        sum(each.pages for each in papers) <= MOST_PAGES
        and sum(each.document.cells for each in papers) <= MOST_CELLS
    )


def _catalogue(papers: Sequence[_Filed]) -> Table:
    rows, first = list[Row](), 1
    for number, paper in enumerate(papers, 1):
        last = first + paper.pages - 1
        pages = f"{first}-{last}" if last > first else str(first)
        title = Cell(paper.title)
        code = paper.document.listed_as or paper.document.number
        rows.append([number, code, paper.party, title, paper.day, pages, None])
        first = last + 1
    return Table((10, 33, 30, 54, 21, 15, 12), rows, _HEAD, style=Style.CENTRED)


def _pages_of(pdf: bytes) -> int:
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        return len(opened.pages)
