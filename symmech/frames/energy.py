"""A member's terms of the strain energy: half the integral of F G / K along it.

F and G are two of its internal forces, most often the same one, and K is a stiffness (Shigley,
Eqs. 4-15 to 4-19).
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form
from symmech.algebra.profiles import Kernel, Profile
from symmech.errors import InputError, quoted
from symmech.frames.model import Element, StoredEnergy
from symmech.frames.paths import ACTIONS
from symmech.frames.statics import Statics
from symmech.members.least_work import ForceSystem, SpringTerm

_STEADY = Kernel()


@dataclass(frozen=True, eq=False)
class MemberTerm:
    statics: Statics
    element: Element
    store: StoredEnergy
    _works: dict[tuple[ForceSystem, ForceSystem], Frac] = field(default_factory=dict, repr=False)

    @property
    def effect(self) -> str:
        return self.store.effect

    @property
    def owner(self) -> str:
        return self.element.name

    def work(self, a: ForceSystem, b: ForceSystem) -> Frac | None:
        element, store = self.element, self.store
        first = self.statics.profile(a, element, store.first)
        second = first and self.statics.profile(b, element, store.second)
        if not second:
            return None
        if (a, b) not in self._works:
            try:
                self._works[a, b] = self._integral(first, second)
            except ZeroDivisionError:
                raise InputError(
                    f"{element.key}: the energy of {quoted(element.name)} is infinite: its "
                    "stiffness falls to zero where it still carries a force. Keep the stiffness "
                    "above zero."
                ) from None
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

    def strains(self, system: ForceSystem) -> Form:
        return dict(self.statics.profile(system, self.element, self.store.first).terms.items())


FrameTerm = MemberTerm | SpringTerm


def terms_of(statics: Statics, counted: bool) -> list[FrameTerm]:
    """The terms that are counted, or those that are neglected."""
    model = statics.model
    found: list[FrameTerm] = [
        MemberTerm(statics, element, store)
        for element in model.elements
        for store in element.stores
        if store.counted == counted and ACTIONS[store.first][0] in statics.freedoms
    ]
    springs = model.restraints if counted else ()
    return found + [SpringTerm(r, r.k, r.node) for r in springs if r.k is not None]


def by_owner(terms: Iterable[FrameTerm]) -> dict[str, list[FrameTerm]]:
    found: dict[str, list[FrameTerm]] = {}
    for term in terms:
        found.setdefault(term.owner, []).append(term)
    return found


def unstrained(
    terms: Iterable[FrameTerm], systems: Mapping[Hashable, ForceSystem]
) -> Iterable[Form]:
    """Conditions on the systems' weights under which these terms store nothing."""
    for term in terms:
        conditions: dict[Hashable, Form] = {}
        for key, system in systems.items():
            for kernel, coefficient in term.strains(system).items():
                conditions.setdefault(kernel, {})[key] = coefficient
        yield from conditions.values()
