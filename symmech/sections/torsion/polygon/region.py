"""A plane region in floating point. Points are complex, and the material lies left of each edge."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

Array = Any
_CHORD = math.radians(5)
_BLOCK = 200_000  # entries of a table of points against chords or poles


@dataclass(frozen=True)
class Edge:
    """A straight edge; or, given a `sweep`, the arc centre + a cos u + i b sin u from u = angle."""

    start: complex
    end: complex
    centre: complex = 0j
    a: float = 0.0
    b: float = 0.0
    angle: float = 0.0
    sweep: float = 0.0

    @classmethod
    def arc(cls, centre: complex, a: float, b: float, angle: float, sweep: float) -> Edge:
        edge = cls(0j, 0j, centre, a, b, angle, sweep)
        return replace(edge, start=complex(edge.point(0.0)), end=complex(edge.point(1.0)))

    def point(self, t: Array) -> Array:
        if not self.sweep:
            return self.start + (self.end - self.start) * t
        u = self.angle + self.sweep * t
        return self.centre + self.a * np.cos(u) + 1j * self.b * np.sin(u)

    def velocity(self, t: Array) -> Array:
        if not self.sweep:
            return self.end - self.start + 0 * t
        u = self.angle + self.sweep * t
        return self.sweep * (1j * self.b * np.cos(u) - self.a * np.sin(u))

    def curvature(self, t: Array) -> Array:
        return self.a * self.b * self.sweep**3 / abs(self.velocity(t)) ** 3

    def part(self, low: float, high: float) -> Edge:
        """Reversed, if `low` is the greater."""
        ends = complex(self.point(low)), complex(self.point(high))
        angles = self.angle + self.sweep * low, self.sweep * (high - low)
        return Edge(*ends, self.centre, self.a, self.b, *angles)

    def moved(self, origin: complex, size: float) -> Edge:
        start, end, centre = ((z - origin) / size for z in (self.start, self.end, self.centre))
        return Edge(start, end, centre, self.a / size, self.b / size, self.angle, self.sweep)

    @cached_property
    def knots(self) -> Array:
        """The parameters of a chain of chords that follows the edge closely."""
        flatness = max(self.a / self.b, self.b / self.a) if self.sweep else 1
        return np.linspace(0, 1, 2 + int(abs(self.sweep) * min(flatness, 4) / _CHORD))


@dataclass(frozen=True)
class Corner:
    at: complex
    before: int  # the edges that meet here
    after: int
    turn: float  # to the left; negative at a re-entrant corner
    outward: complex  # along the bisector


@dataclass(frozen=True)
class Region:
    """Closed loops: anticlockwise round material, clockwise round a hole."""

    loops: tuple[tuple[Edge, ...], ...]

    def moved(self, origin: complex, size: float) -> Region:
        return Region(tuple(tuple(e.moved(origin, size) for e in loop) for loop in self.loops))

    @cached_property
    def edges(self) -> list[Edge]:
        return [edge for loop in self.loops for edge in loop]

    @cached_property
    def loop_of(self) -> Array:
        return np.repeat(np.arange(len(self.loops)), [len(loop) for loop in self.loops])

    @cached_property
    def corners(self) -> list[Corner]:
        """One at the start of each edge, unless it is a whole ellipse."""
        found, first = [], 0
        for loop in self.loops:
            for k, edge in enumerate(loop if len(loop) > 1 else ()):
                arriving = complex(loop[k - 1].velocity(1.0))
                turn = cmath.phase(complex(edge.velocity(0.0)) / arriving)
                if abs(turn) > math.pi - 1e-7:  # a cusp, which the curvatures settle
                    bend = loop[k - 1].curvature(1.0) + edge.curvature(0.0)
                    turn = math.copysign(math.pi, -bend)
                outward = -1j * arriving / abs(arriving) * cmath.exp(0.5j * turn)
                found.append(
                    Corner(edge.start, first + (k - 1) % len(loop), first + k, turn, outward)
                )
            first += len(loop)
        return found

    @property
    def reentrant(self) -> list[Corner]:
        return [corner for corner in self.corners if corner.turn < -1e-9]

    @property
    def touches_itself(self) -> bool:
        """Whether some corner lies on an edge that is not its own. For a region of radius 1."""
        for index, edge in enumerate(self.edges):
            z = np.array([c.at for c in self.corners if index not in (c.before, c.after)], complex)
            if edge.sweep:
                local = (z - edge.centre).real / edge.a + 1j * (z - edge.centre).imag / edge.b
                turned = (np.angle(local) - edge.angle) * np.sign(edge.sweep) % math.tau
                t = turned / abs(edge.sweep)
            else:
                t = ((z - edge.start) / (edge.end - edge.start)).real
            if (abs(edge.point(t.clip(0, 1)) - z) < 1e-11).any():
                return True
        return False

    @cached_property
    def chords(self) -> tuple[Array, Array]:
        """The start of each, and the step to its end."""
        chains = [edge.point(edge.knots) for edge in self.edges]
        return np.concatenate([z[:-1] for z in chains]), np.concatenate(list(map(np.diff, chains)))

    @cached_property
    def frame(self) -> tuple[complex, float]:
        """The middle of the bounding box, and the radius about it that holds the region."""
        z = self.chords[0]
        middle = complex(z.real.min() + z.real.max(), z.imag.min() + z.imag.max()) / 2
        return middle, float(abs(z - middle).max())

    @cached_property
    def thickness(self) -> float:
        """Twice the area over the perimeter, which for a thin wall is its thickness."""
        return 2 * sum(map(enclosed, self.loops)) / float(abs(self.chords[1]).sum())

    def clearance(self, z: Array) -> Array:
        """The distance from each point to the chords."""
        start, step = self.chords

        def nearest(block: Array) -> Array:
            local = (block[:, None] - start) * (1 / step)
            along = local.real - local.real.clip(0, 1)
            return np.sqrt(((along**2 + local.imag**2) * abs(step) ** 2).min(axis=1))

        return in_blocks(nearest, z, len(start))

    def run(self, z: Array, direction: Array, inside: bool) -> Array:
        """How far each ray goes before it leaves the material; or, from outside, enters it."""
        start, step = self.chords
        if not inside:
            start, step = start + step, -step

        def first_hit(rays: Array) -> Array:
            near = (start - rays[:, :1]) / rays[:, 1:]
            far = near + step / rays[:, 1:]
            crosses = (near.imag <= 1e-15) & (far.imag >= -1e-15) & (near.imag < far.imag)
            rise = np.where(crosses, far.imag - near.imag, 1)
            hit = near.real - near.imag * (far.real - near.real) / rise
            return np.where(crosses & (hit > 1e-14), hit, np.inf).min(axis=1)

        return in_blocks(first_hit, np.column_stack([z, direction]), len(start))

    def winding(self, z: Array) -> Array:
        """How often the edges wind round each point: 1 in the material, and 0 elsewhere."""
        total = np.zeros(np.shape(z))
        with np.errstate(all="ignore"):
            for edge in self.edges:
                halves = (edge.part(k / 4, (k + 1) / 4) for k in range(4))
                for part in halves if edge.sweep else [edge]:
                    total += _subtended(part, z)
        return np.rint(np.nan_to_num(total) / (2 * math.pi))


def _subtended(edge: Edge, z: Array) -> Array:
    angle = np.angle((edge.end - z) / (edge.start - z))
    if not edge.sweep:
        return angle
    offset = z - edge.centre
    within = (offset.real / edge.a) ** 2 + (offset.imag / edge.b) ** 2 < 1
    return angle + math.copysign(2 * math.pi, edge.sweep) * (within & (angle * edge.sweep < 0))


def enclosed(loop: tuple[Edge, ...]) -> float:
    """The signed area."""
    origin = loop[0].start
    chords = sum(((e.start - origin).conjugate() * (e.end - origin)).imag for e in loop)
    return (chords + sum(e.a * e.b * (e.sweep - math.sin(e.sweep)) for e in loop)) / 2


def in_blocks(work: Callable[[Array], Array], z: Array, width: int) -> Array:
    """`work` on a few points at a time, so that its tables stay in the cache."""
    rows = max(1, _BLOCK // max(width, 1))
    return np.concatenate([work(z[k : k + rows]) for k in range(0, max(len(z), 1), rows)])
