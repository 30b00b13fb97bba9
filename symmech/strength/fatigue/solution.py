"""The quantities of a fatigue problem."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING

from sympy import Expr

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.core.tables import word_of
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style
from symmech.notation.units import SI
from symmech.strength.fatigue.criteria import CRITERIA
from symmech.strength.fatigue.description import description
from symmech.strength.fatigue.loads import KEYS, MODES
from symmech.strength.fatigue.model import FatigueModel
from symmech.strength.fatigue.safety import Calculation, Safety
from symmech.strength.safety_factors import factors_first

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route

Limits = tuple[tuple[Expr, str], ...]


class FatigueAnalysis(Analysis):
    """A `load` is axial, bending or torsion, and may be left out where there is only one."""

    model: FatigueModel

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.part = Calculation(self.model, self.sheet)
        self._asked_criteria: set[str] = set()  # the diagram draws these

    def _mode(self, word: str | None, loaded: bool = True) -> str:
        present = list(self.model.loads)
        if word is None:
            if not (present or loaded):
                present = self.model.notched_modes
            if len(present) == 1:
                return present[0]
            advice = f"Name one in brackets: {', '.join(present)}." if present else "Add one."
            raise InputError(f"it is not clear which load is meant. {advice}")
        mode = KEYS[word][0] if word in KEYS else word_of(word, "load", MODES)
        if loaded and mode not in present:
            raise InputError(f"the problem has no {mode} load. Add one, or ask for another.")
        return mode

    def _criterion(self, word: str) -> Safety:
        if not self.model.loads:
            raise InputError("the problem has no load. Add one.")
        name = word_of(word, "criterion", CRITERIA)
        self._asked_criteria.add(name)
        return self.part.safety[name]

    def _table_limits(self, *modes: str) -> Limits:
        """The ranges of the Kt tables that an answer uses. A suspect cell brings a warning."""
        notches = [self.part.notches[mode] for mode in modes]
        if self.scope.variant.system is SI and not self.scope.variant.numbers:
            for doubt in (d for notch in notches if notch.cells for d in notch.doubts()):
                warnings.warn(f"{doubt}. Kt rests on it as printed.", stacklevel=2)
        return tuple(limit for notch in notches for limit in notch.limits())

    def _fatigue_limits(self) -> Limits:
        modes = [mode for mode in self.model.loads if self.part.notches[mode].needs_Kt]
        return self._table_limits(*modes) + self.model.material.limits

    def presumptions(self) -> list[str]:
        """Any suspect table cell that Kt may rest on."""
        notches = [self.part.notches[mode] for mode in self.model.loads or MODES]
        return [d for n in notches if n.needs_Kt for d in n.doubts()]

    # ---- the cycle

    @quantity(dim.STRESS, Argument.WORD)
    def mean_stress(self, load: str | None = None) -> Answer:
        """The nominal mean stress, positive in tension."""
        return self.sheet.answer(self.part.stresses[self._mode(load)].mean)

    @quantity(dim.STRESS, Argument.WORD)
    def alternating_stress(self, load: str | None = None) -> Answer:
        """The nominal amplitude: half the range."""
        return self.sheet.answer(self.part.stresses[self._mode(load)].alternating)

    @quantity(dim.STRESS, Argument.WORD)
    def max_stress(self, load: str | None = None) -> Answer:
        """The greatest nominal stress of the cycle."""
        return self.sheet.answer(self.part.stresses[self._mode(load)].greatest(), "Greatest stress")

    @quantity(dim.STRESS, Argument.WORD)
    def min_stress(self, load: str | None = None) -> Answer:
        """The least nominal stress of the cycle."""
        return self.sheet.answer(self.part.stresses[self._mode(load)].least(), "Least stress")

    @quantity(dim.NUMBER, Argument.WORD)
    def stress_ratio(self, load: str | None = None) -> Answer:
        """R, the least stress over the greatest: -1 when fully reversed."""
        stresses = self.part.stresses[self._mode(load)]
        if stresses.greatest().value == 0:
            raise InputError(
                "the greatest stress is zero, so there is no ratio. Ask for min_stress."
            )
        m, a = stresses.cycle
        heading = self.sheet.under("Stress ratio", "Divide the least stress by the greatest.")
        return self.sheet.answer(heading.define("R R_sigma", (m - a) / (m + a), dim.NUMBER))

    # ---- the notch

    @quantity(dim.NUMBER, Argument.WORD)
    def stress_concentration(self, load: str | None = None) -> Answer:
        """Kt: the elastic peak stress over the nominal stress."""
        notch = self.part.notches[self._mode(load, loaded=False)]
        limits = self._table_limits(notch.mode)
        return self.sheet.answer(notch.Kt, "Stress concentration factor", limits=limits)

    @quantity(dim.NUMBER, Argument.WORD)
    def notch_factor(self, load: str | None = None) -> Answer:
        """Kf: the endurance limit without the notch over that with it."""
        notch = self.part.notches[self._mode(load)]
        limits = self._table_limits(notch.mode) if notch.needs_Kt else ()
        return self.sheet.answer(notch.Kf, "Fatigue notch factor", limits=limits)

    @quantity(dim.NUMBER, Argument.WORD)
    def notch_sensitivity(self, load: str | None = None) -> Answer:
        """q: the share of Kt - 1 that acts in fatigue."""
        notch = self.part.notches[self._mode(load)]
        limits = self._table_limits(notch.mode)
        return self.sheet.answer(notch.q, limits=limits)

    @quantity(dim.STRESS, Argument.WORD)
    def peak_stress(self, load: str | None = None) -> Answer:
        """The magnitude of the greatest elastic stress at the notch, from this load alone."""
        mode, sheet = self._mode(load), self.sheet
        stresses = self.part.stresses[mode]
        (m, a), Kt = stresses.cycle, self.part.notches[mode].Kt
        heading = sheet.under("Peak stress", "The notch multiplies the largest nominal stress.")
        peak = heading.define(stresses.name("peak"), Kt * (sheet.magnitude(m) + a), dim.STRESS)
        return sheet.answer(peak, limits=self._table_limits(mode))

    # ---- strength and safety

    @quantity(dim.STRESS, Argument.WORD)
    def endurance_limit(self, load: str | None = None) -> Answer:
        """The endurance limit with every factor but the notch's."""
        S_e = self.part.strengths.endurance(self._mode(load, loaded=False))
        limits = self.model.material.limits
        return self.sheet.answer(S_e, "Corrected endurance limit", limits=limits)

    def _equivalent(self, criterion: str, shear: bool) -> Answer:
        safety = self._criterion(criterion)
        if not self.part.modes(shear):
            absent, other = ("shear", "stress") if shear else ("normal", "shear_stress")
            raise InputError(
                f"the problem has no {absent} stress. Add a load, or ask for equivalent_{other}."
            )
        steady = safety.equivalent(shear)
        return self.sheet.answer(steady, "Equivalent stress", limits=self._fatigue_limits())

    @quantity(dim.STRESS, Argument.WORD)
    def equivalent_stress(self, criterion: str) -> Answer:
        """The steady tension that is as severe as the axial and bending cycles together."""
        return self._equivalent(criterion, shear=False)

    @quantity(dim.STRESS, Argument.WORD)
    def equivalent_shear_stress(self, criterion: str) -> Answer:
        """The steady shear stress that is as severe as the torsional cycle."""
        return self._equivalent(criterion, shear=True)

    @quantity(dim.NUMBER, Argument.WORD)
    def safety_factor(self, criterion: str) -> Answer:
        """The factor on all loads: goodman, soderberg, gerber, asme_elliptic or yield."""
        safety = self._criterion(criterion)
        limits = self._fatigue_limits()
        return self.sheet.answer(safety.factor, safety.title, limits=limits, unbounded=True)

    # ---- for the core

    def default_queries(self) -> Iterable[str]:
        loads = self.model.loads
        if not loads:
            return self._readable_factors()
        if all(load.alternating == 0 for load in loads.values()):
            return [f"peak_stress({mode})" for mode in loads]
        return [f"safety_factor({name})" for name in self.part.usual_criteria()]

    def _readable_factors(self) -> list[str]:
        """Kt for each load whose table holds the notch; if none does, the first, to say why."""
        modes, found = self.model.notched_modes, []
        for mode in modes:
            with suppress(InputError):
                self.answer("stress_concentration", mode)
                found.append(mode)
        return [f"stress_concentration({mode})" for mode in found or modes[:1]]

    def steps(self) -> Iterable[Step]:
        data = [line for mode in self.model.loads for line in self.part.notches[mode].data()]
        data += self.part.strengths.data()
        yield narration.given(self.scope, description(self.model, self.sheet), data)

    @property
    def style(self) -> Style:
        return factors_first(self.scope)

    def route(self, point: Point) -> Route:
        from symmech.strength.fatigue.verify import FatigueRoute  # noqa: PLC0415  (NumPy)

        return FatigueRoute(self.model, point, self.answer)

    def figures(self) -> Iterable[Figure]:
        from symmech.strength.fatigue.figures import figures  # noqa: PLC0415  (NumPy)

        return figures(self.part, self.values, self._asked_criteria)
