"""The edge of a region cut into Gauss panels, each short beside its distance from the poles."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from symmech.numeric.quadrature import gauss
from symmech.sections.torsion.polygon.region import Array, Region, in_blocks
from symmech.sections.torsion.polygon.slots import Slot


@dataclass(frozen=True)
class Nodes:
    z: Array
    dz: Array  # the quadrature weight, along the edge
    panel: Array
    edge: Array
    t: Array  # the parameter on its edge


class Panels:
    def __init__(self, region: Region, poles: Array, slots: list[Slot]) -> None:
        self.region = region
        cuts = [np.linspace(0, 1, 2 + int(2 * abs(edge.sweep))) for edge in region.edges]
        edge = np.repeat(np.arange(len(cuts)), [len(t) - 1 for t in cuts])
        low, high = np.concatenate([t[:-1] for t in cuts]), np.concatenate([t[1:] for t in cuts])
        done = []
        while len(edge):
            middle = (low + high) / 2
            z, velocity = self._along(edge, middle)
            room = in_blocks(lambda b: abs(b[:, None] - poles).min(axis=1), z, len(poles))
            long = (abs(velocity) * (high - low) > 1.5 * room) & (high - low > 1e-14)
            done.append((edge[~long], low[~long], high[~long]))
            edge = np.tile(edge[long], 2)
            low, high = np.append(low[long], middle[long]), np.append(middle[long], high[long])
        self.edge, self.low, self.high = map(np.concatenate, zip(*done, strict=True))
        self.middle, velocity = self._along(self.edge, (self.low + self.high) / 2)
        self.length = abs(velocity) * (self.high - self.low)
        self.depth = np.minimum(region.run(self.middle, 1j * velocity / abs(velocity), True), 2)
        # The angle that a panel subtends at the poles counts the waves that the fit can have on it.
        first, last = (self._along(self.edge, t)[0] for t in (self.low, self.high))
        angles = np.angle((last[:, None] - poles) / (first[:, None] - poles))
        self.waves = abs(angles).sum(axis=1) / math.pi + sum(s.waves(first, last) for s in slots)

    def _along(self, edge: Array, t: Array) -> tuple[Array, Array]:
        z, velocity = np.empty(len(t), complex), np.empty(len(t), complex)
        for index in np.unique(edge):
            on, shape = edge == index, self.region.edges[index]
            z[on], velocity[on] = shape.point(t[on]), shape.velocity(t[on])
        return z, velocity

    def nodes(self, counts: Array) -> Nodes:
        counts = np.ceil(counts).astype(int)
        panel = np.repeat(np.arange(len(counts)), counts)
        share, weight = map(np.concatenate, zip(*map(gauss, counts.tolist()), strict=True))
        width = (self.high - self.low)[panel]
        t = self.low[panel] + width * share
        z, velocity = self._along(self.edge[panel], t)
        return Nodes(z, velocity * width * weight, panel, self.edge[panel], t)
