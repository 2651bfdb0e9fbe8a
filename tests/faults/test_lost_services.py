import pytest

from tests.faults.day import Day
from tests.faults.locks import table_held
from tests.support.processes import wait_until

pytestmark = pytest.mark.services


def test_workers_judge_without_a_sweep_while_nobody_serves_the_bulk_queue(company, undisturbed):
    company.start("worker", "--concurrency", 2)
    day = Day(company, company.serve())
    day.send_all()
    day.assert_unharmed(undisturbed)


def test_redis_down_during_writes(company, broker, undisturbed):
    worker = company.start("worker")
    company.start("beat")
    server = company.serve()
    day = Day(company, server)
    day.verdicts()
    broker.stop()
    day.send_all()
    assert all(lot["stale"] for lot in day.office.every("lots/"))
    server.wait_for("The broker did not take")
    worker.wait_for("Connection to broker lost")

    broker.start()
    day.assert_unharmed(undisturbed)


def test_redis_down_as_a_task_ends(company, broker, undisturbed):
    """An acknowledgement that needed Redis would fail, and keep the worker's only slot for good."""
    day = Day(company, company.serve())
    with table_held(company, "inspections_verdict") as until_a_writer_waits:
        worker = company.start("worker")
        until_a_writer_waits()
        broker.stop()
    wait_until(lambda: day.office.every("verdicts/"), "the task has ended")
    wait_until(lambda: "Connection to broker lost" in worker.output, "the worker notices", 30)

    broker.start()
    day.send_all()
    company.start("beat")
    day.assert_unharmed(undisturbed)


def test_a_write_does_not_wait_for_a_redis_that_hangs(company, broker):
    server = company.serve()
    day = Day(company, server)
    with broker.frozen():
        assert day.office.send(day.unsent[0][0])
        # The answer has come, and the attempt to reach Redis has not yet timed out.
        assert "The broker did not take" not in server.output
        server.wait_for("The broker did not take")


def test_redis_emptied(company, broker, undisturbed):
    server = company.serve()
    day = Day(company, server)
    day.send_all()
    wait_until(lambda: broker.client().llen("celery"), "messages wait")
    server.stop()  # so that no message is still on its way
    broker.client().flushall()

    company.start("worker")
    company.start("beat")
    company.serve(port=server.port)
    day.assert_unharmed(undisturbed)


def test_postgresql_restarted_under_load(company, postgres, undisturbed):
    company.start("worker")
    company.start("beat")
    day = Day(company, company.serve())
    with day.tablets_sending():
        day.wait_until_under_way()
        postgres.stop()
        try:
            refusal = day.office.request("GET", "lots/")
            assert day.batches_left()
        finally:
            postgres.start()
    assert (refusal.status_code, refusal.json()["error"]["code"]) == (503, "unavailable")
    day.assert_unharmed(undisturbed)


def test_every_task_delivered_twice(company, broker, undisturbed):
    day = Day(company, company.serve())
    day.send_all()
    redis = broker.client()
    messages = wait_until(lambda: redis.lrange("celery", 0, -1), "messages wait")
    for message in messages:
        redis.linsert("celery", "before", message, message)

    company.start("worker", "--concurrency", 2)
    wait_until(lambda: not redis.exists("celery"), "every message is taken")
    day.assert_unharmed(undisturbed)
    assert len(day.office.every("verdicts/")) == len(day.lots)
