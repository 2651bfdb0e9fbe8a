"""Every standard that the product knows. A new one is a folder here and a name in this list."""

from importlib import import_module

from .core.items import Item
from .core.kinds import Rulebook
from .editions import running_name
from .gb50204.member_concrete import with_member_concrete
from .gb55008.concrete import with_mix_tests
from .gb55008.members import with_least_member_grade
from .gb55032.labs import with_lab_check

# Raised with any change to the rules; `manage.py rules --record` then writes its record.
EDITION_NAME = "2026.3"

_FOLDERS = (
    "gbt50107",
    "gb50204",
    "gb50300",
    "gb55008",
    "gb55032",
    "gbt50082",
    "gbt51231",
    "jgj107",
    "jgj355",
    "staggered",
    "grouted",
    "db21",
    "cecs38",
    "cecs43",
)

RULEBOOKS: tuple[Rulebook, ...] = tuple(
    import_module(f".{folder}.rulebook", __package__).RULEBOOK for folder in _FOLDERS
)
STANDARDS = {book.standard.name: book.standard for book in RULEBOOKS}
KINDS = {
    kind.code: with_lab_check(with_member_concrete(with_least_member_grade(with_mix_tests(kind))))
    for book in RULEBOOKS
    for kind in book.kinds
}
ITEMS: dict[str, Item] = {item.code: item for kind in KINDS.values() for item in kind.items}
HOLD_POINTS = {point.code: point for book in RULEBOOKS for point in book.hold_points}
TOOLS = {tool.code: tool for book in RULEBOOKS for tool in book.tools}
MIX_FIELDS = tuple(field for book in RULEBOOKS for field in book.mix_fields)

EDITION = running_name(EDITION_NAME, KINDS.values())  # as each verdict names it

STRENGTH_ONLY = "strength-only"
UPLOADED_RESULTS = "uploaded-results"
ASSESSMENT_KINDS = {kind.assesses: code for code, kind in KINDS.items() if kind.assesses}
PLANT_KINDS = frozenset(code for code, kind in KINDS.items() if kind.at_plant)
PRECAST_KINDS = frozenset(code for code, kind in KINDS.items() if kind.precast)
WHOLE_BUILDING_KINDS = frozenset(code for code, kind in KINDS.items() if kind.whole_building)
INSPECTION_KINDS = {code: kind for code, kind in KINDS.items() if not kind.assesses}
CONCEALED_ITEMS = frozenset(code for code, item in ITEMS.items() if item.needs_picture)
