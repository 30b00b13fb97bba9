"""Dimension lines, in tiers outside the sketch: the short ones nearest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from symmech.drawing.items import Words
from symmech.render.figures.board import Board
from symmech.render.figures.marks import HEAD, Array, Stroke, across, line, unit

#: Start, end, label, and the side that it is moved to.
Span = tuple[Array, Array, Words, "Array | None"]


def draw_radii(board: Board, spans: Sequence[Span]) -> None:
    """Those with no side stay where they are."""
    for start, end, words, side in spans:
        if side is None:
            board.add(line(start, end, heads=(False, True)))
            normal = across(unit(end - start))
            board.label(words, (start + end) / 2, normal * (np.sign(normal[1]) or 1), flat=True)


def extension_lines(spans: Sequence[Span]) -> Iterator[list[Array]]:
    """Where they will run, before it is known how far."""
    for start, end, _, side in spans:
        if side is not None:
            yield from ([point + 4 * side, point + 70 * side] for point in (start, end))


def draw_distances(board: Board, spans: Sequence[Span]) -> None:
    sides: dict[tuple[float, ...], list[Span]] = {}
    for span in spans:
        if span[3] is not None:
            sides.setdefault(tuple(span[3].round(3) + 0.0), []).append(span)
    drawn = np.concatenate([mark.points for mark in board.marks] or [np.zeros((1, 2))])
    for group in sides.values():
        side = np.asarray(group[0][3])
        ends = np.array([point for span in group for point in span[:2]])
        # An upright dimension clears everything; a slanting one keeps close to what it measures.
        level = (drawn @ side).max() if np.abs(side).max() > 0.999 else (ends @ side).max() + 6
        level = max(level, (ends @ side).max())
        reached: dict[tuple[float, ...], float] = {}
        for tier in _tiers(group, across(side)):
            texts = [board.text(span[2], flat=True) for span in tier]
            half = max(4.0, *(float(text.half @ np.abs(side)) for text in texts))
            level += 4 + half
            for span in tier:
                for point in span[:2]:
                    reached[tuple(point)] = level + 3
            level += half + max(_dimension(board, s, side, level, len(tier) > 2) for s in tier)
        board.add(
            Stroke(
                [_extension(np.array(p), side, far, drawn) for p, far in reached.items()], "thin"
            )
        )


def _tiers(spans: list[Span], along: Array) -> list[list[Span]]:
    def reach(span: Span) -> list[float]:
        return sorted((span[0] @ along, span[1] @ along))

    def apart(first: Span, second: Span) -> bool:
        (a, b), (c, d) = reach(first), reach(second)
        return min(b, d) - max(a, c) < 0.01

    tiers: list[list[Span]] = []
    for span in sorted(spans, key=lambda span: np.ptp(reach(span))):
        tier = next((t for t in tiers if all(apart(span, other) for other in t)), None)
        if tier is None:
            tiers.append([span])
        else:
            tier.append(span)
    return tiers


def _extension(point: Array, side: Array, level: float, drawn: Array) -> Array:
    """From just beyond any support that stands on the point."""
    offsets = drawn - point
    depths = offsets[np.abs(offsets @ across(side)) < 4] @ side
    clear = min(depths[depths < 46].max(initial=0) + 2.5, level - point @ side - 6)
    return np.array([point + clear * side, point + (level - point @ side) * side])


def _dimension(board: Board, span: Span, side: Array, level: float, crowded: bool) -> float:
    """Draws one, and gives the further depth that its label needs."""
    start, end = (point + (level - point @ side) * side for point in span[:2])
    along, middle, length = unit(end - start), (start + end) / 2, np.hypot(*(end - start))
    text = board.text(span[2], flat=True)
    half = float(text.half @ np.abs(along)) + 2
    if length / 2 >= half + HEAD + 1:
        board.add(
            line(middle - half * along, start, heads=(False, True)),
            line(middle + half * along, end, heads=(False, True)),
            replace(text, centre=middle),
        )
        return 0.0
    if length > 2 * HEAD + 1:
        board.add(line(start, end, heads=(True, True)))
    elif crowded:  # its neighbours' arrowheads serve
        board.add(line(start, end))
    else:
        board.add(
            line(start - 9 * along, start, heads=(False, True)),
            line(end + 9 * along, end, heads=(False, True)),
            line(start, end),
        )
    board.label(span[2], middle, side, flat=True)
    return float(text.half @ np.abs(side)) + 4
