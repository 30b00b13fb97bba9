"""The working of a beam by energy, stretch by stretch."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from sympy import Derivative, Expr, Integral, S

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.line import Station
from symmech.algebra.macaulay import Series
from symmech.beams.castigliano_solver import EnergyWorking, State
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Step, equation, joined, say, step, supposed
from symmech.frames.integrands import listed_sum, product
from symmech.members.curve import bracket_form
from symmech.members.theories.bending import GA
from symmech.notation.display import label
from symmech.notation.operations import X

_MOST_STRETCHES, _MOST_FOR_A_CURVE, _MOST_REDUNDANTS = 8, 4, 5


class _Part(NamedTuple):
    """One stretch of an energy integral: each force, its derivative and its flexibility."""

    start: Frac
    end: Frac
    factors: Mapping[str, tuple[Frac, Frac, Frac]]


class Teller:
    def __init__(
        self, working: EnergyWorking, scope: Scope, names: Mapping[Hashable, Expr]
    ) -> None:
        self.working, self.scope, self.names = working, scope, names
        self.model, self.line, self.field = working.model, working.line, scope.field
        self.energy, self.variable = scope.symbols.unused("U"), scope.symbols.unused("xi", "s")
        redundant = {names[r] for r in working.redundants}
        self._tidier = scope.tidier(self.line.known.within(X, self.line.end.frac))
        self._tidier.separate[0] |= redundant
        self._shown: dict[tuple[str, ...], Expr] = {}
        self.free = {name: name for name in redundant}  # meanings under which they are unknown

    def tidy(self, value: Frac) -> Expr:
        key = tuple(map(str, value.parts()))
        if key not in self._shown:
            self._shown[key] = self._tidier(value)
        return self._shown[key]

    @cached_property
    def solved(self) -> State:
        """The redundants stay as symbols if they are long."""
        working = self.working
        long = any(working.values[r].denominator.size > 2 for r in working.redundants)
        return (
            self.unknown if long and len(working.redundants) <= _MOST_REDUNDANTS else working.state
        )

    @property
    def is_brief(self) -> bool:
        return not self.line.loose and len(self.line.chain) - 1 <= _MOST_STRETCHES

    @cached_property
    def unknown(self) -> State:
        return self.working.blend({r: self.field(self.names[r]) for r in self.working.redundants})

    def _on(self, series: Series, start: Station) -> Frac:
        """A series as a function of x, on the stretch that begins at a station."""
        acting = (term for term in series.terms if self.line.order(term.at, start) != 1)
        return sum(map(series.function, acting), self.field.zero)

    def _parts(self, by: State, state: State) -> list[_Part]:
        return [
            _Part(
                start.frac,
                end.frac,
                {
                    name: (
                        self._on(state.forces[name], start),
                        self._on(by.forces[name], start),
                        self._on(f, start),
                    )
                    for name, f in self.working.flexibility.items()
                },
            )
            for start, end in pairwise(self.line.chain)
        ]

    def _stretch(self, start: Frac, end: Frac) -> tuple[Expr, Expr, Expr]:
        return self.tidy(start), X, self.tidy(end)

    def _integrals(self, parts: Sequence[_Part], by: State, state: State, variable: Expr) -> Expr:
        terms = []
        for start, end, factors in parts:
            for three in factors.values():
                if all(three):
                    force, slope, flexibility = (self._in(f, variable) for f in three)
                    steady, varying = flexibility.as_independent(variable, as_Add=False)
                    limits = variable, self.tidy(start), self.tidy(end)
                    terms.append(product(steady, Integral(product(force, slope, varying), limits)))
        for r in self.model.restraints:
            slope = by.reactions.get(r, self.field.zero)
            if r.k is not None:
                force = state.reactions.get(r, self.field.zero)
                terms.append(product(self._in(force, variable), self._in(slope, variable), 1 / r.k))
            terms.append(product(-r.imposed, self._in(slope, variable)))
        return listed_sum(terms)

    def _in(self, value: Frac, variable: Expr) -> Expr:
        """While x is the place of the dummy load, the two names change places."""
        shown = self.tidy(value)
        return shown if variable == X else build.renamed(shown, {X: variable, variable: X})

    # ---- what every answer shares

    def steps(self) -> Iterator[Step]:
        working, names = self.working, self.names
        if working.redundants:
            listed = joined(names[r] for r in working.redundants)
            count = len(working.redundants)
            left = "one reaction" if count == 1 else f"{count} reactions"
            yield step(
                "Redundants", say("Statics leaves {} unknown. Take {} as redundant.", left, listed)
            )
        if self.line.open_steps:
            return
        few = len(working.redundants) <= _MOST_REDUNDANTS
        if few:
            yield from self._statics()
        if working.redundants:
            reason = say(
                "The energy is least with respect to each redundant. Solve those equations."
            )
            if few:
                yield from self._least_work()
                reason = say("Solve, and return to statics for the other reactions.")
            solved = (equation(names[r], self.scope.tidy(v)) for r, v in working.values.items())
            yield step("Values of the reactions", reason, solved)

    def _statics(self) -> Iterator[Step]:
        working, state = self.working, self.unknown
        reactions = [
            equation(self.names[r], self.tidy(state.reactions.get(r, self.field.zero)))
            for r in self.model.restraints
            if r not in working.redundants
        ]
        hinges = ", and a hinge carries no moment" * bool(self.model.hinges)
        yield step(
            "Equilibrium", f"The forces and the moments on the beam balance{hinges}.", reactions
        )
        found = []
        for name in working.flexibility:
            series, shown = state.forces[name], label(name, X)
            if not self.is_brief:
                found.append(equation(shown, bracket_form(series, self._tidier)))
                continue
            found += [
                equation(shown, self.tidy(self._on(series, a)), where=self._stretch(a.frac, b.frac))
                for a, b in pairwise(self.line.chain)
            ]
        stores = [say("{} in bending", label("M", X) ** 2 / (2 * S(self._symbol("EI"))))]
        if GA in self.model.properties:
            stores.append(say("{} in shear", label("V", X) ** 2 / (2 * self._symbol("GA"))))
        springs = any(r.k is not None for r in self.model.restraints)
        reason = say(
            "Cut the beam at {}. Each unit of length stores {}{}.",
            X,
            joined(stores),
            say(", and a spring stores {}", self._symbol("R") ** 2 / (2 * self._symbol("k")))
            if springs
            else (),
        )
        yield step("Internal forces", reason, found)

    def _symbol(self, name: str) -> Expr:
        return self.scope.symbols.fresh(name)

    def _slopes(self, parts: Sequence[_Part], load: Expr) -> list[Equation]:
        found = []
        for name in self.working.flexibility:
            slope = Derivative(label(name, X, load), load, evaluate=False)
            for value, run in groupby(parts, lambda part: self.tidy(part.factors[name][1])):  # noqa: B023
                alike = list(run)
                found.append(
                    equation(slope, value, where=self._stretch(alike[0].start, alike[-1].end))
                )
        return found

    def _slope_meanings(self, by: State, load: Expr) -> dict[Expr, Expr]:
        return {
            Derivative(label(name, X, load), load, evaluate=False): bracket_form(
                series, self._tidier
            )
            for name, series in by.forces.items()
        }

    def _least_work(self) -> Iterator[Step]:
        working, conditions = self.working, []
        unknowns = [self.names[r] for r in working.redundants]
        for k, by in enumerate(working.redundants.values()):
            name = unknowns[k]
            terms = (
                product(self.tidy(c), u) for c, u in zip(working.matrix[k], unknowns, strict=True)
            )
            total = listed_sum([*terms, self.tidy(working.constants[k])])
            slope = Derivative(self.energy, name, evaluate=False)
            conditions.append(equation(total, 0))
            shown = [equation(slope, total)]
            if self.is_brief:
                parts = self._parts(by, self.unknown)
                written = self._integrals(parts, by, self.unknown, X)
                shown = [*self._slopes(parts, name), equation(slope, written, total)]
            reason = say("Differentiate the energy with respect to {}.{}", name, self._moved(by))
            meanings = {**self.free, **self._slope_meanings(by, name), slope: total}
            yield step(
                "Least work" + f" ({k + 1})" * (len(unknowns) > 1), reason, shown, meanings=meanings
            )
        yield step(
            "Compatibility", "The energy is least with respect to each redundant.", conditions
        )

    def _moved(self, by: State) -> str:
        moved = any(r.imposed != 0 and r in by.reactions for r in self.model.restraints)
        return " A support that moves takes the work of its reaction from the energy." * moved

    # ---- the working of one answer

    def _dummy(self, turns: bool, point: Frac, index: int) -> tuple[State, list[_Part]]:
        """The reactions and stretches for a unit load at a point in the stretch of this index."""
        working, one, start = self.working, self.field.one, self.line.chain[index]
        passed = [h for h in self.model.hinges if self.line.order(self.line[h.at], start) != 1]
        weights: list[tuple[Hashable, Frac]] = (
            [("couple", one)] if turns else [("force", one), ("couple", point)]
        )
        weights += [(h, one if turns else point - self.field(h.at)) for h in passed]
        by = working.sum((working.dummies[key], weight) for key, weight in weights)
        left = {
            "M": one if turns else point - self.field(X),
            "V": self.field.zero if turns else -one,
        }
        parts = self._parts(by, self.solved)
        at = self.field(X) if point.depends_on(self.variable) else point
        parts[index : index + 1] = parts[index]._replace(end=at), parts[index]._replace(start=at)
        for k, part in enumerate(parts[: index + 1]):
            factors = {n: (f, m + left[n], c) for n, (f, m, c) in part.factors.items()}
            parts[k] = part._replace(factors=factors)
        return by, [part for part in parts if not (part.end - part.start).is_zero()]

    def _index(self, point: Frac) -> int | None:
        known, chain_ = self.line.known, self.line.chain
        signs = [known.sign(point - station.frac) for station in chain_[1:-1]]
        return None if None in signs else sum(sign != -1 for sign in signs)

    def movement(self, turns: bool, position: Expr, value: Expr) -> Iterator[Step]:
        load = self.scope.symbols.unused("Q_M" if turns else "Q")
        name, slope = (
            label("theta" if turns else "y", position),
            Derivative(self.energy, load, evaluate=False),
        )
        kind = "an anticlockwise dummy couple" if turns else "an upward dummy force"
        held = ", with the redundants held" * bool(self.working.redundants)
        reason = say(
            "Add {} {} at {}, differentiate the energy by it{}, and then set {}.",
            kind, load, X if position == X else supposed(X, "=", position), held,
            supposed(load, "=", 0),
        )  # fmt: skip
        shown, meanings = [], {slope: value, name: value}
        state, count = self.solved, len(self.line.chain) - 1
        if position == X and self.is_brief and count <= _MOST_FOR_A_CURVE:
            for index, (start, end) in enumerate(pairwise(self.line.chain)):
                by, parts = self._dummy(turns, self.field(self.variable), index)
                written = self._integrals(parts, by, state, self.variable)
                where = self._stretch(start.frac, end.frac) if count > 1 else None
                shown.append(equation(name, slope, written, where=where))
        elif self.is_brief and not position.has(X):
            point = self.field(position)
            if (found := self._index(point)) is not None:
                by, parts = self._dummy(turns, point, found)
                shown = self._slopes(parts, load)
                shown.append(equation(name, slope, self._integrals(parts, by, state, X)))
                meanings |= self._dummy_meanings(by, turns, position, load)
        title = f"Dummy {'couple' if turns else 'load'}"
        yield step(title, reason, shown or [equation(name, slope)], meanings=meanings)

    def _dummy_meanings(self, by: State, turns: bool, at: Expr, load: Expr) -> dict[Expr, Expr]:
        """From the dummy load itself and its reactions, which puts the stretches to the test."""
        own = (
            {"M": -build.bracket(X, at, 0), "V": S.Zero}
            if turns
            else {"M": build.bracket(X, at, 1), "V": build.bracket(X, at, 0)}
        )
        reactions = State(self.working.reacting(by.reactions), by.reactions)
        meanings = self._slope_meanings(reactions, load)
        return {key: part + own[key.expr.name] for key, part in meanings.items()}
