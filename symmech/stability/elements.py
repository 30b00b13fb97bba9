"""A column's buckling loads by finite elements: K y = P G y, with cubic elements in floats."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from symmech.stability.model import ColumnModel
from symmech.verification.points import Array, Point

_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_SHORTENING = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30


class Elements:
    """`loads` rise, and each column of `modes` holds the deflections at `places`."""

    def __init__(self, model: ColumnModel, point: Point, per_stretch: int) -> None:
        stations = sorted({point(station.expr) for station in model.line.chain})
        cuts = [np.linspace(a, b, per_stretch, endpoint=False) for a, b in pairwise(stations)]
        self.places: Array = np.append(np.concatenate(cuts), stations[-1])
        nodes = len(self.places)

        def node(position: float) -> int:
            return int(abs(self.places - position).argmin())

        # A node's freedoms are 2n and 2n + 1; right of a hinge the slope has one of its own.
        hinged = {node(point(h.at)): 2 * nodes + k for k, h in enumerate(model.hinges)}
        size = 2 * nodes + len(model.hinges)
        K, G = np.zeros((size, size)), np.zeros((size, size))
        ends = [(point(stretch.end), point(stretch.value)) for stretch in model.rigidity]
        for n, (start, end) in enumerate(pairwise(self.places)):
            h, EI = end - start, next(value for until, value in ends if until > (start + end) / 2)
            freedoms = [2 * n, hinged.get(n, 2 * n + 1), 2 * n + 2, 2 * n + 3]
            levers = np.outer([1, h, 1, h], [1, h, 1, h])
            K[np.ix_(freedoms, freedoms)] += EI / h**3 * _BENDING * levers
            G[np.ix_(freedoms, freedoms)] += _SHORTENING * levers / h
        free = np.diag(K) > 0
        for restraint in model.restraints:
            freedom = 2 * node(point(restraint.at)) + restraint.pair.turns
            if restraint.k is None:
                free[freedom] = False
            else:
                K[freedom, freedom] += point(restraint.k)
        inverse_root = np.linalg.inv(np.linalg.cholesky(K[np.ix_(free, free)]))
        values, vectors = np.linalg.eigh(inverse_root @ G[np.ix_(free, free)] @ inverse_root.T)
        buckles = values > 1e-12 * values[-1]
        self.loads: Array = 1 / values[buckles][::-1]
        modes = np.zeros((size, len(self.loads)))
        modes[free] = (inverse_root.T @ vectors)[:, buckles][:, ::-1]
        self.modes: Array = modes[: 2 * nodes : 2]
