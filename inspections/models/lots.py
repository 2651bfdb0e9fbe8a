"""Inspection lots (检验批), and the strength groups (评定批) that may span them."""

from decimal import Decimal
from typing import ClassVar

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..language import choices, translate
from ..standards.core.checks import Outcome
from ..standards.core.facts import DESIGN_AGE, Curing, Method
from ..standards.core.kinds import LotKind
from ..standards.registry import ASSESSMENT_KINDS, INSPECTION_KINDS, KINDS
from .base import Record, validate_grade
from .projects import PARTY_FIELDS, Parties, Project, Storey

AGE_RANGE = [MinValueValidator(1), MaxValueValidator(365)]
HEADER_FIELDS = (
    "number",
    "division",
    "sub_item",
    "capacity",
    "location",
    "construction_basis",
    "acceptance_basis",
    "foreman",
    *PARTY_FIELDS,
)


def kind_choices() -> list[tuple[str, str]]:
    return choices({code: kind.title for code, kind in KINDS.items()})


def curing_choices() -> list[tuple[str, str]]:
    return choices(Curing)


def method_choices() -> list[tuple[str, str]]:
    return choices(Method)


def outcome_choices() -> list[tuple[str, str]]:
    return choices([Outcome.PASS, Outcome.FAIL, Outcome.INCOMPLETE])


class ShownLots(models.Manager["Lot"]):
    def get_queryset(self) -> models.QuerySet["Lot"]:
        return super().get_queryset().filter(hidden=False)


class Lot(Record, Parties):
    class State(models.TextChoices):
        OPEN = "open", _("Open")
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        PENDING_STRENGTH = "pending-strength", _("Accepted pending strength")
        ACCEPTED = "accepted", _("Accepted")

    name = models.CharField(_("name"), max_length=120, help_text=_("As the lab's files name it."))
    kind = models.CharField(_("kind"), max_length=60, choices=kind_choices)
    storey = models.ForeignKey(
        Storey, models.PROTECT, verbose_name=_("storey"), null=True, blank=True, related_name="lots"
    )
    # Of a planned lot that spans storeys. `storey` is its first.
    last_storey = models.ForeignKey(
        Storey, models.PROTECT, null=True, blank=True, editable=False, related_name="+"
    )
    plan = models.ForeignKey(
        "inspections.LotPlan",
        models.PROTECT,
        null=True,
        blank=True,
        editable=False,
        related_name="lots",
    )
    inspector = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        verbose_name=_("inspector"),
        null=True,
        blank=True,
        related_name="+",
    )

    number = models.CharField(_("record number"), max_length=60, blank=True)
    division = models.CharField(_("division of works"), max_length=120, blank=True)
    sub_item = models.CharField(_("sub-item of works"), max_length=120, blank=True)
    capacity = models.CharField(_("lot size"), max_length=120, blank=True)
    location = models.CharField(_("location"), max_length=200, blank=True)
    construction_basis = models.CharField(_("built to"), max_length=200, blank=True)
    acceptance_basis = models.CharField(_("accepted to"), max_length=200, blank=True)
    foreman = models.CharField(_("foreman"), max_length=60, blank=True)

    # What people signed.
    state = models.CharField(
        _("acceptance"), max_length=20, choices=State, default=State.OPEN, editable=False
    )
    needs_review = models.BooleanField(_("marked for review"), default=False, editable=False)

    # What was computed. Each write that touches the lot raises `revision` and marks it stale.
    verdict = models.ForeignKey(
        "inspections.Verdict",
        models.PROTECT,
        null=True,
        blank=True,
        editable=False,
        related_name="+",
    )
    outcome = models.CharField(
        _("verdict"),
        max_length=20,
        choices=outcome_choices,
        default=Outcome.INCOMPLETE.value,
        editable=False,
    )
    revision = models.PositiveBigIntegerField(default=0, editable=False)
    stale_since = models.DateTimeField(null=True, blank=True, editable=False)
    # Equals `revision` while new entries are all that its verdict lacks.
    appended_up_to = models.PositiveBigIntegerField(null=True, blank=True, editable=False)
    # From the undoing of a wide change until the lot is judged: when that change was made, and
    # the reason for undoing it.
    undone_since = models.DateTimeField(null=True, blank=True, editable=False)
    undone_because = models.TextField(blank=True, editable=False)

    # Made by an upload that is not yet published, or withdrawn with its upload or its plan.
    hidden = models.BooleanField(default=False, editable=False)

    objects: ClassVar[ShownLots] = ShownLots()
    with_unpublished: ClassVar[models.Manager["Lot"]] = models.Manager()

    unaudited = (
        "verdict",
        "outcome",
        "revision",
        "stale_since",
        "appended_up_to",
        "undone_since",
        "undone_because",
    )

    class Meta:
        verbose_name = _("inspection lot")
        constraints = [
            models.UniqueConstraint(
                fields=["project", "name"],
                condition=models.Q(hidden=False),
                name="lot_name",
                violation_error_message=_("The project has a lot of this name already."),
            )
        ]
        indexes = [
            models.Index(fields=["project", "id"]),
            models.Index(fields=["project", "kind", "id"]),
            models.Index(fields=["project", "state", "id"]),
            models.Index(fields=["project", "outcome", "id"]),
            models.Index(
                fields=["stale_since"],
                condition=models.Q(stale_since__isnull=False),
                name="stale_lots",
            ),
            models.Index(
                fields=["project", "id"],
                condition=models.Q(state="submitted") | models.Q(needs_review=True),
                name="lots_to_sign",
            ),
            models.Index(
                fields=["project", "unit_works", "division", "sub_item"],
                condition=~models.Q(sub_item=""),
                name="lots_in_sub_items",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse(
            "assessment" if self.is_assessment else "lot", args=[self.project_id, self.pk]
        )

    @property
    def is_assessment(self) -> bool:
        """Whether it is no inspection lot, but holds an assessment's verdict and signatures."""
        return self.checklist.assesses is not None

    @property
    def checklist(self) -> LotKind:
        return KINDS[self.kind]

    def stands_on(self, storey: Storey) -> bool:
        if self.storey is None or self.storey.building_id != storey.building_id:
            return False
        last = self.last_storey or self.storey
        return storey == self.storey or self.storey.level < storey.level <= last.level

    @property
    def kind_beside_name(self) -> str:
        """Its kind's title, unless its name says that already."""
        title = translate(self.checklist.title)
        return "" if title in self.name else title

    @property
    def is_stale(self) -> bool:
        return self.stale_since is not None


IS_ASSESSMENT = models.Q(kind__in=list(ASSESSMENT_KINDS.values()))


def inspection_lots(project: Project) -> models.QuerySet[Lot]:
    return Lot.objects.filter(~IS_ASSESSMENT, project=project)


def planned_lots(project: Project) -> models.QuerySet[Lot]:
    """Those that take batches and members, newest first."""
    kinds = [kind.code for kind in INSPECTION_KINDS.values() if kind.planned]
    return Lot.objects.filter(project=project, kind__in=kinds).order_by("-pk")


class StrengthRule(Record):
    """The sets that are judged together, and the method."""

    grade = models.CharField(_("grade"), max_length=8, validators=[validate_grade])
    curing = models.CharField(
        _("curing"), max_length=20, choices=curing_choices, default=Curing.STANDARD.value
    )
    design_age = models.PositiveSmallIntegerField(
        _("design age (d)"), default=DESIGN_AGE, validators=AGE_RANGE
    )
    method = models.CharField(
        _("method"), max_length=20, choices=method_choices, default=Method.BY_COUNT.value
    )
    reference_from = models.DateField(_("reference period from"), null=True, blank=True)
    reference_to = models.DateField(_("reference period to"), null=True, blank=True)
    stated_deviation = models.DecimalField(
        _("σ0 from the plant's records (MPa)"),
        max_digits=5,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal(0))],
        help_text=_("Leave empty to compute it from this project's sets of the reference period."),
    )
    stated_count = models.PositiveSmallIntegerField(_("sets behind that σ0"), null=True, blank=True)

    class Meta:
        abstract = True


class StrengthGroup(StrengthRule):
    """Lots chosen by hand, and each judged on all their sets. Assessments have replaced it."""

    name = models.CharField(_("name"), max_length=120)
    lots: "models.ManyToManyField[Lot, GroupedLot]" = models.ManyToManyField(
        Lot, through="GroupedLot", verbose_name=_("lots"), related_name="groups"
    )

    class Meta:
        verbose_name = _("strength group")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="group_name")]

    def __str__(self) -> str:
        return self.name


class GroupedLot(Record):
    group = models.ForeignKey(StrengthGroup, models.PROTECT, related_name="links")
    lot = models.ForeignKey(Lot, models.PROTECT, related_name="group_links")

    class Meta:
        verbose_name = _("lot of a strength group")
        constraints = [models.UniqueConstraint(fields=["group", "lot"], name="grouped_once")]

    def __str__(self) -> str:
        return f"{self.group} · {self.lot}"
