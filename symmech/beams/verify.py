"""Puts a beam's printed answers back into the differential equation and every condition.

It differentiates where the solver integrated, and starts from the expressions that users see.
"""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise

from sympy import Expr

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.integrals import value_at
from symmech.algebra.line import Line
from symmech.beams.model import BeamModel
from symmech.core.member import Stretch
from symmech.core.pieces import stretches
from symmech.core.scope import Scope
from symmech.notation.operations import X

Check = tuple[str, bool]


def checks(
    model: BeamModel, scope: Scope, curves: Mapping[str, Expr], values: Mapping[Hashable, Frac]
) -> Iterator[Check]:
    known = _one_order(model.line, scope)
    line = Line(X, model.length, model.line.positions, known)
    breaks = [station.expr for station in line.chain]
    pieces = {
        name: [f for _, _, f in stretches(expr, X, model.length, known, breaks)]
        for name, expr in curves.items()
    }
    for index, (start, end) in enumerate(pairwise(line.chain)):
        where = f"from {scope.show(start.expr)} to {scope.show(end.expr)}"
        for law, residual in _laws(
            model, line, index, {name: fs[index] for name, fs in pieces.items()}
        ):
            yield f"{law} {where}", residual.is_zero()
    for index, station in enumerate(line.chain):
        for law, residual in _conditions(model, line, index, pieces, values):
            yield f"{law} at {scope.show(station.expr)}", residual.is_zero()


def _one_order(line: Line, scope: Scope) -> Assumptions:
    """The bracket form holds for any order of the loads; this picks one."""
    if not line.loose:
        return line.known
    point = line.known.sample(scope.symbols.by_name.values(), random.Random(0))
    ordered = sorted(
        line.chain + line.loose, key=lambda station: float(station.expr.xreplace(point))
    )
    return line.known.given(*(right.frac - left.frac for left, right in pairwise(ordered)))


def _laws(
    model: BeamModel, line: Line, index: int, f: Mapping[str, Frac]
) -> Iterator[tuple[str, Frac]]:
    field = line.field

    def acting(stretches: Sequence[Stretch], power: int) -> Frac:
        inside = (
            s for s in stretches if (line[s.start].rank or 0) <= index < (line[s.end].rank or 0)
        )
        return sum((field(s.value**power) for s in inside), field.zero)

    yield "V' = q", f["V"].diff(X) - acting(model.spread_loads, 1)
    yield "M' = V", f["M"].diff(X) - f["V"]
    yield "EI theta' = M", f["theta"].diff(X) * acting(model.rigidity, 1) - f["M"]
    yield "slope = y'", f["y"].diff(X) - f["slope"]
    yield "y' = theta - V/GA", f["slope"] - f["theta"] + f["V"] * acting(model.shear_rigidity, -1)


def _conditions(
    model: BeamModel,
    line: Line,
    index: int,
    pieces: Mapping[str, list[Frac]],
    values: Mapping[Hashable, Frac],
) -> Iterator[tuple[str, Frac]]:
    field, station = line.field, line.chain[index]

    def side(name: str, k: int) -> Frac:
        inside = 0 <= k < len(pieces[name])
        return (
            value_at(pieces[name][k], X, station.frac, "+" if k == index else "-")
            if inside
            else field.zero
        )

    def jump(name: str) -> Frac:
        return side(name, index) - side(name, index - 1)

    restraints = [r for r in model.restraints if line[r.at] is station]
    applied = [(r.turns, values[r]) for r in restraints]
    applied += [(p.turns, field(p.value)) for p in model.point_loads if line[p.at] is station]
    yield (
        "balance of forces",
        jump("V") - sum((size for turns, size in applied if not turns), field.zero),
    )
    yield (
        "balance of moments",
        jump("M") + sum((size for turns, size in applied if turns), field.zero),
    )
    if station not in (line.start, line.end):
        yield "continuous deflection", jump("y")
        hinged = any(line[hinge] is station for hinge in model.hinges)
        yield (
            ("no moment at the hinge", side("M", index))
            if hinged
            else ("continuous rotation", jump("theta"))
        )
    for restraint in restraints:
        moved = side("theta" if restraint.turns else "y", index - (station is line.end))
        give = field.zero if restraint.k is None else values[restraint] / field(restraint.k)
        yield f"the {restraint.support}'s condition", moved + give - field(restraint.imposed)
