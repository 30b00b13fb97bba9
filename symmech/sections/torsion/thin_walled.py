"""Thin walls. The membrane is flat over each cell, and a parabola across each open wall.

Round each cell the warping must close up: the integral of q ds / t is 2 G theta A (Bredt). The
cells carry the torque 2 A q each, and an open wall G theta b t^3 / 3.
Source: Boresi and Schmidt, Advanced Mechanics of Materials, chapter 6.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from sympy import Expr, S

from symmech.algebra.extremes import contenders, greatest
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination
from symmech.errors import InputError, quoted, suggest
from symmech.sections.levels import open_order
from symmech.sections.outline import Curved, Point
from symmech.sections.shape import Shape
from symmech.sections.torsion import laws, network
from symmech.sections.torsion.network import Cell, Wall
from symmech.sections.torsion.series import k1
from symmech.sections.torsion.theory import Torsion, root


class ThinWalled(Torsion):
    """`correction` multiplies the open walls' share of J. None gives each of them its own k1."""

    def __init__(
        self,
        shape: Shape,
        walls: tuple[Wall, ...],
        cells: tuple[Cell, ...],
        correction: Expr | None = S.One,
    ) -> None:
        super().__init__(shape)
        self.walls, self.cells, self.correction = walls, cells, correction
        #: For each closed wall, the cells whose flow runs along it (1) or against it (-1).
        self.beside: dict[int, dict[int, int]] = {}
        for number, cell in enumerate(cells):
            for index, way in cell:
                self.beside.setdefault(index, {})[number] = way
        self.open = [wall for index, wall in enumerate(walls) if index not in self.beside]

    @cached_property
    def areas(self) -> list[Frac]:
        return [network.enclosed(cell, self.walls, self.field) for cell in self.cells]

    @cached_property
    def circuits(self) -> list[dict[int, Frac]]:
        """For each cell, the integral of q ds / t as a sum over the cells' flows."""
        found: list[dict[int, Frac]] = []
        for cell in self.cells:
            circuit: dict[int, Frac] = defaultdict(lambda: self.field.zero)
            for index, way in cell:
                wall = self.walls[index]
                for n, sense in self.beside[index].items():
                    circuit[n] += way * sense * self.field(wall.length) / self.field(wall.thickness)
            found.append(dict(circuit))
        return found

    @cached_property
    def flows(self) -> list[Frac]:
        system = Elimination(self.field)
        for circuit, area in zip(self.circuits, self.areas, strict=True):
            system.impose(dict([*circuit.items(), (None, -laws.circulation(self.field.one, area))]))
        return list(system.values(range(len(self.cells))).values())

    @cached_property
    def closed_share(self) -> Frac:
        volumes = (area * q for area, q in zip(self.areas, self.flows, strict=True))
        return laws.torque(sum(volumes, self.field.zero))

    def coefficient(self, wall: Wall) -> Expr:
        """What multiplies an open wall's b t^3."""
        if self.correction is not None:
            return self.correction / 3
        return k1(self.shape.factored(self.field(wall.whole / wall.thickness)))

    def share(self, wall: Wall) -> Expr:
        """An open wall's part of J."""
        return laws.strip_constant(self.coefficient(wall), wall.length, wall.thickness)

    @cached_property
    def open_share(self) -> Frac:
        return sum((self.field(self.share(wall)) for wall in self.open), self.field.zero)

    @cached_property
    def constant(self) -> Expr:
        if self.cells and self.open and (self.closed_share + self.open_share).expr.free_symbols:
            return self.shape.factored(self.closed_share) + self.shape.factored(self.open_share)
        return self.shape.factored(self.closed_share + self.open_share)

    def flow(self, index: int) -> Frac:
        """From the wall's start to its end."""
        return sum(
            (self.flows[n] * way for n, way in self.beside.get(index, {}).items()), self.field.zero
        )

    def wall_stress(self, index: int) -> Frac:
        thickness = self.field(self.walls[index].thickness)
        if index not in self.beside:
            return thickness
        flow, ways = self.flow(index), list(self.beside[index].values())
        # Every cell's own flow is anticlockwise, by the maximum principle.
        sign = ways[0] if len(ways) == 1 else self.known.sign(flow)
        if sign is not None:
            return flow * sign / thickness
        return self.field(root(self.shape, flow**2)) / thickness

    @cached_property
    def peak(self) -> Expr:
        return greatest(map(self.wall_stress, self._candidates()), self.known, self.shape.factored)

    def _candidates(self) -> list[int]:
        """A shared wall carries less than a cell's flow, so it matters only if it is thinner."""

        def outdone(index: int, cell: int) -> bool:
            outer = (k for k, _ in self.cells[cell] if len(self.beside[k]) == 1)
            gaps = (self.walls[index].thickness - self.walls[k].thickness for k in outer)
            return any(self.known.sign(gap) in (0, 1) for gap in gaps)

        shared = {k for k, cells in self.beside.items() if len(cells) == 2}
        return [
            k
            for k in range(len(self.walls))
            if k not in shared or not all(outdone(k, cell) for cell in self.beside[k])
        ]

    @cached_property
    def peak_wall(self) -> Wall:
        stresses = {k: self.wall_stress(k) for k in self._candidates()}
        first, *rivals = contenders(
            stresses, lambda a, b: self.known.sign(stresses[a] - stresses[b])
        )
        if rivals:
            doubt = stresses[first] - stresses[rivals[0]]
            raise open_order(doubt, self.known, "the most stressed wall")
        return self.walls[first]

    @cached_property
    def peak_at(self) -> Point:
        edge = self.peak_wall.edge
        if isinstance(edge, Curved):
            x, y = edge.at((edge.first + edge.last) / 2)
        else:
            x, y = ((a + b) / 2 for a, b in zip(edge.start, edge.end, strict=True))
        return self.shape.factored(self.field(x)), self.shape.factored(self.field(y))

    def between(self, start: str, end: str, number: int | None) -> tuple[int, int]:
        """A wall's place in the list, with 1 if it runs from `start` to `end` and else -1."""
        names = {name for wall in self.walls for name in (wall.start, wall.end)}
        for name in (start, end):
            if name not in names:
                raise InputError(f"there is no node {quoted(name)}. {suggest(name, names)}")
        found = [k for k, wall in enumerate(self.walls) if {wall.start, wall.end} == {start, end}]
        if not found:
            raise InputError(
                f"no wall runs straight from {quoted(start)} to {quoted(end)}. Name two "
                "neighbouring nodes."
            )
        if (number is None and len(found) > 1) or (number or 1) > len(found):
            raise InputError(
                f"{len(found)} wall(s) join {quoted(start)} and {quoted(end)}. Say which by a "
                "third argument, counting from 1 in the order listed."
            )
        index = found[(number or 1) - 1]
        return index, 1 if self.walls[index].start == start else -1

    def phi(self, x: Expr, y: Expr) -> Expr:
        raise _wall_by_wall()

    def stress(self, x: Expr, y: Expr) -> Point:
        raise _wall_by_wall()


def _wall_by_wall() -> InputError:
    return InputError(
        "thin-wall theory gives no function of x and y. Ask for cell_flow(n), which is the stress "
        "function over a cell, or for wall_stress(A, B)."
    )
