"""The dashboard, what is due, and the trends."""

from itertools import groupby
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from ...foresight.drift import BASELINE
from ...foresight.due import Urgency
from ...models.projects import EVERYONE, SITE_TEAM, Role
from ...services.foresight.dashboard import Standing, dashboard
from ...services.foresight.history import mix_results
from ...services.foresight.overdue import overdue_nonconformances
from ...services.foresight.pours_due import pours_due
from ...services.foresight.sets_due import sets_due
from ...services.foresight.trends import all_series, strength_series, tolerance_series
from ...services.instruments import calibration_states
from ...services.planning.elevations import elevations
from ...services.signing.lots import waiting_lots
from ..access import ProjectRequest, project_page

ROWS_SHOWN = 100  # of each list of what is due


@project_page(*SITE_TEAM)
def show_dashboard(request: ProjectRequest) -> HttpResponse:
    context = {
        "board": dashboard(request.project),
        "standings": list(Standing),
        "elevations": [each for each in elevations(request.project) if each.lots],
    }
    return render(request, "foresight/dashboard.html", context)


@project_page(*EVERYONE)
def show_due(request: ProjectRequest) -> HttpResponse:
    project, roles = request.project, request.roles
    by_urgency = groupby(sets_due(project), lambda each: each.due.urgency)
    found = {urgency: list(sets) for urgency, sets in by_urgency}
    context: dict[str, Any] = {
        "today": project.today(),
        "sets": [(u, len(found[u]), found[u][:ROWS_SHOWN]) for u in Urgency if u in found],
        "by_maturity": any(each.due.degree_days is not None for s in found.values() for each in s),
        "calibrations_due": [each for each in calibration_states(project) if each.is_due],
        "on_site": bool(roles.intersection(SITE_TEAM)),
        "signs": bool(roles & {Role.SUPERVISOR, Role.ADMIN}),
    }
    if context["on_site"]:
        context["pours"] = pours_due(project)
        context["late"] = overdue_nonconformances(project)[:ROWS_SHOWN]
        context["waiting"] = waiting_lots(project).order_by("pk")[:ROWS_SHOWN]
    return render(request, "foresight/due.html", context)


@project_page(*SITE_TEAM)
def list_trends(request: ProjectRequest) -> HttpResponse:
    strength = strength_series(mix_results(request.project.pk))
    tolerance = tolerance_series(request.project.pk)
    context = {
        "drifting": [series for series in strength + tolerance if series.drifts],
        "strength": strength,
        "tolerance": [series for series in tolerance if series.chart],
        "short": [series for series in tolerance if not series.chart],
        "baseline": BASELINE,
    }
    return render(request, "foresight/trends.html", context)


@project_page(*SITE_TEAM)
def show_trend(request: ProjectRequest, key: str) -> HttpResponse:
    series = next((each for each in all_series(request.project.pk) if each.key == key), None)
    if series is None:
        raise Http404
    drifts = series.chart.drifts if series.chart else []
    past = [d for d in drifts if series.threatens(d) and d not in series.drifts]
    context = {"series": series, "past": [series.describe(d) for d in past], "baseline": BASELINE}
    return render(request, "foresight/trend.html", context)
