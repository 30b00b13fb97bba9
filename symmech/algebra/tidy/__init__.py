"""Writing a value as a textbook would. Import from here, not from the files inside.

`Tidier`         any value as a factored fraction, or one for each load; `scope.tidy` is one
`shortest`       the same, choosing also between cos^2 and 1 - sin^2, or L^2 and a^2 + h^2
`RadicalTidier`  the same, keeping roots, magnitudes and maxima whole, as stresses need
`gathered`       common factors only, for a formula that must keep its shape
`rounded`        decimals, for a result that was found numerically
`cost`           the measure by which one form is shorter than another
"""

from symmech.algebra.tidy.abbreviations import cost
from symmech.algebra.tidy.decimals import digits_of, rounded
from symmech.algebra.tidy.gather import gathered
from symmech.algebra.tidy.radicals import RadicalTidier, Squares
from symmech.algebra.tidy.relations import shortest
from symmech.algebra.tidy.tidier import Tidier

__all__ = [
    "RadicalTidier",
    "Squares",
    "Tidier",
    "cost",
    "digits_of",
    "gathered",
    "rounded",
    "shortest",
]
