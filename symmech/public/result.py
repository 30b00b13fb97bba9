"""The answer to one query: closed form, LaTeX, value and numeric function."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from typing import Any

from sympy import Expr, Symbol

from symmech.algebra.precision import exclusive, lazy
from symmech.core.inputs import measure
from symmech.core.pieces import Piece
from symmech.core.problem import Problem, analyse
from symmech.core.reply import Reply, find
from symmech.errors import InputError
from symmech.notation.latex import RELATIONS, latex
from symmech.notation.mathml import mathml
from symmech.notation.words import inert


class Result:
    r"""What `Solution.find` returns.

    >>> from symmech import Beam, Fixed, Force
    >>> beam = Beam(length="l", supports=[Fixed(0)], loads=[Force("l", down="F")])
    >>> tip = beam.solve().find("deflection(l)")
    >>> tip.text, tip.latex
    ('-F*l^3/(3*E*I)', '-\\frac{F l^3}{3 E I}')
    """

    _reply: Reply

    def __init__(self, reply: Reply) -> None:
        vars(self)["_reply"] = reply

    @property
    def quantity(self) -> str:
        """The query, as it was asked."""
        return self._reply.quantity

    @lazy
    def expr(self) -> Expr:
        """The closed form, in the caller's own symbols and the [let] names that shorten it."""
        return self._reply.outward(self._reply.answer.expr)

    @lazy
    def expanded(self) -> Expr:
        """The closed form without [let] names."""
        return self._reply.outward(self._reply.plain)

    @property
    def latex(self) -> str:
        """The closed form as LaTeX that needs only amsmath."""
        return self._reply.latex

    @property
    def mathml(self) -> str:
        """The closed form as MathML."""
        return mathml(self.latex)

    @property
    def text(self) -> str:
        """The closed form as plain text, which a query or a claim reads back."""
        return self._reply.text

    @property
    def method(self) -> str:
        """ "closed form", "quadrature" (it holds an integral) or "numeric" (found numerically)."""
        return self._reply.method

    @property
    def conditions(self) -> list[str]:
        """The inequalities that it needs, beyond the problem's own assumptions."""
        return self._reply.conditions

    @property
    def notes(self) -> list[str]:
        """Warnings and remarks, as sentences."""
        return self._reply.notes

    @lazy
    def pieces(self) -> tuple[Piece, ...]:
        """A function of x, stretch by stretch."""
        return tuple(Piece(*map(self._reply.outward, piece)) for piece in self._reply.stretches)

    @property
    def value(self) -> float | None:
        """The number, once every symbol has one; in coherent SI where units were given."""
        return self._reply.value

    @property
    def unit(self) -> str | None:
        """The SI unit of `value`, where units were given."""
        return self._reply.unit

    @exclusive
    def to(self, unit: str) -> float:
        """The value in another unit.

        >>> from symmech import Bar, Fixed, Force
        >>> pull = Force("2 m", value="1 kN")
        >>> bar = Bar(length="2 m", EA="1 MN", supports=[Fixed(0)], loads=[pull])
        >>> bar.solve().find("displacement(2 m)").to("mm")
        2.0
        """
        wanted, size, value = measure(f"1 {unit}").unit, self._reply.answer.dimension, self.value
        if value is None or size is None or not (self._reply.asked.scope.has_units or size.angle):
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
    def function(self, *arguments: str | Symbol, backend: str = "numpy") -> Callable[..., Any]:
        """A numeric function of the named symbols; the others keep the problem's values.

        With NumPy every argument broadcasts. With `backend="mpmath"` the result is right to
        the working precision. Arguments are in coherent SI where the problem has units. It
        refuses arguments that break the result's assumptions.

        >>> from symmech import Beam, Fixed, Force
        >>> beam = Beam(length=2, supports=[Fixed(0)], loads=[Force(2, down="F")])
        >>> beam.solve().find("moment(x)").function("x", "F")([0, 1], 10)
        array([-20., -10.])
        """
        from symmech.core.function import NumericFunction  # noqa: PLC0415  (NumPy)

        function = NumericFunction(self._reply, arguments, backend, self)
        function.warn_of_untested()
        return function

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a result cannot be changed")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._reply == other._reply

    def __hash__(self) -> int:
        return hash(self._reply)

    def __reduce__(self) -> tuple[Any, ...]:
        """Its working holds functions, so it is found again."""
        return _found_again, (self._reply.asked.problem, self.quantity)

    def __copy__(self) -> Result:
        return self

    def __deepcopy__(self, memo: object) -> Result:
        return self

    def __str__(self) -> str:
        return str(self._reply)

    def __repr__(self) -> str:
        return f"Result({self})"

    @exclusive
    def _repr_latex_(self) -> str:
        reply = self._reply
        style = reply.analysis.style
        sides = [latex(reply.answer.label, style)]
        if reply.measure is None or reply.plain.free_symbols:
            sides.append(self.latex)
        if reply.measure is not None:
            sides.append(latex(reply.measure))
        rows = [" = ".join(sides)]
        for found in reply.inequalities:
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
def _found_again(problem: Problem, query: str) -> Result:
    return Result(find(analyse(problem), query))
