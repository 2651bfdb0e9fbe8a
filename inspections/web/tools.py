"""Rechecks as built: tried freely, or attached to a nonconformance."""

from functools import partial
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..language import translate
from ..models.nonconformances import Nonconformance
from ..models.projects import SITE_TEAM
from ..models.tools import ToolCalculation
from ..services.tools import (
    CALCULATORS,
    as_found,
    attach_calculation,
    calculate,
    may_calculate,
    rulebooks_for,
)
from ..standards.core.kinds import Calculation, Tool
from ..standards.core.text import Text
from ..standards.registry import RULEBOOKS, TOOLS
from .access import ProjectRequest, find, project_page
from .figure_forms import FiguresForm
from .forms import bind, form_page
from .item_fields import describe_values
from .routes import in_project

_BOOKS = [book for book in RULEBOOKS if book.tools]
_NEEDED = Text("Needed", "必填数据")
_OPTIONAL = Text("Only where they apply", "按需填写")


class ToolForm(FiguresForm):
    def __init__(self, tool: Tool, **kwargs: Any) -> None:
        sections = (
            (_NEEDED, [field for field in tool.fields if field.required]),
            (_OPTIONAL, [field for field in tool.fields if not field.required]),
        )
        super().__init__(sections, **kwargs)
        self.tool = tool

    def clean(self) -> dict[str, Any]:
        return super().clean() | {"tool": self.tool.code}

    def result(self) -> Calculation | None:
        return self.worked(partial(calculate, self.tool.code))


class AttachForm(ToolForm):
    note = forms.CharField(
        label=gettext_lazy("Which joint or member, and where the figures come from"),
        required=False,
        max_length=1000,
        widget=forms.Textarea({"rows": 2}),
    )


def _find_tool(code: str) -> Tool:
    if code not in TOOLS:
        raise Http404
    return TOOLS[code]


def tool_list(request: HttpRequest) -> HttpResponse:
    return render(request, "tools/list.html", {"books": _BOOKS})


def try_tool(request: HttpRequest, code: str) -> HttpResponse:
    form = ToolForm(_find_tool(code), **bind(request))
    context = {"result": form.result(), "form": form, "title": translate(form.tool.title)}
    return render(request, "tools/tool.html", context)


@project_page(*CALCULATORS)
def choose_tool(request: ProjectRequest, pk: int) -> HttpResponse:
    nonconformance = find(request, Nonconformance, pk)
    context = {"books": rulebooks_for(nonconformance), "nonconformance": nonconformance}
    return render(request, "tools/list.html", context)


@project_page(*CALCULATORS)
def new_calculation(request: ProjectRequest, pk: int, code: str) -> HttpResponse:
    nonconformance = find(request, Nonconformance, pk)
    tool = _find_tool(code)
    found = as_found(tool, nonconformance)
    earlier = nonconformance.calculations.filter(tool=code).order_by("pk").last()
    form = AttachForm(tool, **bind(request), initial=(earlier.values if earlier else {}) | found)
    title = translate(tool.title)
    context = {
        "result": form.result(),
        "nonconformance": nonconformance,
        "found": describe_values(tool.fields, found),
        "earlier": earlier,
    }
    if "attach" not in request.POST:
        return render(request, "tools/tool.html", context | {"form": form, "title": title})
    return form_page(
        request,
        form,
        lambda **given: attach_calculation(request.user, nonconformance, **given),
        title=title,
        done=_("The calculation is attached."),
        template="tools/tool.html",
        context=context,
    )


@project_page(*SITE_TEAM)
def calculation_page(request: ProjectRequest, pk: int) -> HttpResponse:
    calculation = find(request, ToolCalculation, pk)
    inputs = describe_values(calculation.definition.fields, calculation.values)
    context = {
        "calculation": calculation,
        "inputs": inputs,
        "may_calculate": may_calculate(request.roles, calculation.nonconformance),
    }
    return render(request, "tools/calculation.html", context)


urlpatterns = [
    path("tools/", tool_list, name="tools"),
    path("tools/<slug:code>/", try_tool, name="tool"),
    in_project("nonconformances/<int:pk>/calculate/", choose_tool, "calculation-choose"),
    in_project(
        "nonconformances/<int:pk>/calculate/<slug:code>/", new_calculation, "calculation-new"
    ),
    in_project("calculations/<int:pk>/", calculation_page, "calculation"),
]
