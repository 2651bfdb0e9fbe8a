"""Uploading a site's blank, mending what goes where on it, and printing a lot on it."""

from collections import defaultdict
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inspections.language import translate
from inspections.models.lots import Lot
from inspections.models.projects import RECORD_KEEPERS, SITE_TEAM
from inspections.models.site_forms import SiteForm
from inspections.services import site_forms
from inspections.services.refusals import Invalid
from inspections.standards.form_parts import parts_of
from inspections.standards.registry import INSPECTION_KINDS
from inspections.web.access import ProjectRequest, find, project_page
from inspections.web.forms import bind, form_page
from inspections.web.routes import in_project
from inspections.workbooks.blanks.labels import BOXES, COLUMNS
from inspections.workbooks.blanks.layout import Layout, cleared_boxes, lines_of
from inspections.workbooks.blanks.opening import Blank

from ..downloads import SITE_FORM_PATH, site_form_response
from ..site_forms.printing import title_of

Target = tuple[str, str, str]  # its code, its name, and where it is


def _forms_of_lots() -> list[tuple[str, str]]:
    parts = ((kind, part) for kind in INSPECTION_KINDS for part in parts_of(kind))
    return [(f"{kind}:{part.code}", translate(part.title)) for kind, part in parts]


class BlankForm(forms.Form):
    kind = forms.ChoiceField(label=gettext_lazy("Kind of lot"), choices=_forms_of_lots)
    file = forms.FileField(
        label=gettext_lazy("File"),
        help_text=gettext_lazy("An xlsx of up to 2 MB. Its first sheet with items is used."),
    )


@project_page(*RECORD_KEEPERS)
def site_form_list(request: ProjectRequest) -> HttpResponse:
    def add(kind: str, file: Any) -> SiteForm:
        kind, part = kind.split(":")
        return site_forms.add_site_form(
            request.user, request.project, file=file, kind=kind, part=part
        )

    held = SiteForm.objects.filter(project=request.project).select_related("file")
    return form_page(
        request,
        BlankForm(**bind(request)),
        add,
        title=_("The site's own forms"),
        intro=_("Upload the blank that your archive asks for, and lots of that kind print on it."),
        button=_("Upload"),
        done=_("This is what SiteQA proposes. Check it, and then put the form in use."),
        template="reports/site_forms.html",
        context={"held": [(each, title_of(each)) for each in held.order_by("-in_use", "-pk")]},
    )


@project_page(*RECORD_KEEPERS)
def site_form_page(request: ProjectRequest, pk: int) -> HttpResponse:
    form = find(request, SiteForm, pk)
    if request.method == "POST":
        posted = request.POST
        try:
            if "in_use" in posted:
                site_forms.use_site_form(request.user, form, in_use=posted["in_use"] == "yes")
            else:
                target, cell = posted.get("target", ""), posted.get("cell", "")
                site_forms.point_at(request.user, form, target=target, cell=cell)
        except Invalid as refusal:
            messages.error(request, refusal.message)
        return redirect(form)
    blank, layout = site_forms.blank_of(form), site_forms.layout_of(form)
    targets = _targets(form, blank, layout)
    lots = Lot.objects.filter(project=request.project, kind=form.kind).exclude(verdict=None)
    lots = lots.order_by("pk")
    context = {
        "site_form": form,
        "title": translate(title_of(form)),
        "problems": layout.problems,
        "targets": targets,
        "unplaced": [name for _code, name, where in targets[_("Items")] if not where],
        "grid": _grid(blank, layout, [each for group in targets.values() for each in group]),
        "trial": lots.exclude(state=Lot.State.OPEN).last() or lots.last(),  # a filled one, if any
    }
    return render(request, "reports/site_form.html", context)


def _targets(form: SiteForm, blank: Blank, layout: Layout) -> dict[str, list[Target]]:
    lines = {line.top: line.cells["record"][0].name for line in lines_of(blank, layout)}
    heads = {
        c: blank.at(layout.first_row - 1, left) for c, (left, _right) in layout.columns.items()
    }
    return {
        _("Items"): [
            (f"item:{i.code}", translate(i.title), lines.get(layout.rows.get(i.code, 0), ""))
            for i in site_forms.items_of(form)
        ],
        _("Header and signatures"): [
            (f"box:{code}", translate(label.name), layout.boxes.get(code, ""))
            for code, label in BOXES.items()
        ],
        _("Heads of the table's columns"): [
            (
                f"column:{code}",
                translate(label.name),
                head.name if (head := heads.get(code)) else "",
            )
            for code, label in COLUMNS.items()
        ],
    }


def _grid(blank: Blank, layout: Layout, targets: list[Target]) -> list[list[dict[str, Any]]]:
    cleared, held = cleared_boxes(blank, layout), defaultdict(list)
    for _code, name, where in targets:
        held[where].append(name)
    rows: list[list[dict[str, Any]]] = [[] for _row in range(blank.height)]
    for name, box in blank.boxes.items():
        spans = {"down": box.bottom - box.top + 1, "across": box.right - box.left + 1}
        rows[box.top - 1].append(
            {"box": box, "cleared": box in cleared, "holds": held[name], **spans}
        )
    return rows


@project_page(*SITE_TEAM)
def lot_on_site_form(request: ProjectRequest, lot_id: int, pk: int, language: str) -> FileResponse:
    return site_form_response(request, find(request, Lot, lot_id), pk, language)


urlpatterns = [
    in_project("forms/", site_form_list, "site-forms"),
    in_project("forms/<int:pk>/", site_form_page, "site-form"),
    in_project(SITE_FORM_PATH, lot_on_site_form, "lot-site-form"),
]
