"""The strain energy of a shaft or a bar, and its rate as a spring."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace

from sympy import Add, Expr, Integral, S

from symmech.algebra.integrals import integral_from, value_at
from symmech.algebra.line import Line
from symmech.core.curve import Curve
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError, MechanismError, OpenOrderError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.notation.operations import X
from symmech.shafts import solver
from symmech.shafts.model import Load, RodModel


def strain_energy(
    model: RodModel, scope: Scope, working: solver.Working, names: Mapping[Hashable, Expr]
) -> Answer:
    line, total, shown = model.line, scope.field.zero, []
    for start, end, twice in (working.solved("resultant") * working.solved("strain")).pieces():
        try:
            total += value_at(integral_from(twice / 2, X, start.frac, line.known), X, end.frac)
        except ZeroDivisionError:
            raise InputError("the energy is infinite where the stiffness vanishes.") from None
        shown += [Integral(scope.tidy(twice / 2), (X, start.expr, end.expr))] * bool(twice)
    for spring in (support for support in model.supports if support.k is not None):
        total += line.settled(working.values[spring]) ** 2 / scope.field(spring.k) / 2
        shown.append(names[spring] ** 2 / spring.k / 2)
    name, energy = scope.symbols.unused("U"), scope.tidy(total)
    reason = (
        f"Each length stores the square of its {model.terms.resultant} over twice its stiffness."
    )
    told = step("Energy integral", reason, [equation(name, Add(*shown))], meanings={name: energy})
    return Answer(energy, name, steps=lambda: [told])


def under_unit_load(model: RodModel, scope: Scope, at: Expr) -> RodModel:
    gaps = at, model.length - at
    known = scope.known.given(*(gap for gap in gaps if scope.known.sign(gap) != 0))
    held = [*(support.at for support in model.supports), *(span.start for span in model.spans)]
    return replace(
        model,
        line=Line(X, model.length, [*held, *(span.end for span in model.spans), at], known),
        supports=tuple(replace(support, imposed=S.Zero) for support in model.supports),
        point_loads=(Load(at, S.One),),
        spread_loads=(),
    )


def spring_rate(model: RodModel, scope: Scope, at: Expr) -> Answer:
    """The load over the movement, for the same member with one load at the point."""
    terms, gaps = model.terms, (at, model.length - at)
    words = f"the position is off the {terms.noun}"
    if not model.supports:
        raise MechanismError(f"the {terms.noun} has no support, so it has no rate. Fix one point.")
    if at.has(X) or -1 in map(scope.known.sign, gaps):
        length = scope.show(model.length, dim.LENGTH)
        raise InputError(
            f"a rate is taken at one point from 0 to {length}. Name one, other than x."
        )
    probed = under_unit_load(model, scope, at)
    try:
        give = Curve(solver.solve(probed, scope).solved("movement"), scope, "", terms.noun).value(
            at
        )
    except OpenOrderError as error:
        error.values_may_help = True
        raise
    if give.is_zero():
        raise InputError("that point is fixed, so its rate is infinite. Ask for another point.")
    name, rate = label("k", at), scope.tidy(1 / give)

    def steps() -> list[Step]:
        load, moved = scope.symbols.unused("Q", "P"), label(f"{terms.labels[2]}_Q", at)
        reason = say(f"Solve again with a {terms.load} {{}} at this point as the only load.", load)
        shown = equation(moved, scope.tidy(give * scope.field(load))), equation(name, load / moved)
        return [step(f"One {terms.load} alone", reason, shown, meanings={name: rate})]

    return Answer(rate, name, steps=steps, limits=tuple((gap, words) for gap in gaps))
