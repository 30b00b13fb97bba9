"""A spring, or a network of springs, under a steady load."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from sympy import Derivative, Expr, Piecewise, S

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.springs.analysis import NetworkAnalysis
from symmech.springs.elements import Sprung, Y, read_element, spring_of, tables
from symmech.springs.kinks import slope
from symmech.springs.laws import STRETCH, Node
from symmech.springs.model import SpringsModel
from symmech.springs.network import Loading
from symmech.springs.structures import twists

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route

_MOST_DEFAULTS = 8  # springs whose forces are shown unasked


class SpringsAnalysis(NetworkAnalysis):
    model: SpringsModel

    @property
    def _letters(self) -> tuple[str, str]:
        return ("T", "theta") if self.model.turning else ("F", "delta")

    @cached_property
    def _loadings(self) -> dict[Node, Loading]:
        network, load = self.network, self.model.load
        return network.loadings(Loading(load, network.deflection(network.root, load)))

    def _load_steps(self) -> Iterator[Step]:
        network, root = self.network, self.network.root
        name, moved = self.scope.symbols.unused(self._letters[1]), self._loadings[root].deflection
        load, meanings = self.scope.tidy(self.model.load), {name: moved}
        if root.rate is not None:
            reason = say("The load is the rate times the deflection {}.", name)
            shown = [equation(load, root.line.label * name)]
        elif root.force is not None:
            reason = say("Find the deflection {} at which the law first reaches the load.", name)
            shown = [equation(network.shown(root.force).xreplace({STRETCH: name}), load)]
        else:
            reason = say("Follow each law up to the load, and combine them to give {}.", name)
            shown = [equation(name, network.shown(moved))]
        yield step("Equilibrium", reason, shown, meanings=meanings)

    def _sharing_steps(self) -> Iterator[Step]:
        yield from self._load_steps()
        if self.network.root.parts:
            yield step(
                "Sharing the load",
                "Work inward from the whole: springs in series take their group's load, and "
                "springs in parallel its deflection.",
            )

    def _result(
        self, value: Expr, name: Expr, title: str, size: dim.Dimension, part: bool = False
    ) -> Answer:
        steps = self._sharing_steps if part else self._load_steps
        return Answer(self.network.shown(value), name, title, steps, dimension=size)

    def _loading_at(self, y: Expr) -> tuple[Loading, tuple[tuple[Expr, str], ...]]:
        network = self.network
        linear = network.root.rate is not None
        limits = () if linear else self.not_negative(y, "a law holds for positive deflections")
        return Loading(network.force(network.root, y), y), limits

    @quantity(None, dim.LENGTH)
    def spring_rate(self, y: Expr | None = None) -> Answer:
        """The rate dF/dy of the whole: at the deflection y, or else under the load."""
        network, root = self.network, self.network.root
        size = network.rate_size
        if root.rate is not None:
            return Answer(network.shown(root.rate), root.line.label, "Spring rate", dimension=size)
        if y is None:
            rate, name = network.tangent(root, self._loadings[root]), self.sheet.free_label("k k_e")
            return self._result(rate, name, "Spring rate", size)
        loading, limits = self._loading_at(y)

        def steps() -> Iterator[Step]:
            if root.force is not None:
                law, reason = label(self._letters[0], Y), "The rate is the slope of the law."
                rate = network.shown(slope(root.force, STRETCH).subs(STRETCH, Y))
                cases = {law: root.force.xreplace({STRETCH: Y}).rewrite(Piecewise)}
                yield step(
                    "Tangent rate", reason, [equation(Derivative(law, Y), rate)], meanings=cases
                )

        rate = network.shown(network.tangent(root, loading))
        return Answer(rate, label("k", y), "Spring rate", steps, limits, dimension=size)

    def coordinates_are_lengths(self) -> bool:
        return self.network.move_size == dim.LENGTH

    @quantity(None, dim.LENGTH)
    def load_at(self, y: Expr) -> Answer:
        """The load that gives the whole this deflection."""
        loading, limits = self._loading_at(y)
        load, name = self.network.shown(loading.force), label(self._letters[0], y)
        return Answer(load, name, "Load", limits=limits, dimension=self.network.force_size)

    @quantity(None, Argument.INDEX)
    def deflection(self, n: int | None = None) -> Answer:
        """The deflection of the whole under the load, or of spring n."""
        node = self.network.root if n is None else self.spring(n)
        name = self.scope.symbols.unused(self._letters[1] + (f"_{n}" if n else ""))
        title = "Deflection of each spring" if n else "Deflection"
        return self._result(
            self._loadings[node].deflection, name, title, self.network.move_size, bool(n)
        )

    @quantity(None, Argument.INDEX)
    def force(self, n: int) -> Answer:
        """The force, or torque, in spring n."""
        force, name = (
            self._loadings[self.spring(n)].force,
            self.scope.symbols.unused(f"{self._letters[0]}_{n}"),
        )
        return self._result(force, name, "Load in each spring", self.network.force_size, True)

    @quantity(dim.NUMBER, Argument.INDEX)
    def share(self, n: int) -> Answer:
        """The fraction of the load that spring n carries."""
        network, load = self.network, self.model.load
        if network.root.rate is not None:
            share = network.shown(network.share(self.spring(n)))
        elif load == 0:
            raise InputError("a nonlinear network has no shares without a load. Give it one.")
        else:
            share = network.shown(self._loadings[self.spring(n)].force / load)
        return Answer(share, self.scope.symbols.unused(f"s_{n}"), "Share of the load")

    @quantity(dim.MOMENT)
    def strain_energy(self) -> Answer:
        """The work that the load has done."""
        energy = self.network.energy(self._loadings[self.network.root])
        return self._result(energy, self.scope.symbols.unused("U"), "Strain energy", dim.MOMENT)

    def default_queries(self) -> Iterator[str]:
        root = self.network.root
        yield "spring_rate" if root.rate is not None or root.force is None else "spring_rate(y)"

    def optional_queries(self) -> Iterator[str]:
        root = self.network.root
        yield "deflection"
        if root.rate is None and root.force is not None:
            yield "spring_rate"
        if 1 < len(root.springs) <= _MOST_DEFAULTS:
            for name in ("force", "deflection"):
                yield from (f"{name}({spring.number})" for spring in root.springs)

    def steps(self) -> Iterator[Step]:
        network, scope, load = self.network, self.scope, self.model.load
        size = self.sheet.stated(load, network.force_size)
        noun = "torque" if network.turning else "load"
        yield narration.given(scope, say("A {} {} acts on {}.", noun, size, network.words()))
        yield from network.steps()

    def route(self, point: Point) -> Route:
        from symmech.springs.verify import SpringsRoute  # noqa: PLC0415  (it loads NumPy)

        return SpringsRoute(point, self.answer, self.model_at(point.values))

    def figures(self) -> Iterable[Figure]:
        from symmech.springs.figures import network_figures  # noqa: PLC0415  (it loads NumPy)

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
        parts = list(tables(spring_of(self)))
        shafts = any("structure" in t and twists(t) and "arm" not in t for t in parts)
        turning = self.torque is not None or (shafts and self.load is None)
        element = read_element(scope, spring_of(self), turning)
        key, usual, size = ("torque", "T", dim.MOMENT) if turning else ("load", "F", dim.FORCE)
        raw = usual if getattr(self, key) is None else getattr(self, key)
        if not any("law" in table for table in parts):
            return SpringsModel(element, scope.read(raw, size, key, role="load"), turning)
        load = scope.read(raw, size, key)
        refusal = f"{key}: a law is followed for positive loads only. Drop the sign."
        scope.require(S.Zero, load, refusal.__str__, strict=False)
        return SpringsModel(element, load, turning)
