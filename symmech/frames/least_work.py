"""Least work, dU/dX = 0, in a frame of which some parts are taken as rigid.

Some combinations of redundants may store none of the counted energy, as the thrust in a straight
clamped member does when only bending counts. No displacement depends on these idle ones. They take
the values that they tend to as the neglected stiffnesses grow without bound: those that make the
neglected energy least.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property

from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination, Form
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.frames.energy import FrameTerm, terms_of, unstrained
from symmech.frames.model import Element, FrameModel
from symmech.frames.rounding import RoundingArithmetic
from symmech.frames.statics import Statics
from symmech.members.least_work import ForceSystem, LeastWork, Superposition, superposed

_MOST_TERMS, _MOST_TERMS_WITH_VALUES = 6000, 1000
_REMEDY = "Give the symbols values, or put numbers in place of some."


class FrameLeastWork(LeastWork):
    """For the frame's in-plane freedoms, its out-of-plane ones, or all six."""

    arithmetic: RoundingArithmetic
    terms: Sequence[FrameTerm]

    def __init__(self, model: FrameModel, scope: Scope, freedoms: frozenset[int]) -> None:
        self.model, self.scope = model, scope
        self.statics = Statics(model, scope.field, freedoms)
        most_terms = _MOST_TERMS_WITH_VALUES if scope.values else _MOST_TERMS
        super().__init__(
            RoundingArithmetic(scope.field, most_terms, _REMEDY),
            terms_of(self.statics, counted=True),
            settlements={r: r.imposed for r in model.restraints},
            applied=self.statics.under(model.node_loads, spread=True),
            redundants=self.statics.redundants,
        )
        self._strained: dict[ForceSystem, list[FrameTerm]] = {}
        self.neglected = terms_of(self.statics, counted=False)
        #: Each combination of redundants that stores nothing, by the one that leads it.
        self.idle = self._idle()
        self.idle_systems = [superposed(weights) for weights in self.idle.values()]
        self.unknowns = [key for key in self.redundants if key not in self.idle]
        if any(not self.settlement(system).is_zero() for system in self.idle_systems):
            raise InputError(
                "supports: the frame cannot follow their movement by the effects that are counted, "
                'so its forces would be infinite. Add "axial" (or the missing one) to `effects`.'
            )

    def _idle(self) -> dict[Hashable, Superposition]:
        redundants = self.redundants
        if not redundants or all(term.effect == "shear" for term in self.neglected):
            return {}
        system = Elimination(self.field)
        for condition in unstrained(self.terms, redundants):
            system.impose(condition)
            if not system.free(redundants):
                return {}
        return {
            lead: {redundants[key]: w for key, w in system.values(redundants, lead).items() if w}
            for lead in system.free(redundants)
        }

    def strained(self, system: ForceSystem) -> list[FrameTerm]:
        if system not in self._strained:
            self._strained[system] = [term for term in self.terms if term.strains(system)]
        return self._strained[system]

    def mutual(
        self, first: Superposition, second: Superposition, terms: Sequence[FrameTerm] | None
    ) -> Frac:
        pairs = ((weight, self.derivative(by, second, terms)) for by, weight in first.items())
        return self.arithmetic.total(pairs)

    @cached_property
    def forces(self) -> Superposition:
        """`solved`, with the idle part. That holds a neglected stiffness if it is not unique."""
        found, idle, terms = dict(self.solved), self.idle_systems, self.neglected
        right = [-self.derivative(system, found, terms) for system in idle]
        if any(right):
            matrix = [[self.work(a, b, terms) for b in idle] for a in idle]
            values = self.arithmetic.solve(matrix, right)
            for weights, value in zip(self.idle.values(), values, strict=True):
                for system, weight in weights.items():
                    found[system] = found.get(system, 0) + self.arithmetic.plain(weight) * value
        return found

    def is_settled(self, force: Frac) -> bool:
        """Whether a force is free of the stand-ins for stiffnesses that were never given."""
        if not self.idle:
            return True
        known = self.scope.symbols
        strangers = (s for atom in force.atoms() for s in atom.free_symbols)
        letters = ("E", "G", "I", "J", "A", "C")
        return not any(s.is_Dummy or (s.name in letters and s.name not in known) for s in strangers)

    def force(self, form: Form) -> Frac:
        """A weighted sum of the unknowns of statics."""
        zero = self.field.zero
        return self._summed(
            lambda system: sum((system.values.get(u, zero) * w for u, w in form.items()), zero)
        )

    def action(self, element: Element, action: str, t: Frac) -> Frac:
        along, profile = element.path.along, self.statics.profile
        return self._summed(lambda system: along.value(profile(system, element, action), t))

    def _summed(self, part: Callable[[ForceSystem], Frac]) -> Frac:
        forces = self.forces if any(map(part, self.idle_systems)) else self.solved
        return self.arithmetic.total((weight, part(system)) for system, weight in forces.items())
