"""Elastic buckling of one column: its characteristic equation, loads and modes."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from sympy import Expr, Piecewise, S, cos, pi, sin, sqrt

from symmech.algebra import build
from symmech.algebra.computed import Computed, folded
from symmech.algebra.extremes import contenders
from symmech.core.scope import Scope
from symmech.errors import InputError, NoClosedFormError, needs_values
from symmech.notation.operations import X
from symmech.stability import roots
from symmech.stability.characteristic import Factor, characteristic
from symmech.stability.conditions import wave_number
from symmech.stability.model import ColumnModel

MOST_MODES = 1000


class Buckling:
    def __init__(self, model: ColumnModel, scope: Scope) -> None:
        self.model, self.scope, self.layout = model, scope, model.layout

    @cached_property
    def factors(self) -> list[Factor]:
        self._check(1)
        return characteristic(self.layout, self.model.u, self.scope)

    def _check(self, number: int) -> None:
        if not self.model.restraints:
            raise InputError("this is derived from the supports, and there are none. Add them.")
        if number > MOST_MODES:
            raise InputError(f"modes are numbered up to {MOST_MODES:,}. Ask for a lower one.")

    def _needs_values(self, subject: str) -> NoClosedFormError:
        return needs_values(subject, self.layout.symbols, "ask for characteristic_equation")

    def roots(self, number: int) -> list[Expr]:
        """The u of the n-th load; several, of which the least holds, if symbols decide."""
        self._check(number)
        if not self.layout.symbols:
            return [roots.root(self.layout, number).u]
        squares = []
        with suppress(InputError):  # the equation is too long to write out
            squares = [factor.lowest for factor in self.factors]
        lowest = [square for square in squares if square is not None]
        if number > 1 or not lowest or lowest != squares:
            raise self._needs_values("the buckling load")
        least = contenders(lowest, lambda first, second: self.scope.known.sign(second - first))
        return [sqrt(self.scope.tidy(square)) for square in least]

    def shape(self, index: int, u: Expr, constants: Sequence[Expr]) -> Expr:
        """The general solution on one span, given the four constants of each."""
        tidy, constants = self.scope.tidy, constants[4 * index : 4 * index + 4]
        along = tidy((X - self.model.positions[index]) / self.model.length)
        rate = folded(u * wave_number(self.layout.spans[index]))
        angle = build.product(S.One, [tidy(rate), along])
        # Where the span starts at a whole quarter wave, it need not be measured from there.
        if (2 * angle.xreplace({X: S.Zero}) / pi).is_Integer and not rate.has(Computed):
            angle = angle.expand()
        pairs = zip(constants, (sin(angle), cos(angle), along, S.One), strict=True)
        terms = [build.product(S.One, pair) for pair in pairs]
        if all(c.is_number and not c.has(Computed) for c in constants[2:]):
            terms[2:] = [tidy((terms[2] + terms[3]).expand())] if index else terms[2:]
        return build.total(terms)

    def mode(self, number: int, at: Expr) -> Expr:
        if self.layout.symbols:
            raise self._needs_values("the mode")
        (u,), constants = self.roots(number), roots.mode(self.layout, number)
        ends = self.model.positions[1:]
        branches = []
        for index, end in enumerate(ends):
            side = -1 if end == ends[-1] else self.scope.known.sign(at - end)
            if side != 1:
                piece = self.shape(index, u, constants)
                branches.append((piece.xreplace({X: at}), at <= end if side is None else True))
            if side in (0, -1):
                break
        return Piecewise(*branches)
