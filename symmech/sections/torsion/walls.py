"""The shape `thin_walled`: named nodes, and straight or circular walls between them."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import combinations, pairwise

from sympy import Expr, S, atan2, cos, pi, sin

from symmech.algebra.frac import Frac
from symmech.core.tables import listed
from symmech.errors import InputError, located, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.numeric import precise
from symmech.sections.levels import OpenShapeError, compare, extreme, monotone
from symmech.sections.outline import Curved, Edge, Point, Straight, placed
from symmech.sections.reader import ShapeReader, refuse_keys
from symmech.sections.shape import Shape
from symmech.sections.torsion import network
from symmech.sections.torsion.centre_line import CentreLine
from symmech.sections.torsion.network import Value, Wall
from symmech.sections.torsion.theory import length
from symmech.sections.torsion.thin_walled import ThinWalled

MOST_WALLS = 400
_KEYS = "shape", "nodes", "walls", "thickness", "correction"
_WALL_KEYS = "start", "end", "thickness", "type", "centre", "angle"


@dataclass(frozen=True, eq=False)
class WalledShape(Shape):
    """Its material is taken to lie on the centre lines."""

    listed: tuple[Wall, ...] = ()
    correction: Expr | None = S.One

    @property
    def walls(self) -> tuple[Wall, ...]:
        if self.doubt:
            raise OpenShapeError(self.doubt)
        return self.listed

    def centre_lines(self) -> list[tuple[Edge, Expr]]:
        return [(wall.edge, wall.thickness) for wall in self.walls]

    def integrate(self, p: int, q: int) -> Frac:
        field = self.scope.field
        return sum((network.line_moment(wall, p, q, field) for wall in self.walls), field.zero)

    def bounds(self, axis: int) -> tuple[Frac, Frac]:
        parts = [part for wall in self.walls for part in monotone(wall.edge, axis, self.known)]
        values = [self.scope.field(end[axis]) for part in parts for end in (part.start, part.end)]
        return extreme(values, -1, self.known), extreme(values, 1, self.known)


def thin_walled(read: ShapeReader) -> Shape:
    refuse_keys(read.table, (*_KEYS, "at", "corner"), read.key, "the shape thin_walled")
    nodes, correction = _nodes(read), _correction(read)
    tables = listed(read.raw("walls"), f"{read.key}.walls")
    if not 0 < len(tables) <= MOST_WALLS:
        raise InputError(f"{read.key}.walls: give from 1 to {MOST_WALLS} walls.")
    walls, doubts = [], []
    for number, table in enumerate(tables, 1):
        try:
            walls.append(_wall(read, nodes, table, number))
        except OpenShapeError as error:
            doubts.append(error)
    ends = {str(table[which]) for table in tables for which in ("start", "end")}
    if idle := sorted(set(nodes) - ends):
        raise InputError(
            f"{read.key}.nodes: no wall ends at {quoted(idle[0])}. Add one, or remove it."
        )
    shape = WalledShape(read.scope, read.name, {}, (), (), tuple(read.conditions), key=read.key)
    if not doubts:
        try:
            walls, value = _joined(shape, nodes, walls)
        except OpenShapeError as error:
            doubts.append(error)
    if doubts:  # raised when a property is asked for, since the problem's values may settle it
        return replace(shape, doubt=doubts[0])
    cells = network.cells(walls, value)
    theory = partial(ThinWalled, walls=tuple(walls), cells=cells, correction=correction)
    return replace(shape, detail=theory, listed=tuple(walls), correction=correction)


def _nodes(read: ShapeReader) -> dict[str, Point]:
    table = read.raw("nodes")
    if not isinstance(table, Mapping) or not 0 < len(table) <= 2 * MOST_WALLS:
        raise InputError(
            f"{read.key}.nodes: expected a table such as {{ A = [0, 0], B = [2, 0] }}, of up to "
            f"{2 * MOST_WALLS} nodes."
        )
    return {str(name): read.point(point, f"nodes.{name}") for name, point in table.items()}


def _correction(read: ShapeReader) -> Expr | None:
    """None stands for each open wall's own k1."""
    raw = read.table.get("correction")
    if raw is None or raw == "k1":
        return None if raw else S.One
    factor = read.value(raw, "correction", dim.NUMBER)
    read.require(S.Zero, factor, "correction", 'it must be a positive number, or "k1".')
    return factor


def _wall(read: ShapeReader, nodes: Mapping[str, Point], table: object, number: int) -> Wall:
    word = f"walls[{number}]"
    key = f"{read.key}.{word}"
    if not isinstance(table, Mapping):
        raise InputError(
            f'{key}: expected a table such as {{ start = "A", end = "B", thickness = "t" }}.'
        )
    refuse_keys(table, _WALL_KEYS, key, "a wall")
    own = ShapeReader(
        read.name,
        {"thickness": read.table.get("thickness"), **table},
        read.scope,
        key,
        read.varying,
    )
    own.conditions = read.conditions
    start, end = (str(own.raw(which)) for which in ("start", "end"))
    for name in (start, end):
        if name not in nodes:
            raise InputError(f"{key}: there is no node {quoted(name)}. {suggest(name, nodes)}")
    thickness, curved = own.size("thickness"), "centre" in own or "angle" in own
    if table.get("type") not in (None, "arc" if curved else "straight"):
        raise InputError(
            f'{key}.type: a wall is "straight", or an "arc" with a centre or an angle.'
        )
    edge = _arc(own, nodes[start], nodes[end]) if curved else Straight(nodes[start], nodes[end])
    with located(key):
        size = _length(own.shape([]), edge)
    if not size:
        raise InputError(f"{key}: it has no length. Move a node, or give a centre for a circle.")
    if own.shape([]).known.sign(size - thickness) == -1 and not curved and len(nodes) == 2:
        raise InputError(f"{key}: it is thicker than it is long. Exchange the two sizes.")
    return Wall(start, end, edge, size, thickness, number, size, key)


def _length(shape: Shape, edge: Straight | Curved) -> Expr:
    field = shape.scope.field
    if isinstance(edge, Curved):
        sweep = field(edge.last - edge.first)
        return shape.factored(field(edge.a) * sweep * compare(sweep, field.zero, shape.known))
    dx, dy = (field(b - a) for a, b in zip(edge.start, edge.end, strict=True))
    if dx.is_zero() or dy.is_zero():
        return shape.factored((dx + dy) * compare(dx + dy, field.zero, shape.known, "its length"))
    return length(shape, dx, dy)


def _arc(read: ShapeReader, start: Point, end: Point) -> Curved:
    """Anticlockwise from start to end, unless the angle is negative."""
    shape, field = read.shape([]), read.scope.field
    sweep = read.angle("angle") if "angle" in read else None
    if sweep is not None:
        size = -sweep if shape.known.sign(sweep) == -1 else sweep
        why = "it must not be zero, nor more than a full turn. Correct it."
        read.require(S.Zero, size, "angle", why)
        read.require(size, 2 * pi, "angle", why, strict=False)
    if "centre" in read:
        centre = read.point(read.raw("centre"), "centre")
    elif sweep is None or field(sin(sweep / 2)).is_zero():
        raise InputError(f'{read.key}: a full circle needs the key "centre". Add it.')
    else:
        lean = cos(sweep / 2) / sin(sweep / 2)
        x, y = (
            start[0] + end[0] - lean * (end[1] - start[1]),
            start[1] + end[1] + lean * (end[0] - start[0]),
        )
        centre = shape.factored(field(x / 2)), shape.factored(field(y / 2))
    arm, last = ((point[0] - centre[0], point[1] - centre[1]) for point in (start, end))
    radius = field(length(shape, *map(field, arm)))
    if not radius or not (radius**2 - field(last[0] ** 2 + last[1] ** 2)).is_zero():
        raise InputError(
            f"{read.key}.centre: it must be exactly as far from one end as from the other. Correct "
            'it, or give only the "angle".'
        )
    if sweep is None:
        cross, dot = arm[0] * last[1] - arm[1] * last[0], arm[0] * last[0] + arm[1] * last[1]
        sweep = pi + atan2(*(shape.factored(-field(part) / radius**2) for part in (cross, dot)))
    elif not all(
        field(a - b).is_zero() for a, b in zip(placed(arm, sweep, centre), end, strict=True)
    ):
        raise InputError(
            f"{read.key}.angle: turning the start anticlockwise through it does not reach the end. "
            "Correct it; a clockwise arc has a negative angle."
        )
    first = atan2(*(shape.factored(field(part) / radius) for part in arm[::-1]))
    return Curved(centre, shape.factored(radius), shape.factored(radius), first, first + sweep)


def _joined(
    shape: Shape, nodes: Mapping[str, Point], walls: list[Wall]
) -> tuple[list[Wall], Value]:
    """The walls cut at the nodes that they pass through, and numbers at which none cross.

    The numbers only tell which walls bound which cell. Any independent loops give the same flows.
    """
    symbols = set().union(*(part.free_symbols for point in nodes.values() for part in point))
    symbols = symbols.union(*(wall.length.free_symbols for wall in walls))
    symbols = symbols.union(*(part.free_symbols for wall in walls for part in wall.edge.start))
    rng = random.Random(0)
    for _ in range(12 if len(symbols) > 1 else 1):
        point = shape.known.sample(symbols, rng) if symbols else {}
        value = cache(lambda expr, point=point: float(precise.evaluate(S(expr), point)))
        cut = [part for wall in walls for part in _cut(shape, wall, nodes, value)]
        lines = [(wall, CentreLine.of(wall, value)) for wall in cut]
        clash = next(((a, b) for (a, m), (b, n) in combinations(lines, 2) if m.crosses(n)), None)
        if clash is None:
            return cut, value
        first, second = clash
    raise InputError(
        f"{second.key}: it crosses or overlaps walls[{first.number}]. Put a node where they "
        "meet and end a wall there, or correct the nodes."
    )


def _cut(shape: Shape, wall: Wall, nodes: Mapping[str, Point], value: Value) -> Iterator[Wall]:
    line, field, edge = CentreLine.of(wall, value), shape.scope.field, wall.edge
    stops = []
    for name, point in nodes.items():
        z = complex(*map(value, point))
        if name in (wall.start, wall.end) or (share := line.share(z)) is None:
            continue
        if isinstance(edge, Curved):
            if line.passes(z):
                raise InputError(
                    f"{wall.key}: it passes through the node {quoted(name)}. Give it as two arcs "
                    "that meet there."
                )
            continue
        axis = int(abs((line.end - line.start).imag) > abs((line.end - line.start).real))
        low, at, high = (field(p[axis]) for p in (edge.start, point, edge.end))
        with located(wall.key):
            what = f"whether it passes through the node {quoted(name)}"
            if compare((at - low) * (high - at), field.zero, shape.known, what) > 0:
                stops.append((share, name))
    names = [wall.start, *(name for _, name in sorted(stops)), wall.end]
    for start, end in pairwise(names):
        part = Straight(nodes[start], nodes[end]) if stops else edge
        with located(wall.key):
            size = _length(shape, part) if stops else wall.length
        if not size:
            raise InputError(
                f"{wall.key}: the nodes {quoted(start)} and {quoted(end)} both lie on it at one "
                "point. Use one."
            )
        yield replace(wall, start=start, end=end, edge=part, length=size)
