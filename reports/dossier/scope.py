"""What belongs in the dossier of a project, or of one of its buildings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet

from inspections.models.assessments import Assessment, LateChange
from inspections.models.audit import AuditEntry, Correction
from inspections.models.batches import Batch, Mix, SharedBatch
from inspections.models.confirmations import LimitConfirmation
from inspections.models.dossiers import ArchiveDocument
from inspections.models.drawings import Drawing, DrawingRange, Pin
from inspections.models.entries import DesignFigures, Entry, ProjectLimit
from inspections.models.files import Attachment, StoredFile
from inspections.models.findings import Finding, FindingFile, FindingReply, ParallelMeasurement
from inspections.models.holds import HoldRelease
from inspections.models.instruments import Calibration, Instrument, Laboratory
from inspections.models.lots import GroupedLot, Lot, StrengthGroup
from inspections.models.members import Draw, LotMember, Member, SampleSwap
from inspections.models.mix_designs import MixApproval, MixDesign, TrialResults
from inspections.models.nonconformances import Nonconformance, Reply, ReplyFile
from inspections.models.planning import DesignBasis, LotPlan
from inspections.models.projects import Building, Project, Storey
from inspections.models.specimens import DailyTemperature, Result, SpecimenSet
from inspections.models.uploads import Upload
from inspections.standards.registry import KINDS


@dataclass(frozen=True)
class Scope:
    project: Project
    building: Building | None = None

    @property
    def lots(self) -> QuerySet[Lot]:
        """A building's are those on its storeys, those poured there, and the project-wide ones."""
        lots = Lot.objects.filter(project=self.project).order_by("pk")
        if self.building is None:
            return lots
        poured = Batch.objects.filter(storey__building=self.building).values("lot")
        everywhere = [code for code, kind in KINDS.items() if kind.whole_project]
        here = Q(storey__building=self.building) | Q(pk__in=poured)
        here |= Q(assessment__building=self.building)
        return lots.filter(here | Q(kind__in=everywhere, storey=None))

    @cached_property
    def lot_ids(self) -> list[int]:
        """Read once: as a subquery, PostgreSQL with stale statistics runs `lots` for every row."""
        return list(self.lots.values_list("pk", flat=True))

    @property
    def unplaced_lots(self) -> QuerySet[Lot]:
        """Lots that might be this building's, but name no place."""
        poured = Batch.objects.filter(project=self.project, storey__isnull=False, lot__isnull=False)
        unplaced = Lot.objects.filter(project=self.project, storey=None, assessment=None)
        return unplaced.exclude(pk__in=self.lot_ids).exclude(pk__in=poured.values("lot"))

    @property
    def documents(self) -> QuerySet[ArchiveDocument]:
        filed = ArchiveDocument.objects.filter(project=self.project).order_by("pk")
        return (
            filed.filter(Q(building=self.building) | Q(building=None)) if self.building else filed
        )

    def of_lots(self, model: Any, *paths: str) -> QuerySet[Any]:
        """The project's rows; for a building, those that one of the paths leads to a lot from."""
        rows: QuerySet[Any] = model._default_manager.filter(project=self.project).order_by("pk")
        if self.building is None or not paths:
            return rows
        leads = Q(*(Q(**{f"{path}__in": self.lot_ids}) for path in paths), _connector=Q.OR)
        return rows.filter(leads).distinct()

    def tables(self) -> Iterator[tuple[str, QuerySet[Any]]]:
        """The data. The log tells of the whole project, so only the project's dossier has it."""
        yield "lots", self.lots
        yield "archive-documents", self.documents
        for name, (model, *paths) in _TABLES.items():
            yield name, self.of_lots(model, *paths)
        if self.building is None:
            yield "audit-log", AuditEntry.objects.filter(chain=self.project.pk).order_by("sequence")

    def evidence_files(self) -> QuerySet[StoredFile]:
        """Photos, reports and workbooks, also of evidence that has been corrected since."""
        tables = dict(self.tables())
        uploads = Upload.objects.filter(
            Q(pk__in=tables["results"].values("upload"))
            | Q(pk__in=tables["entries"].values("upload"))
            | Q(pk__in=tables["temperatures"].values("upload"))
        )
        with_files = ("attachments", "reply-files", "finding-files", "drawings", "calibrations")
        holders = uploads, *(tables[name] for name in with_files)
        held = Q(*(Q(pk__in=rows.values("file")) for rows in holders), _connector=Q.OR)
        return StoredFile.objects.filter(held)


_TABLES: dict[str, tuple[Any, ...]] = {
    "buildings": (Building,),
    "storeys": (Storey,),
    "design-bases": (DesignBasis,),
    "lot-plans": (LotPlan,),
    "drawings": (Drawing,),
    "drawing-ranges": (DrawingRange,),
    "pins": (Pin,),
    "mixes": (Mix,),
    "mix-designs": (MixDesign,),
    "mix-trials": (TrialResults,),
    "mix-approvals": (MixApproval,),
    "instruments": (Instrument,),
    "calibrations": (Calibration,),
    "labs": (Laboratory,),
    "limits": (ProjectLimit,),
    "temperatures": (DailyTemperature,),
    "strength-groups": (StrengthGroup, "lots"),
    "grouped-lots": (GroupedLot, "lot"),
    "assessments": (Assessment, "lot"),
    "late-changes": (LateChange, "assessment__lot"),
    "batches": (Batch, "lot", "shares__lot"),
    "shared-batches": (SharedBatch, "lot"),
    "members": (Member, "lots"),
    "lot-members": (LotMember, "lot"),
    "draws": (Draw, "lot"),
    "sample-swaps": (SampleSwap, "lot"),
    "specimen-sets": (SpecimenSet, "lot"),
    "results": (Result, "specimen_set__lot"),
    "entries": (Entry, "lot"),
    "design-figures": (DesignFigures, "lot"),
    "attachments": (Attachment, "entry__lot", "result__specimen_set__lot"),
    "corrections": (Correction, "lot"),
    "nonconformances": (Nonconformance, "lot"),
    "replies": (Reply, "nonconformance__lot"),
    "reply-files": (ReplyFile, "reply__nonconformance__lot"),
    "findings": (Finding, "lot"),
    "finding-replies": (FindingReply, "finding__lot"),
    "finding-files": (FindingFile, "finding__lot"),
    "parallel-measurements": (ParallelMeasurement, "lot"),
    "limit-confirmations": (LimitConfirmation,),
    "hold-releases": (HoldRelease, "lot"),
}
