"""The local file store, and what holds for any store."""

import errno
import hashlib
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage, default_storage

DRAFT = ".draft"


class StoreUnavailable(OSError):
    """The store as a whole is away or refuses us, which says nothing about any file in it."""

    def __init__(self, cause: str) -> None:
        super().__init__(errno.EIO, cause)


@contextmanager
def written_whole(path: Path) -> Iterator[IO[bytes]]:
    """The file appears complete and on the disk, or not at all. Only its owner may read it."""
    draft = tempfile.NamedTemporaryFile(dir=path.parent, suffix=DRAFT, delete=False)  # noqa: SIM115
    try:
        with draft:
            yield draft
            draft.flush()
            os.fsync(draft.fileno())
        Path(draft.name).replace(path)
    finally:
        Path(draft.name).unlink(missing_ok=True)
    if os.name == "posix":  # the new name must survive a power cut too
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def digest_of(file: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def stored_digest(name: str) -> str | None:
    """The SHA-256 of what the store holds under this name. None if it is lost or unreadable."""
    try:
        with default_storage.open(name) as file:
            return digest_of(file)
    except StoreUnavailable:
        raise
    except OSError:
        return None


class DurableStorage(FileSystemStorage):
    """A name is its content's hash, so two writers of one name may both go ahead."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_overwrite=True, **options)

    def _save(self, name: str, content: "File[Any]") -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as file:
            file.writelines(content.chunks())
        return name
