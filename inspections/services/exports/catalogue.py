"""The lists that can be exported, narrowed as their pages narrow them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from django_filters import FilterSet

from ...filters import BatchFilter, EntryFilter, LotFilter, MemberFilter, SetFilter
from ...models.batches import Batch
from ...models.entries import Entry
from ...models.lots import Lot, StrengthGroup
from ...models.members import Member
from ...models.nonconformances import Nonconformance
from ...models.projects import EVERYONE, SITE_TEAM, Project, Role
from ...models.specimens import DailyTemperature, SpecimenSet
from ...models.uploads import Upload
from ...standards.core.text import Text
from ...workbooks.writing import Listing
from ..access import require_role
from ..entries import in_sight
from ..history import log_of
from ..nonconformances.filters import NonconformanceFilter
from ..refusals import Invalid
from ..uploads.sight import uploads_in_sight
from . import overviews
from .evidence import export_entries, export_members, export_sets, export_temperatures
from .records import export_fields

MOST_AT_ONCE = 1000  # records that a page exports inside its request


@dataclass(frozen=True)
class Export:
    model: type[Model]
    write: Callable[[QuerySet[Any]], list[Listing]]
    filters: type[FilterSet] | None = None
    readers: Collection[Role] = SITE_TEAM
    most_at_once: int = MOST_AT_ONCE


@dataclass(frozen=True)
class Overview:
    write: Callable[[Project], list[Listing]]
    readers: Collection[Role] = SITE_TEAM
    grows_with: Callable[[Project], QuerySet[Any]] | None = None  # None where it stays short
    most_at_once: int = MOST_AT_ONCE


EXPORTS: dict[str, Export | Overview] = {
    "lots": Export(
        Lot,
        export_fields("name number kind location outcome state needs_review inspector sub_item"),
        LotFilter,
    ),
    "batches": Export(
        Batch,
        export_fields("number mix poured_on shift volume supplier storey location lot"),
        BatchFilter,
    ),
    "sets": Export(SpecimenSet, export_sets, SetFilter, EVERYONE),
    "entries": Export(Entry, export_entries, EntryFilter, EVERYONE),
    "members": Export(Member, export_members, MemberFilter),
    "temperatures": Export(DailyTemperature, export_temperatures, readers=EVERYONE),
    "nonconformances": Export(
        Nonconformance,
        export_fields(
            "number lot title state owner due_on route reason created_at",
            title=Text("Check", "检查项目"),
        ),
        NonconformanceFilter,
    ),
    "groups": Export(
        StrengthGroup,
        export_fields(
            "name grade curing design_age method reference_from reference_to stated_deviation"
        ),
    ),
    "holds": Export(Lot, overviews.export_holds, LotFilter, most_at_once=50),
    "limits": Overview(overviews.export_limits),
    "history": Overview(overviews.export_history, grows_with=log_of),
    "sub-items": Overview(overviews.export_sub_items),
    "due": Overview(overviews.export_due_sets, EVERYONE, overviews.untested_sets),
    "uploads": Export(
        Upload,
        export_fields("file state created_at created_by reason withdrawn_because"),
        readers=EVERYONE,
    ),
}


def export_list(
    project: Project, roles: Collection[str], name: str, query: Mapping[str, str]
) -> list[Listing]:
    export = EXPORTS[name]
    require_role(roles, export.readers)
    if isinstance(export, Overview):
        return export.write(project)
    return export.write(_records(export, project, roles, query))


def count_records(
    project: Project, roles: Collection[str], name: str, query: Mapping[str, str]
) -> int:
    """How many records the export would go through."""
    export = EXPORTS[name]
    require_role(roles, export.readers)
    if isinstance(export, Overview):
        return export.grows_with(project).count() if export.grows_with else 0
    return _records(export, project, roles, query).count()


def _records(
    export: Export, project: Project, roles: Collection[str], query: Mapping[str, str]
) -> QuerySet[Any]:
    records = export.model._default_manager.filter(project=project)
    if export.model is Upload:
        records = uploads_in_sight(roles).filter(project=project)
    if export.model is Entry:
        records = records.filter(in_sight(roles))
    if export.filters:
        narrowed = export.filters(query, records)
        if not narrowed.is_valid():
            raise Invalid(_("The list's filters are not valid."), narrowed.errors)
        records = narrowed.qs
    return records
