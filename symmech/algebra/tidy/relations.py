"""The shortest way to write a value whose generators are related.

A `Field` always trades cos^2 for 1 - sin^2, and L^2 for a^2 + h^2. A book writes 1 + 2 cos^3 and
L^3 + 2 h^3. So the generators are set free, and each relation is tried the other ways round.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from sympy import Add, Dummy, Expr, Integral, Mul, S, cos, sin, tan

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.tidy.tidier import Tidier

_LONG = 80  # terms
_ACUTE = 0.7


@cache
def _stand_in(atom: Expr, positive: bool) -> Dummy:
    return Dummy(positive=True) if positive else Dummy(real=True)


def shortest(value: Frac, tidy: Tidier) -> Expr:
    """The value as `tidy` writes it, with each relation used whichever way takes least ink."""
    field, known = value.field, tidy.known
    if not field.compound:
        return tidy(value)
    if integrals := [atom for atom in value.atoms() if isinstance(atom, Integral)]:
        return _with_integrals(value, integrals, tidy)
    atoms = [atom for atom in value.atoms() if atom.free_symbols]
    inside = dict.fromkeys(atom.args[0] for atom in atoms if isinstance(atom, (sin, cos)))
    angles = [a for a in inside if isinstance(sin(a), sin) and isinstance(cos(a), cos)]
    roots = [a for a in atoms if a.is_Pow and a.exp == S.Half and a.base.is_Add]
    if value.size > _LONG or not (angles or roots):
        return tidy(value)
    freed = [*roots, *(wave(angle) for angle in angles for wave in (sin, cos))]
    names = {atom: _stand_in(atom, atom in roots) for atom in freed}
    relations = [field(names[root]) ** 2 - _freed(field(root.base), names) for root in roots]
    relations += [field(names[sin(a)] ** 2 + names[cos(a)] ** 2 - 1) for a in angles]
    best = plain = _freed(value, names)
    for relation in relations:
        best = min([best, *_rewritten(best, relation)], key=_ink)
    own = {meaning: name for name, meaning in tidy.let.items()}
    if best is plain and not angles and own.keys().isdisjoint(roots):
        return tidy(value)
    acute = {angle: _ACUTE for angle in angles if angle.is_Symbol}
    acute |= {names[wave(a)]: wave(_ACUTE) for a in angles for wave in (sin, cos)}
    angular = Tidier(known, tidy.let, tidy.separate, typical=acute)
    found = build.renamed(
        angular(best), {name: own.get(atom, atom) for atom, name in names.items()}
    )
    return build.total(_with_tangents(term, angles) for term in Add.make_args(found))


def _freed(value: Frac, names: Mapping[Expr, Expr]) -> Frac:
    for atom in value.atoms():
        if atom in names:
            value = value.at(atom, value.field(names[atom]))
    return value


def _with_integrals(value: Frac, integrals: list[Expr], tidy: Tidier) -> Expr:
    """A term for each integral. Their signs are never asked, since that would take quadrature."""
    names = {atom: _stand_in(atom, False) for atom in integrals}
    value = _freed(value, names)
    parts = [value]
    if not any(value.denominator.depends_on(name) for name in names.values()):
        for name in names.values():
            unit = value.field(name)
            parts = [c * unit**n for part in parts for n, c in enumerate(part.coefficients(name))]
    found = build.total(shortest(part, tidy) for part in parts if part)
    return build.renamed(found, {name: atom for atom, name in names.items()})


def _with_tangents(term: Expr, angles: Iterable[Expr]) -> Expr:
    for angle in angles:
        powers = dict(factor.as_base_exp() for factor in Mul.make_args(term))
        up, down = powers.pop(sin(angle), 0), powers.pop(cos(angle), 0)
        if up and up == -down:
            term = build.product(S.One, [*(b**n for b, n in powers.items()), tan(angle) ** up])
    return term


def _rewritten(value: Frac, relation: Frac) -> Iterator[Frac]:
    squares = {}
    for atom in relation.atoms():
        parts = relation.coefficients(atom)
        if len(parts) == 3 and not parts[1] and not parts[2].atoms():
            squares[atom] = -parts[0] / parts[2]
    forms = [value]
    for atom, square in squares.items():
        forms.append(
            value.numerator.with_square(atom, square) / value.denominator.with_square(atom, square)
        )
    for atom, square in squares.items():  # a factor may hide until the denominator is rational
        parts = value.denominator.with_square(atom, square).coefficients(atom)
        if len(parts) == 2 and parts[0] and value.size <= _LONG // 2:
            conjugate = parts[0] - parts[1] * value.field.generator(atom)
            if below := parts[0] ** 2 - parts[1] ** 2 * square:
                forms.append((value.numerator * conjugate).with_square(atom, square) / below)
    for form in {str(form.parts()): form for form in forms}.values():
        yield form
        for rewrite in (_absorbed, _by_groups):
            yield rewrite(form.numerator, squares) / rewrite(form.denominator, squares)


def _absorbed(poly: Frac, squares: dict[Expr, Frac]) -> Frac:
    """With a square in place of each factor that equals one."""
    for atom, square in squares.items():
        while poly.size > 2 and square.size > 2 and not (rest := poly / square).denominator.atoms():
            poly = rest * poly.field.generator(atom) ** 2
    return poly


def _by_groups(poly: Frac, squares: dict[Expr, Frac]) -> Frac:
    """Each coefficient of the unrelated symbols in its own shortest form."""
    field = poly.field
    related = {*squares, *(atom for square in squares.values() for atom in square.atoms())}
    atoms = poly.atoms()
    degrees = poly.parts()[0].degrees()
    if poly.size < 3 or all(degrees[field.slot(a)] < 2 for a in atoms if a in related):
        return poly
    other = next((atom for atom in atoms if atom not in related), None)
    if other is not None:
        parts = enumerate(poly.coefficients(other))
        found = (_by_groups(c, squares) * field.generator(other) ** n for n, c in parts if c)
        return sum(found, field.zero)
    forms = [poly, *(poly.with_square(atom, square) for atom, square in squares.items())]
    for atom, square in squares.items():
        parts = enumerate(poly.coefficients(atom))
        found = (_absorbed(c, {atom: square}) * field.generator(atom) ** n for n, c in parts)
        forms.append(sum(found, field.zero))
    return min((_absorbed(form, squares) for form in forms), key=lambda form: form.size)


def _ink(value: Frac) -> float:
    def ink(poly: Frac) -> float:
        monomials = poly.parts()[0].monoms()
        letters = sum(1 + (n > 1) / 2 for powers in monomials for n in powers if n)
        return letters + 1.5 * (len(monomials) - 1)

    factored = sum(ink(factor) + (abs(n) > 1) / 2 for factor, n in value.factors()[1])
    return min(factored, ink(value.numerator) + ink(value.denominator))
