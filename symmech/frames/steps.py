"""The working of a frame, told from the solver's own states."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float, S, Symbol

from symmech.algebra.frac import Frac
from symmech.core.quantity import Answer
from symmech.core.steps import Equation, Step, equation, say, step, supposed
from symmech.frames import description, integrands
from symmech.frames.derivatives import Differentiation, is_brief
from symmech.frames.energy import Blend, MemberTerm, Term
from symmech.frames.inclined import inclined_steps
from symmech.frames.integrands import Loading, along, integral
from symmech.frames.model import Element, NodeLoad, Restraint
from symmech.frames.names import upright
from symmech.frames.statics import State

if TYPE_CHECKING:
    from symmech.frames.movements import Movements

_MOST_NAMED = 6  # redundants that are carried through the working as symbols
_MOST_TERMS = 8


class Teller:
    def __init__(self, movements: Movements) -> None:
        self.scope, self.work, self.names = movements.scope, movements.work, movements.names
        self.forms, self.model, self.is_settled = (
            movements.forms,
            self.work.model,
            movements.is_settled,
        )

    @cached_property
    def unknown(self) -> Loading:
        """The forces with each redundant as a symbol."""
        work = self.work
        named = {state: self.names.redundants[key] for key, state in work.states.items()}
        return Loading(self.forms, {work.applied: work.field.one}, named)

    @cached_property
    def solved(self) -> Loading:
        """The forces once the redundants are known; those stay as symbols if they are long."""
        found = Loading(self.forms, self.work.straining, {})
        return found if found.is_short() or not self.is_named else self.unknown

    @property
    def is_named(self) -> bool:
        return len(self.work.states) <= _MOST_NAMED

    @cached_property
    def _is_unique(self) -> bool:
        return all(map(self.is_settled, self.work.forces.values()))

    @cached_property
    def values(self) -> dict[Expr, Expr]:
        return self._redundants(self.work.forces if self._is_unique else self.work.straining)

    def _redundants(self, forces: Blend) -> dict[Expr, Expr]:
        zero = self.work.field.zero
        return {name: self.forms(forces.get(s, zero)) for s, name in self.unknown.named.items()}

    # ---- what every answer shares

    def steps(self) -> Iterator[Step]:
        work = self.work
        yield from inclined_steps(self.forms, self.names)
        if work.states:
            yield step("Redundants", description.redundants(self.names.redundants, self.scope))
        if self.is_named and is_brief(self.model):
            yield from self._statics()
        elif self._shifts:
            yield step("Neutral axis", "It lies this far inside the centroid.", self._shifts)
        if work.states:
            yield from self._least_work()

    @property
    def _shifts(self) -> list[Equation]:
        return [equation(name, shift) for shift, name in self.forms.shift_names.items()]

    def _statics(self) -> Iterator[Step]:
        work, names, forces = self.work, self.names, self.unknown
        given = "in terms of the redundants" if work.states else "directly"
        reactions = [
            equation(names.restraint(r), forces.value(lambda s, r=r: self._reaction(s, r)))  # type: ignore[misc]
            for r in self.model.restraints
            if r.freedoms <= self.model.freedoms and names.restraint(r) not in self.values
        ]
        solved = self.values if self._is_unique else self._redundants(work.forces)
        if reactions:
            yield step(
                "Equilibrium",
                f"Statics gives the reactions {given}.",
                reactions,
                meanings=solved,
            )
        found = {
            (element, action): value
            for element, action in self._actions(work.terms)
            if (value := forces.value(along(element, action), element.path.along)) != 0
        }
        equations = [self._force(*key, value) for key, value in found.items()]
        yield step("Internal forces", description.cuts(list(found)), equations, meanings=solved)
        labels = {term: self._labels(term, found) for term in work.terms}
        stored = [integral(self.forms, t, S.Half, *both) for t, both in labels.items() if both]
        total = [equation(names.energy, sum(stored))] * (0 < len(stored) <= _MOST_TERMS)
        yield step(
            "Strain energy",
            description.energy([t for t in labels if labels[t]] or work.terms, self.scope),
            self._shifts + total,
            meanings=solved,
        )

    def _reaction(self, state: State, restraint: Restraint) -> Frac:
        return state.values.get(restraint, self.work.field.zero)

    @staticmethod
    def _actions(terms: Sequence[Term]) -> list[tuple[Element, str]]:
        members = (term for term in terms if isinstance(term, MemberTerm))
        return list(dict.fromkeys((term.element, term.store.first) for term in members))

    def _labels(self, term: Term, found: Mapping[Any, Expr]) -> list[Expr]:
        if not isinstance(term, MemberTerm):
            return [self.names.restraint(term.restraint)] * 2
        keys = [(term.element, action) for action in (term.store.first, term.store.second)]
        return [self.names.action(*key) for key in keys] if found.keys() >= set(keys) else []

    def _force(self, element: Element, action: str, value: Expr) -> Equation:
        t = element.path.along.t
        note = say("{} from {}", t, upright(element.origin)) if value.has(t) else ()
        return equation(self.names.action(element, action), value, note=note)

    def _least_work(self) -> Iterator[Step]:
        work, names = self.work, self.names
        conditions: list[Equation] = []
        for key in work.working if self.is_named else ():
            state, name = work.states[key], names.redundants[key]
            working = Differentiation(self, self.unknown, state, name, moved=True)
            if is_brief(self.model):
                title = (
                    "Least work"
                    if len(work.working) == 1
                    else f"Least work ({len(conditions) + 1})"
                )
                reason = say(
                    "Differentiate each internal force with respect to {}, and integrate.", name
                )
                yield working.step(title, reason)
            conditions.append(
                self._vanishing(self.forms.with_names(working.total), working.slope(names.energy))
            )
        if work.idle and self._is_unique and self.is_named:
            conditions += self._rigid_limit()
        meanings = {
            **self.values,
            **{shown.sides[0]: S.Zero for shown in conditions if len(shown.sides) > 2},
        }
        reason = description.least_work(
            self.model, [names.redundants[key] for key in work.idle], self._is_unique, self.is_named
        )
        if conditions:
            yield step("Compatibility", reason, conditions, meanings=meanings)
            reason = say("Solve for the redundant{}.", "s" * (len(self.values) > 1))
        unsettled = [] if self._is_unique else [names.redundants[key] for key in work.idle]
        solved = (equation(n, value) for n, value in self.values.items() if n not in unsettled)
        yield step("Values of the redundants", reason, solved, meanings=self.values)

    def _vanishing(self, total: Expr, *labels: Expr, note: str = "") -> Equation:
        known, rest = total.as_independent(*self.values, as_Add=True)
        remark = (note,) * bool(note)
        if known != 0 and total.has(Float):  # decimals never sum to exactly zero
            return equation(rest, -known, note=remark)
        return equation(*labels, total, 0, note=remark)

    def _rigid_limit(self) -> Iterator[Equation]:
        work = self.work
        for idle in work.idle_states:
            parts = {s: work.work(idle, s, work.neglected) for s in self.unknown.states}
            scale = next(parts[s] for s in self.unknown.named if parts[s])
            if all(self.is_settled(part / scale) for part in parts.values()):
                side = self.unknown.terms(lambda s, p=parts, k=scale: p[s] / k)  # type: ignore[misc]
                yield self._vanishing(side, note="least neglected energy")

    # ---- the working of one answer

    def _own_load(self, loads: Sequence[NodeLoad], by: State) -> tuple[Symbol, int] | None:
        """A load symbol that acts just where the dummy would, and its sign."""
        field, applied = self.work.field, self.work.applied
        elsewhere = [
            *(value for spread in self.model.spread_loads for value in spread.intensity.values()),
            *(r.imposed.expr for r in self.model.restraints),
        ]
        for symbol in sorted(self.scope.loads, key=str):
            if any(value.has(symbol) for value in elsewhere):
                continue
            slopes = {u: value.diff(symbol) for u, value in applied.values.items()}
            for sign in (1, -1):
                gaps = (
                    slopes.get(u, field.zero) * sign - by.values.get(u, field.zero)
                    for u in {*slopes, *by.values}
                )
                if by.values and not any(gaps):
                    return symbol, sign
        return None

    def movement(
        self, loads: Sequence[NodeLoad], by: State, name: Symbol, value: Expr
    ) -> Iterator[Step]:
        own = self._own_load(loads, by)
        load, sign = own or (self.names.dummy[loads[0].turns], 1)
        if sign < 0:
            by = State({unknown: -size for unknown, size in by.values.items()})
        working = Differentiation(self, self.solved, by, load, moved=True)
        held = ", with the redundants held" * bool(self.work.states)
        where = description.dummy(loads, self.scope)
        if own:
            reason = say(
                "The load {} acts on the line of this movement, so differentiate by it{}.",
                load,
                held,
            )
            yield from working.derivatives("Partial derivatives", reason)
        else:
            reason = say(
                "Add a dummy {} {} {}, and differentiate by it{}.", where[0], load, where[1], held
            )
            shown = self.unknown if self.is_named else self.solved
            yield from working.derivatives("Dummy load", reason, shown)
        after = () if own else say(" Now set {}.", supposed(load, "=", 0))
        reason = say("The movement is the derivative of the energy, member by member.{}", after)
        yield working.integrals("Castigliano's theorem", reason, name, sign, value)

    def flexibility(
        self, at: NodeLoad, load: NodeLoad, by: State, forces: Blend, name: Symbol, value: Expr
    ) -> Iterator[Step]:
        dummy, unit = self.names.dummy[at.turns], Loading(self.forms, forces, {})
        working = Differentiation(self, unit, by, dummy, lone=load)
        reason = say(
            "In place of the frame's own loads, apply a unit {} {}, and a dummy {} {} {}.",
            *description.dummy([load], self.scope),
            description.dummy([at], self.scope)[0],
            dummy,
            description.dummy([at], self.scope)[1],
        )
        yield from working.derivatives("Unit load", reason, unit)
        reason = say("Differentiate the energy, and set {}.", supposed(dummy, "=", 0))
        yield working.integrals("Castigliano's theorem", reason, name, 1, value)

    @staticmethod
    def rate(flexibility: Answer, name: Symbol, rate: Expr) -> Step:
        shown = [
            equation(flexibility.label, flexibility.expr),
            equation(name, 1 / flexibility.label),
        ]
        meanings = {flexibility.label: flexibility.expr, name: rate}
        return step(
            "Flexibility", "The rate is the load for a unit movement.", shown, meanings=meanings
        )

    def energy(self, terms: Sequence[Term], name: Symbol, value: Expr) -> Iterator[Step]:
        work, forces = self.work, self.solved
        if not is_brief(self.model):
            return
        equations, meanings = [], {**self.values, name: value}
        for owner, own in integrands.by_owner(terms):
            stored = [(t, work.mutual(work.straining, work.straining, [t]) / 2) for t in own]
            stored = [(term, part) for term, part in stored if part]
            if stored:
                written = (
                    integral(self.forms, term, S.Half, forces.force(term, 0), forces.force(term, 1))
                    for term, _ in stored
                )
                total = self.forms.total([part for _, part in stored])
                label = (
                    name
                    if name != self.names.energy and len(own) == len(terms)
                    else self.names.symbol("U", owner)
                )
                meanings[label] = total
                equations.append(equation(*dict.fromkeys([label, sum(written), total])))
        if equations:
            reason = "Put the internal forces into the energy, member by member."
            yield step("Energy integrals", reason, equations, meanings=meanings)
