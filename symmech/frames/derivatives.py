"""One differentiation of the energy, shown member by member. Bars go in a table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial

from sympy import Add, Expr, Float, Integral, S, Symbol, sqrt

from symmech.core.steps import Equation, Sentence, Step, Table, equation, say, step
from symmech.frames.energy import FrameTerm, MemberTerm, by_owner
from symmech.frames.integrands import integrand
from symmech.frames.labels import Labels
from symmech.frames.model import FrameModel, NodeLoad
from symmech.frames.tidier import FrameTidier
from symmech.members.least_work_steps import (
    Differentiation,
    LeastWorkSteps,
    WrittenForces,
    listed_sum,
    product,
)

_MOST_MEMBERS = 30
_MOST_SUMMANDS = 8


def is_brief(model: FrameModel) -> bool:
    """Whether the working is short enough to show member by member."""
    return len(model.elements) <= _MOST_MEMBERS


class MemberByMember:
    """`lone` is a unit load that acts in place of the frame's own."""

    def __init__(
        self,
        told: LeastWorkSteps,
        tidier: FrameTidier,
        labels: Labels,
        slope: Differentiation,
        lone: NodeLoad | None = None,
    ) -> None:
        self.told, self.tidier, self.labels = told, tidier, labels
        self.slope, self.lone = slope, lone
        shown = tidier.work.strained(slope.by) if is_brief(tidier.work.model) else []
        self.integrands = {term: integrand(tidier, labels, term) for term in shown}
        if lone:
            for term, one in self.integrands.items():
                self.integrands[term] = one._replace(label=labels.under(one.label, lone))
        bars = [t for t in shown if isinstance(t, MemberTerm) and t.element.kind == "bar"]
        steady = [bar for bar in bars if not bar.store.stiffness.has(bar.element.path.along.t)]
        self.bars = steady if len(steady) > 1 else []

    def _part(self, terms: Iterable[FrameTerm]) -> Expr:
        """What these terms add to the derivative."""
        read = partial(self.tidier.work.work, self.slope.by, terms=list(terms))
        return self.slope.forces.value(read, self.told.write)

    def _slopes(self, loaded: WrittenForces | None) -> tuple[list[Equation], dict[Expr, Expr]]:
        """With `loaded`, each force is first written with the dummy load in it."""
        slope, equations, meanings, forces = self.slope, [], {}, self.told.unknown
        if loaded:
            forces = replace(loaded, named={**loaded.named, slope.by: slope.load})
        for label, term in {one.label: term for term, one in self.integrands.items()}.items():
            if label == slope.load:
                continue
            one = self.integrands[term]
            force = forces.value(one.first, one.write)
            meanings[label] = slope.forces.value(one.first, one.write)
            meanings[slope.of(label)] = self.tidier.scope.expanded(force).diff(slope.load)
            if term not in self.bars:
                if loaded:
                    equations.append(equation(label, force))
                if loaded or self.told.is_named:
                    equations.append(equation(slope.of(label), one.under(slope.by)))
        return equations, meanings

    def _integrals(self) -> tuple[list[Equation], dict[Expr, Expr]]:
        equations, meanings = [], {}
        for owner, terms in by_owner(t for t in self.integrands if t not in self.bars).items():
            written = self.slope.integrals(self.integrands[term] for term in terms)
            if written != 0:
                label = self.slope.of(self.labels.symbol("U", owner))
                value = meanings[label] = Add(*(self._part([term]) for term in terms))
                sides = [label]
                if value != 0 or not written.has(Float):  # decimals never cancel exactly
                    sides.append(written)
                if not value.has(Integral):
                    sides.append(self.tidier.with_names(value))
                equations.append(equation(*dict.fromkeys(sides)))
        return equations, meanings

    def _table(self) -> Table | None:
        if not self.bars:
            return None
        slope, nodes = self.slope, self.tidier.work.model.nodes
        N, L, EA = map(Symbol, ("N", "L", "EA"))
        heads = "Bar", L, N, slope.of(N), product(N, L / EA, slope.of(N))
        rows, subjects = [], dict[tuple[int, int], tuple[Expr, ...]]()
        for row, bar in enumerate(self.bars):
            one, (start, end) = self.integrands[bar], bar.element.nodes
            length = sqrt(Add(*(part.expr**2 for part in nodes[end] - nodes[start])))
            term = one.label * length / bar.store.stiffness * slope.of(one.label)
            cells = [
                (length, self.tidier(bar.element.path.length)),
                (one.label, slope.forces.value(one.first, one.write)),
                (slope.of(one.label), one.under(slope.by)),
                (term, self._part([bar])),
            ]
            rows.append(((Symbol(bar.owner),), *((value,) for _, value in cells)))
            subjects |= {(row, column): (subject,) for column, (subject, _) in enumerate(cells, 1)}
        return Table(tuple((head,) for head in heads), tuple(rows), subjects)

    def _solved(self, meanings: Mapping[Expr, Expr]) -> dict[Expr, Expr]:
        """A label's meaning is not searched for further labels, so the redundants go in here."""
        values = {} if self.lone else dict(self.told.values)
        if self.slope.load in self.labels.dummy:
            values[self.slope.load] = S.Zero
        return values | {label: meaning.xreplace(values) for label, meaning in meanings.items()}

    def by_redundant(self, title: str, reason: Sentence) -> Step:
        """The derivatives and the integrals together."""
        slopes, forces = self._slopes(None)
        equations, parts = self._integrals()
        return step(title, reason, slopes + equations, meanings=forces | parts, table=self._table())

    def derivatives(self, title: str, reason: Sentence, loaded: WrittenForces | None) -> Step:
        equations, meanings = self._slopes(loaded)
        if not self.tidier.work.strained(self.slope.by):
            reason += say(" No force that stores energy depends on it.")
        return step(title, reason, equations, meanings=self._solved(meanings), table=self._table())

    def theorem(self, reason: Sentence, name: Symbol, sign: int, value: Expr) -> Step:
        """The integrals, and their sum: the movement `name`."""
        tidier, (equations, meanings) = self.tidier, self._integrals()
        parts = list(meanings.values())
        if self.bars:
            parts.append(self._part(self.bars))
        if self.slope.settlement:
            reason += say(
                " Each support that moves adds minus its movement times the derivative of its "
                "reaction."
            )
            parts.append(tidier(self.slope.settlement))
        whole = self.slope.of(self.labels.energy)
        sides = [name, whole * sign]
        if 1 < len(parts) <= _MOST_SUMMANDS:
            sides.append(listed_sum(part * sign for part in parts))
        meanings = self._solved(meanings) | {name: value, whole: value * sign}
        equations.append(equation(*(tidier.with_names(side) for side in sides if side != value)))
        equations.append(equation(name, tidier.with_names(value)))
        return step("Castigliano's theorem", reason, equations, meanings=meanings)
