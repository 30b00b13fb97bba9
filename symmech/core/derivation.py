"""A worked solution: the steps, then the results."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from os import PathLike
from typing import TYPE_CHECKING, Any

from symmech.algebra.precision import exclusive
from symmech.core import outlets
from symmech.core.steps import Step
from symmech.notation.display import Style

if TYPE_CHECKING:
    from symmech.core.document import Document
    from symmech.core.solution import Solution
    from symmech.verification.findings import Verification


@dataclass(frozen=True)
class Derivation:
    title: str
    steps: tuple[Step, ...] = field(repr=False)
    style: Style = field(repr=False)
    #: The solution that the steps belong to; it works in the user's own units.
    solution: Solution = field(repr=False, compare=False)
    #: The solution in SI, and the queries asked of it, for the formats that programs read.
    origin: Solution = field(repr=False, compare=False)
    queries: tuple[str, ...] = field(repr=False)

    def render(self, format: str = "text", **options: Any) -> Any:
        """Text in one of the formats of `symmech derive`; bytes for PDF and PNG."""
        return self._document().render(format, **options)

    def save(self, path: str | PathLike[str], format: str | None = None, **options: Any) -> None:
        """Write a file, whole or not at all. The format follows from the suffix."""
        self._document().save(path, format, **options)

    @exclusive
    def verify(self) -> Verification:
        """Test everything that is printed, and the results that it ends in."""
        return outlets.verification().verify_derivation(self)

    def _document(self) -> Document:
        from symmech.core.document import Document

        return Document(self)

    def __reduce__(self) -> tuple[Any, ...]:
        """The steps hold functions, so they are derived again."""
        return _derived_again, (self.origin, self.queries, self.title)

    def __copy__(self) -> Derivation:
        return self

    def __deepcopy__(self, memo: object) -> Derivation:
        return self

    def __str__(self) -> str:
        return str(self.render())

    def _repr_markdown_(self) -> str:
        return self._document()._repr_markdown_()


def _derived_again(origin: Solution, queries: tuple[str, ...], title: str) -> Derivation:
    return replace(origin.derivation(queries), title=title)
