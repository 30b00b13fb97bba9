"""The figures of the stress at a point."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np
from sympy import Expr, Symbol

from symmech.core.worksheet import Worksheet
from symmech.drawing import Arrow, Figure, Item, Label, Path, Region, Sketch
from symmech.strength.failure.figures import state_figures
from symmech.strength.failure.material import Material
from symmech.strength.failure.scale import StressScale
from symmech.strength.failure.steps import as_typed
from symmech.strength.failure.theories import Theory
from symmech.strength.stress_state import StressState

_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]


def figures(
    state: StressState, values: Mapping[Expr, Expr], material: Material, theories: Sequence[Theory]
) -> Iterator[Figure]:
    scale = cache(lambda: StressScale(state.scope, values, material, state.von_mises, {}))
    caption = "The stresses on an element, each drawn the way it acts."
    yield Figure("element", caption, lambda: _element(state, scale()), after="Problem")
    yield from state_figures(lambda: state, scale, material, theories)


def _element(state: StressState, scale: StressScale) -> Sketch:
    """Each arrow points the way that its stress acts, so its label is a magnitude."""
    flat = state.plane == "xy" and state.components["sigma_z"] == 0
    axes = np.eye(2 if flat else 3)
    faces = [_SQUARE] if flat else [[(*p[:k], 1, *p[k:]) for p in _SQUARE] for k in range(3)]
    items: list[Item] = [Region(face) for face in faces]
    for name, value in state.components.items():
        sense = int(np.sign(scale(value)))
        if sense:
            label = Worksheet(scale.scope).label_for(as_typed(name, value), value)
            words = scale.measure(sense * value) if scale.knows([value]) else sense * label
            first, second = ("xyz".index(axis) for axis in (name.split("_")[1] * 2)[:2])
            for face in (1, -1) if flat else (1,):
                for normal, along in dict.fromkeys([(first, second), (second, first)]):
                    shown = words if face > 0 and normal == first else None
                    items += _traction(face * axes[normal], face * sense * axes[along], shown)
    corner = np.array([-2.6, -2.2, 0][: len(axes)])
    for axis, unit in zip("xyz", axes, strict=False):
        tip = tuple(corner + 0.8 * unit)
        items += [
            Path([tuple(corner), tip], "thin", arrow=True),
            Label(tip, Symbol(axis), tuple(unit)),
        ]
    return Sketch(items)


def _traction(out: np.ndarray, way: np.ndarray, words: object) -> Iterator[Item]:
    """One component on the face with this outward normal."""
    flat = len(out) == 2
    if pull := out @ way:
        yield Arrow(tuple(out * (1.3 if flat else 1)), tuple(way), words, pulls=pull > 0)
        return
    tail, tip = (1.15 * out - 0.7 * way, 1.15 * out + 0.7 * way) if flat else (out, out + 0.7 * way)
    yield Path([tuple(tail), tuple(tip)], "load", arrow=True)
    if words is not None:
        yield Label(tuple(tip), words, tuple(way + out))
