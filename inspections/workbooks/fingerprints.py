"""A name for a lab's layout, which its next file shares whatever results that holds."""

import re
from collections.abc import Sequence
from hashlib import sha256

from .cells.text import folded, is_blank, text_of
from .columns import Table
from .header_cells import could_be_header
from .sheets import Sheet
from .statements import NoteReader
from .vocabulary import closes_a_table

_ROWS = 30
_A_LAB = re.compile(r"[\u4e00-\u9fff]{2,30}(检测|检验|试验)[\u4e00-\u9fff]{0,8}?(公司|中心|站|所)")


def layout_of(sheets: Sequence[Sheet], tables: Sequence[Table]) -> str:
    """By the first sheet's header, or a form's labels, and by the lab's name if it heads them."""
    sheet = next((each for each in sheets if each.rows and not each.hidden), sheets[0])
    rows = [[cell for cell in row if not is_blank(cell)] for row in sheet.rows[:_ROWS]]
    reader, widest = NoteReader(tables, {}), max(map(len, rows), default=0)

    def is_header(at: int) -> bool:
        wide = len(rows[at]) > 1 and 2 * len(rows[at]) > widest
        paired = all(map(reader.is_label, rows[at][::2])) and not any(
            map(reader.is_label, rows[at][1::2])
        )
        return wide and could_be_header(rows[at]) and not paired

    header = next(filter(is_header, range(len(rows))), None)
    if header is None:
        words = {c for row in rows for c in row if reader.is_label(c) and not closes_a_table(c)}
    else:
        words, rows = set(rows[header]), rows[:header]
    labs = {found[0] for row in rows for c in row if (found := _A_LAB.search(text_of(c)[:100]))}
    parts = sorted(folded(text_of(each)) for each in words | labs)
    return sha256("/".join(parts).encode()).hexdigest() if parts else ""
