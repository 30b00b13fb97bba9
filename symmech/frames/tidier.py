"""A frame's values as a book prints them: one term for each stiffness."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from sympy import Add, Dummy, Expr, Mul, S, Symbol, log

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.profiles import Range
from symmech.algebra.tidy import Tidier, rounded, shortest
from symmech.core.scope import Scope
from symmech.frames.energy import FrameTerm, MemberTerm
from symmech.frames.least_work import FrameLeastWork
from symmech.frames.rounding import SHOWN_DIGITS
from symmech.members.least_work import Superposition

_MOST_GROUPS = 8


class FrameTidier:
    """The shared `Tidier`, with what frames add: rounded arithmetic, and thick curved bars."""

    def __init__(self, scope: Scope, work: FrameLeastWork) -> None:
        self.scope, self.work = scope, work
        self._shown: dict[tuple[object, ...], Expr] = {}

    def working(self, value: Frac, along: Range | None, names: Iterable[Expr]) -> Expr:
        """For a force in the working: l - x and not x - l, with `names` among the loads."""
        if not self.work.arithmetic.exact:
            return self(value)
        if self.scope.style.decimals and any(atom.is_number for atom in value.atoms()):
            return rounded(self(value), SHOWN_DIGITS)
        straight = along if along and not along.waves and value.depends_on(along.t) else None
        key = straight.end.expr if straight else None, *map(str, value.parts())
        if key not in self._shown:
            known = self.scope.known
            tidy = self.scope.tidier(known.within(straight.t, straight.end) if straight else known)
            tidy.separate[0].update(names)
            self._shown[key] = self.written(value, tidy)
        return self._shown[key]

    def __call__(self, value: Frac) -> Expr:
        arithmetic = self.work.arithmetic
        if not arithmetic.exact:
            return arithmetic.decimal(value)
        if parts := self._by_symbols(value):
            return build.total(
                build.product(S.One, [self.scope.tidy(c), term]) for c, term in parts
            )
        return self.written(value, self.scope.tidy)

    def _by_symbols(self, value: Frac) -> list[tuple[Frac, Expr]]:
        """For a problem in decimals: irrational numbers gathered into each term's coefficient."""
        atoms = value.atoms()
        symbols = [atom for atom in atoms if not atom.is_number]
        if not self.scope.style.decimals or len(symbols) in (0, len(atoms)):
            return []
        if not all(atom.is_number for atom in value.denominator.atoms()):
            return []
        parts = [(value, S.One)]
        for atom in symbols:
            parts = [
                (c, term * atom**n)
                for part, term in parts
                for n, c in enumerate(part.coefficients(atom))
                if c
            ]
        return parts

    @cached_property
    def shift_names(self) -> dict[Expr, Symbol]:
        """Each thick bar's e = R - r_n, where that holds logarithms, and a name for it."""
        thick = "curvature" in self.work.model.effects
        shifts = dict.fromkeys(
            part
            for term in self.work.terms
            if thick and isinstance(term, MemberTerm) and term.element.path.turn
            for part in Mul.make_args(term.store.stiffness)
            if part.is_Add and _logs(self.scope.field(part))
        )
        names = (f"e_{n}" if len(shifts) > 1 else "e" for n in range(1, len(shifts) + 1))
        return dict(zip(shifts, map(self.scope.symbols.unused, names), strict=True))

    def with_names(self, expr: Expr) -> Expr:
        return expr.xreplace(self.shift_names)

    def written(self, value: Frac, tidy: Tidier) -> Expr:
        """With e kept whole, by solving its definition for a logarithm."""
        field, names = self.scope.field, {}
        for shift, name in self.shift_names.items() if _logs(value) else ():
            atom = _logs(field(shift))[-1]
            line = (field(shift) - field(name)).numerator.coefficients(atom)
            traded = value.at(atom, -line[0] / line[1]) if len(line) == 2 else value
            if not set(_logs(traded)) & set(_logs(field(shift))):
                own = (n for n, meaning in tidy.let.items() if not field(meaning) - field(shift))
                value, names[name] = traded, next(own, shift)
        found = shortest(value, tidy)
        for name, shift in names.items():
            if shift.is_Add:
                found = self._with_neutral_radius(found, name, shift)
        return build.renamed(found, names)

    def _with_neutral_radius(self, expr: Expr, name: Expr, shift: Expr) -> Expr:
        """With r_n for R - e inside a sum, which would otherwise read R - (R - r_n)."""
        field, neutral = self.scope.field, Dummy(positive=True)
        radius, rest = shift.as_independent(log, as_Add=True)
        tidy = self.scope.tidier(self.scope.known.given(radius - neutral))
        traded = {
            part: shortest(value.at(name, field(radius - neutral)), tidy)
            for part in expr.atoms(Add)
            if part.has(name) and not (value := field(part)).denominator.depends_on(name)
        }
        return expr.xreplace(traded).xreplace({neutral: -rest})

    def total(self, parts: Sequence[Frac]) -> Expr:
        if len(parts) > 1 and self.work.arithmetic.exact:
            return Add(*map(self, parts))
        one = self.scope.field.one
        return self(self.work.arithmetic.total((part, one) for part in parts))

    def groups(
        self, terms: Sequence[FrameTerm], *blends: Superposition
    ) -> list[Sequence[FrameTerm] | None]:
        """The terms by stiffness; all together if the forces themselves depend on it."""
        stiff = self.scope.tidy.separate[1]
        whole = [None if terms is self.work.terms else terms]
        if any(self._holds(weight, stiff) for blend in blends for weight in blend.values()):
            return whole
        found: dict[Expr, list[FrameTerm]] = {}
        for term in terms:
            if any(term.strains(state) for state in blends[0]):
                found.setdefault(_key(term, stiff), []).append(term)
        return [*found.values()] if 1 < len(found) <= _MOST_GROUPS else whole

    @staticmethod
    def _holds(value: Frac, symbols: Iterable[Expr]) -> bool:
        return any(not atom.free_symbols.isdisjoint(symbols) for atom in value.atoms())


def _logs(value: Frac) -> list[Expr]:
    return [atom for atom in value.atoms() if isinstance(atom, log) and atom.free_symbols]


def _key(term: FrameTerm, stiff: set[Expr]) -> Expr:
    """The stiffness without its numbers and lengths."""
    value = term.store.stiffness if isinstance(term, MemberTerm) else term.k
    moving = {term.element.path.along.t} if isinstance(term, MemberTerm) else set()
    parts = Mul.make_args(S(value))
    return Mul(*(p for p in parts if p.free_symbols & stiff and not p.free_symbols & moving))
