"""The form a textbook would print: one factored fraction, or one for each load.

Each factor is turned so that it is positive where that is known (l - a), the sign stands in
front, and abbreviations are used where they shorten.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import combinations
from operator import mul

from flint import fmpq
from sympy import Add, Dummy, Expr, Float, Mul, Rational, S, SingularityFunction, Symbol

from symmech.algebra import build
from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.tidy.abbreviations import abbreviated, cost
from symmech.algebra.tidy.decimals import digits_of, rounded
from symmech.algebra.tidy.functions import regrouped

_LONG = 60  # terms; nobody reads a longer result, so no time goes on its looks
_MOST_GAPS = 6
_GUARD = Dummy()


class Tidier:
    """Call it on an expression or a `Frac`.

    `separate` lists sets of symbols, such as the loads and the stiffnesses, by which a sum may
    be split into several fractions. With `gaps`, a built-up shape's long sums are written as a
    table prints them: b h^3 - (b - t_w) (h - 2 t_f)^3. A factor that holds only the symbols of
    `typical` is turned to be positive at those values, as 1 - cos t is for an acute angle.
    """

    def __init__(
        self,
        known: Assumptions,
        let: Mapping[Symbol, Expr] | None = None,
        separate: Iterable[Iterable[Symbol]] = (),
        *,
        gaps: bool = False,
        typical: Mapping[Expr, float] | None = None,
    ) -> None:
        self.known, self.field, self.let = known, known.field, dict(let or {})
        self.separate = [set(group) for group in separate]
        self._gaps, self._typical = gaps, typical
        self._sums: dict[Expr, Expr] = {}

    def __call__(self, value: Expr | Frac) -> Expr:
        if not isinstance(value, Frac):
            if not isinstance(value, Expr) or value.is_Atom:  # a condition is left alone
                return value
            if value.has(Float):
                return rounded(self(self.field(value)), digits_of(value))
            try:
                exact = self.field(value)
            except ZeroDivisionError:
                return value
            return self(exact)
        if self.field.compound:
            brackets = [a for a in value.atoms() if isinstance(a, SingularityFunction)]
            if brackets and value.is_polynomial_in(brackets[-1]):
                parts = enumerate(value.coefficients(brackets[-1]))
                return build.total(
                    build.product(S.One, [self(c), brackets[-1] ** n]) if n else self(c)
                    for n, c in parts
                    if c
                )
            if value.size <= _LONG:
                return self._with_functions(self._rationalised(value))
        return self._best(value)

    def _best(self, value: Frac) -> Expr:
        best = self.fraction(value)
        if not 2 < value.size <= _LONG:
            return best
        symbols: set[Symbol] = set()
        for group in self.separate:
            symbols |= group
            parts = self._split(value, symbols) if group else []
            if len(parts) > 1:
                split = build.total(map(self.fraction, parts))
                # One fraction for each load reads better, even when it is a little longer.
                if cost(split) < cost(best) * (1.5 if group is self.separate[0] else 1):
                    best = split
        return best

    def _split(self, value: Frac, symbols: set[Symbol]) -> list[Frac]:
        slots = [self.field.slot(atom) for atom in value.atoms() if atom in symbols]
        num, den = value.parts()
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for powers, coefficient in zip(num.monoms(), num.coeffs(), strict=True):
            groups.setdefault(tuple(powers[k] for k in slots), {})[powers] = coefficient
        if len(groups) == 1:
            return [value]
        return [self.field.quotient(self.field.context.from_dict(g), den) for g in groups.values()]

    def fraction(self, value: Frac) -> Expr:
        """One factored fraction."""
        if not value:
            return S.Zero
        found = self._factored(value)
        return self._whole_abbreviation(found, value) if self.let else found

    def _factored(self, value: Frac) -> Expr:
        number, factors = value.factors()
        if len(factors) > 1:
            factors = self._binomials(factors)
        made, plain = [], True
        for factor, power in factors:
            if factor.size == 2:
                base = factor.atoms()[0]
                plain = plain and not (base.is_Pow or base.is_Mul)
            else:
                turned = self._should_turn(factor)
                number *= -1 if turned and power % 2 else 1
                base = self._sum(-factor if turned else factor)
                plain = plain and base.is_Add and not self.field.relations
            made += [build.power(part, power) for part in Mul.make_args(base)]
        if not plain:
            made = self._merged(made)
        return build.product(build.rational(number), made)

    def _binomials(self, factors: list[tuple[Frac, int]]) -> list[tuple[Frac, int]]:
        """Multiplies back what makes a difference of powers: D^4 - d^4."""
        kept: list[tuple[Frac, int]] = []
        groups: dict[tuple[int, tuple[Expr, ...]], list[Frac]] = {}
        for factor, power in factors:
            named = self.let and factor.size == 3 and not self._sum(factor).has(Add)
            if 2 < factor.size < 7 and not named:
                groups.setdefault((power, tuple(factor.atoms())), []).append(factor)
            else:
                kept.append((factor, power))
        for (power, _), group in groups.items():
            sizes = range(min(len(group), 4), 1, -1) if len(group) < 7 else ()
            for chosen in (c for size in sizes for c in combinations(group, size)):
                if (joined := reduce(mul, chosen)).size == 3:
                    group = [joined, *(factor for factor in group if factor not in chosen)]
                    break
            kept += [(factor, power) for factor in group]
        return kept

    def _sum(self, poly: Frac) -> Expr:
        """An irreducible polynomial: abbreviated, or gathered by stiffness, if that is shorter."""
        plain = poly.expr
        if poly.size > _LONG or not (self.let or self._gaps or poly.size > 4):
            return plain
        if plain not in self._sums:
            self._sums[plain] = self._shortened(poly, plain)
        return self._sums[plain]

    def _shortened(self, poly: Frac, best: Expr) -> Expr:
        if self.let:
            best = abbreviated(best, self.let, self.field)
        if poly.size > 4:
            functions = {a for a in poly.atoms() if a.is_Dummy or (a.args and a.free_symbols)}
            coordinate = {
                a for a in poly.atoms() if a.is_Symbol and a.name == "x" and poly.size > 6
            }
            for group in filter(None, (*self.separate, functions, coordinate)):
                parts = self._split(poly, group)
                if 1 < len(parts) < poly.size - 1:
                    gathered = build.total(map(self.fraction, parts))
                    gain = 0.85 if group in self.separate else 1.05
                    best = gathered if cost(gathered) < gain * cost(best) else best
        if self._gaps and 3 < poly.size <= _LONG // 2 and all(a.is_Symbol for a in poly.atoms()):
            by_gaps = min(self._with_gaps(poly), key=cost, default=best)
            best = by_gaps if cost(by_gaps) < 0.8 * cost(best) else best
        return best

    def _with_gaps(self, poly: Frac) -> Iterator[Expr]:
        """A sum as its value when an assumed gap, such as b - t_w, is closed, plus the rest."""
        plain = Tidier(self.known, self.let)
        for gap in self.known.facts[:_MOST_GAPS]:
            for atom in gap.atoms():
                line = gap.coefficients(atom) if gap.is_polynomial_in(atom) else ()
                if len(line) != 2 or line[1].atoms() or atom not in poly.atoms():
                    continue
                closed = poly.at(atom, -line[0] / line[1])
                if closed and poly - closed:
                    below = int(closed.factors()[0].q)
                    parts = (plain.fraction(part * below) for part in (closed, poly - closed))
                    yield build.product(Rational(1, below), [build.total(parts)])

    @staticmethod
    def _merged(factors: list[Expr]) -> list[Expr]:
        # The stand-in stops SymPy from multiplying a number into a lone sum.
        return [part for part in Mul.make_args(Mul(_GUARD, *factors)) if part != _GUARD]

    def _whole_abbreviation(self, found: Expr, value: Frac) -> Expr:
        """Uses a name that stands for a product, such as I for b h^3 / 12."""
        for name, meaning in self.let.items():
            if not meaning.is_Add and meaning.free_symbols and value.size <= _LONG:
                for power in (1, -1, 2, -2):
                    traded = value * (self.field(name) / self.field(meaning)) ** power
                    if traded.size > value.size:
                        continue
                    shorter = self._factored(traded)
                    if cost(shorter) < cost(found):
                        found, value = shorter, traded
                        break
        return found

    def _should_turn(self, factor: Frac) -> bool:
        if self._typical and all(a in self._typical or a.is_number for a in factor.atoms()):
            return bool(factor.expr.xreplace(self._typical).evalf(5) < 0)
        coefficients = factor.parts()[0].coeffs()
        negative = sum(coefficient < 0 for coefficient in coefficients)
        if not negative and not self.field.compound:
            return False
        short = factor.size <= 5 or (factor.size <= 8 and len(factor.atoms()) <= 2)
        sign = self.known.sign(factor) if short else None
        turn = sign == -1 if sign else 2 * negative > len(coefficients)
        x = next((a for a in factor.atoms() if a.is_Symbol and a.name == "x"), None)
        if x is not None:  # powers of x go in order, so one end of that order must be able to lead
            powers = factor.coefficients(x)
            ends = [c for power in (powers[0], powers[-1]) for c in power.parts()[0].coeffs()]
            turn ^= not any((c < 0) == turn for c in ends)
        return turn

    def _rationalised(self, value: Frac) -> Frac:
        """Without a square root in the denominator, where that brings no new zero to it."""
        for atom in reversed(value.denominator.atoms()):
            if not (atom.is_Pow and atom.exp == S.Half):
                continue
            for factor, _ in value.denominator.factors()[1]:
                parts = factor.coefficients(atom)
                # A root of symbols leaves the denominator only to join itself above.
                wanted = not atom.free_symbols or (parts[0] and atom in value.numerator.atoms())
                if len(parts) == 2 and wanted:
                    conjugate = parts[0] - parts[1] * self.field(atom)
                    norm = factor * conjugate
                    if norm and (norm.size == 2 or not norm.expr.free_symbols):
                        value = value.numerator * conjugate / (value.denominator * conjugate)
                        break
        return value

    def _with_functions(self, value: Frac) -> Expr:
        value, names = regrouped(value, self, self.known)
        return build.renamed(self._best(value), names)
