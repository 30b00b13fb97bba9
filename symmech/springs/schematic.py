"""A network as zigzags and cross-bars, laid out from a wall at 0 along the first coordinate."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from symmech.drawing import Item, Path, Region
from symmech.drawing.items import Words
from symmech.springs.laws import Node

#: Takes a distance from the wall, and one across, to the page.
Place = Callable[[float, float], tuple[float, float]]
_COIL, _LEAD, _LANE = 1.6, 0.3, 0.9


def size(node: Node) -> tuple[float, float]:
    """Its length and its width."""
    if not node.parts:
        return _COIL, _LANE
    lengths, widths = zip(*map(size, node.parts), strict=True)
    return (sum(lengths), max(widths)) if node.series else (max(lengths) + 2 * _LEAD, sum(widths))


def coil(place: Place, start: float, end: float, lane: float, words: Words) -> Path:
    first = (start + end) / 2 - 0.45
    turns = [(first + 0.9 * (k + 0.5) / 8, lane + 0.14 * (-1) ** k) for k in range(8)]
    points = [(start, lane), (first, lane), *turns, (first + 0.9, lane), (end, lane)]
    return Path([place(*point) for point in points], "outline", words)


def block(place: Place, start: float, length: float = 0.9) -> Region:
    corners = (start, -0.45), (start + length, -0.45), (start + length, 0.45), (start, 0.45)
    return Region([place(*corner) for corner in corners])


def network(
    node: Node,
    place: Place,
    words: Callable[[Node], Words],
    start: float,
    end: float,
    lane: float = 0.0,
) -> Iterator[Item]:
    length, width = size(node)
    if not node.parts:
        yield coil(place, start, end, lane, words(node))
    elif node.series:
        stretch = (end - start) / length
        for part in node.parts:
            reach = start + size(part)[0] * stretch
            yield from network(part, place, words, start, reach, lane)
            start = reach
    else:
        edge, lanes = lane + width / 2, []
        for part in node.parts:
            lanes.append(edge - size(part)[1] / 2)
            edge -= size(part)[1]
            yield from network(part, place, words, start + _LEAD, end - _LEAD, lanes[-1])
        for outer, inner in ((start, start + _LEAD), (end, end - _LEAD)):
            yield Path([place(outer, lane), place(inner, lane)])
            yield Path([place(inner, lanes[0]), place(inner, lanes[-1])])
