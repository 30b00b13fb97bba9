"""A frame and its working, in words."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from sympy import Expr, Symbol

from symmech.algebra.frac import Frac
from symmech.algebra.tidy import shortest
from symmech.core import narration
from symmech.core.scope import Scope
from symmech.core.steps import Sentence, Step, joined, say, supposed
from symmech.frames.energy import FrameTerm, MemberTerm
from symmech.frames.model import Element, FrameModel, NodeLoad, Redundant, Restraint
from symmech.frames.paths import NOUNS
from symmech.frames.vectors import AXES, Vector
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown
from symmech.notation.ordering import is_negative
from symmech.notation.text import text

_MOST = 10  # parts that are named one by one
_WAYS = (("to the right", "to the left"), ("upward", "downward"), ("along +z", "along -z"))
_NOUNS = {"beam": "straight member", "bar": "pin-ended bar", "arc": "arc", "spring": "spring"}
_PRODUCTS = {"bending": "EI", "torsion": "GJ", "axial": "EA", "shear": "GA"}
_STORED = {
    "bending": "bending", "torsion": "torsion", "axial": "axial force", "shear": "transverse shear",
    "curvature": "the coupling of moment and axial force in a thick curved bar",
    "springs": "the springs",
}  # fmt: skip


def _shown(scope: Scope, value: Frac, size: dim.Dimension | None) -> Shown:
    expr = shortest(value, scope.tidy)
    return scope.measured(expr, size) if expr.is_number and expr and scope.has_units else expr


def _angle(scope: Scope, angle: Frac) -> Shown:
    in_degrees = any(unit.dimension == dim.NUMBER for unit in scope.inline_units)
    return (
        scope.measured(angle.expr, dim.ANGLE)
        if in_degrees and angle.expr.is_number
        else scope.tidy(angle)
    )


def _point(
    scope: Scope, point: Vector, size: dim.Dimension | None = None, in_space: bool = False
) -> Sentence:
    parts = list(point) if in_space or point.z else [point.x, point.y]
    return say("({})", joined((_shown(scope, part, size) for part in parts), ", "))


def _way(scope: Scope, vector: Vector, turns: bool) -> Sentence:
    if vector.along is None:
        return say("{} {}", "about" if turns else "along", _point(scope, vector))
    axis, sign = vector.along
    if turns and axis == 2:
        return say("anticlockwise" if sign > 0 else "clockwise")
    if turns or axis == 2:
        return say("{} {}", "about" if turns else "along", Symbol(AXES[axis]) * sign)
    return say(_WAYS[axis][sign < 0])


def _directed(scope: Scope, value: Frac, axis: int, turns: bool, size: dim.Dimension) -> Sentence:
    sign = -1 if is_negative(scope.tidy(value)) or value.expr.could_extract_minus_sign() else 1
    way = _way(scope, Vector.axis(scope.field, axis) * sign, turns)
    return say("{} {}", _shown(scope, value * sign, size), way)


def _some(parts: Sequence[Sentence], noun: str) -> Sentence:
    return joined(parts) if len(parts) <= _MOST else say(f"{len(parts)} {noun}")


def opening(model: FrameModel, scope: Scope) -> Step:
    in_space = any(point.z for point in model.nodes.values())
    nodes = [
        say("{} {}", Symbol(name), _point(scope, point, dim.LENGTH, in_space))
        for name, point in model.nodes.items()
    ]
    hinges = dict.fromkeys(
        n for e in model.elements for n, free in zip(e.nodes, e.hinged, strict=True) if free
    )
    held = [*_supports(model, scope), *(say("a hinge at {}", Symbol(node)) for node in hinges)]
    words = say(
        "The nodes are {}, joined by {}. The {} has {}. It carries {}. The {} axis points to the "
        "right, and {} upward.",
        _some(nodes, "in number"),
        joined(_members(model, scope)),
        "frame" if any(e.bends for e in model.elements) else "truss",
        _some(held, "supports and hinges") or "no supports",
        _some(list(_loads(model, scope)), "loads") or "no load",
        Symbol("x"),
        Symbol("y"),
    )
    return narration.given(scope, words)


def _members(model: FrameModel, scope: Scope) -> Iterator[Sentence]:
    groups: dict[tuple[str, bool, tuple[Expr, ...]], list[Element]] = {}
    for e in model.elements:
        rigid = not any(store.counted for store in e.stores) and e.stores[0].stiffness.is_Dummy
        shape = (e.path.scale.expr, e.path.along.end.expr) if e.kind == "arc" else ()
        groups.setdefault((e.kind, bool(rigid), shape), []).append(e)
    for (kind, rigid, _), group in groups.items():
        noun = f"rigid {_NOUNS[kind]}" if rigid else _NOUNS[kind]
        if len(group) > 1:
            noun += "s"
        names = joined(Symbol(e.name) for e in group)
        words = (
            say("the {} {}", noun, names) if len(group) <= _MOST else say(f"{len(group)} {noun}")
        )
        if kind == "arc":
            path = group[0].path
            sizes = _shown(scope, path.scale, dim.LENGTH), _angle(scope, path.along.end)
            words += say(" of radius {} and angle {}", *sizes)
        yield words


def _supports(model: FrameModel, scope: Scope) -> Iterator[Sentence]:
    for key in dict.fromkeys(r.key for r in model.restraints):
        held = [r for r in model.restraints if r.key == key]
        first = held[0]
        words = say("a {} at {}", first.support, Symbol(first.node))
        if first.k is not None:
            size = dim.MOMENT if first.turns else dim.INTENSITY
            words += say(" of rate {}", _shown(scope, scope.field(first.k), size))
        if first.support in ("roller", "spring", "guided support") and not first.turns:
            along = first.direction.along
            line = Symbol(AXES[along[0]]) if along else _point(scope, first.direction)
            words += say(" acting along {}", line)
        moves = [
            _directed(scope, part * r.imposed, axis, r.turns, dim.ANGLE if r.turns else dim.LENGTH)
            for r in held
            for axis, part in enumerate(r.direction)
            if r.imposed and part
        ]
        yield words + (say(" that moves {}", joined(moves)) if moves else ())


def _loads(model: FrameModel, scope: Scope) -> Iterator[Sentence]:
    for load in model.node_loads:
        noun, size = ("couple", dim.MOMENT) if load.turns else ("force", dim.FORCE)
        for axis, part in enumerate(load.vector):
            if part:
                words = _directed(scope, part, axis, load.turns, size)
                yield say("a {} {} at {}", noun, words, Symbol(load.node))
    for spread in model.spread_loads:
        element = model.elements[spread.member]
        name = Symbol(element.name)
        for word, value in spread.intensity.items():
            intensity, t = scope.field(value), element.path.along.t
            ends = spread.ends(word, element.path)

            def told(part: Frac, word: str = word) -> Sentence:
                if word != "normal" and part:
                    return _directed(scope, part, AXES.index(word[1]), False, dim.INTENSITY)
                side = " toward its left-hand side" if part else ""
                return say("{}{}", _shown(scope, part, dim.INTENSITY), side)

            per = "projected length" if spread.projected and word != "normal" else "length"
            near, far = map(Symbol, element.nodes[:: element.path.sense])
            if ends:
                first, last = map(told, ends)
                words = say(
                    "that changes linearly from {} at {} to {} at {}", first, near, last, far
                )
                yield say("on {} a load per unit {} {}", name, per, words)
            else:
                origin = say(" ({} from {})", t, near) if value.has(t) else ()
                yield say("on {} a load {} per unit {}{}", name, told(intensity), per, origin)


def redundant(key: Hashable, name: Expr) -> Sentence:
    if isinstance(key, Redundant) and key.member:
        element, action, node = key.member, key.action, key.node
    elif isinstance(key, (Restraint, Redundant)):
        return say("the {} {}", "reaction moment" if key.turns else "reaction", name)
    else:
        assert isinstance(key, tuple)
        element, action, node = *key, key[0].origin
    where = say(" at {}", Symbol(node)) if element.bends else ()
    return say("the {} {} in {}{}", NOUNS[action], name, Symbol(element.name), where)


def cuts(forces: Sequence[tuple[Element, str]]) -> Sentence:
    actions = {action for _, action in forces}
    if not any(element.bends for element, _ in forces):
        return say(
            "Equilibrium of the joints gives the force in each bar, positive in tension."
            if forces
            else "No force that stores energy acts."
        )
    signs = {
        "M": say(
            "{} is positive when it stretches the right-hand side, walking from the member's first "
            "node",
            Symbol("M"),
        ),
        "M'": say("{} bends a member out of its own plane", Symbol("M'")),
        "T": say("{} is the torque", Symbol("T")),
        "N": say("{} is positive in tension", Symbol("N")),
        "V": say("{} is the shear force", Symbol("V")),
    }
    told = joined(words for action, words in signs.items() if action in actions)
    return say("Cut each member in turn{}.", say("; {}", told) if told else ())


def energy(terms: Sequence[FrameTerm], scope: Scope) -> Sentence:
    effects = {term.effect for term in terms}
    counted = joined(words for effect, words in _STORED.items() if effect in effects)
    if not counted:
        return say("Every part is taken as rigid.")
    stiffnesses = list(_stiffnesses(terms, scope))
    given = say(", with {}", joined(stiffnesses)) if 0 < len(stiffnesses) <= _MOST // 2 else ()
    words = say("Count the energy of {}{}.", counted, given)
    stiff = any(isinstance(term, MemberTerm) and term.element.bends for term in terms)
    if stiff and "bending" not in effects:
        words += say(" Bending is left out, so the members neither bend nor turn at their joints.")
    return words


def _stiffnesses(terms: Sequence[FrameTerm], scope: Scope) -> Iterator[Sentence]:
    """The stiffnesses that are not simply the usual letters."""
    groups: dict[str, dict[Expr, dict[str, None]]] = {}
    for term in terms:
        if isinstance(term, MemberTerm) and term.effect in _PRODUCTS:
            thick = any(store.effect == "curvature" for store in term.element.stores)
            if not ((thick or term.element.inertia) and term.effect == "bending"):
                values = groups.setdefault(_PRODUCTS[term.effect], {})
                values.setdefault(term.store.stiffness, {})[term.owner] = None
    for name, values in groups.items():
        size = dim.FORCE if "A" in name else dim.RIGIDITY
        head = Symbol(name) / (Symbol("C") if name == "GA" else 1)
        for value, owners in values.items():
            given = _shown(scope, scope.field(value), size)
            if len(values) > 1:
                yield say("{} in {}", supposed(head, "=", given), joined(map(Symbol, owners)))
            elif not set(text(given)) <= set(f"{name}C*/"):
                yield say("{}", supposed(head, "=", given))


def inclined(members: Sequence[Element], moment: Symbol, lateral: Symbol) -> Sentence:
    return say(
        "The section of {}, seen from each member's first node, has a product of inertia. The "
        "moment {} (stretching the right-hand side) and the lateral moment {} (stretching the {} "
        "side) then each bend it in both planes, and the energy of a unit length has a term in "
        "their product.",
        _some([say("{}", Symbol(e.name)) for e in members], "members"),
        moment,
        lateral,
        -Symbol("z"),
    )


def idle(names: Sequence[Expr], is_unique: bool) -> Sentence:
    """What becomes of the redundants that least work does not decide."""
    return say(
        " That leaves {} open, since {} none of the counted energy. {}",
        joined(names),
        "it stores" if len(names) == 1 else "they store",
        "In the limit of a very stiff frame, the neglected energy is least as well."
        if is_unique
        else "No movement depends on that, so zero will serve below; the true value needs the "
        "neglected stiffnesses.",
    )


def load(loads: Sequence[NodeLoad], scope: Scope, name: Expr | None = None) -> Sentence:
    """A dummy or unit load, as in "force Q upward at B"."""
    first = loads[0]
    words = say("couple" if first.turns else "force") + (say(" {}", name) if name else ())
    words += say(" {} at {}", _way(scope, first.vector, first.turns), Symbol(first.node))
    if first.member is not None:
        words += say(" on {}", Symbol(first.member.name))
    if len(loads) > 1:
        words += say(" with its opposite at {}", Symbol(loads[1].node))
    return words
