"""Asking for a dossier, finishing and removing it, and filing documents for it."""

from collections.abc import Sequence
from functools import partial
from typing import IO, Any

import msgspec
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User
from qa.queue import enqueue

from ..models.dossiers import ArchiveDocument, Dossier
from ..models.projects import RECORD_KEEPERS, Building, Project
from ..standards.core.text import Text
from ..standards.grouted.archive import Holding
from . import jobs
from .refusals import Conflict, Invalid, require_reason
from .storage import keep_file
from .validation import validate
from .writes import writing

TASK = "reports.build_dossier"
JOBS = jobs.Jobs(
    Dossier,
    TASK,
    ready=Text("The dossier of {name} is ready", "{name} 的归档资料包已生成"),
    failed=Text("The dossier of {name} could not be made", "{name} 的归档资料包未能生成"),
)
# The names that these had before other jobs shared them.
SILENCE, MOST_ATTEMPTS, Overtaken = jobs.SILENCE, jobs.MOST_ATTEMPTS, jobs.Overtaken


def request_dossier(
    actor: User,
    project: Project,
    *,
    site_url: str,
    building: Building | None = None,
    language: str = Dossier.Language.CHINESE,
    forms_only: bool = False,
) -> Dossier:
    """Asking again while the same one is being made gives that one."""
    with writing(actor, project, *RECORD_KEEPERS) as write:
        if building and building.project_id != project.pk:
            raise Invalid.field("building", _("This building is not in the project."))
        wanted: dict[str, Any] = {
            "project": project,
            "building": building,
            "language": language,
            "forms_only": forms_only,
        }
        if underway := Dossier.objects.filter(state__in=jobs.BUSY, **wanted).first():
            return underway
        dossier = Dossier(**wanted, site_url=site_url, requested_by=actor)
        validate(dossier)
        dossier.save()
        write.log(gettext_noop("Asked for a dossier"), [], details={"dossier": str(dossier)})
        enqueue(TASK, dossier.pk)
    return dossier


def remove_dossier(actor: User, dossier: Dossier) -> None:
    with writing(actor, dossier.project, *RECORD_KEEPERS) as write:
        dossier.refresh_from_db()
        if dossier.is_busy:
            raise Conflict(_("This dossier is still being put together."))
        write.log(gettext_noop("Removed a dossier"), [], details=_details(dossier))
        transaction.on_commit(partial(default_storage.delete, dossier.path), robust=True)
        dossier.delete()


def finish(dossier: Dossier, archive: IO[bytes], sha256: str, holdings: Sequence[Holding]) -> None:
    dossier.sha256 = sha256
    with jobs.storing(dossier, archive), writing(None, dossier.project) as write:
        JOBS.finish(dossier, sha256=sha256, holdings_json=msgspec.to_builtins(holdings))
        write.log(gettext_noop("Made a dossier"), [], details=_details(dossier))


def claim(dossier_id: int) -> Dossier | None:
    return JOBS.claim(dossier_id)


def report_progress(dossier: Dossier, done: int, total: int) -> None:
    jobs.report_progress(dossier, done, total)


def fail(dossier: Dossier, problem: Text) -> None:
    JOBS.fail(dossier, problem)


def resume_lost_dossiers() -> None:
    JOBS.resume_lost()


def file_document(
    actor: User,
    project: Project,
    *,
    heading: str,
    file: "File[Any]",
    building: Building | None = None,
) -> ArchiveDocument:
    stored = keep_file(file)
    with writing(actor, project, *RECORD_KEEPERS) as write:
        document = ArchiveDocument(heading=heading, building=building, file=write.insert(stored))
        write.log(
            gettext_noop("Filed a document for the archive"), [write.insert(document), stored]
        )
    return document


def withdraw_document(actor: User, document: ArchiveDocument, *, reason: str) -> None:
    """Later dossiers leave it out. Its bytes are kept."""
    with writing(actor, document.project, *RECORD_KEEPERS) as write:
        action = gettext_noop("Withdrew a document from the archive")
        write.remove([document], action, require_reason(reason))


def _details(dossier: Dossier) -> dict[str, str]:
    return {"dossier": str(dossier), "sha256": dossier.sha256}
