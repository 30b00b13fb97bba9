"""Numbers, where an outline's shear and curved-bar integrals have no useful closed form.

Many sloping edges give as many logarithms, and several surds give algebra that does not cancel.
Such an outline has its numbers rounded far beyond the digits that are then reported.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from sympy import Add, Expr, Rational, S, Symbol, log

from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.precision import Real, approximated, compiled, mp
from symmech.errors import needs_values
from symmech.sections.outline import Loop, Point, Straight, symbols_in

_KEPT = 50
_MOST_SLOPES = 12


def is_intricate(loops: Sequence[Loop], field: Field) -> bool:
    edges = [edge for loop in loops for edge in loop.edges if isinstance(edge, Straight)]
    atoms = {atom for edge in edges for value in edge.start for atom in field(value).atoms()}
    slopes = sum(e.start[0] != e.end[0] and e.start[1] != e.end[1] for e in edges)
    return slopes > _MOST_SLOPES or sum(atom.is_number for atom in atoms) > 1


def with_fractions(loops: Sequence[Loop]) -> tuple[Loop, ...]:
    """The same polygon, with fractions in place of irrational numbers."""

    def point(corner: Point) -> Point:
        return in_fractions(corner[0]), in_fractions(corner[1])

    return tuple(
        replace(loop, edges=tuple(Straight(point(e.start), point(e.end)) for e in loop.edges))
        for loop in loops
    )


def in_fractions(value: Expr) -> Expr:
    numbers: dict[Expr, Expr] = {}
    for term in Add.make_args(value.expand()):
        number, rest = term.as_independent(Symbol, as_Add=False)
        numbers[rest] = numbers.get(rest, S.Zero) + number.evalf(_KEPT + 30)
    scale = 10**_KEPT
    return Add(*(Rational(round(Rational(n) * scale), scale) * rest for rest, n in numbers.items()))


def log_ratio(top: Frac, bottom: Frac, exact: bool) -> Frac:
    field, ratio = top.field, (top / bottom).expr
    if not exact and ratio.free_symbols:
        raise needs_values("this", ratio.free_symbols)
    if exact or not ratio.is_Rational or ratio == 1:
        return field(log(top.expr)) - field(log(bottom.expr))
    # Near 1 the logarithm cancels against the first seven terms of its own series.
    lost = 8 * max(0, -int(log(abs(ratio - 1), 10).evalf(5)))
    return field(log(ratio, evaluate=False).evalf(_KEPT + 10 + lost, maxn=4 * (_KEPT + lost)))


def scale_of(loops: Sequence[Loop]) -> Expr:
    """The one symbol to which every length is proportional, or 1. Numerical work needs it."""
    symbols = symbols_in(loops)
    scale = next(iter(symbols), S.One)
    lengths = (length for loop in loops for length in loop.lengths())
    angles = (angle for loop in loops for angle in loop.angles())
    if not all(size.is_number for size in (*((s / scale).expand() for s in lengths), *angles)):
        raise needs_values("this", symbols)
    return scale


def at_unit_scale(value: Frac, scale: Expr) -> Real:
    return mp.re(approximated(value.expr.xreplace({scale: S.One})))


def function_of(y: Symbol, value: Frac, scale: Expr) -> Callable[[Real], Real]:
    """The value's real part, by height: rounding may put a band's end just outside an arc."""
    raw = compiled(y, value.expr.xreplace({scale: S.One}))
    return lambda height: mp.re(raw(height))
