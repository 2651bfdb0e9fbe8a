"""The register of members, and which lots they are in."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User

from ..language import translate
from ..models.batches import Batch
from ..models.entries import current_entries
from ..models.lots import Lot
from ..models.members import LotMember, Member
from ..models.projects import Project, Role
from ..standards.core.sampling import listed
from .facts import gather_facts
from .facts.cores import undrawn_members
from .facts.structure import untested_members
from .names import expand_names
from .planning.inheriting import inherit
from .refusals import Conflict, Invalid, require_reason
from .staleness import chunks
from .validation import validate_fields
from .writes import Write, writing

REGISTRARS = (Role.INSPECTOR, Role.ADMIN)
_IDS_A_QUERY = 5000
TOOK_MEMBERS_OUT = gettext_noop("Took members out of the lot")


def register_range(
    actor: User, project: Project, *, names: str, lot: Lot | None = None, **values: Any
) -> list[Member]:
    """Members that are alike but for their names, such as `KZ1–KZ40`."""
    members = [Member(name=name, **values) for name in expand_names(names)]
    return register_members(actor, project, members, lot=lot)


def register_members(
    actor: User, project: Project, members: Sequence[Member], *, lot: Lot | None = None
) -> list[Member]:
    with writing(actor, project, *REGISTRARS) as write:
        for member in members:
            member.grade = member.grade.upper()
            validate_fields(write.stamp(member))
        taken = set(Member.objects.filter(project=project).values_list("name", flat=True))
        if clashes := [member.name for member in members if member.name in taken]:
            problem = _(
                "Already registered: %s. Names are unique in a project, so put the storey in "
                "front, as in 3F-KZ1–3F-KZ40."
            )
            raise Invalid.field("names", problem % translate(listed(clashes)))
        saved = Member.objects.bulk_create(members)
        write.log(gettext_noop("Registered members"), saved, lot=lot)
        write.touch([], strength=True)
        if lot:
            add_to_lot(actor, lot, saved)
    return saved


def correct_member(actor: User, member: Member, *, reason: str, **values: Any) -> Member:
    with writing(actor, member.project, *REGISTRARS) as write:
        if "grade" in values:
            values["grade"] = values["grade"].upper()
        changes = write.change(member, values, gettext_noop("Corrected the member"), reason)
        if "name" in changes:
            raise Invalid.field("name", _("A member keeps its name: entries and labels bear it."))
        _follow_corrections(write, [(member, changes)], reason)
    return member


def name_batch(actor: User, batch: Batch, members: Sequence[Member]) -> None:
    """Say which batch members were made of. One that names another batch needs a correction."""
    with writing(actor, batch.project, *REGISTRARS) as write:
        now = Member.objects.filter(project=batch.project_id, pk__in=[m.pk for m in members])
        if taken := [each.name for each in now.exclude(batch=None).exclude(batch=batch)]:
            problem = _("These name another batch already. Correct each by itself: %s.")
            raise Conflict(problem % translate(listed(taken)))
        unnamed = [(each, {"batch": batch}) for each in now.filter(batch=None)]
        correct_members(write, unnamed, _("Made of batch %s.") % batch)


def correct_members(
    write: Write, changed: Sequence[tuple[Member, Mapping[str, Any]]], reason: str
) -> None:
    """For many at once, whose new values are validated."""
    for some in chunks(changed, _IDS_A_QUERY):
        now = Member.objects.in_bulk([member.pk for member, _values in some])
        fresh = [(now[member.pk], values) for member, values in some]
        write.correct_many(fresh, gettext_noop("Corrected the member"), reason)
        _follow_corrections(write, fresh, reason)


def _follow_corrections(
    write: Write, changed: Sequence[tuple[Member, Mapping[str, Any]]], reason: str
) -> None:
    links = LotMember.objects.filter(member__in=[member for member, _changes in changed])
    lots = set(links.values_list("lot", flat=True))
    fields = {name for _member, changes in changed for name in changes}
    inherit(write, lots, reason)
    write.touch(lots, strength=bool(fields & {"batch", "grade", "storey", "type"}))


def find_members(project: Project, names: str) -> list[Member]:
    wanted = expand_names(names)
    found = {m.name: m for m in Member.objects.filter(project=project, name__in=wanted)}
    if unknown := [name for name in wanted if name not in found]:
        raise Invalid.field("names", _("Not registered: %s.") % translate(listed(unknown)))
    return [found[name] for name in wanted]


def add_to_lot(actor: User, lot: Lot, members: Sequence[Member]) -> None:
    with writing(actor, lot.project, *REGISTRARS) as write:
        if any(member.project_id != lot.project_id for member in members):
            raise Invalid.field("lot", _("This belongs to another project."))
        if not lot.checklist.planned:
            raise Invalid.field("lot", _("A lot of this kind has no members."))
        present = set(lot.member_links.values_list("member", flat=True))
        joining = [member for member in dict.fromkeys(members) if member.pk not in present]
        links = [write.stamp(LotMember(lot=lot, member=member)) for member in joining]
        if links:
            write.log(
                gettext_noop("Added members to the lot"), LotMember.objects.bulk_create(links)
            )
            if lot.storey_id:
                inherit(write, [lot.pk], _("Members were added to the lot."))
            write.touch([lot], strength=any(member.storey_id is None for member in joining))


def remove_from_lot(actor: User, lot: Lot, members: Sequence[Member], *, reason: str) -> None:
    with writing(actor, lot.project, *REGISTRARS) as write:
        inspected = current_entries().filter(lot=lot, member__in=[m.name for m in members])
        if entry := inspected.first():
            raise Conflict(_("%s has entries in this lot, so it stays in it.") % entry.member)
        links = list(lot.member_links.filter(member__in=members).select_related("member"))
        write.remove(links, TOOK_MEMBERS_OUT, require_reason(reason))
        write.touch([lot], strength=any(link.member.storey_id is None for link in links))


def add_cored_population(actor: User, lot: Lot, *, grade: str) -> None:
    """Add every member that the grade's cores would speak for, so that all can be drawn."""
    with writing(actor, lot.project, *REGISTRARS):
        add_to_lot(actor, lot, list(undrawn_members(lot, gather_facts([lot])[lot.pk], grade)))


def add_untested_members(actor: User, lot: Lot) -> None:
    """Add the rest of the lot's building, so that all of it can be drawn."""
    with writing(actor, lot.project, *REGISTRARS):
        if not lot.checklist.whole_building:
            raise Conflict(_("A lot of this kind does not stand for a whole building."))
        add_to_lot(actor, lot, list(untested_members(lot).order_by("pk")))
