"""The second route to a section's torsion: boundary elements, or the balance of flows at nodes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from symmech.core.quantity import Answer
from symmech.errors import InputError
from symmech.numeric import arrays
from symmech.sections.shape import Shape
from symmech.sections.torsion.elements import Array, distances
from symmech.sections.torsion.reference import Solid, Twisting, Walls, rectangle
from symmech.sections.torsion.walls import WalledShape
from symmech.sections.verify import Outline
from symmech.verification.findings import Finding, agree, check, unchecked
from symmech.verification.points import Point
from symmech.verification.route import Found, Route

_ELEMENTS = "by boundary elements"
_NODES = "by the balance of flows at the nodes"


def twisting(shape: Shape, point: Point, thin: bool = False) -> Twisting:
    """An independent J, and greatest stress under a unit torque, for any kind's second route.

        reference = twisting(shape, point)
        found.equals(reference.constant, "by a second route", reference.tolerance)
        found.equals(torque * reference.stress_per_torque, "...", reference.peak_tolerance)

    Pass `thin` where the solver was told to use thin-wall theory; a `thin_walled` shape always
    uses it. Thin walls, circles and tubes are exact and quick. Any other outline takes a few
    hundredths of a second, and gives J to about 0.2% and the stress to about 2%. If the sizes
    vary along a member, pass `point.moved({x: place})`.
    """
    if thin or isinstance(shape, WalledShape):
        return Walls.of(shape, point).twisting
    outline = Outline(shape, point)
    radii = [np.hypot(*(loop - outline.centroid).T) for loop in outline.boundary]
    if all(np.ptp(radius) < 1e-8 * radius[0] for radius in radii):  # it does not warp
        return Twisting(outline.I_x + outline.I_y, float(max(radius[0] for radius in radii)))
    return Solid.of(outline).twisting


class TorsionRoute(Route):
    def __init__(
        self, point: Point, answer: Callable[..., Answer], model: Any, method: str | None
    ) -> None:
        super().__init__(point, answer)
        self.model = model
        self._thin = method == "thin_walled" or isinstance(model.shape, WalledShape)
        self._how = _NODES if self._thin else _ELEMENTS

    @cached_property
    def _twisting(self) -> Twisting:
        return twisting(self.model.shape, self.point, self._thin)

    @cached_property
    def drawn(self) -> Outline:
        return Outline(self.model.shape, self.point)

    @cached_property
    def _solid(self) -> Solid:
        return Solid.of(self.drawn)

    @cached_property
    def _walls(self) -> Walls:
        return Walls.of(self.model.shape, self.point)

    @cached_property
    def _twist(self) -> float:
        """G theta."""
        if self.model.torque is None:
            return self.point(self.model.G) * self.point(self.model.twist_rate)
        return self.point(self.model.torque) / self._twisting.constant

    # ---- the whole section

    def torsion_constant(self, found: Found) -> Finding:
        return found.equals(self._twisting.constant, self._how, self._twisting.tolerance)

    def torsion_constant_error(self, found: Found) -> Finding:
        if not found.answer.numeric:
            return found.equals(0, "a closed form has none")
        return unchecked("it is an estimate, and finer than the second route can see")

    def twist_rate(self, found: Found) -> Finding:
        rate = self._twist / self.point(self.model.G)
        return found.equals(rate, self._how, self._twisting.tolerance)

    def torque(self, found: Found) -> Finding:
        torque = self._twist * self._twisting.constant
        return found.equals(torque, self._how, self._twisting.tolerance)

    def max_torsion_stress(self, found: Found) -> Finding:
        reference = self._twisting
        if math.isinf(reference.peak):
            return check("it is unbounded at a re-entrant corner", found.value == math.inf)
        return found.equals(abs(self._twist) * reference.peak, self._how, reference.peak_tolerance)

    def max_torsion_stress_at(self, found: Found, axis: str) -> Finding:
        x, y = (self.point(self.returned("max_torsion_stress_at", word)) for word in "xy")
        z, what = complex(x, y), "the stress is greatest there"
        if self._thin:
            walls = self._walls
            worst = np.flatnonzero(walls.stresses > (1 - 1e-7) * walls.stresses.max())
            return check(what, any(walls.strips[k].covers(z) for k in worst.tolist()))
        mesh, corners = self._solid.fine, self._solid.reentrant
        if len(corners):
            return check("it is a re-entrant corner", abs(corners - z).min() < 1e-7 * mesh.size)
        gaps = distances(z, mesh.starts, mesh.ends)
        beside = gaps < 0.02 * mesh.lengths + 1e-5 * mesh.size
        stress = mesh.stresses[beside].max(initial=0)
        return check(what, stress > (1 - self._solid.twisting.peak_tolerance) * mesh.stresses.max())

    def k1(self, found: Found, ratio: float | None = None) -> Finding:
        ratio = self._long_over_short(ratio)
        return found.equals(rectangle(ratio).constant / ratio, _ELEMENTS, rectangle(1).tolerance)

    def k2(self, found: Found, ratio: float | None = None) -> Finding:
        ratio = self._long_over_short(ratio)
        unit = rectangle(ratio)
        return found.equals(1 / (unit.stress_per_torque * ratio), _ELEMENTS, unit.peak_tolerance)

    def _long_over_short(self, ratio: float | None) -> float:
        if ratio is None:
            first, second = (abs(s.u) for s in self.drawn.loops[0][:2])
            ratio = first / second
        return min(max(ratio, 1 / ratio), 1e12)

    # ---- at a point

    def _place(self, found: Found, place: tuple[float, ...]) -> complex:
        axes = [self.point.scope.symbols[name] for name in "xy"]
        if not place and axes[0] not in found.point.values:  # it is said to be the same everywhere
            return self._inside
        return complex(*(place or map(found.point, axes)))

    @cached_property
    def _inside(self) -> complex:
        """A point well within the material."""
        mesh = self._solid.coarse
        trials = mesh.middles + 0.3j * (mesh.ends - mesh.starts) * mesh.thickness / mesh.lengths
        return complex(trials[mesh.phi(trials).argmax()])

    def _own_phi(self, z: Array) -> Array:
        if self._thin:  # a narrow strip, across which phi'' = -2 G theta
            (strip,) = self._walls.strips
            across = ((z - strip.line.base) / strip.line.u).imag * strip.length
            return self._twist * (strip.thickness / 2 - across) * (strip.thickness / 2 + across)
        return self._twist * self._solid.fine.phi(z)

    def _returned_phi(self, z: Array) -> Array:
        x, y = (self.point.scope.symbols[name] for name in "xy")
        phi = self.point.exact(self.returned("stress_function"))
        return arrays.rough(phi, {x: z.real, y: z.imag})[0] + np.zeros(len(z))

    @cached_property
    def _height(self) -> float:
        """The size of phi, roughly."""
        return abs(self._twist) * self._twisting.constant / self.drawn.area

    def stress_function(self, found: Found, *place: float) -> Iterator[Finding]:
        z = self._place(found, place)
        how = "as a parabola across the strip" if self._thin else _ELEMENTS
        yield found.equals(self._own_phi(np.array([z]))[0], how, 2e-2, self._height)
        yield from self._prandtl

    @cached_property
    def _prandtl(self) -> list[Finding]:
        """The conditions that define phi. Its mean round a circle gives its Laplacian."""
        mesh, z = self._solid.coarse, self._inside
        radius = distances(z, mesh.starts, mesh.ends).min() / 3
        phi = self._returned_phi(np.append(z, z + radius * np.exp(1j * np.arange(12) * np.pi / 6)))
        twist = 2 * (phi[0] - phi[1:].mean()) / radius**2
        tolerance = 1e-4 + self._twisting.tolerance
        found = [agree("its Laplacian is -2 G theta", twist, self._twist, tolerance)]
        for ring, area in zip(mesh.rings, mesh.areas, strict=True) if not self._thin else ():
            edge = self._returned_phi(ring[1 :: len(ring) // 7 + 1])
            misfit = abs(edge - (0 if area > 0 else edge[0])).max()
            what = "it is zero on the edge" if area > 0 else "it is level round a hole"
            found.append(check(what, misfit <= 1e-3 * self._height))
        return found

    def tau_zx(self, found: Found, *place: float) -> Iterator[Finding]:
        return self._from_slope(found, place, lambda slope: slope.imag)

    def tau_zy(self, found: Found, *place: float) -> Iterator[Finding]:
        return self._from_slope(found, place, lambda slope: -slope.real)

    def torsion_stress(self, found: Found, *place: float) -> Iterator[Finding]:
        return self._from_slope(found, place, abs)

    def _from_slope(
        self, found: Found, place: tuple[float, ...], part: Callable[[complex], float]
    ) -> Iterator[Finding]:
        """A plane is fitted to phi close by, where it has a value: the point may be on the edge."""
        z, mesh = self._place(found, place), self._solid.fine
        if abs(self._solid.reentrant - z).min(initial=math.inf) < 1e-9 * mesh.size:
            yield check("it is unbounded at a re-entrant corner", found.value == math.inf)
            return
        steps = np.outer([1e-6, 2e-6], np.exp(1j * np.arange(0.1, 6.3, 0.4))) * mesh.thickness
        steps = np.append(0, steps)
        try:
            phi = self._returned_phi(z + steps)
        except InputError:
            yield unchecked("separate pieces have no one stress function to test it by")
            return
        known = np.isfinite(phi)
        plane = np.column_stack([steps.real, steps.imag, np.ones(len(steps))])
        slope = complex(*np.linalg.lstsq(plane[known], phi[known], rcond=0)[0][:2])
        tolerance = 1e-2 if found.answer.numeric else 1e-4
        yield found.equals(
            part(slope), "by differences of phi", tolerance, self._height / mesh.thickness
        )
        yield from self._prandtl

    # ---- thin walls

    def _strip(self, start: str, end: str, number: int | None) -> tuple[int, int]:
        """Its place in the list, and the sign of the way from start to end."""
        strips = self._walls.strips
        joining = [k for k, strip in enumerate(strips) if set(strip.nodes) == {start, end}]
        index = joining[(number or 1) - 1]
        return index, 1 if strips[index].nodes == (start, end) else -1

    def wall_flow(self, found: Found, start: str, end: str, n: int | None = None) -> Finding:
        (index, way), flows = self._strip(start, end, n), self._twist * self._walls.flows
        return found.equals(way * flows[index], _NODES, self._twisting.tolerance, abs(flows).max())

    def wall_stress(self, found: Found, start: str, end: str, n: int | None = None) -> Finding:
        stresses = abs(self._twist) * self._walls.stresses
        stress = stresses[self._strip(start, end, n)[0]]
        return found.equals(stress, _NODES, self._twisting.tolerance, stresses.max())

    def cell_flow(self, found: Found, n: int = 1) -> Finding:
        """Cell 1 may have been asked for with or without its number, so `found` stands for it."""
        return self._cell_torque("cell_flow", n, found)

    def cell_area(self, found: Found, n: int = 1) -> Finding:
        return self._cell_torque("cell_area", n, found)

    def _cell_torque(self, asked: str, number: int, found: Found) -> Finding:
        def value(name: str, n: int) -> float:
            return (
                found.value if (name, n) == (asked, number) else self.point(self.returned(name, n))
            )

        cells = range(1, self._walls.cell_count + 1)
        torque = sum(2 * value("cell_area", n) * value("cell_flow", n) for n in cells)
        what = "the cells' torque is the moment of the walls' flows"
        return agree(what, torque, self._twist * self._walls.closed_share, self._twisting.tolerance)
