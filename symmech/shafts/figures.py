"""A shaft's or a bar's sketch, and the diagrams of its resultant and its movement."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np
from sympy import Expr, S

from symmech import drawing
from symmech.core.scope import Scope
from symmech.drawing import LEFT, RIGHT, Diagram, Figure, Item, Sample, Sketch
from symmech.members.curve import Curve
from symmech.members.diagrams import diagram, distances, member_sample
from symmech.members.model import Stretch
from symmech.members.stiffness import Part
from symmech.members.theory import Variable
from symmech.notation.operations import X
from symmech.shafts.model import RodModel

_THICKEST = 0.045  # half the depth at which the member is drawn, over its length


def figures(model: RodModel, scope: Scope, curve: Callable[[Variable], Curve]) -> Iterator[Figure]:
    sample = cache(lambda: member_sample(scope, model.line, _proportions(model)))

    def strip(state: Variable) -> Diagram:
        return diagram(curve(state), sample(), state.dimension, shaded=state == model.pair.effort)

    caption = f"The {model.theory.noun} and its loads. Its depth is not to scale."
    yield Figure("problem", caption, lambda: sketch(model, sample()), "Problem")
    for state in model.theory.laws:
        yield Figure(
            state.noun.replace(" ", "_"), f"{state.noun.capitalize()}.", partial(strip, state)
        )


def _proportions(model: RodModel) -> dict[Expr, float]:
    """Springs that yield about as much as the member does."""
    rigidity = model.properties[model.rigidity][0].value.xreplace({X: model.length / 2})
    return {s.k * model.length / rigidity: 3.0 for s in model.restraints if s.k is not None}


def _depth(model: RodModel, part: Part) -> Expr:
    """Proportional to the size of a round section that is as stiff, unless it has a diameter."""
    sizes = part.shape.sizes if part.shape else {}
    own = (sizes[word] for word in ("diameter", "outer_diameter", "height") if word in sizes)
    power = S.One / (4 if model.pair.turns else 2)
    return next(own, (model.geometry(part) or part.factor) ** power)


def _body(model: RodModel, at: Sample) -> Iterator[Item]:
    outlines = []
    for span in model.spans:
        xs = np.linspace(at(span.start), at(span.end), 25)
        depths = [np.nan_to_num(at.along(_depth(model, part), X, xs)) for part in span.parts]
        outlines += [(xs, depth) for depth in sorted(depths, key=lambda depth: -depth.max())]
    scale = _THICKEST * at(model.length) / max(depth.max() for _, depth in outlines)
    for xs, depth in outlines:
        top = np.column_stack([xs, depth * scale])
        yield drawing.Region(np.vstack([top, top[::-1] * (1, -1)]))


def sketch(model: RodModel, at: Sample) -> Sketch:
    length = at(model.length)
    items = list(_body(model, at))
    for support in model.restraints:
        x = at(support.at)
        wall = LEFT if x == 0 else RIGHT if x == length else None
        if support.k is None:
            items.append(
                drawing.Support((x, 0), "fixed" if wall else "clamp", wall or drawing.DOWN)
            )
        else:
            kind: Any = "rotational_spring" if model.pair.turns else "spring"
            rate = at.shown(support.k, model.pair.rate_dimension)
            items.append(drawing.Support((x, 0), kind, wall or drawing.DOWN, rate))
    for load in model.point_loads:
        x, size = at(load.at), at(load.value)
        if size:
            words = at.shown(load.value if size > 0 else -load.value, model.pair.effort.dimension)
            inward = x == (0 if size > 0 else length)  # at an end, keep the arrow off the body
            sense = RIGHT if size > 0 else LEFT
            items.append(
                drawing.Arrow((x, 0), sense, words, not inward, model.pair.turns, length=0.7)
            )
    items += [item for load in model.spread_loads for item in _spread(model, load, at)]
    return Sketch([*items, *distances(model.line, at, -_THICKEST * length)])


def _spread(model: RodModel, load: Stretch, at: Sample) -> Iterator[Item]:
    """A row of short arrows above the member."""
    length, start, end = at(model.length), at(load.start), at(load.end)
    count = max(2, round(9 * (end - start) / length))
    xs = start + (end - start) * (np.arange(count) + 0.5) / count
    sizes = np.nan_to_num(at.along(load.value, X, xs))
    if not sizes.any():
        return
    y, double = 1.5 * _THICKEST * length, model.pair.turns
    for x, size in zip(xs, sizes / np.abs(sizes).max(), strict=True):
        if size:
            sense, reach = RIGHT if size > 0 else LEFT, 0.25 + 0.35 * abs(size)
            yield drawing.Arrow((x, y), sense, double=double, length=reach)
    value = load.value if sizes.sum() > 0 else -load.value
    words = at.shown(value, model.theory.load.dimension)
    yield drawing.Label(((start + end) / 2, 1.2 * y), words, drawing.UP)
