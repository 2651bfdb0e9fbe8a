"""Columns that several tables share."""

from datetime import date

from ...standards.core.text import Text
from ..cells import dates, numbers, text, words
from ..cells.conventions import Hints
from ..columns import Column, Parser

LONGEST_NUMBER = text.LONGEST_NUMBER


def name_up_to(longest: int) -> Parser:
    return lambda cell, hints: text.name(cell, longest)


def identifier(cell: text.Cell, hints: object) -> str:
    return text.identifier(cell, LONGEST_NUMBER)


def _day_or_text(cell: text.Cell, hints: Hints) -> date | str:
    """No verdict rests on this day, so one that cannot be read refuses no file."""
    try:
        return dates.day(cell, hints)
    except text.BadCell:
        return text.text_of(cell)


yes_or_no = words.one_of(
    {"yes": Text("Yes", "是"), "no": Text("No", "否")},
    {"yes": "y true 1 有 √ ✓ 粗糙 粗糙面 rough", "no": "n false 0 无 × none 光面 光滑 smooth"},
)

LOT = Column(
    "lot",
    Text("Lot", "检验批"),
    name_up_to(120),
    "检验批名称 检验批编号 检验批号 验收批 验收批号 评定批 lot-name lot-no lot-number lot-id "
    "inspection-lot",
    in_title=True,
)
GRADE = Column(
    "grade",
    Text("Grade", "强度等级"),
    words.grade,
    "设计强度等级 设计等级 设计强度 强度设计等级 设计标号 标号 等级 强度级别 "
    "strength-grade design-grade strength-class design-strength class",
    in_title=True,
    wording=r"(?!.*(抗渗|抗冻|水泥|钢筋|抗折|砂浆|达|[0-9])).*(强度.{0,2}(等级|级别)|标号|(混凝土|砼)等级|grade)|设计(抗压)?强度值?",
)
LOCATION = Column(
    "location",
    Text("Location", "工程部位"),
    name_up_to(200),
    "结构部位 浇筑部位 施工部位 使用部位 取样部位 代表部位 所在部位 部位 位置 楼层 position storey",
    in_title=True,
    wording=r".{1,8}部位(及.{1,4})?",
)
MEMBER = Column(
    "member",
    Text("Member", "构件"),
    name_up_to(LONGEST_NUMBER),
    "构件编号 构件号 构件名称 构件名称及编号 构件名称编号 member-no member-id member-name "
    "member-number element",
    in_title=True,
)
ZONE = Column(
    "zone",
    Text("Zone", "测区"),
    name_up_to(LONGEST_NUMBER),
    "测区编号 测区号 测区序号 zone-no zone-number area",
)
POPULATION = Column(
    "population",
    Text("Members in all", "构件总数"),
    numbers.whole,
    "构件数量 构件总数量 构件数 检验批容量 总数 total-members",
    in_title=True,
)
REMARK = Column(
    "remark", Text("Remark", "备注"), name_up_to(32_767), "说明 remarks note notes comment comments"
)
INSTRUMENT = Column(
    "instrument",
    Text("Instrument", "仪器编号"),
    name_up_to(32_767),
    "仪器 检测仪器 测量仪器 检查器具 量具编号 设备编号 仪器设备 仪器设备编号 回弹仪编号 "
    "instrument-no instrument-number instrument-id",
    in_title=True,
)
TAKEN_ON = Column(
    "test_date",
    Text("Taken on", "检测日期"),
    _day_or_text,
    "测量日期 实测日期 检验日期 试验日期 测试日期 measured-on tested-on",
    in_title=True,
)
