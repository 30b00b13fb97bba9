"""The numerical search of a section for its worst point.

Every ranking is convex in the two stresses. So with one shear force, whose stress is constant along
a level, the worst point is on an edge; and on a round section it is on the rim. With two shear
forces it may be inside.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np
from sympy import Expr, S, lambdify

from symmech.algebra.precision import Real
from symmech.numeric import precise
from symmech.numeric.peaks import peak_near
from symmech.sections.outline import Curved, Edge
from symmech.sections.profile import Y
from symmech.sections.shear import pieces
from symmech.strength.member.points import SectionPoints

Array = Any
Severity = Callable[[Array, Array], Array]  # of the normal stress and the size of the shear stress
Path = Callable[[Array], tuple[Array, Array]]
Climb = Callable[[], tuple[float, float]]  # to the top of a sampled peak

_SAMPLES, _GRID = 33, 41  # along a piece of an edge, and across the section
_CLIMBS, _STEPS, _SWEEPS = 8, 40, 20
_NEAR = 0.05  # a sampled peak that is this much below the best is not climbed
_TOUCH = 1e-12


class Search:
    """In floats. Coordinates are measured from the centroid."""

    def __init__(self, points: SectionPoints, values: Mapping[Expr, Expr]) -> None:
        self.points, self.model, self.values = points, points.model, values
        self.centre = [self.number(part) for part in self.model.shape.centroid]
        self.extent = [[self.number(self.model.reach(k, s)) for s in (-1, 1)] for k in (0, 1)]

    def number(self, expr: Expr) -> float:
        return float(precise.evaluate(self.model.shape.scope.expanded(S(expr)), self.values))

    def function(self, expr: Expr, *symbols: Expr) -> Callable[..., Array]:
        plain = self.model.shape.scope.expanded(expr).xreplace(self.values)
        return lambdify(symbols, plain.evalf(17), np, docstring_limit=0)

    # ---- the two stresses

    @cached_property
    def _loads(self) -> list[float]:
        normal, shear = self.points.normal, self.points.shear
        parts = normal.direct, *normal.slopes, shear.twisting, shear.peak(0), shear.peak(1)
        return [self.number(part) for part in parts]

    @cached_property
    def _bands(self) -> list[list[tuple[float, float, Callable[[Array], Array]]]]:
        """For each axis, the stretches on which V Q / (I b) is smooth."""
        found: list[list[Any]] = [[], []]
        for axis in () if self.model.round else self.points.shear.axes:
            shape = self.points.shear.upright(axis)
            scale = self.model.shear[axis] / shape.I_x
            for band, width, moment in pieces(shape):
                stress = self.function(scale * (moment / width).expr, Y)
                found[axis].append(
                    (self.number(band.low.expr), self.number(band.high.expr), stress)
                )
        return found

    def _transverse(self, axis: int, level: Array) -> Array:
        """Where the width steps, on the narrow side."""
        bottom, top = self.extent[axis]
        found, touch = np.zeros(level.shape), _TOUCH * (top - bottom)
        for low, high, stress in self._bands[axis]:
            # At a pointed end Q / b reads 0 / 0, and tends to zero.
            low, high = max(low, bottom + 1e6 * touch), min(high, top - 1e6 * touch)
            within = (low - touch <= level) & (level <= high + touch)
            if within.any():
                there = stress(level[within].clip(low + touch / 100, high - touch / 100))
                found[within] = np.fmax(found[within], abs(there))
        return found

    def stresses(self, x: Array, y: Array) -> tuple[Array, Array]:
        """A round section's are for its rim. Any other's has the peak of the torsional stress."""
        x, y = np.asarray(x, float), np.asarray(y, float)
        direct, a, b, twisting, across, up = self._loads
        u, v = x / self.extent[0][1], y / self.extent[1][1]
        if not self.model.round:
            tau = abs(twisting) + np.hypot(self._transverse(0, x), self._transverse(1, y))
        elif self.model.uniform_shear:
            tau = np.hypot(across - twisting * v, up + twisting * u)
        else:
            tau = abs(twisting + up * u - across * v)
        return direct + a * x + b * y, tau

    # ---- the material

    def _levels(self, axis: int) -> list[float]:
        return [low for low, _, _ in self._bands[axis][1:]]

    def _pieces(self, edge: Edge) -> Iterator[tuple[Path, float, float]]:
        """The edge, cut wherever the shear stress may jump."""
        if isinstance(edge, Curved):
            x, y = (self.number(edge.centre[k]) - self.centre[k] for k in (0, 1))
            a, b = self.number(edge.a), self.number(edge.b)
            first, last = sorted(map(self.number, (edge.first, edge.last)))
            cuts = [
                first + (axis * math.pi / 2 + side * math.acos(cosine) - first) % math.tau
                for axis, (middle, radius) in enumerate(((x, a), (y, b)))
                for level in self._levels(axis)
                if abs(cosine := (level - middle) / radius) < 1
                for side in (1, -1)
            ]

            def path(t: Array) -> tuple[Array, Array]:
                return x + a * np.cos(t), y + b * np.sin(t)
        else:
            start = [self.number(edge.start[k]) - self.centre[k] for k in (0, 1)]
            run = [self.number(edge.end[k] - edge.start[k]) for k in (0, 1)]
            first, last = 0.0, 1.0
            cuts = [(at - start[k]) / run[k] for k in (0, 1) if run[k] for at in self._levels(k)]

            def path(t: Array) -> tuple[Array, Array]:
                return start[0] + run[0] * t, start[1] + run[1] * t

        for low, high in pairwise([first, *sorted(t for t in cuts if first < t < last), last]):
            yield path, low, high

    @cached_property
    def _scans(self) -> list[tuple[Path, Array, tuple[Array, Array]]]:
        loops = [loop for loop in self.model.shape.loops if not (loop.hole and self.model.round)]
        found = []
        for path, low, high in (p for loop in loops for e in loop.edges for p in self._pieces(e)):
            t = np.linspace(low, high, _SAMPLES * math.ceil(high - low))
            found.append((path, t, self.stresses(*path(t))))
        return found

    @cached_property
    def _chords(self) -> tuple[Array, Array]:
        loops = [
            np.array(loop.points(self.number)) - self.centre for loop in self.model.shape.loops
        ]
        starts = [points[:, 0] + 1j * points[:, 1] for points in loops]
        return np.concatenate(starts), np.concatenate([np.roll(z, -1) for z in starts])

    def holds(self, x: Array, y: Array) -> Array:
        """Whether the outline winds round these points. An arc is taken as short chords."""
        z, (starts, ends) = np.asarray(x + 1j * y)[..., None], self._chords
        return np.angle((ends - z) * (starts - z).conj()).sum(axis=-1) > 1.5 * math.pi

    def is_near(self, x: float, y: float) -> bool:
        ring = 2e-3 * np.ptp(self.extent) * np.exp(1j * np.linspace(0, math.tau, 64))
        return bool(self.holds(x + ring.real, y + ring.imag).any())

    # ---- the search

    def worst(self, severity: Severity, named: Sequence[Sequence[Expr]]) -> tuple[float, float]:
        """The place of the greatest severity, in the material or among the named places."""

        def at(x: Array, y: Array) -> Array:
            return severity(*self.stresses(x, y))

        places = [(self.number(x), self.number(y)) for x, y in named]
        starts = list(self._on_edges(severity, at))
        if all(self._bands):
            starts += self._inside(at)
        starts.sort(key=lambda start: -start[0])
        for size, climb in starts[:_CLIMBS]:
            if size >= starts[0][0] - _NEAR * abs(starts[0][0]):
                places.append(climb())
        return max(places, key=lambda place: at(*place))

    def _on_edges(self, severity: Severity, at: Severity) -> Iterator[tuple[float, Climb]]:
        """Each sampled peak: its height, and how to climb it."""

        def climb(path: Path, t: Array, k: int) -> tuple[float, float]:
            def height(place: Real) -> float:
                return float(at(*path(float(place)))) if t[0] <= place <= t[-1] else -math.inf

            return path(float(peak_near(height, t[k], t[1] - t[0], _STEPS)[0]))

        for path, t, stresses in self._scans:
            sizes = severity(*stresses)
            for (k,) in _peaks(sizes):
                yield sizes[k], partial(climb, path, t, k)

    def _inside(self, at: Severity) -> Iterator[tuple[float, Climb]]:
        def height(x: Array, y: Array) -> Array:
            return np.where(self.holds(x, y), at(x, y), -np.inf)

        def along(place: list[float], axis: int, trial: Real) -> float:
            x, y = (place[0], float(trial)) if axis else (float(trial), place[1])
            return float(height(x, y))

        def climb(place: list[float]) -> tuple[float, float]:
            """Along x and y in turn, since the ridges of the shear stress run that way."""
            best = -math.inf
            for _ in range(_SWEEPS):
                for axis, (low, high) in enumerate(self.extent):
                    reach = (high - low) / (_GRID - 1)
                    top, size = peak_near(partial(along, place, axis), place[axis], reach, _STEPS)
                    place[axis] = float(top)
                if size - best <= 1e-14 * abs(size):
                    break
                best = size
            return place[0], place[1]

        lines = []
        for bands, (first, last) in zip(self._bands, self.extent, strict=True):
            marks = [mark for low, high, _ in bands for mark in (low, (low + high) / 2)]
            lines.append(np.unique([*np.linspace(first, last, _GRID), *marks]))
        x, y = np.meshgrid(*lines)
        sizes = height(x, y)
        for index in _peaks(sizes):
            yield sizes[index], partial(climb, [x[index], y[index]])


def _peaks(sizes: Array) -> list[tuple[int, ...]]:
    """Where no neighbour is higher. A level stretch counts once."""
    padded = np.pad(sizes, 1, constant_values=-np.inf)
    found = np.ones(padded.shape, bool)
    for axis in range(sizes.ndim):
        found &= (padded > np.roll(padded, 1, axis)) & (padded >= np.roll(padded, -1, axis))
    return [tuple(index) for index in np.argwhere(found) - 1]
