"""A worked solution: the steps, then the results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.reply import replies
from symmech.core.steps import Step
from symmech.notation.display import Style


@dataclass(frozen=True, eq=False)
class WorkedSolution:
    title: str
    steps: tuple[Step, ...]
    style: Style
    #: The analysis that the steps belong to; it works in the user's own units.
    solution: Analysis
    #: The analysis in SI, and the queries asked of it, for the formats that programs read.
    origin: Analysis
    queries: tuple[str, ...]


def worked(analysis: Analysis, queries: Sequence[str] = ()) -> WorkedSolution:
    problem, shown = analysis.problem, analysis.in_own_units
    results = replies(shown, queries)
    asked = tuple(queries or problem.find or (result.quantity for result in results))
    title = problem.title or problem.kind.replace("_", " ").capitalize()
    steps = tuple(narration.steps(shown, results))
    return WorkedSolution(title, steps, shown.style, shown, analysis, asked)
