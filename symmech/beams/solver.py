"""EI y'''' = q by singularity functions (Macaulay's method).

The load q holds the unknown reactions, so V = integral of q and M = integral of V need no
constants. The rotation is the integral of M / EI, with a constant and a kink at each hinge.
The deflection is the integral of the rotation, less that of V / GA, with a second constant.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination, Form
from symmech.algebra.macaulay import Series, Term
from symmech.algebra.sweep import Condition, impose
from symmech.beams.mechanism import mechanism
from symmech.beams.model import BeamModel, Restraint
from symmech.core.member import switched
from symmech.core.scope import Scope
from symmech.errors import InputError


@dataclass(frozen=True)
class Working:
    """Everything that the solver built; the derivation shows these same objects."""

    series: Mapping[str, Series]  # q, V, M, curvature, theta, slope, y; in the unknowns
    statics: tuple[Condition, ...]
    supports: tuple[Condition, ...]  # one for each restraint, in their order
    #: Unknowns that statics removed before M / EI was formed, where the stiffness varies.
    removed: Mapping[Hashable, Form]
    values: Mapping[Hashable, Frac]
    uniform: bool

    def solved(self, name: str) -> Series:
        return self.series[name].substituted(
            {key: {None: value} for key, value in self.values.items()}
        )


@contextmanager
def finite_integrals() -> Iterator[None]:
    try:
        yield
    except ZeroDivisionError:
        raise InputError(
            "an integral is infinite: the stiffness falls to zero where the beam still carries a "
            "moment, or a load is not integrable. Keep the stiffness above zero, and the load "
            "finite."
        ) from None


@finite_integrals()
def solve(model: BeamModel, scope: Scope) -> Working:
    line, one = model.line, scope.field.one
    system = Elimination(scope.field)
    load = load_series(model)
    shear = load.integral()
    moment = shear.integral()
    series = {"q": load, "V": shear, "M": moment}
    statics = (
        *(Condition("M", line[h]) for h in model.hinges),
        Condition("V", line.end),
        Condition("M", line.end),
    )
    supports = tuple(_condition(model, restraint) for restraint in model.restraints)

    flexibility = switched(line, model.rigidity, -1)
    uniform = [(term.at, term.power) for term in flexibility.terms] == [(line.start, 0)]
    removed: dict[Hashable, Form] = {}
    if not uniform:
        # M / EI is finite at a pointed tip only once the reactions are known to make M zero there.
        impose(line, series, statics, system)
        removed = system.solution()
        shear, moment = shear.substituted(removed), moment.substituted(removed)
    scale = flexibility.terms[0].coefficient if uniform else one
    kinks = [Term(hinge, line[hinge], 0, one) for hinge in model.hinges]
    series["curvature"] = (moment.inside() * flexibility).inside()
    series["theta"] = series["curvature"].integral() + Series(
        line, [*kinks, Term("C1", line.start, 0, scale)]
    )
    series["slope"] = series["theta"]
    if model.shear_rigidity:
        series["slope"] += -(shear.inside() * switched(line, model.shear_rigidity, -1))
    series["y"] = series["slope"].integral() + Series(line, [Term("C2", line.start, 0, scale)])

    impose(line, series, (*supports, *statics) if uniform else supports, system)
    unknowns = [*model.restraints, *model.hinges, "C1", "C2"]
    if free := system.free(unknowns):
        mode: dict[Hashable, Form] = {
            key: {None: value} for key, value in system.values(unknowns, free[0]).items()
        }
        unloaded = Series(line, (term for term in series["y"].terms if term.unknown is not None))
        raise mechanism(model, scope, unloaded.substituted(mode))
    return Working(series, statics, supports, removed, system.values(unknowns), uniform)


def load_series(model: BeamModel) -> Series:
    """A force is an impulse. An anticlockwise couple lowers the sagging moment to its right."""
    line, field = model.line, model.line.field
    sizes = [(r, r.at, r.turns, field.one) for r in model.restraints]
    sizes += [(None, p.at, p.turns, field(p.value)) for p in model.point_loads]  # type: ignore[misc]
    points = (
        Term(u, line[at], -2, -c) if turns else Term(u, line[at], -1, c)
        for u, at, turns, c in sizes
    )
    return Series(line, points) + switched(line, model.spread_loads)


def _condition(model: BeamModel, restraint: Restraint) -> Condition:
    field = model.line.field
    equals: Form = {None: field(restraint.imposed)}
    if restraint.k is not None:
        equals[restraint] = -1 / field(restraint.k)
    return Condition("theta" if restraint.turns else "y", model.line[restraint.at], equals)
