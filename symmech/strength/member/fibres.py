"""The quantities that need only the normal stress: fibres, the neutral axis and the kern."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

from sympy import Expr, S, atan, cos, pi, sin

from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.core.worksheet import Line
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.failure.solution import FailureAnalysis
from symmech.strength.member.model import EXTREMES, SIDES, MemberModel, place_named
from symmech.strength.member.normal import NormalStress, Winkler, kern_radius
from symmech.strength.member.points import SectionPoints, limits
from symmech.strength.member.shear import ShearStress
from symmech.strength.member.steps import SectionSteps
from symmech.strength.point.solution import radians

WORD = Argument.WORD


class FibreAnalysis(FailureAnalysis):
    open_arguments = frozenset({"kern_radius"})

    model: MemberModel

    @cached_property
    def normal(self) -> NormalStress:
        model, tidier, radius = self.model, self.tidier, self.model.inner_radius
        return NormalStress(model, tidier) if radius is None else Winkler(model, tidier, radius)

    @cached_property
    def points(self) -> SectionPoints:
        return SectionPoints(self.normal, ShearStress(self.model, self.tidier))

    @cached_property
    def shown(self) -> SectionSteps:
        return SectionSteps(self.sheet, self.points)

    def steps_of(self, lines: Callable[[], Iterable[Line]]) -> Callable[[], list[Step]]:
        """The working of these lines, which are written only if it is shown."""
        return lambda: self.sheet.steps(*lines())

    # ---- the section

    def _property(self, name: str) -> Answer:
        line = self.shown.section(name)
        return Answer(line.value, line.label, "Section", self.steps_of(lambda: [line]))

    @quantity(dim.AREA)
    def area(self) -> Answer:
        """The area of the section."""
        return self._property("area")

    @quantity(dim.SECOND_MOMENT)
    def I_x(self) -> Answer:
        """The integral of y^2 over the section, from the centroid."""
        return self._property("I_x")

    @quantity(dim.SECOND_MOMENT)
    def I_y(self) -> Answer:
        """The integral of x^2 over the section, from the centroid."""
        return self._property("I_y")

    @quantity(dim.LENGTH, WORD)
    def fibre_distance(self, side: str) -> Answer:
        """From the centroid to the last fibre at the top, bottom, left or right."""
        value = self.tidier.written(self.model.distance(*_direction(side)))
        return Answer(value, self.label(value, f"c_{place_named(side)}"), "Extreme fibres")

    # ---- normal stress

    def _fibre(self, value: Expr, name: str, title: str = "Normal stress") -> Answer:
        return Answer(
            value, self.label(value, name), title, self.steps_of(self.shown.normal_stress)
        )

    @quantity(dim.STRESS, dim.LENGTH, dim.LENGTH)
    def normal_stress(self, x: Expr, y: Expr) -> Answer:
        """At a point measured from the centroid; tension positive."""
        found, room = self.normal.at(x, y), limits(self.model, x, y)
        return Answer(
            found, label("sigma", x, y), "", self.steps_of(self.shown.normal_stress), room
        )

    @quantity(dim.STRESS, WORD)
    def fibre_stress(self, point: str) -> Answer:
        """The normal stress at the top, bottom, left, right, centre, inner or outer fibre."""
        name = place_named(point)
        if name in EXTREMES:
            return self.answer("max_normal_stress" if EXTREMES[name] > 0 else "min_normal_stress")
        value = self.normal.at(*self.points.position(name))
        return self._fibre(value, f"sigma_{name}", "Stress in the fibres")

    @quantity(dim.STRESS)
    def max_normal_stress(self) -> Answer:
        """The greatest normal stress on the section; negative if all of it is compressed."""
        return self._fibre(self.normal.extreme(1), "sigma_max", "Extreme normal stresses")

    @quantity(dim.STRESS)
    def min_normal_stress(self) -> Answer:
        """The least normal stress on the section: the greatest compression, as a negative."""
        return self._fibre(self.normal.extreme(-1), "sigma_min", "Extreme normal stresses")

    @quantity(dim.STRESS)
    def direct_stress(self) -> Answer:
        """The axial force over the area."""
        return self._fibre(self.normal.direct, "sigma_N", "Direct stress")

    @quantity(dim.STRESS)
    def max_bending_stress(self) -> Answer:
        """The magnitude of the greatest normal stress that the moments alone cause."""
        normal = self.normal
        value = self.tidier.greatest(s * (normal.extreme(s) - normal.direct) for s in (1, -1))
        return self._fibre(value, "sigma_b", "Bending stress")

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_axis(self, x: Expr = S.Zero) -> Answer:
        """The height above the centroid at which the normal stress is zero."""
        value = self.normal.neutral_axis(x)
        return Answer(
            value, label("y_n", x), "Neutral axis", self.steps_of(self.shown.normal_stress)
        )

    @quantity(dim.ANGLE)
    def neutral_axis_angle(self) -> Answer:
        """The slope of the neutral axis, anticlockwise from x."""
        (a, b), tidier = self.normal.slopes, self.tidier
        if a == 0 and b == 0:
            raise InputError("nothing bends the section, so there is no neutral axis.")
        value = atan(tidier.written(-a / b)) if b != 0 else pi / 2
        return self._fibre(value, "alpha_n", "Neutral axis")

    # ---- the kern

    @quantity(dim.LENGTH, WORD)
    def kern(self, side: str) -> Answer:
        """How far toward this side an axial force may move, with stress of one sign throughout."""
        across, up = _direction(side)
        value = kern_radius(self.model, self.tidier, (S(across), S(up)))
        word = place_named(side)
        working = self.steps_of(lambda: self.shown.kern(word, value))
        return Answer(value, self.label(value, f"k_{word}"), "Edge of the kern", working)

    @quantity(dim.LENGTH, dim.ANGLE)
    def kern_radius(self, theta: Expr) -> Answer:
        """The same, in the direction at this angle, anticlockwise from x."""
        value = self._kern(radians(theta))
        return Answer(value, label("k", theta), "Edge of the kern", self.steps_of(self.shown.kern))

    def _kern(self, theta: Expr) -> Expr:
        return kern_radius(self.model, self.tidier, (cos(theta), sin(theta)))

    # ---- a curved bar

    def _radius(self, name: str, labels: str) -> Answer:
        bar = self.normal
        if not isinstance(bar, Winkler):
            raise InputError("the member is straight. For a curved bar, give inner_radius.")
        value = getattr(bar, name)
        value = self.tidier.written(value) if name == "shift" else self.scope.tidy(value)
        working = self.steps_of(lambda: self.shown.radii(bar).values())
        return Answer(value, self.label(value, labels), "Radii", working)

    @quantity(dim.LENGTH)
    def centroid_radius(self) -> Answer:
        """From the centre of curvature to the centroid."""
        return self._radius("centroid_radius", "R r_c")

    @quantity(dim.LENGTH)
    def neutral_radius(self) -> Answer:
        """From the centre of curvature to the neutral axis of pure bending."""
        return self._radius("neutral_radius", "r_n")

    @quantity(dim.LENGTH)
    def neutral_offset(self) -> Answer:
        """e: the centroid's radius less the neutral radius."""
        return self._radius("shift", "e e_n")

    def meanings(self) -> Mapping[str, Callable[..., Expr]]:
        return {"sigma": self.normal.at, "y_n": self.normal.neutral_axis, "k": self._kern}


def _direction(side: str) -> tuple[int, int]:
    direction = SIDES.get(place_named(side), (0, 0))
    if not any(direction):
        raise InputError(f"{quoted(side)} is not a side. Choose top, bottom, left or right.")
    return direction
