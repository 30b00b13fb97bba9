"""The figures of a state of stress: its element, Mohr's circles and the failure locus."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from sympy import Expr, Rational, Symbol

from symmech.core.drawing import (
    Arrow,
    Graph,
    Item,
    Label,
    Path,
    Region,
    Sample,
    Sketch,
    arc,
)
from symmech.core.drawing.items import Pen
from symmech.core.steps import equation, say
from symmech.notation import dimensions as dim
from symmech.numeric import arrays
from symmech.strength.failure.material import Material
from symmech.strength.failure.theories import Theory
from symmech.strength.point.state import State
from symmech.strength.sheet import Sheet, principal_labels

Usage = Callable[[np.ndarray], np.ndarray]
_PENS: tuple[Pen, ...] = ("curve", "second", "third")


class Scale:
    """Stresses as numbers in the user's unit, and as labels."""

    def __init__(self, state: State, at: Sample, *others: Expr) -> None:
        self.at, self.scope = at, at.scope
        shown = (*state.components.values(), *others)
        self.given = all(
            self.scope.expanded(e).free_symbols <= set(self.scope.values) for e in shown
        )
        one = self.scope.measured(Rational(1), dim.STRESS)
        self.factor, self.unit = float(one.number), str(one.unit)

    def __call__(self, stress: Expr) -> float:
        return self.at(stress) * self.factor

    def named(self, label: Expr, value: Expr) -> object:
        if not self.given:
            return label
        return equation(label, Sheet(self.scope).measure(value, dim.STRESS) or value)

    def graph(self, items: list[Item], x: Expr, y: Expr) -> Graph:
        unit = f" ({self.unit})" if self.unit and self.given else ""
        ticks = None if self.given else ()
        return Graph(items, say("{}" + unit, x), say("{}" + unit, y), ticks, ticks, equal=True)


def element(state: State, at: Sample) -> Sketch:
    """Each arrow points the way that its stress acts, so its label is a magnitude."""
    scale, sheet = Scale(state, at), Sheet(at.scope)
    flat = state.plane == "xy" and state.components["sigma_z"] == 0
    size = 2 if flat else 3
    items = _square() if flat else _cube()
    for name, value in state.components.items():
        sense = math.copysign(1, number := scale(value))
        if not number:
            continue
        label = (
            sheet.known_as(value, name)
            if state.forms.sign(value) != -1
            else sheet.name(value, name)
        )
        words = (
            at.shown(sense * value, dim.STRESS)
            if scale.given
            else sense * label
            if sense > 0
            else -label
        )
        first, second = (
            "xyz".index(axis) for axis in (name[-1] * 2 if "sigma" in name else name[-2:])
        )
        for face in (1, -1) if flat else (1,):
            for normal, along in dict.fromkeys([(first, second), (second, first)]):
                out, way = face * np.eye(size)[normal], face * sense * np.eye(size)[along]
                shown = words if face > 0 and normal == min(first, second) else None
                if normal == along:
                    items.append(
                        Arrow(tuple(out * (1.3 if flat else 1)), tuple(way), shown, pulls=sense > 0)
                    )
                else:
                    ends = (
                        [out * 1.15 - 0.7 * way, out * 1.15 + 0.7 * way]
                        if flat
                        else [out, out + 0.7 * way]
                    )
                    items.append(Path([tuple(p) for p in ends], "load", arrow=True))
                    items += [Label(tuple(ends[1]), shown, tuple(way + out))] * (shown is not None)
    corner = np.array([-2.6, -2.2, 0][:size])
    for axis, unit in zip("xyz", np.eye(size), strict=False):
        items.append(Path([tuple(corner), tuple(corner + 0.8 * unit)], "thin", arrow=True))
        items.append(Label(tuple(corner + 0.8 * unit), Symbol(axis), tuple(unit)))
    return Sketch(items)


def _square() -> list[Item]:
    return [Region([(-1, -1), (1, -1), (1, 1), (-1, 1)])]


def _cube() -> list[Item]:
    ring = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    return [Region([(*p[:axis], 1, *p[axis:]) for p in ring]) for axis in range(3)]


def circles(state: State, at: Sample) -> Graph:
    """Each face is plotted with shear that would turn the element clockwise upward."""
    scale, sheet = Scale(state, at), Sheet(at.scope)
    high, middle, low = values = [scale(stress) for stress in state.principal]

    def ring(a: float, b: float) -> list[tuple[float, float]]:
        return arc(((a + b) / 2, 0), (a - b) / 2)

    inner = [ring(a, b) for a, b in ((high, middle), (middle, low)) if a > b]
    items: list[Item] = [Region(ring(high, low), inner, "shade", "curve")] if high > low else []
    items.append(Path([(0, 0), (high or 1, 0)], "thin"))
    labels = principal_labels(sheet, state.principal)
    sides = ((1, -1), (1, -1), (-1, -1))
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
        items += [
            Label(p, Symbol(a.upper()), dot=True) for p, a in zip(faces, state.plane, strict=True)
        ]
    return scale.graph(items, Symbol("sigma"), Symbol("tau"))


def locus(state: State, at: Sample, material: Material, theories: Sequence[Theory]) -> Graph:
    """The section of each failure surface by the plane that holds the load line.

    In plane stress that is the plane of the two other principal stresses. Otherwise the axes are
    the greatest and least, and the middle one keeps its place between them.
    """
    scale, sheet = Scale(state, at, material.tensile, material.compressive), Sheet(at.scope)
    numbers = Material(
        *(Rational(scale(s)) for s in (material.tensile, material.compressive)),
        Rational(at(material.nu)),
        Rational(1),
    )
    high, middle, low = values = [scale(stress) for stress in state.principal]
    if 0 in state.roots:
        values.remove(min(values, key=abs))
        point, weights, names = (
            np.array(values),
            np.zeros(2),
            (Symbol("sigma_A"), Symbol("sigma_B")),
        )
    else:
        share = (middle - low) / (high - low) if high > low else 0.5
        point, weights = np.array([high, low]), np.array([share, 1 - share])
        names = tuple(principal_labels(sheet, state.principal)[::2])  # type: ignore[assignment]
    size = float(max(numbers.tensile, numbers.compressive))
    items: list[Item] = []
    reach = 1.0
    for pen, theory in zip(_PENS, theories, strict=False):
        usage = _usage(theory, numbers, weights)
        items += _outline(usage, size * (3 if weights.any() else 9), pen, theory.short)
        used = float(usage(point[:, None])[0])
        if used * 3 * size > np.hypot(*point):
            reach = max(reach, 1 / used)
            items.append(Label(tuple(point / used), "", dot=True))
    if point.any():
        items.append(Path([(0, 0), tuple(1.15 * reach * point)], "load", arrow=True))
        items.append(Label(tuple(1.15 * reach * point), "load line", tuple(point)))
    items.append(Label(tuple(point), "stress", dot=True))
    return scale.graph(items, *names)


def _usage(theory: Theory, material: Material, weights: np.ndarray) -> Usage:
    """1 / n at points of the plane, straight from the theory's own limits."""
    stresses = [Symbol(f"s{k}", real=True) for k in range(3)]
    ratios = [limit.form(*stresses) / limit.value for limit in theory.limits(material)]

    def usage(points: np.ndarray) -> np.ndarray:
        ordered = np.sort([*points, weights @ points], axis=0)[::-1]
        values = dict(zip(stresses, ordered, strict=True))
        worst = np.max([arrays.rough(ratio, values)[0] for ratio in ratios], axis=0).clip(0)
        return np.sqrt(worst) if theory.quadratic else worst

    return usage


def _outline(usage: Usage, farthest: float, pen: Pen, name: str) -> Iterator[Item]:
    """The locus, in as many pieces as lie within sight. Its corners are on the rays drawn."""
    angles = np.linspace(0, math.tau, 721) + math.pi / 4
    rays = np.array([np.cos(angles), np.sin(angles)])
    used = usage(rays)
    seen = np.flatnonzero(used * farthest > 1)
    runs = [run for run in np.split(seen, np.flatnonzero(np.diff(seen) > 1) + 1) if len(run) > 1]
    for run in runs:
        yield Path((rays[:, run] / used[run]).T, pen)
    spot = {"curve": 150, "second": 215, "third": 290}[pen]
    if spot in seen:
        yield Label(tuple(rays[:, spot] / used[spot]), name, tuple(rays[:, spot]))
