"""The kernel of waves: the method of initial parameters, for laws that feed back on themselves.

Where Macaulay's method has a bracket <x - a>^n, a load or a reaction enters here as a fundamental
function of x - a. Each zone starts afresh from unknown values of its states. The system is solved
with a symbol for each function of each distance, which is how handbooks print it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import factorial
from typing import Any, NamedTuple

from sympy import Dummy, Expr, Mul, S

from symmech.algebra import build
from symmech.algebra.computed import computed
from symmech.algebra.frac import Frac
from symmech.algebra.line import NumberLine, Station
from symmech.algebra.linear import Elimination, Form, accumulate
from symmech.algebra.macaulay import Series, Term
from symmech.algebra.precision import mp
from symmech.algebra.sweep import Condition
from symmech.algebra.tidy import Tidier
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.members.curve import Curve
from symmech.members.fundamental import resolvent
from symmech.members.model import MemberModel, switched
from symmech.members.solved import Names, Solved, load_series
from symmech.members.theory import Variable
from symmech.members.zones import Wave, Zone, zones
from symmech.notation.display import label
from symmech.numeric import precise

_IN_NAMES = "It is written in the constants above."
_MOST_UNKNOWNS = 16
#: Of a rate times the length. Past it, the growing functions cancel too far to compare two values.
_LONGEST_SEARCHED = 40


class Shifted(NamedTuple):
    """unknown * coefficient * a function of x - at, from there to the end of its zone."""

    unknown: Hashable
    at: Station
    zone: Zone
    wave: Wave | None  # None for the power (x - at)^number
    number: int
    coefficient: Frac


def solve(
    model: MemberModel, conditions: Sequence[Condition], system: Elimination, scope: Scope
) -> Waves:
    theory, field, cut = model.theory, scope.field, zones(model, scope)
    if any(not field(load.value).is_polynomial_in(model.line.x) for load in model.spread_loads):
        raise InputError(
            f"loads: on this {theory.noun} a spread load must be a polynomial in x. Describe it as "
            "stretches that change linearly."
        )
    terms: dict[str, list[Shifted]] = {state.name: [] for state in theory.laws}
    for zone in cut:
        for name, term in _responses(model, zone):
            terms[name].append(term)
    unknowns = [*model.restraints, *model.hinges, *(p.movement for p in reversed(theory.pairs))]
    unknowns += [(zone, state) for zone in cut[1:] for state in theory.laws]
    if len(unknowns) > _MOST_UNKNOWNS:
        raise InputError(
            f"this {theory.noun} has {len(unknowns)} unknown reactions and constants, and the "
            f"limit is {_MOST_UNKNOWNS}. Use fewer supports or segments."
        )
    series = {theory.load.name: load_series(model)}
    solved = Waves(model, series, model.statics(), conditions, {}, field.one, cut, terms, {})
    for zone in cut[1:]:
        for state in theory.laws:
            system.impose({**solved.arriving(state, zone), (zone, state): -field.one})
    for condition in (*conditions, *solved.statics):
        form = solved.at(condition.series, condition.at)
        accumulate(form, condition.equals, -field.one)
        system.impose(form)
    return replace(solved, values={k: solved.folded(v) for k, v in system.values(unknowns).items()})


def _responses(model: MemberModel, zone: Zone) -> Iterator[tuple[str, Shifted]]:
    """Each state's terms. A source f in z' gives B_n f G_n, integrated once more for each power."""
    states, matrices = list(model.theory.laws), resolvent(zone.A)[0]
    for unknown, at, state, order, size in _sources(model, zone):
        for n, B in enumerate(matrices):
            for row, target in zip(B, states, strict=True):
                if weight := row[states.index(state)] * size:
                    for wave, index, part in _fundamental(zone.wave, n + order, weight):
                        yield target.name, Shifted(unknown, at, zone, wave, index, part)


def _sources(
    model: MemberModel, zone: Zone
) -> Iterator[tuple[Hashable, Station, Variable, int, Frac]]:
    """Jumps in a state have order 0, and a load (x - at)^n / n! has order n + 1."""
    theory, line, field = model.theory, model.line, model.line.field
    if zone.start is line.start:
        yield from ((p.movement, line.start, p.movement, 0, field.one) for p in theory.pairs)
    else:
        yield from (((zone, state), zone.start, state, 0, field.one) for state in theory.laws)
    jumps: list[tuple[Hashable, Expr, Variable, Frac]] = []
    jumps += [(r, r.at, r.pair.effort, field.one * theory.jump(r.pair)) for r in model.restraints]
    jumps += [(hinge, hinge.at, hinge.pair.movement, field.one) for hinge in model.hinges]
    for load in model.point_loads:
        jumps.append((None, load.at, load.pair.effort, field(load.value) * theory.jump(load.pair)))
    for unknown, at, state, size in jumps:
        if _holds(zone, line[at], line):
            yield unknown, line[at], state, 0, size
    spread = switched(line, model.spread_loads)
    earlier = [t for t in spread.terms if line.order(t.at, zone.start) == -1]
    carried = Series.switched(line, [(zone.start, spread.function(t)) for t in earlier])
    for term in (carried + spread).terms:
        if _holds(zone, term.at, line) and term.power is not None:
            size = term.coefficient * factorial(term.power) * theory.jump(theory.pairs[0])
            yield None, term.at, theory.pairs[0].effort, term.power + 1, size


def _holds(zone: Zone, station: Station, line: NumberLine) -> bool:
    is_before_end = zone.end is line.end or line.order(station, zone.end) == -1
    return line.order(station, zone.start) != -1 and is_before_end


def _fundamental(wave: Wave | None, n: int, size: Frac) -> Iterator[tuple[Wave | None, int, Frac]]:
    """A multiple of G_n. Past the family's own functions, c G_n = x^(n-d) / (n-d)! - G_(n-d)."""
    if wave is None:
        yield None, n, size / factorial(n)
        return
    d, rate = wave.family.order, size.field(wave.rate)
    if n < d:
        yield wave, n, size / rate**n
    else:
        size /= rate**d * wave.family.factor
        yield from _fundamental(None, n - d, size)
        yield from _fundamental(wave, n - d, -size)


def _constant(expr: Expr, meanings: Mapping[Expr, Expr], spare_digits: int) -> Any:
    return precise.evaluate(expr, meanings, mp.dps + spare_digits)


def function_label(wave: Wave, index: int, u: Expr) -> Expr:
    """F_1 to F_4, where the functions have no names of their own."""
    family = wave.family
    return family.functions[index](u) if family.order == 2 else label(f"F_{index + 1}", u)


@dataclass
class Waves(Solved):
    zones: Sequence[Zone]
    terms: Mapping[str, Sequence[Shifted]]
    #: The symbol that stands for each function of each distance.
    symbols: dict[tuple[Wave, int, Expr], Dummy]

    @cached_property
    def waves(self) -> list[Wave]:
        return list(dict.fromkeys(zone.wave for zone in self.zones if zone.wave))

    def _terms(self, name: str) -> Sequence[Shifted]:
        """A derivative follows from its law."""
        if name in self.terms:
            return self.terms[name]
        names = list(self.terms)
        row = names.index(name.removesuffix("'"))
        return [
            term._replace(coefficient=term.coefficient * term.zone.A[row][column])
            for column, source in enumerate(names)
            for term in self.terms[source]
            if term.zone.A[row][column]
        ]

    def _value(self, terms: Sequence[Shifted], station: Station) -> Form:
        field, form = self.model.line.field, Form()
        for term in terms:
            gap = station.frac - term.at.frac
            if term.wave is None or not gap:
                value = gap**term.number if term.number else field.one
            else:
                key = term.wave, term.number, gap.expr
                value = field(self.symbols.setdefault(key, Dummy(real=True)))
            accumulate(form, {term.unknown: term.coefficient * value})
        return form

    def _acting(self, name: str, station: Station) -> list[Shifted]:
        line = self.model.line
        started = (term for term in self._terms(name) if line.order(term.at, station) != 1)
        return [term for term in started if _holds(term.zone, station, line)]

    def at(self, name: str, station: Station) -> Form:
        return self._value(self._acting(name, station), station)

    def arriving(self, state: Variable, zone: Zone) -> Form:
        """A state just to the left of a zone."""
        return self._value(
            [t for t in self.terms[state.name] if t.zone.end is zone.start], zone.start
        )

    def _function(self, term: Shifted, x: Expr, tidy: Tidier) -> Expr:
        gap = tidy(x - term.at.expr) if x != self.model.line.x else x - term.at.expr
        if term.wave is None:
            return gap**term.number
        return function_label(term.wave, term.number, build.product(S.One, [term.wave.rate, gap]))

    def _switch(self, term: Shifted) -> Expr:
        line = self.model.line
        on = S.One if term.at is line.start else build.bracket(line.x, term.at.expr, 0)
        return (
            on if term.zone.end is line.end else on - build.bracket(line.x, term.zone.end.expr, 0)
        )

    def _sum(self, terms: Sequence[Shifted], x: Expr, tidy: Tidier, names: Names) -> Expr:
        parts = []
        for term in terms:
            factors = [tidy(term.coefficient), self._function(term, x, tidy)]
            factors.append(S.One if term.unknown is None else names[term.unknown])
            factors.append(self._switch(term) if x == self.model.line.x else S.One)
            parts.append(Mul(*factors) if 0 in factors else build.product(S.One, factors))
        return build.total(parts)

    def shown(self, name: str, scale: Frac, tidy: Tidier, names: Names) -> Expr:
        if name in self.series:
            return super().shown(name, scale, tidy, names)
        inside = [term for term in self._terms(name) if term.at is not self.model.line.end]
        return self._sum(inside, self.model.line.x, tidy, names)

    def shown_at(self, name: str, station: Station, tidy: Tidier, names: Names) -> Expr:
        terms = [t for t in self._acting(name, station) if t.at is not self.model.line.end]
        terms = [t for t in terms if t.at is not station or not t.number]
        terms = [t for t in terms if t.unknown is None or self.values[t.unknown]]
        plain = [t._replace(wave=None) if t.at is station else t for t in terms]
        return self._sum(plain, station.expr, tidy, names)

    def written(self, value: Frac, tidy: Tidier) -> Expr:
        names = {
            symbol: function_label(wave, index, build.product(S.One, [wave.rate, tidy(gap)]))
            for (wave, index, gap), symbol in self.symbols.items()
        }
        return build.renamed(tidy(value), names)

    def closed(self, value: Frac, tidy: Tidier) -> Expr:
        return tidy(self.folded(value)).xreplace(self._meanings())

    def meaning(self, value: Frac) -> Expr:
        return value.expr.xreplace(self._meanings())

    def _meanings(self) -> dict[Expr, Expr]:
        """The rates and the symbols, in elementary functions of the problem's own."""
        found: dict[Expr, Expr] = {wave.rate: wave.meaning for wave in self.waves}
        for (wave, number, gap), symbol in self.symbols.items():
            found[symbol] = wave.family.functions[number](wave.meaning * gap)
        return found

    @cached_property
    def _reach(self) -> int:
        """The greatest rate times the length, of those that are numbers."""
        angles = (wave.meaning * self.model.length for wave in self.waves)
        return int(max((angle for angle in angles if angle.is_number), default=0))

    @cached_property
    def _is_in_numbers(self) -> bool:
        places = [station.expr for station in self.model.line.chain]
        return all(size.is_number for size in (*places, *(wave.meaning for wave in self.waves)))

    def folded(self, value: Frac) -> Frac:
        """As one constant if it is a number, or with one for each load if only they are symbols."""
        atoms = value.atoms()
        meanings = {atom: meaning for atom, meaning in self._meanings().items() if atom in atoms}
        if loads := [atom for atom in atoms if not meanings.get(atom, atom).is_number]:
            is_sum = all(s.is_Symbol and value.is_polynomial_in(s) for s in loads)
            if not (is_sum and self._is_in_numbers and meanings.keys().isdisjoint(loads)):
                return value
            load, parts = value.field(loads[0]), enumerate(value.coefficients(loads[0]))
            return sum((self.folded(part) * load**n for n, part in parts), value.field.zero)
        if not atoms:
            return value
        source = partial(_constant, value.expr, meanings, 2 * self._reach)
        return value.field(computed(source) if source() else S.Zero)

    def solved_terms(self, name: str, tidy: Tidier | None = None) -> list[tuple[Shifted, Expr]]:
        """Each function of x once, with its whole coefficient in the problem's own symbols."""
        line, sizes = self.model.line, dict[Shifted, Frac]()
        for term in (term for term in self._terms(name) if term.at is not line.end):
            size = term.coefficient * (1 if term.unknown is None else self.values[term.unknown])
            key = term._replace(unknown=None, coefficient=line.field.one)
            sizes[key] = sizes.get(key, line.field.zero) + size
        found = []
        for term, size in sizes.items():
            gap, wave = line.x - term.at.expr, term.wave
            shape = (
                wave.family.functions[term.number](wave.meaning * gap) if wave else gap**term.number
            )
            found.append((term, (self.closed(size, tidy) if tidy else self.meaning(size)) * shape))
        return found

    def solved(self, name: str) -> Series:
        line, terms = self.model.line, []
        if self._reach > _LONGEST_SEARCHED:
            raise InputError(
                f"peaks and energy are found only while {self.waves[0].rate} times the length is "
                f"below {_LONGEST_SEARCHED}, and here it is {self._reach}. Ask for values at "
                "points, or shorten the parts that are far from every load."
            )
        for term, function in self.solved_terms(name):
            terms.append(Term(None, term.at, None, line.field(function)))
            terms.append(Term(None, term.zone.end, None, -line.field(function)))
        return Series(line, terms).inside()

    def curve(self, name: str, scope: Scope, names: Callable[[], Names]) -> Curve:
        return _WaveCurve(self, name, scope, names)

    def whole(self, name: str, tidy: Tidier) -> Expr:
        return sum((f * self._switch(term) for term, f in self.solved_terms(name, tidy)), S.Zero)

    def solved_at(self, name: str, station: Station) -> Frac:
        terms = [t for t in self._acting(name, station) if t.at is not self.model.line.end]
        return self.resolved(self._value(terms, station))


class _WaveCurve(Curve):
    """Its working shows the named functions and constants, and its answer has them written out."""

    def __init__(self, waves: Waves, name: str, scope: Scope, names: Callable[[], Names]) -> None:
        self.waves, self.names, self.line = waves, names, waves.model.line
        self.scope, self.name, self.noun = scope, name, waves.model.theory.noun

    @cached_property
    def series(self) -> Series:  # type: ignore[override]
        return self.waves.solved(self.name)

    @cached_property
    def expr(self) -> Expr:
        return self.waves.whole(self.name, self.scope.tidy)

    def at(self, position: Expr) -> Answer:
        tidy, line, x = self.scope.tidy, self.line, self.line.x
        if not self.is_free(position):
            station = self.placed(position)[0]
            if all(line.order(station, other) is not None for other in line.chain):
                value = self.waves.closed(self.waves.solved_at(self.name, station), tidy)
                summary = self.waves.shown_at(self.name, station, tidy, self.names())
                return replace(self.answer(value, position), named=summary, reason=_IN_NAMES)
        summary = self.waves.shown(self.name, line.field.one, tidy, self.names())
        answer = self.answer(self.expr.xreplace({x: position}), position)
        return replace(answer, named=summary.xreplace({x: position}), reason=_IN_NAMES)
