"""Reading the requirements of [size]."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sympy import Abs, Dummy, Expr, Mul

from symmech.core.quantity import Answer
from symmech.core.query import Query
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, infer

if TYPE_CHECKING:
    from symmech.core.solution import Solution

#: Signed peaks that are limited in magnitude, as every movement is.
_PEAKS = (
    "max_moment",
    "max_shear",
    "max_torque",
    "max_axial_force",
    "max_bending_stress",
    "max_shear_stress",
    "max_stress",
)


@dataclass(frozen=True)
class Requirement:
    """lower <= upper, in plain symbols and coherent units."""

    lower: Expr
    upper: Expr
    labels: tuple[Expr, Expr]  # the two sides, with each quantity's label in its place
    parts: tuple[Answer, ...]
    dimension: Dimension | None
    dimensions: dict[Expr, Dimension]  # of the symbols, with what this requirement adds

    @property
    def margin(self) -> Expr:
        return self.upper - self.lower


class _Scan(Query):
    """Reads a requirement's names without answering its quantities."""

    def quantity(self, name: str, arguments: list[str]) -> Expr:
        return Dummy(name, real=True)


def introduce_symbols(solution: Solution, raw: Any) -> None:
    """A requirement may bring in symbols of its own, such as an allowable stress."""
    scan = _Scan(solution)
    scan.introduces = True
    solution._scope.inequalities(raw, scan)


def read(solution: Solution, raw: Any) -> Requirement:
    scope, query = solution._scope, Query(solution)
    inequalities = scope.inequalities(raw, query)
    if len(inequalities) != 1:
        raise InputError(f"{quoted(raw)} must be one inequality. Give each its own entry.")
    lower, upper = inequalities[0].lower, inequalities[0].upper
    sizes = [query.dimension(side) for side in (lower, upper)]
    if scope.has_units and None not in sizes and sizes[0] != sizes[1]:
        raise InputError(
            f"it compares {sizes[0]} with {sizes[1]}. Give the limit a unit that fits."
        )
    size = next(
        (s for s, side in zip(sizes, (lower, upper), strict=True) if s and side.has(*query.found)),
        sizes[0] or sizes[1],
    )
    known = scope.dimensions | {k: a.dimension for k, a in query.found.items() if a.dimension}
    for side in (lower, upper):
        infer(side, size, known)
    scale, stand_in = lower.as_independent(*query.found, as_Add=False)
    if (
        stand_in in query.found
        and scope.plain(scale).is_positive
        and query.expanded(upper).is_positive
    ):
        answer = query.found[stand_in]
        moves = answer.dimension == dim.LENGTH or (answer.dimension and answer.dimension.angle)
        if (moves or stand_in.name in _PEAKS) and scope.known.sign(
            scope.expanded(answer.expr)
        ) != 1:
            lower = Mul(scale, Abs(stand_in))
    labels = {key: answer.label for key, answer in query.found.items()}
    return Requirement(
        _settled(query, lower),
        _settled(query, upper),
        (scope.plain(lower).xreplace(labels), scope.plain(upper).xreplace(labels)),
        tuple(query.found.values()),
        size,
        known,
    )


def _settled(query: Query, side: Expr) -> Expr:
    """With each absolute value removed where the sign inside is known."""
    for node in side.atoms(Abs):
        sign = query.scope.known.sign(query.expanded(node.args[0]))
        side = side.xreplace({node: sign * node.args[0]}) if sign else side
    return query.expanded(side)
