"""Signs of expressions that hold roots, magnitudes and maxima.

Each of those hides behind a stand-in, so that the algebra around it is rational. A sign is then
proved from the assumptions, or by squaring a root away. Trial values only spare a hopeless proof.
"""

from __future__ import annotations

import math
import random
from functools import cached_property
from typing import Any

from sympy import Abs, Dummy, Expr, Max, Min, Pow, S, cos, sin

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.precision import mp
from symmech.algebra.tidy import cost
from symmech.core.scope import Scope
from symmech.numeric import precise

_LONGEST_PROOF = 60  # terms; past this, squaring away a root costs more than it is worth
_TRIALS = 12


class Signs:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.field, self.known = scope, scope.field, scope.known
        self._stand_ins: dict[Expr, Expr] = {}
        self._hidden: dict[Expr, Expr] = {}
        self._tried: dict[Expr, list[Any]] = {}
        self._signs: dict[str, int | None] = {}

    def value(self, expr: Expr) -> Frac:
        """A rational function of the symbols and the stand-ins."""
        value = self.field(self._masked(S(expr)))
        for atom in value.atoms():
            node = self._hidden.get(atom)
            if isinstance(node, cos) and (sine := self._stand_ins.get(sin(node.args[0]))):
                value = min(value, self._in_sines(value, atom, sine), key=lambda v: v.size)
        return value

    def _in_sines(self, value: Frac, cosine: Expr, sine: Expr) -> Frac:
        """With cos^2 = 1 - sin^2 in the numerator, since the stand-ins know nothing of it."""
        square, odd = 1 - self.field(sine) ** 2, self.field(cosine)
        terms = enumerate(value.coefficients(cosine))
        return sum((c * square ** (n // 2) * odd ** (n % 2) for n, c in terms), self.field.zero)

    def _masked(self, node: Expr) -> Expr:
        if not node.args:
            return self.scope.let.get(node, node)
        if node.is_Add or node.is_Mul:
            return node.func(*map(self._masked, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return self._masked(node.base) ** node.exp
        if node.is_Pow and node.base.is_Atom and node.base not in self.scope.let:
            return node
        if node.is_Pow and node.exp.is_Rational and node.exp.q == 2 and node.exp.p != 1:
            return self._masked(Pow(node.base, S.Half, evaluate=False)) ** node.exp.p
        if node not in self._stand_ins:
            made = Dummy(positive=True) if self._never_negative(node) else Dummy(real=True)
            self._stand_ins[node], self._hidden[made] = made, node
        return self._stand_ins[node]

    def _never_negative(self, node: Expr) -> bool:
        if _square(node) is not None:
            return True
        if isinstance(node, (Max, Min)):
            quantifier = any if isinstance(node, Max) else all
            return quantifier(self.at_least(arg, S.Zero) for arg in node.args)
        simple = len(node.args) == 1 and not node.args[0].atoms(Abs, Max, Min)
        return simple and cost(node) < 40 and self.known.sign(self.scope.expanded(node)) == 1

    def sign(self, expr: Expr) -> int | None:
        """1, 0 or -1 where it is proved. What is never negative counts as positive."""
        return self._sign(self.value(expr))

    def grant(self, positive: Expr) -> None:
        """Takes as known that this is positive, which a theorem says and algebra cannot see."""
        if self.sign(positive) is None:
            self.known = self.known.given(self.value(positive))
            self._signs.clear()

    def at_least(self, high: Expr, low: Expr) -> bool:
        return self._sign(self.value(high) - self.value(low)) in (0, 1)

    def _sign(self, value: Frac) -> int | None:
        if not value:
            return 0
        content, factors = value.factors()
        signs = [self._remembered(factor) for factor, power in factors if power % 2]
        signs += [0 for factor, power in factors if power % 2 == 0 and factor.is_zero()]
        if 0 in signs:
            return 0
        if None in signs:  # what is assumed of a product need not hold of its factors
            return self.known.sign(value) if signs.count(None) > 1 else None
        return (1 if content > 0 else -1) * (-1) ** signs.count(-1)

    def _remembered(self, factor: Frac) -> int | None:
        key = str(factor.parts()[0])
        if key not in self._signs:
            self._signs[key] = self._factor_sign(factor)
        return self._signs[key]

    def _factor_sign(self, factor: Frac) -> int | None:
        """The sign of A + B r follows from those of A, B and A^2 - B^2 r^2."""
        if all(self._hidden.get(atom, atom).is_number for atom in factor.atoms()):
            number = precise.evaluate(build.renamed(factor.expr, self._hidden), {})
            return int(number > 0) - int(number < 0)
        if (
            factor.size > 4
            and self._hidden.keys() & set(factor.atoms())
            and self._changes_sign(factor)
        ):
            return None
        found = self.known.sign(factor)
        if found is not None or factor.size > _LONGEST_PROOF:
            return found
        for atom in reversed(factor.atoms()):
            inside = _square(self._hidden.get(atom, atom)) if atom in self._hidden else None
            if inside is not None:
                square, parts = self.value(inside), [self.field.zero, self.field.zero]
                for power, coefficient in enumerate(factor.coefficients(atom)):
                    parts[power % 2] += coefficient * square ** (power // 2)
                plain, scaled = map(self._sign, parts)
                if plain == scaled or 0 in (plain, scaled):
                    return plain if scaled == 0 else scaled
                gap = self._sign(parts[0] ** 2 - parts[1] ** 2 * square)
                return {1: plain, -1: scaled}.get(gap or 0)
        return None

    @cached_property
    def _trials(self) -> list[dict[Expr, Expr]]:
        symbols, rng = self.scope.symbols, random.Random(0)
        wanted = [*symbols.by_name.values(), *symbols.coordinates.values()]
        return [self.scope.known.sample(wanted, rng) for _ in range(_TRIALS)]

    def _at_trials(self, atom: Expr) -> list[Any]:
        if atom not in self._tried:
            node = self.scope.expanded(self._hidden.get(atom, atom))
            known = node.free_symbols <= set(self._trials[0])
            self._tried[atom] = [
                precise.evaluate(node, point, 8) if known else mp.nan for point in self._trials
            ]
        return self._tried[atom]

    def _changes_sign(self, factor: Frac) -> bool:
        terms = []
        for powers, number in self.field.terms(factor.parts()[0]):
            used = [(a, int(n)) for a, n in zip(self.field.atoms, powers, strict=False) if n]
            size = mp.mpf(int(number.p)) / int(number.q)
            terms.append(
                [
                    size * math.prod(self._at_trials(a)[k] ** n for a, n in used)
                    for k in range(_TRIALS)
                ]
            )
        totals = [(sum(sizes), sum(map(abs, sizes))) for sizes in zip(*terms, strict=True)]
        return len({total > 0 for total, size in totals if abs(total) > 1e-6 * size}) > 1


def _square(node: Expr) -> Expr | None:
    """The square of a root or of a magnitude."""
    if isinstance(node, Abs):
        return node.args[0] ** 2
    return node.base if node.is_Pow and node.exp == S.Half else None
