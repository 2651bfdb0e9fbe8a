"""Exporting a long list, or the marked copy of a large upload, as a background job."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import timedelta
from typing import IO, Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.http import QueryDict
from django.utils import timezone, translation

from qa.accounts.models import User
from qa.queue import enqueue

from ...models.jobs import ListExport
from ...models.projects import Project
from ...models.uploads import Upload
from ...standards.core.text import Text
from ...workbooks.writing import write_listings
from ..access import roles_of
from ..jobs import BUSY, Jobs, Progress, storing
from .catalogue import EXPORTS, count_records, export_list
from .marked import is_small, write_marked_copy

KEPT_FOR = timedelta(days=1)
JOBS = Jobs(
    ListExport,
    "inspections.export_list",
    ready=Text("{name} is ready to download", "{name} 已生成，可以下载"),
    failed=Text("{name} could not be made", "{name} 未能生成"),
)


def start_if_long(actor: User, project: Project, name: str, query: QueryDict) -> ListExport | None:
    """None for a list that is short enough to export at once."""
    total = count_records(project, roles_of(actor, project), name, query)
    if total <= EXPORTS[name].most_at_once:
        return None
    return _start(actor, project, total, name=name, query=query.urlencode(), upload=None)


def mark_if_large(actor: User, upload: Upload) -> ListExport | None:
    """None for a file that is small enough to mark at once."""
    if is_small(upload):
        return None
    return _start(actor, upload.project, 0, name="uploads", upload=upload)


def _start(actor: User, project: Project, total: int, **wanted: Any) -> ListExport:
    """It writes no record, so a reader may ask too. Asking again gives the job under way."""
    wanted |= {"project": project, "requested_by": actor, "language": translation.get_language()}
    with transaction.atomic():
        if underway := ListExport.objects.filter(state__in=BUSY, **wanted).first():
            return underway
        job = ListExport.objects.create(total=total, **wanted)
        enqueue(JOBS.task, job.pk)
    return job


def build_export(job_id: int) -> None:
    JOBS.run(job_id, _write)


def sweep_exports() -> None:
    """Resumes those that were lost, and removes those that have been kept long enough."""
    JOBS.resume_lost()
    old = ListExport.objects.filter(heard_at__lt=timezone.now() - KEPT_FOR)
    for job in old.exclude(state__in=BUSY):
        default_storage.delete(job.path)
        job.delete()


def _write(job: ListExport, file: IO[bytes]) -> None:
    with translation.override(job.language), timezone.override(job.project.zone):
        if job.upload:
            _write_marked(job.upload, Progress(job), file)
        else:
            _write_list(job, file)
    with storing(job, file), transaction.atomic():
        JOBS.finish(job)


def _write_marked(upload: Upload, progress: Progress, file: IO[bytes]) -> None:
    def on_row(rows: int) -> None:
        progress.total = rows
        progress.advance()

    write_marked_copy(upload, file, on_row)


def _write_list(job: ListExport, file: IO[bytes]) -> None:
    progress, roles = Progress(job, job.total), roles_of(job.requested_by, job.project)

    def counted(rows: Iterable[Any]) -> Iterator[Any]:
        for row in rows:
            progress.advance()
            yield row

    listings = export_list(job.project, roles, job.name, QueryDict(job.query))
    write_listings((replace(each, rows=counted(each.rows)) for each in listings), file)
