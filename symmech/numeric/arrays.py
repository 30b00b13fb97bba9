"""An expression over NumPy arrays, with a running bound on its rounding error.

Elements whose bound is too wide are done again in extended precision, and then in mpmath. So a
formula that cancels, or reads 0/0, costs time instead of digits.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from sympy import Add, And, Expr, Max, Min, Mul, Or, Piecewise, Pow, S, SingularityFunction, atan2

from symmech.numeric import precise

Array = Any
Bounded = tuple[Array, Array]  # value, and its error in units of the rounding step
TOLERANCE = 4e-13

#: Each function, and the size of its derivative given the argument and the value.
_FUNCTIONS: dict[str, tuple[Callable[[Array], Array], Callable[[Array, Array], Array]]] = {
    "sin": (np.sin, lambda u, v: abs(np.cos(u))),
    "cos": (np.cos, lambda u, v: abs(np.sin(u))),
    "tan": (np.tan, lambda u, v: 1 + v * v),
    "sec": (lambda u: 1 / np.cos(u), lambda u, v: abs(v * np.tan(u))),
    "exp": (np.exp, lambda u, v: v),
    "log": (np.log, lambda u, v: 1 / abs(u)),
    "sinh": (np.sinh, lambda u, v: np.cosh(u)),
    "cosh": (np.cosh, lambda u, v: v),
    "tanh": (np.tanh, lambda u, v: 1),
    "asin": (np.arcsin, lambda u, v: 1 / np.sqrt(1 - u * u)),
    "acos": (np.arccos, lambda u, v: 1 / np.sqrt(1 - u * u)),
    "atan": (np.arctan, lambda u, v: 1 / (1 + u * u)),
    "asinh": (np.arcsinh, lambda u, v: 1 / np.sqrt(1 + u * u)),
    "Abs": (np.abs, lambda u, v: 1),
}


def evaluate(expr: Expr, values: Mapping[Expr, Array]) -> Array:
    """The values broadcast against each other."""
    shape = np.broadcast_shapes(*(np.shape(value) for value in values.values()))
    flat = {
        k: v if np.ndim(v) == 0 else np.broadcast_to(v, shape).ravel() for k, v in values.items()
    }
    result = np.empty(int(np.prod(shape)))
    doubtful = np.arange(result.size)
    for kind in (np.float64, np.longdouble):
        picked = {
            k: np.asarray(v if np.ndim(v) == 0 else v[doubtful], kind) for k, v in flat.items()
        }
        with np.errstate(all="ignore"):
            value, error = _Walk(picked, kind)(expr)
            result[doubtful] = value
            good = np.isfinite(value) & (error * np.finfo(kind).eps <= TOLERANCE * abs(value))
        doubtful = doubtful[~np.broadcast_to(good, doubtful.shape)]
        if not doubtful.size:
            break
    done: dict[tuple[float, ...], float] = {}
    used = [key for key in flat if key in expr.free_symbols] if doubtful.size else []
    for index in doubtful:
        point = tuple(
            float(flat[key] if np.ndim(flat[key]) == 0 else flat[key][index]) for key in used
        )
        if point not in done:
            done[point] = float(precise.evaluate(expr, dict(zip(used, point, strict=True))))
        result[index] = done[point]
    return result.reshape(shape)


def supports(expr: Expr) -> bool:
    """Whether NumPy can do all of it, with no help from mpmath."""
    if not expr.free_symbols or expr.is_Symbol:
        return True
    own = isinstance(expr, (Add, Mul, Pow, Max, Min, SingularityFunction, atan2))
    if isinstance(expr, Piecewise):
        return all(supports(value) for value, _ in expr.args)
    return (own or hasattr(expr, "np_value") or expr.func.__name__ in _FUNCTIONS) and all(
        map(supports, expr.args)
    )


def rough(expr: Expr, values: Mapping[Expr, Array]) -> Bounded:
    """In plain doubles: the value, and a bound on its error."""
    with np.errstate(all="ignore"):
        value, error = _Walk(values, np.float64, given=1)(expr)
    return value, error * np.finfo(np.float64).eps


class _Walk:
    def __init__(self, values: Mapping[Expr, Array], kind: Any, given: int = 0) -> None:
        self.kind = kind
        self.seen: dict[Expr, Bounded] = {k: (v, abs(v) if given else 0) for k, v in values.items()}

    def __call__(self, expr: Expr) -> Bounded:
        if expr not in self.seen:
            self.seen[expr] = self._node(expr)
        return self.seen[expr]

    def _node(self, expr: Expr) -> Bounded:
        if expr.is_Integer and abs(expr) < 2**53:
            return self.kind(int(expr)), 0
        if not expr.free_symbols:
            exact = precise.evaluate(expr, {}, 25)
            value = self.kind(float(exact)) + self.kind(float(exact - float(exact)))
            return value, abs(value)
        if expr.is_Add or expr.is_Mul:
            value, error = self(expr.args[0])
            for other, slack in map(self, expr.args[1:]):
                error = error + slack if expr.is_Add else error * abs(other) + slack * abs(value)
                value = value + other if expr.is_Add else value * other
                error = error + abs(value) / 2
            return value, error
        if expr.is_Pow:
            return self._power(self(expr.base), self(expr.exp))
        if isinstance(expr, SingularityFunction):
            return self._bracket(*expr.args)
        if isinstance(expr, Piecewise):
            choices = np.broadcast_arrays(*(self._holds(when) for _, when in expr.args))
            values, errors = zip(*(self(value) for value, _ in expr.args), strict=True)
            return np.select(choices, values, np.nan), np.select(choices, errors, 0)
        if isinstance(expr, atan2):
            (up, rise), (across, run) = map(self, expr.args)
            value = np.arctan2(up + 0.0, across + 0.0)  # adding zero clears the sign of -0
            slack = abs(across) * rise + abs(up) * run
            return value, np.where(slack == 0, 0, slack / (up**2 + across**2)) + abs(value)
        if hasattr(expr, "np_value"):  # one of our own, as accurate as doubles allow
            value = expr.np_value(*(np.asarray(self(arg)[0], float) for arg in expr.args))
            return value, 4 * abs(value) * (np.finfo(float).eps / np.finfo(self.kind).eps)
        name = expr.func.__name__
        if name in ("Max", "Min"):
            values, errors = zip(*map(self, expr.args), strict=True)
            pick = np.max if name == "Max" else np.min
            best, step = pick(np.broadcast_arrays(*values), axis=0), np.finfo(self.kind).eps
            rivals = zip(values, errors, strict=True)  # only what could win adds doubt
            return best, sum(np.where(abs(v - best) > 4 * step * e, 0, e) for v, e in rivals)
        if name not in _FUNCTIONS:
            return self.kind("nan"), 0  # left to mpmath
        function, slope = _FUNCTIONS[name]
        inner, slack = self(expr.args[0])
        value = function(inner)
        return value, slope(inner, value) * slack + abs(value)

    def _holds(self, when: Expr) -> Array:
        if isinstance(when, (And, Or)):
            join = np.all if isinstance(when, And) else np.any
            return join(np.broadcast_arrays(*map(self._holds, when.args)), axis=0)
        if when in (S.true, S.false):
            return np.bool_(bool(when))
        return precise.RELATIONS[when.rel_op](self(when.lhs)[0], self(when.rhs)[0])

    @staticmethod
    def _power(base: Bounded, exponent: Bounded) -> Bounded:
        (u, du), (n, dn) = base, exponent
        value = u**n
        error = np.where(du == 0, 0, abs(n * u ** (n - 1)) * du) + abs(value)
        return value, error + np.where(value * dn == 0, 0, abs(value * np.log(abs(u))) * dn)

    def _bracket(self, x: Expr, at: Expr, order: Expr) -> Bounded:
        (point, _), (start, slack) = self(x), self(at)
        # A position that rounds to the same double counts as reached.
        reached = (np.float64(point) >= np.float64(start)) & bool(order >= 0)
        if order <= 0:
            return reached.astype(self.kind), 0
        value, error = self._power((point - start, slack + abs(point - start)), self(order))
        return np.where(reached, value, 0), np.where(reached, error, 0)
