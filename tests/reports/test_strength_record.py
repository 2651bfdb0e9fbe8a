import pytest

from inspections.standards.core.facts import Curing
from reports.documents import Format
from reports.records.source import LabReport
from reports.records.strength import strength_record
from tests.reports.reading import printed
from tests.reports.sources import cubes, source_of


def sheet(*sets, language="en", kind=Format.PDF, **given):
    return printed(strength_record(source_of(sets=list(sets), **given)), language, kind)


@pytest.mark.parametrize("kind", Format)
def test_it_shows_the_sums_the_clause_and_what_was_not_checked(kind):
    found = sheet(cubes("S1", "36.0"), cubes("S2", "38.0"), cubes("S3", "40.0"), kind=kind)
    assert "38.0 ≥ 1.15 × 30 = 34.5 Met" in found
    assert "36.0 ≥ 0.95 × 30 = 28.5 Met" in found
    assert "compressive strength 5.2.2 Method Non-statistical" in found
    form, _, annex = found.text.partition("Annex:groundsandproof")
    assert ("secondary" in form, "5.2.2secondary" in annex) == (False, True)
    assert "the number of sets was not checked" in found
    assert "Conclusion Pass" in found


def test_in_chinese_a_failure_reads_as_one():
    found = sheet(cubes("S1", "40.0"), cubes("S2", "28.4"), language="zh")
    for words in (
        "混凝土强度检验评定表",
        "C30 标准养护",
        "28.4 < 0.95 × 30 = 28.5 不满足",
        "结论 不合格",
    ):
        assert words in found
    assert "△ 28.4" in found


def test_every_set_is_listed_with_what_became_of_it():
    found = sheet(
        cubes("S1", "40.0", "41.0", "30.0", result_id=7),
        cubes("S2", "20.0", "30.0", "40.0"),
        cubes("S3", cancelled="Lost in transit"),
        cubes("S4"),
        extra={"lab_reports": {7: LabReport("City lab", "WT-1", "BG-9")}},
    )
    assert "40.0 41.0 30.0 1 40.0 40.0 WT-1 BG-9 Median taken" in found
    for words in ("Lab City lab", "Void", "S3 Lost in transit", "Not yet tested: S4", "Incomplete"):
        assert words in found


def test_a_same_condition_set_shows_its_value_before_and_after_the_divisor():
    assert "35.2 40.0" in sheet(cubes("T1", "35.2", curing=Curing.SAME_CONDITION))


def test_many_sets_go_into_an_annex_after_the_signatures():
    found = sheet(*(cubes(f"N{n}.", "40.0") for n in range(40)))
    assert found.text.index("Supervisor'sconclusion") < found.text.index("Specimensets")
    assert all(f"N{n}. C30" in found for n in range(40))
    assert "40.0 ≥ 30 + 0.95 × 2.50 = 32.375" in found
