"""The steps of a background job that makes a file. Each is safe to repeat."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from tempfile import TemporaryFile
from typing import IO, Any, Generic, TypeVar

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from qa.queue import enqueue

from ..models.jobs import Job
from ..standards.core.text import Text
from .foresight.notices import NO_BODY, Kind, notify
from .refusals import Refusal

J = TypeVar("J", bound=Job)

SILENCE = timedelta(minutes=5)  # after which a job is taken for lost
MOST_ATTEMPTS = 3
BUSY = (Job.State.WAITING, Job.State.BUILDING)

_REPORT_EVERY = 1.0  # s
_GAVE_UP = Text(
    "The work was interrupted three times. Ask for it again.", "生成过程三次中断，请重新生成。"
)
_NO_ROOM = Text("The file could not be written: {cause}.", "文件无法写入：{cause}。")
_FAULT = Text("An error stopped the work. The server's log has it.", "生成时出错，详见服务器日志。")


class Overtaken(Exception):
    """The job was given to another worker while this one was silent."""


@dataclass(frozen=True)
class Jobs(Generic[J]):
    """Those of one model. `ready` and `failed` are the titles of their notices."""

    model: type[J]
    task: str
    ready: Text
    failed: Text

    def claim(self, job_id: int) -> J | None:
        """None for a message that comes twice, or late."""
        job = self.model._default_manager.filter(pk=job_id)
        started = {"state": Job.State.BUILDING, "heard_at": timezone.now(), "done": 0}
        if not job.filter(state=Job.State.WAITING).update(attempt=F("attempt") + 1, **started):
            return None
        return job.select_related("project").get()

    def run(self, job_id: int, make: Callable[[J, IO[bytes]], None]) -> None:
        """`make` writes into a scratch file, and finishes the job."""
        if (job := self.claim(job_id)) is None:
            return
        try:
            # Not the system's temporary folder, which may be small or held in memory.
            with TemporaryFile(dir=settings.SITEQA_HOME) as file:
                make(job, file)
        except Overtaken:
            return
        except Refusal as refusal:
            self.fail(job, Text.same(refusal.message))
        except OSError as error:
            self.fail(job, _NO_ROOM.format(cause=error.strerror or error))
        except Exception:
            self.fail(job, _FAULT)
            raise

    def finish(self, job: J, **values: Any) -> None:
        """Call it in a transaction, inside `storing`."""
        if not _held(job).update(state=Job.State.READY, done=F("total"), size=job.size, **values):
            raise Overtaken
        _tell(job, self.ready, NO_BODY)

    def fail(self, job: J, problem: Text) -> None:
        failed = {"state": Job.State.FAILED, "problem_en": problem.en, "problem_zh": problem.zh}
        with transaction.atomic():
            if _held(job).update(**failed):
                _tell(job, self.failed, problem)

    def resume_lost(self) -> None:
        """The sweep: finds jobs whose message was lost, or whose worker died."""
        busy = self.model._default_manager.filter(state__in=BUSY)
        silent = busy.filter(heard_at__lt=timezone.now() - SILENCE)
        for job in silent.select_related("project"):
            if job.attempt >= MOST_ATTEMPTS:
                self.fail(job, _GAVE_UP)
            elif silent.filter(pk=job.pk).update(state=Job.State.WAITING, heard_at=timezone.now()):
                enqueue(self.task, job.pk)


class Progress:
    """Also the sign of life that keeps the sweep from starting the job again."""

    def __init__(self, job: Job, total: int = 0) -> None:
        self.job, self.done, self.total = job, 0, total
        self._reported = float("-inf")

    def advance(self, steps: int = 1) -> None:
        self.done += steps
        if time.monotonic() - self._reported >= _REPORT_EVERY:
            report_progress(self.job, self.done, self.total)
            self._reported = time.monotonic()


def report_progress(job: Job, done: int, total: int) -> None:
    if not _held(job).update(done=done, total=total, heard_at=timezone.now()):
        raise Overtaken


@contextmanager
def storing(job: Job, file: IO[bytes]) -> Iterator[None]:
    """Puts the job's file in the store, and takes it out again if the block fails."""
    stored = File(file)
    job.size = stored.size
    try:
        default_storage.delete(job.path)  # left by an installation that was restored since
        default_storage.save(job.path, stored)
        yield
    except Exception:
        default_storage.delete(job.path)
        raise


def _held(job: J) -> QuerySet[J]:
    jobs = type(job)._default_manager
    return jobs.filter(pk=job.pk, state=Job.State.BUILDING, attempt=job.attempt)


def _tell(job: Job, title: Text, body: Text) -> None:
    notify(
        job.project,
        Kind.NEWS,
        f"{job._meta.model_name} {job.pk} {job.requested_at}",
        title.format(name=str(job)),
        body,
        job.get_absolute_url(),
        people=[job.requested_by_id],
    )
