"""Against moto's S3 server, and against SeaweedFS where `weed` is on the PATH. Both on loopback."""

import shutil
import socket
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from uuid import uuid4

import boto3
import pytest
from botocore.exceptions import ClientError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from moto.server import ThreadedMotoServer

from inspections.models.uploads import Upload
from inspections.services.attachments import attach_report
from inspections.services.refusals import Unavailable
from inspections.services.uploads import actions, processing
from qa import s3
from qa.backups.archive import BackupError
from qa.backups.writing import write_backup
from qa.serving.server import THREADS
from qa.storage import StoreUnavailable
from tests.support.installation import Installation
from tests.support.processes import free_port
from tests.support.services import Seaweed

REPORT = b"%PDF-1.7 a stamped report"
KEYS = {"access_key": Seaweed.KEY, "secret_key": Seaweed.SECRET}

on_both_servers = pytest.mark.parametrize(
    "endpoint", ["moto", pytest.param("seaweed", marks=pytest.mark.services)], indirect=True
)


@pytest.fixture(autouse=True)
def _loopback_only(monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")


@pytest.fixture(scope="module")
def moto():
    server = ThreadedMotoServer("127.0.0.1", port := free_port(), verbose=False)
    server.start()
    yield f"http://127.0.0.1:{port}"
    server.stop()


@pytest.fixture(scope="module")
def seaweed():
    if not shutil.which("weed"):
        pytest.skip("SeaweedFS is not installed")
    with Seaweed() as server:
        yield server.endpoint


@pytest.fixture
def endpoint(request):
    return request.getfixturevalue(getattr(request, "param", "moto"))


@pytest.fixture
def store(endpoint, settings):
    keys = {"aws_access_key_id": Seaweed.KEY, "aws_secret_access_key": Seaweed.SECRET}
    client, bucket = (
        boto3.client("s3", "us-east-1", endpoint_url=endpoint, **keys),
        f"site-{uuid4()}",
    )
    client.create_bucket(Bucket=bucket)
    options = KEYS | {"endpoint_url": endpoint, "bucket_name": bucket}
    backend = {"BACKEND": "qa.s3.S3Storage", "OPTIONS": options}
    settings.STORAGES = settings.STORAGES | {"default": backend}
    return client, bucket


def answer_reads_with(status):
    """From now on, for every file. The store still lists them."""

    def refuse(**_):
        answer = {"Error": {"Code": str(status)}, "ResponseMetadata": {"HTTPStatusCode": status}}
        raise ClientError(answer, "HeadObject")

    events = default_storage.bucket.meta.client.meta.events
    events.register("before-call.s3.HeadObject", refuse)
    return lambda: events.unregister("before-call.s3.HeadObject", refuse)


def attach(site):
    result = site.strength_lot(40).sets.get().result
    return attach_report(site.lab, result, file=ContentFile(REPORT, "report.pdf"))[0]


@on_both_servers
def test_a_file_goes_to_the_bucket_and_comes_back_through_the_product(store, site, pages_as):
    client, bucket = store
    attachment = attach(site)
    assert [each["Size"] for each in client.list_objects_v2(Bucket=bucket)["Contents"]] == [25]
    assert pages_as(site.lab).get(attachment.get_absolute_url()).getvalue() == REPORT


@on_both_servers
@pytest.mark.standalone
def test_a_backup_of_one_bucket_restores_into_another(store, site, tmp_path):
    client, _bucket = store
    attach(site)
    write_backup(tmp_path / "backup.zip")
    client.create_bucket(Bucket="grown")
    grown = Installation(
        tmp_path,
        SITEQA_S3_BUCKET="grown",
        SITEQA_S3_ENDPOINT=default_storage.endpoint_url,
        SITEQA_S3_ACCESS_KEY=Seaweed.KEY,
        SITEQA_S3_SECRET_KEY=Seaweed.SECRET,
    )
    grown.run("restore", tmp_path / "backup.zip")
    grown.run("verify")
    assert client.list_objects_v2(Bucket="grown")["KeyCount"] == 1
    assert not (grown.home / "files").exists()


def test_a_bucket_that_refuses_is_a_clear_refusal(store, site, caplog):
    client, bucket = store
    client.delete_bucket(Bucket=bucket)
    with pytest.raises(Unavailable, match="Nothing was saved"):
        attach(site)
    assert "NoSuchBucket" in caplog.text


def test_a_store_that_hangs_is_given_up_and_left_alone_for_a_while(monkeypatch, caplog):
    monkeypatch.setattr(s3, "TIMEOUT", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        # Only over HTTPS would an upload be chunked.
        endpoint = f"https://127.0.0.1:{silent.getsockname()[1]}"
        storage = s3.S3Storage(
            endpoint_url=endpoint, bucket_name="b", access_key="k", secret_key="s"
        )
        sent = []
        events = storage.connection.meta.client.meta.events
        events.register("before-send", lambda request, **_: sent.append(request.headers))
        for cause in ("Timeout", "no answer"):
            with pytest.raises(OSError, match=cause):
                storage.save("ab/abc", ContentFile(REPORT))
    assert [headers.get("Content-Encoding") for headers in sent] == [None, None]
    assert endpoint in caplog.text


@pytest.mark.services
def test_a_wrong_secret_is_refused_and_damages_nothing(seaweed):
    options = KEYS | {"secret_key": "wrong", "bucket_name": Seaweed.BUCKET}
    with pytest.raises(StoreUnavailable, match="403"):
        s3.S3Storage(endpoint_url=seaweed, **options).open("ab/abc")


def test_a_store_that_hangs_holds_only_half_of_the_servers_threads(monkeypatch):
    monkeypatch.setattr(s3, "STUCK", 0.1)
    with ThreadPoolExecutor(THREADS) as threads, ExitStack() as stack:
        silent = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        endpoint = f"http://127.0.0.1:{silent.getsockname()[1]}"
        storage = s3.S3Storage(endpoint_url=endpoint, bucket_name="b", **KEYS)
        assert storage.bucket  # made once, here, since it is slow
        pages = [threads.submit(storage.open, "ab/abc") for _ in range(THREADS)]
        freed = as_completed(pages, timeout=s3.TIMEOUT)
        for _ in range(THREADS // 2):
            assert isinstance(next(freed).exception(), StoreUnavailable)
        assert sum(not page.done() for page in pages) == THREADS // 2


def test_an_outage_is_no_damage_to_a_backup_or_to_verify(store, site, tmp_path):
    attach(site)
    answer_reads_with(503)
    with pytest.raises(BackupError, match="No backup was made: the file store cannot be reached"):
        write_backup(tmp_path / "backup.zip")
    assert not (tmp_path / "backup.zip").exists()
    with pytest.raises(CommandError, match="The file store cannot be reached"):
        call_command("verify")


def test_a_file_that_the_store_cannot_read_does_not_stop_the_backup(store, site, tmp_path):
    attach(site)
    answer_reads_with(500)
    (damaged,) = write_backup(tmp_path / "backup.zip").damaged
    assert damaged.startswith("report.pdf")


def test_an_upload_outlasts_a_long_outage(store, site, settings):
    settings.TASK_MODE = "none"
    ledger = ContentFile(b"lot,set,grade,value\nL,S,C30,40", "ledger.csv")
    upload = actions.start_upload(site.lab, site.project, file=ledger)

    def sweep():
        Upload.objects.update(lease_until=None)
        processing.process_upload(upload.pk)
        return Upload.objects.get().state

    end_outage = answer_reads_with(503)
    assert {sweep() for _ in range(processing.MOST_ATTEMPTS + 1)} == {"reading"}
    end_outage()
    assert sweep() == "ready"
