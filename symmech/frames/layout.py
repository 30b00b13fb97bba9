"""How the members join: their nodes, names and hinges, and the end each is measured from."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from symmech.core.scope import Scope
from symmech.core.tables import listed
from symmech.errors import InputError, MechanismError, located, quoted, suggest
from symmech.frames import geometry
from symmech.frames.members import Arc, Link, Straight
from symmech.frames.model import Restraint, find_node
from symmech.frames.vectors import Vector
from symmech.notation import dimensions as dim


class Connectivity:
    def __init__(
        self, scope: Scope, nodes: object, members: Sequence[Link | Straight | Arc]
    ) -> None:
        if not isinstance(nodes, Mapping) or not nodes:
            raise InputError(
                "nodes: expected a table of points, as [nodes] followed by lines such as  "
                "A = [0, 0]."
            )
        if not members:
            raise InputError(
                'members: there are none. Add  members = [{ start = "A", end = "B" }].'
            )
        listed(tuple(nodes), "nodes")
        self.scope, self.parts = scope, members
        self.points = {
            str(name).strip(): self._point(str(name), raw) for name, raw in nodes.items()
        }
        self.keys = [f"members[{n}]" for n in range(1, len(members) + 1)]
        self.kinds = [_kind(part) for part in members]
        self.ends = [
            (self._end(part.start, f"{key}.start"), self._end(part.end, f"{key}.end"))
            for part, key in zip(members, self.keys, strict=True)
        ]
        self.near: dict[str, list[int]] = {}
        for index, ends in enumerate(self.ends):
            for node in ends:
                self.near.setdefault(node, []).append(index)
        self.nodes = {name: point for name, point in self.points.items() if name in self.near}
        self.members = list(zip(self._names(), self.kinds, self.ends, strict=True))
        self._check_joined()
        self._keep_apart()

    def _point(self, name: str, raw: object) -> Vector:
        if name in ("members", "supports", "loads", "find", "effects", "hinges", "assume", "title"):
            raise InputError(
                f"nodes.{name}: this line stands below [nodes], so TOML puts it in that table. "
                "Move it above the first [heading]."
            )
        _check_name(name, "nodes")
        return geometry.read_vector(self.scope, raw, dim.LENGTH, f"nodes.{name}")

    def _end(self, raw: object, key: str) -> str:
        name = str(raw).strip()
        if name not in self.points:
            raise InputError(
                f"{key}: there is no node {quoted(name)}. {suggest(name, self.points)}"
            )
        return name

    def _names(self) -> list[str]:
        names = [
            str(part.name).strip() if part.name is not None else joined_name(*ends)
            for part, ends in zip(self.parts, self.ends, strict=True)
        ]
        for name, key in zip(names, self.keys, strict=True):
            _check_name(name, f"{key}.name")
        counts, seen = Counter(names), Counter[str]()
        for index, name in enumerate(names):
            if counts[name] > 1:
                if self.parts[index].name is not None:
                    raise InputError(
                        f"{self.keys[index]}.name: two members are named {quoted(name)}. Rename "
                        "one."
                    )
                seen[name] += 1
                names[index] = f"{name}_{seen[name]}"
        return names

    def chord(self, index: int) -> Vector:
        start, end = self.ends[index]
        return self.points[end] - self.points[start]

    def depths(self, root: str) -> dict[str, int]:
        """How many members lie between each node and the root."""
        found, queue = {root: 0}, [root]
        for node in queue:
            for other in (end for index in self.near[node] for end in self.ends[index]):
                if other not in found:
                    found[other] = found[node] + 1
                    queue.append(other)
        return found

    def _check_joined(self) -> None:
        reached = self.depths(self.ends[0][0])
        for index, (name, kind, ends) in enumerate(self.members):
            if ends[0] not in reached:
                raise MechanismError(
                    f"{self.keys[index]}: {quoted(name)} is detached: no chain of members connects "
                    f"it to {quoted(self.members[0][0])}. Members join only at the nodes that they "
                    "share, so split a member where another meets it."
                )
            if kind != "arc" and self.chord(index).is_zero():
                raise InputError(
                    f"{self.keys[index]}: its length is zero, since {quoted(ends[0])} and "
                    f"{quoted(ends[1])} are the same point. Move one of them."
                )

    def _keep_apart(self) -> None:
        """Two beams in one line do not overlap, which settles the order of their nodes."""
        scope = self.scope
        for node, near in self.near.items():
            spokes = [
                self.chord(index) * (1 if self.ends[index][0] == node else -1)
                for index in near
                if self.kinds[index] == "beam"
            ]
            for first, second in combinations(spokes, 2):
                for a, b in zip(first, second, strict=True):
                    signs = (scope.known.sign(a), scope.known.sign(b)) if a and b else (0, 0)
                    if signs.count(None) == 1 and first.cross(second).is_zero():
                        gap = a * -signs[1] if signs[1] else b * -(signs[0] or 0)
                        geometry.assumed_sign(scope, gap)

    def hinged(self, raw: object, restraints: Iterable[Restraint]) -> list[tuple[bool, bool]]:
        """For each member, whether its two ends turn freely."""
        with located("hinges"):
            shared = {find_node(self.nodes, node) for node in listed(raw, "hinges")}
        clamped = {restraint.node for restraint in restraints if restraint.turns}
        found = []
        for part, key, ends in zip(self.parts, self.keys, self.ends, strict=True):
            own = {str(node).strip() for node in listed(getattr(part, "hinges", None), key)}
            for node in sorted(own - set(ends)):
                raise InputError(
                    f"{key}.hinges: {quoted(node)} is not one of its ends. {suggest(node, ends)}"
                )
            # A lone beam's end is free already, and its rotation is then the node's.
            start, end = (
                node in own | shared and (node in clamped or self._beams_at(node) > 1)
                for node in ends
            )
            found.append((start, end))
        return found

    def _beams_at(self, node: str) -> int:
        return sum(self.kinds[index] in ("beam", "arc") for index in self.near[node])

    def backward(self, restraints: Sequence[Restraint]) -> list[bool]:
        """Whether each member is best measured from its end: a book works in from a free end."""
        clamps = [r.node for r in restraints if r.turns and r.k is None]
        depths = self.depths(clamps[0]) if clamps else {}
        held = {restraint.node for restraint in restraints}

        def merit(node: str, kind: str) -> tuple[int, ...]:
            lone = self._beams_at(node) == 1
            waves = sum(len(part.atoms()) for part in self.points[node]) if kind == "arc" else 0
            return lone and node not in held, -waves, depths.get(node, lone)

        return [merit(end, kind) > merit(start, kind) for _, kind, (start, end) in self.members]


def joined_name(start: str, end: str) -> str:
    return start + end if len(start) == len(end) == 1 else f"{start}_{end}"


def _check_name(name: str, key: str) -> None:
    if not name.strip() or not name.isprintable() or set(name) & set(",()[]'\""):
        raise InputError(
            f"{key}: {quoted(name)} could not be named in a query. Use no commas, brackets or "
            "quotation marks."
        )


def _kind(part: object) -> str:
    if isinstance(part, Link):
        return "bar" if part.k is None else "spring"
    return "arc" if isinstance(part, Arc) else "beam"
