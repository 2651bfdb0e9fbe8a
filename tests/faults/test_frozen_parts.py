import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from threading import Event, Semaphore, Thread

import psycopg
import pytest
from django.db import connection
from waitress.server import create_server

from qa import timeouts
from qa.serving.server import CONNECTIONS, THREADS, give_writes_own_threads
from qa.snapshots import snapshot
from tests.faults.day import Day
from tests.faults.locks import table_held, until_waiting_for_locks
from tests.releases.stored import working_in
from tests.support.installation import http_session
from tests.support.office import slab_measured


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


def test_a_worker_frozen_in_a_transaction_stops_no_page_and_in_the_end_no_save(company):
    day = Day(company, company.serve())
    lot = day.office.open_slab_lot("Meanwhile", slabs=THREADS + 1)
    batches = [slab_measured(lot, slab + 1) for slab in range(THREADS + 1)]
    with ThreadPoolExecutor(len(batches)) as tablets, ExitStack() as stack:
        with table_held(company, "inspections_verdict") as until_a_writer_waits:
            worker = company.start("worker")
            until_a_writer_waits()  # with the project's lock in hand
            stack.enter_context(worker.frozen())
        saves = [tablets.submit(day.office.at(day.office.address).send, each) for each in batches]
        until_waiting_for_locks(company, THREADS)
        assert day.office.get("lots/")["results"]
        assert not any(save.done() for save in saves)
        assert all(save.result() for save in saves)
    company.start("beat")
    day.office.settled_lots()
    assert len(day.office.every("entries/")) == 10 * len(batches)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads another process's limits")
def test_the_server_takes_descriptors_for_all_its_connections(installation):
    import resource

    installation.program = ("prlimit", "--nofile=1024:", *installation.program)
    server = installation.serve()
    http_session().get(f"{server.address}/healthz").raise_for_status()
    assert resource.prlimit(server.pid, resource.RLIMIT_NOFILE)[0] > 3 * CONNECTIONS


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
