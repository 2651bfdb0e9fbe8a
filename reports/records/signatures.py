"""From stored signatures to what a record prints of them."""

from collections.abc import Sequence
from datetime import date, datetime

from inspections.language import in_both
from inspections.models.audit import AuditChain
from inspections.models.projects import Project
from inspections.models.signing import Meaning, Signature
from inspections.standards.core.checks import Outcome
from inspections.standards.core.text import Text

from ..documents.description import Provenance
from .source import FIRST_EDITION, Signed, as_first_worded

_MEANINGS = {
    Meaning.SUBMIT: Text(
        "Checked, and submitted for acceptance. Verdict then: {outcome}.",
        "已自检，报请验收。报验时判定：{outcome}。",
    ),
    Meaning.ACCEPT: Text("Accepted.", "同意验收。"),
    Meaning.ACCEPT_PENDING: Text(
        "Accepted pending the strength results.", "同意先行验收，强度待试验结果确认。"
    ),
    Meaning.CONFIRM: Text(
        "The awaited strength results pass, which confirms the acceptance.",
        "待确认的强度试验结果合格，验收得到确认。",
    ),
    Meaning.CLOSE: Text("Checked again, and closed.", "经复查，同意关闭。"),
    Meaning.CLOSE_FINDING: Text("Checked again, and closed.", "经复查，同意关闭。"),
    Meaning.SUB_DIVISION: Text("Agrees to the acceptance.", "同意验收。"),
    Meaning.ACCEPT_SUB_ITEM: Text("The sub-item is accepted.", "同意本分项工程验收。"),
}
_ROUTE = Text("Route: {route}.", "处理途径：{route}。")
_CHAIN = Text("Audit log entry {length}: {head}", "审计日志第 {length} 条：{head}")
_SEAL = Text("Seal {code} · key {key}", "封签 {code} · 公钥 {key}")


def day_of(moment: datetime, project: Project) -> date:
    return moment.astimezone(project.zone).date()


def signed(signature: Signature, project: Project, *remarks: Text) -> Signed:
    statement = signature.statement
    outcome: Text | str = ""
    if verdict := statement.verdict:
        found = Outcome(verdict.outcome)
        outcome = as_first_worded(found) if verdict.edition == FIRST_EDITION else found.label
    return Signed(
        statement.signer.name if statement.signer else "",
        day_of(statement.signed_at, project),
        _MEANINGS[Meaning(statement.meaning)].format(outcome=outcome),
        [
            *(_ROUTE.format(route=in_both(route.label)) for route in signature.routes),
            Text.same(statement.comment),
            *remarks,
        ],
    )


def sealed(
    signature: Signature, site_url: str, lines: Sequence[Text] = (), warning: Text | None = None
) -> Provenance:
    """The log's head is the one that was sealed, so the record reads the same for ever."""
    statement = signature.statement
    return Provenance(
        at=statement.signed_at,
        lines=[
            *lines,
            _CHAIN.format(length=statement.chain_length, head=statement.chain_head),
            _SEAL.format(code=signature.code, key=signature.public_key),
        ],
        draft=False,
        warning=warning,
        check_url=site_url.rstrip("/") + signature.get_absolute_url(),
    )


def unsealed(
    project: Project,
    at: datetime,
    lines: Sequence[Text] = (),
    warning: Text | None = None,
    *,
    draft: bool = True,
) -> Provenance:
    chain = AuditChain.objects.get(pk=project.pk)
    head = _CHAIN.format(length=chain.length, head=chain.head)
    return Provenance(at=at, lines=[*lines, head], draft=draft, warning=warning)
