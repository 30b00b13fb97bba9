"""A section's sketch, with its sizes and its centroid, and its transverse shear stress."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np
from sympy import S, Symbol

from symmech import drawing
from symmech.core.analysis import Analysis
from symmech.core.reply import find
from symmech.core.steps import say
from symmech.drawing import DOWN, LEFT, RIGHT, UP, Distance, Figure, Item, Sample, Sketch
from symmech.drawing.sample import representative
from symmech.errors import SymmechError
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown
from symmech.notation.text import text
from symmech.sections.outline import Curved, Loop, Point, placed, symbols_in
from symmech.sections.overlap import fault_at, trials
from symmech.sections.profile import Y
from symmech.sections.shape import Shape

#: A size's usual share of the section's first size, where the problem gives no values.
_SHARES = {
    "height": 1.35,
    "thickness": 0.14,
    "flange_thickness": 0.17,
    "top_flange_thickness": 0.13,
    "web_thickness": 0.14,
    "top_width": 0.6,
    "inner_diameter": 0.65,
    "inner_width": 0.65,
    "inner_height": 0.95,
    "gap": 0.8,
    "apex": 0.3,
}
_MOST_CORNERS = 12
#: Two ends, and the side to which the dimension line moves.
Span = tuple[Point, Point, tuple[float, float] | None]


def figures(solution: Analysis, shape: Shape) -> Iterator[Figure]:
    if not shape.loops:
        return
    sample = cache(lambda: section_sample(shape, solution.problem.method == "thin_walled"))
    caption = "The section and its centroid."
    yield Figure("problem", caption, lambda: sketch(shape, sample()), "Problem")
    caption = "The transverse shear stress over the height of the section."
    if any("transverse" in name for name, *_ in solution.answers) or not solution.answers:
        yield Figure("shear", caption, lambda: _shear(solution, sample()), "Shear formula")


def section_sample(shape: Shape, narrow: bool = False) -> Sample:
    """Values at which the shape looks as it would in a textbook."""
    lengths = {word: size for word, size in shape.sizes.items() if word not in ("sides", "angle")}
    first = next(filter(None, lengths.values()), S.One)
    prefer = {size / first: _SHARES[word] for word, size in lengths.items() if word in _SHARES}
    prefer |= {shape.sizes["angle"]: 1.6} if "angle" in shape.sizes else {}
    if narrow and shape.name == "rectangle":
        upright = shape.known.sign(lengths["height"] - first) == 1
        prefer[lengths["height"] / first] = 7.0 if upright else 0.14
    if lengths:
        return representative(shape.scope, (), prefer)
    gaps = [
        e.a if isinstance(e, Curved) else e.end[axis] - e.start[axis]
        for e in shape.edges
        for axis in (0, 1)
    ]
    found = representative(shape.scope, gaps[:40])
    if not fault_at(shape.loops, found):
        return found
    given = shape.scope.values
    others = (
        {**found.values, **point, **given}
        for point in trials(symbols_in(shape.loops), shape.known, {})
    )
    samples = (Sample(shape.scope, values) for values in others)
    return next(sample for sample in samples if not fault_at(shape.loops, sample))


def regions(shape: Shape, at: Sample) -> list[Item]:
    """The material, largest first, so that a piece inside a hole is drawn over it."""
    rings = [(np.array(loop.points(at)), loop) for loop in shape.loops]
    rings.sort(key=lambda ring: -np.prod(np.ptp(ring[0], axis=0)))
    return [drawing.Region(ring, fill="white" if loop.hole else "body") for ring, loop in rings]


def sketch(shape: Shape, at: Sample) -> Sketch:
    points = np.vstack([loop.points(at) for loop in shape.loops])
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    x, y = at.point(shape.centroid)
    margin = 0.07 * max(right - left, top - bottom)
    items = regions(shape, at)
    items += [
        drawing.Path([(left - margin, y), (right + margin, y)], "centre"),
        drawing.Path([(x, bottom - margin), (x, top + margin)], "centre"),
        drawing.Label((x, y), Symbol("C"), (1.0, 1.0), dot=True),
    ]
    if any(shape.centroid):
        items.append(drawing.Label((0.0, 0.0), Symbol("O"), (-1.0, -1.0), dot=True))
    if shape.sizes:
        return Sketch([*items, *_dimensions(shape, at)])
    return Sketch([*items, *_coordinates(shape.loops, at)])


def _coordinates(loops: tuple[Loop, ...], at: Sample) -> Iterator[drawing.Label]:
    corners = [corner for loop in loops for corner in loop.corners or ()]
    for corner in corners if len(corners) <= _MOST_CORNERS else ():
        if any(corner):
            words = say("({}, {})", *map(at.scope.tidy, corner))
            yield drawing.Label(at.point(corner), words, optional=True)


def _dimensions(shape: Shape, at: Sample) -> Iterator[Distance]:
    upright = shape.placed(-shape.rotation)
    turn = at(shape.rotation)
    spans = _spans(upright, at)
    words = [word for word in shape.given or shape.sizes if word in spans]
    for word in words:
        start, end, side = spans[word]
        if side is not None:
            c, s = np.cos(turn), np.sin(turn)
            side = (round(side[0] * c - side[1] * s, 9), round(side[0] * s + side[1] * c, 9))
        ends = [at.point(placed(point, shape.rotation, shape.offset)) for point in (start, end)]
        if ends[0] != ends[1]:
            yield Distance(ends[0], ends[1], at.shown(shape.sizes[word], dim.LENGTH), side)


def _spans(shape: Shape, at: Sample) -> dict[str, Span]:
    """Where each size is measured, on the shape before it was turned."""
    corners = [corner for loop in shape.loops for corner in loop.corners or ()]
    for edge in (e for e in shape.edges if isinstance(e, Curved)):
        corners += [edge.start, edge.end] + [edge.at(k * S.Pi / 2) for k in range(4) if edge.closed]
    found = _overall(corners, at)
    found |= dict.fromkeys(("diameter", "outer_diameter"), found["width"])
    first = shape.loops[0].edges[0]
    found |= dict.fromkeys(("side", "bottom_width"), (first.start, first.end, DOWN))
    if "radius" in shape.sizes:
        arc = next(e for e in shape.loops[0].edges if isinstance(e, Curved))
        found["radius"] = arc.centre, arc.at((2 * arc.first + arc.last) / 3), None
    top = [c for c in corners if at(c[1]) == max(at(y) for _, y in corners)]
    found["top_width"] = *_overall(top, at)["width"][:2], UP
    return found | _walls(shape, found, at)


def _overall(corners: list[Point], at: Sample) -> dict[str, Span]:
    def lowest(points: list[Point], axis: int, sign: int) -> Point:
        return min(points, key=lambda p: (round(sign * at(p[axis]), 12), at(p[1 - axis])))

    return {
        "width": (lowest(corners, 0, 1), lowest(corners, 0, -1), DOWN),
        "height": (lowest(corners, 1, 1), lowest(corners, 1, -1), LEFT),
    }


def _walls(shape: Shape, overall: dict[str, Span], at: Sample) -> dict[str, Span]:
    """Thicknesses and inner sizes, from the parts."""
    sizes, zero = shape.sizes, S.Zero
    if len(shape.parts) == 2 and shape.parts[1][0] < 0:
        outer = overall["width"][1][0], overall["height"][1][1]
        x, y = (shape.parts[1][1].bounds(axis)[1].expr for axis in (0, 1))
        across = (-x, zero), (x, zero), UP
        wall = (x, zero), (outer[0], zero), UP
        return {
            **dict.fromkeys(("inner_width", "inner_diameter"), across),
            **dict.fromkeys(("thickness", "web_thickness"), wall),
            "inner_height": ((zero, -y), (zero, y), RIGHT),
            "flange_thickness": ((zero, y), (zero, outer[1]), RIGHT),
        }
    plates = [part.loops[0].corners or () for _, part in shape.parts]
    if "gap" in sizes:
        return {"gap": (plates[0][2], plates[1][1], RIGHT)}
    if not plates:
        return {}
    web, flange = {"t_section": (0, 1), "cross": (2, 1)}.get(shape.name, (1, 0))
    found: dict[str, Span] = {
        "web_thickness": (plates[web][3], plates[web][2], UP),
        "flange_thickness": (plates[flange][1], plates[flange][2], RIGHT),
        "top_flange_thickness": (plates[-1][1], plates[-1][2], RIGHT),
    }
    if shape.name == "h_section":
        found["web_thickness"] = plates[1][1], plates[1][2], RIGHT
        found["flange_thickness"] = plates[2][3], plates[2][2], UP
    if shape.name == "t_section":
        found["width"] = plates[1][3], plates[1][2], UP
        found["web_thickness"] = plates[0][0], plates[0][1], DOWN
    if shape.name == "z_section" or "top_width" in shape.given:
        found["width"] = plates[0][0], plates[0][1], DOWN
    return found | {"thickness": found["flange_thickness"]}


def _shear(solution: Analysis, at: Sample) -> Sketch:
    """The section, and beside it the stress at each height."""
    numbered = solution.at(
        {s: v for s, v in at.values.items() if s in symbols_in(solution.model.shape.loops)}
    )
    shape, exact = solution.model.shape, numbered.model.shape
    middle, heights, ratios = at(shape.centroid[1]), [], []
    for k, band in enumerate(exact.profile.bands):
        low, high = at(band.low.expr), at(band.high.expr)
        ys = low + (high - low) * np.linspace(1e-6, 1 - 1e-6, 41)
        y = exact.scope.field(Y)
        moment, width = exact.profile.first_moment(y, k), band.width(y)
        heights.append(ys + middle)
        ratios.append(at.along(moment.expr, Y, ys) / at.along(width.expr, Y, ys))
    ys, stress = np.concatenate(heights), np.concatenate(ratios)
    xs = np.concatenate([np.array(loop.points(at))[:, 0] for loop in shape.loops])
    size = max(np.ptp(xs), np.ptp(ys))
    base = xs.max() + 0.3 * size
    curve = np.column_stack([base + 0.8 * size * stress / stress.max(), ys])
    closed = np.vstack([[base, ys[0]], curve, [base, ys[-1]]])
    items: list[Item] = [
        *regions(shape, at),
        drawing.Region(closed, fill="shade", pen="thin"),
        drawing.Path(closed, "curve"),
        drawing.Path([(xs.min() - 0.07 * size, middle), (base, middle)], "centre"),
        drawing.Label(tuple(curve[stress.argmax()]), _peak_words(solution, at), RIGHT, dot=True),
    ]
    return Sketch(items)


def _peak_words(solution: Analysis, at: Sample) -> Shown:
    try:
        result = find(solution, "max_transverse_shear_stress")
    except SymmechError:
        return Symbol("tau_max")
    shown = at.shown(result.plain, dim.STRESS)
    return shown if len(text(shown)) < 50 else Symbol("tau_max")
