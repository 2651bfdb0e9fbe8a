"""Taking a tablet's records: each exactly once, and no refusal in the way of the rest."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.core.files.base import ContentFile
from django.utils.translation import gettext as _

from qa.accounts.models import User

from ...models.entries import Entry
from ...models.files import StoredFile
from ...models.projects import Project
from ...models.sync import SyncReceipt
from ..access import require_role, roles_of
from ..refusals import Conflict, Invalid, Refusal, Unavailable
from ..storage import keep_file
from ..writes import Write, writing
from .filing import Filing, newest_version
from .receipts import Receipts
from .records import Answer, AnyRecord, Disagreement, PhotoRecord, Status, read_record, references
from .senders import SENDERS, Sender


@dataclass
class Arrival:
    record: AnyRecord
    digest: str
    photo: StoredFile | None = None


def receive(sender: User, project: Project, given: Sequence[Any]) -> list[Answer]:
    """One answer for each record, in their order. All that is taken commits together."""
    arrivals = [_arrive(sender, project, each) for each in given]
    records = [each.record for each in arrivals if isinstance(each, Arrival)]
    with writing(sender, project, *SENDERS) as write:
        reception = Reception(write, sender, project, records)
        taken = [reception.take(a) if isinstance(a, Arrival) else a for a in arrivals]
        reception.save()
    return [
        each if isinstance(each, Answer) else Answer(each[0], each[1].record_id) for each in taken
    ]


def _arrive(sender: User, project: Project, given: Any) -> Arrival | Answer:
    """All that can be done before the project is locked."""
    try:
        arrival = Arrival(*read_record(given))
        if isinstance(photo := arrival.record, PhotoRecord):
            require_role(roles_of(sender, project), SENDERS)
            arrival.photo = keep_file(ContentFile(photo.data, name=f"{photo.id}.jpg"))
            if not arrival.photo.image_type:
                raise Invalid.field("data", _("This is not a photo."))
    except Refusal as refusal:
        return _refused(refusal)
    return arrival


def _refused(refusal: Refusal) -> Answer:
    status = Status.LATER if isinstance(refusal, Unavailable) else Status.REFUSED
    return Answer(status, refusal=refusal)


def earlier_receipts(project: Project, device_ids: Collection[UUID]) -> dict[UUID, SyncReceipt]:
    """Read under the project's lock, so that two senders of one record cannot both miss it."""
    found = SyncReceipt.objects.filter(project=project.pk, device_id__in=device_ids)
    return {receipt.device_id: receipt for receipt in found}


class Reception:
    """Answers the records of one sending, under the project's lock."""

    def __init__(
        self, write: Write, sender: User, project: Project, records: Sequence[AnyRecord]
    ) -> None:
        self.project, self.sender = project, Sender(write, sender, project)
        named = {each for record in records for each in (record.id, *references(record))}
        self.receipts = Receipts(write, earlier_receipts(project, named))
        self.filing = Filing(sender, project, self.receipts, {each.lot for each in records})

    def take(self, arrival: Arrival) -> tuple[Status, SyncReceipt] | Answer:
        record = arrival.record
        if earlier := self.receipts.by_device_id.get(record.id):
            if earlier.digest == arrival.digest:
                return Status.DUPLICATE, earlier
            self.receipts.in_conflict.add(record.id)
            return Answer(Status.CONFLICT, refusal=_conflict_with(earlier))
        try:
            author = self.sender.author_of(record)
            self.sender.require_may_send(record, author)
            made = self.filing.file(record, author, arrival.photo)
        except Refusal as refusal:
            return _refused(refusal)
        receipt = SyncReceipt(
            project_id=self.project.pk,
            created_by_id=self.sender.user.pk,
            device_id=record.id,
            digest=arrival.digest,
            type=record.type,
            record_id=made.pk,
            author_id=author,
            taken_at=record.taken_at,
        )
        self.receipts.add(record.lot, receipt, made)
        return Status.CREATED, receipt

    def save(self) -> None:
        self.receipts.save()


def _conflict_with(earlier: SyncReceipt) -> Conflict:
    message = _("The server holds another record under this id.")
    if earlier.type != "entry" or earlier.pk is None:
        return Conflict(message)
    return Disagreement(message, newest_version(Entry.objects.get(pk=earlier.record_id)))
