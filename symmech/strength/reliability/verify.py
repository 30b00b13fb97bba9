"""Chances and moments by quadrature of the densities alone.

    P(S < sigma) = integral over t of f_sigma(t) times the integral of f_S up to the same stress

Each variable is `origin + scale * curve(t)`, for a reduced variable t with a plain density.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from symmech.core.quantity import Answer
from symmech.core.tables import word_of
from symmech.notation.operations import X
from symmech.numeric.quadrature import gauss
from symmech.strength.reliability.overlap import Overlap
from symmech.strength.reliability.variable import Given
from symmech.verification.findings import Finding, agree, unchecked
from symmech.verification.points import Array, Point
from symmech.verification.route import Found, Route

Curve = Callable[[Any], Any]
_NODES, _WEIGHTS = gauss(10)
_TOLERANCE = 1e-6
_SMALLEST = 1e-250  # a chance that doubles can still integrate
_NEGLIGIBLE = 1e-70  # a chance that is found as 1 less another may read 0 below this
_HALF = np.concatenate([np.arange(1, 448) / 64, np.arange(28, 160) / 4, np.arange(40, 690, 2)])
_EDGES = np.concatenate([-_HALF[::-1], [0], _HALF])


def _panels(low: Array, high: Array) -> tuple[Array, Array]:
    """Gauss's nodes and weights, a row for each panel."""
    width = (high - low)[:, None]
    return low[:, None] + width * _NODES, width * _WEIGHTS


class _Reduced:
    def __init__(self, density: Curve, low: float, high: float) -> None:
        self.density, self.edges = density, _EDGES[(low <= _EDGES) & (high >= _EDGES)]
        self.nodes, weights = _panels(self.edges[:-1], self.edges[1:])
        self.shares = weights * density(self.nodes)

    def tail(self, t: Array, above: bool) -> Array:
        """The chance of a value above or below t: whole panels, and then a part of one."""
        t = np.clip(t, self.edges[0], self.edges[-1])
        panel = np.clip(np.searchsorted(self.edges, t) - 1, 0, len(self.edges) - 2)
        masses = self.shares.sum(axis=1)
        if above:
            whole = np.cumsum([0, *masses[::-1]])[::-1][panel + 1]
            nodes, weights = _panels(t, self.edges[panel + 1])
        else:
            whole = np.cumsum([0, *masses])[panel]
            nodes, weights = _panels(self.edges[panel], t)
        return whole + (weights * self.density(nodes)).sum(axis=1)

    def moments(self, curve: Curve) -> tuple[float, float]:
        """The mean and the standard deviation of a function of t."""
        values = curve(self.nodes)
        mean = float(np.sum(self.shares * values))
        return mean, float(np.linalg.norm(np.sqrt(self.shares) * (values - mean)))


_BELL = _Reduced(lambda t: np.exp(-t * t / 2) / math.sqrt(math.tau), -38, 38)
_GREATEST = _Reduced(lambda t: np.exp(-t - np.exp(-t)), -6.6, 690)
_LEAST = _Reduced(lambda t: np.exp(t - np.exp(t)), -690, 6.6)
_FLAT = _Reduced(np.ones_like, 0, 1)


@dataclass(frozen=True)
class _Law:
    reduced: _Reduced
    origin: float
    scale: float  # zero for a value that is certain
    power: float | None = None  # the curve is exp(power * t), or else t itself

    def curve(self, t: Any) -> Any:
        return t if self.power is None else np.exp(self.power * t)

    def matching(self, other: _Law, t: Any) -> Any:
        """Its own t at the stress where the other variable has this one."""
        with np.errstate(all="ignore"):
            curve = (other.origin - self.origin + other.scale * other.curve(t)) / self.scale
            return curve if self.power is None else np.log(np.maximum(curve, 0)) / self.power

    def times(self, factor: float) -> _Law:
        return replace(self, origin=self.origin * factor, scale=self.scale * factor)

    @cached_property
    def moments(self) -> tuple[float, float]:
        mean, sd = self.reduced.moments(self.curve)
        return self.origin + self.scale * mean, self.scale * sd


def _law(given: Given, point: Point) -> _Law:
    keys = {key: point(value) for key, value in given.keys.items()}
    name = given.family.name if given.family else "certain"
    if name == "uniform":
        return _Law(_FLAT, keys["min"], keys["max"] - keys["min"])
    if name == "weibull":
        return _Law(_LEAST, keys["min"], keys["scale"], 1 / keys["shape"])
    mean, sd = keys["mean"], keys.get("sd", keys.get("cov", 0) * keys["mean"])
    if name == "lognormal" and sd:
        unit = _Law(_BELL, 0, 1, math.sqrt(math.log1p((sd / mean) ** 2)))
        return unit.times(mean / unit.moments[0])
    unit = _Law(_GREATEST if name == "gumbel" else _BELL, 0, 1)
    scaled = unit.times(sd / unit.moments[1])
    return replace(scaled, origin=mean - scaled.moments[0] if sd else mean)


def _terms(strength: _Law, stress: _Law, survival: bool) -> tuple[Array, Array]:
    """Nodes in the stress's t, and what each adds to the chance of survival or of failure."""
    own = stress.reduced.edges
    theirs = np.clip(stress.matching(strength, strength.reduced.edges), own[0], own[-1])
    edges = np.union1d(own, theirs)
    nodes, weights = (part.ravel() for part in _panels(edges[:-1], edges[1:]))
    tails = strength.reduced.tail(strength.matching(stress, nodes), above=survival)
    return nodes, weights * stress.reduced.density(nodes) * tails


def _chance(strength: _Law, stress: _Law, survival: bool) -> float:
    if not strength.scale:
        return float(stress.reduced.tail(stress.matching(strength, np.zeros(1)), not survival)[0])
    if not stress.scale:
        return float(strength.reduced.tail(strength.matching(stress, np.zeros(1)), survival)[0])
    return float(_terms(strength, stress, survival)[1].sum())


def _normal_below(z: float) -> float:
    return float(_BELL.tail(np.array([z]), above=False)[0])


class ReliabilityRoute(Route):
    def __init__(
        self, given: tuple[Given, Given], point: Point, answer: Callable[..., Answer]
    ) -> None:
        super().__init__(point, answer)
        self.given = given
        self.strength, self.stress = (_law(variable, point) for variable in given)
        # Where a law has an end, rounding there can add or lose a chance this small.
        has_end = any(law.reduced is _FLAT for law in (self.strength, self.stress))
        self.floor = 1e-8 if has_end else _SMALLEST

    def _is_chance(self, chance: float, survival: bool, factor: float = 1) -> Finding:
        expected = _chance(self.strength.times(factor), self.stress, survival)
        how = f"the chance of {'survival' if survival else 'failure'}, by quadrature"
        floor = self.floor if chance else max(self.floor, _NEGLIGIBLE)
        return agree(how, chance, expected, _TOLERANCE, floor)

    def reliability(self, found: Found) -> Finding:
        return self._is_chance(found.value, survival=True)

    def failure_probability(self, found: Found) -> Finding:
        return self._is_chance(found.value, survival=False)

    def reliability_index(self, found: Found) -> Iterator[Finding]:
        lesser = _normal_below(-abs(found.value))
        yield self._is_chance(lesser, survival=found.value < 0)
        if lesser < _SMALLEST and math.isfinite(found.value):
            yield unchecked("its size lies further out in the tail than quadrature reaches")

    def design_factor(self, found: Found, target: float) -> Finding:
        factor = found.value * self.stress.moments[0] / self.strength.moments[0]
        if target < 0.5:
            return self._is_chance(target, True, factor)
        return self._is_chance(found.point(1 - found.arguments[0]), False, factor)

    def safety_factor(self, found: Found) -> Finding:
        return found.equals(self.strength.moments[0] / self.stress.moments[0], "by quadrature")

    def Phi(self, found: Found, z: float) -> Finding:
        return found.equals(_normal_below(z), "by quadrature", _TOLERANCE, _SMALLEST)

    def _moments(self, variable: str) -> tuple[float, float]:
        laws = {"strength": self.strength, "stress": self.stress}
        return laws[word_of(variable, "variable", laws)].moments

    def mean(self, found: Found, variable: str) -> Finding:
        return found.equals(self._moments(variable)[0], "by quadrature")

    def sd(self, found: Found, variable: str) -> Finding:
        return found.equals(self._moments(variable)[1], "by quadrature", _TOLERANCE)

    def cov(self, found: Found, variable: str) -> Finding:
        mean, sd = self._moments(variable)
        return found.equals(sd / mean, "by quadrature", _TOLERANCE)

    def _quotient(self) -> tuple[float, float]:
        """The mean and sd of the product of two independent variables, S and 1 / sigma."""
        stress, (first, spread) = self.stress, self.strength.moments
        second, other = stress.reduced.moments(
            lambda t: 1 / (stress.origin + stress.scale * stress.curve(t))
        )
        return first * second, math.hypot(first * other, second * spread, spread * other)

    def quotient_mean(self, found: Found) -> Finding:
        return found.equals(self._quotient()[0], "by quadrature")

    def quotient_cov(self, found: Found) -> Finding:
        mean, sd = self._quotient()
        return found.equals(sd / mean, "by quadrature", _TOLERANCE)

    def laws(self) -> Iterator[Finding]:
        for given, law in zip(self.given, (self.strength, self.stress), strict=True):
            if law.scale and law.reduced is _BELL and law.power:
                mean, sd = law.moments
                key, found = ("sd", sd) if "sd" in given.keys else ("cov", sd / mean)
                what = "the lognormal density has the scatter that was given"
                yield agree(what, found, self.point(given.keys[key]), _TOLERANCE)
        for overlap in self.returned("failure_probability").atoms(Overlap):
            yield from self._integrand(overlap)

    def _integrand(self, overlap: Overlap) -> Iterator[Finding]:
        """The integral is printed from other formulas than those that evaluate it."""
        strength, stress = self.strength, self.stress
        nodes, terms = _terms(strength, stress, survival=False)
        if terms.max() > self.floor:
            t = nodes[[terms.argmax()]]
            slope = stress.scale * (stress.power * stress.curve(t) if stress.power else 1)
            below = strength.reduced.tail(strength.matching(stress, t), above=False)
            level = stress.origin + stress.scale * stress.curve(t)
            printed = self.point.over(overlap.written_out.function, {X: level})
            expected = stress.reduced.density(t) / slope * below
            what = "the printed integrand, where failure is likeliest"
            yield agree(what, printed[0], expected[0], _TOLERANCE)
