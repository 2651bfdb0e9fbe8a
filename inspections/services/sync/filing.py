"""Storing each type of record through the service that owns it."""

from collections.abc import Collection
from typing import Any, TypeVar

from django.db import models, transaction
from django.utils.translation import gettext as _
from msgspec import structs

from qa.accounts.models import User

from ...models.batches import Batch, Mix, batches_of
from ...models.entries import Entry
from ...models.files import StoredFile
from ...models.findings import Finding, FindingReply
from ...models.lots import Lot
from ...models.members import Member
from ...models.nonconformances import Nonconformance
from ...models.projects import Project, Storey
from ...standards.core.facts import RawValues
from ..access import people_of
from ..attachments import attach_to_entry
from ..batches import record_batch, share_batch
from ..entries import EntryBuilder, correct_entry, retract_entry
from ..findings import attach_to_finding, raise_finding, reply_to_finding
from ..holds import request_release
from ..members import add_to_lot, register_members
from ..nonconformances.closing import reply_to
from ..parallel import record_parallel
from ..refusals import Conflict, Invalid, Unavailable
from ..specimens import take_set
from .forms import BATCH_FIELDS, REPLY_FIELDS, SET_FIELDS
from .receipts import Receipts
from .records import (
    AnyRecord,
    BatchRecord,
    Disagreement,
    EntryRecord,
    FindingRecord,
    HoldRequestRecord,
    MembersRecord,
    ParallelRecord,
    PhotoRecord,
    Reference,
    RepairRecord,
    ReplyRecord,
    RetractionRecord,
    SetRecord,
    ShareRecord,
)

M = TypeVar("M", bound=models.Model)


class Filing:
    def __init__(
        self, sender: User, project: Project, receipts: Receipts, lot_ids: Collection[int]
    ) -> None:
        self.sender, self.project, self.receipts = sender, project, receipts
        lots = Lot.objects.filter(project=project.pk, pk__in=lot_ids)
        self.lots = {lot.pk: lot for lot in lots.only("project", "kind", "storey")}
        self.builders: dict[int, EntryBuilder] = {}

    def file(self, record: AnyRecord, author: int, photo: StoredFile | None) -> models.Model:
        """A plain entry comes back unsaved, for a bulk insert."""
        if (lot := self.lots.get(record.lot)) is None:
            raise Invalid.field("lot", _("The project has no such lot."))
        origin = {"author_id": author, "taken_at": record.taken_at}
        match record:
            case EntryRecord():
                return self._entry(record, lot, origin)
            case RetractionRecord():
                entry = self._current_entry(record.entry, lot)
                # Undoing it would not bring back what it replaced.
                if entry.corrects_id and not record.reason:
                    raise Conflict(_("This entry replaced another. Correct it instead."))
                reason = record.reason or _("Undone on the tablet.")
                return retract_entry(self.sender, entry, reason=reason, **origin)
            case PhotoRecord():
                assert photo
                return self._photo(record, lot, photo)
            case BatchRecord():
                return self._batch(record, lot)
            case SetRecord():
                batch = self._batch_of(lot, self.receipts.id_of(record.batch, "batch"))
                return take_set(self.sender, batch, **_typed(record.values, SET_FIELDS))
            case ShareRecord():
                return self._share(record, lot)
            case MembersRecord():
                return self._members(record, lot)
            case ReplyRecord():
                return self._reply(record, lot)
            case HoldRequestRecord():
                return request_release(self.sender, lot, point=record.point)
            case FindingRecord():
                return self._finding(record, lot)
            case RepairRecord():
                finding = self._finding_of(record.finding, lot)
                return reply_to_finding(self.sender, finding, description=record.description)
            case ParallelRecord():
                entry = self._current_entry(record.entry, lot)
                return record_parallel(self.sender, lot, entry=entry, deviation=record.deviation)

    def _entry(self, record: EntryRecord, lot: Lot, origin: dict[str, Any]) -> Entry:
        details: dict[str, Any] = origin | {
            "values": record.values,
            "member": record.member,
            "not_applicable": record.not_applicable,
            "note": record.note,
        }
        if record.instrument:  # or a correction keeps the instrument of the entry that it mends
            details["instrument_id"] = record.instrument
        batch_id = self.receipts.id_of(record.batch, "batch") if record.batch else None
        if record.reinspects and record.corrects:
            raise Invalid.field("corrects", _("An entry is a correction or a re-inspection."))
        if replaced := record.reinspects or record.corrects:
            entry = self._current_entry(replaced, lot)
            if entry.item != record.item:
                raise Invalid.field("item", _("The entry that it replaces is of another item."))
            details["batch"] = batch_id and self._batch_of(lot, batch_id)
            details["reinspection"] = reworked = bool(record.reinspects)
            reason = _("Inspected again after rework") if reworked else record.reason
            return correct_entry(self.sender, entry, reason=reason, **details)
        if lot.pk not in self.builders:
            self.builders[lot.pk] = EntryBuilder(lot)
        return self.builders[lot.pk].build(
            item=record.item, batch_id=batch_id, created_by_id=self.sender.pk, **details
        )

    def _batch(self, record: BatchRecord, lot: Lot) -> Batch:
        values = _typed(record.values, BATCH_FIELDS)
        values["mix"] = self._find(Mix, values.get("mix", ""), "mix")
        if "storey" in values:
            values["storey"] = self._find(Storey, values["storey"], "storey")
        batch = record_batch(self.sender, self.project, lot=lot, **values)
        self.builders.pop(lot.pk, None)  # it does not know the new batch
        return batch

    def _photo(self, record: PhotoRecord, lot: Lot, photo: StoredFile) -> models.Model:
        match record.entry, record.finding, record.repair:
            case entry, None, None if entry:
                return attach_to_entry(self.sender, self._saved_entry(entry, lot), photo)
            case None, finding, None if finding:
                return attach_to_finding(self.sender, self._finding_of(finding, lot), photo)
            case None, None, repair if repair:
                pk = self.receipts.id_of(repair, "repair")
                reply = self._find(FindingReply, pk, "repair", finding__lot=lot)
                return attach_to_finding(self.sender, reply.finding, photo, reply)
        raise Invalid.field("entry", _("A photo is of one entry, finding or repair."))

    def _finding(self, record: FindingRecord, lot: Lot) -> Finding:
        owner = people_of(self.project).filter(pk=record.owner).first() if record.owner else None
        if record.owner and not owner:
            raise Invalid.field("owner", _("There is no such record here."))
        pin_x, pin_y = record.pin or (None, None)
        stated = ("description", "member", "due_on", "taken_at")
        values = {name: getattr(record, name) for name in stated}
        return raise_finding(self.sender, lot, owner=owner, pin_x=pin_x, pin_y=pin_y, **values)

    def _finding_of(self, reference: Reference, lot: Lot) -> Finding:
        return self._find(Finding, self.receipts.id_of(reference, "finding"), "finding", lot=lot)

    def _share(self, record: ShareRecord, lot: Lot) -> Batch:
        batch = self._find(Batch, self.receipts.id_of(record.batch, "batch"), "batch")
        if not batches_of(lot).filter(pk=batch.pk).exists():  # or a colleague has said so already
            share_batch(self.sender, batch, lot=lot)
            self.builders.pop(lot.pk, None)
        return batch

    def _members(self, record: MembersRecord, lot: Lot) -> Lot:
        """A member that the project has already joins as it is registered."""
        stated = {each.name: each for each in record.members}
        known = list(Member.objects.filter(project=self.project, name__in=stated))
        unknown = [stated[name] for name in sorted(stated.keys() - {each.name for each in known})]
        storeys = set(Storey.objects.filter(project=self.project).values_list("pk", flat=True))
        new = []
        for each in unknown:
            if not each.type:
                problem = _("%s is not registered. Register it on the site's pages first.")
                raise Invalid.field("members", problem % each.name[:60])
            values = structs.asdict(each)
            storey = values.pop("storey")
            new.append(Member(storey_id=storey if storey in storeys else lot.storey_id, **values))
        with transaction.atomic():
            saved = register_members(self.sender, self.project, new) if new else []
            add_to_lot(self.sender, lot, [*known, *saved])
        self.builders.pop(lot.pk, None)
        return lot

    def _reply(self, record: ReplyRecord, lot: Lot) -> models.Model:
        """It is held against the verdict, which has first to take in the re-inspections."""
        self.receipts.save()
        raised = self._find(Nonconformance, record.nonconformance, "nonconformance", lot=lot)
        if raised.lot.is_stale:
            raise Unavailable(_("The reply goes as soon as the lot has been judged again."))
        return reply_to(self.sender, raised, **_typed(record.values, REPLY_FIELDS))

    def _batch_of(self, lot: Lot, pk: int) -> Batch:
        return self._find(Batch, pk, "batch", pk__in=batches_of(lot))

    def _saved_entry(self, reference: Reference, lot: Lot) -> Entry:
        self.receipts.save_entries()
        entry = self._find(Entry, self.receipts.id_of(reference, "entry"), "entry")
        if entry.lot_id != lot.pk and not batches_of(lot).filter(pk=entry.batch_id or 0).exists():
            raise Invalid.field("entry", _("There is no such record here."))
        return entry

    def _current_entry(self, reference: Reference, lot: Lot) -> Entry:
        entry = self._saved_entry(reference, lot)
        if entry.corrections.exists():
            message = _("This entry has been corrected or retracted already.")
            raise Disagreement(message, newest_version(entry))
        return entry

    def _find(self, model: type[M], pk: int | str, field: str, **scope: Any) -> M:
        try:
            return model._default_manager.filter(project=self.project, **scope).filter(pk=pk)[0]
        except (IndexError, ValueError):
            raise Invalid.field(field, _("There is no such record here.")) from None


def newest_version(entry: Entry) -> dict[str, Any] | None:
    """What now stands in the entry's place, for the tablet to show beside its own value."""
    while newer := entry.corrections.first():
        entry = newer
    if entry.retracts:
        return None
    author = entry.author or entry.created_by
    stated = ("id", "item", "member", "values", "not_applicable", "note", "reason")
    return {name: getattr(entry, name) for name in stated} | {"author": author and author.name}


def _typed(values: RawValues, names: Collection[str]) -> dict[str, Any]:
    """A form's texts, which the model's own validation turns into dates and numbers."""
    for name, value in values.items():
        if name not in names or not isinstance(value, str):
            raise Invalid.field(name[:60], _("This form has no such value."))
    return {name: text for name, value in values.items() if (text := str(value).strip())}
