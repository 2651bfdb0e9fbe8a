"""The registers of instruments and of labs."""

from functools import partial
from typing import Any

from django import forms
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..downloads import file_response
from ..models.entries import current_entries
from ..models.instruments import Calibration, Instrument, Laboratory
from ..models.lots import Lot
from ..models.projects import EVERYONE
from ..services import instruments
from ..services.entries import in_sight
from ..services.instruments import INSTRUMENT_KEEPERS, KEEPERS, day_taken, fault_on
from .access import ProjectRequest, find, project_page
from .forms import ReasonForm, RecordForm, bind, form_page, reason_field
from .paging import page_of
from .routes import in_project


class InstrumentForm(RecordForm):
    class Meta:
        model = Instrument
        fields = ["name", "number", "retired"]
        help_texts = {
            "name": gettext_lazy("Such as steel tape, cover meter or rebound hammer."),
            "number": gettext_lazy("A workbook names the instrument by this."),
        }


class LaboratoryForm(RecordForm):
    class Meta:
        model = Laboratory
        fields = ["name", "qualification", "by_owner"]


class CalibrationForm(RecordForm):
    file = forms.FileField(label=gettext_lazy("The certificate"), required=False)

    class Meta:
        model = Calibration
        fields = ["calibrated_on", "valid_until", "certificate", "failed"]
        help_texts = {
            "failed": gettext_lazy("Its readings since the calibration before are then in doubt.")
        }


@project_page(*EVERYONE)
def registers(request: ProjectRequest) -> HttpResponse:
    context = {
        "states": instruments.calibration_states(request.project),
        "labs": Laboratory.objects.filter(project=request.project),
        "keeps_instruments": not request.roles.isdisjoint(INSTRUMENT_KEEPERS),
        "keeps_labs": not request.roles.isdisjoint(KEEPERS),
    }
    return render(request, "instruments/list.html", context)


@project_page(*EVERYONE)
def instrument_page(request: ProjectRequest, pk: int) -> HttpResponse:
    project = request.project
    instrument = find(request, instruments.instruments_of(project), pk)
    entries = current_entries().filter(in_sight(request.roles), instrument=instrument)
    doubts = instruments.doubtful_readings(project, entries)
    lots = Lot.objects.in_bulk({each.lot_id for each in doubts})
    chosen = next((lot for lot in lots.values() if str(lot.pk) == request.GET.get("lot")), None)
    page = page_of(
        request, (entries.filter(lot=chosen) if chosen else entries).select_related("lot")
    )
    days = [(entry, day_taken(entry, project)) for entry in page.rows]
    context = {
        "instrument": instrument,
        "state": instruments.state_of(instrument, project.today()),
        "calibrations": [each for each in instrument.calibrations.all() if not each.retracts][::-1],
        "in_force": instruments.calibrations_in_force(instrument),
        "retractions": [each for each in instrument.calibrations.all() if each.retracts],
        "doubts": [(lots.get(each.lot_id), each.fault, count) for each, count in doubts.items()],
        "chosen": chosen,
        "page": page,
        "readings": [(entry, day, fault_on(instrument, day)) for entry, day in days],
        "keeps_instruments": not request.roles.isdisjoint(INSTRUMENT_KEEPERS),
    }
    return render(request, "instruments/instrument.html", context)


def _edit(request: ProjectRequest, form_class: Any, pk: int | None, **page: Any) -> HttpResponse:
    model = form_class.Meta.model
    record = find(request, model, pk) if pk is not None else None
    form = form_class(**bind(request), instance=record)
    save = partial(instruments.register, request.user, request.project, model)
    if record:
        form.fields["reason"] = reason_field()
        save = partial(instruments.correct, request.user, record)
    else:
        form.fields.pop("retired", None)
    return form_page(request, form, save, **page)


@project_page(*INSTRUMENT_KEEPERS)
def instrument_form(request: ProjectRequest, pk: int | None = None) -> HttpResponse:
    title = _("Add an instrument") if pk is None else _("Instrument")
    back = reverse("instruments", args=[request.project.pk])
    return _edit(request, InstrumentForm, pk, title=title, context={"back": back})


@project_page(*KEEPERS)
def laboratory_form(request: ProjectRequest, pk: int | None = None) -> HttpResponse:
    then = reverse("instruments", args=[request.project.pk])
    return _edit(request, LaboratoryForm, pk, title=_("Testing lab"), then=then)


@project_page(*INSTRUMENT_KEEPERS)
def calibrate(request: ProjectRequest, pk: int) -> HttpResponse:
    instrument = find(request, Instrument, pk)
    save = partial(instruments.record_calibration, request.user, instrument)
    return form_page(
        request,
        CalibrationForm(**bind(request)),
        save,
        title=_("Record a calibration"),
        intro=str(instrument),
        then=instrument,
    )


@project_page(*INSTRUMENT_KEEPERS)
def retract_calibration(request: ProjectRequest, pk: int) -> HttpResponse:
    calibration = find(request, Calibration, pk)
    return form_page(
        request,
        ReasonForm(**bind(request)),
        partial(instruments.retract_calibration, request.user, calibration),
        title=_("Retract a calibration"),
        intro=str(calibration),
        button=_("Retract"),
        then=calibration.instrument,
    )


@project_page(*EVERYONE)
def certificate(request: ProjectRequest, pk: int) -> FileResponse:
    if not (file := find(request, Calibration, pk).file):
        raise Http404
    return file_response(file)


urlpatterns = [
    in_project("instruments/", registers, "instruments"),
    in_project("instruments/new/", instrument_form, "instrument-new"),
    in_project("instruments/<int:pk>/", instrument_page, "instrument"),
    in_project("instruments/<int:pk>/correct/", instrument_form, "instrument-edit"),
    in_project("instruments/<int:pk>/calibrate/", calibrate, "instrument-calibrate"),
    in_project("calibrations/<int:pk>/certificate/", certificate, "calibration-file"),
    in_project("calibrations/<int:pk>/retract/", retract_calibration, "calibration-retract"),
    in_project("labs/new/", laboratory_form, "laboratory-new"),
    in_project("labs/<int:pk>/", laboratory_form, "laboratory-edit"),
]
