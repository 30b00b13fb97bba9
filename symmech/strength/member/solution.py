"""The quantities of a loaded cross-section."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float

from symmech.algebra.computed import Computed
from symmech.algebra.tidy import rounded
from symmech.core.inputs import names_in
from symmech.core.problem import analyse
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.errors import NoClosedFormError
from symmech.notation import dimensions as dim
from symmech.strength.failure.criterion import usage
from symmech.strength.failure.gauge import SHEAR, Gauge
from symmech.strength.failure.solution import Spot
from symmech.strength.failure.theories import THEORIES
from symmech.strength.member.fibres import FibreAnalysis
from symmech.strength.member.model import Place, place_named
from symmech.strength.member.points import Point, limits
from symmech.strength.member.worst import DIGITS, Verdict, Worst
from symmech.strength.point.state import State

if TYPE_CHECKING:
    from symmech.strength.stress import Stress
    from symmech.verification import points
    from symmech.verification.route import Route

WORD = Argument.WORD
_SHEARING = {"torque", "shear_force", "lateral_shear"}


class MemberStressAnalysis(FibreAnalysis):
    """A quantity that takes a point is, without one, for the worst point of the section."""

    offered = ("stress_at",)

    @cached_property
    def _worst(self) -> Worst:
        problem, material = self.problem, self._material
        idle = {material.E} if problem.E is None else set()
        if problem.nu is None:
            idle.add(material.nu)
        if not names_in(problem.size) & {"safety_factor", "least_safety_factor", "S_y"}:
            idle.add(material.tensile)
        missing = set(self.scope.symbols.by_name.values()) - idle - set(self.scope.values)
        unknown = self.unknown
        return Worst(self._points, unknown, unknown if missing <= {unknown} else None)

    def _place(self, point: str | None) -> Place | None:
        return place_named(point) if point else self.model.point

    def _verdict(self, point: str | None, gauge: Gauge | None) -> Verdict:
        return self._worst.verdict(gauge) if gauge and not self._place(point) else Verdict()

    def _elsewhere(self, point: str | None, gauge: Gauge | None) -> Point | None:
        """The worst point, if it is none of the usual ones."""
        found = self._verdict(point, gauge).found
        return found if found and found not in self._points.usual else None

    def _spot(self, point: Point, tagged: bool) -> Spot:
        (state,) = self._points.states([(point.sigma, point.tau)], even=False)
        suffix = f"_{point.tag}" if point.tag and tagged else ""
        return Spot(state, suffix, partial(self._shown.point, point, state, suffix))

    def _spots(self, point: str | None = None, gauge: Gauge | None = None) -> Sequence[Spot]:
        examined: dict[Any, list[Spot]] = vars(self).setdefault("_examined", {})
        key = self._elsewhere(point, gauge) or point
        if key not in examined:
            if isinstance(key, Point):
                found = [key]
            else:
                place = self._place(point)
                found = [self._points.named(place)] if place else self._points.usual
            examined[key] = [self._spot(each, bool(key) or len(found) > 1) for each in found]
        return examined[key]

    def _deciding(self, point: str | None, gauge: Gauge | None) -> Sequence[Spot]:
        kept: list[Spot] = []
        even = gauge and gauge.even
        for spot in self._spots(point, gauge):
            if not (even and any(self._outdoes(other, spot) for other in kept)):
                kept = [other for other in kept if not (even and self._outdoes(spot, other))]
                kept.append(spot)
        return kept

    def _outdoes(self, first: Spot, second: Spot) -> bool:
        pairs = zip(first.state.components.values(), second.state.components.values(), strict=True)
        return all(self._forms.at_least(a**2, b**2) for a, b in pairs)

    def _severest(self, point: str | None, gauge: Gauge | None) -> list[State]:
        states = super()._severest(point, gauge)
        pairs = ((state.components["sigma_x"], state.components["tau_xy"]) for state in states)
        return self._points.states(pairs, even=True) if gauge and gauge.even else states

    def _working(self, point: str | None, gauge: Gauge | None) -> Iterator[Step]:
        found = self._verdict(point, gauge).found
        if found and gauge:
            yield from self._shown.search(found, gauge, usual=found in self._points.usual)
        yield from super()._working(point, gauge)

    def _qualified(self, answer: Answer, point: str | None, *gauges: Gauge) -> Answer:
        verdicts = [self._verdict(point, gauge) for gauge in gauges]
        rooms = [*answer.limits, *(limit for verdict in verdicts for limit in verdict.limits)]
        notes = [note for verdict in verdicts for note in verdict.notes]
        place = self._place(point)
        if isinstance(place, tuple) and self._worst.is_off_section(place):
            notes.append("The point is not in the material. Measure it from the centroid.")
        if self._points.omits_shear(place):
            notes.append(
                "The stress of the shear force is left out at this fibre. For that, give its "
                "coordinates as the point."
            )
        if any(self._elsewhere(point, gauge) for gauge in gauges):
            answer = replace(answer, expr=rounded(answer.expr, DIGITS + 3), numeric=True)
        return replace(answer, limits=(*dict.fromkeys(rooms),), notes=(*dict.fromkeys(notes),))

    def answer(self, name: str, *arguments: Any) -> Answer:
        """A section's property that was found numerically makes the answer numerical too."""
        found = super().answer(name, *arguments)
        place = self.model.point
        if isinstance(place, tuple):
            rooms = dict.fromkeys(found.limits + limits(self.model, *place))
            found = self.answers[name, *arguments] = replace(found, limits=tuple(rooms))
        return replace(found, numeric=True) if found.expr.has(Float, Computed) else found

    def stress_at(self, point: Any = None, **keys: Any) -> Stress:
        """The stress at a named point or at (x, y), as a problem of its own.

        Its x axis runs along the member. Further keys, such as `strength`, are added to it.
        """
        from symmech.strength.member.transfer import stress_keys
        from symmech.strength.stress import Stress

        solution = self if point is None else analyse(self.problem.replace(point=point))
        assert isinstance(solution, MemberStressAnalysis)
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
        value = SHEAR.worst(self._severest(point, SHEAR))
        name, working = self._label(value, "tau_z", point), partial(self._working, point, SHEAR)
        answer = Answer(value, name, "Shear stress on the section", working)
        return self._qualified(answer, point, SHEAR)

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

    def default_queries(self) -> Iterable[str]:
        model = self.model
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

    def steps(self) -> Iterable[Step]:
        return [self._shown.problem(self.problem)]

    def route(self, point: points.Point) -> Route:
        from symmech.strength.member.verify import MemberRoute

        return MemberRoute(point, self.answer, self.problem)

    def _proportions(self) -> dict[Expr, float]:
        shape = self.model.shape
        width, height = (shape.factored(shape.reach(k, 1) + shape.reach(k, -1)) for k in (0, 1))
        aims = {width / height: 0.7}
        for word, size in shape.sizes.items():
            if "thickness" in word or "inner" in word:
                aims[size / height] = 0.12 if "thickness" in word else 0.55
        aims |= {abs(arm) / height: 0.25 for arm in self.model.eccentricity if arm != 0}
        return aims | (super()._proportions() if self._loaded else {})

    @property
    def _loaded(self) -> set[str]:
        return {key for key, value in self.model.actions.items() if value != 0}

    def figures(self) -> Iterable[Any]:
        from symmech.drawing import Figure
        from symmech.strength.member import figures

        model = self.model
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
        states, gauge = self._severest(None, None), self._gauge(theory)
        for solution in (self, self.numbered):  # the second, where a search needs the values
            assert isinstance(solution, MemberStressAnalysis)
            with suppress(NoClosedFormError):
                states = [spot.state for spot in solution._spots(None, gauge)]
                break
        return max(states, key=lambda s: max(map(self._scale.at, usage(theory, s, material))))
