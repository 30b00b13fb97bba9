"""The conditions of a formula: expressions that must not be negative, in short form."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

from sympy import ITE, Add, Expr, Float, Max, Min, S, Symbol

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.tidy import Tidier, cost
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.numeric import precise

Limit = tuple[Expr, str]  # with the words for when it is negative
_LONGEST = 300  # the cost of a condition that is worth shortening
_PLAIN = 40  # and of one that is worth reasoning from


def at_size(need: Expr, unknown: Symbol, size: Expr, scope: Scope) -> list[Expr]:
    """A condition on the unknown, at a size. L >= max(a, b) is said as L >= a and L >= b."""
    if isinstance(size, (Max, Min)) and not (slope := need.diff(unknown)).has(unknown):
        each = [need.xreplace({unknown: option}) for option in size.args]
        sign = scope.known.sign(slope)
        if sign == (-1 if isinstance(size, Max) else 1):
            return each
        if sign and any(scope.known.sign(option) == 1 for option in each):
            return []
    # SymPy writes a case within a case's condition as if-then-else, which is not ours to print.
    return [need.xreplace({unknown: size}).replace(ITE, lambda *parts: ITE(*parts).to_nnf())]


def conditions(needs: Iterable[Expr], scope: Scope) -> tuple[Expr, ...]:
    return tuple(need for need, _ in simplified([(need, "") for need in needs], scope))


def simplified(limits: Iterable[Limit], scope: Scope) -> tuple[Limit, ...]:
    """Without those that are sure to hold, or that follow from the others.

    One that is sure to fail comes back as a negative number.
    """
    found: dict[Expr, str] = {}
    for need, words in limits:
        if not need.free_symbols:
            need = S.NegativeOne if precise.evaluate(need, {}) < 0 else S.One
        elif cost(need) < _LONGEST:
            with suppress(InputError, ZeroDivisionError):  # too large to expand, or infinite
                need = _shortened(need, scope.known)
        if need.free_symbols or need < 0:
            found.setdefault(need, words)
    plain = [need for need in found if need.free_symbols and cost(need) < _PLAIN]
    for need in plain[::-1] if len(plain) > 1 else ():
        others = (other for other in plain if other in found and other is not need)
        with suppress(InputError, ZeroDivisionError):
            if scope.known.given(*others).sign(need) == 1:
                del found[need]
    return tuple(found.items())


def _shortened(need: Expr, known: Assumptions) -> Expr:
    sign = known.sign(need)
    if sign is not None:
        return S(sign)
    if need.has(Float):
        return Tidier(known)(need)
    forms = [known.undecided_part(known.field(need))]
    while raised := _without_root(forms[-1], known):
        forms.append(known.undecided_part(raised))
    short = min(*map(Tidier(known), forms[::-1]), need, key=cost)
    number, rest = short.as_coeff_Mul()
    return Add(*(number * term for term in rest.args)) if rest.is_Add else short


def _without_root(poly: Frac, known: Assumptions) -> Frac | None:
    """Where A and B differ in sign, A + B C^(1/n) has that of |A|^n - |B|^n C, times A's."""
    for atom in reversed(poly.atoms()):
        if atom.is_Pow and atom.exp.is_Rational and atom.exp.q <= 4 and poly.size < 20:
            first = poly.coefficients(atom)[0]
            second = poly - first
            sign = known.sign(first)
            if sign and known.sign(second) == -sign:
                raised = ((first * sign) ** atom.exp.q - (second * -sign) ** atom.exp.q) * sign
                if atom not in raised.atoms():
                    return raised
    return None
