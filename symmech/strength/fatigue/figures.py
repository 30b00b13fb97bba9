"""The stress cycle, and the diagram of alternating against mean stress."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import cache

import numpy as np
from sympy import Dummy, Expr, S, Symbol

from symmech.core.formula import Formula, cos, sin
from symmech.core.steps import say
from symmech.drawing import RIGHT, UP, Figure, Graph, Item, Label, Path, Sample, representative
from symmech.drawing.items import Pen
from symmech.notation import dimensions as dim
from symmech.strength.fatigue.criteria import CRITERIA, YIELD, Criterion
from symmech.strength.fatigue.safety import Calculation, WorkingPoint
from symmech.strength.fatigue.stresses import Stresses

_PENS: tuple[Pen, ...] = ("curve", "second", "third", "outline", "thin")


def figures(
    part: Calculation, values: Mapping[Expr, Expr], asked: Collection[str]
) -> Iterator[Figure]:
    """`asked` are the criteria that have been asked for."""
    moving = [s for s in part.stresses.values() if s.load.alternating != 0]
    sample = cache(lambda: _sample(part, values))
    if moving:
        yield Figure(
            "cycle",
            "The nominal stress over time.",
            lambda: [_cycle(sample(), stresses) for stresses in moving],
            after=moving[-1].heading.title,
        )
        yield Figure(
            "diagram",
            "Alternating against mean stress, with the notch factors in, and the load line.",
            lambda: _diagrams(part, sample(), asked),
        )


def _sample(part: Calculation, values: Mapping[Expr, Expr]) -> Sample:
    """Symbols without a value are given the proportions of an ordinary steel part."""
    model = part.model
    strength = model.material.strengths
    base = strength["ultimate" if "goodman" in part.usual_criteria() else "yield"]
    shares = {"ultimate": 1.0, "yield": 0.78, "endurance": 0.48}
    aims = {value / base: shares[name] for name, value in strength.items()}
    aims |= {v / base: 0.5 * shares[name] for name, v in model.material.shear_strengths.items()}
    aims |= dict.fromkeys(model.material.factors.values(), 0.9)
    for mode, stresses in part.stresses.items():
        load, share = stresses.load, (0.5 if mode == "torsion" else 1) / len(model.loads)
        aims |= {
            stresses.mean.value / base: 0.25 * share,
            stresses.alternating.value / base: 0.12 * share,
        }
        usual = ((load.Kt, 1.6), (load.Kf, 1.4), (load.q, 0.8), (load.load_factor, 0.8))
        aims |= {factor: size for factor, size in usual if factor is not None}
    return representative(part.sheet.scope, prefer=aims, values=values)


def _cycle(at: Sample, stresses: Stresses) -> Graph:
    mean, amplitude = at(stresses.mean.value), at(stresses.alternating.value)
    time = np.linspace(0, 2, 121)
    levels = {
        mean + amplitude: stresses.greatest(),
        mean - amplitude: stresses.least(),
        mean: stresses.mean,
    }
    items: list[Item] = [Path([(0, y), (2, y)], "guide") for y in levels if y]
    items.append(
        Path(np.column_stack([time, mean + amplitude * np.sin(2 * np.pi * time)]), "curve")
    )
    ticks = [
        (y, at.shown(line.value, dim.STRESS) if _numbered(at, line.value) else line.label)
        for y, line in levels.items()
        if y
    ]
    return Graph(items, "time", None, (), [*ticks, (0, "0")], title=stresses.heading.title)


def _numbered(at: Sample, *values: Expr) -> bool:
    return all(value.free_symbols <= set(at.scope.values) for value in values)


def _diagrams(part: Calculation, at: Sample, asked: Collection[str]) -> list[Graph]:
    """The criteria that have been asked for, or else those whose strengths are stated."""
    drawn = asked if set(asked) - {"yield"} else part.usual_criteria()
    safeties = [part.safety[name] for name in CRITERIA if name in drawn]
    if len(safeties[0].points) != len(safeties[-1].points):
        safeties.pop()  # yielding is not judged on the diagram of von Mises stresses
    heads = ("sigma", "tau") if part.modes(shear=False) else ("tau",)
    return [
        _diagram(part, at, {s.criterion: s.points[panel] for s in safeties}, heads[panel])
        for panel in range(len(safeties[0].points))
    ]


def _diagram(
    part: Calculation, at: Sample, curves: Mapping[Criterion, WorkingPoint], head: str
) -> Graph:
    points = list(curves.values())
    first = points[0]
    mean, amplitude = part.sheet.value(first.mean), part.sheet.value(first.alternating)
    limits = [first.endurance, *(point.strength for point in points)]
    numbered = _numbered(at, mean, amplitude, *(line.value for line in limits))
    endurance = at(first.endurance.value)
    unit = at.scope.measured(S(endurance), dim.STRESS)
    scale = float(unit.number) / endurance
    x, y = at(mean) * scale, at(amplitude) * scale
    items: list[Item] = []
    reach, angle, turn = 1.0, Dummy(positive=True), np.linspace(0, np.pi / 2, 61)
    for (criterion, point), pen in zip(curves.items(), _PENS, strict=False):
        across, up = at(point.strength.value) * scale, endurance * scale
        if criterion is YIELD:
            items.append(
                Path([(across, 0), (across - min(up, across), min(up, across))], "thin", "yield")
            )
            continue
        n = 1 / at.along(criterion.usage(cos(angle), sin(angle)), angle, turn)
        curve = [n * across * np.sin(turn), n * up * np.cos(turn)]
        items.append(Path(np.column_stack(curve), pen, criterion.name))
        usage = float(criterion.usage(Formula(S(y / up)), Formula(S(x / across))))
        reach = max(reach, 1 / usage) if usage else reach
    items.append(Path([(0, 0), (x * reach, y * reach)], "guide"))
    items.append(Label((x, y), "working point", RIGHT if y > x else UP, dot=True))
    suffix = f" ({unit.unit})" if numbered and unit.unit.parts else ""
    x_ticks = list({at(p.strength.value) * scale: p.strength.label for p in points}.items())
    return Graph(
        items,
        say("{}{}", Symbol(f"{head}_m"), suffix),
        say("{}{}", Symbol(f"{head}_a"), suffix),
        None if numbered else x_ticks,
        None if numbered else [(endurance * scale, first.endurance.label)],
    )
