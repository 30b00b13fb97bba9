"""A shaft whose sections are free to warp: (GJ theta')' = -t.

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from symmech.core.parts import Fixed, Spring, Torque
from symmech.members.theory import Pair, Theory, Variable, per_length
from symmech.notation import dimensions as dim

T = Variable("T", "torque", dim.MOMENT)
theta = Variable("theta", "twist", dim.ANGLE)
t = per_length("t", T)
GJ = Variable("GJ", "stiffness", dim.RIGIDITY)

TWISTING = Theory(
    noun="shaft",
    load=t,
    laws={T: -t, theta: T / GJ},
    pairs=[Pair(T, theta, Torque, ("value",), held_by=(Fixed,), spring=Spring)],
    signs="Torques and twists are positive along the axis, by the right-hand rule.",
)
