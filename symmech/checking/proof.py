"""Cuts a region into cells on which a difference has one form, and tests that for exact zero."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import sympy
from sympy import Expr, S

from symmech import limits
from symmech.algebra.assumptions import Assumptions
from symmech.algebra.budget import within_budget
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.checking.rational_form import OpenSwitch, RationalForm
from symmech.errors import InputError

_CALLS = 3_000_000
_SIMPLIFY_CALLS = 600_000
_LONG = 3000  # terms; a longer remainder is slower to evaluate than the difference itself


@dataclass(frozen=True)
class Cell:
    facts: tuple[Expr, ...]  # each is positive inside the cell
    remainder: Expr  # the difference there; zero only if that is proved


def assumed(facts: Iterable[Expr]) -> Assumptions:
    """These facts in a field of their own, so that no claim changes the solution or another."""
    return Assumptions(Field()).given(*facts)


def is_linear(fact: Expr) -> bool:
    parts = (term.as_coeff_Mul()[1] for term in sympy.Add.make_args(fact))
    return all(part.is_Symbol or part == 1 for part in parts)


def cells(printed: Expr, derived: Expr, facts: tuple[Expr, ...]) -> tuple[Cell, ...]:
    """Cells that cover the region but for their borders. Past the budget, the rest stays whole."""
    difference = sympy.Add(printed, -derived, evaluate=False)
    known = assumed(facts)
    found: list[Cell] = []
    waiting = [(facts, known)]
    switching = [fact for fact in facts if fact.has(sympy.Abs, sympy.Max, sympy.Min)]

    def cut() -> None:
        with suppress(ZeroDivisionError, InputError):
            if not known.field(printed) - known.field(derived):
                found.append(Cell(waiting.pop()[0], S.Zero))
        while waiting:
            here, inside = waiting[-1]
            try:
                if opened := _opened(switching, inside):
                    cell = Cell(here, _remainder(difference, opened))
                    if cell.remainder == 0 or here == facts or not _is_empty(here):
                        found.append(cell)
                waiting.pop()
            except OpenSwitch as switch:
                if switch.condition.is_zero():  # too near zero to tell its sides apart
                    found.append(Cell(waiting.pop()[0], difference))
                    continue
                sides = switch.condition, -switch.condition
                waiting[-1:] = [((*here, side.expr), inside.given(side)) for side in sides]

    with suppress(InputError):  # an expression past the limits is left to the samples
        within_budget(cut, _CALLS)
    return (*found, *(Cell(here, difference) for here, _ in waiting))


def _opened(facts: list[Expr], known: Assumptions) -> Assumptions | None:
    """The cell's assumptions, with such facts as |x - a| < b opened; None if it is empty."""
    for fact in facts:
        with suppress(ZeroDivisionError):
            value = RationalForm(known, fact)(fact)
            if known.sign(value) == -1:
                return None
            known = known.given(value) if value else known
    return known


def _is_empty(facts: tuple[Expr, ...]) -> bool:
    """Whether the linear facts rule out one of the others."""
    others = [fact for fact in facts if not is_linear(fact)]
    return bool(others) and -1 in map(assumed(filter(is_linear, facts)).sign, others)


def _remainder(difference: Expr, known: Assumptions) -> Expr:
    try:
        value = RationalForm(known, difference)(difference)
    except ZeroDivisionError:
        return difference
    if not value or _surds_cancel(value.numerator, known):
        return S.Zero
    # SymPy may never finish multiplying out powers with unwieldy exponents.
    wieldy = all(
        a.exp.is_Rational and a.exp.q <= limits.EXPONENT for a in value.atoms() if a.is_Pow
    )
    return value.expr if wieldy and value.size < _LONG else difference


def _surds_cancel(value: Frac, known: Assumptions) -> bool:
    """A + B sqrt(C) is zero if A^2 = B^2 C, and A and B have opposite signs."""
    roots = [atom for atom in value.atoms() if atom.is_Pow and atom.exp == S.Half]
    if not roots or not value.is_zero():
        return False
    for root in reversed(roots):
        parts = value.coefficients(root)
        if len(parts) == 2 and {known.sign(part) for part in parts} == {1, -1}:
            squares = parts[0] ** 2 - parts[1] ** 2 * known.field(root.base)
            if not squares or _surds_cancel(squares.numerator, known):
                return True
    return False


def simplifies_to_zero(remainders: Iterable[Expr]) -> bool:
    """The last resort, for a difference that every sample has found to be zero."""

    def attempt() -> bool:
        return all(sympy.simplify(remainder, doit=False) == 0 for remainder in remainders)

    try:
        return bool(within_budget(attempt, _SIMPLIFY_CALLS))
    except (ArithmeticError, ValueError, TypeError, NotImplementedError, sympy.PolynomialError):
        return False
