from decimal import Decimal

import pytest

from inspections.standards.core.checks import lot_outcome
from inspections.standards.core.facts import LotFacts, SetFacts, Use
from inspections.standards.core.fields import ImpossibleValues
from inspections.standards.judging import judge_lot
from inspections.standards.registry import ITEMS, KINDS
from tests.standards.gbt50107.builders import batch
from tests.standards.lots import checks_of, design, entry, members, written

BAR = "delivery=D steel=HRB400 fstk=540 tensile=650"
SOUND = {
    "bar-tensile": f"{BAR} frame=no yield=440 elongation=12",
    "sleeve-tensile": f"{BAR} count=1 bar_broke=yes",
    "coupler-tensile": f"{BAR} count=1 class=I bar_broke=yes",
}
MIX_TESTS = {"least-grade", "chloride", "slump", "impermeability"}


def pulled(code, changes="", specimens="123"):
    values = written(f"{SOUND[code]} {changes}")
    return lot_outcome(checks_of(code, *(entry(code, specimen=n, **values) for n in specimens)))


@pytest.mark.parametrize(
    ("code", "given", "name", "limit", "outwards"),
    [
        ("bar-tensile", "steel=HPB300", "elongation", "10", -1),
        ("bar-tensile", "", "elongation", "7.5", -1),
        ("bar-tensile", "steel=HRB500 yield=520", "elongation", "7.5", -1),
        ("bar-tensile", "steel=HRB400E", "elongation", "9", -1),
        ("bar-tensile", "steel=HRB500E yield=520", "elongation", "9", -1),
        ("bar-tensile", "steel=RRB400", "elongation", "5", -1),
        ("bar-tensile", "frame=yes", "elongation", "9", -1),
        ("bar-tensile", "", "yield", "400", -1),
        ("bar-tensile", "", "tensile", "540", -1),
        ("bar-tensile", "frame=yes", "tensile", "550", -1),  # 1.25 × 440
        ("bar-tensile", "frame=yes tensile=700", "yield", "520", 1),  # 1.30 × 400
        ("sleeve-tensile", "", "tensile", "540", -1),
        ("coupler-tensile", "", "tensile", "540", -1),
        ("coupler-tensile", "bar_broke=no", "tensile", "594", -1),
        ("coupler-tensile", "class=II bar_broke=no", "tensile", "540", -1),
        ("coupler-tensile", "class=III", "tensile", "500", -1),
    ],
)
def test_each_limit_of_a_tensile_test(code, given, name, limit, outwards):
    tried = (Decimal(limit) + outwards * Decimal(step) for step in ("-0.01", "0", "0.01"))
    assert [pulled(code, f"{given} {name}={each}") for each in tried] == ["pass", "pass", "fail"]


def test_a_sleeve_that_lets_go_fails_however_strong():
    assert pulled("sleeve-tensile", "bar_broke=no") == "fail"


@pytest.mark.parametrize(("code", "each"), [("sleeve-tensile", 1000), ("coupler-tensile", 500)])
def test_three_splices_are_pulled_for_each_so_many(code, each):
    tried = (each, "123"), (each, "122"), (each + 1, "12345"), (each + 1, "123456")
    found = [pulled(code, f"count={count}", specimens) for count, specimens in tried]
    assert found == ["pass", "incomplete", "incomplete", "pass"]


@pytest.mark.parametrize("slip", ["yield=660", "fstk=400", "tensile=65"])
def test_figures_that_cannot_be_true_are_refused(slip):
    with pytest.raises(ImpossibleValues):
        pulled("bar-tensile", slip)


def of_mix(code, figures, *entries, grade="C30", sets=(), **more):
    poured = batch(1, grade, mix_figures=written(figures), **more)
    lot = LotFacts("ordinary-concrete", batches=[poured], entries=list(entries), sets=list(sets))
    return " ".join(check.outcome for check in judge_lot(lot).checks if check.item == code)


def test_a_mix_that_asks_for_nothing_adds_nothing_to_a_checklist():
    for batches in ([], [batch(1, "C25")], [batch(1, "C15", use=Use.BLINDING)]):
        listed = KINDS["ordinary-concrete"].checklist(LotFacts("", batches=batches))
        assert MIX_TESTS.isdisjoint(item.code for item in listed)


@pytest.mark.parametrize(
    ("use", "least"),
    [
        ("plain", 20),
        ("reinforced", 25),
        ("demanding", 30),
        ("prestressed-floor", 30),
        ("prestressed", 40),
    ],
)
def test_least_grades(use, least):
    found = [
        of_mix("least-grade", f"member_class={use}", grade=f"C{least + n}") for n in (-5, 0, 5)
    ]
    assert found == ["fail", "pass", "pass"]


def test_weak_structural_concrete_has_to_say_what_it_is_for():
    assert [of_mix("least-grade", "", grade=each) for each in ("C15", "C20")] == [
        "fail",
        "incomplete",
    ]


@pytest.mark.parametrize(
    ("given", "most"),
    [
        ("exposure=dry", "0.30"),
        ("exposure=damp", "0.20"),
        ("exposure=damp-chloride", "0.15"),
        ("exposure=saline", "0.10"),
        ("exposure=prestressed", "0.06"),
        ("exposure=dry member_class=prestressed", "0.06"),
        ("exposure=dry member_class=prestressed-floor", "0.06"),
    ],
)
def test_chloride(given, most):
    tried = ("", "chloride=0.01", f"chloride={most}", f"chloride={most}1")
    found = [of_mix("chloride", f"{given} {each}") for each in tried]
    assert found == ["incomplete", "pass", "pass", "fail"]


def test_slump_is_in_the_mixs_range_and_taken_as_often_as_cubes():
    def judged(*slumps, sets=1):
        taken = [SetFacts(f"S{n}", "C30", batch=1) for n in range(sets)]
        tests = [entry("slump", batch=1, slump=each) for each in slumps]
        return of_mix("slump", "slump_lowest=160 slump_highest=200", *tests, sets=taken)

    assert [judged(each) for each in (159, 160, 200, 201)] == ["fail", "pass", "pass", "fail"]
    assert (judged(180, sets=2), judged(180, 180, sets=2)) == ("incomplete", "pass")


@pytest.mark.parametrize(
    ("test", "outcome"),
    [
        ("", "incomplete"),
        ("pressure=0.9 leaked=3", "pass"),
        ("pressure=0.8 leaked=3", "fail"),
        ("pressure=0.8 leaked=2", "pass"),
        ("pressure=0.7 leaked=0", "fail"),
        ("pressure=0.8 leaked=3 class_asked=6", "fail"),
    ],
)
def test_impermeability_of_p8(test, outcome):
    tests = [entry("impermeability", **written(test))] if test else []
    assert of_mix("impermeability", "impermeability=8", *tests) == outcome


@pytest.mark.parametrize("odd_one", ["fstk=500", "class=III", "steel=HPB300", "count=2"])
def test_no_specimen_of_a_delivery_has_limits_of_its_own(odd_one):
    rows = [
        entry("coupler-tensile", specimen=n, **written(f"{SOUND['coupler-tensile']} {changes}"))
        for n, changes in (("1", ""), ("2", "delivery=ｄ"), ("3", odd_one))
    ]
    assert lot_outcome(checks_of("coupler-tensile", *rows)) == "incomplete"


def test_an_fstk_under_class_iii_is_doubted():
    def doubts(fstk):
        row = entry(
            "sleeve-tensile", specimen="1", **written(f"{SOUND['sleeve-tensile']} fstk={fstk}")
        )
        return len(ITEMS["sleeve-tensile"].doubts(LotFacts(""), row))

    assert [doubts(each) for each in (499, 500, 540)] == [1, 0, 0]


def frame(seismic, code, *entries, **lot):
    drawings = [design("frame-core-hoops", seismic_class=seismic)]
    facts = LotFacts("frame-joint", designs=drawings, entries=list(entries), **lot)
    return " ".join(check.outcome for check in judge_lot(facts).checks if check.item == code)


@pytest.mark.parametrize(
    ("seismic", "type", "least"), [("3", "column", 25), ("2", "column", 30), ("2", "slab", 25)]
)
def test_precast_members_are_held_to_gb_55008_whatever_older_standards_allow(seismic, type, least):
    for step, outcome in ((-5, "fail"), (0, ""), (5, "")):
        grade, code = f"C{least + step}", "least-member-grade"
        assert frame(seismic, code, members=members(type, 1, design_grade=grade)) == outcome
        typed = entry("frame-member-grade", lowest_grade=grade)
        assert frame(seismic, code, typed, members=members(type, 1)) == outcome


def test_in_seismic_class_2_a_c25_mix_has_to_say_what_it_is_for():
    tried = (("3", "C25"), ("2", "C25"), ("2", "C30"))
    found = [frame(each, "least-grade", batches=[batch(1, grade)]) for each, grade in tried]
    assert found == ["", "incomplete", ""]


def test_a_deliverys_figures_are_typed_once_for_its_three_specimens():
    code = "sleeve-tensile"
    rows = [entry(code, specimen=n, **written(SOUND[code])) for n in "123"]
    offers = [ITEMS[code].next_values(LotFacts("", entries=rows[:n]), "") for n in range(4)]
    shared = written("delivery=D steel=HRB400 fstk=540 count=1")
    assert offers == [{}, shared, shared, {}]
