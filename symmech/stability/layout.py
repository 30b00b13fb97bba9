"""A column without its scale: length 1, and reference stiffness 1.

Its buckling depends on the load only through u = l sqrt(P / EI).
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from sympy import Expr, S, Symbol

from symmech.algebra.line import Station
from symmech.algebra.linear import Elimination, Form, accumulate
from symmech.core.scope import Scope
from symmech.errors import MechanismError
from symmech.members.homogeneous import RIGID
from symmech.members.model import MemberModel
from symmech.members.theories.bending import EI


@dataclass(frozen=True)
class Node:
    """An end, a support, a hinge or a step. Its stiffnesses run from 0 to `RIGID`."""

    lateral: Expr  # k l^3 / EI
    turning: Expr  # k l / EI
    hinge: bool = False


@dataclass(frozen=True)
class Span:
    length: Expr
    stiffness: Expr


@dataclass(frozen=True)
class Layout:
    nodes: tuple[Node, ...]
    spans: tuple[Span, ...]

    @property
    def parameters(self) -> list[Expr]:
        found = [k for node in self.nodes for k in (node.lateral, node.turning) if k is not RIGID]
        return found + [value for span in self.spans for value in (span.length, span.stiffness)]

    @property
    def symbols(self) -> list[Symbol]:
        return sorted({s for value in self.parameters for s in value.free_symbols}, key=str)

    def at(self, values: Mapping[Symbol, Expr]) -> Layout:
        nodes = (
            replace(n, lateral=n.lateral.xreplace(values), turning=n.turning.xreplace(values))
            for n in self.nodes
        )
        spans = (Span(s.length.xreplace(values), s.stiffness.xreplace(values)) for s in self.spans)
        return Layout(tuple(nodes), tuple(spans))

    @property
    def ends(self) -> tuple[str, str] | None:
        """ "fixed", "pinned", "guided" or "free" at each end, for a plain uniform column."""
        words = {
            (RIGID, RIGID): "fixed",
            (RIGID, S.Zero): "pinned",
            (S.Zero, RIGID): "guided",
            (S.Zero, S.Zero): "free",
        }
        first, last = (words.get((n.lateral, n.turning)) for n in (self.nodes[0], self.nodes[-1]))
        return (first, last) if first and last and len(self.spans) == 1 else None


def lay_out(scope: Scope, model: MemberModel, reference: Expr) -> tuple[Layout, tuple[Expr, ...]]:
    """The layout, and the position of each of its nodes."""
    line, field, length = model.line, scope.field, model.line.end.frac
    jointed = {line[hinge.at] for hinge in model.hinges}
    held: dict[tuple[Station, bool], Expr] = {}
    for r in model.restraints:
        place = line[r.at], r.pair.turns
        if r.k is None or held.get(place) is RIGID:
            held[place] = RIGID
        else:
            rate = field(r.k) * length ** (1 if r.pair.turns else 3) / field(reference)
            held[place] = (rate + field(held.get(place, S.Zero))).expr
    ratios = {line[s.start]: (field(s.value) / field(reference)).expr for s in model.properties[EI]}
    stations, nodes, stiffnesses = [], [], [S.Zero]
    for station in line.chain:
        lateral, turning = (held.get((station, turns), S.Zero) for turns in (False, True))
        node = Node(lateral, turning, station in jointed)
        ratio = ratios.get(station, stiffnesses[-1])
        if node != Node(S.Zero, S.Zero) or ratio != stiffnesses[-1] or station is line.end:
            stations.append(station)
            nodes.append(node)
            stiffnesses.append(ratio)
    spans = (
        Span(((stations[k + 1].frac - stations[k].frac) / length).expr, stiffnesses[k + 1])
        for k in range(len(stations) - 1)
    )
    return Layout(tuple(nodes), tuple(spans)), tuple(station.expr for station in stations)


def check_held(layout: Layout, scope: Scope) -> None:
    """Refuses a column that can move without bending, and so carries no load at all."""
    field, system = scope.field, Elimination(scope.field)
    offset: Form = {"shift": field.one}
    slope: Form = {"turn": field.one}
    unknowns: list[Hashable] = ["shift", "turn"]
    for k, node in enumerate(layout.nodes):
        if node.lateral != 0:
            system.impose(offset)
        if node.turning != 0:
            system.impose(slope)
        if node.hinge:
            slope = {k: field.one}
            unknowns.append(k)
        if k < len(layout.spans):
            accumulate(offset, slope, field(layout.spans[k].length))
    if system.free(unknowns):
        if not any(node.lateral != 0 for node in layout.nodes):
            cause = "nothing stops it moving sideways. Add a pin, a fixed support or a spring"
        elif len(unknowns) > 2:
            cause = "it can fold or swing without bending. Add a support, or remove a hinge"
        else:
            cause = "it can swing about its one support. Add another, or fix it against rotation"
        raise MechanismError(f"supports: the column is a mechanism: {cause}.")
