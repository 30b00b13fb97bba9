"""The figures of a loaded section: its outline with the kern, and the normal stress across it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np
from sympy import Expr, S, Symbol

from symmech.drawing import Figure, Graph, Item, Label, Path, Region, Sample, Sketch
from symmech.strength.failure.scale import StressScale
from symmech.strength.member.model import MemberModel
from symmech.strength.member.normal import NormalStress, Winkler, gradient


def proportions(model: MemberModel) -> Mapping[Expr, float]:
    """Ratios that make a good drawing of a section in symbols."""
    shape = model.shape
    width, height = (shape.factored(shape.reach(k, 1) + shape.reach(k, -1)) for k in (0, 1))
    aims = {width / height: 0.7}
    for word, size in shape.sizes.items():
        if "thickness" in word or "inner" in word:
            aims[size / height] = 0.12 if "thickness" in word else 0.55
    return aims | {abs(arm) / height: 0.25 for arm in model.eccentricity if arm != 0}


def section_figure(normal: NormalStress, scale: Callable[[], StressScale]) -> Iterator[Figure]:
    """The figure of the section, if it has an outline."""
    model, caption = normal.model, "The section"
    kern = model.inner_radius is None and (model.offset != (0, 0) or not model.loaded)
    if kern:
        caption += ", its kern"
    if model.loaded:
        caption += " and its normal stress"
    if model.edges:
        yield Figure(
            "section", f"{caption}.", lambda: _section(normal, scale(), kern), after="Problem"
        )


def _section(normal: NormalStress, scale: StressScale, kern: bool) -> list[Sketch | Graph]:
    model, at = normal.model, scale.at
    shape = model.shape
    centre = np.array(at.point(shape.centroid))
    loops = [(np.array(loop.points(at)) - centre, loop.hole) for loop in shape.loops]
    holes, solids = ([points for points, hole in loops if hole == kind] for kind in (True, False))
    walls = (
        [] if solids else [np.array([*e.points(at), at.point(e.end)]) - centre for e in model.edges]
    )
    outline = np.concatenate(solids or walls)
    low, high = outline.min(axis=0), outline.max(axis=0)
    margin = 0.15 * (high - low).max()
    items: list[Item] = [Region(solid, holes if len(solids) == 1 else ()) for solid in solids]
    items += [Region(hole, fill="white") for hole in holes if len(solids) > 1]
    items += [Path(wall, "member") for wall in walls]
    for axis, name in enumerate("xy"):
        ends = np.outer([low[axis] - margin, high[axis] + margin], np.eye(2)[axis])
        items += [Path(ends, "centre"), Label(tuple(ends[1]), Symbol(name), tuple(np.eye(2)[axis]))]
    if kern:
        edge = _kern(model, at, outline)
        items += [
            Region(edge, fill="shade", pen="curve"),
            Label(tuple(edge[len(edge) * 5 // 8]), "kern"),
        ]
    near = math.hypot(*at.point(model.offset)) < 10 * margin  # a far one would dwarf the section
    if model.offset != (0, 0) and near:
        items.append(Label(at.point(model.offset), "axial force", dot=True))
    if isinstance(model.point, tuple):
        items.append(Label(at.point(model.point), "point", dot=True))
    if all(moment == 0 for moment in model.moments):
        return [Sketch(items)]
    items += _neutral_axis(normal, at, low - margin, high + margin)
    upright = isinstance(normal, Winkler) or normal.slopes[0] == 0
    return [Sketch(items), *([_profile(normal, scale, low[1], high[1])] if upright else [])]


def _kern(model: MemberModel, at: Sample, outline: np.ndarray) -> np.ndarray:
    """Each line that touches the section is the neutral axis of one point of the kern's edge."""
    shape = model.shape
    angles = np.linspace(0, math.tau, 720, endpoint=False)
    rays = np.array([np.cos(angles), np.sin(angles)])
    slopes = np.array(
        [at.point(gradient(shape, unit)) for unit in ((S.One, S.Zero), (S.Zero, S.One))]
    )
    relief = (outline @ slopes.T @ rays).max(axis=0)
    return (rays / (at(shape.area) * relief)).T


def _neutral_axis(
    normal: NormalStress, at: Sample, low: np.ndarray, high: np.ndarray
) -> list[Item]:
    """The part of the line of zero stress that lies within the box."""
    if isinstance(normal, Winkler):
        a, b, c = 0.0, 1.0, -at(normal.neutral_axis(S.Zero))
    else:
        a, b, c = *at.point(normal.slopes), at(normal.direct)
    crossings = [(x, -(c + a * x) / b) for x in (low[0], high[0]) if b]
    crossings += [(-(c + b * y) / a, y) for y in (low[1], high[1]) if a]
    inside = sorted(p for p in crossings if np.all(low <= p) and np.all(p <= high))
    if len(inside) < 2:
        return []
    return [Path([inside[0], inside[-1]], "second"), Label(inside[0], "neutral axis", (-1, 0))]


def _profile(normal: NormalStress, scale: StressScale, low: float, high: float) -> Graph:
    at, y = scale.at, scale.scope.symbols.coordinates["y"]
    heights = np.linspace(low, high, 60)
    stresses = at.along(normal.at(S.Zero, y), y, heights)
    curve = np.column_stack([stresses, heights])
    items: list[Item] = [
        Region([(0, low), *curve, (0, high)], fill="shade", pen=None),
        Path(curve, "curve"),
    ]
    for end, side, names in ((0, -1, ("bottom", "inner")), (-1, 1, ("top", "outer"))):
        stress = normal.at(S.Zero, normal.model.reach(1, side))
        name = Symbol(f"sigma_{names[isinstance(normal, Winkler)]}")
        words = scale.measure(stress) if scale.knows([stress]) else name
        items.append(Label(tuple(curve[end]), words, (0, side), dot=True))
    return Graph(items, Symbol("sigma"), Symbol("y"), (), ())
