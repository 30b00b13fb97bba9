"""Numbers and functions that were found numerically, and are right to a stated number of digits."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Hashable
from functools import cache
from typing import Any, Protocol

from sympy import AtomicExpr, Expr, Float, Function, S

from symmech.algebra.computed import Computed
from symmech.algebra.precision import mp

_MOST_DIGITS = 12


def digits_for(error: float) -> int:
    """How many significant digits a relative error leaves."""
    return min(_MOST_DIGITS, math.floor(-math.log10(max(error, 1e-16))))


def rounded_up(bound: float) -> Expr:
    """To one digit."""
    power = math.floor(math.log10(max(bound, 1e-300)))
    return Float(f"{math.ceil(bound / 10.0**power)}e{power}", 15)


class Estimate(Computed):
    """A positive number that exact algebra carries along as it would a symbol."""

    __slots__ = ("digits",)

    def __new__(cls, value: float, digits: int) -> Estimate:
        return AtomicExpr.__new__(cls)

    def __init__(self, value: float, digits: int) -> None:
        self._best, self.digits = (sys.maxsize, mp.mpf(value)), digits
        self._digits = str(Float(value, digits))

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return Estimate, (float(self._best[1]), self.digits)


def in_decimals(expr: Expr) -> Expr:
    """With the numbers beside each estimate multiplied out, to the digits that are right."""
    estimates = expr.atoms(Estimate)
    if not estimates:
        return expr
    digits = min(estimate.digits for estimate in estimates)
    number, rest = expr.as_independent(*expr.free_symbols, as_Add=False)
    rest = rest.xreplace({estimate: estimate.evalf(digits) for estimate in estimates})
    return rest if number == 1 else number.evalf(digits) * rest


class Source(Hashable, Protocol):
    def values(self, name: str, x: Any, y: Any) -> Any:
        """Over arrays; NaN outside the section."""

    def blur(self, name: str, x: float, y: float) -> float:
        """The error at a point."""

    def formula(self, name: str, x: str, y: str) -> str:
        """The same in SymPy's syntax."""


class Sampled(Function):
    """A function of x and y on a section: Phi, or its slope Phi_x or Phi_y."""

    is_real = True
    source: Source
    np_value: Any

    @classmethod
    def eval(cls, x: Expr, y: Expr) -> Expr | None:
        if x.free_symbols or y.free_symbols:
            return None
        value = float(cls.np_value(float(x), float(y)))
        if math.isnan(value):
            return S.NaN
        blur = cls.source.blur(cls.__name__, float(x), float(y))
        if abs(value) <= 2 * blur:
            return S.Zero
        size: Expr = Estimate(abs(value), max(digits_for(blur / abs(value)), 1))
        return size if value > 0 else -size

    def mp_value(self, x: Any, y: Any) -> Any:
        return mp.mpf(float(self.np_value(float(x), float(y))))

    def fdiff(self, argindex: int = 1) -> Expr:
        if self.func.__name__ != "Phi":
            return super().fdiff(argindex)
        return sampled(self.source, "Phi_x" if argindex == 1 else "Phi_y")(*self.args)

    def _sympystr(self, printer: Any) -> str:
        x, y = (f"({printer._print(arg)})" for arg in self.args)
        return self.source.formula(self.func.__name__, x, y)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _applied, (self.source, self.func.__name__, *self.args)


@cache
def sampled(source: Source, name: str) -> Callable[[Expr, Expr], Expr]:
    import numpy as np  # noqa: PLC0415  (a plain solve needs no NumPy)

    def on_arrays(x: Any, y: Any) -> Any:
        x, y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        return source.values(name, x.ravel(), y.ravel()).reshape(x.shape)

    members = {"source": source, **dict.fromkeys(("np_value", "_imp_"), staticmethod(on_arrays))}
    return type(name, (Sampled,), members)


def _applied(source: Source, name: str, x: Expr, y: Expr) -> Expr:
    return sampled(source, name)(x, y)
