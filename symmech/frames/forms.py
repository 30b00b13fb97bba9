"""A frame's values as a book prints them: one term for each stiffness."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Add, Expr, Mul, S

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
        self._tidiers: dict[Range | None, Tidier] = {}

    def working(self, value: Frac, along: Range | None, names: Iterable[Expr]) -> Expr:
        """For a force in the working: l - x and not x - l, with `names` among the loads."""
        if not self.work.arithmetic.exact:
            return self(value)
        if along not in self._tidiers:
            known = self.scope.known
            if along is not None:
                known = known.within(along.t, along.end)
            self._tidiers[along] = self.scope.tidier(known)
        tidy = self._tidiers[along]
        tidy.separate[0].update(names)
        return shortest(value, tidy)

    def __call__(self, value: Frac) -> Expr:
        arithmetic = self.work.arithmetic
        return shortest(value, self.scope.tidy) if arithmetic.exact else arithmetic.decimal(value)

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


def _key(term: Term, stiff: set[Expr]) -> Expr:
    """The stiffness without its numbers and lengths."""
    value = term.store.stiffness if isinstance(term, MemberTerm) else term.restraint.k
    moving = {term.element.path.along.t} if isinstance(term, MemberTerm) else set()
    parts = Mul.make_args(S(value))
    return Mul(*(p for p in parts if p.free_symbols & stiff and not p.free_symbols & moving))
