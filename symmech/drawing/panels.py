"""Figures, and the panels that they are made of."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from symmech.drawing.items import Item, Words


@dataclass(frozen=True)
class Sketch:
    """A picture with one scale in both directions, and no axes."""

    items: Sequence[Item]
    title: Words = None


@dataclass(frozen=True)
class Graph:
    """Items on axes that cross at zero where it is in range.

    Ticks are (position, words). Leave them as None for round numbers, which suit a problem
    with values; give () for none, and closed forms for a problem in symbols.
    """

    items: Sequence[Item]
    x_label: Words = None
    y_label: Words = None
    x_ticks: Sequence[tuple[float, Words]] | None = None
    y_ticks: Sequence[tuple[float, Words]] | None = None
    equal: bool = False  # one scale in both directions, as Mohr's circle needs
    log_x: bool = False
    log_y: bool = False
    title: Words = None


@dataclass(frozen=True)
class Diagram:
    """A low strip that shows one quantity along a member. Those of a figure line up in x."""

    items: Sequence[Item]
    name: Words = None


Panel = Sketch | Graph | Diagram


@dataclass(frozen=True)
class Figure:
    """`draw` runs only when the figure is shown. If it fails, a derivation goes on without it.

    Diagrams are stacked, and other panels stand side by side.
    """

    name: str  # as in solution.plot(name)
    caption: Words
    draw: Callable[[], Panel | Sequence[Panel]]
    #: The title of the step that it follows: "Problem" for the opening sketch. Else it comes last.
    after: str | None = None
