"""Several problems in one document."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

from symmech.algebra.precision import exclusive
from symmech.core import outlets
from symmech.core.contents import Contents
from symmech.core.problem import Problem
from symmech.core.tables import frozen, listed
from symmech.errors import InputError, quoted
from symmech.public.solution import Derivation, Solution, analysis_of, worked_of


@dataclass(frozen=True, repr=False)
class Document:
    """Problems, solutions or derivations, one after another or as a handbook's table.

    `find` replaces each problem's own queries; a derivation keeps those it was made with.

    >>> import symmech as sm
    >>> cases = [sm.load("simple-uniform"), sm.load("fixed-uniform")]
    >>> "w*l^2/12" in sm.Document(cases, find="max_moment").render(table=True)
    True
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
        return outlets.formats().render(self._contents, format, **options)

    @exclusive
    def save(self, path: str | PathLike[str], format: str | None = None, **options: Any) -> None:
        """Write a file, whole or not at all. The format follows from the suffix."""
        outlets.formats().save(self._contents, path, format, **options)

    @cached_property
    def _contents(self) -> Contents:
        return Contents(tuple(map(_behind, self.problems)), self.title, self.find)

    def __repr__(self) -> str:
        return f"<document of {len(self.problems)} problem{'s' * (len(self.problems) != 1)}>"

    def __str__(self) -> str:
        return str(self.render())

    @exclusive
    def _repr_markdown_(self) -> str:
        return str(outlets.formats().for_jupyter(self._contents))


def _behind(item: Problem | Solution | Derivation) -> Any:
    if isinstance(item, Derivation):
        return worked_of(item)
    return analysis_of(item) if isinstance(item, Solution) else item
