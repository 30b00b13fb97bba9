"""A beam by Castigliano's theorem: statics, least work, and a dummy load at any point.

A dummy force Q at s adds Q <x - s> to the moment, which is Q (x - s) + Q <s - x>. The first part
is a force and a couple at x = 0. The second acts only left of s, and on the hinges there. So a few
states of equilibrium give the derivative of the energy for every s at once.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from symmech.algebra.definite import solve_definite
from symmech.algebra.echelon import Echelon
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Form, accumulate
from symmech.algebra.macaulay import Series, Term
from symmech.core.scope import Scope
from symmech.errors import InputError, NoClosedFormError
from symmech.members import engine
from symmech.members.model import MemberModel, Restraint, switched
from symmech.members.powers import finite_integrals
from symmech.members.solved import Solved, load_series
from symmech.members.theories.bending import EI, GA

_MOST_TERMS = 20_000


@dataclass(frozen=True, eq=False)
class State:
    """Loads and the reactions to them, as one load function q."""

    q: Series
    reactions: Form

    @cached_property
    def forces(self) -> dict[str, Series]:
        shear = self.q.integral()
        return {"V": shear.inside(), "M": shear.integral().inside()}


class EnergyWorking(Solved):
    """It answers as the engine does: `values` for the reactions, and `solved` curves."""

    def __init__(self, model: MemberModel, scope: Scope) -> None:
        if model.has_waves:
            raise InputError(
                "method: Castigliano's theorem is not worked for a beam on a foundation. Leave the "
                "method out."
            )
        self.model, self.line, self.field = model, model.line, scope.field
        line = self.line
        stiffnesses = {"M": model.properties[EI], "V": model.properties.get(GA, ())}
        self.flexibility = {name: switched(line, k, -1) for name, k in stiffnesses.items() if k}
        self._conditions = [
            *(("M", line[h.at]) for h in model.hinges),
            ("V", line.end),
            ("M", line.end),
        ]
        loads = load_series(model)
        self._units = Series(line, (term for term in loads.terms if term.unknown is not None))
        with finite_integrals("beam"):
            columns: dict[Hashable, Form] = {
                r: self._imbalance(self.reacting({r: self.field.one})) for r in self._order()
            }
            self._statics = Echelon(self.field, self._conditions, columns)
            if self._statics.spare:
                engine.solve(model, scope)  # a mechanism, which that solver can describe
            self.applied = self._balanced(
                Series(line, (t for t in loads.terms if t.unknown is None))
            )
            self.redundants = {
                r: self._balanced(Series(line), own={r: self.field.one}) for r in self._statics.free
            }
            self.state = self.blend(self._least_work())
        self.values: Form = {
            r: self.state.reactions.get(r, self.field.zero) for r in model.restraints
        }

    # ---- statics

    def _order(self) -> list[Restraint]:
        """A clamp and the outer supports first, so that the others become the redundants."""
        held = self.model.restraints
        clamp = next((r.key for r in held if r.support == "fixed support"), None)
        outer = {r.key for r in (*held[:1], *held[-1:])}
        return sorted(
            held, key=lambda r: (r.key != clamp, r.k is not None, r.pair.turns, r.key not in outer)
        )

    def reacting(self, reactions: Form) -> Series:
        terms = (term for term in self._units.terms if term.unknown in reactions)
        return Series(self.line, (Term(None, at, n, c * reactions[r]) for r, at, n, c in terms))

    def _imbalance(self, q: Series) -> Form:
        shear = q.integral()
        series = {"V": shear, "M": shear.integral()}
        found = {(name, at): series[name].value(at).get(None) for name, at in self._conditions}
        return {key: value for key, value in found.items() if value}

    def _balanced(self, q: Series, own: Form | None = None, extra: Form | None = None) -> State:
        left = self._imbalance(q + self.reacting(own or {})) | (extra or {})
        reactions = self._statics.solve({key: -value for key, value in left.items()})
        assert reactions is not None
        reactions |= own or {}
        return State(q + self.reacting(reactions), reactions)

    def blend(self, weights: Mapping[Hashable, Frac]) -> State:
        """The loads, with these values of the redundants."""
        return self.sum(
            [(self.applied, self.field.one), *((self.redundants[r], w) for r, w in weights.items())]
        )

    def sum(self, parts: Iterable[tuple[State, Frac]]) -> State:
        q, reactions = Series(self.line), Form()
        for state, weight in parts:
            q += state.q.scaled(weight)
            accumulate(reactions, state.reactions, weight)
        return State(q, reactions)

    # ---- energy

    def work(self, by: State, state: State, finite: bool = True) -> Frac:
        """dU/dQ under a state, where `by` is the state under Q = 1."""
        line, total = self.line, self.field.zero
        for name, flexibility in self.flexibility.items():
            running = (state.forces[name] * flexibility * by.forces[name]).inside().integral()
            if finite:
                running.value(line.start)  # raises where it diverges
            total += running.value(line.end).get(None, self.field.zero)
        for r in self.model.restraints:
            if r.k is not None and r in by.reactions and r in state.reactions:
                total += by.reactions[r] * state.reactions[r] / self.field(r.k)
        return total

    def settlement(self, by: State) -> Frac:
        """A support that moves by D adds -R D to the complementary energy."""
        moved = (self.field(r.imposed) * by.reactions.get(r, 0) for r in self.model.restraints)
        return -sum(moved, self.field.zero)

    def _least_work(self) -> dict[Hashable, Frac]:
        states = list(self.redundants.values())
        lower = [[self.work(a, b) for b in states[: i + 1]] for i, a in enumerate(states)]
        self.matrix = [
            [lower[max(i, j)][min(i, j)] for j in range(len(states))] for i in range(len(states))
        ]
        self.constants = [self.work(a, self.applied) + self.settlement(a) for a in states]
        found = solve_definite(self.field, self.matrix, [-c for c in self.constants], _MOST_TERMS)
        if found is None:
            raise NoClosedFormError(
                f"the redundants run to more than {_MOST_TERMS:,} terms, which is the limit. Put "
                'numbers in place of some symbols, or use  method = "singularity".'
            )
        return dict(zip(self.redundants, found, strict=True))

    # ---- the dummy load

    @cached_property
    def dummies(self) -> dict[Hashable, State]:
        """A unit force and a unit couple at x = 0, and a unit moment left over at each hinge."""
        line, one = self.line, self.field.one
        found: dict[Hashable, State] = {
            "force": self._balanced(Series(line, [Term(None, line.start, -1, one)])),
            "couple": self._balanced(Series(line, [Term(None, line.start, -2, -one)])),
        }
        for hinge in self.model.hinges:
            found[hinge] = self._balanced(Series(line), extra={("M", line[hinge.at]): one})
        return found

    def _movement(self, by: State) -> Frac:
        try:
            stored = self.work(by, self.state)
        except ZeroDivisionError:
            # At a pointed tip this part is infinite, and so is the one that cancels it.
            reactions = State(self.reacting(by.reactions), by.reactions)
            load = State(by.q + -reactions.q, {})
            stored = self.work(reactions, self.state) + self.work(load, self.state, finite=False)
        return stored + self.settlement(by)

    @cached_property
    def _curves(self) -> dict[str, Series]:
        line, one = self.line, self.field.one
        moves = {key: self._movement(state) for key, state in self.dummies.items()}
        strain = {n: (self.state.forces[n] * f).inside() for n, f in self.flexibility.items()}
        lever = Series(line, [Term(None, line.start, 1, one)])
        turns = [
            (line.start, moves["couple"]),
            *((line[h.at], moves[h]) for h in self.model.hinges),
        ]
        running = strain["M"].integral()
        rotation = Series(line, (Term(None, at, 0, turn) for at, turn in turns)) + running
        deflection = (
            Series(line, (Term(None, at, 1, turn) for at, turn in turns))
            + Series(line, [Term(None, line.start, 0, moves["force"])])
            + running * lever
            + -(strain["M"] * lever).integral()
        )
        sliding = -strain.get("V", Series(line))
        curves = {
            "theta": rotation,
            "y'": rotation + sliding,
            "y": deflection + sliding.integral(),
        }
        for r in self.model.restraints:
            if line[r.at] is line.start:
                curves["theta" if r.pair.turns else "y"].value(
                    line.start
                )  # raises where it diverges
        return curves

    def beyond(self, name: str) -> Frac:
        return self.resolved(self.solved(name).value(self.line.end))

    def solved(self, name: str) -> Series:
        if name in ("V", "M"):
            shear = self.state.q.integral()
            return shear if name == "V" else shear.integral()
        with finite_integrals("beam"):
            return self._curves[name]
