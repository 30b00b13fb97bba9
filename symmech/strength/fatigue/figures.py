"""The stress cycle, and the diagram of alternating against mean stress."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np
from sympy import Expr, S, Symbol

from symmech.core.steps import say
from symmech.drawing import RIGHT, UP, Figure, Graph, Item, Label, Path, Sample
from symmech.notation import dimensions as dim
from symmech.strength.fatigue.criteria import CRITERIA, YIELD, Criterion
from symmech.strength.fatigue.safety import Point
from symmech.strength.fatigue.stresses import Stresses

if TYPE_CHECKING:
    from symmech.drawing.items import Pen
    from symmech.strength.fatigue.solution import FatigueAnalysis

_PENS: tuple[Pen, ...] = ("curve", "second", "third", "outline", "thin")


def figures(solution: FatigueAnalysis) -> Iterator[Figure]:
    moving = [s for s in solution._stresses.values() if s.load.alternating != 0]
    if moving:
        yield Figure(
            "cycle",
            "The nominal stress over time.",
            lambda: [_cycle(solution, stresses) for stresses in moving],
            after=moving[-1].title,
        )
        yield Figure(
            "diagram",
            "Alternating against mean stress, with the notch factors in, and the load line.",
            lambda: _diagrams(solution),
        )


def _sample(solution: FatigueAnalysis) -> Sample:
    """Symbols without a value are given the proportions of an ordinary steel part."""
    model = solution.model
    strength = model.material.strengths
    base = strength["ultimate" if "goodman" in solution._criteria() else "yield"]
    shares = {"ultimate": 1.0, "yield": 0.78, "endurance": 0.48}
    aims = {value / base: shares[name] for name, value in strength.items()}
    aims |= {v / base: 0.5 * shares[name] for name, v in model.material.shear_strengths.items()}
    aims |= dict.fromkeys(model.material.factors.values(), 0.9)
    for mode, stresses in solution._stresses.items():
        load, share = stresses.load, (0.5 if mode == "torsion" else 1) / len(model.loads)
        aims |= {
            stresses.mean.value / base: 0.25 * share,
            stresses.alternating.value / base: 0.12 * share,
        }
        usual = ((load.Kt, 1.6), (load.Kf, 1.4), (load.q, 0.8), (load.load_factor, 0.8))
        aims |= {factor: size for factor, size in usual if factor is not None}
    return solution._drawn_at(aims)


def _cycle(solution: FatigueAnalysis, stresses: Stresses) -> Graph:
    at = _sample(solution)
    mean, swing = at(stresses.mean.value), at(stresses.alternating.value)
    time = np.linspace(0, 2, 121)
    levels = {
        mean + swing: stresses.extreme(1),
        mean - swing: stresses.extreme(-1),
        mean: stresses.mean,
    }
    items: list[Item] = [Path([(0, y), (2, y)], "guide") for y in levels if y]
    items.append(Path(np.column_stack([time, mean + swing * np.sin(2 * np.pi * time)]), "curve"))
    ticks = [
        (y, at.shown(line.value, dim.STRESS) if _numbered(solution, line.value) else line.label)
        for y, line in levels.items()
        if y
    ]
    return Graph(items, "time", None, (), [*ticks, (0, "0")], title=stresses.title)


def _numbered(solution: FatigueAnalysis, *values: Expr) -> bool:
    return all(value.free_symbols <= set(solution.values) for value in values)


def _diagrams(solution: FatigueAnalysis) -> list[Graph]:
    """Of the criteria that have been asked for, or else of those whose strengths are stated."""
    asked = (
        solution._asked_criteria if solution._asked_criteria - {"yield"} else solution._criteria()
    )
    safeties = [solution._safety[name] for name in CRITERIA if name in asked]
    if len(safeties[0].points) != len(safeties[-1].points):
        safeties.pop()  # yielding is not judged on the diagram of von Mises stresses
    at, normal = _sample(solution), bool(safeties[0].modes(False))
    return [
        _diagram(
            solution, at, {s.criterion: s.points[panel] for s in safeties}, panel == 1 or not normal
        )
        for panel in range(len(safeties[0].points))
    ]


def _diagram(
    solution: FatigueAnalysis, at: Sample, curves: Mapping[Criterion, Point], shear: bool
) -> Graph:
    points = list(curves.values())
    sheet, first = solution._sheet, points[0]
    mean, swing = (sheet.value(S(part)) for part in (first.mean, first.alternating))
    limits = [first.endurance, *(point.strength for point in points)]
    numbered = _numbered(solution, mean, swing, *(line.value for line in limits))
    endurance = at(first.endurance.value)
    unit = solution.scope.measured(S(endurance), dim.STRESS)
    scale = float(unit.number) / endurance
    x, y = at(mean) * scale, at(swing) * scale
    items: list[Item] = []
    reach, turn = 1.0, np.linspace(0, np.pi / 2, 61)
    for (criterion, point), pen in zip(curves.items(), _PENS, strict=False):
        (p, q), across, up = criterion.powers, at(point.strength.value) * scale, endurance * scale
        if criterion is YIELD:
            items.append(
                Path([(across, 0), (across - min(up, across), min(up, across))], "thin", "yield")
            )
            continue
        curve = [across * np.sin(turn) ** (2 / q), up * np.cos(turn) ** (2 / p)]
        items.append(Path(np.column_stack(curve), pen, criterion.name))
        usage = float(criterion.usage(S(y / up), S(x / across)))
        reach = max(reach, 1 / usage) if usage else reach
    items.append(Path([(0, 0), (x * reach, y * reach)], "guide"))
    items.append(Label((x, y), "working point", RIGHT if y > x else UP, dot=True))
    head = "tau" if shear else "sigma"
    suffix = f" ({unit.unit})" if numbered and unit.unit.parts else ""
    x_ticks = list({at(p.strength.value) * scale: p.strength.label for p in points}.items())
    return Graph(
        items,
        say("{}{}", Symbol(f"{head}_m"), suffix),
        say("{}{}", Symbol(f"{head}_a"), suffix),
        None if numbered else x_ticks,
        None if numbered else [(endurance * scale, first.endurance.label)],
    )
