"""The answer to one query: closed form, LaTeX, value and numeric function."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import isclose
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float, Integral, Symbol

from symmech.algebra.computed import Computed
from symmech.algebra.precision import exclusive, lazy, mp
from symmech.core.conditions import inequality, open_limits
from symmech.core.pieces import Piece, stretches
from symmech.core.quantity import Answer
from symmech.core.steps import Equation
from symmech.errors import InputError, SymmechError
from symmech.notation.display import Measure
from symmech.notation.latex import RELATIONS, latex
from symmech.notation.mathml import mathml
from symmech.notation.text import text
from symmech.notation.units import si_name
from symmech.notation.words import inert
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

    @lazy
    def expr(self) -> Expr:
        """The closed form, in the caller's own symbols and the [let] names that shorten it."""
        return self._solution._scope.symbols.outward(self._answer.expr, self._callers)

    @lazy
    def expanded(self) -> Expr:
        """The closed form without [let] names."""
        return self._solution._scope.symbols.outward(self._plain, self._callers)

    @lazy
    def _plain(self) -> Expr:
        return self._solution._scope.expanded(self._answer.expr)

    @lazy
    def latex(self) -> str:
        return latex(self._answer.expr, self._solution._style)

    @property
    def mathml(self) -> str:
        return mathml(self.latex)

    @lazy
    def text(self) -> str:
        return text(self._answer.expr, self._solution._style)

    @property
    def method(self) -> str:
        """ "closed form", "quadrature" (it holds an integral) or "numeric" (found numerically)."""
        if self._answer.numeric or self._answer.expr.has(Computed):
            return "numeric"
        return "quadrature" if self._answer.expr.has(Integral) else "closed form"

    @property
    @exclusive
    def conditions(self) -> list[str]:
        """The inequalities that it needs, beyond the problem's own assumptions."""
        style = self._solution._style
        return [
            f" {found.relations[0]} ".join(text(side, style) for side in found.sides)
            for found in self._conditions
        ]

    @property
    def notes(self) -> list[str]:
        """Warnings and remarks, as sentences."""
        return list(dict.fromkeys(self._answer.notes))

    @lazy
    def _limits(self) -> list[Expr]:
        """What must not be negative. A plain number needs none that the values have settled."""
        limits = [limit for limit, _ in self._answer.limits]
        if not self._plain.free_symbols:
            valued = set(self._solution._scope.values)
            limits = [limit for limit in limits if not limit.free_symbols <= valued]
        return open_limits(limits, self._solution)

    @lazy
    def _conditions(self) -> list[Equation]:
        scope = self._solution._scope
        return list(dict.fromkeys(inequality(limit, scope) for limit in self._limits))

    @lazy
    def pieces(self) -> tuple[Piece, ...]:
        """A function of x, stretch by stretch."""
        outward = self._solution._scope.symbols.outward
        return tuple(Piece(*(outward(part, self._callers) for part in p)) for p in self._pieces)

    @lazy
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
    @exclusive
    def unit(self) -> str | None:
        """The SI unit of `value`, where units were given."""
        size = self._answer.dimension
        known = size is not None and self._asked._scope.has_units and self._number(17) is not None
        return si_name(size) if size and known else None

    @exclusive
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

    @exclusive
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
        is_limiting = self._is_limiting_case(values)
        if not self._plain.free_symbols <= set(values):
            return None
        if is_limiting:
            return solution._numbered.find(self.quantity)._number(digits)
        number = precise.evaluate(self._plain, values, digits)
        if mp.isnan(number):
            raise InputError(f"{self.quantity} has no real value at the given values. Check them.")
        return number

    def _is_limiting_case(self, values: Mapping[Symbol, Expr]) -> bool:
        """Whether the values only just meet a condition. Raises if they break one.

        Where two positions meet, a formula derived for distinct ones may not hold.
        """
        solution = self._solution
        on_edge = solution._on_edge
        for limit, words in self._answer.limits:
            if limit.free_symbols <= set(values):
                room = precise.evaluate(limit, values)
                if room < 0:
                    raise InputError(f"{self.quantity}: with the given values, {words}.")
                on_edge |= bool(limit.free_symbols) and not room
        return on_edge and solution._numbered is not solution and not self._callers

    @lazy
    def _true_to_values(self) -> Result:
        """Itself; or the answer for the given values alone, where its formula fails at them."""
        solution, values = self._solution, self._solution._scope.values
        with suppress(SymmechError):  # asking for the value reports the error
            if values and self._is_limiting_case(values) and self.value is not None:
                general = precise.evaluate(self._plain, solution._values)
                if not isclose(float(general), self.value, rel_tol=1e-9):
                    return replace(solution._numbered.find(self.quantity), _asked=self._asked)
        return self

    @property
    def _measure(self) -> Measure | None:
        number = self._number(17)
        return (
            None
            if number is None
            else self._solution._scope.measured(Float(number, 17), self._answer.dimension)
        )

    @exclusive
    def function(self, *arguments: str | Symbol, backend: str = "numpy") -> Callable[..., Any]:
        """A numeric function of the named symbols; the others keep the problem's values.

        With NumPy every argument broadcasts. With `backend="mpmath"` the result is right to
        the working precision. Arguments are in coherent SI where the problem has units.
        """
        from symmech.core.function import NumericFunction

        function = NumericFunction(self, arguments, backend)
        function._warn_of_untested()
        return function

    def __reduce__(self) -> tuple[Any, ...]:
        """Its working holds functions, so it is found again."""
        return _found_again, (self._asked, self.quantity, dict(self._callers))

    def __copy__(self) -> Result:
        return self

    def __deepcopy__(self, memo: object) -> Result:
        return self

    @exclusive
    def __str__(self) -> str:
        measure, sides = self._measure, [self.quantity]
        if self._plain.is_Integer and measure is not None and not measure.unit.parts:
            measure = None
        if measure is None or self._plain.free_symbols:
            sides.append(self.text)
        if measure is not None:
            sides.append(text(measure))
        remarks = [f"provided that {condition}" for condition in self.conditions] + self.notes
        return "\n  ".join([" = ".join(sides), *remarks])

    def __repr__(self) -> str:
        return f"Result({self})"

    @exclusive
    def _repr_latex_(self) -> str:
        measure, style = self._measure, self._solution._style
        sides = [latex(self._answer.label, style)]
        if measure is None or self._plain.free_symbols:
            sides.append(self.latex)
        if measure is not None:
            sides.append(latex(measure))
        rows = [" = ".join(sides)]
        for found in self._conditions:
            subject, bound = (latex(side, style) for side in found.sides)
            rows.append(
                rf"\text{{provided that }} {subject} {RELATIONS[found.relations[0]]} {bound}"
            )
        for note in self.notes:
            rows += [rf"\text{{{inert(line)}}}" for line in textwrap.wrap(note, 90)]
        if len(rows) == 1:
            return rf"$\displaystyle {rows[0]}$"
        return r"$\displaystyle \begin{aligned} &" + r" \cr &".join(rows) + r" \end{aligned}$"


@exclusive
def _found_again(solution: Solution, query: str, callers: Mapping[str, Symbol]) -> Result:
    return solution._find(query, callers) if callers else solution.find(query)
