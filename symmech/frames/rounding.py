"""Exact arithmetic, until a frame's numbers hold so many roots that it would not end.

The coefficients of least work are always exact. Where they hold many different roots, sines or
integrals, those are replaced by fractions of 40 digits before the equations are solved.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq
from sympy import Add, Expr, Float, Mul, S

from symmech.algebra.field import Field
from symmech.algebra.frac import Frac, Poly
from symmech.algebra.precision import mp
from symmech.members.least_work import Arithmetic
from symmech.numeric import precise

DIGITS = 40
SHOWN_DIGITS = 20
_LONGEST_BITS = 1500


class RoundingArithmetic(Arithmetic):
    def __init__(self, field: Field, most_terms: int, remedy: str) -> None:
        super().__init__(field, most_terms, remedy)
        self._numbers: dict[Expr, fmpq] = {}

    def solve(self, matrix: Sequence[Sequence[Frac]], right: Sequence[Frac]) -> list[Frac]:
        roots = {atom for row in matrix for f in row for atom in f.atoms() if atom.is_number}
        if len(roots) > 4 or len(roots) * len(right) > 9:
            self.exact = False
        rows = [[self.plain(value) for value in row] for row in matrix]
        found = super().solve(rows, [*map(self.plain, right)])
        if any(c.height_bits() > _LONGEST_BITS for f in found for c in f.parts()[0].coeffs()):
            self.exact = False
        return found

    def plain(self, value: Frac) -> Frac:
        """The value itself while the work is exact; otherwise with fractions for its constants."""
        atoms = [] if self.exact else [atom for atom in value.atoms() if atom.is_number]
        if not atoms:
            return value
        numbers = {self.field.slot(atom): self._number(atom) for atom in atoms}
        return self.field.quotient(*(part.subs(numbers) for part in value.parts()))

    def _number(self, atom: Expr) -> fmpq:
        if atom not in self._numbers:
            with mp.workdps(DIGITS):
                sign, mantissa, exponent, _ = (+precise.evaluate(atom, {}, DIGITS))._mpf_
            self._numbers[atom] = fmpq(int(mantissa) * (-1) ** sign) * fmpq(2) ** int(exponent)
        return self._numbers[atom]

    def total(self, pairs: Iterable[tuple[Frac, Frac]]) -> Frac:
        """A sum of products. What cancels but for the rounding is zero."""
        terms = [self.plain(a) * self.plain(b) for a, b in pairs if a and b]
        found = sum(terms, self.field.zero)
        if not self.exact and found:
            size = max(abs(_leading(term)) for term in terms)
            if max(map(abs, found.parts()[0].coeffs())) < size / 10 ** (DIGITS - 10):
                return self.field.zero
        return found

    def decimal(self, value: Frac) -> Expr:
        """With decimals, and the symbols that are factors taken out."""
        if not value:
            return S.Zero
        (top, above), (bottom, below) = map(self._decimal, self.plain(value).parts())
        return Mul(_float(top / bottom), *above, *(1 / part for part in below))

    def _decimal(self, poly: Poly) -> tuple[fmpq, list[Expr]]:
        shared, lead = poly.term_content(), poly.leading_coefficient()
        rest = self.field.poly_expr(poly / shared / lead)
        terms = (term.as_coeff_Mul() for term in rest.as_ordered_terms())
        decimals = (part * (n if n == 1 else n.evalf(SHOWN_DIGITS)) for n, part in terms)
        return lead, [self.field.poly_expr(shared), Add(*decimals)]


def _leading(value: Frac) -> fmpq:
    return value.parts()[0].leading_coefficient()


def _float(number: fmpq) -> Expr:
    with mp.workdps(SHOWN_DIGITS + 5):
        return Float(mp.mpf(int(number.p)) / int(number.q), SHOWN_DIGITS)
