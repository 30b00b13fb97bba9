"""The outline of a built-up section: edges that two parts share cancel, and the rest join up."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sympy import floor, pi

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.sections.levels import compare, fingerprint, ordered
from symmech.sections.outline import Curved, Edge, Loop, Point, Straight


def merged(loops: Sequence[Loop], known: Assumptions) -> tuple[Loop, ...]:
    """The joined outline. Raises OpenShapeError if points on a shared line have an open order."""
    carriers: dict[Hashable, list[Edge]] = {}
    for edge in (edge for loop in loops for edge in loop.edges):
        carriers.setdefault(_carrier(edge, known), []).append(edge)
    owner = {id(edge): n for n, loop in enumerate(loops) for edge in loop.edges}
    shared = [row for row in carriers.values() if len({owner[id(edge)] for edge in row}) > 1]
    if not shared:
        return tuple(loops)
    kept = [
        edge for row in carriers.values() for edge in (_net(row, known) if row in shared else row)
    ]
    chains = list(_chains(kept, known))
    field = known.field
    return tuple(
        replace(loop, hole=compare(loop.moment(0, 0, field), field.zero, known) < 0)
        if len(chains) > 1
        else loop
        for loop in chains
    )


def _carrier(edge: Edge, known: Assumptions) -> Hashable:
    """A key that all edges on one line, or on one ellipse, share."""
    field = known.field
    if isinstance(edge, Curved):
        return tuple(fingerprint(field(size)) for size in (*edge.centre, edge.a, edge.b))
    x0, y0, x1, y1 = map(field, (*edge.start, *edge.end))
    if (x1 - x0).is_zero():
        return fingerprint(x0)
    slope = (y1 - y0) / (x1 - x0)
    return fingerprint(slope), fingerprint(y0 - slope * x0)


def _net(row: list[Edge], known: Assumptions) -> Iterator[Edge]:
    """What is left of edges on one carrier, once those that run opposite ways have cancelled."""
    field, model = known.field, row[0]
    points: dict[Hashable, Point] = {}
    spans: list[tuple[Frac, Frac]] = []
    for edge in row:
        if isinstance(edge, Curved):
            spans += _within_one_turn(edge, known)
            continue
        axis = int(field(edge.end[0] - edge.start[0]).is_zero())
        spans.append((field(edge.start[axis]), field(edge.end[axis])))
        points |= {fingerprint(field(p[axis])): p for p in (edge.start, edge.end)}
    marks = ordered((end for span in spans for end in span), known)
    runs: list[tuple[Frac, Frac, int]] = []
    cover = 0
    for mark, following in pairwise(marks):
        cover += sum((first - mark).is_zero() - (last - mark).is_zero() for first, last in spans)
        start = runs.pop()[0] if runs and runs[-1][2] == cover else mark
        runs.append((start, following, cover))
    for low, high, cover in runs:
        if cover:
            first, last = (low, high) if cover > 0 else (high, low)
            if isinstance(model, Curved):
                yield replace(model, first=first.expr, last=last.expr)
            else:
                yield Straight(points[fingerprint(first)], points[fingerprint(last)])


def _within_one_turn(edge: Curved, known: Assumptions) -> list[tuple[Frac, Frac]]:
    field = known.field
    sense = compare(field(edge.last), field(edge.first), known)
    low, high = (edge.first, edge.last)[::sense]
    back = 2 * pi * floor(low / (2 * pi)) if low.is_number else 0
    start, end, turn = field(low - back), field(high - back), field(2 * pi)
    spans = [(start, end)]
    if compare(end, turn, known) > 0:
        spans = [(start, turn), (field.zero, end - turn)]
    elif compare(start, field.zero, known) < 0:
        spans = [(start + turn, turn), (field.zero, end)]
    return [(a, b) if sense > 0 else (b, a) for a, b in spans]


def _chains(edges: list[Edge], known: Assumptions) -> Iterator[Loop]:
    def meets(first: Point, second: Point) -> bool:
        return all(
            (known.field(a) - known.field(b)).is_zero() for a, b in zip(first, second, strict=True)
        )

    while edges:
        chain = [edges.pop(0)]
        while not meets(chain[-1].end, chain[0].start):
            chain.append(
                edges.pop(next(k for k, e in enumerate(edges) if meets(chain[-1].end, e.start)))
            )
        yield Loop(tuple(chain))
