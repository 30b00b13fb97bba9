"""Functions that SymPy lacks, or evaluates badly far out in a tail."""

from __future__ import annotations

import math
from collections.abc import Callable
from statistics import NormalDist
from typing import Any

from sympy import Expr, Float, Function, S, erfc, erfinv, exp, pi, sqrt

from symmech.algebra.precision import Real, exclusive, mp
from symmech.numeric import precise


class Special(Function):
    """A subclass supplies `mp_value`, and `_imp_` for arrays of doubles, which lambdify calls."""

    def np_value(self, *arguments: Any) -> Any:
        return self._imp_(*arguments)

    @exclusive
    def _eval_evalf(self, prec: int) -> Expr | None:
        if self.free_symbols:
            return None
        found = precise.evaluate(self, {}, prec // 3 + 1)
        return Float(found, precision=prec) if mp.isfinite(found) else S(found)


def elementwise(function: Callable[..., float], *arguments: Any) -> Any:
    import numpy as np  # noqa: PLC0415  (start-up time)

    return np.vectorize(function, otypes=[float])(*(np.asarray(a, float) for a in arguments))


class Phi(Special):
    """The standard normal distribution function."""

    is_positive = True
    latex_name = r"\Phi"
    python_source = (
        "def Phi(z):\n    import math\n\n"
        "    return np.vectorize(math.erfc, otypes=[float])(-z / math.sqrt(2)) / 2\n"
    )

    @classmethod
    def eval(cls, z: Expr) -> Expr | None:
        return z.args[0] if isinstance(z, Phi_inv) else S.Half if z is S.Zero else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return exp(-(self.args[0] ** 2) / 2) / sqrt(2 * pi)

    def _eval_rewrite_as_erfc(self, z: Expr, **hints: Any) -> Expr:
        return erfc(-z / sqrt(2), evaluate=False) / 2

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self._eval_rewrite_as_erfc(*self.args))})"

    def mp_value(self, z: Real) -> Real:
        return mp.nan if mp.im(z) or mp.isnan(z) else mp.ncdf(mp.re(z))

    @staticmethod
    def _imp_(z: Any) -> Any:
        return elementwise(math.erfc, -z / math.sqrt(2)) / 2


class Phi_inv(Special):
    """The standard normal quantile."""

    is_real = True
    latex_name = r"\Phi^{-1}"
    python_source = (
        "def Phi_inv(p):\n    from statistics import NormalDist\n\n"
        "    return np.vectorize(NormalDist().inv_cdf, otypes=[float])(p)\n"
    )

    @classmethod
    def eval(cls, p: Expr) -> Expr | None:
        if isinstance(1 - p, Phi):
            return -(1 - p).args[0]
        return p.args[0] if isinstance(p, Phi) else S.Zero if p is S.Half else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return sqrt(2 * pi) * exp(self**2 / 2)

    def _eval_rewrite_as_erfinv(self, p: Expr, **hints: Any) -> Expr:
        return sqrt(2) * erfinv(2 * p - 1, evaluate=False)

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self._eval_rewrite_as_erfinv(*self.args))})"

    def mp_value(self, p: Real) -> Real:
        if mp.im(p) or not 0 < p < 1:
            return {0: -mp.inf, 1: mp.inf}.get(p, mp.nan)
        if p >= 0.5:
            return -self.mp_value(1 - p) if p > 0.5 else mp.mpf(0)
        # Newton's method on ln Phi, which is concave, so it converges from any start.
        z = mp.mpf(NormalDist().inv_cdf(p)) if p > 1e-300 else -mp.sqrt(-2 * mp.log(p))
        for _ in range(40):
            tail = mp.ncdf(z)
            move = mp.log(tail / p) * tail / mp.npdf(z)
            z -= move
            if abs(move) <= 16 * mp.eps * max(1, abs(z)):
                break
        return z

    @staticmethod
    def _imp_(p: Any) -> Any:
        return elementwise(lambda q: NormalDist().inv_cdf(q) if 0 < q < 1 else math.nan, p)
