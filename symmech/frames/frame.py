"""The frame as the user describes it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from sympy import Symbol

from symmech.algebra.profiles import Profile
from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.parts import Distributed, Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.tables import Choice, listed
from symmech.errors import InputError, located, quoted
from symmech.frames import geometry, loads, paths
from symmech.frames.extent import Extent
from symmech.frames.layout import Connectivity
from symmech.frames.members import MEMBERS, Arc
from symmech.frames.model import (
    EVERY,
    IN_PLANE,
    Element,
    FrameModel,
    GivenArc,
    Redundant,
    freedoms,
    in_play,
)
from symmech.frames.solution import FrameAnalysis
from symmech.frames.stiffness import SharedInputs, Stiffnesses, read_effects
from symmech.frames.supports import SUPPORTS, datums, read_restraints
from symmech.notation import dimensions as dim

_STIFFNESS = "EI EI_lateral GJ EA GA E G I J A C e section".split()
_REDUNDANTS = {
    "reaction": "", "reaction_moment": "", "axial_force": "N", "shear": "V", "moment": "M",
    "torque": "T", "lateral_shear": "V'", "lateral_moment": "M'",
}  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Frame(Problem):
    """Straight members, bars, arcs and springs between named nodes, in the plane or in space.

    >>> from symmech import Arc, Fixed, Force, Frame
    >>> bar = Frame(
    ...     nodes={"A": ("R", 0), "B": (0, "R")},
    ...     members=[Arc("A", "B", centre=(0, 0), angle="pi/2")],
    ...     supports=[Fixed("A")],
    ...     loads=[Force("B", fy="-F")],
    ... )
    >>> bar.solve().displacement("B", "y")
    -pi*F*R**3/(4*E*I)
    """

    kind: ClassVar[str] = "frame"
    _analysis: ClassVar[type[Analysis]] = FrameAnalysis
    methods: ClassVar[tuple[str, ...]] = ("castigliano",)
    parts: ClassVar[Mapping[str, Choice]] = {
        "members": MEMBERS,
        "supports": SUPPORTS,
        "loads": loads.LOADS,
    }

    nodes: Any
    members: Any
    supports: Any = ()
    loads: Any = ()
    hinges: Any = ()
    effects: Any = ("bending", "torsion")
    redundants: Any = ()
    EI: Value = None
    EI_lateral: Value = None
    GJ: Value = None
    EA: Value = None
    GA: Value = None
    E: Value = None
    G: Value = None
    I: Value = None
    J: Value = None
    A: Value = None
    C: Value = None
    e: Value = None
    section: Value = None

    def _read(self, scope: Scope) -> FrameModel:
        effects, layout = read_effects(self.effects), Connectivity(scope, self.nodes, self.members)
        restraints = read_restraints(scope, self.supports, layout.nodes)
        node_loads = tuple(loads.read_node_loads(scope, self.loads, layout.nodes))
        placed = list(loads.place(self.loads, layout.members, layout.nodes))
        extents = self._extents(scope, layout, layout.backward(restraints), placed)
        spreads = [spread for load in placed for spread in loads.read_spread(load, extents)]
        carried: dict[int, list[Profile]] = {}
        for spread in spreads:
            parts = loads.local_load(extents[spread.member], spread)
            earlier = carried.get(spread.member, [Profile()] * 3)
            carried[spread.member] = [a + b for a, b in zip(earlier, parts, strict=True)]

        level = next(iter(layout.nodes.values())).z
        flat = (
            not any(point.z - level for point in layout.nodes.values())
            and all(extent.path.axes[2].along == (2, 1) for extent in extents)
            and all(in_play(True, r.freedoms) != EVERY for r in restraints)
        )
        used = {k for load in node_loads for k in freedoms(load.vector, load.turns)}
        used |= {k for parts in carried.values() for k, part in enumerate(parts) if part}
        used |= {k for r in restraints if r.imposed for k in r.freedoms}
        loaded = in_play(flat, used)
        hinged, shared = layout.hinged(self.hinges, restraints), SharedInputs()
        readers = [
            Stiffnesses(extent, part, self, key, kind, shared)
            for extent, part, key, kind in zip(
                extents, self.members, layout.keys, layout.kinds, strict=True
            )
        ]
        moving = EVERY if any(reader.inertia for reader in readers) else loaded
        stressed = moving if used else EVERY  # with no loads, any spring rate may be asked for

        elements = []
        for index, reader in enumerate(readers):
            (name, kind, ends), extent = layout.members[index], extents[index]
            stores, load = tuple(reader.stores(effects, stressed)), tuple(carried.get(index, ()))
            given = extent.curve, reader.factors, reader.inertia
            elements.append(
                Element(
                    name, reader.key, kind, ends, hinged[index], extent.path, stores, load, *given
                )
            )
        model = FrameModel(
            layout.nodes,
            tuple(elements),
            tuple(restraints),
            node_loads,
            tuple(spreads),
            effects,
            flat,
            loaded,
            moving,
            datums(scope, restraints) if loaded == IN_PLANE != moving else (),
        )
        with located("redundants"):
            named = [_redundant(scope, model, raw) for raw in listed(self.redundants, "redundants")]
        return replace(model, redundants=tuple(named))

    def _extents(
        self, scope: Scope, layout: Connectivity, backward: list[bool], placed: list[loads.Placed]
    ) -> list[Extent]:
        arcs = [
            part for part, kind in zip(self.members, layout.kinds, strict=True) if kind == "arc"
        ]
        fixed = inputs.names_in(tuple((arc.centre, arc.angle, arc.normal) for arc in arcs))
        used = [entry.expr for entry in scope.entries if not entry.key.startswith("let.")]
        used += [meaning for name, meaning in scope.definitions.items() if name in fixed]
        fixed |= {*inputs.names_in(tuple(used)), *scope.definitions, *scope.measures}
        angle = None if "theta" in fixed else scope.symbols.fresh("theta")
        t = Symbol(
            next(n for n in ("theta", "psi", "phi", "chi", "t'") if n not in fixed), real=True
        )
        # What varies is best left in the user's own coordinate.
        varying = {index for load in placed if _load_varies(load.load) for index, _ in load.members}
        shared = _varies(tuple(getattr(self, key) for key in _STIFFNESS))
        found = []
        for index, part in enumerate(self.members):
            key = layout.keys[index]
            own = _varies(tuple(getattr(part, word, None) for word in _STIFFNESS))
            reverse = backward[index] and not (shared or own or index in varying)
            if layout.kinds[index] == "arc":
                found.append(_arc(scope, layout, index, t, angle, reverse))
            else:
                with located(key):
                    found.append(Extent(scope, paths.straight(scope, layout.chord(index), reverse)))
        return found


def _load_varies(load: Distributed) -> bool:
    sizes = load.fx, load.fy, load.fz, load.normal
    return _varies(sizes) or any(isinstance(size, tuple) for size in sizes)


def _varies(raw: object) -> bool:
    return not inputs.names_in(raw).isdisjoint(("x", "theta"))


def _arc(
    scope: Scope, layout: Connectivity, index: int, t: Symbol, theta: Symbol | None, backward: bool
) -> Extent:
    part, key = layout.parts[index], layout.keys[index]
    assert isinstance(part, Arc)
    centre = layout.points.get(str(part.centre).strip()) or geometry.read_vector(
        scope, part.centre, dim.LENGTH, f"{key}.centre"
    )
    start, end = (layout.points[node] for node in layout.ends[index])
    if isinstance(part.centre, tuple) and len(part.centre) == 2 and part.normal is None:
        centre = replace(centre, z=start.z)
    raw = "z" if part.normal is None else part.normal
    normal = geometry.read_direction(scope, raw, f"{key}.normal")
    angle = None if part.angle is None else scope.read(part.angle, dim.ANGLE, f"{key}.angle")
    with located(key):
        path = paths.circular(scope, (start, end), centre, normal, angle, t, backward)
    return Extent(scope, path, GivenArc(centre, normal, angle, theta))


def _redundant(scope: Scope, model: FrameModel, raw: object) -> Redundant:
    found = re.fullmatch(r"\s*(\w+)\(([^,()]+)(?:,([^,()]+))?\)\s*", str(raw)[:200])
    if not found or found[1] not in _REDUNDANTS or not (found[3] or found[1] == "reaction_moment"):
        raise InputError(
            f"{quoted(raw)} is not a reaction or a force at a member's end. Write it as "
            '"reaction(B, y)", "reaction_moment(A, z)", "axial_force(A, C)" or "moment(B, C)".'
        )
    text, node, other = found[0].strip(), model.node(found[2]), (found[3] or "z").strip()
    if action := _REDUNDANTS[found[1]]:
        return Redundant(text, node, model.member(node, other, action != "N"), action)
    direction = geometry.read_direction(scope, other, text)
    return Redundant(text, node, None, turns=found[1] != "reaction", direction=direction)
