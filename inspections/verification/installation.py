"""Verifying a whole installation. It may run while people work."""

from collections.abc import Callable, Iterable
from functools import partial

from django.db import connection
from django.db.models import Q

from qa.snapshots import snapshot
from qa.storage import StoreUnavailable

from ..models.audit import INSTALLATION, AuditChain, AuditEntry
from ..models.files import StoredFile
from ..models.lots import Lot
from ..models.projects import Project
from ..models.signing import Signature
from ..models.verdicts import Verdict
from ..services.signing.keys import trusted_keys
from ..standards.core.text import Text
from ..standards.judging import judge_under
from ..standards.registry import EDITION
from .backups import check_backed_up_heads, read_backed_up_heads
from .chains import replay_chain
from .files import file_problem
from .findings import Findings
from .rows import check_rows, record_models
from .signatures import seal_problems
from .triggers import faulty_triggers

_ACCOUNTS = Text("Accounts", "账号")
_PROJECT = Text("Project {id} ({name})", "项目 {id}（{name}）")
_TRIGGER = Text(
    "Trigger {name} is missing or altered, so {table} is not guarded. `migrate` puts it back.",
    "触发器 {name} 缺失或被改动，{table} 未受保护。运行 migrate 可恢复。",
)
_FILE = Text("{where}: {name}: {problem}", "{where}：{name}：{problem}")
_SEAL = Text("{where}: signature {id}: {problem}", "{where}：签名 {id}：{problem}")
_JUDGED_OTHERWISE = Text(
    "{where}: verdict {id} does not follow from its evidence.",
    "{where}：判定 {id} 与其证据不符。",
)
_NEWER_RULES = Text(
    "{where}: verdict {id} was made under rule edition {then}. Edition {now} answers otherwise.",
    "{where}：判定 {id} 作出时采用规则版本 {then}，版本 {now} 的结果与之不同。",
)
_NO_HEAD = Text(
    "No audit entry has the hash {head}: the log was cut off or rewritten.",
    "没有哈希为 {head} 的审计记录：日志已被截断或改写。",
)
_STOPPED = Text("{where}: a check could not finish: {cause}", "{where}：核验未能完成：{cause}")


def verify_installation(heads: Iterable[str] = ()) -> Findings:
    """`heads` are hashes that records print, or their beginnings: each must still be in a chain."""
    findings, backed_up = Findings(), read_backed_up_heads()
    with snapshot():
        check_backed_up_heads(backed_up, findings)
        for trigger in faulty_triggers(connection):
            findings.problem(_TRIGGER, name=trigger.name, table=trigger.table)
        for head in heads:
            if not AuditEntry.objects.filter(hash__startswith=head).exists():
                findings.problem(_NO_HEAD, head=head)
        names = dict(Project.objects.values_list("pk", "name"))
        for chain_id in _chain_ids(names):
            where = _PROJECT.format(id=chain_id, name=names.get(chain_id, "?"))
            where = _ACCOUNTS if chain_id == INSTALLATION else where
            for check in _check_log, _check_files, _check_seals, _judge_again:
                _attempt(partial(check, chain_id, where, findings), where, findings)
    return findings


def _attempt(check: Callable[[], None], where: Text, findings: Findings) -> None:
    """Tampering can break anything, and is then itself the finding."""
    try:
        check()
    except StoreUnavailable:
        raise
    except Exception as fault:
        findings.problem(_STOPPED, where=where, cause=repr(fault))


def _chain_ids(projects: Iterable[int]) -> list[int]:
    ids = {INSTALLATION, *projects, *AuditChain.objects.values_list("pk", flat=True)}
    ids.update(AuditEntry.objects.values_list("chain", flat=True).distinct())
    for model in record_models():
        ids.update(model._base_manager.order_by().values_list("project", flat=True).distinct())
    return sorted(pk for pk in ids if isinstance(pk, int))


def _check_log(chain_id: int, where: Text, findings: Findings) -> None:
    check_rows(chain_id, replay_chain(chain_id, where, findings), where, findings)


def _check_files(project_id: int, where: Text, findings: Findings) -> None:
    names = dict(StoredFile.objects.filter(project=project_id).values_list("sha256", "name"))
    for sha256, name in names.items():
        findings.checked["files"] += 1
        if problem := file_problem(sha256):
            findings.problem(_FILE, where=where, name=name, problem=problem)


def _check_seals(project_id: int, where: Text, findings: Findings) -> None:
    trusted = trusted_keys()
    for signature in Signature.objects.filter(project=project_id).order_by("pk").iterator(200):
        findings.checked["seals"] += 1
        for problem in seal_problems(signature, trusted):
            findings.problem(_SEAL, where=where, id=signature.pk, problem=problem)


def _judge_again(project_id: int, where: Text, findings: Findings) -> None:
    """Those that were signed, and those that lots show with no audit entry to vouch for them."""
    signed = Signature.objects.filter(project=project_id).values("verdict")
    shown = Lot.objects.filter(project=project_id, verdict__interim=True).values("verdict")
    for verdict in Verdict.objects.filter(Q(pk__in=signed) | Q(pk__in=shown)).iterator(20):
        if _follows_from_its_facts(verdict):
            continue
        if verdict.edition == EDITION:
            findings.problem(_JUDGED_OTHERWISE, where=where, id=verdict.pk)
        else:
            findings.notices.append(
                _NEWER_RULES.format(where=where, id=verdict.pk, then=verdict.edition, now=EDITION)
            )


def _follows_from_its_facts(verdict: Verdict) -> bool:
    try:
        again = judge_under(verdict.edition, verdict.facts)
        return again.outcome == verdict.outcome and again.agrees_with(verdict.judgement)
    except Exception:  # facts that today's rules cannot read, such as of a kind since dropped
        return False
