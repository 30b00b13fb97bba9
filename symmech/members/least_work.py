"""Castigliano's theorem and least work, for beams and frames alike.

    dU/dQ = sum of integrals of F (dF/dQ) / K ds  +  sum of R (dR/dQ) / k  -  sum of D (dR/dQ)

F is an internal force and K its stiffness; R is a reaction, k its spring's rate and D the movement
of its support. A load Q moves by dU/dQ, and a redundant X makes dU/dX = 0. (Shigley, Eqs. 4-20 to
4-25.) The forces are linear in Q, so dF/dQ is the force under Q = 1, and each derivative is the
mutual work of two force systems.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from sympy import Expr

from symmech.algebra.definite import solve_definite
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form, accumulate
from symmech.errors import NoClosedFormError


@dataclass(frozen=True, eq=False)
class ForceSystem:
    """Forces in equilibrium: each unknown of statics, and under None the share of the loads."""

    values: Form

    @property
    def is_loaded(self) -> bool:
        """Whether the structure's own loads act, and its supports move."""
        return None in self.values


#: A sum of force systems, each with its weight.
Superposition = Mapping[ForceSystem, Frac]


def superposed(forces: Superposition) -> ForceSystem:
    values = Form()
    for system, weight in forces.items():
        accumulate(values, system.values, weight)
    return ForceSystem(values)


class EnergyTerm(Protocol):
    def work(self, a: ForceSystem, b: ForceSystem) -> Frac | None:
        """The forces of one system through the strains of the other; None if either has none."""


@dataclass(frozen=True, eq=False)
class SpringTerm:
    """A spring support stores R^2 / 2k."""

    restraint: Hashable
    k: Expr
    owner: str = ""
    effect = "springs"

    def work(self, a: ForceSystem, b: ForceSystem) -> Frac | None:
        first, second = a.values.get(self.restraint), b.values.get(self.restraint)
        return first * second / first.field(self.k) if first and second else None

    def strains(self, system: ForceSystem) -> Form:
        return {None: system.values[self.restraint]} if self.restraint in system.values else {}


class Arithmetic:
    """Exact sums and solutions. `remedy` is offered when the redundants grow too long."""

    exact = True

    def __init__(self, field: Field, most_terms: int, remedy: str) -> None:
        self.field, self.most_terms, self.remedy = field, most_terms, remedy

    def total(self, pairs: Iterable[tuple[Frac, Frac]]) -> Frac:
        """The sum of the products of these pairs."""
        return sum((a * b for a, b in pairs if a and b), self.field.zero)

    def solve(self, matrix: Sequence[Sequence[Frac]], right: Sequence[Frac]) -> list[Frac]:
        found = solve_definite(self.field, matrix, right, self.most_terms)
        if found is None:
            raise NoClosedFormError(
                f"the redundants run to more than {self.most_terms:,} terms, which is the limit. "
                f"{self.remedy}"
            )
        return found


@dataclass(eq=False)
class LeastWork:
    arithmetic: Arithmetic
    terms: Sequence[EnergyTerm]
    #: How far each support is moved, by its reaction.
    settlements: Mapping[Hashable, Frac]
    #: The structure's own loads, with every redundant zero.
    applied: ForceSystem
    #: A unit value of each redundant, with nothing else applied.
    redundants: Mapping[Hashable, ForceSystem]

    def __post_init__(self) -> None:
        self.field = self.arithmetic.field
        #: The redundants that least work decides.
        self.unknowns = list(self.redundants)
        self._works: dict[tuple[ForceSystem, ForceSystem], Frac] = {}

    def work(
        self, a: ForceSystem, b: ForceSystem, terms: Iterable[EnergyTerm] | None = None
    ) -> Frac:
        """The mutual work of two systems: in these terms of the energy, or else in all."""
        if terms is not None:
            return sum(filter(None, (term.work(a, b) for term in terms)), self.field.zero)
        if (a, b) not in self._works:
            self._works[a, b] = self._works[b, a] = self.work(a, b, self.strained(a))
        return self._works[a, b]

    def strained(self, system: ForceSystem) -> Sequence[EnergyTerm]:
        """The terms in which a system may store energy."""
        return self.terms

    def settlement(self, by: ForceSystem) -> Frac:
        """The supports' part of dU/dQ, where `by` is the system under Q = 1."""
        moved = (D * by.values[r] for r, D in self.settlements.items() if D and r in by.values)
        return -sum(moved, self.field.zero)

    def derivative(
        self, by: ForceSystem, forces: Superposition, terms: Sequence[EnergyTerm] | None = None
    ) -> Frac:
        """The strain energy's part of dU/dQ under these forces."""
        return self.arithmetic.total((w, self.work(by, s, terms)) for s, w in forces.items())

    def compatible(self, system: ForceSystem) -> dict[ForceSystem, Frac]:
        """The system, with the redundants that least work adds to it."""
        units = [self.redundants[key] for key in self.unknowns]
        matrix = [[self.work(a, b) for b in units] for a in units]
        right = [-self.work(a, system) for a in units]
        if system.is_loaded:
            right = [side - self.settlement(a) for side, a in zip(right, units, strict=True)]
        values = self.arithmetic.solve(matrix, right)
        return {system: self.field.one} | {s: v for s, v in zip(units, values, strict=True) if v}

    @cached_property
    def solved(self) -> Superposition:
        """The forces under the structure's own loads."""
        return self.compatible(self.applied)
