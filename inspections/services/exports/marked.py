"""The copy of a refused upload that has its problems marked."""

from collections.abc import Callable
from typing import IO

from django.utils.translation import get_language

from ...models.uploads import Upload
from ...workbooks.marked import count_cells, write_marked
from ..uploads.preview import preview_of

MOST_CELLS_AT_ONCE = 10_000  # that a page copies inside its request
_LARGEST_COUNTED = 256 * 1024  # bytes; a larger file is not even opened there


def is_small(upload: Upload) -> bool:
    return (
        upload.file.size <= _LARGEST_COUNTED
        and count_cells(_content(upload), upload.answers) <= MOST_CELLS_AT_ONCE
    )


def write_marked_copy(
    upload: Upload, into: IO[bytes], on_row: Callable[[int], None] = lambda rows: None
) -> None:
    problems = preview_of(upload).problems
    write_marked(_content(upload), problems, upload.answers, get_language(), into, on_row)


def _content(upload: Upload) -> bytes:
    with upload.file.open() as file:
        return file.read()
