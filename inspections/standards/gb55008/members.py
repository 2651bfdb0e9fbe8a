"""The least grade of precast members, which overrides the C20 of older standards (2.0.2)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..core.checks import Check, Outcome
from ..core.detailing import choice
from ..core.facts import LotFacts
from ..core.grades import parse_grade
from ..core.items import Item
from ..core.joint_shear import SEISMIC_CLASSES
from ..core.kinds import LotKind
from ..core.sampling import listed
from ..core.text import Text
from .standard import GB_55008

_REINFORCED, _SEISMIC = 25, 30
_RESIST_EARTHQUAKES = ("beam", "column", "wall", "joint")
_OTHERS = ("slab", "stair", "truss")

_REQUIREMENT = Text(
    "C25; beams, columns and walls in seismic class 1 or 2, C30",
    "不低于 C25；一、二级抗震的梁、柱、墙不低于 C30",
)
_BELOW = Text("{grade} is under C{least}: {members}.", "{grade} 低于 C{least}：{members}。")

# Declared as a figure from the drawings, so that a lot inherits it from its building.
SEISMIC_CLASS = replace(
    choice(
        "seismic_class",
        "Seismic class",
        "抗震等级",
        SEISMIC_CLASSES | {"none": Text("Not seismic", "非抗震")},
    ),
    required=False,
)


def is_seismic_1_or_2(facts: LotFacts) -> bool:
    return any(design.values.get(SEISMIC_CLASS.name) in ("1", "2") for design in facts.designs)


def _grades(facts: LotFacts) -> Iterator[tuple[str, str, int]]:
    """What has a grade, that grade, and the least that it may be."""
    of_a_frame = _SEISMIC if is_seismic_1_or_2(facts) else _REINFORCED
    for member in facts.members:
        grade = member.grade or member.design_grade
        if grade and member.type in _RESIST_EARTHQUAKES + _OTHERS:
            yield member.name, grade, _REINFORCED if member.type in _OTHERS else of_a_frame
    has_others = any(member.type in _OTHERS for member in facts.members)
    for entry in facts.entries:
        if lowest := entry.values.get("lowest_grade"):
            yield entry.member or "—", str(lowest), _REINFORCED if has_others else of_a_frame


def _too_weak(facts: LotFacts) -> dict[tuple[str, int], list[str]]:
    found = defaultdict(list)
    for name, grade, least in _grades(facts):
        if parse_grade(grade).strength < least:
            found[grade, least].append(name)
    return found


@dataclass(frozen=True, kw_only=True)
class LeastMemberGrade(Item):
    requirement: Text = _REQUIREMENT

    def judge(self, facts: LotFacts, *, planned: bool) -> list[Check]:
        weak = sorted(_too_weak(facts).items())
        notes = [
            _BELOW.format(grade=grade, least=least, members=listed(sorted(names)))
            for (grade, least), names in weak
        ]
        below = "; ".join(f"{grade} < C{least}: {len(names)}" for (grade, least), names in weak)
        failure = self.check(
            Outcome.FAIL, requirement=self.requirement, figures={"below": below}, notes=notes
        )
        return [failure] if weak else []


LEAST_MEMBER_GRADE = LeastMemberGrade(
    code="least-member-grade",
    title=Text("Least grade of precast members", "预制构件混凝土最低强度等级"),
    citation=GB_55008.cite("2.0.2"),
    method=Text("Read from the members' grades.", "核查各构件的强度等级。"),
    extent=Text("Every member", "全数"),
    design_fields=(SEISMIC_CLASS,),
    waivable=False,
    needed_if=lambda facts: bool(_too_weak(facts)),
)


def with_least_member_grade(kind: LotKind) -> LotKind:
    return replace(kind, items=(*kind.items, LEAST_MEMBER_GRADE)) if kind.precast else kind
