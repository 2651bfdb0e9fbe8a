import pytest

from tests.faults.day import Day
from tests.faults.locks import table_held
from tests.support.processes import wait_until


@pytest.mark.standalone
def test_the_embedded_server_killed_under_load(installation, undisturbed):
    server = installation.serve()
    day = Day(installation, server)
    with day.tablets_sending():
        day.wait_until_under_way()
        server.kill()
        assert day.batches_left()
        installation.serve(port=server.port)
    day.assert_unharmed(undisturbed)


@pytest.mark.services
def test_a_worker_killed_in_a_verdict(company, undisturbed):
    day = Day(company, company.serve())
    day.send_all()
    # By then the worker has inserted the verdict, and has only its audit entry left to write.
    with table_held(company, "inspections_auditentry") as until_a_writer_waits:
        worker = company.start("worker")
        until_a_writer_waits()
        worker.kill()
    assert day.office.every("verdicts/") == []

    company.start("worker", "--concurrency", 2)
    company.start("beat")
    day.assert_unharmed(undisturbed)
    assert len(day.office.every("verdicts/")) == len(day.lots)


@pytest.mark.services
def test_a_worker_killed_in_an_import_while_verdicts_go_on(company, undisturbed):
    # Ten sets a lot, all alike: 40 MPa passes C30, and 25 MPa is under 0.9 × 30.
    rows = [f"U{n % 10},S{n},C30,{25 if n % 10 == 0 else 40}" for n in range(100)]
    company.start("worker")
    company.start("beat")
    day = Day(company, company.serve())
    day.send_all()
    with table_held(company, "inspections_result") as until_a_writer_waits:
        importer = company.start("worker", "--queue", "bulk")
        upload = day.office.upload("\n".join(["lot,set,grade,value", *rows]))
        until_a_writer_waits()  # the lots and sets are staged, and their results are not
        day.office.open_slab_lot("Meanwhile", slabs=1)
        day.office.settled_lots()
        importer.kill()
    assert day.office.every("sets/") == []
    assert len(day.office.every("lots/")) == len(day.lots) + 1

    company.start("worker", "--queue", "bulk")
    wait_until(lambda: day.office.get(upload)["state"] == "published", "the import is done")
    assert len(day.office.every("sets/")) == len(day.office.every("results/")) == 100
    outcomes = {lot["name"]: lot["outcome"] for lot in day.office.settled_lots()}
    assert [outcomes[f"U{n}"] for n in range(10)] == ["fail"] + ["pass"] * 9
    day.assert_unharmed(undisturbed)
