"""Recording what was measured, counted or observed."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.batches import batches_of
from ..models.entries import Entry, current_entries
from ..models.instruments import Instrument
from ..models.lots import Lot
from ..models.projects import SITE_TEAM, Role
from ..standards.core.facts import MemberFacts
from ..standards.core.fields import ImpossibleValues
from ..standards.core.items import Item, Recorder
from ..standards.grouted.prisms import PrismStrength
from ..standards.registry import ITEMS
from .access import require_role
from .facts.reach import lots_resting_on
from .refusals import Conflict, Invalid, require_reason
from .writes import writing

LONGEST_NOTE = 1000
LONGEST_MEMBER = 60


def recorders_of(item: Item) -> tuple[Role, ...]:
    return (Role.INSPECTOR, Role.LAB) if item.recorder is Recorder.LAB else (Role.INSPECTOR,)


def in_sight(roles: Collection[str], item_field: str = "item") -> Q:
    """The entries that these roles may see: a lab sees only the items that labs test."""
    if any(role in roles for role in SITE_TEAM):
        return Q(pk__isnull=False)
    tested = [code for code, item in ITEMS.items() if Role.LAB in recorders_of(item)]
    return Q(**{f"{item_field}__in": tested})


def item_of(lot: Lot, code: str) -> Item:
    for item in lot.checklist.items:
        if item.code == code and (item.fields or item.design_fields):
            return item
    raise Invalid.field("item", _("This lot's checklist has no item %s to record.") % code[:80])


class EntryBuilder:
    """Makes checked, unsaved entries for one lot, reading its members and batches once."""

    def __init__(self, lot: Lot) -> None:
        self.lot = lot

    @cached_property
    def members(self) -> set[str]:
        return set(self.register)

    @cached_property
    def poured_on(self) -> dict[int, date]:
        return dict(batches_of(self.lot).values_list("pk", "poured_on"))

    @cached_property
    def instruments(self) -> set[int]:
        own = Instrument.objects.filter(project=self.lot.project_id)
        return set(own.values_list("pk", flat=True))

    @property
    def batch_ids(self) -> set[int]:
        return set(self.poured_on)

    @cached_property
    def register(self) -> dict[str, MemberFacts]:
        rows = self.lot.members.values_list("name", "type", "length", "width", "height")
        return {row[0]: MemberFacts(row[0], row[1], "", *row[2:]) for row in rows}

    def build(
        self, *, item: str, values: Mapping[str, object] | None = None, **details: Any
    ) -> Entry:
        definition = item_of(self.lot, item)
        entry = Entry(project_id=self.lot.project_id, lot=self.lot, item=item, **details)
        entry.member, entry.note = entry.member.strip(), entry.note.strip()
        if len(entry.note) > LONGEST_NOTE or "\0" in entry.note:
            raise Invalid.field("note", _("A note is text of at most 1000 characters."))
        if entry.batch_id and entry.batch_id not in self.poured_on:
            raise Invalid.field("batch", _("This batch is not in the lot."))
        if entry.instrument_id and entry.instrument_id not in self.instruments:
            raise Invalid.field("instrument", _("This belongs to another project."))
        if entry.not_applicable:
            self._check_waiver(definition, entry, values)
            return entry
        self._check_subject(definition, entry)
        try:
            entry.values = definition.clean(values or {})
            self._check_against_records(definition, entry)
        except ImpossibleValues as error:
            raise Invalid.of(error) from None
        if isinstance(definition, PrismStrength) and entry.batch_id:
            self._check_prism_number(entry)
        return entry

    def _check_against_records(self, item: Item, entry: Entry) -> None:
        """A size must suit the register. An age must suit the batch, or else the lot's oldest."""
        problems = item.conflicts(entry.values, self.register.get(entry.member))
        if item.ages(entry.values) and self.poured_on:
            cast = self.poured_on.get(entry.batch_id or 0) or min(self.poured_on.values())
            problems |= item.age_problems(entry.values, cast, self.lot.project.today())
        if problems:
            raise ImpossibleValues(problems)

    def _check_prism_number(self, entry: Entry) -> None:
        """One set cannot be evidence for two batches, in this lot or in another."""
        prisms = [code for code, item in ITEMS.items() if isinstance(item, PrismStrength)]
        named = current_entries().filter(project=entry.project_id, item__in=prisms)
        others = named.exclude(batch=entry.batch_id).exclude(pk=entry.corrects_id or 0)
        for values, batch in others.filter(batch__isnull=False).values_list(
            "values", "batch__number"
        ):
            if values.get("set") == entry.values["set"]:
                problem = _("Set %(set)s was taken from batch %(batch)s. A set has one batch.")
                raise Invalid.field("set", problem % {"set": values["set"], "batch": batch})

    def _check_waiver(self, item: Item, entry: Entry, values: Mapping[str, object] | None) -> None:
        if not item.waivable:
            raise Invalid.field("not_applicable", _("This item always applies."))
        if values:
            raise Invalid.field("not_applicable", _("“Not applicable” takes no values."))
        if entry.member and entry.member not in self.members:
            raise Invalid.field("member", _("%s is not a member of this lot.") % entry.member)
        if not entry.note:
            raise Invalid.field("note", _("Say why the item does not apply."))

    def _check_subject(self, item: Item, entry: Entry) -> None:
        planned = self.lot.checklist.planned
        if not item.fields:
            raise Invalid.field("item", _("This item takes no entries."))
        if item.names_member and not entry.member:
            raise Invalid.field("member", _("Name the member."))
        if len(entry.member) > LONGEST_MEMBER or not entry.member.isprintable():
            raise Invalid.field("member", _("At most %d characters.") % LONGEST_MEMBER)
        if planned and entry.member and entry.member not in self.members:
            raise Invalid.field("member", _("%s is not a member of this lot.") % entry.member)
        if planned and item.per_shift and not entry.batch_id:
            raise Invalid.field("batch", _("Name the batch."))


def record_entry(actor: User, lot: Lot, *, item: str, **details: Any) -> Entry:
    """An impossible value is refused. One that is merely bad is saved, and fails."""
    return record_entries(actor, lot, [{"item": item, **details}])[0]


def record_entries(actor: User, lot: Lot, rows: Iterable[Mapping[str, Any]]) -> list[Entry]:
    """All of them, or none."""
    with writing(actor, lot.project, Role.INSPECTOR, Role.LAB) as write:
        builder, entries = EntryBuilder(lot), []
        for row in rows:
            require_role(write.roles, recorders_of(item_of(lot, row["item"])))
            entries.append(write.stamp(builder.build(**row)))
        if entries:
            action = gettext_noop("Recorded entries")
            write.log(action, Entry.objects.bulk_create(entries))
            write.touch_for_entries(entries)
    return entries


def correct_entry(actor: User, entry: Entry, *, reason: str, **details: Any) -> Entry:
    """Put a new entry in its place: a mended mistake, or a `reinspection` after rework."""
    with writing(actor, entry.project, *recorders_of(entry.definition)) as write:
        _require_current(entry)
        if entry.lot is None:
            raise Conflict(_("Assign this entry to a lot first."))
        details = {"member": entry.member, "batch": entry.batch} | details
        if not details.get("reinspection") and "instrument_id" not in details:
            details.setdefault("instrument", entry.instrument)
        newer = EntryBuilder(entry.lot).build(
            item=entry.item, corrects=entry, reason=require_reason(reason), **details
        )
        action = gettext_noop("Corrected an entry")
        if newer.reinspection:
            action = gettext_noop("Inspected again after rework")
        write.add(newer, action, reason)
        write.touch([entry.lot, *lots_resting_on([entry, newer])])
    return newer


def retract_entry(actor: User, entry: Entry, *, reason: str, **details: Any) -> Entry:
    """Take back an entry that should never have been made. It stays on the record."""
    with writing(actor, entry.project, *recorders_of(entry.definition)) as write:
        _require_current(entry)
        retraction = Entry(
            lot=entry.lot,
            item=entry.item,
            member=entry.member,
            corrects=entry,
            retracts=True,
            reason=require_reason(reason),
            **details,
        )
        write.add(retraction, gettext_noop("Retracted an entry"), reason)
        write.touch([entry.lot_id, *lots_resting_on([entry])])
    return retraction


def assign_entries(actor: User, lot: Lot, entries: Iterable[Entry]) -> list[Entry]:
    """Put uploaded entries that came with no lot into one, each by a record of its own."""
    with writing(actor, lot.project, Role.INSPECTOR) as write:
        builder, assigned = EntryBuilder(lot), []
        for entry in entries:
            _require_current(entry)
            if entry.lot_id or entry.project_id != lot.project_id:
                raise Conflict(_("This entry is in a lot already."))
            kept = ("item", "values", "member", "note", "instrument", "upload", "sheet", "cell")
            copy = builder.build(corrects=entry, **{name: getattr(entry, name) for name in kept})
            assigned.append(write.insert(copy))
        write.log(gettext_noop("Assigned entries"), assigned, lot=lot)
        write.touch([lot, *lots_resting_on(assigned)])
    return assigned


def _require_current(entry: Entry) -> None:
    if entry.retracts or entry.corrections.exists():
        raise Conflict(_("This entry has been corrected or retracted already."))
