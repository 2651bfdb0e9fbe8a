"""What the sheets on one subject share: strength, coring and fibre."""

from collections.abc import Callable, Sequence
from functools import partial

from inspections.standards.core.checks import Check
from inspections.standards.core.citations import Citation
from inspections.standards.core.text import Text

from ..documents.description import Block, Document, Table
from .checks import cited, evaluation
from .forms import lines, lot_signatures
from .grounds import with_grounds_of_lot, with_key_to_marks
from .lot import settlements
from .lot_forms import as_filed, result_of
from .source import LotSource
from .standards import clause_of


def citing(*, as_first_issued: bool, in_full: bool = True) -> Callable[[Citation], Text]:
    return cited if as_first_issued else partial(clause_of, in_full=in_full)


def evaluated(
    source: LotSource, check: Check, *figures: tuple[Text, Text], sums: bool = True
) -> Table:
    """One that does not pass also says whether it is awaited, or was dealt with."""
    if source.prints_as_first_issued:
        return evaluation(check, *figures, sums=sums)
    said = lines([*dict.fromkeys([check.outcome.label, result_of(source, check)])])
    cite = citing(as_first_issued=False)
    return evaluation(check, *figures, sums=sums, cite=cite, conclusion=said)


def sign_off(source: LotSource, checks: Sequence[Check]) -> list[Block]:
    """The signatures, under the nonconformances by which these checks were dealt with."""
    if source.prints_as_first_issued:
        return [lot_signatures(source)]
    dealt_with = settlements(source, {check.item for check in checks})
    return [dealt_with, lot_signatures(as_filed(source))]


def sheet(
    source: LotSource,
    title: Text,
    blocks: Sequence[Block],
    checks: Sequence[Check],
    annexed: Sequence[Block] = (),
) -> Document:
    document = source.document(title, blocks)
    if source.prints_as_first_issued:
        return with_key_to_marks(document, checks)
    return with_grounds_of_lot(document, source, checks, annexed)
