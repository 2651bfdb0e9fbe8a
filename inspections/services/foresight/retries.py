"""When a notice that a receiver did not take is sent again."""

from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from ...models.foresight import Delivery

MOST_ATTEMPTS = 78  # about three days
_FIRST_WAIT, _LONGEST_WAIT = timedelta(minutes=1), timedelta(hours=1)


def describe(error: Exception) -> str:
    text = (str(error) or type(error).__name__).replace("\0", "")[:300]
    return text.encode(errors="replace").decode()  # it may quote what a receiver answered


def undelivered() -> QuerySet[Delivery]:
    """Those whose last attempt failed."""
    return Delivery.objects.filter(sent_at=None).exclude(error="")


def note_failure(delivery: Delivery, error: Exception) -> None:
    """`delivery` is as it was read before the attempt."""
    attempts = delivery.attempts + 1
    wait = min(_LONGEST_WAIT, _FIRST_WAIT * 2 ** min(delivery.attempts, 10))
    again = timezone.now() + wait if attempts < MOST_ATTEMPTS else None
    row = Delivery.objects.filter(pk=delivery.pk)
    row.update(attempts=attempts, due_at=again, error=describe(error))
