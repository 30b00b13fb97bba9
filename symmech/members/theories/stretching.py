"""A bar loaded along its axis: (EA u')' = -q.

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from symmech.core.parts import Fixed, Force, Spring
from symmech.members.theory import Pair, Theory, Variable, per_length
from symmech.notation import dimensions as dim

N = Variable("N", "axial force", dim.FORCE)
u = Variable("u", "displacement", dim.LENGTH)
q = per_length("q", N)
EA = Variable("EA", "stiffness", dim.FORCE)

STRETCHING = Theory(
    noun="bar",
    load=q,
    laws={N: -q, u: N / EA},
    pairs=[Pair(N, u, Force, ("value",), held_by=(Fixed,), spring=Spring)],
    signs="Forces and displacements are positive along the axis, and tension is positive.",
)
