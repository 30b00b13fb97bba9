"""A beam's sketch, and its shear, moment, slope and deflection diagrams."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from sympy import Expr, Symbol

from symmech.beams.model import BeamModel, PointLoad
from symmech.beams.steps import Names
from symmech.core import drawing
from symmech.core.drawing import DOWN, LEFT, RIGHT, UP, Figure, Item, Sample, Sketch
from symmech.core.drawing.members import diagram, distances, member_sample
from symmech.core.member import Stretch
from symmech.core.steps import chain, joined
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.notation.operations import X

if TYPE_CHECKING:
    from symmech.beams.solution import BeamSolution

_MOST_NAMES = 9
_DIAGRAMS = {
    "shear": ("V", dim.FORCE, "Shear force."),
    "moment": ("M", dim.MOMENT, "Bending moment."),
    "slope": ("slope", dim.ANGLE, "Slope."),
    "deflection": ("y", dim.LENGTH, "Deflection."),
}


def figures(solution: BeamSolution) -> Iterator[Figure]:
    model = solution._model
    sample = cache(lambda: member_sample(solution._scope, model.line, _proportions(model)))

    def strip(name: str, size: dim.Dimension) -> drawing.Diagram:
        return diagram(solution._curve(name), sample(), size, shaded=name in ("V", "M"))

    yield Figure(
        "problem",
        "The beam and its loads.",
        lambda: sketch(model, sample(), solution._names),
        "Problem",
    )
    for name, (curve, size, caption) in _DIAGRAMS.items():
        yield Figure(name, caption, partial(strip, curve, size))


def _proportions(model: BeamModel) -> dict[Expr, float]:
    """Springs and shear that yield visibly, without swamping the bending."""
    length = model.length
    rigidity = model.rigidity[0].value.xreplace({X: length / 2})
    found = {
        r.k * length ** (1 if r.turns else 3) / rigidity: 5.0 if r.turns else 80.0
        for r in model.restraints
        if r.k is not None
    }
    shear = (s.value.xreplace({X: length / 2}) for s in model.shear_rigidity if s.value.is_finite)
    return found | {stiffness * length**2 / rigidity: 60.0 for stiffness in shear}


def sketch(model: BeamModel, at: Sample, names: Names | None = None) -> Sketch:
    """`names` are those of the reactions, to label the supports with."""
    items = [_body(model, at)]
    items += _supports(model, at, names or {})
    items += [drawing.Hinge((at(hinge), 0)) for hinge in model.hinges]
    items += [item for load in model.spread_loads for item in _spread(load, at)]
    items += [_point_load(load, model, at) for load in model.point_loads if at(load.value)]
    if isinstance(items[0], drawing.Region):
        items += [
            drawing.Label(
                (at((s.start + s.end) / 2), -0.016 * at(model.length)),
                at.shown(s.value, dim.RIGIDITY),
                DOWN,
                optional=True,
            )
            for s in model.rigidity
        ]
    return Sketch([*items, *distances(model.line, at)])


def _body(model: BeamModel, at: Sample) -> Item:
    """A line; or, where the stiffness varies, an outline whose depth goes as its cube root."""
    length = at(model.length)
    if len(model.rigidity) == 1 and not model.rigidity[0].value.has(X):
        return drawing.Path([(0, 0), (length, 0)], "member")
    places = [np.linspace(at(s.start), at(s.end), 15) for s in model.rigidity]
    sizes = (at.along(s.value, X, xs) for s, xs in zip(model.rigidity, places, strict=True))
    depths = np.cbrt(np.concatenate(list(sizes)))
    depths = np.minimum(depths / depths[np.isfinite(depths)].max(), 1.3)
    top = np.column_stack([np.concatenate(places), 0.016 * length * depths])
    return drawing.Region(np.vstack([top, top[::-1] * (1, -1)]))


def _supports(model: BeamModel, at: Sample, names: Names) -> Iterator[drawing.Support]:
    for restraint in {r.key: r for r in model.restraints}.values():
        x = at(restraint.at)
        wall = LEFT if x == 0 else RIGHT if x == at(model.length) else None
        kind: Any = restraint.support.removesuffix(" support").replace(" ", "_")
        ground = DOWN
        if kind in ("fixed", "guided", "rotational_spring") and wall:
            ground = wall
        elif kind == "fixed":
            kind = "clamp"
        size = dim.MOMENT if restraint.turns else dim.INTENSITY
        words: list[Any] = [names[r] for r in model.restraints if r.key == restraint.key and names]
        words = words if len(model.restraints) <= _MOST_NAMES else []
        if restraint.k is not None:
            rate = at.named(restraint.k, size)
            words.append(chain(Symbol("k"), "=", rate) if isinstance(rate, Measure) else rate)
        yield drawing.Support((x, 0), kind, ground, joined(words, ", "))


def _point_load(load: PointLoad, model: BeamModel, at: Sample) -> Item:
    point, positive = (at(load.at), 0), at(load.value) > 0
    size = at.named(load.value * (1 if positive else -1), dim.MOMENT if load.turns else dim.FORCE)
    if load.turns:
        return drawing.Turn(point, positive, size)
    return drawing.Arrow(point, UP if positive else DOWN, size, pulls=positive)


def _spread(load: Stretch, at: Sample) -> Iterator[drawing.Spread]:
    xs = np.linspace(at(load.start), at(load.end), 41)
    ys = np.nan_to_num(at.along(load.value, X, xs), posinf=0, neginf=0)
    if xs[0] == xs[-1] or not ys.any():
        return
    points, vectors = np.column_stack([xs, 0 * xs]), np.column_stack([0 * ys, ys])

    def size(value: Expr, sign: float) -> Any:
        return at.named(value if sign > 0 else -value, dim.INTENSITY) if at(value) else None

    if not load.value.has(X):
        yield drawing.Spread(points, vectors, size(load.value, ys[0]))
    elif not load.value.diff(X).has(X):
        first, last = (load.value.xreplace({X: end}) for end in (load.start, load.end))
        yield drawing.Spread(points, vectors, ends=(size(first, ys[0]), size(last, ys[-1])))
    else:
        yield drawing.Spread(
            points, vectors, at.shown(load.value if ys.sum() > 0 else -load.value, dim.INTENSITY)
        )
