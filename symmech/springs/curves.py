"""A network's curve of force against deflection, in plain floats, for verification.

A nonlinear curve is a fine table, so it is inverted by interpolation and no equation is solved.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from symmech.numeric import arrays
from symmech.springs.elements import Element, Group, Y
from symmech.springs.structures import Structure
from symmech.verification.points import Array, Point


class Curve:
    def __init__(self, element: Element, point: Point) -> None:
        self.element = element
        self.parts = [Curve(part, point) for part in getattr(element, "parts", ())]
        self.in_series = isinstance(element, Group) and element.series
        if isinstance(element, Structure):
            arm = 1 if element.arm is None else point(element.arm)
            self.law = point.exact(element.answer.expr) * Y / arm / arm
        elif not isinstance(element, Group):
            self.law = point.exact(element)

    @cached_property
    def rate(self) -> float | None:
        """None unless it is linear."""
        if not self.parts:
            return None if self.law.diff(Y).has(Y) else float(self.forces(1.0)[0])
        if any(part.rate is None for part in self.parts):
            return None
        if self.in_series:
            return 1 / float(sum(part.deflection(1.0) for part in self.parts))
        return float(self.forces(1.0)[0])

    def forces(self, y: Any) -> tuple[Any, Any]:
        """With a bound on their rounding."""
        if self.in_series and self.rate is None:
            force = np.interp(y, *self.table, right=np.nan)
            return force, 1e-12 * force
        if self.in_series:
            return self.force(y), 1e-15 * self.force(y)
        if self.parts:
            forces, errors = zip(*(part.forces(y) for part in self.parts), strict=True)
            return sum(forces), sum(errors)
        return arrays.rough(self.law, {Y: np.asarray(y, float)})

    def force(self, y: Any) -> Any:
        if self.rate is not None:
            return self.rate * y
        return np.where(y == 0, 0, self.forces(y)[0])

    def deflection(self, load: Any) -> Any:
        return np.interp(load, *self.table[::-1]) if self.rate is None else load / self.rate

    @cached_property
    def table(self) -> tuple[Array, Array]:
        """Deflections and forces, from zero for as long as the force rises."""
        if self.in_series:
            tables = [part.table[1] for part in self.parts if part.rate is None]
            loads = np.unique(np.concatenate(tables))
            loads = loads[loads <= min(table[-1] for table in tables)]
            return np.sum([part.deflection(loads) for part in self.parts], axis=0), loads
        y = np.geomspace(1e-18, 1e12, 3001)
        for _ in range(30):  # halve each step that is not yet straight
            y = y[: self._rising(y) + 1]
            halves = (y[1:] + y[:-1]) / 2
            (force, error), middle = self.forces(y), self.forces(halves)[0]
            with np.errstate(all="ignore"):
                bulge = abs(middle - (force[1:] + force[:-1]) / 2)
                is_bent = ~(bulge <= 3e-4 * abs(np.diff(force)) + 8 * error[1:])
            if not is_bent.any() or len(y) > 200_000:
                break
            y = np.union1d(y, halves[is_bent])
        y = y[: self._rising(y)]
        # A level stretch gets a slight slope, so that the table can be read either way.
        steps, force = np.arange(1, len(y) + 1), np.maximum.accumulate(abs(self.forces(y)[0]))
        return np.append(0, y), np.append(0, force * (1 + 1e-15 * steps) + 1e-200 * steps)

    def _rising(self, y: Array) -> int:
        """How many of these deflections come before the force first falls."""
        force, error = self.forces(y)
        with np.errstate(all="ignore"):
            rises = (np.diff(force) >= -8 * (error[1:] + error[:-1])) & (force[1:] < 1e100)
        return int(np.append(rises, False).argmin()) + 1

    def work(self, end: float, close: float = 0) -> tuple[Array, Array]:
        """Deflections from zero to `end`, crowded beyond `close`, and the area up to each."""
        y = np.concatenate([np.linspace(0, close, 1000), np.linspace(close, end, 2000)])
        if self.rate is None:
            y = np.union1d(y, self.table[0][self.table[0] < end])
        force = self.force(y)
        return y, np.append(0, np.cumsum(np.diff(y) * (force[1:] + force[:-1]) / 2))

    def springs(self, load: float, y: float) -> Iterator[tuple[Curve, float, float]]:
        """Each spring in the order written, with its force and its deflection."""
        if not self.parts:
            yield self, float(load), float(y)
        for part in self.parts:
            if self.in_series:
                yield from part.springs(load, part.deflection(load))
            else:
                yield from part.springs(part.force(y), y)
