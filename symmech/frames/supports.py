"""Supports, read as one restraint for each movement that they hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from symmech.algebra.linear import Elimination, Form
from symmech.core.parts import Fixed, Guided, Pin, Roller, RotationalSpring, Spring
from symmech.core.scope import Scope
from symmech.core.tables import Choice
from symmech.errors import InputError, located, quoted
from symmech.frames import geometry
from symmech.frames.model import Restraint, find_node
from symmech.frames.vectors import Vector
from symmech.notation import dimensions as dim

SUPPORTS = Choice(
    {
        "fixed": (Fixed, "at displacement rotation"),
        "pin": (Pin, "at displacement"),
        "roller": (Roller, "at direction displacement"),
        "guided": (Guided, "at direction rotation"),
        "spring": (Spring, "at k direction displacement"),
        "rotational_spring": (RotationalSpring, "at k direction rotation"),
    }
)
Support = Fixed | Pin | Roller | Guided | Spring | RotationalSpring
#: Each support's name, the movements and turns that it always holds, and its default direction.
_HOLDS: dict[type, tuple[str, tuple[str, ...], str | None]] = {
    Fixed: ("fixed support", ("x", "y", "z", "rx", "ry", "rz"), None),
    Pin: ("pin", ("x", "y", "z"), None),
    Roller: ("roller", (), "y"),
    Guided: ("guided support", ("rx", "ry", "rz"), None),
    Spring: ("spring", (), "y"),
    RotationalSpring: ("rotational spring", (), "z"),
}


def freedom(scope: Scope, raw: object) -> tuple[bool, Vector] | None:
    """For "x" to "z" and "rx" to "rz": whether it is a turn, and its axis."""
    word = str(raw).strip().lower()
    axis = geometry.named_axis(scope, word.replace("r", "", 1))
    return None if axis is None else ("r" in word, axis)


def read_restraints(
    scope: Scope, supports: Iterable[Support], nodes: Iterable[str]
) -> list[Restraint]:
    found = []
    for number, support in enumerate(supports, 1):
        key = f"supports[{number}]"
        with located(f"{key}.at"):
            node = find_node(nodes, support.at)
        held, k = list(_held(scope, support, key)), None
        if isinstance(support, (Spring, RotationalSpring)):
            size = dim.INTENSITY if isinstance(support, Spring) else dim.MOMENT
            k = scope.positive(support.k, size, f"{key}.k", role="stiffness")
        moves = [_imposed(scope, support, key, turns, held) for turns in (False, True)]
        name = _HOLDS[type(support)][0]
        found += [
            Restraint(node, turns, axis, moves[turns].dot(axis), k, name, key)
            for turns, axis in held
        ]
    _check_distinct(scope, found)
    return found


def datums(scope: Scope, restraints: Iterable[Restraint]) -> tuple[Restraint, ...]:
    """A hold along z at each support. Statics keeps only those that stop a free turn."""
    across, keys = Vector.axis(scope.field, 2), {r.node: r.key for r in restraints}
    return tuple(
        Restraint(node, False, across, scope.field.zero, None, "datum", key)
        for node, key in keys.items()
    )


def _held(scope: Scope, support: Support, key: str) -> Iterator[tuple[bool, Vector]]:
    _, always, default = _HOLDS[type(support)]
    raw = getattr(support, "direction", None)
    raw = default if raw is None else raw
    given: tuple[object, ...] = () if raw is None else (raw,)
    if isinstance(raw, tuple) and raw and all(freedom(scope, word) for word in raw):
        given = raw
    for item in (*given, *always):
        named = None if isinstance(item, tuple) else freedom(scope, item)
        turns, axis = named or (False, geometry.read_direction(scope, item, f"{key}.direction"))
        if turns and isinstance(support, Spring):
            raise InputError(f'{key}: a spring that resists turning has type "rotational_spring".')
        yield turns or isinstance(support, RotationalSpring), axis


def _imposed(
    scope: Scope, support: Support, key: str, turns: bool, held: list[tuple[bool, Vector]]
) -> Vector:
    """One value is along the support's only direction; or else upward, or about z."""
    word, size = ("rotation", dim.ANGLE) if turns else ("displacement", dim.LENGTH)
    raw, field = getattr(support, word, None), scope.field
    if raw is None:
        return Vector.axis(field, None)
    if isinstance(raw, tuple):
        return geometry.read_vector(scope, raw, size, f"{key}.{word}", "load")
    axes = [axis for kind, axis in held if kind == turns]
    if len(axes) != 1:
        axes = [axis for axis in axes if axis.along == (1 + turns, 1)]
    if not axes:
        raise InputError(f"{key}.{word}: its direction is not clear. Give a list of components.")
    return axes[0] * field(scope.read(raw, size, f"{key}.{word}", role="load"))


def _check_distinct(scope: Scope, restraints: list[Restraint]) -> None:
    systems: dict[tuple[str, bool], Elimination] = {}
    for restraint in restraints:
        if restraint.k is None:
            place = restraint.node, restraint.turns
            system = systems.setdefault(place, Elimination(scope.field))
            form: Form = {k: part for k, part in enumerate(restraint.direction) if part}
            if all(part.is_zero() for part in system.reduce(form).values()):
                raise InputError(
                    f"{restraint.key}: node {quoted(restraint.node)} is already held rigidly in "
                    "this direction, so the reactions cannot be told apart. Remove one support."
                )
            system.impose(form)
