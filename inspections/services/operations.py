"""Background work: noting how it goes, and the state of the installation for its admin."""

import shutil
import traceback
from dataclasses import dataclass
from datetime import datetime, timedelta

import redis
from django.conf import settings
from django.db import connection
from django.db.models import F
from django.utils import timezone

from qa.accounts.models import User
from qa.queue import BULK, QUICK

from ..models.lots import Lot
from ..models.operations import Backup, Heartbeat, Restore, TaskFailure
from .access import require_admin
from .backups import DAILY_BACKUP, REQUESTED_BACKUP
from .backups import back_up_if_due as back_up_if_due
from .backups import back_up_to as back_up_to
from .foresight.retries import undelivered

LONGEST_SILENCE = {QUICK: timedelta(minutes=3), BULK: timedelta(minutes=30)}
LONGEST_STALE = timedelta(minutes=2)
OLDEST_BACKUP = timedelta(days=2)
OLDEST_COPY = timedelta(days=7)
RESTORE_SHOWN = timedelta(days=14)
LEAST_FREE_BYTES = 2**30


def note_heartbeat(queue: str) -> None:
    Heartbeat.objects.update_or_create(queue=queue, defaults={"at": timezone.now()})


def note_failure(task: str, error: BaseException) -> None:
    text = "".join(traceback.format_exception(error))[-8000:].replace("\0", "")
    latest = {"traceback": text, "last_at": timezone.now()}
    TaskFailure.objects.update_or_create(
        task=task,
        kind=type(error).__name__,
        defaults=latest | {"count": F("count") + 1},
        create_defaults=latest | {"count": 1},
    )


def clear_failures(actor: User) -> None:
    require_admin(actor)
    TaskFailure.objects.all().delete()


@dataclass(frozen=True)
class QueueStatus:
    name: str
    last_heard: datetime | None
    waiting: int | None  # known only of a broker that answers

    @property
    def is_well(self) -> bool:
        return _is_within(self.last_heard, LONGEST_SILENCE[self.name])


@dataclass(frozen=True)
class Status:
    database: str
    database_bytes: int
    free_bytes: int
    has_broker: bool
    broker_error: str
    queues: list[QueueStatus]
    stale_lots: int
    oldest_stale: Lot | None
    failures: list[TaskFailure]
    last_backup: Backup | None
    last_checked: Backup | None = None
    last_off_disk: Backup | None = None
    recent_restore: Restore | None = None  # that may have lost work
    undelivered: int = 0  # notices

    @property
    def has_room(self) -> bool:
        return self.free_bytes >= LEAST_FREE_BYTES

    @property
    def keeps_up(self) -> bool:
        return not self.oldest_stale or _is_within(self.oldest_stale.stale_since, LONGEST_STALE)

    @property
    def is_backed_up(self) -> bool:
        last = self.last_backup
        is_recent = last is not None and _is_within(last.made_at, OLDEST_BACKUP)
        return is_recent and not (last and last.damaged) and not self.backup_fault

    @property
    def backup_fault(self) -> str:
        """Why the newest attempt failed, unless a backup has been made since."""
        for failure in self.failures:
            is_news = not self.last_backup or failure.last_at > self.last_backup.made_at
            if is_news and failure.task in (DAILY_BACKUP, REQUESTED_BACKUP):
                return failure.traceback.rpartition(f"{failure.kind}: ")[2].strip()
        return ""

    @property
    def is_proven(self) -> bool:
        last = self.last_checked
        return last is not None and bool(last.passed) and _is_within(last.made_at, OLDEST_BACKUP)

    @property
    def has_copy_off_disk(self) -> bool:
        last = self.last_off_disk
        return last is not None and _is_within(last.made_at, OLDEST_COPY)


def read_status(actor: User) -> Status:
    require_admin(actor)
    has_broker = settings.TASK_MODE == "broker"
    waiting, broker_error = _ask_broker() if has_broker else ({}, "")
    heard = dict(Heartbeat.objects.values_list("queue", "at"))
    stale = Lot.objects.filter(stale_since__isnull=False)
    backups = Backup.objects.order_by("made_at")
    restores = Restore.objects.filter(numbers_skipped__gt=0).order_by("pk")
    version = ".".join(map(str, connection.get_database_version()))
    return Status(
        database=f"{connection.display_name} {version}",
        database_bytes=_database_bytes(),
        free_bytes=shutil.disk_usage(settings.SITEQA_HOME).free,
        has_broker=has_broker,
        broker_error=broker_error,
        queues=[QueueStatus(name, heard.get(name), waiting.get(name)) for name in (QUICK, BULK)],
        stale_lots=stale.count(),
        oldest_stale=stale.select_related("project").order_by("stale_since").first(),
        failures=list(TaskFailure.objects.order_by("-last_at")),
        last_backup=backups.last(),
        last_checked=backups.exclude(passed=None).last(),
        last_off_disk=backups.filter(off_disk=True).last(),
        recent_restore=restores.filter(restored_at__gt=timezone.now() - RESTORE_SHOWN).last(),
        undelivered=undelivered().count(),
    )


def _is_within(moment: datetime | None, age: timedelta) -> bool:
    return moment is not None and timezone.now() - moment <= age


def _ask_broker() -> tuple[dict[str, int], str]:
    """How many messages wait in each queue, or else why that is not known."""
    try:
        url = settings.CELERY_BROKER_URL
        with redis.Redis.from_url(url, socket_timeout=2, socket_connect_timeout=2) as broker:
            lengths = broker.pipeline().llen(QUICK).llen(BULK).execute()
    except redis.RedisError as error:
        return {}, str(error)
    return dict(zip((QUICK, BULK), lengths, strict=True)), ""


def _database_bytes() -> int:
    query = "SELECT pg_database_size(current_database())"
    if connection.vendor == "sqlite":
        query = "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()"
    with connection.cursor() as cursor:
        cursor.execute(query)
        return cursor.fetchone()[0]
