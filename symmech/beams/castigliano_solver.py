"""A beam by Castigliano's theorem: statics, least work, and a dummy load at any point.

    U = integral of (M^2 / 2EI + V^2 / 2GA) dx        (Shigley, Eqs. 4-18 and 4-19)

A dummy force Q at s adds Q <x - s> to the moment, which is Q (x - s) + Q <s - x>. The first part
is a force and a couple at x = 0. The second acts only left of s, and on the hinges there. So a few
force systems give the derivative of the energy for every s at once.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from symmech.algebra.echelon import Echelon
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form
from symmech.algebra.macaulay import Series, Term
from symmech.algebra.sweep import Condition
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.members import engine
from symmech.members.least_work import Arithmetic, ForceSystem, LeastWork, SpringTerm, superposed
from symmech.members.model import MemberModel, Restraint, switched
from symmech.members.powers import finite_integrals
from symmech.members.solved import Solved, load_series
from symmech.members.theories.bending import EI, GA

_MOST_TERMS = 20_000
_REMEDY = 'Put numbers in place of some symbols, or use  method = "singularity".'


class BeamStatics:
    """The unknowns are the restraints, and a dummy "force" and "couple" at x = 0."""

    def __init__(self, model: MemberModel) -> None:
        self.model, line, self.field = model, model.line, model.line.field
        one = self.field.one
        dummies = [Term("force", line.start, -1, one), Term("couple", line.start, -2, -one)]
        q = load_series(model) + Series(line, dummies)
        shear = q.integral()
        self.series = {"q": q, "V": shear, "M": shear.integral()}
        self.conditions = [
            *(hinge.condition(line) for hinge in model.hinges),
            *(Condition(name, line.end, {}, "nothing acts beyond the end") for name in "VM"),
        ]
        rows = [self.series[c.series].value(c.at) for c in self.conditions]
        self._rows = dict(enumerate(rows))
        columns: dict[Hashable, Form] = {
            r: {n: row[r] for n, row in self._rows.items() if r in row} for r in self._restraints()
        }
        self.system = Echelon(self.field, self._rows, columns)

    def _restraints(self) -> list[Restraint]:
        """A clamp and the outer supports first, so that the others become the redundants."""
        held = self.model.restraints
        clamp = next((r.key for r in held if r.support == "fixed support"), None)
        outer = {r.key for r in (*held[:1], *held[-1:])}
        return sorted(
            held, key=lambda r: (r.key != clamp, r.k is not None, r.pair.turns, r.key not in outer)
        )

    def unit(self, cause: Hashable) -> ForceSystem:
        """The loads (None), a redundant or a dummy load, with the reactions that balance it."""
        imbalance: Form = {n: row[cause] for n, row in self._rows.items() if cause in row}
        return ForceSystem(self._reactions(imbalance) | {cause: self.field.one})

    def at_hinge(self, number: int) -> ForceSystem:
        """The reactions to a unit moment that is left over at a hinge."""
        return ForceSystem(self._reactions({number: self.field.one}))

    def _reactions(self, imbalance: Form) -> Form:
        found = self.system.solve({row: -value for row, value in imbalance.items()})
        assert found is not None
        return found

    def along(self, name: str, system: ForceSystem) -> Series:
        """The load q, the shear V or the moment M of a force system."""
        values = system.values
        terms = (term for term in self.series[name].terms if term.unknown in values)
        return Series(self.model.line, (Term(None, at, n, c * values[u]) for u, at, n, c in terms))


@dataclass(frozen=True, eq=False)
class BeamTerm:
    """The energy of bending (M) or of shear (V)."""

    statics: BeamStatics
    name: str
    flexibility: Series

    def force(self, system: ForceSystem) -> Series:
        return self.statics.along(self.name, system).inside()

    def strain(self, system: ForceSystem) -> Series:
        return (self.force(system) * self.flexibility).inside()

    def work(self, a: ForceSystem, b: ForceSystem, from_tip: bool = False) -> Frac | None:
        """With `from_tip`, what is infinite at x = 0 is left out and not refused."""
        line = self.flexibility.line
        running = (self.strain(b) * self.force(a)).inside().integral()
        if not from_tip:
            running.value(line.start)  # raises where it diverges
        return running.value(line.end).get(None)


class EnergyCurves(Mapping[str, Series]):
    """The solved beam's curves. The dummy load is applied only when a movement is asked for."""

    def __init__(self, statics: BeamStatics, terms: list[BeamTerm], work: LeastWork) -> None:
        self.statics, self.terms, self.work = statics, terms, work
        self.model, self.forces = statics.model, superposed(work.solved)
        self._names = (*statics.series, "theta", "y'", "y")

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, name: str) -> Series:
        if name in self.statics.series:
            return self.statics.along(name, self.forces)
        with finite_integrals("beam"):
            return self._movements[name]

    def _movement(self, by: ForceSystem) -> Frac:
        work, forces = self.work, self.forces
        try:
            stored = work.work(by, forces)
        except ZeroDivisionError:
            # At a pointed tip this part is infinite, and so is the one that cancels it.
            reactions: Form = {r: v for r, v in by.values.items() if isinstance(r, Restraint)}
            load = ForceSystem({key: v for key, v in by.values.items() if key not in reactions})
            parts = (term.work(load, forces, from_tip=True) for term in self.terms)
            stored = sum(filter(None, parts), work.work(ForceSystem(reactions), forces))
        return stored + work.settlement(by)

    @cached_property
    def _movements(self) -> dict[str, Series]:
        statics, line = self.statics, self.model.line
        turns = {line.start: self._movement(statics.unit("couple"))}
        for number, hinge in enumerate(self.model.hinges):
            turns[line[hinge.at]] = self._movement(statics.at_hinge(number))
        start = Term(None, line.start, 0, self._movement(statics.unit("force")))
        strain = {term.name: term.strain(self.forces) for term in self.terms}
        x = Series(line, [Term(None, line.start, 1, line.field.one)])
        bent, sliding = strain["M"].integral(), -strain.get("V", Series(line))
        rotation = Series(line, (Term(None, at, 0, turn) for at, turn in turns.items())) + bent
        rigid = Series(line, [*(Term(None, at, 1, turn) for at, turn in turns.items()), start])
        deflection = rigid + bent * x + -(strain["M"] * x).integral() + sliding.integral()
        for r in self.model.restraints:
            if line[r.at] is line.start:
                (rotation if r.pair.turns else deflection).value(line.start)  # raises if infinite
        return {"theta": rotation, "y'": rotation + sliding, "y": deflection}


@dataclass
class SolvedByEnergy(Solved):
    """Its only unknowns are the reactions, and its series have their values in already."""

    series: EnergyCurves


def solve(model: MemberModel, scope: Scope) -> SolvedByEnergy:
    if model.has_waves:
        raise InputError(
            "method: Castigliano's theorem is not worked for a beam on a foundation. Leave the "
            "method out."
        )
    line, field, restraints = model.line, scope.field, model.restraints
    with finite_integrals("beam"):
        statics = BeamStatics(model)
        if statics.system.spare:
            engine.solve(model, scope)  # a mechanism, which the engine can describe
        stiffnesses = {"M": model.properties[EI], "V": model.properties.get(GA)}
        terms = [BeamTerm(statics, F, switched(line, K, -1)) for F, K in stiffnesses.items() if K]
        work = LeastWork(
            Arithmetic(field, _MOST_TERMS, _REMEDY),
            [*terms, *(SpringTerm(r, r.k) for r in restraints if r.k is not None)],
            settlements={r: field(r.imposed) for r in restraints},
            applied=statics.unit(None),
            redundants={r: statics.unit(r) for r in statics.system.free},
        )
        curves = EnergyCurves(statics, terms, work)
    values: Form = {r: curves.forces.values.get(r, field.zero) for r in restraints}
    conditions = [r.condition(line) for r in restraints]
    return SolvedByEnergy(model, curves, statics.conditions, conditions, values, field.one)
