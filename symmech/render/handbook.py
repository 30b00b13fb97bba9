"""Several problems as a handbook's table: a sketch and the results, one problem to a row."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.contents import Contents
from symmech.core.outline import unworked
from symmech.core.reply import Reply, find, replies
from symmech.core.steps import Equation, Sentence, chain, joined
from symmech.errors import SymmechError, located
from symmech.notation.display import Style
from symmech.render.equations import as_lines
from symmech.render.options import Options
from symmech.render.sentences import TextLine, fragments, wrapped

if TYPE_CHECKING:
    from symmech.render.figures.marks import Canvas

#: Each column's heading, and its share of the width.
_BEAM = {"Reactions": 0.19, "Bending moment": 0.35, "Deflection": 0.46}
_MOST_COLUMNS = 3


@dataclass(frozen=True)
class Case:
    title: str
    solution: Analysis
    conditions: Sentence
    cells: Sequence[Sequence[Equation]]

    @property
    def style(self) -> Style:
        return self.solution.style

    def sketch(self, options: Options, width: float) -> Canvas | None:
        if not options.figures:
            return None
        from symmech.render.figures.layout import Room  # noqa: PLC0415  (NumPy)
        from symmech.render.figures.plates import plates  # noqa: PLC0415  (NumPy)

        found = plates(self.solution, Room(width, 120, 130, font=8), opening=True)
        return found[0].canvas if found else None

    def notes(self, room: float) -> list[TextLine]:
        return wrapped(fragments(self.conditions, self.style), room) if self.conditions else []


@dataclass(frozen=True)
class Handbook:
    title: str
    columns: dict[str, float]
    cases: Sequence[Case]

    def lines(self, case: Case, room: float) -> list[list[TextLine]]:
        """A row's cells, sharing `room` em."""
        return [
            [line for found in cell for line in as_lines(found, case.style, share * room)]
            for cell, share in zip(case.cells, self.columns.values(), strict=True)
        ]


def handbook(document: Contents) -> Handbook:
    beams = all(solution.problem.kind == "beam" for solution, _ in document.entries)
    if 0 < len(document.find) <= _MOST_COLUMNS:
        columns = dict.fromkeys(document.find, 1 / len(document.find))
    else:
        columns = _BEAM if beams and not document.find else {"Results": 1.0}
    cases = []
    for number, (origin, queries) in enumerate(document.entries, 1):
        solution = origin.in_own_units
        title = solution.problem.title or solution.problem.kind.capitalize()
        with located(title):
            if columns is _BEAM:
                groups = list(_beam_results(solution))
            else:
                results = replies(solution, queries)
                groups = [[result] for result in results] if len(columns) > 1 else [results]
            cells = [[e for result in group for e in _equations(result)] for group in groups]
        words = _conditions(solution, [result for group in groups for result in group])
        cases.append(Case(f"{number}. {title}", solution, words, cells))
    return Handbook(document.title or ("Table of beams" if beams else "Results"), columns, cases)


def _beam_results(solution: Analysis) -> Iterator[list[Reply]]:
    yield [find(solution, q) for q in solution.default_queries() if q.startswith("reaction")]
    optional = set(solution.optional_queries())
    for name in ("moment", "deflection"):
        found = [find(solution, f"{name}(x)")]
        with suppress(SymmechError):
            found += [find(solution, f"max_{name}")] if f"max_{name}" in optional else []
        yield found


def _equations(result: Reply) -> list[Equation]:
    """A handbook gives a formula stretch by stretch, without brackets."""
    found = [unworked(equation) for equation in narration.equations(result)]
    needs = [replace(condition, note=("condition",)) for condition in result.inequalities]
    return ([equation for equation in found if equation.where] or found) + needs


def _conditions(solution: Analysis, results: list[Reply]) -> Sentence:
    scope = solution.scope
    stated = [chain(*parts) for parts in scope.stated]
    given = [replace(found, note=()) for found in narration.given(scope, ()).equations]
    known = joined([*stated, *given], ", ")
    sentences = narration.plain_numbers(scope) + narration.notes(results)
    if not sentences:
        return known
    return (*known, ".", *sentences) if known else (str(sentences[0]).lstrip(), *sentences[1:])
