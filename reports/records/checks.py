"""How any check is printed, whatever its rule."""

from collections.abc import Callable, Iterable, Sequence

from inspections.standards.core.checks import Check, Outcome, Sum
from inspections.standards.core.citations import Citation, Evidence
from inspections.standards.core.text import Text
from inspections.standards.naming import check_name
from inspections.standards.registry import STANDARDS

from ..documents.description import Cell, Notes, Row, Style, Table
from .forms import NONE, label, lines
from .source import as_first_worded

REQUIREMENT = Text("Design and code require", "设计要求及规范规定")
SAMPLE = Text("Least / actual sample", "最小/实际抽样数量")
CLAUSE = Text("Clause", "依据")
_CONCLUSION = Text("Conclusion", "结论")
_MISSING = Text("Still missing", "尚缺")
_WARNINGS = Text("Warnings", "提示")
NOTES = Text("Notes", "说明")
_WIDTHS = (44, 111, 20)
_HOLDS = {True: Text("Met", "满足"), False: Text("Not met", "不满足"), None: None}
_MARKS = Text("Sources of the limits", "限值来源")
_MARK = Text("[{mark}]", "〔{mark}〕")
_STANDARD = Text("{name}: {title}.", "{name}：{title}。")
_REPLACED = Text("The design's own limit", "按设计限值")
_SUPERSEDED = Text(
    "A later check replaces this one; both stay on the record.",
    "本项已由后续检验替代，两者均保留在案。",
)
MOST_SUMS = 4  # in a box of the checklist; the original record has them all


def own_sums(check: Check) -> list[Sum]:
    """Without those that only repeat one point."""
    labels = {point.label for point in check.points}
    return [line for line in check.sums if line.label.en not in labels]


def cited(citation: Citation) -> Text:
    mark = _MARK.format(mark=citation.evidence.label)
    return Text.join([citation.label, mark], " ", "")


def requirement_of(check: Check) -> Text:
    replaced = any(point.band.replaced for point in check.points)
    stated = None if check.requirement.en == check.unit else check.requirement
    return lines([stated, _MARK.format(mark=_REPLACED) if replaced else None])


def sample_of(check: Check) -> str:
    if not check.applicable or (check.sample_needed is None and check.sample_taken is None):
        return NONE
    needed, taken = ("—" if n is None else n for n in (check.sample_needed, check.sample_taken))
    return f"{needed} / {taken}"


def outcome_cell(check: Check, across: int = 1) -> Cell:
    if not check.applicable:
        return Cell(NONE, Style.CENTRED, across)
    style = Style.CENTRED if check.outcome is Outcome.PASS else Style.STRONG
    return Cell(as_first_worded(check.outcome), style, across)


def remarks_on(check: Check) -> list[tuple[Text, list[Text]]]:
    notes = check.notes + ([_SUPERSEDED] if check.outcome is Outcome.SUPERSEDED else [])
    found = (_MISSING, check.missing), (_WARNINGS, check.warnings), (NOTES, notes)
    return [(name, texts) for name, texts in found if texts]


def evaluation(
    check: Check,
    *figures: tuple[Text, Text],
    sums: bool = True,
    title: Text | None = None,
    cite: Callable[[Citation], Text] = cited,
    conclusion: Text | None = None,
) -> Table:
    """The check written out in full: clause, requirement, each sum, and the conclusion.

    Without `cite` and `conclusion` it reads as in the first edition's records.
    """

    def wide(name: Text, value: Text | str) -> Row:
        return [label(name), Cell(value, across=2)]

    rows = [wide(CLAUSE, cite(check.citation)), *(wide(*each) for each in figures)]
    if requirement_of(check).en:
        rows.append(wide(REQUIREMENT, requirement_of(check)))
    if sample_of(check) != NONE:
        rows.append(wide(SAMPLE, sample_of(check)))
    rows += map(_sum_row, check.sums if sums else [])
    rows += [wide(name, lines(texts)) for name, texts in remarks_on(check)]
    said = (conclusion or as_first_worded(check.outcome)) if check.applicable else NONE
    rows.append([label(_CONCLUSION), Cell(said, Style.STRONG, 2)])
    return Table(_WIDTHS, rows, title=title or check_name(check))


def sum_table(check: Check) -> Table:
    return Table(_WIDTHS, [_sum_row(line) for line in own_sums(check)], title=check_name(check))


def _sum_row(line: Sum) -> Row:
    style = Style.STRONG if line.holds is False else Style.CENTRED
    return [label(line.label), line.text, Cell(_HOLDS[line.holds], style)]


def evidence_key(checks: Iterable[Check]) -> Notes:
    """What the marks after the clauses mean, and each standard's full name."""
    citations: Sequence[Citation] = [check.citation for check in checks]
    used = {citation.evidence for citation in citations}
    key = [
        Text.join([_MARK.format(mark=mark.label), mark.meaning], " ", "")
        for mark in Evidence
        if mark in used
    ]
    for name in sorted({citation.standard for citation in citations} & STANDARDS.keys()):
        key.append(_STANDARD.format(name=name, title=STANDARDS[name].title))
    return Notes(key, _MARKS)
