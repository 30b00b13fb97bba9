"""The failure locus, with the load line.

It is the section of each failure surface by a plane that holds the load line. In plane stress
that is the plane of the two other principal stresses. Otherwise the axes are the greatest and the
least, and the middle one keeps its place between them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from sympy import Rational, S, Symbol

from symmech.drawing import Graph, Item, Label, Path
from symmech.drawing.items import Pen
from symmech.numeric import arrays
from symmech.strength.failure.material import Material
from symmech.strength.failure.theories import Theory
from symmech.strength.point.state import State
from symmech.strength.scale import Scale
from symmech.strength.sheet import Sheet, principal_labels

Usage = Callable[[np.ndarray], np.ndarray]
#: Each curve's pen, and the direction in degrees at which it is named.
_PENS: dict[Pen, int] = {"curve": 135, "second": 115, "third": 155, "guide": 200, "thin": 250}


def locus(state: State, scale: Scale, material: Material, theories: Sequence[Theory]) -> Graph:
    strengths = material.tensile, material.compressive
    tensile, compressive = (Rational(scale(strength)) for strength in strengths)
    numbers = Material(tensile, compressive, Rational(scale.at(material.nu)), S.One)
    high, middle, low = values = [scale(stress) for stress in state.principal]
    if 0 in state.roots:
        values.remove(min(values, key=abs))
        point, weights = np.array(values), np.zeros(2)
        names = [Symbol("sigma_A"), Symbol("sigma_B")]
    else:
        share = (middle - low) / (high - low) if high > low else 0.5
        point, weights = np.array([high, low]), np.array([share, 1 - share])
        names = principal_labels(Sheet(scale.scope), state.principal)[::2]
    sight = 3 * float(max(tensile, compressive))
    items: list[Item] = []
    reach = 1.0
    for pen, theory in zip(_PENS, theories, strict=False):
        usage = _usage(theory, numbers, weights)
        items += _outline(usage, sight, pen, theory.short)
        used = float(usage(point[:, None])[0])
        if used * sight > np.hypot(*point):
            reach = max(reach, 1 / used)
    if point.any():
        tip = tuple(1.25 * reach * point)
        items += [Path([(0, 0), tip], "outline", arrow=True), Label(tip, "load line", tuple(point))]
    items.append(Label(tuple(point), "stress", dot=True))
    return scale.graph(items, names[0], names[1], [*state.components.values(), *strengths])


def _usage(theory: Theory, material: Material, weights: np.ndarray) -> Usage:
    """1 / n at points of the plane, straight from the theory's own limits."""
    stresses = [Symbol(f"s{k}", real=True) for k in range(3)]
    ratios = [each.expr / material.tensile for each in theory.equivalents(stresses, material)]

    def usage(points: np.ndarray) -> np.ndarray:
        ordered = np.sort([*points, weights @ points], axis=0)[::-1]
        values = dict(zip(stresses, ordered, strict=True))
        return np.max([arrays.rough(ratio, values)[0] for ratio in ratios], axis=0).clip(0)

    return usage


def _outline(usage: Usage, sight: float, pen: Pen, name: str) -> Iterator[Item]:
    """The locus, in as many pieces as lie within sight."""
    angles = np.linspace(0, math.tau, 721)
    rays = np.array([np.cos(angles), np.sin(angles)])
    used = usage(rays)
    seen = np.flatnonzero(used * sight > 1)
    for run in np.split(seen, np.flatnonzero(np.diff(seen) > 1) + 1):
        if len(run) > 1:
            yield Path((rays[:, run] / used[run]).T, pen)
    spot = 2 * _PENS[pen]
    if spot in seen:
        yield Label(tuple(rays[:, spot] / used[spot]), name, tuple(rays[:, spot]), dot=True)
