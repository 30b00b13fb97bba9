"""What may stand outside a max or a min."""

from __future__ import annotations

from collections.abc import Sequence

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac


def common_factor(values: Sequence[Frac], known: Assumptions) -> Frac:
    """A positive factor of them all; 1 for a lone value."""
    if len(values) < 2:
        return known.field.one
    contents = {abs(value.factors()[0]) for value in values}
    shared = known.field.number(contents.pop() if len(contents) == 1 else 1)
    for factor, _ in values[0].factors()[1]:
        powers = [_power(factor, value) for value in values]
        if min(powers) * max(powers) > 0 and (sign := known.sign(factor)):
            shared *= (factor * sign) ** min(powers, key=abs)
    return shared


def _power(factor: Frac, value: Frac) -> int:
    return next((power for other, power in value.factors()[1] if not other - factor), 0)
