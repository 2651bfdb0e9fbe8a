"""Taking a backup while the product serves."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from zipfile import ZipFile

import msgspec
from django.conf import settings
from django.core.files.storage import default_storage
from django.utils import timezone

from ..snapshots import snapshot
from ..storage import DRAFT, StoreUnavailable, stored_digest, written_whole
from .archive import (
    FORMAT,
    MANIFEST,
    SHARING_FORMAT,
    BackupError,
    Manifest,
    add_member,
    shared_path,
)
from .room import while_room
from .rows import dump_rows
from .schema import applied_migrations, models_after


def write_backup(path: Path, *, share_files: bool = False) -> Manifest:
    """A damaged file does not stop it: the manifest that it returns names each."""
    version = SHARING_FORMAT if share_files else FORMAT
    manifest = Manifest(version, timezone.now(), sorted(applied_migrations()), {})
    if not manifest.migrations:
        raise BackupError(f"{settings.SITEQA_HOME} holds no data. Is SITEQA_HOME set?")
    try:
        with ExitStack() as undo:
            with written_whole(path) as file, ZipFile(file, "w", compresslevel=1) as archive:
                _Writer(path, archive, manifest, undo).write()
            undo.pop_all()
    except StoreUnavailable as error:
        cause = f"the file store cannot be reached ({error.strerror})"
        raise BackupError(f"No backup was made: {cause}. Try again when it is back.") from error
    except OSError as error:
        raise BackupError(f"Cannot write the backup {path}: {error.strerror}.") from error
    return manifest


def stored_names(folder: str = "") -> Iterator[str]:
    folders: list[str] = []
    files: list[str] = []
    with suppress(FileNotFoundError):  # the store's folder is made with its first file
        folders, files = default_storage.listdir(folder)
    yield from (folder + name for name in files if not name.endswith(DRAFT))
    for name in folders:
        yield from stored_names(f"{folder}{name}/")


def describe_damage(damaged: list[str]) -> str:
    return "These files are missing or damaged:\n" + "".join(f"  {name}\n" for name in damaged)


class _Writer:
    def __init__(self, path: Path, archive: ZipFile, manifest: Manifest, undo: ExitStack) -> None:
        self.path, self.archive, self.manifest, self.undo = path, archive, manifest, undo
        self.shares_files = manifest.format == SHARING_FORMAT

    def write(self) -> None:
        """Rows come first. A file or key is stored before any row that needs it."""
        needed = self._add_tables()
        for name in sorted({*stored_names(), *needed}):
            self._add_file(name, needed.get(name))
        for key in sorted((settings.SITEQA_HOME / "keys").rglob("*")):
            if key.is_file():
                self._add(key.relative_to(settings.SITEQA_HOME).as_posix(), [key.read_bytes()])
        stated = self.manifest
        if not self.shares_files:
            if stated.damaged and self.path.exists():
                refusal = f"So {self.path} was not replaced. Choose another name."
                raise BackupError(describe_damage(stated.damaged) + refusal)
            stated = msgspec.structs.replace(stated, damaged=[])
        self.archive.writestr(MANIFEST, msgspec.json.encode(stated))

    def _add(self, member: str, chunks: Iterable[bytes]) -> None:
        chunks = while_room(self.path.parent, chunks)
        self.manifest.sha256[member] = add_member(self.archive, member, chunks)

    def _add_tables(self) -> dict[str, str]:
        """Returns the files that the rows need: what people call each, by its name in the store."""
        needed = {}
        models = models_after(self.manifest.migrations)
        with snapshot():
            for model in models:
                self._add(f"tables/{model._meta.db_table}.jsonl", dump_rows(model))
                if model._meta.model_name == "storedfile":
                    files = model._base_manager.values_list("sha256", "name")
                    needed = {f"{sha256[:2]}/{sha256}": title for sha256, title in files}
        return needed

    def _add_file(self, name: str, title: str | None) -> None:
        found = stored_digest(name)
        right = name.partition("/")[2] if title else found
        if found != right:
            self.manifest.damaged.append(f"{title} (files/{name})")
        if not self.shares_files:
            if found:
                with suppress(FileNotFoundError), default_storage.open(name) as file:
                    self._add(f"files/{name}", file.chunks())
        elif right and (self._is_shared(right) or (found == right and self._share(name, right))):
            self.manifest.sha256[f"files/{name}"] = right

    def _is_shared(self, sha256: str) -> bool:
        with suppress(OSError), shared_path(self.path, sha256).open("rb") as copy:
            return hashlib.file_digest(copy, "sha256").hexdigest() == sha256
        return False

    def _share(self, name: str, sha256: str) -> bool:
        """False if the file, such as a dossier, has been deleted meanwhile."""
        target = shared_path(self.path, sha256)
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with suppress(FileNotFoundError), default_storage.open(name) as file:
            with written_whole(target) as copy:
                copy.writelines(while_room(target.parent, file.chunks()))
            self.undo.callback(target.unlink, missing_ok=True)
            return True
        return False
