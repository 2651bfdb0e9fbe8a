"""Receivers of our own, on loopback."""

from contextlib import contextmanager
from http.server import HTTPServer
from socketserver import TCPServer
from threading import Thread

import pytest

from tests.support.receivers import Hook, Smtp


@contextmanager
def serving(server):
    server.received, server.status, server.port = [], 200, server.server_address[1]
    Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    with server:
        yield server
        server.shutdown()


@pytest.fixture
def hook():
    with serving(HTTPServer(("127.0.0.1", 0), Hook)) as server:
        server.url = f"http://127.0.0.1:{server.port}/in"
        server.answer = lambda _path, _body: b""
        yield server


@pytest.fixture
def smtp():
    with serving(TCPServer(("127.0.0.1", 0), Smtp)) as server:
        server.settings = {
            "mail_host": "127.0.0.1",
            "mail_port": server.port,
            "mail_security": "none",
            "mail_from": "siteqa@example.com",
        }
        yield server


@pytest.fixture
def clock(monkeypatch):
    """Stops the time at the moment given."""
    return lambda moment: monkeypatch.setattr("django.utils.timezone.now", lambda: moment)
