"""The quantities of a solved frame."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from sympy import Expr, S

from symmech.algebra.frac import Frac
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step
from symmech.errors import InputError, SymmechError, quoted
from symmech.frames import directions, geometry
from symmech.frames.layout import joined_name
from symmech.frames.least_work import LeastWork
from symmech.frames.model import IN_PLANE, Element, FrameModel, NodeLoad, freedoms, in_play
from symmech.frames.movements import Movements
from symmech.frames.names import WORDS, Names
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
        self._work = LeastWork(self.model, self.scope, self.model.freedoms)
        self._applied = self._work.applied
        self._planes: dict[frozenset[int], Movements] = {}

    @cached_property
    def _names(self) -> Names:
        return Names(self.model, self.scope, self._work.states)

    @cached_property
    def _movements(self) -> Movements:
        return Movements(self.scope, self._work, self._names)

    @cached_property
    def style(self) -> Style:
        names, style = self._names, self.scope.style
        own = [*names.dummy, *names.redundants.values()]
        own += [names.action(e, action) for e in self.model.elements for action in WORDS]
        own += map(names.restraint, self.model.restraints)
        return replace(style, loads=style.loads | {symbol.name for symbol in own})

    # ---- arguments

    def _direction(self, word: str) -> Vector:
        return directions.direction(self, self.model, word)

    def _load(self, node: str, turns: bool, direction: str) -> NodeLoad:
        return NodeLoad(self.model.node(node), turns, self._direction(direction))

    def _either(self, node: str, direction: str) -> NodeLoad:
        """A force, or for rx, ry and rz a couple."""
        turns, vector = freedom(self.scope, direction) or (False, self._direction(direction))
        return NodeLoad(self.model.node(node), turns, vector)

    # ---- movements

    def _movement(self, load: NodeLoad, parts: Sequence[str] = ()) -> Answer:
        where = load.node if load.member is None else f"{load.node}_{load.member.name}"
        name = self._names.at("theta" if load.turns else "delta", where, load.turns, load.vector)
        if parts:
            return self._movements.share([load], name, parts)
        return self._movements.total([load], name)

    @quantity(dim.LENGTH, WORD, WORD)
    def displacement(self, node: str, direction: str) -> Answer:
        """How far a node moves along a direction."""
        return self._movement(self._load(node, False, direction))

    @quantity(dim.ANGLE, WORD, WORD)
    def rotation(self, node: str, axis: str = "z") -> Answer:
        """How far a node turns, anticlockwise about an axis."""
        return self._movement(self._load(node, True, axis))

    @quantity(dim.ANGLE, WORD, WORD, WORD)
    def end_rotation(self, node: str, other: str, axis: str = "z") -> Answer:
        """The rotation at a hinge of the member that runs from there to the other node."""
        member = self.model.member(node, other, bending=True)
        if not member.bends:
            raise InputError(f"{quoted(member.name)} is a {member.kind}. Name a beam or an arc.")
        return self._movement(replace(self._load(node, True, axis), member=member))

    def _relative(self, first: str, second: str, turns: bool, vector: Vector) -> Answer:
        loads = [NodeLoad(second, turns, vector), NodeLoad(first, turns, -vector)]
        name = self._names.at("theta" if turns else "delta", f"{second}_{first}", turns, vector)
        return self._movements.total(loads, name)

    @quantity(dim.LENGTH, WORD, WORD, WORD)
    def relative_displacement(self, node: str, other: str, direction: str = "") -> Answer:
        """How far two nodes move apart; along a direction, the second's less the first's."""
        node, other = self.model.node(node), self.model.node(other)
        chord = self.model.nodes[other] - self.model.nodes[node]
        if direction:
            return self._relative(node, other, False, self._direction(direction))
        if chord.is_zero():
            raise InputError("the two nodes are at one point. Add a direction, such as y.")
        vector = chord * geometry.length(self.scope, chord) ** -1
        loads = [NodeLoad(other, False, vector), NodeLoad(node, False, -vector)]
        return self._movements.total(loads, self._names.symbol("delta", node, other))

    @quantity(dim.ANGLE, WORD, WORD, WORD)
    def relative_rotation(self, node: str, other: str, axis: str = "z") -> Answer:
        """The second node's rotation, less the first's."""
        nodes = self.model.node(node), self.model.node(other)
        return self._relative(*nodes, True, self._direction(axis))

    @quantity(dim.LENGTH, WORD, WORD, WORD, WORD)
    def displacement_share(self, node: str, direction: str, part: str, within: str = "") -> Answer:
        """A displacement's part from an effect, a member, or an effect in a member."""
        return self._movement(self._load(node, False, direction), [part, *[within] * bool(within)])

    @quantity(dim.ANGLE, WORD, WORD, WORD, WORD)
    def rotation_share(self, node: str, axis: str, part: str, within: str = "") -> Answer:
        """A rotation's part from an effect, a member, or an effect in a member."""
        return self._movement(self._load(node, True, axis), [part, *[within] * bool(within)])

    def _alone(self, *loads: NodeLoad) -> Movements:
        """For loads other than the frame's own, which may act out of its plane."""
        used = {k for load in loads for k in freedoms(load.vector, load.turns)}
        needed = in_play(self.model.flat, used)
        if needed <= self.model.freedoms:
            return self._movements
        if needed not in self._planes:
            work = LeastWork(self.model, self.scope, needed)
            self._planes[needed] = Movements(self.scope, work, self._names)
        return self._planes[needed]

    @quantity(None, WORD, WORD, WORD, WORD)
    def flexibility(
        self, node: str, direction: str, load_node: str = "", load_direction: str = ""
    ) -> Answer:
        """The movement under a lone unit load, by default at the same node and in the same way."""
        at = self._either(node, direction)
        load = self._either(load_node or node, load_direction or direction)
        words = [node, direction, *[load_node, load_direction] * bool(load_node)]
        return self._alone(at, load).flexibility(at, load, self._names.symbol("f", *words))

    @quantity(None, WORD, WORD)
    def spring_rate(self, node: str, direction: str) -> Answer:
        """The lone load at a node that moves it by one unit; rx, ry and rz name rotations."""
        load, give = self._either(node, direction), self.answer("flexibility", node, direction)
        return self._alone(load).rate(load, give, self._names.symbol("k", node, direction))

    @quantity(dim.MOMENT)
    def strain_energy(self) -> Answer:
        """The energy stored by the effects that are counted, and in the springs."""
        return self._movements.energy(())

    @quantity(dim.MOMENT, WORD, WORD)
    def energy_share(self, part: str, within: str = "") -> Answer:
        """The strain energy of an effect, a member, or an effect in a member."""
        return self._movements.energy([part, *[within] * bool(within)])

    # ---- forces

    def _force(self, value: Frac, name: Expr, title: str) -> Answer:
        if not self._movements.is_settled(value):
            raise InputError(
                "it depends on how parts that are taken as rigid share a load, and so on "
                'stiffnesses that are not counted. Add the missing effect (such as "axial") to '
                "`effects`, and give each rigid member a stiffness."
            )
        exact = self._work.arithmetic.exact
        return Answer(self._movements.forms(value), name, title, numeric=not exact)

    def _reaction(self, node: str, turns: bool, direction: str) -> Answer:
        load, restraints = self._load(node, turns, direction), self.model.restraints
        held = [r for r in restraints if r.node == load.node]
        if not held:
            places = ", ".join(dict.fromkeys(r.node for r in restraints)) or "no node"
            raise InputError(
                f"there is no support at {quoted(node)}. The supports are at {places}."
            )
        shares = ((r, r.direction.dot(load.vector)) for r in held if r.turns == turns)
        total = self._work.force({r: share for r, share in shares if share})
        return self._force(total, self._names.reaction(load.node, turns, load.vector), "Reactions")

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
        value = self._work.action(element, action, t) * sense(element, node, action)
        found = self._force(value, self._action_name(element, action, forward, x), "")
        limits = ((x, words), (length.expr - x, words)) if x.free_symbols else ()
        place = f" {'at' if x == 0 else 'measured from'} {node}" * element.bends
        return replace(found, title=WORDS[action].capitalize() + place, limits=limits)

    def _action_name(self, element: Element, action: str, forward: bool, x: Expr) -> Expr:
        name = self._names.action(element, action)
        if not element.bends:
            return name
        if not forward:
            name = self._names.symbol(action, joined_name(*element.nodes[::-1]))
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
        return self._movements.forms.written(value, self.scope.tidy)

    def default_queries(self) -> Iterable[str]:
        return () if self._work.idle else self._force_queries()

    def _force_queries(self) -> Iterable[str]:
        model = self.model
        held = ((r, k) for r in model.restraints for k in sorted(r.freedoms & model.freedoms))
        yield from dict.fromkeys(
            f"reaction{'_moment' * r.turns}({r.node}, {AXES[k % 3]})" for r, k in held
        )
        pairs = Counter(e.nodes for e in model.elements if not e.bends)
        for e in model.elements:
            if not e.bends:
                yield f"axial_force({e.nodes[0]}, {e.nodes[1] if pairs[e.nodes] == 1 else e.name})"

    def optional_queries(self) -> Iterable[str]:
        model = self.model
        yield from self._force_queries() if self._work.idle else ()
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
        if len(self._work.states) < 2 or not model.restraints:
            yield "strain_energy"

    @cached_property
    def _worked(self) -> FrameAnalysis:
        """This solution; or the one with the values in, if only that can be worked out."""
        try:
            self._work.straining  # noqa: B018
        except SymmechError as error:
            found = self.fallback(error)
            assert isinstance(found, FrameAnalysis)
            return found._worked
        return cast(FrameAnalysis, self.numbered)._worked if self._falls_in_line else self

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
        ours, theirs = self._work, cast(FrameAnalysis, self.numbered)._work
        return (len(ours.states), len(ours.idle)) != (len(theirs.states), len(theirs.idle))

    def steps(self) -> Iterable[Step]:
        from symmech.frames.description import opening

        yield opening(self.model, self.scope)
        yield from self._worked._movements.teller.steps()

    def figures(self) -> Iterable[Any]:
        from symmech.frames.figures import figures

        return figures(self)

    def route(self, point: Point) -> Route:
        from symmech.frames.verify import FrameRoute

        return FrameRoute(point, self.answer, self.model, self._direction)
