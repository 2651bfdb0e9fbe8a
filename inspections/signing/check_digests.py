"""A check's fingerprint, by which a closed nonconformance knows the finding that it answered."""

import hashlib

import msgspec
from msgspec import structs

from ..standards.core.checks import Check, Judgement
from ..standards.core.facts import LotFacts
from ..standards.gb50204.whole_building import WHOLE_BUILDING
from ..standards.gb55008.splices import SplicesUsed
from ..standards.gb55032.labs import COMMISSIONED_LAB
from ..standards.gbt50107.groups import evidence_of
from ..standards.registry import ITEMS

VERSION = 2


def check_digest(check: Check, facts: LotFacts, version: int = VERSION) -> str:
    """Changes whenever the check's result or its evidence does. Version 1 covered wording too."""
    entries = [entry.id for entry in facts.entries_of(check.item)]
    if version == 1:
        return _sha256([structs.replace(check, warnings=[], plots=[]), entries])
    sets, batches = evidence_of(check, facts)
    return _sha256(
        {
            "check": [check.rule, check.subject, check.outcome],
            "figures": check.figures,
            "points": [[p.value, p.band.lower, p.band.upper, p.entry] for p in check.points],
            "sample": [check.sample_needed, check.sample_taken],
            "entries": entries,
            "designs": [[d.specification, d.values] for d in facts.designs if d.item == check.item],
            "sets": [[each.number, each.result and each.result.id] for each in sets],
            "batches": [batch.id for batch in batches],
            **({"elsewhere": held} if (held := _held_elsewhere(check, facts)) else {}),
        }
    )


def _held_elsewhere(check: Check, facts: LotFacts) -> object:
    """What the check rests on, of other lots and of the registers."""
    if check.item == COMMISSIONED_LAB.code:
        return facts.unfit_labs
    if check.item == WHOLE_BUILDING.code:
        return [each for each in (facts.left_out, facts.bare_storeys) if each]
    item = ITEMS.get(check.item)
    test = item.test if isinstance(item, SplicesUsed) else check.item
    return [[e.subject, e.outcome, e.beyond] for e in facts.shared_tests if e.item == test]


def digest_in(
    judgement: Judgement, facts: LotFacts, key: tuple[str, str], version: int = VERSION
) -> str:
    """Of the check with this key. Empty where the judgement has none that applies."""
    same = (check for check in judgement.checks if check.key == key and check.applicable)
    return next((check_digest(check, facts, version) for check in same), "")


def _sha256(value: object) -> str:
    return hashlib.sha256(msgspec.json.encode(value, order="sorted")).hexdigest()
