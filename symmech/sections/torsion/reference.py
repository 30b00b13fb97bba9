"""A shape's torsion in plain floats, by methods that the solver does not use. G theta = 1.

A thin wall of length s carries the flow q = (t / s) (2 A - w_end + w_start), where A is the area
that it sweeps about the origin. The warping w of the nodes is whatever balances the flows there,
so no cell is ever looked for.
"""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from symmech.sections.redrawn import Stroke, stroke_of
from symmech.sections.shape import Shape
from symmech.sections.torsion.elements import Array, Membrane, Path, distances, swept, through
from symmech.sections.torsion.walls import WalledShape
from symmech.sections.verify import Outline
from symmech.verification.points import Point

_EXACT = 1e-8


@dataclass(frozen=True)
class Twisting:
    """J, and the greatest stress for G theta = 1, each with its relative tolerance."""

    constant: float
    peak: float
    tolerance: float = _EXACT
    peak_tolerance: float = _EXACT

    @property
    def stress_per_torque(self) -> float:
        """Good to `peak_tolerance`. It is infinite at a re-entrant corner."""
        return self.peak / self.constant


class Solid:
    def __init__(self, loops: Sequence[Sequence[Path]]) -> None:
        parts = 2 if len(Membrane(loops, 1).starts) < 150 else 1
        self.coarse, self.fine = (Membrane(loops, count) for count in (parts, 2 * parts))
        self.reentrant = self.fine.corners[self.fine.turns < -1e-4]

    @classmethod
    def of(cls, outline: Outline) -> Solid:
        if outline.strokes:
            return cls([list(map(_path, loop)) for loop in outline.loops])
        z = outline.boundary[0] @ [1, 1j]
        solid = cls([[through(np.append(z, z[0]))]])
        solid.reentrant = solid.reentrant[:0]  # a traced curve is smooth where it closes
        return solid

    @cached_property
    def twisting(self) -> Twisting:
        """By Richardson's extrapolation. The gap between the two meshes widens the tolerance."""
        constant, gap = _extrapolated(self.coarse.constant, self.fine.constant)
        if len(self.reentrant):
            return Twisting(constant, math.inf, 1e-3 + gap)
        peak, peak_gap = _extrapolated(self.coarse.stresses.max(), self.fine.stresses.max())
        return Twisting(constant, peak, 1e-3 + gap, 1e-2 + gap + peak_gap)


def _extrapolated(coarse: float, fine: float) -> tuple[float, float]:
    return float(4 * fine - coarse) / 3, float(abs(coarse / fine - 1))


def _path(stroke: Stroke) -> Path:
    return lambda t: stroke.at(stroke.first + (stroke.last - stroke.first) * t)


@lru_cache(maxsize=512)
def rectangle(ratio: float) -> Twisting:
    """With the short side 1. Far from its ends it is a strip, so more length adds a third each."""
    ratio = max(ratio, 1 / ratio)
    length = min(ratio, 12)
    corners = pairwise([0, length, length + 1j, 1j, 0])
    found = Solid([list(map(through, corners))]).twisting
    return Twisting(found.constant + (ratio - length) / 3, found.peak, 3e-4, found.peak_tolerance)


@dataclass(frozen=True)
class ThinWall:
    nodes: tuple[str, str]
    line: Stroke
    thickness: float
    listed: int = 0  # its number in the input, which the pieces of one wall share

    @property
    def length(self) -> float:
        return abs(self.line.u * (self.line.last - self.line.first))

    @property
    def area(self) -> float:
        line, ends = self.line, self.line.at(np.array([self.line.first, self.line.last]))
        if not line.v:
            return swept(ends)
        sector = abs(line.u) ** 2 * (line.last - line.first) / 2
        return sector + swept(np.array([ends[0], line.base, ends[1]]))

    def covers(self, z: complex) -> bool:
        points = _path(self.line)(np.linspace(0, 1, 257))
        return bool(distances(z, points[:-1], points[1:]).min() < 0.51 * self.thickness)


class Walls:
    """`correction` multiplies the open walls' thirds. None gives each its rectangle's share."""

    def __init__(self, strips: Sequence[ThinWall], correction: float | None = 1) -> None:
        self.strips, self.correction = strips, correction
        names = sorted({name for strip in strips for name in strip.nodes})
        joints = np.array([[(s.nodes[1] == n) - (s.nodes[0] == n) for n in names] for s in strips])
        rows = [(strip.thickness, strip.length, strip.area) for strip in strips]
        thickness, length, self.areas = np.array(rows).T
        # A wall is open if a jump in warping across it is taken up with no flow at all.
        self.is_open = np.diag(joints @ np.linalg.pinv(joints, 1e-9)) > 1 - 1e-9
        self.cell_count = len(strips) - int(np.linalg.matrix_rank(joints))
        ease = np.sqrt(thickness / length)
        warping = np.linalg.lstsq(joints * ease[:, None], 2 * self.areas * ease, rcond=1e-12)[0]
        self.flows: Array = ease**2 * (2 * self.areas - joints @ warping) * ~self.is_open
        self.stresses: Array = np.where(self.is_open, thickness, abs(self.flows) / thickness)

    @classmethod
    def of(cls, shape: Shape, point: Point) -> Walls:
        if not isinstance(shape, WalledShape):
            return cls(list(_centre_lines(shape, point)))
        strips = [
            ThinWall((w.start, w.end), stroke_of(w.edge, point), point(w.thickness), w.number)
            for w in shape.walls
        ]
        return cls(strips, None if shape.correction is None else point(shape.correction))

    @property
    def closed_share(self) -> float:
        """The moment of the flows."""
        return float(2 * self.flows @ self.areas)

    @cached_property
    def twisting(self) -> Twisting:
        whole: dict[int, float] = defaultdict(float)
        for strip in self.strips:
            whole[strip.listed] += strip.length
        constant = self.closed_share
        for strip, is_open in zip(self.strips, self.is_open, strict=True):
            if is_open and self.correction is None:
                ratio = whole[strip.listed] / strip.thickness
                factor = rectangle(ratio).constant / max(ratio, 1 / ratio)
                constant += factor * strip.length * strip.thickness**3
            elif is_open and self.correction is not None:
                constant += self.correction * strip.length * strip.thickness**3 / 3
        tolerance = 3e-4 if self.correction is None else _EXACT
        return Twisting(constant, float(self.stresses.max()), tolerance, tolerance)


def _centre_lines(shape: Shape, point: Point) -> Iterator[ThinWall]:
    """Midway between a hollow shape's two edges, or along each plate of any other."""
    loops = sorted(shape.loops, key=lambda loop: loop.hole)
    if loops[-1].hole:
        outer, inner = loops[0].edges, loops[1].reversed().edges
        nodes = ["AA"] if len(outer) == 1 else ["AB", "BC", "CD", "DA"]
        for names, *faces in zip(nodes, outer, inner, strict=True):
            a, b = (stroke_of(face, point) for face in faces)
            line = Stroke((a.base + b.base) / 2, (a.u + b.u) / 2, (a.v + b.v) / 2, a.first, a.last)
            gap = abs(a.u - b.u) if a.v else abs(((a.base - b.base) / a.u).imag * a.u)
            yield ThinWall((names[0], names[1]), line, gap)
        return
    thicknesses = [size for word, size in shape.sizes.items() if "thickness" in word]
    for k, plate in enumerate([part for _, part in shape.parts] or [shape]):
        sides = [stroke_of(edge, point) for edge in plate.loops[0].edges]
        along, across = sorted((side.u for side in sides[:2]), key=abs, reverse=True)
        is_named = (
            any(cmath.isclose(abs(side), point(size)) for size in thicknesses)
            for side in (along, across)
        )
        if list(is_named) == [True, False]:  # a stub, which is shorter than it is thick
            along, across = across, along
        middle = (sides[0].base + sides[2].base) / 2
        ends = chr(ord("A") + 2 * k), chr(ord("B") + 2 * k)
        yield ThinWall(ends, Stroke(middle - along / 2, along), abs(across))
