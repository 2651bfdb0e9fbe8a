"""The supervisor measures a member again. The contractor's figures show only afterwards."""

from decimal import Decimal

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.utils.translation import gettext as _

from ..models.lots import Lot
from ..models.projects import Role
from ..services import parallel
from ..services.refusals import Invalid
from .access import ProjectRequest, find, project_page
from .forms import bind, form_page
from .routes import in_project


@project_page(Role.SUPERVISOR)
def parallel_page(request: ProjectRequest, pk: int) -> HttpResponse:
    lot, member = find(request, Lot, pk), request.GET.get("member")
    measured = parallel.measured_points(lot)
    names = list(dict.fromkeys(measured.values_list("member", flat=True)))
    chosen = measured.filter(member=member) if member in names else []
    points = {f"point-{entry.pk}": entry for entry in chosen}
    form = forms.Form(**bind(request))
    for name, entry in points.items():
        form.fields[name] = forms.DecimalField(label=str(entry), required=False, decimal_places=2)
    form.fields["note"] = forms.CharField(label=_("note"), required=False, max_length=1000)

    @transaction.atomic
    def save(note: str, **typed: Decimal | None) -> str:
        readings = {name: value for name, value in typed.items() if value is not None}
        if not readings:
            raise Invalid(_("Enter at least one reading."))
        for name, deviation in readings.items():
            try:
                parallel.record_parallel(
                    request.user, lot, entry=points[name], deviation=deviation, note=note
                )
            except Invalid as refusal:
                raise Invalid(
                    refusal.message, {name: refusal.fields.get("deviation", [refusal.message])}
                ) from None
        return request.path

    marks = dict(lot.members.values_list("name", "mark")) if not lot.last_storey_id else {}
    comparisons = parallel.comparisons_of([lot])[lot.pk]
    done = {each.measurement.entry.member for each in comparisons}
    context = {
        "lot": lot,
        "member": member,
        "members": [(name, marks.get(name) or name, name in done) for name in names],
        "points": [(form[name], parallel.band_at(lot, entry)) for name, entry in points.items()],
        "comparisons": comparisons,
    }
    return form_page(
        request,
        form,
        save,
        title=_("Parallel measurements"),
        intro=_("Yours stand beside the contractor's, and do not change the verdict."),
        template="findings/parallel.html",
        context=context,
    )


urlpatterns = [in_project("lots/<int:pk>/parallel/", parallel_page, "lot-parallel")]
