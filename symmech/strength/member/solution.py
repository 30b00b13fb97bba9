"""The quantities of a loaded cross-section."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float

from symmech.algebra.computed import Computed
from symmech.algebra.extremes import contenders
from symmech.algebra.tidy import rounded
from symmech.core.inputs import names_in
from symmech.core.parts import Value
from symmech.core.problem import analyse
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.errors import InputError, NoClosedFormError
from symmech.notation import dimensions as dim
from symmech.strength.failure.criterion import usage
from symmech.strength.failure.ranking import SHEAR, Ranking
from symmech.strength.failure.solution import StressedPoint
from symmech.strength.failure.theories import THEORIES
from symmech.strength.member.fibres import FibreAnalysis
from symmech.strength.member.model import Place, place_named
from symmech.strength.member.points import SectionPoint, limits
from symmech.strength.member.transfer import stress_keys
from symmech.strength.member.worst import DIGITS, WorstPoint, WorstPointFinder
from symmech.strength.stress import Stress
from symmech.strength.stress_state import StressState

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route

WORD = Argument.WORD
_SHEARING = {"torque", "shear_force", "lateral_shear"}


class MemberStressAnalysis(FibreAnalysis):
    """A quantity that takes a point is, without one, for the worst point of the section."""

    offered = ("stress_at",)

    @cached_property
    def _finder(self) -> WorstPointFinder:
        problem, material = self.problem, self.material
        idle = {material.E} if problem.E is None else set()
        if problem.nu is None:
            idle.add(material.nu)
        if not names_in(problem.size) & {"safety_factor", "least_safety_factor", "S_y"}:
            idle.add(material.tensile)
        missing = set(self.scope.symbols.by_name.values()) - idle - set(self.scope.values)
        unknown = self.unknown
        return WorstPointFinder(self.points, unknown, unknown if missing <= {unknown} else None)

    def _place(self, point: str | None) -> Place | None:
        return place_named(point) if point else self.model.point

    def _worst(self, point: str | None, ranking: Ranking | None) -> WorstPoint:
        return self._finder.by(ranking) if ranking and not self._place(point) else WorstPoint()

    def _elsewhere(self, point: str | None, ranking: Ranking | None) -> SectionPoint | None:
        """The worst point, if it is none of the usual ones."""
        found = self._worst(point, ranking).found
        return found if found and found not in self.points.usual else None

    def _stressed(self, point: SectionPoint, tagged: bool) -> StressedPoint:
        (state,) = self.points.states([(point.sigma, point.tau)], even=False)
        suffix = f"_{point.tag}" if point.tag and tagged else ""
        return StressedPoint(state, suffix, partial(self.shown.point, point, state, suffix))

    @cached_property
    def _examined(self) -> dict[SectionPoint | str | None, list[StressedPoint]]:
        return {}

    def examined(self, point: str | None, ranking: Ranking | None) -> Sequence[StressedPoint]:
        key = self._elsewhere(point, ranking) or point
        if key not in self._examined:
            if isinstance(key, SectionPoint):
                found = [key]
            else:
                place = self._place(point)
                found = [self.points.named(place)] if place else self.points.usual
            self._examined[key] = [self._stressed(p, bool(key) or len(found) > 1) for p in found]
        return self._examined[key]

    def deciding(self, point: str | None, ranking: Ranking | None) -> Sequence[StressedPoint]:
        def excess(first: StressedPoint, second: StressedPoint) -> int | None:
            ours, theirs = first.state.components, second.state.components
            return (
                1 if all(self.tidier.at_least(ours[k] ** 2, theirs[k] ** 2) for k in ours) else None
            )

        found = self.examined(point, ranking)
        return contenders(found, excess) if ranking and ranking.even else found

    def severest(self, point: str | None, ranking: Ranking | None) -> list[StressState]:
        states = super().severest(point, ranking)
        pairs = ((state.components["sigma_x"], state.components["tau_xy"]) for state in states)
        return self.points.states(pairs, even=True) if ranking and ranking.even else states

    def working(self, point: str | None, ranking: Ranking | None) -> Iterator[Step]:
        found = self._worst(point, ranking).found
        if found and ranking:
            yield from self.shown.search(found, ranking, usual=found in self.points.usual)
        yield from super().working(point, ranking)

    def qualified(self, answer: Answer, point: str | None, *rankings: Ranking) -> Answer:
        found = [self._worst(point, ranking) for ranking in rankings]
        rooms = [*answer.limits, *(limit for worst in found for limit in worst.limits)]
        notes = [note for worst in found for note in worst.notes]
        place = self._place(point)
        if isinstance(place, tuple) and self._finder.is_off_section(place):
            notes.append("The point is not in the material. Measure it from the centroid.")
        if self.points.omits_shear(place):
            notes.append(
                "The stress of the shear force is left out at this fibre. For that, give its "
                "coordinates as the point."
            )
        if any(self._elsewhere(point, ranking) for ranking in rankings):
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

    def stress_at(self, point: Value = None, **keys: Value) -> Stress:
        """The stress at a named point or at (x, y), as a problem of its own.

        Its x axis runs along the member. Further keys, such as `strength`, are added to it.
        """
        solution = self if point is None else analyse(self.problem.replace(point=point))
        assert isinstance(solution, MemberStressAnalysis)
        state, *others = solution.severest(None, None)
        if others:
            raise InputError('name the point, as stress_at("top") or stress_at((x, y)).')
        return Stress(**stress_keys(solution, state.components, keys))

    # ---- shear stress

    def _sheared(self, value: Expr, name: str) -> Answer:
        working = self.steps_of(self.shown.shear_stress)
        return Answer(value, self.label(value, name), "Shear stress", working)

    @quantity(dim.STRESS)
    def max_torsion_stress(self) -> Answer:
        """The magnitude of the greatest shear stress that the torque alone causes."""
        return self._sheared(self.tidier.absolute(self.points.shear.twisting), "tau_T_max")

    @quantity(dim.STRESS)
    def max_transverse_shear_stress(self) -> Answer:
        """The magnitude of the greatest shear stress that the shear forces alone cause."""
        return self._sheared(self.points.shear.greatest_transverse, "tau_V_max")

    @quantity(dim.STRESS, WORD)
    def shear_stress(self, point: str | None = None) -> Answer:
        """The magnitude of the shear stress on the section itself."""
        value = SHEAR.worst(self.severest(point, SHEAR))
        name, working = self.label(value, "tau_z", point), partial(self.working, point, SHEAR)
        answer = Answer(value, name, "Shear stress on the section", working)
        return self.qualified(answer, point, SHEAR)

    # ---- the two together

    @quantity(dim.STRESS, Argument.INDEX, WORD)
    def principal(self, n: int, point: str | None = None) -> Answer:
        """The n-th principal stress, in descending order."""
        return self.principal_at(n, point)

    @quantity(dim.STRESS, WORD)
    def max_shear_stress(self, point: str | None = None) -> Answer:
        """The greatest shear stress on any plane."""
        return self.max_shear_at(point)

    @quantity(dim.STRESS, WORD)
    def von_mises_stress(self, point: str | None = None) -> Answer:
        """The uniaxial tension that stores the same energy of distortion."""
        return self.von_mises_at(point)

    @quantity(dim.STRESS, WORD, WORD)
    def equivalent_stress(self, theory: str | None = None, point: str | None = None) -> Answer:
        """The uniaxial tension that the theory holds to be as severe."""
        return self.by_theory(theory, point, safety=False)

    @quantity(dim.NUMBER, WORD, WORD)
    def safety_factor(self, theory: str | None = None, point: str | None = None) -> Answer:
        """The factor on all the loads that brings failure."""
        return self.by_theory(theory, point, safety=True)

    # ---- for the core

    def default_queries(self) -> Iterable[str]:
        model, present = self.model, self.model.loaded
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
        yield from self.failure_queries()

    def steps(self) -> Iterable[Step]:
        return [self.shown.problem(self.problem)]

    def route(self, point: Point) -> Route:
        from symmech.strength.member.verify import MemberRoute  # noqa: PLC0415  (NumPy)

        return MemberRoute(point, self.answer, self.problem)

    def figures(self) -> Iterator[Figure]:
        from symmech.strength.failure.figures import state_figures  # noqa: PLC0415  (NumPy)
        from symmech.strength.failure.scale import StressScale  # noqa: PLC0415  (NumPy)
        from symmech.strength.member import figures  # noqa: PLC0415  (NumPy)

        model, material = self.model, self.material
        theory = THEORIES["von_mises" if material.even else "coulomb_mohr"]

        @cache
        def scale() -> StressScale:
            stress = self.severest(None, None)[0].von_mises if model.loaded else None
            return StressScale(
                self.scope, self.values, material, stress, figures.proportions(model)
            )

        def worst() -> StressState:
            states, ranking = self.severest(None, None), Ranking.of(theory, material)
            for solution in (self, self.numbered):  # the second, where a search needs the values
                with suppress(NoClosedFormError):
                    states = [each.state for each in solution.examined(None, ranking)]
                    break
            return max(states, key=lambda s: max(map(scale().at, usage(theory, s, material))))

        yield from figures.section_figure(self.normal, scale)
        if model.loaded & _SHEARING:
            theories = self.drawn_theories()
            yield from state_figures(worst, scale, material, theories, " at the worst point")
