"""Elastic buckling of one column: its characteristic equation, loads and modes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sympy import Expr, Min, Piecewise, S, cos, pi, sin, sqrt

from symmech.algebra import build
from symmech.algebra.computed import Computed, folded
from symmech.core.scope import Scope
from symmech.errors import InputError, NoClosedFormError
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
        names = ", ".join(map(str, self.layout.symbols))
        return NoClosedFormError(
            f"{subject} has no closed form in {names}. Give them values ([values] or --set), and "
            "it is found to any precision; or ask for characteristic_equation."
        )

    def constants(self, number: int = 1) -> list[Expr]:
        """(u / pi)^2 for the n-th load; several, of which the least holds, if symbols decide."""
        self._check(number)
        if not self.layout.symbols:
            return [folded((roots.root(self.layout, number).u / pi) ** 2)]
        try:
            squares = [factor.lowest for factor in self.factors] if number == 1 else [None]
        except InputError:
            squares = [None]
        if None in squares:
            raise self._needs_values("the buckling load")
        kept: list[Expr] = []
        for square in squares:
            if not any(self.scope.known.sign(square - other) in (0, 1) for other in kept):
                kept = [k for k in kept if self.scope.known.sign(k - square) != 1] + [square]
        return [square / pi**2 for square in kept]

    def load(self, constant: Expr) -> Expr:
        return constant * pi**2 * self.model.reference / self.model.length**2

    def least(self, options: Sequence[Expr]) -> Expr:
        tidied = [self.scope.tidy(option) for option in options]
        return Min(*tidied, evaluate=False) if len(tidied) > 1 else tidied[0]

    def u(self, number: int = 1) -> Expr:
        if self.layout.symbols:
            return self.least([pi * sqrt(constant) for constant in self.constants(number)])
        self._check(number)
        return roots.root(self.layout, number).u

    def shape(self, index: int, u: Expr, constants: Sequence[Expr], x: Expr = X) -> Expr:
        """The general solution on one span, with these four constants."""
        tidy = self.scope.tidy
        along = tidy((x - self.model.positions[index]) / self.model.length)
        rate = folded(u * wave_number(self.layout.spans[index]))
        angle = build.product(S.One, [tidy(rate), along])
        # Where the span starts at a whole quarter wave, it need not be measured from there.
        if (2 * angle.xreplace({x: S.Zero}) / pi).is_Integer and not rate.has(Computed):
            angle = angle.expand()
        pairs = zip(constants, (sin(angle), cos(angle), along, S.One), strict=True)
        terms = [build.product(S.One, pair) for pair in pairs]
        if all(c.is_number and not c.has(Computed) for c in constants[2:]):
            terms[2:] = [tidy((terms[2] + terms[3]).expand())] if index else terms[2:]
        return build.total(terms)

    def mode_pieces(self, number: int) -> list[Expr]:
        if self.layout.symbols:
            raise self._needs_values("the mode")
        u, constants = self.u(number), roots.mode(self.layout, number)
        spans = range(len(self.layout.spans))
        return [self.shape(k, u, constants[4 * k : 4 * k + 4]) for k in spans]

    def mode(self, number: int, at: Expr) -> Expr:
        pieces, ends = self.mode_pieces(number), self.model.positions[1:]
        known = self.scope.known
        branches = []
        for piece, end in zip(pieces, ends, strict=True):
            side = -1 if end == ends[-1] else known.sign(at - end)
            if side != 1:
                branches.append((piece.xreplace({X: at}), at <= end if side is None else True))
            if side in (0, -1):
                break
        return Piecewise(*branches)
