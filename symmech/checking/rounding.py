"""Whether an entry's decimals are the right constants, rounded.

Each decimal may stand for any constant that rounds to it. The entry agrees if one choice of those
constants makes it right at every point: a least-squares fit that must leave nothing over.
Testing each point alone would let the rounding hide a wrong form.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from sympy import Expr, Rational, Symbol

from symmech.algebra.precision import Real, mp
from symmech.checking.points import Point, value_at
from symmech.numeric import precise

#: The share of its value by which rounding may move an entry that is more than one decimal.
EXCUSED = Rational(1, 100)
_KEPT = 3  # the zeros that end a whole number only hold its place, beyond this many digits
_STEPS = 14
_PRECISION = 170
_LEFT_OVER = 80  # the fit must shrink the gap by this many digits
Matrix = Any  # mp.matrix
Shares = dict[Symbol, Real]  # how far each constant lies from its decimal, in half-widths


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
    derived: Expr | Sequence[Real],
    points: Sequence[Point],
    noise: Real,
) -> dict[Symbol, Real] | None:
    """Scales within 1 ± width that make the template equal the derived form, if there are any.

    A form that is slow to evaluate is given by its values at the points.
    """
    finest = max(int(-mp.log10(precise.to_mpf(w))) for w in widths.values())
    with mp.workdps(_PRECISION + 2 * max(finest, 0)):
        bounds = {scale: precise.to_mpf(width) for scale, width in widths.items()}
        values = [value_at(derived, p) for p in points] if isinstance(derived, Expr) else derived
        plain = [value_at(template, {**point, **dict.fromkeys(bounds, 1)}) for point in points]
        sizes = [abs(a) + abs(b) or 1 for a, b in zip(values, plain, strict=True)]

        def scales(shares: Shares) -> dict[Symbol, Real]:
            return {scale: 1 + shares[scale] * bound for scale, bound in bounds.items()}

        def misses(shares: Shares) -> Matrix:
            tried, rows = scales(shares), zip(points, values, sizes, strict=True)
            return mp.matrix([(value_at(template, p | tried) - v) / s for p, v, s in rows])

        shares = _solved(misses, list(bounds), noise)
        return None if shares is None else scales(shares)


def _solved(misses: Callable[[Shares], Matrix], free: list[Symbol], noise: Real) -> Shares | None:
    """Shares between -1 and 1 that leave no miss. One that strays is held at its end."""
    shares = dict.fromkeys(free, mp.mpf(0))
    left = misses(shares)
    allowed = max(noise, max(map(abs, left)) * mp.mpf(10) ** -_LEFT_OVER)
    for _ in range(_STEPS + len(free)):
        if not all(map(mp.isfinite, left)):
            return None
        if max(map(abs, left)) <= allowed:
            return shares
        step = _step(misses, shares, free, left)
        if step is None:
            return None
        shares |= {scale: shares[scale] - change for scale, change in step.items()}
        worst = max(free, key=lambda scale: abs(shares[scale]))
        strayed = abs(shares[worst]) > 1
        if strayed:
            free.remove(worst)
            shares[worst] = mp.sign(shares[worst])
        before, left = mp.norm(left), misses(shares)
        if not strayed and mp.norm(left) > before * 0.9:
            return None
        if any(abs(share) > 1 for share in shares.values()):
            left = misses(shares := {k: max(-1, min(1, v)) for k, v in shares.items()})
    return None


def _step(
    misses: Callable[[Shares], Matrix], shares: Shares, free: list[Symbol], left: Matrix
) -> Shares | None:
    """One Gauss-Newton step, damped just enough for constants that only act together."""
    nudge = mp.mpf(10) ** -50
    slopes = mp.matrix(len(left), len(free))
    for k, scale in enumerate(free):
        slopes[:, k] = (misses({**shares, scale: shares[scale] + nudge}) - left) / nudge
    normal = slopes.T * slopes if free else None
    size = mp.mnorm(normal, 1) if free else 0
    if not size or not mp.isfinite(size):
        return None
    step = mp.lu_solve(normal + mp.eye(len(free)) * size * 1e-60, slopes.T * left)
    return {scale: step[k] for k, scale in enumerate(free)}
