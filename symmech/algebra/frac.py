"""A quotient of two FLINT polynomials, kept in lowest terms with a monic denominator."""

from __future__ import annotations

from abc import ABC, abstractmethod
from math import comb
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx
from sympy import Expr, Symbol

from symmech import limits
from symmech.algebra.build import polynomial
from symmech.algebra.probing import Prober
from symmech.errors import InputError

Poly = Any  # flint.fmpq_mpoly


class Generators(ABC):
    """The variables of the polynomials, and the relations among them. `Field` chooses them."""

    def __init__(self) -> None:
        self.atoms: list[Expr] = []
        self.compound: dict[Expr, set[Symbol]] = {}  # generators other than symbols
        self.relations: list[Poly] = []
        #: Of the symbols that stand in for roots and the like: their squares, and their values.
        self.squares: dict[Expr, Expr] = {}
        self.constants: dict[Expr, Expr] = {}
        self._index: dict[Expr, int] = {}
        self._prober = Prober()
        self._resize(8)
        self.zero, self.one = self.number(0), self.number(1)

    def _resize(self, width: int) -> None:
        # Newer generators lead the order, so that division by a relation removes their powers.
        names = tuple(f"g{k}" for k in reversed(range(width)))
        self.context: Poly = fmpq_mpoly_ctx.get(names, "lex")
        self._width, self._unit = width, self.context.constant(1)
        self.relations = [poly.project_to_context(self.context) for poly in self.relations]

    def slot(self, atom: Expr) -> int:
        """A generator's place among the context's variables."""
        index = self._index.get(atom)
        if index is None:
            index = self._index[atom] = len(self.atoms)
            self.atoms.append(atom)
            if not atom.is_Symbol:
                self.compound[atom] = atom.free_symbols
            if index == self._width:
                self._resize(2 * index)
        return self._width - 1 - index

    def holds(self, atom: Expr, symbol: Symbol) -> bool:
        """Whether a compound generator has the symbol inside it."""
        return symbol in self.compound.get(atom, ())

    def number(self, value: int | fmpq) -> Frac:
        return self.of_poly(self.context.constant(value))

    def generator(self, atom: Expr) -> Frac:
        slot = self.slot(atom)
        return self.of_poly(self.context.gen(slot))

    def of_poly(self, poly: Poly) -> Frac:
        return Frac(self, poly, self._unit)

    def quotient(self, num: Poly, den: Poly) -> Frac:
        for relation in reversed(self.relations):
            num, den = num % relation, den % relation
        if den.is_one():
            return Frac(self, num, den)
        if not den:
            raise ZeroDivisionError
        shared = num.gcd(den) * den.leading_coefficient()
        return Frac(self, num / shared, den / shared)

    def poly_expr(self, poly: Poly) -> Expr:
        return polynomial(self.terms(poly), self.atoms)

    def terms(self, poly: Poly) -> list[tuple[tuple[int, ...], fmpq]]:
        """Each term's powers, in the order of `atoms`, with its coefficient."""
        return [(powers[::-1], c) for powers, c in zip(poly.monoms(), poly.coeffs(), strict=True)]

    @abstractmethod
    def __call__(self, expr: Expr) -> Frac:
        """The expression in these generators."""

    def vanishes(self, poly: Poly) -> bool:
        """Whether a polynomial that is not formally zero is zero through a hidden identity."""
        if len(poly) == 1 or not self.compound:
            return False
        return self._prober.vanishes(self.of_poly(poly).atoms(), self.atoms, self.terms(poly))


class Frac:
    """An element of a `Field`. It does arithmetic with its own kind and with integers."""

    __slots__ = ("_context", "_den", "_num", "field")

    def __init__(self, field: Generators, num: Poly, den: Poly) -> None:
        self.field, self._context, self._num, self._den = field, field.context, num, den

    def parts(self) -> tuple[Poly, Poly]:
        """Numerator and denominator, valid until the field next gains a generator."""
        context = self.field.context
        if self._context is not context:
            self._num = self._num.project_to_context(context)
            self._den = self._den.project_to_context(context)
            self._context = context
        return self._num, self._den

    @property
    def numerator(self) -> Frac:
        return self.field.of_poly(self.parts()[0])

    @property
    def denominator(self) -> Frac:
        return self.field.of_poly(self.parts()[1])

    @property
    def size(self) -> int:
        return len(self._num) + len(self._den)

    @property
    def expr(self) -> Expr:
        """As a SymPy expression, expanded. `Tidier` gives the form to show."""
        num, den = self.parts()
        top = self.field.poly_expr(num)
        return top if den.is_one() else top / self.field.poly_expr(den)

    def __repr__(self) -> str:
        return f"Frac({self.expr})"

    def __bool__(self) -> bool:
        """False only for the formal zero; `is_zero` also sees hidden identities."""
        return not self._num.is_zero()

    def is_zero(self) -> bool:
        return not self or self.field.vanishes(self.parts()[0])

    def __neg__(self) -> Frac:
        num, den = self.parts()
        return Frac(self.field, -num, den)

    def __add__(self, other: Frac | int) -> Frac:
        a, b = self.parts()
        if isinstance(other, int):
            return Frac(self.field, a + b * other, b)
        if not a:
            return other
        c, d = other.parts()
        if b == d:
            return self.field.quotient(a + c, b)
        shared = b.gcd(d)
        if shared.is_one() and not self.field.relations:
            return Frac(self.field, a * d + c * b, b * d)
        d = d / shared
        return self.field.quotient(a * d + c * (b / shared), b * d)

    __radd__ = __add__

    def __sub__(self, other: Frac | int) -> Frac:
        return self + -other

    def __rsub__(self, other: int) -> Frac:
        return -self + other

    def __mul__(self, other: Frac | int) -> Frac:
        a, b = self.parts()
        if isinstance(other, int):
            return Frac(self.field, a * other, b) if other else self.field.zero
        c, d = other.parts()
        if len(a) * len(c) > 100 * limits.EXPANDED_TERMS:
            raise _too_large()
        if self.field.relations:
            return self.field.quotient(a * c, b * d)
        if not d.is_one() and not (shared := a.gcd(d)).is_one():
            a, d = a / shared, d / shared
        if b.is_one():
            return Frac(self.field, a * c, d)
        if not (shared := c.gcd(b)).is_one():
            c, b = c / shared, b / shared
        return Frac(self.field, a * c, b if d.is_one() else b * d)

    __rmul__ = __mul__

    def __truediv__(self, other: Frac | int) -> Frac:
        if isinstance(other, int):
            num, den = self.parts()
            return Frac(self.field, num * fmpq(1, other), den)
        return self * other**-1

    def __rtruediv__(self, other: int) -> Frac:
        return self**-1 * other

    def __pow__(self, power: int) -> Frac:
        num, den = self.parts()
        if power < 0:
            lead = num.leading_coefficient() if num else 0
            if not lead:
                raise ZeroDivisionError
            num, den, power = den / lead, num / lead, -power
        if power > 3 and max(_power_terms(p, power) for p in (num, den)) > limits.EXPANDED_TERMS:
            raise _too_large()
        if self.field.relations:
            return self.field.quotient(num**power, den**power)
        return Frac(self.field, num**power, den**power)

    def atoms(self) -> list[Expr]:
        """The generators that appear, oldest first."""
        num, den = self.parts()
        used = zip(self.field.atoms, num.degrees()[::-1], den.degrees()[::-1], strict=False)
        return [atom for atom, up, down in used if up > 0 or down > 0]

    def depends_on(self, symbol: Symbol) -> bool:
        return any(atom == symbol or self.field.holds(atom, symbol) for atom in self.atoms())

    def is_rational_in(self, symbol: Symbol) -> bool:
        if not self.field.compound:
            return True
        return not any(self.field.holds(atom, symbol) for atom in self.atoms())

    def is_polynomial_in(self, symbol: Symbol) -> bool:
        slot = self.field.slot(symbol)
        return self.parts()[1].degrees()[slot] <= 0 and self.is_rational_in(symbol)

    def coefficients(self, atom: Expr) -> list[Frac]:
        """Coefficients of the numerator's rising powers of a generator, over the denominator."""
        slot = self.field.slot(atom)
        num, den = self.parts()
        found = []
        while num:
            lowest = num.subs({slot: 0})
            found.append(self.field.quotient(lowest, den))
            num = (num - lowest) / self.field.context.gen(slot)
        return found

    def with_square(self, atom: Expr, square: Frac) -> Frac:
        """With `square` for a generator's square in the numerator, which is left linear in it."""
        odd, parts = self.field.generator(atom), enumerate(self.coefficients(atom))
        return sum((c * odd ** (n % 2) * square ** (n // 2) for n, c in parts), self.field.zero)

    def at(self, symbol: Expr, value: Frac) -> Frac:
        """With a value for a symbol. Raises ZeroDivisionError at a pole."""
        field = self.field
        if not self.is_rational_in(symbol):
            return field(self.expr.xreplace({symbol: value.expr}))
        slot = field.slot(symbol)
        top, bottom = value.parts()
        num, den = self.parts()
        if den.degrees()[slot] <= 0 and bottom.is_one():
            moved = _composed(num, slot, top)
            return self if moved is num else field.quotient(moved, den)
        if not bottom.is_one():
            return _horner(self.numerator, symbol, value) / _horner(self.denominator, symbol, value)
        return field.quotient(*(_composed(part, slot, top) for part in self.parts()))

    def diff(self, symbol: Symbol) -> Frac:
        total = self.field.zero
        for atom in self.atoms():
            if atom == symbol or self.field.holds(atom, symbol):
                inner = 1 if atom == symbol else self.field(atom.diff(symbol))
                slot = self.field.slot(atom)
                num, den = self.parts()
                top = num.derivative(slot) * den - num * den.derivative(slot)
                total += self.field.quotient(top, den * den) * inner
        return total

    def factors(self) -> tuple[fmpq, list[tuple[Frac, int]]]:
        """The rational content, and irreducible factors with their signed powers."""
        num, den = self.parts()
        (up, above), (down, below) = num.factor(), den.factor()
        powers = [*above, *((poly, -power) for poly, power in below)]
        return up / down, [(self.field.of_poly(poly), int(power)) for poly, power in powers]


def _composed(poly: Poly, slot: int, value: Poly) -> Poly:
    degree = poly.degrees()[slot]
    if degree <= 0:
        return poly
    if not value:
        return poly.subs({slot: 0})
    # Horner's rule on Taylor coefficients: FLINT's own compose is slow in many variables.
    derivatives = [poly]
    for order in range(1, degree + 1):
        derivatives.append(derivatives[-1].derivative(slot) / order)
    total = derivatives.pop()
    for derivative in reversed(derivatives):
        total = total * value + derivative.subs({slot: 0})
    return total


def _horner(poly: Frac, symbol: Expr, value: Frac) -> Frac:
    total = poly.field.zero
    for coefficient in reversed(poly.coefficients(symbol)):
        total = total * value + coefficient
    return total


def _power_terms(poly: Poly, power: int) -> int:
    """An upper bound on the number of terms in a power."""
    if len(poly) < 2:
        return 1
    used = sum(degree > 0 for degree in poly.degrees())
    return min(
        comb(len(poly) + power - 1, power), comb(int(poly.total_degree()) * power + used, used)
    )


def _too_large() -> InputError:
    return InputError(
        f"an expression expands to more than {limits.EXPANDED_TERMS:,} terms, which is the limit. "
        "Lower its powers, or put numbers in place of some symbols."
    )
