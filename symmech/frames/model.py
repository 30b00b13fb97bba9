"""A frame once its inputs are read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sympy import Expr, S, Symbol

from symmech.algebra.frac import Frac
from symmech.algebra.profiles import Profile
from symmech.errors import InputError, quoted, suggest
from symmech.frames.paths import Path
from symmech.frames.vectors import Vector
from symmech.sections.shape import Shape

#: Freedoms 0 to 2 move along x, y and z, and 3 to 5 turn about them. In a flat frame these two
#: sets meet only in a section with inclined axes, and one that carries no load needs no support.
IN_PLANE, OUT_OF_PLANE = frozenset({0, 1, 5}), frozenset({2, 3, 4})
EVERY = IN_PLANE | OUT_OF_PLANE


@dataclass(frozen=True, eq=False)
class StoredEnergy:
    """One term of a member's energy: half the integral of first * second / stiffness."""

    effect: str
    first: str
    second: str
    counted: bool
    find_stiffness: Callable[[], Expr]  # put off, since a section may take long over it

    @cached_property
    def stiffness(self) -> Expr:
        return self.find_stiffness()


class Factors(NamedTuple):
    """A stiffness as given: modulus * measure / divisor. A section may stand for the last two."""

    modulus: Expr  # or the whole product
    measure: Expr | Shape = S.One
    divisor: Expr | Shape = S.One


class GivenArc(NamedTuple):
    """An arc as it was given."""

    centre: Vector
    normal: Vector
    angle: Expr | None
    theta: Symbol | None  # what its section's sizes call x/R


class Inertia(NamedTuple):
    """What bends a section whose principal axes are inclined, in the path's coordinate."""

    E: Expr
    I_x: Expr
    I_y: Expr
    I_xy: Expr


@dataclass(frozen=True, eq=False)
class Element:
    name: str
    key: str
    kind: str  # beam, arc, bar or spring
    nodes: tuple[str, str]
    hinged: tuple[bool, bool]
    path: Path
    stores: tuple[StoredEnergy, ...]
    load: tuple[Profile, ...]  # per unit length, in the path's axes; empty if it has none
    curve: GivenArc | None
    #: By action, with "e" for a thick arc, and "k" alone for a spring. Empty if it is rigid.
    factors: Mapping[str, Factors]
    inertia: Inertia | None

    @property
    def bends(self) -> bool:
        return self.kind in ("beam", "arc")

    @property
    def origin(self) -> str:
        """The node from which its coordinate is measured."""
        return self.nodes[self.path.backward]

    @cached_property
    def load_resultants(self) -> tuple[list[Profile], list[Profile]]:
        """The force at t, and its moment about t = 0, due to the load between the two."""
        path = self.path
        scale = path.scale * -path.sense
        force, moment = (
            [path.along.running(part) * scale for part in parts]
            for parts in (self.load, path.moment_of(self.load))
        )
        return force, moment

    @cached_property
    def load_actions(self) -> Mapping[str, Profile]:
        return self.path.actions(*self.load_resultants)


@dataclass(frozen=True, eq=False)
class Restraint:
    """One reaction, and its condition: movement = imposed - reaction / k."""

    node: str
    turns: bool
    direction: Vector
    imposed: Frac
    k: Expr | None  # None if rigid
    support: str
    key: str

    @property
    def freedoms(self) -> set[int]:
        return freedoms(self.direction, self.turns)


@dataclass(frozen=True, eq=False)
class NodeLoad:
    node: str
    turns: bool  # a couple, rather than a force
    vector: Vector
    key: str = ""
    member: Element | None = None  # for a couple on one member's side of a hinge


@dataclass(frozen=True)
class SpreadLoad:
    """One member's part of a load, to describe, draw and verify. Each element holds its total."""

    chain: Sequence[tuple[int, bool]]  # the load's members, and whether it runs against each
    link: int  # this member's place among them
    given: Mapping[str, Expr | tuple[Expr, Expr]]  # in x along the chain, or at its two ends
    intensity: Mapping[str, Expr]  # by key (fx, fy, fz, normal), in the path's coordinate
    projected: bool
    key: str

    @property
    def member(self) -> int:
        return self.chain[self.link][0]

    def ends(self, word: str, path: Path) -> tuple[Frac, Frac] | None:
        """For a linear change, the intensity at t = 0 and at the other end."""
        along = path.along
        value = along.field(self.intensity[word])
        if not value.is_polynomial_in(along.t) or len(value.coefficients(along.t)) != 2:
            return None
        return value.at(along.t, along.field.zero), value.at(along.t, along.end)


@dataclass(frozen=True)
class Redundant:
    """A force that the user names as redundant: a reaction, or an action at a member's end."""

    text: str
    node: str
    member: Element | None
    action: str = ""
    turns: bool = False
    direction: Vector | None = None


@dataclass(frozen=True)
class FrameModel:
    nodes: Mapping[str, Vector]  # those that members join
    elements: tuple[Element, ...]
    restraints: tuple[Restraint, ...]
    node_loads: tuple[NodeLoad, ...]
    spread_loads: tuple[SpreadLoad, ...]
    effects: tuple[str, ...]
    flat: bool
    loaded: frozenset[int]  # the freedoms in which loads act, and which must be held
    freedoms: frozenset[int]  # those that come into play
    #: Where a plane frame that bends sideways is kept in its plane, if nothing else does that.
    datums: tuple[Restraint, ...] = ()
    redundants: tuple[Redundant, ...] = ()

    def node(self, name: str) -> str:
        return find_node(self.nodes, name)

    def member(self, node: str, other: str, bending: bool) -> Element:
        names = [(e.name, e.kind, e.nodes) for e in self.elements]
        return self.elements[find_member(names, self.node(node), other, bending)]


def freedoms(vector: Vector, turns: bool) -> set[int]:
    return {k + 3 * turns for k, part in enumerate(vector) if part}


def in_play(flat: bool, used: Iterable[int]) -> frozenset[int]:
    used = set(used)
    if not flat or (used & IN_PLANE and used & OUT_OF_PLANE):
        return EVERY
    return OUT_OF_PLANE if used & OUT_OF_PLANE else IN_PLANE


def find_node(nodes: Iterable[str], raw: object) -> str:
    name = str(raw).strip()
    if name not in nodes:
        raise InputError(f"no member has a node {quoted(name)}. {suggest(name, nodes)}")
    return name


def find_member(
    members: Iterable[tuple[str, str, tuple[str, str]]], node: str, other: str, bending: bool
) -> int:
    """The member from a node to another, or by its name. Each is given as name, kind and nodes."""
    near = [(n, *member) for n, member in enumerate(members) if node in member[2]]
    found = [m for m in near if m[3] in ((node, other), (other, node))]
    found = found or [m for m in near if m[1] == other]
    if not found:
        options = ", ".join(name for _, name, _, _ in near)
        raise InputError(
            f"no member joins {quoted(node)} to {quoted(other)}. Name the two ends of one member; "
            f"those at {quoted(node)} are {options}."
        )
    # Of an arch and its tie, the arch is meant where bending is, and the tie otherwise.
    ranks = [((kind in ("beam", "arc")) != bending, ends[0] != node) for _, _, kind, ends in found]
    best = [member for member, rank in zip(found, ranks, strict=True) if rank == min(ranks)]
    if len(best) > 1:
        raise InputError(
            f"{len(best)} members join {quoted(node)} to {quoted(other)}. Put the name of one in "
            f"place of the second node: {', '.join(member[1] for member in best)}."
        )
    return best[0][0]
