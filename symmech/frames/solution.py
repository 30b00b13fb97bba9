"""The quantities of a solved frame."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, S

from symmech.algebra.frac import Frac
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.errors import InputError, SymmechError, quoted
from symmech.frames import directions, geometry
from symmech.frames.description import opening
from symmech.frames.labels import Labels
from symmech.frames.layout import joined_name
from symmech.frames.least_work import FrameLeastWork
from symmech.frames.model import IN_PLANE, Element, FrameModel, NodeLoad, freedoms, in_play
from symmech.frames.movements import Movements
from symmech.frames.paths import NOUNS
from symmech.frames.statics import sense
from symmech.frames.supports import freedom
from symmech.frames.vectors import AXES, Vector
from symmech.notation import dimensions as dim
from symmech.notation.display import Style, label

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route

WORD = Argument.WORD
_MOST_DEFAULTS = 6


class FrameAnalysis(Analysis):
    open_arguments = frozenset(
        {"axial_force", "shear", "moment", "torque", "lateral_shear", "lateral_moment"}
    )

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model: FrameModel = model_of(problem)
        self.work = FrameLeastWork(self.model, self.scope, self.model.freedoms)
        self._planes: dict[frozenset[int], Movements] = {}

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.model, self.sheet, self.work.redundants)

    @cached_property
    def movements(self) -> Movements:
        return Movements(self.work, self.labels)

    @cached_property
    def style(self) -> Style:
        labels, style = self.labels, self.scope.style
        own = [*labels.dummy, *labels.forces.values()]
        own += [labels.action(e, action) for e in self.model.elements for action in NOUNS]
        return replace(style, loads=style.loads | {symbol.name for symbol in own})

    # ---- arguments

    def direction(self, word: str) -> Vector:
        return directions.direction(self, self.model, word)

    def unit_load(self, node: str, turns: bool, direction: str) -> NodeLoad:
        return NodeLoad(self.model.node(node), turns, self.direction(direction))

    def _either(self, node: str, direction: str) -> NodeLoad:
        """A force, or for rx, ry and rz a couple."""
        turns, vector = freedom(self.scope, direction) or (False, self.direction(direction))
        return NodeLoad(self.model.node(node), turns, vector)

    # ---- movements

    def _movement(self, load: NodeLoad, parts: Sequence[str] = ()) -> Answer:
        where = load.node if load.member is None else f"{load.node}_{load.member.name}"
        name = self.labels.movement(where, load.turns, load.vector)
        if parts:
            return self.movements.share([load], name, parts)
        return self.movements.total([load], name)

    @quantity(dim.LENGTH, WORD, WORD)
    def displacement(self, node: str, direction: str) -> Answer:
        """How far a node moves along a direction."""
        return self._movement(self.unit_load(node, False, direction))

    @quantity(dim.ANGLE, WORD, WORD)
    def rotation(self, node: str, axis: str = "z") -> Answer:
        """How far a node turns, anticlockwise about an axis."""
        return self._movement(self.unit_load(node, True, axis))

    @quantity(dim.ANGLE, WORD, WORD, WORD)
    def end_rotation(self, node: str, other: str, axis: str = "z") -> Answer:
        """The rotation at a hinge of the member that runs from there to the other node."""
        member = self.model.member(node, other, bending=True)
        if not member.bends:
            raise InputError(f"{quoted(member.name)} is a {member.kind}. Name a beam or an arc.")
        return self._movement(replace(self.unit_load(node, True, axis), member=member))

    def _relative(self, first: str, second: str, turns: bool, vector: Vector) -> Answer:
        loads = [NodeLoad(second, turns, vector), NodeLoad(first, turns, -vector)]
        name = self.labels.movement(f"{second}_{first}", turns, vector)
        return self.movements.total(loads, name)

    @quantity(dim.LENGTH, WORD, WORD, WORD)
    def relative_displacement(self, node: str, other: str, direction: str = "") -> Answer:
        """How far two nodes move apart; along a direction, the second's less the first's."""
        node, other = self.model.node(node), self.model.node(other)
        chord = self.model.nodes[other] - self.model.nodes[node]
        if direction:
            return self._relative(node, other, False, self.direction(direction))
        if chord.is_zero():
            raise InputError("the two nodes are at one point. Add a direction, such as y.")
        vector = chord * geometry.length(self.scope, chord) ** -1
        loads = [NodeLoad(other, False, vector), NodeLoad(node, False, -vector)]
        return self.movements.total(loads, self.labels.symbol("delta", node, other))

    @quantity(dim.ANGLE, WORD, WORD, WORD)
    def relative_rotation(self, node: str, other: str, axis: str = "z") -> Answer:
        """The second node's rotation, less the first's."""
        nodes = self.model.node(node), self.model.node(other)
        return self._relative(*nodes, True, self.direction(axis))

    @quantity(dim.LENGTH, WORD, WORD, WORD, WORD)
    def displacement_share(self, node: str, direction: str, part: str, within: str = "") -> Answer:
        """A displacement's part from an effect, a member, or an effect in a member."""
        return self._movement(self.unit_load(node, False, direction), _words(part, within))

    @quantity(dim.ANGLE, WORD, WORD, WORD, WORD)
    def rotation_share(self, node: str, axis: str, part: str, within: str = "") -> Answer:
        """A rotation's part from an effect, a member, or an effect in a member."""
        return self._movement(self.unit_load(node, True, axis), _words(part, within))

    def _alone(self, *loads: NodeLoad) -> Movements:
        """For loads other than the frame's own, which may act out of its plane."""
        used = {k for load in loads for k in freedoms(load.vector, load.turns)}
        needed = in_play(self.model.flat, used)
        if needed <= self.model.freedoms:
            return self.movements
        if needed not in self._planes:
            work = FrameLeastWork(self.model, self.scope, needed)
            self._planes[needed] = Movements(work, self.labels)
        return self._planes[needed]

    @quantity(None, WORD, WORD, WORD, WORD)
    def flexibility(
        self, node: str, direction: str, load_node: str = "", load_direction: str = ""
    ) -> Answer:
        """The movement under a lone unit load, by default at the same node and in the same way."""
        at = self._either(node, direction)
        load = self._either(load_node or node, load_direction or direction)
        words = [node, direction, load_node, load_direction] if load_node else [node, direction]
        return self._alone(at, load).flexibility(at, load, self.labels.symbol("f", *words))

    @quantity(None, WORD, WORD)
    def spring_rate(self, node: str, direction: str) -> Answer:
        """The lone load at a node that moves it by one unit; rx, ry and rz name rotations."""
        load, give = self._either(node, direction), self.answer("flexibility", node, direction)
        return self._alone(load).rate(load, give, self.labels.symbol("k", node, direction))

    @quantity(dim.MOMENT)
    def strain_energy(self) -> Answer:
        """The energy stored by the effects that are counted, and in the springs."""
        return self.movements.energy(())

    @quantity(dim.MOMENT, WORD, WORD)
    def energy_share(self, part: str, within: str = "") -> Answer:
        """The strain energy of an effect, a member, or an effect in a member."""
        return self.movements.energy(_words(part, within))

    # ---- forces

    def _force(self, value: Frac, name: Expr, title: str) -> Answer:
        if not self.work.is_settled(value):
            raise InputError(
                "it depends on how parts that are taken as rigid share a load, and so on "
                'stiffnesses that are not counted. Add the missing effect (such as "axial") to '
                "`effects`, and give each rigid member a stiffness."
            )
        exact = self.work.arithmetic.exact
        return Answer(self.movements.tidier(value), name, title, numeric=not exact)

    def _reaction(self, node: str, turns: bool, direction: str) -> Answer:
        load, restraints = self.unit_load(node, turns, direction), self.model.restraints
        held = [r for r in restraints if r.node == load.node]
        if not held:
            places = ", ".join(dict.fromkeys(r.node for r in restraints)) or "no node"
            raise InputError(
                f"there is no support at {quoted(node)}. The supports are at {places}."
            )
        shares = ((r, r.direction.dot(load.vector)) for r in held if r.turns == turns)
        total = self.work.force({r: share for r, share in shares if share})
        return self._force(total, self.labels.reaction(load.node, turns, load.vector), "Reactions")

    @quantity(dim.FORCE, WORD, WORD)
    def reaction(self, node: str, direction: str) -> Answer:
        """The force that the support at a node exerts, along a direction."""
        return self._reaction(node, False, direction)

    @quantity(dim.MOMENT, WORD, WORD)
    def reaction_moment(self, node: str, axis: str = "z") -> Answer:
        """The couple that the support at a node exerts, anticlockwise about an axis."""
        return self._reaction(node, True, axis)

    def _action(self, action: str, node: str, other: str, x: Expr) -> Answer:
        scope, element = self.scope, self.model.member(node, other, bending=action != "N")
        length, distance = element.path.length, scope.field(x)
        words = f"the position is off {element.name}, which runs from 0 to "
        words += scope.show(scope.tidy(length), dim.LENGTH)
        if -1 in (scope.known.sign(distance), scope.known.sign(length - distance)):
            raise InputError(f"{words}. Ask for a point on it.")
        forward = node == element.nodes[0]
        t = element.path.parameter(distance if forward else length - distance)
        value = self.work.action(element, action, t) * sense(element, node, action)
        found = self._force(value, self._action_name(element, action, forward, x), "")
        limits = ((x, words), (length.expr - x, words)) if x.free_symbols else ()
        place = f" {'at' if x == 0 else 'measured from'} {node}" if element.bends else ""
        return replace(found, title=NOUNS[action].capitalize() + place, limits=limits)

    def _action_name(self, element: Element, action: str, forward: bool, x: Expr) -> Expr:
        name = self.labels.action(element, action)
        if not element.bends:
            return name
        if not forward:
            name = self.labels.symbol(action, joined_name(*element.nodes[::-1]))
        return label(name.name, x)

    @quantity(dim.FORCE, WORD, WORD, dim.LENGTH)
    def axial_force(self, node: str, other: str, x: Expr = S.Zero) -> Answer:
        """The tension in the member between two nodes, at a distance x along it from the first."""
        return self._action("N", node, other, x)

    @quantity(dim.FORCE, WORD, WORD, dim.LENGTH)
    def shear(self, node: str, other: str, x: Expr = S.Zero) -> Answer:
        """The shear force, V = M'."""
        return self._action("V", node, other, x)

    @quantity(dim.MOMENT, WORD, WORD, dim.LENGTH)
    def moment(self, node: str, other: str, x: Expr = S.Zero) -> Answer:
        """The bending moment; positive if it stretches the right side, walking from `node`."""
        return self._action("M", node, other, x)

    @quantity(dim.MOMENT, WORD, WORD, dim.LENGTH)
    def torque(self, node: str, other: str, x: Expr = S.Zero) -> Answer:
        """The torque; positive if its vector points out of the cut face."""
        return self._action("T", node, other, x)

    @quantity(dim.FORCE, WORD, WORD, dim.LENGTH)
    def lateral_shear(self, node: str, other: str, x: Expr = S.Zero) -> Answer:
        """The shear force out of the member's plane."""
        return self._action("V'", node, other, x)

    @quantity(dim.MOMENT, WORD, WORD, dim.LENGTH)
    def lateral_moment(self, node: str, other: str, x: Expr = S.Zero) -> Answer:
        """The moment that bends a member out of its plane; positive if it stretches the -z side."""
        return self._action("M'", node, other, x)

    # ---- for the core

    def shortest(self, value: Frac) -> Expr:
        return self.movements.tidier.written(value, self.scope.tidy)

    def default_queries(self) -> Iterable[str]:
        return () if self.work.idle else self._force_queries()

    def _force_queries(self) -> Iterable[str]:
        model = self.model
        held = ((r, k) for r in model.restraints for k in sorted(r.freedoms & model.freedoms))
        yield from dict.fromkeys(
            f"{'reaction_moment' if r.turns else 'reaction'}({r.node}, {AXES[k % 3]})"
            for r, k in held
        )
        pairs = Counter(e.nodes for e in model.elements if not e.bends)
        for e in model.elements:
            if not e.bends:
                yield f"axial_force({e.nodes[0]}, {e.nodes[1] if pairs[e.nodes] == 1 else e.name})"

    def optional_queries(self) -> Iterable[str]:
        model = self.model
        yield from self._force_queries() if self.work.idle else ()
        loaded = [
            (p.node, k) for p in model.node_loads for k in sorted(freedoms(p.vector, p.turns))
        ]
        if model.loaded == IN_PLANE != model.freedoms:  # it bends out of its plane too
            loaded += [(node, 2) for node, _ in loaded]
        if not loaded:
            supported = {r.node for r in model.restraints}
            ways = sorted(k for k in model.freedoms if k < 3)
            loaded = [(node, k) for node in model.nodes if node not in supported for k in ways]
        for node, k in list(dict.fromkeys(loaded))[:_MOST_DEFAULTS]:
            yield f"{'rotation' if k > 2 else 'displacement'}({node}, {AXES[k % 3]})"
        if len(self.work.redundants) < 2 or not model.restraints:
            yield "strain_energy"

    @cached_property
    def worked(self) -> FrameAnalysis:
        """This solution; or the one with the values in, if only that can be worked out."""
        try:
            self.work.solved  # noqa: B018
        except SymmechError as error:
            return self.fallback(error).worked
        return self.numbered.worked if self._falls_in_line else self

    @cached_property
    def on_edge(self) -> bool:
        return super().on_edge or self._falls_in_line

    @cached_property
    def _falls_in_line(self) -> bool:
        """Whether the values put nodes in line, and so change what the frame can do."""
        parts = (part for point in self.model.nodes.values() for part in point)
        symbols = {s for part in parts for atom in part.atoms() for s in atom.free_symbols}
        if symbols.isdisjoint(self.scope.values):
            return False
        ours, theirs = self.work, self.numbered.work
        return (len(ours.redundants), len(ours.idle)) != (len(theirs.redundants), len(theirs.idle))

    def steps(self) -> Iterable[Step]:
        yield opening(self.model, self.scope)
        yield from self.worked.movements.told.steps()

    def figures(self) -> Iterable[Any]:
        from symmech.frames.figures import figures  # noqa: PLC0415  (NumPy)

        return figures(self.model, self.scope, lambda: self.worked.movements.tidier)

    def route(self, point: Point) -> Route:
        from symmech.frames.verify import FrameRoute  # noqa: PLC0415  (NumPy)

        return FrameRoute(point, self.answer, self.model, self.direction)


def _words(part: str, within: str) -> list[str]:
    return [part, within] if within else [part]
