"""The contours of the stress function, and a sketch of thin walls with their shear flows."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from sympy import S, Symbol

from symmech.core.steps import equation
from symmech.drawing import Contours, Figure, Item, Label, Path, Region, Sample, Sketch, Turn
from symmech.drawing.sample import representative
from symmech.notation import dimensions as dim
from symmech.numeric import arrays
from symmech.sections.figures import section_sample
from symmech.sections.shape import Shape
from symmech.sections.torsion import network
from symmech.sections.torsion.approximate import Approximate
from symmech.sections.torsion.boundary import Tilted, Traceable
from symmech.sections.torsion.polygon.solved import Solved
from symmech.sections.torsion.thin_walled import ThinWalled
from symmech.sections.torsion.wall_steps import numbered

if TYPE_CHECKING:
    from symmech.sections.torsion.quantities import TorsionQuantities

_MOST_LABELS = 16


def figures(solution: TorsionQuantities) -> Iterator[Figure]:
    shape = solution.model.shape
    wanted = solution._torsion_was_asked or not solution.answers
    if shape.name == "thin_walled":
        yield Figure("problem", "The walls and their nodes.", lambda: _walls(solution), "Problem")
    elif wanted and solution.problem.method == "thin_walled" and shape.name != "rectangle":
        yield Figure("walls", "The walls, taken as thin.", lambda: _walls(solution), "Walls")
    elif wanted:
        caption = "Contours of the stress function. The stress runs along them."
        yield Figure("stress_function", caption, lambda: _contours(solution), "Torque")


def _contours(solution: TorsionQuantities) -> Sketch:
    shape = solution.model.shape
    at = section_sample(shape) if shape.loops else representative(shape.scope)
    sizes = {
        s
        for e in shape.scope.entries
        if e.key.startswith("section")
        for s in shape.scope.plain(e.expr).free_symbols
    }
    exact: Any = solution.at({s: v for s, v in at.values.items() if s in sizes})
    theory, (x, y) = exact._torsion, (exact.scope.symbols[name] for name in "xy")
    outline, *holes = _rings(theory.shape, at)
    if isinstance(theory, Approximate) and isinstance(theory.solved, Solved):
        # The fit that gave J is fine enough to draw, and saves making a finer one.
        fit, (origin, size) = theory.solved.fit, theory.solved.region.frame

        def field(u: Any, v: Any) -> Any:
            return fit.phi((u + 1j * v - origin) / size)
    else:
        phi = theory.phi(x, y)

        def field(u: Any, v: Any) -> Any:
            return np.nan_to_num(arrays.rough(phi, {x: u, y: v})[0])

    items: list[Item] = [Contours(field, outline, holes), Region(outline, holes, fill=None)]
    if theory.peak is not S.Infinity:
        items.append(Label(at.point(theory.peak_at), Symbol("tau_max"), dot=True))
    return Sketch(items)


def _rings(shape: Shape, at: Sample) -> list[Any]:
    if isinstance(shape, Traceable):
        z = shape.curve.contour.z[::3]
        return [np.column_stack([z.real, z.imag])]
    if isinstance(shape, Tilted):
        conic, angles = shape.conic, np.linspace(0, 2 * np.pi, 120)
        xx, xy, yy, depth = (at(part.expr) for part in (conic.xx, conic.xy, conic.yy, conic.depth))
        stretch = np.linalg.cholesky(depth * np.linalg.inv([[xx, xy], [xy, yy]]))
        return [(stretch @ [np.cos(angles), np.sin(angles)]).T + [at(c.expr) for c in conic.centre]]
    return [loop.points(at) for loop in sorted(shape.loops, key=lambda loop: loop.hole)]


def _walls(solution: TorsionQuantities) -> Sketch:
    if solution.model.shape.doubt:
        solution = solution.numbered
    theory: ThinWalled = solution._walls
    walls, shape = theory.walls, theory.shape
    if shape.loops:
        at = section_sample(shape)
    else:
        thin = {wall.thickness / wall.whole: 0.06 for wall in walls[:20]}
        at = representative(shape.scope, [wall.length for wall in walls[:20]], thin)
    traces = [np.array(wall.trace(at)) for wall in walls]
    items: list[Item] = []
    for wall, z in zip(walls, traces, strict=True):
        heading = np.gradient(z)
        side = 0.5j * at(wall.thickness) * heading / abs(heading)
        items.append(Region(_points(np.append(z + side, (z - side)[::-1])), pen=None))
    items += [Path(_points(z), "member") for z in traces]
    if len(walls) <= _MOST_LABELS:
        items += _labels(theory, traces, at)
    for cell, flow in zip(theory.cells, numbered(solution._notation, theory, "q"), strict=True):
        centre = network.measured(cell, walls, at)[1]
        items.append(Turn((centre.real, centre.imag), True, flow))
    return Sketch(items)


def _labels(theory: ThinWalled, traces: list[Any], at: Sample) -> Iterator[Label]:
    middle = np.mean([z.mean() for z in traces])
    nodes: dict[str, complex] = {}
    uniform = len({wall.thickness for wall in theory.walls}) == 1
    for index, (wall, z) in enumerate(zip(theory.walls, traces, strict=True)):
        nodes |= {wall.start: z[0], wall.end: z[-1]}
        k = (len(z) - 1) // 2
        place, normal = (z[k] + z[k + 1]) / 2, -1j * (z[k + 1] - z[k]) / abs(z[k + 1] - z[k])
        normal *= 1 if (normal.conjugate() * (place - middle)).real >= 0 else -1
        shown = at.shown(wall.thickness, dim.LENGTH)
        words = shown if getattr(shown, "free_symbols", None) else equation(Symbol("t"), shown)
        if not (uniform and index):
            yield Label((place.real, place.imag), words, (normal.real, normal.imag), optional=True)
    for name, z in nodes.items():
        away = (z - middle) / (abs(z - middle) or 1) or 1j
        yield Label((z.real, z.imag), name, (away.real, away.imag), dot=True)


def _points(z: Any) -> Any:
    return np.column_stack([z.real, z.imag])
