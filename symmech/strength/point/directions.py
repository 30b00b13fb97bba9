"""The principal directions, and the stress on a plane of any direction."""

from __future__ import annotations

from sympy import Expr, Float, S, cos, sin

from symmech.algebra.precision import mp
from symmech.errors import InputError, NoClosedFormError, needs_values
from symmech.numeric import precise
from symmech.strength.stress_state import StressState, traction

Vector = tuple[Expr, ...]
AXES = "xyz"
_DIGITS = 30


def principal_directions(state: StressState) -> list[Vector]:
    """Unit vectors, in the order of the principal stresses. Equal stresses get a square set."""
    if state.plane is None:
        return _numerical(state)
    tidier = state.tidier
    if state.sheared:
        angle = state.circle(state.plane).angle
        first, second = tuple(state.plane)
        parts = [
            {first: cos(angle), second: sin(angle)},
            {first: -sin(angle), second: cos(angle)},
            {state.normal_axis: S.One},
        ]
    else:
        parts = [{axis: S.One} for axis in AXES]
    left, ordered = list(zip(state.roots, parts, strict=True)), []
    while left:
        top = next((p for p in left if all(tidier.at_least(p[0], q[0]) for q in left)), None)
        if top is None:
            raise NoClosedFormError(
                "the directions depend on the order of the principal stresses, which is open. "
                "Give the symbols values, add an `assume`, or ask for principal_angle."
            )
        left.remove(top)
        ordered.append(tuple(top[1].get(axis, S.Zero) for axis in AXES))
    return ordered


def _numerical(state: StressState) -> list[Vector]:
    """By a symmetric eigensolver, which repeated roots do not trouble."""
    tidier = state.tidier
    scale = tidier.absolute(state.components[f"tau_{state.sheared[0]}"])
    # A pressure does not turn them.
    shifted = {
        name: value - state.components["sigma_x"] if name.startswith("sigma") else value
        for name, value in state.components.items()
    }
    rows = (traction(shifted, [S(int(axis == k)) for k in AXES]) for axis in AXES)
    entries = [state.scope.expanded(tidier.written(entry / scale)) for row in rows for entry in row]
    if missing := set().union(*(entry.free_symbols for entry in entries)):
        raise needs_values("with shear on more than one coordinate plane, a direction", missing)
    with mp.workdps(2 * _DIGITS):
        numbers = [precise.evaluate(entry, {}, 2 * _DIGITS) for entry in entries]
        _, vectors = mp.eigsy(mp.matrix([numbers[k : k + 3] for k in (0, 3, 6)]))
        found = []
        for column in (2, 1, 0):
            vector = [mp.chop(vectors[row, column], 10.0**-_DIGITS) for row in range(3)]
            sign = mp.sign(next(filter(None, vector)))
            found.append(tuple(Float(sign * v, _DIGITS) if v else S.Zero for v in vector))
    return found


def on_plane(state: StressState, normal: Vector) -> tuple[Expr, Expr]:
    """The normal stress, and the size of the shear stress. The normal may have any length."""
    tidier = state.tidier
    square = sum((part**2 for part in normal), S.Zero)
    if state.scope.field(state.scope.expanded(square)).is_zero():
        raise InputError("the normal of the plane is zero. Give it a direction, such as 1, 1, 1.")
    force = traction(state.components, normal)
    pull = sum((t * n for t, n in zip(force, normal, strict=True)), S.Zero) / square
    across = [
        (1, (force[i] * normal[j] - force[j] * normal[i]) / square)
        for i, j in ((0, 1), (1, 2), (2, 0))
    ]
    return tidier.written(pull), tidier.length(across)
