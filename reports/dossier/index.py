"""The dossier's index (归档资料目录): what is asked for, what is missing, and where things are."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from inspections.models.dossiers import Dossier
from inspections.standards.core.text import Text
from inspections.standards.grouted.archive import CITATION, Holding

from ..documents.description import (
    Annex,
    Block,
    Cell,
    Document,
    Notes,
    Provenance,
    Row,
    Style,
    Table,
)
from ..records import forms
from ..records.checks import NOTES
from ..records.standards import clause_of

TITLE = Text("Index of the dossier", "归档资料目录")

_SCOPE, _WHOLE = Text("Covers", "归档范围"), Text("The whole project", "整个工程")
_MADE_BY, _MADE_ON = Text("Asked for by", "编制人"), Text("Made on", "编制日期")
_KEY = Text("Public key", "公钥")
_ASKED = Text("What {clause} asks for", "{clause}要求的资料").format(
    clause=clause_of(CITATION, in_full=True)
)
_ASKED_HEAD = (
    forms.SERIAL,
    Text("Documents", "资料名称"),
    Text("Records", "记录"),
    Text("Filed", "上传文件"),
    Text("State", "状态"),
    Text("Still missing", "尚缺"),
)
_MISSING, _HELD, _NONE = Text("Missing", "不齐全"), Text("Held", "已有"), Text("None", "无")
_RECORDS, _FILES = Text("Records", "记录目录"), Text("Original files", "原始文件目录")
_VOLUMES = Text("Volumes", "案卷目录")
_VOLUME_HEAD = (
    Text("No.", "卷号"),
    Text("Title", "案卷题名"),
    Text("Pages", "页数"),
    Text("Path", "路径"),
)
_RECORD_HEAD = (forms.SERIAL, Text("Of", "名称"), Text("State", "状态"), Text("Folder", "文件夹"))
_FILE_HEAD = (forms.SERIAL, Text("Name", "文件名"), Text("Bytes", "字节"), Text("Path", "路径"))
_PLANNED = Text("Planned lots that are still missing", "划分方案中尚缺的检验批")
_PLANNED_HEAD = (forms.SERIAL, Text("Lot", "检验批"), Text("Number", "编号"), Text("State", "状态"))
_HOW = [
    Text(
        "Held means that records or files are here. Whether they cover all the work is for the "
        "people who accept it to judge, as are the documents that GB 50204 asks for besides.",
        "“已有”仅表示资料包内有相应记录或文件；是否覆盖全部工程，以及 GB 50204 另行要求的资料，"
        "由验收人员核定。",
    ),
    Text(
        "To check the dossier, run siteqa verify on the zip, and compare the public key with "
        "one that you had from the site by another way. No database is needed.",
        "核验方法：对本压缩包运行“siteqa verify”，并将公钥与另行从项目取得的公钥比对；无需数据库。",
    ),
]


@dataclass
class Contents:
    records: list[tuple[str, Text, str]] = field(default_factory=list)  # name, state, folder
    files: list[tuple[str, int, str]] = field(default_factory=list)  # name, size, path
    notes: list[Text] = field(default_factory=list)
    missing: list[tuple[str, str, Text]] = field(default_factory=list)  # lot, number, state
    volumes: list[tuple[str, int, str]] = field(default_factory=list)  # title, pages, path


def index(
    dossier: Dossier,
    holdings: Sequence[Holding],
    contents: Contents,
    public_key: str,
    provenance: Provenance,
) -> Document:
    made_on = provenance.at.astimezone(dossier.project.zone).date()
    heading = forms.pairs(
        [(forms.PROJECT, dossier.project.name), (_SCOPE, str(dossier.building or "") or _WHOLE)],
        [(_MADE_BY, dossier.requested_by.name), (_MADE_ON, made_on.isoformat())],
        [(_KEY, public_key)],
    )
    asked = [_asked(number, holding) for number, holding in enumerate(holdings, 1)]
    blocks: list[Block] = [
        heading,
        Table((11, 82, 11, 71), _numbered(contents.volumes), _VOLUME_HEAD, _VOLUMES),
        Table((10, 42, 15, 14, 16, 78), asked, _ASKED_HEAD, _ASKED),
        Notes([*contents.notes, *_HOW], NOTES),
        *_annex(_PLANNED, Table((10, 85, 30, 50), _numbered(contents.missing), _PLANNED_HEAD)),
        *_annex(_RECORDS, Table((10, 55, 45, 65), _numbered(contents.records), _RECORD_HEAD)),
        *_annex(_FILES, Table((10, 60, 20, 85), _numbered(contents.files), _FILE_HEAD)),
    ]
    return Document(
        title=TITLE,
        subject=str(dossier),
        number=str(dossier.pk),
        provenance=provenance,
        blocks=blocks,
    )


def _annex(title: Text, table: Table) -> list[Block]:
    return [Annex(title), table] if table.rows else []


def _numbered(rows: Sequence[Row]) -> list[Row]:
    return [[Cell(number, Style.CENTRED), *row] for number, row in enumerate(rows, 1)]


def _asked(number: int, holding: Holding) -> Row:
    state = Cell(_HELD if holding.records or holding.documents else _NONE, Style.CENTRED)
    return [
        Cell(number, Style.CENTRED),
        holding.title,
        Cell(holding.records, Style.CENTRED),
        Cell(holding.documents, Style.CENTRED),
        Cell(_MISSING, Style.STRONG) if holding.missing else state,
        forms.lines(holding.missing),
    ]
