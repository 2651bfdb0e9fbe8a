"""Putting back the files that the last backup found missing or damaged."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from qa.accounts.models import User
from qa.backups.archive import shared_path
from qa.storage import digest_of

from ..models.files import storage_path
from ..models.operations import Backup
from .access import require_admin
from .backups import backups_in_reach, request_backup
from .refusals import Invalid


def mend_files(actor: User, given: Sequence["File[Any]"] = ()) -> int:
    """From the given files and the daily backups' copies. Returns how many were mended.

    A file is known by its hash, so only the very bytes that were stored can take its place.
    """
    require_admin(actor)
    last = Backup.objects.order_by("made_at").last()
    damaged = set(re.findall(r"/([0-9a-f]{64})\)$", "\n".join(last.damaged if last else []), re.M))
    good = {digest_of(file): file for file in given}
    if strangers := [str(file.name) for sha256, file in good.items() if sha256 not in damaged]:
        problem = _("Not the original of any damaged file: %s. Nothing was changed.")
        raise Invalid(problem % ", ".join(strangers))
    mended = set()
    for sha256, file in chain(good.items(), _backed_up_copies(damaged - set(good))):
        file.seek(0)
        default_storage.save(storage_path(sha256), file)
        mended.add(sha256)
    if not mended:
        raise Invalid(_("The daily backups hold no good copy. Choose the original files."))
    request_backup(actor)
    return len(mended)


def _backed_up_copies(hashes: set[str]) -> Iterator[tuple[str, "File[Any]"]]:
    backups = [Path(backup.path) for backup in backups_in_reach()]
    for sha256 in hashes:
        for path in {shared_path(backup, sha256) for backup in backups}:
            with suppress(OSError), path.open("rb") as copy:
                if digest_of(file := File(copy)) == sha256:
                    yield sha256, file
