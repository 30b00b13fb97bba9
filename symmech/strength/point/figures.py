"""The figures of a state of stress: its element, and Mohr's circles."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from sympy import Symbol

from symmech.drawing import Arrow, Graph, Item, Label, Path, Region, Sketch, arc
from symmech.strength.point.state import State
from symmech.strength.scale import Scale
from symmech.strength.sheet import Sheet, principal_labels

_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]


def element(state: State, scale: Scale) -> Sketch:
    """Each arrow points the way that its stress acts, so its label is a magnitude."""
    flat = state.plane == "xy" and state.components["sigma_z"] == 0
    axes = np.eye(2 if flat else 3)
    faces = [_SQUARE] if flat else [[(*p[:k], 1, *p[k:]) for p in _SQUARE] for k in range(3)]
    items: list[Item] = [Region(face) for face in faces]
    for name, value in state.components.items():
        sense = int(np.sign(scale(value)))
        if sense:
            known = scale.knows([value])
            words = (
                scale.measure(sense * value)
                if known
                else sense * Sheet(scale.scope).known_as(value, name)
            )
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


def circles(state: State, scale: Scale) -> Graph:
    """Each face is plotted with shear that would turn the element clockwise upward."""
    sheet = Sheet(scale.scope)
    high, middle, low = values = [scale(stress) for stress in state.principal]

    def ring(a: float, b: float) -> list[tuple[float, float]]:
        return arc(((a + b) / 2, 0), (a - b) / 2)

    inner = [ring(a, b) for a, b in ((high, middle), (middle, low)) if a > b]
    items: list[Item] = [Region(ring(high, low), inner, "shade", "curve")] if high > low else []
    items.append(Path([(0, 0), (high or low or 1, 0)], "thin"))
    labels, sides = principal_labels(sheet, state.principal), ((1, -1), (1, -1), (-1, -1))
    for value, label, stress, side in zip(values, labels, state.principal, sides, strict=True):
        items.append(Label((value, 0), scale.named(label, stress), side, dot=True))
    if high > low:
        radius = (state.principal[0] - state.principal[2]) / 2
        words = scale.named(sheet.name(radius, "tau_max"), radius)
        items.append(Label(((high + low) / 2, (high - low) / 2), words, (0, 1), dot=True))
    if state.plane and state.sheared:
        circle = state.circle(state.plane)
        shear = scale(circle.shear)
        faces = [(scale(circle.first), -shear), (scale(circle.second), shear)]
        items.append(Path(faces, "guide"))
        for point, axis in zip(faces, state.plane, strict=True):
            items.append(Label(point, Symbol(axis.upper()), dot=True))
    return scale.graph(items, Symbol("sigma"), Symbol("tau"), state.components.values())
