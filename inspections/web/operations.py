"""The installation admin's status page."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ..services import backups, operations
from ..services.mending import mend_files
from ..services.refusals import Invalid
from .access import UserRequest, admin_page


@admin_page
def status(request: UserRequest) -> HttpResponse:
    page = {"status": operations.read_status(request.user)}
    return render(request, "operations/status.html", page)


@require_POST
@admin_page
def clear_failures(request: UserRequest) -> HttpResponse:
    operations.clear_failures(request.user)
    return redirect("status")


@require_POST
@admin_page
def back_up(request: UserRequest) -> HttpResponse:
    backups.request_backup(request.user)
    messages.success(request, _("A backup has been asked for. Reload this page to see it."))
    return redirect("status")


@require_POST
@admin_page
def mend(request: UserRequest) -> HttpResponse:
    try:
        mended = mend_files(request.user, request.FILES.getlist("files"))
    except Invalid as refusal:
        messages.error(request, refusal.message)
    else:
        messages.success(request, _("Files mended: %d. A new backup checks them all.") % mended)
    return redirect("status")


urlpatterns = [
    path("status/", status, name="status"),
    path("status/clear/", clear_failures, name="status-clear"),
    path("status/back-up/", back_up, name="status-back-up"),
    path("status/mend/", mend, name="status-mend"),
]
