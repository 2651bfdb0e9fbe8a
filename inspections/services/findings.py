"""Raising a finding, replying to it, and closing it."""

from collections.abc import Collection, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db.models import Model
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.digests import record_digest
from ..models.files import StoredFile
from ..models.findings import Finding, FindingFile, FindingReply
from ..models.lots import Lot
from ..models.projects import Role
from ..models.signing import Meaning, Signature
from . import faults
from .access import require_role, roles_of
from .faults import OWNER_ROLES, Files, keep_files, require_open
from .refusals import Forbidden, Invalid, require_reason
from .signing.sealing import EvidenceChanged, Sealer
from .signing.signers import Signer
from .writes import Write, writing

RAISERS = (Role.SUPERVISOR, Role.INSPECTOR)


class FindingFilter(faults.FaultFilter):
    class Meta:
        model = Finding
        fields = ["state", "overdue", "lot", "owner"]


def raise_finding(
    actor: User,
    lot: Lot,
    *,
    description: str,
    member: str = "",
    owner: User | None = None,
    due_on: date | None = None,
    pin_x: Decimal | None = None,
    pin_y: Decimal | None = None,
    taken_at: datetime | None = None,
    files: Files = (),
) -> Finding:
    """With `taken_at` it comes from a tablet, and its due date may have passed on the way."""
    project = lot.project
    require_role(roles_of(actor, project), RAISERS)
    kept = keep_files(files)
    with writing(actor, project, *RAISERS) as write:
        if member and not lot.members.filter(name=member).exists():
            raise Invalid.field("member", _("The lot has no member of this name."))
        if (pin_x is None) != (pin_y is None):
            raise Invalid.field("pin_x", _("A pin needs both x and y."))
        finding = Finding(
            number=faults.next_number(Finding, project),
            lot=lot,
            member=member,
            description=description.strip(),
            by_supervisor=Role.SUPERVISOR in write.roles,
            pin_x=pin_x,
            pin_y=pin_y,
            taken_at=taken_at,
            **faults.assignment(lot, owner, due_on, may_have_passed=bool(taken_at)),
        )
        covered = [write.insert(finding), *_link(write, finding, None, kept)]
        write.log(gettext_noop("Raised a finding"), covered, finding.description)
        faults.tell_owners([finding])
    return finding


def attach_to_finding(
    actor: User, finding: Finding, file: "File[Any] | StoredFile", reply: FindingReply | None = None
) -> FindingFile:
    """For a photo that arrives after its finding or reply, as a tablet's do."""
    roles = OWNER_ROLES if reply else RAISERS
    require_role(roles_of(actor, finding.project), roles)
    (stored,) = keep_files([file])
    with writing(actor, finding.project, *roles) as write:
        link = write.insert(FindingFile(finding=finding, reply=reply, file=write.insert(stored)))
        write.log(gettext_noop("Attached a file"), [link, stored], lot=finding.lot_id)
    return link


def reply_to_finding(
    actor: User, finding: Finding, *, description: str, files: Files = ()
) -> FindingReply:
    project = finding.project
    require_role(roles_of(actor, project), OWNER_ROLES)
    kept = keep_files(files)
    with writing(actor, project, *OWNER_ROLES) as write:
        require_open(finding)
        reply = write.insert(FindingReply(finding=finding, description=description.strip()))
        covered = [reply, *_link(write, finding, reply, kept)]
        action = gettext_noop("Replied to a finding")
        _move(write, finding, Finding.State.REPLIED, action, covered, reply.description)
        roles = [Role.SUPERVISOR] if finding.by_supervisor else []
        faults.tell_of_reply(
            finding, reply.pk, reply.description, roles=roles, people=[finding.created_by_id]
        )
    return reply


def turn_down_finding_reply(actor: User, finding: Finding, *, reason: str) -> FindingReply:
    with writing(actor, finding.project, *closers_of(finding)) as write:
        faults.require_reply(finding)
        reason = require_reason(reason)
        answer = write.insert(FindingReply(finding=finding, description=reason, turns_down=True))
        action = gettext_noop("Turned the reply down")
        _move(write, finding, Finding.State.OPEN, action, [answer], reason)
        faults.tell_of_decision(finding, answer.pk, faults.TURNED_DOWN, reason)
    return answer


def close_finding(signer: Signer, finding: Finding, *, reply: int, comment: str = "") -> Signature:
    """`reply` is the newest that the signer saw, or 0. With none waiting, the comment says why."""
    with writing(signer.user, finding.project, *closers_of(finding)) as write:
        require_open(finding)
        last = finding.replies.order_by("pk").last()
        if reply != (last.pk if last else 0):
            raise EvidenceChanged(_("There is a newer reply. Read it, then sign."))
        answer = last if finding.state == Finding.State.REPLIED else None
        if answer is None and not comment.strip():
            raise Invalid.field("comment", _("Say why it is closed without a reply."))
        if answer and finding.by_supervisor and answer.created_by == signer.user:
            raise Forbidden(_("Whoever replied to a supervisor's finding cannot close it."))
        signature = Sealer(write).sign(
            Meaning.CLOSE_FINDING,
            None,
            comment,
            subject={
                "finding": finding.code,
                "lot": finding.lot.name,
                "description": finding.description,
                "replies": [record_digest(each) for each in finding.replies.order_by("pk")],
            },
            files=finding.files.values_list("file__sha256", flat=True),
        )
        finding.closure = write.insert(signature)
        action = gettext_noop("Closed a finding")
        _move(write, finding, Finding.State.CLOSED, action, [signature], signature.comment)
        faults.tell_of_decision(finding, signature.code, faults.CLOSED, signature.comment)
    return signature


def closers_of(finding: Finding) -> Collection[Role]:
    return (Role.SUPERVISOR,) if finding.by_supervisor else RAISERS


def _link(
    write: Write, finding: Finding, reply: FindingReply | None, files: Sequence[StoredFile]
) -> list[Model]:
    links = [FindingFile(finding=finding, reply=reply, file=write.insert(each)) for each in files]
    return [*map(write.insert, links), *files]


def _move(
    write: Write, finding: Finding, state: str, action: str, covered: Sequence[Model], said: str
) -> None:
    finding.state = str(state)
    finding.save(update_fields=["state", "closure"])
    write.log(action, [finding, *covered], said)
