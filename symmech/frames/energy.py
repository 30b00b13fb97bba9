"""Strain energy as a bilinear form in the states of equilibrium.

With forces S = sum of X_i S_i, the derivative of U by X_i is work(S_i, S): the integral of each
internal force times its partial derivative, over the stiffness. A support that moves by D adds
-R D to the complementary energy.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form
from symmech.algebra.profiles import Kernel, Profile
from symmech.errors import InputError, quoted
from symmech.frames.model import Element, FrameModel, Restraint, Store
from symmech.frames.statics import State

#: A sum of states, each with its weight.
Blend = Mapping[State, Frac]
_STEADY = Kernel()


@dataclass(frozen=True, eq=False)
class MemberTerm:
    element: Element
    store: Store
    _works: dict[tuple[State, State], Frac] = field(default_factory=dict, repr=False)

    @property
    def effect(self) -> str:
        return self.store.effect

    @property
    def owner(self) -> str:
        return self.element.name

    def work(self, a: State, b: State) -> Frac | None:
        element, store = self.element, self.store
        first = a.profile(element, store.first)
        second = first and b.profile(element, store.second)
        if not second:
            return None
        if (a, b) not in self._works:
            try:
                found = self._integral(first, second)
            except ZeroDivisionError:
                raise InputError(
                    f"{element.key}: the energy of {quoted(element.name)} is infinite: its "
                    "stiffness falls to zero where it still carries a force. Keep the stiffness "
                    "above zero."
                ) from None
            self._works[a, b] = found
            if store.first == store.second:
                self._works[b, a] = self._works[a, b]
        return self._works[a, b]

    def _integral(self, first: Profile, second: Profile) -> Frac:
        path = self.element.path
        if first.terms.keys() == second.terms.keys() == {_STEADY}:  # as in every bar of a truss
            return first.terms[_STEADY] * second.terms[_STEADY] * self._flexibility
        return path.along.integral(first * second, self.store.stiffness) * path.scale

    @cached_property
    def _flexibility(self) -> Frac:
        """The integral of 1 over the stiffness."""
        path, stiffness = self.element.path, self.store.stiffness
        along = path.along
        value = along.field(stiffness)
        if not value.depends_on(along.t):
            return path.length / value
        return along.integral(Profile({_STEADY: along.field.one}), stiffness) * path.scale

    def strains(self, state: State) -> Form:
        return state.profile(self.element, self.store.first).terms


@dataclass(frozen=True, eq=False)
class SpringTerm:
    restraint: Restraint
    effect: str = "springs"

    @property
    def owner(self) -> str:
        return self.restraint.node

    def work(self, a: State, b: State) -> Frac | None:
        first, second = a.values.get(self.restraint), b.values.get(self.restraint)
        return first * second / first.field(self.restraint.k) if first and second else None

    def strains(self, state: State) -> Form:
        return {None: state.values[self.restraint]} if self.restraint in state.values else {}


Term = MemberTerm | SpringTerm


def terms_of(model: FrameModel, actions: set[str], counted: bool) -> list[Term]:
    found: list[Term] = [
        MemberTerm(element, store)
        for element in model.elements
        for store in element.stores
        if store.counted == counted and store.first in actions
    ]
    return found + [SpringTerm(r) for r in model.restraints if counted and r.k is not None]


def work(field: Field, terms: Iterable[Term], a: State, b: State) -> Frac:
    return sum(filter(None, (term.work(a, b) for term in terms)), field.zero)


def settlement(field: Field, restraints: Iterable[Restraint], state: State) -> Frac:
    """The derivative of -(sum of R D) by the state's weight."""
    moved = (r for r in restraints if r.imposed and r in state.values)
    return -sum((r.imposed * state.values[r] for r in moved), field.zero)


def unstrained(terms: Iterable[Term], states: Mapping[Hashable, State]) -> Iterable[Form]:
    """Conditions on the states' weights under which these terms store nothing."""
    for term in terms:
        conditions: dict[Hashable, Form] = {}
        for key, state in states.items():
            for kernel, coefficient in term.strains(state).items():
                conditions.setdefault(kernel, {})[key] = coefficient
        yield from conditions.values()
