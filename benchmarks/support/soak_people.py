"""The people of the soak. Each sends a thing again until it is answered, and notes what it sent."""

import base64
import hashlib
import io
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from threading import Event
from typing import Any
from uuid import uuid4

import requests
from PIL import Image

from tests.support.installation import http_session
from tests.support.office import Office, slab_measured
from tests.support.processes import wait_until

SLABS, SETS = 6, 10  # in a tablet's lot, and in the lab's ledger
GIVES_UP = 15  # seconds, after which the request is sent again while the first may still run
PHOTOS_ON_A_PAGE = 8  # more than the server has threads for pages


@dataclass
class Visit:
    began: float
    seconds: float
    answered: bool


@dataclass
class People:
    office: Office
    password: str
    done: Event = field(default_factory=Event)
    outcomes: dict[str, str] = field(default_factory=dict)  # that each lot should end with
    entries: Counter[tuple[str, str]] = field(default_factory=Counter)  # by member and item
    photos: Counter[str] = field(default_factory=Counter)  # by hash
    sets: Counter[str] = field(default_factory=Counter)  # by number
    visits: list[Visit] = field(default_factory=list)
    attachments: list[int] = field(default_factory=list)
    repeats: list[str] = field(default_factory=list)

    def tablet(self, name: str, pause: float) -> None:
        """Lot after lot, with a photo of each slab. Every other lot's slabs are 9 mm out, of 5."""
        device = self.device()
        for number in count():
            if self.done.is_set():
                return
            deviation = 9 if number % 2 else 1
            lot = self.open_lot(device, f"{name}L{number}", SLABS)
            self.outcomes[lot["name"]] = "fail" if deviation > 5 else "incomplete"
            for slab in range(1, SLABS + 1):
                entries = slab_measured(lot, slab, deviation)
                self.send(device, entries)
                self.send(device, [_photo_of(entries[0])])
                self.done.wait(pause)

    def lab(self, pause: float) -> None:
        """Ten sets of 40 MPa pass C30."""
        device = self.device()
        for number in count():
            lot, sets = f"U{number}", [f"U{number}S{n}" for n in range(SETS)]
            ledger = "\n".join(["lot,set,grade,value", *(f"{lot},{n},C30,40" for n in sets)])
            files = {"file": ("ledger.csv", ledger)}
            self.post(device, "uploads/", files=files, data={"store": "true"})
            self.outcomes[lot] = "pass"
            self.sets.update(sets)
            if self.done.wait(pause):
                return

    def reader(self) -> None:
        browser, url = (
            self._browser(),
            f"{self.office.address}/projects/{self.office.project}/lots/",
        )
        while not self.done.wait(1):
            began, answered = time.monotonic(), False
            with suppress(requests.RequestException):
                answered = browser.get(url, timeout=60, allow_redirects=False).status_code == 200
            self.visits.append(Visit(began, time.monotonic() - began, answered))

    def photo_viewer(self) -> None:
        """Asks for a page's photos all at once, so that a hung store could take every thread."""

        def view(attachment: int) -> None:
            with suppress(requests.RequestException):
                self.device().request("GET", f"attachments/{attachment}/file/", timeout=60)

        with ThreadPoolExecutor(PHOTOS_ON_A_PAGE) as pool:
            while not self.done.wait(5):
                list(pool.map(view, self.attachments[-PHOTOS_ON_A_PAGE:]))

    def device(self) -> Office:
        return self.office.at(self.office.address)

    def open_lot(self, device: Office, name: str, slabs: int) -> dict[str, Any]:
        self.post(device, "lots/", json={"name": name, "kind": "precast-delivery"})
        found = self._until_answered(device, "GET", "lots/", params={"name": name}).json()
        (lot,) = (each for each in found["results"] if each["name"] == name)
        members = {"names": f"{name}S1-{name}S{slabs}", "type": "slab", "length": 3000}
        self.post(device, "members/", json=members | {"lot": lot["id"]})
        self.post(device, f"sync/lots/{lot['id']}/")
        return lot

    def post(self, device: Office, path: str, **content: Any) -> None:
        key = {"Idempotency-Key": str(uuid4())}
        answer = self._until_answered(device, "POST", path, headers=key, **content)
        assert answer.ok or answer.json()["error"]["code"] == "already-received", answer.text

    def send(self, device: Office, records: list[dict[str, Any]]) -> None:
        def taken() -> list[dict[str, Any]]:
            sending = {"format": 1, "records": records}
            answers = self._until_answered(device, "POST", "sync/", json=sending).json()["answers"]
            results = {each["result"] for each in answers}
            assert results <= {"created", "duplicate", "later"}, answers
            return [] if "later" in results else answers

        for record, answer in zip(
            records, wait_until(taken, "all are taken", pause=2), strict=True
        ):
            if record["type"] == "photo":
                self.photos[hashlib.sha256(base64.b64decode(record["data"])).hexdigest()] += 1
                self.attachments.append(answer["record"])
            else:
                self.entries[record["member"], record["item"]] += 1

    def _until_answered(
        self, device: Office, method: str, path: str, **content: Any
    ) -> requests.Response:
        def answer() -> list[requests.Response]:
            with suppress(requests.RequestException):
                response = device.request(method, path, timeout=GIVES_UP, **content)
                assert response.status_code != 500, f"{method} {path}: {response.text}"
                if response.status_code != 503:
                    return [response]
            self.repeats.append(path)
            return []

        return wait_until(answer, f"{path} is answered", pause=1)[0]

    def _browser(self) -> requests.Session:
        browser, url = http_session(), f"{self.office.address}/login/"
        token = browser.get(url).cookies["csrftoken"]
        form = {"username": "owner", "password": self.password, "csrfmiddlewaretoken": token}
        browser.post(url, form).raise_for_status()
        return browser


def _photo_of(entry: dict[str, Any]) -> dict[str, Any]:
    pixels = random.Random(entry["member"]).randbytes(3 * 64 * 48)
    Image.frombytes("RGB", (64, 48), pixels).save(jpeg := io.BytesIO(), "JPEG")
    return {
        "id": str(uuid4()),
        "type": "photo",
        "lot": entry["lot"],
        "taken_at": entry["taken_at"],
        "entry": entry["id"],
        "data": base64.b64encode(jpeg.getvalue()).decode(),
    }
