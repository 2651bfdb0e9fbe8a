"""Standards by the names that a filed paper gives them."""

import re
from collections.abc import Iterable

from inspections.standards.core.citations import Citation
from inspections.standards.core.text import Text
from inspections.standards.registry import STANDARDS

# The rules know some by a word, or without the year. A draft has no number yet.
_NUMBERS = {
    "Grouted": "DBJ/T45",
    "Staggered": "T/CECS",
    "DB21": "DB21/T",
    "CECS 38": "CECS 38:92",
    "CECS 43": "CECS 43:92",
}
_FOR_COMMENT = Text("draft for comment", "征求意见稿")
_DRAFTS = {
    "Grouted": (
        Text("Core-grouted prefabricated concrete structures", "通孔灌芯装配式混凝土结构技术规程"),
        _FOR_COMMENT,
    ),
    "Staggered": (
        Text(
            "Staggered bar connections in precast concrete structures",
            "装配整体式钢筋错位互锚连接混凝土结构技术规程",
        ),
        _FOR_COMMENT,
    ),
    "DB21": (
        Text(
            "Design of assembled monolithic shear wall structures (trial)",
            "装配整体式剪力墙结构设计规程（暂行）",
        ),
        Text("draft for approval", "报批稿"),
    ),
}
# What a lot's header says unless somebody types over it.
_IN_A_HEADER = {
    **{_NUMBERS.get(name, name): name for name in STANDARDS},
    **{standard.title.zh: name for name, standard in STANDARDS.items()},
    **{f"{_NUMBERS[name]}《{title.zh}》": name for name, (title, _stage) in _DRAFTS.items()},
}
_FULL_NAME = Text("{number}, {title}", "《{title}》{number}")
_DRAFT_NAME = Text("{number}, {title} ({stage})", "《{title}》{number}（{stage}）")
_CLAUSES = Text("{standard} {clauses}", "{standard} 第 {clauses} 条")


def full_name(standard: str) -> Text:
    number = _NUMBERS.get(standard, standard)
    if standard in _DRAFTS:
        title, stage = _DRAFTS[standard]
        return _DRAFT_NAME.format(number=number, title=title, stage=stage)
    if standard not in STANDARDS:
        return Text.same(standard)
    return _FULL_NAME.format(number=number, title=STANDARDS[standard].title)


def full_names(citations: Iterable[Citation]) -> Text:
    return Text.join(map(full_name, sorted({citation.standard for citation in citations})))


def spelled_in_full(basis: str) -> Text:
    """A header's list of standards, with the title of each that is given by its number alone."""
    given = [each.strip() for each in re.split("[;；]", basis) if each.strip()]
    return Text.join(full_name(_IN_A_HEADER.get(each, each)) for each in given)


def clause_of(citation: Citation, *, in_full: bool = False) -> Text:
    standard = citation.standard
    return _CLAUSES.format(
        standard=full_name(standard) if in_full else _NUMBERS.get(standard, standard),
        clauses=Text.join(map(Text.same, citation.clauses), ", ", "、"),
    )
