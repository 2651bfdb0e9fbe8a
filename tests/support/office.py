"""A project on a running server, worked through the API alone."""

from contextlib import suppress
from uuid import uuid4

import requests

from tests.support.installation import http_session
from tests.support.processes import PATIENCE, wait_until

SLAB_ITEMS = (
    "length",
    "width",
    "thickness",
    "diagonal",
    "flatness-inner",
    "flatness-outer",
    "bow",
    "twist",
    "hole-centre",
    "lifter-centre",
)


class Office:
    def __init__(self, address, token, project=None, session=None):
        self.address, self.token, self.project = address, token, project
        self._session = session or http_session()
        self._session.headers["Authorization"] = f"Bearer {token}"

    @classmethod
    def log_in(cls, address, username, password):
        credentials = {"username": username, "password": password}
        answer = http_session().post(f"{address}/api/v1/tokens/", json=credentials)
        assert answer.status_code == 201, answer.text
        return cls(address, answer.json()["token"])

    def at(self, address):
        """Another device of the same person."""
        return Office(address, self.token, self.project)

    def request(self, method, path, **options):
        """A path that does not start with a slash is within the project."""
        within = "" if path.startswith("/") else f"/projects/{self.project}/"
        url = f"{self.address}/api/v1{within}{path}"
        return self._session.request(method, url, **({"timeout": PATIENCE} | options))

    def get(self, path, **query):
        return _accepted(self.request("GET", path, params=query))

    def post(self, path, **body):
        return _accepted(self.request("POST", path, json=body))

    def every(self, path, **query):
        page = self.get(path, **query)
        records = page["results"]
        while page["next"]:
            page = _accepted(self._session.get(page["next"]))
            records += page["results"]
        return records

    def open_project(self, name="Riverside"):
        """An installation admin opens it, and works in it as inspector and lab."""
        self.project = self.post("/projects/", name=name)["id"]
        for role in ("inspector", "lab"):
            self.post("memberships/", user=self.get("/accounts/me/")["username"], role=role)
        return self

    def open_slab_lot(self, name, slabs):
        lot = self.post("lots/", name=name, kind="precast-delivery")
        names = f"{name}S1-{name}S{slabs}"
        self.post("members/", names=names, lot=lot["id"], type="slab", length=3000)
        self.post(f"sync/lots/{lot['id']}/")  # taking it offline draws its sample
        return lot

    def send(self, records):
        """True once all are acknowledged; False where a tablet would try again."""
        with suppress(requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            answer = self.request("POST", "sync/", json={"format": 1, "records": records})
            if answer.status_code != 503:
                results = {each["result"] for each in _accepted(answer)["answers"]}
                assert results <= {"created", "duplicate"}, answer.text
                return True
        return False

    def send_until_acknowledged(self, records):
        wait_until(lambda: self.send(records), "the records are acknowledged")

    def upload(self, ledger):
        """Returns at once, with the path to ask how it goes."""
        files = {"file": ("ledger.csv", ledger)}
        answer = self.request("POST", "uploads/", files=files, data={"store": "true"})
        return f"uploads/{_accepted(answer)['id']}/"

    def settled_lots(self):
        def none_stale():
            lots = self.every("lots/")
            return not any(lot["stale"] for lot in lots) and lots

        # Asked more often, the server takes the processor from the worker that is awaited.
        return wait_until(none_stale, "every lot is judged", pause=0.3)


def slab_measured(lot, slab, deviation=1):
    """The ten entries that a tablet sends for one slab."""
    return [
        {
            "id": str(uuid4()),
            "type": "entry",
            "lot": lot["id"],
            "taken_at": "2026-03-02T09:00:00+08:00",
            "item": f"slab.{item}",
            "member": f"{lot['name']}S{slab}",
            "values": {"deviation": str(deviation)},
        }
        for item in SLAB_ITEMS
    ]


def _accepted(answer):
    assert answer.ok, f"{answer.status_code} {answer.url}: {answer.text}"
    return answer.json()
