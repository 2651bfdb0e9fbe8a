"""The other lots that rest on a lot's entries, and so are judged again with it."""

from collections.abc import Collection

from ...models.entries import Entry
from ...models.uploads import Upload
from .grout import PRISM_ITEMS, lots_sharing_grout
from .shared_tests import SHARED_ITEMS, TEST_ITEMS, lots_sharing_tests


def lots_resting_on(entries: Collection[Entry]) -> set[int]:
    """The entries are of one project."""
    if not entries:
        return set()
    project_id, items = next(iter(entries)).project_id, {entry.item for entry in entries}
    return {*lots_sharing_grout(entries), *lots_sharing_tests(project_id, items)}


def lots_resting_on_upload(upload: Upload) -> set[int]:
    entries = Entry.objects.filter(upload=upload, item__in=SHARED_ITEMS | PRISM_ITEMS)
    return lots_resting_on(list(entries))


def lots_resting_on_lots(lot_ids: Collection[int], *, grout: bool) -> set[int]:
    """A test is known by its lot's name, and speaks for the mix of that lot's batch."""
    items = TEST_ITEMS | PRISM_ITEMS if grout else TEST_ITEMS
    return lots_resting_on(list(Entry.objects.filter(lot__in=lot_ids, item__in=items)))
