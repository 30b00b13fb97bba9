"""The quantities of the stress at a point."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from sympy import Expr, Float, pi

from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.core.worksheet import Line
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.failure.material import Material
from symmech.strength.failure.ranking import Ranking
from symmech.strength.failure.solution import FailureAnalysis, StressedPoint
from symmech.strength.point import directions, elastic
from symmech.strength.point.steps import PointSteps
from symmech.strength.stress_state import SolvedCircle, StressState, shear_angle

if TYPE_CHECKING:
    from symmech.drawing import Figure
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

    model: PointModel

    @cached_property
    def state(self) -> StressState:
        return StressState(self.scope, self.tidier, self.model.components)

    @cached_property
    def _shown(self) -> PointSteps:
        return PointSteps(self.sheet, self.state, self.material)

    def examined(self, point: str | None, ranking: Ranking | None) -> Sequence[StressedPoint]:
        return [StressedPoint(self.state, "", lambda: self.sheet.steps(*self._shown.principal()))]

    def lone_principal(self) -> Sequence[Expr]:
        return self.state.principal

    @cached_property
    def _circle(self) -> SolvedCircle:
        """Turning about z, unless the only shear stress lies in another coordinate plane."""
        return self.state.circle(self.state.plane or "xy")

    def _principal_circle(self) -> SolvedCircle:
        if self.state.plane is None:
            raise InputError(
                "no coordinate axis is a principal direction here, so there is no one plane to "
                "speak of. Ask for principal(n) and principal_direction(n, axis)."
            )
        return self._circle

    def _made(
        self, value: Expr, name: str | Expr, title: str, lines: Callable[[PointSteps], list[Line]]
    ) -> Answer:
        subject = self.label(value, name) if isinstance(name, str) else name
        return Answer(value, subject, title, lambda: self.sheet.steps(*lines(self._shown)))

    @quantity(dim.STRESS, Argument.INDEX)
    def principal(self, n: int) -> Answer:
        """The n-th principal stress, in descending order. The zero of plane stress counts."""
        return self.principal_at(n)

    @quantity(dim.STRESS)
    def max_shear_stress(self) -> Answer:
        """The greatest shear stress on any plane."""
        return self.max_shear_at()

    @quantity(dim.STRESS)
    def von_mises_stress(self) -> Answer:
        """The uniaxial tension that stores the same energy of distortion."""
        return self.von_mises_at()

    @quantity(dim.STRESS, Argument.WORD)
    def equivalent_stress(self, theory: str | None = None) -> Answer:
        """The uniaxial tension that the theory holds to be as severe."""
        return self.by_theory(theory, safety=False)

    @quantity(dim.NUMBER, Argument.WORD)
    def safety_factor(self, theory: str | None = None) -> Answer:
        """The factor on all the stresses that brings failure; infinite if none does."""
        return self.by_theory(theory, safety=True)

    @quantity(dim.STRESS, Argument.INDEX)
    def in_plane_principal(self, n: int) -> Answer:
        """The greater (1) or lesser (2) of the two principal stresses in the plane."""
        if n > 2:
            raise InputError("there are two principal stresses in a plane. Ask for 1 or 2.")
        value, name = self._principal_circle().ends[n - 1], f"sigma_{'AB'[n - 1]}"
        return self._made(value, name, "Principal stresses in the plane", PointSteps.circle)

    @quantity(dim.STRESS)
    def max_in_plane_shear_stress(self) -> Answer:
        """The radius of Mohr's circle for the plane. A plane at 45 degrees to it may have more."""
        value = self._principal_circle().radius
        return self._made(value, "tau_AB", "Greatest shear stress in the plane", PointSteps.circle)

    @quantity(dim.ANGLE)
    def principal_angle(self) -> Answer:
        """Anticlockwise from x to the greater principal stress in the plane."""
        value = self._principal_circle().angle
        return self._made(value, "theta_p", "Directions", PointSteps.angle)

    @quantity(dim.ANGLE)
    def max_shear_angle(self) -> Answer:
        """Anticlockwise from x to the normal of the face where shear_stress is greatest."""
        value = shear_angle(self._principal_circle().angle)
        return self._made(value, "theta_s", "Directions", PointSteps.angle)

    @quantity(dim.NUMBER, Argument.INDEX, Argument.WORD)
    def principal_direction(self, n: int, axis: str) -> Answer:
        """The cosine between the n-th principal direction and the axis x, y or z."""
        if n > 3 or axis not in tuple(directions.AXES):
            raise InputError(
                f"give a principal stress from 1 to 3 and an axis x, y or z, not {n} and "
                f"{quoted(axis)}."
            )
        index = directions.AXES.index(axis)
        value, name = self._directions[n - 1][index], f"{'lmn'[index]}_{n}"
        answer = self._made(value, name, "Direction cosines", PointSteps.directions)
        return replace(answer, numeric=value.has(Float))

    @cached_property
    def _directions(self) -> list[directions.Vector]:
        return directions.principal_directions(self.state)

    @quantity(dim.STRESS, dim.ANGLE)
    def normal_stress(self, theta: Expr) -> Answer:
        """On the face whose normal lies at this angle, anticlockwise from x."""
        value = self.tidier.written(self._circle.normal_stress(radians(theta)))
        return self._made(value, label("sigma", theta), "Inclined face", PointSteps.transformation)

    @quantity(dim.STRESS, dim.ANGLE)
    def shear_stress(self, theta: Expr) -> Answer:
        """On that face, in the plane: tau_xy in axes turned through the angle."""
        value = self.tidier.written(self._circle.shear_stress(radians(theta)))
        return self._made(value, label("tau", theta), "Inclined face", PointSteps.transformation)

    @quantity(dim.STRESS, dim.NUMBER, dim.NUMBER, dim.NUMBER)
    def plane_normal_stress(self, l: Expr, m: Expr, n: Expr) -> Answer:
        """On the plane whose normal has these components, of any length."""
        return self._oblique("sigma_n", l, m, n)

    @quantity(dim.STRESS, dim.NUMBER, dim.NUMBER, dim.NUMBER)
    def plane_shear_stress(self, l: Expr, m: Expr, n: Expr) -> Answer:
        """The size of the shear stress on that plane."""
        return self._oblique("tau_n", l, m, n)

    def _oblique(self, name: str, *normal: Expr) -> Answer:
        working = partial(self._shown.traction, *normal)
        return Answer(
            self.meanings()[name](*normal), label(name, *normal), "Oblique plane", working
        )

    @quantity(None, Argument.INDEX)
    def invariant(self, n: int) -> Answer:
        """The trace (1), the sum of the principal minors (2) or the determinant (3)."""
        if n > 3:
            raise InputError("there are three invariants. Ask for 1, 2 or 3.")
        value = self.state.invariants[n - 1]
        answer = self._made(value, f"I_{n}", "Invariants", PointSteps.invariants)
        return replace(answer, dimension=dim.STRESS**n)

    @quantity(dim.STRESS)
    def octahedral_normal_stress(self) -> Answer:
        """The mean of the principal stresses: the hydrostatic stress."""
        return self._made(self.state.mean, "sigma_m", "Octahedral stresses", PointSteps.octahedral)

    @quantity(dim.STRESS)
    def octahedral_shear_stress(self) -> Answer:
        """On the planes that are equally inclined to the principal axes."""
        value = elastic.octahedral_shear(self.state, self.material)
        return self._made(value, "tau_oct", "Octahedral stresses", PointSteps.octahedral)

    @quantity(dim.NUMBER, Argument.INDEX)
    def principal_strain(self, n: int) -> Answer:
        """The strain along the n-th principal direction, by Hooke's law."""
        self.principal(n)  # which refuses a fourth
        value = elastic.principal_strain(self.state, self.material, n - 1)
        return self._made(value, f"epsilon_{n}", "Principal strains", PointSteps.strains)

    def _energy(self, name: str) -> Answer:
        value = elastic.energies(self.state, self.material)[name]
        return self._made(value, name, "Energy per unit volume", PointSteps.energy)

    @quantity(dim.STRESS)
    def strain_energy_density(self) -> Answer:
        """The strain energy per unit volume."""
        return self._energy("u")

    @quantity(dim.STRESS)
    def volumetric_energy_density(self) -> Answer:
        """The part of it that goes with the change of volume."""
        return self._energy("u_v")

    @quantity(dim.STRESS)
    def distortion_energy_density(self) -> Answer:
        """The part of it that goes with the change of shape."""
        return self._energy("u_d")

    def default_queries(self) -> Iterable[str]:
        state = self.state
        yield from ("principal(1)", "principal(2)", "principal(3)")
        if state.plane and state.sheared:
            yield "principal_angle"
        yield from ("max_shear_stress", "von_mises_stress", *self.failure_queries())

    def steps(self) -> Iterable[Step]:
        return [self._shown.problem(self.problem)]

    def figures(self) -> Iterable[Figure]:
        from symmech.strength.point.figures import figures  # noqa: PLC0415  (NumPy)

        return figures(self.state, self.values, self.material, self.drawn_theories())

    def route(self, point: Point) -> Route:
        from symmech.strength.point.verify import StressRoute  # noqa: PLC0415  (NumPy)

        return StressRoute(point, self.answer, self.problem)

    def meanings(self) -> Mapping[str, Callable[..., Expr]]:
        return {
            "sigma": self._circle.normal_stress,
            "tau": self._circle.shear_stress,
            "sigma_n": lambda *normal: directions.on_plane(self.state, normal)[0],
            "tau_n": lambda *normal: directions.on_plane(self.state, normal)[1],
        }


def radians(angle: Expr) -> Expr:
    if angle.is_Rational and abs(angle) > 2 * pi:
        raise InputError(
            f'a bare angle is in radians, and this is over a full turn. For degrees write "{angle} '
            'deg".'
        )
    return angle
