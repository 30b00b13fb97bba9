"""The keys of a straight member, read as its theory directs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from sympy import Expr, S

from symmech.algebra.line import NumberLine, Station
from symmech.core import parts
from symmech.core.parts import Distributed, Segment, Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.tables import Choice, listed, only
from symmech.errors import InputError
from symmech.members.model import Hinge, MemberModel, PointLoad, Restraint, Stretch
from symmech.members.reading import Member, covering
from symmech.members.theory import Pair, Theory, Variable
from symmech.notation import dimensions as dim

_SUPPORTS = {
    parts.Pin: "pin",
    parts.Roller: "roller",
    parts.Fixed: "fixed",
    parts.Guided: "guided",
    parts.Spring: "spring",
    parts.RotationalSpring: "rotational_spring",
}


def tables(theory: Theory, segment_keys: str = "", load_keys: str = "") -> dict[str, Choice]:
    """The supports, loads and segments that a theory takes."""
    supports = {}
    for cls, word in _SUPPORTS.items():
        if pairs := _held(theory, cls):
            rate = ["k"] if word.endswith("spring") else []
            supports[word] = cls, " ".join(["at", *rate, *(pair.imposed_key for pair in pairs)])
    loads = {
        pair.noun: (pair.load, f"at {' '.join(pair.senses)} {load_keys}") for pair in theory.pairs
    }
    loads["distributed"] = Distributed, f"start end {' '.join(theory.pairs[0].senses)}"
    found = {"supports": Choice(supports), "loads": Choice(loads)}
    return found | {"segments": only(Segment, f"start end {segment_keys}")}


def _held(theory: Theory, cls: type) -> list[Pair]:
    return [pair for pair in theory.pairs if cls in (*pair.held_by, pair.spring)]


@dataclass(frozen=True)
class Layout:
    """Where everything stands. `segments` pairs each of the problem's own with its range."""

    member: Member
    line: NumberLine
    segments: Sequence[tuple[Any, Stretch]]


@dataclass(frozen=True, kw_only=True)
class MemberProblem(Problem):
    """A kind names its `_theory`, and has a key for each of that theory's properties."""

    _theory: ClassVar[Theory]

    length: Value
    supports: Any = ()
    segments: Any = ()

    def _read(self, scope: Scope) -> Any:
        return self._read_member(scope)[0]

    def _read_member(self, scope: Scope) -> tuple[MemberModel, Layout]:
        theory = self._theory
        member = Member(scope, self.length, theory.noun)
        restraints = _restraints(member, theory, self.supports)
        raw_hinges = enumerate(listed(getattr(self, "hinges", ()), "hinges"), 1)
        hinges = [member.position(raw, f"hinges[{n}]") for n, raw in raw_hinges]
        segments = [
            (part, Stretch(*member.ends(part, f"segments[{n}]"), S.One, f"segments[{n}]"))
            for n, part in enumerate(self.segments, 1)
        ]
        points, spreads = self._read_loads(member)
        structure = [*(r.at for r in restraints), *hinges]
        structure += [end for _, s in segments for end in (s.start, s.end)]
        loaded = [*(p.at for p in points), *(end for s in spreads for end in (s.start, s.end))]
        layout = Layout(member, member.line(structure + loaded), segments)
        given = self._read_properties(layout)
        layout.line.known = scope.known
        model = MemberModel(
            theory,
            layout.line,
            _in_order(layout.line, restraints),
            _hinges(layout.line, theory, hinges),
            tuple(points),
            tuple(spreads),
            {name: stretches for name, stretches in given.items() if stretches},
        )
        _check_hinges(model, scope)
        return model, layout

    def _read_properties(self, layout: Layout) -> Mapping[Variable, Sequence[Stretch]]:
        return {name: self._read_property(layout, name) for name in self._theory.properties}

    def _read_property(self, layout: Layout, name: Variable) -> list[Stretch]:
        """A segment's own value, or else the member's. A multiplier may be zero, and so absent."""
        member, divides = layout.member, self._theory.divides_by(name)

        owners = [self, *(part for part, _ in layout.segments)]
        if all(getattr(owner, name.key, None) is None for owner in owners):
            return []

        def read(owner: Any, stretch: Stretch, key: str) -> Stretch:
            raw = getattr(owner, name.key, None)
            value = S.NaN if raw is None else member.varying(raw, name.dimension, key, "stiffness")
            return replace(stretch, value=value, key=key)

        own = [read(part, s, f"{s.key}.{name.key}") for part, s in layout.segments]
        whole = read(self, Stretch(S.Zero, member.length, S.One), name.key)
        stretches = covering(layout.line, whole, [s for s in own if s.value is not S.NaN])
        found = [s for s in stretches if s.value is not S.NaN and (divides or s.value != 0)]
        for stretch in found:
            member.check_positive(stretch, name.noun)
        return found

    def _read_loads(self, member: Member) -> tuple[list[PointLoad], list[Stretch]]:
        theory, points, spreads = self._theory, [], []
        for number, load in enumerate(getattr(self, "loads", ()), 1):
            key = f"loads[{number}]"
            if isinstance(load, Distributed):
                word, sign = _sense(load, theory.pairs[0], key)
                spread = member.spread(load, getattr(load, word), theory.load.dimension, key, word)
                spreads.append(replace(spread, value=sign * spread.value))
            else:
                pair = next(pair for pair in theory.pairs if isinstance(load, pair.load))
                points.append(self._read_point_load(member, load, pair, key))
        return points, spreads

    def _read_point_load(self, member: Member, load: Any, pair: Pair, key: str) -> PointLoad:
        word, sign = _sense(load, pair, key)
        raw, size = getattr(load, word), pair.effort.dimension
        value = member.scope.read(raw, size, f"{key}.{word}", role="load")
        return PointLoad(member.position(load.at, f"{key}.at"), pair, sign * value, key)


def _sense(load: Any, pair: Pair, key: str) -> tuple[str, int]:
    """The key that gives a load's size, and its sign."""
    given = [word for word in pair.senses if getattr(load, word) is not None]
    if len(given) == 1:
        return given[0], 1 if given[0] == pair.senses[0] else -1
    if len(pair.senses) == 1:
        raise InputError(f'{key}: the key "value" is missing. Add it, positive along +x.')
    positive, negative = pair.senses
    raise InputError(f'{key}: give its size as "{positive}" or as "{negative}", and not both.')


def _restraints(member: Member, theory: Theory, supports: Sequence[Any]) -> list[Restraint]:
    scope, found = member.scope, []
    for number, support in enumerate(supports, 1):
        key, word = f"supports[{number}]", _SUPPORTS[type(support)]
        name = f"{word} support" if word in ("fixed", "guided") else word.replace("_", " ")
        at = member.position(support.at, f"{key}.at")
        for pair in _held(theory, type(support)):
            raw, imposed, k = getattr(support, pair.imposed_key), S.Zero, None
            if raw is not None:
                size = dim.ANGLE if pair.turns else dim.LENGTH
                imposed = scope.read(raw, size, f"{key}.{pair.imposed_key}", role="load")
            if word.endswith("spring"):
                k = scope.positive(support.k, pair.rate_dimension, f"{key}.k", role="stiffness")
            found.append(Restraint(at, pair, imposed, k, name, key))
    return found


def _in_order(line: NumberLine, restraints: Sequence[Restraint]) -> tuple[Restraint, ...]:
    """Left to right. Refuses two rigid supports whose shares of one reaction cannot be told."""
    line.require_order([line[restraint.at] for restraint in restraints])
    rigid: dict[tuple[Station, Pair], Restraint] = {}
    for restraint in (restraint for restraint in restraints if restraint.k is None):
        other = rigid.setdefault((line[restraint.at], restraint.pair), restraint)
        if other is not restraint:
            raise InputError(
                f"{other.key} and {restraint.key} are rigid supports at the same point, so "
                "their reactions cannot be told apart. Remove one, or move it."
            )
    return tuple(sorted(restraints, key=lambda restraint: line[restraint.at].rank or 0))


def _hinges(line: NumberLine, theory: Theory, positions: Sequence[Expr]) -> tuple[Hinge, ...]:
    stations = list(dict.fromkeys(line[position] for position in positions))
    line.require_order(stations)
    if {line.start, line.end} & set(stations):
        raise InputError(
            f"hinges: each must lie inside the {theory.noun}. For a hinged end, use a pin."
        )
    stations.sort(key=lambda station: station.rank or 0)
    return tuple(Hinge(station.expr, theory.pairs[-1]) for station in stations)


def _check_hinges(model: MemberModel, scope: Scope) -> None:
    hinged = {(model.line[hinge.at], hinge.pair) for hinge in model.hinges}
    acting: list[Restraint | PointLoad] = [*model.restraints, *model.point_loads] if hinged else []
    for part in acting:
        if (model.line[part.at], part.pair) in hinged:
            raise InputError(
                f"{part.key}: a moment acts on the hinge at {scope.show(part.at, dim.LENGTH)}, "
                "and it is not clear which side takes it. Move it a little to one side."
            )
