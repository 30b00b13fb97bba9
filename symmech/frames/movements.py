"""Castigliano's theorem: a load moves by the derivative of the energy with respect to it.

    delta = dU/dQ at Q = 0        (Shigley, Eqs. 4-20 to 4-22)

A unit dummy load gives the partial derivatives of the internal forces. The redundants may be held
while differentiating, because the energy is least with respect to each of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from sympy import Expr, Integral, Symbol

from symmech.algebra.frac import Frac
from symmech.core.quantity import Answer
from symmech.core.steps import Step, equation, step
from symmech.errors import InputError, MechanismError, quoted, suggest
from symmech.frames.energy import FrameTerm
from symmech.frames.labels import Labels
from symmech.frames.layout import joined_name
from symmech.frames.least_work import FrameLeastWork
from symmech.frames.model import NodeLoad
from symmech.frames.steps import FrameSteps
from symmech.frames.stiffness import EFFECTS
from symmech.frames.tidier import FrameTidier
from symmech.members.least_work import ForceSystem, Superposition
from symmech.notation import dimensions as dim

_CAUSES = (*EFFECTS, "springs", "settlement")


class Movements:
    def __init__(self, work: FrameLeastWork, labels: Labels) -> None:
        self.work, self.labels, self.tidier = work, labels, FrameTidier(work.scope, work)
        self.told = FrameSteps(self.tidier, labels)

    def _dummy(self, loads: Sequence[NodeLoad]) -> ForceSystem:
        try:
            return self.work.statics.under(loads)
        except MechanismError:
            raise MechanismError(
                "nothing holds the frame against this movement, so it has no one value. Add a "
                "support, or ask for a relative_displacement."
            ) from None

    def _answer(self, parts: Sequence[Frac], name: Expr, *systems: ForceSystem) -> Answer:
        """The sum of the parts. It says so if a datum holds one of these dummy loads."""
        expr, is_exact = self.tidier.total(parts), self.work.arithmetic.exact
        named = self.tidier.with_names(expr) if expr.has(Integral) else expr
        notes = tuple(
            f"No support holds {r.node} along z. It is taken to stay in the xy plane."
            for r in self.work.statics.datums
            if any(r in system.values for system in systems)
        )
        summary = None if named == expr else named  # e, written out, would not fit in an integral
        return Answer(expr, name, numeric=not is_exact, notes=notes, summary=summary)

    def _by_stiffness(self, by: ForceSystem, forces: Superposition) -> list[Frac]:
        groups = self.tidier.groups(self.work.terms, {by: self.work.field.one}, forces)
        return [self.work.derivative(by, forces, terms) for terms in groups]

    def total(self, loads: Sequence[NodeLoad], name: Symbol) -> Answer:
        work, by = self.work, self._dummy(loads)
        parts = self._by_stiffness(by, work.solved)
        if moved := work.settlement(by):
            parts = [*parts, moved] if len(parts) > 1 else [parts[0] + moved]
        found = self._answer(parts, name, by)
        steps = partial(self.told.movement, loads, by, name, found.expr)
        return replace(found, steps=steps, title=_title(loads))

    def flexibility(self, at: NodeLoad, load: NodeLoad, name: Symbol) -> Answer:
        by, forces = self._dummy([at]), self.work.compatible(self._dummy([load]))
        size = (dim.ANGLE if at.turns else dim.LENGTH) / (dim.MOMENT if load.turns else dim.FORCE)
        found = self._answer(self._by_stiffness(by, forces), name, by, *forces)
        steps = partial(self.told.flexibility, at, load, by, forces, name, found.expr)
        return replace(found, steps=steps, dimension=size)

    def rate(self, load: NodeLoad, flexibility: Answer, name: Symbol) -> Answer:
        scope, f = self.work.scope, flexibility.label
        give = scope.field(scope.expanded(flexibility.expr))
        if give.is_zero():
            raise InputError(
                "that movement stores none of the counted energy, so its rate is infinite. Ask for "
                'another, or add the missing effect (such as "axial") to `effects`.'
            )
        rate = self.tidier(1 / give)

        def steps() -> Iterator[Step]:
            yield from flexibility.steps() if flexibility.steps else ()
            lines = equation(f, flexibility.expr), equation(name, 1 / f)
            reason = "The rate is the load for a unit movement."
            yield step("Flexibility", reason, lines, meanings={f: flexibility.expr, name: rate})

        size = dim.MOMENT if load.turns else dim.INTENSITY
        numeric, notes = flexibility.numeric, flexibility.notes
        return Answer(rate, name, steps=steps, notes=notes, numeric=numeric, dimension=size)

    # ---- shares

    def _chosen(self, words: Sequence[str]) -> list[FrameTerm]:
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
        by, forces = work.compatible(self._dummy(loads)), work.solved
        parts = [work.mutual(by, forces, group) for group in self.tidier.groups(terms, by, forces)]
        if set(words) == {"settlement"}:
            parts = [work.arithmetic.total((w, work.settlement(s)) for s, w in by.items())]
        steps = None if work.redundants else self.total(loads, whole).steps
        name = self.labels.symbol(whole.name, *words)
        return replace(self._answer(parts, name, *by), steps=steps)

    def energy(self, words: Sequence[str]) -> Answer:
        work, forces = self.work, self.work.solved
        terms = self._chosen(words) if words else work.terms
        groups, name = self.tidier.groups(terms, forces), self.labels.symbol("U", *words)
        found = self._answer([work.mutual(forces, forces, group) / 2 for group in groups], name)
        return replace(found, steps=partial(self.told.energy_integrals, terms, name, found.expr))


def _title(loads: Sequence[NodeLoad]) -> str:
    """Each movement has its own title, so that a result follows its own working."""
    first, along = loads[0], loads[0].vector.along
    noun = "rotation" if first.turns else "displacement"
    if len(loads) > 1:
        return f"Relative {noun} of {loads[1].node} and {first.node}"
    way = f" {'about' if first.turns else 'along'} {'xyz'[along[0]]}" if along else ""
    return f"{noun.capitalize()} of {first.node}{way}"
