"""The two densities, and where they overlap."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from sympy import Expr, S

from symmech.drawing import UP, Figure, Graph, Item, Label, Path, Region, representative
from symmech.drawing.items import Pen
from symmech.notation import dimensions as dim
from symmech.strength.reliability import quadrature
from symmech.strength.reliability.pairs import Pair

_PENS: tuple[Pen, ...] = ("curve", "second")


def figures(pair: Pair, values: Mapping[Expr, Expr]) -> Iterator[Figure]:
    caption = "The stress and the strength. Failure is possible only where they overlap."
    yield Figure("interference", caption, lambda: _densities(pair, values))


def _densities(pair: Pair, values: Mapping[Expr, Expr]) -> Graph:
    both = strength, stress = pair.strength, pair.stress
    aims = {strength.mean.value / stress.mean.value: 1.45}
    aims |= {variable.cov.value: 0.12 for variable in both}
    at = representative(pair.sheet.scope, prefer=aims, values=values)
    means = [at(variable.mean.value) for variable in both]
    laws = [
        None if v.is_certain else (v.distribution.name, *(at(p.value) for p in v.parameters))
        for v in both
    ]
    # Each has points at its own scores, so a narrow one is drawn as finely as a wide one.
    scores = np.linspace(-3.3, 3.3, 133)
    own = [quadrature.value_at(law, u) for law in laws if law for u in scores]
    low, high = min(*own, *means), max(*own, *means)
    edges = np.union1d(own, np.linspace(low - 0.03 * (high - low), high + 0.03 * (high - low), 150))
    edges = edges[np.diff(edges, prepend=-np.inf) > 1e-9 * (high - low)]
    unit = pair.sheet.scope.measured(S(means[0]), dim.STRESS)
    scale = float(unit.number) / means[0]
    x = (edges[1:] + edges[:-1]) / 2 * scale
    heights: list[Any] = [
        law and np.diff([quadrature.tails(law, edge)[0] for edge in edges]) / np.diff(edges)
        for law in laws
    ]
    drawn = [height for height in heights if height is not None]
    top = max(height.max() for height in drawn)
    if len(drawn) == 2:
        shaded = np.minimum(*drawn)
    else:
        shaded = drawn[0] * (x < means[1] * scale if stress.is_certain else x > means[0] * scale)
    outline = [(x[0], 0), *zip(x, shaded / top, strict=True), (x[-1], 0)]
    items: list[Item] = [Region(outline, fill="shade", pen=None)]
    for variable, mean, height, pen in zip(both, means, heights, _PENS, strict=True):
        line = [(mean * scale, 0), (mean * scale, 1)]
        points = np.array(line) if height is None else np.column_stack([x, height / top])
        items += [Path(points, pen), Label(points[points[:, 1].argmax()], variable.noun, UP)]
    if all(p.value.free_symbols <= set(values) for v in both for p in (v.mean, v.sd)):
        return Graph(
            items, f"stress ({unit.unit})" if unit.unit.parts else "stress", "density", None, ()
        )
    ticks = [(mean * scale, v.mean.label) for mean, v in zip(means, both, strict=True)]
    return Graph(items, "stress", "density", ticks, ())
