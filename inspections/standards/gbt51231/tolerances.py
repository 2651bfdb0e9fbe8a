"""Tolerances of erected members (10.4.12), which Grouted 11.3.5 calls up and samples."""

from dataclasses import replace

from ..core.sampling import percent
from ..core.text import Text
from ..core.tolerance_table import Group, read_tolerances
from ..grouted.standard import GROUTED
from .standard import GBT_51231

_EACH_CLASS = replace(
    percent(10, 3, by="type"),
    description=Text(
        "10%, at least 3; walls and slabs by room", "抽查 10%，且不少于 3 件；墙、板按自然间计"
    ),
    citation=GROUTED.cite("11.3.5"),
    over="rooms",
)

ERECTION_TOLERANCES = read_tolerances(
    __package__, GBT_51231, {"erection": Group(Text("Erection", "安装"), _EACH_CLASS)}
)
