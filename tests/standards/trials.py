"""One item on trial: figures that pass, figures that just fail, and what a slip makes of them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from math import exp, log

from inspections.standards.core.checks import Outcome, lot_outcome
from inspections.standards.core.facts import DesignFacts, EntryFacts, LotFacts, Material
from inspections.standards.core.fields import (
    POPULATION,
    ImpossibleValues,
    MissingValue,
    Shape,
    Values,
    clean_values,
)
from inspections.standards.core.screening import screened
from inspections.standards.core.tolerance import Tolerance
from inspections.standards.core.units import UNITS
from tests.standards.gbt50107.builders import batch
from tests.standards.lots import members, written

# Where chance would not find figures that agree with each other.
_PRISMS = "set=A age=28 loads=144,144,144,144,144,144 connection=sleeve"
_BAR = "delivery=D specimen=1 steel=HRB400E fstk=540"
_WEIGHED = " ".join(f"{each}_target=400 {each}_weighed=400" for each in ("cement", "sand", "stone"))
_EXAMPLES = {
    "fibre-wash": "volume=10 fibre_mass=785 design_fraction=1 shift=day",
    "fibre-splitting": "number=A age=28 width=150 loads=200,200,200 splitting_strength=4",
    "fibre-flexure": "number=A age=28 width=150 height=150 span=450 loads=60,60,60 "
    "flexural_strength=6",
    "fibre-delivery": "mean_length=30 mass=4.6 breaking_loads=120 impurities=10 tonnes=2 "
    "nominal_length=30 nominal_diameter=0.5",
    "fibre-other-weighing": f"{_WEIGHED} water_target=180 water_weighed=180",
    "fibre-dry-weighing": _WEIGHED,
    "staggered.braces": "member_height=3000 height=2040 angle=50 slenderness=120 tube_wall=3.2",
    "staggered.zone-size": "projection=180 slab_thickness=130 member_width=200 design_height=195 "
    "height=195 width=200",
    "bar-tensile": f"{_BAR} frame=yes yield=440 tensile=600 elongation=12",
    "sleeve-tensile": f"{_BAR} count=900 tensile=600 bar_broke=yes",
    "coupler-tensile": f"{_BAR} count=400 class=I tensile=600 bar_broke=yes",
    "slump": "slump=180 slump_lowest=160 slump_highest=200",
    "impermeability": "pressure=1.0 leaked=3 impermeability=8",
    "grout-prisms": _PRISMS,
    "db21-grout-prisms": _PRISMS,
}


def scales(field):
    """Whether it is a length, a load or a mass, which a wrong unit moves by powers of ten."""
    return field.is_numeric and UNITS[field.unit].scales


def _entries(item):
    return item.per_shift or item.entries_each


@dataclass(frozen=True)
class Trial:
    item: object
    figures: dict  # of the entry, the drawings and the mix alike
    guarded: bool = True

    @property
    def fields(self):
        item = self.item
        stated = (item.stated,) if hasattr(item, "stated") else ()
        every = (*item.fields, *item.design_fields, *item.mix_fields, *stated)
        return {field.name: field for field in every if field is not POPULATION}

    def changed(self, **figures):
        return replace(self, figures=self.figures | figures)

    def scaled(self, names, factor):
        def times(text):
            return ",".join(f"{Decimal(each) * factor:.6f}" for each in text.split(","))

        return self.changed(**{name: times(self.figures[name]) for name in names})

    def facts(self):
        item, figures = self.item, self.figures
        mix_fields = [f for f in self.fields.values() if f not in item.fields + item.design_fields]
        entry, drawn, mix = (
            self._stored(fields) for fields in (item.fields, item.design_fields, mix_fields)
        )
        (member,) = members((*item.member_types, "wall")[0], 1, length=3000, width=200, height=2750)
        if self.guarded and item.fields:
            entry = item.clean(entry)
            if conflicts := item.conflicts(entry, member):
                raise ImpossibleValues(conflicts)
        prisms = item.code.endswith("prisms")
        material = Material.GROUT if prisms else getattr(item, "materials", [Material.CONCRETE])[0]
        grade = "" if prisms else figures.get("mix_grade", "CF60")
        sets = [{"set": name} for name in "ABC"] if prisms else [{}] * _entries(item)
        if "specimen" in entry:
            sets = [{"specimen": name} for name in "123"]
        return LotFacts(
            "",
            members=[member],
            batches=[batch(1, grade, material, mix_figures=mix)],
            designs=[DesignFacts(item.code, drawn)],
            entries=[EntryFacts(item.code, entry | own, "M1", 1) for own in sets if item.fields],
        )

    def _stored(self, fields):
        given = {f.name: self.figures[f.name] for f in fields if f.name in self.figures}
        if self.guarded:
            return clean_values(fields, given)
        lists = {field.name for field in fields if field.shape is Shape.NUMBERS}
        return {name: text.split(",") if name in lists else text for name, text in given.items()}

    def judged(self):
        """The outcome, or "refused"; the doubts that screening adds; the rule's own warnings."""
        try:
            facts = self.facts()
        except ImpossibleValues:
            return "refused", set(), set()
        plain = self.item.judge(facts, planned=False)
        checks = screened(self.item, facts, plain) if self.guarded else plain
        told = [{text for check in each for text in check.warnings} for each in (checks, plain)]
        return lot_outcome(checks), told[0] - told[1], told[1]


def _drawn(field, dice):
    if field.shape is Shape.CHOICE:
        return dice.choice(list(field.choices))
    if field.shape is Shape.GRADE:
        return dice.choice(("C30", "C40", "C60"))
    if not field.is_numeric:
        return "A"
    usual = field.usual or field.possible
    lower = max(usual.lower or field.possible.lower or 0, 0)
    upper = min(field.possible.upper if usual.upper is None else usual.upper, 1000 + 2 * lower)
    number = exp(dice.uniform(log(lower or upper / 100), log(upper)))
    text = str(round(number)) if field.shape is Shape.INTEGER else f"{number:.3g}"
    return ",".join([f"{Decimal(text):f}"] * (field.count or 1))


def _onto_the_limits(trial):
    """Each figure that has a limit of its own is put just inside it, a "shall" last."""
    criteria = sorted(trial.item.criteria, key=lambda each: not each.advisory)
    for criterion in criteria * 2:
        name = criterion.field or criterion.name
        known = Values({k: v.split(",")[0] for k, v in trial.figures.items()})
        known.raw.setdefault("grade", known.raw["mix_grade"])
        with suppress(MissingValue):
            band = criterion.band_for(known)
            if band and not criterion.value and name in trial.fields:
                ends = [end for end in (band.lower, band.upper) if end is not None]
                inside = Decimal("1.02" if band.upper is None else "0.98")
                value = sum(ends) / 2 if len(ends) == 2 else ends[0] * inside
                whole = trial.fields[name].shape is Shape.INTEGER
                trial = trial.changed(**{name: f"{ends[0]:.0f}" if whole else f"{value:.4f}"})
    return trial


def passing(item, dice):
    """Figures with which the item passes, and nothing is doubted."""
    if isinstance(item, Tolerance):
        design = "2750" if item.sides or item.code == "structure.storey-height" else "300"
        design = "25" if item.code.startswith("structure.cover") else design
        asked = {"cantilever": "no", "length": "60000"}
        needed = {f.name for f in (*item.fields, *item.design_fields) if f.required}
        return Trial(item, {"design": design, "measured": design} | {n: asked[n] for n in needed})
    if item.code in _EXAMPLES:
        return Trial(item, written(_EXAMPLES[item.code]))
    for _ in range(3000):
        trial = Trial(item, {"mix_grade": dice.choice(("CF40", "CF60", "CU100"))})
        trial = trial.changed(**{name: _drawn(f, dice) for name, f in trial.fields.items()})
        trial = _onto_the_limits(trial)
        if trial.judged()[:2] == (Outcome.PASS, set()):
            return trial
    raise AssertionError(f"Chance finds no figures that pass {item.code}: add an example.")


def just_failing(trial):
    """From one that passes: each figure in turn is moved, either way, until the item fails."""
    if isinstance(trial.item, Tolerance):
        yield trial.changed(measured=str(int(trial.figures["design"]) + 40))
        return
    for name, field in trial.fields.items():
        for step in (Decimal("0.8"), Decimal("1.25")):
            moved = trial
            for _ in range(4 if scales(field) and name in trial.figures else 0):
                moved = moved.scaled([name], step)
                outcome, doubts = moved.judged()[:2]
                if outcome != Outcome.PASS or doubts:
                    if outcome is Outcome.FAIL and not doubts:
                        yield moved
                    break
