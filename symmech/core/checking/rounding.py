"""Whether an entry's decimals are the right constants, rounded.

Each decimal may stand for any constant that rounds to it. The entry agrees if one choice of those
constants makes it right at every point: a least-squares fit that must leave nothing over.
Testing each point alone would let the rounding hide a wrong form.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import mpmath
from sympy import Expr, Rational, Symbol

from symmech.core.checking.points import Point, value_at
from symmech.numeric import precise

_KEPT = 3  # the zeros that end a whole number only hold its place, beyond this many digits
_STEPS = 14


def half_width(numeral: str) -> Expr:
    """Half a unit in the last significant place, as a share of the number."""
    _, digits, _ = Decimal(numeral).as_tuple()
    text = "".join(map(str, digits))
    if numeral.isdigit():
        text = text[: max(len(text.rstrip("0")), _KEPT)]
    return Rational(1, 2 * int(text))


def fitted(
    template: Expr,
    widths: Mapping[Symbol, Expr],
    samples: Sequence[tuple[Point, Any]],
    noise: Any,
) -> dict[Symbol, Any] | None:
    """Scales within 1 ± width that give the template each sample's value, if there are any."""
    digits = max(int(-mpmath.log10(precise.to_mpf(w))) for w in widths.values())
    with mpmath.workdps(100 + 2 * max(digits, 0)):
        bounds = {scale: precise.to_mpf(width) for scale, width in widths.items()}
        sizes = [
            abs(value) + abs(value_at(template, {**point, **dict.fromkeys(bounds, 1)})) or 1
            for point, value in samples
        ]

        def scales(shares: Mapping[Symbol, Any]) -> dict[Symbol, Any]:
            return {scale: 1 + shares[scale] * bound for scale, bound in bounds.items()}

        def misses(shares: Mapping[Symbol, Any]) -> Any:
            tried = scales(shares)
            return mpmath.matrix(
                [
                    (value_at(template, {**point, **tried}) - value) / size
                    for (point, value), size in zip(samples, sizes, strict=True)
                ]
            )

        allowed = max(noise, min(bounds.values()) * mpmath.mpf(10) ** -28)
        shares, free = dict.fromkeys(bounds, mpmath.mpf(0)), list(bounds)
        for _ in range(_STEPS + len(bounds)):
            left = misses(shares)
            if not all(map(mpmath.isfinite, left)):
                return None
            if max(map(abs, left)) <= allowed:
                return scales(shares)
            step = _step(misses, shares, free, left) if free else None
            if step is None:
                return None
            shares |= {scale: shares[scale] - step[k] for k, scale in enumerate(free)}
            # A constant that leaves its interval is held at the end of it.
            worst = max(free, key=lambda scale: abs(shares[scale]))
            if abs(shares[worst]) > 1.5:
                free.remove(worst)
            shares = {scale: max(-1, min(1, share)) for scale, share in shares.items()}
    return None


def _step(misses: Any, shares: Mapping[Symbol, Any], free: list[Symbol], left: Any) -> Any:
    """One Gauss-Newton step, damped just enough for constants that only act together."""
    nudge = mpmath.mpf(10) ** -35
    slopes = mpmath.matrix(len(left), len(free))
    for k, scale in enumerate(free):
        slopes[:, k] = (misses({**shares, scale: shares[scale] + nudge}) - left) / nudge
    normal = slopes.T * slopes
    size = mpmath.mnorm(normal, 1)
    if not size or not mpmath.isfinite(size):
        return None
    return mpmath.lu_solve(normal + mpmath.eye(len(free)) * size * 1e-40, slopes.T * left)
