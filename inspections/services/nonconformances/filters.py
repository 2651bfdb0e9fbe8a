"""How the list of nonconformances is narrowed, alike in pages and the API."""

from ...models.nonconformances import Nonconformance
from ..faults import FaultFilter


class NonconformanceFilter(FaultFilter):
    class Meta:
        model = Nonconformance
        fields = ["state", "route", "overdue", "lot", "owner"]
