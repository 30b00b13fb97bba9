"""A wall's centre line in floating point, to find where walls meet other than at their ends."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

from symmech.sections.outline import Curved
from symmech.sections.torsion.network import Value, Wall

_CLOSE = 1e-9


@dataclass(frozen=True)
class CentreLine:
    start: complex
    end: complex
    centre: complex = 0j
    sweep: float = 0.0

    @classmethod
    def of(cls, wall: Wall, value: Value) -> CentreLine:
        edge = wall.edge
        start, end = (complex(*map(value, point)) for point in (edge.start, edge.end))
        if isinstance(edge, Curved):
            return cls(start, end, complex(*map(value, edge.centre)), value(edge.last - edge.first))
        return cls(start, end)

    @property
    def radius(self) -> float:
        return abs(self.start - self.centre)

    @property
    def middle(self) -> complex:
        if not self.sweep:
            return (self.start + self.end) / 2
        return self.centre + (self.start - self.centre) * cmath.exp(0.5j * self.sweep)

    def share(self, z: complex) -> float | None:
        """How far along it the point is, if it lies on the whole line or circle."""
        if not self.sweep:
            local = (z - self.start) / (self.end - self.start)
            return local.real if abs(local.imag) < _CLOSE else None
        local = (z - self.centre) / (self.start - self.centre)
        if abs(abs(local) - 1) > _CLOSE:
            return None
        return (cmath.phase(local) * math.copysign(1, self.sweep)) % math.tau / abs(self.sweep)

    def passes(self, z: complex) -> bool:
        """Through the point, short of its own ends."""
        share = self.share(z)
        return share is not None and 1e-6 < share < 1 - 1e-6

    def crosses(self, other: CentreLine) -> bool:
        overlap = self.passes(other.middle) or other.passes(self.middle)
        return overlap or any(self.passes(z) and other.passes(z) for z in _meetings(self, other))


def _meetings(first: CentreLine, second: CentreLine) -> list[complex]:
    if first.sweep and second.sweep:
        apart = second.centre - first.centre
        if abs(apart) < _CLOSE * first.radius:
            return []
        share = (1 + (first.radius**2 - second.radius**2) / abs(apart) ** 2) / 2
        foot = first.centre + apart * share
        return _meetings(first, CentreLine(foot, foot + 1j * apart))
    arc, line = (first, second) if first.sweep else (second, first)
    step = line.end - line.start
    if arc.sweep:
        centre = (arc.centre - line.start) / step
        half = math.sqrt(max((arc.radius / abs(step)) ** 2 - centre.imag**2, 0))
        return [line.start + step * (centre.real + way * half) for way in (1, -1)]
    a, b = ((z - line.start) / step for z in (arc.start, arc.end))
    if abs(a.imag - b.imag) < _CLOSE * abs(a - b):
        return []
    return [arc.start + (arc.end - arc.start) * a.imag / (a.imag - b.imag)]
