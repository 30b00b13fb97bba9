"""Long, parallel-sided slots.

A slot needs several poles for every width of its length, but their residues vary smoothly. So one
even row of poles is given residues that follow a polynomial, and few unknowns remain. The row
fades out towards the slot's ends, where ordinary poles take over.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from symmech.sections.torsion.polygon.region import Array, Region, in_blocks

_SHORTEST, _LONGEST = 40, 5000  # in widths
_MARGIN = 9  # widths at each end that are left to ordinary poles as well


@dataclass(frozen=True)
class Slot:
    middle: complex
    half: complex  # from the middle to one end, along the axis
    width: float

    @property
    def slenderness(self) -> float:
        return 2 * abs(self.half) / self.width

    @property
    def degree(self) -> int:
        return int(12 + 2.2 * math.sqrt(self.slenderness))

    @cached_property
    def _places(self) -> Array:
        return np.linspace(-1, 1, int(7 * self.slenderness))

    @property
    def poles(self) -> Array:
        return self.middle + self.half * self._places

    @cached_property
    def patterns(self) -> Array:
        """A column of residues for each unknown."""
        from_end = (1 - abs(self._places)) * self.slenderness / 2
        fade = np.array([math.erfc((4.5 - d) / 0.9) / 2 for d in from_end])
        shares = self._places / (1 - 2 / self.slenderness)
        return np.polynomial.chebyshev.chebvander(shares, self.degree) * fade[:, None]

    def basis(self, z: Array) -> Array:
        poles, patterns = self.poles, self.patterns.astype(complex)
        return in_blocks(lambda block: 1 / (block[:, None] - poles) @ patterns, z, len(poles)).T

    def serves(self, z: Array) -> Array:
        local = (z - self.middle) / self.half * self.slenderness / 2
        return (abs(local.imag) < 0.5) & (abs(local.real) < self.slenderness / 2 - _MARGIN)

    def waves(self, first: Array, last: Array) -> Array:
        """How many of the polynomial's waves can fall between two points."""
        start, end = (np.arccos((z - self.middle) / self.half + 0j) for z in (first, last))
        return self.degree * abs((end - start).real) * np.exp(-2 * abs(end.imag)) / math.pi


def slots(region: Region) -> list[Slot]:
    found = []
    straight = [edge for edge in region.edges if not edge.sweep]
    for one, other in combinations(straight, 2):
        step = one.end - one.start
        far, near = (other.start - one.start) / step, (other.end - one.start) / step
        low, high, width = max(near.real, 0), min(far.real, 1), -near.imag
        facing = width > 0 and abs(far.imag - near.imag) < 1e-3 * width
        if facing and _SHORTEST * width < high - low < _LONGEST * width:
            middle = one.start + step * complex(low + high, -width) / 2
            slot = Slot(middle, step * (high - low - 2 * width) / 2, width * abs(step))
            if region.clearance(slot.poles[::3]).min() > 0.49 * slot.width:
                found.append(slot)
    return found
