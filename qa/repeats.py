"""A request that comes twice is carried out once, and gets its first answer again.

A program names its key in `Idempotency-Key`. A form has one already: Django masks the CSRF token
afresh for each page that it renders, so the same token and content mean the same press of Save.
"""

import hashlib
import time
from datetime import timedelta
from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.exceptions import AuthenticationFailed

from inspections.models.operations import OneTimeKey
from inspections.services.repeats import KeyTaken, under_key

from .accounts.authentication import TokenAuthentication
from .errors import refuse
from .middleware import Handler
from .storage import digest_of

HEADER = "Idempotency-Key"
LONGEST_KEY = 255
PATIENCE = timedelta(seconds=10)  # from the first request's write to its answer
_KEPT_HEADERS = ("Content-Type", "Location", "Cache-Control", "HX-Redirect", "HX-Refresh")


class RepeatMiddleware:
    def __init__(self, respond: Handler) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.method not in ("POST", "PUT", "PATCH", "DELETE"):
            return self.respond(request)
        if len(request.headers.get(HEADER, "")) > LONGEST_KEY:
            message = _("An Idempotency-Key has at most %d characters.") % LONGEST_KEY
            return refuse(request, 400, "invalid", message)
        if not (mine := _api_key(request) if _is_api(request) else _form_key(request)):
            return self.respond(request)
        under_this_key = OneTimeKey.objects.filter(key=mine.key)
        if first := under_this_key.first():
            return _answer_again(request, mine, first)
        with under_key(mine):
            response = self.respond(request)
        first = under_this_key.first()
        if first and first.attempt != mine.attempt:  # the two ran side by side
            return _answer_again(request, mine, first)
        if first or (_is_api(request) and response.status_code < 300):
            _keep(mine, response)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """A stand-in, which `__call__` replaces with the first request's answer."""
        return HttpResponse(status=409) if isinstance(error, KeyTaken) else None


def _is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def _api_key(request: Any) -> OneTimeKey | None:
    if not (key := request.headers.get(HEADER)):
        return None
    try:
        user, _token = TokenAuthentication().authenticate(request) or (request.user, None)
    except AuthenticationFailed:
        return None
    content = _request_digest(request, key)
    return OneTimeKey(key=_digest(user.pk or content, key), request=content, attempt=uuid4())


def _form_key(request: HttpRequest) -> OneTimeKey | None:
    token = request.POST.get("csrfmiddlewaretoken", "")
    if len(token) != CSRF_TOKEN_LENGTH or not request.user.is_authenticated:
        return None
    content = _request_digest(request, token)
    return OneTimeKey(key=_digest(request.user.pk, content), request=content, attempt=uuid4())


def _request_digest(request: HttpRequest, key: str) -> str:
    """The key is never stored, so a password in the content cannot be guessed from this."""
    content: list[object] = []
    if request.method == "POST" and request.content_type == "multipart/form-data":
        content += request.POST.lists()  # each sending has another boundary between its parts
        for field, files in request.FILES.lists():
            for file in files:
                content.append((field, file.name, bytes.fromhex(digest_of(file))))
                file.seek(0)
    else:
        content.append(hashlib.sha256(request.body).digest())
    return _digest(key, request.method, request.get_full_path(), content)


def _digest(*parts: object) -> str:
    return salted_hmac("one-time key", ascii(parts), algorithm="sha256").hexdigest()


def _keep(key: OneTimeKey, response: HttpResponse) -> None:
    if response.streaming or response.status_code >= 500:
        return
    key.status, key.body = response.status_code, response.content.decode("latin-1")
    key.headers = {name: response[name] for name in _KEPT_HEADERS if name in response}
    key.save()


def _answer_again(request: HttpRequest, mine: OneTimeKey, first: OneTimeKey) -> HttpResponse:
    if first.request != mine.request:
        message = _("This Idempotency-Key was used for another request. Nothing was saved.")
        return refuse(request, 422, "key-reused", message)
    while first.status is None and timezone.now() < first.created_at + PATIENCE:
        time.sleep(0.1)
        first.refresh_from_db()
    if first.status is None:
        message = _("This was received before, and is not done twice. Look at what was saved.")
        return refuse(request, 409, "already-received", message)
    if first.status == HttpResponseRedirect.status_code:
        messages.info(request, _("This was sent twice, and saved once."))
        return HttpResponseRedirect(first.headers["Location"])
    headers = first.headers | {"Idempotent-Replayed": "true"}
    return HttpResponse(first.body.encode("latin-1"), status=first.status, headers=headers)
