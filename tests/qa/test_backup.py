import json
from zipfile import ZipFile

import pytest

from tests.faults.day import Day
from tests.support.installation import Installation
from tests.support.office import Office

pytestmark = pytest.mark.standalone


def hashes(backup):
    with ZipFile(backup) as archive:
        listed = json.loads(archive.read("manifest.json"))["sha256"]
    del listed["tables/inspections_backup.jsonl"]  # taking a backup adds a row here
    del listed["tables/inspections_restore.jsonl"]  # and restoring one, here
    return listed


def test_the_demo_restores_to_the_byte_but_only_once(demo_home, empty, tmp_path):
    first, second = demo_home.backup, tmp_path / "second.zip"
    assert {name.partition("/")[0] for name in hashes(first)} == {"tables", "files", "keys"}
    empty.run("restore", "--moving", first)
    empty.run("verify")

    refusal = empty.attempt("restore", first)
    assert (refusal.returncode, "holds data already" in refusal.stderr) == (1, True)
    empty.run("backup", second)
    assert hashes(second) == hashes(first)


def test_a_backup_taken_under_load_is_of_one_moment(installation, empty, tmp_path):
    day = Day(installation, installation.serve())
    backing_up = installation.start("backup", tmp_path / "busy.zip")
    added = 0
    while backing_up.is_running:
        day.office.open_slab_lot(f"M{(added := added + 1)}", slabs=2)
    backing_up.wait_for("Backed up")
    empty.run("restore", tmp_path / "busy.zip")
    empty.run("verify")


@pytest.mark.services
def test_a_site_grows_into_postgresql_and_can_come_back(demo_home, postgres, empty, tmp_path):
    with Installation(tmp_path / "company", DATABASE_URL=postgres.new_database()) as company:
        assert "Every API token is revoked" in company.run("restore", demo_home.backup)
        company.run("verify")
        office = Office.log_in(
            company.serve().address, "inspector", demo_home.accounts["inspector"]
        )
        office.project = office.every("/projects/")[0]["id"]
        newest = office.get("lots/")["results"][0]["id"]
        assert office.open_slab_lot("After", slabs=1)["id"] > newest
        company.run("backup", tmp_path / "company.zip")
    empty.run("restore", tmp_path / "company.zip")
    empty.run("verify")


def test_an_empty_home_is_not_backed_up_and_no_file_is_overwritten(empty, tmp_path):
    assert "holds no data" in empty.attempt("backup", tmp_path / "nothing.zip").stderr
    (tmp_path / "thesis.doc").write_text("mine")
    assert "--overwrite" in empty.attempt("backup", tmp_path / "thesis.doc").stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty", "thesis.doc"]
