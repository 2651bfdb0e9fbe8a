"""What the design says: figures from the drawings, and its own limits."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.entries import DesignFigures, Entry, ProjectLimit
from ..models.lots import Lot
from ..models.projects import Project, Role
from ..standards.core.fields import ImpossibleValues, clean_values
from ..standards.core.numbers import plain
from ..standards.core.tolerance import Tolerance
from ..standards.registry import ITEMS, KINDS
from .entries import item_of
from .facts.limits import steps_of
from .facts.shared_tests import lots_sharing_tests
from .refusals import Invalid, require_reason
from .undoing import undoing
from .writes import writing


def state_design_figures(
    actor: User,
    lot: Lot,
    *,
    item: str,
    values: Mapping[str, object],
    specification: str = "",
    reason: str = "",
) -> DesignFigures:
    """Figures that take the place of earlier ones move a limit, so they need a reason."""
    with writing(actor, lot.project, Role.INSPECTOR, Role.ADMIN) as write:
        if not (fields := item_of(lot, item).design_fields):
            raise Invalid.field("item", _("This item takes no figures from the drawings."))
        if specification and not lot.members.filter(specification=specification).exists():
            raise Invalid.field("specification", _("No member of the lot has this specification."))
        try:
            cleaned = clean_values(fields, values)
        except ImpossibleValues as error:
            raise Invalid.of(error) from None
        earlier = lot.designs.filter(item=item).order_by("pk")
        own, inherited = earlier.filter(specification=specification), earlier.filter(inherited=True)
        if (last := own.last() or inherited.last()) and not (
            last.inherited and last.values == cleaned
        ):
            require_reason(reason)
        figures = DesignFigures(
            lot=lot, item=item, specification=specification, values=cleaned, reason=reason
        )
        write.add(figures, gettext_noop("Entered figures from the drawings"), reason)
        write.touch([lot])
    return figures


def replace_limit(
    actor: User,
    project: Project,
    *,
    item: str,
    name: str,
    reason: str,
    lower: Decimal | None = None,
    upper: Decimal | None = None,
    spares_signed: bool = False,
) -> ProjectLimit:
    """With neither bound, the standard's own limit applies again.

    Bounds that held just before the present ones undo that step, and what only it caused.
    """
    with writing(actor, project, Role.ADMIN) as write:
        if item not in ITEMS or name not in {limit.name for limit in ITEMS[item].limits}:
            raise Invalid.field("item", _("There is no such limit to replace."))
        if lower is not None and upper is not None and lower > upper:
            raise Invalid.field("upper", _("The highest value is below the lowest."))
        if lower and lower == upper and isinstance(ITEMS[item], Tolerance):
            problem = _("This allows no deviation but %(size)s. For ±%(size)s, give -%(size)s too.")
            raise Invalid.field("lower", problem % {"size": plain(abs(lower))})
        undone = _undone_step(steps_of(project.pk, item, name), lower, upper)
        limit = ProjectLimit(
            item=item,
            name=name,
            lower=lower,
            upper=upper,
            reason=require_reason(reason),
            spares_signed=spares_signed,
            undoes=undone,
        )
        write.add(limit, gettext_noop("Replaced a limit"), reason)
        kinds = [k.code for k in KINDS.values() if k.planned and item in k.places]
        planned = Lot.objects.filter(project=project, kind__in=kinds).values_list("pk", flat=True)
        measured = Entry.objects.filter(project=project, item=item).values_list("lot", flat=True)
        with undoing(project, undone.created_at if undone else None, limit.reason):
            write.touch([*planned, *measured.distinct(), *lots_sharing_tests(project.pk, [item])])
    return limit


def _undone_step(
    steps: Sequence[ProjectLimit], lower: Decimal | None, upper: Decimal | None
) -> ProjectLimit | None:
    bounds = [(None, None), *((each.lower, each.upper) for each in steps)]
    return steps[-1] if steps and bounds[-2] == (lower, upper) != bounds[-1] else None
