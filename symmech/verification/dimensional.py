"""Whether formulas have the dimensions that they should."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sympy import Dummy, Expr, Function, log

from symmech.core.analysis import Analysis
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, dimension_of
from symmech.verification.findings import Finding, check


def keeps_dimensions(solution: Analysis) -> bool:
    """False if a number stands for a length or the like, since formulas then hide its unit."""
    scope, quantities = solution.scope, solution.quantities()
    if scope.variant.numbers or not solution.coordinates_are_lengths():
        return False
    given = [(entry.expr, entry.dimension) for entry in scope.entries]
    if any(entry.key.endswith(".equation") for entry in scope.entries):
        return False  # an outline's equation may hold its sizes as plain numbers
    for name, *arguments in solution.answers:
        pairs = zip(arguments, quantities[name].arguments, strict=False)
        given += [
            (a, size) for a, size in pairs if isinstance(a, Expr) and isinstance(size, Dimension)
        ]
    try:
        return all(
            expr.free_symbols.isdisjoint(dim.MARKS)
            and (dimension_of(expr, scope.dimensions) in (None, size) or size is None)
            for expr, size in given
        )
    except InputError:
        return False


def alike(expressions: Iterable[Expr], scope: Scope, expected: Dimension | None = None) -> bool:
    """Whether they have one dimension. A plain number may be in any unit, so it is passed over."""
    try:
        sizes = {_dimension(expr, scope) for expr in expressions if expr.free_symbols}
    except InputError:
        return False
    return len({*sizes, expected} - {None}) <= 1


def _dimension(expr: Expr, scope: Scope) -> Dimension | None:
    """ln a - ln b is a pure number even where a and b are lengths. So is a computed function."""
    atoms = expr.atoms(Function)
    pure = {atom: Dummy() for atom in atoms if isinstance(atom, log) or hasattr(atom, "mp_value")}
    known = scope.dimensions | dict.fromkeys(pure.values(), dim.NUMBER)
    return dimension_of(expr.xreplace(pure), known)


def dimension_findings(answer: Answer, solution: Analysis) -> Iterator[Finding]:
    scope = solution.scope
    expr = scope.expanded(answer.expr)
    known = expr.free_symbols and expr.free_symbols <= set(scope.dimensions)
    if answer.dimension is not None and known and keeps_dimensions(solution):
        yield check(f"it is {answer.dimension}", alike([expr], scope, answer.dimension))
