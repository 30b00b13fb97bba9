"""The chance that one variable is below another, in doubles, to about 12 significant digits.

The second is written as a function of a standard normal score u, and the first's distribution
function is averaged over u. Every term is positive, so a chance of 1e-200 keeps its digits.
A law is a family's name followed by its parameters. This file is exported with generated code,
so it needs only NumPy and the standard library.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import NormalDist
from typing import Any

from numpy.polynomial.legendre import leggauss

_REACH = 37  # beyond this score the normal tail is too small for a double
_RULE = [(float(node), float(weight)) for node, weight in zip(*leggauss(10), strict=True)]
_TOLERANCE, _DEEPEST = 1e-13, 40


def _normal(u: float) -> float:
    return math.erfc(-u / math.sqrt(2)) / 2


def _hazard(u: float) -> float:
    """-ln Phi(u)."""
    return -math.log(_normal(u)) if u < 0 else -math.log1p(-_normal(-u))


def _exp(power: float) -> float:
    return math.exp(min(power, 700))


def value_at(law: Sequence[Any], u: float) -> float:
    """The value that has the same chance of being exceeded as the score u."""
    name, first, second = law[:3]
    if name == "normal":
        return first + second * u
    if name == "lognormal":
        return first * _exp(second * u)
    if name == "gumbel":
        return first - second * math.log(_hazard(u))
    if name == "weibull":
        return first + second * _exp(math.log(_hazard(-u)) / law[3])
    return first + (second - first) * _normal(u)


def tails(law: Sequence[Any], x: float) -> tuple[float, float]:
    """The chances of a value below x and above x."""
    name, first, second = law[:3]
    if name == "uniform":
        width = second - first
        return min(1, max(0, (x - first) / width)), min(1, max(0, (second - x) / width))
    if name == "gumbel":
        hazard = _exp((first - x) / second)
        return math.exp(-hazard), -math.expm1(-hazard)
    if name == "normal":
        return _normal((x - first) / second), _normal((first - x) / second)
    reduced = x / first if name == "lognormal" else (x - first) / second
    if reduced <= 0:
        return 0.0, 1.0
    if name == "lognormal":
        return _normal(math.log(reduced) / second), _normal(-math.log(reduced) / second)
    hazard = _exp(law[3] * math.log(reduced))
    return -math.expm1(-hazard), math.exp(-hazard)


def _score(law: Sequence[Any], x: float) -> float:
    below, above = tails(law, x)
    size = -NormalDist().inv_cdf(max(min(below, above), 1e-299))
    return -size if below < above else size


def chance_below(first: Sequence[Any], second: Sequence[Any]) -> float:
    def share(u: float) -> float:
        return tails(first, value_at(second, u))[0]

    def panel(low: float, high: float) -> float:
        half = (high - low) / 2
        points = ((low + half + half * node, weight) for node, weight in _RULE)
        return half * sum(w * share(u) * math.exp(-u * u / 2) for u, w in points) / math.tau**0.5

    def refined(low: float, high: float, whole: float, allowed: float, depth: int) -> float:
        middle = (low + high) / 2
        left, right = panel(low, middle), panel(middle, high)
        if abs(left + right - whole) <= allowed or depth == _DEEPEST:
            return left + right
        depth += 1
        return refined(low, middle, left, allowed, depth) + refined(
            middle, high, right, allowed, depth
        )

    # Panels end wherever either variable passes a whole score, so no steep rise is missed.
    scores = range(-_REACH, _REACH + 1)
    cuts = sorted({*scores, *(_score(second, value_at(first, u)) for u in scores)})
    shares = [share(u) for u in cuts]
    floor = max(s * _normal(-u) for s, u in zip(shares, cuts, strict=True))
    rough = {
        (low, high): panel(low, high)
        for (low, high), top in zip(pairwise(cuts), shares[1:], strict=True)
        if top * min(_normal(-low), _normal(high)) > 1e-17 * floor
    }
    allowed = _TOLERANCE * sum(rough.values())
    return math.fsum(refined(*ends, whole, allowed, 0) for ends, whole in rough.items())


def interference(strength: Sequence[Any], stress: Sequence[Any]) -> tuple[float, float]:
    """The chances of failure and of survival. The smaller is integrated, so it keeps its digits."""
    if value_at(strength, 0) >= value_at(stress, 0):
        failure = chance_below(strength, stress)
        return failure, 1 - failure
    survival = chance_below(stress, strength)
    return 1 - survival, survival
