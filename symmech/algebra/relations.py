"""The shortest way to write a value whose generators are related.

A `Field` always trades cos^2 for 1 - sin^2, and L^2 for a^2 + h^2. A book writes 1 + 2 cos^3 and
L^3 + 2 h^3. So the generators are set free, and each relation is tried the other ways round.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from sympy import Dummy, Expr, S, cos, sin

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.algebra.tidy import Tidier

_LONG = 80  # terms


@cache
def _stand_in(atom: Expr, positive: bool) -> Dummy:
    return Dummy(positive=True) if positive else Dummy(real=True)


def shortest(value: Frac, tidy: Tidier) -> Expr:
    field, known = value.field, tidy.known
    if not field.relations or value.size > _LONG:
        return tidy(value)
    atoms = [atom for atom in value.atoms() if atom.free_symbols]
    angles = dict.fromkeys(atom.args[0] for atom in atoms if isinstance(atom, (sin, cos)))
    roots = [a for a in atoms if a.is_Pow and a.exp == S.Half and a.base.is_Add]
    if not angles and not roots:
        return tidy(value)
    freed = [*roots, *(wave(angle) for angle in angles for wave in (sin, cos))]
    names = {atom: _stand_in(atom, known.sign(atom) == 1) for atom in freed}

    def free(f: Frac) -> Frac:
        for atom in set(f.atoms()) & set(names):
            f = f.at(atom, field(names[atom]))
        return f

    relations = [field(names[root]) ** 2 - free(field(root.base)) for root in roots]
    relations += [field(names[sin(a)] ** 2 + names[cos(a)] ** 2 - 1) for a in angles]
    best = plain = free(value)
    for relation in relations:
        best = min([best, *_rewritten(best, relation)], key=_ink)
    own = {meaning: name for name, meaning in tidy.let.items()}
    if best is plain and own.keys().isdisjoint(roots):
        return tidy(value)
    waves = [field(names[atom]) for atom in freed[len(roots) :]]
    bounded = known.given(*(1 - wave * side for wave in waves for side in (1, -1)))
    found = Tidier(bounded, tidy.let, tidy.separate)(best)
    return build.renamed(found, {name: own.get(atom, atom) for atom, name in names.items()})


def _rewritten(value: Frac, relation: Frac) -> Iterator[Frac]:
    squares = {}
    for atom in relation.atoms():
        parts = relation.coefficients(atom)
        if len(parts) == 3 and not parts[1] and not parts[2].atoms():
            squares[atom] = -parts[0] / parts[2]
    forms = [value]
    for atom, square in squares.items():
        forms.append(
            _reduced(value.numerator, atom, square) / _reduced(value.denominator, atom, square)
        )
    for form in forms:
        yield form
        for rewrite in (_absorbed, _by_groups):
            yield rewrite(form.numerator, squares) / rewrite(form.denominator, squares)


def _reduced(poly: Frac, atom: Expr, square: Frac) -> Frac:
    """Without the powers of one generator."""
    parts = enumerate(poly.coefficients(atom))
    odd = poly.field.generator(atom)
    return sum((c * odd ** (n % 2) * square ** (n // 2) for n, c in parts), poly.field.zero)


def _absorbed(poly: Frac, squares: dict[Expr, Frac]) -> Frac:
    """With a square in place of each factor that equals one."""
    for atom, square in squares.items():
        while poly and square.size > 2 and not (rest := poly / square).denominator.atoms():
            poly = rest * poly.field.generator(atom) ** 2
    return poly


def _by_groups(poly: Frac, squares: dict[Expr, Frac]) -> Frac:
    """Each coefficient of the unrelated symbols in its own shortest form."""
    field = poly.field
    related = {*squares, *(atom for square in squares.values() for atom in square.atoms())}
    other = next((atom for atom in poly.atoms() if atom not in related), None)
    if other is not None:
        parts = enumerate(poly.coefficients(other))
        found = (_by_groups(c, squares) * field.generator(other) ** n for n, c in parts if c)
        return sum(found, field.zero)
    forms = [poly, *(_reduced(poly, atom, square) for atom, square in squares.items())]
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
