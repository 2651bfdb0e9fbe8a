"""The records that a device sends, and the server's answer to each."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any
from uuid import UUID

import msgspec
from django.utils.translation import gettext as _
from msgspec import Meta, Struct

from ...models.digests import canonical_json, sha256
from ...standards.core.facts import RawValues
from ..refusals import Conflict, Invalid, Refusal

FORMAT = 1  # of today's work and of packs, which have only gained keys
RECORD_FORMATS = (1, 2)  # 2 added corrections, and the types from `share` on
MOST_RECORDS = 200
MOST_MEMBERS = 500  # in one record
_YEARS = range(1900, 9000)  # any clock, however wrong, that still converts to every time zone

Id = Annotated[int, Meta(ge=1, le=2**63 - 1)]
# The server's id, or the device's id of a record that may itself have only just been sent.
Reference = Id | UUID
_REFERENCES = ("batch", "entry", "reinspects", "corrects", "finding", "repair")


class DeviceRecord(
    Struct, tag_field="type", kw_only=True, omit_defaults=True, forbid_unknown_fields=True
):
    id: UUID
    lot: Id
    taken_at: Annotated[datetime, Meta(tz=True)]
    author: Id | None = None  # the sender, unless stated
    badge: str = ""  # see badges.py

    @property
    def type(self) -> str:
        return str(self.__struct_config__.tag)


class EntryRecord(DeviceRecord, tag="entry", kw_only=True):
    item: str
    values: RawValues = {}
    member: str = ""
    batch: Reference | None = None
    not_applicable: bool = False
    note: str = ""
    reinspects: Reference | None = None  # the entry that it replaces after rework
    instrument: Id | None = None
    corrects: Reference | None = None  # the entry that it replaces because that was a mistake
    reason: str = ""  # for correcting


class RetractionRecord(DeviceRecord, tag="retraction", kw_only=True):
    entry: Reference
    reason: str = ""  # none for an undo


class PhotoRecord(DeviceRecord, tag="photo", kw_only=True):
    """Of an entry, of a finding, or of its repair."""

    entry: Reference | None = None
    data: bytes  # base64 on the wire
    finding: Reference | None = None
    repair: Reference | None = None


class BatchRecord(DeviceRecord, tag="batch", kw_only=True):
    values: RawValues


class SetRecord(DeviceRecord, tag="set", kw_only=True):
    batch: Reference
    values: RawValues


class ShareRecord(DeviceRecord, tag="share", kw_only=True):
    """Another lot's pour serves this lot too."""

    batch: Reference


class StatedMember(Struct, omit_defaults=True, forbid_unknown_fields=True):
    """All but the name is used only where the project lacks the member."""

    name: Annotated[str, Meta(pattern=r"^[^\x00-\x1f]+$")]
    type: str = ""
    mark: str = ""
    specification: str = ""
    length: Decimal | None = None
    width: Decimal | None = None
    height: Decimal | None = None
    rough: bool = False
    grade: str = ""
    storey: Id | None = None
    location: str = ""


class MembersRecord(DeviceRecord, tag="members", kw_only=True):
    """The members of a lot that a restore lost, for the lot that takes over its records."""

    members: Annotated[list[StatedMember], Meta(max_length=MOST_MEMBERS)]


class ReplyRecord(DeviceRecord, tag="reply", kw_only=True):
    nonconformance: Id
    values: RawValues


class HoldRequestRecord(DeviceRecord, tag="hold-request", kw_only=True):
    point: str


class FindingRecord(DeviceRecord, tag="finding", kw_only=True):
    description: str
    member: str = ""
    owner: Id | None = None
    due_on: date | None = None
    pin: tuple[Decimal, Decimal] | None = None  # shares of the drawing's width and height


class RepairRecord(DeviceRecord, tag="repair", kw_only=True):
    """The reply to a finding."""

    finding: Reference
    description: str


class ParallelRecord(DeviceRecord, tag="parallel", kw_only=True):
    """The supervisor's own reading of an entry's point."""

    entry: Reference
    deviation: Decimal


AnyRecord = (
    EntryRecord
    | RetractionRecord
    | PhotoRecord
    | BatchRecord
    | SetRecord
    | ShareRecord
    | MembersRecord
    | ReplyRecord
    | HoldRequestRecord
    | FindingRecord
    | RepairRecord
    | ParallelRecord
)
_DECODER: msgspec.json.Decoder[AnyRecord] = msgspec.json.Decoder(AnyRecord)


class Status(StrEnum):
    CREATED = "created"
    DUPLICATE = "duplicate"  # the same id and content again: a success that changed nothing
    CONFLICT = "conflict"  # the same id with other content
    REFUSED = "refused"
    LATER = "later"  # nothing is wrong with it; send it again


class Orphan(Refusal):
    """It belongs to a record that the server has not taken."""

    code = "orphan"


class Disagreement(Conflict):
    """The server holds another version of an entry. `held` is that one, unless it was retracted."""

    def __init__(self, message: str, held: dict[str, Any] | None) -> None:
        super().__init__(message)
        self.held = held


def read_record(given: Any) -> tuple[AnyRecord, str]:
    """The record and the digest of its content."""
    try:
        record = _DECODER.decode(msgspec.json.encode(given))
    except (msgspec.MsgspecError, UnicodeError, RecursionError, OverflowError) as error:
        cause = str(error).encode(errors="replace").decode()[:200]
        raise Invalid(_("This record cannot be read: %s") % cause) from None
    if record.taken_at.year not in _YEARS:
        raise Invalid.field("taken_at", _("No clock shows the year %d.") % record.taken_at.year)
    return record, sha256(canonical_json(record))


def references(record: AnyRecord) -> list[UUID]:
    """The device ids that it names."""
    named = [getattr(record, name, None) for name in _REFERENCES]
    return [each for each in named if isinstance(each, UUID)]


class Answer(Struct):
    status: Status
    record: int | None = None
    refusal: Refusal | None = None
