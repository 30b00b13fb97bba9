"""A frame's sketch, its bending moments and its deflected shape."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from symmech import drawing
from symmech.core.scope import Scope
from symmech.drawing import Figure, Item, Sample, Sketch
from symmech.frames.forms import Forms
from symmech.frames.model import IN_PLANE, FrameModel, NodeLoad, Restraint
from symmech.frames.outline import Array, Outline, frame_sample
from symmech.frames.response import deflected, moments
from symmech.notation import dimensions as dim

_MOST_DIMENSIONS = 5


def figures(model: FrameModel, scope: Scope, solved: Callable[[], Forms]) -> Iterator[Figure]:
    """`solved` is called only for a figure that needs the forces."""
    outline = cache(lambda: Outline(model, frame_sample(model, scope)))

    def bent() -> Sketch:
        lines = deflected(outline(), solved().work)
        return Sketch([*_members(outline(), "ghost"), *_supports(outline()), *lines])

    def bending() -> Sketch:
        return Sketch([*moments(outline(), solved()), *_members(outline(), "member")])

    yield Figure("problem", "The frame and its loads.", lambda: sketch(outline()), "Problem")
    if model.node_loads or model.spread_loads or any(r.imposed for r in model.restraints):
        if model.loaded == IN_PLANE and any(e.bends for e in model.elements):
            yield Figure("moment", "Bending moment, drawn on the side in tension.", bending)
        yield Figure("deflection", "The deflected shape, exaggerated.", bent)


def sketch(outline: Outline) -> Sketch:
    model = outline.model
    items = [*_members(outline, "member"), *_supports(outline), *_hinges(outline)]
    items += [item for load in model.node_loads for item in _node_load(outline, load)]
    items += [*_spreads(outline), *_dimensions(outline)]
    items += [
        drawing.Label(outline.shown(point), Symbol(name), outline.shown(outline.outward(name)))
        for name, point in outline.nodes.items()
    ]
    return Sketch(items)


def _members(outline: Outline, pen: Any) -> Iterator[Item]:
    for element in outline.model.elements:
        points = outline.points(element)
        if element.kind == "spring":
            points = outline.coiled(points[0], points[-1])
        thin = pen == "member" and not element.bends
        yield drawing.Path(outline.shown(points), "outline" if thin else pen)


def _hinges(outline: Outline) -> Iterator[Item]:
    model = outline.model
    pinned = {r.node for r in model.restraints}
    for name, point in outline.nodes.items():
        ends = [(e, k) for e in model.elements for k in (0, 1) if e.nodes[k] == name]
        free = [(e, k) for e, k in ends if e.hinged[k] or not e.bends]
        if len(ends) - len(free) > 1:  # the others run on past the hinge
            for element, end in free:
                yield drawing.Hinge(
                    outline.shown(point + outline.leaving(element, end) * outline.size / 40)
                )
        elif free and (name not in pinned or any(e.bends for e, _ in ends)):
            yield drawing.Hinge(outline.shown(point))


def _supports(outline: Outline) -> Iterator[Item]:
    model, at = outline.model, outline.at
    for key in dict.fromkeys(r.key for r in model.restraints):
        held = [r for r in model.restraints if r.key == key]
        first = held[0]
        kind: Any = first.support.removesuffix(" support").replace(" ", "_")
        away = outline.outward(first.node)
        spokes = outline.spokes(first.node)
        if kind == "fixed" and len(spokes) == 2 and spokes[0] @ spokes[1] < -0.99:
            kind = "clamp" if first.node not in _ring_nodes(model) else kind
        size = dim.MOMENT if first.turns else dim.INTENSITY
        rate = None if first.k is None else at.named(first.k, size)
        ground = _ground(outline, first, away, spokes)
        yield drawing.Support(
            outline.shown(outline.nodes[first.node]), kind, outline.shown(ground), rate
        )


def _ring_nodes(model: FrameModel) -> set[str]:
    return {node for element in model.elements if element.kind == "arc" for node in element.nodes}


def _ground(outline: Outline, held: Restraint, away: Array, spokes: list[Array]) -> Array:
    if held.support in ("roller", "spring", "guided support") and not held.turns:
        line = outline.vector(held.direction)
        lean = line @ away if abs(line @ away) > 0.3 else line @ outline.down or -line.sum()
        return line * np.sign(lean)
    if held.support != "pin":
        return away
    # A pin stands on the ground, unless a member is in the way.
    choices = [outline.down, -outline.down, np.array([-1.0, 0, 0]), np.array([1.0, 0, 0])]
    return next((way for way in choices if all(way @ spoke < 0.45 for spoke in spokes)), away)


def _node_load(outline: Outline, load: NodeLoad) -> Iterator[Item]:
    at, point = outline.at, outline.shown(outline.nodes[load.node])
    for axis, part in enumerate(load.vector):
        if sign := np.sign(at(part.expr)):
            size = at.named(part.expr * int(sign), dim.MOMENT if load.turns else dim.FORCE)
            way = np.eye(3)[axis] * sign
            if load.turns and not outline.in_space:
                yield drawing.Turn(point, bool(sign > 0), size)
            else:
                lean = way @ outline.outward(load.node)
                outside = way @ (outline.nodes[load.node] - outline.middle) > outline.size / 4
                pulls = bool(lean > 0.1 or (lean > -0.1 and outside))
                yield drawing.Arrow(point, outline.shown(way), size, pulls, double=load.turns)


def _spreads(outline: Outline) -> Iterator[Item]:
    at = outline.at
    for spread in outline.model.spread_loads:
        element = outline.model.elements[spread.member]
        points, t = outline.points(element), element.path.along.t
        for word, value in spread.intensity.items():
            sizes = np.nan_to_num(at.along(value, t, outline.ts(element)), posinf=0, neginf=0)
            ways = outline.axes(element)[1] if word == "normal" else np.eye(3)["xyz".index(word[1])]
            arrows = outline.shown(points), outline.shown(sizes[:, None] * ways)
            if ends := spread.ends(word, element.path):
                first, last = (
                    at.named(end.expr * int(np.sign(at(end.expr))), dim.INTENSITY) if end else None
                    for end in ends
                )
                yield drawing.Spread(*arrows, ends=(first, last))
            elif sizes.any():
                words = _intensity(at, value * (1 if sizes.sum() > 0 else -1), t)
                yield drawing.Spread(*arrows, words)


def _intensity(at: Sample, value: Expr, t: Expr) -> Any:
    return at.shown(value, dim.INTENSITY) if value.has(t) else at.named(value, dim.INTENSITY)


def _dimensions(outline: Outline) -> Iterator[Item]:
    model, at = outline.model, outline.at
    arcs = {e.path.scale.expr: e for e in reversed(model.elements) if e.kind == "arc"}
    for radius, element in arcs.items():
        points = outline.points(element)
        start, end = map(outline.shown, (outline.centre(element), points[len(points) * 3 // 8]))
        yield drawing.Distance(start, end, at.named(radius, dim.LENGTH), None)
    straight = [e for e in model.elements if e.kind != "arc"]
    if outline.in_space:
        for element in straight if len(straight) <= _MOST_DIMENSIONS else ():
            middle = outline.shown(outline.points(element).mean(axis=0))
            yield drawing.Label(
                middle, at.named(element.path.length.expr, dim.LENGTH), optional=True
            )
        return
    names = [name for name in model.nodes if any(name in e.nodes for e in straight)]
    for axis, side in enumerate((drawing.DOWN, drawing.LEFT)):
        # Of the nodes at each level, the one nearest the dimension line.
        nearest = sorted(names, key=lambda name: -outline.nodes[name][1 - axis])
        levels = {round(outline.nodes[n][axis] / outline.size, 9): n for n in nearest}
        order = [levels[level] for level in sorted(levels)]
        for first, second in pairwise(order) if len(order) <= _MOST_DIMENSIONS + 1 else ():
            gap = list(model.nodes[second] - model.nodes[first])[axis]
            start, end = (outline.shown(outline.nodes[name]) for name in (first, second))
            yield drawing.Distance(start, end, at.named(gap.expr, dim.LENGTH), side)
