"""The factor of safety by one criterion, for normal stress, shear stress, or both.

Together they are joined in one of two ways. Under Tresca's or Rankine's theory each becomes the
steady stress that is as severe, and the static theory follows. Under von Mises' the mean stresses
are joined, and the alternating ones, and the criterion follows.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Add, Expr, S

from symmech.algebra.tidy import hypotenuse
from symmech.core.steps import Equation, Role, Sentence, Step, equation, say
from symmech.notation import dimensions as dim
from symmech.strength.fatigue.criteria import THEORIES, YIELD, Criterion, mohr_diameter
from symmech.strength.old_worksheet import Line, Worksheet

if TYPE_CHECKING:
    from symmech.strength.fatigue.solution import FatigueAnalysis


@dataclass(frozen=True)
class Point:
    """A working point on a diagram of alternating against mean stress, and its strengths."""

    alternating: Expr  # with its notch factor
    mean: Expr  # as the criterion counts it
    endurance: Line
    strength: Line


@dataclass(frozen=True)
class Safety:
    criterion: Criterion
    solution: FatigueAnalysis
    sheet: Worksheet

    def modes(self, shear: bool) -> list[str]:
        return [mode for mode in self.solution.model.loads if (mode == "torsion") == shear]

    @property
    def is_combined(self) -> bool:
        return bool(self.modes(False) and self.modes(True))

    @property
    def is_joined_first(self) -> bool:
        mises = self.solution.model.theory == "von_mises"
        return self.is_combined and mises and self.criterion is not YIELD

    def signed_mean(self, shear: bool) -> Expr:
        return Add(*self._means(shear))

    def _means(self, shear: bool) -> list[Expr]:
        terms = {mode: self.solution._stresses[mode].mean.term for mode in self.modes(shear)}
        return [self.solution._notches[mode].on_mean * t for mode, t in terms.items() if t != 0]

    def _mean(self, shear: bool) -> Expr:
        if shear:
            return self.sheet.magnitude(self.signed_mean(shear))
        if self.criterion is not YIELD:
            return self.sheet.positive_part(self.signed_mean(shear))
        if any(stresses.is_mirrored for stresses in self.solution._stresses.values()):
            return Add(*map(self.sheet.magnitude, self._means(shear)))  # the worse fibre
        return self.sheet.magnitude(self.signed_mean(shear))

    def point(self, shear: bool) -> Point:
        solution, modes = self.solution, self.modes(shear)
        strengths = solution._strengths
        strength = strengths.static(self.criterion.strength, shear)
        swings = {
            mode: solution._notches[mode].Kf.term * solution._stresses[mode].alternating.term
            for mode in modes
        }
        if self.criterion is YIELD:
            return Point(Add(*swings.values()), self._mean(shear), strength, strength)
        limit = strengths.endurance(modes[0]) if len(modes) == 1 else strengths.reference
        swing = Add(*(s * limit.label / strengths.endurance(m).label for m, s in swings.items()))
        return Point(swing, self._mean(shear), limit, strength)

    def _parts(self, point: Point, scale: Expr) -> tuple[Expr, Expr]:
        swings = Add.make_args(point.alternating)
        alternating = Add(*(scale * swing / point.endurance.label for swing in swings))
        return alternating, scale * point.mean / point.strength.label

    def equivalent(self, shear: bool) -> Line:
        """The steady stress that has the same factor of safety."""
        point = self.point(shear)
        formula = self.criterion.usage(*self._parts(point, point.strength.label))
        name = f"{'tau' if shear else 'sigma'}_eq_{self.criterion.name}"
        return self.sheet.line(name, formula, dim.STRESS)

    @cached_property
    def joined(self) -> tuple[Line, Line]:
        """The alternating and the mean von Mises stress."""
        normal, shear, value = self.point(False), self.point(True), self.sheet.value
        reference = self.solution._strengths.reference
        swings = (
            p.alternating * value(reference.value / p.endurance.value) for p in (normal, shear)
        )
        ratio = value(normal.strength.value / shear.strength.value)
        mean = hypotenuse(normal.mean, ratio * shear.mean)
        return (
            self.sheet.line("sigma_a'", hypotenuse(*swings), dim.STRESS),
            self.sheet.line("sigma_m'", mean, dim.STRESS),
        )

    @property
    def points(self) -> list[Point]:
        if self.is_joined_first:
            swing, mean = self.joined
            reference = self.solution._strengths.reference
            return [Point(swing.term, mean.term, reference, self.point(False).strength)]
        return [self.point(shear) for shear in (False, True) if self.modes(shear)]

    @cached_property
    def factor(self) -> Line:
        points = self.points
        if len(points) == 1:
            options = [_over(S.One, self.criterion.usage(*self._parts(points[0], S.One)))]
        else:
            options = self._static_factors(*(point.strength.label for point in points))
        formula = self.sheet.least(options)
        return self.sheet.line(f"n_{self.criterion.name}", formula, dim.NUMBER)

    def _static_factors(self, tensile: Expr, in_shear: Expr) -> list[Expr]:
        """A shear strength of the user's own must not let a part outlast one of its loads alone."""
        sigma, tau = self.equivalent(False).term, self.equivalent(True).term
        theory = self.solution.model.theory
        if theory == "von_mises":
            return [_over(tensile, hypotenuse(sigma, self.sheet.value(tensile / in_shear) * tau))]
        excess = self.sheet.sign(in_shear - THEORIES[theory].shear_ratio * tensile)
        if theory == "tresca":
            alone = [_over(tensile, sigma)] * (excess not in (0, -1))
            return [_over(2 * in_shear, mohr_diameter(sigma, tau)), *alone]
        alone = [_over(in_shear, tau)] * (excess not in (0, 1))
        return [_over(tensile, THEORIES[theory].tension(sigma, tau)), *alone]

    # ---- working

    @property
    def title(self) -> str:
        yields = self.criterion is YIELD
        return "Safety against yielding" if yields else f"Safety by the {self.criterion.curve}"

    @property
    def _curve(self) -> str:
        curve = self.criterion.curve
        return curve if self.criterion is YIELD else f"{curve}, a quoted empirical law"

    def inputs_steps(self, shears: tuple[bool, ...] = (False, True)) -> list[Step]:
        solution, found = self.solution, []
        modes = [mode for shear in shears for mode in self.modes(shear)]
        for mode in modes:
            found += solution._stresses[mode].steps()
        moving = [mode for mode in modes if solution._stresses[mode].alternating.value != 0]
        for mode in modes:
            if mode in moving or solution.model.notch_on_mean != "none":
                found += solution._notches[mode].Kf_steps()
        if self.criterion is not YIELD:
            found += solution._strengths.reference_steps() * (self.is_joined_first and bool(moving))
            found += [s for mode in moving for s in solution._strengths.endurance_steps(mode)]
        if "torsion" in modes:
            found += solution._strengths.shear_steps(self.criterion.strength)
        return found

    def _caution(self) -> str:
        mean = self.sheet.value(self.signed_mean(False))
        number = self.sheet.number(mean)
        tensile = self.sheet.sign(mean) in (0, 1) if number is None else number >= 0
        if tensile or self.criterion is YIELD:
            return ""
        return " A compressive mean stress counts as zero, so check yielding as well."

    def equivalent_steps(self, shears: tuple[bool, ...] = (False, True)) -> list[Step]:
        reason = "Replace each cycle by the steady stress that is as far from the {}."
        reason = reason.format(self._curve) + self._caution()
        if self.criterion is YIELD:
            reason = "The stress is greatest when its mean and alternating parts add."
        lines = [self.equivalent(shear) for shear in shears]
        title = f"Equivalent steady stress ({self.criterion.name})"
        found = self.sheet.step(title, reason, lines)
        return self.inputs_steps(shears) + [found] * bool(found.equations)

    def steps(self) -> list[Step]:
        n, points, sheet = self.factor, self.points, self.sheet
        title = self.title
        if n.value is S.Infinity:
            reason = (
                "Nothing here acts toward this limit, so it is never reached." + self._caution()
            )
            return [*self.inputs_steps(), sheet.step(title, reason, [])]
        solved = sheet.concluding(n)
        if len(points) > 1:
            return [*self.equivalent_steps(), sheet.step(title, self._theory_reason(), solved)]
        found = self.inputs_steps()
        if self.is_joined_first:
            reason = "Join the alternating stresses, and the mean stresses, by distortion energy."
            found.append(sheet.step("Von Mises stresses", reason, self.joined))
        words = say(
            "The mean and alternating stresses rise together by the factor {} until they reach "
            "the {}.{}",
            n.label,
            self._curve,
            self._caution(),
        )
        return [*found, sheet.step(title, words, [self._on_curve(points[0], n.label), *solved])]

    def _on_curve(self, point: Point, n: Expr) -> Equation:
        role = Role.CLAIMED if self.criterion is YIELD else Role.QUOTED
        return equation(self.criterion.condition(*self._parts(point, n)), 1, role=role)

    def _theory_reason(self) -> Sentence:
        title = THEORIES[self.solution.model.theory].title
        alone = len(self._static_factors(*(point.strength.label for point in self.points))) > 1
        capped = ", and neither may exceed its own strength" * alone
        return say(f"The {title} joins the two steady stresses{capped}.")


def _over(strength: Expr, stress: Expr) -> Expr:
    return S.Infinity if stress == 0 else strength / stress
