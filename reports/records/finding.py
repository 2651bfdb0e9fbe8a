"""The supervisor's notice (监理通知单) and the reply to it. An inspector's finding prints alike."""

from collections.abc import Sequence

from inspections.models.findings import Finding, FindingReply
from inspections.standards.core.text import Text

from ..documents.description import Annex, Block, Document, Notes, Row, Table
from . import forms
from .forms import NONE, label, signature_row, signature_table
from .photos import photos
from .signatures import day_of, sealed, signed, unsealed

SIGNED_BY_PEN = Text(
    "Not signed in SiteQA: the issue and receipt of this notice are signed by pen.",
    "本通知单的签发、签收未经电子签认，以手签为准。",
)

_NOTICE = {
    True: Text("Supervisor's notice", "监理通知单"),
    False: Text("Finding", "质量问题整改单"),
}
_REPLY = {
    True: Text("Reply to a supervisor's notice", "监理通知回复单"),
    False: Text("Reply to a finding", "质量问题整改回复单"),
}
_OWNER, _DUE = Text("Owner", "整改责任人"), Text("Reply due", "整改期限")
_RAISED_BY, _RAISED_ON = Text("Raised by", "提出人"), Text("Raised on", "提出日期")
_WRONG, _DONE = Text("What is wrong", "事由及内容"), Text("What was done", "整改情况")
_TURNED_DOWN = Text("Turned down", "复查未通过")
_ISSUED, _RECEIVED = Text("Issued", "签发"), Text("Received", "施工单位签收")
_REVIEW = Text("Review", "复查意见")
_PICTURES = Text("Pictures", "影像资料")


def notice(finding: Finding, site_url: str) -> Document:
    """It is issued as soon as it is raised, and is signed by pen."""
    signatures = [
        signature_row(_ISSUED, _checker(finding), None),
        signature_row(_RECEIVED, _OWNER, None),
    ]
    files = finding.files.filter(reply=None).order_by("pk").values_list("file__sha256", flat=True)
    return Document(
        title=_NOTICE[finding.by_supervisor],
        subject=f"{finding.code} {finding.lot.name}",
        number=finding.code,
        provenance=unsealed(finding.project, finding.created_at, draft=False),
        blocks=[
            *_opening(finding, []),
            signature_table(signatures, joined=True),
            Notes([SIGNED_BY_PEN]),
            *_pictures([(sha256, _WRONG) for sha256 in files]),
        ],
    )


def reply(finding: Finding, site_url: str) -> Document:
    closure, project = finding.closure, finding.project
    replies = list(finding.replies.order_by("pk").select_related("created_by"))
    rows: list[Row] = [
        [label(_heading(each)), f"{each.description}\n{_by(finding, each)}"] for each in replies
    ]
    files = [
        (sha256, forms.named(_heading(each), _by(finding, each)))
        for each in replies
        for sha256 in each.files.order_by("pk").values_list("file__sha256", flat=True)
    ]
    review = signature_row(
        _REVIEW, _checker(finding), signed(closure, project) if closure else None
    )
    return Document(
        title=_REPLY[finding.by_supervisor],
        subject=f"{finding.code} {finding.lot.name}",
        number=finding.code,
        provenance=sealed(closure, site_url) if closure else unsealed(project, finding.created_at),
        blocks=[
            *_opening(finding, rows or [[label(_DONE), NONE if closure else None]]),
            signature_table([signature_row(forms.CONTRACTOR, _OWNER, None), review], joined=True),
            *_pictures(files),
        ],
    )


def _opening(finding: Finding, more: Sequence[Row]) -> list[Block]:
    lot, raised = finding.lot, day_of(finding.created_at, finding.project)
    heading = forms.pairs(
        [(forms.PROJECT, finding.project.name), (forms.UNIT_WORKS, lot.unit_works or NONE)],
        [
            (forms.CONTRACTOR, lot.contractor or NONE),
            (forms.SUPERVISION_FIRM, lot.supervision_firm or NONE),
        ],
        [(forms.LOT, lot.name), (forms.MEMBER, finding.member or NONE)],
        [(_RAISED_BY, str(finding.created_by)), (_RAISED_ON, raised.isoformat())],
        [(_OWNER, finding.owner.name), (_DUE, finding.due_on.isoformat())],
    )
    rows: list[Row] = [[label(_WRONG), finding.description], *more]
    return [heading, Table((28, 147), rows, roomy=True, joined=True)]


def _pictures(files: Sequence[tuple[str, Text]]) -> list[Block]:
    return [Annex(_PICTURES), *photos(files)] if files else []


def _checker(finding: Finding) -> Text:
    return forms.SUPERVISOR if finding.by_supervisor else forms.INSPECTOR


def _heading(given: FindingReply) -> Text:
    return _TURNED_DOWN if given.turns_down else _DONE


def _by(finding: Finding, given: FindingReply) -> str:
    return f"{given.created_by}  {day_of(given.created_at, finding.project)}"


def title_of(finding: Finding, record: str) -> Text:
    return (_NOTICE if record == "notice" else _REPLY)[finding.by_supervisor]


FINDING_RECORDS = {"notice": notice, "reply": reply}
