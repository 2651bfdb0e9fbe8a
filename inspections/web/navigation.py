"""The project's menu. A person is offered only the pages that their roles open."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ..models.projects import EVERYONE, RECORD_KEEPERS, SITE_TEAM, Role


class Link(NamedTuple):
    label: StrOrPromise
    route: str
    roles: tuple[Role, ...] = SITE_TEAM


# The side bar has an entry for each section, and a section's pages are its tabs.
MENU: list[tuple[StrOrPromise, list[Link]]] = [
    (
        _("Inbox"),
        [
            Link(_("Inbox"), "inbox", EVERYONE),
            Link(_("To sign"), "waiting", (Role.SUPERVISOR,)),
            Link(_("Questions"), "questions", (Role.SUPERVISOR,)),
            Link(_("What is due"), "due", EVERYONE),
        ],
    ),
    (_("Overview"), [Link(_("Dashboard"), "dashboard"), Link(_("Trends"), "trends")]),
    (
        _("Site"),
        [
            Link(_("Storeys"), "storeys"),
            Link(_("Lots"), "lots"),
            Link(_("Hold points"), "holds"),
            Link(_("Batches"), "batches"),
            Link(_("Members"), "members"),
            Link(_("Entries"), "entries"),
            Link(_("Tablet app"), "tablet", (Role.INSPECTOR, Role.SUPERVISOR)),
        ],
    ),
    (
        _("Testing"),
        [
            Link(_("Specimen sets"), "sets", EVERYONE),
            Link(_("Uploads"), "uploads", EVERYONE),
            Link(_("Other lab tests"), "lab-tests", (Role.LAB,)),
            Link(_("Strength assessments"), "assessments"),
            Link(_("Instruments and labs"), "instruments", EVERYONE),
            Link(_("Mix designs"), "mix-designs", (Role.LAB, Role.ADMIN)),
        ],
    ),
    (_("Faults"), [Link(_("Nonconformances"), "nonconformances"), Link(_("Findings"), "findings")]),
    (
        _("Archive"),
        [
            Link(_("Sub-items"), "sub-items"),
            Link(_("Dossiers"), "dossiers"),
            Link(_("The site's own forms"), "site-forms", RECORD_KEEPERS),
            Link(_("History"), "history"),
        ],
    ),
    (
        _("Set-up"),
        [
            Link(_("Plan the job"), "plan"),
            Link(_("Project and people"), "setup"),
            Link(_("Design's own limits"), "limits"),
            Link(_("Group robot"), "robot", (Role.ADMIN,)),
        ],
    ),
]

# Where a project opens, by the first of these roles that the person holds.
FIRST_PAGE = {
    Role.SUPERVISOR: "inbox",
    Role.INSPECTOR: "lots",
    Role.LAB: "uploads",
    Role.ADMIN: "dashboard",
    Role.CLERK: "inbox",
    Role.READER: "dashboard",
}
