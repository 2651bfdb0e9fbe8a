"""What the installation notes of its own running. None of it is evidence."""

from django.db import models
from django.utils import timezone

from qa.encryption import EncryptedField


class Heartbeat(models.Model):
    """When a queue last ran a periodic task, which shows the scheduler and a worker alive."""

    queue = models.CharField(max_length=20, primary_key=True)
    at = models.DateTimeField()


class TaskFailure(models.Model):
    """One row for each task and kind of error, so that a failing sweep fills no disk."""

    task = models.CharField(max_length=120)
    kind = models.CharField(max_length=120)
    traceback = models.TextField()
    count = models.PositiveIntegerField(default=0)
    last_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["task", "kind"], name="one_failure_row")]


class Backup(models.Model):
    path = models.TextField()
    size = models.PositiveBigIntegerField()
    made_at = models.DateTimeField()
    off_disk = models.BooleanField(default=False)  # on another file system than the home
    damaged = models.JSONField(default=list)  # the live files that it found missing or altered
    checked_at = models.DateTimeField(null=True)  # when a trial restore began
    passed = models.BooleanField(null=True)  # None until that has ended
    check_output = models.TextField(default="")  # of a trial that failed


class Restore(models.Model):
    """Work that was saved between these two moments is not in this database."""

    backup_made_at = models.DateTimeField()
    restored_at = models.DateTimeField(default=timezone.now)
    numbers_skipped = models.PositiveIntegerField(default=0)  # in each series; none for a move


class OneTimeKey(models.Model):
    """A request that was carried out under a one-time key, and the answer to give it again."""

    key = models.CharField(max_length=64, primary_key=True)  # a digest of the caller and the key
    request = models.CharField(max_length=64)  # a digest of its method, address and content
    attempt = models.UUIDField()  # which of the requests that bore the key was carried out
    created_at = models.DateTimeField(default=timezone.now, db_index=True)
    status = models.PositiveSmallIntegerField(null=True)  # None until it has been answered
    headers = models.JSONField(default=dict)
    body = EncryptedField(max_length=2**20, default="")  # it may show a new token
