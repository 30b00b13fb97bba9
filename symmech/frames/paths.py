"""The centre line of a member, and the internal forces that statics gives along it.

Local axes at any point are the tangent (from start to end), the normal on its left, and their
cross product, which is +z for a member in the xy plane.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from sympy import Expr, S, Symbol, acos, cos, pi, sin

from symmech.algebra.echelon import reciprocal
from symmech.algebra.frac import Frac
from symmech.algebra.profiles import Kernel, Profile, Range
from symmech.algebra.tidy import Tidier
from symmech.core.scope import Scope
from symmech.errors import InputError, OpenOrderError
from symmech.frames import geometry
from symmech.frames.vectors import Vector
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.numeric import precise

#: Each internal force as a local component of the force (0 to 2) or the moment (3 to 5) that
#: the part ahead exerts on the part behind, with the sign that makes sagging positive and V = M'.
ACTIONS = {"N": (0, 1), "V": (1, -1), "M": (5, 1), "V'": (2, -1), "T": (3, 1), "M'": (4, -1)}
NOUNS = {
    "N": "axial force", "V": "shear force", "M": "bending moment",
    "T": "torque", "V'": "lateral shear force", "M'": "lateral bending moment",
}  # fmt: skip
_NEAR = 1e-6  # an arc may miss its node by this share of its radius, for rounded coordinates


@dataclass(frozen=True, eq=False)
class Path:
    """`along.t` is a length or an angle, measured from the start or, if `backward`, the end."""

    along: Range
    scale: Frac  # length for each unit of t: 1, or the radius
    turn: int  # 1 if it curves to the left, -1 to the right, 0 if straight
    backward: bool
    axes: tuple[Vector, Vector, Vector]  # at t = 0
    rounded: bool = False  # whether an arc meets its node only to the digits that were typed
    _units: dict[str, Mapping[str, Profile]] = dataclasses.field(default_factory=dict, repr=False)

    @property
    def length(self) -> Frac:
        return self.along.end * self.scale

    @property
    def sense(self) -> int:
        return -1 if self.backward else 1

    @cached_property
    def bend(self) -> tuple[Profile, Profile]:
        """The cosine and sine of the angle from the tangent at t = 0 to the tangent at t."""
        one = self.scale.field.one
        if not self.turn:
            return Profile({Kernel(): one}), Profile()
        return Profile({Kernel(cosines=1): one}), Profile(
            {Kernel(sines=1): one * (self.sense * self.turn)}
        )

    @cached_property
    def offset(self) -> tuple[Profile, Profile]:
        """The point at t, along the first two `axes`."""
        if not self.turn:
            return Profile({Kernel(power=1): self.scale * self.sense}), Profile()
        across = Profile({Kernel(): self.scale, Kernel(cosines=1): -self.scale}) * self.turn
        return Profile({Kernel(sines=1): self.scale * self.sense}), across

    def moment_of(self, force: Sequence[Profile]) -> list[Profile]:
        """About the point t = 0, of a force at t."""
        (a, b), (fx, fy, fz) = self.offset, force
        return [b * fz, -(a * fz), a * fy - b * fx]

    def actions(self, force: Sequence[Profile], moment: Sequence[Profile]) -> dict[str, Profile]:
        """The internal forces at t, from their resultants about the point t = 0, in `axes`."""
        c, s = self.bend
        here = [m - arm for m, arm in zip(moment, self.moment_of(force), strict=True)]
        local = [part for x, y, z in (force, here) for part in (x * c + y * s, y * c - x * s, z)]
        return {name: local[place] * sign for name, (place, sign) in ACTIONS.items()}

    def unit(self, name: str) -> Mapping[str, Profile]:
        """The internal forces along the member for a unit value of one of them at t = 0."""
        if name not in self._units:
            place, sign = ACTIONS[name]
            parts = [Profile()] * 6
            parts[place] = Profile({Kernel(): self.scale.field.one * sign})
            self._units[name] = self.actions(parts[:3], parts[3:])
        return self._units[name]

    def in_space(self, local: Sequence[Frac]) -> Vector:
        first, second, third = (axis * part for axis, part in zip(self.axes, local, strict=True))
        return first + second + third

    def parameter(self, distance: Frac) -> Frac:
        """t at a distance from the start."""
        t = distance * reciprocal(self.scale)
        return self.along.end - t if self.backward else t


def straight(scope: Scope, chord: Vector, backward: bool) -> Path:
    field = scope.field
    length = geometry.length(scope, chord)
    tangent = chord * reciprocal(length)
    third = Vector.axis(field, 2)
    if not chord.z.is_zero():  # the normal then lies in a vertical plane, and points up
        level = geometry.length(scope, Vector(chord.x, field.zero, chord.z), insist=False)
        third = Vector(-chord.z, field.zero, chord.x) * reciprocal(level)
    axes = tangent, third.cross(tangent), third
    return Path(Range(X, length, scope.known), field.one, 0, backward, axes)


def circular(
    scope: Scope,
    ends: tuple[Vector, Vector],
    centre: Vector,
    normal: Vector,
    angle: Expr | None,
    t: Symbol,
    backward: bool,
) -> Path:
    field, (first, last) = scope.field, (end - centre for end in ends)
    if first.is_zero():
        raise InputError("its centre is at its start node, so it has no radius. Move the centre.")
    if not first.dot(normal).is_zero():
        raise InputError(
            "its `normal` (+z unless given) is not at right angles to the line from its centre to "
            "its start node. Give the normal of the plane in which the arc lies."
        )
    if angle is not None and geometry.assumed_sign(scope, field(angle)) < 0:
        angle, normal = -angle, -normal
    radius = geometry.length(scope, first)
    inverse = reciprocal(radius)
    second = normal.cross(first)
    waves = second.dot(last) * inverse**2, first.dot(last) * inverse**2
    angle = _swept(scope, *waves) if angle is None else angle
    sine, cosine = (field(geometry.in_sines(wave(angle))) for wave in (sin, cos))
    reached = first * cosine + second * sine
    if not _is_negligible((reached - last) * inverse):
        degrees = f' For degrees, write "{angle} deg".' if angle.is_Rational and angle > 7 else ""
        raise InputError(
            f"the arc misses its end node: turning through {scope.show(angle, dim.ANGLE)} about "
            f"its centre, it reaches {geometry.shown_point(scope, centre + reached)}, and the node "
            f"is at {geometry.shown_point(scope, ends[1])}. Correct the node, the centre or the "
            f"angle, which is anticlockwise about `normal`.{degrees}"
        )
    if not field(angle) or scope.known.sign(2 * pi - angle) == -1:
        raise InputError("the angle must be more than zero and at most a full turn. Correct it.")
    rounded = not (reached - last).is_zero()
    far = reached if rounded else last
    turn = -1 if normal.along == (2, -1) else 1
    tangent, third = normal.cross(far if backward else first) * inverse, normal * turn
    axes = tangent, third.cross(tangent), third
    # Integrals cancel on a shallow arc, so its sine and cosine must be those of its angle.
    along = Range(t, field(angle), scope.known, (sine, cosine) if rounded else waves)
    return Path(along, radius, turn, backward, axes, rounded)


def _is_negligible(gap: Vector) -> bool:
    sizes = [part.expr for part in gap if not part.is_zero()]
    return all(size.is_number and abs(precise.evaluate(size, {}, 5)) < _NEAR for size in sizes)


def _swept(scope: Scope, sine: Frac, cosine: Frac) -> Expr:
    """The angle, where it is left out. An arc that returns to its start is a whole ring."""
    side = scope.known.sign(sine)
    if side is None:
        raise OpenOrderError("its angle does not follow from its nodes. Add the key `angle`.")
    if cosine.expr.is_number and abs(precise.evaluate(cosine.expr, {}, 9)) > 1 + _NEAR:
        return S.Zero
    if not side:
        return 2 * pi if scope.known.sign(cosine) == 1 else pi
    least = acos(Tidier(scope.known)(cosine))
    return least if side > 0 else 2 * pi - least
