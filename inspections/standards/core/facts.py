"""Everything that a verdict depends on, as plain records. A verdict stores them whole."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from msgspec import Struct

from .text import Text

RawValues = dict[str, str | list[str]]

DESIGN_AGE = 28
NO_LOT = "—"  # the `other_lot` of a set or batch that is in none


class Curing(StrEnum):
    STANDARD = "standard"
    SAME_CONDITION = "same-condition"

    @property
    def label(self) -> Text:
        if self is Curing.STANDARD:
            return Text("Standard curing", "标准养护")
        return Text("Same-condition curing", "同条件养护")


class Purpose(StrEnum):
    ACCEPTANCE = "acceptance"
    HOLD_POINT = "hold-point"

    @property
    def label(self) -> Text:
        if self is Purpose.ACCEPTANCE:
            return Text("Acceptance", "验收评定")
        return Text("Hold point", "停止点（拆模、起吊等）")


class Material(StrEnum):
    CONCRETE = "concrete"
    POST_CAST = "post-cast"
    GROUT = "grout"

    @property
    def label(self) -> Text:
        return {
            Material.CONCRETE: Text("Concrete", "混凝土"),
            Material.POST_CAST: Text("Post-cast concrete", "后浇混凝土"),
            Material.GROUT: Text("Grout or infill", "灌浆料或灌孔材料"),
        }[self]


class Use(StrEnum):
    """Only structural concrete cast on site needs same-condition sets."""

    STRUCTURE = "structure"
    BLINDING = "blinding"
    PLANT = "plant"

    @property
    def label(self) -> Text:
        return {
            Use.STRUCTURE: Text("Structural, cast on site", "现场浇筑的结构混凝土"),
            Use.BLINDING: Text("Blinding, or not structural", "垫层等非结构混凝土"),
            Use.PLANT: Text("Cast at a plant", "预制厂浇筑"),
        }[self]


class Basis(StrEnum):
    """What a result's figures are."""

    LOADS = "loads"  # three, in kN
    STRENGTHS = "strengths"  # three, in MPa, before the size factor
    FACTORED_STRENGTHS = "factored-strengths"  # three, in MPa, the size factor already applied
    VALUE = "value"  # one, in MPa, after the size factor and before ÷ 0.88
    DIVIDED_VALUE = "divided-value"  # one same-condition value, already ÷ 0.88
    VOID = "void"  # none: the lab reports the set as void

    @property
    def label(self) -> Text:
        return {
            Basis.LOADS: Text("Three loads (kN)", "三个破坏荷载（kN）"),
            Basis.STRENGTHS: Text(
                "Three strengths, before the size factor (MPa)", "三个单块强度，未经尺寸换算（MPa）"
            ),
            Basis.FACTORED_STRENGTHS: Text(
                "Three strengths, after the size factor (MPa)", "三个单块强度，已经尺寸换算（MPa）"
            ),
            Basis.VALUE: Text("The set's value (MPa)", "代表值（MPa）"),
            Basis.DIVIDED_VALUE: Text(
                "The set's value, already ÷ 0.88 (MPa)", "代表值，已除以 0.88（MPa）"
            ),
            Basis.VOID: Text("Reported void", "报告为无效"),
        }[self]


class Method(StrEnum):
    BY_COUNT = "by-count"  # non-statistical under 10 sets, unknown deviation from 10
    KNOWN_DEVIATION = "known-deviation"

    @property
    def label(self) -> Text:
        if self is Method.BY_COUNT:
            return Text("By the number of sets", "按试件组数选用")
        return Text("Known deviation", "标准差已知")


class Facts(Struct, frozen=True, omit_defaults=True):
    """Defaults are left out when stored, so a new field does not disturb old verdicts."""


class ResultFacts(Facts, frozen=True, gc=False):
    basis: Basis
    figures: tuple[Decimal, ...]
    size: int | None = None  # mm; None is the grade's standard cube
    size_factor: Decimal | None = None
    test_date: date | None = None
    age: int | None = None  # days, where the lab states it
    id: int | None = None
    correction: str = ""  # the reason, where this corrects an earlier result
    files: tuple[str, ...] = ()  # SHA-256 of the lab's workbook and stamped report
    written_grade: str = ""  # as the lab wrote it, where that has a further class, as in C30P8


class SetFacts(Facts, frozen=True, gc=False):
    number: str
    grade: str
    curing: Curing = Curing.STANDARD
    result: ResultFacts | None = None
    cast_date: date | None = None
    design_age: int = DESIGN_AGE
    purpose: Purpose = Purpose.ACCEPTANCE
    cancelled: str = ""  # the reason
    witness: str | None = None  # None where nobody registered the set, as in a lab's file
    batch: int | None = None
    other_lot: str = ""  # the set's own lot, where it comes in through a group
    test_age: int | None = None  # days, where the set is meant to be tested early
    assessment: int | None = None  # the id of the assessment that judges it, in its lot's facts
    answered: str = ""  # in an assessment: the closed nonconformance that answers for its result
    uncored: bool = False  # the cores of its grade do not speak for its concrete
    place: str = ""  # in an assessment: the part of the building that it stands for


def shift_label(name: str) -> Text:
    """`2026-03-01 day`, as people read it. A name that a file gave is left as it is."""
    day, _, shift = name.rpartition(" ")
    chinese = {"day": "白班", "evening": "中班", "night": "夜班"}.get(shift)
    return Text(name, f"{day} {chinese}".strip() if chinese else name)


class BatchFacts(Facts, frozen=True):
    id: int
    number: str
    grade: str
    material: Material
    mix: str
    poured_on: date
    shift: str
    volume: Decimal  # m³
    storey: str = ""
    area: Decimal | None = None  # m² of floor
    pour: str = ""  # batches of one continuous pour share this name
    design_age: int = DESIGN_AGE
    mix_figures: RawValues = {}
    other_lot: str = ""
    use: Use = Use.STRUCTURE
    other_storey: bool = False  # it was recorded for a storey that is not the lot's
    floor: tuple[int, int] | None = None  # building id and level, where storeys are counted
    uncored: bool = False

    @property
    def shift_name(self) -> str:
        return f"{self.poured_on.isoformat()} {self.shift}"


class GroupFacts(Facts, frozen=True):
    """The rule of an assessment, or of a strength group: which sets, and by which method."""

    name: str
    grade: str
    curing: Curing
    design_age: int = DESIGN_AGE
    method: Method = Method.BY_COUNT
    reference_from: date | None = None
    reference_to: date | None = None
    reference_sets: list[SetFacts] = []  # the project's own sets of that period
    stated_deviation: Decimal | None = None  # σ0 from the plant's records, instead
    stated_count: int | None = None
    scope: Text | None = None  # only an assessment has one: its building, storeys and mix
    late_changes: list[Text] = []  # made to its rule once results were known


class AssessmentFacts(Facts, frozen=True):
    """An assessment that covers some of the lot's concrete."""

    id: int
    name: str
    grade: str
    curing: Curing
    design_age: int = DESIGN_AGE
    accepted: bool = False  # with the lot's results as they now stand
    routes: tuple[str, ...] = ()  # by which it was accepted, if it had failed


class FailedBatch(Facts, frozen=True):
    """A batch from outside the lot, whose failure nobody has answered for yet."""

    number: str
    grade: str
    judged_in: str = ""  # the lot or assessment that fails; empty where it is in none
    members: tuple[str, ...] = ()  # of the lot, and made of it
    doubted: tuple[str, ...] = ()  # of the lot: they name no batch, and it could be theirs


class MemberFacts(Facts, frozen=True):
    name: str
    type: str
    specification: str = ""
    length: Decimal | None = None  # mm
    width: Decimal | None = None
    height: Decimal | None = None
    rough: bool = False
    grade: str = ""  # of its batch
    design_grade: str = ""  # that the drawings ask for
    # Only where a sample goes by room, or is spread over the storeys.
    storey: int | None = None  # its id
    location: str = ""


class Swap(Facts, frozen=True):
    dropped: str
    taken: str
    reason: str


class EntryFacts(Facts, frozen=True, gc=False):
    """One thing measured, counted or observed for an item of the checklist."""

    item: str
    values: RawValues = {}
    member: str = ""
    batch: int | None = None
    not_applicable: bool = False
    note: str = ""
    id: int | None = None
    correction: str = ""
    files: tuple[str, ...] = ()  # SHA-256 of photos and documents
    # Only of an item that passes on a share of its points.
    turn: int | None = None  # orders entries: a file's share one, and a correction keeps it
    recorder: int | None = None  # the id of whoever measured
    lacks_picture: bool = False  # only of an item that needs one


class DesignFacts(Facts, frozen=True):
    """Figures from the drawings, for one item and one specification (or all, if empty)."""

    item: str
    values: RawValues
    specification: str = ""


class DesignLimit(Facts, frozen=True):
    """The design's own limit, standing in for a standard's."""

    item: str
    name: str
    lower: Decimal | None
    upper: Decimal | None
    reason: str


class EarlyGrout(Facts, frozen=True):
    """A result of another lot that shows a grout's early strength."""

    mix: str
    age: int
    value: Decimal  # MPa
    set: str
    lot: str


class SharedTest(Facts, frozen=True):
    """The test of a delivery or a mix that the lot uses, wherever it was recorded."""

    item: str  # of the test
    subject: str  # the delivery's number, or the mix's name
    lot: str  # that holds it
    outcome: str
    beyond: int = 0  # splices used so far, over the number that the test stands for


class LotFacts(Facts, frozen=True, dict=True):
    kind: str
    name: str = ""
    header: dict[str, str] = {}  # the lot record's header, so that a signature binds it too
    sets: list[SetFacts] = []
    batches: list[BatchFacts] = []
    groups: list[GroupFacts] = []
    temperatures: dict[date, Decimal] = {}  # daily means, °C
    members: list[MemberFacts] = []
    members_elsewhere: dict[str, int] = {}  # what edition 2026.1 had for `undrawn`
    seed: str = ""  # empty until the sample is drawn
    swaps: list[Swap] = []
    entries: list[EntryFacts] = []  # in the order of their recording
    designs: list[DesignFacts] = []
    limits: list[DesignLimit] = []
    early_grout: list[EarlyGrout] | None = None  # None where other lots were not looked at
    assessments: list[AssessmentFacts] = []
    failed_batches: list[FailedBatch] = []
    undrawn: dict[str, int] = {}  # by cored grade: of the cores' population, but not in the lot
    shared_tests: list[SharedTest] = []
    left_out: dict[str, int] = {}  # by type: its building's members that no such lot holds
    bare_storeys: list[str] = []  # of its building: concrete was cast, and no member is registered
    unfit_labs: dict[str, list[str]] = {}  # by lab that does not count: the sets that it tested

    def entries_of(self, item: str) -> list[EntryFacts]:
        return list(self.recorded.get(item, ()))

    def waivers_of(self, item: str) -> list[EntryFacts]:
        """Its answers of "not applicable": for a member, a batch or, naming neither, the lot."""
        return list(self._waivers.get(item, ()))

    def member(self, name: str) -> MemberFacts | None:
        return self._members.get(name)

    @property
    def own_batches(self) -> list[BatchFacts]:
        return [batch for batch in self.batches if not batch.other_lot]

    @cached_property
    def recorded(self) -> dict[str, list[EntryFacts]]:
        """By item: the entries that hold something."""
        return _by_item([entry for entry in self.entries if not entry.not_applicable])

    @cached_property
    def affirmed(self) -> set[str]:
        """The fields that some entry answers with "yes"."""
        answers = [entry.values for entry in self.entries if "yes" in entry.values.values()]
        return {name for values in answers for name, answer in values.items() if answer == "yes"}

    @cached_property
    def _waivers(self) -> dict[str, list[EntryFacts]]:
        return _by_item(entry for entry in self.entries if entry.not_applicable)

    @cached_property
    def _members(self) -> dict[str, MemberFacts]:
        return {member.name: member for member in self.members}


def _by_item(entries: Iterable[EntryFacts]) -> dict[str, list[EntryFacts]]:
    found: dict[str, list[EntryFacts]] = {}
    for entry in entries:
        found.setdefault(entry.item, []).append(entry)
    return found
