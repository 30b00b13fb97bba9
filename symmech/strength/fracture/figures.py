"""The crack and its tip, the field around it, and yield against fracture."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from sympy import S, Symbol, pi

from symmech.drawing import (
    DOWN,
    RIGHT,
    UP,
    Arrow,
    Distance,
    Figure,
    Graph,
    Item,
    Label,
    Path,
    Region,
    Sample,
    Sketch,
    arc,
)
from symmech.errors import SymmechError
from symmech.notation import dimensions as dim
from symmech.strength.fracture import field, steps
from symmech.strength.fracture.model import SIZE, size_at

if TYPE_CHECKING:
    from symmech.drawing.items import Pen
    from symmech.strength.fracture.solution import FractureAnalysis

_PENS: tuple[Pen, ...] = ("second", "curve", "third")


def figures(solution: FractureAnalysis) -> Iterator[Figure]:
    caption = "The crack, drawn as an inner one and not to scale, and a point near its tip."
    yield Figure("problem", caption, lambda: _sketch(solution), after="Problem")
    asked = " ".join(map(str, solution.problem.find))
    if "sigma_" in asked or "tau_" in asked or not (asked or solution.problem.size):
        caption = "The stresses around the tip, at a fixed distance from it."
        yield Figure("field", caption, lambda: _field(solution), after="Crack-tip field")
    yield Figure("diagram", "The stress at failure, by crack size.", lambda: _diagram(solution))


def _sketch(solution: FractureAnalysis) -> Sketch:
    r, theta = solution.model.polar
    turn = np.linspace(0, 2 * np.pi, 61)
    crack = np.column_stack([np.cos(turn), 0.07 * np.sin(turn)])
    point = 1 + 1.2 * np.cos(0.7), 1.2 * np.sin(0.7)
    items: list[Item] = [
        Region([(-2.6, -1.4), (2.6, -1.4), (2.6, 1.4), (-2.6, 1.4)], [crack]),
        Path([(1, 0), (2.3, 0)], "guide"),
        Path([(1, 0), point], "thin", r),
        Path(arc((1, 0), 0.7, 0, 0.7), "thin"),
        Label((1.66, 0.24), theta, RIGHT),
        Label(point, "", dot=True),
        Path([(0, -0.5), (0, 0.5)], "centre"),
        Distance((0, -0.35), (1, -0.35), solution._size.label, None),
    ]
    for x in (-2, -1, 0, 1, 2):
        name = solution._stress.label if x == 0 else None
        items += [Arrow((x, 1.4 * s[1]), s, name, pulls=True, length=0.6) for s in (UP, DOWN)]
    return Sketch(items)


def _field(solution: FractureAnalysis) -> Graph:
    theta = solution.model.polar[1]
    angles, at = np.linspace(0, np.pi, 91), Sample(solution.scope, {})
    items = [
        Path(np.column_stack([angles, at.along(shape, theta, angles)]), pen, Symbol(name))
        for (name, shape), pen in zip(field.angular(theta).items(), _PENS, strict=True)
    ]
    unit = steps.singular(solution._intensity.label, solution.model.polar[0])
    ticks = [(float(angle), angle) for angle in (pi / 4, pi / 2, 3 * pi / 4, pi)]
    return Graph(items, theta, "stress", ticks, [(1, unit)])


def _diagram(solution: FractureAnalysis) -> Graph:
    model, scope = solution.model, solution.scope
    critical = solution._critical.value
    aims = {model.stress / critical: 0.6, critical / model.strength: 0.6, model.beta: 1.1}
    at = solution._drawn_at(aims)
    shown = [model.size, model.stress, critical, *[model.strength] * model.states_strength]
    numbered = all(value.free_symbols <= set(solution.values) for value in shown)
    size, stress = at(model.size), max(at(model.stress), 0)
    top = at(model.strength) if model.states_strength or not numbered else np.inf
    ceiling = 1.25 * max(at(critical), stress, top if top < np.inf else 2 * at(critical))
    beta = model.beta if model.growing_beta is None else model.growing_beta
    sizes = _extent(solution, at, size, stress, top) * np.linspace(0.03, 1, 200) ** 3
    curve = at.along(model.toughness / (beta * field.intensity(S.One, SIZE)), SIZE, sizes)
    sound = (curve <= ceiling) & np.logical_and.accumulate(curve > 0)
    length, level = (
        scope.measured(S(v), d) for v, d in ((size, dim.LENGTH), (ceiling, dim.STRESS))
    )
    across, up = float(length.number) / size, float(level.number) / ceiling
    items: list[Item] = [
        Path(np.column_stack([sizes * across, curve * up])[sound], "curve", "fracture"),
        Label((size * across, stress * up), "working point", dot=True),
        Label((0, 0), ""),
    ]
    if top < np.inf:
        items.append(Path([(0, top * up), (sizes[-1] * across, top * up)], "second", "yield"))
    if not numbered:
        levels = [(top * up, solution._strength.label), (stress * up, solution._stress.label)]
        return Graph(items, "crack size", "stress", [(size * across, solution._size.label)], levels)
    x_label, y_label = (
        f"{w} ({m.unit})" if m.unit.parts else w
        for w, m in (("crack size", length), ("stress", level))
    )
    return Graph(items, x_label, y_label)


def _extent(
    solution: FractureAnalysis, at: Sample, size: float, stress: float, top: float
) -> float:
    """Far enough to show the critical crack and the transition, where they are near."""
    model = solution.model
    if model.growing_beta is not None and model.growing_beta.has(SIZE):
        try:
            return 1.1 * max(size, at(solution.at(at.values).answer("critical_crack_size").expr))
        except SymmechError:
            return 1.1 * size
    ends = (at(size_at(model.toughness, S(s), model.beta)) for s in (stress, top) if 0 < s < np.inf)
    return 1.3 * max(size, min(max(ends, default=size), 8 * size))
