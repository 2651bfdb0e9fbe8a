"""Walking an audit chain: are its links whole, and what does it say that each row should be?"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import msgspec
from django.core.exceptions import ObjectDoesNotExist, SuspiciousOperation

from qa.storage import StoreUnavailable

from ..models.audit import AuditChain, AuditEntry
from ..models.base import Immutable, stored_models
from ..models.digests import audited_columns, row_digest, sha256
from ..models.uploads import Publication
from ..standards.core.text import Text
from .findings import Findings
from .reading import read_rows

Covers = dict[str, dict[int, str | None]]  # by model label and id: the last digest logged

_IMMUTABLE = {m._meta.label_lower for m in stored_models() if issubclass(m, Immutable)}

_ALTERED = Text(
    "{where}: audit entry {number} was altered.", "{where}：第 {number} 条审计记录已被改动。"
)
_UNREADABLE = Text(
    "{where}: the audit entry with id {id} cannot be read.",
    "{where}：id 为 {id} 的审计记录无法读取。",
)
_REMOVED = Text(
    "{where}: audit entries {first} to {last} were removed.",
    "{where}：第 {first} 至 {last} 条审计记录已被删除。",
)
_UNLINKED = Text(
    "{where}: audit entry {number} does not follow from the one before it.",
    "{where}：第 {number} 条审计记录与前一条不衔接。",
)
_OTHER_HEAD = Text(
    "{where}: the audit chain ends at entry {number}, which is not its recorded head.",
    "{where}：审计链止于第 {number} 条，与所记链头不符。",
)
_RELOGGED = Text(
    "{where}: audit entry {number} covers a change to {label} {id}, which is never changed.",
    "{where}：第 {number} 条审计记录掩盖了对不可更改记录 {label} {id} 的改动。",
)
_NO_MANIFEST = Text(
    "{where}: the list of the rows of publication {id} is lost or damaged.",
    "{where}：发布记录 {id} 的数据清单缺失或已损坏。",
)


def replay_chain(chain_id: int, where: Text, findings: Findings) -> Covers:
    logged: Covers = defaultdict(dict)
    length, head = 0, ""
    columns = [*audited_columns(AuditEntry), "hash"]
    for pk, entry in read_rows(AuditEntry.objects.filter(chain=chain_id), columns):
        findings.checked["entries"] += 1
        if entry is None or not isinstance(entry["sequence"], int):
            findings.problem(_UNREADABLE, where=where, id=pk)
            continue
        number, stated_hash = entry["sequence"], entry.pop("hash")
        if row_digest(entry) != stated_hash:
            findings.problem(_ALTERED, where=where, number=number)
        elif number > length + 1:
            findings.problem(_REMOVED, where=where, first=length + 1, last=number - 1)
        elif (number, entry["previous"]) != (length + 1, head):
            findings.problem(_UNLINKED, where=where, number=number)
        length, head = number, stated_hash
        covers = _covers(entry["covers"])
        for publication in covers.get(Publication._meta.label_lower, ()):
            if publication not in logged[Publication._meta.label_lower]:
                _apply(logged, _manifest(publication, where, findings))
        for label, row_id in _rewritten(logged, covers):
            findings.problem(_RELOGGED, where=where, number=number, label=label, id=row_id)
        _apply(logged, covers)
    chain = AuditChain.objects.filter(pk=chain_id).first() or AuditChain()
    if isinstance(chain.length, int) and chain.length > length:
        findings.problem(_REMOVED, where=where, first=length + 1, last=chain.length)
    elif (chain.length, chain.head) != (length, head):
        findings.problem(_OTHER_HEAD, where=where, number=length)
    return logged


def _rewritten(logged: Covers, covers: Covers) -> Iterator[tuple[str, int]]:
    """An entry that was added to cover up a change: no write gives such a row a second digest."""
    for label in covers.keys() & _IMMUTABLE:
        for pk, digest in covers[label].items():
            if logged[label].get(pk, digest) != digest:
                yield label, pk


def _apply(logged: Covers, covers: Covers) -> None:
    for label, digests in covers.items():
        logged[label].update(digests)


def _covers(stored: Any) -> Covers:
    """Nothing, where it has lost its shape: the entry's own hash has shown that already."""
    try:
        return msgspec.convert(stored, Covers, str_keys=True)
    except msgspec.ValidationError:
        return {}


def _manifest(publication_id: int, where: Text, findings: Findings) -> Covers:
    try:
        stored = Publication.objects.get(pk=publication_id).manifest
        with stored.open() as file:
            content = file.read()
        if sha256(content) == stored.sha256:
            return msgspec.json.decode(content, type=Covers)
    except StoreUnavailable:
        raise
    except (ObjectDoesNotExist, OSError, SuspiciousOperation, ValueError, msgspec.DecodeError):
        pass
    findings.problem(_NO_MANIFEST, where=where, id=publication_id)
    return {}
