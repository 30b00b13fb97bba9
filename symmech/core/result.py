"""The answer to one query: closed form, LaTeX, value and numeric function."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float, Integral, Symbol

from symmech.algebra.computed import Computed
from symmech.algebra.precision import mp
from symmech.core.pieces import Piece, stretches
from symmech.core.quantity import Answer
from symmech.errors import InputError
from symmech.notation.display import Measure
from symmech.notation.latex import latex
from symmech.notation.mathml import mathml
from symmech.notation.text import text
from symmech.notation.units import si_name
from symmech.numeric import precise

if TYPE_CHECKING:
    from symmech.core.solution import Solution


@dataclass(frozen=True, repr=False)
class Result:
    quantity: str
    _answer: Answer
    #: The solution that was asked, and the one that answered: with the values in, if need be.
    _asked: Solution = field(compare=False)
    _solution: Solution = field(compare=False)
    _callers: Mapping[str, Symbol] = field(default_factory=dict, compare=False)

    @cached_property
    def expr(self) -> Expr:
        """The closed form, in the caller's own symbols and the [let] names that shorten it."""
        return self._solution._scope.symbols.outward(self._answer.expr, self._callers)

    @cached_property
    def expanded(self) -> Expr:
        """The closed form without [let] names."""
        return self._solution._scope.symbols.outward(self._plain, self._callers)

    @cached_property
    def _plain(self) -> Expr:
        return self._solution._scope.expanded(self._answer.expr)

    @property
    def latex(self) -> str:
        return latex(self._answer.expr, self._solution._style)

    @property
    def mathml(self) -> str:
        return mathml(self.latex)

    @property
    def text(self) -> str:
        return text(self._answer.expr, self._solution._style)

    @property
    def method(self) -> str:
        """ "closed form", "quadrature" (it holds an integral) or "numeric" (found numerically)."""
        if self._answer.numeric or self._answer.expr.has(Computed):
            return "numeric"
        return "quadrature" if self._answer.expr.has(Integral) else "closed form"

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """A function of x, stretch by stretch."""
        outward = self._solution._scope.symbols.outward
        return tuple(Piece(*(outward(part, self._callers) for part in p)) for p in self._pieces)

    @cached_property
    def _pieces(self) -> tuple[Piece, ...]:
        scope, span = self._solution._scope, self._solution._span()
        if span is None:
            raise InputError(
                f"{self.quantity} is not a function along a member, so it has no stretches."
            )
        _, x, length = span
        return tuple(
            Piece(
                low,
                high,
                scope.tidier(scope.known.within(x, scope.field(high), scope.field(low)))(f),
            )
            for low, high, f in stretches(self._plain, x, length, scope.known)
        )

    @property
    def value(self) -> float | None:
        """The number, once every symbol has one; in coherent SI where units were given."""
        number = self._number(17)
        return None if number is None else float(number)

    @property
    def unit(self) -> str | None:
        """The SI unit of `value`, where units were given."""
        size = self._answer.dimension
        known = size is not None and self._asked._scope.has_units and self._number(17) is not None
        return si_name(size) if size and known else None

    def to(self, unit: str) -> float:
        """The value in another unit: `result.to("mm")`."""
        from symmech.core.inputs import measure

        wanted, size, value = measure(f"1 {unit}").unit, self._answer.dimension, self.value
        if value is None or size is None or not (self._asked._scope.has_units or size.angle):
            raise InputError(
                f"{self.quantity} has no value with a unit. Give every symbol a value with one."
            )
        if wanted.dimension != size:
            raise InputError(
                f'{self.quantity} is {size}, and "{unit}" measures {wanted.dimension}. Choose '
                "another unit."
            )
        return value / float(wanted.scale)

    def _number(self, digits: int) -> Any:
        """The value as an mpmath number, or None."""
        numbers = vars(self).setdefault("_numbers", {})
        if digits not in numbers:
            numbers[digits] = self._evaluated(digits)
        return numbers[digits]

    def _evaluated(self, digits: int) -> Any:
        solution, values = self._solution, self._solution._scope.values
        if solution._unknown in self._plain.free_symbols:
            values = dict(solution._values)
        on_edge = solution._on_edge
        for limit, words in self._answer.limits:
            if limit.free_symbols <= set(values):
                room = precise.evaluate(limit, values)
                if room < 0:
                    raise InputError(f"{self.quantity}: with the given values, {words}.")
                on_edge |= bool(limit.free_symbols) and not room
        if not self._plain.free_symbols <= set(values):
            return None
        # Where two positions meet, a formula derived for distinct ones may not hold.
        if on_edge and solution._numbered is not solution and not self._callers:
            return solution._numbered.find(self.quantity)._number(digits)
        number = precise.evaluate(self._plain, values, digits)
        if mp.isnan(number):
            raise InputError(f"{self.quantity} has no real value at the given values. Check them.")
        return number

    @property
    def _measure(self) -> Measure | None:
        number = self._number(17)
        return (
            None
            if number is None
            else self._solution._scope.measured(Float(number, 17), self._answer.dimension)
        )

    def function(self, *arguments: str | Symbol, backend: str = "numpy") -> Callable[..., Any]:
        """A numeric function of the named symbols; the others keep the problem's values.

        With NumPy every argument broadcasts. With `backend="mpmath"` the result is right to
        the working precision. Arguments are in coherent SI where the problem has units.
        """
        from symmech.core.function import NumericFunction

        return NumericFunction(self, arguments, backend)

    def __str__(self) -> str:
        measure = self._measure
        if measure is None or (self._plain.is_Integer and not measure.unit.parts):
            return f"{self.quantity} = {self.text}"
        return " = ".join(
            [self.quantity, *[self.text] * bool(self._plain.free_symbols), text(measure)]
        )

    def __repr__(self) -> str:
        return f"Result({self})"

    def _repr_latex_(self) -> str:
        measure = self._measure
        sides = [latex(self._answer.label, self._solution._style)]
        sides += [self.latex] * (measure is None or bool(self._plain.free_symbols))
        sides += [] if measure is None else [latex(measure)]
        return rf"$\displaystyle {' = '.join(sides)}$"
