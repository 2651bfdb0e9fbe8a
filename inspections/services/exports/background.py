"""Exporting a long list as a background job."""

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
from ...standards.core.text import Text
from ...workbooks.writing import write_listings
from ..access import roles_of
from ..jobs import BUSY, Jobs, Progress, storing
from .catalogue import EXPORTS, count_records, export_list

KEPT_FOR = timedelta(days=1)
JOBS = Jobs(
    ListExport,
    "inspections.export_list",
    ready=Text("{name} is ready to download", "{name} 已生成，可以下载"),
    failed=Text("{name} could not be made", "{name} 未能生成"),
)


def start_if_long(actor: User, project: Project, name: str, query: QueryDict) -> ListExport | None:
    """None for a list that is short enough to export at once.

    It writes no record, so a reader may ask too. Asking again gives the job that is under way.
    """
    total = count_records(project, roles_of(actor, project), name, query)
    if total <= EXPORTS[name].most_at_once:
        return None
    wanted: dict[str, Any] = {
        "project": project,
        "requested_by": actor,
        "name": name,
        "query": query.urlencode(),
        "language": translation.get_language(),
    }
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
    progress, roles = Progress(job, job.total), roles_of(job.requested_by, job.project)

    def counted(rows: Iterable[Any]) -> Iterator[Any]:
        for row in rows:
            progress.advance()
            yield row

    with translation.override(job.language), timezone.override(job.project.zone):
        listings = export_list(job.project, roles, job.name, QueryDict(job.query))
        write_listings((replace(each, rows=counted(each.rows)) for each in listings), file)
    with storing(job, file), transaction.atomic():
        JOBS.finish(job)
