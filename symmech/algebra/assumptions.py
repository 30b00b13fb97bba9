"""What is known about the symbols, and the signs that follow from it.

Every answer is a proof, or None. Signs are generic: a quantity that is never negative and
vanishes only on an edge of the allowed region counts as positive.
"""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import lru_cache

from flint import fmpq, fmpq_mpoly_ctx
from sympy import Abs, Expr, Rational, S, Symbol, atan, cos, log, pi, sin, tan

from symmech.algebra import cone
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.positivity import sign_of_form
from symmech.errors import InputError

_DIGITS = 70
_LARGEST = 400  # terms; past this only the coefficients' signs are tried


class Assumptions:
    """Symbols' own signs, and facts of the form `expression > 0`. Immutable: see `given`."""

    def __init__(self, field: Field, facts: tuple[Frac, ...] = (), rows: tuple[cone.Row, ...] = ()):
        self.field, self.facts, self._rows = field, facts, rows
        self._atom_signs: dict[Expr, int | None] = {}
        self._surd_signs: dict[str, int | None] = {}  # squaring is slow, and maxima ask often

    def given(self, *positives: Expr | Frac) -> Assumptions:
        """These assumptions and more. Raises InputError if they cannot all hold."""
        known = self
        for positive in positives:
            fact = self.as_frac(positive)
            sign = known.sign(fact)
            if sign is None:
                rows = (*known._rows, known._row(known.undecided_part(fact)))
                known = Assumptions(self.field, (*known.facts, fact), rows)
            elif sign <= 0:
                raise InputError(f"{fact.expr} > 0 contradicts the other assumptions. Remove one.")
        return known

    def within(self, x: Symbol, end: Frac, start: Frac | None = None) -> Assumptions:
        """With a coordinate between two ends that are known to be in order."""
        point = self.field(x)
        facts = point if start is None else point - start, end - point
        rows = (self._row(f if f.parts()[1].is_one() else self.undecided_part(f)) for f in facts)
        return Assumptions(self.field, (*self.facts, *facts), (*self._rows, *rows))

    def as_frac(self, value: Expr | Frac) -> Frac:
        return value if isinstance(value, Frac) else self.field(S(value))

    def undecided_part(self, fact: Frac) -> Frac:
        """The fact without its factors of known sign: l (1 - k) > 0 becomes 1 - k > 0."""
        content, factors = fact.factors()
        part = self.field.number(1 if content > 0 else -1)
        for factor, power in factors:
            if power % 2:
                part *= self.sign(factor) or factor
        return part

    def sign(self, value: Expr | Frac) -> int | None:
        """1, 0 or -1; or None where the assumptions do not settle it."""
        value = self.as_frac(value)
        if value.is_zero():
            return 0
        top = self._plain_sign(self._row(value.numerator))
        bottom = 1 if value.parts()[1].is_one() else self._plain_sign(self._row(value.denominator))
        if top and bottom:
            return top * bottom
        if value.size > _LARGEST:
            return None
        content, factors = value.factors()
        sign, unsettled = (1 if content > 0 else -1), self.field.one
        for factor, power in factors:
            found = self._factor_sign(factor) if power % 2 else 1
            if found == 0:
                return 0
            if found is None:
                unsettled *= factor
            else:
                sign *= found
        if not unsettled - 1:
            return sign
        rest = self._implied(self._row(unsettled)) if len(factors) > 1 else None
        return rest and sign * rest

    def magnitude(self, value: Expr, like: Expr | Frac | None = None) -> Expr:
        """|value|, without the bars where its sign is known.

        `like` has the same sign, for a value that is only a label or holds abbreviations.
        """
        sign = self.sign(value if like is None else like)
        if sign is None:
            return Abs(value)
        return -value if sign < 0 else value

    def _row(self, poly: Frac) -> cone.Row:
        """A polynomial by monomials, with constants such as pi folded into the coefficients."""
        field = self.field
        row: dict[Hashable, Fraction] = {}
        sizes: dict[Hashable, Fraction] = {}
        for powers, number in field.terms(poly.parts()[0]):
            coefficient, key = Fraction(int(number.p), int(number.q)), []
            for index, power in enumerate(powers):
                if power:
                    atom = field.atoms[index]
                    fixed = atom in field.constants or not field.compound.get(atom, True)
                    constant = _constant(field.constants.get(atom, atom)) if fixed else None
                    if constant is None:
                        key.append((index, int(power)))
                    else:
                        coefficient *= constant ** int(power)
            monomial = tuple(key)
            if monomial in row:
                sizes[monomial] = max(sizes.get(monomial, Fraction()), abs(coefficient))
                coefficient += row[monomial]
            row[monomial] = coefficient
        return {k: v for k, v in row.items() if k not in sizes or abs(v) * 10**60 > sizes[k]}

    def _monomial_sign(self, monomial: Hashable) -> int | None:
        assert isinstance(monomial, tuple)
        sign = 1
        for index, power in monomial:
            if power % 2:
                found = self._atom_sign(self.field.atoms[index])
                if not found:
                    return None
                sign *= found
        return sign

    def _atom_sign(self, atom: Expr) -> int | None:
        if atom not in self._atom_signs:
            self._atom_signs[atom] = None  # guards the recursion below
            self._atom_signs[atom] = self._function_sign(atom)
        return self._atom_signs[atom]

    def _function_sign(self, atom: Expr) -> int | None:
        if atom.is_positive or (atom.is_Pow and atom.exp.is_Rational and atom.exp.q % 2 == 0):
            return 1
        if atom.is_negative:
            return -1
        if atom.is_Pow and self.sign(atom.base) == 1:
            return 1
        if isinstance(atom, (log, atan)):
            return self.sign(atom.args[0] - (1 if isinstance(atom, log) else 0))
        if isinstance(atom, (sin, cos, tan)):
            width = pi / 2 if isinstance(atom, tan) else pi
            angle = atom.args[0] + (pi / 2 if isinstance(atom, cos) else 0)
            for turn in (0, 1, -1):
                if self.sign(angle - turn * width) == self.sign((turn + 1) * width - angle) == 1:
                    return -1 if turn else 1
        return 1 if atom.is_nonnegative else None

    def _plain_sign(self, row: cone.Row) -> int | None:
        signs = {(self._monomial_sign(k) or 0) * (1 if v > 0 else -1) for k, v in row.items()}
        return signs.pop() or None if len(signs) == 1 else None

    def _factor_sign(self, factor: Frac) -> int | None:
        row = self._row(factor)
        found = self._plain_sign(row) or self._implied(row)
        if found:
            return found
        if all(isinstance(atom, log) for atom in factor.atoms()) and _no_constant(factor):
            return self._logarithms_sign(factor)
        for atom in reversed(factor.atoms()):
            square = self.field.squares.get(atom, square_of(atom))
            if square is not None and atom.free_symbols:
                key = str(factor.parts()[0])
                if key not in self._surd_signs:
                    self._surd_signs[key] = self._surd_sign(factor, atom, self.field(square))
                if self._surd_signs[key] is not None or atom.is_Pow:
                    return self._surd_signs[key]
                break  # a fact may speak of the magnitude itself
        return None if all(map(_is_linear, row)) else self._sign_on_edges(row)

    def _logarithms_sign(self, factor: Frac) -> int | None:
        """m log u + n log v has the sign of u^m v^n - 1."""
        product = self.field.one
        for atom in factor.atoms():
            parts = factor.coefficients(atom)
            power = parts[-1].expr
            if len(parts) != 2 or not power.is_Integer or abs(power) > 8:
                return None
            product *= self.field(atom.args[0]) ** int(power)
        return self.sign(product - 1)

    def _surd_sign(self, factor: Frac, root: Expr, square: Frac) -> int | None:
        """The sign of A + B r, for a root or magnitude r, from those of A, B and A^2 - B^2 r^2."""
        parts = factor.with_square(root, square).coefficients(root)
        if len(parts) != 2:
            return self.sign(parts[0]) if parts else 0
        plain, scaled = self.sign(parts[0]), self.sign(parts[1])
        if plain == scaled or plain == 0:
            return scaled
        gap = self.sign(parts[0] ** 2 - parts[1] ** 2 * square)
        if gap == 0 and plain and scaled:
            return 0
        return {1: plain, -1: scaled}.get(gap or 0)

    def _system(self, rows: list[cone.Row], keys: Iterable[Hashable]) -> list[cone.Row]:
        """The rows, and what is known of each monomial's own sign."""
        monomials = dict.fromkeys([*keys, *(key for row in rows for key in row)])
        signs = ((key, self._monomial_sign(key)) for key in monomials if key != cone.ONE)
        return rows + [{key: Fraction(sign)} for key, sign in signs if sign]

    def _implied(self, row: cone.Row) -> int | None:
        """A sign that follows linearly, with each monomial taken as a variable."""
        rows = cone.connected(self._rows, row)
        if not rows:
            return None
        opposite = {key: -value for key, value in row.items()}
        if row in rows or opposite in rows:
            return 1 if row in rows else -1
        system = self._system(rows, row)
        if cone.eliminate([*system, opposite]) is None:
            return 1
        return -1 if cone.eliminate([*system, row]) is None else None

    def _sign_on_edges(self, row: cone.Row) -> int | None:
        """Writes the symbols as positive sums of the allowed region's edges, then reads signs."""
        monomials = [key for key in row if isinstance(key, tuple)]
        variables: dict[Hashable, None] = {((k, 1),): None for key in monomials for k, _ in key}
        linear = [fact for fact in self._rows if all(map(_is_linear, fact))]
        facts = cone.connected(linear, variables)
        if not facts and self._clearly_both(row):
            return None
        degrees = [sum(power for _, power in key) for key in monomials]
        variables |= dict.fromkeys(key for fact in facts for key in fact)
        if len(set(degrees)) > 1:
            variables[cone.ONE] = None
        signed = {key for key in variables if self._monomial_sign(key) != 1}
        edges = cone.rays(facts, list(variables), signed)
        if not edges or len(edges) ** min(max(degrees), 8) > 10**7:
            return None
        context = fmpq_mpoly_ctx.get(("t", len(edges)), "lex")
        zero = context.constant(0)
        image = {
            key: sum(
                (
                    t * _fmpq(edge.get(key, Fraction()))
                    for t, edge in zip(context.gens(), edges, strict=True)
                ),
                zero,
            )
            for key in variables
        }
        poly = zero
        for key, degree in zip(monomials, degrees, strict=True):
            term = context.constant(_fmpq(row[key]))
            for index, power in key:
                term *= image[((index, 1),)] ** power
            poly += (
                term * image[cone.ONE] ** (max(degrees) - degree) if degree < max(degrees) else term
            )
        return sign_of_form(poly)

    def _clearly_both(self, row: cone.Row) -> bool:
        """With no facts in the way, a lone highest power rules wherever its variable is large."""
        keys = [key for key in row if isinstance(key, tuple)]
        top = max(sum(power for _, power in key) for key in keys)
        return len({row[key] > 0 for key in keys if len(key) == 1 and key[0][1] == top}) == 2

    def sample(self, symbols: Iterable[Symbol], rng: random.Random) -> dict[Symbol, Expr]:
        """Random rational values for the symbols, and for any others that the facts mention."""
        wanted = set(symbols).union(*(fact.expr.free_symbols for fact in self.facts))
        keys = {}
        for symbol in sorted(wanted, key=str):
            self.field.slot(symbol)
            keys[symbol] = ((self.field.atoms.index(symbol), 1),)
        plain = {cone.ONE, *keys.values()}
        system = self._system([row for row in self._rows if set(row) <= plain], keys.values())
        for attempt in range(2000):
            free = [key for key in keys.values() if not any(key in row for row in system)]
            point = cone.interior_point(system, rng) or {}
            point |= {key: Fraction(rng.randrange(-3000, 3000) or 1, 1009) for key in free}
            values = {s: Rational(point.get(key, 1)) for s, key in keys.items()}
            if attempt > 20:  # a nonlinear fact may need values far apart
                values = {
                    s: v * Rational(2) ** rng.randint(-attempt // 100 - 2, attempt // 100 + 2)
                    for s, v in values.items()
                }
            found = (fact.expr.xreplace(values).evalf(20) for fact in self.facts)
            if all(value.is_Number and value.is_positive for value in found):
                return values
        raise InputError(
            "no values satisfy all the assumptions. Check `assume` for a contradiction."
        )


def square_of(node: Expr) -> Expr | None:
    """The square of a square root or of a magnitude; None for anything else."""
    if isinstance(node, Abs):
        return node.args[0] ** 2
    return node.base if node.is_Pow and node.exp == S.Half else None


def _no_constant(poly: Frac) -> bool:
    return all(any(powers) for powers in poly.parts()[0].monoms())


def _is_linear(monomial: Hashable) -> bool:
    return isinstance(monomial, tuple) and sum(power for _, power in monomial) <= 1


def _fmpq(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


@lru_cache(maxsize=256)
def _constant(atom: Expr) -> Fraction | None:
    value = atom.evalf(_DIGITS)
    if not value.is_Float:
        return None
    exact = Rational(value)
    return Fraction(exact.p, exact.q)
