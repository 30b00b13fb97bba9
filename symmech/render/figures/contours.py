"""The level lines of a field inside an outline."""

from __future__ import annotations

from typing import Any

import numpy as np
from contourpy import contour_generator

from symmech.drawing import Contours
from symmech.render.figures.marks import Array

_FEWEST, _MOST = 70, 280  # grid lines each way
_WANTED = 2500  # points inside, so that thin limbs get a finer grid


def level_lines(item: Contours) -> list[Array]:
    loops = [np.asarray(loop, float) for loop in (item.outline, *item.holes)]
    count = _FEWEST
    while True:
        x, y = np.meshgrid(*np.linspace(loops[0].min(axis=0), loops[0].max(axis=0), count).T)
        inside = _inside(x, y, loops)
        if inside.sum() >= _WANTED or count >= _MOST:
            break
        count = int(count * 1.42)
    z = np.full(x.shape, np.nan)
    z[inside] = item.field(x[inside], y[inside])
    field: Any = np.ma.masked_invalid(z)
    generator = contour_generator(x, y, field, line_type="Separate", corner_mask=True)
    levels = np.linspace(field.min(), field.max(), item.levels + 2)[1:-1]
    return [points for level in levels for points in generator.lines(level) if len(points) > 2]


def _inside(x: Array, y: Array, loops: list[Array]) -> Array:
    """By the number of edges that a ray to the right crosses."""
    inside = np.zeros(x.shape, bool)
    for loop in loops:
        for (x0, y0), (x1, y1) in zip(loop, np.roll(loop, 1, axis=0), strict=True):
            if y0 != y1:
                inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside
