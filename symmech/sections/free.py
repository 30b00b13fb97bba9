"""Shapes that the user draws: any polygon, and sums and differences of shapes."""

from __future__ import annotations

from typing import Any

from sympy import S

from symmech.core.tables import listed
from symmech.errors import InputError, located, quoted
from symmech.sections import outline
from symmech.sections.levels import OpenShapeError, extreme, open_order
from symmech.sections.outline import Loop
from symmech.sections.reader import Reader
from symmech.sections.shape import Shape
from symmech.sections.shapes import read_section


def polygon(read: Reader) -> Shape:
    holes = listed(read.table.get("holes"), f"{read.key}.holes")
    rings = {"points": read.raw("points")} | {f"holes[{n}]": h for n, h in enumerate(holes, 1)}
    loops = {word: _ring(read, raw, word) for word, raw in rings.items()}
    outer, *inner = (_anticlockwise(read, loop, word) for word, loop in loops.items())
    return read.shape([outer, *(loop.reversed() for loop in inner)])


def _ring(read: Reader, raw: Any, word: str) -> Loop:
    key = f"{read.key}.{word}"
    points = [read.point(p, f"{word}[{n}]") for n, p in enumerate(listed(raw, key), 1)]
    loop = outline.polygon(points)
    if len(loop.edges) < 3:
        raise InputError(
            f"{key}: expected three or more points, as [[0, 0], [2, 0], [0, 1]], not {quoted(raw)}."
        )
    return loop


def _anticlockwise(read: Reader, loop: Loop, word: str) -> Loop:
    field, known = read.scope.field, read.scope.known
    area = loop.moment(0, 0, field)
    sense = known.sign(area)
    if sense is None:
        sense = _turn_at_hull(read, loop)
        if not sense:
            with located(f"{read.key}.{word}"):
                raise open_order(area, known, "the way round that the points run")
        read.require(S.Zero, (area * sense).expr, word, "it encloses no area.")
    if not sense:
        raise InputError(f"{read.key}.{word}: it encloses no area. Correct the points.")
    return loop if sense > 0 else Loop(loop.reversed().edges)


def _turn_at_hull(read: Reader, loop: Loop) -> int | None:
    """A simple polygon runs the way that it turns at a corner of its convex hull."""
    field, known = read.scope.field, read.scope.known
    corners = [(field(edge.start[0]), field(edge.start[1])) for edge in loop.edges]
    for axis, side in ((1, -1), (0, -1), (1, 1), (0, 1)):
        try:
            last = extreme((corner[axis] for corner in corners), side, known)
        except OpenShapeError:
            continue
        for k, (x, y) in enumerate(corners):
            (x0, y0), (x1, y1) = corners[k - 1], corners[(k + 1) % len(corners)]
            if not (x, y)[axis] - last:
                if sense := known.sign((x - x0) * (y1 - y) - (y - y0) * (x1 - x)):
                    return sense
    return None


def composite(read: Reader) -> Shape:
    read.raw("add")
    parts = []
    for sign, word in ((1, "add"), (-1, "subtract")):
        for n, raw in enumerate(listed(read.table.get(word), f"{read.key}.{word}"), 1):
            parts.append((sign, _part(read, raw, f"{read.key}.{word}[{n}]")))
    read.conditions += [condition for _, part in parts for condition in part.conditions]
    loops = [loop if sign > 0 else loop.reversed() for sign, part in parts for loop in part.loops]
    return read.shape(loops, parts)


def _part(whole: Reader, raw: Any, key: str) -> Shape:
    part = read_section(raw, whole.scope, key, whole.varying, extra=("at", "corner"))
    if not part.loops:
        raise InputError(f"{key}: a {part.name} shape cannot be a part. Use a polygon.")
    read = Reader(part.name, raw, whole.scope, key, whole.varying)
    if "at" not in read and "corner" not in read:
        return part
    word = read.one_of("at", "corner")
    x, y = read.point(raw[word], word)
    with located(key):
        if word == "corner":
            x, y = x - part.bounds(0)[0].expr, y - part.bounds(1)[0].expr
        return part.placed(S.Zero, (x, y))
