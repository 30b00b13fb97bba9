"""Least work: the redundants make the complementary energy least, dU/dX = 0.

Some combinations of redundants may store none of the counted energy, as the thrust in a straight
clamped member does when only bending counts. No displacement depends on them. They take the
values that they tend to as the neglected stiffnesses grow without bound: those that make the
neglected energy least.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property

from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination, Form, accumulate
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.frames import energy
from symmech.frames.energy import Blend, Term
from symmech.frames.model import Element, FrameModel
from symmech.frames.paths import ACTIONS
from symmech.frames.precision import Arithmetic
from symmech.frames.statics import State, Statics

_MOST_TERMS, _MOST_TERMS_WITH_VALUES = 6000, 1000


class LeastWork:
    """The frame's in-plane freedoms, its out-of-plane ones, or all six."""

    def __init__(self, model: FrameModel, scope: Scope, freedoms: frozenset[int]) -> None:
        self.model, self.field = model, scope.field
        self.statics = Statics(model, freedoms)
        self.states = self.statics.redundants
        self.actions = {name for name, (place, _) in ACTIONS.items() if place in freedoms}
        self.terms = energy.terms_of(model, self.actions, counted=True)
        self.neglected = energy.terms_of(model, self.actions, counted=False)
        most = _MOST_TERMS_WITH_VALUES if scope.values else _MOST_TERMS
        self.arithmetic = Arithmetic(scope.field, most)
        self.idle = self._idle()
        self.working = [key for key in self.states if key not in self.idle]
        self._works: dict[tuple[State, State], Frac] = {}

    def _idle(self) -> dict[Hashable, Form]:
        """Each combination of redundants that stores nothing, by the one that leads it."""
        if not self.states or all(term.effect == "shear" for term in self.neglected):
            return {}
        system = Elimination(self.field)
        for condition in energy.unstrained(self.terms, self.states):
            system.impose(condition)
            if not system.free(self.states):
                return {}
        return {
            lead: {key: w for key, w in system.values(self.states, lead).items() if w}
            for lead in system.free(self.states)
        }

    @cached_property
    def idle_states(self) -> list[State]:
        found = []
        for weights in self.idle.values():
            values: Form = {}
            for key, weight in weights.items():
                accumulate(values, self.states[key].values, weight)
            found.append(State(values))
        return found

    @cached_property
    def applied(self) -> State:
        """The state under the frame's own loads, with every redundant zero."""
        if any(not self.settlement(state).is_zero() for state in self.idle_states):
            raise InputError(
                "supports: the frame cannot follow their movement by the effects that are counted, "
                'so its forces would be infinite. Add "axial" (or the missing one) to `effects`.'
            )
        return self.statics.under(self.model.node_loads, spread=True)

    # ---- derivatives of the energy

    def work(self, a: State, b: State, terms: Iterable[Term] | None = None) -> Frac:
        if terms is not None:
            return energy.work(self.field, terms, a, b)
        if (a, b) not in self._works:
            self._works[a, b] = self._works[b, a] = energy.work(self.field, self.terms, a, b)
        return self._works[a, b]

    def settlement(self, state: State) -> Frac:
        return energy.settlement(self.field, self.model.restraints, state)

    def derivative(
        self, by: State, forces: Blend, terms: Sequence[Term] | None = None, moved: bool = False
    ) -> Frac:
        """dU/dQ under these forces, where `by` is the state under Q = 1."""
        pairs = [(weight, self.work(by, state, terms)) for state, weight in forces.items()]
        return self.arithmetic.total([*pairs, *[(self.settlement(by), self.field.one)] * moved])

    def mutual(self, first: Blend, second: Blend, terms: Sequence[Term] | None = None) -> Frac:
        pairs = ((weight, self.derivative(state, second, terms)) for state, weight in first.items())
        return self.arithmetic.total(pairs)

    # ---- the redundants

    def compatible(self, state: State) -> dict[State, Frac]:
        """The state, with the redundants that least work adds to it."""
        states = [self.states[key] for key in self.working]
        matrix = [[self.work(a, b) for b in states] for a in states]
        right = [-self.work(a, state) for a in states]
        if state.loaded:
            right = [side - self.settlement(a) for side, a in zip(right, states, strict=True)]
        values = self.arithmetic.solve(matrix, right)
        return {state: self.field.one} | {s: v for s, v in zip(states, values, strict=True) if v}

    @cached_property
    def straining(self) -> Blend:
        """The solved forces, but for any part that stores no counted energy."""
        return self.compatible(self.applied)

    @cached_property
    def forces(self) -> Blend:
        """The solved forces. They hold a neglected stiffness if the rigid limit is not unique."""
        found, idle, terms = dict(self.straining), self.idle_states, self.neglected
        right = [-self.derivative(state, found, terms) for state in idle]
        if any(right):
            matrix = [[self.work(a, b, terms) for b in idle] for a in idle]
            values = self.arithmetic.solve(matrix, right)
            for weights, value in zip(self.idle.values(), values, strict=True):
                parts = {self.states[key]: self.arithmetic.plain(w) for key, w in weights.items()}
                accumulate(found, parts, value)  # type: ignore[arg-type]
        return found

    def force(self, form: Form) -> Frac:
        """A weighted sum of the unknowns of statics."""
        zero = self.field.zero
        return self._summed(
            lambda state: sum((state.values.get(u, zero) * w for u, w in form.items()), zero)
        )

    def action(self, element: Element, action: str, t: Frac) -> Frac:
        along = element.path.along
        return self._summed(lambda state: along.value(state.profile(element, action), t))

    def _summed(self, part: Callable[[State], Frac]) -> Frac:
        needed = any(part(state) for state in self.idle_states)
        forces = self.forces if needed else self.straining
        return self.arithmetic.total((weight, part(state)) for state, weight in forces.items())
