"""Flexure by linear boundary elements: the second route to a shear factor from elasticity.

The stress is a quadratic field P, which has the right divergence and curl, plus the gradient of a
harmonic h whose outward slope cancels P on the edge. Green's third identity gives h there.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from symmech.numeric.quadrature import gauss
from symmech.sections.redrawn import Stroke
from symmech.verification.points import Array


def nodes_round(loops: Sequence[Sequence[Stroke]], count: int, refined: int = 1) -> list[Any]:
    """Each loop's nodes: about `count` times `refined` in all, crowded at a stroke's ends."""

    def share(stroke: Stroke) -> float:
        return float(abs(stroke.at(stroke.last) - stroke.at(stroke.first)) ** 0.7)

    def along(stroke: Stroke) -> Any:
        t = np.linspace(0, 1, refined * math.ceil(count * share(stroke) / total) + 1)[:-1]
        return stroke.at(stroke.first + (stroke.last - stroke.first) * t**2 * (3 - 2 * t))

    total = sum(share(stroke) for loop in loops for stroke in loop)
    return [np.concatenate([along(stroke) for stroke in loop]) for loop in loops]


def flexure_factor(rings: Sequence[Any], nu: float) -> float:
    """A times the integral of tau^2, under a unit force along y, inside these polygons."""
    owner = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
    after = np.concatenate([np.roll(np.flatnonzero(owner == n), -1) for n in range(len(rings))])
    z, (t, weights) = np.concatenate(rings), gauss(3)
    z = (z - z.mean()) / abs(z - z.mean()).max()

    def integral(f: Any) -> Any:
        """The integral of f dA, over triangles from the origin to each element."""
        doubled, (s, spans) = (z.conj() * z[after]).imag, gauss(4)
        points = (z[:, None] + (z[after] - z)[:, None] * t)[..., None] * s
        return doubled @ (f(points) @ (s * spans) @ weights)

    area = integral(lambda w: np.ones(w.shape))
    z = z - integral(lambda w: w) / area
    turn = np.exp(-0.5j * np.angle(integral(np.square)))  # onto the principal axes
    z, force, k = z * turn, 1j * turn, nu / (1 + nu)
    a, b = force.real / integral(lambda w: w.real**2), force.imag / integral(lambda w: w.imag**2)

    def quadratic(w: Any) -> Any:
        x, y = w.real, w.imag
        return -a * (x**2 - k * y**2) / 2 - k * b * x * y - 0.5j * b * (1 - k) * y**2

    step = z[after] - z
    w, normal = z[:, None] + step[:, None] * t, (-1j * step / abs(step))[:, None]
    slope = -(quadratic(w) * normal.conj()).real
    outer = [owner == n for n in range(len(rings)) if (z.conj() * step).imag[owner == n].sum() > 0]
    h = _harmonic(z, after, slope @ weights, 12 * slope @ (weights * (t - 0.5)), outer)
    h = h[:, None] * (1 - t) + h[after][:, None] * t
    # The integral of P . grad h, by parts and then by Green's second identity.
    cubic = (a * w.real**3 + b * w.imag**3) / 6
    cubic_slope = (a * w.real**2 * normal.real + b * w.imag**2 * normal.imag) / 2
    mixed = h * (cubic_slope - slope) - cubic * slope
    edge = abs(step) @ ((2 * mixed + h * slope) @ weights)
    return float(area * (integral(lambda w: abs(quadratic(w)) ** 2) + edge))


def _harmonic(z: Any, after: Any, mean: Array, rise: Array, pieces: Sequence[Any]) -> Any:
    """h at the nodes, from the mean of its outward slope on each element and the rise across it."""
    step, rows = z[after] - z, np.arange(len(z))
    length, place = abs(step), (z[:, None] - z) / step
    to_end, to_start = 1 - place, -place
    for ends in ((rows, rows), (after, rows)):
        to_end[ends] = to_start[ends] = 1
    cauchy = np.log(abs(to_end / to_start)) + 1j * np.angle(to_end / to_start)
    moment = place * cauchy
    level = np.log(abs(to_end) * length) - moment.real - 1
    tilted = -(place - 0.5 + (place - 1) * moment).real / 2
    matrix = (cauchy - moment).imag
    matrix[:, after] += moment.imag
    matrix[rows, rows] -= matrix.sum(axis=1)
    for piece in pieces:  # h has a free constant in each
        matrix += np.outer(piece, piece) / piece.sum()
    return np.linalg.solve(matrix, level @ (mean * length) + tilted @ (rise * length))
