"""All that a signer is shown of a lot besides its verdict, and accepting many lots at once."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from django.utils.translation import gettext as _

from ...models.digests import canonical_json, sha256
from ...models.lots import Lot
from ...models.projects import Project, Role
from ...signing.changes import Change
from ...signing.concerns import Concerns
from ...standards.core.text import Text
from ..access import require_role, roles_of
from ..foresight.alerts import refresh_alerts
from ..foresight.cautions import Caution, cautions_of
from ..refusals import Conflict, Forbidden, Invalid
from .concerns import lot_concerns
from .lots import accept_lot
from .signers import Signer
from .standing import Standing, standings_today

MOST_AT_ONCE = 50


@dataclass
class Brief:
    standing: Standing
    concerns: Concerns
    cautions: list[Caution]

    @property
    def lot(self) -> Lot:
        return self.standing.lot

    @cached_property
    def changes(self) -> list[Change]:
        return self.standing.changes

    @cached_property
    def cause(self) -> Text | None:
        return self.standing.cause

    @cached_property
    def reading(self) -> list[Text]:
        """What concerns this lot alone. Limits and drawings are shown once for all."""
        concerns = self.concerns
        return [
            *filter(None, [self.cause]),
            *self.standing.grounds.obstacles,
            *(each.text for each in self.cautions),
            *self.standing.overdue,
            *concerns.warnings,
            *concerns.corrections,
            *concerns.waivers,
        ]

    @property
    def has_reading(self) -> bool:
        return bool(self.reading or self.standing.routes)

    @property
    def is_clean(self) -> bool:
        """Whether it may be signed unopened. An assessment speaks for too much concrete."""
        return not (self.has_reading or self.lot.is_assessment)

    @cached_property
    def token(self) -> str:
        """Names the lot, its verdict and all this, as they were shown."""
        digest = sha256(canonical_json([self.reading, self.standing.routes]))
        return f"{self.lot.pk}:{self.lot.verdict_id}:{digest[:16]}"


@dataclass
class Accepted:
    signed: list[Lot] = field(default_factory=list)
    refused: list[tuple[Lot, str]] = field(default_factory=list)


def briefs_of(lots: Sequence[Lot], roles: Collection[str]) -> list[Brief]:
    """Of lots of one project, searched afresh for questions and drifts."""
    if not lots:
        return []
    refresh_alerts(lots[0].project)
    concerns = lot_concerns(lots)
    cautions = cautions_of(lots, with_questions=Role.SUPERVISOR in roles)
    return [
        Brief(each, concerns.get(each.lot.pk, Concerns([], [], [], [], [])), cautions[each.lot.pk])
        for each in standings_today(lots)
    ]


def accept_lots(
    signer: Signer,
    project: Project,
    *,
    seen: Collection[str],
    opened: Collection[str] = (),
    comment: str = "",
) -> Accepted:
    """Seal each lot by itself, so that one which is refused holds up no other.

    `seen` has the tokens of the lots to sign, and `opened` those of lots whose page was opened.
    """
    require_role(roles := roles_of(signer.user, project), [Role.SUPERVISOR])
    ids = {token.partition(":")[0] for token in seen}
    if not 0 < len(ids) <= MOST_AT_ONCE or not all(pk.isdecimal() and len(pk) < 19 for pk in ids):
        raise Invalid(_("Tick from 1 to %d lots.") % MOST_AT_ONCE)
    lots = Lot.objects.filter(project=project, pk__in=map(int, ids)).select_related("verdict")
    done = Accepted()
    # Assessments come last: accepting one gives its lots new verdicts.
    for brief in briefs_of(sorted(lots, key=lambda lot: (lot.is_assessment, lot.pk)), roles):
        lot = brief.lot
        try:
            if brief.token not in seen:
                raise Conflict(_("It has changed since you saw it."))
            if not (brief.is_clean or brief.token in opened):
                raise Conflict(_("It has something to read. Open it first."))
            accept_lot(signer, lot, verdict=lot.verdict_id or 0, comment=comment)
        except (Conflict, Forbidden) as refusal:
            done.refused.append((lot, refusal.message))
        else:
            done.signed.append(lot)
    return done
