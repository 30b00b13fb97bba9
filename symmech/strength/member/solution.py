"""The quantities of a loaded cross-section."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float, S, atan, cos, pi, sin

from symmech.algebra.computed import Computed
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.strength.failure.criterion import usage
from symmech.strength.failure.material import MaterialProblem
from symmech.strength.failure.solution import FailureSolution, Spot
from symmech.strength.failure.theories import THEORIES
from symmech.strength.member.model import EXTREMES, SIDES, MemberModel, Place, place_named
from symmech.strength.member.normal import Normal, Winkler, kern_radius
from symmech.strength.member.points import Point, Points, limits
from symmech.strength.member.shear import Shear
from symmech.strength.member.steps import Working
from symmech.strength.point.solution import radians
from symmech.strength.point.state import State

if TYPE_CHECKING:
    from symmech.strength.stress import Stress

WORD = Argument.WORD
_SHEARING = {"torque", "shear_force", "lateral_shear"}


class MemberSolution(FailureSolution):
    """A quantity that takes a point is, without one, the worst of the points examined."""

    _open_arguments = frozenset({"kern_radius"})

    def __init__(self, problem: MaterialProblem) -> None:
        super().__init__(problem)
        self._model: MemberModel = problem._model
        model, forms, radius = self._model, self._forms, self._model.inner_radius
        self._normal = Normal(model, forms) if radius is None else Winkler(model, forms, radius)
        self._points = Points(self._normal, Shear(model, forms))
        self._examined: dict[str | None, list[Spot]] = {}

    @cached_property
    def _shown(self) -> Working:
        return Working(self._points)

    def _places(self, place: Place | None) -> list[Point]:
        place = self._model.point if place is None else place
        return self._points.critical() if place is None else [self._points.named(place)]

    def _spots(self, point: str | None = None) -> Sequence[Spot]:
        if point not in self._examined:
            found = self._places(point and place_named(point))
            spots = self._examined[point] = []
            for each in found:
                state = State(self._forms, {"sigma_x": each.sigma, "tau_xy": each.tau})
                suffix = f"_{each.tag}" if each.tag and (point or len(found) > 1) else ""
                spots.append(Spot(state, suffix, partial(self._shown.point, each, state, suffix)))
        return self._examined[point]

    def _severest(self, point: str | None, even: bool) -> list[State]:
        """Of points with the same shear, only the one with the largest normal stress."""
        states, forms = self._states(point), self._forms
        if not even:
            return states
        sizes: dict[Expr, list[Expr]] = {}
        for state in states:
            sigma, tau = state.components["sigma_x"], state.components["tau_xy"]
            sizes.setdefault(tau, []).extend((sigma, -sigma))
        return [
            State(
                forms,
                {
                    "sigma_x": options[0] if len(options) == 2 else forms.greatest(options),
                    "tau_xy": tau,
                },
            )
            for tau, options in sizes.items()
        ]

    def _answer(self, name: str, *arguments: Any) -> Answer:
        """A section's property that was found numerically makes the answer numerical too."""
        found = super()._answer(name, *arguments)
        place = self._model.point
        if isinstance(place, tuple):
            found = replace(found, limits=found.limits + limits(self._model, *place))
        return replace(found, numeric=True) if found.expr.has(Float, Computed) else found

    def stress_at(self, point: Any = None, **keys: Any) -> Stress:
        """The stress at a named point or at (x, y), as a problem of its own.

        Its x axis runs along the member. Further keys, such as `strength`, are added to it.
        """
        from symmech.strength.member.transfer import stress_keys
        from symmech.strength.stress import Stress

        solution = self if point is None else self.problem.replace(point=point).solve()
        assert isinstance(solution, MemberSolution)
        return Stress(**stress_keys(solution, keys))

    # ---- the section

    def _property(self, name: str) -> Answer:
        value = self._forms.written(getattr(self._model.shape, name))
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
            across * self._model.reach(0, across) + up * self._model.reach(1, up)
        )
        return Answer(value, self._label(value, f"c_{place_named(side)}"), "Extreme fibres")

    # ---- normal stress

    def _fibre(self, value: Expr, name: str, title: str = "Normal stress") -> Answer:
        return Answer(value, self._label(value, name), title, self._shown.normal_stress)

    @quantity(dim.STRESS, dim.LENGTH, dim.LENGTH)
    def normal_stress(self, x: Expr, y: Expr) -> Answer:
        """At a point measured from the centroid; tension positive."""
        found, room = self._normal.at(x, y), limits(self._model, x, y)
        return Answer(found, label("sigma", x, y), "", self._shown.normal_stress, room)

    @quantity(dim.STRESS, WORD)
    def fibre_stress(self, point: str) -> Answer:
        """The normal stress at the top, bottom, left, right, centre, inner or outer fibre."""
        name = place_named(point)
        if name in EXTREMES:
            return self._answer("max_normal_stress" if EXTREMES[name] > 0 else "min_normal_stress")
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
        value = kern_radius(self._model, self._forms, (S(across), S(up)))
        return Answer(
            value,
            self._label(value, f"k_{place_named(side)}"),
            "Edge of the kern",
            self._shown.kern,
        )

    @quantity(dim.LENGTH, dim.ANGLE)
    def kern_radius(self, theta: Expr) -> Answer:
        """The same, in the direction at this angle, anticlockwise from x."""
        return Answer(
            self._kern(radians(theta)), label("k", theta), "Edge of the kern", self._shown.kern
        )

    def _kern(self, theta: Expr) -> Expr:
        return kern_radius(self._model, self._forms, (cos(theta), sin(theta)))

    # ---- a curved bar

    def _radius(self, name: str, *labels: str) -> Answer:
        if not isinstance(self._normal, Winkler):
            raise InputError("the member is straight. For a curved bar, give inner_radius.")
        value = getattr(self._normal, name)
        value = self._forms.written(value) if name == "shift" else self._scope.tidy(value)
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

    # ---- shear stress

    def _sheared(self, value: Expr, name: str) -> Answer:
        return Answer(value, self._label(value, name), "Shear stress", self._shown.shear_stress)

    @quantity(dim.STRESS)
    def max_torsion_stress(self) -> Answer:
        """The magnitude of the greatest shear stress that the torque alone causes."""
        return self._sheared(self._forms.absolute(self._points.shear.twisting), "tau_T_max")

    @quantity(dim.STRESS)
    def max_transverse_shear_stress(self) -> Answer:
        """The magnitude of the greatest shear stress that the shear forces alone cause."""
        peaks = [(1, self._points.shear.peak(axis)) for axis in (0, 1)]
        return self._sheared(self._forms.length(peaks), "tau_V_max")

    @quantity(dim.STRESS, WORD)
    def shear_stress(self, point: str | None = None) -> Answer:
        """The magnitude of the shear stress on the section itself."""
        sizes = (self._forms.absolute(s.components["tau_xy"]) for s in self._states(point))
        value = self._forms.greatest(sizes)
        name = self._label(value, "tau_z", point)
        return Answer(value, name, "Shear stress on the section", lambda: self._working(point))

    # ---- the two together

    @quantity(dim.STRESS, Argument.INDEX, WORD)
    def principal(self, n: int, point: str | None = None) -> Answer:
        """The n-th principal stress, in descending order."""
        return self._principal(n, point)

    @quantity(dim.STRESS, WORD)
    def max_shear_stress(self, point: str | None = None) -> Answer:
        """The greatest shear stress on any plane."""
        return self._max_shear(point)

    @quantity(dim.STRESS, WORD)
    def von_mises_stress(self, point: str | None = None) -> Answer:
        """The uniaxial tension that stores the same energy of distortion."""
        return self._von_mises(point)

    @quantity(dim.STRESS, WORD, WORD)
    def equivalent_stress(self, theory: str | None = None, point: str | None = None) -> Answer:
        """The uniaxial tension that the theory holds to be as severe."""
        return self._equivalent(theory, point)

    @quantity(dim.NUMBER, WORD, WORD)
    def safety_factor(self, theory: str | None = None, point: str | None = None) -> Answer:
        """The factor on all the loads that brings failure."""
        return self._safety(theory, point)

    # ---- for the core

    def _default_queries(self) -> Iterable[str]:
        model = self._model
        present = self._loaded
        if not present:
            sides = ("top", "bottom", "left", "right")
            yield from ["neutral_radius"] if model.inner_radius else (f"kern({s})" for s in sides)
            return
        if model.inner_radius is not None:
            yield from ("fibre_stress(inner)", "fibre_stress(outer)")
        elif model.point is None and present & {"axial_force", "moment", "lateral_moment"}:
            yield from ("max_normal_stress", "min_normal_stress")
        if model.point is not None or present & _SHEARING:
            yield from ("principal(1)", "principal(3)", "max_shear_stress", "von_mises_stress")
        yield from self._failure_queries()

    def _steps(self) -> Iterable[Step]:
        return [self._shown.problem(self.problem)]

    def _proportions(self) -> dict[Expr, float]:
        shape = self._model.shape
        width, height = (shape.factored(shape.reach(k, 1) + shape.reach(k, -1)) for k in (0, 1))
        aims = {width / height: 0.7}
        for word, size in shape.sizes.items():
            if "thickness" in word or "inner" in word:
                aims[size / height] = 0.12 if "thickness" in word else 0.55
        aims |= {abs(arm) / height: 0.25 for arm in self._model.eccentricity if arm != 0}
        return aims | (super()._proportions() if self._loaded else {})

    @property
    def _loaded(self) -> set[str]:
        return {key for key, value in self._model.actions.items() if value != 0}

    def _figures(self) -> Iterable[Any]:
        from symmech.core.drawing import Figure
        from symmech.strength.member import figures

        model = self._model
        kern = model.inner_radius is None and (model.offset != (0, 0) or not self._loaded)
        yield Figure(
            "section",
            "The section"
            + ", its kern" * kern
            + " and its normal stress" * bool(self._loaded)
            + ".",
            lambda: figures.section(self._normal, self._sample, kern),
            after="Problem",
        )
        if self._loaded & _SHEARING:
            yield from self._state_figures(self._worst_drawn, " at the worst point")

    def _worst_drawn(self) -> State:
        material = self._material
        theory = THEORIES["von_mises" if material.even else "coulomb_mohr"]
        return max(
            self._states(None), key=lambda s: max(map(self._sample, usage(theory, s, material)))
        )

    def _meanings(self) -> Mapping[Any, Any]:
        return {"sigma": self._normal.at, "y_n": self._normal.neutral_axis, "k": self._kern}


def _direction(side: str) -> tuple[int, int]:
    direction = SIDES.get(place_named(side), (0, 0))
    if not any(direction):
        raise InputError(f"{quoted(side)} is not a side. Choose top, bottom, left or right.")
    return direction
