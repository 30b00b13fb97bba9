"""A frame's energy integrals as the derivation writes them."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Expr, S

from symmech.algebra.frac import Frac
from symmech.frames.energy import FrameTerm, MemberTerm
from symmech.frames.labels import Labels
from symmech.frames.tidier import FrameTidier
from symmech.members.least_work_steps import Integrand, Reading, WrittenIntegral, product


def integrand(tidier: FrameTidier, labels: Labels, term: FrameTerm) -> Integrand:
    along = term.element.path.along if isinstance(term, MemberTerm) else None

    def write(value: Frac, names: Iterable[Expr]) -> Expr:
        return tidier.working(value, along, names)

    if not isinstance(term, MemberTerm):
        return Integrand.of_spring(tidier.work, term, labels.forces[term.restraint], write)
    return Integrand(
        labels.action(term.element, term.store.first),
        _force(term, term.store.first),
        _force(term, term.store.second),
        write,
        lambda *factors: _integral(tidier, term, factors),
    )


def _force(term: MemberTerm, action: str) -> Reading:
    element = term.element
    return lambda system: element.path.along.function(term.statics.profile(system, element, action))


def _integral(tidier: FrameTidier, term: MemberTerm, factors: tuple[Expr, ...]) -> Expr:
    path, stiffness, field = term.element.path, term.store.stiffness, tidier.scope.field
    t = path.along.t
    if not term.element.bends and not stiffness.has(t):
        return product(*factors, tidier(path.length / field(stiffness)))
    steady, varying = map(tidier.with_names, stiffness.as_independent(t, as_Add=False))
    number, rest = product(*factors).as_coeff_Mul()
    outside = S.Half if number == S.Half and all(f.is_Symbol for f in factors[1:]) else S.One
    inside = product(number / outside, rest, 1 / varying)
    whole = WrittenIntegral(inside, (t, 0, tidier(path.along.end)))
    return product(outside, tidier(path.scale / field(steady)), whole)
