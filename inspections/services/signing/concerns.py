"""What a signer should know of a lot, beyond its verdict. Reads only."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from django.db.models import F, Q

from ...models.audit import AuditEntry, Correction
from ...models.batches import Batch, Mix
from ...models.entries import DesignFigures, Entry
from ...models.lots import Lot
from ...models.members import LotMember, Member
from ...models.specimens import Result, SpecimenSet
from ...models.uploads import Upload
from ...signing.changes import differences, entry_name, entry_text, item_title, result_text
from ...signing.concerns import Concerns, Earlier, about, concerns_of, with_what_it_showed
from ...standards.core.facts import Basis, EntryFacts, LotFacts, ResultFacts
from ...standards.core.sampling import listed
from ...standards.core.text import Text
from ..confirmations import confirmations_of
from ..instruments import doubtful_sources
from ..members import TOOK_MEMBERS_OUT
from ..planning.departures import departures, inheritance_of, left_out
from ..staleness import chunks

Lines = Iterator[tuple[int, Text]]  # each with the id of its lot

_IDS_A_QUERY = 5000
_ROWS_SHOWN = 12
_SET = SpecimenSet._meta.label_lower
_LINKS = ("lot", "batch", "mix", "storey")  # a correction holds these as ids, which tell nothing

_TAKEN_BACK = Text("{entry}, taken back", "{entry}（已撤回）")
_FIGURES = Text("{title}, figures from the drawings", "{title}的图纸数据")
_LEFT = Text("{name} left the lot", "{name} 已移出本检验批")
_TAKEN_OUT = Text("{count} of its members left the lot", "{count} 件构件已移出本检验批")
_ASIDE = Text("{line} ({aside})", "{line}（{aside}）")
_WITHDRAWN = Text("The upload {name} was withdrawn", "上传文件 {name} 已撤回")
_MORE = Text("and {count} more", "另有 {count} 条")


def lot_concerns(lots: Sequence[Lot]) -> dict[int, Concerns]:
    """Adds whatever has stopped counting, which leaves no trace in a verdict's own facts."""
    verdicts = {lot.pk: lot.verdict for lot in lots if lot.verdict}
    if not verdicts:
        return {}
    facts = {pk: verdict.facts for pk, verdict in verdicts.items()}
    earlier, confirmed = _earlier(facts), confirmations_of(lots[0].project_id)
    found = {
        pk: concerns_of(facts[pk], each.judgement, earlier, confirmed)
        for pk, each in verdicts.items()
    }
    for lot_id, line in (
        *_corrected_registers(lots[0].project_id, facts),
        *_members_taken_out(facts),
        *_retracted_entries(facts),
        *_restated_figures(facts),
        *_withdrawn_uploads(lots[0].project_id, facts),
    ):
        found[lot_id].corrections.append(line)
    for lot_id, line in doubtful_sources(lots[0].project, facts):
        found[lot_id].warnings.append(line)
    for holding in inheritance_of(facts):
        found[holding.lot.pk].warnings += departures(holding)
        found[holding.lot.pk].left_out += left_out(holding)
    return found


def _entry_name(entry: Entry) -> Text:
    return entry_name(EntryFacts(entry.item, member=entry.member))


def _entry_text(entry: Entry) -> Text:
    waived = entry.not_applicable
    return entry_text(EntryFacts(entry.item, entry.values, not_applicable=waived, note=entry.note))


def _result_text(result: Result) -> Text:
    tested = result.size, result.size_factor, result.test_date, result.age
    return result_text(ResultFacts(Basis(result.basis), result.decimals, *tested))


def _first_few(texts: Sequence[Text]) -> Text:
    more = [_MORE.format(count=len(texts) - _ROWS_SHOWN)] if len(texts) > _ROWS_SHOWN else []
    return Text.join([*texts[:_ROWS_SHOWN], *more])


def _earlier(facts: Mapping[int, LotFacts]) -> Earlier:
    """Every version before the last, so that a second correction cannot hide the first figure."""
    earlier = Earlier()
    corrected = Entry.objects.filter(lot__in=facts).exclude(corrects=None)
    versions: dict[int, list[Text]] = {}
    for entry in corrected.exclude(reason="").select_related("corrects").order_by("pk"):
        if old := entry.corrects:
            versions[entry.pk] = [*versions.get(old.pk, []), _entry_text(old)]
            earlier.entries[entry.pk] = _first_few(versions[entry.pk])
    results = (each.result for lot in facts.values() for each in lot.sets)
    for ids in chunks({each.id for each in results if each and each.correction}, _IDS_A_QUERY):
        of_set: dict[int, list[Text]] = defaultdict(list)
        sets = Result.objects.filter(pk__in=ids).values("specimen_set")
        for result in Result.objects.filter(specimen_set__in=sets).order_by("pk"):
            if before := of_set[result.specimen_set_id]:
                earlier.results[result.pk] = _first_few(before)
            before.append(_result_text(result))
    return earlier


def _corrected_registers(project_id: int, facts: Mapping[int, LotFacts]) -> Lines:
    """Of what was in the lot at the time, and of the members, batches and mixes that it uses."""
    users = _users_of_corrected(project_id, facts)
    elsewhere = Q(pk__in=[])
    for model, records in users.items():
        elsewhere |= Q(subject_type=model, subject_id__in=records)
    found = list(Correction.objects.filter(Q(lot__in=facts) | elsewhere).order_by("pk"))
    sets = [each.subject_id for each in found if each.subject_type == _SET]
    results = Result.objects.filter(specimen_set__in=sets).order_by("pk")
    showed = {(_SET, result.specimen_set_id): _result_text(result) for result in results}
    for each in found:
        if "cancelled" in each.changes or _only_names_its_batch(each):
            continue
        if each.lot_id and "lot" in each.changes:
            line = about(_LEFT.format(name=each.subject_name), each.reason)
            line = with_what_it_showed(line, showed.get((each.subject_type, each.subject_id)))
        else:
            told = {key: pair for key, pair in each.changes.items() if key not in _LINKS}
            old, new = ({key: pair[side] for key, pair in told.items()} for side in (0, 1))
            line = _with_differences(about(Text.same(each.subject_name), each.reason), old, new)
        lots = {each.lot_id, *users.get(each.subject_type, {}).get(each.subject_id, ())}
        yield from ((lot_id, line) for lot_id in facts if lot_id in lots)


def _only_names_its_batch(correction: Correction) -> bool:
    """A scheduled member gets its batch once it is made. That takes nothing back."""
    first = list(correction.changes) == ["batch"] and correction.changes["batch"][0] is None
    return first and correction.subject_type == Member._meta.label_lower


def _users_of_corrected(
    project_id: int, facts: Mapping[int, LotFacts]
) -> dict[str, dict[int, set[int]]]:
    """By the model's label and the corrected record's id: the lots that use it."""
    found: dict[str, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))
    links = LotMember.objects.filter(lot__in=facts, member__last_correction__isnull=False)
    for member, lot_id in links.values_list("member", "lot"):
        found[Member._meta.label_lower][member].add(lot_id)
    corrected = {"project": project_id, "last_correction__isnull": False}
    mixes = dict(Mix.objects.filter(**corrected).values_list("name", "pk"))
    batches = set(Batch.objects.filter(**corrected).values_list("pk", flat=True))
    for lot_id, lot in facts.items():
        for batch in lot.own_batches:
            if batch.mix in mixes:
                found[Mix._meta.label_lower][mixes[batch.mix]].add(lot_id)
            if batch.id in batches:
                found[Batch._meta.label_lower][batch.id].add(lot_id)
    return found


def _with_differences(line: Text, old: Mapping[str, object], new: Mapping[str, object]) -> Text:
    changes = list(differences(old, new))
    return _ASIDE.format(line=line, aside=Text.join(changes)) if changes else line


def _members_taken_out(lot_ids: Collection[int]) -> Lines:
    for each in AuditEntry.objects.filter(lot__in=lot_ids, action=TOOK_MEMBERS_OUT).order_by("pk"):
        names = each.details["removed"]
        line = about(_TAKEN_OUT.format(count=len(names)), each.reason)
        yield each.lot_id or 0, _ASIDE.format(line=line, aside=listed(names))


def _retracted_entries(lot_ids: Collection[int]) -> Lines:
    retractions = Entry.objects.filter(lot__in=lot_ids, retracts=True).select_related("corrects")
    for entry in retractions.order_by("pk"):
        what = _TAKEN_BACK.format(entry=_entry_name(entry))
        showed = _entry_text(entry.corrects) if entry.corrects else None
        yield entry.lot_id or 0, with_what_it_showed(about(what, entry.reason), showed)


def _restated_figures(lot_ids: Collection[int]) -> Lines:
    last: dict[tuple[int, str, str], DesignFigures] = {}
    for design in DesignFigures.objects.filter(lot__in=lot_ids).order_by("pk"):
        key = design.lot_id, design.item, design.specification
        old, last[key] = last.get(key), design
        if design.reason:
            line = about(_FIGURES.format(title=item_title(design.item)), design.reason)
            yield design.lot_id, _with_differences(line, old.values if old else {}, design.values)


def _withdrawn_uploads(project_id: int, facts: Mapping[int, LotFacts]) -> Lines:
    """A lot or a set that was made again since is known by its name."""
    uploads = Upload.objects.filter(project=project_id, state=Upload.State.WITHDRAWN)
    if not (withdrawn := uploads.select_related("file").in_bulk()):
        return
    by_name = {lot.name: pk for pk, lot in facts.items()}
    by_set = defaultdict(set)
    for pk, lot in facts.items():
        for each in lot.sets:
            by_set[each.number].add(pk)
    rows: dict[tuple[int, int], list[Text]] = defaultdict(list)
    for number, lot_name, result in _withdrawn_results(withdrawn, by_name, by_set):
        for pk in by_set[number] | ({by_name[lot_name]} if lot_name in by_name else set()):
            rows[pk, result.upload_id or 0].append(about(Text.same(number), _result_text(result)))
    entries = Entry.with_unpublished.filter(upload__in=withdrawn, lot__name__in=by_name)
    for entry in entries.annotate(lot_name=F("lot__name")).order_by("pk"):
        what = _entry_name(entry)
        rows[by_name[entry.lot_name], entry.upload_id or 0].append(about(what, _entry_text(entry)))
    for (pk, upload_id), showed in rows.items():
        upload = withdrawn[upload_id]
        line = about(_WITHDRAWN.format(name=upload), upload.withdrawn_because)
        yield pk, with_what_it_showed(line, _first_few(showed))


def _withdrawn_results(
    uploads: Collection[int], lots: Collection[str], sets: Collection[str]
) -> list[tuple[str, str, Result]]:
    """With each one's set and lot. The lowest come first, as only the first few are shown."""
    results = Result.with_unpublished.filter(upload__in=uploads).annotate(
        number=F("specimen_set__number"), lot_name=F("specimen_set__lot__name")
    )
    found = results.filter(lot_name__in=lots).in_bulk()
    for numbers in chunks(sets, _IDS_A_QUERY):
        found |= results.filter(number__in=numbers).in_bulk()
    lowest_first = sorted(found.values(), key=lambda each: (min(each.decimals, default=0), each.pk))
    return [(each.number, each.lot_name, each) for each in lowest_first]
