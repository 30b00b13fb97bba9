"""The working of a frame, told from the solver's own force systems."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from sympy import Add, Expr, S, Symbol

from symmech.algebra.frac import Frac
from symmech.core.formula import Formula
from symmech.core.steps import Equation, Step, equation, say, step, supposed
from symmech.frames import description, laws
from symmech.frames.derivatives import MemberByMember, is_brief
from symmech.frames.energy import FrameTerm, MemberTerm, by_owner
from symmech.frames.integrands import integrand
from symmech.frames.labels import Labels
from symmech.frames.least_work import FrameLeastWork
from symmech.frames.model import Element, Inertia, NodeLoad
from symmech.frames.tidier import FrameTidier
from symmech.members.least_work import ForceSystem, Superposition
from symmech.members.least_work_steps import Differentiation, LeastWorkSteps, WrittenForces
from symmech.notation import dimensions as dim

_MOST_TERMS = 8


class FrameSteps(LeastWorkSteps):
    work: FrameLeastWork

    def __init__(self, tidier: FrameTidier, labels: Labels) -> None:
        super().__init__(tidier.work, labels.forces, labels.energy)
        self.tidier, self.labels = tidier, labels
        self.scope, self.model = tidier.scope, tidier.work.model

    def write(self, value: Frac, names: Iterable[Expr] = ()) -> Expr:
        return self.tidier.working(value, None, names)

    def result(self, value: Frac) -> Expr:
        return self.tidier(value)

    @cached_property
    def _is_unique(self) -> bool:
        return all(map(self.work.is_settled, self.work.forces.values()))

    @cached_property
    def values(self) -> dict[Expr, Expr]:
        return self.redundants_in(self.work.forces if self._is_unique else self.work.solved)

    def _members(self, slope: Differentiation, lone: NodeLoad | None = None) -> MemberByMember:
        return MemberByMember(self, self.tidier, self.labels, slope, lone)

    # ---- what every answer shares

    def steps(self) -> Iterator[Step]:
        work = self.work
        yield from self._inclined_axes()
        yield from self.choice(description.redundant(X, self.names[X]) for X in work.redundants)
        shifts = [equation(name, shift) for shift, name in self.tidier.shift_names.items()]
        if self.is_named and is_brief(self.model):
            yield from self._statics(shifts)
        elif shifts:
            yield step("Neutral axis", "It lies this far inside the centroid.", shifts)
        if work.redundants:
            yield from self._least_work()

    def _inclined_axes(self) -> Iterator[Step]:
        sheet, field, groups = self.labels.sheet, self.scope.field, dict[Inertia, list[Element]]()
        for element in self.model.elements:
            if element.inertia and "e" not in element.factors and "bending" in self.model.effects:
                groups.setdefault(element.inertia, []).append(element)
        for inertia, members in groups.items():
            M = {action: self.labels.symbol(action) for action in ("M", "M'")}
            axes = sheet.under(
                "Inclined principal axes", description.inclined(members, *M.values())
            )
            given = (
                sheet.given(n, self.tidier(field(v)), dim.STRESS if n == "E" else dim.SECOND_MOMENT)
                for n, v in inertia._asdict().items()
            )
            u = axes.define("u", laws.inclined_axes(*map(Formula, M.values()), *given), None)
            terms = (
                M[store.first] * M[store.second] * self.tidier(field(S.Half / store.stiffness))
                for store in members[0].stores
                if store.effect == "bending"
            )
            u.equations[1:] = [equation(u.label, Add(*terms))]
            yield from sheet.steps(u)

    def _least_work(self) -> Iterator[Step]:
        idle, values = [self.names[key] for key in self.work.idle], self.values
        left_open = [] if self._is_unique else idle
        lines = (equation(X, value) for X, value in values.items() if X not in left_open)
        reason = "Solve for the redundant." if len(values) == 1 else "Solve for the redundants."
        return self.least_work(
            step("Values of the redundants", reason, lines, meanings=values),
            description.idle(idle, self._is_unique) if idle else (),
            self._rigid_limit() if self._is_unique and self.is_named else (),
        )

    def _statics(self, shifts: list[Equation]) -> Iterator[Step]:
        work, model, solved = self.work, self.model, self.redundants_in(self.work.forces)
        given = "in terms of the redundants" if work.redundants else "directly"
        if reactions := self.reactions(r for r in model.restraints if r.freedoms <= model.freedoms):
            reason = f"Statics gives the reactions {given}."
            yield step("Equilibrium", reason, reactions, meanings=solved)

        integrands = {term: integrand(self.tidier, self.labels, term) for term in work.terms}
        forces: dict[tuple[Element, str], Equation] = {}
        for term, one in integrands.items():
            if isinstance(term, MemberTerm):
                value, t = self.unknown.value(one.first, one.write), term.element.path.along.t
                note = say("{} from {}", t, Symbol(term.element.origin)) if value.has(t) else ()
                if value != 0:
                    forces[term.element, term.store.first] = equation(one.label, value, note=note)
        yield step("Internal forces", description.cuts([*forces]), forces.values(), meanings=solved)

        stored: dict[FrameTerm, Expr] = {}
        for term, one in integrands.items():
            if not isinstance(term, MemberTerm):
                stored[term] = one.integral(S.Half, one.label, one.label)
            elif all((term.element, F) in forces for F in (term.store.first, term.store.second)):
                second = self.labels.action(term.element, term.store.second)
                stored[term] = one.integral(S.Half, one.label, second)
        lines = list(shifts)
        if 0 < len(stored) <= _MOST_TERMS:
            lines.append(equation(self.energy, Add(*stored.values())))
        counted = description.energy([*stored] or work.terms, self.scope)
        yield step("Strain energy", counted, lines, meanings=solved)

    def differentiated(self, title: str, slope: Differentiation, total: Expr) -> Iterator[Step]:
        if is_brief(self.model):
            words = "Differentiate each internal force with respect to {}, and integrate."
            yield self._members(slope).by_redundant(title, say(words, slope.load))

    def vanishing(self, total: Expr, *labels: Expr, note: str = "") -> Equation:
        return super().vanishing(self.tidier.with_names(total), *labels, note=note)

    def _rigid_limit(self) -> Iterator[Equation]:
        work, named = self.work, self.unknown.named
        for idle in work.idle_systems:
            parts = {s: work.work(idle, s, work.neglected) for s in (work.applied, *named)}
            scale = next(parts[s] for s in named if parts[s])
            parts = {system: part / scale for system, part in parts.items()}
            if all(map(work.is_settled, parts.values())):
                side = self.unknown.terms(parts.__getitem__, self.write)
                yield self.vanishing(side, note="least neglected energy")

    # ---- the working of one answer

    def _own_load(self, by: ForceSystem) -> tuple[Symbol, int] | None:
        """A load symbol that acts just where the dummy would, and its sign."""
        zero, applied = self.work.field.zero, self.work.applied
        elsewhere = [
            *(value for spread in self.model.spread_loads for value in spread.intensity.values()),
            *(r.imposed.expr for r in self.model.restraints),
        ]
        for symbol in sorted(self.scope.loads, key=str):
            if any(value.has(symbol) for value in elsewhere):
                continue
            slopes = {u: value.diff(symbol) for u, value in applied.values.items()}
            for sign in (1, -1):
                unknowns = {*slopes, *by.values}
                gaps = (slopes.get(u, zero) * sign - by.values.get(u, zero) for u in unknowns)
                if by.values and not any(gaps):
                    return symbol, sign
        return None

    def movement(
        self, loads: Sequence[NodeLoad], by: ForceSystem, name: Symbol, value: Expr
    ) -> Iterator[Step]:
        own = self._own_load(by)
        load, sign = own or (self.labels.dummy[loads[0].turns], 1)
        if sign < 0:
            by = ForceSystem({unknown: -size for unknown, size in by.values.items()})
        members = self._members(Differentiation(self.solved, by, load))
        held = ", with the redundants held" if self.work.redundants else ""
        summed = say("The movement is the derivative of the energy, member by member.")
        if own:
            words = "The load {} acts on the line of this movement, so differentiate by it{}."
            yield members.derivatives("Partial derivatives", say(words, load, held), None)
        else:
            dummy = description.load(loads, self.scope, load)
            reason = say("Add a dummy {}, and differentiate by it{}.", dummy, held)
            shown = self.unknown if self.is_named else self.solved
            yield members.derivatives("Dummy load", reason, shown)
            summed += say(" Now set {}.", supposed(load, "=", 0))
        yield members.theorem(summed, name, sign, value)

    def flexibility(
        self,
        at: NodeLoad,
        load: NodeLoad,
        by: ForceSystem,
        forces: Superposition,
        name: Symbol,
        value: Expr,
    ) -> Iterator[Step]:
        dummy, unit = self.labels.dummy[at.turns], WrittenForces(self.work, forces, {})
        members = self._members(Differentiation(unit, by, dummy), lone=load)
        reason = say(
            "In place of the frame's own loads, apply a unit {}, and a dummy {}.",
            description.load([load], self.scope),
            description.load([at], self.scope, dummy),
        )
        yield members.derivatives("Unit load", reason, unit)
        reason = say("Differentiate the energy, and set {}.", supposed(dummy, "=", 0))
        yield members.theorem(reason, name, 1, value)

    def energy_integrals(
        self, terms: Sequence[FrameTerm], name: Symbol, value: Expr
    ) -> Iterator[Step]:
        work, equations, meanings = self.work, [], {**self.values, name: value}
        for owner, own in by_owner(terms if is_brief(self.model) else ()).items():
            parts = {term: work.mutual(work.solved, work.solved, [term]) / 2 for term in own}
            stored = [integrand(self.tidier, self.labels, term) for term in own if parts[term]]
            if stored:
                force = self.solved.value
                written = (
                    one.integral(S.Half, force(one.first, one.write), force(one.second, one.write))
                    for one in stored
                )
                is_whole = name != self.energy and len(own) == len(terms)
                label = name if is_whole else self.labels.symbol("U", owner)
                total = meanings[label] = self.tidier.total([*filter(None, parts.values())])
                equations.append(equation(*dict.fromkeys([label, Add(*written), total])))
        if equations:
            reason = "Put the internal forces into the energy, member by member."
            yield step("Energy integrals", reason, equations, meanings=meanings)
