"""A solved function along a member: its bracket form, values, extreme and changes of sign."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from sympy import Expr, S

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.line import NumberLine, Station
from symmech.algebra.macaulay import Series, Term
from symmech.algebra.precision import DIGITS
from symmech.algebra.tidy import Tidier, rounded
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError, NoClosedFormError, OpenOrderError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.numeric.piecewise import Peak, greatest_peak, sign_changes
from symmech.numeric.roots import Root

_LARGE = 60  # terms; past this the polynomial part is not factored as a whole


def bracket_form(series: Series, tidy: Tidier, names: Mapping[Any, Expr] | None = None) -> Expr:
    """A series term by term, as the working shows it. `names` gives each unknown's symbol."""
    return build.total(_shown(series, term, tidy, names or {}) for term in series.terms)


def _shown(series: Series, term: Term, tidy: Tidier, names: Mapping[Any, Expr]) -> Expr:
    line, power = series.line, term.power or 0
    factors = [] if term.unknown is None else [names[term.unknown]]
    if term.at is not line.start or power < 0:
        factors.append(build.bracket(line.x, term.at.expr, power))
    elif power:
        factors.append(build.power(line.x, power))
    return build.product(S.One, [tidy(term.coefficient), *factors])


class Curve:
    """`series` has no unknowns left. `name` labels it, as y in y(x)."""

    def __init__(self, series: Series, scope: Scope, name: str, noun: str) -> None:
        self.series, self.scope, self.name, self.noun = series.inside(), scope, name, noun
        self.line = series.line

    @cached_property
    def expr(self) -> Expr:
        """One expression for the whole member. What starts at 0 needs no bracket."""
        line, terms = self.line, self.series.terms
        for term in terms:
            line.settled(term.coefficient)
        opening = [term for term in terms if term.at is line.start]
        if sum(term.coefficient.size for term in opening) > _LARGE:
            return bracket_form(self.series, self.scope.tidy)
        whole = sum(map(self.series.function, opening), line.field.zero)
        along = self.scope.tidier(line.known.within(line.x, line.end.frac))
        rest = Series(line, (term for term in terms if term.at is not line.start))
        return build.total([along(whole), bracket_form(rest, self.scope.tidy)])

    def at(self, position: Expr) -> Answer:
        """The value just to the right of a position; just to the left at the far end."""
        if position == self.line.x:
            return self.answer(self.expr, position)
        if self.is_free(position):
            moved = {self.line.x: position}
            is_renamed = position.is_Symbol  # which keeps the form that xreplace would undo
            value = build.renamed(self.expr, moved) if is_renamed else self.expr.xreplace(moved)
            return self.answer(value, position)
        return self.answer(self.scope.tidy(self.value(position)), position)

    def is_free(self, position: Expr) -> bool:
        """Whether it holds x or a symbol of the caller's own, and so may lie anywhere."""
        return any(
            s == self.line.x or s.name not in self.scope.symbols for s in position.free_symbols
        )

    def answer(self, value: Expr, position: Expr) -> Answer:
        words = f"the position is off the {self.noun}"
        limits = ((position, words), (self.line.end.expr - position, words))
        return Answer(value, label(self.name, position), limits=limits)

    def placed(self, position: Expr) -> tuple[Station, NumberLine]:
        """Its station, and a line that knows it to lie on the member."""
        if station := self.line.find(position):
            return station, self.line
        station, line = Station(position, self.line.field(position)), copy.copy(self.line)
        try:
            line.known = line.known.given(station.frac, line.end.frac - station.frac)
        except InputError:
            length = self.scope.show(line.end.expr, dim.LENGTH)
            raise InputError(
                f"the position is off the {self.noun}, which runs from 0 to {length}. "
                "Ask for a point on it."
            ) from None
        return station, line

    def value(self, position: Expr) -> Frac:
        station, line = self.placed(position)
        series = self.series if line is self.line else Series(line, self.series.terms)
        earlier = set(line.open_steps)
        try:
            value = series.value(station).get(None, line.field.zero)
        except ZeroDivisionError:
            raise InputError(
                "it is infinite there, where the stiffness vanishes. Ask for another point."
            ) from None
        try:
            return line.settled(value)
        except OpenOrderError as error:
            # The values may place the point asked for, but never reorder the problem itself.
            error.values_may_help = station.rank is None and station not in self.line.loose
            raise
        finally:
            for flag in set(line.open_steps) - earlier:
                del line.open_steps[flag]

    @cached_property
    def pieces(self) -> list[tuple[Frac, Frac, Frac]]:
        return [(start.frac, end.frac, f) for start, end, f in self.series.pieces()]

    @cached_property
    def _search(self) -> Peak | NoClosedFormError:
        """A refusal is kept too, since it is the slower outcome."""
        try:
            return greatest_peak(self.pieces, self.line.x, self.line.known)
        except NoClosedFormError as error:
            return NoClosedFormError(error)

    @property
    def _peak(self) -> Peak:
        if isinstance(self._search, NoClosedFormError):
            raise NoClosedFormError(self._search)
        return self._search

    def _tidied(self, value: Frac, root: Root) -> Expr:
        found = self.scope.tidy(value)
        return found if root.exact else rounded(found, DIGITS)

    def greatest(self, words: str) -> Answer:
        """The signed value of greatest magnitude. `words` names the curve in the working."""
        peak = self._peak
        name = self.scope.symbols.unused(f"{self.name}_max")
        return Answer(
            self._tidied(peak.value, peak.root),
            name,
            f"Greatest {words}",
            lambda: self._peak_steps(words),
            numeric=not peak.root.exact,
        )

    def greatest_at(self, words: str) -> Answer:
        root = self._peak.root
        name = self.scope.symbols.unused(f"x_{self.name}")
        return Answer(
            self._tidied(root.at, root),
            name,
            f"Greatest {words}",
            lambda: self._peak_steps(words),
            numeric=not root.exact,
        )

    def _peak_steps(self, words: str) -> list[Step]:
        peak, x = self._peak, self.line.x
        place = self.greatest_at(words)
        title, found = f"Where the {words} is greatest", equation(place.label, place.expr)
        meanings = {place.label: place.expr}
        if peak.stationary is None:
            reason = say(
                "Comparing {} at its stationary points and at the ends of the stretches, an end "
                "gives the greatest magnitude.",
                label(self.name, x),
            )
            return [step(title, reason, [found], meanings=meanings)]
        derivative = self.scope.tidy(peak.stationary.diff(x))
        slope = label(f"{self.name}'", place.label)
        condition = equation(slope, build.renamed(derivative, {x: place.label}), 0)
        reason = say(
            "Comparing {} at its stationary points and at the ends of the stretches, a stationary "
            "point gives the greatest magnitude.",
            label(self.name, x),
        )
        meanings[slope] = S.Zero
        return [step(title, reason, [condition, found], meanings=meanings)]

    @cached_property
    def _sign_changes(self) -> list[Root]:
        return sign_changes(self.pieces, self.line.x, self.line.known)

    def sign_change(self, number: int, words: str) -> Answer:
        roots = self._sign_changes
        if number > len(roots):
            raise InputError(
                f"the {self.noun} has {len(roots) or 'no'} point{'s' * (len(roots) != 1)} of "
                f"{words}. Ask for one that it has."
            )
        root = roots[number - 1]
        return Answer(
            self._tidied(root.at, root),
            self.scope.symbols.unused(f"x_c{number}"),
            f"Point of {words}",
            numeric=not root.exact,
        )
