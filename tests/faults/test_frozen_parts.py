import socket
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from threading import Event, Semaphore, Thread

import psycopg
import pytest
from django.db import connection
from waitress.server import create_server

from qa import timeouts
from qa.celery import app
from qa.serving.server import DESCRIPTORS, THREADS, allow_descriptors, give_writes_own_threads
from qa.snapshots import snapshot
from tests.releases.stored import working_in


@pytest.mark.parametrize(("stuck", "free"), [("POST", "/page"), ("GET", "/healthz")])
def test_pages_answer_while_saves_wait_and_the_probe_while_pages_do(stuck, free):
    waiting, released = Semaphore(0), Event()

    def application(environ, start_response):
        if environ["PATH_INFO"] == "/stuck":
            waiting.release()
            released.wait(30)
        start_response("200 OK", [("Content-Length", "0")])
        return []

    listener = socket.create_server(("127.0.0.1", 0))
    server = create_server(application, sockets=[listener], threads=THREADS)
    give_writes_own_threads(server)
    Thread(target=server.run, daemon=True).start()
    with ExitStack() as stack:
        stack.callback(server.trigger.pull_trigger, server.close)

        def ask(method, path):
            client = stack.enter_context(
                closing(HTTPConnection(*listener.getsockname(), timeout=10))
            )
            client.request(method, path)
            return client

        saves = [ask(stuck, "/stuck") for _ in range(THREADS + 1)]
        assert all(waiting.acquire(timeout=10) for _ in range(THREADS))
        assert ask("GET", free).getresponse().status == 200
        released.set()
        assert {save.getresponse().status for save in saves} == {200}


def test_the_server_takes_descriptors_for_all_its_connections():
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_NOFILE)
    try:
        resource.setrlimit(resource.RLIMIT_NOFILE, (1024, usual[1]))
        allow_descriptors()
        assert resource.getrlimit(resource.RLIMIT_NOFILE)[0] == DESCRIPTORS > 3 * 500
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, usual)


def test_postgresql_frees_the_lock_of_a_frozen_writer_but_lets_a_backup_take_its_time(
    postgres, tmp_path, django_db_blocker, monkeypatch
):
    monkeypatch.setattr(timeouts, "LONGEST_IDLE", "300ms")
    url = postgres.new_database()
    with django_db_blocker.unblock(), working_in(tmp_path, url), psycopg.connect(url) as other:
        with snapshot():
            other.execute("SELECT pg_sleep(0.5)")
            connection.cursor().execute("SELECT 1")
        connection.cursor().execute("BEGIN; SELECT pg_advisory_xact_lock(1)")
        other.execute("SET lock_timeout = '10s'")
        assert other.execute("SELECT pg_advisory_xact_lock(1)").fetchone()


def test_no_task_is_acknowledged_late():
    """One that ends while Redis is down would keep the worker's only slot for good."""
    assert not app.conf.task_acks_late
