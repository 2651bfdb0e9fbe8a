"""The receipts of one sending: which device ids are taken, and what each became."""

from collections import defaultdict
from uuid import UUID

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from ...models.entries import Entry
from ...models.sync import SyncReceipt
from ..writes import Write
from .records import Orphan, Reference


class Receipts:
    """New receipts gather, with their plain entries, and are inserted in bulk."""

    def __init__(self, write: Write, earlier: dict[UUID, SyncReceipt]) -> None:
        self.write, self.by_device_id = write, earlier
        self.in_conflict: set[UUID] = set()
        self.unsaved: list[tuple[int, SyncReceipt, models.Model]] = []

    def add(self, lot_id: int, receipt: SyncReceipt, made: models.Model) -> None:
        self.by_device_id[receipt.device_id] = receipt
        self.unsaved.append((lot_id, receipt, made))

    def save(self) -> None:
        """Insert what has gathered, with one audit entry for each lot."""
        unsaved, self.unsaved = self.unsaved, []
        covered: dict[int, list[models.Model]] = defaultdict(list)
        entries = [made for _, _, made in unsaved if isinstance(made, Entry) and not made.pk]
        for entry in Entry.objects.bulk_create(entries):
            covered[entry.lot_id or 0].append(entry)
        self.write.touch_for_entries(entries)
        for lot_id, receipt, made in unsaved:
            receipt.record_id = made.pk
            covered[lot_id].append(receipt)
        SyncReceipt.objects.bulk_create([receipt for _, receipt, _ in unsaved])
        for lot_id, records in covered.items():
            self.write.log(gettext_noop("Sent records from a tablet"), records, lot=lot_id)

    def save_entries(self) -> None:
        """Give the gathered entries their ids, so that a later record can name one."""
        if any(not made.pk for _, _, made in self.unsaved):
            self.save()

    def id_of(self, reference: Reference, of_type: str) -> int:
        if isinstance(reference, int):
            return reference
        receipt = self.by_device_id.get(reference)
        if receipt is None or receipt.type != of_type or reference in self.in_conflict:
            problem = _("The batch or entry that it belongs to has not been taken.")
            raise Orphan(problem, {of_type: [problem]})
        return receipt.record_id
