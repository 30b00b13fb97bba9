"""Reading the requirements of [size]."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from itertools import count
from typing import Any

from sympy import Abs, Dummy, Eq, Expr, Le

from symmech.core.analysis import Analysis
from symmech.core.consistency import Entry
from symmech.core.quantity import Answer
from symmech.core.query import Query
from symmech.errors import InputError, quoted
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, infer

#: Signed peaks. Like the peak of a movement, each is a magnitude wherever it is limited.
_PEAKS = (
    "max_moment",
    "max_shear",
    "max_torque",
    "max_axial_force",
    "max_bending_stress",
    "max_shear_stress",
    "max_stress",
)
#: Their sign is a convention, as a movement's is, so a limit on one alone is on its magnitude.
_SHEARS = ("shear", "shear_stress", "torque")
_EQUALS = re.compile(r"(?<![<>=!])==?(?![<>=])")


@dataclass(frozen=True)
class Requirement:
    """lower <= upper (or lower = upper, if `equal`), in plain symbols and coherent units."""

    lower: Expr
    upper: Expr
    labels: tuple[Expr, Expr]  # the two sides, with each quantity's label in its place
    parts: tuple[Answer, ...]
    dimension: Dimension | None
    dimensions: dict[Expr, Dimension]  # of the symbols, with what this requirement adds
    equal: bool
    #: The lower side with a magnitude taken, each with its label: what the user may have meant.
    magnitudes: tuple[tuple[Expr, Expr], ...]

    @property
    def margin(self) -> Expr:
        return self.upper - self.lower


class _Scan(Query):
    """Reads a requirement's names without answering its quantities."""

    def quantity(self, name: str, arguments: list[str]) -> Expr:
        return Dummy(name, real=True)


def introduce_symbols(solution: Analysis, raw: Any) -> None:
    """A requirement may bring in symbols of its own, such as an allowable stress."""
    scan = _Scan(solution)
    scan.introduces = True
    solution.scope.inequalities(_as_inequality(raw), scan)


def is_equation(raw: Any) -> bool:
    return isinstance(raw, Eq) or (isinstance(raw, str) and bool(_EQUALS.search(raw)))


def _as_inequality(raw: Any) -> Any:
    """An equation is read as a <= b would be."""
    if not is_equation(raw):
        return raw
    return Le(*raw.args, evaluate=False) if isinstance(raw, Eq) else _EQUALS.sub("<=", raw)


def read(solution: Analysis, raw: Any) -> Requirement:
    scope, query = solution.scope, Query(solution)
    inequalities = scope.inequalities(_as_inequality(raw), query)
    if len(inequalities) != 1:
        raise InputError(
            f"{quoted(raw)} must be one inequality or equation. Give each its own entry."
        )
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
        if side.has(*dim.MARKS) or not side.has(*query.found):  # a limit is an input like any other
            scope.entries.append(Entry("size.require", side, size))
    equal = is_equation(raw)
    lower, upper = _by_magnitude(query, lower, upper, equal)
    labels = {key: answer.label for key, answer in query.found.items()}
    signed = [key for key in query.found if lower.has(key) and not equal]
    raised = [key for key in signed if _slope(query, lower, key) == 1]
    meant = [*raised, lower] if raised else []
    return Requirement(
        _settled(query, lower),
        _settled(query, upper),
        (scope.plain(lower).xreplace(labels), scope.plain(upper).xreplace(labels)),
        tuple(query.found.values()),
        size,
        known,
        equal,
        tuple(
            (query.expanded(lower.xreplace({part: Abs(part)})), scope.plain(part).xreplace(labels))
            for part in dict.fromkeys(meant)
        ),
    )


def _by_magnitude(query: Query, lower: Expr, upper: Expr, equal: bool) -> tuple[Expr, Expr]:
    """The sides, with a magnitude for each signed quantity that a positive limit holds down."""
    scope = query.scope
    moves = {
        key
        for key, answer in query.found.items()
        if answer.dimension == dim.LENGTH or (answer.dimension and answer.dimension.angle)
    }
    taken = {}
    for key, answer in query.found.items():
        peak = key.name in _PEAKS or (key in moves and key.name.startswith("max_"))
        alone = not equal and lower.as_independent(key, as_Add=False)[1] == key
        if not (peak or (alone and (key in moves or key.name in _SHEARS))):
            continue
        if any(node.has(key) for node in (upper - lower).atoms(Abs)):
            continue
        limit = upper if lower.has(key) else lower
        if limit.has(*moves) and not peak:  # one movement against another
            continue
        held = equal or _slope(query, lower - upper, key) != -1
        positive = scope.known.sign(_unsigned(query, limit)) == 1
        if held and positive and scope.known.sign(scope.expanded(answer.expr)) != 1:
            taken[key] = Abs(key)
    return lower.xreplace(taken), upper.xreplace(taken)


def _unsigned(query: Query, expr: Expr) -> Expr:
    """The expression with a positive symbol for each quantity."""
    return query.scope.plain(expr).xreplace(
        dict(zip(query.found, map(_positive, count()), strict=False))
    )


@cache
def _positive(number: int) -> Expr:
    return Dummy(f"quantity_{number}", positive=True)


def _slope(query: Query, expr: Expr, key: Expr) -> int | None:
    """1 if the expression grows with a quantity, and -1 if it falls."""
    if any(node.has(key) for node in expr.atoms(Abs)):
        return None
    return query.scope.known.sign(_unsigned(query, expr).diff(_unsigned(query, key)))


def _settled(query: Query, side: Expr) -> Expr:
    """The side with each absolute value removed where the sign inside is known."""
    for node in side.atoms(Abs):
        inside = node.args[0]
        side = side.xreplace({node: query.scope.known.magnitude(inside, query.expanded(inside))})
    return query.expanded(side)
