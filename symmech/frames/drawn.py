"""A frame's geometry in floats, for its figures."""

from __future__ import annotations

from typing import Any

import numpy as np
from sympy import Expr

from symmech.algebra.profiles import Profile
from symmech.core.scope import Scope
from symmech.drawing import Sample, representative
from symmech.frames.model import IN_PLANE, Element, FrameModel
from symmech.frames.vectors import Vector

Array = Any
_POINTS = 97


def frame_sample(model: FrameModel, scope: Scope) -> Sample:
    """Members of like length, arcs of a fair angle, and slender sections."""
    lengths = dict.fromkeys(element.path.length.expr for element in model.elements)
    size = next(iter(lengths))
    prefer: dict[Expr, float] = {e.path.along.end.expr: 2.0 for e in model.elements if e.path.turn}
    angles = {
        s for s in scope.symbols.by_name.values() if getattr(scope.dimension(s), "angle", False)
    }
    prefer |= dict.fromkeys(angles - {s for angle in prefer for s in angle.free_symbols}, 0.65)
    stores = [(e, s) for e in model.elements for s in e.stores if s.counted and s.first in "NVM"]
    steady = [
        (s, s.stiffness.xreplace({e.path.along.t: e.path.along.end.expr / 2}))
        for e, s in stores[:12]
    ]
    bending = next((k for store, k in steady if store.effect == "bending"), None)
    if bending is not None:
        soft = ("axial", "shear")
        prefer |= {k * size**2 / bending: 300.0 for store, k in steady if store.effect in soft}
        for r in model.restraints:
            if r.k is not None:
                prefer[r.k * size ** (1 if r.turns else 3) / bending] = 20.0
    return representative(scope, lengths, prefer)


class DrawnFrame:
    def __init__(self, model: FrameModel, at: Sample) -> None:
        self.model, self.at = model, at
        self.nodes = {name: self.vector(point) for name, point in model.nodes.items()}
        self.in_space = model.loaded != IN_PLANE
        #: A flat frame that is loaded across its plane is laid level, with z upward.
        self._level = self.in_space and model.flat
        self.down = -np.eye(3)[2 if self._level else 1]
        self._points = {element: self._traced(element) for element in model.elements}
        cloud = np.vstack([*self._points.values()])
        self.size, self.middle = float(np.ptp(cloud, axis=0).max()), cloud.mean(axis=0)

    def vector(self, vector: Vector) -> Array:
        return np.array(self.at.point(part.expr for part in vector))

    def shown(self, points: Array) -> Array:
        """Points or directions as the figure takes them."""
        if self._level:
            return points[..., [0, 2, 1]] * [1, 1, -1]
        return points if self.in_space else points[..., :2]

    def ts(self, element: Element) -> Array:
        return np.linspace(0, self.at(element.path.along.end.expr), _POINTS)

    def values(self, element: Element, profile: Profile) -> Array:
        if not profile:
            return np.zeros(_POINTS)
        along = element.path.along
        return self.at.along(along.function(profile).expr, along.t, self.ts(element))

    def _local(self, element: Element) -> list[Array]:
        return [self.vector(axis) for axis in element.path.axes]

    def _angles(self, element: Element) -> Array:
        return self.ts(element)[:, None] * element.path.sense * element.path.turn

    def axes(self, element: Element) -> tuple[Array, Array, Array]:
        """The tangent, the normal and their cross product at each point."""
        (a, b, c), angles = self._local(element), self._angles(element)
        cos, sin = np.cos(angles), np.sin(angles)
        return a * cos + b * sin, b * cos - a * sin, c + 0 * cos

    def centre(self, element: Element) -> Array:
        radius = self.at(element.path.scale.expr) * element.path.turn
        return self.nodes[element.origin] + self._local(element)[1] * radius

    def _traced(self, element: Element) -> Array:
        path, origin = element.path, self.nodes[element.origin]
        if not path.turn:
            return origin + self.ts(element)[:, None] * self._local(element)[0] * path.sense
        return self.centre(element) - self.axes(element)[1] * self.at(path.scale.expr) * path.turn

    def points(self, element: Element) -> Array:
        """From the end at which its coordinate is zero."""
        return self._points[element]

    def leaving(self, element: Element, end: int) -> Array:
        """The direction in which a member leaves its start (0) or its end (1)."""
        tangents = self.axes(element)[0]
        return tangents[0 if end == element.path.backward else -1] * (1 - 2 * end)

    def spokes(self, node: str) -> list[Array]:
        ends = ((e, k) for e in self.model.elements for k in (0, 1) if e.nodes[k] == node)
        return [self.leaving(element, end) for element, end in ends]

    def outward(self, node: str) -> Array:
        """The direction in which a node has most room."""
        for way in (-sum(self.spokes(node)), (self.nodes[node] - self.middle) / self.size):
            across = np.linalg.norm(np.cross(way, self.spokes(node)[0])) > 1e-6
            if np.linalg.norm(way) > 0.05 and (across or len(self.spokes(node)) == 1):
                return way / np.linalg.norm(way)
        return self.down

    def coiled(self, start: Array, end: Array) -> Array:
        """A spring's zigzag."""
        across = np.cross(end - start, [0, 0, 1])
        across = across if across.any() else np.array([1.0, 0, 0])
        shares = np.r_[0, 0.25, np.linspace(0.28, 0.72, 8), 0.75, 1][:, None]
        zigzag = np.r_[0, 0, [1, -1] * 4, 0, 0][:, None] * self.size / 40
        return start + shares * (end - start) + zigzag * across / np.linalg.norm(across)
