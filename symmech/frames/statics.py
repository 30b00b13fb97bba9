"""Equilibrium of every joint: the forces on it sum to zero, and so do the moments.

The unknowns are the reactions, and each member's internal forces at the end from which it is
measured. Those that the equations leave free are the redundants.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from symmech.algebra.echelon import Echelon
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination, Form, accumulate
from symmech.algebra.profiles import Profile
from symmech.errors import InputError, MechanismError, quoted
from symmech.frames.model import Element, FrameModel, NodeLoad, Redundant
from symmech.frames.paths import ACTIONS
from symmech.frames.vectors import AXES, Vector
from symmech.members.least_work import ForceSystem


def sense(element: Element, node: str, action: str) -> int:
    """The sign that an internal force takes when the member is walked from this node."""
    return -1 if node != element.nodes[0] and action in ("M", "V'") else 1


class Statics:
    def __init__(self, model: FrameModel, field: Field, freedoms: frozenset[int]) -> None:
        self.model, self.field, self.freedoms = model, field, freedoms
        named = model.redundants if freedoms == model.freedoms else ()
        columns = dict(self._columns())
        for redundant in named:
            for unknown, weight in self._definition(redundant).items():
                columns[unknown][redundant] = weight
        rows: dict[Hashable, None] = {(n, k): None for n in model.nodes for k in freedoms if k < 3}
        rows |= dict.fromkeys(self._turning_rows())
        rows |= dict.fromkeys([*(row for column in columns.values() for row in column), *named])
        self._rows, self._named = rows, named
        self._profiles: dict[tuple[ForceSystem, Element, str], Profile] = {}
        self._system = Echelon(self.field, rows, columns)
        #: These carry none of the frame's own loads: they only say what z is measured from.
        self.datums = [r for r in model.datums if r not in self._system.free]
        self._check_held(model.loaded if freedoms == model.freedoms else freedoms)
        #: Each redundant's own system: a unit value of it, and nothing else applied.
        self.redundants: dict[Hashable, ForceSystem] = {
            r: self._balanced({r: -self.field.one}) for r in named
        }
        for unknown in self._system.free:
            if unknown not in model.datums:
                self.redundants[unknown] = self._balanced(
                    columns[unknown], {unknown: self.field.one}
                )

    # ---- the equations

    def _actions(self, element: Element) -> list[str]:
        names = ACTIONS if element.bends else {"N": ACTIONS["N"]}
        return [name for name, (place, _) in names.items() if place in self.freedoms]

    def _columns(self) -> Iterator[tuple[Hashable, Form]]:
        """Beams and clamps first, so that props, ties and springs become the redundants."""
        model = self.model
        held = [r for r in model.restraints if r.freedoms <= self.freedoms]
        counts = {r.key: sum(other.key == r.key for other in held) for r in held}
        order = {key: n for n, key in enumerate(counts)}
        held.sort(key=lambda r: (-counts[r.key], order[r.key], r.turns, not r.direction.y))
        for bends in (True, False):
            for element in model.elements:
                if element.bends == bends:
                    for action in self._actions(element):
                        yield (element, action), self._member_column(element, action)
            for restraint in held:
                if (restraint.k is None) == bends:
                    yield restraint, self._on(restraint.node, restraint.turns, restraint.direction)
        for datum in model.datums:
            yield datum, self._on(datum.node, False, datum.direction)

    def _joint(self, element: Element, end: int) -> Hashable:
        """What turns with this end of a member: the node, or at a hinge the end alone."""
        return (element, end) if element.hinged[end] else element.nodes[end]

    def _turning_rows(self) -> Iterator[Hashable]:
        for element in self.model.elements:
            if element.bends:
                joints = self._joint(element, 0), self._joint(element, 1)
                yield from ((joint, k) for joint in joints for k in self.freedoms if k > 2)

    def _on(self, joint: Hashable, turns: bool, vector: Vector) -> Form:
        parts = enumerate(vector, 3 * turns)
        return {(joint, k): part for k, part in parts if part and k in self.freedoms}

    def _on_end(self, element: Element, end: int, force: Vector, moment: Vector) -> Form:
        """What internal forces, given about the point t = 0, exert on one of the two nodes."""
        nodes, sign = self.model.nodes, -1 if end else 1
        form = self._on(element.nodes[end], False, force * sign)
        if element.bends:
            arm = nodes[element.nodes[end]] - nodes[element.origin]
            form |= self._on(self._joint(element, end), True, (moment - arm.cross(force)) * sign)
        return form

    def _member_column(self, element: Element, action: str) -> Form:
        place, sign = ACTIONS[action]
        vector, nothing = element.path.axes[place % 3] * sign, Vector.axis(self.field, None)
        pair = (vector, nothing) if place < 3 else (nothing, vector)
        form = self._on_end(element, 0, *pair)
        accumulate(form, self._on_end(element, 1, *pair))
        return form

    def _definition(self, redundant: Redundant) -> Form:
        if redundant.member is None:
            assert redundant.direction is not None
            form: Form = {
                r: r.direction.dot(redundant.direction)
                for r in self.model.restraints
                if (r.node, r.turns) == (redundant.node, redundant.turns)
                and r.freedoms <= self.freedoms
            }
        else:
            element = redundant.member
            form = {
                (element, name): self._at_end(redundant, element.path.unit(name))
                for name in self._actions(element)
            }
        return {unknown: weight for unknown, weight in form.items() if weight}

    def _at_end(self, redundant: Redundant, actions: Mapping[str, Profile]) -> Frac:
        element = redundant.member
        assert element is not None
        along = element.path.along
        t = self.field.zero if redundant.node == element.origin else along.end
        return along.value(actions[redundant.action], t) * sense(
            element, redundant.node, redundant.action
        )

    # ---- force systems

    def profile(self, system: ForceSystem, element: Element, action: str) -> Profile:
        """An internal force along a member."""
        key = system, element, action
        if key not in self._profiles:
            total = element.load_actions[action] if system.is_loaded and element.load else Profile()
            for name in ACTIONS:
                value = system.values.get((element, name))
                if value and (unit := element.path.unit(name)[action]):
                    total += unit * value
            self._profiles[key] = total
        return self._profiles[key]

    def _balanced(self, applied: Form, own: Form | None = None) -> ForceSystem:
        values = self._system.solve({row: -value for row, value in applied.items()})
        if values is None:
            raise self._mechanism(m for m in self._system.dependences() if _work(m, applied))
        return ForceSystem(values | (own or {}))

    def under(self, loads: Iterable[NodeLoad], spread: bool = False) -> ForceSystem:
        """The forces under these loads, with every redundant zero."""
        applied: Form = {}
        for load in loads:
            joint: Hashable = load.node
            if load.member is not None:
                joint = self._joint(load.member, load.member.nodes.index(load.node))
            form = self._on(joint, load.turns, load.vector)
            if not form.keys() <= self._rows.keys():
                raise _on_a_pin(load)
            accumulate(applied, form)
        for element in self.model.elements if spread else ():
            if element.load:
                path = element.path
                force, moment = (
                    path.in_space([path.along.value(part, path.along.end) for part in parts])
                    for parts in element.load_resultants
                )
                accumulate(applied, self._on_end(element, not path.backward, force, moment))
                for named in self._named:
                    if named.member is element:
                        accumulate(applied, {named: self._at_end(named, element.load_actions)})
        return self._balanced(applied, {None: self.field.one} if spread else None)

    # ---- mechanisms

    def _check_held(self, loaded: frozenset[int]) -> None:
        """Lets pass a straight member's spin about its own axis, and a free body's own motions."""
        modes: list[dict[Any, Frac]] = list(self._system.dependences())
        for mode in modes:
            for row in mode:
                if isinstance(row, Redundant):
                    raise InputError(
                        f"redundants: {row.text} cannot be redundant, because statics fixes it "
                        "once the others are known. Name another, or leave it out."
                    )
        modes = [mode for mode in modes if any(k in loaded for _, k in mode)]
        arcs = {self._joint(e, 0) for e in self.model.elements if e.kind == "arc"}
        moves = [{r: w for r, w in mode.items() if r[1] < 3 or r[0] in arcs} for mode in modes]
        motions = Elimination(self.field)
        for move in moves:
            motions.impose(move)
        free = bool(self.model.node_loads or self.model.spread_loads) and not self.model.restraints
        if len(motions.solution()) > (len(loaded) if free else 0):
            raise self._mechanism(mode for mode, move in zip(modes, moves, strict=True) if move)

    def _mechanism(self, modes: Iterable[Form]) -> MechanismError:
        if not self.model.restraints:
            return MechanismError(
                "the frame is a mechanism: it has no supports, so it can move freely. Add a "
                "support."
            )
        moves: dict[str, list[str]] = {}
        rows: list[Any] = list(next(iter(modes)))
        named = ((k, j if isinstance(j, str) else j[0].nodes[j[1]]) for j, k in rows)
        for k, name in sorted(set(named)):
            if k < 3 or not any(words.startswith("move") for words in moves):
                words = f"move along {AXES[k]}" if k < 3 else f"turn about {AXES[k - 3]}"
                moves.setdefault(words, []).append(name)
        told = [
            f"{', '.join(names[:6])}{', ...' if len(names) > 6 else ''} can {words}"
            for words, names in moves.items()
        ]
        hinged = any(any(element.hinged) for element in self.model.elements)
        return MechanismError(
            f"the frame is a mechanism: {', and '.join(told)} without straining any member. Add a "
            f"support or a member{', or remove a hinge' if hinged else ''}."
        )


def _work(mode: Form, applied: Form) -> bool:
    terms = [weight * applied[row] for row, weight in mode.items() if row in applied]
    return bool(terms) and not sum(terms[1:], terms[0]).is_zero()


def _on_a_pin(load: NodeLoad) -> InputError:
    if load.key:
        return InputError(
            f"{load.key}: a couple acts at {quoted(load.node)}, where every member is hinged, so "
            "none can take it. Put the hinge on the other members only, with their key `hinges`."
        )
    return InputError(
        f"the members at {quoted(load.node)} are hinged, so the node has no rotation of its own. "
        f"Ask for one member's, as end_rotation({load.node}, OTHER_END)."
    )
