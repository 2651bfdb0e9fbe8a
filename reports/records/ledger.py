"""The ledger of specimens (试件台账): every set of the project, in books of a thousand."""

from math import ceil

from django.db.models import QuerySet
from django.utils import timezone

from inspections.models.projects import Project
from inspections.models.specimens import SpecimenSet
from inspections.services.set_values import with_values
from inspections.standards.core.checks import SetStatus, SetValue
from inspections.standards.core.facts import Curing
from inspections.standards.core.text import Text

from ..documents.description import Document, Row, Style, Table
from . import forms
from .forms import NONE, lines
from .pours import CANCELLED, CAST, PLACE, REPORT, SET
from .signatures import unsealed

TITLE = Text("Ledger of specimens", "混凝土试件台账")
SETS_A_BOOK = 1000

_BOOK = Text("Book", "册次")
_HEAD = (
    forms.SERIAL,
    SET,
    Text("Grade\nCuring", "强度等级\n养护方式"),
    CAST,
    PLACE,
    Text("Sampler\nWitness", "取样人\n见证人"),
    Text("Tested", "试验日期"),
    Text("Value\n(MPa)", "代表值\n(MPa)"),
    REPORT,
    forms.REMARKS,
)


def books_of(sets: QuerySet[SpecimenSet]) -> range:
    return range(1, max(1, ceil(sets.count() / SETS_A_BOOK)) + 1)


def ledger(project: Project, sets: QuerySet[SpecimenSet], book: int) -> Document:
    """In the order of registering, so that a set keeps its line."""
    start = (book - 1) * SETS_A_BOOK
    ordered = sets.order_by("pk").select_related("lot").prefetch_related("results")
    listed = list(ordered[start : start + SETS_A_BOOK])
    rows = [_row(n, *pair) for n, pair in enumerate(with_values(listed), start + 1)]
    heading = forms.pairs(
        [(forms.PROJECT, project.name), (_BOOK, f"{book} / {len(books_of(sets))}")]
    )
    table = Table((9, 19, 18, 19, 21, 17, 19, 12, 24, 17), rows, _HEAD, style=Style.CENTRED)
    return Document(
        title=TITLE,
        subject=f"{project.name} {book}",
        number=str(book),
        provenance=unsealed(project, timezone.now(), draft=False),
        blocks=[heading, table],
    )


def _row(number: int, taken: SpecimenSet, value: SetValue) -> Row:
    result = taken.result
    status = None if value.status is SetStatus.VALID else value.status.label
    return [
        number,
        taken.number,
        lines([taken.grade, Curing(taken.curing).label]),
        taken.cast_date or NONE,
        taken.location or str(taken.lot or NONE),
        forms.stacked(taken.sampler, taken.witness),
        (result.test_date if result else None) or NONE,
        NONE if value.value is None else value.value,
        forms.stacked(result.commission_number, result.report_number) if result else NONE,
        CANCELLED.format(reason=taken.cancelled) if taken.cancelled else status,
    ]
