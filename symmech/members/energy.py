"""A member's strain energy, and its rate as a spring.

Each elastic term of a law stores energy: M^2 / 2EI from theta' = M / EI, and k y^2 / 2 from
V' = q - k y. A spring support stores R^2 / 2k.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import product, starmap
from operator import mul

from sympy import Add, Expr, Integral

from symmech.algebra.computed import computed
from symmech.algebra.integrals import integral_from, value_at
from symmech.algebra.line import NumberLine
from symmech.algebra.macaulay import Series
from symmech.algebra.precision import Real, mp
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError, MechanismError, OpenOrderError
from symmech.members.curve import Curve
from symmech.members.model import MemberModel
from symmech.members.solved import Names, Solved
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.notation.operations import X
from symmech.numeric import precise


def strain_energy(solved: Solved, scope: Scope, names: Names) -> Answer:
    model, line, field = solved.model, solved.model.line, scope.field
    springs = {r: 2 * r.k for r in model.restraints if r.k is not None}
    total = sum((solved.values[r] ** 2 / field(k) for r, k in springs.items()), field.zero)
    if model.has_waves:  # products of the fundamental functions are left to quadrature
        squares = dict(_squares(solved, scope))
        integrals, stored = list(squares), Add(*squares.values())
        if stored.is_number and stored != 0:
            stored = computed(partial(_quadrature, stored))
        s = scope.symbols.unused("xi")
        energy = solved.closed(total, scope.tidy) + stored.xreplace({X: s})
    else:
        series = (source * source * weight for _, source, weight in _stores(solved))
        densities = [piece for density in series for piece in density.pieces() if piece[2]]
        integrals = [Integral(scope.tidy(f), (X, a.expr, b.expr)) for a, b, f in densities]
        try:
            for start, end, density in densities:
                total += value_at(integral_from(density, X, start.frac, line.known), X, end.frac)
        except ZeroDivisionError:
            raise InputError(
                "the strain energy is infinite where the stiffness vanishes. Keep it above zero."
            ) from None
        energy = solved.closed(total, scope.tidy)
    name = scope.symbols.unused("U")
    reason = "Each length stores half of each internal force times the strain that it causes."
    shown = equation(name, Add(*integrals, *(names[r] ** 2 / k for r, k in springs.items())))
    told = step("Energy integral", reason, [shown], meanings={name: energy})
    return Answer(energy, name, steps=lambda: [told])


def _stores(solved: Solved) -> Iterator[tuple[str, Series, Series]]:
    """Each state that stores energy, and the energy of a unit length over its square."""
    model = solved.model
    for state in model.theory.laws:
        for term in (term for term in model.terms(state) if term.properties):
            weight = reduce(mul, starmap(model.profile, term.properties.items()))
            half = model.line.field(abs(term.number) / 2)
            yield term.source.name, solved.solved(term.source.name).inside(), weight.scaled(half)


def _squares(solved: Solved, scope: Scope) -> Iterator[tuple[Expr, Expr]]:
    """Each stretch's energy, in labels and written out. Multiplied out, a square fills pages."""
    line = solved.model.line
    for name, source, weight in _stores(solved):
        for (a, b, f), (c, d, factor) in product(source.pieces(), weight.pieces()):
            start, end = line.later(a, c), b if line.later(b, d) is d else d
            if f and factor and line.order(start, end) == -1:
                stretch = X, start.expr, end.expr
                named = Integral(factor.expr * label(name, X) ** 2, stretch)
                yield named, Integral(factor.expr * scope.tidy(f) ** 2, stretch)


def _quadrature(integrals: Expr) -> Real:
    return precise.evaluate(integrals, {}, mp.dps)


def probed(model: MemberModel, scope: Scope, at: Expr) -> MemberModel:
    """The same member, with a unit load at one point as its only load."""
    noun = model.theory.noun
    if at.has(X):
        raise InputError(
            "a rate is taken at one point. Name it with a number or a symbol other than x."
        )
    if not (model.restraints or model.has_waves):
        raise MechanismError(f"the {noun} has no support, so it has no rate. Fix one point.")
    inside = [gap for gap in (at, model.length - at) if scope.known.sign(gap) != 0]
    try:
        known = scope.known.given(*inside)
    except InputError:
        raise InputError(
            f"the position is off the {noun}, which runs from 0 to "
            f"{scope.show(model.length, dim.LENGTH)}. Ask for a point on it."
        ) from None
    held = [*(r.at for r in model.restraints), *(hinge.at for hinge in model.hinges)]
    held += [end for parts in model.properties.values() for s in parts for end in (s.start, s.end)]
    return model.under_unit_load(NumberLine(X, model.length, [*held, at], known), at)


def spring_rate(
    model: MemberModel, scope: Scope, at: Expr, movement: Callable[[MemberModel], Curve]
) -> Answer:
    """k = F / y. `movement` solves a member for the movement that its first load works through."""
    pair = model.theory.pairs[0]
    try:
        give = movement(probed(model, scope, at)).at(at)
    except OpenOrderError as error:
        error.values_may_help = True
        raise
    flexibility = scope.field(scope.expanded(give.expr))
    if flexibility.is_zero():
        raise InputError(
            "a rigid support holds that point, so its rate is infinite. Ask for another point."
        )
    load, name = scope.symbols.unused("Q", "P"), label("k", at)
    rate = 1 / give.expr if model.has_waves else scope.tidy(1 / flexibility)

    def steps() -> list[Step]:
        moved = label(f"{pair.movement.name}_Q", at)
        reason = say(f"Solve again with a {pair.noun} {{}} at this point as the only load.", load)
        lines = [
            equation(moved, scope.tidy(flexibility * scope.field(load))),
            equation(name, load / moved),
        ]
        return [step(f"One {pair.noun} alone", reason, lines, meanings={name: rate})]

    return Answer(rate, name, steps=steps, limits=give.limits)
