"""Sketches of springs, their laws, and the motions after a blow."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
from sympy import Expr, Float, S, Symbol

from symmech import drawing
from symmech.algebra.precision import mp
from symmech.core.analysis import Analysis
from symmech.core.steps import say
from symmech.drawing import DOWN, LEFT, RIGHT, UP, Figure, Graph, Item, Path, Sample, Sketch
from symmech.notation import dimensions as dim
from symmech.springs import dynamics, numerics, schematic
from symmech.springs.analysis import NetworkAnalysis
from symmech.springs.laws import Node
from symmech.springs.motion import Blow, Motion
from symmech.springs.network import Network
from symmech.springs.structures import Structure

_MOST = 16  # springs in a sketch


def _along(far: float, across: float) -> tuple[float, float]:
    return far, across


def _upright(far: float, across: float) -> tuple[float, float]:
    return -across, far


def _sample(solution: Analysis, prefer: dict[Expr, float] | None = None) -> Sample:
    found = drawing.representative(solution.scope, prefer=prefer)
    return Sample(found.scope, {**found.values, **solution.values})


def _springs(network: Network, at: Sample, place: schematic.Place) -> tuple[list[Item], float]:
    """The items, and how far they reach from the wall."""

    def words(spring: Node) -> Any:
        if spring.rate is None:
            return f"spring {spring.number}" if network.root.parts else None
        return spring.line.label

    length = schematic.size(network.root)[0]
    items = [*schematic.network(network.root, place, words, 0, length)]
    return [drawing.Support((0, 0), "fixed", place(-1, 0)), *items], length


def _structures(network: Network) -> Iterator[Figure]:
    several = bool(network.root.parts)
    for number, structure in network.structures.items():
        yield Figure(
            f"structure{number}" if several else "structure",
            f"The {structure.problem.kind} that acts as a spring, and where it is loaded.",
            partial(_loaded, structure),
            f"Spring {number}" if several else "The structure",
        )


def _loaded(structure: Structure) -> Sketch:
    """Its own sketch under a unit load, whose size is left off."""
    sketch = next(f for f in structure.probed.figures() if f.name == "problem").draw()
    loads = (drawing.Arrow, drawing.Turn)
    items = [replace(i, label=None) if isinstance(i, loads) else i for i in sketch.items]
    return replace(sketch, items=items)


def _axis(at: Sample, name: Any, size: dim.Dimension, typical: float) -> tuple[Any, float]:
    """A label with its unit, and what to multiply by for that unit."""
    measure = at.scope.measured(Float(typical), size)
    unit = f" ({measure.unit})" if measure.unit.parts else ""
    return say("{}{}", name, unit), float(measure.number) / typical


def _graph(
    at: Sample, given: bool, curves: list[Path], axes: list[tuple[Any, dim.Dimension]], **ticks: Any
) -> Graph:
    """With numbered axes if the problem's own numbers were used, and otherwise these ticks."""
    if not given:
        return Graph(curves, axes[0][0], axes[1][0], **{"x_ticks": (), "y_ticks": (), **ticks})
    largest = np.abs(np.concatenate([curve.points for curve in curves])).max(axis=0)
    labels, scales = zip(
        *(_axis(at, *a, top) for a, top in zip(axes, largest, strict=True)), strict=True
    )
    return Graph([replace(c, points=np.asarray(c.points) * scales) for c in curves], *labels)


def _given(solution: Analysis, *parts: Any) -> bool:
    symbols = {s for part in parts for s in S(part).free_symbols if not s.is_Dummy}
    return symbols <= set(solution.values)


def network_figures(solution: NetworkAnalysis) -> Iterator[Figure]:
    network, model, sample = solution.network, solution.model, cache(lambda: _sample(solution))

    def sketch() -> Sketch:
        items, length = _springs(network, sample(), _along)
        load = sample().shown(model.load, network.force_size)
        arrow = drawing.Arrow((length, 0), RIGHT, load, pulls=True, double=model.turning)
        return Sketch([*items, arrow])

    def law() -> Graph:
        at = sample()
        whole = solution.at(at.values).network.root
        load = at(model.load) or 1.0
        with mp.workdps(15):
            loads = np.linspace(0, 1, 31)[1:] ** 2 * 1.25 * load
            points = [(float(numerics.deflection(whole, mp.mpf(f))), f) for f in loads]
        curve = Path([(0, 0), *(point for point in points if np.isfinite(point[0]))], "curve")
        name = Symbol("T" if model.turning else "F")
        axes = [(Symbol("y"), network.move_size), (name, network.force_size)]
        given = _given(solution, model.load, *(spring.force for spring in network.root.springs))
        return _graph(at, given, [curve], axes)

    if len(network.root.springs) <= _MOST:
        yield Figure("problem", "The springs and their load.", sketch, "Problem")
    yield from _structures(network)
    if network.root.rate is None:
        yield Figure("law", "The load against the deflection. Its slope is the rate.", law)


def impact_figures(
    solution: NetworkAnalysis, blow: Blow, motion: Callable[[], Motion]
) -> Iterator[Figure]:
    network, model = solution.network, solution.model

    def sketch() -> Sketch:
        at = _sample(solution)
        if not model.g:
            items, end = _springs(network, at, _along)
            mass = drawing.Label((end + 0.45, 0.45), at.shown(model.given, dynamics.MASS), UP)
            arrow = drawing.Arrow((end + 0.9, 0), LEFT, at.shown(model.velocity, dynamics.VELOCITY))
            return Sketch([*items, schematic.block(_along, end), mass, arrow])
        items, top = _springs(network, at, _upright)
        gap = 0.0 if model.height == 0 else 0.9
        items += [
            Path([(-0.5, top), (0.5, top)], "member"),
            schematic.block(_upright, top + gap, 0.6),
            drawing.Label((0.45, top + gap + 0.3), at.shown(blow.W.value, dim.FORCE), RIGHT),
        ]
        if gap:
            height = at.shown(model.height, dim.LENGTH)
            items.append(drawing.Distance((-0.5, top), (-0.45, top + gap), height, LEFT))
        if model.velocity is not None:
            speed = at.shown(model.velocity, dynamics.VELOCITY)
            items.append(drawing.Arrow((0, top + 0.6), DOWN, speed))
        return Sketch(items)

    def history() -> Graph:
        static, greatest, t_p = blow.delta_st, blow.delta_max, motion().t_p.value
        at = _sample(solution, {greatest.value / static.value: 3.6} if model.g else None)
        end, sag = 2 * at(t_p), at(static.value)
        times = np.linspace(0, end, 101)
        moved = at.along(motion().at(model.t) - model.height, model.t, times)
        curves = [
            Path(np.column_stack([times, moved]), "curve"),
            Path([(0, sag), (end, sag)], "guide", "at rest"),
        ]
        axes = [(model.t, dim.TIME), (Symbol("delta"), dim.LENGTH)]
        ticks = [(moved.max(), greatest.label), (sag, static.label)]
        given = _given(solution, t_p, greatest.value)
        return _graph(at, given, curves, axes, y_ticks=ticks if model.g else ticks[:1])

    if len(network.root.springs) <= _MOST:
        yield Figure("problem", "The blow and the spring.", sketch, "Problem")
    yield from _structures(network)
    if network.root.rate is not None:
        yield Figure("motion", "The spring's deflection, from contact to rebound.", history)


def two_mass_figures(solution: Analysis, motion: Callable[[Expr], Expr]) -> Iterator[Figure]:
    """`motion` gives a position against time."""
    model, sample = solution.model, cache(lambda: _sample(solution))

    def sketch() -> Sketch:
        at = sample()
        items: list[Item] = [drawing.Support((5.0, 0), "fixed", RIGHT)]
        for start, mass, rate, x in zip(
            (0, 2.5), model.masses, model.rates, model.places, strict=True
        ):
            items += [
                schematic.block(_along, start),
                drawing.Label((start + 0.45, -0.45), at.shown(mass, dynamics.MASS), DOWN),
                schematic.coil(_along, start + 0.9, start + 2.5, 0, at.shown(rate, dim.INTENSITY)),
                Path(
                    [(start + 0.45, 0.45), (start + 0.45, 0.75), (start + 1.1, 0.75)],
                    "thin",
                    arrow=True,
                ),
                drawing.Label((start + 0.8, 0.75), x, UP),
            ]
        return Sketch(items)

    def history() -> Graph:
        at, lowest = sample(), solution.answer("natural_frequency", 1).expr
        times = np.linspace(0, 3 * np.pi / at(lowest), 400)
        curves = []
        for x, pen in zip(model.places, ("curve", "second"), strict=True):
            moved = at.along(motion(x), model.t, times)
            curves.append(Path(np.column_stack([times, moved]), pen, x))  # type: ignore[arg-type]
        given = _given(solution, *model.masses, *model.rates, *model.speeds)
        return _graph(at, given, curves, [(model.t, dim.TIME), (Symbol("x"), dim.LENGTH)])

    yield Figure("problem", "The two masses.", sketch, "Problem")
    if any(speed != 0 for speed in model.speeds):
        yield Figure(
            "motion", "The motion of each mass, while both springs stay attached.", history
        )
