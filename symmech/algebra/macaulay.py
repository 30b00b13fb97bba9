"""Sums of Macaulay brackets c <x - a>^n, whose coefficients are linear in some unknowns.

Integrating is index arithmetic. A term that is no polynomial is kept as g(x) <x - a>^0.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

from symmech.algebra.frac import Frac
from symmech.algebra.integrals import antiderivative, integral_from, value_at
from symmech.algebra.line import NumberLine, Station
from symmech.algebra.linear import Form, accumulate


class Term(NamedTuple):
    """unknown * coefficient * <x - at>^power. A power of None means g(x) <x - at>^0."""

    unknown: Hashable
    at: Station
    power: int | None
    coefficient: Frac


class Series:
    """An immutable sum of terms along a line."""

    def __init__(self, line: NumberLine, terms: Iterable[Term] = ()) -> None:
        self.line = line
        merged: dict[tuple[Hashable, Station, int | None], Frac] = {}
        for unknown, at, power, coefficient in terms:
            key = unknown, at, power
            merged[key] = merged[key] + coefficient if key in merged else coefficient
        self.terms = [Term(*key, value) for key, value in merged.items() if value]

    @classmethod
    def switched(cls, line: NumberLine, changes: Iterable[tuple[Station, Frac]]) -> Series:
        """The sum of functions of x, each switched on at its station."""
        return cls(line, (term for at, f in changes for term in _expanded(line, None, at, f)))

    def __add__(self, other: Series) -> Series:
        return Series(self.line, self.terms + other.terms)

    def __neg__(self) -> Series:
        return self.scaled(-self.line.field.one)

    def scaled(self, factor: Frac) -> Series:
        return Series(self.line, (Term(u, at, n, c * factor) for u, at, n, c in self.terms))

    def regular(self) -> Series:
        """Without the impulses and doublets, which are zero away from their own point."""
        return self._only(t for t in self.terms if t.power is None or t.power >= 0)

    def inside(self) -> Series:
        """Without the terms at the far end, which never act on the line itself."""
        return self._only(t for t in self.regular().terms if t.at is not self.line.end)

    def _only(self, terms: Iterable[Term]) -> Series:
        kept = Series(self.line)
        kept.terms = list(terms)  # already merged
        return kept

    def function(self, term: Term) -> Frac:
        """A term as a function of x, to the right of its station."""
        if not term.power:
            return term.coefficient
        return term.coefficient * (self.line.field(self.line.x) - term.at.frac) ** term.power

    def __mul__(self, profile: Series) -> Series:
        """The product with a series that has no unknowns, such as a flexibility."""
        line, regular = self.line, self.regular()
        if [(t.at, t.power) for t in profile.terms] == [(line.start, 0)]:
            return regular.scaled(profile.terms[0].coefficient)
        parts: dict[tuple[Hashable, Station], Frac] = {}
        for term in regular.terms:
            for other in profile.terms:
                key = term.unknown, line.later(term.at, other.at)
                parts[key] = parts.get(key, 0) + self.function(term) * self.function(other)
        return Series(line, (t for key, f in parts.items() for t in _expanded(line, *key, f)))

    def integral(self) -> Series:
        return Series(self.line, map(self._integrated, self.terms))

    def _integrated(self, term: Term) -> Term:
        unknown, at, power, coefficient = term
        if power is not None:
            return Term(
                unknown, at, power + 1, coefficient / (power + 1) if power > 0 else coefficient
            )
        arguments = coefficient, self.line.x, at.frac, self.line.known
        try:
            return Term(unknown, at, None, integral_from(*arguments))
        except ZeroDivisionError:
            if at is not self.line.start:
                raise
            # At a pointed tip the constant of integration absorbs the difference.
            return Term(unknown, at, None, antiderivative(*arguments))

    def substituted(self, forms: Mapping[Hashable, Form]) -> Series:
        """With linear forms in place of some unknowns."""
        one = self.line.field.one
        return Series(
            self.line,
            (
                Term(key, at, power, coefficient * value)
                for unknown, at, power, coefficient in self.terms
                for key, value in forms.get(unknown, {unknown: one}).items()
            ),
        )

    def value(self, point: Station, terms: Iterable[Term] | None = None) -> Form:
        """The value just to the right of a point. An open order leaves an `open_step`."""
        line = self.line
        form: Form = {}
        curved: Form = {}
        for term in self.regular().terms if terms is None else terms:
            sign = line.order(point, term.at)
            if sign == -1:
                continue
            if term.power is None:
                value = term.coefficient
            else:
                value = term.coefficient * (point.frac - term.at.frac) ** term.power
            if sign is None:
                value *= line.open_step(point, term.at)
            accumulate(curved if term.power is None else form, {term.unknown: value})
        # Curved terms are summed first: each may be infinite where their sum is not.
        side = "+" if point is line.start else "-"
        accumulate(form, {key: value_at(f, line.x, point.frac, side) for key, f in curved.items()})
        return form

    def pieces(self) -> Iterator[tuple[Station, Station, Frac]]:
        """A series with no unknowns, stretch by stretch."""
        line, changes = self.line, {self.line.start: self.line.field.zero}
        for term in self.inside().terms:
            changes[term.at] = changes.get(term.at, 0) + line.settled(self.function(term))
        starts = sorted_stations(line, list(changes))
        running = line.field.zero
        for start, end in zip(starts, [*starts[1:], line.end], strict=True):
            running += changes[start]
            yield start, end, running


def sorted_stations(line: NumberLine, stations: list[Station]) -> list[Station]:
    """Raises OpenOrderError unless they have one order."""
    ordered = sorted((s for s in stations if s.rank is not None), key=lambda s: s.rank or 0)
    for station in stations:
        if station.rank is None:
            ordered.insert(sum(line.later(other, station) is station for other in ordered), station)
    return ordered


def _expanded(line: NumberLine, unknown: Hashable, at: Station, f: Frac) -> list[Term]:
    x = line.x
    if not f.depends_on(x):
        return [Term(unknown, at, 0, f)]
    if not f.is_polynomial_in(x):
        return [Term(unknown, at, None, f)]
    local = f.at(x, line.field(x) + at.frac).coefficients(x)
    return [Term(unknown, at, power, c) for power, c in enumerate(local)]
