"""Prandtl's stress function on any region, for G theta = 1.

phi = Re f(z) - |z|^2 / 2 meets Poisson's equation for any analytic f. Here f is a polynomial plus
simple poles outside the material, fitted by least squares so that phi is constant on each loop.
Im f is the warping, and having no logarithm it is single-valued: that is the condition on a hole.

J is taken as the integral of |grad phi|^2, turned into a boundary integral. That exceeds the true
J by exactly the energy of the harmonic function which has the fit's residual on the edge. So its
error is of the second order in the residual, and any extension of the residual inwards bounds it.

The poles are placed as in Gopal and Trefethen's lightning method.
Flexure is fitted in the same way. A `Load` gives Re f on the edge, and the energy.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from symmech.errors import InputError
from symmech.sections.torsion.polygon.panels import Nodes, Panels
from symmech.sections.torsion.polygon.poles import Tracks
from symmech.sections.torsion.polygon.region import Array, Region, in_blocks
from symmech.sections.torsion.polygon.slots import Slot

DEGREE = 6
MOST_POLES = 1500
_ROUNDS = 7
_WORST = 1e-4
_EPS = float(np.finfo(float).eps)


@dataclass(frozen=True, eq=False)
class Rational:
    """The sum of residue / (z - pole), and a polynomial with its highest power first."""

    poles: Array
    residues: Array
    polynomial: Array

    def __call__(self, z: Array) -> Array:
        """Two rows: f and f'."""

        def both(block: Array) -> Array:
            inverse = 1 / (block[:, None] - self.poles)
            return np.stack([inverse @ self.residues, -(inverse * inverse) @ self.residues], 1)

        smooth = np.polyval(self.polynomial, z), np.polyval(np.polyder(self.polynomial), z)
        return in_blocks(both, z, len(self.poles)).T + smooth


@dataclass(frozen=True, eq=False)
class Fit:
    """The solution on a region of radius 1."""

    f: Rational = field(repr=False)
    constant: float  # the integral of the squared stress, which in torsion is J
    error: float  # the estimate of J's relative error
    residual: float  # the largest on the edge, which bounds phi's error
    panels: Panels = field(repr=False)
    energies: Array = field(repr=False)  # each panel's share of the error

    def phi(self, z: Array) -> Array:
        return self.f(z)[0].real - abs(z) ** 2 / 2

    def stress(self, z: Array) -> Array:
        """tau_zx + i tau_zy."""
        return -1j * (self.f(z)[1].conj() - z)


@dataclass(frozen=True)
class Load:
    """A twist, unless a subclass says otherwise."""

    def on_edge(self, region: Region, nodes: Nodes) -> tuple[Array, Array]:
        """What Re f must be, but for a constant on each loop; and its change along each dz."""
        return abs(nodes.z) ** 2 / 2, (nodes.z.conj() * nodes.dz).real

    def energy(self, nodes: Nodes, value: Array, slope: Array, residual: Array) -> list[Array]:
        """Terms that add up to the integral of the squared stress, given f and f' on the edge."""
        radial, outward = nodes.z.conj() * nodes.dz, (slope * nodes.dz).imag
        return [abs(nodes.z) ** 2 * radial.imag / 4, value.imag * radial.real, residual * outward]


_TWIST = Load()


@lru_cache(maxsize=32)
def fitted(
    region: Region, tolerance: float, for_stress: bool = False, load: Load = _TWIST
) -> Fit | None:
    """The first fit whose J is within the relative tolerance, or else the best that was found.

    None if the region is too intricate for any. The region must have radius 1. A fit
    `for_stress` is judged by its residual alone, whatever rounding does to J.
    """
    if len(region.edges) > MOST_POLES / 3:
        return None
    tracks, demand = Tracks(region), _Demand(math.log(1 / tolerance) / 2 + 1)
    # Large coefficients would bring rounding errors that J feels at the first order.
    penalty = (
        1e-13 if for_stress else min(10 * _EPS / math.sqrt(tolerance * region.thickness**3), 1e-8)
    )
    best, least, stalls = None, math.inf, 0
    for _ in range(_ROUNDS):
        poles = tracks.poles(demand, MOST_POLES)
        crowded = poles is None
        while poles is None and best is None and demand.base > 6:
            demand.base -= 0.5
            poles = tracks.poles(demand, MOST_POLES)
        if poles is None:
            break
        fit = _fit(region, load, demand.with_patches(poles, region), tracks.slots, penalty)
        misfit = fit.energies.sum()
        error = misfit if for_stress else fit.error
        stalled, stalls = error > least / 20, stalls + (error > least / 2)
        if error < least:
            best, least = fit, error
        only_rounding = misfit < max(tolerance / 2, error / 4)
        if least <= tolerance or crowded or only_rounding or stalls == 2:
            break
        demand.learn(fit, tolerance, stalled)
    return best


def good_fit(
    region: Region, tolerance: float, what: str, remedy: str = "", load: Load = _TWIST
) -> Fit:
    """As `fitted`, but refuses a region on which `what` would not have four digits."""
    fit = fitted(region, tolerance, load=load)
    if fit is None or not fit.error < _WORST:
        raise InputError(
            f"the outline is too intricate for its {what} to be found to four digits: it has very "
            f"many corners, or a very narrow slot or wall. Simplify it{remedy}."
        )
    return fit


class _Demand:
    """The accuracy asked of the poles: the same everywhere, and more where a fit fell short."""

    def __init__(self, base: float) -> None:
        self.base = base
        self.shortfalls: list[tuple[Array, Array, Array]] = []
        self.patches = np.empty(0, complex)

    def __call__(self, z: Array, clearance: Array) -> Array:
        wanted = np.full(len(z), self.base)
        for middle, length, lack in self.shortfalls:
            near = abs(z[:, None] - middle) - length < 2 * clearance[:, None]
            wanted += (near * lack).max(axis=1, initial=0)
        return wanted

    def learn(self, fit: Fit, tolerance: float, stalled: bool) -> None:
        panels, energies = fit.panels, fit.energies
        # The highest cap on a panel's error that leaves the sum well within the tolerance.
        ordered = np.sort(energies)
        capped = np.cumsum(ordered) + ordered * np.arange(len(ordered))[::-1]
        allowed = np.interp(tolerance / 4, np.append(0, capped), np.append(0, ordered))
        allowed = max(allowed, energies.max() * 1e-7)
        short = energies > allowed
        lack = np.minimum(np.log(energies[short] / allowed) / 2 + 0.7, 5)
        if stalled:
            self._patch(panels, energies > max(allowed, energies.max() / 30))
        self.shortfalls.append((panels.middle[short], panels.length[short], lack))

    def _patch(self, panels: Panels, worst: Array) -> None:
        """Where denser poles did not help, a singularity is nearer than they are: go closer."""
        nodes = panels.nodes(np.full(len(worst), 5))
        chosen = worst[nodes.panel]
        outward = -1j * nodes.dz / abs(nodes.dz) * panels.length[nodes.panel] / 3
        places = (nodes.z + outward)[chosen]
        clear = panels.region.clearance(places) > abs(outward[chosen]) / 2
        self.patches = np.append(self.patches, places[clear][:100])

    def with_patches(self, poles: Array, region: Region) -> Array:
        if not len(self.patches):
            return poles
        return np.append(poles, self.patches[region.winding(self.patches) == 0])


def _fit(region: Region, load: Load, poles: Array, slots: list[Slot], penalty: float) -> Fit:
    panels = Panels(region, poles, slots)
    f, levels = _least_squares(region, load, panels, poles, slots, penalty)
    # Other and finer nodes than those fitted, so that nothing hides between them.
    nodes = panels.nodes(np.maximum(3.5 * panels.waves + 6, 16))
    z, dz, ds = nodes.z, nodes.dz, abs(nodes.dz)
    value, slope = f(z)
    wanted, change = load.on_edge(region, nodes)
    residual = value.real - wanted - levels[region.loop_of[nodes.edge]]
    terms = load.energy(nodes, value, slope, residual)
    constant = math.fsum(np.concatenate(terms))

    # The energy of the residual, faded out linearly over the best depth that the wall allows.
    square = np.bincount(nodes.panel, residual**2 * ds) + 1e-300
    steep = np.bincount(nodes.panel, ((slope * dz).real - change) ** 2 / ds) + 1e-300
    depth = np.minimum(np.sqrt(3 * square / steep), np.minimum(panels.depth / 2, panels.length))
    energies = 2 * (square / depth + depth * steep / 3) / abs(constant)
    sizes = in_blocks(
        lambda b: abs(f.residues / (b[:, None] - f.poles)).sum(axis=1), z[::8], len(f.poles)
    )
    noise = (sizes + abs(f.polynomial).sum()) * ds[::8]
    rounding = 16 * _EPS * (math.sqrt(8 * (noise**2).sum()) + sum(abs(t).sum() for t in terms))
    error = float(energies.sum() + rounding / abs(constant))
    return Fit(f, constant, error, float(abs(residual).max()), panels, energies)


def _least_squares(
    region: Region, load: Load, panels: Panels, poles: Array, slots: list[Slot], penalty: float
) -> tuple[Rational, Array]:
    counts = 2.6 * panels.waves + 3
    nodes = panels.nodes(counts)
    z, panel = nodes.z, nodes.panel
    # Weighted as the error's energy is: by the wave, and by the wall's thickness where it is thin.
    weight = np.sqrt(abs(nodes.dz) * (counts / panels.length + 2 / panels.depth)[panel])
    powers = z ** np.arange(DEGREE, 0, -1)[:, None]
    basis = (
        np.vstack([powers, 1 / (z - poles[:, None]), *(slot.basis(z) for slot in slots)]) * weight
    )
    scale = 1 / np.linalg.norm(basis, axis=1)
    basis *= scale[:, None]
    loops = region.loop_of[nodes.edge] == np.arange(len(region.loops))[:, None]
    n, width = len(basis), 2 * len(basis) + len(loops)
    # The poles are nearly dependent, so a faint penalty on the coefficients keeps them small.
    system = np.zeros((width + 1, len(z) + width))
    system[:n, : len(z)], system[n : 2 * n, : len(z)] = basis.real, -basis.imag
    system[2 * n : width, : len(z)] = loops * -weight
    system[width, : len(z)] = weight * load.on_edge(region, nodes)[0]
    np.fill_diagonal(system[:width, len(z) :], penalty)
    triangle: Array = np.linalg.qr(system.T, mode="r")
    solved = np.zeros(width)
    for row in reversed(range(width)):
        known = triangle[row, row + 1 : width] @ solved[row + 1 :]
        solved[row] = (triangle[row, width] - known) / triangle[row, row]
    found, levels = (solved[:n] + 1j * solved[n : 2 * n]) * scale, solved[2 * n :]
    counts = np.cumsum([DEGREE, len(poles), *(slot.degree + 1 for slot in slots)])
    polynomial, residues, *tied = np.split(found, counts[:-1])
    rows = [slot.patterns @ part for slot, part in zip(slots, tied, strict=True)]
    every = np.concatenate([poles, *(slot.poles for slot in slots)])
    f = Rational(every, np.concatenate([residues, *rows]), np.append(polynomial, -levels[0]))
    return f, levels - levels[0]
