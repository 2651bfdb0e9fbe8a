from dataclasses import replace

from ..core.checks import Importance
from ..core.citations import Evidence
from ..core.kinds import LotKind, Rulebook
from ..core.observed import BY_RECORDS, observed
from ..core.scope import scoped
from ..core.text import Text
from ..gbt50107.strength import CUBE_STRENGTH
from ..grouted.appearance import APPEARANCE, DEFECT
from .standard import GB_50204
from .tolerances import CAST_TOLERANCES, STRUCTURE_TOLERANCES
from .whole_building import WHOLE_BUILDING

_APPEARANCE = replace(
    APPEARANCE,
    code="cast-appearance",
    citation=GB_50204.cite("8.2.1", "8.2.2", "8.3.1", evidence=Evidence.SECONDARY),
)
# The text of these clauses was not seen, so they set no figure: the method statement does.
_PLACING = GB_50204.cite("7.4", evidence=Evidence.READING)
_JOINTS = observed(
    "cast-joints",
    _PLACING,
    Text("Construction joints and late-poured strips", "施工缝、后浇带"),
    Text(
        "Placed and prepared as the drawings and the method statement ask",
        "留设位置和处理方法符合设计及施工方案",
    ),
    importance=Importance.GENERAL,
)
_CURING = observed(
    "cast-curing",
    _PLACING,
    Text("Curing", "混凝土养护"),
    Text("In the way, and for the time, that the method statement asks", "方法和时间符合施工方案"),
    method=BY_RECORDS,
    importance=Importance.GENERAL,
    waivable=False,
)

ORDINARY_CONCRETE = LotKind(
    code="ordinary-concrete",
    title=Text("Ordinary concrete", "普通混凝土（现浇结构）"),
    items=scoped(
        "ordinary-concrete",
        GB_50204.cite("8.3.2", evidence=Evidence.SECONDARY),
        replace(CUBE_STRENGTH, code="cast-strength", makes_members=True),
        _JOINTS,
        _CURING,
        _APPEARANCE,
        DEFECT,
        *CAST_TOLERANCES,
    ),
    acceptance_basis="GB 50204-2015",
    member_types=("foundation", "wall", "column", "beam", "slab", "stair"),
)
STRUCTURE_TESTS = LotKind(
    code="structure-tests",
    title=Text(
        "Cover, position and size in the structure", "结构实体钢筋保护层厚度、位置与尺寸偏差"
    ),
    items=(WHOLE_BUILDING, *STRUCTURE_TOLERANCES),
    acceptance_basis="GB 50204-2015",
    judges_concrete=False,
    whole_building=True,
)

RULEBOOK = Rulebook(standard=GB_50204, kinds=(ORDINARY_CONCRETE, STRUCTURE_TESTS))
