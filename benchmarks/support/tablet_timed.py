"""Runs inside an installation, and drives the app in Chromium with real touch events."""

import json
import os
import tempfile
from itertools import cycle, islice
from typing import Any

from django.test import override_settings
from playwright.sync_api import Page, sync_playwright

from inspections.models.instruments import Instrument
from inspections.services.instruments import register
from inspections.services.sync.packs import pack_of
from tests.support.browser import find_chromium
from tests.support.delivery import delivery
from tests.support.site import Site
from tests.support.tablet import Server, Tablet

FILL_THE_QUEUE = """async (outbox, [lot, points, count]) => {
    const entry = (n) => ({
        type: "entry", ...points[n % points.length],
        values: {deviation: "1"}, note: "", not_applicable: false, batch: null,
    });
    const row = (_, n) => outbox.newRow(lot, entry(n), ["Length", "长度"], ["1 mm", "1 mm"]);
    await outbox.adopt(Array.from({length: count}, row));
}"""
# From the finger's lifting to the end of the first frame that holds each text.
WATCH = """(wanted) => {
    const lifted = new Promise((resolve) =>
        addEventListener("pointerup", (event) => resolve(event.timeStamp), {once: true}));
    const painted = ([selector, text]) => new Promise((resolve, reject) => {
        setTimeout(reject, 20000, new Error(`${selector} never showed ${text}`));
        const afterFrame = new MessageChannel();
        afterFrame.port1.onmessage = () => resolve(performance.now());
        const watcher = new MutationObserver(() => {
            if (!new RegExp(text).test(document.querySelector(selector).textContent)) return;
            watcher.disconnect();
            requestAnimationFrame(() => afterFrame.port2.postMessage(0));
        });
        watcher.observe(document.body, {subtree: true, childList: true});
    });
    window.timing = Promise.all([lifted, ...wanted.map(painted)])
        .then(([start, ...ends]) => ends.map((end) => end - start));
}"""
BARE_BUTTON = """() => {
    document.body.replaceChildren(document.createElement("button"));
    const button = document.body.firstChild;
    button.onclick = () => button.replaceChildren("In");
}"""


@override_settings(TASK_MODE="inline")
def measure(taps: int, waiting: int, slowdown: int) -> None:
    """Prints {"taps": {name: [ms]}, "bytes": {name: size}}."""
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop running
    site = Site("bench-")
    lot = delivery(site, site.storeys[0])
    register(site.inspector, site.project, Instrument, name="Tape", number="1")
    with Server().running() as server, sync_playwright() as p, tempfile.TemporaryDirectory() as tmp:
        tablet = Tablet(p.chromium, find_chromium(), tmp, server.address)
        tablet.log_in(site.inspector)
        tablet.wait_until_installed()
        loaded = [(path, size) for path, size in server.served if "/tablet/" in path]
        sizes = {
            "the app and today's work": sum(n for path, n in loaded if "/vendor/" not in path),
            "with the QR decoder, kept for offline": sum(size for _, size in loaded),
        }
        about = {"id": lot.pk, "project": lot.project_id, "name": lot.name}
        tablet.call("data/packs.js", "(packs, lot) => packs.takeOffline(lot)", about)
        tablet.offline()
        tablet.step(lot, "slab.length", "S1", by="member")
        tools = tablet.context.new_cdp_session(tablet.page)
        tools.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
        times = {}
        times["saved, from an empty storey"] = _readings(tablet.page, taps, "345")[1]
        points = _points_outside_the_sample(pack_of(lot))
        tablet.call("data/outbox.js", FILL_THE_QUEUE, [about, points, waiting - taps])
        tablet.expect_unsent(waiting)
        times["in or out"], times["saved, and the next form"] = _readings(tablet.page, taps, "012")
        tablet.expect_unsent(waiting + taps)
        tablet.page.evaluate(BARE_BUTTON)
        bare = [_tap(tablet.page, "button", ("button", "In"))[0] for _ in range(taps)]
        times["baseline: a page of one button"] = bare
        tablet.close()
    print(json.dumps({"taps": times, "bytes": sizes}))


def _points_outside_the_sample(pack: dict[str, Any]) -> list[dict[str, str]]:
    """Readings on these fill the storey, and leave the round's own steps to be tapped."""
    return [
        {"item": item["code"], "member": member["name"]}
        for member in pack["members"]
        for item in pack["items"]
        if item["tolerance"] and item["listed"] and member["type"] in item["member_types"]
        if member["name"] not in item["sample"]
    ]


def _readings(page: Page, taps: int, millimetres: str) -> tuple[list[float], list[float]]:
    """The times to in or out, and to saved."""
    times = [
        _tap(
            page,
            f'[data-key="={mm}"]',
            (".last", f"(In|Out).* {mm} mm"),
            (".last", f"Saved · {mm} mm"),
        )
        for mm in islice(cycle(millimetres), taps)
    ]
    return [result for result, _ in times], [saved for _, saved in times]


def _tap(page: Page, target: str, *awaited: tuple[str, str]) -> list[float]:
    box = page.locator(target).bounding_box()
    page.evaluate(WATCH, [list(each) for each in awaited])
    page.wait_for_timeout(150)  # a quick thumb
    page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    return page.evaluate("timing")
