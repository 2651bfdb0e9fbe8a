"""The registers of instruments (Grouted 9.1.5) and of labs (GB 55032 3.4.1)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any, NamedTuple, TypeVar

from django.core.files import File
from django.db.models import QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.entries import Entry, current_entries
from ..models.instruments import Calibration, Instrument, Laboratory
from ..models.lots import Lot
from ..models.projects import Project, Role
from ..models.specimens import Result
from ..standards.core.facts import LotFacts
from ..standards.core.sampling import listed
from ..standards.core.text import Text
from .refusals import Conflict, Invalid, require_reason
from .staleness import chunks
from .storage import keep_file
from .writes import Write, writing

KEEPERS = (Role.INSPECTOR, Role.ADMIN)  # of both registers; a lab does not vouch for itself
INSTRUMENT_KEEPERS = (*KEEPERS, Role.LAB)
NOTICE = timedelta(days=14)  # time to send an instrument away; no standard gives one
R = TypeVar("R", Instrument, Laboratory)

_NEVER = Text("it had no calibration", "尚未检定")
_EXPIRED = Text("its calibration had run out", "检定已过期")
_FAILED = Text("it had failed its calibration", "检定不合格")
_FAILED_NEXT = Text("it failed its next calibration", "此后的一次检定不合格")
_READINGS = Text(
    "Entries taken with {instrument}: {count}, but {fault}.",
    "{count} 条记录使用了 {instrument}，但其{fault}。",
)
_LAB = Text(
    "Only a qualified lab that the owner commissioned counts (GB 55032 3.4.1). “{lab}” is not "
    "registered as one, and tested: {sets}.",
    "只有建设单位委托的、具备资质的检测机构的报告可用于验收（GB 55032 3.4.1）。"
    "“{lab}”未登记为此类机构，其试验的试件：{sets}。",
)


class CalibrationState(NamedTuple):
    """Whether an instrument may be used today."""

    instrument: Instrument
    valid_until: date | None
    fault: Text | None
    is_due: bool


class Doubt(NamedTuple):
    """Why the readings that an instrument took in a lot cannot be relied on."""

    lot_id: int | None
    instrument: Instrument
    fault: Text


def keepers_of(model: type[Instrument | Laboratory]) -> tuple[Role, ...]:
    return INSTRUMENT_KEEPERS if model is Instrument else KEEPERS


def register(actor: User, project: Project, model: type[R], **values: Any) -> R:
    with writing(actor, project, *keepers_of(model)) as write:
        record = write.add(model(**values), gettext_noop("Registered an instrument or a lab"))
        _touch_for_lab(write, record)
    return record


def correct(actor: User, record: R, *, reason: str, **values: Any) -> R:
    with writing(actor, record.project, *keepers_of(type(record))) as write:
        write.change(record, values, gettext_noop("Corrected an instrument or a lab"), reason)
        _touch_for_lab(write, record)
    return record


def _touch_for_lab(write: Write, record: Instrument | Laboratory) -> None:
    """Whether a lab's results count may matter to any lot."""
    if isinstance(record, Laboratory):
        write.touch(Lot.objects.filter(project=record.project_id).values_list("pk", flat=True))


def record_calibration(
    actor: User, instrument: Instrument, *, file: "File[Any] | None" = None, **values: Any
) -> Calibration:
    stored = keep_file(file) if file else None
    with writing(actor, instrument.project, *INSTRUMENT_KEEPERS) as write:
        calibration = Calibration(instrument=instrument, **values)
        if calibration.calibrated_on > instrument.project.today():
            raise Invalid.field("calibrated_on", _("This day has not come yet."))
        if calibration.failed:
            calibration.valid_until = None
        elif (calibration.valid_until or date.min) < calibration.calibrated_on:
            raise Invalid.field("valid_until", _("Give the day on which the calibration runs out."))
        if stored:
            calibration.file = write.add(stored, gettext_noop("Kept a certificate"))
        return write.add(calibration, gettext_noop("Recorded a calibration"))


def retract_calibration(actor: User, calibration: Calibration, *, reason: str) -> Calibration:
    """For one that was put on the wrong day or the wrong instrument. It stays on the record."""
    with writing(actor, calibration.project, *INSTRUMENT_KEEPERS) as write:
        instrument = instruments_of(calibration.project).get(pk=calibration.instrument_id)
        if calibration not in calibrations_in_force(instrument):
            raise Conflict(_("This calibration has been corrected or retracted already."))
        retraction = Calibration(
            instrument=instrument,
            calibrated_on=calibration.calibrated_on,
            retracts=True,
            reason=require_reason(reason),
        )
        return write.add(retraction, gettext_noop("Retracted a calibration"), reason)


def instruments_of(project: Project) -> QuerySet[Instrument]:
    return Instrument.objects.filter(project=project).prefetch_related("calibrations")


def calibrations_in_force(instrument: Instrument) -> list[Calibration]:
    """The newest record of each day, the earliest day first."""
    by_day = {each.calibrated_on: each for each in instrument.calibrations.all()}
    return [each for each in by_day.values() if not each.retracts]


def valid_until(instrument: Instrument) -> date | None:
    """None where it has no calibration, or failed its last."""
    history = calibrations_in_force(instrument)
    return history[-1].valid_until if history and not history[-1].failed else None


def fault_on(instrument: Instrument, day: date) -> Text | None:
    """Why a reading of that day cannot be relied on."""
    history = calibrations_in_force(instrument)
    before = [each for each in history if each.calibrated_on <= day]
    if not before:
        return _NEVER
    if before[-1].failed:
        return _FAILED
    if day > (before[-1].valid_until or date.min):
        return _EXPIRED
    return _FAILED_NEXT if any(each.failed for each in history[len(before) :][:1]) else None


def state_of(instrument: Instrument, today: date) -> CalibrationState:
    until = valid_until(instrument)
    is_due = not instrument.retired and (until is None or until <= today + NOTICE)
    return CalibrationState(instrument, until, fault_on(instrument, today), is_due)


def calibration_states(project: Project) -> list[CalibrationState]:
    """Those that are due come first, the most pressing at their head."""
    states = [state_of(each, project.today()) for each in instruments_of(project)]
    due = [each for each in states if each.is_due]
    due.sort(key=lambda each: each.valid_until or date.min)
    return due + [each for each in states if not each.is_due]


def day_taken(entry: Entry, project: Project) -> date:
    """A mended figure was still read on the first day."""
    while entry.corrects and not entry.reinspection:
        entry = entry.corrects
    return (entry.taken_at or entry.created_at).astimezone(project.zone).date()


def doubtful_readings(project: Project, entries: QuerySet[Entry]) -> Counter[Doubt]:
    """How many of these entries were taken out of calibration."""
    found: Counter[Doubt] = Counter()
    if not (instruments := instruments_of(project).in_bulk()):
        return found
    entries, zone = entries.filter(instrument__in=instruments).order_by("pk"), project.zone
    first_hand = entries.filter(corrects=None).values_list(
        "lot", "instrument", Coalesce("taken_at", "created_at")
    )
    days = Counter((lot, used, at.astimezone(zone).date()) for lot, used, at in first_hand)
    days.update(
        (entry.lot_id, entry.instrument_id, day_taken(entry, project))
        for entry in entries.exclude(corrects=None).select_related("corrects")
    )
    for (lot_id, used, day), count in days.items():
        if fault := fault_on(instruments[used], day):
            found[Doubt(lot_id, instruments[used], fault)] += count
    return found


def doubtful_sources(project: Project, facts: Mapping[int, LotFacts]) -> Iterator[tuple[int, Text]]:
    """By lot id: what its signer should know of the instruments and the labs behind it."""
    doubts = doubtful_readings(project, current_entries().filter(lot__in=facts))
    for (lot_id, instrument, fault), count in doubts.items():
        yield lot_id or 0, _READINGS.format(count=count, instrument=instrument, fault=fault)
    if labs := list(Laboratory.objects.filter(project=project)):
        sound = [each.name for each in labs if each.by_owner and each.qualification]
        for lot_id, lot in facts.items():
            numbers = {each.result.id: each.number for each in lot.sets if each.result}
            tested = defaultdict(list)
            for ids in chunks(numbers, 5000):
                for pk, lab in (
                    Result.objects.filter(pk__in=ids)
                    .exclude(lab__in=sound)
                    .values_list("pk", "lab")
                ):
                    tested[lab or "—"].append(numbers[pk])
            for lab, sets in sorted(tested.items()):
                yield lot_id, _LAB.format(lab=lab, sets=listed(sorted(sets)))
