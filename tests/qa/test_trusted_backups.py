import os
import shutil
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from inspections.models.operations import Backup, Restore
from inspections.services import backups
from inspections.services.attachments import attach_report
from inspections.services.operations import note_failure
from inspections.services.storage import keep_file
from inspections.verification.installation import verify_installation
from qa.backups import room
from qa.backups.archive import BackupError, checked_manifest, read_manifest
from qa.backups.writing import write_backup

REPORT = b"%PDF-1.7 a stamped report"


@pytest.fixture
def folder(settings, tmp_path):
    settings.MEDIA_ROOT, settings.BACKUPS_KEPT = tmp_path / "files", 1
    settings.BACKUP_FOLDER = tmp_path / "backups"
    settings.BACKUP_FOLDER.mkdir()
    return settings.BACKUP_FOLDER


@pytest.fixture
def report(site, folder, settings):
    """Where the store keeps the one file."""
    result = site.strength_lot(40).sets.get().result
    attach_report(site.lab, result, file=ContentFile(REPORT, "report.pdf"))
    (path,) = settings.MEDIA_ROOT.glob("*/*")
    return path


def daily(folder, day):
    backups.back_up_if_due()
    made = folder / f"daily-{timezone.localdate()}.zip"
    Backup.objects.filter(path=str(made)).update(path=str(folder / f"daily-2020-01-0{day}.zip"))
    return made.rename(folder / f"daily-2020-01-0{day}.zip")


def shared(folder):
    return [path.read_bytes() for path in folder.glob("daily-files/*/*")]


@pytest.mark.parametrize("harm", [lambda path: path.write_bytes(b"x"), os.unlink])
def test_a_damaged_file_is_named_until_it_is_sent_again(site, report, folder, pages_as, harm):
    backups.back_up_to(good := folder / "good.zip")
    before = good.read_bytes()
    harm(report)
    with pytest.raises(BackupError, match="was not replaced"):
        backups.back_up_to(good)
    assert good.read_bytes() == before
    with pytest.raises(backups.DamagedFiles, match=r"report\.pdf"):
        backups.back_up_to(folder / "next.zip")
    assert "report.pdf" in pages_as(site.owner).get("/status/").text

    keep_file(ContentFile(REPORT, "again.pdf"))
    assert report.read_bytes() == REPORT


def test_daily_backups_share_one_good_copy_whichever_side_is_damaged(report, folder):
    daily(folder, 1)
    (copy,) = folder.glob("daily-files/*/*")
    copy.write_bytes(b"rot")
    with ZipFile(folder / "daily-2020-01-01.zip") as archive:
        with pytest.raises(BackupError, match="--skip-damaged-files"):
            checked_manifest(archive)
        assert "files/" not in str(checked_manifest(archive, skip_damaged_files=True).sha256)
    daily(folder, 2)
    assert shared(folder) == [REPORT]

    report.write_bytes(b"rot")
    os.utime(copy, (0, 0))
    (stray := copy.with_name("unlisted")).touch()
    os.utime(stray, (0, 0))
    with ZipFile(daily(folder, 3)) as archive:
        assert not [name for name in archive.namelist() if name.startswith("files/")]
        assert len(checked_manifest(archive).damaged) == 1
    assert shared(folder) == [REPORT]


def test_rotation_spares_a_files_last_good_copy_and_the_last_proven_backup(report, folder):
    write_backup(folder / "daily-2020-01-01.zip")
    assert read_manifest(folder / "daily-2020-01-01.zip").format == 1
    report.unlink()
    daily(folder, 2)
    Backup.objects.update(passed=True)
    daily(folder, 3)
    daily(folder, 4)
    assert sorted(path.stem[-1] for path in folder.glob("*.zip")) == ["1", "2", "4"]


def test_a_backup_stops_short_of_filling_the_live_disk(report, folder, monkeypatch):
    disk = shutil.disk_usage(folder)._replace(total=2**40)

    def nearly_full(_folder):  # once the file has been copied
        return disk._replace(free=room.RESERVE if shared(folder) else 2**39)

    monkeypatch.setattr(shutil, "disk_usage", nearly_full)
    with pytest.raises(BackupError, match="would leave under 512 MB"):
        backups.back_up_if_due()
    assert not [path for path in folder.rglob("*") if path.is_file()]


@pytest.mark.standalone
def test_only_a_backup_that_passes_its_trial_lets_tablets_forget(
    site, report, folder, api_as, pages_as, monkeypatch
):
    def told():
        backups.check_newest_backup()
        return api_as(site.inspector).get("/api/v1/tablet/").json()["backed_up_to"]

    monkeypatch.setattr(backups, "CHECK_AFTER", timedelta(0))
    first = daily(folder, 1)
    first.write_bytes(bytes(first.stat().st_size))
    assert told() is None
    assert "failed its trial" in pages_as(site.owner).get("/status/").text
    daily(folder, 2)
    assert told(), Backup.objects.last().check_output
    assert "was restored and verified" in pages_as(site.owner).get("/status/").text
    assert not (folder / "trial-restore").exists()


def test_verify_misses_what_a_backup_holds_unless_a_restore_explains_it(site, folder):
    start = timezone.now()
    with transaction.atomic():
        site.lot(name="Removed cleanly")
        write_backup(folder / "later.zip")
        assert not verify_installation().problems
        transaction.set_rollback(True)
    (problem,) = verify_installation().problems
    assert "later.zip" in problem.en

    Restore.objects.create(backup_made_at=start)
    findings = verify_installation()
    assert (findings.problems, len(findings.notices)) == ([], 1)


def test_the_admin_mends_a_file_from_the_daily_backups(site, report, folder, pages_as):
    daily(folder, 1)
    report.unlink()
    daily(folder, 2)
    assert "Files mended: 1." in pages_as(site.owner).post("/status/mend/", follow=True).text
    assert report.read_bytes() == REPORT


def test_only_the_very_file_mends_one_that_no_backup_holds(site, report, folder, pages_as):
    def mend(*contents):
        files = [ContentFile(content, "found.pdf") for content in contents]
        return pages_as(site.owner).post("/status/mend/", {"files": files}, follow=True).text

    report.write_bytes(b"rot")
    daily(folder, 1)
    assert "hold no good copy" in mend()
    assert "Not the original of any damaged file: found.pdf" in mend(REPORT, REPORT + b" ")
    assert report.read_bytes() == b"rot"
    assert "Files mended: 1." in mend(REPORT)
    assert report.read_bytes() == REPORT


def test_a_backup_on_request_spares_the_daily_one_and_answers_a_failure(
    site, report, folder, pages_as, django_capture_on_commit_callbacks
):
    daily(folder, 1)
    note_failure(backups.DAILY_BACKUP, BackupError("The disk is full."))
    pages, failed = pages_as(site.owner), "The last attempt failed. <code>The disk is full.</code>"
    assert failed in pages.get("/status/").text
    with django_capture_on_commit_callbacks(execute=True):
        pages.post("/status/back-up/")
    assert failed not in pages.get("/status/").text
    assert sorted(path.name.partition("-")[0] for path in folder.glob("*.zip")) == [
        "daily",
        "manual",
    ]
