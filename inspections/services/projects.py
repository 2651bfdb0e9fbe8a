"""Setting a project up: its header, people and places."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..models.batches import Batch
from ..models.lots import Lot
from ..models.projects import Building, Membership, Project, Role, Storey
from ..standards.registry import EDITION
from .access import require_admin
from .assessments.checks import refuse_overlaps
from .handover import hand_over, handover_of_role
from .names import expand_names
from .planning.places import insert_storeys
from .refusals import Conflict, Invalid
from .writes import writing


def create_project(actor: User, **values: Any) -> Project:
    require_admin(actor)
    with writing(actor, None) as installation:
        project = installation.insert(Project(edition=EDITION, **values))
        with writing(actor, project) as write:
            write.log(gettext_noop("Created the project"), [project])
        grant_role(actor, project, user=actor, role=Role.ADMIN)
    return project


def update_project(actor: User, project: Project, **values: Any) -> Project:
    with writing(actor, project, Role.ADMIN) as write:
        if "name" in write.change(project, values, gettext_noop("Changed the project")):
            write.touch(Lot.objects.filter(project=project).values_list("pk", flat=True))
    return project


def grant_role(actor: User, project: Project, *, user: User, role: str) -> Membership:
    """An installation admin may too, so that a project whose admin has left is not orphaned."""
    with writing(actor, project, *([] if actor.is_admin else [Role.ADMIN])) as write:
        return write.add(Membership(user=user, role=role), gettext_noop("Gave a role"))


def revoke_role(actor: User, membership: Membership, successor: User | None = None) -> None:
    project = membership.project
    with writing(actor, project, Role.ADMIN) as write:
        hand_over(actor, handover_of_role(membership), successor)
        write.remove([membership], gettext_noop("Took a role away"))
        if not project.memberships.filter(role=Role.ADMIN).exists():
            raise Conflict(_("A project needs at least one project admin."))


def add_building(
    actor: User, project: Project, *, name: str, storeys: str = "", unit_works: str = ""
) -> Building:
    with writing(actor, project, Role.ADMIN) as write:
        building = Building(name=name, unit_works=unit_works)
        write.add(building, gettext_noop("Added a building"))
        if storeys:
            add_storeys(actor, building, storeys=storeys)
    return building


def update_building(
    actor: User, building: Building, *, storeys: str = "", **values: Any
) -> Building:
    with writing(actor, building.project, Role.ADMIN):
        update_place(actor, building, **values)
        if storeys:
            add_storeys(actor, building, storeys=storeys)
    return building


def add_storeys(actor: User, building: Building, *, storeys: str) -> list[Storey]:
    """From the bottom up, such as `B1, 1F–18F`."""
    names = expand_names(storeys, "storeys")
    with writing(actor, building.project, Role.ADMIN) as write:
        if taken := building.storeys.filter(name__in=names).first():
            raise Invalid.field(
                "storeys", _("The building has the storey %s already.") % taken.name
            )
        try:
            return insert_storeys(write, building, names)
        except Invalid as refusal:
            raise Invalid.field("storeys", refusal.message) from None


def update_place(actor: User, place: Building | Storey, **values: Any) -> Building | Storey:
    with writing(actor, place.project, Role.ADMIN) as write:
        if write.change(place, values, gettext_noop("Changed a building or storey")):
            refuse_overlaps(place.project_id)
            there = {"storey" if isinstance(place, Storey) else "storey__building": place}
            poured = Batch.objects.filter(**there).values_list("lot", flat=True)
            write.touch([*poured, *Lot.objects.filter(**there)], strength=True)
    return place
