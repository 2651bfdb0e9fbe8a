"""All the facts of many lots at once."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal
from operator import attrgetter

from django.db.models import Q
from django.db.models.functions import Coalesce
from msgspec import structs

from ...models.batches import Batch, SharedBatch, lots_served
from ...models.entries import DesignFigures, ProjectLimit, current_entries
from ...models.files import Attachment
from ...models.lots import HEADER_FIELDS, Lot
from ...models.members import Draw, LotMember, Member, SampleSwap
from ...models.projects import Project, Storey
from ...standards.core.facts import (
    BatchFacts,
    Curing,
    DesignFacts,
    DesignLimit,
    EntryFacts,
    LotFacts,
    MemberFacts,
    SetFacts,
    Swap,
)
from ...standards.core.rooms import place_of
from ...standards.registry import CONCEALED_ITEMS
from .assessments import add_assessments
from .cores import with_reach_of_cores
from .failures import failed_batches
from .grout import with_early_grout
from .labs import with_unfit_labs
from .limits import design_limits, limits_by_lot
from .limits import limits_in_force as limits_in_force
from .shared_tests import with_shared_tests
from .strength import gather_strength, temperatures_of, trimmed
from .structure import with_untested_parts
from .turns import BY_SHARE, Turns

_ALL = Q()


def gather_facts(lots: Sequence[Lot]) -> dict[int, LotFacts]:
    """The facts of lots of one project, by lot id."""
    if not lots:
        return {}
    project_id, ids = lots[0].project_id, [lot.pk for lot in lots]
    strength = gather_strength(project_id, lots)
    add_assessments(project_id, lots, strength)
    temperatures, limits = temperatures_of(project_id), limits_by_lot(project_id, lots)
    draws = {draw.lot_id: draw for draw in Draw.objects.filter(lot__in=ids)}
    members, swaps = _members(lots, draws), _swaps(ids)
    entries, designs = _entries(ids), _designs(ids)
    _add_entries_of_shared_batches(lots, entries)
    with_members = [lot for lot in lots if members[lot.pk] and not lot.checklist.spans_lots]
    failed = failed_batches(project_id, with_members, strength) if with_members else {}
    project, storeys = lots[0].project, Storey.objects.in_bulk({lot.storey_id for lot in lots})
    found = {
        lot.pk: LotFacts(
            kind=lot.kind,
            name=lot.name,
            header=_header(lot, project, storeys),
            sets=strength[lot.pk].sets,
            batches=_on_storey(strength[lot.pk].batches, storeys.get(lot.storey_id or 0)),
            groups=strength[lot.pk].groups,
            temperatures=_while_curing(temperatures, strength[lot.pk].sets),
            members=members[lot.pk],
            members_elsewhere=_members_elsewhere(lot, entries[lot.pk]),
            seed=draws[lot.pk].seed if lot.pk in draws else "",
            swaps=swaps[lot.pk],
            entries=entries[lot.pk],
            designs=designs[lot.pk],
            limits=_limits_for(lot, limits[lot.pk], entries[lot.pk]),
            assessments=strength[lot.pk].assessments,
            failed_batches=failed.get(lot.pk, []),
        )
        for lot in lots
    }
    spanning = [lot for lot in lots if lot.checklist.spans_lots]
    found |= {lot.pk: with_reach_of_cores(lot, found[lot.pk]) for lot in spanning}
    whole = [lot for lot in lots if lot.checklist.whole_building]
    found |= {lot.pk: with_untested_parts(lot, found[lot.pk]) for lot in whole}
    found = with_shared_tests(project_id, with_unfit_labs(project_id, found), limits)
    return with_early_grout(project_id, found)


def entries_after(lot: Lot, entry_id: int) -> list[EntryFacts]:
    return _entries([lot.pk], after=entry_id)[lot.pk]


def _on_storey(batches: list[BatchFacts], storey: Storey | None) -> list[BatchFacts]:
    if storey is None:
        return batches
    here = ("", str(storey))
    return [
        each if each.other_lot or each.storey in here else structs.replace(each, other_storey=True)
        for each in batches
    ]


def _add_entries_of_shared_batches(
    lots: Sequence[Lot], entries: dict[int, list[EntryFacts]]
) -> None:
    """A pour's fresh tests and prisms are recorded once, in any of the lots that it serves."""
    ids = [lot.pk for lot in lots]
    shares = SharedBatch.objects.filter(Q(lot__in=ids) | Q(batch__lot__in=ids))
    shared = defaultdict(set)
    for batch, *served in shares.values_list("batch", "lot", "batch__lot"):
        for lot_id in served:
            shared[lot_id].add(batch)
    if not shared:
        return
    batches = Batch.objects.filter(pk__in=shares.values("batch"))
    serving = lots_served(batches)
    theirs = _entries(serving, Q(batch__in=batches, member="", not_applicable=False))
    for lot in lots:
        taken = [
            each
            for owner, own in theirs.items()
            if owner != lot.pk
            for each in own
            if each.batch in shared[lot.pk] and each.item in lot.checklist.places
        ]
        entries[lot.pk] = sorted([*entries[lot.pk], *taken], key=attrgetter("id"))


def _header(lot: Lot, project: Project, storeys: Mapping[int, Storey]) -> dict[str, str]:
    header = {name: getattr(lot, name) for name in HEADER_FIELDS}
    header |= {"project": project.name, "storey": str(storeys.get(lot.storey_id or 0, ""))}
    return {name: value for name, value in header.items() if value}


def _limits_for(
    lot: Lot, limits: Sequence[ProjectLimit], entries: Sequence[EntryFacts]
) -> list[DesignLimit]:
    if not limits:
        return []
    kind = lot.checklist
    codes = {item.code for item in kind.items} if kind.planned else {e.item for e in entries}
    return design_limits(each for each in limits if each.item in codes)


def _while_curing(log: dict[date, Decimal], sets: Sequence[SetFacts]) -> dict[date, Decimal]:
    """Only the days that matter to a tested set, so that tomorrow's weather changes no verdict."""
    if not log:
        return {}
    periods = {period for each in sets if (period := _curing_period(each))}
    return {
        day: mean
        for day, mean in log.items()
        if any(first <= day.toordinal() <= last for first, last in periods)
    }


def _curing_period(specimen_set: SetFacts) -> tuple[int, int] | None:
    cast, result = specimen_set.cast_date, specimen_set.result
    if specimen_set.curing is not Curing.SAME_CONDITION or result is None:
        return None
    tested, age = result.test_date, result.age or 0
    if cast:
        return cast.toordinal(), tested.toordinal() if tested else cast.toordinal() + age
    return (tested.toordinal() - age, tested.toordinal()) if tested else None


def _members(lots: Sequence[Lot], draws: Mapping[int, Draw]) -> dict[int, list[MemberFacts]]:
    """Their places go only to lots that sample by them, so that moving one disturbs no other."""
    found, by_place = defaultdict(list), [lot for lot in lots if lot.checklist.samples_by_place]
    placed = {lot.pk: lot for lot in by_place if lot.pk not in draws or draws[lot.pk].by_place}
    rows = LotMember.objects.filter(lot__in=lots).order_by("member").values_list(
        "lot", "member__name", "member__type", "member__specification", "member__length",
        "member__width", "member__height", "member__rough", "member__batch__mix__grade",
        "member__grade", "member__storey", "member__batch__storey", "member__location",
    )  # fmt: skip
    for lot, name, kind, specification, *sizes, rough, cast, drawn, storey, poured, where in rows:
        length, width, height = map(trimmed, sizes)
        member = MemberFacts(
            name, kind, specification, length, width, height, rough, cast or "", drawn
        )
        if lot in placed and placed[lot].checklist.spans_lots:
            member = structs.replace(member, storey=storey or poured)
        elif lot in placed and place_of(where):
            member = structs.replace(member, storey=storey, location=where)
        found[lot].append(member)
    return found


def _members_elsewhere(lot: Lot, entries: Sequence[EntryFacts]) -> dict[str, int]:
    """Only lots signed under edition 2026.1 read this. It is part of what they signed."""
    if not lot.checklist.whole_project:
        return {}
    grades = {entry.values["grade"] for entry in entries if "grade" in entry.values}
    others = Member.objects.filter(project=lot.project_id, batch__mix__grade__in=grades)
    return dict(Counter(others.exclude(lots=lot).values_list("batch__mix__grade", flat=True)))


def _swaps(ids: Collection[int]) -> dict[int, list[Swap]]:
    found = defaultdict(list)
    swaps = SampleSwap.objects.filter(lot__in=ids).order_by("pk")
    for lot, *swap in swaps.values_list("lot", "dropped__name", "taken__name", "reason"):
        found[lot].append(Swap(*swap))
    return found


def _entries(
    ids: Collection[int], among: Q = _ALL, *, after: int = 0
) -> dict[int, list[EntryFacts]]:
    wanted = Q(lot__in=ids, pk__gt=after) & among
    files, pictured = defaultdict(list), set()
    attached = Attachment.objects.filter(entry__lot__in=ids, entry__gt=after)
    held = attached.order_by("pk").values_list("entry", "file__sha256", "file__image_type")
    for entry, sha256, is_picture in held:
        files[entry].append(sha256)
        if is_picture:
            pictured.add(entry)
    found, turns = defaultdict(list), Turns(ids)
    rows = current_entries().filter(wanted).order_by("pk").values_list(
        "lot", "pk", "item", "values", "member", "batch", "not_applicable", "note", "reason",
        "upload__file__sha256", "corrects", "upload", Coalesce("author", "created_by"),
    )  # fmt: skip
    for lot, pk, item, values, member, batch, waived, note, reason, workbook, *origin, by in rows:
        hashes = (*([workbook] if workbook else []), *files.get(pk, ()))
        order = (turns.of(lot, pk, *origin), by) if item in BY_SHARE else ()
        facts = EntryFacts(item, values, member, batch, waived, note, pk, reason, hashes, *order)
        if item in CONCEALED_ITEMS and pk not in pictured:
            facts = structs.replace(facts, lacks_picture=True)
        found[lot].append(facts)
    return found


def _designs(ids: Collection[int]) -> dict[int, list[DesignFacts]]:
    stated = DesignFigures.objects.filter(lot__in=ids).order_by("pk")
    found = defaultdict(list)
    for each in {(d.lot_id, d.item, d.specification): d for d in stated}.values():
        found[each.lot_id].append(DesignFacts(each.item, each.values, each.specification))
    return found
