"""Sparse Gaussian elimination over a `Field`, one equation at a time."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping

from symmech.algebra.frac import Frac, Generators

#: A linear form: each unknown's coefficient, and the constant under the key None.
Form = dict[Hashable, Frac]


def accumulate(form: Form, other: Mapping[Hashable, Frac], scale: Frac | None = None) -> None:
    """Add `other`, times `scale`, into `form`."""
    for key, value in other.items():
        term = value if scale is None else value * scale
        if key in form:
            term = form[key] + term
        if term:
            form[key] = term
        else:
            form.pop(key, None)


class Elimination:
    """Equations `form = 0`. Singular systems are allowed: see `free` and `conflicts`."""

    def __init__(self, field: Generators) -> None:
        self.field = field
        self.conflicts: list[Frac] = []  # what was left of equations that cannot hold
        self._pivots: dict[Hashable, tuple[int, Form]] = {}

    def reduce(self, form: Mapping[Hashable, Frac]) -> Form:
        """The form in the unknowns that are still free."""
        reduced = dict(form)
        while solved := [key for key in reduced if key in self._pivots]:
            first = min(solved, key=lambda key: self._pivots[key][0])
            accumulate(reduced, self._pivots[first][1], reduced.pop(first))
        return reduced

    def impose(self, form: Mapping[Hashable, Frac]) -> None:
        reduced = {key: value for key, value in self.reduce(form).items() if not value.is_zero()}
        unknowns = [key for key in reversed(reduced) if key is not None]
        if not unknowns:
            self.conflicts.extend(reduced.values())
            return
        # The shortest pivot keeps denominators small, and the newest keeps the band narrow.
        pivot = min(unknowns, key=lambda key: reduced[key].size)
        scale = -1 / reduced.pop(pivot)
        self._pivots[pivot] = len(self._pivots), {k: v * scale for k, v in reduced.items()}

    def free(self, unknowns: Iterable[Hashable]) -> list[Hashable]:
        return [unknown for unknown in unknowns if unknown not in self._pivots]

    def solution(self) -> dict[Hashable, Form]:
        """Each determined unknown, as a form in the free ones."""
        solved: dict[Hashable, Form] = {}
        for unknown, (_, form) in reversed(self._pivots.items()):
            value: Form = {}
            for key, coefficient in form.items():
                accumulate(value, solved.get(key, {key: self.field.one}), coefficient)
            solved[unknown] = value
        return solved

    def values(self, unknowns: Iterable[Hashable], part: Hashable = None) -> dict[Hashable, Frac]:
        """The solution with every free unknown zero; or, given a free one, its null vector."""
        solved, zero = self.solution(), self.field.zero
        return {u: solved.get(u, {u: self.field.one}).get(part, zero) for u in unknowns}
