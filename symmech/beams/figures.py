"""A beam's sketch, and its shear, moment, slope and deflection diagrams."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from symmech import drawing
from symmech.core.scope import Scope
from symmech.core.steps import chain, joined
from symmech.drawing import DOWN, LEFT, RIGHT, UP, Figure, Item, Sample, Sketch
from symmech.members.curve import Curve
from symmech.members.diagrams import diagram, distances, member_sample
from symmech.members.model import MemberModel, PointLoad, Stretch
from symmech.members.solved import Names
from symmech.members.theories import foundation
from symmech.members.theories.bending import EI, GA
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.notation.operations import X

_MOST_NAMES = 9
_DIAGRAMS = {
    "shear": (dim.FORCE, "Shear force."),
    "moment": (dim.MOMENT, "Bending moment."),
    "slope": (dim.ANGLE, "Slope."),
    "deflection": (dim.LENGTH, "Deflection."),
}


def figures(
    model: MemberModel, scope: Scope, names: Names, curves: Mapping[str, Callable[[], Curve]]
) -> Iterator[Figure]:
    sample = cache(lambda: member_sample(scope, model.line, _proportions(model)))

    def strip(name: str, size: dim.Dimension) -> drawing.Diagram:
        return diagram(curves[name](), sample(), size, shaded=name in ("shear", "moment"))

    yield Figure(
        "problem", "The beam and its loads.", lambda: sketch(model, sample(), names), "Problem"
    )
    for name, (size, caption) in _DIAGRAMS.items():
        yield Figure(name, caption, partial(strip, name, size))


def _proportions(model: MemberModel) -> dict[Expr, float]:
    """Springs and shear that yield visibly, without swamping the bending."""
    length = model.length
    rigidity = model.properties[EI][0].value.xreplace({X: length / 2})
    found = {
        r.k * length ** (1 if r.pair.turns else 3) / rigidity: 5.0 if r.pair.turns else 80.0
        for r in model.restraints
        if r.k is not None
    }
    shear = (s.value.xreplace({X: length / 2}) for s in model.properties.get(GA, ()))
    found |= {s.value * length**4 / rigidity: 800.0 for s in model.properties.get(foundation.k, ())}
    return found | {stiffness * length**2 / rigidity: 60.0 for stiffness in shear}


def sketch(model: MemberModel, at: Sample, names: Names | None = None) -> Sketch:
    """`names` are those of the reactions, to label the supports with."""
    items = [_body(model, at)]
    items += _supports(model, at, names or {})
    items += [
        item for bed in model.properties.get(foundation.k, ()) for item in _bed(bed, model, at)
    ]
    items += [drawing.Hinge((at(hinge.at), 0)) for hinge in model.hinges]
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
            for s in model.properties[EI]
        ]
    return Sketch([*items, *distances(model.line, at)])


def _body(model: MemberModel, at: Sample) -> Item:
    """A line; or, where the stiffness varies, an outline whose depth goes as its cube root."""
    length = at(model.length)
    if len(model.properties[EI]) == 1 and not model.properties[EI][0].value.has(X):
        return drawing.Path([(0, 0), (length, 0)], "member")
    places = [np.linspace(at(s.start), at(s.end), 15) for s in model.properties[EI]]
    sizes = (at.along(s.value, X, xs) for s, xs in zip(model.properties[EI], places, strict=True))
    depths = np.cbrt(np.concatenate(list(sizes)))
    depths = np.minimum(depths / depths[np.isfinite(depths)].max(), 1.3)
    top = np.column_stack([np.concatenate(places), 0.016 * length * depths])
    return drawing.Region(np.vstack([top, top[::-1] * (1, -1)]))


def _supports(model: MemberModel, at: Sample, names: Names) -> Iterator[drawing.Support]:
    for restraint in {r.key: r for r in model.restraints}.values():
        x = at(restraint.at)
        wall = LEFT if x == 0 else RIGHT if x == at(model.length) else None
        kind: Any = restraint.support.removesuffix(" support").replace(" ", "_")
        ground = DOWN
        if kind in ("fixed", "guided", "rotational_spring") and wall:
            ground = wall
        elif kind == "fixed":
            kind = "clamp"
        size = dim.MOMENT if restraint.pair.turns else dim.INTENSITY
        words: list[Any] = [names[r] for r in model.restraints if r.key == restraint.key and names]
        words = words if len(model.restraints) <= _MOST_NAMES else []
        if restraint.k is not None:
            rate = at.named(restraint.k, size)
            words.append(chain(Symbol("k"), "=", rate) if isinstance(rate, Measure) else rate)
        yield drawing.Support((x, 0), kind, ground, joined(words, ", "))


def _bed(bed: Stretch, model: MemberModel, at: Sample) -> Iterator[drawing.Support]:
    """A row of springs, the middle one labelled with the modulus."""
    count = max(round(11 * at(bed.end - bed.start) / at(model.length)), 2)
    modulus = at.named(bed.value, foundation.k.dimension)
    for n, x in enumerate(np.linspace(at(bed.start), at(bed.end), 2 * count + 1)[1::2]):
        yield drawing.Support((x, 0), "spring", DOWN, joined([modulus] if n == count // 2 else []))


def _point_load(load: PointLoad, model: MemberModel, at: Sample) -> Item:
    point, positive = (at(load.at), 0), at(load.value) > 0
    size = at.named(
        load.value * (1 if positive else -1), dim.MOMENT if load.pair.turns else dim.FORCE
    )
    if load.pair.turns:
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
