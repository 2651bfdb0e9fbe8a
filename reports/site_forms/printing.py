"""Which of a site's forms a lot prints on."""

from collections.abc import Container, Iterator

from inspections.models.lots import Lot
from inspections.models.site_forms import SiteForm
from inspections.services.site_forms import blank_of, layout_of
from inspections.standards.core.text import Text
from inspections.standards.form_parts import parts_of

from ..records.lot_forms import forms_of
from ..records.source import LotSource
from .filling import fill

_NAME = Text("{part}, on the site's form", "{part}检验批质量验收记录（本项目用表）")


def title_of(site_form: SiteForm) -> Text:
    return next(part.title for part in parts_of(site_form.kind) if part.code == site_form.part)


def name_of(site_form: SiteForm) -> Text:
    return _NAME.format(part=title_of(site_form))


def forms_in_use(lot: Lot) -> list[SiteForm]:
    used = SiteForm.objects.filter(project=lot.project_id, kind=lot.kind, in_use=True)
    return list(used.select_related("file").order_by("part"))


def on_site_form(site_form: SiteForm, source: LotSource, language: str) -> bytes | None:
    """None where the lot has no check that belongs on it."""
    form = next((each for each in forms_of(source) if each.part.code == site_form.part), None)
    return fill(blank_of(site_form), layout_of(site_form), form, language) if form else None


def on_forms_in_use(
    lot: Lot, source: LotSource, language: str, parts: Container[str] | None = None
) -> Iterator[tuple[Text, bytes]]:
    """Those for these parts of the lot, or else all."""
    for site_form in forms_in_use(lot):
        is_wanted = parts is None or site_form.part in parts
        if is_wanted and (content := on_site_form(site_form, source, language)):
            yield name_of(site_form), content
