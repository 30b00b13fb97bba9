"""A sparse matrix reduced once, column by column, and then solved for any right-hand side."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping

from sympy import S

from symmech.algebra.frac import Frac, Generators
from symmech.algebra.linear import Form, accumulate


def reciprocal(value: Frac) -> Frac:
    """1 / value, with square roots moved out of the denominator where that keeps it short."""
    top, bottom = value.denominator, value.numerator
    if value.field.relations:
        for atom in reversed(bottom.atoms()):
            parts = bottom.coefficients(atom) if atom.is_Pow and atom.exp == S.Half else []
            if len(parts) == 2 and (not parts[0] or (atom.is_number and bottom.size < 6)):
                conjugate = parts[0] - parts[1] * value.field.generator(atom)
                if norm := bottom * conjugate:
                    top, bottom = top * conjugate, norm
    return top / bottom


class Echelon:
    """`columns` maps each unknown to its coefficient in each row. Earlier ones are solved for."""

    def __init__(
        self, field: Generators, rows: Iterable[Hashable], columns: Mapping[Hashable, Form]
    ) -> None:
        self.field = field
        self.free: list[Hashable] = []  # the unknowns whose columns depend on earlier ones
        self._pivots: list[tuple[Hashable, Hashable, Frac, Form]] = []
        self._operations: list[tuple[Hashable, Hashable, Frac]] = []  # row += factor * other
        waiting: dict[Hashable, Form] = {row: {} for row in rows}
        for unknown, column in columns.items():
            for row, coefficient in column.items():
                waiting[row][unknown] = coefficient
        for unknown in columns:
            self._eliminate(unknown, waiting)
        self.spare = list(waiting)  # the rows that depend on the others

    def _eliminate(self, unknown: Hashable, waiting: dict[Hashable, Form]) -> None:
        entries = {row: form.pop(unknown) for row, form in waiting.items() if unknown in form}
        entries = {row: value for row, value in entries.items() if not value.is_zero()}
        if not entries:
            self.free.append(unknown)
            return
        row = min(entries, key=lambda r: (entries[r].size, len(waiting[r])))
        inverse, rest = reciprocal(entries.pop(row)), waiting.pop(row)
        for other, value in entries.items():
            factor = -value * inverse
            accumulate(waiting[other], rest, factor)
            self._operations.append((other, row, factor))
        self._pivots.append((unknown, row, inverse, rest))

    def solve(self, right: Mapping[Hashable, Frac]) -> Form | None:
        """The solution whose free unknowns are zero, or None if there is none."""
        sides = dict(right)
        for row, other, factor in self._operations:
            if other in sides:
                accumulate(sides, {row: sides[other]}, factor)
        if any(row in sides and not sides[row].is_zero() for row in self.spare):
            return None
        found: Form = {}
        for unknown, row, inverse, rest in reversed(self._pivots):
            value = sides.get(row, self.field.zero)
            for later, coefficient in rest.items():
                if later in found:
                    value -= coefficient * found[later]
            if value:
                found[unknown] = value * inverse
        return found

    def dependences(self) -> Iterator[Form]:
        """A basis of the combinations of rows that come to nothing."""
        for spare in self.spare:
            weights: Form = {spare: self.field.one}
            for row, other, factor in reversed(self._operations):
                if row in weights:
                    accumulate(weights, {other: weights[row]}, factor)
            yield {row: weight for row, weight in weights.items() if not weight.is_zero()}
