"""An upload's rows, written in short transactions. Nobody sees them until they are published."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from django.db import models
from django.utils import timezone

from ...models.entries import Entry
from ...models.lots import Lot
from ...models.specimens import DailyTemperature, Result, SpecimenSet
from ...models.uploads import UploadLot
from ...standards.core.facts import ResultFacts
from ...workbooks.bulk import without_collection
from ...workbooks.records import SetRow
from ..lots import new_lot
from ..staleness import chunks
from ..writes import LONGEST_REASON
from .bulk_rows import Rows
from .leases import Lease
from .plan import KnownSet, Plan

T = TypeVar("T")
Manifest = dict[str, dict[int, str]]

CHUNK = 4_000
STARTS_AT, ENDS_AT = 35, 95  # % of the progress bar

_SHEET_NAME = Result._meta.get_field("sheet").max_length


class Staging:
    def __init__(self, lease: Lease, plan: Plan) -> None:
        self._lease, self._plan, self._upload = lease, plan, lease.upload
        self._lot_ids = {name: lot.pk for name, lot in plan.lots.items()}
        self._same = {
            "project_id": plan.project.pk,
            "created_at": timezone.now(),
            "created_by_id": lease.upload.created_by_id,
            "upload_id": lease.upload.pk,
        }
        self._done = 0
        self._total = 2 * len(plan.reading.sets) + len(plan.entries) + 2 * len(plan.new_lots) + 1
        self.manifest: Manifest = defaultdict(dict)

    @without_collection()
    def write(self) -> Manifest:
        self._write_lots()
        for rows in _chunks(self._plan.new_sets):
            self._write_new_sets(rows)
        for known in _chunks(self._plan.changed_sets):
            earlier = [each.before.result.id if each.before.result else None for each in known]
            results = [(e.set_id, e.row, e.after.result) for e in known if e.after.result]
            self._write_results(results, earlier, [self._reason(each) for each in known])
        self._write_entries()
        self._write_days()
        return self.manifest

    def _insert(
        self, model: type[models.Model], same: dict[str, Any], **columns: Sequence[Any]
    ) -> Sequence[int]:
        rows = Rows(model, self._same | same, **columns)
        with self._lease.chunk(progress=self._progress()):
            self._done += len(rows.insert())
        self.manifest[model._meta.label_lower] |= rows.digests()
        return rows.ids

    def _progress(self) -> int:
        return min(ENDS_AT, STARTS_AT + (ENDS_AT - STARTS_AT) * self._done // self._total)

    def _write_lots(self) -> None:
        plan = self._plan
        for ids in _chunks(sorted(plan.written_lot_ids)):
            with self._lease.chunk():
                Rows(UploadLot, self._same, lot_id=ids).insert()
        for kind in dict.fromkeys(plan.new_lots.values()):
            pattern = vars(new_lot(plan.project, kind=kind, hidden=True))
            for names in _chunks([name for name, of in plan.new_lots.items() if of == kind]):
                rows = Rows(Lot, pattern | self._same, name=names)
                with self._lease.chunk():
                    Rows(UploadLot, self._same | {"made": True}, lot_id=rows.insert()).insert()
                self._lot_ids |= zip(names, rows.ids, strict=True)
                self.manifest[Lot._meta.label_lower] |= rows.digests(hidden=False)

    def _write_new_sets(self, rows: Sequence[SetRow]) -> None:
        sets = [row.facts for row in rows]
        ids = self._insert(
            SpecimenSet,
            {},
            number=[each.number for each in sets],
            grade=[each.grade for each in sets],
            curing=[str(each.curing) for each in sets],
            purpose=[str(each.purpose) for each in sets],
            test_age=[each.test_age for each in sets],
            design_age=[each.design_age for each in sets],
            cast_date=[each.cast_date for each in sets],
            location=[row.paperwork.location for row in rows],
            lot_id=[self._lot_ids.get(row.lot) for row in rows],
        )
        pairs = zip(ids, rows, strict=True)
        results = [(pk, row, row.facts.result) for pk, row in pairs if row.facts.result]
        self._write_results(results, [None] * len(results), [""] * len(results))

    def _reason(self, known: KnownSet) -> str:
        """A difference goes with the result, so that whoever signs its lot is shown it."""
        said = (known.difference.zh, known.difference.en) if known.difference else ()
        return (
            " ".join((*said, self._upload.reason))[:LONGEST_REASON] if known.before.result else ""
        )

    def _write_results(
        self,
        tested: Sequence[tuple[int, SetRow, ResultFacts]],
        corrects: Sequence[int | None],
        reasons: Sequence[str],
    ) -> None:
        if not tested:
            return
        set_ids, rows, results = zip(*tested, strict=True)
        self._insert(
            Result,
            {},
            specimen_set_id=set_ids,
            basis=[str(each.basis) for each in results],
            figures=[each.figures for each in results],  # JSON holds a decimal as a string
            size=[each.size for each in results],
            size_factor=[each.size_factor for each in results],
            test_date=[each.test_date for each in results],
            age=[each.age for each in results],
            reported_value=[str(row.reported or "") for row in rows],
            written_grade=[each.written_grade for each in results],
            lab=[row.paperwork.lab for row in rows],
            commission_number=[row.paperwork.commission_number for row in rows],
            report_number=[row.paperwork.report_number for row in rows],
            sheet=[row.place.sheet[:_SHEET_NAME] for row in rows],
            cell=[row.place.cell for row in rows],
            corrects_id=corrects,
            reason=reasons,
        )

    def _write_entries(self) -> None:
        for planned in _chunks(self._plan.changed_entries):
            rows = [each.row for each in planned]
            self._insert(
                Entry,
                {},
                lot_id=[self._lot_ids.get(row.lot) for row in rows],
                item=[row.facts.item for row in rows],
                member=[row.facts.member for row in rows],
                batch_id=[row.facts.batch for row in rows],
                instrument_id=[each.instrument_id for each in planned],
                taken_at=[each.taken_at for each in planned],
                values=[row.facts.values for row in rows],
                note=[row.facts.note for row in rows],
                sheet=[row.place.sheet[:_SHEET_NAME] for row in rows],
                cell=[row.place.cell for row in rows],
                corrects_id=[each.before and each.before.id for each in planned],
                reason=[self._upload.reason if each.before else "" for each in planned],
            )

    def _write_days(self) -> None:
        for days in _chunks(self._plan.changed_days):
            self._insert(
                DailyTemperature,
                {},
                day=[each.day for each in days],
                mean=[each.mean for each in days],
                reason=["" if each.before is None else self._upload.reason for each in days],
            )


def _chunks(rows: Sequence[T]) -> Iterator[list[T]]:
    return chunks(rows, CHUNK)


def clear_staged(lease: Lease) -> None:
    """Delete what an attempt left behind that was never published."""
    upload = lease.upload
    for model in (Result, Entry, DailyTemperature, SpecimenSet):
        staged = model.with_unpublished.filter(upload=upload)
        while ids := list(staged.values_list("pk", flat=True)[:CHUNK]):
            with lease.chunk():
                _delete(model.with_unpublished.filter(pk__in=ids))
    while links := list(upload.lot_links.values_list("pk", "lot", "made")[:CHUNK]):
        with lease.chunk():
            _delete(UploadLot.objects.filter(pk__in=[pk for pk, _, _ in links]))
            _delete(Lot.with_unpublished.filter(pk__in=[lot for _, lot, made in links if made]))


def _delete(rows: models.QuerySet[Any]) -> None:
    # Nothing can point at a row that nobody has seen, so the collector has nothing to look for.
    rows._raw_delete(rows.db)
