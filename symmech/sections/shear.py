"""The transverse shear stress, which is the mean across a level cut, and its peak.

    tau = V Q / (I b)

Source: Khurmi and Gupta, A Textbook of Machine Design, chapter 5.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from sympy import Expr, Float, S

from symmech.algebra.frac import Frac
from symmech.algebra.precision import mp
from symmech.algebra.tidy import rounded
from symmech.core.formula import Formula
from symmech.errors import InputError
from symmech.numeric.peaks import highest
from symmech.numeric.piecewise import greatest_peak
from symmech.sections.profile import Band, Y
from symmech.sections.rounding import Real, at_unit_scale, function_of, scale_of
from symmech.sections.shape import Shape
from symmech.sections.shear_theory import ring_radii

_SCAN, _SEARCHES, _STEPS = 48, 12, 110
_DIGITS = 60
Term = TypeVar("Term", Frac, Formula)


def shear_stress(V: Term, Q: Term, I: Term, b: Term) -> Term:
    return V * Q / (I * b)


@dataclass(frozen=True)
class Peak:
    """The greatest Q / b, and its height above the centroid."""

    value: Frac
    at: Frac
    exact: bool = True


def pieces(shape: Shape) -> list[tuple[Band, Frac, Frac]]:
    """Each band, with b and Q as functions of y."""
    profile, y = shape.profile, shape.scope.field(Y)
    bands = profile.bands
    necks = [b.width(b.low) for b in bands[1:]] + [b.width(b.high) for b in bands[:-1]]
    if any(width.is_zero() for width in necks):
        raise InputError(
            "the section has no width at some height, so no shear can pass there. Add the web "
            "that joins its pieces."
        )
    return [(band, band.width(y), profile.first_moment(y, k)) for k, band in enumerate(bands)]


def peak(shape: Shape) -> Peak:
    profile, zero = shape.profile, shape.scope.field.zero
    if ring_radii(shape):
        # With chords 2u and 2v, Q / b = (u^2 + u v + v^2) / 3, and both shrink away from the axis.
        return Peak(profile.first_moment(zero) / profile.width(zero), zero)
    ratios = [(band, _ratio(band, width, moment)) for band, width, moment in pieces(shape)]
    if all(not band.slope and not band.bulges for band in profile.bands):
        return _stepped(shape)
    surds = {a for _, ratio in ratios for a in ratio.atoms() if a.is_number and a is not S.Pi}
    if not shape.exact or len(surds) > 1 or not all(ratio.is_rational_in(Y) for _, ratio in ratios):
        return _scanned(shape, ratios)
    found = greatest_peak([(band.low, band.high, ratio) for band, ratio in ratios], Y, shape.known)
    return Peak(found.value, found.root.at, found.root.exact)


def stress_per_shear(shape: Shape) -> Expr:
    """The greatest Q / (I b)."""
    found = peak(shape)
    stress = shape.reported(found.value / shape.central(0, 2))
    return stress if found.exact else rounded(stress, 25)


def _ratio(band: Band, width: Frac, moment: Frac) -> Frac:
    """Q / b. At a pointed end both vanish, and surds can hide their common factor."""
    tips = [end for end in (band.low, band.high) if band.width(end).is_zero()]
    if band.bulges or not tips:
        return moment / width
    y = width.field(Y)
    terms = moment.at(Y, y + tips[0]).coefficients(Y)[1:]
    return sum((c * (y - tips[0]) ** n for n, c in enumerate(terms)), y.field.zero) / band.slope


def _stepped(shape: Shape) -> Peak:
    """The peak among plates. Only a band that is narrower than all nearer the centroid can lead."""
    profile, known, zero = shape.profile, shape.known, shape.scope.field.zero
    middle, bands = profile.index(zero), profile.bands
    contenders = [(zero, middle)]
    for outward in (range(middle - 1, -1, -1), range(middle + 1, len(bands))):
        nearer = [bands[middle]]
        for k in outward:
            if not any(known.sign(bands[k].constant - b.constant) in (0, 1) for b in nearer):
                contenders.append((bands[k].high if k < middle else bands[k].low, k))
            nearer.append(bands[k])
    values = [(y, y, profile.first_moment(y, k) / bands[k].constant) for y, k in contenders]
    found = greatest_peak(values, Y, known)
    return Peak(found.value, found.root.at)


def _scanned(shape: Shape, ratios: list[tuple[Band, Frac]]) -> Peak:
    """The peak, with the stationary points found numerically, as curved sides need."""
    profile, field, scale = shape.profile, shape.scope.field, scale_of(shape.loops)
    number = partial(at_unit_scale, scale=scale)
    found: list[tuple[Real, Peak]] = []
    searches = []
    with mp.workdps(_DIGITS):
        for k, (band, ratio) in enumerate(ratios):
            low, high = number(band.low), number(band.high)
            centroid = [field.zero] if low < 0 < high else []
            for y in (band.low, *centroid, band.high):
                if not band.width(y).is_zero():
                    value = profile.first_moment(y, k) / band.width(y)
                    found.append((number(value) * (1 + mp.mpf("1e-35")), Peak(value, y)))
            searches.append((function_of(Y, ratio, scale), low, high))
        count = max(4, _SCAN * 4 // max(4, len(searches)))
        height, size = highest(searches, count, _STEPS, _SEARCHES)
        at = field(Float(height, _DIGITS) * scale)
        found.append((size, Peak(field(Float(size, _DIGITS) * scale**2), at, exact=False)))
        return max(found, key=lambda pair: pair[0])[1]
