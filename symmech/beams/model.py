"""A beam once its inputs are read: upward and anticlockwise are positive."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sympy import Expr, S

from symmech.algebra.line import Line
from symmech.core.member import Member, Stretch
from symmech.core.parts import Fixed, Guided, Pin, Roller, RotationalSpring, Spring
from symmech.core.tables import Choice
from symmech.errors import InputError
from symmech.notation import dimensions as dim

SUPPORTS = Choice(
    {
        "pin": (Pin, "at displacement"),
        "roller": (Roller, "at displacement"),
        "fixed": (Fixed, "at displacement rotation"),
        "guided": (Guided, "at rotation"),
        "spring": (Spring, "at k displacement"),
        "rotational_spring": (RotationalSpring, "at k rotation"),
    }
)
#: Each support's name, and whether each of its restraints acts on rotation.
_HOLDS: dict[type, tuple[str, tuple[bool, ...]]] = {
    Pin: ("pin", (False,)),
    Roller: ("roller", (False,)),
    Fixed: ("fixed support", (False, True)),
    Guided: ("guided support", (True,)),
    Spring: ("spring", (False,)),
    RotationalSpring: ("rotational spring", (True,)),
}


@dataclass(frozen=True, eq=False)
class Restraint:
    """One reaction, and its condition: movement = imposed - reaction / k."""

    at: Expr
    turns: bool  # a moment that resists rotation, rather than a force
    imposed: Expr
    k: Expr | None  # None if rigid
    support: str
    key: str


@dataclass(frozen=True)
class PointLoad:
    at: Expr
    turns: bool  # a couple, rather than a force
    value: Expr
    key: str


@dataclass(frozen=True)
class BeamModel:
    line: Line
    restraints: tuple[Restraint, ...]  # left to right
    hinges: tuple[Expr, ...]
    point_loads: tuple[PointLoad, ...]
    spread_loads: tuple[Stretch, ...]
    rigidity: tuple[Stretch, ...]  # EI, covering the beam
    shear_rigidity: tuple[Stretch, ...]  # GA, infinite where shear is ignored; empty if everywhere

    @property
    def length(self) -> Expr:
        return self.line.end.expr


def read_restraints(member: Member, supports: tuple[Any, ...]) -> list[Restraint]:
    scope, found = member.scope, []
    for number, support in enumerate(supports, 1):
        key = f"supports[{number}]"
        at = member.position(support.at, f"{key}.at")
        name, holds = _HOLDS[type(support)]
        for turns in holds:
            word, size = ("rotation", dim.ANGLE) if turns else ("displacement", dim.LENGTH)
            raw, k = getattr(support, word), None
            imposed = S.Zero if raw is None else scope.read(raw, size, f"{key}.{word}", role="load")
            if isinstance(support, (Spring, RotationalSpring)):
                k = scope.positive(
                    support.k, dim.MOMENT if turns else dim.INTENSITY, f"{key}.k", role="stiffness"
                )
            found.append(Restraint(at, turns, imposed, k, name, key))
    return found


def in_order(line: Line, restraints: list[Restraint]) -> tuple[Restraint, ...]:
    """Left to right. Refuses two rigid supports whose shares of one reaction cannot be told."""
    line.require_order([line[restraint.at] for restraint in restraints])
    rigid: dict[tuple[Any, bool], Restraint] = {}
    for restraint in restraints:
        if restraint.k is None:
            other = rigid.setdefault((line[restraint.at], restraint.turns), restraint)
            if other is not restraint:
                raise InputError(
                    f"{other.key} and {restraint.key} are rigid supports at the same point, so "
                    "their reactions cannot be told apart. Remove one, or move it."
                )
    return tuple(sorted(restraints, key=lambda restraint: line[restraint.at].rank or 0))
