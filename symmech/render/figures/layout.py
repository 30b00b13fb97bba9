"""Chooses each panel's scale, and sets a figure's panels on one canvas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from symmech.drawing import Diagram, Graph, Panel, Sketch
from symmech.notation.display import Style
from symmech.render.figures.board import Board
from symmech.render.figures.graphs import draw_graph
from symmech.render.figures.marks import Array, Canvas, Mark, bounds, line
from symmech.render.figures.painter import Painter, extent

_GAP = 10.0  # between panels


@dataclass(frozen=True)
class Room:
    """In points. `height` is what one row of panels should take; `limit` bounds the whole."""

    width: float = 400.0
    height: float = 195.0
    limit: float = 560.0
    font: float = 9.0
    strip: float = 50.0  # the height of a diagram's curve


def lay_out(panels: Sequence[Panel], style: Style, room: Room) -> Canvas:
    """Each panel's own centre is at x = 0, so a sketch and its diagrams line up."""
    strips = [panel for panel in panels if isinstance(panel, Diagram)]
    others = [panel for panel in panels if not isinstance(panel, Diagram)]
    count = 3 if len(others) in (3, 5, 6) else 2
    rows = [others[k : k + count] for k in range(0, len(others), count)]
    if len(others) > 1 and all(map(_is_long, others)):
        rows = [[panel] for panel in others]
    drawn = [abreast([_panel(p, style, room, len(row)) for p in row]) for row in rows]
    drawn += [_panel(strip, style, room, 1) for strip in strips]
    return fitted(stacked(drawn), room)


def fitted(marks: Sequence[Mark], room: Room) -> Canvas:
    width, height = Canvas(marks, room.font).size
    return Canvas(marks, room.font, float(min(1.0, room.width / width, room.limit / height)))


def stacked(rows: Sequence[Sequence[Mark]]) -> list[Mark]:
    marks: list[Mark] = []
    top = 0.0
    for row in rows:
        low, high = bounds(row)
        marks += [mark.moved(np.array([0, top - high[1]])) for mark in row]
        top -= high[1] - low[1] + _GAP
    return marks


def _is_long(panel: Panel) -> bool:
    width, height = np.ptp(extent(panel.items), axis=0)
    return isinstance(panel, Sketch) and width > 5 * height


def abreast(panels: Sequence[Sequence[Mark]]) -> list[Mark]:
    if len(panels) == 1:
        return list(panels[0])
    marks: list[Mark] = []
    left = 0.0
    for panel in panels:
        low, high = bounds(panel)
        marks += [mark.moved(np.array([left - low[0], 0])) for mark in panel]
        left += high[0] - low[0] + 2 * _GAP
    return [mark.moved(np.array([-left / 2, 0])) for mark in marks]


def _panel(panel: Panel, style: Style, room: Room, count: int) -> list[Mark]:
    board = Board(style, room.font)
    width = room.width / count
    # Supports, loads and labels stand outside the points that the scale is chosen for.
    inner = np.array([max(0.74 * width - 8, 0.5 * width), max(room.height - 75, 0.5 * room.height)])
    if isinstance(panel, Diagram):
        _diagram(board, panel, np.array([inner[0], room.strip]))
        return board.marks
    if isinstance(panel, Graph):
        draw_graph(board, panel, np.array([inner[0], room.height - 45]))
    else:
        points = extent(panel.items)
        centre, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
        if count > 1:
            inner[0] = max(width - 85, 0.45 * width)
        scale = 1 / ((size / inner).max() or 1.0)
        Painter(board, lambda found: (found - centre) * scale).paint(panel.items)
    if panel.title:
        title = board.text(panel.title, flat=True)
        board.add(title.moved(np.array([0, bounds(board.marks)[0][1] - title.half[1] - 6])))
    return board.marks


def _diagram(board: Board, panel: Diagram, size: Array) -> None:
    points = extent(panel.items)
    left, right = points[:, 0].min(), points[:, 0].max()
    spans = np.array([right - left, np.ptp([*points[:, 1], 0.0]) or 1.0])
    centre = np.array([(left + right) / 2, 0.0])
    axis = line((-size[0] / 2, 0), (size[0] / 2, 0), pen="support")
    board.avoid(axis.points)
    if panel.name is not None:
        name = board.text(panel.name, flat=True)
        board.add(name.moved(np.array([-size[0] / 2 - name.half[0] - 12, 0])))
    Painter(board, lambda found: (found - centre) * size / spans).paint(panel.items)
    board.add(axis)
