"""Functions of one variable t as sums of c t^k sin^m(t) cos^n(t), and their integrals.

Products are index arithmetic, and integrals go by recurrence. Anything else rides along in a
term's `other` factor, and is left to `integrals` or to quadrature.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from flint import fmpq
from sympy import Expr, Integral, S, Symbol, cos, cosh, exp, log, sin, sinh, tan

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.integrals import antiderivative, integral_from, value_at
from symmech.algebra.linear import accumulate
from symmech.algebra.tidy import Tidier, shortest


class Kernel(NamedTuple):
    """t^power sin^sines(t) cos^cosines(t), times `other`."""

    power: int = 0
    sines: int = 0
    cosines: int = 0
    other: Expr = S.One

    def times(self, second: Kernel) -> Kernel:
        k, m, n, other = second
        rest = self.other if other is S.One else self.other * other
        return Kernel(self.power + k, self.sines + m, self.cosines + n, rest)

    def raised(self, n: int) -> Kernel:
        return Kernel(self.power * n, self.sines * n, self.cosines * n, self.other**n)


class Profile:
    """An immutable sum of kernels, each with its coefficient."""

    __slots__ = ("terms",)

    def __init__(self, terms: Mapping[Any, Frac] | None = None) -> None:
        self.terms: dict[Any, Frac] = {k: c for k, c in (terms or {}).items() if c}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Profile) -> Profile:
        if not other.terms or not self.terms:
            return self if self.terms else other
        total = Profile(self.terms)
        accumulate(total.terms, other.terms)
        return total

    def __neg__(self) -> Profile:
        return self * -1

    def __sub__(self, other: Profile) -> Profile:
        return self + -other

    def __mul__(self, other: Profile | Frac | int) -> Profile:
        if not self.terms:
            return self
        if not isinstance(other, Profile):
            return Profile({kernel: c * other for kernel, c in self.terms.items()})
        total = Profile()
        for first, scale in self.terms.items():
            accumulate(total.terms, {first.times(k): c for k, c in other.terms.items()}, scale)
        return total

    @property
    def is_plain(self) -> bool:
        return all(kernel.other is S.One for kernel in self.terms)


@cache
def _primitive(k: int, m: int, n: int) -> dict[tuple[int, int, int], Fraction]:
    """An antiderivative of t^k sin^m cos^n."""
    found: dict[tuple[int, int, int], Fraction] = {}

    def add(terms: Mapping[tuple[int, int, int], Fraction], scale: Fraction | int) -> None:
        for key, value in terms.items():
            found[key] = found.get(key, Fraction()) + value * scale

    if n > 1:
        add(_primitive(k, m, n - 2), 1)
        add(_primitive(k, m + 2, n - 2), -1)
    elif not m and not n:
        found[k + 1, 0, 0] = Fraction(1, k + 1)
    elif k:  # by parts
        for (j, p, q), value in _primitive(0, m, n).items():
            add({(k + j, p, q): value}, 1)
            add(_primitive(k + j - 1, p, q), -k * value)
    elif n:
        found[0, m + 1, 0] = Fraction(1, m + 1)
    else:
        found[0, m - 1, 1] = Fraction(-1, m)
        if m > 1:
            add(_primitive(0, m - 2, 0), Fraction(m - 1, m))
    return found


@dataclass(frozen=True, eq=False)
class Range:
    """t from 0 to `end`. `waves` holds the sine and cosine of `end`, where they are known."""

    t: Symbol
    end: Frac
    known: Assumptions
    waves: tuple[Frac, Frac] | None = None
    _moments: dict[Kernel, Frac] = field(default_factory=dict, repr=False)

    @property
    def field(self) -> Field:
        return self.known.field

    def split(self, f: Frac) -> Profile:
        t = self.t
        if not f.depends_on(t):
            return Profile({Kernel(): f})
        if f.denominator.depends_on(t):
            return Profile({Kernel(other=f.expr): self.field.one})
        terms = [(Kernel(), f)]
        plain = {t: Kernel(power=1), sin(t): Kernel(sines=1), cos(t): Kernel(cosines=1)}
        for atom in f.atoms():
            if atom == t or self.field.holds(atom, t):
                unit = plain.get(atom, Kernel(other=atom))
                terms = [
                    (kernel.times(unit.raised(n)), c)
                    for kernel, part in terms
                    for n, c in enumerate(part.coefficients(atom))
                    if c
                ]
        return sum((Profile({kernel: c}) for kernel, c in terms), Profile())

    def function(self, profile: Profile) -> Frac:
        return self.value(profile, self.field(self.t))

    def value(self, profile: Profile, point: Frac) -> Frac:
        total = self.field.zero
        for (k, m, n, other), c in profile.terms.items():
            term = c * point**k if k else c
            if m or n:
                sine, cosine = self._waves_at(point)
                term *= sine**m * cosine**n
            if other is not S.One:
                term *= value_at(self.field(other), self.t, point, "-" if point else "+")
            total += term
        return total

    def _waves_at(self, point: Frac) -> tuple[Frac, Frac]:
        if self.waves and not point - self.end:
            return self.waves
        angle = point.expr
        return self.field(sin(angle)), self.field(cos(angle))

    def running(self, profile: Profile) -> Profile:
        """The integral from 0 to t."""
        field = self.field
        if not profile.is_plain:
            return self.split(integral_from(self.function(profile), self.t, field.zero, self.known))
        total = Profile()
        for (k, m, n, _), c in profile.terms.items():
            terms = {
                Kernel(*key): field.number(fmpq(value.numerator, value.denominator))
                for key, value in _primitive(k, m, n).items()
            }
            accumulate(total.terms, Profile(terms).terms, c)
        start = (c for (k, m, _, _), c in total.terms.items() if not k and not m)
        return total - Profile({Kernel(): sum(start, field.zero)})

    def integral(self, profile: Profile, below: Expr) -> Frac:
        """Of profile / below, over the whole range. Raises ZeroDivisionError if it diverges."""
        t, zero = self.t, self.field.zero
        if profile.is_plain and not below.has(t):
            return self._plain(profile) / self.field(below)
        above = self.function(profile)
        f = above / self.field(below)
        whole = self.split(f)
        if whole.is_plain:
            return self._plain(whole)
        if self._is_promising(f):
            found = antiderivative(f, t, zero, self.known)
            if not any(atom.has(Integral) for atom in found.atoms()):
                return value_at(found, t, self.end) - value_at(found, t, zero, "+")
        value_at(f, t, zero, "+"), value_at(f, t, self.end)  # quadrature would not see a pole
        return self._unevaluated(above, below)

    def _plain(self, profile: Profile) -> Frac:
        total = self.field.zero
        for kernel, c in profile.terms.items():
            if kernel not in self._moments:
                primitive = self.running(Profile({kernel: self.field.one}))
                self._moments[kernel] = self.value(primitive, self.end)
            total += c * self._moments[kernel]
        return total

    def _unevaluated(self, above: Frac, below: Expr) -> Frac:
        """Constants come out first, so that the same integral is the same generator."""
        t, field = self.t, self.field
        shown = shortest(
            above, Tidier(self.known if self.waves else self.known.within(t, self.end))
        )
        steady, moving = (shown / below).as_independent(t, as_Add=False)
        return field(steady) * field.generator(Integral(moving, (t, 0, self.end.expr)))

    def _is_promising(self, f: Frac) -> bool:
        """Whether to look for an antiderivative. Past a sine below the line, one may jump."""
        above, below = (
            [atom for atom in part.atoms() if self.field.holds(atom, self.t)]
            for part in (f.numerator, f.denominator)
        )
        if any(atom.has(Integral) for atom in above) or any(atom.has(log) for atom in below):
            return False
        if not any(atom.has(sin, cos, tan) for atom in above + below):
            return True
        entire = all(isinstance(atom, (sin, cos, exp, sinh, cosh)) for atom in above)
        return entire and all(isinstance(atom, exp) for atom in below)
