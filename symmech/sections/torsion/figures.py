"""The contours of the stress function, and a sketch of thin walls with their shear flows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from sympy import S, Symbol

from symmech.core.steps import equation
from symmech.core.worksheet import Line
from symmech.drawing import Contours, Item, Label, Path, Region, Sample, Sketch, Turn
from symmech.drawing.sample import representative
from symmech.notation import dimensions as dim
from symmech.numeric import arrays
from symmech.sections.shape import Shape
from symmech.sections.torsion import network
from symmech.sections.torsion.approximate import Approximate
from symmech.sections.torsion.boundary import ImplicitShape, TiltedEllipse
from symmech.sections.torsion.polygon.region import Array
from symmech.sections.torsion.theory import Torsion
from symmech.sections.torsion.thin_walled import ThinWalled

_MOST_LABELS = 16


def outline_sample(shape: Shape, sample: Callable[[Shape], Sample]) -> Sample:
    return sample(shape) if shape.loops else representative(shape.scope)


def contours(theory: Torsion, at: Sample) -> Sketch:
    """The theory's shape must be in numbers."""
    x, y = (theory.shape.scope.symbols[name] for name in "xy")
    outline, *holes = _rings(theory.shape, at)
    if isinstance(theory, Approximate):
        # The fit that gave J is fine enough to draw, and saves making a finer one.
        fit, (origin, size) = theory.solved.fit, theory.solved.region.frame

        def field(u: Array, v: Array) -> Array:
            return fit.phi((u + 1j * v - origin) / size)
    else:
        phi = theory.phi(x, y)

        def field(u: Array, v: Array) -> Array:
            return np.nan_to_num(arrays.rough(phi, {x: u, y: v})[0])

    items: list[Item] = [Contours(field, outline, holes), Region(outline, holes, fill=None)]
    if theory.peak is not S.Infinity:
        items.append(Label(at.point(theory.peak_at), Symbol("tau_max"), dot=True))
    return Sketch(items)


def _rings(shape: Shape, at: Sample) -> list[Array]:
    if isinstance(shape, ImplicitShape):
        return [_points(shape.curve.contour.z[::3])]
    if isinstance(shape, TiltedEllipse):
        xx, xy, yy, depth, *centre = map(at, shape.tilted_ellipse())
        stretch = np.linalg.cholesky(depth * np.linalg.inv([[xx, xy], [xy, yy]]))
        angles = np.linspace(0, 2 * np.pi, 120)
        return [(stretch @ [np.cos(angles), np.sin(angles)]).T + centre]
    return [loop.points(at) for loop in sorted(shape.loops, key=lambda loop: loop.hole)]


def walls(
    theory: ThinWalled, cells: Sequence[tuple[Line, Line]], sample: Callable[[Shape], Sample]
) -> Sketch:
    """`cells` are the lines of each cell's area and flow."""
    walls, shape = theory.walls, theory.shape
    if shape.loops:
        at = sample(shape)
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
    for cell, (_, flow) in zip(theory.cells, cells, strict=True):
        centre = network.measured(cell, walls, at)[1]
        items.append(Turn((centre.real, centre.imag), True, flow.label))
    return Sketch(items)


def _labels(theory: ThinWalled, traces: list[Array], at: Sample) -> Iterator[Label]:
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


def _points(z: Array) -> Array:
    return np.column_stack([z.real, z.imag])
