"""A beam on an elastic foundation, which pushes back as it is pressed: EI y'''' + k y = q.

Winkler's model, as in Hetenyi's Beams on Elastic Foundation.
"""

from symmech.members.theories.bending import BENDING, V, q, y
from symmech.members.theory import Variable
from symmech.notation import dimensions as dim

k = Variable("k", "foundation modulus", dim.STRESS, key="foundation")

ON_FOUNDATION = BENDING.amended({V: q - k * y})
