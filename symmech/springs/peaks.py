"""The quantities of an impact."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, S, Symbol

from symmech.algebra import build
from symmech.core import narration
from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown, Style, label
from symmech.springs import clock, numerics
from symmech.springs.laws import STRETCH, inverse
from symmech.springs.motion import ImpactModel, Motion, root
from symmech.springs.network import Network, State
from symmech.springs.solution import NetworkAnalysis

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class ImpactAnalysis(NetworkAnalysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model: ImpactModel = model_of(problem)
        self._network = Network(self.model.element, self.scope)

    @cached_property
    def style(self) -> Style:
        style, first = self.scope.style, self.model.mass.free_symbols - {self.model.g}
        return replace(style, loads=style.loads | {symbol.name for symbol in first})

    @cached_property
    def _names(self) -> dict[str, Symbol]:
        options = {"A": ("A", "C_1"), "B": ("B", "C_2"), "D": ("D", "Y"), "phi": ("phi", "psi")}
        options |= {"omega": ("omega", "Omega"), "delta": ("delta_max", "Delta_max")}
        return {key: self._name(*names) for key, names in options.items()}

    @cached_property
    def _motion(self) -> Motion:
        rate = self._network.root.rate
        if rate is None:
            raise InputError(
                "the motion is harmonic only on a linear spring. For this law, ask for "
                "max_deflection, max_force or impact_factor."
            )
        return Motion(self.model, self.scope, rate)

    @property
    def _kinetic(self) -> Expr:
        """The energy of motion at contact."""
        return self.scope.field(self.model.mass * self.model.speed_squared / 2).expr

    @property
    def _weight(self) -> Expr:
        if not self.model.g:
            raise InputError("with g = 0 no weight bears on the spring. Ask for max_force.")
        return self.model.weight

    @property
    def _drop(self) -> Expr:
        """The height of the fall, or of the one that gives the same speed."""
        return self.scope.field(self._kinetic / self._weight).expr

    @cached_property
    def _peak(self) -> State:
        network, whole = self._network, self._network.root
        if whole.rate is not None:
            return State(self._motion.peak(whole.rate), self._motion.peak(S.One))
        moved = self._closed_peak()
        if moved is None:
            given = (self._weight, self._drop) if self.model.g else (self._kinetic,)
            method = numerics.arrest if self.model.g else numerics.absorb
            source = partial(method, whole, network.stored, *given)
            moved = network.solved("greatest deflection", source, *given)
        return State(network.shown(network.force(whole, moved)), network.shown(moved))

    def _closed_peak(self) -> Expr | None:
        """The energy balance can be inverted only if speed or weight acts alone."""
        law, weight = self._network.root.force, self.model.weight
        if law is None or (weight and self._kinetic):
            return None
        stored = self._network.energy(State(law, STRETCH))
        side, value = (stored / STRETCH, weight) if weight else (stored, self._kinetic)
        return inverse(self.scope.field(side).expr, STRETCH, value, self.scope)

    def _peak_steps(self) -> Iterator[Step]:
        network, name = self._network, self._names["delta"]
        if network.root.rate is not None:
            return
        tidy, moved = self.scope.tidy, self.scope.expanded(self._peak.deflection)
        stored = label("U", name)
        lost = tidy(self._kinetic)
        if self.model.g:
            lost = build.product(S.One, [tidy(self._weight), tidy(self._drop) + name])
        sides = [stored, lost]
        if network.root.force is not None:
            law = network.energy(State(network.root.force, STRETCH))
            sides.insert(1, tidy(law).xreplace({STRETCH: name}))
        reason = say(
            "Multiply the equation of motion by the speed, and integrate until the mass stops: "
            "the energy {} in the spring is then all that the mass has given up.",
            stored,
        )
        energy = network.energy(State(self.scope.expanded(self._peak.force), moved))
        yield step(
            "First integral", reason, [equation(*sides)], meanings={name: moved, stored: energy}
        )

    @quantity(dim.INTENSITY)
    def spring_rate(self) -> Answer:
        """Of the linear spring that is struck."""
        return Answer(self.scope.tidy(self._motion.k), self._network.names[self._network.root])

    @quantity(dim.LENGTH)
    def static_deflection(self) -> Answer:
        """Under the same weight at rest."""
        moved = self._network.deflection(self._network.root, self._weight)
        return Answer(self._network.shown(moved), self._name("delta_st"))

    @quantity(dim.LENGTH)
    def max_deflection(self) -> Answer:
        """The spring's greatest deflection, in the direction of the blow."""
        name = self._names["delta"]
        return Answer(self._peak.deflection, name, "Greatest deflection", self._peak_steps)

    @quantity(dim.FORCE)
    def max_force(self) -> Answer:
        """The greatest force between the weight and the spring."""
        return Answer(self._peak.force, self._name("F_max"), "Greatest force", self._peak_steps)

    @quantity(dim.NUMBER)
    def impact_factor(self) -> Answer:
        """The greatest force over the weight."""
        weight = self._weight
        if self._network.root.rate is None:
            factor = self._network.shown(self.scope.expanded(self._peak.force) / weight)
        else:
            factor = 1 + self._motion.swing
        return Answer(factor, self._name("n", "n_i"), steps=self._peak_steps)

    def _at_peak(self, number: int, scale: Expr = S.One) -> Expr:
        """The force in one spring, times a scale."""
        network, spring = self._network, self._spring(number)
        if network.root.rate is None:
            peak = State(*map(self.scope.expanded, self._peak))
            return network.shown(network.states(peak)[spring].force * scale)
        per_deflection = network.states(State(network.root.rate, S.One))[spring].force
        return self._motion.peak(per_deflection * scale)

    @quantity(dim.FORCE, Argument.INDEX)
    def force(self, n: int) -> Answer:
        """The greatest force in spring n."""
        title = "Greatest force in each spring"
        return Answer(self._at_peak(n), self._name(f"F_{n}"), title, self._peak_steps)

    @quantity(dim.STRESS)
    def max_stress(self) -> Answer:
        """The size of the greatest stress that the blow causes in a beam, a bar or a shaft."""
        network, name = self._network, self._name("sigma_max")
        if len(network.structures) != 1:
            raise InputError("this needs exactly one structure. Ask for force(n) instead.")
        ((number, structure),) = network.structures.items()
        unit, force = structure.stress_per_force(), self._at_peak(number)
        stress = self._at_peak(number, unit.expr)
        reason = "The structure is linear, so its stress is that of the greatest force at rest."
        carried = self._name("F_max" if not network.root.parts else f"F_{number}")
        shown = equation(name, self.scope.tidy(unit.expr * carried))
        working = step("Stress", reason, [shown], meanings={carried: force, name: stress})
        return Answer(
            stress,
            name,
            "Greatest stress",
            lambda: [*self._peak_steps(), working],
            numeric=unit.numeric,
        )

    @quantity(dim.SPEED)
    def natural_frequency(self) -> Answer:
        """Of the weight on the spring, in radians per unit time."""
        return Answer(self._motion.frequency, self._names["omega"])

    @quantity(dim.LENGTH)
    def amplitude(self) -> Answer:
        """Of the oscillation about the static deflection."""
        return Answer(self._motion.amplitude, self._names["D"])

    @quantity(dim.ANGLE)
    def phase(self) -> Answer:
        """The angle omega t from contact to the greatest deflection."""
        return Answer(self._motion.phase, self._names["phi"])

    @quantity(dim.TIME)
    def time_to_peak(self) -> Answer:
        """From contact."""
        period = root(self.scope.tidy(1 / self._motion.frequency_squared))
        return Answer(build.product(S.One, [self._motion.phase, period]), self._name("t_p"))

    @quantity(clock.VELOCITY)
    def contact_speed(self) -> Answer:
        """As the weight meets the spring."""
        return Answer(root(self.scope.tidy(self.model.speed_squared)), self._name("v_0"))

    @quantity(dim.LENGTH, dim.TIME)
    def fall(self, t: Expr) -> Answer:
        """The distance fallen at a time after release, up to contact."""
        fallen, words = self.model.g * t**2 / 2, "the free fall lasts from release to contact"
        limits = self._not_negative(t, words) + self._not_negative(
            self.model.height - fallen, words
        )
        return Answer(self.scope.tidy(fallen), label("y_f", t), "Free fall", limits=limits)

    @quantity(dim.LENGTH, dim.TIME)
    def displacement(self, t: Expr) -> Answer:
        """Down from the point of release, at a time after contact, until the weight rebounds."""
        motion, words = self._motion, "the weight is on the spring only from contact to rebound"
        limits = self._not_negative(t, words)
        if self._kinetic != 0:
            leaves = self.scope.expanded(2 * motion.phase / motion.frequency)
            limits += ((leaves - t, words),)
        return Answer(motion.at(t), label("y_c", t), limits=limits)

    def default_queries(self) -> Iterable[str]:
        return "max_deflection", "max_force", *["impact_factor"] * bool(self.model.g)

    def optional_queries(self) -> Iterable[str]:
        stressed = any(s.has_section for s in self._network.structures.values())
        return ["static_deflection", *["max_stress"] * stressed]

    def steps(self) -> Iterator[Step]:
        model, scope, network = self.model, self.scope, self._network

        def shown(value: Expr, size: dim.Dimension) -> Shown:
            return scope.measured(value, size) if value.is_number else scope.tidy(value)

        how = say("is suddenly applied to")
        if model.velocity is not None:
            way = "down" if model.g else "horizontally"
            how = say("moving {} at {} strikes", way, shown(model.velocity, clock.VELOCITY))
        elif model.height != 0:
            how = say("falls a height {} onto", shown(model.height, dim.LENGTH))
        words = say(
            "A {} {} {} {}. The spring has no mass, and no energy is lost.",
            "weight" if model.g else "mass",
            shown(model.weight, dim.FORCE) if model.g else shown(model.mass, clock.MASS),
            how,
            network.words(),
        )
        if model.g and model.g.is_number:
            words += say(" Gravity is {}.", shown(model.g, clock.ACCELERATION))
        yield narration.given(scope, words)
        yield from network.steps()
        if network.root.rate is not None:
            named = Motion(model, scope, network.names[network.root])
            yield from self._motion.steps(named, self._names)

    def route(self, point: Point) -> Route:
        from symmech.springs.verify import ImpactRoute

        return ImpactRoute(point, self.answer, self._model_at(point.values))

    def figures(self) -> Iterable[Any]:
        from symmech.springs.figures import impact_figures

        return impact_figures(self)
