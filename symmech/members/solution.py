"""The base of a solved member. A kind names the quantities that it offers."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, Piecewise, S

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem, with_model
from symmech.core.quantity import Answer, quantity
from symmech.core.steps import Step
from symmech.errors import InputError
from symmech.members import energy, engine
from symmech.members.curve import Curve
from symmech.members.description import description
from symmech.members.model import MemberModel, Stretch
from symmech.members.solved import Names, Solved
from symmech.members.steps import MemberSteps, unknown_names
from symmech.members.theory import Pair, Variable
from symmech.members.waves import Waves
from symmech.notation import dimensions as dim
from symmech.notation.display import JustAfter, Style
from symmech.notation.operations import X

if TYPE_CHECKING:
    from symmech.members.verify import MemberRoute
    from symmech.verification.points import Point


class MemberAnalysis(Analysis):
    model: MemberModel
    result_reason = "Put the solved constants back in."

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.solved = self.solve_member(self.model)
        self.curves: dict[str, Curve] = {}

    def solve_member(self, model: MemberModel) -> Solved:
        return engine.solve(model, self.scope)

    @cached_property
    def names(self) -> Names:
        return unknown_names(self.model, self.solved.values, self.scope)

    # ---- for a kind's quantities

    def curve(self, state: Variable | str) -> Curve:
        """A state along the member; or, named as "y'", its derivative."""
        name = state if isinstance(state, str) else state.name
        if name not in self.curves:
            self.curves[name] = self.solved.curve(name, self.scope, lambda: self.names)
        return self.curves[name]

    def along(self, state: Variable, x: Expr) -> Answer:
        return replace(self.curve(state).at(x), title=state.noun.capitalize())

    def greatest(self, state: Variable) -> Answer:
        return self.curve(state).greatest(state.noun)

    def greatest_at(self, state: Variable) -> Answer:
        return self.curve(state).greatest_at(state.noun)

    def reaction_at(self, pair: Pair, at: Expr) -> Answer:
        model, scope, station = self.model, self.scope, self.model.line.find(at)
        if not any(model.held(station, other) for other in model.theory.pairs):
            places = dict.fromkeys(scope.show(r.at, dim.LENGTH) for r in model.restraints[:12])
            remedy = f"The supports are at {', '.join(places)}." if places else "Add one."
            error = InputError(f"there is no support at {scope.show(at, dim.LENGTH)}. {remedy}")
            error.values_may_help = True
            raise error
        here = model.held(station, pair)
        total = sum((self.solved.values[restraint] for restraint in here), scope.field.zero)
        name = scope.symbols.unused("R" if pair is model.theory.pairs[0] else "M_R")
        if len(here) == 1:
            name = self.names[here[0]]
        value = self.solved.closed(total, scope.tidy)
        is_long = model.has_waves and value.free_symbols
        named = self.solved.written(total, scope.tidy) if is_long else None
        return Answer(value, name, "Reactions", named=named)

    def rate_at(self, at: Expr) -> Answer:
        def movement(model: MemberModel) -> Curve:
            solved, name = self.solve_member(model), model.theory.pairs[0].movement.name
            return solved.curve(
                name, self.scope, lambda: unknown_names(model, solved.values, self.scope)
            )

        return energy.spring_rate(self.model, self.scope, at, movement)

    @quantity(dim.MOMENT)
    def strain_energy(self) -> Answer:
        """The energy stored in the member, and in its springs and foundation."""
        return energy.strain_energy(self.solved, self.scope, self.names)

    def reaction_queries(self) -> Iterator[str]:
        line, pairs = self.model.line, self.model.theory.pairs
        for station, pair in dict.fromkeys((line[r.at], r.pair) for r in self.model.restraints):
            name = "reaction" if pair is pairs[0] else "reaction_moment"
            yield f"{name}({self.scope.typed(station.expr, dim.LENGTH)})"

    def default_queries(self) -> Iterable[str]:
        """The reactions, and each state by the quantity that is named after its noun."""
        yield from self.reaction_queries()
        yield from (f"{state.noun.replace(' ', '_')}(x)" for state in self.model.theory.laws)

    # ---- for the core

    def span(self) -> tuple[Expr, Expr, Expr]:
        return S.Zero, X, self.model.length

    @cached_property
    def style(self) -> Style:
        """Unknowns lead a product as loads do, constants end a sum, and brackets go in order."""
        style, names, model = self.scope.style, self.names, self.model
        constants = [] if model.has_waves else [names[pair.movement] for pair in model.theory.pairs]
        return replace(
            style,
            loads=style.loads | {name.name for name in names.values()},
            trailing=frozenset(constants),
            positions=tuple(station.expr for station in model.line.chain),
        )

    def steps(self) -> Iterable[Step]:
        yield narration.given(self.scope, description(self.model, self.scope))
        yield from self.method_steps()

    def method_steps(self) -> Iterable[Step]:
        return MemberSteps(self.solved, self.scope, self.names)

    def meanings(self) -> Mapping[Any, Any]:
        model, solved, theory = self.model, self.solved, self.model.theory

        def state(name: str, at: Expr) -> Expr:
            if isinstance(at, JustAfter):
                return solved.meaning(solved.beyond(name))
            return self.curve(name).at(at).expr

        found: dict[Hashable, Any] = {
            self.names[k]: solved.meaning(v) for k, v in solved.values.items()
        }
        found |= {one.name: partial(state, one.name) for one in theory.laws}
        found[self.names[theory.load].name] = partial(_stepwise, model.spread_loads, S.Zero)
        for name, stretches in model.properties.items():
            absent = S.Infinity if theory.divides_by(name) else S.Zero
            found[name.name] = partial(_stepwise, stretches, absent)
        for wave in solved.waves if isinstance(solved, Waves) else ():
            found[wave.rate] = wave.meaning
            found |= {f"F_{n}": function for n, function in enumerate(wave.family.functions, 1)}
        return found

    def route(self, point: Point) -> MemberRoute:
        return self.at(point.values).own_route(point)

    def own_route(self, point: Point) -> MemberRoute:
        def probed(at: Expr) -> MemberRoute:
            model = energy.probed(self.model, self.scope, at)
            return type(self)(with_model(self.problem, model)).own_route(point)

        return self.route_type()(point, self.answer, self.model, probed)

    @abstractmethod
    def route_type(self) -> type[MemberRoute]:
        """Imported inside the method, since it loads NumPy."""


def _stepwise(stretches: Sequence[Stretch], absent: Expr, x: Expr) -> Expr:
    if absent is S.Zero:
        return sum(
            (Piecewise((s.value, (s.start <= x) & (x < s.end)), (0, True)) for s in stretches),
            S.Zero,
        )
    return Piecewise(*((s.value, (s.start <= x) & (x <= s.end)) for s in stretches), (absent, True))
