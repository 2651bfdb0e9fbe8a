"""The backups that the product takes by itself."""

import time
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from ..storage import DRAFT
from .archive import SHARED_FILES, SHARING_FORMAT, Manifest, read_manifest
from .writing import write_backup

DAY = 24 * 3600


def back_up_daily(spare: Path | None = None) -> Path | None:
    """None where today has its backup, or they are switched off. `spare` is kept however old."""
    name = f"daily-{timezone.localdate()}.zip"
    if not settings.BACKUPS_KEPT or (settings.BACKUP_FOLDER / name).exists():
        return None
    path = _back_up(name, "daily-*.zip", share_files=True, spare=spare)
    _drop_unlisted_files(path.parent)
    return path


def back_up_on_request(spare: Path | None = None) -> Path:
    """A kind of its own, so that no number of them pushes out a daily one."""
    name = f"manual-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"
    return _back_up(name, "manual-*.zip", share_files=True, spare=spare)


def back_up_before_upgrade() -> Path:
    """In the format that the version before can restore."""
    return _back_up(f"upgrade-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip", "upgrade-*.zip")


def _back_up(
    name: str, same_kind: str, *, share_files: bool = False, spare: Path | None = None
) -> Path:
    """Old ones go only once the new one is whole, and never with a file's last good copy."""
    folder: Path = settings.BACKUP_FOLDER
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for draft in filter(_is_old, folder.glob(f"*{DRAFT}")):  # left by a power cut
        draft.unlink()
    manifest = write_backup(folder / name, share_files=share_files)
    held = _good_files(manifest)
    others = sorted(set(folder.glob(same_kind)) - {folder / name}, reverse=True)
    for place, old in enumerate(others, start=2):
        only_here = _good_files(read_manifest(old)) - held if manifest.damaged else set()
        held |= only_here
        if place > settings.BACKUPS_KEPT and not only_here and old.resolve() != spare:
            old.unlink()
    return folder / name


def _good_files(manifest: Manifest | None) -> set[str]:
    members = manifest.sha256.items() if manifest else ()
    return {sha256 for member, sha256 in members if member.endswith(sha256)}


def _drop_unlisted_files(folder: Path) -> None:
    """A new one is left alone: a backup that is still being written may need it."""
    manifests = filter(None, map(read_manifest, folder.glob("*.zip")))
    sharing = (each for each in manifests if each.format == SHARING_FORMAT)
    listed = {sha256 for each in sharing for sha256 in each.sha256.values()}
    for file in (folder / SHARED_FILES).glob("*/*"):
        if file.name not in listed and _is_old(file):
            file.unlink()


def _is_old(path: Path) -> bool:
    return path.stat().st_mtime < time.time() - DAY
