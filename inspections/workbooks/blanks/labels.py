"""What a lot form has room for, and the words by which blanks label it."""

import re
import unicodedata
from typing import NamedTuple

from ...standards.core.text import Text


class Label(NamedTuple):
    name: Text
    spellings: str  # a pattern for the whole of a squeezed text

    def matches(self, text: str) -> bool:
        return bool(re.fullmatch(self.spellings, squeezed(text)))


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text)).lower()


def _label(en: str, zh: str, spellings: str) -> Label:
    return Label(Text(en, zh), f"{spellings}|{squeezed(en)}")


BOXES = {
    "number": _label("No.", "编号", "(资料|记录|检验批)?编号"),
    "project": _label("Project", "工程名称", "(工程|项目)名称"),
    "unit_works": _label("Unit of works", "单位工程", "单位(工程)?(子单位)?(工程)?(名称)?"),
    "division": _label("Division of works", "分部工程", "分部(工程)?(子分部)?(工程)?(名称)?"),
    "sub_item": _label("Sub-item of works", "分项工程", "分项(工程)?(名称)?"),
    "contractor": _label("Contractor", "施工单位", "(施工|总承包|总包|承包)单位(名称)?"),
    "project_manager": _label("Project manager", "项目负责人", "项目(负责人|经理)"),
    "subcontractor": _label("Subcontractor", "分包单位", "分包单位(名称)?"),
    "subcontractor_manager": _label(
        "Subcontractor's manager", "分包单位项目负责人", "分包(单位)?(项目)?(负责人|经理)"
    ),
    "supervision_firm": _label("Supervision firm", "监理单位", "监理单位(名称)?"),
    "lot": _label("Inspection lot", "检验批名称", "检验批(名称)?"),
    "capacity": _label("Size of the lot", "检验批容量", "(检验批)?容量|工程量"),
    "location": _label("Location of the lot", "检验批部位", "(检验批|验收|施工)?部位"),
    "construction_basis": _label("Built to", "施工依据", "施工(依据|执行标准.*)"),
    "acceptance_basis": _label("Accepted to", "验收依据", "验收(依据|标准)"),
    "finding": _label(
        "Contractor's finding", "施工单位检查结果", "施工单位(检查|自检)(评定)?(结果|结论|意见)"
    ),
    "foreman": _label("Foreman", "专业工长", "(专业)?工长(施工员)?(签字|签名)?|施工员"),
    "inspector": _label(
        "Quality inspector", "项目专业质量检查员", "(项目)?(专业)?质量?检查?员(签字|签名)?"
    ),
    "conclusion": _label(
        "Supervisor's conclusion", "监理单位验收结论", "监理(建设)?(单位)?验收(结论|意见)"
    ),
    "supervisor": _label("Supervising engineer", "专业监理工程师", "(专业)?监理工程师(签字|签名)?"),
}
SIGNERS = {"foreman": "finding", "inspector": "finding", "supervisor": "conclusion"}
CONCLUSIONS = ("finding", "conclusion")

COLUMNS = {
    "item": _label("Item", "验收项目", "(验收|检查|检验)?项目(名称)?|(施工)?质量验收规范的?规定"),
    "requirement": _label(
        "Design and code require",
        "设计要求及规范规定",
        "设计要求.*|质量标准|规范规定|允许偏差(mm)?",
    ),
    "sample": _label(
        "Least / actual sample", "最小/实际抽样数量", "(最小)?(实际)?抽样数量?|样本数"
    ),
    "record": _label(
        "Findings", "检查记录", "(施工单位)?(自检|检查|检验)(评定)?记录|实测(值|偏差值?|数据)(mm)?"
    ),
    "rate": _label("Share within", "合格率", "合格点?率"),
    "result": _label("Result", "检查结果", "(检查|检验|评定|验收)?(结果|结论)|(单项)?评定"),
}

_SAID = re.compile(
    r"合格|符合(设计|规范|验收|要求)|同意|优良|[√✓✔]|\b(pass|conforms|accepted)", re.I
)
_NOTE = re.compile(r"(注|(填表|填写)说明|notes?)\s*\d*\s*[:：]", re.I)  # the form's own footnote
_FIGURES = re.compile(r"[-+−△\s\d.,，、/:%年月日]*\d[-+−△\s\d.,，、/:%年月日]*")


def is_specimen(text: str) -> bool:
    """Whether it reads as a verdict, a reading or a date that somebody has typed in."""
    return bool(_SAID.search(text) or _FIGURES.fullmatch(text)) and not _NOTE.match(text)


def is_label(text: str) -> bool:
    return any(label.matches(text) for label in BOXES.values())


def caption_in(text: str, label: Label) -> str:
    """The label as worded in a text that it shares with its value, such as `编号：001`."""
    return next(filter(label.matches, re.findall(r"([^\s:：]+)\s*[:：]", text)), "")
