"""Mohr's circles, and the failure locus with the load line.

The locus is the section of each failure surface by a plane that holds the load line. In plane
stress that is the plane of the two other principal stresses. Otherwise the axes are the greatest
and the least, and the middle one keeps its place between them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from sympy import Rational, S, Symbol

from symmech.core.worksheet import Worksheet
from symmech.drawing import Figure, Graph, Item, Label, Path, Region, arc
from symmech.drawing.items import Pen
from symmech.numeric import arrays
from symmech.strength.failure.material import Material
from symmech.strength.failure.scale import StressScale
from symmech.strength.failure.steps import principal_labels
from symmech.strength.failure.theories import Theory
from symmech.strength.stress_state import StressState

Usage = Callable[[np.ndarray], np.ndarray]
#: Each curve's pen, and the direction in degrees at which it is named.
_PENS: dict[Pen, int] = {"curve": 135, "second": 115, "third": 155, "guide": 200, "thin": 250}


def state_figures(
    state: Callable[[], StressState],
    scale: Callable[[], StressScale],
    material: Material,
    theories: Sequence[Theory],
    where: str = "",
) -> Iterator[Figure]:
    """The state and the scale are worked out only if a figure is drawn."""
    caption = f"Mohr's circles{where}. Shear that turns the element clockwise is drawn upward."
    yield Figure("mohr", caption, lambda: _circles(state(), scale()))
    if theories:
        caption = (
            f"The limit of failure{where}. The factor of safety is how much farther the load line "
            "runs to it than to the stress."
        )
        yield Figure("locus", caption, lambda: _locus(state(), scale(), material, theories))


def _circles(state: StressState, scale: StressScale) -> Graph:
    """Each face is plotted with shear that would turn the element clockwise upward."""
    sheet = Worksheet(scale.scope)
    high, middle, low = values = [scale(stress) for stress in state.principal]

    def ring(a: float, b: float) -> list[tuple[float, float]]:
        return arc(((a + b) / 2, 0), (a - b) / 2)

    inner = [ring(a, b) for a, b in ((high, middle), (middle, low)) if a > b]
    items: list[Item] = [Region(ring(high, low), inner, "shade", "curve")] if high > low else []
    items.append(Path([(0, 0), (high or low or 1, 0)], "thin"))
    labels, sides = principal_labels(sheet, state.principal), ((1, -1), (1, -1), (-1, -1))
    for value, label, stress, side in zip(values, labels, state.principal, sides, strict=True):
        items.append(Label((value, 0), scale.named(label.written, stress), side, dot=True))
    if high > low:
        radius = (state.principal[0] - state.principal[2]) / 2
        words = scale.named(sheet.label_for("tau_max", radius), radius)
        items.append(Label(((high + low) / 2, (high - low) / 2), words, (0, 1), dot=True))
    if state.plane and state.sheared:
        circle = state.circle(state.plane)
        shear = scale(circle.shear)
        faces = [(scale(circle.first), -shear), (scale(circle.second), shear)]
        items.append(Path(faces, "guide"))
        for point, axis in zip(faces, state.plane, strict=True):
            items.append(Label(point, Symbol(axis.upper()), dot=True))
    return scale.graph(items, Symbol("sigma"), Symbol("tau"), state.components.values())


def _locus(
    state: StressState, scale: StressScale, material: Material, theories: Sequence[Theory]
) -> Graph:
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
        names = [s.written for s in principal_labels(Worksheet(scale.scope), state.principal)[::2]]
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
