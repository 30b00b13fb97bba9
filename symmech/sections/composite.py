"""Shapes that the user draws: any polygon, and sums and differences of shapes."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from sympy import Float, S

from symmech.algebra.line import sides_of
from symmech.core.tables import listed
from symmech.errors import InputError, located, quoted
from symmech.notation.dimensions import LENGTH
from symmech.numeric import precise
from symmech.sections import outline
from symmech.sections.levels import OpenShapeError, extreme, open_order
from symmech.sections.merging import merged
from symmech.sections.outline import Loop
from symmech.sections.overlap import fault
from symmech.sections.reader import ShapeReader
from symmech.sections.shape import Shape

Found = TypeVar("Found")


def polygon(read: ShapeReader) -> Shape:
    holes = listed(read.table.get("holes"), f"{read.key}.holes")
    rings = {"points": read.raw("points")} | {f"holes[{n}]": h for n, h in enumerate(holes, 1)}
    loops = {word: _ring(read, raw, word) for word, raw in rings.items()}
    outer, *inner = (
        _by_values(read, partial(_anticlockwise, read, loop, word)) for word, loop in loops.items()
    )
    rims = [loop.reversed() for loop in inner]
    for word, loop in zip(loops, (outer, *inner), strict=True):
        _refuse_faults(
            read, [loop], f".{word}", "the outline crosses itself", "Put its points in order"
        )
    if rims:
        trouble = "a hole strays outside the outline, or overlaps another"
        _refuse_faults(read, [outer, *rims], ".holes", trouble, "Move it")
    return read.shape([outer, *rims])


def _by_values(read: ShapeReader, work: Callable[[], Found]) -> Found:
    """The work's result. An order that it needs comes from the values, and is then assumed."""
    values = read.scope.values
    while True:
        try:
            return work()
        except OpenShapeError as error:
            if error.gap is None or not error.gap.free_symbols <= set(values):
                raise
            size = precise.evaluate(error.gap, values)
            lower, upper = sides_of(error.gap if size >= 0 else -error.gap)
            if not read.scope.require(lower, upper, error.__str__, strict=bool(size)):
                raise


def _refuse_faults(
    read: ShapeReader, loops: list[Loop], word: str, trouble: str, remedy: str
) -> None:
    known = read.scope.known.given(*(gap for gap, _ in read.conditions))
    found = fault(loops, known, read.scope.values)
    if found is None:
        return
    if outline.symbols_in(loops):
        raise InputError(
            f"{read.key}{word}: {trouble}, for all the sizes that were tried. {remedy}, or say in "
            "`assume` how the sizes compare."
        )
    x, y = (read.scope.show(Float(value, 3), LENGTH) for value in found[:2])
    raise InputError(f"{read.key}{word}: {trouble}, near ({x}, {y}). {remedy}.")


def _ring(read: ShapeReader, raw: Any, word: str) -> Loop:
    key = f"{read.key}.{word}"
    points = [read.point(p, f"{word}[{n}]") for n, p in enumerate(listed(raw, key), 1)]
    loop = outline.polygon(points)
    if len(loop.edges) < 3:
        raise InputError(
            f"{key}: expected three or more points, as [[0, 0], [2, 0], [0, 1]], not {quoted(raw)}."
        )
    return loop


def _anticlockwise(read: ShapeReader, loop: Loop, word: str) -> Loop:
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
        raise InputError(
            f"{read.key}.{word}: it encloses no area, or crosses itself. Correct the points."
        )
    return loop if sense > 0 else Loop(loop.reversed().edges)


def _turn_at_hull(read: ShapeReader, loop: Loop) -> int | None:
    """The way that it turns at a corner of its convex hull, which is the way that it runs."""
    field, known = read.scope.field, read.scope.known
    corners = [(field(edge.start[0]), field(edge.start[1])) for edge in loop.edges]
    for axis, side in ((1, -1), (0, -1), (1, 1), (0, 1)):
        try:
            last = extreme((corner[axis] for corner in corners), side, known)
        except OpenShapeError:
            continue
        for k, (x, y) in enumerate(corners):
            (x0, y0), (x1, y1) = corners[k - 1], corners[(k + 1) % len(corners)]
            turn = (x - x0) * (y1 - y) - (y - y0) * (x1 - x)
            if not (x, y)[axis] - last and (sense := known.sign(turn)):
                return sense
    return None


def composite(read: ShapeReader, read_part: Callable[[object, str], Shape]) -> Shape:
    read.raw("add")
    parts = []
    for sign, word in ((1, "add"), (-1, "subtract")):
        for n, raw in enumerate(listed(read.table.get(word), f"{read.key}.{word}"), 1):
            key = f"{read.key}.{word}[{n}]"
            parts.append((sign, _positioned(read, read_part(raw, key), raw, key)))
    read.conditions += [condition for _, part in parts for condition in part.conditions]
    loops = [loop if sign > 0 else loop.reversed() for sign, part in parts for loop in part.loops]
    added = [part for sign, part in parts if sign > 0]
    if not added:
        raise InputError(f"{read.key}.add: it is empty. Give at least one shape.")
    trouble = "parts overlap, or one is taken away where there is no material"
    _refuse_faults(read, loops, "", trouble, "Move them with `at` or `corner`")
    if len(added) == 1:
        for _, cut in parts[1:]:
            _keep_inside(read, cut, added[0])
    shape = read.shape(loops, parts)
    if shape.known.sign(shape.moment(0, 0)) in (0, -1):
        raise InputError(f"{read.key}.subtract: no material is left. Take less away.")
    try:
        return replace(shape, loops=merged(loops, shape.known))
    except OpenShapeError as error:
        return replace(shape, doubt=error)


def _keep_inside(read: ShapeReader, cut: Shape, whole: Shape) -> None:
    """Assumes that the cut lies inside the whole, which orders their edges for the user."""
    why = "it reaches outside the shape that it is taken from. Move it, or make it smaller."
    for axis in (0, 1):
        with suppress(OpenShapeError):
            (low, high), (start, end) = whole.bounds(axis), cut.bounds(axis)
            for lower, upper in ((low, start), (end, high)):
                read.require(lower.expr, upper.expr, "subtract", why, strict=False)


def _positioned(whole: ShapeReader, part: Shape, raw: Any, key: str) -> Shape:
    if not part.loops:
        raise InputError(f"{key}: a {part.name} shape cannot be a part. Use a polygon.")
    read = ShapeReader(part.name, raw, whole.scope, key, whole.varying)
    if "at" not in read and "corner" not in read:
        return part
    word = read.one_of("at", "corner")
    x, y = read.point(raw[word], word)
    part = replace(part, inputs={**part.inputs, word: (x, y)})
    with located(key):
        if word == "corner":
            left, bottom = (_by_values(read, partial(part.bounds, axis))[0] for axis in (0, 1))
            x, y = x - left.expr, y - bottom.expr
        return part.placed(S.Zero, (x, y))
