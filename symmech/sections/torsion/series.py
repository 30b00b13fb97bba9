"""The rectangle's coefficients, as functions of the ratio r of its sides, to any precision:

    k1 = (1 - 192 / (pi^5 r) sum tanh(n pi r / 2) / n^5) / 3
    k2 = k1 / (1 - 8 / pi^2 sum 1 / (n^2 cosh(n pi r / 2))),    for odd n.

Each is summed in a form with decaying exponentials only, so no aspect ratio overflows. `str` gives
the series itself, which SymPy alone can read back and evaluate.
Source: Boresi and Schmidt, Advanced Mechanics of Materials, chapter 6.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from types import SimpleNamespace
from typing import Any

import sympy
from sympy import Expr, Float, Function, Max, Pow, S, Sum, Symbol, cosh, exp, pi, sstr, tanh

from symmech.algebra import build
from symmech.algebra.precision import approximated, exclusive, mp

#: An mpmath number, a NumPy array or an expression; and `mp`, `floats()` or SymPy to go with it.
Number = Any
Library = Any


@cache
def floats() -> Library:
    """NumPy, under the names that mpmath has."""
    import numpy as np  # noqa: PLC0415  (a plain solve needs no NumPy)

    own = {name: getattr(np, name) for name in ("pi", "exp", "log", "sign")}
    return SimpleNamespace(**own, np=np, prec=53, mpf=float, zeta=lambda s: float(mp.zeta(s)))


def _index(expr: Expr) -> Symbol:
    taken = {symbol.name for symbol in expr.free_symbols}
    names = ("n", "m", "j", *(f"n{k}" for k in range(len(taken))))
    return Symbol(next(name for name in names if name not in taken), integer=True)


def _over_odd(term: Callable[[Number, Number], Number], r: Number, lib: Library) -> Number:
    """The sum of term(n, q) over odd n, where q = exp(-n pi r / 2) and r is at least 1."""
    if lib is sympy:
        n = _index(r)
        return Sum(term(2 * n + 1, exp(-(2 * n + 1) * pi * r / 2)), (n, 0, S.Infinity))
    return sum(term(n, lib.exp(-n * lib.pi * r / 2)) for n in range(1, lib.prec // 2, 2))


def _tanh_sum(r: Number, lib: Library) -> Number:
    return 31 * lib.zeta(5) / 32 - _over_odd(lambda n, q: 2 * q**2 / (1 + q**2) / n**5, r, lib)


def _sech_sum(r: Number, lib: Library) -> Number:
    return _over_odd(lambda n, q: 2 * q / (1 + q**2) / n**2, r, lib)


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

    @classmethod
    def mp_value(cls, *arguments: Number) -> Number:
        raise NotImplementedError

    def in_sympy(self) -> Expr:
        """The same in SymPy's own functions."""
        raise NotImplementedError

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


class _Coefficient(Series):
    """A function of the ratio of the sides, which may be taken either way round."""

    is_positive = True
    nargs = 1

    @classmethod
    def eval(cls, ratio: Expr) -> Expr | None:
        if ratio in (S.Zero, S.Infinity):
            return S.One / 3
        return cls(1 / ratio) if ratio.is_Rational and 0 < ratio < 1 else None

    @staticmethod
    def law(r: Number, lib: Library) -> Number:
        raise NotImplementedError

    @classmethod
    def mp_value(cls, *arguments: Number) -> Number:
        return cls.law(max(arguments[0], 1 / arguments[0]), mp)

    @classmethod
    def np_value(cls, ratio: Number) -> Number:
        return cls.law(floats().np.maximum(ratio, 1 / ratio), floats())

    def in_sympy(self) -> Expr:
        return self.law(Max(self.args[0], 1 / self.args[0]), sympy)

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
    def law(r: Number, lib: Library) -> Number:
        return (1 - 192 / (lib.pi**5 * r) * _tanh_sum(r, lib)) / 3


class k2(_Coefficient):
    """The greatest shear stress is T / (k2 b t^2)."""

    latex_name = "k_2"

    @staticmethod
    def law(r: Number, lib: Library) -> Number:
        return k1.law(r, lib) / (1 - 8 / lib.pi**2 * _sech_sum(r, lib))


class WrittenOut(Series):
    """A series that a derivation shows in full."""

    def term(self, n: Expr) -> Expr:
        raise NotImplementedError

    def around(self, total: Expr) -> Expr:
        """The whole function, given its sum."""
        return total

    @property
    def written(self) -> Expr:
        return self.around(OddSum(self.term(_index(self)), (_index(self), 1, S.Infinity)))

    def in_sympy(self) -> Expr:
        return self.around(Sum(self.term(2 * _index(self) + 1), (_index(self), 0, S.Infinity)))


class TanhSeries(WrittenOut):
    def term(self, n: Expr) -> Expr:
        return tanh(n * pi * self.args[0] / 2) / n**5

    @classmethod
    def mp_value(cls, *arguments: Number) -> Number:
        return _tanh_sum(arguments[0], mp)


class SechSeries(WrittenOut):
    def term(self, n: Expr) -> Expr:
        return 1 / (n**2 * cosh(n * pi * self.args[0] / 2))

    @classmethod
    def mp_value(cls, *arguments: Number) -> Number:
        return _sech_sum(arguments[0], mp)
