"""The working of a beam by energy, stretch by stretch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from sympy import Expr

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.line import Station
from symmech.algebra.macaulay import Series
from symmech.beams.castigliano_solver import BeamTerm, SolvedByEnergy
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Step, equation, joined, say, step, supposed
from symmech.members.curve import bracket_form
from symmech.members.least_work import ForceSystem, SpringTerm, superposed
from symmech.members.least_work_steps import (
    Differentiation,
    Integrand,
    LeastWorkSteps,
    WrittenIntegral,
    derivative,
    listed_sum,
    product,
)
from symmech.members.solved import Names
from symmech.notation.display import label
from symmech.notation.operations import X

_MOST_STRETCHES, _MOST_FOR_A_CURVE = 8, 4
_STORED = {"M": ("bending", "EI"), "V": ("shear", "GA")}


class _Stretch(NamedTuple):
    start: Frac
    end: Frac
    station: Station  # the last one at or before its start
    #: Left of a dummy load, what that adds to M and V beyond its share of the force system.
    dummy: dict[str, Frac] | None = None


class BeamEnergySteps(LeastWorkSteps):
    def __init__(self, solved: SolvedByEnergy, scope: Scope, names: Names) -> None:
        super().__init__(solved.series.work, names, scope.symbols.unused("U"))
        self.scope, self.model, self.reaction_values = scope, solved.model, solved.values
        self.statics, self.terms = solved.series.statics, solved.series.terms
        self.line, self.field = solved.model.line, scope.field
        self.variable = scope.symbols.unused("xi", "s")
        self.stretches = [_Stretch(a.frac, b.frac, a) for a, b in pairwise(self.line.chain)]
        self.is_brief = not self.line.loose and len(self.stretches) <= _MOST_STRETCHES
        self._tidier = scope.tidier(self.line.known.within(X, self.line.end.frac))
        self._tidier.separate[0].update(self.unknown.named.values())
        self._shown: dict[tuple[str, ...], Expr] = {}

    def write(self, value: Frac, names: Iterable[Expr] = (), variable: Expr = X) -> Expr:
        """While x is the place of the dummy load, it changes names with `variable`."""
        key = tuple(map(str, value.parts()))
        if key not in self._shown:
            self._shown[key] = self._tidier(value)
        shown = self._shown[key]
        return shown if variable == X else build.renamed(shown, {X: variable, variable: X})

    def result(self, value: Frac) -> Expr:
        return self.scope.tidy(value)

    # ---- the integrals

    def _on(self, stretch: _Stretch, series: Series) -> Frac:
        """A series as a function of x on one stretch."""
        acting = (term for term in series.terms if self.line.order(term.at, stretch.station) != 1)
        return sum(map(series.function, acting), self.field.zero)

    def _where(self, first: _Stretch, last: _Stretch) -> tuple[Expr, Expr, Expr]:
        return self.write(first.start), X, self.write(last.end)

    def _integrand(self, term: BeamTerm, stretch: _Stretch, variable: Expr = X) -> Integrand:
        write = partial(self.write, variable=variable)

        def force(system: ForceSystem) -> Frac:
            return self._on(stretch, term.force(system))

        def with_dummy(system: ForceSystem) -> Frac:
            return force(system) + (stretch.dummy[term.name] if stretch.dummy else 0)

        def integral(*factors: Expr) -> Expr:
            flexibility = write(self._on(stretch, term.flexibility))
            steady, varying = flexibility.as_independent(variable, as_Add=False)
            limits = variable, write(stretch.start), write(stretch.end)
            return product(steady, WrittenIntegral(product(*factors, varying), limits))

        return Integrand(label(term.name, X), with_dummy, force, write, integral)

    def _integrals(
        self, slope: Differentiation, stretches: Sequence[_Stretch], variable: Expr = X
    ) -> Expr:
        write = partial(self.write, variable=variable)
        integrands = [
            self._integrand(term, stretch, variable)
            for stretch in stretches
            for term in self.terms
            if self._on(stretch, term.flexibility)
        ]
        integrands += [
            Integrand.of_spring(self.work, term, self.names[term.restraint], write)
            for term in self.work.terms
            if isinstance(term, SpringTerm)
        ]
        return listed_sum([slope.integrals(integrands), write(slope.settlement)])

    def _slopes(self, slope: Differentiation, stretches: Sequence[_Stretch]) -> Iterator[Equation]:
        for term in self.terms:
            name = slope.of(label(term.name, X, slope.load))
            values = [(self._integrand(term, s).under(slope.by), s) for s in stretches]
            for value, run in groupby(values, lambda pair: pair[0]):
                alike = [stretch for _, stretch in run]
                yield equation(name, value, where=self._where(alike[0], alike[-1]))

    def _slope_meanings(self, slope: Differentiation, dummy: dict[str, Expr]) -> dict[Expr, Expr]:
        """In brackets: the reactions' part of each derivative, and the dummy load's own."""
        values = slope.by.values
        reactions = ForceSystem({r: values[r] for r in self.model.restraints if r in values})
        return {
            slope.of(label(term.name, X, slope.load)): dummy.get(term.name, 0)
            + bracket_form(term.force(reactions), self._tidier)
            for term in self.terms
        }

    # ---- what every answer shares

    def steps(self) -> Iterator[Step]:
        work, names, restraints = self.work, self.names, self.model.restraints
        yield from self.choice(names[r] for r in work.redundants)
        if self.line.open_steps:
            return
        if self.is_named:
            hinges = ", and a hinge carries no moment" if self.model.hinges else ""
            reason = f"The forces and the moments on the beam balance{hinges}."
            yield step("Equilibrium", reason, self.reactions(restraints))
            yield self._internal_forces()
        if work.redundants:
            values = (equation(names[r], self.result(v)) for r, v in self.reaction_values.items())
            reason = "Solve, and return to statics for the other reactions."
            yield from self.least_work(step("Values of the reactions", reason, values))

    def _internal_forces(self) -> Step:
        fresh, forces, lines, stored = self.scope.symbols.fresh, self.unknown, [], []
        for term in self.terms:
            name, (effect, stiffness) = label(term.name, X), _STORED[term.name]
            stored.append(say("{} in {}", name**2 / (2 * fresh(stiffness)), effect))
            if self.is_brief:
                for stretch in self.stretches:
                    value = forces.value(self._integrand(term, stretch).second, self.write)
                    lines.append(equation(name, value, where=self._where(stretch, stretch)))
            else:
                named = {system: self.field(R) for system, R in forces.named.items()}
                series = term.force(superposed({**forces.known, **named}))
                lines.append(equation(name, bracket_form(series, self._tidier)))
        reason = say("Cut the beam at {}. Each unit of length stores {}", X, joined(stored))
        if any(r.k is not None for r in self.model.restraints):
            reason += say(", and a spring stores {}", fresh("R") ** 2 / (2 * fresh("k")))
        return step("Internal forces", reason + say("."), lines)

    def differentiated(self, title: str, slope: Differentiation, total: Expr) -> Iterator[Step]:
        if self.is_brief:
            whole = slope.of(self.energy)
            lines = [*self._slopes(slope, self.stretches)]
            lines.append(equation(whole, self._integrals(slope, self.stretches), total))
            meanings = {R: R for R in self.unknown.named.values()}  # these are not yet known
            meanings |= {whole: total, **self._slope_meanings(slope, {})}
            reason = say("Differentiate the energy with respect to {}.", slope.load)
            if slope.settlement:
                reason += say(
                    " A support that moves takes the work of its reaction from the energy."
                )
            yield step(title, reason, lines, meanings=meanings)

    # ---- the working of one answer

    def _dummy(
        self, turns: bool, load: Expr, point: Frac, index: int
    ) -> tuple[Differentiation, list[_Stretch]]:
        """For a dummy load at a point of the stretch with this index, which it cuts in two."""
        statics, one, cut = self.statics, self.field.one, self.stretches[index]

        def lever(at: Expr) -> Frac:
            return one if turns else point - self.field(at)

        weights = {statics.unit("couple"): one if turns else point}
        if not turns:
            weights[statics.unit("force")] = one
        for number, hinge in enumerate(self.model.hinges):
            if self.line.order(self.line[hinge.at], cut.station) != 1:
                weights[statics.at_hinge(number)] = lever(hinge.at)
        dummy = {"M": lever(X), "V": self.field.zero if turns else -one}
        left = [s._replace(dummy=dummy) for s in (*self.stretches[:index], cut._replace(end=point))]
        stretches = [*left, cut._replace(start=point), *self.stretches[index + 1 :]]
        slope = Differentiation(self.solved, superposed(weights), load)
        return slope, [s for s in stretches if not (s.end - s.start).is_zero()]

    def _index(self, point: Frac) -> int | None:
        """The number of the stretch in which a point lies; None if that is not known."""
        signs = [self.line.known.sign(point - stretch.start) for stretch in self.stretches[1:]]
        return None if None in signs else sum(sign != -1 for sign in signs)

    def movement(self, turns: bool, position: Expr, value: Expr) -> Step:
        load = self.scope.symbols.unused("Q_M" if turns else "Q")
        name, whole = label("theta" if turns else "y", position), derivative(self.energy, load)
        reason = say(
            "Add {} {} at {}, differentiate the energy by it{}, and then set {}.",
            "an anticlockwise dummy couple" if turns else "an upward dummy force",
            load,
            X if position == X else supposed(X, "=", position),
            ", with the redundants held" if self.work.redundants else "",
            supposed(load, "=", 0),
        )
        lines, meanings, count = [], {whole: value, name: value}, len(self.stretches)
        if position == X and self.is_brief and count <= _MOST_FOR_A_CURVE:
            for number, stretch in enumerate(self.stretches):
                slope, stretches = self._dummy(turns, load, self.field(self.variable), number)
                written = self._integrals(slope, stretches, self.variable)
                where = self._where(stretch, stretch) if count > 1 else None
                lines.append(equation(name, whole, written, where=where))
        elif self.is_brief and not position.has(X):
            point = self.field(position)
            if (index := self._index(point)) is not None:
                slope, stretches = self._dummy(turns, load, point, index)
                lines += self._slopes(slope, stretches)
                lines.append(equation(name, whole, self._integrals(slope, stretches)))
                # From the dummy load itself, which puts the stretches to the test.
                step_up, ramp = (build.bracket(X, position, n) for n in (0, 1))
                own = {"M": -step_up} if turns else {"M": ramp, "V": step_up}
                meanings |= self._slope_meanings(slope, own)
        title = "Dummy couple" if turns else "Dummy load"
        return step(title, reason, lines or [equation(name, whole)], meanings=meanings)
