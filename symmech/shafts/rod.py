"""What the descriptions of a shaft and a bar have in common."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.errors import SymmechError
from symmech.members.model import Stretch
from symmech.members.problem import Layout, MemberProblem
from symmech.members.stiffness import read_spans
from symmech.members.theory import Variable
from symmech.shafts.model import RodModel


@dataclass(frozen=True, kw_only=True)
class Rod(MemberProblem):
    _analysis: ClassVar[type[Analysis]]

    loads: Any = ()
    section: Value = None
    parallel: Any = None

    def _solve(self, method: str | None) -> Analysis:
        try:
            return self._analysis(self)
        except SymmechError as error:
            # Most outlines have a torsion constant only once their sizes are numbers.
            shapes = [part.shape for span in self._model.spans for part in span.parts if part.shape]
            keys = tuple(shape.key for shape in shapes)
            entries = (entry for entry in self._scope.entries if entry.key.startswith(keys))
            sizes = {symbol for entry in entries for symbol in entry.expr.free_symbols}
            numbers = {s.name: v for s, v in self._scope.values.items() if s in sizes}
            if not (error.values_may_help and numbers):
                raise
            return self._analysis(self._variant(numbers={**self._scope.variant.numbers, **numbers}))

    def _read(self, scope: Scope) -> RodModel:
        model, layout = self._read_member(scope)
        spans = read_spans(layout, self, self._theory.properties[0])
        model.line.known = scope.known
        return RodModel(**model.fields(), spans=spans)

    def _read_properties(self, layout: Layout) -> Mapping[Variable, Sequence[Stretch]]:
        return {}  # the spans give the stiffness
