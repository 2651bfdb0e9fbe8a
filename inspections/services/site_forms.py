"""Keeping a site's own blanks, and what goes where on each."""

from typing import Any

import msgspec
from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from msgspec import structs

from qa.accounts.models import User

from ..language import translate
from ..models.projects import RECORD_KEEPERS, Project
from ..models.site_forms import SiteForm
from ..standards.core.items import Item
from ..standards.core.scope import Scope
from ..standards.form_parts import part_with, parts_of
from ..standards.registry import INSPECTION_KINDS, KINDS
from ..workbooks.blanks.labels import BOXES, COLUMNS
from ..workbooks.blanks.layout import CLEAR, END, Layout, Misplaced, point
from ..workbooks.blanks.opening import LARGEST, Blank, open_blank, sheet_with_table
from ..workbooks.blanks.proposing import propose
from ..workbooks.problems import Refused
from .refusals import Conflict, Invalid
from .storage import keep_file
from .writes import writing


def items_of(form: SiteForm) -> list[Item]:
    """Those that a lot may bring to this form."""
    return [
        item
        for item in KINDS[form.kind].items
        if not isinstance(item, Scope) and part_with(form.kind, item.code).code == form.part
    ]


def layout_of(form: SiteForm) -> Layout:
    return msgspec.convert(form.layout_json, Layout)


def blank_of(form: SiteForm) -> Blank:
    try:
        with form.file.open() as file:
            return open_blank(file.read(), layout_of(form).sheet)
    except (FileNotFoundError, Refused):
        raise Conflict(_("The file store no longer holds this blank. Upload it again.")) from None


def targets_of(form: SiteForm) -> set[str]:
    items = (f"item:{item.code}" for item in items_of(form))
    return {CLEAR, END, *(f"box:{b}" for b in BOXES), *(f"column:{c}" for c in COLUMNS), *items}


def add_site_form(
    actor: User, project: Project, *, file: "File[Any]", kind: str, part: str = ""
) -> SiteForm:
    """No lot prints on it until someone has looked at what was proposed."""
    if kind not in INSPECTION_KINDS or part not in {each.code for each in parts_of(kind)}:
        raise Invalid.field("kind", _("There is no such kind of lot."))
    stored, form = keep_file(file, LARGEST), SiteForm(kind=kind, part=part)
    file.seek(0)
    try:
        data = file.read()
        blank = open_blank(data, sheet := sheet_with_table(data))
    except Refused as refused:
        raise Invalid.field("file", translate(refused.problems[0].message)) from None
    form.layout_json = _stored(structs.replace(propose(blank, items_of(form)), sheet=sheet))
    with writing(actor, project, *RECORD_KEEPERS) as write:
        form.file = write.insert(stored)
        write.log(gettext_noop("Added a site's own form"), [write.insert(form), stored])
    return form


def point_at(actor: User, form: SiteForm, *, target: str, cell: str) -> SiteForm:
    """With no cell, the target gets no place on the form."""
    blank = blank_of(form)
    with writing(actor, form.project, *RECORD_KEEPERS) as write:
        form.refresh_from_db()
        if target not in targets_of(form) or (cell and cell not in blank.boxes):
            raise Invalid(_("Choose what to place, and then a cell of the form."))
        try:
            layout = point(blank, layout_of(form), target, blank.boxes.get(cell))
        except Misplaced as error:
            raise Invalid(translate(error.problem)) from None
        values = {"layout_json": _stored(layout), "in_use": form.in_use and not layout.problems}
        write.change(form, values, gettext_noop("Changed a site's own form"))
    return form


def use_site_form(actor: User, form: SiteForm, *, in_use: bool = True) -> SiteForm:
    """It takes the place of any other for the same lots."""
    with writing(actor, form.project, *RECORD_KEEPERS) as write:
        form.refresh_from_db()
        if in_use and (problems := layout_of(form).problems):
            raise Invalid(" ".join(map(translate, problems)))
        alike = SiteForm.objects.filter(project=form.project, kind=form.kind, part=form.part)
        for each in alike if in_use else [form]:
            used = in_use and each == form
            write.change(each, {"in_use": used}, gettext_noop("Changed a site's own form"))
    return form


def _stored(layout: Layout) -> Any:
    return msgspec.json.decode(msgspec.json.encode(layout))
