from datetime import timedelta
from typing import Any

from celery import Task, shared_task
from celery.signals import task_failure
from django.core.management import call_command

from qa.queue import BULK, QUICK, bulk_task, every

from ..services import backups, operations, repeats


@shared_task(name="inspections.heartbeat")
def heartbeat() -> None:
    operations.note_heartbeat(QUICK)


@bulk_task("inspections.bulk_heartbeat")
def bulk_heartbeat() -> None:
    operations.note_heartbeat(BULK)


@bulk_task(backups.DAILY_BACKUP)
def back_up() -> None:
    backups.back_up_if_due()


@bulk_task(backups.REQUESTED_BACKUP)
def back_up_as_requested() -> None:
    backups.back_up_as_requested()


@bulk_task("inspections.check_backup")
def check_backup() -> None:
    backups.check_newest_backup()


@bulk_task("inspections.forget_sessions")
def forget_sessions() -> None:
    call_command("clearsessions")
    repeats.forget_old_keys()


@task_failure.connect
def note_failure(sender: "Task[Any, Any]", exception: BaseException, **_: Any) -> None:
    operations.note_failure(sender.name, exception)


every(timedelta(minutes=1), heartbeat)
every(timedelta(minutes=1), bulk_heartbeat)
every(timedelta(minutes=10), back_up)
every(timedelta(minutes=10), check_backup)
every(timedelta(hours=6), forget_sessions)
