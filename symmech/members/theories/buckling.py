"""A column bent under an axial force P: EI y'''' + P y'' = 0, with V across the straight axis.

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from symmech.members.theories.bending import BENDING, M, V, theta, y
from symmech.members.theory import Variable
from symmech.notation import dimensions as dim

P = Variable("P", "axial force", dim.FORCE)

BUCKLING = BENDING.amended({M: V - P * theta, y: theta}, noun="column")
