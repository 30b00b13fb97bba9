"""Several problems in one document."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

from symmech.algebra.precision import exclusive
from symmech.core import outlets
from symmech.core.derivation import Derivation
from symmech.core.problem import Problem
from symmech.core.solution import Solution
from symmech.core.tables import frozen, listed
from symmech.errors import InputError, quoted


@dataclass(frozen=True, repr=False)
class Document:
    """Problems, solutions or derivations, one after another or as a handbook's table.

    `find` replaces each problem's own queries; a derivation keeps those it was made with.
    """

    problems: Any
    title: str | None = None
    find: Any = ()

    def __post_init__(self) -> None:
        several = isinstance(self.problems, Iterable) and not isinstance(self.problems, str)
        items = tuple(self.problems) if several else (self.problems,)
        for item in items or [None]:
            if not isinstance(item, (Problem, Solution, Derivation)):
                raise InputError(
                    f"a document takes problems, solutions or derivations, not {quoted(item)}. "
                    "Use symmech.load for a file."
                )
        if not isinstance(self.title, str | None):
            raise InputError(f"title: expected text in quotes, not {quoted(self.title)}.")
        vars(self).update(problems=items, find=listed(frozen(self.find), "find"))

    @exclusive
    def render(self, format: str = "text", **options: Any) -> Any:
        """Text in one of the formats of `symmech derive`; bytes for PDF and PNG."""
        return outlets.formats().render(self, format, **options)

    @exclusive
    def save(self, path: str | PathLike[str], format: str | None = None, **options: Any) -> None:
        """Write a file, whole or not at all. The format follows from the suffix."""
        outlets.formats().save(self, path, format, **options)

    @cached_property
    def _entries(self) -> list[tuple[Solution, tuple[str, ...]]]:
        """Each solution with its queries, for the formats that show no working."""
        return [
            (item.origin, item.queries)
            if isinstance(item, Derivation)
            else (item.solve() if isinstance(item, Problem) else item, self.find)
            for item in self.problems
        ]

    @cached_property
    def _derivations(self) -> list[Derivation]:
        return [
            item if isinstance(item, Derivation) else solution.derivation(queries)
            for item, (solution, queries) in zip(self.problems, self._entries, strict=True)
        ]

    def __repr__(self) -> str:
        return f"<document of {len(self.problems)} problem{'s' * (len(self.problems) != 1)}>"

    def __str__(self) -> str:
        return str(self.render())

    @exclusive
    def _repr_markdown_(self) -> str:
        return str(outlets.formats().for_jupyter(self))
