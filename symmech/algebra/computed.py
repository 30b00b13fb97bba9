"""A real constant that has no closed form, and is computed to whatever precision is asked."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from functools import partial
from typing import Any

from sympy import AtomicExpr, Expr, Float, Rational

from symmech.algebra.precision import DIGITS, Real, approximated, exclusive, mp

_GUARD = 20  # bits


class Computed(AtomicExpr):
    """It prints as a decimal and evaluates like pi: `evalf(200)` has 200 right digits.

    `source()` gives the value, which must not be zero, at mpmath's working precision.

    >>> Computed(lambda: mp.findroot(lambda t: mp.cos(t) - t, 1)).evalf(20)
    0.73908513321516064166
    """

    is_number = is_commutative = is_real = is_finite = True
    is_zero = False
    __slots__ = ("_best", "_digits", "_source")
    _best: tuple[int, Real]  # the most bits asked for so far, and the value to those

    @exclusive
    def __new__(cls, source: Callable[[], Real]) -> Computed:
        self = AtomicExpr.__new__(cls)
        self._source, self._best = source, (0, None)
        with mp.workdps(DIGITS):
            self._digits = mp.nstr(self.mp_value(), DIGITS)
        return self

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        """A source that cannot travel leaves the digits that it has given so far."""
        try:
            pickle.dumps(self._source, protocol)
        except (pickle.PicklingError, AttributeError, TypeError):
            bits, value = self._best
            return Computed, (partial(_value, Float(value, precision=bits + _GUARD)),)
        return Computed, (self._source,)

    def __deepcopy__(self, memo: object) -> Computed:
        return self

    def _hashable_content(self) -> tuple[str]:
        return (self._digits,)

    def mp_value(self) -> Real:
        if self._best[0] < mp.prec:
            bits = max(mp.prec, 4 * self._best[0] // 3)  # requests tend to creep upward
            with mp.workprec(bits + _GUARD):
                self._best = bits, self._source()
        return +self._best[1]

    @exclusive
    def _eval_evalf(self, prec: int) -> Expr:
        with mp.workprec(prec):
            return Float(self.mp_value(), precision=prec)

    def _eval_is_extended_positive(self) -> bool:
        return not self._digits.startswith("-")

    def _eval_is_extended_negative(self) -> bool:
        return self._digits.startswith("-")

    def _sympystr(self, printer: Any) -> str:
        return self._digits if self.is_positive else f"({self._digits})"

    _sympyrepr = _pythoncode = _numpycode = _lambdacode = _ccode = _octave = _sympystr

    def _mpmathcode(self, printer: Any) -> str:
        return str(printer._print(Float(self._digits, DIGITS)))

    def _latex(self, printer: Any) -> str:
        return str(printer._print(self.evalf(6)))


def computed(source: Callable[[], Real]) -> Expr:
    """The constant, with its sign in front so that a sum prints as a - b."""
    value = Computed(source)
    return value if value.is_positive else -Computed(partial(_value, -value))


def folded(number: Expr) -> Expr:
    """One constant for an expression that is a number and holds some. Others are unchanged."""
    plain = number.free_symbols or number.is_Atom or not number.has(Computed)
    return number if plain else computed(partial(_value, number))


def _value(number: Expr) -> Real:
    with mp.extradps(5):
        return approximated(number)


def simple_fraction(value: Real, largest: int = 10**15) -> Expr | None:
    """The non-zero fraction that a number of `DIGITS` digits seems to be. It is only a guess."""
    exact = Rational(Float(value, DIGITS))
    near = exact.limit_denominator(largest)
    short = 0 < abs(near.p) <= largest
    return near if short and abs(near - exact) * 10 ** (DIGITS - 5) <= abs(exact) else None


def as_decimals(expr: Expr, digits: int = DIGITS) -> Expr:
    """With a plain `Float` for each computed constant."""
    constants = expr.atoms(Computed)
    return expr.xreplace({c: c.evalf(digits) for c in constants}) if constants else expr
