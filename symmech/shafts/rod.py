"""What the descriptions of a shaft and a bar have in common."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar

from sympy import S

from symmech.algebra.line import Line
from symmech.core.member import Member
from symmech.core.parts import Distributed, Fixed, Segment, Spring, Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.solution import Solution
from symmech.core.tables import Choice, only
from symmech.errors import InputError, SymmechError
from symmech.notation import dimensions as dim
from symmech.shafts.model import Load, RodModel, Support, Terms
from symmech.shafts.stiffness import read_spans


def tables(terms: Terms, load: type, keys: str) -> dict[str, Choice]:
    """The lists that a kind takes, given the class and keys of its point load."""
    stiffness = f"{terms.rigidity} {terms.modulus} {terms.geometry} section parallel"
    held = f"at {terms.imposed}"
    return {
        "supports": Choice({"fixed": (Fixed, held), "spring": (Spring, f"{held} k")}),
        "loads": Choice(
            {terms.load: (load, keys), "distributed": (Distributed, "start end value")}
        ),
        "segments": only(Segment, f"start end {stiffness}"),
    }


@dataclass(frozen=True, kw_only=True)
class Rod(Problem):
    _terms: ClassVar[Terms]

    length: Value
    supports: Any = ()
    loads: Any = ()
    segments: Any = ()
    section: Value = None
    parallel: Any = None

    @abstractmethod
    def _solution(self) -> Solution: ...

    def _solve(self, method: str | None) -> Solution:
        try:
            return self._solution()
        except SymmechError as error:
            # Most outlines have a torsion constant only once their sizes are numbers.
            shapes = [part.shape for span in self._model.spans for part in span.parts if part.shape]
            keys = tuple(shape.key for shape in shapes)
            entries = (entry for entry in self._scope.entries if entry.key.startswith(keys))
            sizes = {symbol for entry in entries for symbol in entry.expr.free_symbols}
            numbers = {s.name: v for s, v in self._scope.values.items() if s in sizes}
            if not (error.values_may_help and numbers):
                raise
            return self._variant(numbers={**self._scope.variant.numbers, **numbers})._solution()

    def _read(self, scope: Scope) -> RodModel:
        terms = self._terms
        member = Member(scope, self.length, terms.noun)
        supports = [
            self._support(member, part, f"supports[{n}]") for n, part in enumerate(self.supports, 1)
        ]
        ranges = [member.ends(part, f"segments[{n}]") for n, part in enumerate(self.segments, 1)]
        points, spreads = [], []
        for number, part in enumerate(self.loads, 1):
            key = f"loads[{number}]"
            if isinstance(part, Distributed):
                size = terms.load_size / dim.LENGTH
                spreads.append(member.spread(part, self._value(part, key), size, key, "value"))
            else:
                points.append(self._load(member, part, key))
        positions = [*(s.at for s in supports), *(end for pair in ranges for end in pair)]
        positions += [*(p.at for p in points), *(end for s in spreads for end in (s.start, s.end))]
        line = member.line(positions)
        spans = read_spans(member, line, self, ranges, terms)
        line.known = scope.known
        return RodModel(terms, line, _ordered(line, supports), tuple(points), tuple(spreads), spans)

    @staticmethod
    def _value(part: Any, key: str) -> Value:
        if part.value is None:
            raise InputError(f'{key}: the key "value" is missing. Add it, positive along +x.')
        return part.value

    def _load(self, member: Member, part: Any, key: str) -> Load:
        size = self._terms.load_size
        value = member.scope.read(self._value(part, key), size, f"{key}.value", role="load")
        return Load(member.position(part.at, f"{key}.at"), value)

    def _support(self, member: Member, part: Any, key: str) -> Support:
        scope, terms = member.scope, self._terms
        raw, imposed, k = getattr(part, terms.imposed), S.Zero, None
        if raw is not None:
            imposed = scope.read(raw, terms.movement_size, f"{key}.{terms.imposed}", role="load")
        if isinstance(part, Spring):
            k = scope.positive(part.k, terms.rate_size, f"{key}.k", role="stiffness")
        return Support(member.position(part.at, f"{key}.at"), imposed, k, key)


def _ordered(line: Line, supports: list[Support]) -> tuple[Support, ...]:
    line.require_order([line[support.at] for support in supports])
    ordered = sorted(supports, key=lambda support: line[support.at].rank or 0)
    for first, second in pairwise(support for support in ordered if support.k is None):
        if line[first.at] is line[second.at]:
            raise InputError(
                f"{first.key} and {second.key} fix the same point, so their reactions cannot be "
                "told apart. Remove one, or move it."
            )
    return tuple(ordered)
