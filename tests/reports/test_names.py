from pathlib import PurePosixPath, PureWindowsPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reports.names import safe_name
from reports.typography import shortened


@pytest.mark.parametrize(
    ("typed", "safe"),
    [
        ("1#楼 3F 梁板", "1#楼 3F 梁板"),
        ("../../etc/passwd", "____etc_passwd"),
        ("C:\\boot.ini", "C__boot.ini"),
        ("．．／a", "__a"),
        ("..", "_"),
        ("", "_"),
        ("nul.txt", "_nul.txt"),
        ("a\r\nb. ", "a b"),
        ("x" * 300 + ".xlsx", "x" * 114 + ".xlsx"),
    ],
)
def test_names(typed, safe):
    assert safe_name(typed) == safe


@given(st.text(st.sampled_from("./\\: \0\n．／‥楼aCON1") | st.characters(), max_size=200))
def test_no_name_is_more_than_one_harmless_part(typed):
    name = safe_name(typed)
    assert PurePosixPath(name).parts == PureWindowsPath(name).parts == (name,)
    assert ".." not in name
    assert name == name.strip(". ")
    assert name.isprintable()
    assert len(name.encode()) <= 120


def test_a_lots_name_that_is_cut_keeps_its_storey():
    name = "2#楼 10F 框架节点：暗牛腿式（构造齿槽）甲段"
    assert shortened(name, 17, keep_start=True).startswith("2#楼 10F 框架")
    assert shortened(name, 17, keep_start=True).endswith("甲段")
