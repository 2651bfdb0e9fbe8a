r"""A site office's first day on Windows' Python under Wine, from `scripts\demo` to a restore."""

import io
import shutil
from argparse import ArgumentParser
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pypdfium2

from tests.support.installation import ROOT, http_session, printed_accounts
from tests.support.lab_reports import stamped_report
from tests.support.office import Office
from tests.support.processes import PATIENCE, Process, free_port, wait_until

from .wine import WINE, Wine

EXAMPLES = ROOT / "examples"
INSTALLING = 10 * PATIENCE
AT_WORK = ("reading", "storing", "waiting", "building")


@contextmanager
def step(name):
    print(f"{name}...", end=" ", flush=True)
    yield
    print("ok")


def start_demo(wine, site):
    """Returns an office in the planned job, and a password, for each account."""
    port = free_port()
    command = [*WINE, "cmd", "/c", r"scripts\demo", "--port", port]
    server = Process(command, site.folder / "demo.log", cwd=wine.checkout, env=site.environment)
    wait_until(lambda: "Ctrl-C" in server.output or not server.is_running, "it serves", INSTALLING)
    accounts = printed_accounts(server.wait_for("Ctrl-C").output)
    offices = {
        name: Office.log_in(f"http://127.0.0.1:{port}", name, word)
        for name, word in accounts.items()
    }
    admin = offices["admin"]
    projects = (each["id"] for each in admin.every("/projects/"))
    project = next(pk for pk in projects if admin.every(f"/projects/{pk}/lot-plans/"))
    for office in offices.values():
        office.project = project
    return offices, accounts


def fetched(office, path):
    answer = office.request("GET", path)
    assert answer.ok, f"{answer.status_code} {answer.url}: {answer.text}"
    return answer.content


def posted(office, path, name, content, **data):
    answer = office.request("POST", path, files={"file": (name, content)}, data=data)
    assert answer.ok, f"{answer.status_code} {answer.url}: {answer.text}"
    return answer.json()


def await_state(office, path, state):
    def finished():
        record = office.get(path)
        return record["state"] not in AT_WORK and record

    record = wait_until(finished, f"{path} is finished", INSTALLING, pause=1)
    assert record["state"] == state, record


def try_pages(address):
    kinds = {
        "/login/": "text/html",
        "/help/": "text/html",
        "/static/tablet/widgets/drawing.js": "javascript",  # the registry may say text/plain
    }
    for path, kind in kinds.items():
        answer = http_session().get(address + path, headers={"Accept-Language": "zh-CN"})
        assert answer.ok, path
        assert kind in answer.headers["Content-Type"], path
    assert (
        "密码" in http_session().get(f"{address}/login/", headers={"Accept-Language": "zh-CN"}).text
    )


def try_uploads(lab):
    ledger = (EXAMPLES / "strength-results.xlsx").read_bytes()
    upload = posted(lab, "uploads/", "试块台账.xlsx", ledger, store="true")
    await_state(lab, f"uploads/{upload['id']}/", "published")
    report = stamped_report([("W-1", 150, (900, 900, 900), "40.0")])
    upload = posted(lab, "uploads/", "检测报告.pdf", report)
    await_state(lab, f"uploads/{upload['id']}/", "ready")


def try_drawing(admin):
    building = next(each["id"] for each in admin.every("buildings/") if each["name"] == "1#楼")
    content = (EXAMPLES / "typical-storey.pdf").read_bytes()
    drawing = posted(admin, "drawings/", "标准层.pdf", content, buildings=building, storeys="5F")
    assert drawing["pins"]
    assert fetched(admin, f"drawings/{drawing['id']}/image/").startswith(b"\x89PNG")


def try_records(supervisor):
    lot = supervisor.every("lots/", state="accepted")[0]
    path = f"lots/{lot['id']}/records/lot.zh"
    page = pypdfium2.PdfDocument(fetched(supervisor, f"{path}.pdf"))[0]
    assert "质量验收记录" in page.get_textpage().get_text_bounded()
    sheet = openpyxl.load_workbook(io.BytesIO(fetched(supervisor, f"{path}.xlsx"))).active
    assert any("质量验收记录" in str(cell) for row in sheet.values for cell in row)


def try_dossier(supervisor):
    path = f"dossiers/{supervisor.post('dossiers/', language='zh')['id']}/"
    await_state(supervisor, path, "ready")
    names = ZipFile(io.BytesIO(fetched(supervisor, f"{path}zip/"))).namelist()
    assert any(name.endswith(".pdf") for name in names)
    assert not any("\\" in name for name in names)


def try_judge(site):
    shutil.copy(EXAMPLES / "strength-results.xlsx", site.folder / "台账.xlsx")
    assert "≥" in site.attempt("judge", "台账.xlsx").stdout


def try_daily_backup(site):
    """The server makes one as it starts. Its check restores it in a process of its own."""
    (daily,) = wait_until(lambda: list(site.home.glob("backups/daily-*.zip")), "it is backed up")
    code = (
        "from pathlib import Path; from qa.backups.trial import try_restoring; "
        f"fault = try_restoring(Path('home/backups/{daily.name}')); assert not fault, fault"
    )
    site.run("shell", "--command", code)


def try_https(restored, project, password):
    """Returns the names of the project's lots."""
    address, session = restored.serve("--https").address, http_session()
    session.verify = str(restored.home / "keys/authority.pem")
    login = {"username": "admin", "password": password}
    token = session.post(f"{address}/api/v1/tokens/", json=login).json()["token"]
    office = Office(address, token, project, session)
    return [lot["name"] for lot in office.every("lots/")]


def main():
    parser = ArgumentParser(prog="scripts/wine", description=__doc__)
    parser.add_argument(
        "--folder", type=Path, default=ROOT / "var/wine", help="kept for the next run"
    )
    with Wine(parser.parse_args().folder.resolve()) as wine:
        site, restored = wine.installation("项目部"), wine.installation("新电脑")
        with step("Installing, seeding and serving"):
            offices, passwords = start_demo(wine, site)
            try_pages(offices["admin"].address)
        with step("Uploading a workbook and a PDF report"):
            try_uploads(offices["lab"])
            offices["admin"].settled_lots()
        with step("Placing marks on a drawing"):
            try_drawing(offices["admin"])
        with step("Printing a record and a dossier"):
            try_records(offices["supervisor"])
            try_dossier(offices["supervisor"])
        with step("Judging into a pipe"):
            try_judge(site)
        with step("Backing up while it serves"):
            lots = [lot["name"] for lot in offices["admin"].every("lots/")]
            assert "备份.zip" in site.run("backup", "备份.zip")
            try_daily_backup(site)
        with step("Verifying after a power cut"):
            wine.cut_power()
            site.run("verify")
        with step("Restoring, and serving that over HTTPS"):
            restored.run("restore", r"C:\项目部\备份.zip")
            restored.run("verify")
            assert try_https(restored, offices["admin"].project, passwords["admin"]) == lots
        for log in (*site.folder.glob("*.log"), *restored.folder.glob("*.log")):
            assert b"Traceback" not in log.read_bytes(), log


if __name__ == "__main__":
    main()
