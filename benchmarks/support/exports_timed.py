"""Runs inside an installation: each download at the bound of what a request may build."""

import json
import time

from django.core.files.base import ContentFile
from django.test import Client, override_settings
from django.urls import reverse

from inspections.services.exports.catalogue import MOST_AT_ONCE
from inspections.services.exports.marked import MOST_CELLS_AT_ONCE
from inspections.services.uploads.actions import start_upload
from qa.accounts.models import User

from .ledgers import SETS_PER_LOT, grow, open_project

SETS = 20_000
HEADER = "lot,set,grade,cast_date,age,load_1,load_2,load_3"


@override_settings(TASK_MODE="inline", ALLOWED_HOSTS=["testserver"])
def measure() -> None:
    project, owner, client = open_project("Exports"), User.objects.get(), Client()
    client.force_login(owner)

    def timed(route: str, *arguments: object) -> float:
        start = time.process_time()
        response = client.get(reverse(route, args=[project.pk, *arguments]))
        assert response.status_code == 200, response
        return time.process_time() - start

    count = MOST_CELLS_AT_ONCE // len(HEADER.split(",")) - 1
    rows = [f"A,M{n},C30,2026-01-05,28,{850 if n % 10 else 'x'},870,890" for n in range(count)]
    file = ContentFile("\n".join([HEADER, *rows]).encode(), "refused.csv")
    refused = start_upload(owner, project, file=file)
    timed("ledger", 1, "zh", "pdf")  # loads the fonts
    grow(project, MOST_AT_ONCE // SETS_PER_LOT)
    found = {
        f"a list of {MOST_AT_ONCE} sets": timed("export-start", "sets"),
        f"a marked copy of {MOST_CELLS_AT_ONCE} cells": timed("upload-mark", refused.pk),
    }
    grow(project, SETS // SETS_PER_LOT)
    for kind in "pdf", "xlsx":
        found[f"a ledger book among {SETS} sets, {kind}"] = timed("ledger", 19, "zh", kind)
    print(json.dumps(found))
