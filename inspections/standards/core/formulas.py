"""Arithmetic that keeps its own working, so that a formula is written once."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from .fields import Values
from .numbers import shown

_SUM, _PRODUCT, _FIGURE = range(3)  # how tightly each binds


@dataclass(frozen=True)
class Term:
    """An exact value and the sum that gives it: `term("0.8") * 500` reads `0.8 × 500`."""

    value: Decimal
    text: str
    binding: int = _FIGURE

    @property
    def is_figure(self) -> bool:
        """Whether it reads as one figure, and not as a sum or a product."""
        return self.binding == _FIGURE

    def __add__(self, other: "Operand") -> "Term":
        return self._joined("+", operator.add, term(other), _SUM, _SUM)

    def __sub__(self, other: "Operand") -> "Term":
        return self._joined("−", operator.sub, term(other), _SUM, _PRODUCT)

    def __mul__(self, other: "Operand") -> "Term":
        return self._joined("×", operator.mul, term(other), _PRODUCT, _PRODUCT)

    def __truediv__(self, other: "Operand") -> "Term":
        return self._joined("÷", operator.truediv, term(other), _PRODUCT, _FIGURE)

    def __radd__(self, other: int) -> "Term":
        return term(other) + self

    def __rsub__(self, other: int) -> "Term":
        return term(other) - self

    def __rmul__(self, other: int) -> "Term":
        return term(other) * self

    def __rtruediv__(self, other: int) -> "Term":
        return term(other) / self

    def squared(self) -> "Term":
        return Term(self.value**2, f"{self._bracketed(_FIGURE)}²")

    def sqrt(self) -> "Term":
        return Term(self.value.sqrt(), f"√{self._bracketed(_FIGURE)}")

    def lg(self) -> "Term":
        return Term(self.value.log10(), f"lg {self._bracketed(_FIGURE)}")

    def worked_out(self) -> "Term":
        """As a bare figure, for a later sum that need not repeat this one."""
        return term(self.value)

    def _bracketed(self, binding: int) -> str:
        return f"({self.text})" if self.binding < binding else self.text

    def _joined(
        self,
        sign: str,
        apply: Callable[[Decimal, Decimal], Decimal],
        other: "Term",
        binding: int,
        right_binding: int,
    ) -> "Term":
        text = f"{self._bracketed(binding)} {sign} {other._bracketed(right_binding)}"
        return Term(apply(self.value, other.value), text, binding)


Operand = Term | Decimal | int | str


def term(figure: Operand, text: str = "") -> Term:
    """A figure, shown as `text` if that is given."""
    if isinstance(figure, Term):
        return figure
    text = text or (figure if isinstance(figure, str) else shown(Decimal(figure)))
    return Term(Decimal(figure), f"({text})" if text.startswith("-") else text)


def terms(values: Values, *names: str) -> list[Term]:
    return [term(values.text(name)) for name in names]


def least(*operands: Operand) -> Term:
    return _chosen("min", min, operands)


def greatest(*operands: Operand) -> Term:
    return _chosen("max", max, operands)


def _chosen(
    name: str, choose: Callable[[list[Decimal]], Decimal], operands: tuple[Operand, ...]
) -> Term:
    among = [term(each) for each in operands]
    text = f"{name}({', '.join(each.text for each in among)})"
    return Term(choose([each.value for each in among]), text)
