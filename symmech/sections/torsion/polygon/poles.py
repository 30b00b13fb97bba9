"""Where the poles go.

By Cauchy's formula, f is an integral along any contour outside the region that keeps clear of f's
singularities, and poles spaced h apart at a distance d from the edge reproduce it to
exp(-2 pi d / h). The singularities are the corners and their mirror images in the edges. So the
poles lie on a ray out of each corner, clustered exponentially (Gopal and Trefethen's lightning
method), and on a contour that stands off each edge by less than the distance to the other corners.
In a slot or a hole the contour keeps to the middle. That is what lets thin limbs converge.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from symmech.sections.torsion.polygon.region import Array, Corner, Region
from symmech.sections.torsion.polygon.slots import slots

_STAND_OFF = 0.7
_NEAREST = 1e-12
#: Given places and their distances from the edge, the accuracy wanted there, as ln(1 / error).
Demand = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class _Track:
    """A line along which poles are strung."""

    points: Array
    clearance: Array
    size: Array  # the logarithm of what the poles there must represent
    span: Array  # of each step, in units of the clearance


class Tracks:
    """For a region of radius 1."""

    def __init__(self, region: Region) -> None:
        self.region, self.slots = region, slots(region)
        self._corners = np.array([corner.at for corner in region.corners], complex)
        self._foreign = [
            np.array([c.at for c in region.corners if k not in (c.before, c.after)], complex)
            for k in range(len(region.edges))
        ]
        self._outward = np.array([corner.outward for corner in region.corners], complex)
        self._widest = np.cos([min(_opening(corner) + 0.1, math.pi) for corner in region.corners])
        self._tops = self._ray_lengths()
        rays = map(self._ray, region.corners, self._tops)
        self._tracks = [*rays, *map(self._contour, range(len(region.loops)))]

    def poles(self, demand: Demand, most: int) -> Array | None:
        """None if the demand takes more than `most`."""
        places, gaps = [], []
        for track in self._tracks:
            wanted = demand(track.points, track.clearance) + track.size
            density = np.where(wanted > 0, np.maximum(wanted, 3), 0) / (2 * math.pi)
            count = np.append(0, np.cumsum(track.span * (density[1:] + density[:-1]) / 2))
            if count[-1] > 3 * most:
                return None
            whole = math.ceil(count[-1])
            marks = (np.arange(whole) + 0.5) * count[-1] / max(whole, 1)
            places.append(np.interp(marks, count, track.points))
            gaps.append(np.interp(marks, count, track.clearance / np.maximum(density, 1)))
        found = _thinned(np.concatenate(places), np.concatenate(gaps))
        return found[self.region.winding(found) == 0] if len(found) <= most else None

    def _stand_off(self, index: int, t: Array) -> Array:
        edge = self.region.edges[index]
        apart = abs(edge.point(t)[:, None] - self._foreign[index])
        room = apart.min(axis=1, initial=1.4)
        if edge.sweep:
            bend = edge.curvature(t)
            room = np.minimum(room, np.where(bend > 0, 1.4, -0.8) / bend)
        return _STAND_OFF * room

    def _reach(self, z: Array, direction: Array, most: Array, slope: Array = 1.0) -> Array:
        """How far each ray goes, up to `most`, before another edge is nearer than its own."""
        slope = np.broadcast_to(0.97 * slope, z.shape)
        found = np.minimum(most, self.region.run(z, direction, inside=False))
        short = np.flatnonzero(self.region.clearance(z + found * direction) < slope * found)
        z, direction, slope = z[short], direction[short], slope[short]
        low, high = np.log(found[short]) - 16, np.log(found[short])
        for _ in range(10):
            middle = (low + high) / 2
            length = np.exp(middle)
            clear = self.region.clearance(z + length * direction) >= slope * length
            low, high = np.where(clear, middle, low), np.where(clear, high, middle)
        found[short] = np.exp(low)
        return found

    def _ends(self, corner: Corner) -> tuple[float, float]:
        before = self._stand_off(corner.before, np.ones(1))
        return before[0], self._stand_off(corner.after, np.zeros(1))[0]

    def _ray_lengths(self) -> Array:
        corners = self.region.corners
        most = np.array([min(self._ends(corner)) for corner in corners])
        slopes = np.array([0.9 * math.sin(min(_opening(c), math.pi / 2)) for c in corners])
        return self._reach(self._corners, self._outward, most, slopes)

    def _ray(self, corner: Corner, top: float) -> _Track:
        """Near a corner f goes as r^power, so the poles thin out towards it."""
        smooth = abs(corner.turn) < 1e-6
        power = 2.0 if smooth else min(math.pi / max(math.pi - corner.turn, 1e-3), 4.0)
        strength = 0.3 if smooth else min(abs(corner.turn) / 2, 1.0)
        strength *= 12 ** min(max(-corner.turn / 1.6, 0), 1.5)  # re-entrant corners need more
        logs = np.arange(0, math.log(_NEAREST / max(top, 2 * _NEAREST)), -0.25)
        r, opening = top * np.exp(logs), _opening(corner)
        size = self._size(top) + math.log(strength) + power * logs
        clearance = r * math.sin(min(opening, math.pi / 2))
        span = np.full(len(r) - 1, 0.25 / min(opening, 1.6))
        return _Track(corner.at + r * corner.outward, clearance, size, span)

    def _size(self, distance: Array) -> Array:
        ratio = np.log(distance / self.region.thickness)
        return np.where(ratio > 0, 1.5 * ratio, 0.5 * ratio)

    def _contour(self, loop: int) -> _Track:
        """Offsets from each edge, and a fan round each convex corner, halved until smooth."""
        starts = {corner.after: corner for corner in self.region.corners}
        pieces: list[Callable[[Array], Array]] = []
        for index in np.flatnonzero(self.region.loop_of == loop).tolist():
            if index in starts:
                pieces.append(partial(self._fan, starts[index]))
            pieces.append(partial(self._offsets, index))

        def placed(u: Array) -> Array:
            which = np.minimum(u.astype(int), len(pieces) - 1)
            rays = [pieces[k](u[which == k] - k) for k in np.unique(which)]
            z, direction, most = np.concatenate(rays, axis=1)
            reach = self._reach(z, direction, most.real)
            return np.array([z + direction * reach, most])

        u = np.linspace(0, len(pieces), 6 * len(pieces) + 1)
        points, free = placed(u)
        clearance = self._room(points)
        for _ in range(20):
            room = np.minimum(clearance[1:], clearance[:-1])
            coarse = np.flatnonzero(abs(np.diff(points)) > 0.7 * room)
            if not len(coarse) or len(u) > 20_000:
                break
            halves = (u[coarse] + u[coarse + 1]) / 2
            more, more_free = placed(halves)
            free = np.insert(free, coarse + 1, more_free)
            u, points = np.insert(u, coarse + 1, halves), np.insert(points, coarse + 1, more)
            clearance = np.insert(clearance, coarse + 1, self._room(more))
        span = np.minimum(2 * abs(np.diff(points)) / (clearance[1:] + clearance[:-1]), 2)
        # Across a slot f jumps by much more than the slot's width would suggest.
        wide = self._size(np.where(clearance < free.real / 2, free.real, clearance))
        size = wide + 3 * np.clip(4 * free.real / self.region.thickness, 0, 1)
        size[self._shadow(points) > 0] = -np.inf
        for slot in self.slots:
            size[slot.serves(points)] = -np.inf
        return _Track(points, clearance, size, span)

    def _shadow(self, z: Array) -> Array:
        """The radius of the sector in which a corner's own ray serves; zero outside all of them."""
        offset = z[:, None] - self._corners
        facing = (offset * self._outward.conj()).real >= self._widest * abs(offset) - 1e-11
        within = facing & (abs(offset) < 0.8 * self._tops)
        return (within * 0.8 * self._tops).max(axis=1, initial=0)

    def _room(self, z: Array) -> Array:
        return np.maximum(self.region.clearance(z), np.maximum(self._shadow(z) / 2, _NEAREST))

    def _offsets(self, index: int, t: Array) -> Array:
        edge = self.region.edges[index]
        velocity = edge.velocity(t)
        on_chord = np.interp(t, edge.knots, edge.point(edge.knots))
        return np.array([on_chord, -1j * velocity / abs(velocity), self._stand_off(index, t)])

    def _fan(self, corner: Corner, t: Array) -> Array:
        first, last = self._ends(corner)
        if corner.turn < -1:  # both offsets run into such a corner
            first = last = _NEAREST
        direction = corner.outward * np.exp(1j * corner.turn * (t - 0.5))
        return np.array([corner.at + 0 * t, direction, first * (last / first) ** t])


def _opening(corner: Corner) -> float:
    """Half the angle outside the corner."""
    return max((math.pi + corner.turn) / 2, 1e-3)


def _thinned(places: Array, gaps: Array) -> Array:
    """Two tracks coincide along the middle of a slot, and one row of poles is enough there."""
    kept = np.ones(len(places), bool)
    for k in range(len(places)):
        if kept[k]:
            kept[k + 1 :] &= abs(places[k + 1 :] - places[k]) > 0.55 * gaps[k + 1 :]
    return places[kept]
