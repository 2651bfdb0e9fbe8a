"""The register of members, and the samples drawn from it."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..language import choices
from ..standards.core.members import MEMBER_TYPES
from .base import Immutable, Record, Register, validate_grade
from .batches import POSITIVE, Batch
from .lots import Lot
from .projects import Storey

DESCRIPTION_FIELDS = [
    "type", "specification", "length", "width", "height", "rough", "grade", "batch", "storey",
    "location", "mould", "crew",
]  # fmt: skip


def type_choices() -> list[tuple[str, str]]:
    return choices(MEMBER_TYPES)


class Member(Register):
    name = models.CharField(_("member"), max_length=60)
    mark = models.CharField(
        _("mark"),
        max_length=60,
        blank=True,
        help_text=_("As the drawing labels it. It may repeat on every storey."),
    )
    type = models.CharField(_("type"), max_length=30, choices=type_choices)
    specification = models.CharField(
        _("specification"),
        max_length=60,
        blank=True,
        help_text=_("Each specification is sampled by itself."),
    )
    length = models.DecimalField(
        _("length (mm)"), max_digits=7, decimal_places=1, null=True, blank=True, validators=POSITIVE
    )
    width = models.DecimalField(
        _("width (mm)"), max_digits=7, decimal_places=1, null=True, blank=True, validators=POSITIVE
    )
    height = models.DecimalField(
        _("height (mm)"), max_digits=7, decimal_places=1, null=True, blank=True, validators=POSITIVE
    )
    rough = models.BooleanField(
        _("measured on rough faces"),
        default=False,
        help_text=_("Widens all its limits by half. For one face, say so in the entry instead."),
    )
    grade = models.CharField(
        _("grade on the drawings"),
        max_length=8,
        blank=True,
        validators=[validate_grade],
        help_text=_("Such as C40. Its batch may not be of a lower grade."),
    )
    storey = models.ForeignKey(
        Storey, models.PROTECT, verbose_name=_("storey"), null=True, blank=True, related_name="+"
    )
    location = models.CharField(_("location"), max_length=200, blank=True)
    batch = models.ForeignKey(
        Batch,
        models.PROTECT,
        verbose_name=_("batch"),
        null=True,
        blank=True,
        related_name="members",
    )
    mould = models.CharField(_("mould"), max_length=60, blank=True)
    crew = models.CharField(_("crew"), max_length=60, blank=True)
    lots: "models.ManyToManyField[Lot, LotMember]" = models.ManyToManyField(
        Lot, through="LotMember", related_name="members"
    )

    class Meta:
        verbose_name = _("member")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="member_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("member", args=[self.project_id, self.pk])

    @property
    def label(self) -> str:
        """What people call it within its storey."""
        return self.mark or self.name


def marks_in(lot: Lot) -> dict[str, str]:
    """By name, for a lot in which every mark tells one member. Otherwise empty."""
    marks = dict(lot.members.exclude(mark="").values_list("name", "mark"))
    return marks if len(set(marks.values())) == len(marks) else {}


class LotMember(Record):
    """A member may be in several lots: at the plant, on delivery and once erected."""

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="member_links")
    member = models.ForeignKey(Member, models.PROTECT, related_name="lot_links")

    class Meta:
        verbose_name = _("member of a lot")
        constraints = [models.UniqueConstraint(fields=["lot", "member"], name="in_a_lot_once")]

    def __str__(self) -> str:
        return str(self.member)


class Draw(Immutable):
    """A lot is drawn once, so nobody can draw again until the good ones come up."""

    lot = models.OneToOneField(Lot, models.PROTECT, related_name="draw")
    seed = models.CharField(_("seed"), max_length=32)
    # By room, or evenly over the storeys. A draw from before edition 2026.3 keeps its members.
    by_place = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("sample draw")

    def __str__(self) -> str:
        return self.seed


class SampleSwap(Immutable):
    lot = models.ForeignKey(Lot, models.PROTECT, related_name="swaps")
    dropped = models.ForeignKey(Member, models.PROTECT, verbose_name=_("drop"), related_name="+")
    taken = models.ForeignKey(
        Member, models.PROTECT, verbose_name=_("take instead"), related_name="+"
    )
    reason = models.TextField(_("reason"), max_length=1000)

    class Meta:
        verbose_name = _("sample swap")

    def __str__(self) -> str:
        return f"{self.dropped} → {self.taken}"
