from dataclasses import replace

from ..core.items import Item
from ..core.kinds import LotKind, Rulebook
from ..core.scope import scoped
from ..core.text import Text
from ..gb55008.splices import SLEEVES_USED
from ..gbt50107.strength import CUBE_STRENGTH
from ..grouted.appearance import DEFECT
from ..grouted.grout import DB21_GROUT_ITEMS, GROUT_FULLNESS
from . import floors, laps, materials, shear, walls
from .grout import GROUT_SUITS
from .standard import DB21


def _kind(
    code: str,
    title: Text,
    clause: str,
    *items: Item,
    types: tuple[str, ...] = (),
    one_of: tuple[Item, ...] = (),
) -> LotKind:
    return LotKind(
        code=code,
        title=title,
        items=scoped(code, DB21.cite(clause), *items, one_of=one_of),
        acceptance_basis=DB21.title.zh,
        member_types=types,
        precast=True,
    )


RULEBOOK = Rulebook(
    standard=DB21,
    kinds=(
        _kind(
            "db21-materials",
            Text("Shear walls: connection materials", "装配式剪力墙：连接材料"),
            "4.3.1",
            materials.IRON_SLEEVES,
            materials.STEEL_SLEEVES,
            materials.DUCT_SHAPE,
            materials.DUCT_MATERIAL,
            materials.AGENT_ACIDITY,
            materials.AGENT,
        ),
        _kind(
            "db21-wall-panels",
            Text("Shear walls: detailing of panels", "装配式剪力墙：预制墙板构造"),
            "6.2.1",
            walls.KEY_DIRECTION,
            walls.WALL_KEYS,
            walls.WALL_ROUGHNESS,
            walls.WALL_BARS,
            walls.TRIMMING_BARS,
            walls.WALL_SHAPE,
            walls.MEMBER_GRADE,
            DEFECT,
        ),
        _kind(
            "db21-wall-joints",
            Text("Shear walls: joints and laps", "装配式剪力墙：接缝与钢筋连接"),
            "7.1.2",
            CUBE_STRENGTH,
            walls.JOINT_GRADE,
            laps.SLEEVE_SPLICES,
            replace(SLEEVES_USED, feature=laps.SLEEVE_SPLICES.feature),
            laps.SLEEVE_LAYOUT,
            laps.CONNECTING_BARS,
            laps.CONFINED_LAP,
            laps.DUCT_LAP,
            laps.LOOP_AND_PIN,
            GROUT_SUITS,
            *DB21_GROUT_ITEMS,
            GROUT_FULLNESS,
            walls.GROUT_BED,
            walls.VERTICAL_JOINT,
            walls.FLOOR_BAND,
            walls.WALL_JOINT_WORK,
            DEFECT,
            one_of=(laps.SLEEVE_LAYOUT, laps.CONFINED_LAP, laps.DUCT_LAP),
        ),
        _kind(
            "db21-floors",
            Text("Shear walls: composite floors and stairs", "装配式剪力墙：叠合楼盖与楼梯"),
            "6.3.1",
            CUBE_STRENGTH,
            walls.JOINT_GRADE,
            floors.ROUGHNESS,
            floors.BEAM,
            floors.BEAM_ENDS,
            floors.SLAB,
            floors.ADDED_BARS,
            floors.BALCONIES,
            floors.INTERFACE_BARS,
            floors.SLAB_JOINT,
            floors.STAIR,
            floors.STAIR_ENDS,
            walls.MEMBER_GRADE,
            DEFECT,
            types=("beam", "slab", "stair"),
        ),
    ),
    tools=(shear.WALL_JOINT, shear.TOPPING_INTERFACE, shear.BEAM_END),
)
