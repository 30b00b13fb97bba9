"""The helpers that a generated module carries with it. Only those it uses are copied."""

import math
from collections.abc import Callable
from decimal import Context, Decimal, localcontext
from typing import Any

import numpy as np


def _arrays(**arguments: Any) -> list[Any]:
    """Finite real arrays of one shape."""
    for name, value in arguments.items():
        if hasattr(value, "units") or np.iscomplexobj(value):
            raise ValueError(f"{name} must be a real number or array, without a unit")
        _require(np.isfinite(np.asarray(value, float)), f"{name} must be finite")
    return list(np.broadcast_arrays(*(np.asarray(value, float) for value in arguments.values())))


def _require(holds: Any, message: str) -> None:
    if not np.all(holds):
        raise ValueError(message)


def _before(first: Any, second: Any) -> Any:
    """Whether first < second, by more than rounding."""
    first, second = np.asarray(first, float), np.asarray(second, float)
    return first < second - 1e-15 * abs(second)


def _at_most(first: Any, second: Any) -> Any:
    return np.logical_not(_before(second, first))


def _finished(value: Any, arguments: Any) -> Any:
    value = value + np.zeros(np.shape(arguments[0]) if arguments else ())
    _require(~np.isnan(value), "the formula has no real value at these arguments")
    return value[()]


def _evaluate(formula: Callable[..., Any], *arguments: Any) -> Any:
    with np.errstate(all="ignore"):
        return _finished(formula(np, *arguments), arguments)


def _evaluate_with_care(formula: Callable[..., Any], *arguments: Any) -> Any:
    """Single precision shows where a formula cancels; there it is done again to 90 digits."""
    with np.errstate(all="ignore"):
        value = np.array(formula(np, *arguments) + np.zeros(arguments[0].shape))
        rough = formula(_Singles(), *(a.astype(np.float32) for a in arguments))
        doubtful = ~(abs(rough - value) <= 2e-4 * abs(value)) | ~np.isfinite(value)
    with localcontext(Context(prec=90, traps=[])):
        for index in map(tuple, np.argwhere(doubtful)):
            exact = (Decimal(repr(float(a[index]))) for a in arguments)
            value[index] = formula(_Decimals(), *exact)
    return _finished(value, arguments)


class _Singles:
    """NumPy's functions, in single precision."""

    pi = np.float32(np.pi)

    def __getattr__(self, name: str) -> Any:
        return lambda *given: np.asarray(getattr(np, name)(*given), np.float32)


class _Decimals:
    """NumPy's names, for one decimal number at a time."""

    double, absolute, maximum, minimum = Decimal, abs, max, min

    @property
    def pi(self) -> Decimal:
        return 4 * self.arctan(1)

    def select(self, conditions: Any, choices: Any, default: Any) -> Decimal:
        chosen = (choice for holds, choice in zip(conditions, choices, strict=True) if holds)
        return Decimal(next(chosen, default))

    def divide(self, top: Any, bottom: Any) -> Decimal:
        return Decimal(top) / bottom

    def sqrt(self, u: Any) -> Decimal:
        return Decimal(u).sqrt()

    def exp(self, u: Any) -> Decimal:
        return Decimal(u).exp()

    def log(self, u: Any) -> Decimal:
        return Decimal(u).ln()

    def sin(self, u: Any) -> Decimal:
        u = Decimal(u)
        if u.is_finite() and abs(u) > 1:
            third = self.sin(u / 3)
            return third * (3 - 4 * third**2)
        return sum((u**k / math.factorial(k) * (2 - k % 4) for k in range(1, 70, 2)), Decimal())

    def cos(self, u: Any) -> Decimal:
        return 1 - 2 * self.sin(Decimal(u) / 2) ** 2

    def arctan(self, u: Any) -> Decimal:
        angle = Decimal(math.atan(u))
        for _ in range(2):  # each round triples the digits
            sine, cosine = self.sin(angle), self.cos(angle)
            angle += (u * cosine - sine) / (cosine + u * sine)
        return angle


def _integral(integrand: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """By the tanh-sinh rule, which allows a singularity at either end."""
    total, step = 0.0, 1 / 64
    for t in np.arange(-4, 4 + step / 2, step):
        share = 1 / (1 + math.exp(math.pi * math.sinh(abs(t))))
        point = low + (high - low) * share if t < 0 else high - (high - low) * share
        value = integrand(point)
        if share < 1e-14:  # so near an end that the point may round to it
            value = np.where(np.isfinite(value), value, 0)
        total = total + value * math.pi * math.cosh(t) * share * (1 - share)
    return total * step * (high - low)


def _series(term: Callable[[Any], Any], first: int) -> Any:
    """An infinite sum whose terms fall off at least as fast as 1/n^2.

    Partial sums of doubling length are extrapolated in powers of 1/n (Richardson).
    """
    total, count, row = 0.0, 0, list[Any]()
    for length in (32, 64, 128, 256, 512, 1024, 2048):
        for n in range(first + count, first + length):
            total = total + term(np.float64(n))
        if np.all(abs(term(np.float64(n))) * n <= 1e-17 * abs(total)):
            return total
        count, above, row = length, row, [total]
        for power, earlier in enumerate(above, 1):
            row.append(row[-1] + (row[-1] - earlier) / (2**power - 1))
    return row[-1]


def _special(name: str, argument: Any) -> Any:
    return np.vectorize(getattr(math, name), otypes=[float])(argument)
