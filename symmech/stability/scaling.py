"""A mode and a characteristic equation hold at any scale, so a claim may print them at another.

Each function only proposes the derived form at the printed scale. The checker then judges it.
"""

from __future__ import annotations

from collections.abc import Mapping

from sympy import Expr, Rational, S, cos, cot, csc, sec, sin, tan

from symmech.algebra.computed import simple_fraction
from symmech.algebra.precision import DIGITS, mp
from symmech.notation.operations import X
from symmech.numeric import precise

_QUOTIENTS = {
    tan: lambda angle: sin(angle) / cos(angle),
    cot: lambda angle: cos(angle) / sin(angle),
    sec: lambda angle: 1 / cos(angle),
    csc: lambda angle: 1 / sin(angle),
}


def equation_like(derived: Expr, printed: Expr) -> Expr:
    """Times what turns sin(u) - u cos(u) into tan(u) - u: powers of symbols, and a denominator."""
    for function, quotient in _QUOTIENTS.items():
        printed = printed.replace(function, quotient)
    above, below = printed.as_numer_denom()
    factor = _monomial(above / derived)
    return derived if factor is None else derived * factor / below


def mode_like(length: Expr, values: Mapping[Expr, Expr], derived: Expr, printed: Expr) -> Expr:
    """At the amplitude of the printed mode."""
    if not length.free_symbols <= derived.free_symbols:  # the claim is made at the values
        length = length.xreplace(values)
    place = {X: length * Rational(10, 23)}  # no node of a low mode
    factor = _monomial(printed.xreplace(place) / derived.xreplace(place))
    return derived if factor is None else derived * factor


def _monomial(ratio: Expr) -> Expr | None:
    """The product of powers of its symbols that `ratio` seems to be, and a number."""
    symbols = sorted(ratio.free_symbols, key=str)
    point = {symbol: Rational(n + 7, 11) for n, symbol in enumerate(symbols)}
    size, factor = precise.evaluate(ratio, point), S.One
    if not (size and mp.isfinite(size)):
        return None
    for symbol in symbols:
        grown = precise.evaluate(ratio, point | {symbol: 4 * point[symbol]}) / size
        halves = mp.log(grown, 2) if 0 < grown < mp.inf else mp.nan
        if not mp.isfinite(halves) or abs(halves - mp.nint(halves)) > 1e-9:
            return None
        factor *= symbol ** Rational(int(mp.nint(halves)), 2)
    number = (ratio / factor).xreplace(point)
    with mp.workdps(DIGITS):
        value = precise.evaluate(number, {}, DIGITS)
        square = simple_fraction(value**2)
    return factor * (int(mp.sign(value)) * square**S.Half if square else number)
