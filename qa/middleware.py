"""What holds for every request and every response."""

from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from .errors import refuse, too_large

Handler = Callable[[HttpRequest], HttpResponse]

HEALTH_PATHS = ("/healthz", "/healthz/")
CONTENT_SECURITY_POLICY = "; ".join(
    [
        "default-src 'self'",
        "img-src 'self' data: blob:",  # a tablet shows photos that it has not sent yet
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
)


def health_check(respond: Handler) -> Handler:
    """A probe comes by any host name, over plain HTTP, and must not wait for the database."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path in HEALTH_PATHS:
            return JsonResponse({"status": "alive"}, headers={"Cache-Control": "no-store"})
        return respond(request)

    return middleware


def content_security_policy(respond: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        return response

    return middleware


def request_limits(respond: Handler) -> Handler:
    """Refuses, before a view reads it, what no view could use."""

    def middleware(request: HttpRequest) -> HttpResponse:
        has_files = request.content_type == "multipart/form-data"
        limit = settings.LARGEST_REQUEST if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        with suppress(ValueError):  # Django reads no body where the length is not a number
            if int(request.META.get("CONTENT_LENGTH", 0)) > limit:
                return too_large(request, limit)
        # PostgreSQL cannot even compare text that holds one.
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return refuse(request, 400, "bad-request", _("The address holds a null character."))
        return respond(request)

    return middleware
