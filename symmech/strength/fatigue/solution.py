"""The quantities of a fatigue problem."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.units import SI
from symmech.strength.fatigue.concentration import Concentration
from symmech.strength.fatigue.criteria import CRITERIA
from symmech.strength.fatigue.description import description
from symmech.strength.fatigue.endurance import Strengths
from symmech.strength.fatigue.loads import KEYS, MODES
from symmech.strength.fatigue.safety import Safety
from symmech.strength.fatigue.stresses import Stresses
from symmech.strength.old_worksheet import WorksheetAnalysis, word_of

if TYPE_CHECKING:
    from symmech.strength.fatigue.problem import FatigueModel
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class FatigueAnalysis(WorksheetAnalysis):
    """A `load` is axial, bending or torsion, and may be left out where there is only one."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model: FatigueModel = model_of(problem)
        model, sheet = self.model, self._sheet
        self._stresses = {mode: Stresses(load, model, sheet) for mode, load in model.loads.items()}
        self._notches = {mode: Concentration(mode, model, sheet) for mode in MODES}
        self._strengths = Strengths(model, sheet)
        self._asked_criteria: set[str] = set()  # the diagram draws these
        self._safety = {name: Safety(found, self, sheet) for name, found in CRITERIA.items()}

    def _mode(self, word: str | None, loaded: bool = True) -> str:
        present = list(self.model.loads)
        if word is None:
            notch = self.model.notch
            present = present or [mode for mode in MODES if notch and notch.covers(mode)] * (
                not loaded
            )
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
        return self._safety[name]

    def _table_limits(self, modes: Iterable[str]) -> list[tuple[Any, str]]:
        """The ranges of the Kt tables that an answer uses. A suspect cell brings a warning."""
        notches = [self._notches[mode] for mode in modes]
        if self.scope.variant.system is SI and not self.scope.variant.numbers:
            for doubt in (d for notch in notches if notch.is_read for d in notch.doubts()):
                warnings.warn(f"{doubt}. Kt rests on it as printed.", stacklevel=2)
        return [limit for notch in notches for limit in notch.limits()]

    def _fatigue_limits(self) -> list[tuple[Any, str]]:
        modes = [mode for mode in self.model.loads if self._notches[mode].needs_Kt]
        return [*self._table_limits(modes), *self.model.material.limits]

    def presumptions(self) -> list[str]:
        """Any suspect table cell that Kt may rest on."""
        notches = [self._notches[mode] for mode in self.model.loads or MODES]
        return [d for n in notches if n.needs_Kt for d in n.doubts()]

    # ---- the cycle

    @quantity(dim.STRESS, Argument.WORD)
    def mean_stress(self, load: str | None = None) -> Answer:
        """The nominal mean stress, positive in tension."""
        stresses = self._stresses[self._mode(load)]
        return self._sheet.answer(stresses.mean, "Mean stress", stresses.steps)

    @quantity(dim.STRESS, Argument.WORD)
    def alternating_stress(self, load: str | None = None) -> Answer:
        """The nominal amplitude: half the range."""
        stresses = self._stresses[self._mode(load)]
        return self._sheet.answer(stresses.alternating, "Alternating stress", stresses.steps)

    @quantity(dim.STRESS, Argument.WORD)
    def max_stress(self, load: str | None = None) -> Answer:
        """The greatest nominal stress of the cycle."""
        stresses = self._stresses[self._mode(load)]
        reason = "Add the amplitude to the mean."
        return self._defined(stresses.extreme(1), "Greatest stress", reason, stresses.steps)

    @quantity(dim.STRESS, Argument.WORD)
    def min_stress(self, load: str | None = None) -> Answer:
        """The least nominal stress of the cycle."""
        stresses = self._stresses[self._mode(load)]
        reason = "Take the amplitude from the mean."
        return self._defined(stresses.extreme(-1), "Least stress", reason, stresses.steps)

    @quantity(dim.NUMBER, Argument.WORD)
    def stress_ratio(self, load: str | None = None) -> Answer:
        """R, the least stress over the greatest: -1 when fully reversed."""
        stresses = self._stresses[self._mode(load)]
        if stresses.extreme(1).value == 0:
            raise InputError(
                "the greatest stress is zero, so there is no ratio. Ask for min_stress."
            )
        mean, swing = stresses.mean.term, stresses.alternating.term
        ratio = self._sheet.line("R R_sigma", (mean - swing) / (mean + swing), dim.NUMBER)
        reason = "Divide the least stress by the greatest."
        return self._defined(ratio, "Stress ratio", reason, stresses.steps)

    # ---- the notch

    @quantity(dim.NUMBER, Argument.WORD)
    def stress_concentration(self, load: str | None = None) -> Answer:
        """Kt: the elastic peak stress over the nominal stress."""
        notch = self._notches[self._mode(load, loaded=False)]
        limits = self._table_limits([notch.mode])
        return self._sheet.answer(notch.Kt, "Stress concentration factor", notch.Kt_steps, limits)

    @quantity(dim.NUMBER, Argument.WORD)
    def notch_factor(self, load: str | None = None) -> Answer:
        """Kf: the endurance limit without the notch over that with it."""
        notch = self._notches[self._mode(load)]
        limits = self._table_limits([notch.mode] * notch.needs_Kt)
        return self._sheet.answer(notch.Kf, "Fatigue notch factor", notch.Kf_steps, limits)

    @quantity(dim.NUMBER, Argument.WORD)
    def notch_sensitivity(self, load: str | None = None) -> Answer:
        """q: the share of Kt - 1 that acts in fatigue."""
        notch = self._notches[self._mode(load)]
        limits = self._table_limits([notch.mode])
        return self._sheet.answer(notch.q, "Notch sensitivity", notch.q_steps, limits)

    @quantity(dim.STRESS, Argument.WORD)
    def peak_stress(self, load: str | None = None) -> Answer:
        """The magnitude of the greatest elastic stress at the notch, from this load alone."""
        mode = self._mode(load)
        stresses, notch = self._stresses[mode], self._notches[mode]
        nominal = self._sheet.magnitude(stresses.mean.term) + stresses.alternating.term
        peak = self._sheet.line(stresses.name("peak"), notch.Kt.term * nominal, dim.STRESS)
        return self._defined(
            peak,
            "Peak stress",
            "The notch multiplies the largest nominal stress.",
            lambda: stresses.steps() + notch.Kt_steps(),
            self._table_limits([mode]),
        )

    # ---- strength and safety

    @quantity(dim.STRESS, Argument.WORD)
    def endurance_limit(self, load: str | None = None) -> Answer:
        """With every factor but the notch's."""
        mode, strengths = self._mode(load, loaded=False), self._strengths
        return self._sheet.answer(
            strengths.endurance(mode),
            "Corrected endurance limit",
            lambda: strengths.endurance_steps(mode),
            self.model.material.limits,
        )

    def _equivalent(self, criterion: str, shear: bool) -> Answer:
        safety = self._criterion(criterion)
        if not safety.modes(shear):
            raise InputError(
                f"the problem has no {'shear' if shear else 'normal'} stress. Add a load, or ask "
                f"for equivalent_{'shear_' * (not shear)}stress."
            )
        return self._sheet.answer(
            safety.equivalent(shear),
            "Equivalent stress",
            lambda: safety.equivalent_steps((shear,)),
            self._fatigue_limits(),
        )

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
        return self._sheet.answer(safety.factor, safety.title, safety.steps, limits, unbounded=True)

    # ---- for the core

    def _criteria(self) -> list[str]:
        """Those whose strength the problem states; all if it states neither."""
        stated = self.model.material.stated - {"endurance"} or {"ultimate", "yield"}
        usual = ("goodman", "soderberg", "gerber", "yield")
        return [name for name in usual if CRITERIA[name].strength in stated]

    def default_queries(self) -> Iterable[str]:
        loads = self.model.loads
        if not loads:
            return self._readable_factors()
        if all(load.alternating == 0 for load in loads.values()):
            return [f"peak_stress({mode})" for mode in loads]
        return [f"safety_factor({name})" for name in self._criteria()]

    def _readable_factors(self) -> list[str]:
        """Kt for each load whose table holds the notch; if none does, the first, to say why."""
        notch, found = self.model.notch, []
        modes = [mode for mode in MODES if notch and notch.covers(mode)]
        for mode in modes:
            with suppress(InputError):
                self.answer("stress_concentration", mode)
                found.append(mode)
        return [f"stress_concentration({mode})" for mode in found or modes[:1]]

    def steps(self) -> Iterable[Step]:
        data = [line for mode in self.model.loads for line in self._notches[mode].data()]
        data += self._strengths.data()
        yield self._sheet.opening(description(self.model, self._sheet), data)

    def route(self, point: Point) -> Route:
        from symmech.strength.fatigue.verify import FatigueRoute

        return FatigueRoute(self.model, point, self.answer)

    def figures(self) -> Iterable[Any]:
        from symmech.strength.fatigue.figures import figures

        return figures(self)
