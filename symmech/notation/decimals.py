"""Exact forms, rearranged for a problem that is worked in decimals."""

from __future__ import annotations

from sympy import Add, Expr, Float, Mul

_NEAT = 1000  # a coefficient below this is read at a glance


def decimal_terms(expr: Expr) -> list[Expr]:
    """The terms to show. If one needs a rounded coefficient, none keeps a fraction."""
    terms = [part for term in Add.make_args(expr) for part in _multiplied_out(term)]
    pairs = [term.as_coeff_Mul() for term in terms]
    if all(c.is_Rational and (c.q < _NEAT or _NEAT % c.q == 0) for c, _ in pairs):
        return terms
    return [
        term if c.is_Integer else Mul(Float(c, 20), *Mul.make_args(rest), evaluate=rest == 1)
        for term, (c, rest) in zip(terms, pairs, strict=True)
    ]


def _multiplied_out(term: Expr) -> list[Expr]:
    """A term with its number taken into its brackets, where factoring left huge coefficients.

    -(8912000 x - 52964175)/2228000 is exact, but a reader wants 23.7721 - 4 x.
    """
    factors = [part for factor in Mul.make_args(term) for part in Mul.make_args(factor)]
    sums = [factor for factor in factors if factor.is_Add and factor.free_symbols]
    number = Mul(*(factor for factor in factors if factor.is_number))
    ugly = [found for found in sums if not all(map(_is_neat, found.args))]
    if not sums or not (ugly or (len(sums) == 1 and not _is_neat(number))):
        return [term]
    main = (ugly or sums)[0]
    symbols = main.free_symbols
    joined = [main]
    if len(symbols) == 1 and main.is_polynomial():
        joined = [f for f in factors if f.free_symbols == symbols and f.is_polynomial() is True]
        body = Mul(number, *joined).expand()
    else:
        body = Add(*(number * part for part in main.args))
    rest = [factor for factor in factors if factor.free_symbols and factor not in joined]
    return [Mul(body, *rest, evaluate=False)] if rest else list(Add.make_args(body))


def _is_neat(term: Expr) -> bool:
    number = term.as_coeff_Mul()[0]
    return bool(number.is_Rational and max(abs(number.p), number.q) < _NEAT)
