"""The quantities of a loaded cross-section."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float

from symmech.algebra.computed import Computed
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.notation import dimensions as dim
from symmech.strength.failure.criterion import usage
from symmech.strength.failure.material import MaterialProblem
from symmech.strength.failure.solution import Spot
from symmech.strength.failure.theories import THEORIES
from symmech.strength.member.fibres import FibreSolution
from symmech.strength.member.model import Place, place_named
from symmech.strength.member.points import Point, limits
from symmech.strength.point.state import State

if TYPE_CHECKING:
    from symmech.strength.stress import Stress

WORD = Argument.WORD
_SHEARING = {"torque", "shear_force", "lateral_shear"}


class MemberSolution(FibreSolution):
    """A quantity that takes a point is, without one, the worst of the points examined."""

    def __init__(self, problem: MaterialProblem) -> None:
        super().__init__(problem)
        self._examined: dict[str | None, list[Spot]] = {}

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

    def _deciding(self, point: str | None, even: bool) -> Sequence[Spot]:
        kept: list[Spot] = []
        for spot in self._spots(point):
            if not (even and any(self._outdoes(other, spot) for other in kept)):
                kept = [other for other in kept if not (even and self._outdoes(spot, other))]
                kept.append(spot)
        return kept

    def _outdoes(self, first: Spot, second: Spot) -> bool:
        pairs = zip(first.state.components.values(), second.state.components.values(), strict=True)
        return all(self._forms.at_least(a**2, b**2) for a, b in pairs)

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
        if model.edges:
            yield Figure(
                "section",
                "The section"
                + ", its kern" * kern
                + " and its normal stress" * bool(self._loaded)
                + ".",
                lambda: figures.section(self._normal, self._scale, kern),
                after="Problem",
            )
        if self._loaded & _SHEARING:
            yield from self._state_figures(self._worst_drawn, " at the worst point")

    def _worst_drawn(self) -> State:
        material = self._material
        theory = THEORIES["von_mises" if material.even else "coulomb_mohr"]
        return max(
            self._states(None), key=lambda s: max(map(self._scale.at, usage(theory, s, material)))
        )
