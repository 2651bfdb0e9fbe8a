"""The installation admin's page for e-mail and the webhook."""

from functools import partial

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ...models.foresight import Channels
from ...services.foresight.channels import retry_unsent, send_trial, set_channels
from ...services.foresight.retries import undelivered
from ...services.refusals import Invalid, Unavailable
from ..access import UserRequest, admin_page
from ..forms import RecordForm, bind, form_page

UNSENT_SHOWN = 20


class ChannelsForm(RecordForm):
    class Meta:
        model = Channels
        fields = [
            "site_url",
            "webhook_url",
            "mail_host",
            "mail_port",
            "mail_security",
            "mail_from",
            "mail_user",
            "mail_password",
        ]
        widgets = {"mail_password": forms.PasswordInput({"autocomplete": "new-password"})}
        help_texts = {"mail_password": gettext_lazy("Leave empty to keep the saved one.")}


@never_cache
@admin_page
def set_up(request: UserRequest) -> HttpResponse:
    channels = Channels.current()
    # A link to this machine's own address would open nothing on a phone.
    is_local = split_domain_port(request.get_host())[0] in ("localhost", "127.0.0.1", "[::1]")
    here = "" if is_local else request.build_absolute_uri("/")
    initial = {"site_url": channels.site_url or settings.SITEQA_URL or here}
    unsent = undelivered().select_related("notice__project", "user")
    return form_page(
        request,
        ChannelsForm(**bind(request), instance=channels, initial=initial),
        partial(set_channels, request.user),
        title=_("E-mail and webhook"),
        intro=_("Notices always appear in SiteQA. These send them on as well."),
        then=reverse("channels"),
        template="foresight/channels.html",
        context={
            "secret": channels.webhook_secret,
            "unsent": unsent.order_by("-pk")[:UNSENT_SHOWN],
        },
    )


@require_POST
@admin_page
def trial(request: UserRequest) -> HttpResponse:
    try:
        send_trial(request.user)
    except (Invalid, Unavailable) as refusal:
        messages.error(request, refusal.message)
    else:
        messages.success(request, _("The trial was delivered."))
    return redirect("channels")


@require_POST
@admin_page
def retry(request: UserRequest) -> HttpResponse:
    retry_unsent(request.user)
    messages.success(request, _("They are being sent again."))
    return redirect("channels")
