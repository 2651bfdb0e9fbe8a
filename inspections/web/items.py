"""One item of a lot's checklist: what to inspect, what was found, and the form for more."""

from collections.abc import Sequence
from functools import partial

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from ..language import translate
from ..models.entries import current_entries
from ..models.lots import Lot, planned_lots
from ..models.members import marks_in
from ..models.projects import EVERYONE, SITE_TEAM, Role
from ..services.access import require_role
from ..services.attachments import with_files
from ..services.cases import cases_on
from ..services.designs import state_design_figures
from ..services.entries import item_of, record_entry, recorders_of
from ..services.exports.templates import item_template
from ..services.facts import gather_facts
from ..services.planning.inheriting import figures_to_offer
from ..services.refusals import Invalid
from ..standards.core.checks import Check
from ..standards.core.facts import LotFacts
from ..standards.core.fields import Shape
from ..standards.core.items import Item, Recorder
from ..workbook_downloads import listing_response
from ..workbooks.tables.declared import table_name_of
from .access import ProjectRequest, find, project_page
from .entry_forms import DesignForm, EntryForm, WaiverForm
from .forms import bind, form_page
from .item_fields import describe_values
from .paging import page_of
from .routes import in_project
from .typed_entries import list_links
from .verdict_view import CheckView


def require_sight(request: ProjectRequest, item: Item) -> None:
    """A lab sees only the items that labs test."""
    require_role(request.roles, (*SITE_TEAM, *recorders_of(item)))


def find_item(request: ProjectRequest, lot_id: int, code: str) -> tuple[Lot, Item, LotFacts]:
    lot = find(request, Lot, lot_id)
    try:
        item = item_of(lot, code)
    except Invalid:
        raise Http404 from None
    require_sight(request, item)
    return lot, item, gather_facts([lot])[lot.pk]


def item_url(lot: Lot, code: str) -> str:
    return reverse("lot-item", args=[lot.project_id, lot.pk, code])


def _next_member(item: Item, facts: LotFacts) -> str:
    lacking = set(item.still_to_record(facts))
    return next((member.name for member in facts.members if member.name in lacking), "")


def _next_item(item: Item, checks: Sequence[Check]) -> Item | None:
    """The next one round the checklist that still lacks entries."""
    here = next((place for place, check in enumerate(checks) if check.item == item.code), 0)
    lacking = (CheckView(check).item for check in [*checks[here:], *checks[:here]] if check.missing)
    return next((each for each in lacking if each and each is not item), None)


@project_page(*EVERYONE)
def item_page(request: ProjectRequest, lot_id: int, code: str) -> HttpResponse:
    lot, item, facts = find_item(request, lot_id, code)
    if request.method == "POST":
        require_role(request.roles, recorders_of(item))
    member = request.GET.get("member") or _next_member(item, facts)
    initial = {"member": member, **item.next_values(facts, member), **request.GET.dict()}
    entries = current_entries().filter(lot=lot, item=code).select_related("batch", "created_by")
    # Judged here, not read from the verdict, so that an entry shows in or out at once.
    every_check = cases_on([lot], {lot.pk: facts})[0].judgement.checks
    checks = [check for check in every_check if check.item == code]
    context = {
        "lot": lot,
        "item": item,
        "checks": [CheckView(check) for check in checks],
        "out": {point.entry for check in checks for point in check.points if not point.within},
        "following": _next_item(item, every_check) if Role.INSPECTOR in request.roles else None,
        "strata": item.strata(facts),
        "marks": marks_in(lot),
        "designs": [
            (design.specification, describe_values(item.design_fields, design.values))
            for design in facts.designs
            if design.item == code
        ],
        "page": page_of(request, entries.prefetch_related("attachments__file"), 100),
        "may_record": request.roles.intersection(recorders_of(item)),
        "has_table": bool(table_name_of(item)),
        "takes_log": any(field.shape is Shape.SERIES for field in item.fields),
    }
    return form_page(
        request,
        EntryForm(lot, item, facts, **bind(request), initial=initial),
        with_files(request.user, lot, item, partial(record_entry, request.user, lot, item=code)),
        title=translate(item.title),
        then=item_url(lot, code),
        template="entries/item.html",
        context=context,
    )


@project_page(*EVERYONE)
def workbook(request: ProjectRequest, lot_id: int, code: str) -> FileResponse:
    lot, item, facts = find_item(request, lot_id, code)
    if not table_name_of(item):
        raise Http404
    return listing_response(item_template(lot, item, facts), f"{lot.name}-{item.code}")


@project_page(Role.INSPECTOR, Role.LAB)
def waive_item(request: ProjectRequest, lot_id: int, code: str) -> HttpResponse:
    lot, item, facts = find_item(request, lot_id, code)
    return form_page(
        request,
        WaiverForm(lot, item, facts, **bind(request)),
        partial(record_entry, request.user, lot, item=code, not_applicable=True),
        title=_("Not applicable: %s") % translate(item.title),
        intro=_("The supervisor sees the reason. It never hides a value that was recorded."),
        then=item_url(lot, code),
    )


@project_page(Role.INSPECTOR, Role.ADMIN)
def design_figures(request: ProjectRequest, lot_id: int, code: str) -> HttpResponse:
    lot, item, facts = find_item(request, lot_id, code)
    known = item.design(facts, None) or figures_to_offer(lot, item)
    return form_page(
        request,
        DesignForm(item, facts, **bind(request), initial=known),
        partial(state_design_figures, request.user, lot, item=code),
        title=_("From the drawings: %s") % translate(item.title),
        intro=_("The item's limit is worked out from these figures."),
        then=item_url(lot, code),
    )


def _lab_items(lot: Lot) -> list[Item]:
    """Those that labs test, of what the lot includes."""
    facts = lot.verdict.facts if lot.verdict else LotFacts(lot.kind)
    return [i for i in lot.checklist.checklist(facts) if i.fields and i.recorder is Recorder.LAB]


@project_page(Role.LAB)
def lab_tests(request: ProjectRequest) -> HttpResponse:
    page = page_of(request, planned_lots(request.project).select_related("verdict"))
    rows = [(lot, _lab_items(lot)) for lot in page.rows]
    context = {
        "page": page,
        "rows": [(lot, items) for lot, items in rows if items],
        "lists": list_links(request),
    }
    return render(request, "entries/lab_tests.html", context)


urlpatterns = [
    in_project("lab-tests/", lab_tests, "lab-tests"),
    in_project("lots/<int:lot_id>/items/<str:code>/", item_page, "lot-item"),
    in_project("lots/<int:lot_id>/items/<str:code>/template.xlsx", workbook, "lot-item-template"),
    in_project("lots/<int:lot_id>/items/<str:code>/waive/", waive_item, "lot-item-waive"),
    in_project("lots/<int:lot_id>/items/<str:code>/design/", design_figures, "lot-item-design"),
]
