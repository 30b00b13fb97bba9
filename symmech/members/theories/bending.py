"""Bending in one plane: EI y'''' = q, and Timoshenko's shear strain where GA is given.

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from symmech.core.parts import Couple, Fixed, Force, Guided, Pin, Roller, RotationalSpring, Spring
from symmech.members.theory import Pair, Theory, Variable, per_length
from symmech.notation import dimensions as dim

V = Variable("V", "shear force", dim.FORCE)
M = Variable("M", "bending moment", dim.MOMENT)
theta = Variable("theta", "rotation", dim.ANGLE)
y = Variable("y", "deflection", dim.LENGTH)
q = per_length("q", V)
EI = Variable("EI", "stiffness", dim.RIGIDITY)
GA = Variable("GA", "shear stiffness", dim.FORCE)

ACROSS = Pair(V, y, Force, ("up", "down"), held_by=(Pin, Roller, Fixed), spring=Spring)
TURNING = Pair(M, theta, Couple, ("ccw", "cw"), held_by=(Fixed, Guided), spring=RotationalSpring)

BENDING = Theory(
    noun="beam",
    load=q,
    laws={V: q, M: V, theta: M / EI, y: theta - V / GA},
    pairs=(ACROSS, TURNING),
    signs="Forces and deflections are positive upward, couples and slopes anticlockwise, and a "
    "sagging moment is positive.",
)
