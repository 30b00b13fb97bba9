"""The rectangle's series over odd n, as functions that evaluate to any precision.

Each is summed in a form with decaying exponentials only, so no aspect ratio overflows. `str` gives
the series itself, which SymPy alone can read back and evaluate.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sympy import (
    Expr,
    Float,
    Function,
    Max,
    Pow,
    S,
    Sum,
    Symbol,
    cosh,
    exp,
    pi,
    sstr,
    tanh,
    zeta,
)

from symmech.algebra import build
from symmech.algebra.precision import approximated, exclusive, mp

Number = Any  # an mpmath number, or a NumPy array


class OddSum(Sum):
    """Shown as a sum over n = 1, 3, 5, ..."""

    stride = 2


def alternating(n: Expr, size: Expr) -> Expr:
    """The size, with a sign that alternates over odd n."""
    if not n.is_Symbol:
        return S.NegativeOne ** ((n - 1) / 2) * size
    sign = Pow(-1, build.product(S.Half, [n - 1]), evaluate=False)
    return build.product(S.One, [sign, size])


class Series(Function):
    is_real = True

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if hasattr(cls, "np_value"):
            cls._imp_ = staticmethod(cls.np_value)  # for SymPy's lambdify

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

    @exclusive
    def _eval_evalf(self, prec: int) -> Expr | None:
        if self.free_symbols:
            return None
        with mp.workprec(prec + 30):
            value = self.mp_value(*(approximated(arg) for arg in self.args))
        return Float(value, precision=prec)

    def _eval_rewrite_as_Sum(self, *arguments: Expr, **hints: Any) -> Expr:
        return self.func(*arguments).in_sympy()

    def _sympystr(self, printer: Any) -> str:
        # To put terms in order, SymPy would evaluate each sum.
        return f"({sstr(self.in_sympy(), order='none')})"


def _odd(ratio: Any) -> range:
    """Enough odd n for a term in exp(-n ratio) to vanish."""
    return range(1, int(mp.prec * 0.7 / ratio) + 4, 2)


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
        return (1 - 192 / mp.pi**5 / r * TanhSeries.mp_value(r)) / 3

    @staticmethod
    def np_value(ratio: Number) -> Number:
        r = np.maximum(ratio, 1 / ratio)
        tail = sum(2 / (np.exp(np.minimum(n * np.pi * r, 99)) + 1) / n**5 for n in range(1, 14, 2))
        return (1 - 192 / np.pi**5 / r * (float(mp.zeta(5)) * 31 / 32 - tail)) / 3

    def in_sympy(self) -> Expr:
        tail = self._tail(lambda n, q: 2 * q**2 / (1 + q**2) / n**5)
        return S.One / 3 - 64 * (31 * zeta(5) / 32 - tail) / (pi**5 * self.ratio)


class k2(_Coefficient):
    """The greatest shear stress is T / (k2 b t^2)."""

    latex_name = "k_2"

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        r = max(arguments[0], 1 / arguments[0])
        return k1.mp_value(r) / (1 - 8 / mp.pi**2 * SechSeries.mp_value(r))

    @staticmethod
    def np_value(ratio: Number) -> Number:
        r = np.minimum(np.maximum(ratio, 1 / ratio), 30)
        tail = sum(1 / np.cosh(np.minimum(n * np.pi * r / 2, 99)) / n**2 for n in range(1, 26, 2))
        return k1.np_value(ratio) / (1 - 8 / np.pi**2 * tail)

    def in_sympy(self) -> Expr:
        tail = self._tail(lambda n, q: 2 * q / (1 + q**2) / n**2)
        return k1(*self.args).in_sympy() / (1 - 8 * tail / pi**2)


class WrittenOut(Series):
    """A series that a derivation shows in full."""

    def term(self, n: Expr) -> Expr:
        raise NotImplementedError

    def around(self, total: Expr) -> Expr:
        """The whole function, given its sum."""
        return total

    @property
    def written(self) -> Expr:
        return self.around(OddSum(self.term(self.index), (self.index, 1, S.Infinity)))

    def in_sympy(self) -> Expr:
        return self.around(Sum(self.term(2 * self.index + 1), (self.index, 0, S.Infinity)))


class TanhSeries(WrittenOut):
    def term(self, n: Expr) -> Expr:
        return tanh(n * pi * self.args[0] / 2) / n**5

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        rate = mp.pi * arguments[0]
        tail = mp.fsum(2 / (mp.exp(n * rate) + 1) / n**5 for n in _odd(rate))
        return mp.zeta(5) * 31 / 32 - tail


class SechSeries(WrittenOut):
    def term(self, n: Expr) -> Expr:
        return 1 / (n**2 * cosh(n * pi * self.args[0] / 2))

    @staticmethod
    def mp_value(*arguments: Any) -> Any:
        rate = mp.pi * arguments[0] / 2
        return mp.fsum(mp.sech(n * rate) / n**2 for n in _odd(rate))
