"""A file's entries, against the entries that the project holds."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date, datetime, time

from django.db.models import Q
from msgspec import structs

from ...models.batches import Batch, batches_of
from ...models.entries import Entry
from ...models.lots import Lot
from ...models.projects import Role
from ...standards.cecs38.wash import FIBRE_WASH
from ...standards.core.facts import EntryFacts, RawValues
from ...standards.core.fields import Shape, Values
from ...standards.core.text import Text
from ...standards.gb50204.cover import BAR_NUMBER
from ...standards.registry import ITEMS, KINDS, UPLOADED_RESULTS
from ...standards.staggered.coring import CORE, REBOUND
from ...workbooks.cells.text import folded
from ...workbooks.questions import OTHER_POINTS
from ...workbooks.records import EntryRow
from ...workbooks.tables.declared import ITEM_TABLES
from ..entries import EntryBuilder, recorders_of
from ..facts import batch_facts
from ..refusals import Invalid
from .messages import refusal_of
from .plan import Effect, Plan, PlannedEntry
from .plan_instruments import plan_instruments

_FIGURES = (Shape.NUMBER, Shape.INTEGER, Shape.NUMBERS)
_OF_LOT = Text("Lot {lot}: {problem}", "检验批 {lot}：{problem}")
_NO_SHIFT = Text(
    "Lot {lot} has no one shift “{shift}”. Its shifts are: {shifts}.",
    "检验批 {lot} 中无法确定工作班“{shift}”。已有的工作班：{shifts}。",
)
_NO_BATCH = Text("Lot {lot} has no batch “{batch}”.", "检验批 {lot} 中没有浇筑记录“{batch}”。")
_NEEDS_A_LOT = Text(
    "“{item}” is judged in a lot that has it on its checklist. Open that lot, and name it here.",
    "“{item}”应在含有该检查项目的检验批中评定，请先建立检验批，并在此填写其名称。",
)
_NO_DAY = Text(
    "Rows whose date is not one day up to today are dated by the upload. This is the first.",
    "日期不是今天或此前某一天的行，按上传日期记录，此为首行。",
)
_DESIGN_NOT_STORED = Text(
    "Figures from the drawings are not taken from a file. Those on the lot's page count.",
    "图纸数据不从文件读入，以检验批页面上填写的为准。",
)
_CORRECTED_SINCE = Text(
    "This was stored before and has been corrected or retracted since. That correction stands.",
    "该数据此前已入库，之后被更正或撤回，仍以更正为准。",
)


@dataclass(eq=False)
class _History:
    """An entry with all its corrections. A row that repeats any version of it is nothing new."""

    versions: list[Entry]
    matched: bool = False

    @property
    def newest(self) -> Entry:
        return self.versions[-1]


def plan_entries(plan: Plan) -> None:
    if not plan.reading.entries:
        return
    lots = {lot.pk: lot for lot in plan.lots.values()}
    batches = Batch.objects.filter(project=plan.project, lot__isnull=False)
    shifts = {facts.id: (lot, facts.shift_name, facts.shift) for lot, facts in batch_facts(batches)}
    checker = _Checker(plan, shifts)
    groups: dict[Hashable, list[EntryRow]] = defaultdict(list)
    for row in filter(checker.accepts, plan.reading.entries):
        lot = plan.lots[row.lot].pk if row.lot in plan.lots else row.lot or None
        bar = str(row.facts.values.get(BAR_NUMBER.name, ""))
        groups[lot, _subject(row.facts, shifts), bar].append(row)
    stored = _histories(plan, list(lots), shifts)
    for key, rows in groups.items():
        plan.entries += _matched(plan, rows, stored.get(key, []))
    plan.entries.sort(key=lambda each: each.row.place)
    plan_instruments(plan)
    _plan_days(plan)
    for drawn in plan.reading.designs.values():
        plan.findings.warn_once(drawn.place, _DESIGN_NOT_STORED)


def _plan_days(plan: Plan) -> None:
    """A row's day stands as its noon. An instrument's calibration is checked for that day."""
    zone, today = plan.project.zone, plan.project.today()
    for planned in plan.changed_entries:
        day = planned.row.taken_on
        if isinstance(day, date) and day <= today:
            planned.taken_at = datetime.combine(day, time(12), zone)
        elif day:
            plan.findings.warn_once(planned.row.place, _NO_DAY)


Shifts = dict[int, tuple[int | None, str, str]]  # by batch: its lot, and its shift's two names


class _Checker:
    """A planned lot takes only its own items, members and shifts, as when they are typed in."""

    def __init__(self, plan: Plan, shifts: Shifts) -> None:
        self._plan, self._shifts = plan, shifts
        self._builders: dict[int, EntryBuilder] = {}
        self._numbers: dict[int, dict[str, int]] = {}  # by lot: its batches

    def accepts(self, row: EntryRow) -> bool:
        plan, item, lot = self._plan, ITEMS[row.facts.item], self._plan.lots.get(row.lot)
        if lot is None or not lot.checklist.planned:
            if item.code not in KINDS[UPLOADED_RESULTS].places:
                plan.findings.refuse(row.place, _NEEDS_A_LOT.format(item=item.title))
                return False
            return plan.may_upload(item.title, (Role.INSPECTOR, Role.LAB), row.place)
        if not plan.may_upload(item.title, recorders_of(item), row.place):
            return False
        if row.batch and not self._find_numbered(row, lot):
            return False
        if item is FIBRE_WASH and not self._find_batch(row, lot):
            return False
        try:
            self._build(row.facts, lot)
        except Invalid:
            problem = refusal_of(lambda: self._build(row.facts, lot))
            plan.findings.refuse(row.place, _OF_LOT.format(lot=lot.name, problem=problem))
            return False
        return True

    def _builder(self, lot: Lot) -> EntryBuilder:
        if lot.pk not in self._builders:
            self._builders[lot.pk] = builder = EntryBuilder(lot)
            joining = (m.row for m in self._plan.members if self._plan.lots.get(m.row.lot) == lot)
            builder.members |= {row.facts.name for row in joining}
        return self._builders[lot.pk]

    def _build(self, facts: EntryFacts, lot: Lot) -> None:
        self._builder(lot).build(
            item=facts.item, values=facts.values, member=facts.member, batch_id=facts.batch
        )

    def _find_numbered(self, row: EntryRow, lot: Lot) -> bool:
        if lot.pk not in self._numbers:
            self._numbers[lot.pk] = dict(batches_of(lot).values_list("number", "pk"))
        if (batch := self._numbers[lot.pk].get(row.batch)) is None:
            self._plan.findings.refuse(row.place, _NO_BATCH.format(lot=lot.name, batch=row.batch))
            return False
        row.facts = structs.replace(row.facts, batch=batch)
        return True

    def _find_batch(self, row: EntryRow, lot: Lot) -> bool:
        written = str(row.facts.values.get("shift", ""))
        served = self._builder(lot).batch_ids
        own = {pk: names for pk, (_owner, *names) in self._shifts.items() if pk in served}
        named = {pk: names[0] for pk, names in own.items() if folded(written) in map(folded, names)}
        if len(set(named.values())) != 1:
            listed = ", ".join(sorted({names[0] for names in own.values()})) or "—"
            message = _NO_SHIFT.format(lot=lot.name, shift=written, shifts=listed)
            self._plan.findings.refuse(row.place, message)
            return False
        row.facts = structs.replace(row.facts, batch=min(named))
        return True


def _subject(entry: EntryFacts | Entry, shifts: Shifts) -> tuple[object, ...]:
    """What an entry is about. A zone or a core has one entry; the others may have many."""
    if entry.item == CORE.code:
        return entry.item, entry.values.get("core")
    batch = entry.batch_id if isinstance(entry, Entry) else entry.batch
    if entry.item in ITEM_TABLES:
        # Another delivery, specimen or set is never a correction of this one.
        names = (f.name for f in ITEMS[entry.item].fields if f.shape is Shape.TEXT and f.required)
        numbers = (folded(str(entry.values.get(name, ""))) for name in names)
        return entry.item, entry.member, batch, *numbers
    if entry.item == FIBRE_WASH.code:
        return entry.item, shifts[batch][1] if batch in shifts else entry.values.get("shift")
    return entry.item, entry.member, entry.values.get("zone")


def _histories(plan: Plan, lot_ids: list[int], shifts: Shifts) -> dict[Hashable, list[_History]]:
    items = {row.facts.item for row in plan.reading.entries}
    entries = Entry.objects.filter(project=plan.project, item__in=items, not_applicable=False)
    # One that came with no lot may have been assigned to any lot since.
    if all(row.lot or "" in plan.lots for row in plan.reading.entries):
        entries = entries.filter(Q(lot__in=lot_ids) | Q(lot=None))
    of_entry: dict[int, _History] = {}
    found: dict[Hashable, dict[_History, None]] = defaultdict(dict)
    for entry in entries.order_by("pk").iterator():
        history = of_entry[entry.pk] = of_entry.get(entry.corrects_id or 0) or _History([])
        history.versions.append(entry)
        if not entry.retracts:
            # A row that numbers its bar means that one. Any other may mean any of the member's.
            for bar in ("", entry.values.get(BAR_NUMBER.name, "")):
                found[entry.lot_id, _subject(entry, shifts), bar][history] = None
    return {key: list(histories) for key, histories in found.items()}


def _signature(item: str, member: str, values: RawValues, *, in_batch: bool) -> Hashable:
    """5.0 is 5. A wash of a batch has its shift and its design fraction from that batch."""
    implied = ("shift", BAR_NUMBER.name, *(("design_fraction",) if in_batch else ()))
    return member, *(
        (f.name, tuple(Values(values).numbers(f.name)) if f.shape in _FIGURES else values[f.name])
        for f in ITEMS[item].fields
        if f.name in values and f.name not in implied
    )


def _matched(plan: Plan, rows: list[EntryRow], stored: list[_History]) -> list[PlannedEntry]:
    if not stored:
        return [PlannedEntry(row, Effect.NEW) for row in rows]
    item, in_batch = rows[0].facts.item, rows[0].facts.batch is not None

    def signature(entry: Entry | EntryFacts) -> Hashable:
        return _signature(item, entry.member, entry.values, in_batch=in_batch)

    holding: dict[Hashable, list[_History]] = defaultdict(list)
    for history in reversed(stored):
        for each in {signature(version) for version in history.versions}:
            holding[each].append(history)
    planned, others = [], []
    for row in rows:
        candidates = holding[signature(row.facts)]
        while candidates and candidates[-1].matched:
            candidates.pop()
        if not candidates:
            others.append(row)
            continue
        candidates[-1].matched = True
        newest = candidates[-1].newest
        planned.append(PlannedEntry(row, Effect.UNCHANGED, instrument_id=newest.instrument_id))
        if signature(newest) != signature(row.facts):
            plan.findings.warn(row.place, _CORRECTED_SINCE)
    return planned + _new_or_corrections(plan, others, stored)


def _new_or_corrections(
    plan: Plan, rows: list[EntryRow], stored: list[_History]
) -> list[PlannedEntry]:
    left = [each.newest for each in stored if not each.matched and not each.newest.retracts]
    if rows and rows[0].facts.item not in (CORE.code, REBOUND.code):
        left = [entry for entry in left if entry.upload_id]  # never what was measured on a tablet
        if left and plan.findings.ask(OTHER_POINTS, rows[0].place) != "corrections":
            left = []
    corrections = [
        PlannedEntry(
            row,
            Effect.CORRECTION,
            EntryFacts(old.item, old.values, old.member, id=old.pk),
            old.instrument_id,
        )
        for row, old in zip(rows, left, strict=False)
    ]
    return corrections + [PlannedEntry(row, Effect.NEW) for row in rows[len(left) :]]
