"""Opening lots, and keeping their headers."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.batches import Batch
from ..models.lots import Lot
from ..models.projects import PARTY_FIELDS, Project, Role
from ..standards.registry import ASSESSMENT_KINDS, KINDS, WHOLE_BUILDING_KINDS
from .access import roles_of
from .batches import correct_batch, share_batch
from .planning.headers import Headers
from .planning.inheriting import inherit
from .planning.places import unit_works_of
from .refusals import Invalid
from .writes import writing


def new_lot(project: Project, **values: Any) -> Lot:
    """An unsaved lot, its header filled in from the project and the kind where none is given."""
    lot = Lot(project=project, **values)
    if lot.storey and not lot.unit_works:
        lot.unit_works = unit_works_of(lot.storey.building)
    for name in PARTY_FIELDS:
        setattr(lot, name, getattr(lot, name) or getattr(project, name))
    if kind := KINDS.get(lot.kind):
        lot.acceptance_basis = lot.acceptance_basis or kind.acceptance_basis
    lot.location = lot.location or str(lot.storey or "")
    return lot


def open_lot(
    actor: User,
    project: Project,
    *,
    batches: Iterable[Batch] = (),
    fill_header: bool = False,
    **values: Any,
) -> Lot:
    """With `fill_header`, a lot on a storey gets the name, number and sub-item that it lacks."""
    with writing(actor, project, Role.INSPECTOR) as write:
        lot = new_lot(project, **values)
        if lot.kind in WHOLE_BUILDING_KINDS and lot.storey and not values.get("location"):
            lot.location = str(lot.storey.building)
        lot.inspector = lot.inspector or actor
        if lot.kind in ASSESSMENT_KINDS.values():
            raise Invalid.field("kind", _("An assessment is not opened as a lot."))
        _require_inspector(lot)
        if fill_header and lot.storey:
            Headers(project).fill(lot)
        write.add(lot, gettext_noop("Opened the lot"))
        if lot.storey:
            inherit(write, [lot.pk], "")
        for batch in batches:
            batch.refresh_from_db()
            if batch.project_id != project.pk:
                raise Invalid.field("batches", _("Batch %s is not free to join a lot.") % batch)
            if batch.lot_id:
                share_batch(actor, batch, lot=lot)
            else:
                reason = _("Put into the lot when it was opened.")
                correct_batch(actor, batch, lot=lot, reason=reason)
        write.touch([lot])
    return lot


def update_lot(actor: User, lot: Lot, *, reason: str = "", **values: Any) -> Lot:
    """The kind is fixed, since a shorter checklist would be an easy way to pass."""
    with writing(actor, lot.project, Role.INSPECTOR, Role.CLERK) as write:
        if values.pop("kind", lot.kind) != lot.kind:
            raise Invalid.field("kind", _("A lot keeps its kind. Open a new lot instead."))
        changes = write.change(lot, values, gettext_noop("Changed the lot's header"), reason)
        if "inspector" in changes:
            _require_inspector(lot)
        if "storey" in changes:
            inherit(write, [lot.pk], reason or _("The lot was moved to another storey."))
        if changes:
            write.touch([lot], strength=bool(changes.keys() & {"name", "storey", "unit_works"}))
    return lot


def _require_inspector(lot: Lot) -> None:
    if lot.inspector and Role.INSPECTOR not in roles_of(lot.inspector, lot.project):
        raise Invalid.field("inspector", _("This person is not an inspector of the project."))
