"""What the analyses of a point and of a member share: judging stress against strength."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from sympy import Expr, S, Symbol

from symmech.algebra.tidy import RadicalTidier
from symmech.core.analysis import Analysis
from symmech.core.formula import Formula
from symmech.core.inputs import names_in
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, say, step
from symmech.core.worksheet import Worksheet
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.strength.failure import criterion, steps
from symmech.strength.failure.material import Material, MaterialProblem, selection
from symmech.strength.failure.ranking import COMPRESSION, TENSION, Ranking
from symmech.strength.failure.theories import THEORIES, Theory, theory_named
from symmech.strength.stress_state import StressState


@dataclass(frozen=True)
class StressedPoint:
    """A point that is examined. `suffix` tells its labels from those of other points."""

    state: StressState
    suffix: str
    steps: Callable[[], Iterable[Step]]


class FailureAnalysis(Analysis):
    """Each answer is the worst over some points: one for a `Stress`, a few for a member."""

    problem: MaterialProblem

    def __init__(self, problem: MaterialProblem) -> None:
        super().__init__(problem)
        self.material: Material = self.model.material
        self.tidier = RadicalTidier(self.scope.tidier())
        if "theta" not in self.scope.symbols:  # so that a query may bring it in, of either sign
            self.scope.symbols.real.add("theta")

    # ---- the points

    @abstractmethod
    def examined(self, point: str | None, ranking: Ranking | None) -> Sequence[StressedPoint]:
        """The named point; or without one, those among which the worst is."""

    def deciding(self, point: str | None, ranking: Ranking | None) -> Sequence[StressedPoint]:
        """Those of them that are worth showing."""
        return self.examined(point, ranking)

    def severest(self, point: str | None, ranking: Ranking | None) -> list[StressState]:
        """The states that may govern."""
        return [each.state for each in self.examined(point, ranking)]

    def qualified(self, answer: Answer, point: str | None, *rankings: Ranking) -> Answer:
        """The answer, with the conditions on which its points are the worst."""
        return answer

    def working(self, point: str | None, ranking: Ranking | None) -> Iterator[Step]:
        """The steps as far as the principal stresses."""
        for each in self.deciding(point, ranking):
            yield from each.steps()

    def lone_principal(self) -> Sequence[Expr]:
        """The principal stresses, if the problem has only one point."""
        return ()

    def suffix(self, point: str | None) -> str:
        return self.examined(point, None)[0].suffix if point else ""

    def label(self, value: Expr, names: str, point: str | None = None) -> Symbol:
        return self.sheet.label_for(names + self.suffix(point), value)

    def _at_each(
        self,
        point: str | None,
        ranking: Ranking,
        heading: tuple[str, str],
        name: str,
        law: Callable[[list[Formula], Material], Formula],
        value: Callable[[StressState], Expr],
        between: Callable[[], Iterable[Step]] = tuple,
    ) -> Iterator[Step]:
        """The working, any steps `between`, and a law in the principal stresses of each point."""
        yield from self.working(point, ranking)
        yield from between()
        sheet, lines = Worksheet(self.scope), []
        named, under = steps.labelled(sheet, self.material), sheet.under(*heading)
        for each in self.deciding(point, ranking):
            formula = law(steps.principal_labels(sheet, each.state.principal, each.suffix), named)
            lines.append(under.record(name + each.suffix, value(each.state), dim.STRESS, formula))
        yield from sheet.steps(*lines)

    # ---- the stress itself

    def principal_at(self, n: int, point: str | None = None) -> Answer:
        if n > 3:
            raise InputError("there are three principal stresses. Ask for 1, 2 or 3.")
        ranking = (TENSION, None, COMPRESSION)[n - 1]
        found = [state.principal[n - 1] for state in self.severest(point, ranking)]
        value = found[0] if len(found) == 1 else self.tidier.greatest(found, 1 if n < 3 else -1)
        label = self.label(value, steps.principal_names(self.scope)[n - 1], point)
        answer = Answer(value, label, "Principal stresses", partial(self.working, point, ranking))
        return self.qualified(answer, point, ranking) if ranking else answer

    def max_shear_at(self, point: str | None = None) -> Answer:
        tresca = THEORIES["tresca"]
        ranking = Ranking.of(tresca, self.material)

        def radius(*states: StressState) -> Expr:
            return self.tidier.greatest(r for s in states for r in s.extreme(S.Half, -S.Half))

        def law(principal: list[Formula], named: Material) -> Formula:
            return tresca.limited(principal, named)[0]

        heading = "Largest Mohr's circle", "Its radius is the greatest shear stress on any plane."
        working = partial(self._at_each, point, ranking, heading, "tau_max", law, radius)
        value = radius(*self.severest(point, ranking))
        label = self.label(value, "tau_max", point)
        answer = Answer(value, label, "Greatest shear stress", working)
        return self.qualified(answer, point, ranking)

    def von_mises_at(self, point: str | None = None) -> Answer:
        theory = THEORIES["von_mises"]
        ranking, law = Ranking.of(theory, self.material), partial(steps.equivalent, theory)

        def stress(*states: StressState) -> Expr:
            return self.tidier.greatest(state.von_mises for state in states)

        heading = "Distortion", "This uniaxial tension stores the same energy of distortion."
        working = partial(self._at_each, point, ranking, heading, "sigma_vM", law, stress)
        value = stress(*self.severest(point, ranking))
        answer = Answer(value, self.label(value, "sigma_vM", point), "Von Mises stress", working)
        return self.qualified(answer, point, ranking)

    # ---- the theories

    def _theory(self, word: str | None) -> tuple[Theory, list[Step]]:
        """The theory of that name, or the one that suits the material; and its working."""
        if word is not None:
            return theory_named(word), []
        name, why = selection(self.material, self.scope)
        theory = THEORIES[name]
        return theory, [step("Choice of theory", say("{} That is {}.", why, theory.short))]

    def _theory_steps(self, theory: Theory, remark: str = "") -> list[Step]:
        return steps.theory_steps(theory, self.scope, self.material, self.lone_principal(), remark)

    def _theory_working(self, theory: Theory, point: str | None) -> Iterator[Step]:
        material, remark, floor = self.material, "", []
        if criterion.presumed(theory, self.scope, material):
            remark = " We take the compressive strength to be at least the tensile strength."
        if any(criterion.may_be_safe(theory, s, material) for s in self.severest(None, None)):
            floor.append(S.Zero)
        return self._at_each(
            point,
            Ranking.of(theory, material),
            (f"Equivalent stress ({theory.short})", "Put in the principal stresses."),
            theory.stress_name,
            lambda principal, named: steps.equivalent(theory, principal, named, *floor),
            lambda state: criterion.equivalent_stress(theory, [state], material),
            partial(self._theory_steps, theory, remark),
        )

    def _judged(self, theory: Theory, point: str | None = None) -> list[StressState]:
        return self.severest(point, Ranking.of(theory, self.material))

    def by_theory(self, word: str | None, point: str | None = None, *, safety: bool) -> Answer:
        """The factor of `safety` by a theory, or else its equivalent stress."""
        theory, choice = self._theory(word)
        measure = criterion.safety_factor if safety else criterion.equivalent_stress
        value = measure(theory, self._judged(theory, point), self.material)
        answer = Answer(
            value,
            self.label(value, f"n_{theory.tag}" if safety else theory.stress_name, point),
            "Factor of safety" if safety else "Equivalent stress",
            lambda: [*choice, *self._theory_working(theory, point)],
            criterion.presumed(theory, self.scope, self.material),
            unbounded=safety,
        )
        return self.qualified(answer, point, Ranking.of(theory, self.material))

    @quantity(dim.NUMBER)
    def least_safety_factor(self) -> Answer:
        """The least factor of safety of the theories that suit the material, side by side."""
        material, theories = self.material, self._compared.values()
        pairs = ((theory, state) for theory in theories for state in self._judged(theory))
        shares = [share for pair in pairs for share in criterion.usage(*pair, material)]
        value = criterion.reciprocal(self.tidier, shares, material)
        rankings = [Ranking.of(theory, material) for theory in theories]
        answer = Answer(
            value,
            self.label(value, "n_min"),
            "Least factor of safety",
            lambda: [*(s for r in rankings for s in self.working(None, r)), self._comparison()],
            tuple(c for t in theories for c in criterion.presumed(t, self.scope, material)),
            unbounded=True,
        )
        return self.qualified(answer, None, *rankings)

    def _comparison(self) -> Step:
        columns = ("equivalent_stress", "safety_factor", "shear_strength")
        results = {
            theory: [self.answer(column, word).expr for column in columns]
            for word, theory in self._compared.items()
        }
        judged = {theory: [state.principal for state in self._judged(theory)] for theory in results}
        return steps.comparison(self.scope, self.material, results, judged)

    @quantity(dim.STRESS, Argument.WORD)
    def shear_strength(self, theory: str | None = None) -> Answer:
        """The strength in pure shear that the theory predicts."""
        chosen, choice = self._theory(theory)
        value = criterion.shear_strength(chosen, self.scope, self.tidier, self.material)

        def working() -> list[Step]:
            in_shear = steps.pure_shear_steps(chosen, self.scope, self.material, value)
            return [*choice, *self._theory_steps(chosen), *in_shear]

        return Answer(value, self.label(value, f"S_s_{chosen.tag}"), "Shear strength", working)

    @quantity(None, Argument.WORD)
    def limiting_value(self, theory: str) -> Answer:
        """The value that the theory's limiting quantity has at failure in the tension test."""
        chosen = theory_named(theory)
        value = self.tidier.written(chosen.limits(self.material)[0])
        label = self.label(value, f"{chosen.names[0]}_lim")
        title, working = "Limit from the tension test", partial(self._theory_steps, chosen)
        return Answer(value, label, title, working, dimension=chosen.dimension)

    # ---- what is shown unasked

    def _is_given(self, key: str, value: Expr) -> bool:
        return getattr(self.problem, key) is not None or self._has_value(value)

    def _has_value(self, expr: Expr) -> bool:
        return self.scope.expanded(expr).free_symbols <= set(self.scope.values)

    @cached_property
    def _compared(self) -> dict[str, Theory]:
        """The theories that suit the material's data."""
        return {
            name: theory
            for name, theory in THEORIES.items()
            if (not theory.mohr if self.material.even else theory.uneven)
            and (not theory.elastic or self._is_given("nu", self.material.nu))
        }

    @property
    def _usual(self) -> list[str]:
        return ["tresca", "von_mises"] if self.material.even else ["coulomb_mohr", "modified_mohr"]

    def failure_queries(self) -> list[str]:
        material = self.material
        if not self._is_given("strength", material.tensile):
            return []
        stresses = [c for state in self.severest(None, None) for c in state.components.values()]
        if material.fracture_strain is not None:
            return ["safety_factor"]
        if all(map(self._has_value, [*stresses, material.tensile, material.compressive])):
            return [*(f"safety_factor({name})" for name in self._compared), "least_safety_factor"]
        return [f"safety_factor({name})" for name in self._usual]

    def drawn_theories(self) -> list[Theory]:
        """Those whose loci are drawn: the ones asked for, with the usual two if they are few."""
        asked = names_in((self.problem.find, self.problem.size))
        if not (self._is_given("strength", self.material.tensile) or "safety_factor" in asked):
            return []
        names = [name for name in THEORIES if name in asked]
        if len(names) < 2:
            names = [*reversed(self._usual), *names]
        return [THEORIES[name] for name in dict.fromkeys(names)]
