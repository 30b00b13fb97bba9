"""What every straight member draws: its dimensions, and diagrams with their key values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from sympy import Expr, Float, Integral

from symmech.algebra.frac import Frac
from symmech.algebra.integrals import value_at
from symmech.algebra.line import NumberLine, Station
from symmech.core.scope import Scope
from symmech.core.steps import chain, say
from symmech.drawing.items import DOWN, UP, Distance, Item, Label, Path, Region
from symmech.drawing.panels import Diagram
from symmech.drawing.sample import Sample, representative
from symmech.errors import SymmechError
from symmech.members.curve import Curve
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown, label
from symmech.notation.text import text
from symmech.numeric.roots import roots_between

Array = Any
_MOST_LABELS = 12
_LONGEST_LABEL = 56  # characters of text


def member_sample(
    scope: Scope, line: NumberLine, prefer: Mapping[Expr, float] | None = None
) -> Sample:
    """Values at which the member's stations stand well apart."""
    gaps = [right.expr - left.expr for left, right in pairwise(line.chain)]
    gaps += [loose.expr - other.expr for loose in line.loose for other in line.chain]
    return representative(scope, gaps[:40], prefer)


def distances(line: NumberLine, sample: Sample, y: float = 0.0) -> list[Distance]:
    """Dimensions in the problem's own terms: from the left end, or from station to station."""

    def between(left: Station, right: Station) -> Distance:
        length = sample.named((right.frac - left.frac).expr, dim.LENGTH)
        return Distance((sample(left.expr), y), (sample(right.expr), y), length)

    def brevity(distance: Distance) -> int:
        return len(text(distance.label)) if getattr(distance.label, "free_symbols", None) else 0

    whole = between(line.start, line.end)
    if len(line.chain) > _MOST_LABELS + 1:
        return [whole]
    found = [between(line.start, station) for station in line.loose]
    for left, right in pairwise(line.chain):
        step, measured = between(left, right), between(line.start, right)
        awkward = brevity(step) > brevity(measured) + 3 and not _is_term(step.label)
        if not (awkward and right is line.end):
            found.append(measured if awkward else step)
    found += [whole] * (whole not in found)
    return [distance for distance in found if distance.start != distance.end]


def _is_term(shown: Shown) -> bool:
    return not getattr(shown, "is_Add", False) and "(" not in text(shown)


@dataclass(frozen=True)
class _Stretch:
    xs: Array
    ys: Array
    #: Its ends and its formula, unless the order of the stations is open.
    exact: tuple[Frac, Frac, Frac] | None


@dataclass(frozen=True)
class _Key:
    """A point whose value is worth a label: an end of a stretch, or a peak inside it."""

    stretch: _Stretch
    index: int

    @property
    def point(self) -> tuple[float, float]:
        return float(self.stretch.xs[self.index]), float(self.stretch.ys[self.index])

    @property
    def is_peak(self) -> bool:
        return self.index not in (0, -1)


class _Value(NamedTuple):
    """Each part is None if it has no closed form and no given number."""

    place: Shown | None = None  # of a peak
    value: Shown | None = None
    sure: bool = True  # False for a peak that other proportions would move to another stretch


def diagram(
    curve: Curve, sample: Sample, dimension: dim.Dimension, *, shaded: bool = True
) -> Diagram:
    """A curve along its member, with the values at its ends, jumps, kinks and peaks."""
    stretches = list(_stretches(curve, sample))
    points = np.concatenate([np.column_stack([s.xs, s.ys]) for s in stretches])
    points = points[np.isfinite(points[:, 1])]
    closed = np.vstack([[0, 0], points, [points[-1, 0], 0]])
    items: list[Item] = [Region(closed, fill="shade", pen=None)] if shaded else []
    items.append(Path(closed if shaded else points, "curve"))
    keys = _keys(stretches, np.abs(points[:, 1]).max())
    for rank, key in enumerate(keys[: _MOST_LABELS if len(stretches) <= _MOST_LABELS else 2]):
        items += _labels(key, curve, sample, dimension, optional=rank > 0)
    return Diagram(items, label(curve.name, curve.line.x))


def _stretches(curve: Curve, sample: Sample) -> Iterator[_Stretch]:
    line = curve.line
    spans: list[tuple[float, float, Expr, Any]]
    try:
        spans = [(sample(p[0].expr), sample(p[1].expr), p[2].expr, p) for p in curve.pieces]
    except SymmechError:
        places = sorted({sample(position) for position in line.positions})
        spans = [(low, high, curve.expr, None) for low, high in pairwise(places)]
    for low, high, formula, exact in spans:
        if high > low:
            count = 13 if formula.has(Integral) else 81
            xs = low + (high - low) * np.linspace(1e-9, 1 - 1e-9, count)  # inside any jump
            yield _Stretch(xs, sample.along(formula, line.x, xs), exact)


def _keys(stretches: list[_Stretch], largest: float) -> list[_Key]:
    """Greatest first; a value that carries on unchanged is labelled once."""
    found: list[_Key] = []
    for stretch in stretches:
        rises = np.diff(stretch.ys)
        turns = np.flatnonzero((rises[:-1] > 0) != (rises[1:] > 0)) + 1
        level = np.ptp(stretch.ys) <= 1e-7 * largest
        for index in (0, *([] if level else turns.tolist()), -1):
            key = _Key(stretch, index)
            if not found or abs(found[-1].point[1] - key.point[1]) > 1e-6 * largest:
                found.append(key)
    if len(stretches) > 3:  # only where the curve turns or jumps
        found = [
            key for k, key in enumerate(found) if _stands_out(key, found[max(k - 1, 0) : k + 2])
        ]
    found = [key for key in found if 1e-6 * largest < abs(key.point[1]) < np.inf]
    found.sort(key=lambda key: -round(abs(key.point[1]) / largest, 6))
    near = np.array([0.04 * stretches[-1].xs[-1], 0.12 * largest])

    def is_beside(key: _Key, other: _Key) -> bool:
        gap = np.abs(np.subtract(key.point, other.point))
        return bool((gap < near).all() and gap[0] > 1e-4 * near[0])  # a jump has two values

    return [key for k, key in enumerate(found) if not any(is_beside(key, o) for o in found[:k])]


def _stands_out(key: _Key, neighbours: list[_Key]) -> bool:
    (x, y), others = key.point, [other.point for other in neighbours if other is not key]
    jumps = any(abs(other[0] - x) < 1e-6 * key.stretch.xs[-1] for other in others)
    return jumps or len({other[1] > y for other in others}) < 2


def _labels(
    key: _Key, curve: Curve, sample: Sample, dimension: dim.Dimension, optional: bool
) -> Iterator[Label]:
    (x, y), ys = key.point, key.stretch.ys
    found = _key_value(key, curve, sample, dimension)
    place, value, sure = _legible(found.place), _legible(found.value), found.sure
    if value is None or len(text(value, curve.scope.style)) > _LONGEST_LABEL:
        return
    level = bool(np.ptp(ys) <= 1e-7 * abs(y))
    outward, inward = (UP, DOWN) if y > 0 else (DOWN, UP)
    at = (key.stretch.xs.mean() if level else x, y)
    words = value if sure else say("{} in these proportions", value)
    yield Label(at, words, outward, dot=not level, optional=optional)
    if sure and place is not None and not optional and len(text(place, curve.scope.style)) <= 24:
        yield Label((x, 0.0), chain(curve.line.x, "=", place), inward, dot=True, optional=True)


def _legible(shown: Shown | None) -> Shown | None:
    """With a decimal coefficient where the exact one has too many digits to read."""
    if not isinstance(shown, Expr) or not re.search(r"\d{7}", text(shown)):
        return shown
    number, rest = shown.as_independent(*shown.free_symbols, as_Add=False)
    return number.evalf(15) * rest


def _key_value(key: _Key, curve: Curve, sample: Sample, dimension: dim.Dimension) -> _Value:
    line, scope, stretch = curve.line, curve.scope, key.stretch
    if stretch.exact is None:
        return _Value()
    low, high, f = stretch.exact
    if not key.is_peak:
        end, side = (low, "+") if key.index == 0 else (high, "-")
        with suppress(ZeroDivisionError, SymmechError):
            return _Value(None, sample.shown(value_at(f, line.x, end, side).expr, dimension))
        return _Value()
    near = stretch.xs[key.index - 1], stretch.xs[key.index + 1]
    symbols = set().union(*(part.expr.free_symbols for part in stretch.exact)) - {line.x}
    given = symbols <= set(scope.values)
    if not (given and (symbols or scope.style.decimals)) and f.size <= 60:
        with suppress(SymmechError, ZeroDivisionError):
            for root in roots_between(f.diff(line.x), line.x, low, high, line.known):
                if near[0] <= sample(root.at.expr) <= near[1]:
                    value = sample.shown(f.at(line.x, root.at).expr, dimension)
                    return _Value(sample.shown(root.at.expr, dim.LENGTH), value, not root.provided)
    return _numeric_peak(f.expr, near, curve, sample, dimension) if given else _Value()


def _numeric_peak(
    formula: Expr, near: tuple[float, float], curve: Curve, sample: Sample, size: dim.Dimension
) -> _Value:
    for _ in range(8):
        xs = np.linspace(*near, 9)
        ys = sample.along(formula, curve.line.x, xs)
        best = 1 + int(np.argmax(ys[1:-1] * np.sign(2 * ys[4] - ys[0] - ys[-1])))
        near = xs[best - 1], xs[best + 1]
    measured = curve.scope.measured
    return _Value(measured(Float(xs[best]), dim.LENGTH), measured(Float(ys[best]), size))
