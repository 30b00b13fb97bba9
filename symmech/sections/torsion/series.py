"""The rectangle's series over odd n, as functions that evaluate to any precision.

Each is summed in a form with decaying exponentials only, so no aspect ratio overflows. `str` gives
the series itself, which SymPy alone can read back and evaluate.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any, ClassVar

import mpmath
import numpy as np
from sympy import (
    Expr,
    Float,
    Function,
    Max,
    S,
    Sum,
    Symbol,
    cos,
    cosh,
    exp,
    pi,
    sin,
    sinh,
    tanh,
    zeta,
)

Number = Any  # an mpmath number, or a NumPy array


class OddSum(Sum):
    """Shown as a sum over n = 1, 3, 5, ..."""

    stride = 2


class Series(Function):
    is_real = True

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        raise NotImplementedError

    def in_sympy(self) -> Expr:
        """The same in SymPy's own functions."""
        raise NotImplementedError

    @property
    def index(self) -> Symbol:
        taken = {symbol.name for symbol in self.free_symbols}
        names = ("n", "m", "j", *(f"n{k}" for k in range(len(taken))))
        return Symbol(next(name for name in names if name not in taken), integer=True)

    def _eval_evalf(self, prec: int) -> Expr | None:
        if self.free_symbols:
            return None
        with mpmath.workprec(prec + 30):
            value = self.mp_value(*(arg._to_mpmath(prec + 30) for arg in self.args))
        return Float(value, precision=prec)

    def _eval_rewrite_as_Sum(self, *arguments: Expr, **hints: Any) -> Expr:
        return self.func(*arguments).in_sympy()

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self.in_sympy())})"


def _odd(ratio: Any) -> range:
    """Enough odd n for a term in exp(-n ratio) to vanish."""
    return range(1, int(mpmath.mp.prec * 0.7 / ratio) + 4, 2)


class _Coefficient(Series):
    """Of the ratio of the sides, taken either way round."""

    is_positive = True
    nargs = 1

    @classmethod
    def eval(cls, ratio: Expr) -> Expr | None:
        if ratio in (S.Zero, S.Infinity):
            return S.One / 3
        return cls(1 / ratio) if ratio.is_Rational and 0 < ratio < 1 else None

    @property
    def ratio(self) -> Expr:
        return Max(self.args[0], 1 / self.args[0])

    def _tail(self, term: Any) -> Expr:
        n = self.index
        return Sum(term(2 * n + 1, exp(-(2 * n + 1) * pi * self.ratio / 2)), (n, 0, S.Infinity))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        body = rf"{self.latex_name}\left({printer._print(self.args[0])}\right)"
        return body if exp is None else f"{body}^{{{exp}}}"


class k1(_Coefficient):
    """J = k1 b t^3, for a rectangle with long side b and short side t.

    >>> k1(2).evalf(12)
    0.228681677120
    """

    latex_name = "k_1"

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        r = max(arguments[0], 1 / arguments[0])
        return (1 - 192 / mpmath.pi**5 / r * TanhSeries.mp_value(r)) / 3

    @staticmethod
    def np_value(ratio: Number) -> Number:
        r = np.maximum(ratio, 1 / ratio)
        tail = sum(2 / (np.exp(np.minimum(n * np.pi * r, 99)) + 1) / n**5 for n in range(1, 14, 2))
        return (1 - 192 / np.pi**5 / r * (float(mpmath.zeta(5)) * 31 / 32 - tail)) / 3

    def in_sympy(self) -> Expr:
        tail = self._tail(lambda n, q: 2 * q**2 / (1 + q**2) / n**5)
        return S.One / 3 - 64 * (31 * zeta(5) / 32 - tail) / (pi**5 * self.ratio)


class k2(_Coefficient):
    """The greatest shear stress is T / (k2 b t^2)."""

    latex_name = "k_2"

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        r = max(arguments[0], 1 / arguments[0])
        return k1.mp_value(r) / (1 - 8 / mpmath.pi**2 * SechSeries.mp_value(r))

    @staticmethod
    def np_value(ratio: Number) -> Number:
        r = np.minimum(np.maximum(ratio, 1 / ratio), 30)
        tail = sum(1 / np.cosh(np.minimum(n * np.pi * r / 2, 99)) / n**2 for n in range(1, 26, 2))
        return k1.np_value(ratio) / (1 - 8 / np.pi**2 * tail)

    def in_sympy(self) -> Expr:
        tail = self._tail(lambda n, q: 2 * q / (1 + q**2) / n**2)
        return k1(*self.args).in_sympy() / (1 - 8 * tail / pi**2)


class _WrittenOut(Series):
    """A series that a derivation shows in full."""

    def term(self, n: Expr) -> Expr:
        raise NotImplementedError

    @property
    def written(self) -> Expr:
        return OddSum(self.term(self.index), (self.index, 1, S.Infinity))

    def in_sympy(self) -> Expr:
        return Sum(self.term(2 * self.index + 1), (self.index, 0, S.Infinity))


class TanhSeries(_WrittenOut):
    def term(self, n: Expr) -> Expr:
        return tanh(n * pi * self.args[0] / 2) / n**5

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        rate = mpmath.pi * arguments[0]
        tail = mpmath.fsum(2 / (mpmath.exp(n * rate) + 1) / n**5 for n in _odd(rate))
        return mpmath.zeta(5) * 31 / 32 - tail


class SechSeries(_WrittenOut):
    def term(self, n: Expr) -> Expr:
        return 1 / (n**2 * cosh(n * pi * self.args[0] / 2))

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        rate = mpmath.pi * arguments[0] / 2
        return mpmath.fsum(mpmath.sech(n * rate) / n**2 for n in _odd(rate))


class _Field(_WrittenOut):
    """A sum of waves across the rectangle |u| <= pi/2, |v| <= w that die away from its ends."""

    #: 0 for the stress function's series, 1 for minus its slope in u, 2 for its slope in v.
    part: ClassVar[int]
    nargs = 3

    def term(self, n: Expr) -> Expr:
        u, v, w = self.args
        wave, growth, power = ((cos, cosh, 3), (sin, cosh, 2), (cos, sinh, 2))[self.part]
        return (-1) ** ((n - 1) / 2) * wave(n * u) * growth(n * v) / (n**power * cosh(n * w))

    @classmethod
    def mp_value(cls, *arguments: Any) -> Any:
        u, v, w = arguments
        if max(abs(u) * 2 / mpmath.pi, abs(v) / w) > 1 + 1e-13:
            return mpmath.nan
        if w < 1:
            return _exchanged(cls.part, u, v, w, mpmath.pi, _CLASSES[-cls.part].mp_value)
        return _summed(cls.part, u, v, w, mpmath.mp)

    @classmethod
    def np_value(cls, u: Number, v: Number, w: Number) -> Number:
        def summed(part: int) -> Any:
            return lambda u, v, w: _summed(part, u, v, np.maximum(w, 1), _Floats)

        with np.errstate(all="ignore"):
            found = summed(cls.part)(u, v, w)
            if np.any(w < 1):
                found = np.where(
                    w < 1, _exchanged(cls.part, u, v, w, np.pi, summed(-cls.part % 3)), found
                )
        return np.where(np.maximum(abs(u) * 2 / np.pi, abs(v) / w) > 1 + 1e-13, np.nan, found)


class PhiSeries(_Field):
    part = 0

    def fdiff(self, argindex: int = 1) -> Expr:
        if argindex == 3:
            return super().fdiff(argindex)
        return -AcrossSeries(*self.args) if argindex == 1 else AlongSeries(*self.args)


class AcrossSeries(_Field):
    part = 1


class AlongSeries(_Field):
    part = 2


_CLASSES = PhiSeries, AcrossSeries, AlongSeries


def _exchanged(part: int, u: Number, v: Number, w: Number, pi: Any, other: Any) -> Number:
    """The same phi has a series across the other side, which is quick where this one is slow."""
    k = pi / (2 * w)
    series = other(k * v, k * u, k * pi / 2)
    if part == 0:
        return series / k**2 + pi / 8 * (pi**2 / 4 - u**2 - w**2 + v**2)
    return pi / 4 * (u if part == 1 else v) - series / k


def _summed(part: int, u: Number, v: Number, w: Number, lib: Any) -> Number:
    """cosh nv / cosh nw is exp(-n d) for the distance d to each end, less a part that soon dies."""
    power, angle, total = 2 if part else 3, lib.pi / 2 - abs(u), 0
    for end in (1, -1):
        exponent = 1j * angle - abs(w - end * v)
        waves = _chi(power, exponent, lib)
        for n in range(1, int(lib.prec * 0.35) + 3, 2):
            echo = lib.exp(-2 * n * w)
            waves = waves - lib.exp(n * exponent) * echo / (1 + echo) / n**power
        total = total + waves * (end if part == 2 else 1)
    return total.real * lib.sign(u) if part == 1 else total.imag


def _chi(power: int, mu: Number, lib: Any) -> Number:
    """Legendre's chi: the sum of exp(n mu) / n^power. Near an end it is expanded in mu."""

    def direct() -> Number:
        return sum(lib.exp(n * mu) / n**power for n in range(1, int(lib.prec * 0.7) + 3, 2))

    def expanded() -> Number:
        total = 0
        for coefficient in _chi_coefficients(power, lib.prec):
            total = total * mu + lib.mpf(coefficient)
        logarithm = lib.log(-mu + (mu == 0))
        return total - mu ** (power - 1) * logarithm / (2 * math.factorial(power - 1))

    if lib is _Floats:
        return np.where(mu.real < -1, direct(), expanded())
    return direct() if mu.real < -1 else expanded()


@cache
def _chi_coefficients(power: int, prec: int) -> list[Any]:
    def coefficient(k: int) -> Any:
        if k == power - 1:
            return (mpmath.harmonic(k) + mpmath.ln2) / 2
        return (1 - mpmath.ldexp(1, k - power)) * mpmath.zeta(power - k)

    with mpmath.workprec(prec + 10):
        return [coefficient(k) / math.factorial(k) for k in reversed(range(int(1.35 * prec) + 5))]


class _Floats:
    """What the sums use of mpmath, for arrays."""

    pi, prec, mpf = np.pi, 53, float
    exp, log, sign = np.exp, np.log, np.sign
