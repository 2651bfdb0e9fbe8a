"""The job that prints many lots' forms: a plain zip, with no evidence and no seal."""

from inspections.models.dossiers import Dossier
from inspections.models.lots import IS_ASSESSMENT, Lot
from inspections.services.jobs import Progress
from inspections.services.planning.progress import not_begun

from ..documents import Format
from ..records.loading import lot_source
from ..records.lot import NAME, lot_record
from ..site_forms.printing import on_forms_in_use
from ..typography import shortened
from .archive import Archive, path_of
from .scope import Scope
from .volumes import DRAFTS

_LONGEST_NAME = 20  # ems


def add_forms(dossier: Dossier, archive: Archive, progress: Progress) -> None:
    lots, language = Scope(dossier.project, dossier.building).lots, dossier.language
    wanted = lots.exclude(IS_ASSESSMENT).exclude(verdict=None).exclude(pk__in=not_begun(lots))
    ids = list(wanted.values_list("pk", flat=True))
    progress.total = len(ids)
    for number, lot_id in enumerate(ids, 1):
        lot = Lot.with_unpublished.select_related("project", "verdict").get(pk=lot_id)
        source = lot_source(lot, dossier.site_url)
        folder = [DRAFTS.into(language)] if source.provenance.draft else []
        stem = f"{number:04} {shortened(lot.name, _LONGEST_NAME, keep_start=True)}"
        pdf = Format.PDF.render(lot_record(source), language)
        archive.add(path_of(*folder, f"{stem} {NAME.into(language)}.pdf"), pdf)
        for name, content in on_forms_in_use(lot, source, language):
            archive.add(path_of(*folder, f"{stem} {name.into(language)}.xlsx"), content)
        progress.advance()
