"""A cross-section in plain floats, for the second route of any kind that takes one."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from symmech.numeric.quadrature import gauss
from symmech.sections.redrawn import Stroke, exposed, redrawn, stroke_of
from symmech.sections.shape import Shape, Tracing
from symmech.verification.points import Array, Point


class Outline:
    """A shape at a `Point`, drawn afresh from its table and integrated by quadrature.

    If its sizes vary along a member, pass `point.moved({x: place})`. All coordinates are the
    shape's own, so subtract `centroid` for distances from the neutral axes.

    - `area`, `centroid` (x, y), and `I_x`, `I_y`, `I_xy` about the centroid: good to about 1e-9.
    - `integral(f)`: of f(x, y) dA. f takes two arrays, of the points `x`, `y` in the material.
    - `boundary`: for each loop an array of rows (x, y), with the material on the left and the
      first point not repeated. It holds every corner and every point where x or y is greatest
      or least. Between those an arc has a point each quarter of a degree, so the peak of a
      smooth function there is good to about 1e-5. `np.vstack(boundary)` gives all the points.
    - `bounds(axis)`: the least and the greatest x (0) or y (1).
    - `width(y)`, `first_moment(y)`: b at a height, and Q of the area above it about the centroid.

    A `thin_walled` shape has its material on its centre lines: `boundary` has an open line for
    each wall, with both ends. Neither it nor a `boundary` of general form has `strokes`, `width`
    or `first_moment`.
    """

    def __init__(self, shape: Shape, point: Point) -> None:
        self.shape, self.value = shape, cache(point)
        #: The edge, in pieces along which neither x nor y turns back.
        self.strokes: list[Stroke] = []
        self.walls = [(stroke_of(e, self.value), self.value(t)) for e, t in shape.centre_lines()]
        self.tracing = shape.tracing(self.value)
        if self.walls:
            z, self.weights = self._along_walls()
        elif self.tracing:
            z, self.weights = _within_curve(self.tracing)
        else:
            conic = [self.value(part) for part in shape.tilted_ellipse()]
            drawn = [_ellipse(*conic)] if conic else redrawn(shape, self.value)
            self.strokes = exposed(drawn)
            z, self.weights = self._sliced()
        self.x, self.y = z.real, z.imag
        self.area = float(self.weights.sum())
        cx, cy = self.centroid = tuple(
            float(self.weights @ u) / self.area for u in (self.x, self.y)
        )
        self.I_x = self.integral(lambda x, y: (y - cy) ** 2)
        self.I_y = self.integral(lambda x, y: (x - cx) ** 2)
        self.I_xy = self.integral(lambda x, y: (x - cx) * (y - cy))

    def integral(self, f: Callable[[Array, Array], ArrayLike]) -> float:
        return float(np.sum(self.weights * np.asarray(f(self.x, self.y))))

    def bounds(self, axis: int) -> tuple[float, float]:
        values = np.vstack(self.boundary)[:, axis]
        return float(values.min()), float(values.max())

    @cached_property
    def boundary(self) -> list[Array]:
        if self.walls:
            lines = [
                np.append(_dense(wall.monotone()), wall.at(wall.last)) for wall, _ in self.walls
            ]
        elif self.tracing:
            lines = [self.tracing.points]
        else:
            lines = [_dense(loop) for loop in self.loops]
        return [np.column_stack([line.real, line.imag]) for line in lines]

    @cached_property
    def loops(self) -> list[list[Stroke]]:
        """The strokes, joined end to end."""
        loops: list[list[Stroke]] = []
        starts = np.array([stroke.at(stroke.first) for stroke in self.strokes], complex)
        while np.isfinite(starts).any():
            k = int(np.isfinite(starts).argmax())
            home, loop = starts[k], []
            while True:
                loop.append(self.strokes[k])
                end, starts[k] = loop[-1].at(loop[-1].last), np.inf
                k = int(abs(starts - end).argmin())
                if abs(home - end) <= abs(starts[k] - end):
                    break
            loops.append(loop)
        return loops

    # ---- level cuts

    @cached_property
    def _rising(self) -> list[tuple[Stroke, float, float]]:
        """The strokes that are not level, each with the heights of its ends."""
        ends = [(s, s.at(s.first).imag, s.at(s.last).imag) for s in self.strokes]
        return [(stroke, start, end) for stroke, start, end in ends if start != end]

    @cached_property
    def levels(self) -> Array:
        """The heights between which the width is smooth."""
        heights = np.sort([y for _, *ends in self._rising for y in ends])
        return heights[np.diff(heights, prepend=-np.inf) > 1e-12 * np.ptp(heights)]

    def chords(self, y: Array) -> tuple[Array, Array]:
        """Where each of these heights enters and leaves the material: a row each, padded."""
        cuts, counts = np.full((len(y), 2), np.nan), np.zeros(len(y), int)
        for stroke, start, end in self._rising:
            rows = np.flatnonzero((min(start, end) <= y) & (y < max(start, end)))
            if counts[rows].max(initial=0) == cuts.shape[1]:
                cuts = np.pad(cuts, ((0, 0), (0, 2)), constant_values=np.nan)
            cuts[rows, counts[rows]] = _crossing(stroke, y[rows])
            counts[rows] += 1
        cuts.sort(axis=1)
        paired = np.isfinite(cuts[:, 1::2])
        return np.where(paired, cuts[:, ::2], 0), np.where(paired, cuts[:, 1::2], 0)

    def width(self, y: ArrayLike) -> Array:
        left, right = self.chords(np.ravel(y).astype(float))
        return (right - left).sum(axis=1).reshape(np.shape(y))

    def strips(self, low: ArrayLike, high: ArrayLike) -> tuple[Array, Array]:
        """Heights and weights, a row for each stretch. They crowd at the ends, as roots need."""
        t, weights = gauss(64 if any(stroke.v for stroke in self.strokes) else 24, crowded=True)
        start, end = np.asarray(low)[..., None], np.asarray(high)[..., None]
        return start + (end - start) * t, (end - start) * weights

    def first_moment(self, y: ArrayLike) -> Array:
        def moment(low: Array, high: Array) -> Array:
            heights, weights = self.strips(low, high)
            return (weights * self.width(heights) * (heights - self.centroid[1])).sum(axis=-1)

        levels = self.levels
        y, bands = np.clip(y, levels[0], levels[-1]), moment(levels[:-1], levels[1:])
        k = np.clip(np.searchsorted(levels, y), 1, len(bands))
        above = np.append(np.cumsum(bands[::-1])[::-1], 0)[k] + moment(y, levels[k])
        below = np.append(0, np.cumsum(bands))[k - 1] + moment(levels[k - 1], y)
        return np.where(y > self.centroid[1], above, -below)  # from the nearer end

    # ---- points of the material, and the area that each stands for

    def _sliced(self) -> tuple[Any, Array]:
        y, heights = (part.ravel() for part in self.strips(self.levels[:-1], self.levels[1:]))
        left, right = self.chords(y)
        rows, columns = np.nonzero(right > left)
        start, length = left[rows, columns, None], (right - left)[rows, columns, None]
        t, weights = gauss(16)
        z = start + length * t + 1j * y[rows, None]
        return z.ravel(), (heights[rows, None] * length * weights).ravel()

    def _along_walls(self) -> tuple[Any, Array]:
        (t, weights), points, areas = gauss(24), [], []
        for line, thickness in self.walls:
            points.append(line.at(line.first + (line.last - line.first) * t))
            areas.append(thickness * abs(line.u * (line.last - line.first)) * weights)
        return np.concatenate(points), np.concatenate(areas)


def _within_curve(curve: Tracing) -> tuple[Any, Array]:
    """Thin triangles, from a point inside to the curve."""
    (t, weights), arms = gauss(12), (curve.points - curve.inside)[:, None]
    areas = (arms.conj() * curve.steps[:, None]).imag * t * weights
    return (curve.inside + arms * t).ravel(), areas.ravel()


def _ellipse(xx: float, xy: float, yy: float, depth: float, x: float, y: float) -> Stroke:
    steepness, axes = np.linalg.eigh([[xx, xy], [xy, yy]])
    (a, b), way = np.sqrt(depth / steepness), complex(*axes[:, 0])
    return Stroke(complex(x, y), a * way, 1j * b * way, 0, math.tau)


def _crossing(stroke: Stroke, y: Array) -> Array:
    """The x at which a monotone stroke reaches these heights."""
    rise = y - stroke.base.imag
    if not stroke.v:
        return stroke.at(rise / stroke.u.imag).real
    reach, top = cmath.polar(complex(stroke.u.imag, stroke.v.imag))
    side = math.copysign(1, math.sin((stroke.first + stroke.last) / 2 - top))
    return stroke.at(top + side * np.arccos(np.clip(rise / reach, -1, 1))).real


def _dense(strokes: list[Stroke]) -> Any:
    """Points along them, short of the last one's end."""
    points = []
    for stroke in strokes:
        count = 8 + round(230 * abs(stroke.last - stroke.first)) if stroke.v else 32
        points.append(stroke.at(np.linspace(stroke.first, stroke.last, count, endpoint=False)))
    return np.concatenate(points)
