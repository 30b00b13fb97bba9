"""A frame's energy integrals as the derivation writes them."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Expr, S

from symmech.algebra.frac import Frac
from symmech.frames.energy import FrameTerm, MemberTerm
from symmech.frames.forms import Forms
from symmech.frames.labels import Labels
from symmech.members.least_work_steps import Integrand, Reading, WrittenIntegral, product


def integrand(forms: Forms, labels: Labels, term: FrameTerm) -> Integrand:
    along = term.element.path.along if isinstance(term, MemberTerm) else None

    def write(value: Frac, names: Iterable[Expr]) -> Expr:
        return forms.working(value, along, names)

    if not isinstance(term, MemberTerm):
        return Integrand.of_spring(forms.work, term, labels.forces[term.restraint], write)
    return Integrand(
        labels.action(term.element, term.store.first),
        _force(term, term.store.first),
        _force(term, term.store.second),
        write,
        lambda *factors: _integral(forms, term, factors),
    )


def _force(term: MemberTerm, action: str) -> Reading:
    element = term.element
    return lambda system: element.path.along.function(term.statics.profile(system, element, action))


def _integral(forms: Forms, term: MemberTerm, factors: tuple[Expr, ...]) -> Expr:
    path, stiffness, field = term.element.path, term.store.stiffness, forms.scope.field
    t = path.along.t
    if not term.element.bends and not stiffness.has(t):
        return product(*factors, forms(path.length / field(stiffness)))
    steady, varying = map(forms.with_names, stiffness.as_independent(t, as_Add=False))
    number, rest = product(*factors).as_coeff_Mul()
    outside = S.Half if number == S.Half and all(f.is_Symbol for f in factors[1:]) else S.One
    inside = product(number / outside, rest, 1 / varying)
    whole = WrittenIntegral(inside, (t, 0, forms(path.along.end)))
    return product(outside, forms(path.scale / field(steady)), whole)
