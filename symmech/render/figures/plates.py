"""A solution's figures, drawn and laid out. One that fails is left out, with a warning."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from symmech.core.analysis import Analysis
from symmech.core.steps import Sentence, joined, say
from symmech.drawing import Diagram, Figure, Panel
from symmech.drawing.items import Words
from symmech.errors import InputError, quoted, suggest
from symmech.render.figures.layout import Room, abreast, fitted, lay_out, stacked
from symmech.render.figures.marks import Canvas, Mark

_SHEET = 520.0  # points


class FigureWarning(UserWarning):
    """A figure could not be drawn, and the document goes on without it."""


@dataclass(frozen=True)
class Plate:
    name: str
    caption: Sentence
    canvas: Canvas
    after: str | None


def plates(solution: Analysis, room: Room, strips: int = 4, opening: bool = False) -> list[Plate]:
    """Neighbouring diagrams share a plate, `strips` at most. `opening` asks for the sketch only."""
    groups: list[list[tuple[Figure, Sequence[Panel]]]] = []
    with _forgiving("figures"):
        figures = list(solution.figures())
        for figure in figures[:1] if opening else figures:
            with _forgiving(f"{figure.name} figure"):
                drawn = figure, _panels(solution, figure)
                if groups and len(groups[-1]) < strips and _stack(groups[-1][-1], drawn):
                    groups[-1].append(drawn)
                elif drawn[1]:
                    groups.append([drawn])
    found = []
    for group in groups:
        first = group[0][0]
        with _forgiving(f"{first.name} figure"):
            canvas = _laid_out([p for _, panels in group for p in panels], solution, room)
            caption = _caption([figure.caption for figure, _ in group])
            found.append(Plate(first.name, caption, canvas, first.after))
    return found


def sheet(solutions: Sequence[Analysis], names: Sequence[str] = ()) -> Canvas:
    """The named figures, or all of them, on one canvas. Here a failure is an error."""
    room = Room(limit=np.inf)
    rows: list[list[Sequence[Mark]]] = []
    for solution in solutions:
        figures, used = list(solution.figures()), np.inf
        known = [figure.name for figure in figures]
        for name in names:
            if name not in known:
                raise InputError(f"there is no figure {quoted(name)}. {suggest(str(name), known)}")
        for figure in [figures[known.index(name)] for name in names] or figures:
            if panels := _panels(solution, figure):
                canvas = _laid_out(panels, solution, room)
                if used + canvas.size[0] > _SHEET:  # narrow figures share a row
                    rows.append([])
                    used = 0.0
                rows[-1].append(canvas.marks)
                used += canvas.size[0]
    if not rows:
        raise InputError("this problem has no figure. Ask for its derivation instead.")
    return fitted(stacked([abreast(row) for row in rows]), Room(width=np.inf, limit=np.inf))


def _drawn(solution: Analysis) -> dict[tuple[str, Words], list[Panel]]:
    """The panels drawn so far, by their figure's name and caption."""
    return {}


def _panels(solution: Analysis, figure: Figure) -> Sequence[Panel]:
    """Drawn once, however many formats ask."""
    done = solution.kept(_drawn)
    key = figure.name, figure.caption
    if key not in done:
        with np.errstate(all="ignore"):
            found = figure.draw()
        done[key] = [found] if isinstance(found, Panel) else list(found or ())
    return list(done[key])


def _laid_out(panels: Sequence[Panel], solution: Analysis, room: Room) -> Canvas:
    with np.errstate(all="ignore"):
        canvas = lay_out(panels, solution.style, room)
    if not np.abs(canvas.bounds).max() < 15_000:  # TeX's greatest length
        raise InputError("the figure has no finite size. Check the values.")
    return canvas


def _stack(*pair: tuple[Figure, Sequence[Panel]]) -> bool:
    strips = all(isinstance(panel, Diagram) for _, panels in pair for panel in panels)
    return strips and pair[0][0].after == pair[1][0].after


def _caption(captions: list[Words]) -> Sentence:
    """Short captions run together: "Shear force and bending moment." """
    if len(captions) > 1 and all(isinstance(c, str) and len(c.split()) < 5 for c in captions):
        first, *rest = (caption.rstrip(".") for caption in captions)
        return say("{}.", joined([first, *(words[:1].lower() + words[1:] for words in rest)]))
    return say(" ".join(["{}"] * len(captions)), *(caption or "" for caption in captions))


@contextmanager
def _forgiving(what: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # whatever went wrong, the working is still right
        warnings.warn(f"the {what} could not be drawn: {error}", FigureWarning, stacklevel=3)
