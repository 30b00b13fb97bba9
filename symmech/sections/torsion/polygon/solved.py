"""A region's torsion in its own coordinates: J, the stress function, and the peak stress."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from symmech.errors import InputError
from symmech.sections.torsion.polygon.fit import Fit, fitted, good_fit
from symmech.sections.torsion.polygon.region import Array, Region

_FEW_EDGES = 6  # up to here more digits cost next to nothing
_MANY_EDGES = 150  # past here eight digits would take many seconds


@dataclass(frozen=True)
class Solved:
    region: Region

    @cached_property
    def _unit(self) -> Region:
        unit = self.region.moved(*self.region.frame)
        if unit.touches_itself:
            raise InputError(
                "the outline touches itself or a hole, and its torsion depends on whether the "
                "material is joined there. Leave a gap or a ligament, or describe a slit as a "
                "thin_walled shape."
            )
        return unit

    def _fitted(self, tolerance: float) -> Fit:
        return good_fit(self._unit, tolerance, "torsion", ", or describe it as a thin_walled shape")

    @cached_property
    def fit(self) -> Fit:
        count = len(self.region.edges)
        return self._fitted(
            1e-11 if count <= _FEW_EDGES else 9e-9 if count <= _MANY_EDGES else 9e-7
        )

    @cached_property
    def fine(self) -> Fit:
        """For phi and the stresses, whose errors go as the square root of J's."""
        count = len(self.fit.f.poles)
        if count > 400:
            return self.fit
        finer = fitted(self._unit, 1e-17 if count < 150 else 1e-12, for_stress=True)
        return finer if finer and finer.residual < self.fit.residual else self.fit

    @property
    def constant(self) -> float:
        return self.fit.constant * self.region.frame[1] ** 4

    @property
    def error(self) -> float:
        return self.fit.error

    @property
    def reentrant(self) -> list[complex]:
        return [corner.at for corner in self.region.reentrant]

    @cached_property
    def peak(self) -> tuple[float, complex, float]:
        """The greatest stress, its place, and its relative error from a comparison of two fits."""
        origin, size = self.region.frame
        coarse = self.fit if self.fine is not self.fit else self._fitted(self.fit.error * 100)
        (stress, z), rough = _peak(self.fine), _peak(coarse)[0]
        gain = min(1.0, 10 * self.fine.residual / coarse.residual)
        error = max(abs(rough - stress) * gain, self._slope_error(z)) / stress
        return stress * size, origin + z * size, error

    def values(self, name: str, x: Array, y: Array) -> Array:
        origin, size = self.region.frame
        z = (x + 1j * y - origin) / size
        with np.errstate(all="ignore"):
            if name == "Phi":
                found = self.fine.phi(z) * size**2
            else:
                slope = 1j * self.fine.stress(z) * size
                found = slope.real if name == "Phi_x" else slope.imag
        doubtful = np.flatnonzero(self._unit.winding(z) != 1)
        # A point on the edge has the material just beside it.
        around = z[doubtful, None] + 1e-9 * np.exp(1j * np.arange(0.1, 6.3, 0.7))
        outside = ~(self._unit.winding(around) == 1).any(axis=1)
        outside &= (abs(z[doubtful, None] - self._unit.chords[0]) > 1e-9).all(axis=1)
        found[doubtful[outside]] = np.nan
        return found

    def blur(self, name: str, x: float, y: float) -> float:
        origin, size = self.region.frame
        if name == "Phi":
            return 2 * self.fine.residual * size**2
        return self._slope_error((complex(x, y) - origin) / size) * size

    def _slope_error(self, z: complex) -> float:
        """The misfit's waves are about as long as the nearest pole is far."""
        return float(12 * self.fine.residual / abs(z - self.fine.f.poles).min(initial=1))

    def formula(self, name: str, x: str, y: str) -> str:
        (origin, size), f = self.region.frame, self.fine.f
        u, v = f"({x} - ({origin.real!r}))/{size!r}", f"({y} - ({origin.imag!r}))/{size!r}"
        z, power = f"({u} + {v}*sqrt(-1))", 1 if name == "Phi" else 2
        turn = {"Phi": 1, "Phi_x": 1, "Phi_y": 1j}[name]
        smooth: Array = f.polynomial if name == "Phi" else np.polyder(f.polynomial)
        residues = f.residues * (turn if name == "Phi" else -turn)
        terms = [
            f"{_complex(c)}/({z} - {_complex(p)})**{power}"
            for c, p in zip(residues, f.poles, strict=True)
        ]
        terms += [f"{_complex(c * turn)}*{z}**{n}" for n, c in enumerate(smooth[::-1])]
        rest = {"Phi": f"(({u})**2 + ({v})**2)/2", "Phi_x": u, "Phi_y": v}[name]
        return f"({size ** (3 - power)!r}*(re(Add({', '.join(terms)}), evaluate=False) - {rest}))"


def _complex(z: complex) -> str:
    return f"({float(z.real)!r} + {float(z.imag)!r}*sqrt(-1))"


def _peak(fit: Fit) -> tuple[float, complex]:
    """|grad phi|^2 is subharmonic, so it peaks on the edge; and not at a convex corner."""
    panels = fit.panels
    nodes = panels.nodes(np.full(len(panels.edge), 16))
    stress = abs(fit.stress(nodes.z)) * (panels.length > 1e-3 * panels.depth)[nodes.panel]
    edge_of, found = nodes.edge, []
    for index in np.unique(edge_of[stress > 0.98 * stress.max()]):
        best = np.argmax(stress * (edge_of == index))
        t, edge = nodes.t[best], panels.region.edges[index]
        reach = (panels.high - panels.low)[nodes.panel[best]] / 8
        for _ in range(8):
            trials = np.clip(t + reach * np.linspace(-1, 1, 17), 0, 1)
            values = abs(fit.stress(edge.point(trials)))
            t, reach = trials[values.argmax()], reach / 8
        found.append((float(values.max()), complex(edge.point(t))))
    # Of peaks that are equal by symmetry, the first.
    top = max(value for value, _ in found)
    return next(pair for pair in found if pair[0] > top * (1 - 1e-7))
