"""The design factor of a pair that has no closed form."""

from __future__ import annotations

import math

from sympy import Expr, Float

from symmech.algebra.precision import Real, mp
from symmech.errors import InputError, needs_values
from symmech.notation import dimensions as dim
from symmech.numeric import precise
from symmech.numeric.bracketing import first_root
from symmech.strength.reliability.quadrature import interference
from symmech.strength.reliability.variable import Variable

_DIGITS = 11
_WIDEST = 60  # doublings of the factor, either way


def searched_factor(strength: Variable, stress: Variable, target: Expr) -> Expr:
    """Only the two shapes matter, so each is first divided by its mean."""
    shapes = [_shape(variable) for variable in (strength, stress)]
    missing = target.free_symbols.union(*(p.free_symbols for shape in shapes for p, _ in shape))
    if missing:
        raise needs_values("the design factor of this pair", missing)
    numbers = [
        [(float(precise.evaluate(p, {})), scales) for p, scales in shape] for shape in shapes
    ]
    odds = mp.log(precise.evaluate((1 - target) / target, {}))

    def margin(n: Real) -> Real:
        laws = (
            (variable.distribution.name, *(p * float(size) if scales else p for p, scales in shape))
            for variable, shape, size in zip((strength, stress), numbers, (n, 1), strict=True)
        )
        failure, survival = interference(*laws)
        return odds - mp.log(failure) + mp.log(survival)

    rising = margin(1) < 0
    factors = (math.ldexp(1, k if rising else -k) for k in range(_WIDEST + 1))
    root = first_root(margin, factors, _DIGITS + 2)
    if root is None:
        raise InputError(
            f"the scatter is so wide that {'no' if rising else 'every'} design factor reaches this "
            "reliability. Change the target, or the distributions."
        )
    return Float(root, _DIGITS)


def _shape(variable: Variable) -> list[tuple[Expr, bool]]:
    """Its parameters when its mean is 1, and whether each grows with the mean."""
    tidy, mean = variable.sheet.scope.tidier, variable.mean.value
    return [
        (variable.sheet.scope.expanded(tidy()(line.value / mean)), True)
        if line.dimension == dim.STRESS
        else (line.value, False)
        for line in variable.parameters
    ]
