"""What the solutions for a point and for a member share: judging stress against strength."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from sympy import Expr, Max, S, Symbol

from symmech.core.analysis import Analysis
from symmech.core.inputs import names_in
from symmech.core.problem import model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Sentence, Step, Table, equation, say, step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.strength.failure import criterion, steps
from symmech.strength.failure.gauge import COMPRESSION, TENSION, Gauge
from symmech.strength.failure.material import Material, MaterialProblem, selection
from symmech.strength.failure.theories import THEORIES, Theory, theory_named
from symmech.strength.forms import Forms
from symmech.strength.point.state import State
from symmech.strength.sheet import Sheet, principal_labels

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.strength.scale import Scale


@dataclass(frozen=True)
class Spot:
    """A point that is examined. `suffix` tells its labels from those of other points."""

    state: State
    suffix: str = ""
    steps: Callable[[], Iterable[Step]] = tuple


class FailureAnalysis(Analysis):
    """Each answer is the worst over some spots: one for a point, a few for a member."""

    problem: MaterialProblem

    def __init__(self, problem: MaterialProblem) -> None:
        super().__init__(problem)
        self._material: Material = model_of(problem).material
        self._forms = Forms(self.scope)
        if "theta" not in self.scope.symbols:  # so that a query may bring it in, of either sign
            self.scope.symbols.real.add("theta")

    @abstractmethod
    def _spots(self, point: str | None = None, gauge: Gauge | None = None) -> Sequence[Spot]: ...

    def _label(self, value: Expr, name: str, point: str | None = None) -> Symbol:
        return Sheet(self.scope).name(value, name + self._suffix(point))

    def _suffix(self, point: str | None) -> str:
        return self._spots(point)[0].suffix if point else ""

    def _deciding(self, point: str | None, gauge: Gauge | None) -> Sequence[Spot]:
        """The spots worth showing."""
        return self._spots(point, gauge)

    def _severest(self, point: str | None, gauge: Gauge | None) -> list[State]:
        """The states that may govern."""
        return [spot.state for spot in self._spots(point, gauge)]

    def _qualified(self, answer: Answer, point: str | None, *gauges: Gauge) -> Answer:
        """With the conditions on which its spots are the worst."""
        return answer

    def _gauge(self, theory: Theory) -> Gauge:
        return Gauge.of(theory, self._material)

    def _working(self, point: str | None, gauge: Gauge | None) -> Iterator[Step]:
        for spot in self._deciding(point, gauge):
            yield from spot.steps()

    def _is_given(self, key: str, value: Expr) -> bool:
        return getattr(self.problem, key) is not None or value.is_number or self._has_value(value)

    def _has_value(self, expr: Expr) -> bool:
        return bool(self.scope.expanded(expr).free_symbols <= set(self.scope.values))

    # ---- the stress itself

    def _principal(self, n: int, point: str | None = None) -> Answer:
        if n > 3:
            raise InputError("there are three principal stresses. Ask for 1, 2 or 3.")
        gauge = (TENSION, None, COMPRESSION)[n - 1]
        found = [state.principal[n - 1] for state in self._severest(point, gauge)]
        value = found[0] if len(found) == 1 else self._forms.greatest(found, 1 if n < 3 else -1)
        label = principal_labels(Sheet(self.scope), [value] * 3, self._suffix(point))[n - 1]
        answer = Answer(value, label, "Principal stresses", lambda: self._working(point, gauge))
        return self._qualified(answer, point, gauge) if gauge else answer

    def _max_shear(self, point: str | None = None) -> Answer:
        gauge = self._gauge(THEORIES["tresca"])
        states = self._severest(point, gauge)
        value = self._forms.greatest(o for s in states for o in s.extreme(S.Half, -S.Half))

        def working() -> Iterator[Step]:
            yield from self._working(point, gauge)
            yield self._each(
                self._deciding(point, gauge),
                "Largest Mohr's circle",
                "Its radius is the greatest shear stress on any plane.",
                "tau_max",
                lambda s, _: THEORIES["tresca"].limited(s, self._material)[0].written,
                lambda state: self._forms.greatest(state.extreme(S.Half, -S.Half)),
            )

        label = self._label(value, "tau_max", point)
        return self._qualified(Answer(value, label, "Greatest shear stress", working), point, gauge)

    def _each(
        self,
        spots: Sequence[Spot],
        title: str,
        reason: Sentence | str,
        name: str,
        formula: Callable[[list[Symbol], Material], Expr],
        value: Callable[[State], Expr],
        last: bool = True,
    ) -> Step:
        """One formula in the principal stresses, worked out at each spot.

        If the result comes next (`last`) and there is one spot, its value is left to that.
        """
        sheet = Sheet(self.scope)
        named, lines = steps.labelled(sheet, self._material), []
        for spot in spots:
            principal = principal_labels(sheet, spot.state.principal, spot.suffix)
            label = sheet.name(value(spot.state), name + spot.suffix)
            general = formula(principal, named)
            brief = last and len(spots) == 1
            lines.append(equation(label, general) if brief else sheet.line(label, general))
        return sheet.step(title, reason, lines)

    # ---- the theories

    def _theory(self, word: str | None) -> tuple[Theory, list[Step]]:
        """The theory of that name, or the one that suits the material; and its working."""
        if word is not None:
            return theory_named(word), []
        name, why = selection(self._material, self.scope)
        theory = THEORIES[name]
        return theory, [step("Choice of theory", say("{} That is {}.", why, theory.short))]

    def _theory_step(self, theory: Theory) -> Step:
        return steps.theory_step(theory, self.scope, self._material)

    def _theory_working(self, theory: Theory, point: str | None) -> Iterator[Step]:
        gauge = self._gauge(theory)
        yield from self._working(point, gauge)
        derived = self._theory_step(theory)
        if criterion.presumed(theory, self._forms, self._material):
            note = say(" We take the compressive strength to be at least the tensile strength.")
            derived = replace(derived, reason=derived.reason + note)
        yield derived

        def general(principal: list[Symbol], named: Material) -> Expr:
            found = steps.general_equivalent(theory, principal, named)
            return self._never_below_zero(theory, found)

        yield self._each(
            self._deciding(point, gauge),
            f"Equivalent stress ({theory.short})",
            "Put in the principal stresses.",
            theory.stress_name,
            general,
            lambda state: criterion.equivalent_stress(theory, [state], self._material),
            last=False,
        )

    def _never_below_zero(self, theory: Theory, formula: Expr) -> Expr:
        triaxial = any(S.Zero not in spot.state.roots for spot in self._spots())
        if not (theory.mohr and triaxial and not self._material.even):
            return formula
        return Max(0, *(formula.args if isinstance(formula, Max) else [formula]), evaluate=False)

    def _judged(self, theory: Theory, point: str | None) -> list[State]:
        return self._severest(point, self._gauge(theory))

    def _equivalent(self, word: str | None, point: str | None = None) -> Answer:
        theory, choice = self._theory(word)
        value = criterion.equivalent_stress(theory, self._judged(theory, point), self._material)
        label = self._label(value, theory.stress_name, point)
        answer = Answer(
            value,
            label,
            "Equivalent stress",
            lambda: [*choice, *self._theory_working(theory, point)],
            criterion.presumed(theory, self._forms, self._material),
        )
        return self._qualified(answer, point, self._gauge(theory))

    def _von_mises(self, point: str | None = None) -> Answer:
        theory = THEORIES["von_mises"]
        gauge = self._gauge(theory)
        value = self._forms.greatest(state.von_mises for state in self._severest(point, gauge))

        def working() -> Iterator[Step]:
            yield from self._working(point, gauge)
            yield self._each(
                self._deciding(point, gauge),
                "Distortion",
                "This uniaxial tension stores the same energy of distortion.",
                "sigma_vM",
                lambda principal, named: steps.general_equivalent(theory, principal, named),
                lambda state: state.von_mises,
            )

        label = self._label(value, "sigma_vM", point)
        return self._qualified(Answer(value, label, "Von Mises stress", working), point, gauge)

    def _safety(self, word: str | None, point: str | None = None) -> Answer:
        theory, choice = self._theory(word)
        value = criterion.safety_factor(theory, self._judged(theory, point), self._material)
        answer = Answer(
            value,
            self._label(value, f"n_{theory.tag}", point),
            "Factor of safety",
            lambda: [*choice, *self._theory_working(theory, point)],
            criterion.presumed(theory, self._forms, self._material),
            unbounded=True,
        )
        return self._qualified(answer, point, self._gauge(theory))

    @cached_property
    def _compared(self) -> dict[str, Theory]:
        """The theories that suit the material's data."""
        material = self._material
        return {
            name: theory
            for name, theory in THEORIES.items()
            if (not theory.mohr if material.even else theory.uneven)
            and (not theory.elastic or self._is_given("nu", material.nu))
        }

    def _failure_queries(self) -> Iterator[str]:
        material = self._material
        if not self._is_given("strength", material.tensile):
            return
        stresses = [c for spot in self._spots() for c in spot.state.components.values()]
        if material.fracture_strain is not None:
            yield "safety_factor"
        elif all(map(self._has_value, [*stresses, material.tensile, material.compressive])):
            yield from (f"safety_factor({name})" for name in self._compared)
            yield "least_safety_factor"
        else:
            yield from (f"safety_factor({name})" for name in self._usual)

    @property
    def _usual(self) -> tuple[str, str]:
        return ("tresca", "von_mises") if self._material.even else ("coulomb_mohr", "modified_mohr")

    @cached_property
    def _scale(self) -> Scale:
        from symmech.strength.scale import Scale

        ratio = self._material.compressive / self._material.tensile
        return Scale(self.scope, self.values, {ratio: 2.5} | self._proportions())

    def _proportions(self) -> dict[Expr, float]:
        """Sizes that make a good drawing: a stress well inside its limit."""
        stress = self._spots()[0].state.von_mises
        return {self.scope.expanded(stress / self._material.tensile): 0.55}

    def _state_figures(self, state: Callable[[], State], where: str = "") -> Iterator[Figure]:
        from symmech.drawing import Figure
        from symmech.strength.failure.figures import locus
        from symmech.strength.point.figures import circles

        material = self._material
        yield Figure(
            "mohr",
            f"Mohr's circles{where}. Shear that turns the element clockwise is drawn upward.",
            lambda: circles(state(), self._scale),
        )
        asked = names_in((self.problem.find, self.problem.size))
        if self._is_given("strength", material.tensile) or "safety_factor" in asked:
            names = [name for name in THEORIES if name in asked]
            names = list(dict.fromkeys([*self._usual[::-1] * (len(names) < 2), *names]))
            theories = [THEORIES[name] for name in names]
            yield Figure(
                "locus",
                f"The limit of failure{where}. The factor of safety is how much farther the load "
                "line runs to it than to the stress.",
                lambda: locus(state(), self._scale, material, theories),
            )

    @quantity(dim.NUMBER)
    def least_safety_factor(self) -> Answer:
        """The least factor of safety of the theories that suit the material, side by side."""
        material = self._material
        options = [
            option
            for theory in self._compared.values()
            for state in self._judged(theory, None)
            for option in criterion.usage(theory, state, material)
        ]
        value = criterion.reciprocal(self._forms, options, material)
        gauges = [self._gauge(theory) for theory in self._compared.values()]
        answer = Answer(
            value,
            self._label(value, "n_min"),
            "Least factor of safety",
            lambda: [*(s for g in gauges for s in self._working(None, g)), self._comparison()],
            tuple(
                limit
                for theory in self._compared.values()
                for limit in criterion.presumed(theory, self._forms, material)
            ),
            unbounded=True,
        )
        return self._qualified(answer, None, *gauges)

    def _comparison(self) -> Step:
        """Each cell is tested against the theory's general formula in the principal stresses."""
        sheet, material = Sheet(self.scope), self._material
        named = steps.labelled(sheet, material)
        columns = {
            "equivalent_stress": dim.STRESS,
            "safety_factor": dim.NUMBER,
            "shear_strength": dim.STRESS,
        }
        rows, subjects = [], {}
        for row, (word, theory) in enumerate(self._compared.items()):
            general = partial(steps.general_equivalent, theory, material=named)
            each = [
                general(principal_labels(sheet, state.principal, f"_{row}_{k}"))
                for k, state in enumerate(self._judged(theory, None))
            ]
            stress = Max(0, *each, evaluate=False)
            in_shear = general(
                principal_labels(sheet, (material.tensile, S.Zero, -material.tensile))
            )
            formulas = stress, named.tensile / stress, named.tensile**2 / in_shear
            cells = [say(theory.short)]
            for (name, size), formula in zip(columns.items(), formulas, strict=True):
                value = self.answer(name, word).expr
                subjects[row, len(cells)] = (formula,)
                cells.append(say("{}", sheet.measure(value, size) or value))
            rows.append(tuple(cells))
        header = ("Theory", "Equivalent stress", "Factor of safety", "Shear strength")
        return sheet.step(
            "The theories side by side",
            "Each gives its own verdict on this stress, and its own strength in pure shear.",
            [],
            table=Table(tuple(map(say, header)), tuple(rows), subjects),
        )

    @quantity(dim.STRESS, Argument.WORD)
    def shear_strength(self, theory: str | None = None) -> Answer:
        """The strength in pure shear that the theory predicts."""
        chosen, choice = self._theory(theory)
        scope, material = self.scope, self._material
        value = criterion.shear_strength(chosen, self._forms, material)
        return Answer(
            value,
            self._label(value, f"S_s_{chosen.tag}"),
            "Shear strength",
            lambda: [
                *choice,
                self._theory_step(chosen),
                steps.shear_step(chosen, scope, material, value),
            ],
        )

    @quantity(None, Argument.WORD)
    def limiting_value(self, theory: str) -> Answer:
        """The value that the theory's limiting quantity has at failure in the tension test."""
        chosen, material = theory_named(theory), self._material
        limits = chosen.limits(material)
        value = self._forms.written(limits[0])
        return Answer(
            value,
            self._label(value, f"{chosen.symbol}{'_t' * (len(limits) > 1)}_lim"),
            "Limit from the tension test",
            lambda: [self._theory_step(chosen)],
            dimension=chosen.dimension,
        )
