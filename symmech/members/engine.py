"""Solves z' = A z + f along a member, for any theory, with the kernel that its laws call for."""

from __future__ import annotations

from symmech.algebra.linear import Elimination
from symmech.algebra.sweep import Condition
from symmech.core.scope import Scope
from symmech.members import powers, waves
from symmech.members.mechanism import mechanism, unbalanced
from symmech.members.model import MemberModel
from symmech.members.solved import Solved


def solve(model: MemberModel, scope: Scope) -> Solved:
    theory, line, system = model.theory, model.line, Elimination(scope.field)
    conditions = [restraint.condition(line) for restraint in model.restraints]
    solved: Solved
    if model.has_waves:
        solved = waves.solve(model, conditions, system, scope)
    else:
        # With no support a shaft is still at rest if its loads balance, as a drive shaft's do.
        floats = len(theory.pairs) == 1 and not model.restraints
        if floats:
            movement = theory.pairs[0].movement
            reason = f"with no support, the {movement.noun} is measured from the left end"
            conditions = [Condition(movement.name, line.start, {}, reason)]
        with powers.finite_integrals(theory.noun):
            solved = powers.solve(model, conditions, system)
        if floats and (system.conflicts or not solved.series[theory.load.name].terms):
            raise unbalanced(solved, scope)
    if free := system.free(solved.values):
        raise mechanism(solved, system.values(solved.values, free[0]), scope)
    return solved
