"""The installation admin's set-up of e-mail and the webhook."""

from typing import Any
from urllib.parse import urlsplit
from uuid import uuid4

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qa.accounts.models import User
from qa.queue import enqueue

from ...models.foresight import Channels, Notice
from ...models.projects import Project
from ..access import require_admin
from ..refusals import Invalid, Unavailable
from ..validation import validate
from ..writes import writing
from .retries import describe, undelivered
from .senders import new_webhook_secret, post_webhook, send_mail


def set_channels(actor: User, **values: Any) -> Channels:
    """An empty password keeps the stored one, unless the server or the account changes."""
    require_admin(actor)
    with writing(actor, None) as write:
        channels = Channels.current()
        changes = {name: new for name, new in values.items() if new != getattr(channels, name)}
        if not values.get("mail_password"):
            changes.pop("mail_password", None)
            if changes.keys() & {"mail_host", "mail_user"}:
                channels.mail_password = ""
        for name, value in changes.items():
            setattr(channels, name, value)
        validate(channels)
        if channels.mail_host and not channels.mail_from:
            raise Invalid.field("mail_from", _("E-mail needs a sender's address."))
        if "@" in urlsplit(channels.webhook_url).netloc:
            problem = _("Leave the user name and password out: the signature proves the sender.")
            raise Invalid.field("webhook_url", problem)
        if "webhook_url" in changes:
            channels.webhook_secret = new_webhook_secret() if channels.webhook_url else ""
        channels.save()
        # Only the names: a password, or a token in an address, must not stay in the log for ever.
        write.log(gettext_noop("Set up notices"), [], details={"changed": sorted(changes)})
    return channels


def send_trial(actor: User) -> None:
    """To the webhook and to the admin's own address, now, so that a fault shows at once."""
    require_admin(actor)
    channels = Channels.current()
    if not channels.mail_host and not channels.webhook_url:
        raise Invalid(_("Set up a mail server or a webhook first."))
    if channels.mail_host and not actor.email:
        raise Invalid(_("Give your own account an e-mail address first."))
    notice = Notice(
        project=Project(pk=0, name="SiteQA"),
        kind=Notice.Kind.NEWS,
        title_en="A trial notice",
        title_zh="测试通知",
        url="/",
    )
    faults = []
    for address, send in (
        (channels.mail_host, lambda: send_mail(channels, notice, uuid4(), actor)),
        (channels.webhook_url, lambda: post_webhook(channels, notice, uuid4())),
    ):
        try:
            if address:
                send()
        except (OSError, ValueError) as error:
            faults.append(f"{address}: {describe(error)}")
    if faults:
        raise Unavailable(_("The trial was not delivered. %s") % "; ".join(faults))


def retry_unsent(actor: User) -> None:
    """Those that were given up too, as after a receiver has been mended."""
    require_admin(actor)
    undelivered().update(due_at=timezone.now(), error="")
    enqueue("inspections.deliver_notices")
