"""A column's sketch beside its first mode, and the column curve."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from sympy import Expr, Float, Symbol

from symmech import drawing
from symmech.core.analysis import Analysis
from symmech.core.formula import Formula
from symmech.core.steps import say
from symmech.drawing import DOWN, LEFT, RIGHT, UP, Figure, Graph, Item, Path, Sample, Sketch
from symmech.drawing.sample import Array
from symmech.members.diagrams import distances, member_sample
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.stability import roots
from symmech.stability.conditions import wave_number
from symmech.stability.johnson import ColumnCurve
from symmech.stability.layout import RIGID
from symmech.stability.model import ColumnModel

_BOW = 0.09  # of the length


def figures(
    solution: Analysis, force: Symbol, curve_at: Callable[[Mapping[Expr, Expr]], ColumnCurve]
) -> Iterator[Figure]:
    """`force` names the axial force, and `curve_at` gives the column curve with numbers put in."""
    model: ColumnModel = solution.model
    sample = cache(lambda: member_sample(solution.scope, model.line, _proportions(model)))
    yield Figure("problem", "The column.", lambda: sketch(model, force, sample()), "Problem")
    if model.restraints and model.end_constant is None:
        valued = set(model.layout.symbols) <= set(solution.scope.values)
        caption = f"The first buckling mode{'' if valued else ', for typical proportions'}."
        yield Figure("mode", caption, lambda: mode(solution, sample()))
    design = model.design
    if model.uniform and None not in (design.strength, design.area, design.second_moment):
        caption = "The column curve: Johnson's parabola up to where it touches Euler's curve."
        yield Figure("column_curve", caption, lambda: column_curve(solution, curve_at, sample()))


def _proportions(model: ColumnModel) -> dict[Expr, float]:
    """Springs that yield visibly."""
    pairs = (pair for n in model.layout.nodes for pair in ((n.lateral, 12.0), (n.turning, 4.0)))
    return {rate: size for rate, size in pairs if rate is not RIGID}


def _supports(model: ColumnModel, at: Sample, labelled: bool) -> Iterator[Item]:
    """The column stands on x = 0, so its top is held only from the side."""
    line = model.line
    for r in {r.key: r for r in model.restraints}.values():
        kind: Any = r.support.removesuffix(" support").replace(" ", "_")
        base, top = line[r.at] is line.start, line[r.at] is line.end
        ground = DOWN if base and kind != "spring" else RIGHT
        if kind == "pin" and not base:
            kind = "roller"
        elif kind == "fixed" and not base:
            kind = "clamp"
        elif kind == "guided" and top:
            ground = UP
        elif kind == "rotational_spring":
            ground = LEFT
        size = dim.MOMENT if r.pair.turns else dim.INTENSITY
        rate = at.shown(r.k, size) if labelled and r.k is not None else None
        yield drawing.Support((0, at(r.at)), kind, ground, rate)


def sketch(model: ColumnModel, force: Symbol, at: Sample) -> Sketch:
    design, length = model.design, at(model.length)
    items: list[Item] = [Path([(0, 0), (0, length)], "member"), *_supports(model, at, True)]
    nodes = zip(model.layout.nodes, model.positions, strict=True)
    items += [drawing.Hinge((0, at(x))) for node, x in nodes if node.hinge]
    for s in () if model.uniform else model.rigidity:
        stiffness = at.shown(s.value, dim.RIGIDITY)
        items.append(drawing.Label((0, at((s.start + s.end) / 2)), stiffness, RIGHT))
    load = force if design.load is None else at.shown(design.load, dim.FORCE)
    offset = 0.0 if design.eccentricity is None else 0.12 * length
    if offset:
        ends = (0, length), (-offset, length)
        items += [Path(ends, "member", at.shown(design.eccentricity, dim.LENGTH))]
    items.append(drawing.Arrow((-offset, length), DOWN, load))
    items += [
        drawing.Distance(d.start[::-1], d.end[::-1], d.label, LEFT)
        for d in distances(model.line, at)
    ]
    return Sketch(items)


def mode(solution: Analysis, at: Sample) -> Sketch:
    model = solution.model
    if model.layout.symbols:
        model = solution.at(at.values).model
    layout, length = model.layout, at(model.length)
    u = float(roots.root(layout, 1).u)
    constants = np.array(roots.mode_values(layout, 1), float).reshape(-1, 4)
    heights, bows = [], []
    ends = pairwise(map(at, model.positions))
    for span, (a, b, c, d), (low, high) in zip(layout.spans, constants, ends, strict=True):
        heights.append(np.linspace(low, high, 41))
        t = (heights[-1] - low) / length
        angle = u * float(wave_number(span)) * t
        bows.append(a * np.sin(angle) + b * np.cos(angle) + c * t + d)
    bow = np.concatenate(bows)
    points = np.column_stack([-_BOW * length * bow / abs(bow).max(), np.concatenate(heights)])
    straight = Path([(0, 0), (0, length)], "ghost")
    return Sketch([straight, *_supports(model, at, False), Path(points, "curve")])


def column_curve(
    solution: Analysis, curve_at: Callable[[Mapping[Expr, Expr]], ColumnCurve], at: Sample
) -> Graph:
    scope, model, values = solution.scope, solution.model, solution.values
    design, own = model.design, solution.answer("slenderness").expr
    needed = design.strength, model.reference / design.second_moment, own, *model.layout.symbols
    given = all(scope.expanded(e).free_symbols <= set(values) for e in needed)
    at = Sample(scope, {**at.values, **values})
    laws = curve_at(at.values if model.layout.symbols else {})
    touch, here = at(laws.s_1.value), at(own)
    top = scope.measured(Float(at(design.strength)), dim.STRESS)
    strength = float(top.number)
    reach = max(2.0, 1.15 * here / touch if given else 0)

    def curve(low: float, high: float, johnson: bool) -> Array:
        law = laws.johnson_stress(Formula(X), laws.b) if johnson else laws.euler_stress(Formula(X))
        s = touch * np.linspace(low, high, 80)
        share = at.along(laws.sheet.value(law / laws.S_y), X, s)
        return np.column_stack([s, strength * share])

    items: list[Item] = [
        Path(curve(0.65, 1, False), "guide"),
        Path(curve(0, 1, True), "second", "Johnson"),
        Path(curve(1, reach, False), "curve", "Euler"),
        Path([(0, strength / 2), (touch, strength / 2), (touch, 0)], "guide"),
    ]
    axes, name = (Symbol("l") / Symbol("k"), Symbol("P_cr") / Symbol("A")), laws.s_1.label
    if not given:
        yields = scope.tidy(design.strength)
        ticks = [(strength / 2, yields / 2), (strength, yields)]
        return Graph(items, *axes, x_ticks=[(touch, name)], y_ticks=ticks)
    point = curve(here / touch, here / touch, here <= touch)[0]
    items += [
        drawing.Label((touch, strength / 2), name, RIGHT, dot=True),
        drawing.Label(tuple(point), "this column", UP, dot=True),
    ]
    unit = f" ({top.unit})" if top.unit.parts else ""
    return Graph(items, axes[0], say("{}{}", axes[1], unit))
