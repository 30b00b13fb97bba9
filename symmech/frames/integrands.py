"""Internal forces and energy integrals as the derivation writes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from sympy import Add, Dummy, Expr, Integral, Mul, S

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.profiles import Range
from symmech.algebra.tidy import cost
from symmech.frames.energy import Blend, MemberTerm, Term
from symmech.frames.forms import Forms
from symmech.frames.model import Element
from symmech.frames.statics import State

#: What a state gives for one value, such as the moment along a member.
Reading = Callable[[State], Frac]
_GUARD = Dummy()


class _Written(Integral):
    """Stays an integral on the page, where decimals would otherwise put its value."""

    is_number = False


def product(*factors: Expr) -> Expr:
    """Without multiplying a number into a sum."""
    merged = Mul.make_args(Mul(_GUARD, *factors))
    return build.product(S.One, [part for part in merged if part != _GUARD])


def listed_sum(terms: Iterable[Expr]) -> Expr:
    """A sum whose like terms stay apart."""
    parts = [part for term in terms for part in Add.make_args(term) if part != 0]
    return Add._from_args(parts, True)


def along(element: Element, action: str) -> Reading:
    return lambda state: element.path.along.function(state.profile(element, action))


def readings(term: Term) -> tuple[Reading, Reading]:
    """The two forces whose product the term stores."""
    if isinstance(term, MemberTerm):
        return along(term.element, term.store.first), along(term.element, term.store.second)
    restraint = term.restraint

    def reaction(state: State) -> Frac:
        return state.values.get(restraint, restraint.imposed.field.zero)

    return reaction, reaction


def by_owner(terms: Iterable[Term]) -> Iterator[tuple[str, list[Term]]]:
    found: dict[str, list[Term]] = {}
    for term in terms:
        found.setdefault(term.owner, []).append(term)
    return iter(found.items())


@dataclass(frozen=True)
class Loading:
    """Forces as they are written: a known part, and states that stand behind symbols."""

    forms: Forms
    known: Blend
    named: Mapping[State, Expr]

    @property
    def states(self) -> Sequence[State]:
        return [*self.known, *self.named]

    def _known(self, read: Reading) -> Frac:
        return self.forms.work.arithmetic.total((w, read(s)) for s, w in self.known.items())

    def terms(self, read: Reading, along: Range | None = None) -> Expr:
        """With a term for each symbol."""
        shown = partial(self.forms.working, along=along, names=())
        parts = ((read(state), name) for state, name in self.named.items())
        named = (product(shown(part), name) for part, name in parts if part)
        return build.total([shown(self._known(read)), *named])

    def value(self, read: Reading, along: Range | None = None) -> Expr:
        """As `terms`, or in one piece where that is shorter."""
        found, field = self.terms(read, along), self.forms.scope.field
        if not self.named or not found.is_Add or not self.forms.work.arithmetic.exact:
            return found
        named = (read(state) * field(name) for state, name in self.named.items())
        whole = self.forms.working(sum(named, self._known(read)), along, self.named.values())
        return min(found, whole, key=cost)

    def force(self, term: Term, which: int) -> Expr:
        """The first (0) or second (1) of the two forces in a term."""
        along = term.element.path.along if isinstance(term, MemberTerm) else None
        return self.value(readings(term)[which], along)

    def is_short(self) -> bool:
        """Whether each weight is a few terms over a constant or a single product."""
        for weight in self.known.values():
            below = weight.denominator
            if weight.size > 6 or (below.size > 2 and below.expr.free_symbols):
                return False
            if any(atom.has(Integral) for atom in weight.atoms()):
                return False
        return True


def integral(forms: Forms, term: Term, *forces: Expr) -> Expr:
    """The product of the forces over the stiffness, along the member."""
    field = forms.scope.field
    if not isinstance(term, MemberTerm):
        return product(*forces, 1 / S(term.restraint.k))
    path, stiffness = term.element.path, term.store.stiffness
    t = path.along.t
    if not term.element.bends and not stiffness.has(t):
        return product(*forces, forms(path.length / field(stiffness)))
    steady, varying = map(forms.with_names, stiffness.as_independent(t, as_Add=False))
    number, rest = product(*forces).as_coeff_Mul()
    outside = S.Half if number == S.Half and all(map(_is_label, forces[1:])) else S.One
    inside = product(number / outside, rest, 1 / varying)
    whole = _Written(inside, (t, 0, forms(path.along.end)))
    return product(outside, forms(path.scale / field(steady)), whole)


def _is_label(force: Expr) -> bool:
    return bool(force.is_Symbol)
