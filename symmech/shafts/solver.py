"""(K u')' = -q by singularity functions, where K is GJ or EA and u the twist or displacement.

The load q holds the unknown reactions, so the resultant N = -(integral of q) needs no constant.
The movement is the integral of N / K, with one.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination, Form
from symmech.algebra.macaulay import Series, Term
from symmech.algebra.sweep import Condition, impose
from symmech.core.member import Stretch, switched
from symmech.core.scope import Scope
from symmech.errors import InputError, MechanismError
from symmech.shafts.model import RodModel, Support

CONSTANT = "C"


@dataclass(frozen=True)
class Working:
    """Everything that the solver built; the derivation shows these same objects."""

    rigidity: list[Stretch]
    series: Mapping[str, Series]  # load, resultant, strain, movement; in the unknowns
    conditions: tuple[Condition, ...]  # one for each support; or the datum, if there is none
    removed: Mapping[Hashable, Form]  # the reaction that equilibrium gives
    values: Mapping[Hashable, Frac]

    def solved(self, name: str) -> Series:
        return self.series[name].substituted({key: {None: v} for key, v in self.values.items()})


def solve(model: RodModel, scope: Scope) -> Working:
    try:
        return _solve(model, scope)
    except ZeroDivisionError:
        raise InputError(
            f"the {model.terms.movement} is infinite: the stiffness falls to zero where the "
            f"{model.terms.noun} still carries load, or a load is not integrable. Keep the "
            "stiffness above zero, and the load finite."
        ) from None


def _solve(model: RodModel, scope: Scope) -> Working:
    line, field = model.line, scope.field
    impulses = [Term(support, line[support.at], -1, field.one) for support in model.supports]
    impulses += [Term(None, line[p.at], -1, field(p.value)) for p in model.point_loads]
    load = Series(line, impulses) + switched(line, model.spread_loads)
    series = {"load": load, "resultant": -load.integral()}

    # Equilibrium comes first: N / K is finite at a pointed tip only once N is known to vanish.
    system = Elimination(field)
    if model.supports:
        impose(line, series, [Condition("resultant", line.end)], system)
    else:
        _require_balance(model, scope, series["resultant"])
    removed = system.solution()
    rigidity = model.rigidity()
    inside = series["resultant"].substituted(removed).inside()
    series["strain"] = (inside * switched(line, rigidity, -1)).inside()
    constant = Series(line, [Term(CONSTANT, line.start, 0, field.one)])
    series["movement"] = series["strain"].integral() + constant

    conditions = tuple(_condition(model, support) for support in model.supports)
    conditions = conditions or (Condition("movement", line.start),)
    impose(line, series, conditions, system)
    return Working(
        rigidity, series, conditions, removed, system.values([*model.supports, CONSTANT])
    )


def _require_balance(model: RodModel, scope: Scope, resultant: Series) -> None:
    """A member with no support is at rest if its loads balance, as a running drive shaft's do."""
    terms = model.terms
    excess = -resultant.value(model.line.end).get(None, scope.field.zero)
    if not excess.is_zero() or not resultant.terms:
        total = scope.show(scope.tidy(excess), terms.load_size)
        raise MechanismError(
            f"the {terms.noun} is a mechanism: it has no support, so it can "
            f"{'spin' if terms.movement_size.angle else 'slide'} freely. Add a fixed support"
            + f", or balance its loads, which add up to {total}" * bool(resultant.terms)
            + "."
        )


def _condition(model: RodModel, support: Support) -> Condition:
    field = model.line.field
    equals: Form = {None: field(support.imposed)}
    if support.k is not None:
        equals[support] = -1 / field(support.k)
    return Condition("movement", model.line[support.at], equals)
