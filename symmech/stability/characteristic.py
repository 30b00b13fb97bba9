"""The characteristic equation: the determinant of the conditions, in its irreducible factors.

It is expanded without dividing, so no root is gained or lost, and each factor keeps its power.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Dummy, Expr, S, Symbol, cos, pi, sin

from symmech.algebra import build
from symmech.algebra.assumptions import Assumptions
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.tidy import Tidier
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.members.homogeneous import Row
from symmech.stability.conditions import conditions, wave_number
from symmech.stability.layout import Layout, Span

_MOST_TERMS = 4000
_MOST_SPANS = 60
_TANGENT = Dummy("t", real=True)


@dataclass(frozen=True)
class Factor:
    expr: Expr
    power: int
    #: u^2 at its lowest positive root, where that has a closed form.
    lowest: Expr | None = None


def product(factors: Sequence[Factor]) -> Expr:
    return build.product(S.One, [build.power(f.expr, f.power) for f in factors])


def characteristic(layout: Layout, u: Symbol, scope: Scope) -> list[Factor]:
    return _Expansion(layout, u, scope).factors()


class _Expansion:
    def __init__(self, layout: Layout, u: Symbol, scope: Scope) -> None:
        self.layout, self.u, self.scope = layout, u, scope
        self.field = Field()  # its own, so that the sines do not slow the problem's
        self.tidy = Tidier(Assumptions(self.field))
        #: A stand-in for each multiple of u whose sine is taken.
        self.angles: dict[Expr, Symbol] = {}

    def _waves_at(self, multiple: Expr) -> tuple[Frac, Frac]:
        angle = self.angles.setdefault(self.field(multiple).expr, Dummy(positive=True))
        return self.field(sin(angle)), self.field(cos(angle))

    def _waves(self, span: Span) -> tuple[Frac, Frac]:
        return self._waves_at(span.length * wave_number(span))

    def factors(self) -> list[Factor]:
        if len(self.layout.spans) > _MOST_SPANS:
            raise _too_long()
        found = conditions(self.layout, self.field(self.u), self.field, self._waves)
        powers: dict[Expr, list[tuple[Frac, int]]] = {}
        for whole, power in self._split(_determinant([c.row for c in found], self.field)):
            for part, times in self._by_half_angles(whole):
                powers.setdefault(self._shown(part), []).append((part, power * times))
        return [
            Factor(shown, sum(power for _, power in parts), self._lowest(parts[0][0]))
            for shown, parts in powers.items()
        ]

    def _split(self, value: Frac) -> list[tuple[Frac, int]]:
        """The factors that can vanish for a positive u."""
        value, found = value.numerator, []
        for multiple in self.angles:
            # The field writes cos^2 as 1 - sin^2, which hides a cosine that is a factor.
            sine, cosine = self._waves_at(multiple)
            while (rest := value * cosine / (1 - sine * sine)).parts()[1].is_one():
                value = rest
                found.append((cosine, 1))
        varying = (self.u, *self.angles.values())
        return found + [
            (factor, power)
            for factor, power in value.factors()[1]
            if any(map(factor.depends_on, varying)) and factor.expr != self.u
        ]

    def _by_half_angles(self, factor: Frac) -> list[tuple[Frac, int]]:
        """Symmetric and antisymmetric modes part company in the tangent of the half angle."""
        used = [(m, angle) for m, angle in self.angles.items() if factor.depends_on(angle)]
        if len(used) != 1 or factor.size == 2:
            return [(factor, 1)]
        (multiple, angle), t = used[0], self.field(_TANGENT)
        square = 1 + t * t
        halved = factor.at(cos(angle), (1 - t * t) / square).at(sin(angle), t * 2 / square)
        sine, cosine = self._waves_at(multiple / 2)

        def degree(poly: Frac) -> int:
            return len(poly.coefficients(_TANGENT)) - 1

        lost = degree(halved.denominator) - degree(halved.numerator)  # roots at infinite t
        parts = [(cosine, lost)] if lost > 0 else []
        for part, power in halved.numerator.factors()[1]:
            terms = enumerate(part.coefficients(_TANGENT))
            whole = (c * sine**n * cosine ** (degree(part) - n) for n, c in terms)
            parts.append((sum(whole, self.field.zero), power))
        return parts if len(parts) > 1 else [(factor, 1)]

    def _shown(self, factor: Frac) -> Expr:
        """One term for each product of sines and cosines."""
        numbers = factor.parts()[0].coeffs()
        largest = max(map(abs, numbers))
        if largest > 1000 and self.scope.style.decimals:
            factor /= self.field.number(largest)
        terms = [(factor, S.One)]
        for multiple, angle in self.angles.items():
            inside = build.product(S.One, [self.scope.tidy(multiple), self.u])
            for wave in (sin, cos):
                terms = [
                    (coefficient, waves * wave(inside, evaluate=False) ** n)
                    for part, waves in terms
                    for n, coefficient in enumerate(part.coefficients(wave(angle)))
                    if coefficient
                ]
        # The term in the lowest power of u leads, as in sin u - u cos u.
        lead = next(filter(None, factor.coefficients(self.u)))
        sign = 1 if lead.parts()[0].coeffs()[0] > 0 else -1
        return build.total(
            build.product(S.One, [self.tidy(coefficient * sign), waves])
            if waves != 1
            else self.tidy(coefficient * sign)
            for coefficient, waves in terms
        )

    def _lowest(self, factor: Frac) -> Expr | None:
        for multiple, angle in self.angles.items():
            if factor.depends_on(angle):
                first = {sin(angle): pi, cos(angle): pi / 2}.get(factor.expr)
                return first and (first / multiple) ** 2
        c = factor.coefficients(self.u)
        square = (-c[0] / c[2]).expr if len(c) == 3 and not c[1] else None
        return square if square is not None and self.scope.known.sign(square) == 1 else None


def _determinant(rows: Sequence[Row], field: Field) -> Frac:
    """Laplace's expansion, row by row. A band leaves only a few sets of columns open at a time."""
    last = {column: k for k, row in enumerate(rows) for column in row}
    minors = {0: field.one}  # by the set of columns used, as bits
    for k, row in enumerate(rows):
        closing = sum(1 << column for column in row if last[column] == k)
        grown: dict[int, Frac] = {}
        for used, minor in minors.items():
            for column, entry in row.items():
                key = used | 1 << column
                if key != used and key & closing == closing:
                    sign = -1 if (used >> column).bit_count() % 2 else 1
                    grown[key] = grown.get(key, field.zero) + minor * entry * sign
        minors = {used: minor for used, minor in grown.items() if minor}
        if any(minor.size > _MOST_TERMS for minor in minors.values()):
            raise _too_long()
    return next(iter(minors.values()))


def _too_long() -> InputError:
    return InputError(
        f"the characteristic equation is too long to write out (over {_MOST_TERMS:,} terms or "
        f"{_MOST_SPANS} stretches). With values, critical_load is still found without it."
    )
