"""The quantities of the stress at a point."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float, Mul, Rational, S, pi, sqrt

from symmech.core.problem import model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.failure import criterion
from symmech.strength.failure.gauge import Gauge
from symmech.strength.failure.material import Material, MaterialProblem
from symmech.strength.failure.solution import FailureAnalysis, Spot
from symmech.strength.failure.steps import theory_step
from symmech.strength.failure.theories import THEORIES, Theory
from symmech.strength.point import directions
from symmech.strength.point.state import Circle, State
from symmech.strength.point.steps import Working

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route


@dataclass(frozen=True)
class PointModel:
    components: Mapping[str, Expr]
    material: Material


class StressAnalysis(FailureAnalysis):
    open_arguments = frozenset(
        {"normal_stress", "shear_stress", "plane_normal_stress", "plane_shear_stress"}
    )

    def __init__(self, problem: MaterialProblem) -> None:
        super().__init__(problem)
        self._state = State(self._forms, model_of(problem).components)

    def _spots(self, point: str | None = None, gauge: Gauge | None = None) -> Sequence[Spot]:
        return [Spot(self._state, steps=lambda: self._shown.principal())]

    def _theory_step(self, theory: Theory) -> Step:
        return theory_step(theory, self.scope, self._material, self._state.principal)

    def route(self, point: Point) -> Route:
        from symmech.strength.point.verify import StressRoute

        return StressRoute(point, self.answer, self.problem)

    @cached_property
    def _shown(self) -> Working:
        return Working(self._state, self._material)

    @cached_property
    def _circle(self) -> Circle:
        """Turning about z, unless the only shear stress lies in another coordinate plane."""
        return self._state.circle(self._state.plane or "xy")

    def _principal_circle(self) -> Circle:
        if self._state.plane is None:
            raise InputError(
                "no coordinate axis is a principal direction here, so there is no one plane to "
                "speak of. Ask for principal(n) and principal_direction(n, axis)."
            )
        return self._circle

    def _made(self, value: Expr, name: str, title: str, steps: Callable[[], Any]) -> Answer:
        return Answer(value, self._label(value, name), title, steps)

    @quantity(dim.STRESS, Argument.INDEX)
    def principal(self, n: int) -> Answer:
        """The n-th principal stress, in descending order. The zero of plane stress counts."""
        return self._principal(n)

    @quantity(dim.STRESS)
    def max_shear_stress(self) -> Answer:
        """The greatest shear stress on any plane."""
        return self._max_shear()

    @quantity(dim.STRESS)
    def von_mises_stress(self) -> Answer:
        """The uniaxial tension that stores the same energy of distortion."""
        return self._von_mises()

    @quantity(dim.STRESS, Argument.WORD)
    def equivalent_stress(self, theory: str | None = None) -> Answer:
        """The uniaxial tension that the theory holds to be as severe."""
        return self._equivalent(theory)

    @quantity(dim.NUMBER, Argument.WORD)
    def safety_factor(self, theory: str | None = None) -> Answer:
        """The factor on all the stresses that brings failure; infinite if none does."""
        return self._safety(theory)

    @quantity(dim.STRESS, Argument.INDEX)
    def in_plane_principal(self, n: int) -> Answer:
        """The greater (1) or lesser (2) of the two principal stresses in the plane."""
        if n > 2:
            raise InputError("there are two principal stresses in a plane. Ask for 1 or 2.")
        value, name = self._principal_circle().ends[n - 1], f"sigma_{'AB'[n - 1]}"
        return self._made(value, name, "Principal stresses in the plane", self._shown.circle)

    @quantity(dim.STRESS)
    def max_in_plane_shear_stress(self) -> Answer:
        """The radius of Mohr's circle for the plane. A plane at 45 degrees to it may have more."""
        value = self._principal_circle().radius
        return self._made(value, "tau_AB", "Greatest shear stress in the plane", self._shown.circle)

    @quantity(dim.ANGLE)
    def principal_angle(self) -> Answer:
        """Anticlockwise from x to the greater principal stress in the plane."""
        value = self._principal_circle().angle
        return self._made(value, "theta_p", "Directions", self._shown.angle)

    @quantity(dim.ANGLE)
    def max_shear_angle(self) -> Answer:
        """Anticlockwise from x to the normal of the face where shear_stress is greatest."""
        value = self._principal_circle().angle - pi / 4
        return self._made(value, "theta_s", "Directions", self._shown.angle)

    @quantity(dim.NUMBER, Argument.INDEX, Argument.WORD)
    def principal_direction(self, n: int, axis: str) -> Answer:
        """The cosine between the n-th principal direction and the axis x, y or z."""
        if n > 3 or axis not in tuple(directions.AXES):
            raise InputError(
                f"give a principal stress from 1 to 3 and an axis x, y or z, not {n} and "
                f"{quoted(axis)}."
            )
        value = self._directions[n - 1][directions.AXES.index(axis)]
        return Answer(
            value,
            self._label(value, f"{'lmn'[directions.AXES.index(axis)]}_{n}"),
            "Direction cosines",
            lambda: self._shown.directions(),
            numeric=value.has(Float),
        )

    @cached_property
    def _directions(self) -> list[directions.Vector]:
        return directions.principal_directions(self._state)

    @quantity(dim.STRESS, dim.ANGLE)
    def normal_stress(self, theta: Expr) -> Answer:
        """On the face whose normal lies at this angle, anticlockwise from x."""
        value = self._circle.normal_stress(radians(theta))
        return Answer(value, label("sigma", theta), "Inclined face", self._shown.transformation)

    @quantity(dim.STRESS, dim.ANGLE)
    def shear_stress(self, theta: Expr) -> Answer:
        """On that face, in the plane: tau_xy in axes turned through the angle."""
        value = self._circle.shear_stress(radians(theta))
        return Answer(value, label("tau", theta), "Inclined face", self._shown.transformation)

    @quantity(dim.STRESS, dim.NUMBER, dim.NUMBER, dim.NUMBER)
    def plane_normal_stress(self, l: Expr, m: Expr, n: Expr) -> Answer:
        """On the plane whose normal has these components, of any length."""
        value = directions.on_plane(self._state, (l, m, n))[0]
        return Answer(
            value, label("sigma_n", l, m, n), "Oblique plane", lambda: self._shown.traction(l, m, n)
        )

    @quantity(dim.STRESS, dim.NUMBER, dim.NUMBER, dim.NUMBER)
    def plane_shear_stress(self, l: Expr, m: Expr, n: Expr) -> Answer:
        """The size of the shear stress on that plane."""
        value = directions.on_plane(self._state, (l, m, n))[1]
        return Answer(
            value, label("tau_n", l, m, n), "Oblique plane", lambda: self._shown.traction(l, m, n)
        )

    @quantity(None, Argument.INDEX)
    def invariant(self, n: int) -> Answer:
        """The trace (1), the sum of the principal minors (2) or the determinant (3)."""
        if n > 3:
            raise InputError("there are three invariants. Ask for 1, 2 or 3.")
        value = self._state.invariants[n - 1]
        name = self._label(value, f"I_{n}")
        return Answer(value, name, "Invariants", self._shown.invariants, dimension=dim.STRESS**n)

    @quantity(dim.STRESS)
    def octahedral_normal_stress(self) -> Answer:
        """The mean of the principal stresses: the hydrostatic stress."""
        value = self._forms.written(self._state.invariants[0] / 3)
        return self._made(value, "sigma_m", "Octahedral stresses", self._shown.octahedral)

    @quantity(dim.STRESS)
    def octahedral_shear_stress(self) -> Answer:
        """On the planes that are equally inclined to the principal axes."""
        value = self._forms.written(sqrt(2) * self._state.von_mises / 3)
        return self._made(value, "tau_oct", "Octahedral stresses", self._shown.octahedral)

    @quantity(dim.NUMBER, Argument.INDEX)
    def principal_strain(self, n: int) -> Answer:
        """The strain along the n-th principal direction, by Hooke's law."""
        nu, stress = self._material.nu, self._principal(n).expr
        strain = ((1 + nu) * stress - nu * self._state.invariants[0]) / self._material.E
        value = self._forms.written(strain)
        return self._made(value, f"epsilon_{n}", "Principal strains", self._shown.strains)

    def _energy(self, scale: Expr, stress: Expr, name: str) -> Answer:
        """scale * stress^2 / E, with what was under the root kept as it was written."""
        value = Mul(self._forms.written(scale / self._material.E), stress**2)
        value = self._forms.written(value) if value.is_number else value
        return self._made(value, name, "Energy per unit volume", self._shown.energy)

    @quantity(dim.STRESS)
    def strain_energy_density(self) -> Answer:
        """The strain energy per unit volume."""
        stress = criterion.equivalent_stress(THEORIES["haigh"], [self._state], self._material)
        return self._energy(S.Half, stress, "u")

    @quantity(dim.STRESS)
    def volumetric_energy_density(self) -> Answer:
        """The part of it that goes with the change of volume."""
        scale = (1 - 2 * self._material.nu) * Rational(1, 6)
        return self._energy(scale, self._state.invariants[0], "u_v")

    @quantity(dim.STRESS)
    def distortion_energy_density(self) -> Answer:
        """The part of it that goes with the change of shape."""
        return self._energy((1 + self._material.nu) / 3, self._state.von_mises, "u_d")

    def default_queries(self) -> Iterable[str]:
        state = self._state
        yield from ("principal(1)", "principal(2)", "principal(3)")
        if state.plane and state.sheared:
            yield "principal_angle"
        yield from ("max_shear_stress", "von_mises_stress", *self._failure_queries())

    def steps(self) -> Iterable[Step]:
        return [self._shown.problem(self.problem)]

    def figures(self) -> Iterable[Any]:
        from symmech.drawing import Figure
        from symmech.strength.point import figures

        yield Figure(
            "element",
            "The stresses on an element, each drawn the way it acts.",
            lambda: figures.element(self._state, self._scale),
            after="Problem",
        )
        yield from self._state_figures(lambda: self._state)

    def meanings(self) -> Mapping[Any, Any]:
        return {
            "sigma": self._circle.normal_stress,
            "tau": self._circle.shear_stress,
            "sigma_n": lambda *normal: directions.on_plane(self._state, normal)[0],
            "tau_n": lambda *normal: directions.on_plane(self._state, normal)[1],
        }


def radians(angle: Expr) -> Expr:
    if angle.is_Rational and abs(angle) > 2 * pi:
        raise InputError(
            f'a bare angle is in radians, and this is over a full turn. For degrees write "{angle} '
            'deg".'
        )
    return angle
