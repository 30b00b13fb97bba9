"""The crack and its tip, the field around it, and yield against fracture."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from sympy import S, Symbol, pi

from symmech.core.analysis import Analysis
from symmech.core.formula import Formula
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
    representative,
)
from symmech.drawing.items import Pen
from symmech.errors import SymmechError
from symmech.notation import dimensions as dim
from symmech.strength.fracture import field
from symmech.strength.fracture.crack import Crack, near_tip, stress_intensity
from symmech.strength.fracture.model import SIZE

_PENS: tuple[Pen, ...] = ("second", "curve", "third")


def figures(crack: Crack, analysis: Analysis) -> Iterator[Figure]:
    caption = "The crack, drawn as an inner one and not to scale, and a point near its tip."
    yield Figure("problem", caption, lambda: _sketch(crack), after="Problem")
    asked = " ".join(map(str, analysis.problem.find))
    if "sigma_" in asked or "tau_" in asked or not (asked or analysis.problem.size):
        caption = "The stresses around the tip, at a fixed distance from it."
        yield Figure("field", caption, lambda: _field(crack), after="Crack-tip field")
    caption = "The stress at failure, by crack size."
    yield Figure("diagram", caption, lambda: _diagram(crack, analysis))


def _sketch(crack: Crack) -> Sketch:
    r, theta = crack.model.polar
    turn = np.linspace(0, 2 * np.pi, 61)
    faces = np.column_stack([np.cos(turn), 0.07 * np.sin(turn)])
    point = 1 + 1.2 * np.cos(0.7), 1.2 * np.sin(0.7)
    items: list[Item] = [
        Region([(-2.6, -1.4), (2.6, -1.4), (2.6, 1.4), (-2.6, 1.4)], [faces]),
        Path([(1, 0), (2.3, 0)], "guide"),
        Path([(1, 0), point], "thin", r),
        Path(arc((1, 0), 0.7, 0, 0.7), "thin"),
        Label((1.66, 0.24), theta, RIGHT),
        Label(point, "", dot=True),
        Path([(0, -0.5), (0, 0.5)], "centre"),
        Distance((0, -0.35), (1, -0.35), crack.a.label, None),
    ]
    for x in (-2, -1, 0, 1, 2):
        name = crack.sigma.label if x == 0 else None
        items += [Arrow((x, 1.4 * s[1]), s, name, pulls=True, length=0.6) for s in (UP, DOWN)]
    return Sketch(items)


def _field(crack: Crack) -> Graph:
    theta = crack.model.polar[1]
    angles, at = np.linspace(0, np.pi, 91), Sample(crack.sheet.scope, {})
    items = [
        Path(np.column_stack([angles, at.along(shape, theta, angles)]), pen, Symbol(name))
        for (name, shape), pen in zip(field.angular(theta).items(), _PENS, strict=True)
    ]
    unit = near_tip(Formula(crack.K_I.label), crack.model.polar[0]).written
    ticks = [(float(angle), angle) for angle in (pi / 4, pi / 2, 3 * pi / 4, pi)]
    return Graph(items, theta, "stress", ticks, [(1, unit)])


def _diagram(crack: Crack, analysis: Analysis) -> Graph:
    model, scope = crack.model, crack.sheet.scope
    critical = crack.critical_stress.value
    aims = {model.stress / critical: 0.6, critical / model.strength: 0.6, model.beta: 1.1}
    at = representative(scope, prefer=aims, values=analysis.values)
    shown = [model.size, model.stress, critical]
    if model.states_strength:
        shown.append(model.strength)
    numbered = all(value.free_symbols <= set(analysis.values) for value in shown)
    size, stress = at(model.size), max(at(model.stress), 0)
    top = at(model.strength) if model.states_strength or not numbered else np.inf
    ceiling = 1.25 * max(at(critical), stress, top if top < np.inf else 2 * at(critical))
    beta = model.beta if model.growing_beta is None else model.growing_beta
    sizes = _extent(crack, analysis, at, (stress, top)) * np.linspace(0.03, 1, 200) ** 3
    curve = at.along(
        model.toughness / stress_intensity(beta, Formula(S.One), SIZE).expr, SIZE, sizes
    )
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
        levels = [(top * up, crack.S_y.label), (stress * up, crack.sigma.label)]
        return Graph(items, "crack size", "stress", [(size * across, crack.a.label)], levels)
    x_label, y_label = (
        f"{w} ({m.unit})" if m.unit.parts else w
        for w, m in (("crack size", length), ("stress", level))
    )
    return Graph(items, x_label, y_label)


def _extent(crack: Crack, analysis: Analysis, at: Sample, levels: tuple[float, float]) -> float:
    """Far enough to show the critical crack and the transition, where they are near."""
    model, size = crack.model, at(crack.a.value)
    if model.growing_beta is not None and model.growing_beta.has(SIZE):
        try:
            return 1.1 * max(size, at(analysis.at(at.values).answer("critical_crack_size").expr))
        except SymmechError:
            return 1.1 * size
    ends = (size * (at(crack.critical_stress.value) / s) ** 2 for s in levels if 0 < s < np.inf)
    return 1.3 * max(size, min(max(ends, default=size), 8 * size))
