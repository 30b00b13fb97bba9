"""SymPy expressions put together directly, from parts that need no simplifying.

`Add` and `Mul` ask many questions about their arguments, which costs more than solving a beam.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cmp_to_key

from flint import fmpq
from sympy import Add, Basic, Expr, Integer, Max, Min, Mul, Pow, Rational, S, SingularityFunction

_CANONICAL = cmp_to_key(Basic.compare)
_LONGEST_SORTED = 80  # SymPy's order only helps `==`, and is slow on long sums


def rational(value: fmpq) -> Expr:
    top, bottom = int(value.p), int(value.q)
    return Integer(top) if bottom == 1 else Rational.from_coprime_ints(top, bottom)


def power(base: Expr, exponent: int) -> Expr:
    if exponent == 1:
        return base
    if not (base.is_Symbol or base.is_Add):
        return Pow(base, exponent)
    made = Expr.__new__(Pow, base, Integer(exponent))
    made.is_commutative = True
    return made


def product(number: Expr, factors: Iterable[Expr]) -> Expr:
    """A number times factors with distinct bases. The number is not multiplied into a sum."""
    flat: list[Expr] = []
    for factor in factors:
        for part in Mul.make_args(factor):
            if part.is_Number:
                number *= part
            else:
                flat.append(part)
    if number is S.Zero:
        return number
    flat.sort(key=_CANONICAL)
    return Mul._from_args(flat if number is S.One else [number, *flat], True)


def total(terms: Iterable[Expr]) -> Expr:
    """The sum of unlike terms."""
    flat = [part for term in terms for part in Add.make_args(term) if part is not S.Zero]
    if len(flat) <= _LONGEST_SORTED:
        flat.sort(key=_CANONICAL)
    flat.sort(key=lambda term: not term.is_Number)
    return Add._from_args(flat, True)


def bracket(x: Expr, at: Expr, order: Expr | int) -> Expr:
    """The Macaulay bracket <x - at>^order."""
    return Expr.__new__(SingularityFunction, x, at, Integer(order))


def polynomial(terms: Sequence[tuple[tuple[int, ...], fmpq]], atoms: Sequence[Expr]) -> Expr:
    sparse = [([(k, int(n)) for k, n in enumerate(powers) if n], c) for powers, c in terms]
    made = {key: power(atoms[key[0]], key[1]) for key in {k for keys, _ in sparse for k in keys}}
    if not all(atoms[k].is_Symbol for k, _ in made):
        return Add(*(Mul(rational(c), *(made[key] for key in keys)) for keys, c in sparse))
    rank = {key: n for n, key in enumerate(sorted(made, key=lambda key: _CANONICAL(made[key])))}
    found = []
    for keys, coefficient in sparse:
        factors = [made[key] for key in sorted(keys, key=rank.__getitem__)]
        if coefficient != 1:
            factors.insert(0, rational(coefficient))
        found.append(Mul._from_args(factors, True))
    return total(found)


def renamed(expr: Expr, names: Mapping[Expr, Expr]) -> Expr:
    """With new names for symbols, in the form that `xreplace` would evaluate away."""
    seen: dict[Expr, Expr] = {}

    def visit(node: Expr) -> Expr:
        if not node.args:
            return names.get(node, node)
        if node not in seen:
            parts = tuple(map(visit, node.args))
            seen[node] = node if parts == node.args else _like(node, parts)
        return seen[node]

    return visit(expr) if names else expr


def _like(node: Expr, parts: Sequence[Expr]) -> Expr:
    if node.is_Add:
        return total(parts)
    if node.is_Mul:
        return product(S.One, parts)
    if node.is_Pow and node.exp.is_Integer:
        return power(parts[0], int(node.exp))
    if isinstance(node, SingularityFunction):
        return Expr.__new__(SingularityFunction, *parts)
    if isinstance(node, (Pow, Max, Min)):
        return node.func(*parts, evaluate=False)
    return node.func(*parts)
