"""The quantities that need only the normal stress: fibres, the neutral axis and the kern."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from sympy import Expr, S, atan, cos, pi, sin

from symmech.core.problem import model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.failure.material import MaterialProblem
from symmech.strength.failure.solution import FailureAnalysis
from symmech.strength.member.model import EXTREMES, SIDES, MemberModel, place_named
from symmech.strength.member.normal import Normal, Winkler, kern_radius
from symmech.strength.member.points import Points, limits
from symmech.strength.member.shear import Shear
from symmech.strength.member.steps import Working
from symmech.strength.point.solution import radians

WORD = Argument.WORD


class FibreAnalysis(FailureAnalysis):
    open_arguments = frozenset({"kern_radius"})

    def __init__(self, problem: MaterialProblem) -> None:
        super().__init__(problem)
        self.model: MemberModel = model_of(problem)
        model, forms, radius = self.model, self._forms, self.model.inner_radius
        self._normal = Normal(model, forms) if radius is None else Winkler(model, forms, radius)
        self._points = Points(self._normal, Shear(model, forms))

    @cached_property
    def _shown(self) -> Working:
        return Working(self._points)

    # ---- the section

    def _property(self, name: str) -> Answer:
        value = self._forms.written(getattr(self.model.shape, name))
        return Answer(
            value, self._shown.property(name), "Section", lambda: self._shown.properties(name)
        )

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
        across, up = _direction(side)
        value = self._forms.written(
            across * self.model.reach(0, across) + up * self.model.reach(1, up)
        )
        return Answer(value, self._label(value, f"c_{place_named(side)}"), "Extreme fibres")

    # ---- normal stress

    def _fibre(self, value: Expr, name: str, title: str = "Normal stress") -> Answer:
        return Answer(value, self._label(value, name), title, self._shown.normal_stress)

    @quantity(dim.STRESS, dim.LENGTH, dim.LENGTH)
    def normal_stress(self, x: Expr, y: Expr) -> Answer:
        """At a point measured from the centroid; tension positive."""
        found, room = self._normal.at(x, y), limits(self.model, x, y)
        return Answer(found, label("sigma", x, y), "", self._shown.normal_stress, room)

    @quantity(dim.STRESS, WORD)
    def fibre_stress(self, point: str) -> Answer:
        """The normal stress at the top, bottom, left, right, centre, inner or outer fibre."""
        name = place_named(point)
        if name in EXTREMES:
            return self.answer("max_normal_stress" if EXTREMES[name] > 0 else "min_normal_stress")
        value = self._normal.at(*self._points.position(name))
        return self._fibre(value, f"sigma_{name}", "Stress in the fibres")

    @quantity(dim.STRESS)
    def max_normal_stress(self) -> Answer:
        """The greatest normal stress on the section; negative if all of it is compressed."""
        return self._fibre(self._normal.extreme(1), "sigma_max", "Extreme normal stresses")

    @quantity(dim.STRESS)
    def min_normal_stress(self) -> Answer:
        """The least normal stress on the section: the greatest compression, as a negative."""
        return self._fibre(self._normal.extreme(-1), "sigma_min", "Extreme normal stresses")

    @quantity(dim.STRESS)
    def direct_stress(self) -> Answer:
        """The axial force over the area."""
        return self._fibre(self._normal.direct, "sigma_N", "Direct stress")

    @quantity(dim.STRESS)
    def max_bending_stress(self) -> Answer:
        """The magnitude of the greatest normal stress that the moments alone cause."""
        normal = self._normal
        value = self._forms.greatest(s * (normal.extreme(s) - normal.direct) for s in (1, -1))
        return self._fibre(value, "sigma_b", "Bending stress")

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_axis(self, x: Expr = S.Zero) -> Answer:
        """The height above the centroid at which the normal stress is zero."""
        value = self._normal.neutral_axis(x)
        return Answer(value, label("y_n", x), "Neutral axis", self._shown.normal_stress)

    @quantity(dim.ANGLE)
    def neutral_axis_angle(self) -> Answer:
        """The slope of the neutral axis, anticlockwise from x."""
        (a, b), forms = self._normal.slopes, self._forms
        if a == 0 and b == 0:
            raise InputError("nothing bends the section, so there is no neutral axis.")
        value = atan(forms.written(-a / b)) if b != 0 else pi / 2
        return self._fibre(value, "alpha_n", "Neutral axis")

    # ---- the kern

    @quantity(dim.LENGTH, WORD)
    def kern(self, side: str) -> Answer:
        """How far toward this side an axial force may move, with stress of one sign throughout."""
        across, up = _direction(side)
        value = kern_radius(self.model, self._forms, (S(across), S(up)))
        name = self._label(value, f"k_{place_named(side)}")
        return Answer(value, name, "Edge of the kern", lambda: self._shown.kern(name, (across, up)))

    @quantity(dim.LENGTH, dim.ANGLE)
    def kern_radius(self, theta: Expr) -> Answer:
        """The same, in the direction at this angle, anticlockwise from x."""
        return Answer(
            self._kern(radians(theta)), label("k", theta), "Edge of the kern", self._shown.kern
        )

    def _kern(self, theta: Expr) -> Expr:
        return kern_radius(self.model, self._forms, (cos(theta), sin(theta)))

    # ---- a curved bar

    def _radius(self, name: str, *labels: str) -> Answer:
        if not isinstance(self._normal, Winkler):
            raise InputError("the member is straight. For a curved bar, give inner_radius.")
        value = getattr(self._normal, name)
        value = self._forms.written(value) if name == "shift" else self.scope.tidy(value)
        return Answer(value, self._shown.sheet.name(value, *labels), "Radii", self._shown.radii)

    @quantity(dim.LENGTH)
    def centroid_radius(self) -> Answer:
        """From the centre of curvature to the centroid."""
        return self._radius("centroid_radius", "R", "r_c")

    @quantity(dim.LENGTH)
    def neutral_radius(self) -> Answer:
        """From the centre of curvature to the neutral axis of pure bending."""
        return self._radius("neutral_radius", "r_n")

    @quantity(dim.LENGTH)
    def neutral_offset(self) -> Answer:
        """e: the centroid's radius less the neutral radius."""
        return self._radius("shift", "e", "e_n")

    def meanings(self) -> Mapping[Any, Any]:
        return {"sigma": self._normal.at, "y_n": self._normal.neutral_axis, "k": self._kern}


def _direction(side: str) -> tuple[int, int]:
    direction = SIDES.get(place_named(side), (0, 0))
    if not any(direction):
        raise InputError(f"{quoted(side)} is not a side. Choose top, bottom, left or right.")
    return direction
