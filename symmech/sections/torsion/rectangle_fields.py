"""The rectangle's stress function and its slopes, at any point and to any precision.

Lengths are in units of half the thickness: the rectangle is |u| <= 1, |v| <= r. Near its ends the
series converge slowly, so their slow part is summed in closed form.
"""

from __future__ import annotations

import math
from functools import cache
from typing import ClassVar

from sympy import Expr, S, cos, cosh, pi, sin, sinh

from symmech.algebra.precision import mp
from symmech.sections.torsion.series import Library, Number, WrittenOut, alternating, floats

_SLACK = 1 + 1e-13


class _Field(WrittenOut):
    #: 0 for the stress function, 1 for its fall along u, 2 for the bare sum in its fall along v.
    part: ClassVar[int]
    nargs = 3

    @classmethod
    def eval(cls, *arguments: Expr) -> Expr | None:
        return S.Zero if cls.part and arguments[cls.part - 1] == 0 else None

    def term(self, n: Expr) -> Expr:
        u, v, r = (n * pi * argument / 2 for argument in self.args)
        wave, growth, power = ((cos, cosh, 3), (sin, cosh, 2), (cos, sinh, 2))[self.part]
        return alternating(n, wave(u) * growth(v) / (n**power * cosh(r)))

    def around(self, total: Expr) -> Expr:
        return _whole(self.part, self.args[0], total, pi)

    @classmethod
    def mp_value(cls, *arguments: Number) -> Number:
        u, v, r = arguments
        if max(abs(u), abs(v) / r) > _SLACK:
            return mp.nan
        return (_exchanged if r < 1 else _summed)(cls.part, u, v, r, mp)

    @classmethod
    def np_value(cls, u: Number, v: Number, r: Number) -> Number:
        np = floats().np
        with np.errstate(all="ignore"):
            wide = _summed(cls.part, u, v, r, floats()) if np.any(r >= 1) else 0
            tall = _exchanged(cls.part, u, v, r, floats()) if np.any(r < 1) else 0
        outside = np.maximum(abs(u), abs(v) / r) > _SLACK
        return np.where(outside, np.nan, np.where(r < 1, tall, wide))


class PhiSeries(_Field):
    part = 0

    def fdiff(self, argindex: int = 1) -> Expr:
        if argindex == 3:
            return super().fdiff(argindex)
        return -falls(*self.args)[argindex - 1]


class AcrossSeries(_Field):
    part = 1


class AlongSeries(_Field):
    part = 2


def falls(u: Expr, v: Expr, r: Expr) -> tuple[Expr, Expr]:
    """Minus the stress function's slopes."""
    return AcrossSeries(u, v, r), 16 * AlongSeries(u, v, r) / pi**2


def _whole(part: int, u: Number, total: Number, pi: Number) -> Number:
    if part == 0:
        return 1 - u**2 - 32 * total / pi**3
    return 2 * u - 16 * total / pi**2 if part == 1 else total


def _exchanged(part: int, u: Number, v: Number, r: Number, lib: Library) -> Number:
    """The same phi has a series across the other side, which is quick where this one is slow."""
    scale = (r**2, r * 16 / lib.pi**2, r * lib.pi**2 / 16)[part]
    return _summed(-part % 3, v / r, u / r, 1 / r, lib) * scale


def _summed(part: int, u: Number, v: Number, r: Number, lib: Library) -> Number:
    """The ratio of the two cosh is a decay from each end, less echoes that soon die away."""
    power, total = 2 if part else 3, 0
    for end in (1, -1):
        exponent = (1j * (1 - abs(u)) - abs(r - end * v)) * lib.pi / 2
        waves = _chi(power, exponent, lib)
        for n in range(1, int(lib.prec * 0.23) + 3, 2):
            echo = lib.exp(-n * lib.pi * r)
            waves = waves - lib.exp(n * exponent) * echo / (1 + echo) / n**power
        total = total + waves * (end if part == 2 else 1)
    return _whole(part, u, total.real * lib.sign(u) if part == 1 else total.imag, lib.pi)


def _chi(power: int, mu: Number, lib: Library) -> Number:
    """Legendre's chi: the sum of exp(n mu) / n^power. Near an end it is expanded in mu."""

    def direct() -> Number:
        return sum(lib.exp(n * mu) / n**power for n in range(1, int(lib.prec * 0.7) + 3, 2))

    def expanded() -> Number:
        total = 0
        for coefficient in _chi_coefficients(power, lib.prec):
            total = total * mu + lib.mpf(coefficient)
        logarithm = lib.log(-mu + (mu == 0))
        return total - mu ** (power - 1) * logarithm / (2 * math.factorial(power - 1))

    if lib is mp:
        return direct() if mu.real < -1 else expanded()
    return lib.np.where(mu.real < -1, direct(), expanded())


@cache
def _chi_coefficients(power: int, prec: int) -> list[Number]:
    def coefficient(k: int) -> Number:
        if k == power - 1:
            return (mp.harmonic(k) + mp.ln2) / 2
        return (1 - mp.ldexp(1, k - power)) * mp.zeta(power - k)

    with mp.workprec(prec + 10):
        return [coefficient(k) / math.factorial(k) for k in reversed(range(int(1.35 * prec) + 5))]
