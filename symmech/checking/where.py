"""Where a claim is made: its comparisons, and the conditions under which the result holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise, product
from typing import Any, NamedTuple

import sympy
from sympy import Expr, Symbol

from symmech.algebra.budget import within_budget
from symmech.checking import reading
from symmech.core import conditions, inputs
from symmech.core.analysis import Analysis
from symmech.core.problem import analyse
from symmech.core.query import Query
from symmech.errors import InputError, OpenOrderError, SymmechError, quoted
from symmech.notation import clauses
from symmech.notation.entries import EntryParser, plain_text
from symmech.notation.text import text


class NowhereError(InputError):
    """The comparisons leave nothing to test."""


class Restriction(NamedTuple):
    lower: Expr  # both sides are marked, as `query` read them
    upper: Expr
    query: Query
    relation: str  # "<", "<=" or "="

    @property
    def gap(self) -> Expr:
        return self.query.expanded(self.upper - self.lower)


def alternatives(where: Any) -> list[tuple[Any, ...]]:
    """The alternatives, in each of which a claim must hold: comparisons that are true together."""
    if isinstance(where, (tuple, sympy.And)):
        parts = where if isinstance(where, tuple) else where.args
        return [sum(choice, ()) for choice in product(*map(alternatives, parts))]
    if isinstance(where, sympy.Or):
        return [option for part in where.args for option in alternatives(part)]
    if isinstance(where, sympy.Eq):
        return [(f"{where.lhs} = {where.rhs}",)]
    if not isinstance(where, str) or not where.strip():
        return [()] if where is None or isinstance(where, str) else [(where,)]
    plain = plain_text(where.replace("=<", "<=").replace("=>", ">="))
    return [tuple(option) for option in clauses.alternatives(plain)]


def words(where: Any) -> str:
    return ", ".join(map(str, where)) if isinstance(where, tuple) else str(where)


def places(where: Sequence[Any], solution: Analysis) -> Iterator[tuple[str, str]]:
    """Each coordinate that is set outright, as in x = l/2, with its place."""
    for part in where:
        name, *rest = clauses.split(str(part), clauses.EQUALS)
        if rest and name in solution.scope.symbols.coordinates:
            yield name, rest[-1]


def restrictions(where: Sequence[Any], solution: Analysis) -> Iterator[Restriction]:
    for part in where:
        if not isinstance(part, str):
            query = Query(solution)
            found = solution.scope.inequalities(part, query)
            yield from (
                Restriction(i.lower, i.upper, query, "<" if i.strict else "<=") for i in found
            )
            continue
        speller = reading.speller_for(solution, part)
        query = reading.EntryQuery(solution, speller, False)
        sides = [EntryParser(s, query, speller) for s in clauses.split(part, clauses.EQUALS)]
        if len(sides) > 1:
            pairs = pairwise(reading.not_too_steep(side.expression()) for side in sides)
            yield from (Restriction(*pair, query, "=") for pair in pairs)
        else:
            for i in sides[0].inequalities():
                ends = reading.not_too_steep(i.lower), reading.not_too_steep(i.upper)
                yield Restriction(*ends, query, "<" if i.strict else "<=")


def solved(equality: Expr, symbols: Sequence[Symbol]) -> tuple[Symbol, Expr]:
    """The first of the symbols that the equality fixes, and its value."""
    for symbol in symbols:
        roots: list[Expr] | None = None
        with suppress(NotImplementedError):
            if equality.is_algebraic_expr(symbol):
                roots = within_budget(partial(sympy.solve, equality, symbol), 500_000)
        if roots and len(roots) == 1:
            return symbol, roots[0]
    raise InputError(
        f"{text(equality)} = 0 does not give any symbol one allowed value. Write it as, say, "
        '"a = l/2".'
    )


def imposed(solution: Analysis, where: Sequence[Any]) -> Analysis:
    """The problem solved again with each equality between its symbols, as in a = l/2.

    Putting a = l/2 into the result would not do, since that takes the positions to be distinct.
    """
    scope, problem = solution.scope, solution.problem
    for found in restrictions([part for part in where if _equates(part)], solution):
        marked = (found.upper - found.lower).xreplace(
            {key: found.query.expanded(key) for key in found.query.found}
        )
        symbols = sorted(marked.free_symbols & {*scope.symbols.by_name.values()}, key=str)
        moves = marked.free_symbols & {*scope.symbols.coordinates.values()}
        if not symbols or moves or scope.field(found.gap).is_zero():
            continue
        symbol, value = solved(marked, sorted(symbols, key=lambda s: s != found.lower))
        let = {**problem.let, symbol.name: inputs.Marked(value, tuple(found.query.units))}
        values = {k: v for k, v in problem.values.items() if k not in let and str(k) not in let}
        return imposed(analyse(problem.replace(let=let, values=values)), where)
    return solution


def _equates(part: Any) -> bool:
    return isinstance(part, str) and bool(clauses.outside(part, clauses.EQUALS))


def narrowed(solution: Analysis, where: Sequence[Any], error: SymmechError) -> Analysis:
    """The problem with `where` assumed, for a formula that a table gives "for a > b"."""
    fixed = {*solution.scope.symbols.by_name.values()}
    usable = (c for c in restrictions(where, solution) if c.relation != "=" and not c.query.units)
    gaps = [c.gap for c in usable if c.gap.free_symbols and c.gap.free_symbols <= fixed]
    if not gaps:
        raise error
    if any(solution.scope.known.sign(gap) in (0, -1) for gap in gaps):
        raise NowhereError(f"{quoted(words(where))} contradicts the assumptions. Correct it.")
    more = [f"{text(gap)} > 0" for gap in gaps]
    return analyse(solution.problem.replace(assume=(*solution.problem.assume, *more)))


def with_hint(error: SymmechError) -> SymmechError:
    if isinstance(error, OpenOrderError) and "`where`" not in str(error):
        error.args = (f"{error} A claim may give the inequality as its `where` instead.",)
    return error


def inequality(fact: Expr, relation: str = "<") -> str:
    """A positive difference as the comparison of its two sides."""
    less, more = conditions.sides(fact)
    return f"{text(less)} {relation} {text(more)}"
