"""A form for a change that may reach many lots. It shows them before anything is saved."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext as _

from ..services.previews import Impact, NotAgreed, make_change
from .access import ProjectRequest
from .forms import form_page


class Preview:
    """What `forms/_impact.html` shows: nothing, until a change has been held back."""

    def __init__(self, request: ProjectRequest) -> None:
        self.request = request
        self.impact: Impact | None = None

    def make(self, change: Callable[[], object], *, signed_too: bool = False) -> None:
        user, project, seen = self.request.user, self.request.project, self.request.POST.get("seen")
        try:
            make_change(user, project, change, seen=seen or "", signed_too=signed_too)
        except NotAgreed as refusal:
            self.impact = refusal.impact
            raise


def previewed_page(
    request: ProjectRequest,
    form: forms.BaseForm,
    save: Callable[..., object],
    *,
    spares: bool = False,
    **page: Any,
) -> HttpResponse:
    """As `form_page`. A change that would mark signed lots is saved only if that is ticked.

    With `spares`, `save` takes `spares_signed` and can leave them as they are.
    """
    preview = Preview(request)
    form.fields["signed_too"] = forms.BooleanField(
        label=_("Apply it to lots that are accepted already"),
        required=False,
        help_text=_("Those that it reaches are marked for review."),
    )

    def try_to_save(signed_too: bool, **values: Any) -> None:
        if spares:
            values["spares_signed"] = not signed_too
        preview.make(lambda: save(**values), signed_too=signed_too)

    context = {"preview": preview, **page.pop("context", {})}
    return form_page(
        request, form, try_to_save, template="forms/previewed.html", context=context, **page
    )
