"""Sees identities among functions, such as sin 2t = 2 sin t cos t, by evaluating them.

An analytic function that vanishes to 50 digits at a generic point is taken to be zero. Roots,
logarithms and inverse functions have branches, so they must vanish at many points far apart.
A function with a kink may vanish on a whole region, so it is never taken to be zero.
"""

from __future__ import annotations

import random
from collections.abc import Sequence

import sympy
from flint import fmpq
from sympy import Expr, Rational, S, Symbol

from symmech.algebra.precision import approximated, mp

_DIGITS = 60
_POINTS = 16
_KINKED = (
    sympy.Abs, sympy.Max, sympy.Min, sympy.atan2, sympy.Piecewise, sympy.SingularityFunction,
    sympy.sign, sympy.Heaviside, sympy.floor, sympy.ceiling,
)  # fmt: skip
_BRANCHED = (sympy.Pow, sympy.log, sympy.asin, sympy.acos, sympy.atan, sympy.acosh)


class Prober:
    def __init__(self) -> None:
        self._values: dict[tuple[Expr, int], mp.mpc] = {}

    def vanishes(
        self,
        used: Sequence[Expr],
        atoms: Sequence[Expr],
        terms: Sequence[tuple[tuple[int, ...], fmpq]],
    ) -> bool:
        """For a polynomial in `atoms`, of which `used` appear."""
        functions = [atom for atom in used if not (atom.is_Symbol or atom is S.Pi)]
        varying = [atom for atom in functions if atom.free_symbols]
        if not functions or any(atom.has(*_KINKED) for atom in varying):
            return False
        branched = any(isinstance(atom, _BRANCHED) for atom in varying)
        many = branched and not any(atom.has(sympy.Integral) for atom in varying)
        with mp.workdps(_DIGITS):
            for point in range(_POINTS if many else 1):
                values = [
                    mp.fprod(
                        self._value(a, point) ** int(n)
                        for a, n in zip(atoms, powers, strict=False)
                        if n
                    )
                    * int(coefficient.p)
                    / int(coefficient.q)
                    for powers, coefficient in terms
                ]
                if not abs(mp.fsum(values)) < 1e-52 * mp.fsum(values, absolute=True):
                    return False
        return True

    def _value(self, atom: Expr, point: int) -> mp.mpc:
        if (atom, point) not in self._values:
            numbers = {symbol: _number(symbol, point) for symbol in atom.free_symbols}
            try:
                value = approximated(atom.xreplace(numbers))
            except (ValueError, AttributeError, ZeroDivisionError):
                value = mp.nan
            self._values[atom, point] = value
        return self._values[atom, point]


def _number(symbol: Symbol, point: int) -> Expr:
    rng = random.Random(f"{symbol.name} {getattr(symbol, 'dummy_index', '')} {point}")
    number = Rational(rng.randrange(10**9, 2 * 10**9), 1_400_000_001)
    if point:
        number *= Rational(2) ** rng.randint(-point, point)
    return -number if point and not symbol.is_positive and rng.random() < 0.5 else number
