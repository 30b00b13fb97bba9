"""The quantities of a beam, derived by energy instead of by singularity functions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from symmech.beams.castigliano_solver import SolvedByEnergy, solve
from symmech.beams.castigliano_steps import BeamEnergySteps
from symmech.beams.solution import BeamAnalysis
from symmech.core.quantity import Answer
from symmech.core.steps import Step
from symmech.members.model import MemberModel
from symmech.notation.operations import X

#: The quantities that need a dummy load, and whether that is a couple.
_TURNS = {
    "deflection": False, "max_deflection": False, "max_deflection_at": False,
    "slope": True, "rotation": True, "max_slope": True, "max_slope_at": True,
}  # fmt: skip


class CastiglianoAnalysis(BeamAnalysis):
    result_reason = "This follows from the working above."
    solved: SolvedByEnergy

    def solve_member(self, model: MemberModel) -> SolvedByEnergy:
        return solve(model, self.scope)

    @cached_property
    def _energy_steps(self) -> BeamEnergySteps:
        return BeamEnergySteps(self.solved, self.scope, self.names)

    def answer(self, name: str, *arguments: Any) -> Answer:
        answer = super().answer(name, *arguments)
        if name not in _TURNS:
            return answer
        turns, position = _TURNS[name], arguments[0] if arguments else X

        def steps() -> Iterator[Step]:
            value = self.curve("theta" if turns else "y").at(position).expr
            yield self._energy_steps.movement(turns, position, value)
            yield from answer.steps() if answer.steps else ()

        return replace(answer, steps=steps)

    def method_steps(self) -> Iterable[Step]:
        return self._energy_steps.steps()
