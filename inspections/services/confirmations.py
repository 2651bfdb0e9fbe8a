"""Confirming, once for a project, limits that no source attests."""

from collections.abc import Collection
from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.confirmations import LimitConfirmation
from ..models.projects import Project, Role
from ..signing.concerns import terms_of
from ..standards.core.citations import Evidence
from ..standards.core.tolerance import Tolerance
from ..standards.registry import ITEMS
from .refusals import Invalid
from .writes import writing

UNVERIFIED = {
    code: item
    for code, item in ITEMS.items()
    if isinstance(item, Tolerance) and item.citation.evidence is Evidence.UNVERIFIED
}


def confirmations_of(
    project_id: int, until: datetime | None = None
) -> dict[str, LimitConfirmation]:
    """By the terms that each confirms."""
    made = LimitConfirmation.objects.filter(project=project_id).select_related("created_by")
    return {each.terms: each for each in (made.filter(created_at__lte=until) if until else made)}


def terms_of_item(code: str) -> str:
    item = UNVERIFIED[code]
    return terms_of(code, item.citation, item.requirement)


def unverified_limits(project: Project) -> list[tuple[Tolerance, LimitConfirmation | None]]:
    known = confirmations_of(project.pk)
    return [(item, known.get(terms_of_item(code))) for code, item in UNVERIFIED.items()]


def confirm_limits(
    actor: User, project: Project, *, items: Collection[str], copy: str
) -> list[LimitConfirmation]:
    """Those that are confirmed already are left as they are."""
    with writing(actor, project, Role.SUPERVISOR) as write:
        if not items or not UNVERIFIED.keys() >= set(items):
            raise Invalid.field("items", _("Choose the unverified limits that you compared."))
        known = confirmations_of(project.pk)
        made = [
            write.insert(LimitConfirmation(item=code, terms=terms_of_item(code), copy=copy.strip()))
            for code in UNVERIFIED
            if code in items and terms_of_item(code) not in known
        ]
        if made:
            write.log(gettext_noop("Confirmed limits against the standard"), made, copy)
    return made
