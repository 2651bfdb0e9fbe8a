"""Keeping a file's bytes under their hash."""

from pathlib import PureWindowsPath
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _
from PIL import Image

from qa.storage import digest_of, stored_digest

from ..models.files import StoredFile, storage_path
from .refusals import Invalid, Unavailable

MEGABYTE = 1024 * 1024
LARGEST_ATTACHMENT = 50 * MEGABYTE


def keep_file(file: "File[Any]", largest: int = LARGEST_ATTACHMENT) -> StoredFile:
    """Write the bytes, and return the record for a write to save.

    Call it before the write opens, so that a slow store never holds the project's lock.
    """
    name = "".join(filter(str.isprintable, PureWindowsPath(file.name or "").name))[-200:] or "file"
    if not file.size:
        raise Invalid.field("file", _("%s is empty.") % name)
    if file.size > largest:
        sizes = {"name": name, "limit": largest // MEGABYTE}
        raise Invalid.field("file", _("%(name)s is larger than %(limit)d MB.") % sizes)
    stored = StoredFile(
        name=name, sha256=digest_of(file), size=file.size, image_type=_image_type(file)
    )
    try:
        _write(stored.sha256, file)
    except OSError as error:
        message = _("The file store cannot take %(name)s (%(cause)s). Nothing was saved.")
        raise Unavailable(message % {"name": name, "cause": error.strerror}) from error
    return stored


def _write(sha256: str, file: "File[Any]") -> None:
    """A file that is sent again replaces a damaged copy."""
    if stored_digest(path := storage_path(sha256)) != sha256:
        file.seek(0)
        default_storage.save(path, file)


def _image_type(file: "File[Any]") -> str:
    file.seek(0)
    try:
        return Image.open(file, formats=["JPEG", "PNG", "WEBP"]).get_format_mimetype() or ""
    except (OSError, ValueError, Image.DecompressionBombError):
        return ""
