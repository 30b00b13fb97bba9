"""Which steps each theory shows, for its constant, its stresses and its peak stress."""

from __future__ import annotations

from functools import cached_property

from symmech.core.steps import Step
from symmech.sections.torsion import rectangle_steps, steps, wall_steps
from symmech.sections.torsion.notation import Notation
from symmech.sections.torsion.polynomial import FromEquation
from symmech.sections.torsion.rectangle import Rectangle, Strip
from symmech.sections.torsion.thin import ThinWalled
from symmech.sections.torsion.trial import Trial


class Working:
    def __init__(self, notation: Notation, trial: Trial | None) -> None:
        self.n, self.theory, self.trial = notation, notation.theory, trial
        #: The boundary equation's theory, which a traced curve keeps beside its numerical one.
        self.exact = getattr(self.theory, "exact", self.theory)

    @cached_property
    def constant(self) -> list[Step]:
        n, theory, exact = self.n, self.theory, self.exact
        if isinstance(theory, ThinWalled):
            return list(wall_steps.walls(n, theory))
        if isinstance(theory, Strip):
            found = list(rectangle_steps.strip(n, theory))
        elif isinstance(theory, Rectangle):
            found = list(rectangle_steps.separation(n, theory))
        elif isinstance(exact, FromEquation):
            torque = steps.torque(n, exact) if exact is theory else steps.traced_torque(n)
            found = [steps.governing(n, exact.phi(n.x, n.y)), steps.from_equation(n, exact), torque]
        else:
            found = list(steps.rational(n))
        if self.trial:
            found.insert(1, steps.trial_step(n, self.trial))
        return found

    @cached_property
    def twist(self) -> list[Step]:
        return [*self.constant, steps.twist(self.n)]

    @cached_property
    def stresses(self) -> list[Step]:
        if isinstance(self.theory, ThinWalled):
            return [*self.twist, wall_steps.wall_stresses(self.n, self.theory)]
        if isinstance(self.exact, (FromEquation, Strip)):
            return [*self.twist, steps.stresses(self.n, exact=True)]
        if isinstance(self.theory, Rectangle):
            return [*self.twist, steps.stresses(self.n, exact=False)]
        return self.twist

    @cached_property
    def peak(self) -> list[Step]:
        theory = self.theory
        if isinstance(theory, ThinWalled):
            return self.stresses
        if isinstance(theory, Strip):
            return [*self.stresses, steps.peak(self.n, "along the long sides")]
        if isinstance(theory, Rectangle):
            return [*self.twist, *rectangle_steps.rectangle_peak(self.n, theory)]
        return [*self.stresses, steps.peak(self.n)]
