"""A frame's values as a book prints them: one term for each stiffness."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from sympy import Add, Dummy, Expr, Mul, S, log

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.profiles import Range
from symmech.algebra.relations import shortest
from symmech.algebra.tidy import Tidier
from symmech.core.scope import Scope
from symmech.frames.energy import Blend, MemberTerm, Term
from symmech.frames.least_work import LeastWork

_MOST_GROUPS = 8


class Forms:
    def __init__(self, scope: Scope, work: LeastWork) -> None:
        self.scope, self.work = scope, work
        self._shown: dict[tuple[object, ...], Expr] = {}

    def working(self, value: Frac, along: Range | None, names: Iterable[Expr]) -> Expr:
        """For a force in the working: l - x and not x - l, with `names` among the loads."""
        if not self.work.arithmetic.exact:
            return self(value)
        straight = along if along and not along.waves and value.depends_on(along.t) else None
        key = straight.end.expr if straight else None, *map(str, value.parts())
        if key not in self._shown:
            known = self.scope.known
            tidy = self.scope.tidier(known.within(straight.t, straight.end) if straight else known)
            tidy.separate[0].update(names)
            self._shown[key] = self._shortest(value, tidy)
        return self._shown[key]

    def __call__(self, value: Frac) -> Expr:
        arithmetic = self.work.arithmetic
        return (
            self._shortest(value, self.scope.tidy)
            if arithmetic.exact
            else arithmetic.decimal(value)
        )

    @cached_property
    def _shifts(self) -> list[Expr]:
        """Each thick bar's e = R - r_n, where that holds logarithms."""
        thick = (t for t in self.work.terms if isinstance(t, MemberTerm) and t.element.path.turn)
        found = (
            part
            for term in thick
            if "curvature" in self.work.model.effects and term.effect == "bending"
            for part in Mul.make_args(term.store.stiffness)
            if part.is_Add and part.has(log) and not part.has(term.element.path.along.t)
        )
        return [part for part in dict.fromkeys(found) if _logs(self.scope.field(part))]

    def _shortest(self, value: Frac, tidy: Tidier) -> Expr:
        """With e kept whole, by solving its definition for a logarithm."""
        field, names = self.scope.field, {}
        for shift in self._shifts if _logs(value) else ():
            name = Dummy(positive=True)
            atom = _logs(field(shift))[-1]
            line = (field(shift) - field(name)).numerator.coefficients(atom)
            traded = value.at(atom, -line[0] / line[1]) if len(line) == 2 else value
            if not set(_logs(traded)) & set(_logs(field(shift))):
                own = (n for n, meaning in tidy.let.items() if not field(meaning) - field(shift))
                value, names[name] = traded, next(own, shift)
        return build.renamed(shortest(value, tidy), names)

    def total(self, parts: Sequence[Frac]) -> Expr:
        if len(parts) > 1 and self.work.arithmetic.exact:
            return Add(*map(self, parts))
        one = self.scope.field.one
        return self(self.work.arithmetic.total((part, one) for part in parts))

    def groups(self, terms: Sequence[Term], *blends: Blend) -> list[Sequence[Term] | None]:
        """The terms by stiffness; all together if the forces themselves depend on it."""
        stiff = self.scope.tidy.separate[1]
        whole = [None if terms is self.work.terms else terms]
        if any(self._holds(weight, stiff) for blend in blends for weight in blend.values()):
            return whole
        found: dict[Expr, list[Term]] = {}
        for term in terms:
            if any(term.strains(state) for state in blends[0]):
                found.setdefault(_key(term, stiff), []).append(term)
        return [*found.values()] if 1 < len(found) <= _MOST_GROUPS else whole

    @staticmethod
    def _holds(value: Frac, symbols: Iterable[Expr]) -> bool:
        return any(not atom.free_symbols.isdisjoint(symbols) for atom in value.atoms())


def _logs(value: Frac) -> list[Expr]:
    return [atom for atom in value.atoms() if isinstance(atom, log) and atom.free_symbols]


def _key(term: Term, stiff: set[Expr]) -> Expr:
    """The stiffness without its numbers and lengths."""
    value = term.store.stiffness if isinstance(term, MemberTerm) else term.restraint.k
    moving = {term.element.path.along.t} if isinstance(term, MemberTerm) else set()
    parts = Mul.make_args(S(value))
    return Mul(*(p for p in parts if p.free_symbols & stiff and not p.free_symbols & moving))
