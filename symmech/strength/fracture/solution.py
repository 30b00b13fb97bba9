"""The quantities of a fracture problem."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Abs, Expr, S, pi

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.formula import Formula
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, say
from symmech.core.tables import word_of
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style
from symmech.strength.fracture.crack import Crack
from symmech.strength.fracture.model import SIZE, TOUGHNESS, FractureModel
from symmech.strength.safety_factors import factors_first

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class FractureAnalysis(Analysis):
    model: FractureModel

    @cached_property
    def crack(self) -> Crack:
        return Crack(self.model, self.sheet)

    @quantity(TOUGHNESS)
    def stress_intensity(self) -> Answer:
        """K_I. It is zero under compression, which closes the crack."""
        return self.sheet.answer(self.crack.K_I, "Stress intensity factor")

    # ---- fracture and yield

    @quantity(dim.STRESS)
    def critical_stress(self) -> Answer:
        """The stress at which K_I reaches the toughness."""
        return self.sheet.answer(self.crack.critical_stress)

    @quantity(dim.STRESS)
    def failure_stress(self) -> Answer:
        """The lesser of the critical stress and the yield strength."""
        return self.sheet.answer(self.crack.failure_stress())

    @quantity(dim.NUMBER, Argument.WORD)
    def safety_factor(self, against: str | None = None) -> Answer:
        """The factor of safety against fracture or yield; with neither named, the lesser."""
        crack = self.crack
        if against is None:
            return self.sheet.answer(crack.least_safety(), "Factor of safety", unbounded=True)
        word = word_of(against, "safety_factor", ("fracture", "yield"))
        n = crack.safety_against_yield() if word == "yield" else crack.safety_against_fracture()
        return self.sheet.answer(n, f"Safety against {word}", unbounded=True)

    def _size_at(self, stress: Formula, name: str, reason: str) -> Answer:
        if self.model.growing_beta is None:
            raise InputError(
                "beta: it is not clear how it changes as the crack grows. Make crack_size one "
                "symbol, and write beta with that."
            )
        size = self.crack.limiting_size(name, stress, self.model.growing_beta, reason)
        ranges = () if size.value is S.Infinity else self.model.ranges
        words = "the crack would be larger than `assume` allows"
        limits = tuple((gap.xreplace({SIZE: size.value}), words) for gap in ranges)
        return self.sheet.answer(size, limits=limits, unbounded=True)

    @quantity(dim.LENGTH)
    def critical_crack_size(self) -> Answer:
        """The crack size at which K_I reaches the toughness, under the same stress."""
        if self.model.stress_holds_size:
            raise InputError(
                "stress: it holds the crack size, but must be the stress far from the crack. Put "
                "the effect of the lost section in beta, or give the crack a symbol of its own."
            )
        reason = "Under the same stress, the crack may grow until the toughness is reached."
        return self._size_at(self.crack.tension, "a_c", reason)

    @quantity(dim.LENGTH)
    def transition_crack_size(self) -> Answer:
        """With a smaller crack the part yields first, and with a larger one it fractures."""
        reason = "Yield and fracture come together when the critical stress is the yield strength."
        return self._size_at(self.crack.S_y, "a_t", reason)

    # ---- near the tip

    def _tip_stress(self, name: str, r: Expr | None, theta: Expr | None) -> Answer:
        r = self.model.polar[0] if r is None else r
        theta = self.model.polar[1] if theta is None else theta
        if self.scope.known.sign(r) in (0, -1):
            raise InputError("the stress is unbounded at the tip. Give a distance above zero.")
        limits = (r, "the distance from the tip is negative"), _half_turn(theta)
        stress = self.crack.tip_stress(name, r, theta)
        return self.sheet.answer(stress, "Stress near the tip", limits=limits)

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def sigma_x(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """The stress along the crack, at a distance r from the tip and an angle theta."""
        return self._tip_stress("sigma_x", r, theta)

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def sigma_y(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """The normal stress across the crack, near its tip."""
        return self._tip_stress("sigma_y", r, theta)

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def sigma_z(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """The normal stress through the thickness, near the tip."""
        return self._tip_stress("sigma_z", r, theta)

    @quantity(dim.STRESS, dim.LENGTH, dim.ANGLE)
    def tau_xy(self, r: Expr | None = None, theta: Expr | None = None) -> Answer:
        """The shear stress in the plane."""
        return self._tip_stress("tau_xy", r, theta)

    @quantity(dim.LENGTH, dim.ANGLE)
    def plastic_zone(self, theta: Expr = S.Zero) -> Answer:
        """The distance at which the elastic field meets von Mises' condition: a first estimate."""
        limits = (_half_turn(theta),)
        return self.sheet.answer(self.crack.plastic_zone(theta), limits=limits)

    # ---- for the core

    def default_queries(self) -> Iterable[str]:
        yield from ("stress_intensity", "critical_stress", "safety_factor(fracture)")
        if self.model.states_strength:
            yield from ("safety_factor(yield)", "safety_factor")

    def optional_queries(self) -> Iterable[str]:
        return ("critical_crack_size",)

    def steps(self) -> Iterable[Step]:
        model, crack = self.model, self.crack
        description = say(
            "A crack of size {} (half the length of an inner crack, or the depth of an edge crack) "
            "lies across a remote stress {}. The material is linear elastic, and {} and {} are "
            "polar coordinates at the tip.",
            self.sheet.stated(model.size, dim.LENGTH),
            self.sheet.stated(model.stress, dim.STRESS),
            *model.polar,
        )
        data = [crack.sigma, crack.a, crack.K_Ic, crack.S_y]
        if model.beta != 1:
            data.append(crack.beta)
        yield narration.given(self.scope, description, data)

    @property
    def style(self) -> Style:
        return factors_first(self.scope)

    def route(self, point: Point) -> Route:
        from symmech.strength.fracture.verify import FractureRoute  # noqa: PLC0415  (NumPy)

        return FractureRoute(self.model, point, self.answer)

    def figures(self) -> Iterable[Figure]:
        from symmech.strength.fracture.figures import figures  # noqa: PLC0415  (NumPy)

        return figures(self.crack, self)


def _half_turn(theta: Expr) -> tuple[Expr, str]:
    """The limit on an angle at the tip. A number beyond it is refused."""
    words = "the angle from the line of the crack lies between -pi and pi (180 deg)"
    if theta.is_number and abs(theta.evalf(20)) > pi.evalf(20) + 1e-15:
        raise InputError(f'{words}. Give it in radians, or as "30 deg".')
    return pi - Abs(theta), words
