"""Reads the keys of one shape's table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from sympy import Expr, pi

from symmech.algebra.line import sides_of
from symmech.core.scope import Scope
from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.sections.outline import Loop, Point
from symmech.sections.shape import Shape


class ShapeReader:
    def __init__(
        self, name: str, table: Mapping[str, Any], scope: Scope, key: str, varying: bool
    ) -> None:
        self.name, self.table, self.scope, self.key, self.varying = name, table, scope, key, varying
        self.sizes: dict[str, Expr] = {}
        self.inputs: dict[str, Any] = {"shape": name}
        self.conditions: list[tuple[Expr, str]] = []

    def __contains__(self, word: str) -> bool:
        return self.table.get(word) is not None

    def raw(self, word: str) -> Any:
        if word not in self:
            raise InputError(f'{self.key}: the key "{word}" is missing. Add it.')
        return self.table[word]

    def value(self, raw: Any, word: str, dimension: Dimension | None = dim.LENGTH) -> Expr:
        key = f"{self.key}.{word}"
        value = self.scope.read(raw, dimension, key, varying=self.varying, role="stiffness")
        self.inputs[word] = value
        return value

    def size(self, word: str, default: Expr | None = None, *, strict: bool = True) -> Expr:
        """A positive length."""
        if default is not None and word not in self:
            self.sizes[word] = default
            return default
        size = self.sizes[word] = self.value(self.raw(word), word)
        why = f"it must be positive, and {self.scope.show(size, dim.LENGTH)} is not."
        lower, upper = sides_of(size.as_content_primitive()[1].expand())
        self.require(lower, upper, word, why, strict=strict)
        return size

    def either(self, word: str, shared: str) -> Expr:
        """A size of its own, or the one that several share."""
        if word in self or shared not in self:
            return self.size(word)
        return self.size(word, self.size(shared))

    def one_of(self, *words: str) -> str:
        given = [word for word in words if word in self]
        if len(given) != 1:
            raise InputError(f"{self.key}: give exactly one of the keys {', '.join(words)}.")
        return given[0]

    def point(self, raw: Any, word: str) -> Point:
        if not isinstance(raw, (tuple, list)) or len(raw) != 2:
            raise InputError(f"{self.key}.{word}: expected a point [x, y], not {quoted(raw)}.")
        point = self.inputs[word] = self.value(raw[0], word), self.value(raw[1], word)
        return point

    def angle(self, word: str) -> Expr:
        angle = self.value(self.raw(word), word, dim.ANGLE)
        if angle.is_Rational and abs(angle) > 2 * pi:
            raise InputError(
                f"{self.key}.{word}: a bare number is in radians, and this is over a full turn. "
                f'For degrees write "{self.scope.show(angle)} deg".'
            )
        return angle

    def require(
        self, lower: Expr, upper: Expr, word: str, why: str, *, strict: bool = True
    ) -> None:
        key, gap = f"{self.key}.{word}", upper - lower
        if gap.free_symbols.isdisjoint(self.scope.symbols.coordinates.values()):
            self.scope.require(lower, upper, f"{key}: {why}".__str__, strict=strict)
        elif self.scope.known.sign(gap) in (0, -1):
            raise InputError(f"{key}: {why}")
        else:
            self.conditions.append((gap, key))

    def less(self, lower: Expr, upper: Expr, word: str, small: str, large: str) -> None:
        """Requires lower < upper. `small` and `large` name them, as "web thickness" and "width"."""
        a, b = (self.scope.show(size, dim.LENGTH) for size in (lower, upper))
        why = f"the {small} ({a}) must be less than the {large} ({b}). Correct one of them."
        self.require(lower, upper, word, why)

    def shape(
        self,
        loops: Iterable[Loop],
        parts: Iterable[tuple[int, Shape]] = (),
        kind: type[Shape] = Shape,
    ) -> Shape:
        return kind(
            self.scope,
            self.name,
            self.sizes,
            tuple(loops),
            tuple(parts),
            tuple(self.conditions),
            key=self.key,
            given=tuple(word for word in self.sizes if word in self),
            inputs=self.inputs,
        )

    def part(self, name: str, loop: Loop, **sizes: Expr) -> Shape:
        """A piece of the shape that is being read."""
        conditions = tuple(self.conditions)
        return Shape(self.scope, name, sizes, (loop,), (), conditions, key=self.key)

    def hollow(self, outer: Shape, inner: Shape) -> Shape:
        return self.shape([*outer.loops, inner.loops[0].reversed()], [(1, outer), (-1, inner)])


def refuse_keys(table: Iterable[str], allowed: Iterable[str], key: str, what: str) -> None:
    """Raises an InputError if the table of `what` has a key that is not allowed."""
    words = list(allowed)
    for word in table:
        if word not in words:
            raise InputError(
                f"{key}: {what} has no key {quoted(word)}. {suggest(str(word), words)}"
            )
