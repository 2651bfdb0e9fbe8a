"""Every item's table is made from its fields."""

import random

import pytest

from inspections.standards.core.fields import Shape
from inspections.standards.judging import judge_lot
from inspections.standards.registry import ITEMS
from inspections.workbooks.forms import item_listing
from inspections.workbooks.lots import lots_of
from inspections.workbooks.reading import TABLES
from inspections.workbooks.tables.declared import ITEM_OF, ITEM_TABLES, OWN_TABLES, table_name_of
from tests.standards.limits import PRINTED, on_the_limits
from tests.standards.lots import written
from tests.standards.test_every_kind import any_values
from tests.support.workbooks import accepted, as_csv, problems, warnings

HEADER = "Lot [cu-spread],Batch,spread,loss,spread_time,Remark\n"
WATERTIGHT = "Lot [impermeability],pressure,leaked"


def cells_of(field, value, language):
    if field.count:
        return value or [""] * field.count
    if field.choices and value:
        return [field.choices[value].into(language)]
    return [";".join(value) if isinstance(value, list) else value or ""]


def test_every_item_but_a_log_has_a_table():
    typed = [
        i for i in ITEMS.values() if i.fields and Shape.SERIES not in {f.shape for f in i.fields}
    ]
    assert all(map(table_name_of, typed))
    assert len(ITEM_OF) == len(ITEM_TABLES)


@pytest.mark.parametrize(("language", "units"), [("en", True), ("zh", True), ("en", False)])
def test_every_template_reads_back_what_was_put_in_it(language, units):
    dice = random.Random(1)
    for item in ITEM_OF.values():
        values = any_values(item.fields, item.clean, dice, share=1)
        values = values or any_values(item.fields, item.clean, dice, share=0.3)
        headers = item_listing(item, (), language, {}).headers
        for field in () if units else item.fields:
            headers = [header.removesuffix(f" ({field.unit})") for header in headers]
        row = ["3F", "M1"] if item.sample else ["3F", "M1", ""]
        row += [c for f in item.fields for c in cells_of(f, values.get(f.name), language)]
        reading = accepted(as_csv([headers, [*row, "seen"]]))
        (found,) = reading.entries
        assert (found.facts.item, found.facts.values) == (item.code, values)
        assert (found.lot, found.facts.member, found.facts.note) == ("3F", "M1", "seen")
        assert not reading.findings.warnings, item.code


def test_a_labs_own_table_has_a_column_for_every_field_of_its_items():
    for code, name in OWN_TABLES.items():
        fields = {field.name.rstrip("_12") for field in ITEMS[code].fields}
        assert fields <= TABLES[name].by_name.keys(), code


@pytest.mark.parametrize(("spread", "outcome"), [("60 cm", "pass"), ("599", "fail")])
def test_a_file_is_judged_with_no_plan(spread, outcome):
    (lot,) = lots_of(accepted(f"Tests of March\n{HEADER}3F,B1,{spread},50,5,\n"))
    assert judge_lot(lot).outcome == outcome


@pytest.mark.parametrize(
    ("text", "cell", "said"),
    [
        (HEADER + "3F,,wide,50,5,\n", "C2", "Expected a number"),
        (HEADER + "3F,,6500,50,5,\n", "C2", "impossible"),
        (HEADER + "3F,,650,,5,\n", "D2", "required"),
        (HEADER.replace("loss", "lost") + "3F,,650,5,5,\n", "A1", "has no column for"),
        (HEADER.replace("loss", "loss (in)") + "3F,,650,2,5,\n", "D1", "cannot be read as"),
        (f"{WATERTIGHT},class_asked (MPa)\n3F,0.9,3,1\n", "D1", "cannot be read as"),
        ("Lot,pressure,leaked\n3F,0.9,3\n", "A1", "[impermeability]"),
        (HEADER.replace("Remark", "loss") + "3F,,650,50,5,500\n", "F1", "Two columns"),
        (HEADER + "3F,,650,50,5,\nLot [cu-slump],slump\n3F,120\n", "A3", "sheet of its own"),
        ("set,grade,load,load\nA1,C30,800,810\n" + HEADER, "A3", "sheet of its own"),
    ],
)
def test_what_cannot_be_read_is_refused_at_its_cell(text, cell, said):
    assert said in problems(text)[cell]


@pytest.mark.parametrize(
    "text",
    [
        "LOT [IMPERMEABILITY],PRESSURE,LEAKED\n3F,0.9,3\n",
        "检验批【impermeability】,pressure,leaked\n3F,0.9,3\n",
        "Lot [impermeability],pressure (kPa),leaked\n3F,900,3\n",
        f"{WATERTIGHT}\n,kPa,\n3F,900,3\n",
        f"{WATERTIGHT}\n3F,0.9,3\n平均,0.9,3\n",
        f"{WATERTIGHT}\n3F,0.9,3\n示例,1.2,3\n",
        f"{WATERTIGHT}\n3F,0.9,3\n结论：合格\n检测人,张,审核：李\n",
        "检验批：3F\n检测日期,2026-03-01,数量,6\npressure [impermeability],leaked\n0.9,3\n",
        f"{ITEMS['impermeability'].title.zh}\n检验批,pressure,leaked\n3F,0.9,3\n",
    ],
)
def test_a_table_as_a_lab_keeps_it_reads_like_the_template(text):
    (found,) = accepted(text).entries
    assert (found.lot, found.facts.values) == ("3F", {"pressure": "0.9", "leaked": "3"})


def test_rows_of_a_template_that_were_left_empty_are_passed_over_aloud():
    assert "no values yet" in "".join(warnings(HEADER + "3F,,650,50,5,\n3F,,,,,\n").values())


def test_a_second_sample_is_read_from_the_measurements():
    rows = [("A", "0;0;11", 1), ("B", "0;0;0;0", 1), ("C", "0;0;0", 2), ("D", "0;0;0", 2)]
    header = ["构件", "检查项目", "偏差", "抽样次序"]
    table = [[name, "structure.cover-beam", found, round] for name, found, round in rows]
    for count, outcome in ((2, "incomplete"), (4, "pass")):  # 6 of 7, and 12 of 13
        (lot,) = lots_of(accepted(as_csv([header, *table[:count]])))
        assert judge_lot(lot).outcome == outcome


ZONE = "Lot [fibre-bearing-zone],member,shortest_side,depth,base_side\n"


def judged(text):
    (lot,) = lots_of(accepted(text))
    return judge_lot(lot)


@pytest.mark.parametrize(("base", "outcome"), [(400, "pass"), (401, "fail"), ("", "incomplete")])
def test_one_row_gives_the_figures_from_the_drawings_for_its_lot(base, outcome):
    assert judged(f"{ZONE}3F,M1,400,900,\n3F,M2,500,900,{base}\n").outcome == outcome


@pytest.mark.parametrize(("base", "said"), [(300, "E2 gives others"), (-1, "impossible")])
def test_figures_from_the_drawings_are_refused_at_their_cell(base, said):
    assert said in problems(f"{ZONE}3F,M1,400,900,400\n3F,M2,500,900,{base}\n")["E3"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_verdict_names_the_headers_of_the_figures_that_it_lacks(language):
    for code, (drawings, limits) in PRINTED.items():
        item, drawn = ITEMS[code], written(drawings)
        if code not in ITEM_TABLES or not drawn:
            continue
        labels = {field.name: field.label.into(language) for field in item.design_fields}
        own = {f"Lot [{code}]": "3F", "member": "M1", **on_the_limits(limits)}
        given = own | {labels[name]: value for name, value in drawn.items()}
        assert judged(as_csv([given, given.values()])).outcome == "pass", code
        bare = judged(as_csv([own, own.values()]))
        said = " ".join(text.into(language) for check in bare.checks for text in check.missing)
        assert bare.outcome == "pass" or any(each in said for each in labels.values()), code
