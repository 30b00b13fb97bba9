"""The whole frame as one matrix problem in floats, for verification.

    B f + p = 0          every joint balances
    C f + B' u = d       the strains fit the joints' movements u, and the supports' movements d

f holds the reactions, each member's forces at its start, and last a 1 for the distributed loads.
Moments are over the frame's size and rotations times it, so that all entries are comparable.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from symmech.frames.model import Element, FrameModel, Restraint
from symmech.frames.stations import Stations, floats, unit
from symmech.verification.points import Array, Point

_COSTLY = ("torsion", "shear")  # their constants are not asked of a section in vain
_REFINEMENTS = 3  # for stiffnesses that lie far apart


class JointLoad(NamedTuple):
    """A force or a couple on a joint: a node, or (member, end) at a hinge."""

    joint: Hashable
    turns: bool
    vector: Array


@dataclass(frozen=True)
class Part:
    """Half the sum over its stations of first * second * weight is stored."""

    effect: str
    owner: str
    counted: bool
    columns: list[int]
    first: Array
    second: Array
    weights: Callable[[], Array]  # put off, since a section may take long over a stiffness


def joint(element: Element, end: int) -> Hashable:
    return (element, end) if element.hinged[end] else element.nodes[end]


def _null(matrix: Array) -> tuple[Array, Array]:
    """Columns that span what the matrix sends to nothing, and columns that span the rest."""
    _, sizes, rows = np.linalg.svd(np.linalg.qr(matrix, mode="r"))
    rank = int(np.sum(sizes > 1e-10))
    return rows[rank:].T, rows[:rank].T


class Matrices:
    def __init__(
        self, model: FrameModel, point: Point, freedoms: frozenset[int], count: int
    ) -> None:
        """`count` is the number of stations on a member."""
        self.model, self.point, self.freedoms = model, point, sorted(freedoms)
        self.members = {e: Stations(model, e, point, count) for e in model.elements}
        lengths = [member.length for member in self.members.values()]
        for spread in model.spread_loads:
            chain = [lengths[index] for index, _ in spread.chain]
            self.members[model.elements[spread.member]].carry(spread, chain)
        self.size = max(lengths) * count / 40  # so that two counts also round differently
        self.units = np.repeat([1, self.size], 3)
        self._rows: dict[Hashable, int] = {}
        self._entries: list[tuple[int, int, float]] = []
        self._count = 0
        self.parts: list[Part] = []
        #: For each member, its places in f, and the seven `resultants` that these stand for.
        self.unknowns = {e: self._add_member(member) for e, member in self.members.items()}
        self.reactions = {
            r: self._add_support(r) for r in model.restraints if r.freedoms <= freedoms
        }
        for datum in model.datums:
            swings = _null(self._balance()[:, :-1].T)[0]
            if abs(self.loading([self.held(datum)]) @ swings).max(initial=0) > 1e-8:
                self._add_support(datum)
        self.balance = self._balance()
        self.inverse = np.linalg.pinv(self.balance[:, :-1], 1e-11)
        self.imposed = np.zeros(self._count + 1)
        for r, column in self.reactions.items():
            self.imposed[column] = point(r.imposed.expr) * self.units[3 * r.turns]
        self.counted = [part for part in self.parts if part.counted]

    # ---- equilibrium

    def _enter(self, place: Hashable, turns: bool, block: Array, columns: Sequence[int]) -> None:
        for k, values in enumerate(block, 3 * turns):
            if k in self.freedoms:
                row = self._rows.setdefault((place, k), len(self._rows))
                scaled = zip(columns, values / self.units[k], strict=True)
                self._entries += [(row, column, value) for column, value in scaled]

    def _new_columns(self, count: int) -> list[int]:
        self._count += count
        return list(range(self._count - count, self._count))

    def _add_member(self, member: Stations) -> tuple[list[int], Array]:
        element = member.element
        if element.bends:
            basis = np.diag([*self.units, 1])[:, [*self.freedoms, 6]]
        else:
            basis = np.column_stack([[*member.tangent, 0, 0, 0, 0], np.eye(7)[6]])
        columns = [*self._new_columns(basis.shape[1] - 1), -1]
        places = np.array([np.zeros(3), member.end - member.start])
        start, end = member.resultants(np.array([0, member.length]), places) @ basis
        for k, exerted in enumerate((start, -end)):
            self._enter(element.nodes[k], False, exerted[:3], columns)
            if element.bends:
                self._enter(joint(element, k), True, exerted[3:], columns)
        forces = member.forces(member.s) @ basis / self.units[:, None]

        def weights(i: int, j: int) -> Array:
            return (
                member.compliance(i, j) * member.widths * member.length * self.units[[i, j]].prod()
            )

        for effect, counted, i, j in member.pairs():
            if {i, j} <= set(self.freedoms):
                stored = forces[:, i], forces[:, j], cache(partial(weights, i, j))
                self.parts.append(Part(effect, element.name, counted, columns, *stored))
        return columns, basis

    def held(self, restraint: Restraint) -> JointLoad:
        return JointLoad(
            restraint.node, restraint.turns, unit(floats(restraint.direction, self.point))
        )

    def _add_support(self, r: Restraint) -> int:
        columns, size = self._new_columns(1), self.units[3 * r.turns]
        self._enter(r.node, r.turns, self.held(r).vector[:, None] * size, columns)
        if r.k is not None:
            one, give = np.ones((1, 1)), np.array([size**2 / self.point(r.k)])
            self.parts.append(Part("springs", r.node, True, columns, one, one, lambda: give))
        return columns[0]

    def _balance(self) -> Array:
        found = np.zeros((len(self._rows), self._count + 1))
        for row, column, value in self._entries:
            found[row, column] += value
        return found

    def loading(self, loads: Iterable[JointLoad]) -> Array:
        """p. Its product with u is the work of these loads."""
        found = np.zeros(len(self._rows))
        for place, turns, vector in loads:
            for k, value in enumerate(vector, 3 * turns):
                if (place, k) in self._rows:
                    found[self._rows[place, k]] += value / self.units[k]
        return found

    # ---- compatibility

    def strains(self, forces: Array, parts: Iterable[Part]) -> Array:
        """C f, for one f or for a column each."""
        found, greatest = np.zeros_like(forces), abs(forces[:-1]).max(initial=0)
        for part in parts:
            carried = part.second @ forces[part.columns]
            if part.effect not in _COSTLY or abs(carried).max(initial=0) > 1e-13 * greatest:
                found[part.columns] += (part.first.T * part.weights()) @ carried
        return found

    @cached_property
    def _stages(self) -> list[tuple[Array, NDArray[Any], list[Part]]]:
        """Self-stresses with their stiffness: those that store counted energy, then the others."""
        free = _null(self.balance[:, :-1])[0]
        free = np.vstack([free, np.zeros(free.shape[1])])
        if not free.size:
            return []
        felt = [part.first[::5] @ free[part.columns] for part in self.counted]
        idle, working = _null(np.vstack([free[-1], *felt]))
        neglected = [part for part in self.parts if not part.counted]
        return [
            (states, np.linalg.inv(states.T @ self.strains(states, parts)), parts)
            for states, parts in ((free @ working, self.counted), (free @ idle, neglected))
            if states.size
        ]

    def solved(self, loads: Iterable[JointLoad], own: bool = False) -> Response:
        """With `own`, the distributed loads act and the supports move."""
        loading = self.loading(loads)
        imposed = self.imposed if own else np.zeros_like(self.imposed)
        forces = np.append(-self.inverse @ (loading + own * self.balance[:, -1]), float(own))
        greatest = abs(self.balance[:, -1]).max() if own else 0.0
        for states, stiffness, parts in self._stages:
            moved = imposed if parts is self.counted else np.zeros_like(imposed)
            greatest += abs(stiffness).max(initial=0) * abs(moved).max()
            for _ in range(_REFINEMENTS):
                forces -= states @ (stiffness @ (states.T @ (self.strains(forces, parts) - moved)))
        return Response(self, loading, imposed, forces, greatest + abs(forces[:-1]).max())

    @cached_property
    def own(self) -> Response:
        loads = self.model.node_loads
        return self.solved(
            (JointLoad(p.node, p.turns, floats(p.vector, self.point)) for p in loads), True
        )


@dataclass(frozen=True)
class Response:
    matrices: Matrices
    loading: Array
    imposed: Array
    forces: Array
    greatest_force: float

    @cached_property
    def strains(self) -> Array:
        return self.matrices.strains(self.forces, self.matrices.counted)

    @cached_property
    def movements(self) -> Array:
        return self.matrices.inverse.T @ (self.imposed - self.strains)[:-1]

    @cached_property
    def greatest_movement(self) -> float:
        between = abs(self.strains[-1]) / (self.greatest_force or 1)  # under a distributed load
        # The softest part turns the rounding of a force into a movement.
        gives = (
            np.median(p.weights()) * len(p.first)
            for p in self.matrices.counted
            if p.effect not in _COSTLY
        )
        rounding = 1e-5 * self.greatest_force * max(gives, default=0)
        return float(
            max(abs(self.movements).max(), abs(self.strains[:-1]).max(), between, rounding)
        )
