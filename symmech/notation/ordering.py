"""The order in which a textbook writes factors and terms."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

from sympy import Derivative, Expr, Integral, Max, Min, Mul, S, SingularityFunction, Sum
from sympy.core.function import AppliedUndef

from symmech.notation.display import Style

_MODULI, _SECTION = ("E", "G", "EI", "GJ", "EA", "GA"), ("I", "J", "A")
_USUAL_LOADS = ("F", "P", "W", "M", "T", "Q", "V", "w", "q", "p")
_COORDINATES = ("x", "y", "z", "xi")


def _natural(name: str) -> tuple[Any, ...]:
    return tuple(
        int(p) if k % 2 else p for k, p in enumerate(re.split(r"([0-9]+)", name.replace("_", "")))
    )


def symbol_rank(name: str, style: Style) -> int:
    head = re.split(r"[_0-9']", name)[0]
    if name == "pi":  # as a worksheet spells it
        return 1
    if name in style.loads:
        return 2
    if name in _COORDINATES or head == "x":
        return 7
    if head in _MODULI or head in _SECTION:
        return 3 if head in _MODULI else 4
    if not style.loads and head in _USUAL_LOADS:
        return 2
    return 5 if head[:1].isupper() else 6


@lru_cache(maxsize=4096)
def factor_key(factor: Expr, style: Style) -> tuple[Any, ...]:
    """Numbers, loads, E, I, lengths, x, sums, roots, functions, and brackets last."""
    base, exponent = factor.args if factor.is_Pow else (factor, S.One)
    if factor.is_number:
        return (9 if base.is_Function else 1, base.is_Add, base is S.Pi, (str(base),))
    if exponent.is_Integer and [symbol.name for symbol in base.free_symbols] == ["nu"]:
        return (1.5, 0, len(base.args), ())  # Poisson's ratio goes with the numbers
    if base.is_Symbol and exponent.is_Integer:
        return (symbol_rank(base.name, style), 0, 0, _natural(base.name))
    moves = any(symbol.name == "x" for symbol in base.free_symbols)
    if isinstance(base, (SingularityFunction, AppliedUndef, Derivative, Integral, Sum)):
        rank = 12 if isinstance(base, AppliedUndef) else 13
    elif base.is_Function:
        rank = 11
    else:
        rank = 8 if exponent.is_Integer else 10
    name = {"sin": "a", "cos": "b"}.get(base.func.__name__, base.func.__name__)
    return (rank, moves, len(base.args), (name, *sorted(map(str, base.free_symbols))))


def ordered_factors(factors: list[Expr], style: Style) -> list[Expr]:
    found = sorted(factors, key=lambda f: (0,) if f.is_Number else factor_key(f, style))
    names = [factor.name if factor.is_Symbol else None for factor in found]
    if "G" in names and "theta" in names:  # torsion's G theta stays together
        shear = found[names.index("G")]
        theta = found.pop(names.index("theta"))
        found.insert(found.index(shear) + 1, theta)
    return found


def is_negative(term: Expr) -> bool:
    first = term.args[0] if term.is_Mul else term
    return bool(first.is_Number and first.is_extended_negative)


def ordered_terms(expr: Expr, style: Style) -> list[Expr]:
    """Powers of x in order, brackets after them, and a plus sign first wherever that can be."""
    symbols = sorted(
        expr.free_symbols,
        key=lambda s: (
            not _is_x(s),
            symbol_rank(s.name, style),
            s.name[0] not in "lL",
            _natural(s.name),
        ),
    )

    moving = int(bool(symbols) and _is_x(symbols[0]))

    @cache
    def key(term: Expr) -> tuple[Any, ...]:
        factors = [factor.as_base_exp() for factor in Mul.make_args(term)]
        powers: dict[Expr, Any] = {}
        for base, n in factors:
            inside = (
                [s for s in base.free_symbols if not _is_x(s)] if _is_square(base, n) else [base]
            )
            for symbol in inside if n.is_Rational else ():
                powers[symbol] = powers.get(symbol, 0) + max(n, 0)
        degrees = [-powers.get(s, 0) for s in symbols]
        wrapped = any(map(_is_function, Mul.make_args(term)))
        functions = sum(not base.is_Atom for base, _ in factors)
        late = term.is_Number and term.is_negative
        return degrees[:moving], bool(late), wrapped, degrees, functions, not term.is_Rational

    last = [term for term in expr.args if _trails(term, style)]
    brackets = [term for term in expr.args if _bracket(term) is not None]
    aside = {*last, *brackets}
    plain = sorted((term for term in expr.args if term not in aside), key=key)
    if S.One in plain and not moving and not any(map(is_negative, plain)):
        plain.insert(0, plain.pop(plain.index(S.One)))  # 1 + nu
    groups = [list(run) for _, run in groupby(plain, lambda term: key(term)[0])]
    for group in groups:
        group.insert(0, group.pop(next((k for k, t in enumerate(group) if not is_negative(t)), 0)))
    if groups and is_negative(groups[0][0]) and not is_negative(groups[-1][0]):
        groups.reverse()
    brackets.sort(key=lambda term: (_place(term, style), key(term)))
    return [term for group in groups for term in group] + brackets + sorted(last, key=key)


def _is_square(base: Expr, exponent: Expr) -> bool:
    """(a - b)^2 ranks with a^2."""
    return bool((base.is_Add or base.is_Mul) and exponent.is_Integer and exponent > 1)


def _is_function(factor: Expr) -> bool:
    """A root, a sine, a magnitude: terms with these follow the plain ones."""
    base, exponent = factor.as_base_exp()
    own = isinstance(base, (AppliedUndef, SingularityFunction))
    called = (base.is_Function and not own) or isinstance(base, (Max, Min))
    return bool(factor.free_symbols) and (called or not exponent.is_Integer)


def _trails(term: Expr, style: Style) -> bool:
    """Constants of integration and infinite series end a sum."""
    return any(
        factor in style.trailing or isinstance(factor, Sum) or hasattr(factor, "written")
        for factor in Mul.make_args(term)
    )


def _is_x(symbol: Expr) -> bool:
    return str(symbol.name).split("_")[0] == "x"


def _bracket(term: Expr) -> Expr | None:
    return next((f for f in Mul.make_args(term) if isinstance(f, SingularityFunction)), None)


def _place(term: Expr, style: Style) -> tuple[float, int]:
    bracket = _bracket(term)
    assert bracket is not None
    _, at, order = bracket.args
    if at in style.positions:
        return style.positions.index(at), order
    size = at.xreplace(dict.fromkeys(at.free_symbols, S.One)).evalf(6)
    return (float(size) if size.is_Number else 0.0), order
