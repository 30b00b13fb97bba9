"""Which steps each theory shows: for its constant, and then for phi, the stresses or their peak."""

from __future__ import annotations

from sympy import S

from symmech.core.steps import Step
from symmech.sections.torsion import rectangle_steps, steps, wall_steps
from symmech.sections.torsion.approximate import Approximate, Numerical
from symmech.sections.torsion.polynomial import FromEquation
from symmech.sections.torsion.rectangle import NarrowStrip, Rectangle
from symmech.sections.torsion.thin_walled import ThinWalled
from symmech.sections.torsion.trial import Trial
from symmech.sections.torsion.twist import Twist


def constant(twist: Twist, trial: Trial | None) -> list[Step]:
    theory = twist.theory
    if isinstance(theory, ThinWalled):
        return list(wall_steps.walls(twist, theory))
    if isinstance(theory, NarrowStrip):
        found = list(rectangle_steps.strip(twist, theory))
    elif isinstance(theory, Rectangle):
        found = list(rectangle_steps.separation(twist, theory))
    elif isinstance(theory, FromEquation):
        found = list(steps.from_equation(twist, theory))
    else:
        assert isinstance(theory, Approximate)
        found = list(steps.rational(twist, theory))
    if trial:
        found.insert(1, steps.trial_function(twist, trial))
    return found


def further(twist: Twist, goal: str) -> list[Step]:
    """What follows the constant on the way to "phi", the "stresses" or their "peak"."""
    theory = twist.theory
    if isinstance(theory, Numerical) and goal == "peak" and theory.peak is S.Infinity:
        return [steps.reentrant(twist, theory)]
    if isinstance(theory, Approximate):
        return [] if goal == "peak" else [steps.fitted(twist, theory)]
    if goal == "phi":
        return []
    if isinstance(theory, ThinWalled):
        return [wall_steps.wall_stresses(twist, theory)]
    if isinstance(theory, (FromEquation, NarrowStrip)):
        return [steps.stresses(twist, exact=True)]
    assert isinstance(theory, Rectangle)
    if goal == "peak":
        return [rectangle_steps.steepest_slope(twist, theory)]
    return [steps.stresses(twist, exact=False)]
