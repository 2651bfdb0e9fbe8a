"""Waitress, set up for tablets on poor Wi-Fi: it reads a whole request before a thread is spent."""

import io
import os
import signal
import socket
import ssl
import sys
from typing import Any, NoReturn

from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.utils import translation
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask, ThreadedTaskDispatcher

from ..errors import too_large
from ..middleware import HEALTH_PATHS
from .scheduler import start_scheduler
from .tls import TlsRelay

THREADS = 6  # for requests that read, and as many again for those that write
CONNECTIONS = 500  # select() watches at most 512 sockets on Windows
DESCRIPTORS = 4096


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    return socket.create_server((host, port), family=family)


def serve(listener: socket.socket, tls: ssl.SSLContext | None = None, proxy: str = "") -> NoReturn:
    """Until Ctrl-C or SIGTERM. `proxy` is the address whose X-Forwarded headers are believed."""
    options: dict[str, Any] = {}
    if proxy:
        forwarded = "x-forwarded-for x-forwarded-proto"
        options |= {"trusted_proxy": proxy, "trusted_proxy_headers": forwarded}
    application: Any = get_wsgi_application()
    if tls:
        settings.SESSION_COOKIE_SECURE = settings.CSRF_COOKIE_SECURE = True
        relay = TlsRelay(tls, listener)
        relay.start()
        application, listener = relay.naming_clients(application), relay.inner
        options["url_scheme"] = "https"
    server: Any = create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        max_request_body_size=settings.LARGEST_REQUEST,
        asyncore_use_poll=True,
        ident="SiteQA",
        **options,
    )
    server.channel_class = _Channel
    give_writes_own_threads(server)
    allow_descriptors()
    connections.close_all()
    # A thread gives up the GIL at each query, and by default waits 5 ms to get it back from a
    # busy one. That would slow a tablet's write twentyfold while a large file is read.
    sys.setswitchinterval(0.0005)
    if settings.TASK_MODE == "embedded":
        start_scheduler()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server.run()
    os._exit(0)  # a task that is cut short runs again at the next start, so none is waited for


def give_writes_own_threads(server: Any) -> None:
    """Saves that wait for a lock then leave the pages answering.

    So does /healthz, on a thread of its own, while the pages wait for a database that hangs.
    """
    readers = server.task_dispatcher
    writers, probes = ThreadedTaskDispatcher(), ThreadedTaskDispatcher()
    writers.set_thread_count(THREADS)
    probes.set_thread_count(1)

    def add_task(channel: Any) -> None:
        request = channel.requests[0]
        if getattr(request, "path", "") in HEALTH_PATHS:
            probes.add_task(channel)
        elif getattr(request, "command", "GET") in ("GET", "HEAD"):
            readers.add_task(channel)
        else:
            writers.add_task(channel)

    server.add_task = add_task


def allow_descriptors() -> None:
    """A connection over HTTPS takes three, and a process usually starts with 1,024."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = DESCRIPTORS if hard == resource.RLIM_INFINITY else min(DESCRIPTORS, hard)
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


class _ErrorTask(ErrorTask):
    """Waitress refuses a huge body before Django sees it. This says so in the product's words."""

    request: Any
    response_headers: list[tuple[str, str]]

    def execute(self) -> None:
        if self.request.error.code != 413:
            return super().execute()
        request = WSGIRequest(
            {f"HTTP_{name}": value for name, value in self.request.headers.items()}
            | {"PATH_INFO": self.request.path, "REQUEST_METHOD": "POST", "wsgi.input": io.BytesIO()}
        )
        with translation.override(translation.get_language_from_request(request)):
            response = too_large(request, settings.LARGEST_REQUEST)
        self.status = f"{response.status_code} {response.reason_phrase}"
        self.response_headers += [
            ("Content-Type", response["Content-Type"]),
            ("Connection", "close"),
        ]
        self.close_on_finish = True
        self.content_length = len(response.content)
        return self.write(response.content)


class _Channel(HTTPChannel):
    error_task_class = _ErrorTask
