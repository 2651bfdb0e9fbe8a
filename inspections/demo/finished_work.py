"""Cover and size in the finished structure, and a delivery of bars with its couplers."""

from ..services import entries
from .checklists import ByItem, inspect, plan, register
from .site import Demo

_COVERS: ByItem = {
    "structure.cover-beam": {"cantilever": "no", "main_bars": 4},
    "structure.cover-slab": {"cantilever": "no"},
}
_BAR = {"delivery": "G-07", "steel": "HRB400E", "fstk": 540}
_COUPLER = {**_BAR, "count": 480, "class": "I", "bar_broke": "yes"}


def seed(demo: Demo) -> None:
    gatehouse = demo.add_building("门卫室", "1F")
    header = {"sub_item": "结构实体", "unit_works": gatehouse.unit_works}
    lot = demo.open_lot("structure-tests", "结构实体保护层及尺寸", "structure-tests", "", **header)
    register(demo, lot, "ST-L1~ST-L12", "beam", storey=gatehouse.storeys.get())
    register(demo, lot, "ST-B1~ST-B12", "slab", storey=gatehouse.storeys.get())
    plan(demo, lot, drawings=_COVERS)
    inspect(demo, lot)

    lot = demo.open_lot("bars", "钢筋进场 G-07", "bars-and-splices", sub_item="钢筋")
    plan(demo, lot, has=("bars", "coupled-splices"))
    bar = {**_BAR, "frame": "yes", "yield": 445, "elongation": "13.5"}
    rows = [
        {"item": item, "values": {**values, "specimen": str(number), "tensile": 600 + 5 * number}}
        for item, values in (("bar-tensile", bar), ("coupler-tensile", _COUPLER))
        for number in (1, 2, 3)
    ]
    entries.record_entries(demo.lab, lot, rows)
