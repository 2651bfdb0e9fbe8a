"""An offline round in WebKit, the engine of an iPad's browsers. It runs only when it is named:

sudo apt install webkit2gtk-driver xvfb
xvfb-run scripts/test -n0 tests/tablet/webkit_round.py
"""

import subprocess
from contextlib import contextmanager

import pytest
import requests

from inspections.models.entries import current_entries
from tests.support.installation import http_session
from tests.support.processes import free_port, wait_until
from tests.support.site import PASSWORD
from tests.support.tablet import Server

ENTER = "\ue007"
# A photo, handed to the app's file picker as a camera would.
TAKE_A_PHOTO = """
    HTMLInputElement.prototype.click = function () {
        const canvas = Object.assign(document.createElement("canvas"), {width: 400, height: 300});
        canvas.getContext("2d").fillRect(0, 0, 200, 200);
        canvas.toBlob((blob) => {
            Object.defineProperty(this, "files", {value: [blob]});
            this.onchange();
        }, "image/jpeg");
    };"""


class WebKit:
    """The few W3C WebDriver commands that the round needs."""

    def __init__(self, address):
        self.http, self.address = http_session(), address
        started = self.command("/session", capabilities={})
        self.address += f"/session/{started['sessionId']}"
        self.version = started["capabilities"]["browserVersion"]

    def command(self, path, **body):
        reply = self.http.post(self.address + path, json=body, timeout=60)
        assert reply.ok, reply.text
        return reply.json()["value"]

    def run(self, script, *arguments):
        return self.command("/execute/sync", script=script, args=arguments)

    def element(self, xpath):
        def found():
            return self.command("/elements", using="xpath", value=xpath)

        wait_until(found, xpath)
        (name,) = found()[0].values()
        return f"/element/{name}"

    def see(self, text):
        wait_until(lambda: text in self.run("return document.body.innerText"), text)

    def tap(self, label):
        self.click(f"//*[self::a or self::button][normalize-space() = '{label}']")

    def click(self, xpath):
        self.command(f"{self.element(xpath)}/click")

    def fill(self, name, text):
        self.command(f"{self.element(f'//input[@name={name!r}]')}/value", text=text)


@contextmanager
def started_driver():
    address = f"http://127.0.0.1:{(port := free_port())}"

    def answers():
        try:
            return http_session().get(f"{address}/status", timeout=5).ok
        except requests.ConnectionError:
            return False

    with subprocess.Popen(["WebKitWebDriver", f"--port={port}"]) as driver:
        try:
            wait_until(answers, "WebKitWebDriver to start")
            yield address
        finally:
            driver.terminate()


@pytest.fixture
def webkit():
    with started_driver() as address:
        browser = WebKit(address)
        yield browser
        browser.http.delete(browser.address, timeout=60)


def test_a_round_with_no_server_outlives_a_reload_and_arrives_once(webkit, site, lot, settings):
    print("WebKit", webkit.version)
    settings.ALLOWED_HOSTS = ["localhost"]
    with Server().running() as server:
        webkit.command("/window/rect", width=1100, height=900)
        webkit.command("/url", url=f"{server.address}/login/?next=/tablet/")
        webkit.run("document.cookie = 'django_language=en; path=/'")
        webkit.fill("username", site.inspector.username)
        webkit.fill("password", PASSWORD + ENTER)
        webkit.tap("Take offline")
        webkit.see("Member by member")
        wait_until(lambda: webkit.run("return !!navigator.serviceWorker.controller"), "its worker")

    webkit.command("/refresh")
    webkit.click("//a[contains(., 'Slab · Length')]")
    webkit.click("//*[@data-key='=-2']")
    webkit.see("Saved · -2 mm")
    for key in ("3", "0", "0", "9", "Enter"):
        webkit.click(f"//*[@class='pad']/*[@data-key='{key}']")
    webkit.see("2 unsent")
    assert "Out" in webkit.run("return document.querySelector('.last').innerText")
    webkit.run(TAKE_A_PHOTO)
    webkit.tap("Photo")
    webkit.tap("Keep the photo")
    webkit.see("3 unsent")
    webkit.command("/refresh")
    webkit.see("3 unsent · offline")
    webkit.see("2 of 3 members")

    with server.running(server.port):
        webkit.see("All sent")
    lengths = current_entries().filter(lot=lot, item="slab.length").order_by("pk")
    assert [(each.values, each.attachments.count()) for each in lengths] == [
        ({"deviation": "-2"}, 0),
        ({"design": "3000", "measured": "3009"}, 1),
    ]
