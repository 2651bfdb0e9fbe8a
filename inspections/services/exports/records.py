"""Any list of records, under its fields' own labels."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from ...language import translate
from ...standards.core.text import Text
from ...workbooks.writing import Listing
from ..staleness import chunks

_WIDTH = 20
_ROWS_A_QUERY = 2000


def in_short_queries(rows: models.QuerySet[Any, Any]) -> Iterator[Any]:
    """With no cursor left open: under one, SQLite would refuse a job's report of its progress."""
    for ids in chunks(rows.values_list("pk", flat=True), _ROWS_A_QUERY):
        yield from rows.filter(pk__in=ids)


def export_fields(names: str, **labels: Text) -> Callable[[models.QuerySet[Any]], list[Listing]]:
    """`labels` name the attributes that are no fields."""

    def export(records: models.QuerySet[Any]) -> list[Listing]:
        meta, columns = records.model._meta, names.split()
        fields = {name: meta.get_field(name) for name in columns if name not in labels}
        related = [name for name, field in fields.items() if field.is_relation]
        rows = (
            [_shown(record, name) for name in columns]
            for record in in_short_queries(records.select_related(*related).order_by("pk"))
        )
        headers = [
            translate(labels[name]) if name in labels else str(capfirst(fields[name].verbose_name))
            for name in columns
        ]
        widths = dict.fromkeys(range(len(columns)), _WIDTH)
        return [Listing(str(capfirst(meta.verbose_name)), headers, rows, widths)]

    return export


def _shown(record: models.Model, name: str) -> Any:
    value = getattr(record, name)
    if choice := getattr(record, f"get_{name}_display", None):
        return str(choice())
    if isinstance(value, Text):
        return translate(value)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, datetime):
        return timezone.localtime(value).replace(tzinfo=None, microsecond=0)
    return str(value) if isinstance(value, models.Model) else value
