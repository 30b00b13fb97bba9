"""A spring, or a network of springs, under a steady load."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from sympy import Derivative, Expr, Piecewise, S

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.springs.elements import Element, Sprung, Y, read_element, tables
from symmech.springs.kinks import slope
from symmech.springs.laws import STRETCH, Node
from symmech.springs.network import Network, State
from symmech.springs.solution import NetworkAnalysis
from symmech.springs.structures import twists

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route

_MOST_DEFAULTS = 8  # springs whose forces are shown unasked


@dataclass(frozen=True)
class SpringsModel:
    element: Element
    load: Expr
    turning: bool


class SpringsAnalysis(NetworkAnalysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model: SpringsModel = model_of(problem)
        self._network = Network(self.model.element, self.scope, self.model.turning)
        self._letters = ("T", "theta") if self.model.turning else ("F", "delta")

    @cached_property
    def _states(self) -> dict[Node, State]:
        network, load = self._network, self.model.load
        return network.states(State(load, network.deflection(network.root, load)))

    def _load_steps(self) -> Iterator[Step]:
        network, root = self._network, self._network.root
        name, moved = self._name(self._letters[1]), self._states[root].deflection
        load, meanings = self.scope.tidy(self.model.load), {name: moved}
        if root.rate is not None:
            reason = say("The load is the rate times the deflection {}.", name)
            shown = [equation(load, network.names[root] * name)]
        elif root.force is not None:
            reason = say("Find the deflection {} at which the law first reaches the load.", name)
            shown = [equation(network.shown(root.force).xreplace({STRETCH: name}), load)]
        else:
            reason = say("Follow each law up to the load, and combine them to give {}.", name)
            shown = [equation(name, network.shown(moved))]
        yield step("Equilibrium", reason, shown, meanings=meanings)

    def _sharing_steps(self) -> Iterator[Step]:
        yield from self._load_steps()
        if self._network.root.parts:
            yield step(
                "Sharing the load",
                "Work inward from the whole: springs in series take their group's load, and "
                "springs in parallel its deflection.",
            )

    def _result(
        self, value: Expr, name: Expr, title: str, size: dim.Dimension, part: bool = False
    ) -> Answer:
        steps = self._sharing_steps if part else self._load_steps
        return Answer(self._network.shown(value), name, title, steps, dimension=size)

    def _state_at(self, y: Expr) -> tuple[State, tuple[tuple[Expr, str], ...]]:
        network = self._network
        linear = network.root.rate is not None
        limits = () if linear else self._not_negative(y, "a law holds for positive deflections")
        return State(network.force(network.root, y), y), limits

    @quantity(None, dim.LENGTH)
    def spring_rate(self, y: Expr | None = None) -> Answer:
        """dF/dy of the whole: at the deflection y, or else under the load."""
        network, root = self._network, self._network.root
        name, size = network.names[root], network.rate_size
        if root.rate is not None:
            return Answer(network.shown(root.rate), name, "Spring rate", dimension=size)
        if y is None:
            return self._result(
                network.tangent(root, self._states[root]), name, "Spring rate", size
            )
        state, limits = self._state_at(y)

        def steps() -> Iterator[Step]:
            if root.force is not None:
                law, reason = label(self._letters[0], Y), "The rate is the slope of the law."
                rate = network.shown(slope(root.force, STRETCH).subs(STRETCH, Y))
                cases = {law: root.force.xreplace({STRETCH: Y}).rewrite(Piecewise)}
                yield step(
                    "Tangent rate", reason, [equation(Derivative(law, Y), rate)], meanings=cases
                )

        rate = network.shown(network.tangent(root, state))
        return Answer(rate, label("k", y), "Spring rate", steps, limits, dimension=size)

    @quantity(None, dim.LENGTH)
    def load_at(self, y: Expr) -> Answer:
        """The load that gives the whole this deflection."""
        state, limits = self._state_at(y)
        load, name = self._network.shown(state.force), label(self._letters[0], y)
        return Answer(load, name, "Load", limits=limits, dimension=self._network.force_size)

    @quantity(None, Argument.INDEX)
    def deflection(self, n: int | None = None) -> Answer:
        """Of the whole under the load, or of spring n."""
        node = self._network.root if n is None else self._spring(n)
        name = self._name(self._letters[1] + (f"_{n}" if n else ""))
        title = "Deflection of each spring" if n else "Deflection"
        return self._result(
            self._states[node].deflection, name, title, self._network.move_size, bool(n)
        )

    @quantity(None, Argument.INDEX)
    def force(self, n: int) -> Answer:
        """The force, or torque, in spring n."""
        force, name = self._states[self._spring(n)].force, self._name(f"{self._letters[0]}_{n}")
        return self._result(force, name, "Load in each spring", self._network.force_size, True)

    @quantity(dim.NUMBER, Argument.INDEX)
    def share(self, n: int) -> Answer:
        """The fraction of the load that spring n carries."""
        network, load = self._network, self.model.load
        if network.root.rate is not None:
            states, load = network.states(State(S.One, 1 / network.root.rate)), S.One
        elif load == 0:
            raise InputError("a nonlinear network has no shares without a load. Give it one.")
        else:
            states = self._states
        share = network.shown(states[self._spring(n)].force / load)
        return Answer(share, self._name(f"s_{n}"), "Share of the load")

    @quantity(dim.MOMENT)
    def strain_energy(self) -> Answer:
        """The work that the load has done."""
        energy = self._network.energy(self._states[self._network.root])
        return self._result(energy, self._name("U"), "Strain energy", dim.MOMENT)

    def default_queries(self) -> Iterator[str]:
        root = self._network.root
        yield "spring_rate" if root.rate is not None or root.force is None else "spring_rate(y)"

    def optional_queries(self) -> Iterator[str]:
        root = self._network.root
        yield "deflection"
        if root.rate is None and root.force is not None:
            yield "spring_rate"
        if 1 < len(root.springs) <= _MOST_DEFAULTS:
            for name in ("force", "deflection"):
                yield from (f"{name}({spring.number})" for spring in root.springs)

    def steps(self) -> Iterator[Step]:
        network, scope, load = self._network, self.scope, self.model.load
        size = scope.measured(load, network.force_size) if load.is_number else scope.tidy(load)
        noun = "torque" if network.turning else "load"
        yield narration.given(scope, say("A {} {} acts on {}.", noun, size, network.words()))
        yield from network.steps()

    def route(self, point: Point) -> Route:
        from symmech.springs.verify import SpringsRoute

        return SpringsRoute(point, self.answer, self._model_at(point.values))

    def figures(self) -> Iterable[Any]:
        from symmech.springs.figures import network_figures

        return network_figures(self)


@dataclass(frozen=True, kw_only=True)
class Springs(Sprung):
    """Springs in series and parallel: linear, nonlinear, or whole structures.

    >>> from symmech import Springs
    >>> Springs(parallel=["k1", "k2"]).solve().force(2)
    F*k2/(k1 + k2)
    """

    kind: ClassVar[str] = "springs"
    _analysis: ClassVar[type[Analysis]] = SpringsAnalysis

    load: Value = None
    torque: Value = None

    def _read(self, scope: Scope) -> SpringsModel:
        if self.load is not None and self.torque is not None:
            raise InputError('load: "torque" is given as well. Give one of them.')
        parts = list(tables(self._spring))
        shafts = any("structure" in t and twists(t) and "arm" not in t for t in parts)
        turning = self.torque is not None or (shafts and self.load is None)
        element = read_element(scope, self._spring, turning)
        key, usual, size = ("torque", "T", dim.MOMENT) if turning else ("load", "F", dim.FORCE)
        raw = usual if getattr(self, key) is None else getattr(self, key)
        if not any("law" in table for table in parts):
            return SpringsModel(element, scope.read(raw, size, key, role="load"), turning)
        load = scope.read(raw, size, key)
        refusal = f"{key}: a law is followed for positive loads only. Drop the sign."
        scope.require(S.Zero, load, refusal.__str__, strict=False)
        return SpringsModel(element, load, turning)
