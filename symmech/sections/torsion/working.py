"""Which steps each theory shows, for its constant, its stresses and its peak stress."""

from __future__ import annotations

from functools import cached_property

from symmech.core.steps import Step
from symmech.sections.torsion import rectangle_steps, steps, wall_steps
from symmech.sections.torsion.notation import Notation
from symmech.sections.torsion.polynomial import FromEquation
from symmech.sections.torsion.rectangle import NarrowStrip, Rectangle
from symmech.sections.torsion.thin_walled import ThinWalled
from symmech.sections.torsion.trial import Trial


class Working:
    def __init__(self, notation: Notation, trial: Trial | None) -> None:
        self.n, self.theory, self.trial = notation, notation.theory, trial

    @cached_property
    def constant(self) -> list[Step]:
        n, theory = self.n, self.theory
        if isinstance(theory, ThinWalled):
            return list(wall_steps.walls(n, theory))
        if isinstance(theory, NarrowStrip):
            found = list(rectangle_steps.strip(n, theory))
        elif isinstance(theory, Rectangle):
            found = list(rectangle_steps.separation(n, theory))
        elif isinstance(theory, FromEquation):
            torque = steps.traced_torque(n) if theory.numeric else steps.torque(n, theory)
            found = [
                steps.governing(n, theory.phi(n.x, n.y)),
                steps.from_equation(n, theory),
                torque,
            ]
        else:
            found = list(steps.rational(n))
        if self.trial:
            found.insert(1, steps.trial_step(n, self.trial))
        return found

    @cached_property
    def stresses(self) -> list[Step]:
        if isinstance(self.theory, ThinWalled):
            return [*self.constant, wall_steps.wall_stresses(self.n, self.theory)]
        if isinstance(self.theory, (FromEquation, NarrowStrip)):
            return [*self.constant, steps.stresses(self.n, exact=True)]
        if isinstance(self.theory, Rectangle):
            return [*self.constant, steps.stresses(self.n, exact=False)]
        return self.phi

    @cached_property
    def phi(self) -> list[Step]:
        fitted = self.theory.numeric and not isinstance(self.theory, FromEquation)
        return [*self.constant, steps.fitted(self.n)] if fitted else self.constant

    @cached_property
    def peak(self) -> list[Step]:
        theory = self.theory
        if isinstance(theory, ThinWalled):
            return self.stresses
        if isinstance(theory, NarrowStrip):
            return [*self.stresses, steps.peak(self.n, "along the long sides")]
        if isinstance(theory, Rectangle):
            return [*self.constant, *rectangle_steps.rectangle_peak(self.n, theory)]
        return [
            *(self.stresses if isinstance(theory, FromEquation) else self.constant),
            steps.peak(self.n),
        ]
