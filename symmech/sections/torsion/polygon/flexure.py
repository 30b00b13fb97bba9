"""Saint-Venant's flexure on any region: the shear stress under a unit force along y.

Along the beam the bending stress changes at the rate s = a u + b v, where u and v are principal
coordinates. Equilibrium and compatibility give

    div tau = -s,    curl tau = k (b u - a v),    k = nu / (1 + nu),

and no stress crosses an edge. The force is placed so that the mean twist is zero. The stress is a
gradient that has that divergence, plus k times a field that has that curl. The two do no work on
each other, so their energies add. Each is a polynomial, corrected by one rational fit.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from symmech.errors import InputError
from symmech.numeric.quadrature import gauss
from symmech.sections.torsion.polygon.fit import Load, good_fit
from symmech.sections.torsion.polygon.panels import Nodes
from symmech.sections.torsion.polygon.region import Array, Edge, Region, enclosed

_TOLERANCE = 9e-8


def shear_factors(region: Region, with_poisson: bool) -> tuple[float, float, float]:
    """C for nu = 0; what k^2 multiplies and adds to it; and their error, relative to C."""
    unit = region.moved(*region.frame)
    if unit.touches_itself:
        raise InputError(
            "the outline touches itself or a hole, and its shear stress depends on whether the "
            "material is joined there. Leave a gap or a ligament."
        )
    bending, fit = _bending(unit), partial(good_fit, unit, _TOLERANCE, "shear factor")
    plain = whole = fit(load=_Gradient(bending, _sources(unit, bending)))
    if with_poisson:
        whole = fit(load=_Swirl(bending, plain.constant))
    extra = max(whole.constant - plain.constant, 0)
    return bending.area * plain.constant, bending.area * extra, max(plain.error, whole.error)


@dataclass(frozen=True)
class _Bending:
    """u lies along the section's length, so that in a thin strip no large terms cancel."""

    area: float
    centroid: complex
    axis: complex
    a: float
    b: float

    def local(self, z: Array, dz: Array) -> tuple[Array, Array, Array, Array]:
        """u, v, du and dv."""
        w, dw = (z - self.centroid) / self.axis, dz / self.axis
        return w.real, w.imag, dw.real, dw.imag

    def outflow(self, z: Array, dz: Array) -> Array:
        """Across dz, of the gradient of -(a u^3 + b v^3) / 6."""
        u, v, du, dv = self.local(z, dz)
        return (self.b * v**2 * du - self.a * u**2 * dv) / 2

    def outflow_along(self, edge: Edge, ends: Array) -> Array:
        """From the edge's start to each of these parameters."""
        shares, weights = gauss(24 if edge.sweep else 2)
        t = np.multiply.outer(ends, shares)
        return self.outflow(edge.point(t), edge.velocity(t)) @ weights * ends


def _bending(region: Region) -> _Bending:
    """A homogeneous polynomial's integral is that of itself times r x dr, over its degree + 2."""
    t, weights = gauss(24)
    z = np.concatenate([edge.point(t) for edge in region.edges])
    dz = np.concatenate([edge.velocity(t) * weights for edge in region.edges])
    area = sum(map(enclosed, region.loops))
    centroid = complex(z @ (z.conj() * dz).imag / 3 / area)
    w = z - centroid
    swept = (w.conj() * dz).imag / 4
    axis = cmath.exp(0.5j * cmath.phase(w**2 @ swept))
    u, v, force = (w / axis).real, (w / axis).imag, 1j / axis
    return _Bending(area, centroid, axis, force.real / (u**2 @ swept), force.imag / (v**2 @ swept))


def _sources(region: Region, bending: _Bending) -> tuple[tuple[complex, float], ...]:
    """A place in each hole, and the strength of the logarithm that cancels the flow into it."""
    found = []
    for loop in region.loops:
        flows = [float(bending.outflow_along(edge, np.array(1.0))) for edge in loop]
        if enclosed(loop) < 0:
            found.append((_deep_in(loop, region), sum(flows) / math.tau))
    return tuple(found)


def _deep_in(hole: tuple[Edge, ...], region: Region) -> complex:
    start, step = Region((hole,)).chords
    middle, across = start + step / 2, -1j * step / abs(step)
    places = middle + across * region.run(middle + across * 1e-12, across, inside=False) / 2
    places = places[np.isfinite(places)]
    return complex(places[(region.clearance(places) * (region.winding(places) == 0)).argmax()])


@dataclass(frozen=True)
class _Gradient(Load):
    """The gradient of -(a u^3 + b v^3) / 6 + Re g, where g is i f and the holes' logarithms.

    Im g takes up the cubic's outflow along each loop. The energy is written so that it is
    stationary at the true g.
    """

    bending: _Bending
    sources: tuple[tuple[complex, float], ...]

    def _logarithms(self, z: Array) -> tuple[Array, Array]:
        """Their sum, continued along a chain of points, and its derivative."""
        value, slope = np.zeros((2, len(z)), complex)
        for place, strength in self.sources:
            value += strength * (np.log(abs(z - place)) + 1j * np.unwrap(np.angle(z - place)))
            slope += strength / (z - place)
        return value, slope

    def on_edge(self, region: Region, nodes: Nodes) -> tuple[Array, Array]:
        values, first = np.empty(len(nodes.z)), 0
        for loop in region.loops:
            chain, flows, passed = [], [], 0.0
            for index, edge in enumerate(loop, first):
                on = np.flatnonzero(nodes.edge == index)
                chain.append(on[nodes.t[on].argsort()])
                flow = passed + self.bending.outflow_along(edge, np.append(nodes.t[chain[-1]], 1))
                flows.append(flow[:-1])
                passed = flow[-1]
            order, first = np.concatenate(chain), first + len(loop)
            points = np.concatenate([[loop[0].start], nodes.z[order], [loop[0].start]])
            turned = self._logarithms(points)[0].imag
            values[order] = -np.concatenate(flows) - turned[1:-1]
            if abs(passed + turned[-1] - turned[0]) > 1e-6 * abs(values[order]).max():
                raise InputError(
                    "the section is in separate pieces, so no shear can pass between them. Add "
                    "the web that joins them."
                )
        own = (self._logarithms(nodes.z)[1] * nodes.dz).imag
        return values, -self.bending.outflow(nodes.z, nodes.dz) - own

    def energy(self, nodes: Nodes, value: Array, slope: Array, residual: Array) -> list[Array]:
        a, b, (u, v, du, dv) = self.bending.a, self.bending.b, self.bending.local(nodes.z, nodes.dz)
        logarithms, their_slope = self._logarithms(nodes.z)
        cubic, cubic_out = -(a * u**3 + b * v**3) / 6, self.bending.outflow(nodes.z, nodes.dz)
        rest, rest_out = logarithms.real - value.imag, ((their_slope + 1j * slope) * nodes.dz).imag
        inside = (a * u + b * v) * cubic * (u * dv - v * du) / 6
        return [inside, -cubic * cubic_out, -rest * (2 * cubic_out + rest_out)]


@dataclass(frozen=True)
class _Swirl(Load):
    """The stress function Re f - p is constant on each loop, where p = b u v^2 / 2 - a v^3 / 6.

    In thin walls its energy is minute, so it is added to `beside`, and judged against the sum.
    """

    bending: _Bending
    beside: float

    def _cubic(self, nodes: Nodes) -> tuple[Array, Array]:
        """p, and its gradient."""
        a, b, (u, v, _, _) = self.bending.a, self.bending.b, self.bending.local(nodes.z, nodes.dz)
        gradient = b * v**2 / 2 + 1j * (b * u * v - a * v**2 / 2)
        return b * u * v**2 / 2 - a * v**3 / 6, gradient * self.bending.axis

    def on_edge(self, region: Region, nodes: Nodes) -> tuple[Array, Array]:
        cubic, gradient = self._cubic(nodes)
        return cubic, (gradient.conj() * nodes.dz).real

    def energy(self, nodes: Nodes, value: Array, slope: Array, residual: Array) -> list[Array]:
        cubic, gradient = self._cubic(nodes)
        u, v, du, dv = self.bending.local(nodes.z, nodes.dz)
        inside = abs(gradient) ** 2 * (u * dv - v * du) / 6
        return [inside, (value.real - 2 * cubic) * (slope * nodes.dz).imag, np.array([self.beside])]
