"""A shaft's or a bar's sketch, and the diagrams of its resultant and its movement."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from sympy import Expr, S

from symmech.core import drawing
from symmech.core.drawing import LEFT, RIGHT, Figure, Item, Sample, Sketch
from symmech.core.drawing.members import diagram, distances, member_sample
from symmech.core.member import Stretch
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.shafts.model import SHAFT, Part, RodModel

if TYPE_CHECKING:
    from symmech.shafts.solution import RodSolution

_THICKEST = 0.045  # half the depth at which the member is drawn, over its length


def figures(solution: RodSolution) -> Iterator[Figure]:
    model, terms = solution._model, solution._terms
    sample = cache(lambda: member_sample(solution._scope, model.line, _proportions(model)))

    def strip(name: str, size: dim.Dimension) -> drawing.Diagram:
        return diagram(solution._curve(name), sample(), size, shaded=name == "resultant")

    caption = f"The {terms.noun} and its loads. Its depth is not to scale."
    yield Figure("problem", caption, lambda: sketch(model, sample()), "Problem")
    for word, name, size in (
        (terms.resultant, "resultant", terms.load_size),
        (terms.movement, "movement", terms.movement_size),
    ):
        yield Figure(word.replace(" ", "_"), f"{word.capitalize()}.", partial(strip, name, size))


def _proportions(model: RodModel) -> dict[Expr, float]:
    """Springs that yield about as much as the member does."""
    rigidity = model.rigidity()[0].value.xreplace({X: model.length / 2})
    return {s.k * model.length / rigidity: 3.0 for s in model.supports if s.k is not None}


def _depth(model: RodModel, part: Part) -> Expr:
    """Proportional to the size of a round section that is as stiff, unless it has a diameter."""
    sizes = part.shape.sizes if part.shape else {}
    own = (sizes[word] for word in ("diameter", "outer_diameter", "height") if word in sizes)
    power = S.One / (4 if model.terms is SHAFT else 2)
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
    terms, length = model.terms, at(model.length)
    items = list(_body(model, at))
    for support in model.supports:
        x = at(support.at)
        wall = LEFT if x == 0 else RIGHT if x == length else None
        if support.k is None:
            items.append(
                drawing.Support((x, 0), "fixed" if wall else "clamp", wall or drawing.DOWN)
            )
        else:
            kind: Any = "rotational_spring" if terms is SHAFT else "spring"
            rate = at.shown(support.k, terms.rate_size)
            items.append(drawing.Support((x, 0), kind, wall or drawing.DOWN, rate))
    for load in model.point_loads:
        x, size = at(load.at), at(load.value)
        if size:
            words = at.shown(load.value if size > 0 else -load.value, terms.load_size)
            inward = x == (0 if size > 0 else length)  # at an end, keep the arrow off the body
            sense = RIGHT if size > 0 else LEFT
            items.append(
                drawing.Arrow((x, 0), sense, words, not inward, terms is SHAFT, length=0.7)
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
    y, double = 1.5 * _THICKEST * length, model.terms is SHAFT
    for x, size in zip(xs, sizes / np.abs(sizes).max(), strict=True):
        if size:
            sense, reach = RIGHT if size > 0 else LEFT, 0.25 + 0.35 * abs(size)
            yield drawing.Arrow((x, y), sense, double=double, length=reach)
    value = load.value if sizes.sum() > 0 else -load.value
    words = at.shown(value, model.terms.load_size / dim.LENGTH)
    yield drawing.Label(((start + end) / 2, 1.2 * y), words, drawing.UP)
