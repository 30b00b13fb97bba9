"""A straight member once its inputs are read. Each support and hinge states its own condition."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache, cached_property
from typing import Any, Self

from sympy import Expr, S

from symmech.algebra.line import NumberLine, Station
from symmech.algebra.linear import Form
from symmech.algebra.macaulay import Series
from symmech.algebra.sweep import Condition
from symmech.members.theory import Coupling, Pair, Theory, Variable
from symmech.sections.shape import Shape


@dataclass(frozen=True)
class Stretch:
    """A function of x between two positions: a load, or a property."""

    start: Expr
    end: Expr
    value: Expr
    key: str = ""
    shape: Shape | None = field(default=None, compare=False)  # the section, where one was given


@dataclass(frozen=True, eq=False)
class Restraint:
    """One unknown reaction, and its condition: movement = imposed - reaction / k."""

    at: Expr
    pair: Pair
    imposed: Expr
    k: Expr | None  # None if rigid
    support: str  # its name in a sentence
    key: str

    def condition(self, line: NumberLine) -> Condition:
        equals: Form = {None: line.field(self.imposed)}
        if self.k is not None:
            equals[self] = -1 / line.field(self.k)
        return Condition(self.pair.movement.name, line[self.at], equals, self.reason)

    @property
    def reason(self) -> str:
        if self.k is not None:
            return f"the {self.support} yields in proportion to its {self.pair.noun}"
        if self.imposed != 0:
            return f"the {self.support} is {'turned' if self.pair.turns else 'displaced'}"
        return f"the {self.support} allows no {self.pair.movement.noun}"


@dataclass(frozen=True, eq=False)
class Hinge:
    """One unknown jump in a movement, and its condition: the effort there is zero."""

    at: Expr
    pair: Pair

    def condition(self, line: NumberLine) -> Condition:
        effort = self.pair.effort
        return Condition(effort.name, line[self.at], {}, f"a hinge carries no {effort.noun}")


@dataclass(frozen=True)
class PointLoad:
    at: Expr
    pair: Pair
    value: Expr
    key: str = ""
    drive: tuple[Expr, Expr] | None = None  # the power and speed that give a torque


@dataclass(frozen=True)
class MemberModel:
    theory: Theory
    line: NumberLine
    restraints: tuple[Restraint, ...]  # left to right
    hinges: tuple[Hinge, ...]
    point_loads: tuple[PointLoad, ...]
    spread_loads: tuple[Stretch, ...]
    #: Each property that the member has, on the stretches that have it.
    given: Mapping[Variable, Sequence[Stretch]]

    @cached_property
    def properties(self) -> Mapping[Variable, Sequence[Stretch]]:
        """A kind may add to what is `given` one that is costly to find."""
        return self.given

    @property
    def length(self) -> Expr:
        return self.line.end.expr

    def terms(self, state: Variable) -> list[Coupling]:
        return self._terms[state]

    @cached_property
    def _terms(self) -> dict[Variable, list[Coupling]]:
        return {state: self.theory.terms(state, self.properties) for state in self.theory.laws}

    @cached_property
    def profile(self) -> Callable[[Variable, int], Series]:
        """A power of a property, as a series along the line."""
        return cache(lambda name, power: switched(self.line, self.properties[name], power))

    @cached_property
    def has_waves(self) -> bool:
        """Whether a law feeds back on itself, so that the solutions are not powers of x."""
        theory = self.theory
        return any(theory.feeds_back(s, term) for s in theory.laws for term in self.terms(s))

    def held(self, station: Station | None, pair: Pair) -> list[Restraint]:
        return self._by_place.get((station, pair), [])

    @cached_property
    def _by_place(self) -> dict[tuple[Station | None, Pair], list[Restraint]]:
        found: dict[tuple[Station | None, Pair], list[Restraint]] = {}
        for restraint in self.restraints:
            found.setdefault((self.line[restraint.at], restraint.pair), []).append(restraint)
        return found

    def statics(self) -> list[Condition]:
        """Nothing crosses a hinge, or the far end."""
        found = [hinge.condition(self.line) for hinge in self.hinges]
        for pair in self.theory.pairs:
            loads = "moments" if pair.load.__name__ == "Couple" else f"{pair.noun}s"
            reason = f"the {loads} on the whole {self.theory.noun} balance"
            found.append(Condition(pair.effort.name, self.line.end, {}, reason))
        return found

    def fields(self) -> dict[str, Any]:
        """For a kind's own model, which has more."""
        return {one.name: getattr(self, one.name) for one in fields(MemberModel)}

    def under_unit_load(self, line: NumberLine, at: Expr) -> Self:
        """With one load alone, on a line that has its position too."""
        return replace(
            self,
            line=line,
            restraints=tuple(replace(restraint, imposed=S.Zero) for restraint in self.restraints),
            point_loads=(PointLoad(at, self.theory.pairs[0], S.One),),
            spread_loads=(),
        )


def switched(line: NumberLine, stretches: Iterable[Stretch], power: int = 1) -> Series:
    """The sum of the stretches' values (or their reciprocals), each acting on its own range."""
    changes = []
    for stretch in stretches:
        value = line.field(stretch.value) ** power
        changes += [(line[stretch.start], value), (line[stretch.end], -value)]
    return Series.switched(line, (change for change in changes if change[0] is not line.end))
