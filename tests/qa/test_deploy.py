"""What deploy/ ships, under the real programs. Each test skips where its program is not on PATH."""

import json
import os
import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from socketserver import BaseRequestHandler, UDPServer
from threading import Thread

import pytest

from tests.support.installation import ROOT, http_session
from tests.support.processes import Process, free_port, wait_until

DEPLOY = ROOT / "deploy"


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def test_systemd_accepts_the_unit_and_its_data_is_private(tmp_path):
    text = (DEPLOY / "siteqa.service").read_text()
    assert {"StateDirectoryMode=0700", "UMask=0077"} <= set(text.splitlines())
    unit = tmp_path / "siteqa.service"
    unit.write_text(text.replace("/opt/siteqa/.venv/bin/siteqa", sys.executable))
    assert unit.name not in run(program("systemd-analyze"), "verify", unit).stderr


def compose():
    """The program by itself, or Docker's plug-in. Checking a file needs no engine."""
    if alone := shutil.which("docker-compose"):
        return [alone]
    if subprocess.run([program("docker"), "compose", "version"], capture_output=True).returncode:
        pytest.skip("Compose is not installed")
    return ["docker", "compose"]


def test_compose_accepts_its_file_and_keeps_backups_apart():
    given = os.environ | {"SITEQA_DOMAIN": "qa.example.com", "POSTGRES_PASSWORD": "x"}
    command = (*compose(), "-f", DEPLOY / "compose.yaml", "config", "--format=json")
    bulk = json.loads(run(*command, env=given).stdout)["services"]["bulk"]
    volumes = {each["target"]: each["source"] for each in bulk["volumes"]}
    assert volumes[bulk["environment"]["SITEQA_BACKUP_FOLDER"]] != volumes["/data"]


class Names(BaseRequestHandler):
    """Stands in for Docker's resolver: every name has the one address, and none for IPv6."""

    def handle(self):
        query, channel = self.request
        wants_ipv4 = query[-4:-2] == b"\0\1"
        header = query[:2] + bytes([0x81, 0x80, 0, 1, 0, wants_ipv4, 0, 0, 0, 0])
        record = bytes.fromhex("c00c 0001 0001 00000001 0004") + socket.inet_aton(self.server.web)
        channel.sendto(header + query[12:] + record * wants_ipv4, self.client_address)


class Web(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        seen = {"at": self.server.server_address[0], "path": self.path, **self.headers}
        self.wfile.write(json.dumps(seen).encode())

    def log_message(self, *args):
        pass


@contextmanager
def nginx(folder, web):
    """The shipped file on loopback, with a stand-in for Docker's resolver."""
    plain, secure = free_port(), free_port()
    key, certificate = folder / "key.pem", folder / "fullchain.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=qa -addext subjectAltName=IP:127.0.0.1"
    run(program("openssl"), *request.split(), "-keyout", key, "-out", certificate)
    with ExitStack() as stack:
        names = stack.enter_context(serving(UDPServer(("127.0.0.1", 0), Names)))
        names.web = "127.0.0.1"
        site = (DEPLOY / "nginx.conf").read_text()
        for shipped, here in {
            "127.0.0.11 valid=5s": f"127.0.0.1:{names.server_address[1]} valid=1s",
            "web:8000": web,
            "listen 80": f"listen 127.0.0.1:{plain}",
            "listen 443": f"listen 127.0.0.1:{secure}",
            "/etc/nginx/tls": str(folder),
        }.items():
            assert shipped in site
            site = site.replace(shipped, here)
        user = "user root root;" if os.geteuid() == 0 else ""
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        (conf := folder / "nginx.conf").write_text(
            f"daemon off; {user} pid pid; events {{}} http {{ access_log off; {folders}\n{site} }}"
        )
        process = Process(
            [program("nginx"), "-p", folder, "-c", conf, "-e", "stderr"], folder / "log"
        )
        stack.callback(process.kill)
        browser = http_session()
        browser.verify = str(certificate)

        def redirect():
            assert process.is_running, process.output
            with suppress(OSError):
                return browser.get(f"http://127.0.0.1:{plain}/a", allow_redirects=False)

        assert (
            wait_until(redirect, "nginx answers", 20).headers["Location"] == "https://127.0.0.1/a"
        )
        yield browser, f"https://127.0.0.1:{secure}", names


@contextmanager
def serving(server):
    Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    with server:
        try:
            yield server
        finally:
            server.shutdown()


@pytest.mark.standalone
def test_nginx_names_the_client_and_follows_a_web_process_that_moves(tmp_path):
    port, path = free_port(), "/a%2Fb/?name=%E6%A5%BC"
    with (
        serving(HTTPServer(("127.0.0.1", port), Web)),
        serving(HTTPServer(("127.0.0.2", port), Web)),
        nginx(tmp_path, f"web:{port}") as (browser, address, names),
    ):
        seen = browser.get(address + path, headers={"X-Forwarded-For": "forged"}).json()
        assert (seen["at"], seen["path"]) == ("127.0.0.1", path)
        assert (seen["X-Forwarded-For"], seen["X-Forwarded-Proto"]) == ("127.0.0.1", "https")
        names.web = "127.0.0.2"
        wait_until(lambda: browser.get(address).json()["at"] == names.web, "nginx follows", 20, 0.3)


def test_the_product_takes_a_login_and_a_large_file_through_nginx(installation, tmp_path):
    port = free_port()
    with nginx(tmp_path, f"127.0.0.1:{port}") as (browser, address, _names):
        installation.environment["SITEQA_URL"] = address
        installation.serve("--proxy", "127.0.0.1", port=port)
        browser.headers["Origin"] = address
        form = {"username": "owner", "password": installation.password}
        form["csrfmiddlewaretoken"] = browser.get(f"{address}/login/").cookies["csrftoken"]
        assert browser.post(f"{address}/login/?next=/status/", form).url == f"{address}/status/"
        form = {"csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        photo = {"files": ("photo.jpg", bytes(30 * 2**20))}
        assert "photo.jpg" in browser.post(f"{address}/status/mend/", form, files=photo).text
