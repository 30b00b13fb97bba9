"""The beam as the user describes it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from sympy import Expr, S

from symmech.algebra.line import Line
from symmech.beams.model import SUPPORTS, BeamModel, PointLoad, in_order, read_restraints
from symmech.beams.solution import BeamSolution
from symmech.beams.stiffness import rigidity
from symmech.core.member import Member, Stretch, covering
from symmech.core.parts import Couple, Distributed, Force, Segment, Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.solution import Solution
from symmech.core.tables import Choice, listed, only
from symmech.errors import InputError
from symmech.notation import dimensions as dim

_LOADS = Choice(
    {
        "force": (Force, "at up down"),
        "couple": (Couple, "at ccw cw"),
        "distributed": (Distributed, "start end up down"),
    }
)


@dataclass(frozen=True, kw_only=True)
class Beam(Problem):
    """A straight beam from x = 0 to x = length, with small deflections in one plane.

    >>> from symmech import Beam, Fixed, Force
    >>> beam = Beam(length="l", supports=[Fixed(0)], loads=[Force("l", down="F")])
    >>> beam.solve().deflection("l")
    -F*l**3/(3*E*I)
    """

    kind: ClassVar[str] = "beam"
    methods: ClassVar[tuple[str, ...]] = ("singularity", "castigliano")
    parts: ClassVar[Mapping[str, Choice]] = {
        "supports": SUPPORTS,
        "loads": _LOADS,
        "segments": only(Segment, "start end EI E I section GA"),
    }

    length: Value
    supports: Any = ()
    loads: Any = ()
    hinges: Any = ()
    segments: Any = ()
    EI: Value = None
    E: Value = None
    I: Value = None
    section: Value = None
    GA: Value = None

    def _solve(self, method: str | None) -> Solution:
        if method == "castigliano":
            from symmech.beams.castigliano import CastiglianoSolution

            return CastiglianoSolution(self)
        return BeamSolution(self)

    def _read(self, scope: Scope) -> BeamModel:
        member = Member(scope, self.length, "beam")
        restraints = read_restraints(member, self.supports)
        hinges = [
            member.position(raw, f"hinges[{n}]")
            for n, raw in enumerate(listed(self.hinges, "hinges"), 1)
        ]
        ranges = [member.ends(part, f"segments[{n}]") for n, part in enumerate(self.segments, 1)]
        points, spreads = self._read_loads(member)
        structure = [
            *(r.at for r in restraints),
            *hinges,
            *(end for pair in ranges for end in pair),
        ]
        loaded = [*(p.at for p in points), *(end for s in spreads for end in (s.start, s.end))]
        line = member.line(structure + loaded)
        bending = rigidity(member, line, self, ranges)
        shear = self._read_shear(member, line, ranges)
        line.known = scope.known
        model = BeamModel(
            line,
            in_order(line, restraints),
            _hinges(line, hinges),
            tuple(points),
            tuple(spreads),
            bending,
            shear,
        )
        _check_hinges(model, scope)
        return model

    def _read_loads(self, member: Member) -> tuple[list[PointLoad], list[Stretch]]:
        points, spreads = [], []
        for number, load in enumerate(self.loads, 1):
            key, turns = f"loads[{number}]", isinstance(load, Couple)
            words = ("ccw", "cw") if turns else ("up", "down")
            given = [word for word in words if getattr(load, word) is not None]
            if len(given) != 1:
                raise InputError(
                    f'{key}: give its size as "{words[0]}" or as "{words[1]}", and not both.'
                )
            raw, sign = getattr(load, given[0]), 1 if given[0] == words[0] else -1
            if isinstance(load, Distributed):
                spread = member.spread(load, raw, dim.INTENSITY, key, given[0])
                spreads.append(replace(spread, value=sign * spread.value))
            else:
                size = member.scope.read(
                    raw, dim.MOMENT if turns else dim.FORCE, f"{key}.{given[0]}", role="load"
                )
                points.append(
                    PointLoad(member.position(load.at, f"{key}.at"), turns, sign * size, key)
                )
        return points, spreads

    def _read_shear(
        self, member: Member, line: Line, ranges: list[tuple[Expr, Expr]]
    ) -> tuple[Stretch, ...]:
        def read(raw: Value, start: Expr, end: Expr, key: str) -> Stretch:
            value = S.Infinity if raw is None else member.varying(raw, dim.FORCE, key, "stiffness")
            return Stretch(start, end, value, key)

        parts = enumerate(zip(self.segments, ranges, strict=True), 1)
        own = [
            read(part.GA, *ends, f"segments[{n}].GA")
            for n, (part, ends) in parts
            if part.GA is not None
        ]
        if not own and self.GA is None:
            return ()
        stretches = covering(line, read(self.GA, S.Zero, member.length, "GA"), own)
        for stretch in stretches:
            if stretch.value is not S.Infinity:
                member.check_positive(stretch)
        return tuple(stretches)


def _hinges(line: Line, hinges: list[Expr]) -> tuple[Expr, ...]:
    stations = [line[hinge] for hinge in hinges]
    line.require_order(stations)
    if len(set(stations) - {line.start, line.end}) < len(stations):
        raise InputError(
            "hinges: each must lie inside the beam, at a point of its own. For a hinged end, use a "
            "pin."
        )
    return tuple(station.expr for station in sorted(stations, key=lambda s: s.rank or 0))


def _check_hinges(model: BeamModel, scope: Scope) -> None:
    hinges = {model.line[hinge] for hinge in model.hinges}
    parts: list[Any] = [*model.restraints, *model.point_loads] if hinges else []
    for part in parts:
        if part.turns and model.line[part.at] in hinges:
            raise InputError(
                f"{part.key}: a moment acts on the hinge at {scope.show(part.at, dim.LENGTH)}, "
                "and it is not clear which side takes it. Move it a little to one side."
            )
