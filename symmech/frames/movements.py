"""Castigliano's theorem: a load moves by the derivative of the energy with respect to it.

A unit dummy load gives the partial derivatives of the internal forces. The redundants may be held
while differentiating, because the energy is least with respect to each of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, Integral, Symbol

from symmech.algebra.frac import Frac
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Step
from symmech.errors import InputError, MechanismError, quoted, suggest
from symmech.frames.energy import Blend, Term
from symmech.frames.forms import Forms
from symmech.frames.layout import joined_name
from symmech.frames.least_work import LeastWork
from symmech.frames.model import NodeLoad
from symmech.frames.names import Names
from symmech.frames.statics import State
from symmech.frames.stiffness import EFFECTS
from symmech.notation import dimensions as dim

if TYPE_CHECKING:
    from symmech.frames.steps import Teller

_CAUSES = (*EFFECTS, "springs", "settlement")


@dataclass(frozen=True)
class Movements:
    scope: Scope
    work: LeastWork
    names: Names

    @cached_property
    def forms(self) -> Forms:
        return Forms(self.scope, self.work)

    @cached_property
    def teller(self) -> Teller:
        from symmech.frames.steps import Teller

        return Teller(self)

    def is_settled(self, force: Frac) -> bool:
        """Whether a force is free of the stand-ins for stiffnesses that were never given."""
        if not self.work.idle:
            return True
        known = self.scope.symbols
        strangers = (s for atom in force.atoms() for s in atom.free_symbols)
        letters = ("E", "G", "I", "J", "A", "C")
        return not any(s.is_Dummy or (s.name in letters and s.name not in known) for s in strangers)

    def _dummy(self, loads: Sequence[NodeLoad]) -> State:
        try:
            return self.work.statics.under(loads)
        except MechanismError:
            raise MechanismError(
                "nothing holds the frame against this movement, so it has no one value. Add a "
                "support, or ask for a relative_displacement."
            ) from None

    def _notes(self, *states: State) -> tuple[str, ...]:
        """For a movement that is measured from a datum."""
        used = [r for r in self.work.statics.datums if any(r in s.values for s in states)]
        return tuple(
            f"No support holds {r.node} along z. It is taken to stay in the xy plane." for r in used
        )

    def _answer(self, parts: Sequence[Frac], name: Expr, **more: object) -> Answer:
        exact, expr = self.work.arithmetic.exact, self.forms.total(parts)
        if expr.has(Integral) and (named := self.forms.with_names(expr)) != expr:
            more["summary"] = named  # e, written out, would not fit under an integral
        return Answer(expr, name, numeric=not exact, **more)  # type: ignore[arg-type]

    def _by_stiffness(self, by: State, forces: Blend) -> list[Frac]:
        work = self.work
        groups = self.forms.groups(work.terms, {by: work.field.one}, forces)
        return [work.derivative(by, forces, terms) for terms in groups]

    def total(self, loads: Sequence[NodeLoad], name: Symbol) -> Answer:
        work, by = self.work, self._dummy(loads)
        parts = self._by_stiffness(by, work.straining)
        if moved := work.settlement(by):
            parts = [*parts, moved] if len(parts) > 1 else [parts[0] + moved]
        found: Answer = self._answer(
            parts,
            name,
            steps=lambda: self.teller.movement(loads, by, name, found.expr),
            title=_title(loads),
            notes=self._notes(by),
        )
        return found

    def flexibility(self, at: NodeLoad, load: NodeLoad, name: Symbol) -> Answer:
        by, forces = self._dummy([at]), self.work.compatible(self._dummy([load]))
        size = (dim.ANGLE if at.turns else dim.LENGTH) / (dim.MOMENT if load.turns else dim.FORCE)
        found: Answer = self._answer(
            self._by_stiffness(by, forces),
            name,
            steps=lambda: self.teller.flexibility(at, load, by, forces, name, found.expr),
            dimension=size,
            notes=self._notes(by, *forces),
        )
        return found

    def rate(self, load: NodeLoad, flexibility: Answer, name: Symbol) -> Answer:
        give = self.scope.field(self.scope.expanded(flexibility.expr))
        if give.is_zero():
            raise InputError(
                "that movement stores none of the counted energy, so its rate is infinite. Ask for "
                'another, or add the missing effect (such as "axial") to `effects`.'
            )
        rate = self.forms(1 / give)

        def steps() -> Iterator[Step]:
            yield from flexibility.steps() if flexibility.steps else ()
            yield self.teller.rate(flexibility, name, rate)

        size = dim.MOMENT if load.turns else dim.INTENSITY
        numeric, notes = flexibility.numeric, flexibility.notes
        return Answer(rate, name, steps=steps, notes=notes, numeric=numeric, dimension=size)

    # ---- shares

    def _chosen(self, words: Sequence[str]) -> list[Term]:
        model, terms = self.work.model, list(self.work.terms)
        owners = {r.node: r.node for r in model.restraints if r.k is not None}
        for e in model.elements:
            owners.setdefault(joined_name(*e.nodes[::-1]), e.name)
        owners |= {e.name: e.name for e in model.elements}
        for word in words:
            if word in owners:
                terms = [term for term in terms if term.owner == owners[word]]
            elif word in _CAUSES:
                terms = [term for term in terms if term.effect == word]
            else:
                raise InputError(
                    f"{quoted(word)} is neither an effect nor a member. "
                    f"{suggest(word, [*_CAUSES, *(e.name for e in model.elements)])}"
                )
        return terms

    def share(self, loads: Sequence[NodeLoad], whole: Symbol, words: Sequence[str]) -> Answer:
        """The redundants respond to the dummy load here, so that their choice plays no part."""
        work, terms = self.work, self._chosen(words)
        by, forces = work.compatible(self._dummy(loads)), work.straining
        parts = [work.mutual(by, forces, group) for group in self.forms.groups(terms, by, forces)]
        if set(words) == {"settlement"}:
            parts = [work.arithmetic.total((w, work.settlement(s)) for s, w in by.items())]
        steps = None if work.states else self.total(loads, whole).steps
        name = self.names.symbol(whole.name, *words)
        return self._answer(parts, name, steps=steps, notes=self._notes(*by))

    def energy(self, words: Sequence[str]) -> Answer:
        work, forces = self.work, self.work.straining
        terms = self._chosen(words) if words else work.terms
        parts = [
            work.mutual(forces, forces, group) / 2 for group in self.forms.groups(terms, forces)
        ]
        name = self.names.symbol("U", *words)
        found: Answer = self._answer(
            parts, name, steps=lambda: self.teller.energy(terms, name, found.expr)
        )
        return found


def _title(loads: Sequence[NodeLoad]) -> str:
    """Each its own, so that a result follows its own working."""
    first, along = loads[0], loads[0].vector.along
    noun = "rotation" if first.turns else "displacement"
    if len(loads) > 1:
        return f"Relative {noun} of {loads[1].node} and {first.node}"
    way = f" {'about' if first.turns else 'along'} {'xyz'[along[0]]}" if along else ""
    return f"{noun.capitalize()} of {first.node}{way}"
