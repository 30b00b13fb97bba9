"""A built-up shape's formulas as a table prints them: b h^3 - (b - t_w) (h - 2 t_f)^3."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Abs, Expr, Rational

from symmech.algebra import build
from symmech.algebra.abbreviations import cost
from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.tidy import Tidier

_SHORT, _LONG = 3, 30  # terms
_MOST_GAPS = 6
_GAIN = 0.8


def magnitude(load: Expr, known: Assumptions, like: Expr | None = None) -> Expr:
    """The size of a load. `like` has the same sign, where the load itself is only a label."""
    sign = known.sign(load if like is None else like)
    return Abs(load) if sign is None else -load if sign < 0 else load


class GapTidier(Tidier):
    """Writes a long sum as its value when a gap, such as b - t_w, is closed, plus the rest."""

    def _sum(self, poly: Frac) -> Expr:
        plain = super()._sum(poly)
        if not _SHORT < poly.size <= _LONG or not all(atom.is_Symbol for atom in poly.atoms()):
            return plain
        best = min(self._with_gaps(poly), key=cost, default=plain)
        return best if cost(best) < _GAIN * cost(plain) else plain

    def _with_gaps(self, poly: Frac) -> Iterator[Expr]:
        plain = Tidier(self.known, self.let)
        for gap in self.known.facts[:_MOST_GAPS]:
            for atom in gap.atoms():
                line = gap.coefficients(atom) if gap.is_polynomial_in(atom) else ()
                if len(line) != 2 or line[1].atoms() or atom not in poly.atoms():
                    continue
                closed = poly.at(atom, -line[0] / line[1])
                if closed and poly - closed:
                    below = int(closed.factors()[0].q)
                    parts = (plain.fraction(part * below) for part in (closed, poly - closed))
                    yield build.product(Rational(1, below), [build.total(parts)])
