"""The part of a form that asks who takes over a person's work, project by project."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from qa.accounts.models import User

from ..services.handover import Handover


def ask_for_successors(form: forms.BaseForm, handovers: Iterable[Handover]) -> list[Any]:
    """Adds the fields. Returns each handover with its field, for `projects/_handover.html`."""
    asked = []
    for each in (each for each in handovers if each.has_work):
        name = f"successor-{each.project.pk}"
        if each.successors:
            form.fields[name] = forms.ModelChoiceField(
                User.objects.filter(pk__in=[user.pk for user in each.successors]).order_by("name"),
                label=_("Who takes over their work?"),
                empty_label="—",
            )
        asked.append((each, form[name] if each.successors else None))
    return asked


def take_successors(values: dict[str, Any]) -> dict[int, User]:
    """Takes the answers out of a form's values. By project id."""
    names = [name for name in values if name.startswith("successor-")]
    return {int(name.removeprefix("successor-")): values.pop(name) for name in names}
