"""The frame of every write: one transaction, under the project's lock, with its audit entry."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import msgspec
from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from qa.accounts.models import User

from ..models.audit import INSTALLATION, AuditChain, AuditEntry, Correction
from ..models.base import Record, Register
from ..models.batches import SharedBatch
from ..models.digests import canonical_json, portable, record_digest
from ..models.entries import Entry
from ..models.lots import Lot
from ..models.nonconformances import Nonconformance
from ..models.projects import Project, Role
from ..models.signing import Signature
from ..models.specimens import SpecimenSet
from ..models.verdicts import Verdict
from .access import refuse_reader, require_role, roles_of
from .facts.reach import lots_resting_on
from .refusals import Invalid, require_reason
from .repeats import take_key
from .staleness import mark_appended, mark_for_set, mark_stale
from .validation import validate

M = TypeVar("M", bound=models.Model)

LONGEST_REASON = 1000


@contextmanager
def writing(actor: User | None, project: Project | None, *roles: Role) -> Iterator["Write"]:
    """Check that the actor holds one of the roles, if any are named, and open the write.

    An actor of None is the product itself; a project of None is the installation.
    """
    with transaction.atomic():
        write = Write(actor, project)
        lock_chain(write.chain_id)
        if actor:
            take_key()
        if actor and project:
            write.roles = roles_of(actor, project)
        if roles:
            refuse_reader(write.roles, roles)
            require_role(write.roles, roles)
        yield write


def lock_chain(chain_id: int) -> AuditChain:
    return AuditChain.objects.select_for_update().get_or_create(pk=chain_id)[0]


class Write:
    def __init__(self, actor: User | None, project: Project | None) -> None:
        self.actor = actor
        self.project = project
        self.chain_id = project.pk if project else INSTALLATION
        self.roles: frozenset[str] = frozenset()

    def stamp(self, record: M) -> M:
        """Give a new record its project and its author."""
        if isinstance(record, Record):
            record.project, record.created_by = self.project, self.actor  # type: ignore[assignment]
        return record

    def insert(self, record: M) -> M:
        """Validate and save a new record. The caller logs it."""
        validate(self.stamp(record))
        record.save(force_insert=True)
        return record

    def add(self, record: M, action: str, reason: str = "", lot: Lot | None = None) -> M:
        """Validate, save and log a new record."""
        self.log(action, [self.insert(record)], reason, lot=lot)
        return record

    def change(
        self, record: models.Model, values: Mapping[str, Any], action: str, reason: str = ""
    ) -> dict[str, list[Any]]:
        """Change a record, and return {field: [before, after]} for what really changed.

        A register needs a reason, and keeps what it held in a Correction.
        """
        record.refresh_from_db()
        lot_id = _lot_id(record)
        before = _snapshot(record, values)
        for name, value in values.items():
            setattr(record, name, value)
        validate(record)
        after = _snapshot(record, values)
        changes = {name: [old, after[name]] for name, old in before.items() if old != after[name]}
        if not changes:
            return {}
        covered, fields = [record], list(changes)
        if isinstance(record, Register):
            correction = _correction(record, lot_id, changes, reason)
            record.last_correction = self.insert(correction)
            covered.append(correction)
            fields.append("last_correction")
        record.save(update_fields=fields)
        self.log(action, covered, reason, lot=lot_id, details={"changes": changes})
        return changes

    def correct_many(
        self, changed: Sequence[tuple[Register, Mapping[str, Any]]], action: str, reason: str
    ) -> None:
        """`change` for registers whose new values are validated. Alike changes share one entry."""
        alike: dict[bytes, list[tuple[Register, Correction]]] = defaultdict(list)
        for record, values in changed:
            before = _snapshot(record, values)
            for name, value in values.items():
                setattr(record, name, value)
            changes = {name: [before[name], new] for name, new in _snapshot(record, values).items()}
            correction = self.stamp(_correction(record, _lot_id(record), changes, reason))
            alike[canonical_json(changes)].append((record, correction))
        for pairs in alike.values():
            corrections = Correction.objects.bulk_create([each for _record, each in pairs])
            changes = corrections[0].changes
            for record, correction in pairs:
                record.last_correction = correction
                record.save(update_fields=[*changes, "last_correction"])
            records = [record for record, _each in pairs]
            self.log(action, [*records, *corrections], reason, details={"changes": changes})

    def remove(self, records: Sequence[models.Model], action: str, reason: str = "") -> None:
        """Delete links and settings. Evidence is never removed."""
        if records:
            details = {"removed": [str(record) for record in records]}
            self.log(action, records, reason, details=details, removed=True)
            type(records[0])._base_manager.filter(pk__in=[r.pk for r in records]).delete()

    def log(
        self,
        action: str,
        records: Sequence[models.Model],
        reason: str = "",
        *,
        lot: Lot | int | None = None,
        details: Mapping[str, Any] | None = None,
        removed: bool = False,
        alike: Mapping[int, str] | None = None,
    ) -> AuditEntry:
        """Append one entry that covers the records as they now stand. The first is its subject.

        `alike` gives the digests, by id, of further rows of the subject's table.
        """
        if len(reason) > LONGEST_REASON or "\0" in reason:
            raise Invalid.field("reason", _("A reason is text of at most 1000 characters."))
        covers: dict[str, dict[str, str | None]] = defaultdict(dict)
        for record in [*records, *_interim_verdicts_under(records)]:
            digest = None if removed else record_digest(record)
            covers[record._meta.label_lower][str(record.pk)] = digest
        subject = records[0] if records else None
        if subject and alike:
            covers[subject._meta.label_lower] |= {str(pk): each for pk, each in alike.items()}
        chain = lock_chain(self.chain_id)
        entry = AuditEntry(
            chain=chain,
            sequence=chain.length + 1,
            at=timezone.now(),
            actor=self.actor,
            actor_name=self.actor.name if self.actor else "",
            action=action,
            reason=reason,
            subject_type=subject._meta.label_lower if subject else "",
            subject_id=subject.pk if subject else None,
            lot_id=lot.pk if isinstance(lot, Lot) else lot or _lot_id(subject),
            details=msgspec.to_builtins(details or {}),
            covers=dict(covers),
            previous=chain.head,
        )
        entry.hash = record_digest(entry)
        entry.save()
        AuditChain.objects.filter(pk=chain.pk).update(length=entry.sequence, head=entry.hash)
        return entry

    def touch(self, lots: Iterable[Lot | int | None], *, strength: bool = False) -> None:
        """Mark lots stale. `strength` says that sets or batches changed, which others may share."""
        ids = {lot.pk if isinstance(lot, Lot) else lot for lot in lots if lot}
        mark_stale(self.chain_id, ids, strength=strength)

    def touch_for_entries(self, entries: Collection[Entry]) -> None:
        """Mark the lots of new entries stale. None of them may correct another."""
        mark_appended({entry.lot_id for entry in entries if entry.lot_id})
        self.touch(lots_resting_on(entries))
        if batches := {entry.batch_id for entry in entries if entry.batch_id}:
            self.touch(SharedBatch.objects.filter(batch__in=batches).values_list("lot", flat=True))

    def touch_for_set(self, specimen_set: SpecimenSet) -> None:
        """Mark what judges a set, when it is new or only its result has changed."""
        mark_for_set(specimen_set)


def _correction(
    record: Register, lot_id: int | None, changes: dict[str, list[Any]], reason: str
) -> Correction:
    return Correction(
        subject_type=record._meta.label_lower,
        subject_id=record.pk,
        subject_name=str(record),
        lot_id=lot_id,
        changes=changes,
        reason=require_reason(reason),
    )


def _interim_verdicts_under(records: Sequence[models.Model]) -> list[Verdict]:
    """An interim verdict is logged with what rests on it, and is kept from then on."""
    resting = (each for each in records if isinstance(each, Signature | Nonconformance))
    return [each.verdict for each in resting if each.verdict and each.verdict.interim]


def _lot_id(record: models.Model | None) -> int | None:
    return record.pk if isinstance(record, Lot) else getattr(record, "lot_id", None)


def _snapshot(record: models.Model, names: Collection[str]) -> dict[str, Any]:
    fields = [field for field in record._meta.concrete_fields if field.name in names]
    return {f.name: msgspec.to_builtins(portable(f.value_from_object(record))) for f in fields}
