"""Torsion by boundary elements, for verification. Here G theta = 1, and a point is x + i y.

The stress function is the potential of the source 2 over the material, and of the sink tau along
its edge. With d the distance in from the edge's tangent at s,

    2 pi phi(z) = integral of (tau(s) - d(z, s)) ln|z - s| ds + a constant.

Tau is constant on each straight element. Phi is level on each loop, and tau sums round it to twice
the area that it encloses.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from symmech.numeric.quadrature import gauss

Array = Any
#: The points of an edge, as its parameter runs from 0 to 1 with the material on the left.
Path = Callable[[Array], Array]

_ENDS = np.array([0, 1e-7, 1 - 1e-7, 1])


def through(points: Array) -> Path:
    return lambda t: np.interp(t, np.linspace(0, 1, len(points)), points)


def swept(z: Array) -> float:
    """The area that the line from the origin sweeps along these points."""
    return float((z[:-1].conj() * z[1:]).imag.sum() / 2)


def distances(z: complex, starts: Array, ends: Array) -> Array:
    """From a point to each of these segments."""
    share = np.clip(((z - starts) / (ends - starts)).real, 0, 1)
    return abs(starts + (ends - starts) * share - z)


class Membrane:
    """Each element is cut into `parts`. Errors fall as the square of that number."""

    def __init__(self, loops: Sequence[Sequence[Path]], parts: int) -> None:
        edges = [edge for loop in loops for edge in loop]
        ends = [[edge(_ENDS) for edge in loop] for loop in loops]
        self.corners = np.array([z[0] for loop in ends for z in loop])
        joints = [pair for loop in ends for pair in pairwise([loop[-1], *loop])]
        self.turns = np.angle([(b[1] - b[0]) / (a[3] - a[2]) for a, b in joints])
        rough = [edge(np.linspace(0, 1, 257)) for edge in edges]
        self.thickness = 2 * sum(map(swept, rough)) / abs(np.diff(rough)).sum()
        self.size = float(abs(np.array(rough) - self.corners[0]).max())
        self.rings = [np.concatenate([self._cut(edge, parts) for edge in loop]) for loop in loops]
        self.starts = np.concatenate(self.rings)
        self.ends = np.concatenate([np.roll(ring, -1) for ring in self.rings])
        self.middles, self.lengths = (self.starts + self.ends) / 2, abs(self.ends - self.starts)
        self.areas = np.array([swept(np.append(ring, ring[0]) - ring[0]) for ring in self.rings])

    def _cut(self, edge: Path, parts: int) -> Array:
        """Elements turn little along a curve, and shrink towards a corner: most at a sharp one."""
        steps = np.diff(edge(np.linspace(0, 1, 65)))
        is_curved = abs(np.angle(steps / steps[0])).max() > 1e-6
        sharp = abs(self.turns) > 0.05
        corners, least = self.corners[sharp], self.thickness / 30 / self.turns[sharp] ** 2
        slender = abs(steps).sum() > 16 * self.thickness  # the stress may vary all along it
        t = np.linspace(0, 1, 17 if slender else 9 if is_curved else 2)
        while True:
            z, halves = edge(t), (t[1:] + t[:-1]) / 2
            middles = edge(halves)
            allowed = (abs(middles[:, None] - corners) + least).min(axis=1, initial=np.inf)
            bent = abs(np.angle((z[1:] - middles) / (middles - z[:-1]))) > 0.06
            split = ((abs(np.diff(z)) > 0.7 * allowed) | bent) & (np.diff(t) > 1e-7)
            if not split.any() or len(t) * len(self.corners) > 600:
                return edge(np.linspace(t[:-1], t[1:], parts, endpoint=False).T.ravel())
            t = np.union1d(t, halves[split])

    def _kernel(self, z: Array) -> tuple[Array, Array]:
        """For each point and element, the integral of the logarithm, and the distance d."""
        w = (z[:, None] - self.starts) * (self.ends - self.starts).conj() / self.lengths
        x, d = w.real, w.imag
        rest = x - self.lengths
        first, last = (np.log((u**2 + d**2) / self.size**2 + 1e-300) for u in (x, rest))
        angle = np.arctan2(d * self.lengths, x * rest + d**2)
        return ((x * first - rest * last) / 2 + d * angle - self.lengths) / (2 * np.pi), d

    @cached_property
    def _solved(self) -> list[Array]:
        logs, d = self._kernel(self.middles)
        count = len(self.rings)
        member = np.repeat(np.eye(count), [len(ring) for ring in self.rings], axis=0)
        matrix = np.block([[logs, -member], [member.T * self.lengths, np.zeros((count, count))]])
        found = np.linalg.solve(matrix, np.append((logs * d).sum(axis=1), 2 * self.areas))
        return np.split(found, [-count])

    @property
    def stresses(self) -> Array:
        """At the middle of each element."""
        return abs(self._solved[0])

    def phi(self, z: Array) -> Array:
        (tau, levels), (logs, d) = self._solved, self._kernel(z)
        return (logs * (tau - d)).sum(axis=1) - levels[self.areas.argmax()]

    @cached_property
    def constant(self) -> float:
        """Twice the volume under phi, which is level over a hole."""
        z, weights = self._points()
        batches = np.array_split(z, len(z) // 200 + 1)
        levels = self._solved[1] - self._solved[1][self.areas.argmax()]
        volume = np.concatenate([self.phi(batch) for batch in batches]) @ weights
        return float(2 * (volume - levels @ self.areas))

    def _points(self) -> tuple[Array, Array]:
        """Gauss points in the material, and their weights. Phi varies fastest near the corners."""
        tips = [ring[pick(ring.imag)] for ring in self.rings for pick in (np.argmin, np.argmax)]
        marks, grain = np.append(self.corners, tips), 1e-9 * self.size
        levels = np.unique(np.round(marks.imag / grain)) * grain
        z, weights = [], []
        for y, height in zip(*self._rule(levels, max(2, 48 // len(levels))), strict=True):
            met = (self.starts.imag > y) != (self.ends.imag > y)
            a, b = self.starts[met], self.ends[met]
            crossings = np.sort((a + (b - a) * (y - a.imag) / (b - a).imag).real)
            near = marks.real[(abs(marks.imag - y) < 2 * self.thickness) & (len(marks) < 50)]
            for left, right in crossings.reshape(-1, 2):
                x, widths = self._rule(np.unique([left, right, *np.clip(near, left, right)]), 6)
                z.append(x + 1j * y)
                weights.append(widths * height)
        return np.concatenate(z), np.concatenate(weights)

    def _rule(self, stops: Array, count: int) -> tuple[Array, Array]:
        """Between these stops. The ends of a long stretch are stretches of their own."""
        reach, (t, weights) = 2 * self.thickness, gauss(count)
        long = np.diff(stops) > 3 * reach
        stops = np.sort([*stops, *(stops[:-1][long] + reach), *(stops[1:][long] - reach)])
        gaps = np.diff(stops)[:, None]
        return (stops[:-1, None] + gaps * t).ravel(), (gaps * weights).ravel()
