"""A sub-division (子分部工程) is signed for once its sub-items and its tests are accepted."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Min, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from ...language import translate
from ...models.batches import Batch
from ...models.digests import canonical_json, sha256
from ...models.findings import Finding
from ...models.lots import Lot
from ...models.projects import Project, Role
from ...models.signing import Meaning, signatures_in_force
from ...models.sub_divisions import PARTIES, SubDivisionSignature
from ...standards.core.facts import BatchFacts, Curing, Material, Use
from ...standards.core.sampling import listed
from ...standards.core.text import Text
from ...standards.gb50204.whole_building import untested_parts
from ...standards.registry import KINDS, WHOLE_BUILDING_KINDS
from ..access import require_role
from ..facts.structure import Structure, by_type
from ..refusals import Conflict, Forbidden, Invalid
from ..writes import writing
from .lots import NotAcceptable
from .sealing import EvidenceChanged, Sealer
from .signers import Signer
from .sub_items import SubItem

# What the contractor's lead states, and the other two sign with the rest (GB 50300 form G).
STATEMENTS = {
    "records": Text("Quality records", "质量控制资料"),
    "tests": Text("Safety and function tests", "安全和功能检验结果"),
    "appearance": Text("Appearance", "观感质量检验结果"),
}
LONGEST_STATEMENT = 300

_TEST_KINDS = [code for code, kind in KINDS.items() if kind.spans_lots or kind.whole_building]
_NO_SUB_ITEMS = Text("It has no sub-items.", "尚无分项工程。")
_UNNAMED = Text("Lots that name no sub-item: {names}.", "未填写分项工程的检验批：{names}。")
_SUB_ITEMS = Text("Sub-items not yet accepted: {names}.", "尚未验收的分项工程：{names}。")
_TESTS = Text("Tests not yet accepted: {names}.", "尚未验收的强度评定或实体检验：{names}。")
_FINDINGS = Text("Findings still open: {names}.", "尚未关闭的问题单：{names}。")
_UNMEASURED = Text(
    "Concrete was cast on site, and its cover, position and size have not been tested.",
    "有现场浇筑的结构混凝土，但尚无钢筋保护层厚度、位置与尺寸偏差的实体检验。",
)
_UNTESTED = Text(
    "Concrete was cast on site, and its strength in the structure has not been tested.",
    "有现场浇筑的结构混凝土，但尚无结构实体混凝土强度检验。",
)
_BEYOND_THE_TESTS = Text(
    "No test of strength in the structure covers these batches: {names}.",
    "以下批次未纳入任何结构实体混凝土强度检验：{names}。",
)


@dataclass
class SubDivision:
    project: Project
    unit_works: str
    name: str

    @property
    def header(self) -> dict[str, str]:
        return {"unit_works": self.unit_works, "division": self.name}

    @cached_property
    def lots(self) -> list[Lot]:
        lots = Lot.objects.filter(project=self.project, **self.header)
        return list(lots.select_related("storey").order_by("pk"))

    @cached_property
    def sub_items(self) -> list[SubItem]:
        names = dict.fromkeys(lot.sub_item for lot in self.lots if lot.sub_item)
        return [SubItem(self.project, self.unit_works, self.name, name) for name in names]

    @cached_property
    def tests(self) -> list[Lot]:
        """The assessments of its buildings, and the tests of its finished structure."""
        poured = Batch.objects.filter(Q(lot__in=self.lots) | Q(shares__lot__in=self.lots))
        buildings = {lot.storey.building_id for lot in self.lots if lot.storey}
        buildings.update(poured.exclude(storey=None).values_list("storey__building", flat=True))
        tests = Lot.objects.filter(project=self.project, kind__in=_TEST_KINDS)
        elsewhere = ~Q(unit_works__in=["", self.unit_works])
        tests = tests.exclude(elsewhere, kind__in=WHOLE_BUILDING_KINDS)
        if buildings:
            tests = tests.filter(Q(assessment__building__in=buildings) | Q(assessment=None))
        return list(tests.order_by("pk"))

    @cached_property
    def obstacles(self) -> list[Text]:
        return self._outstanding + ([] if self.is_accepted else self._untested_parts())

    @cached_property
    def _outstanding(self) -> list[Text]:
        findings = Finding.objects.filter(lot__in=self.lots, closure=None).order_by("pk")
        waiting = {
            _UNNAMED: [lot.name for lot in self.lots if not lot.sub_item and lot not in self.tests],
            _SUB_ITEMS: [each.name for each in self.sub_items if not each.acceptance],
            _TESTS: [lot.name for lot in self.tests if not _is_accepted(lot)],
            _FINDINGS: [each.code for each in findings],
        }
        found = [text.format(names=listed(names)) for text, names in waiting.items() if names]
        return found + [_NO_SUB_ITEMS] * (not self.sub_items) + self._tests_not_begun()

    def _tests_not_begun(self) -> list[Text]:
        """GB 50204 10.1.1."""
        begun = {_UNTESTED: self._strength_tests, _UNMEASURED: self._measured_tests}
        lacking = [text for text, tests in begun.items() if not tests]
        return lacking if lacking and self._cast_on_site else []

    def _untested_parts(self) -> list[Text]:
        """The tests must reach every pour and every member, precast as cast (GB 50204 10.1.1)."""
        found = []
        if self._strength_tests:
            verdicts = [lot.verdict for lot in self._strength_tests if lot.verdict]
            reached = {batch.id for verdict in verdicts for batch in verdict.facts.batches}
            if beyond := [each.number for each in self._cast_on_site if each.id not in reached]:
                found.append(_BEYOND_THE_TESTS.format(names=listed(beyond)))
        if self._measured_tests or not self._cast_on_site:
            structure = Structure.around(Lot.objects.filter(project=self.project, **self.header))
            left_out = by_type(structure.left_out_of(self._measured_tests))
            found += untested_parts(left_out, structure.bare_storeys())
        return found

    @property
    def _strength_tests(self) -> list[Lot]:
        kinds = ((lot, lot.checklist) for lot in self.tests)
        return [lot for lot, k in kinds if k.whole_project or k.assesses is Curing.SAME_CONDITION]

    @property
    def _measured_tests(self) -> list[Lot]:
        return [lot for lot in self.tests if lot.checklist.whole_building]

    @cached_property
    def _cast_on_site(self) -> list[BatchFacts]:
        batches = {
            batch.id: batch
            for lot in self.lots
            if lot.verdict
            for batch in lot.verdict.facts.own_batches
            if batch.use is Use.STRUCTURE and batch.material is not Material.GROUT
        }
        return list(batches.values())

    @cached_property
    def sealed(self) -> dict[str, Any]:
        in_force = signatures_in_force(self.tests)
        return self.header | {
            "sub_items": [
                {"name": each.name, "acceptance": signed and signed.signature.code}
                for each in self.sub_items
                for signed in [each.acceptance]
            ],
            "tests": [
                {"name": lot.name, "acceptance": last and last.code}
                for lot in self.tests
                for last in [in_force[lot.pk].last]
            ],
        }

    @property
    def digest(self) -> str:
        return sha256(canonical_json(self.sealed))

    @cached_property
    def every_signature(self) -> list[SubDivisionSignature]:
        made = SubDivisionSignature.objects.filter(project=self.project, **self.header)
        return list(made.select_related("signature").order_by("pk"))

    @cached_property
    def signatures(self) -> list[SubDivisionSignature]:
        """Those that stand, in order. They lapse with any acceptance that they rest on."""
        made = self.every_signature
        return [each for each in made if not self._outstanding and each.digest == self.digest]

    @property
    def next_party(self) -> Role | None:
        return None if self.obstacles or self.is_accepted else PARTIES[len(self.signatures)]

    @property
    def is_accepted(self) -> bool:
        return len(self.signatures) == len(PARTIES)

    @property
    def statements(self) -> dict[str, str]:
        first = self.signatures[:1]
        return first[0].signature.statement.subject["statements"] if first else {}


def _is_accepted(lot: Lot) -> bool:
    return lot.state == Lot.State.ACCEPTED and not lot.needs_review


def sub_division_of(lot: Lot) -> SubDivision:
    return SubDivision(lot.project, lot.unit_works, lot.division)


def first_lots_of_sub_divisions(project: Project) -> list[Lot]:
    named = Lot.objects.filter(project=project).exclude(division="")
    first = named.values("unit_works", "division").annotate(first=Min("pk")).values("first")
    return list(Lot.objects.filter(pk__in=first).order_by("unit_works", "division"))


def sign_sub_division(
    signer: Signer, lot: Lot, *, seen: str, comment: str = "", **statements: str
) -> SubDivisionSignature:
    """`lot` is any lot of the sub-division, and `seen` its digest as the signer saw it."""
    with writing(signer.user, lot.project, *PARTIES) as write:
        lot.refresh_from_db()
        found = sub_division_of(lot)
        party = _require_ready(found, seen)
        require_role(write.roles, [party])
        if any(each.created_by == signer.user for each in found.signatures):
            raise Forbidden(_("Three different people sign for a sub-division."))
        subject = found.sealed | {
            "party": party.value,
            "statements": found.statements or _clean(statements),
            "after": [each.signature.code for each in found.signatures],
        }
        signature = write.insert(
            Sealer(write).sign(Meaning.SUB_DIVISION, None, comment, subject=subject)
        )
        signed = write.insert(
            SubDivisionSignature(
                **found.header, party=party.value, digest=seen, signature=signature
            )
        )
        write.log(
            gettext_noop("Signed for the sub-division"), [signed, signature], signature.comment
        )
    return signed


def _require_ready(found: SubDivision, seen: str) -> Role:
    if not found.name:
        raise Conflict(_("This lot's header names no division of works."))
    if seen != found.digest:
        raise EvidenceChanged(_("Its sub-items or tests have changed since you saw them."))
    if found.obstacles:
        raise NotAcceptable(" ".join(map(translate, found.obstacles)))
    if any(lot.is_stale for lot in [*found.lots, *found.tests]):
        raise Conflict(_("The lot is being judged again. Try in a moment."))
    if found.next_party is None:
        raise Conflict(_("This sub-division is accepted already."))
    return found.next_party


def _clean(statements: dict[str, str]) -> dict[str, str]:
    cleaned = {name: statements.get(name, "").strip() for name in STATEMENTS}
    for name, text in cleaned.items():
        if not 0 < len(text) <= LONGEST_STATEMENT:
            said = _("State what was found, in at most %d characters.") % LONGEST_STATEMENT
            raise Invalid.field(name, said)
    return cleaned
