"""An expression as SymPy itself would have built it, so that `==` works for a caller.

SymPy's constructors cost more than solving a beam. So they are skipped for a plain sum, product or
power, where all that they would do is sort the parts.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cmp_to_key

from sympy import Add, Basic, Expr, Mul, SingularityFunction

from symmech.algebra import build

_ORDER = cmp_to_key(Basic.compare)


def canonical(expr: Expr, names: Mapping[Expr, Expr]) -> Expr:
    """With new names for symbols too."""
    seen: dict[Expr, Expr] = {}

    def visit(node: Expr) -> Expr:
        if not node.args:
            return names.get(node, node)
        if node not in seen:
            parts = [visit(part) for part in node.args]
            plain = _plain(node, parts)
            seen[node] = node.func(*parts) if plain is None else plain
        return seen[node]

    return visit(expr)


def _plain(node: Expr, parts: Sequence[Expr]) -> Expr | None:
    if node.is_Pow:
        base, exponent = parts
        if any(term.as_coeff_Mul()[0].is_Float for term in base.args if base.is_Add):
            return None  # SymPy takes the largest decimal out
        is_plain = (
            exponent.is_Integer and exponent and _is_plain_base(base) and not base.is_Function
        )
        return build.power(base, int(exponent)) if is_plain else None
    if isinstance(node, SingularityFunction):
        x, at, order = parts
        is_open = x.is_Symbol and x.is_nonnegative is None and x.is_negative is None
        return (
            build.bracket(x, at, order) if is_open and order.is_Integer and not at.has(x) else None
        )
    if not (node.is_Add or node.is_Mul):
        return None
    numbers = [part for part in parts if part.is_Rational]
    rest = sorted((part for part in parts if not part.is_Rational), key=_ORDER)
    if len(numbers) > 1 or any(number.p == 0 for number in numbers):
        return None
    if node.is_Add:
        kinds = {part.as_coeff_Mul()[1] for part in rest if not (part.is_Add or part.is_number)}
        return Add._from_args([*numbers, *rest], True) if len(kinds) == len(rest) else None
    bases = {part.base if part.is_Pow and part.exp.is_Integer else part for part in rest}
    is_spread = len(rest) == 1 and rest[0].is_Add  # SymPy multiplies a number into a lone sum
    if is_spread or numbers == [1] or len(bases) < len(rest) or not all(map(_is_plain_base, bases)):
        return None
    return Mul._from_args([*numbers, *rest], True)


def _is_plain_base(base: Expr) -> bool:
    return bool(
        base.is_Symbol
        or isinstance(base, SingularityFunction)
        or (base.is_Add and not base.is_number)
    )
