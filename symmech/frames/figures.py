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
from symmech.core.steps import Equation
from symmech.drawing import Figure, Item, Sample, Sketch
from symmech.drawing.items import Pen
from symmech.frames.diagrams import deflected, moments
from symmech.frames.drawn import Array, DrawnFrame, frame_sample
from symmech.frames.model import IN_PLANE, FrameModel, NodeLoad, Restraint
from symmech.frames.tidier import FrameTidier
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown

_MOST_DIMENSIONS = 5


def figures(model: FrameModel, scope: Scope, solved: Callable[[], FrameTidier]) -> Iterator[Figure]:
    """`solved` is called only for a figure that needs the forces."""
    drawn = cache(lambda: DrawnFrame(model, frame_sample(model, scope)))

    def bent() -> Sketch:
        lines = deflected(drawn(), solved().work)
        return Sketch([*_members(drawn(), "ghost"), *_supports(drawn()), *lines])

    def bending() -> Sketch:
        return Sketch([*moments(drawn(), solved()), *_members(drawn(), "member")])

    yield Figure("problem", "The frame and its loads.", lambda: sketch(drawn()), "Problem")
    if model.node_loads or model.spread_loads or any(r.imposed for r in model.restraints):
        if model.loaded == IN_PLANE and any(e.bends for e in model.elements):
            yield Figure("moment", "Bending moment, drawn on the side in tension.", bending)
        yield Figure("deflection", "The deflected shape, exaggerated.", bent)


def sketch(drawn: DrawnFrame) -> Sketch:
    model = drawn.model
    items = [*_members(drawn, "member"), *_supports(drawn), *_hinges(drawn)]
    items += [item for load in model.node_loads for item in _node_load(drawn, load)]
    items += [*_spreads(drawn), *_dimensions(drawn)]
    items += [
        drawing.Label(drawn.shown(point), Symbol(name), drawn.shown(drawn.outward(name)))
        for name, point in drawn.nodes.items()
    ]
    return Sketch(items)


def _members(drawn: DrawnFrame, pen: Pen) -> Iterator[Item]:
    for element in drawn.model.elements:
        points = drawn.points(element)
        if element.kind == "spring":
            points = drawn.coiled(points[0], points[-1])
        thin = pen == "member" and not element.bends
        yield drawing.Path(drawn.shown(points), "outline" if thin else pen)


def _hinges(drawn: DrawnFrame) -> Iterator[Item]:
    model = drawn.model
    pinned = {r.node for r in model.restraints}
    for name, point in drawn.nodes.items():
        ends = [(e, k) for e in model.elements for k in (0, 1) if e.nodes[k] == name]
        free = [(e, k) for e, k in ends if e.hinged[k] or not e.bends]
        if len(ends) - len(free) > 1:  # the others run on past the hinge
            for element, end in free:
                yield drawing.Hinge(
                    drawn.shown(point + drawn.leaving(element, end) * drawn.size / 40)
                )
        elif free and (name not in pinned or any(e.bends for e, _ in ends)):
            yield drawing.Hinge(drawn.shown(point))


def _supports(drawn: DrawnFrame) -> Iterator[Item]:
    model, at = drawn.model, drawn.at
    for key in dict.fromkeys(r.key for r in model.restraints):
        held = [r for r in model.restraints if r.key == key]
        first = held[0]
        kind: Any = first.support.removesuffix(" support").replace(" ", "_")
        away = drawn.outward(first.node)
        spokes = drawn.spokes(first.node)
        on_arc = any(e.kind == "arc" and first.node in e.nodes for e in model.elements)
        if kind == "fixed" and len(spokes) == 2 and spokes[0] @ spokes[1] < -0.99 and not on_arc:
            kind = "clamp"
        size = dim.MOMENT if first.turns else dim.INTENSITY
        rate = None if first.k is None else at.named(first.k, size)
        ground = _ground(drawn, first, away, spokes)
        yield drawing.Support(drawn.shown(drawn.nodes[first.node]), kind, drawn.shown(ground), rate)


def _ground(drawn: DrawnFrame, held: Restraint, away: Array, spokes: list[Array]) -> Array:
    if held.support in ("roller", "spring", "guided support") and not held.turns:
        line = drawn.vector(held.direction)
        lean = line @ away if abs(line @ away) > 0.3 else line @ drawn.down or -line.sum()
        return line * np.sign(lean)
    if held.support != "pin":
        return away
    # A pin stands on the ground, unless a member is in the way.
    choices = [drawn.down, -drawn.down, np.array([-1.0, 0, 0]), np.array([1.0, 0, 0])]
    return next((way for way in choices if all(way @ spoke < 0.45 for spoke in spokes)), away)


def _node_load(drawn: DrawnFrame, load: NodeLoad) -> Iterator[Item]:
    at, point = drawn.at, drawn.shown(drawn.nodes[load.node])
    for axis, part in enumerate(load.vector):
        if sign := np.sign(at(part.expr)):
            size = at.named(part.expr * int(sign), dim.MOMENT if load.turns else dim.FORCE)
            way = np.eye(3)[axis] * sign
            if load.turns and not drawn.in_space:
                yield drawing.Turn(point, bool(sign > 0), size)
            else:
                lean = way @ drawn.outward(load.node)
                outside = way @ (drawn.nodes[load.node] - drawn.middle) > drawn.size / 4
                pulls = bool(lean > 0.1 or (lean > -0.1 and outside))
                yield drawing.Arrow(point, drawn.shown(way), size, pulls, double=load.turns)


def _spreads(drawn: DrawnFrame) -> Iterator[Item]:
    at = drawn.at
    for spread in drawn.model.spread_loads:
        element = drawn.model.elements[spread.member]
        points, t = drawn.points(element), element.path.along.t
        for word, value in spread.intensity.items():
            sizes = np.nan_to_num(at.along(value, t, drawn.ts(element)), posinf=0, neginf=0)
            ways = drawn.axes(element)[1] if word == "normal" else np.eye(3)["xyz".index(word[1])]
            arrows = drawn.shown(points), drawn.shown(sizes[:, None] * ways)
            if ends := spread.ends(word, element.path):
                first, last = (
                    at.named(end.expr * int(np.sign(at(end.expr))), dim.INTENSITY) if end else None
                    for end in ends
                )
                yield drawing.Spread(*arrows, ends=(first, last))
            elif sizes.any():
                words = _intensity(at, value * (1 if sizes.sum() > 0 else -1), t)
                yield drawing.Spread(*arrows, words)


def _intensity(at: Sample, value: Expr, t: Expr) -> Shown | Equation:
    return at.shown(value, dim.INTENSITY) if value.has(t) else at.named(value, dim.INTENSITY)


def _dimensions(drawn: DrawnFrame) -> Iterator[Item]:
    model, at = drawn.model, drawn.at
    arcs = {e.path.scale.expr: e for e in reversed(model.elements) if e.kind == "arc"}
    for radius, element in arcs.items():
        points = drawn.points(element)
        start, end = map(drawn.shown, (drawn.centre(element), points[len(points) * 3 // 8]))
        yield drawing.Distance(start, end, at.named(radius, dim.LENGTH), None)
    straight = [e for e in model.elements if e.kind != "arc"]
    if drawn.in_space:
        for element in straight if len(straight) <= _MOST_DIMENSIONS else ():
            middle = drawn.shown(drawn.points(element).mean(axis=0))
            yield drawing.Label(
                middle, at.named(element.path.length.expr, dim.LENGTH), optional=True
            )
        return
    names = [name for name in model.nodes if any(name in e.nodes for e in straight)]
    for axis, side in enumerate((drawing.DOWN, drawing.LEFT)):
        # Of the nodes at each level, the one nearest the dimension line.
        nearest = sorted(names, key=lambda name: -drawn.nodes[name][1 - axis])
        levels = {round(drawn.nodes[n][axis] / drawn.size, 9): n for n in nearest}
        order = [levels[level] for level in sorted(levels)]
        for first, second in pairwise(order) if len(order) <= _MOST_DIMENSIONS + 1 else ():
            gap = list(model.nodes[second] - model.nodes[first])[axis]
            start, end = (drawn.shown(drawn.nodes[name]) for name in (first, second))
            yield drawing.Distance(start, end, at.named(gap.expr, dim.LENGTH), side)
