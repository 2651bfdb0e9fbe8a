from ..core.citations import Standard
from ..core.text import Text

GB_55032 = Standard(
    "GB 55032",
    Text("General code for construction quality control", "建筑与市政工程施工质量控制通用规范"),
)
