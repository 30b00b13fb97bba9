"""Roots, magnitudes and maxima, written as a textbook writes them.

A `Tidier` would multiply out sqrt((a - b)^2 + 4 c^2). Here each root or maximum is made once,
in a good form, and afterwards hides behind a stand-in while the algebra around it is done.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations

from sympy import Abs, Add, Dummy, Expr, Max, Min, Mul, Pow, S, cos, denom, gcd, sin, sqrt

from symmech.algebra import build
from symmech.algebra.assumptions import square_of
from symmech.algebra.extremes import common_factor, contenders
from symmech.algebra.frac import Frac
from symmech.algebra.tidy.abbreviations import cost
from symmech.algebra.tidy.tidier import Tidier

Squares = Sequence[tuple[Expr | int, Expr]]  # a sum of weight * term^2


class RadicalTidier:
    """Every method takes any expression, and returns one that is ready to show."""

    def __init__(self, tidy: Tidier) -> None:
        self.tidy, self.field, self.known = tidy, tidy.field, tidy.known
        self._stand_ins: dict[Expr, Expr] = {}
        self._hidden: dict[Expr, Expr] = {}  # what each stand-in stands for

    # ---- stand-ins

    def value(self, expr: Expr) -> Frac:
        """A rational function of the symbols and the stand-ins."""
        value = self.field(self._masked(S(expr)))
        for atom in value.atoms():
            node = self._hidden.get(atom)
            if isinstance(node, cos) and (sine := self._stand_ins.get(sin(node.args[0]))):
                in_sines = value.with_square(atom, 1 - self.field(sine) ** 2)
                value = min(value, in_sines, key=lambda v: v.size)
        return value

    def _masked(self, node: Expr) -> Expr:
        if not node.args:
            return self.tidy.let.get(node, node)
        if node.is_Add or node.is_Mul:
            return node.func(*map(self._masked, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return self._masked(node.base) ** node.exp
        if node.is_Pow and node.base.is_Atom and node.base not in self.tidy.let:
            return node
        if node.is_Pow and node.exp.is_Rational and node.exp.q == 2 and node.exp.p != 1:
            return self._masked(Pow(node.base, S.Half, evaluate=False)) ** node.exp.p
        return self._stand_ins.get(node) or self._hide(node)

    def _hide(self, node: Expr) -> Expr:
        """A new stand-in. The field is told what the assumptions need to find signs round it."""
        square = square_of(node)
        positive = square is not None or self._never_negative(node)
        made = Dummy(positive=True) if positive else Dummy(real=True)
        self._stand_ins[node], self._hidden[made] = made, node
        if square is not None:
            self.field.squares[made] = self._masked(square)
        if all(self.tidy.let.get(symbol, symbol).is_number for symbol in node.free_symbols):
            self.field.constants[made] = build.renamed(node, self.tidy.let)
        return made

    def _never_negative(self, node: Expr) -> bool:
        if isinstance(node, (Max, Min)):
            quantifier = any if isinstance(node, Max) else all
            return quantifier(self.at_least(arg, S.Zero) for arg in node.args)
        simple = len(node.args) == 1 and not node.args[0].atoms(Abs, Max, Min)
        return simple and cost(node) < 40 and self.known.sign(node.xreplace(self.tidy.let)) == 1

    def sign(self, expr: Expr) -> int | None:
        """As `Assumptions.sign`, without multiplying out any root."""
        return self.known.sign(self.value(expr))

    def at_least(self, high: Expr, low: Expr) -> bool:
        return self.known.sign(self.value(high) - self.value(low)) in (0, 1)

    def grant(self, positive: Expr) -> None:
        """Takes as known that this is positive, which a theorem says and algebra cannot see."""
        if self.sign(positive) is None:
            self.known = self.known.given(self.value(positive))

    # ---- writing

    def written(self, expr: Expr | Frac) -> Expr:
        """Common factors in front, and one term for each root or maximum."""
        value = expr if isinstance(expr, Frac) else self.value(expr)
        if self._hidden.keys().isdisjoint(value.atoms()):
            apart = self.tidy(value)  # a fraction for each load, if they differ below
            below = {denom(term.as_coeff_Mul()[1]) for term in Add.make_args(apart)}
            return apart if len(below) > 1 else self._fraction(value)
        number, rest = self._fraction(value).as_coeff_Mul()
        if rest.is_Add:
            return build.renamed(self._collected(value), self._hidden)
        factors: list[Expr] = []
        dropped: list[Expr] = []
        for base, power in (factor.as_base_exp() for factor in Mul.make_args(rest)):
            hidden = self._hidden.get(base, S.One)
            if base.is_Add and power.is_Integer and base.free_symbols & self._hidden.keys():
                turn = number < 0 and power == 1 and any(map(_has_minus, base.args))
                side = -1 if turn else 1
                number *= side
                factors.append(build.power(self._collected(self.value(base) * side), int(power)))
            elif hidden.is_Pow and hidden.exp == S.Half and power == -1:
                inside = hidden.base
                for surd in (f for f in Mul.make_args(rest) if f.is_Pow and f.base.is_Integer):
                    # sqrt(2) / 2 goes under one root, and only one.
                    if surd.exp == S.Half and number.q % surd.base == 0 and surd not in dropped:
                        inside = build.product(surd.base, [inside])
                        number, dropped = number * surd.base, [*dropped, surd]
                factors.append(Pow(inside, -S.Half, evaluate=False))
            else:
                factors.append(base**power)
        kept = (factor for factor in factors if factor not in dropped)
        return build.renamed(build.product(number, kept), self._hidden)

    def _fraction(self, value: Frac) -> Expr:
        """One factored fraction, with sigma_x - sigma_y rather than its opposite."""
        number, rest = self.tidy.fraction(value).as_coeff_Mul()
        factors = []
        for factor in Mul.make_args(rest):
            base, power = factor.as_base_exp()
            if power.is_Integer and _backward(base) and self.sign(base) is None:
                number, factor = number * (-1) ** power, build.power(-base, int(power))
            factors.append(factor)
        return build.product(number, factors)

    def _collected(self, value: Frac) -> Expr:
        def terms(part: Frac, factor: Expr) -> Iterator[Expr]:
            atom = next((a for a in part.atoms() if a in self._hidden), None)
            if atom is None:
                yield build.product(S.One, [self._fraction(part), factor])
            else:
                for power, coefficient in enumerate(part.coefficients(atom)):
                    yield from terms(coefficient, factor * atom**power)

        return build.total(terms(value, S.One))

    def absolute(self, expr: Expr) -> Expr:
        value = self.value(expr)
        if not value:
            return S.Zero
        content, factors = value.factors()
        sure, unsure = self.field.number(abs(content)), self.field.one
        for factor, power in factors:
            sign = self.known.sign(factor) if power % 2 else 1
            if sign == 0:
                return S.Zero
            if sign:
                sure *= (factor * sign) ** power
            else:
                unsure *= factor**power
        if not unsure - 1:
            return self.written(sure)
        inside = self.written(unsure)
        if inside.could_extract_minus_sign() and inside.is_Mul:
            inside = self.written(-unsure)
        return self.written(sure * self.value(Abs(inside, evaluate=False)))

    def root(self, expr: Expr, squares: Squares = (), constant: Expr = S.One) -> Expr:
        """The square root, with perfect squares taken out.

        `squares` is another way to write `expr`. The symbols of `constant` may be gathered
        into coefficients, as in 2 (1 + nu) tau^2.
        """
        value = self.value(expr)
        if not value:
            return S.Zero
        content, factors = value.factors()
        outside = self.value(sqrt(abs(build.rational(content))).as_coeff_Mul()[0])
        for factor, power in factors:
            outside *= factor ** (power // 2)
        inside = value / outside**2
        options = [self.written(inside)]
        if squares and inside.atoms():
            terms = [(S(w), self._up_to_sign(term) / outside) for w, term in squares]
            squared = self._sum_of_squares([(w, term) for w, term in terms if term])
            whole = not any(term.denominator.atoms() for _, term in terms)
            options = [squared] if whole and cost(squared) < 1.25 * cost(options[0]) else options
        if constant.free_symbols & inside.expr.free_symbols:
            options.insert(0, self._gathered(inside, constant.free_symbols))
        best = min(options, key=cost)
        radical = sqrt(best) if best.is_Atom else Pow(best, S.Half, evaluate=False)
        return self.written(self.value(self.absolute(self.written(outside))) * self.value(radical))

    def _up_to_sign(self, term: Expr) -> Frac:
        """Without the bars round any factor, since it is to be squared."""
        factors = Mul.make_args(self.written(term))
        return self.value(Mul(*(f.args[0] if isinstance(f, Abs) else f for f in factors)))

    def length(self, squares: Squares) -> Expr:
        """The square root of a sum of weighted squares."""
        return self.root(Add(*(weight * term**2 for weight, term in squares)), squares)

    def _gathered(self, value: Frac, symbols: set[Expr]) -> Expr:
        groups: dict[Expr, Expr] = {}
        for term in Add.make_args(value.expr):
            number, rest = term.as_coeff_Mul()
            rest, coefficient = rest.as_independent(*symbols, as_Add=False)
            groups[rest] = groups.get(rest, S.Zero) + number * coefficient
        sharing: dict[Expr, Expr] = {}
        for rest, coefficient in groups.items():
            sharing[coefficient] = sharing.get(coefficient, S.Zero) + rest
        terms = (
            c * rest if c.is_Number else build.product(S.One, [self.written(c), rest])
            for c, rest in sharing.items()
        )
        return build.renamed(build.total(terms), self._hidden)

    def _sum_of_squares(self, terms: list[tuple[Expr, Frac]]) -> Expr:
        weights: dict[Expr, Expr] = {}
        for weight, term in terms:
            number, rest = self._fraction(term).as_coeff_Mul()
            weights[rest] = weights.get(rest, S.Zero) + weight * number**2
        share = reduce(gcd, weights.values())
        found = build.total(
            build.product(weight / share, [build.power(rest, 2)])
            for rest, weight in weights.items()
        )
        return build.renamed(build.product(share, [found]), self._hidden)

    # ---- maxima

    def contenders(self, options: Iterable[Expr], side: int = 1) -> list[Expr]:
        """The options that may be the greatest, or with `side` -1 the least."""
        return contenders(
            options, lambda a, b: self.known.sign((self.value(a) - self.value(b)) * side)
        )

    def greatest(self, options: Iterable[Expr], side: int = 1) -> Expr:
        kept = self.contenders((part for o in options for part in self._opened(o, side)), side)
        if len(kept) == 1:
            return self.written(kept[0])
        if side < 0 and all(self.sign(option) == -1 for option in kept):
            return self.written(-self.greatest(-option for option in kept))
        values = [self.value(option) for option in kept]
        shared = common_factor(values, self.known)
        if shared.expr.free_symbols:  # there is a factor in front already, so it takes the numbers
            numbers = (build.rational((value / shared).factors()[0]) for value in values if value)
            shared *= self.field(abs(reduce(gcd, numbers)))
        parts = [self.written(value / shared) for value in values]
        for a, b in combinations(parts, 2):  # max(c + R, R - c) reads better as R + |c|
            if a in parts and b in parts:
                both = self.written((a + b + side * self.absolute(a - b)) / 2)
                if cost(both) < 0.8 * (cost(a) + cost(b)) or not self.value(a + b):
                    parts = [both, *(part for part in parts if part not in (a, b))]
        parts = self.contenders(parts, side) if len(parts) < len(kept) else parts
        found = parts[0] if len(parts) == 1 else (Max if side > 0 else Min)(*parts, evaluate=False)
        return self.written(shared * self.value(found))

    def least(self, options: Iterable[Expr]) -> Expr:
        return self.greatest(options, side=-1)

    def _opened(self, option: Expr, side: int) -> list[Expr]:
        """A maximum among the options joins them."""
        factors = Mul.make_args(S(option))
        inner = [f for f in factors if isinstance(f, Max if side > 0 else Min)]
        rest = Mul(*(f for f in factors if f not in inner))
        if len(inner) == 1 and self.sign(rest) == 1:
            return [rest * arg for arg in inner[0].args]
        return [S(option)]


def _has_minus(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _backward(total: Expr) -> bool:
    """Whether it reads b - a, for two symbols of one family."""
    if not total.is_Add or len(total.args) != 2:
        return False
    plus, minus = sorted(total.args, key=_has_minus)
    if not (plus.is_Symbol and (-minus).is_Symbol):
        return False
    first, second = plus.name, (-minus).name
    return bool(first[:-1] == second[:-1] and first > second)
