"""The running numbers that people read: of nonconformances, findings, lots and sets.

Papers printed after a backup bear numbers that its restore knows nothing of. So each series then
skips ahead, by more the older the backup is: a second restore of it passes the first.
"""

import re
from datetime import datetime, timedelta
from typing import Any

from django.db.models import BigIntegerField, F, Max, QuerySet
from django.db.models.expressions import Combinable
from django.db.models.functions import Cast, Substr

from ..models.operations import Restore

LEAST_SKIPPED = 1000


def numbers_to_skip(lost: timedelta) -> int:
    return LEAST_SKIPPED + max(0, lost // timedelta(minutes=1))


def next_number(series: QuerySet[Any], begun: datetime, prefix: str | None = None) -> int:
    """`begun` is when the series' project or batch was recorded. Hold the project's lock.

    With a prefix, each record's `number` is text: the prefix, and then the running number.
    """
    running: Combinable = F("number")
    if prefix is not None:
        series = series.filter(number__regex=rf"^{re.escape(prefix)}[0-9]{{1,9}}$")
        running = Cast(Substr("number", len(prefix) + 1), BigIntegerField())

    def last_of(records: QuerySet[Any]) -> int:
        return records.aggregate(last=Max(running))["last"] or 0

    skipped_to = 0
    for restore in Restore.objects.filter(restored_at__gt=begun).order_by("pk"):
        restored = series.filter(created_at__lt=restore.restored_at)
        skipped_to = max(skipped_to, last_of(restored)) + restore.numbers_skipped
    return max(skipped_to, last_of(series)) + 1
