"""The design factor of a pair that has no closed form."""

from __future__ import annotations

import math
from typing import Any

from sympy import Expr, Float

from symmech.algebra.precision import mp
from symmech.errors import InputError, NoClosedFormError
from symmech.notation import dimensions as dim
from symmech.numeric import precise
from symmech.numeric.bracketing import crossing
from symmech.strength.reliability.quadrature import interference
from symmech.strength.reliability.variable import Variable

_DIGITS = 11
_WIDEST = 60  # doublings of the factor, either way


def searched_factor(strength: Variable, stress: Variable, target: Expr) -> Expr:
    """Only the two shapes matter, so each is first divided by its mean."""
    shapes = [_shape(variable) for variable in (strength, stress)]
    missing = target.free_symbols.union(*(p.free_symbols for shape in shapes for p, _ in shape))
    if missing:
        raise NoClosedFormError(
            "this pair has no closed form for the design factor. Give values to "
            f"{', '.join(sorted(map(str, missing)))}, and it is found numerically."
        )
    numbers = [
        [(float(precise.evaluate(p, {})), scales) for p, scales in shape] for shape in shapes
    ]
    odds = mp.log(precise.evaluate((1 - target) / target, {}))

    def margin(n: Any) -> Any:
        laws = (
            (variable.given.family.name, *(p * float(size) if scales else p for p, scales in shape))
            for variable, shape, size in zip((strength, stress), numbers, (n, 1), strict=True)
        )
        failure, survival = interference(*laws)
        return odds - mp.log(failure) + mp.log(survival)

    rising = margin(1) < 0
    for power in range(_WIDEST):
        near, far = (math.ldexp(1, k if rising else -k) for k in (power, power + 1))
        if (margin(far) >= 0) == rising:
            ends = (far, near) if rising else (near, far)
            return Float(crossing(margin, *ends, _DIGITS + 2), _DIGITS)
    raise InputError(
        f"the scatter is so wide that {'no' if rising else 'every'} design factor reaches this "
        "reliability. Change the target, or the distributions."
    )


def _shape(variable: Variable) -> list[tuple[Expr, bool]]:
    """Its parameters when its mean is 1, and whether each grows with the mean."""
    tidy, mean = variable.sheet.scope.tidier, variable.mean.value
    return [
        (variable.sheet.scope.expanded(tidy()(line.value / mean)), True)
        if line.dimension == dim.STRESS
        else (line.value, False)
        for line in variable.parameters
    ]
