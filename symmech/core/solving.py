"""Solves one law for one unknown: by formula if it is linear or quadratic, else in numbers."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from sympy import Dummy, Expr, S, Symbol, cos, sec, sqrt

from symmech.algebra.computed import computed
from symmech.algebra.precision import mp
from symmech.errors import needs_values
from symmech.numeric import precise
from symmech.numeric.bracketing import root_between


def root_of(
    gap: Expr,
    unknown: Symbol,
    value: Callable[[Expr], Expr],
    between: tuple[Expr, Expr] | None = None,
    sign: Callable[[Expr], int | None] = lambda _: None,
) -> Expr:
    """Where `gap` vanishes, in the same labels. `value` writes the labels out.

    Of a quadratic's roots it is the positive one, for a law that rises from below its limit at 0,
    as a failure curve does. The same serves a law in the reciprocal or the square root of a
    positive unknown. Any other law must change sign once `between` the two ends.
    """
    powers = _coefficients(gap, unknown)
    if len(powers) == 2:
        root = -powers[0] / powers[1]
        return root.xreplace({1 / cosine: sec(*cosine.args) for cosine in root.atoms(cos)})
    if len(powers) == 3:
        c, b, a = powers
        if b and sign(b) == -1:
            return -b / (2 * a) * (1 + sqrt(1 - 4 * a * c / b**2))
        # This form of the root stays finite where the quadratic term vanishes.
        if b:
            return -2 * c / (b + sqrt(b**2 - 4 * a * c))
        return 1 / sqrt(-a / c) if c.is_negative and c.is_Number else sqrt(-c / a)
    for power in () if between else (-1, 2, -2):
        base = Dummy(positive=True)
        changed = gap.xreplace({unknown: base**power})
        if _coefficients(changed, base):
            return root_of(changed, base, value, None, sign) ** power
    moving = Symbol(f"{unknown.name} ", positive=True)  # no label's name, so `value` leaves it
    low, high = between or (S.Zero, S.One)
    # In units of a symbolic upper end, the law may still come down to numbers.
    unit = high if high.free_symbols else S.One
    written_out = value(gap.xreplace({unknown: moving * unit}))
    written_out = written_out.as_independent(moving, as_Add=False)[1]
    ends = low / unit, high / unit
    missing = written_out.free_symbols.union(ends[0].free_symbols) - {moving}
    if missing or not between:
        raise needs_values(str(unknown), missing)
    return unit * computed(partial(_numeric_root, written_out, moving, ends))


def _coefficients(gap: Expr, unknown: Symbol) -> list[Expr]:
    """Of its rising powers, each in the shape that it was written in; none past the square."""
    if not gap.is_polynomial(unknown) or gap.diff(unknown, 3) != 0:
        return []
    found = [gap.diff(unknown, n).xreplace({unknown: 0}) / max(n, 1) for n in range(3)]
    return found if found[2] else found[:2]


def _numeric_root(gap: Expr, unknown: Symbol, between: tuple[Expr, Expr]) -> Any:
    def at(number: Any) -> Any:
        # One run with spare digits is far quicker than making sure of every value on the way.
        with mp.extradps(20), suppress(ZeroDivisionError):
            quick = precise.Walk({unknown: number})(gap)
            if mp.isfinite(quick) and not mp.im(quick):
                return mp.re(quick)
        return precise.evaluate(gap, {unknown: number}, mp.dps)

    low, high = (precise.evaluate(end, {}, mp.dps) for end in between)
    return root_between(at, low, high, mp.dps)
