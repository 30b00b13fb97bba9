"""One differentiation of the energy, shown member by member. Bars go in a table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Add, Derivative, Expr, Float, Integral, S, Symbol, sqrt

from symmech.algebra.frac import Frac
from symmech.core.steps import Equation, Sentence, Step, Table, equation, say, step
from symmech.frames.energy import MemberTerm, Term
from symmech.frames.integrands import (
    Loading,
    Reading,
    by_owner,
    integral,
    listed_sum,
    product,
)
from symmech.frames.model import FrameModel, NodeLoad
from symmech.frames.names import upright
from symmech.frames.statics import State

if TYPE_CHECKING:
    from symmech.frames.steps import Teller

_MOST_MEMBERS = 30
_MOST_SUMMANDS = 8


def is_brief(model: FrameModel) -> bool:
    """Whether the working is short enough to show member by member."""
    return len(model.elements) <= _MOST_MEMBERS


@dataclass(frozen=True)
class Differentiation:
    """The derivative under `forces` with respect to `load`, whose unit state is `by`."""

    teller: Teller
    forces: Loading
    by: State
    load: Symbol
    moved: bool = False  # whether the supports' movements do work
    lone: NodeLoad | None = None  # a unit load that acts in place of the frame's own

    def slope(self, name: Expr) -> Expr:
        return Derivative(name, self.load, evaluate=False)

    @cached_property
    def _terms(self) -> list[Term]:
        return [term for term in self.teller.work.terms if term.strains(self.by)]

    @cached_property
    def _bars(self) -> list[MemberTerm]:
        bars = [t for t in self._terms if isinstance(t, MemberTerm) and t.element.kind == "bar"]
        steady = [bar for bar in bars if not bar.store.stiffness.has(bar.element.path.along.t)]
        return steady if len(steady) > 1 else []

    def _label(self, term: Term) -> Symbol:
        names = self.teller.names
        if isinstance(term, MemberTerm):
            label = names.action(term.element, term.store.first)
        else:
            label = names.restraint(term.restraint)
        return names.under(label, self.lone) if self.lone else label

    def _part(self, terms: Sequence[Term]) -> Expr:
        return self.forces.value(self._work(terms))

    def _work(self, terms: Sequence[Term] | None) -> Reading:
        return lambda state: self.teller.work.work(self.by, state, terms)

    def _slope(self, term: Term) -> Expr:
        forms = self.teller.forms
        return Loading(forms, {self.by: forms.scope.field.one}, {}).force(term, 0)

    @cached_property
    def _settlement(self) -> Frac:
        work = self.teller.work
        return work.settlement(self.by) if self.moved else work.field.zero

    @cached_property
    def total(self) -> Expr:
        return listed_sum(
            [self.forces.terms(self._work(None)), self.teller.forms(self._settlement)]
        )

    def _slopes(self, loaded: Loading | None) -> tuple[list[Equation], dict[Expr, Expr]]:
        """With `loaded`, each force is first written with the dummy load in it."""
        equations, meanings, shown = [], {}, self.teller.unknown
        if loaded:
            shown = replace(loaded, named={**loaded.named, self.by: self.load})
        for label, term in {self._label(term): term for term in self._terms}.items():
            if label == self.load:
                continue
            force, meanings[label] = shown.force(term, 0), self.forces.force(term, 0)
            meanings[self.slope(label)] = self.teller.scope.expanded(force).diff(self.load)
            if term in self._bars:
                continue
            if loaded:
                equations.append(equation(label, force))
            if loaded or self.teller.is_named:
                equations.append(equation(self.slope(label), self._slope(term)))
        return equations, meanings

    def _solved(self, meanings: Mapping[Expr, Expr]) -> dict[Expr, Expr]:
        """A label's meaning is not searched for further labels, so the redundants go in here."""
        values = {} if self.lone else dict(self.teller.values)
        if self.load in self.teller.names.dummy:
            values[self.load] = S.Zero
        return values | {label: meaning.xreplace(values) for label, meaning in meanings.items()}

    def derivatives(
        self, title: str, reason: Sentence, loaded: Loading | None = None
    ) -> Iterator[Step]:
        equations, meanings = self._slopes(loaded) if is_brief(self.teller.model) else ([], {})
        if not self._terms:
            reason += say(" No force that stores energy depends on it.")
        yield step(title, reason, equations, meanings=self._solved(meanings), table=self._table())

    def _integrals(self) -> tuple[list[Equation], dict[Expr, Expr]]:
        forms, equations, meanings = self.teller.forms, [], {}
        for owner, terms in by_owner(term for term in self._terms if term not in self._bars):
            written = [
                integral(forms, term, force, self._slope(term))
                for term in terms
                if (force := self.forces.force(term, 1)) != 0
            ]
            if written:
                label = self.slope(self.teller.names.symbol("U", owner))
                meanings[label] = Add(*(self._part([term]) for term in terms))
                value = [] if meanings[label].has(Integral) else [forms.with_names(meanings[label])]
                sides = [label, listed_sum(written), *value]
                if meanings[label] == 0 and sides[1].has(Float):  # decimals never cancel exactly
                    del sides[1]
                equations.append(equation(*dict.fromkeys(sides)))
        return equations, meanings

    def _table(self) -> Table | None:
        if not self._bars or not is_brief(self.teller.model):
            return None
        forms, force = self.teller.forms, Symbol("N")
        flexibility = Symbol("L") / Symbol("EA")
        heads = (
            "Bar",
            Symbol("L"),
            force,
            self.slope(force),
            product(force, flexibility, self.slope(force)),
        )
        rows, subjects = [], {}
        for row, bar in enumerate(self._bars):
            cells = forms(bar.element.path.length), self.forces.force(bar, 0), self._slope(bar)
            rows.append(tuple((cell,) for cell in (upright(bar.owner), *cells, self._part([bar]))))
            start, end = (self.teller.model.nodes[node] for node in bar.element.nodes)
            length, label = sqrt(sum(part.expr**2 for part in end - start)), self._label(bar)
            term = label * length / bar.store.stiffness * self.slope(label)
            for column, subject in enumerate((length, label, self.slope(label), term), 1):
                subjects[row, column] = (subject,)
        return Table(tuple((head,) for head in heads), tuple(rows), subjects)

    def step(self, title: str, reason: Sentence) -> Step:
        """The derivatives and the integrals together."""
        slopes, forces = self._slopes(None)
        equations, parts = self._integrals()
        return step(title, reason, slopes + equations, meanings=forces | parts, table=self._table())

    def integrals(self, title: str, reason: Sentence, name: Symbol, sign: int, value: Expr) -> Step:
        teller = self.teller
        equations, meanings = self._integrals() if is_brief(teller.model) else ([], {})
        parts = [*meanings.values(), *[self._part(self._bars)] * bool(self._bars)]
        if self._settlement:
            reason += say(
                " Each support that moves adds minus its movement times the derivative of its "
                "reaction."
            )
            parts.append(teller.forms(self._settlement))
        whole = self.slope(teller.names.energy)
        sides = [name, whole * sign]
        if 1 < len(parts) <= _MOST_SUMMANDS and is_brief(teller.model):
            sides.append(listed_sum(part * sign for part in parts))
        meanings = self._solved(meanings) | {name: value, whole: value * sign}
        named = teller.forms.with_names
        equations.append(equation(*(named(side) for side in sides if side != value)))
        equations.append(equation(name, named(value)))
        return step(title, reason, equations, meanings=meanings)
