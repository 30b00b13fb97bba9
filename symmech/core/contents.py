"""What goes into one document."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from symmech.core.analysis import Analysis
from symmech.core.problem import Problem, analyse
from symmech.core.worked import WorkedSolution, worked


@dataclass(frozen=True)
class Contents:
    """`find` replaces each problem's own queries; a worked solution keeps those it has."""

    items: tuple[Problem | Analysis | WorkedSolution, ...]
    title: str | None = None
    find: tuple[str, ...] = ()

    @cached_property
    def entries(self) -> list[tuple[Analysis, tuple[str, ...]]]:
        """Each analysis with its queries, for the formats that show no working."""
        return [
            (item.origin, item.queries)
            if isinstance(item, WorkedSolution)
            else (analyse(item) if isinstance(item, Problem) else item, self.find)
            for item in self.items
        ]

    @cached_property
    def derivations(self) -> list[WorkedSolution]:
        return [
            item if isinstance(item, WorkedSolution) else worked(analysis, queries)
            for item, (analysis, queries) in zip(self.items, self.entries, strict=True)
        ]
