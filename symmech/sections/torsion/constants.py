"""Any shape's torsion: the theory that suits it, and the two constants that members need."""

from __future__ import annotations

from sympy import Expr, S

from symmech.algebra.frac import Frac
from symmech.errors import InputError, NoClosedFormError, located
from symmech.notation import dimensions as dim
from symmech.sections.outline import Curved, Loop
from symmech.sections.shape import Shape
from symmech.sections.torsion.idealised import idealised
from symmech.sections.torsion.polynomial import Ellipse, Triangle
from symmech.sections.torsion.rectangle import NarrowStrip, Rectangle
from symmech.sections.torsion.theory import Torsion


def torsion_constant(shape: Shape) -> Expr:
    """J, factored. One that was found numerically holds a `Computed` constant."""
    theory = torsion_of(shape)
    with located(shape.key):
        return theory.constant


def stress_per_torque(shape: Shape) -> Expr:
    """The greatest shear stress under a unit torque."""
    theory = torsion_of(shape)
    with located(shape.key):
        if theory.peak is S.Infinity:
            x, y = (shape.scope.show(part, dim.LENGTH) for part in theory.peak_at)
            raise InputError(
                f"the shear stress is unbounded at the re-entrant corner ({x}, {y}). For the "
                "nominal stress in the walls, describe the section as a thin_walled shape."
            )
        return theory.stress_per_torque


def torsion_of(shape: Shape, method: str | None = None) -> Torsion:
    """Exact where the outline allows, whatever the shape is called; otherwise numerical."""
    found = vars(shape).setdefault("_torsion", {})
    thin = method == "thin_walled" and shape.name != "thin_walled"
    if thin not in found:
        found[thin] = _idealised(shape) if thin else _chosen(shape)
    return found[thin]


def _idealised(shape: Shape) -> Torsion:
    return NarrowStrip(shape) if is_rectangle(shape) else idealised(shape)


def _chosen(shape: Shape) -> Torsion:
    if callable(shape.detail):  # a shape that brings its own theory
        return shape.detail(shape)
    if shape.doubt:
        raise NoClosedFormError(shape.doubt)
    ovals = [_oval(loop) for loop in sorted(shape.loops, key=lambda loop: loop.hole)]
    if len(ovals) == 1 and ovals[0]:
        return Ellipse.of(shape, ovals[0])
    if len(ovals) == 2 and ovals[0] and ovals[1] and _similar(shape, ovals[0], ovals[1]):
        return Ellipse.of(shape, ovals[0], ovals[1])
    if is_rectangle(shape):
        return Rectangle(shape)
    sides = _sides(shape, 3)
    if sides and all((_dot(side, side) - _dot(sides[0], sides[0])).is_zero() for side in sides):
        return Triangle.of(shape)
    from symmech.sections.torsion.approximate import Approximate  # noqa: PLC0415  (NumPy)

    return Approximate(shape)


def is_rectangle(shape: Shape) -> bool:
    sides = _sides(shape, 4)
    return bool(sides) and all(_dot(sides[k - 1], sides[k]).is_zero() for k in range(4))


def _oval(loop: Loop) -> Curved | None:
    edge = loop.edges[0]
    return edge if len(loop.edges) == 1 and isinstance(edge, Curved) else None


def _similar(shape: Shape, outer: Curved, inner: Curved) -> bool:
    gaps = [a - b for a, b in zip(outer.centre, inner.centre, strict=True)]
    return all(
        shape.scope.field(g).is_zero() for g in (*gaps, outer.a * inner.b - outer.b * inner.a)
    )


def _sides(shape: Shape, count: int) -> list[list[Frac]]:
    """As vectors, if the shape is a solid polygon with this many."""
    edges = shape.loops[0].edges
    if len(shape.loops) > 1 or len(edges) != count or not shape.loops[0].corners:
        return []
    return [[shape.scope.field(e.end[k] - e.start[k]) for k in (0, 1)] for e in edges]


def _dot(first: list[Frac], second: list[Frac]) -> Frac:
    return first[0] * second[0] + first[1] * second[1]
