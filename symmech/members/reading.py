"""Reading the positions, stretches and spread loads of one straight member."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from sympy import (
    Abs,
    Expr,
    Heaviside,
    Max,
    Min,
    Piecewise,
    Pow,
    S,
    SingularityFunction,
    cos,
    cot,
    csc,
    log,
    sec,
    sign,
    sin,
    tan,
)

from symmech.algebra.integrals import value_at
from symmech.algebra.line import NumberLine
from symmech.core.scope import Role, Scope
from symmech.errors import InputError, NoClosedFormError
from symmech.members.model import Stretch
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.notation.operations import X
from symmech.numeric.roots import roots_between


class Member:
    """A member from x = 0 to x = length. Reading a position records that it lies on it."""

    def __init__(self, scope: Scope, length: Any, noun: str) -> None:
        self.scope, self.noun = scope, noun
        self.length = scope.positive(length, dim.LENGTH, "length")

    def _shown(self, position: Expr) -> str:
        return self.scope.show(position, dim.LENGTH)

    def position(self, raw: Any, key: str) -> Expr:
        scope, at = self.scope, self.scope.read(raw, dim.LENGTH, key)

        def refusal() -> str:
            return (
                f"{key}: the position {self._shown(at)} is off the {self.noun}, which runs from 0 "
                f"to {self._shown(self.length)}. Move it, or change the length."
            )

        if at is not S.Zero and at != self.length:
            ends = ((S.Zero, at), (at, self.length))
            new = [
                scope.require(low, high, refusal, strict=False, state=False) for low, high in ends
            ]
            if any(new):
                scope.stated.append((S.Zero, "<", at, "<", self.length))
        return at

    def ends(self, part: Any, key: str) -> tuple[Expr, Expr]:
        """A part's `start` and `end`, which default to the member's own."""
        start = S.Zero if part.start is None else self.position(part.start, f"{key}.start")
        end = self.length if part.end is None else self.position(part.end, f"{key}.end")
        self.scope.require(
            start,
            end,
            lambda: (
                f"{key}: the range from {self._shown(start)} to {self._shown(end)} is empty or "
                "runs right to left. Make start less than end."
            ),
            strict=not self.scope.variant.numbers,  # a value may shrink a stretch to nothing
        )
        return start, end

    def varying(self, raw: Any, dimension: Dimension, key: str, role: Role) -> Expr:
        value = self.scope.read(raw, dimension, key, varying=True, role=role)
        kinks = (Abs, Max, Min, Piecewise, SingularityFunction, sign, Heaviside)
        if not value.is_Atom and any(part.has(X) for part in value.atoms(*kinks)):
            raise InputError(
                f"{key}: it changes formula along the {self.noun}. Give each stretch its own "
                "entry, with start and end."
            )
        return value

    def spread(self, part: Any, raw: Any, dimension: Dimension, key: str, word: str) -> Stretch:
        """A distributed load: an expression in x, or a pair for a linear change."""
        start, end = self.ends(part, key)
        key = f"{key}.{word}"
        if not isinstance(raw, tuple):
            value = self.varying(raw, dimension, key, "load")
        elif len(raw) == 2:
            first, last = (self.scope.read(item, dimension, key, role="load") for item in raw)
            value = first + (last - first) * (X - start) / (end - start) if end != start else S.Zero
        else:
            raise InputError(
                f"{key}: a list gives the intensity at the start and at the end. Give two values."
            )
        found = Stretch(start, end, value, key)
        self.check_finite(found)
        return found

    def _zero_inside(self, f: Expr, stretch: Stretch) -> Expr | None:
        field = self.scope.field
        try:
            roots = roots_between(
                field(f), X, field(stretch.start), field(stretch.end), self.scope.known
            )
        except NoClosedFormError:
            return None
        return next((root.at.expr for root in roots if not root.provided), None)

    def check_finite(self, stretch: Stretch) -> None:
        """Refuses a pole or a branch point, across which an antiderivative would be wrong."""
        value, field = stretch.value, self.scope.field
        if value.is_Atom or value.is_polynomial(X):
            return
        roots = [p.base for p in value.atoms(Pow) if not p.exp.is_integer] + [
            f.args[0] for f in value.atoms(log)
        ]
        poles = [field(value).denominator.expr]
        poles += [cos(f.args[0]) for f in value.atoms(tan, sec)] + [
            sin(f.args[0]) for f in value.atoms(cot, csc)
        ]
        middle = (stretch.start + stretch.end) / 2
        for part in roots + poles:
            at = self._zero_inside(part, stretch) if part.has(X) else None
            if (
                at is None
                and part in roots
                and self.scope.known.sign(part.xreplace({X: middle})) == -1
            ):
                at = middle
            if at is not None:
                raise InputError(
                    f"{stretch.key}: it is infinite or not real near x = {self._shown(at)}. "
                    "Correct it, or shorten its range."
                )

    def check_positive(self, stretch: Stretch, what: str = "stiffness") -> None:
        """A stiffness is positive all along; it may taper to nothing at an end of the member."""
        scope, value = self.scope, stretch.value

        def refusal() -> str:
            return (
                f"{stretch.key}: the {what} {scope.show(value)} must be positive from "
                f"{self._shown(stretch.start)} to {self._shown(stretch.end)}. Correct it."
            )

        if not value.has(X):
            scope.require(S.Zero, value, refusal)
            return
        self.check_finite(stretch)
        f, field = scope.field(value), scope.field
        for point in (stretch.start, stretch.end, (stretch.start + stretch.end) / 2):
            try:
                there = value_at(f, X, field(point)).expr
            except ZeroDivisionError:
                continue
            scope.require(S.Zero, there, refusal, strict=point not in (S.Zero, self.length))
        if self._zero_inside(value, stretch) is not None:
            raise InputError(refusal())

    def line(self, positions: Sequence[Expr]) -> NumberLine:
        """Call it once everything is read. The first positions have first claim to an order."""
        return NumberLine(X, self.length, list(positions), self.scope.known)


def covering(line: NumberLine, default: Stretch, segments: Sequence[Stretch]) -> list[Stretch]:
    """The segments left to right, with the default in the gaps between them."""
    if not segments:
        return [default]
    line.require_order([line[end] for segment in segments for end in (segment.start, segment.end)])
    ordered = [s for s in segments if line[s.start] is not line[s.end]]
    ordered.sort(key=lambda segment: line[segment.start].rank or 0)
    for first, second in pairwise(ordered):
        if line.order(line[first.end], line[second.start]) == 1:
            raise InputError(
                f"{first.key} and {second.key} overlap. End one where the other starts."
            )
    found, reached = [], default.start
    for segment in [*ordered, Stretch(default.end, default.end, S.Zero)]:
        if line[reached] is not line[segment.start]:
            found.append(Stretch(reached, segment.start, default.value, default.key))
        found.append(segment)
        reached = segment.end
    return found[:-1]
