"""Forces and couples at nodes, and loads spread along members."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sympy import Expr, S, pi

from symmech.algebra.echelon import reciprocal
from symmech.algebra.profiles import Kernel, Profile
from symmech.core.parts import Couple, Distributed, Force
from symmech.core.scope import Scope
from symmech.core.tables import Choice
from symmech.errors import InputError, located, quoted
from symmech.frames import geometry
from symmech.frames.extent import Extent
from symmech.frames.model import NodeLoad, SpreadLoad, find_member, find_node
from symmech.frames.vectors import AXES, Vector
from symmech.members.model import Stretch
from symmech.notation import dimensions as dim
from symmech.notation.operations import X

LOADS = Choice(
    {
        "force": (Force, "at fx fy fz"),
        "couple": (Couple, "at mx my mz"),
        "distributed": (Distributed, "on fx fy fz normal projected"),
    }
)
_SPREAD = ("fx", "fy", "fz", "normal")
Members = Sequence[tuple[str, str, tuple[str, str]]]


def read_node_loads(
    scope: Scope, loads: Iterable[Force | Couple | Distributed], nodes: Iterable[str]
) -> Iterator[NodeLoad]:
    for number, load in enumerate(loads, 1):
        if not isinstance(load, Distributed):
            key, turns = f"loads[{number}]", isinstance(load, Couple)
            with located(f"{key}.at"):
                node = find_node(nodes, load.at)
            words = ["fm"[turns] + axis for axis in AXES]
            given, size = _given(load, words, key), dim.MOMENT if turns else dim.FORCE
            parts = (
                scope.read(given[w], size, f"{key}.{w}", role="load") if w in given else S.Zero
                for w in words
            )
            vector = Vector(*(scope.field(geometry.in_sines(part)) for part in parts))
            yield NodeLoad(node, turns, vector, key)


def _given(load: object, words: Sequence[str], key: str) -> dict[str, object]:
    found = {word: raw for word in words if (raw := getattr(load, word, None)) is not None}
    if not found:
        raise InputError(f"{key}: it has no size. Give at least one of {', '.join(words)}.")
    return found


@dataclass(frozen=True)
class Placed:
    """A distributed load and its members, each with whether the load runs from end to start."""

    load: Distributed
    key: str
    members: list[tuple[int, bool]]


def place(
    loads: Iterable[Force | Couple | Distributed], members: Members, nodes: Iterable[str]
) -> Iterator[Placed]:
    for number, load in enumerate(loads, 1):
        if isinstance(load, Distributed):
            key = f"loads[{number}]"
            with located(f"{key}.on"):
                yield Placed(load, key, list(_route(load.on, members, nodes)))


def _route(raw: object, members: Members, nodes: Iterable[str]) -> Iterator[tuple[int, bool]]:
    if not isinstance(raw, tuple):
        raw = next(((ends[0], name) for name, _, ends in members if name == str(raw)), raw)
    if not isinstance(raw, tuple) or len(raw) < 2:
        raise InputError('expected the nodes at the ends of a member, as  on = ["A", "B"].')
    for first, second in pairwise(raw):
        node = find_node(nodes, first)
        index = find_member(members, node, str(second).strip(), bending=True)
        name, kind, ends = members[index]
        if kind not in ("beam", "arc"):
            raise InputError(
                f"{quoted(name)} is a {kind}, which takes loads only at its ends. Make it a beam "
                "with `hinges` at both ends."
            )
        yield index, ends[0] != node


def read_spread(placed: Placed, extents: Sequence[Extent]) -> Iterator[SpreadLoad]:
    """Along a chain of members, x and a linear change run on from one to the next."""
    load, key = placed.load, placed.key
    projected = load.projected
    if not isinstance(projected, bool | None):
        raise InputError(f"{key}.projected: expected true or false.")
    before, whole = S.Zero, sum(extents[index].length for index, _ in placed.members)
    for link, (index, reverse) in enumerate(placed.members):
        extent, given, intensity = extents[index], {}, {}
        for word, raw in _given(load, _SPREAD, key).items():
            value = given[word] = _intensity(extent, raw, f"{key}.{word}")
            if isinstance(value, tuple):
                value = value[0] + (value[1] - value[0]) * X / whole
            value = value.xreplace({X: X + before})
            extent.check_finite(Stretch(S.Zero, extent.length, value, f"{key}.{word}"))
            sign = -1 if reverse and word == "normal" else 1
            intensity[word] = extent.in_t(value, reverse) * sign
        before += extent.length
        yield SpreadLoad(placed.members, link, given, intensity, bool(projected), key)


def _intensity(extent: Extent, raw: object, key: str) -> Expr | tuple[Expr, Expr]:
    if not isinstance(raw, tuple):
        return extent.varying(raw, dim.INTENSITY, key, "load")
    if len(raw) != 2:
        raise InputError(
            f"{key}: a list gives the intensity at the start and at the end. Give two values."
        )
    first, last = (extent.scope.read(item, dim.INTENSITY, key, role="load") for item in raw)
    return first, last


def local_load(extent: Extent, spread: SpreadLoad) -> list[Profile]:
    """The load on each unit of length, in the path's axes."""
    path, field = extent.path, extent.scope.field
    total = [Profile()] * 3
    for word, value in spread.intensity.items():
        size = path.along.split(field(geometry.in_sines(value)))
        if word == "normal":
            cosine, sine = path.bend
            parts = [-(size * sine), size * cosine, Profile()]
        else:
            direction = Vector.axis(field, AXES.index(word[1]))
            if spread.projected:
                with located(f"{spread.key}.projected"):
                    size *= _projection(extent, direction)
            parts = [size * axis.dot(direction) for axis in path.axes]
        total = [a + b for a, b in zip(total, parts, strict=True)]
    return total


def _projection(extent: Extent, direction: Vector) -> Profile:
    """The share of the member's length that the load sees."""
    scope, path = extent.scope, extent.path
    tangent, normal, third = path.axes
    if not path.turn:
        across = (tangent * path.length).cross(direction)
        if across.is_zero():
            return Profile()
        return Profile({Kernel(): geometry.length(scope, across) * reciprocal(path.length)})
    if third.cross(direction).is_zero():
        return Profile({Kernel(): scope.field.one})
    cosine, sine = path.bend
    share = cosine * normal.dot(direction) - sine * tangent.dot(direction)
    ends = [path.along.value(share, t) for t in (scope.field.zero, path.along.end)]
    sizes = [end for end in ends if not end.is_zero()] or [
        path.along.value(share, path.along.end / 2)
    ]
    signs = [geometry.length(scope, direction * size) / size for size in sizes]
    words = "the arc overhangs itself, or leans, as the load sees it. Split it where it turns back."
    if not third.dot(direction).is_zero() or not (signs[0] - signs[-1]).is_zero():
        raise InputError(words)
    scope.require(path.along.end.expr, pi, words.__str__, strict=False)
    return share * signs[0]
