"""The textbook's signs for supports and loads, at their size on paper."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from symmech.render.figures.marks import HEAD, Array, Disc, Mark, Stroke, across, evenly, line, unit

ARROW = 30.0  # the length of a force
TURN = 13.0  # the radius of a couple


def support(kind: str, at: Array, ground: Array) -> tuple[list[Mark], Array, Array]:
    """Its marks, and the point and side for its label."""
    sideways = across(ground)

    def place(points: Any) -> Array:
        """Points on paper, from (distance across, distance toward the ground)."""
        return at + np.array(points, float) @ np.array([sideways, ground])

    def wall(depth: float, half: float, side: int = 1) -> list[Mark]:
        starts = np.arange(-half + 3.5, half + 0.1, 3.5)
        hatching = [place([(s, depth), (s - 3.5, depth + 4 * side)]) for s in starts]
        return [
            Stroke([place([(-half, depth), (half, depth)])], "outline"),
            Stroke(hatching, "thin"),
        ]

    def body(*corners: tuple[float, float]) -> Stroke:
        return Stroke([place(corners)], "support", "body", closed=True)

    def wheels(depth: float, *offsets: float) -> list[Mark]:
        return [Disc(place((offset, depth)), 1.9) for offset in offsets]

    def spring() -> list[Mark]:
        turns = [(4.5 * (-1) ** k, 6.5 + 2.6 * k) for k in range(6)]
        coil = place([(0, 0), (0, 5.2), *turns, (0, 20.8), (0, 25)])
        return [Stroke([coil], "support"), *wall(25, 10.5)]

    def spiral() -> list[Mark]:
        angles = np.linspace(0, 4 * np.pi, 60)
        radii = 1.5 + 7.5 * angles / angles[-1]
        coil = np.column_stack([radii * np.sin(angles), radii * np.cos(angles)])
        return [Stroke([place([*coil, (0, 15)])], "support"), *wall(15, 10.5)]

    pivot = Disc(at, 1.6)
    kinds: dict[str, Callable[[], list[Mark]]] = {
        "pin": lambda: [body((0, 0), (-7.5, 13), (7.5, 13)), *wall(13, 12.25), pivot],
        "roller": lambda: [
            body((0, 0), (-6.5, 9.2), (6.5, 9.2)),
            *wheels(11.1, -3.8, 3.8),
            *wall(13, 12.25),
            pivot,
        ],
        "fixed": lambda: wall(0, 15.75),
        "guided": lambda: [
            body((-10, 0), (10, 0), (10, 2.5), (-10, 2.5)),
            *wheels(4.4, -6, 6),
            *wall(6.3, 15.75),
        ],
        "clamp": lambda: [*wall(2.2, 10.5), *wall(-2.2, 10.5, -1)],
        "spring": spring,
        "rotational_spring": spiral,
    }
    marks = kinds[kind]()
    side = ground if abs(ground[1]) > 0.5 else sideways * -np.sign(sideways[1])  # below a wall
    reach = max(((mark.points - at) @ side).max() for mark in marks)
    return marks, at + reach * side, side


def arrow(tail: Array, head: Array, pen: str, double: bool = False) -> list[Mark]:
    marks: list[Mark] = [line(tail, head, pen=pen, heads=(False, True))]
    if double:
        behind = head - 0.75 * HEAD * unit(head - tail)
        marks.append(line(tail, behind, pen=pen, heads=(False, True)))
    return marks


def turn(at: Array, anticlockwise: bool, pen: str) -> Stroke:
    angles = np.radians(np.linspace(-55, 235, 40))[:: 1 if anticlockwise else -1]
    points = at + TURN * np.column_stack([np.cos(angles), np.sin(angles)])
    # A straight last piece, so that the head lies along the curve.
    return Stroke([np.vstack([points[:-4], points[-1]])], pen, heads=(False, True))


def spread(heads: Array, tails: Array) -> list[Mark]:
    """A band of arrows that end on a line."""
    outline = np.vstack([heads[0], tails, heads[-1]])
    marks: list[Mark] = [
        Stroke([np.vstack([tails, heads[::-1]])], None, "load", closed=True),
        Stroke([outline], "spread"),
    ]
    run = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(heads, axis=0).T))])
    for step in np.linspace(0, run[-1], max(2, round(run[-1] / 14) + 1)):
        head, tail = (np.array([np.interp(step, run, c) for c in p.T]) for p in (heads, tails))
        if np.hypot(*(head - tail)) > HEAD:
            marks += arrow(tail, head, "spread")
    return marks


def lengthwise(points: Array, forward: bool, double: bool) -> list[Mark]:
    """A row of arrows along a line: a distributed axial load or torque."""
    stations = evenly(points if forward else points[::-1], 22)
    return [
        mark
        for tail, head in pairwise(stations)
        for mark in arrow(tail + 0.2 * (head - tail), head, "spread", double)
    ]
