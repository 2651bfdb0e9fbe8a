"""Taking, checking and restoring backups, and noting each for the status page and the tablets."""

from datetime import datetime, timedelta
from pathlib import Path

from django.db import transaction
from django.db.models import Max, Q
from django.utils import timezone

from qa.accounts.models import User
from qa.backups.archive import BackupError, Manifest, read_manifest
from qa.backups.restoring import restore_backup
from qa.backups.room import is_on_live_disk
from qa.backups.schedule import back_up_daily, back_up_on_request
from qa.backups.schema import pending_migrations
from qa.backups.trial import LONGEST_STEP, try_restoring
from qa.backups.writing import describe_damage, write_backup
from qa.queue import enqueue

from ..models.operations import Backup, Restore
from .access import require_admin
from .accounts import revoke_all_tokens
from .numbering import numbers_to_skip

DAILY_BACKUP, REQUESTED_BACKUP = "inspections.back_up", "inspections.back_up_as_requested"
CHECK_AFTER = timedelta(minutes=15)  # so that a start is not slowed by both a backup and its check
CHECK_ABANDONED = timedelta(seconds=2 * LONGEST_STEP)


class DamagedFiles(BackupError):
    """The backup was written, but could not hold every file intact."""


def back_up_to(path: Path) -> None:
    manifest = write_backup(path)
    _note_backup(path, manifest)
    if manifest.damaged:
        advice = f"{path} holds all else. Keep your older backups, and send these files again."
        raise DamagedFiles(describe_damage(manifest.damaged) + advice)


def back_up_if_due() -> None:
    if User.objects.exists() and (path := back_up_daily(_last_proven("daily-"))):
        _note_backup(path, read_manifest(path))


def request_backup(actor: User) -> None:
    require_admin(actor)
    enqueue(REQUESTED_BACKUP)


def back_up_as_requested() -> None:
    path = back_up_on_request(_last_proven("manual-"))
    _note_backup(path, read_manifest(path))


def _last_proven(kind: str) -> Path | None:
    proven = Backup.objects.filter(passed=True, path__contains=kind).order_by("made_at").last()
    return Path(proven.path) if proven else None


def _note_backup(path: Path, manifest: Manifest | None) -> None:
    if manifest and not pending_migrations():  # or the table may not be as the model has it
        Backup.objects.create(
            path=str(path.resolve()),
            size=path.stat().st_size,
            made_at=manifest.made_at,
            off_disk=not is_on_live_disk(path),
            damaged=manifest.damaged,
        )


def backups_in_reach() -> list[Backup]:
    """Newest first, without those that were since deleted, replaced or carried away."""
    return [each for each in Backup.objects.order_by("-made_at")[:100] if _is_in_reach(each)]


def _is_in_reach(backup: Backup) -> bool:
    try:
        return Path(backup.path).stat().st_size == backup.size
    except OSError:
        return False


def check_newest_backup() -> None:
    now, newest = timezone.now(), next(iter(backups_in_reach()), None)
    if newest is None or newest.made_at > now - CHECK_AFTER:
        return
    row = Backup.objects.filter(pk=newest.pk)
    unclaimed = Q(checked_at=None) | Q(checked_at__lt=now - CHECK_ABANDONED)
    if row.filter(unclaimed, passed=None).update(checked_at=now):
        fault = try_restoring(Path(newest.path))
        row.update(passed=not fault, check_output=fault)


def restore_from(
    path: Path, *, skip_damaged_files: bool = False, trial: bool = False, moving: bool = False
) -> Restore:
    """`moving` says that nothing was saved after the backup."""
    manifest = restore_backup(path, skip_damaged_files=skip_damaged_files, trial=trial)
    return note_restore(manifest.made_at, moving=moving or trial)


@transaction.atomic
def note_restore(backup_made_at: datetime, *, moving: bool = False) -> Restore:
    """Unless it is a move, numbers may have been given, and tokens revoked, since the backup."""
    restore = Restore(backup_made_at=backup_made_at)
    if not moving:
        restore.numbers_skipped = numbers_to_skip(restore.restored_at - backup_made_at)
        revoke_all_tokens()
    restore.save()
    return restore


def restored_at() -> datetime | None:
    """When it changes, a tablet sends again what it has kept."""
    return Restore.objects.order_by("pk").values_list("restored_at", flat=True).last()


def backed_up_to() -> datetime | None:
    """What was saved before this moment is in a backup that has been restored and verified."""
    return Backup.objects.filter(passed=True).aggregate(newest=Max("made_at"))["newest"]
