"""Sections that are solved numerically. One symbol may scale the shape, and is kept:

J goes as its fourth power, phi as its square, and the stresses as itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Protocol

from sympy import Expr, Float, S

from symmech.algebra.frac import Frac
from symmech.errors import InputError, needs_values
from symmech.numeric import precise
from symmech.sections.outline import Curved, Point, Straight, symbols_in
from symmech.sections.shape import Shape
from symmech.sections.torsion import laws
from symmech.sections.torsion.estimate import Estimate, digits_for, rounded_up, sampled
from symmech.sections.torsion.idealised import PLATES
from symmech.sections.torsion.polygon.region import Edge, Region
from symmech.sections.torsion.polygon.solved import Solved
from symmech.sections.torsion.theory import Torsion


class InFloats(Protocol):
    """A numerical solution: J and its relative error, and the peak's size, place and error."""

    @property
    def constant(self) -> float: ...
    @property
    def error(self) -> float: ...
    @property
    def peak(self) -> tuple[float, complex, float]: ...
    @property
    def reentrant(self) -> Sequence[complex]: ...


class Numerical(Torsion):
    """`solved` works in units of `scale`, from `origin`."""

    numeric = True
    solved: InFloats
    scale: Expr
    origin: Point

    @property
    def error(self) -> Expr:
        return rounded_up(self.solved.error)

    @cached_property
    def constant(self) -> Expr:
        return Estimate(self.solved.constant, digits_for(self.solved.error)) * self.scale**4

    @cached_property
    def peak(self) -> Expr:
        if self.solved.reentrant:
            return S.Infinity
        stress, _, error = self.solved.peak
        return Estimate(stress, max(digits_for(error), 2)) * self.scale

    @cached_property
    def stress_per_torque(self) -> Expr:
        if self.solved.reentrant:
            return S.Infinity
        stress, _, error = self.solved.peak
        digits = max(digits_for(error + self.solved.error), 2)
        return Estimate(stress / self.solved.constant, digits) / self.scale**3

    @cached_property
    def peak_at(self) -> Point:
        if self.solved.reentrant:
            return self.corners[0]
        _, z, error = self.solved.peak
        # The stress is stationary there, so its place has fewer digits.
        digits = min(max(digits_for(error) - 2, 2), 6)
        blur = abs(self.solved.constant) ** 0.25 * 10.0**-digits
        parts = (v if abs(v) > blur else 0 for v in (z.real, z.imag))
        x, y = (
            c + Float(f"{v:.{digits}g}", max(digits, 7)) * self.scale
            for c, v in zip(self.origin, parts, strict=True)
        )
        return x, y

    @cached_property
    def corners(self) -> list[Point]:
        """The re-entrant ones, exactly."""
        starts = [edge.start for loop in self.shape.loops for edge in loop.edges]
        places = [complex(*map(float, self.local(*start))) for start in starts]
        nearest = (
            min(range(len(starts)), key=lambda k: abs(places[k] - z)) for z in self.solved.reentrant
        )
        return [starts[k] for k in nearest]

    def is_singular_at(self, x: Expr, y: Expr) -> bool:
        return any(not (self.field(x - a) or self.field(y - b)) for a, b in self.corners)

    def local(self, x: Expr, y: Expr) -> Point:
        u, v = (
            self.field(a - b) / self.field(self.scale)
            for a, b in zip((x, y), self.origin, strict=True)
        )
        return self.shape.factored(u), self.shape.factored(v)


class Approximate(Numerical):
    """Any outline of lines and arcs, by rational approximation."""

    solved: Solved

    def __init__(self, shape: Shape) -> None:
        super().__init__(shape)
        self.scale, self.origin, region = scaled(shape)
        self.solved = Solved(region)

    def phi(self, x: Expr, y: Expr) -> Expr:
        if sum(not loop.hole for loop in self.shape.loops) > 1:
            raise InputError(
                "the section is in separate pieces, each with its own stress function. Solve one "
                "piece at a time."
            )
        return self.fitted(x, y)

    def fitted(self, x: Expr, y: Expr) -> Expr:
        """Phi, but for a constant on each further piece."""
        return self.scale**2 * sampled(self.solved, "Phi")(*self.local(x, y))

    def stress(self, x: Expr, y: Expr) -> Point:
        dx, dy = (sampled(self.solved, name)(*self.local(x, y)) for name in ("Phi_x", "Phi_y"))
        return laws.shear_stresses(self.scale * dx, self.scale * dy)


def _common_scale(lengths: Iterable[Frac], shape: Shape) -> Frac | None:
    """The positive factor, if there is one, of which every length is a plain multiple."""
    sizes = [size for size in lengths if size]
    scale = shape.scope.field.one
    for factor, power in sizes[0].factors()[1]:
        if factor.expr.free_symbols:
            scale *= factor**power
    sign = shape.known.sign(scale)
    if not sign or any((size / scale).expr.free_symbols for size in sizes):
        return None
    return scale * sign


def scaled(shape: Shape) -> tuple[Expr, Point, Region]:
    """A scale and an origin, and the outline in floating point as measured by them."""
    field = shape.scope.field
    edges = [edge for loop in shape.loops for edge in loop.edges]
    arcs = [edge for edge in edges if isinstance(edge, Curved)]
    points = [edge.centre if isinstance(edge, Curved) else edge.start for edge in edges]
    radii = [field(radius) for arc in arcs for radius in (arc.a, arc.b)]
    for origin in ((S.Zero, S.Zero), points[0]):
        offsets = [field(point[k] - origin[k]) for point in points for k in (0, 1)]
        if (scale := _common_scale(offsets + radii, shape)) is not None:
            break
    if scale is None or any(angle.free_symbols for arc in arcs for angle in (arc.first, arc.last)):
        other_way = "write every length as a multiple of one symbol. For a formula, "
        if shape.name in (*PLATES, "box"):
            other_way += 'add method = "thin_walled" to a section problem, or '
        raise needs_values(
            f"{shape.key}: this shape's torsion",
            symbols_in(shape.loops) - set(shape.scope.values),
            other_way + "describe it as a thin_walled shape",
        )

    def number(value: Expr, unit: Frac = scale) -> float:
        plain = (field(value) / unit).expr
        return float(plain if plain.is_Rational else precise.evaluate(plain, {}))

    def place(point: Point) -> complex:
        return complex(number(point[0] - origin[0]), number(point[1] - origin[1]))

    def converted(edge: Straight | Curved) -> Edge:
        if not isinstance(edge, Curved):
            return Edge(place(edge.start), place(edge.end))
        angles = float(edge.first), float(edge.last - edge.first)
        return Edge.arc(place(edge.centre), number(edge.a), number(edge.b), *angles)

    loops = sorted(shape.loops, key=lambda loop: loop.hole)
    region = Region(tuple(_straightened(list(map(converted, loop.edges))) for loop in loops))
    if not 1e-60 < region.frame[1] < 1e60:
        raise InputError(f"{shape.key}: its size is out of range for floating point. Change units.")
    return shape.factored(scale), origin, region


def _straightened(edges: list[Edge]) -> tuple[Edge, ...]:
    """Without the points that only divide a straight edge."""
    for k in reversed(range(len(edges))):
        before, after = edges[k - 1], edges[k]
        if not before.sweep and not after.sweep:
            turn = after.velocity(0) / before.velocity(0)
            if abs(turn.imag) < 1e-13 * turn.real:
                edges[k - 1] = Edge(before.start, after.end)
                del edges[k]
    return tuple(edges)
