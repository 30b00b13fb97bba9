"""The quantities of an impact."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from sympy import Expr

from symmech.core import narration
from symmech.core.formula import Formula
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, say
from symmech.core.worksheet import Line
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style, label
from symmech.springs.analysis import NetworkAnalysis
from symmech.springs.dynamics import ACCELERATION, MASS, VELOCITY
from symmech.springs.model import ImpactModel
from symmech.springs.motion import Blow, Motion
from symmech.springs.network import Loading

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class ImpactAnalysis(NetworkAnalysis):
    model: ImpactModel

    @cached_property
    def blow(self) -> Blow:
        return Blow(self.model, self.network)

    @cached_property
    def motion(self) -> Motion:
        return Motion(self.blow)

    @cached_property
    def style(self) -> Style:
        style, first = self.scope.style, self.model.given.free_symbols - {self.model.g}
        return replace(style, loads=style.loads | {symbol.name for symbol in first})

    def _require_weight(self) -> None:
        if not self.model.g:
            raise InputError("with g = 0 no weight bears on the spring. Ask for max_force.")

    @quantity(dim.INTENSITY)
    def spring_rate(self) -> Answer:
        """The rate of the linear spring that is struck."""
        return self.sheet.answer(self.blow.k)

    @quantity(dim.LENGTH)
    def static_deflection(self) -> Answer:
        """The deflection under the same weight at rest."""
        self._require_weight()
        return self.sheet.answer(self.blow.delta_st)

    @quantity(dim.LENGTH)
    def max_deflection(self) -> Answer:
        """The spring's greatest deflection, in the direction of the blow."""
        return self.sheet.answer(self.blow.delta_max, "Greatest deflection")

    @quantity(dim.FORCE)
    def max_force(self) -> Answer:
        """The greatest force between the weight and the spring."""
        return self.sheet.answer(self.blow.F_max, "Greatest force")

    @quantity(dim.NUMBER)
    def impact_factor(self) -> Answer:
        """The greatest force over the weight."""
        self._require_weight()
        factor = self.blow.F_max / self.blow.W
        heading = self.sheet.under("Impact factor", "Divide the greatest force by the weight.")
        return self.sheet.answer(heading.define("n n_i", factor, dim.NUMBER))

    def _force_in(self, number: int) -> Line:
        network, spring, F_max = self.network, self.spring(number), self.blow.F_max
        if network.root.rate is None:
            peak = Loading(F_max.value, self.blow.delta_max.value)
            force = Formula(network.plain(network.loadings(peak)[spring].force))
        else:
            force = network.shown(network.share(spring)) * F_max
        heading = self.sheet.under(
            "Greatest force in each spring",
            "Springs in series take their group's load, and springs in parallel its deflection.",
        )
        return heading.record(f"F_{number}", self.sheet.value(force), dim.FORCE, force).after(F_max)

    @quantity(dim.FORCE, Argument.INDEX)
    def force(self, n: int) -> Answer:
        """The greatest force in spring n."""
        return self.sheet.answer(self._force_in(n), "Greatest force in each spring")

    @quantity(dim.STRESS)
    def max_stress(self) -> Answer:
        """The size of the greatest stress that the blow causes in a beam, a bar or a shaft."""
        if len(self.network.structures) != 1:
            raise InputError("this needs exactly one structure. Ask for force(n) instead.")
        ((number, structure),) = self.network.structures.items()
        F = self._force_in(number) if self.network.root.parts else self.blow.F_max
        reason = "The structure is linear, so its stress is that of the greatest force at rest."
        stress = F * self.scope.tidy(structure.stress_per_force)
        line = self.sheet.under("Stress", reason).define("sigma_max", stress, dim.STRESS)
        return self.sheet.answer(line, "Greatest stress", numeric=structure.unit_stress.numeric)

    @quantity(dim.SPEED)
    def natural_frequency(self) -> Answer:
        """The frequency of the weight on the spring, in radians per unit time."""
        return self.sheet.answer(self.motion.omega)

    @quantity(dim.LENGTH)
    def amplitude(self) -> Answer:
        """The amplitude of the oscillation about the static deflection."""
        k = self.blow.k
        amplitude = (self.blow.F_max - self.blow.W) / k
        heading = self.sheet.under("Amplitude", "Only the force beyond the weight swings the mass.")
        return self.sheet.answer(heading.define("D Y", amplitude, dim.LENGTH))

    @quantity(dim.ANGLE)
    def phase(self) -> Answer:
        """The angle omega t from contact to the greatest deflection."""
        return self.sheet.answer(self.motion.phase)

    @quantity(dim.TIME)
    def time_to_peak(self) -> Answer:
        """The time from contact to the greatest deflection."""
        return self.sheet.answer(self.motion.t_p)

    @quantity(VELOCITY)
    def contact_speed(self) -> Answer:
        """The speed at which the weight meets the spring."""
        return replace(self.sheet.answer(self.blow.v_0), label=self.scope.symbols.unused("v_0"))

    @quantity(dim.LENGTH, dim.TIME)
    def fall(self, t: Expr) -> Answer:
        """The distance fallen at a time after release, up to contact."""
        fallen, words = self.model.g * t**2 / 2, "the free fall lasts from release to contact"
        limits = self.not_negative(t, words) + self.not_negative(self.model.height - fallen, words)
        return Answer(self.scope.tidy(fallen), label("y_f", t), "Free fall", limits=limits)

    @quantity(dim.LENGTH, dim.TIME)
    def displacement(self, t: Expr) -> Answer:
        """The distance below the point of release at a time after contact, until the rebound."""
        motion, words = self.motion, "the weight is on the spring only from contact to rebound"
        limits = self.not_negative(t, words)
        if self.blow.v_0.value != 0:
            limits += ((2 * motion.t_p.value - t, words),)
        return Answer(
            motion.at(t), label("y_c", t), "", partial(self.sheet.steps, motion.curve), limits
        )

    def default_queries(self) -> Iterator[str]:
        yield from ("max_deflection", "max_force")
        if self.model.g:
            yield "impact_factor"

    def optional_queries(self) -> Iterator[str]:
        yield "static_deflection"
        if any(structure.has_section for structure in self.network.structures.values()):
            yield "max_stress"

    def steps(self) -> Iterator[Step]:
        model, stated = self.model, self.sheet.stated
        how = say("is suddenly applied to")
        if model.velocity is not None:
            way = "down" if model.g else "horizontally"
            how = say("moving {} at {} strikes", way, stated(model.velocity, VELOCITY))
        elif model.height != 0:
            how = say("falls a height {} onto", stated(model.height, dim.LENGTH))
        words = say(
            "A {} {} {} {}. The spring has no mass, and no energy is lost.",
            "mass" if model.by_mass else "weight",
            stated(model.given, MASS if model.by_mass else dim.FORCE),
            how,
            self.network.words(),
        )
        if model.g and model.g.is_number:
            words += say(" Gravity is {}.", stated(model.g, ACCELERATION))
        yield narration.given(self.scope, words)
        yield from self.network.steps()

    def route(self, point: Point) -> Route:
        from symmech.springs.verify import ImpactRoute  # noqa: PLC0415  (it loads NumPy)

        return ImpactRoute(point, self.answer, self.model_at(point.values))

    def figures(self) -> Iterable[Figure]:
        from symmech.springs.figures import impact_figures  # noqa: PLC0415  (it loads NumPy)

        return impact_figures(self, self.blow, lambda: self.motion)
