"""The nonconformance notice (不合格项通知单) and the contractor's reply (回复单)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime

from inspections.language import in_both
from inspections.models.files import StoredFile
from inspections.models.nonconformances import Nonconformance, Reply
from inspections.models.signing import Route
from inspections.models.tools import ToolCalculation
from inspections.services.nonconformances.reach import reach_of
from inspections.standards.core.checks import Check
from inspections.standards.core.citations import Citation
from inspections.standards.core.text import Text
from inspections.standards.naming import check_name
from inspections.standards.registry import TOOLS

from ..documents.description import Annex, Block, Charts, Document, Notes, Row, Table, Value
from . import forms
from .checks import CLAUSE, evaluation
from .entries import spelled_out
from .finding import SIGNED_BY_PEN
from .forms import NONE, lines, pairs, signature_row, signature_table
from .grounds import source_of_limit, with_grounds, with_key_to_marks
from .loading import confirmed_limits
from .measurements import point_table
from .sheets import citing
from .signatures import sealed, signed, unsealed
from .source import FIRST_EDITION, Done

NOTICE = Text("Nonconformance notice", "不合格项通知单")
REPLY = Text("Reply to a nonconformance notice", "不合格项通知回复单")

_OWNER, _DUE = Text("Owner", "整改责任人"), Text("Reply due", "整改期限")
_RAISED_BY, _RAISED_ON = Text("Raised by", "提出人"), Text("Raised on", "提出日期")
_BY_THE_VERDICT = Text("SiteQA, from verdict {id}", "SiteQA（依据判定 {id}）")
_CHECK, _WHY = Text("Check", "不合格项"), Text("Why it was raised", "提出原因")
_REACH = Text("What is affected", "影响范围")
_BATCHES, _LOCATIONS = Text("Batches", "批次"), Text("Locations", "部位")
_MEMBERS = Text("Members", "构件")
_WAYS_ON = Text("Close it by one of these routes", "应按下列途径之一处理并回复")
_ISSUED = Text("Issued by the supervisor", "监理单位签发")
_RECEIVED = Text("Received by the contractor", "施工单位签收")
_POINTS = Text("Values of the check", "不合格项实测值")

_NTH_REPLY = Text("Reply {number}", "第 {number} 次回复")
_ROUTE, _DONE = Text("Route", "处理途径"), Text("What was done", "处理情况")
_ORGANISATION = Text("Lab or designer", "检测或设计单位")
_QUALIFICATION = Text("Lab's qualification", "资质证书编号")
_REFERENCE = Text("Report or plan", "报告或方案编号")
_REPLIED = Text("Replied by", "回复人及日期")
_FILES = Text("Files (SHA-256)", "附件（SHA-256）")
_ENCLOSED = Text("Enclosed", "附件")
_NOT_ADOPTED = Text("This reply does not stand.", "本次回复未被采纳。")
_AT_CLOSING = Text("The check at closing", "关闭时的检查结果")
_REVIEW = Text("Supervisor's review", "监理单位复查意见")
_INPUTS = Text("Inputs", "输入值")
_ONLY_INFORMS = Text(
    "This calculation informs the designer, and accepts nothing by itself.",
    "本计算供设计单位参考，其本身不构成验收。",
)
_STATE = Text("State", "状态")
_FEWEST_IN_ANNEX = 13  # points


def notice(nonconformance: Nonconformance, site_url: str) -> Document:
    check, reach = nonconformance.finding, reach_of(nonconformance)
    raiser = nonconformance.created_by
    routes = [
        in_both(route.label) for route in Route if route not in (Route.ERROR, Route.ASSESSMENT)
    ]
    annexed = len(check.points) >= _FEWEST_IN_ANNEX
    blocks: list[Block] = [
        _heading(
            nonconformance,
            [
                (
                    _RAISED_BY,
                    raiser.name if raiser else _BY_THE_VERDICT.format(id=nonconformance.verdict_id),
                ),
                (_RAISED_ON, _day(nonconformance, nonconformance.created_at).isoformat()),
            ],
            [(_OWNER, nonconformance.owner.name), (_DUE, nonconformance.due_on.isoformat())],
            *([[(_WHY, nonconformance.reason)]] if nonconformance.reason else []),
        ),
        _evaluation(nonconformance, check),
        *([] if annexed else [point_table(check)]),
        pairs(
            [(_BATCHES, _listed([batch.number for batch in reach.batches]))],
            [(_LOCATIONS, _listed(reach.locations))],
            [(_MEMBERS, _listed([member.name for member in reach.members]))],
            title=_REACH,
        ),
        Notes(routes, _WAYS_ON),
        signature_table(
            [
                signature_row(_ISSUED, forms.SUPERVISOR, None),
                signature_row(_RECEIVED, _OWNER, None),
            ]
        ),
    ]
    if not _is_first_issue(nonconformance):
        blocks.append(Notes([SIGNED_BY_PEN]))
    if annexed:
        blocks += [Annex(_POINTS), Charts(check), point_table(check)]
    document = _document(NOTICE, nonconformance, site_url, blocks)
    if _is_first_issue(nonconformance):
        return with_key_to_marks(document, [check])
    dated = _day(nonconformance, nonconformance.created_at)
    return with_grounds(replace(document, dated=dated), [check], _confirmed(nonconformance))


def reply(nonconformance: Nonconformance, site_url: str) -> Document:
    """Until there is a reply, it is a form to fill in."""
    closure = nonconformance.closure
    replies = nonconformance.replies.order_by("pk").prefetch_related("files__file", "created_by")
    state = in_both(Nonconformance.State(nonconformance.state).label)
    blocks: list[Block] = [
        _heading(nonconformance, [(_OWNER, nonconformance.owner.name), (_STATE, state)]),
        *(_reply_table(nonconformance, each, number) for number, each in enumerate(replies, 1)),
    ]
    if not replies and not closure:
        blank: list[Row] = [[forms.label(name), None] for name in (_ROUTE, _DONE, _REFERENCE)]
        blocks.append(Table((28, 147), blank, roomy=True))
    cite = citing(as_first_issued=_is_first_issue(nonconformance))
    calculations = nonconformance.calculations.order_by("pk")
    blocks += [_calculation(each, cite) for each in calculations]
    if check := _at_closing(nonconformance):
        title = forms.named(_AT_CLOSING, check_name(check))
        blocks.append(_evaluation(nonconformance, check, title))
    review = signed(closure, nonconformance.project) if closure else None
    by_pen = [signature_row(forms.CONTRACTOR, _OWNER, None)] * (not _is_first_issue(nonconformance))
    blocks.append(signature_table([*by_pen, signature_row(_REVIEW, forms.SUPERVISOR, review)]))
    document = _document(REPLY, nonconformance, site_url, blocks)
    if _is_first_issue(nonconformance) or not (replies or calculations or check):
        return document
    tools = [TOOLS[each.tool] for each in calculations if each.tool in TOOLS]
    notes = [
        *(forms.named(tool.title, source_of_limit(tool.citation)) for tool in tools),
        *(forms.named(_FILES, _hashed(e.file)) for given in replies for e in given.files.all()),
    ]
    return with_grounds(document, [check] if check else [], _confirmed(nonconformance), notes=notes)


def _is_first_issue(nonconformance: Nonconformance) -> bool:
    """Whether its papers were sealed with the first layout, which they then keep."""
    verdict = nonconformance.closure and nonconformance.closure.statement.verdict
    return bool(verdict and verdict.edition == FIRST_EDITION)


def _evaluation(nonconformance: Nonconformance, check: Check, title: Text | None = None) -> Table:
    if _is_first_issue(nonconformance):
        return evaluation(check, title=title)
    cite = citing(as_first_issued=False)
    return evaluation(check, title=title, cite=cite, conclusion=check.outcome.label)


def _confirmed(nonconformance: Nonconformance) -> dict[str, Done]:
    closure = nonconformance.closure
    return confirmed_limits(nonconformance.project, closure.created_at if closure else None)


def _hashed(file: StoredFile) -> str:
    return f"{file.name} ({file.sha256})"


def _heading(nonconformance: Nonconformance, *more: Sequence[tuple[Text, Value]]) -> Table:
    facts, closure = nonconformance.verdict.facts, nonconformance.closure
    project = closure.statement.project.name if closure else nonconformance.project.name
    return forms.lot_heading(project, facts, [(_CHECK, check_name(nonconformance.finding))], *more)


def _reply_table(nonconformance: Nonconformance, given: Reply, number: int) -> Table:
    who = given.created_by.name if given.created_by else ""
    old = _is_first_issue(nonconformance)
    files = [_hashed(each.file) if old else each.file.name for each in given.files.all()]
    details: list[tuple[Text, Text | str]] = [
        (_ROUTE, in_both(Route(given.route).label)),
        (_DONE, given.description),
        (_ORGANISATION, given.organisation),
        (_QUALIFICATION, given.qualification),
        (_REFERENCE, given.reference),
        (_FILES if old else _ENCLOSED, "\n".join(files)),
        (_REPLIED, f"{who}  {_day(nonconformance, given.created_at)}"),
        (forms.REMARKS, "" if given.pk == nonconformance.reply_id else _NOT_ADOPTED),
    ]
    return pairs(*([each] for each in details if each[1]), title=_NTH_REPLY.format(number=number))


def _calculation(attached: ToolCalculation, cite: Callable[[Citation], Text]) -> Table:
    tool, result = TOOLS.get(attached.tool), attached.result
    given = spelled_out(attached.values, tool.fields if tool else ())
    remarks = lines([*result.warnings, attached.note, _ONLY_INFORMS])
    details: list[tuple[Text, Value]] = [
        (CLAUSE, cite(tool.citation) if tool else NONE),
        (_INPUTS, given),
        *((line.label, line.text) for line in result.sums),
        (forms.REMARKS, remarks),
    ]
    rows: list[Row] = [[forms.label(name), value] for name, value in details]
    return Table((44, 131), rows, title=tool.title if tool else Text.same(attached.tool))


def _at_closing(nonconformance: Nonconformance) -> Check | None:
    verdict = nonconformance.closure.verdict if nonconformance.closure else None
    checks = verdict.judgement.checks if verdict else []
    return next((check for check in checks if check.key == nonconformance.key), None)


def _document(
    title: Text, nonconformance: Nonconformance, site_url: str, blocks: Sequence[Block]
) -> Document:
    if closure := nonconformance.closure:
        provenance = sealed(closure, site_url)
    else:  # a notice is issued while it is open, and so is no draft
        draft = title is not NOTICE
        provenance = unsealed(nonconformance.project, nonconformance.created_at, draft=draft)
    return Document(
        title=title,
        subject=f"{nonconformance.code} {nonconformance.verdict.facts.name}",
        number=nonconformance.code,
        provenance=provenance,
        blocks=blocks,
    )


def _listed(names: Sequence[str]) -> Text | str:
    return Text.join(map(Text.same, names), ", ", "、") if names else NONE


def _day(nonconformance: Nonconformance, moment: datetime) -> date:
    return moment.astimezone(nonconformance.project.zone).date()


NONCONFORMANCE_RECORDS = {"notice": (NOTICE, notice), "reply": (REPLY, reply)}
