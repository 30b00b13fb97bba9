"""An expression with Macaulay brackets, written stretch by stretch."""

from __future__ import annotations

from typing import NamedTuple

from sympy import Expr, S, SingularityFunction

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.line import NumberLine


class Piece(NamedTuple):
    """A formula, and the stretch start <= x <= end on which it holds."""

    start: Expr
    end: Expr
    expr: Expr


def bracket_positions(expr: Expr, x: Expr) -> list[Expr]:
    found = {b.args[1] for b in expr.atoms(SingularityFunction) if b.args[0] == x}
    return sorted(found, key=str)


def stretches(
    expr: Expr, x: Expr, length: Expr, known: Assumptions, breaks: list[Expr] | None = None
) -> list[tuple[Expr, Expr, Frac]]:
    """From 0 to `length`, cut at its brackets and at `breaks`. Raises if their order is open."""
    line = NumberLine(x, length, [*(breaks or []), *bracket_positions(expr, x)], known)
    line.require_order(line.loose)
    field, first, last = known.field, line.start.rank or 0, line.end.rank or 0
    brackets = [b for b in expr.atoms(SingularityFunction) if b.args[0] == x]

    def opened(part: Expr, rank: int) -> Frac:
        """The brackets to the left become powers; the rest are zero."""
        if isinstance(part, SingularityFunction) and part.args[0] == x:
            active = part.args[2] >= 0 and (line[part.args[1]].rank or 0) <= rank
            return (
                (field(x) - line[part.args[1]].frac) ** int(part.args[2]) if active else field.zero
            )
        if not holds(part):
            return field(part)
        if part.is_Add:
            return sum((opened(arg, rank) for arg in part.args), field.zero)
        if part.is_Mul:
            product = field.one
            for arg in sorted(part.args, key=holds, reverse=True):
                product = product and product * opened(arg, rank)
            return product
        return field(part.xreplace({b: opened(b, rank).expr for b in brackets}))

    seen: dict[Expr, bool] = {}

    def holds(part: Expr) -> bool:
        if part not in seen:
            seen[part] = (isinstance(part, SingularityFunction) and part.args[0] == x) or any(
                map(holds, part.args)
            )
        return seen[part]

    chain = line.chain
    return [(chain[k].expr, chain[k + 1].expr, opened(S(expr), k)) for k in range(first, last)]
