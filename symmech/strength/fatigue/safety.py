"""The factor of safety by one criterion, for normal stress, shear stress, or both.

Together they are joined in one of two ways. Under Tresca's or Rankine's theory each becomes the
steady stress that is as severe, and the static theory follows (Khurmi and Gupta, chapter 6). Under
von Mises' the mean stresses are joined, and the alternating ones, and the criterion follows.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from sympy import S

from symmech.core.formula import Formula, hypotenuse
from symmech.core.steps import say
from symmech.core.worksheet import Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.strength.failure.theories import THEORIES
from symmech.strength.fatigue import criteria
from symmech.strength.fatigue.concentration import Concentration
from symmech.strength.fatigue.criteria import CRITERIA, YIELD, Criterion
from symmech.strength.fatigue.endurance import Strengths
from symmech.strength.fatigue.loads import MODES
from symmech.strength.fatigue.model import THEORY_NAMES, FatigueModel
from symmech.strength.fatigue.stresses import Stresses
from symmech.strength.safety_factors import INFINITE, factor_of_safety, least_factor


class Calculation:
    """The lines of a fatigue problem's worksheet: by mode of loading, and by criterion."""

    def __init__(self, model: FatigueModel, sheet: Worksheet) -> None:
        self.model, self.sheet = model, sheet
        self.stresses = {mode: Stresses(load, model, sheet) for mode, load in model.loads.items()}
        self.notches = {mode: Concentration(mode, model, sheet) for mode in MODES}
        self.strengths = Strengths(model, sheet)
        self.safety = {name: Safety(criterion, self) for name, criterion in CRITERIA.items()}

    def modes(self, shear: bool) -> list[str]:
        return [mode for mode in self.model.loads if (mode == "torsion") == shear]

    def usual_criteria(self) -> list[str]:
        """Those whose strength the problem states; all if it states neither."""
        stated = self.model.material.stated - {"endurance"} or {"ultimate", "yield"}
        usual = ("goodman", "soderberg", "gerber", "yield")
        return [name for name in usual if CRITERIA[name].strength in stated]


@dataclass(frozen=True)
class WorkingPoint:
    """A point on a diagram of alternating against mean stress, and its strengths."""

    alternating: Formula  # with its notch factor
    mean: Formula  # as the criterion counts it
    endurance: Line
    strength: Line


def _total(terms: Iterable[Formula]) -> Formula:
    return sum(terms, Formula(S.Zero))


def _referred(stress: Formula, own: Line, common: Line) -> Formula:
    """The stress that is as near to the common limit as this one is to its own."""
    return stress if own.value == common.value else stress * common / own


class Safety:
    def __init__(self, criterion: Criterion, part: Calculation) -> None:
        self.criterion, self.part, self.sheet = criterion, part, part.sheet
        self.theory, self.is_yield = THEORIES[part.model.theory], criterion is YIELD
        self.title = f"Safety by the {criterion.curve}"
        self._curve = f"{criterion.curve}, a quoted empirical law"
        if self.is_yield:
            self.title, self._curve = "Safety against yielding", criterion.curve

    # ---- the working point

    def _means(self, shear: bool) -> list[Formula]:
        means = {mode: self.part.stresses[mode].mean for mode in self.part.modes(shear)}
        return [self.part.notches[mode].on_mean * m for mode, m in means.items() if m.value != 0]

    def _mean(self, shear: bool) -> Formula:
        means = self._means(shear)
        if not (shear or self.is_yield):
            return self.sheet.positive_part(_total(means))
        if any(stresses.is_mirrored for stresses in self.part.stresses.values()):
            return _total(map(self.sheet.magnitude, means))  # at the worse fibre
        return self.sheet.magnitude(_total(means))

    def _caution(self) -> str:
        mean = self.sheet.value(_total(self._means(shear=False)))
        number = self.sheet.number(mean)
        is_tensile = self.sheet.sign(mean) in (0, 1) if number is None else number >= 0
        if is_tensile or self.is_yield:
            return ""
        return " A compressive mean stress counts as zero, so check yielding as well."

    def _point(self, shear: bool) -> WorkingPoint:
        part, strengths, modes = self.part, self.part.strengths, self.part.modes(shear)
        nominal = {mode: part.stresses[mode].alternating for mode in modes}
        raised = {mode: part.notches[mode].Kf * nominal[mode] for mode in modes}
        if self.is_yield:
            S_y = strengths.static("yield", shear)
            return WorkingPoint(_total(raised.values()), self._mean(shear), S_y, S_y)
        limits = {mode: strengths.endurance(mode) for mode in modes}
        is_shared = len({limit.value for limit in limits.values()}) == 1
        S_e = limits[modes[0]] if is_shared else strengths.reference
        alternating = _total(_referred(raised[mode], limits[mode], S_e) for mode in modes)
        if not is_shared:
            reason = "Add the notched amplitudes, each referred to the one endurance limit."
            heading = self.sheet.under("Axial load with bending", reason)
            alternating = heading.define("sigma_a sigma_a_n", alternating, dim.STRESS)
        strength = strengths.static(self.criterion.strength, shear)
        return WorkingPoint(alternating, self._mean(shear), S_e, strength)

    def _nominal(self, *shears: bool) -> list[Line]:
        """The stresses that the working shows, even where they do not count."""
        modes = [mode for shear in shears for mode in self.part.modes(shear)]
        return [one for mode in modes for one in self.part.stresses[mode].cycle if one.value != 0]

    @cached_property
    def points(self) -> list[WorkingPoint]:
        """One for normal and one for shear stress, unless von Mises' theory joins the two."""
        self._nominal(False, True)  # written first, so that every stress precedes the strengths
        points = [self._point(shear) for shear in (False, True) if self.part.modes(shear)]
        if len(points) == 1 or self.is_yield or self.part.model.theory != "von_mises":
            return points
        (normal, shear), S_e = points, self.part.strengths.reference
        sigma_a = _referred(normal.alternating, normal.endurance, S_e)
        alternating = self._von_mises(sigma_a, shear.alternating, S_e, shear.endurance)
        mean = self._von_mises(normal.mean, shear.mean, normal.strength, shear.strength)
        reason = "Join the alternating stresses, and the mean stresses, by distortion energy."
        define = self.sheet.under("Von Mises stresses", reason).define
        both = define("sigma_a'", alternating, dim.STRESS), define("sigma_m'", mean, dim.STRESS)
        return [WorkingPoint(*both, S_e, normal.strength)]

    # ---- normal and shear stress together

    def _tension(self, sigma: Formula, tau: Formula) -> Formula:
        """The simple tension that is as severe, by the static theory. Neither is negative."""
        if 0 in (sigma.written, tau.written):
            return sigma + 1 / self.theory.shear_ratio * tau
        return self.theory.combined(sigma, tau)

    def _excess(self, tensile: Line, in_shear: Line) -> int | None:
        """The sign of the shear strength less that which the theory predicts."""
        return self.sheet.sign(in_shear - self.theory.shear_ratio * tensile)

    def _von_mises(self, sigma: Formula, tau: Formula, tensile: Line, in_shear: Line) -> Formula:
        if self._excess(tensile, in_shear) == 0:
            return self._tension(sigma, tau)
        return hypotenuse(sigma, _referred(tau, in_shear, tensile))

    def equivalent(self, shear: bool) -> Line:
        """The steady stress that has the same factor of safety."""
        p, name = self._point(shear), self.criterion.name
        reason = f"Replace each cycle by the steady stress that is as far from the {self._curve}."
        if self.is_yield:
            reason = "The stress is greatest when its mean and alternating parts add."
        heading = self.sheet.under(f"Equivalent steady stress ({name})", reason + self._caution())
        steady = self.criterion.usage(_referred(p.alternating, p.endurance, p.strength), p.mean)
        line = heading.define(f"{'tau' if shear else 'sigma'}_eq_{name}", steady, dim.STRESS)
        return line.after(*self._nominal(shear)) if line.heading is heading else line

    def _static_factors(self, S_t: Line, S_s: Line) -> list[Formula]:
        """A shear strength of the user's own must not let a part outlast one of its loads alone."""
        sigma, tau = self.equivalent(shear=False), self.equivalent(shear=True)
        theory, excess = self.part.model.theory, self._excess(S_t, S_s)
        if theory == "von_mises":
            return [factor_of_safety(S_t, self._von_mises(sigma, tau, S_t, S_s))]
        if theory == "tresca":
            both = factor_of_safety(S_s / self.theory.shear_ratio, self._tension(sigma, tau))
            return [both] if excess in (0, -1) else [both, factor_of_safety(S_t, sigma)]
        both = factor_of_safety(S_t, self._tension(sigma, tau))
        return [both] if excess in (0, 1) else [both, factor_of_safety(S_s, tau)]

    # ---- the factor of safety

    @cached_property
    def factor(self) -> Line:
        name, points, nominal = f"n_{self.criterion.name}", self.points, self._nominal(False, True)
        if all(p.alternating.written == 0 == p.mean.written for p in points):
            reason = "Nothing here acts toward this limit, so it is never reached."
            heading = self.sheet.under(self.title, reason + self._caution())
            return heading.define(name, INFINITE, dim.NUMBER).after(*nominal)
        if len(points) == 1:
            return self._on_curve(name, points[0]).after(*nominal)
        factors = self._static_factors(points[0].strength, points[1].strength)
        reason = f"The {THEORY_NAMES[self.part.model.theory]} joins the two steady stresses"
        reason += ", and neither may exceed its own strength." if len(factors) > 1 else "."
        n = least_factor(self.sheet, factors)
        return self.sheet.under(self.title, reason).define(name, n, dim.NUMBER).after(*nominal)

    def _on_curve(self, name: str, p: WorkingPoint) -> Line:
        reason = say(
            "The mean and alternating stresses rise together by the factor {} until they reach "
            "the {}.{}",
            self.sheet.free_label(name),
            self._curve,
            self._caution(),
        )
        is_on_axis = 0 in (
            p.alternating.written,
            p.mean.written,
        )  # where every curve meets the line
        law = criteria.line if is_on_axis else self.criterion.law
        return self.sheet.under(self.title, reason).solve(
            name,
            lambda n: law(n, p.alternating, p.mean, p.endurance, p.strength),
            dim.NUMBER,
            quoted=not self.is_yield,
        )
