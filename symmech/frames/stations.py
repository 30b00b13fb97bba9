"""One member in floats, from its nodes and its keys as they were read, for verification.

The part ahead of a station at s exerts F(s) = F(0) - integral of q ds on the part behind, and the
moment that balances the part behind. In the member's own axes these are its six internal forces.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.linalg import norm
from sympy import Expr, Float, S

from symmech.errors import SymmechError
from symmech.frames.model import Element, FrameModel, SpreadLoad
from symmech.frames.vectors import Vector
from symmech.notation.operations import X
from symmech.sections.shape import Shape
from symmech.sections.shear_energy import shear_factor
from symmech.sections.torsion.constants import torsion_constant
from symmech.sections.verify import Outline, gauss
from symmech.verification.points import Array, Point

#: Along the tangent, the left-hand normal and the third axis; then about them.
FORCES = ("N", "V", "V'", "T", "M'", "M")
_SIGNS = np.array([1, -1, -1, 1, -1, 1])
_EFFECTS = ("axial", "shear", "shear", "torsion", "bending", "bending")
_UP = np.array([0.0, 0.0, 1.0])


def floats(vector: Vector, point: Point) -> Array:
    return np.array([point(part.expr) if part else 0.0 for part in vector])


def unit(vector: Array) -> Array:
    return vector / norm(vector)


class Stations:
    def __init__(self, model: FrameModel, element: Element, point: Point, count: int) -> None:
        self.model, self.element, self.point = model, element, point
        self.start, self.end = (floats(model.nodes[node], point) for node in element.nodes)
        self.loads: list[Callable[[Array], Array]] = []
        self._outlines: dict[Shape, list[Outline]] = {}
        if element.curve:
            self._lay_arc()
        else:
            dx, _, dz = chord = self.end - self.start
            self.length, self.tangent = float(norm(chord)), unit(chord)
            first, last = (model.nodes[node].z for node in element.nodes)
            is_level = (last - first).is_zero() or not (dx or dz)
            self.third = _UP if is_level else unit(np.array([-dz, 0, dx]))
        t, weights = gauss(count)
        # They crowd at the ends, where a load or a taper may go as a root.
        self.shares, self.widths = t**2 * (3 - 2 * t), 6 * t * (1 - t) * weights
        self.s = self.shares * self.length

    def _lay_arc(self) -> None:
        curve = self.element.curve
        assert curve
        centre, normal = floats(curve.centre, self.point), unit(floats(curve.normal, self.point))
        first, last = self.start - centre, self.end - centre
        if curve.angle is None:
            angle = math.atan2(normal @ np.cross(first, last), first @ last)
            angle += math.tau if angle < 1e-12 else 0
        else:
            angle = self.point(curve.angle)
        if angle < 0:
            angle, normal = -angle, -normal
        self.radius, self.inward = float(norm(first)), -unit(first)
        self.length, self.tangent = self.radius * angle, unit(np.cross(normal, first))
        self.third = (
            -normal if curve.normal.along in ((2, 1), (2, -1)) and normal[2] < 0 else normal
        )

    def placed(self, s: Array) -> tuple[Array, Array]:
        """Each station's place, from the start, and its three axes as rows."""
        s = s[..., None]
        if self.element.curve:
            cos, sin = np.cos(s / self.radius), np.sin(s / self.radius)
            place = self.radius * (self.tangent * sin + self.inward * (1 - cos))
            tangent = self.tangent * cos + self.inward * sin
        else:
            place, tangent = self.tangent * s, self.tangent * np.ones_like(s)
        third = np.broadcast_to(self.third, tangent.shape)
        return place, np.stack([tangent, np.cross(third, tangent), third], axis=-2)

    # ---- statics

    def carry(self, spread: SpreadLoad, lengths: Sequence[float]) -> None:
        """`lengths` are those of the members in the load's chain."""
        against = spread.chain[spread.link][1]

        def load(s: Array) -> Array:
            x = sum(lengths[: spread.link]) + (self.length - s if against else s)
            axes, total = self.placed(s)[1], np.zeros((*s.shape, 3))
            for word, given in spread.given.items():
                if isinstance(given, tuple):
                    size = np.interp(x, [0, sum(lengths)], [self.point(end) for end in given])
                else:
                    size = self._over(given, x)
                if word == "normal":
                    way = -axes[..., 1, :] if against else axes[..., 1, :]
                else:
                    way = np.eye(3)["xyz".index(word[1])]
                    if spread.projected:
                        size = size * norm(np.cross(axes[..., 0, :], way), axis=-1)
                total += size[..., None] * way
            return total

        self.loads.append(load)

    def resultants(self, s: Array, places: Array) -> Array:
        """Force and moment about `places`: a column for each at the start, and one for the load."""
        found = np.zeros((len(s), 6, 7))
        found[:, :, :6] = np.eye(6)
        if self.loads:
            behind = np.outer(s, self.shares)
            pieces = sum(load(behind) for load in self.loads) * np.outer(s, self.widths)[..., None]
            found[:, :3, 6] = -pieces.sum(axis=1)
            found[:, 3:, 6] = -np.cross(self.placed(behind)[0], pieces).sum(axis=1)
        found[:, 3:] -= np.cross(places[:, :, None], found[:, :3], axis=1)
        return found

    def forces(self, s: Array, walked_back: bool = False) -> Array:
        """The `resultants` as the six `FORCES`."""
        places, axes = self.placed(s)
        found = self.resultants(s, places)
        if walked_back:
            found, axes = -found, axes * [[-1], [-1], [1]]
        return np.concatenate([axes @ found[:, :3], axes @ found[:, 3:]], axis=1) * _SIGNS[:, None]

    # ---- Hooke's law

    @property
    def is_thick(self) -> bool:
        return "e" in self.element.factors

    def pairs(self) -> Iterator[tuple[str, bool, int, int]]:
        """Each effect, whether it counts, and two of the `FORCES` whose product it stores."""
        element, effects = self.element, self.model.effects
        if not element.bends:
            yield "springs" if element.kind == "spring" else "axial", bool(element.factors), 0, 0
            return
        pairs = [(effect, k, k) for k, effect in enumerate(_EFFECTS)]
        if self.is_thick:
            pairs += [("curvature", 0, 5), ("curvature", 5, 0)]
            effects += ("axial",)
        elif self._bent_section:
            pairs += [("bending", 4, 5), ("bending", 5, 4)]
        for effect, first, second in pairs:
            yield effect, effect in effects and bool(element.factors), first, second

    def compliance(self, first: int, second: int) -> Array:
        """The strain that goes with one force, for a unit of another, at each station."""
        factors, pair = self.element.factors, {FORCES[first], FORCES[second]}
        if not factors:  # rigid, and no result depends on how nearly so
            return np.ones_like(self.s)
        if "k" in factors:
            return 1 / (self._over(factors["k"].modulus, self.s) * self.length)
        if self.is_thick and pair == {"M"}:
            return 1 / (self._stiffness("N") * self._measure("e") * self.radius)
        if pair == {"M", "N"}:  # a sagging moment closes an arc that curves to the left
            return (
                np.cross(self.tangent, self.inward)
                @ self.third
                / (self._stiffness("N") * self.radius)
            )
        if self._bent_section and pair <= {"M", "M'"}:
            return self._bending[:, first - 4, second - 4]
        return 1 / self._stiffness(FORCES[first])

    @property
    def _bent_section(self) -> Shape | None:
        given = self.element.factors.get("M")
        return given.measure if given and isinstance(given.measure, Shape) else None

    @cached_property
    def _bending(self) -> Array:
        """The inverse of the section's matrix of rigidities."""
        assert self._bent_section
        products = np.array([outline.I_xy for outline in self._drawn(self._bent_section)])
        coupling = self._over(self.element.factors["M"].modulus, self.s) * products
        rows = [[self._stiffness("M'"), coupling], [coupling, self._stiffness("M")]]
        return np.linalg.inv(np.moveaxis(np.array(rows), -1, 0))

    def _stiffness(self, force: str) -> Array:
        modulus, _, divisor = self.element.factors[force]
        if isinstance(divisor, Shape):
            turn = S.Zero if force == "V" else S.Pi / 2
            divisor = _constant(lambda shape: shear_factor(shape.placed(turn)), divisor)
        return self._over(modulus, self.s) * self._measure(force) / self._over(divisor, self.s)

    def _measure(self, force: str) -> Array:
        given = self.element.factors[force].measure
        if not isinstance(given, Shape):
            return self._over(given, self.s)
        if force == "T":
            return self._over(_constant(torsion_constant, given), self.s)
        if force == "e":
            return np.array([self._shift(outline) for outline in self._drawn(given)])
        name = {"M": "I_x", "M'": "I_y"}.get(force, "area")
        return np.array([getattr(outline, name) for outline in self._drawn(given)])

    def _shift(self, outline: Outline) -> float:
        """How far inside the centroid lies the axis about which y/r dA sums to zero."""
        R, level = self.radius, outline.centroid[1]
        spread = outline.integral(lambda x, y: (y - level) ** 2 / (R + y - level))
        return spread / outline.integral(lambda x, y: R / (R + y - level))

    def _drawn(self, shape: Shape) -> list[Outline]:
        """At each station, or once if it does not vary."""
        if shape not in self._outlines:
            moving = self._coordinates(self.s)
            points = [self.point]
            if any(shape.moment(*pq).expr.has(*moving) for pq in ((0, 0), (0, 2), (2, 0), (1, 1))):
                places = zip(*moving.values(), strict=True)
                points = [
                    self.point.moved(dict(zip(moving, map(Float, p), strict=True))) for p in places
                ]
            self._outlines[shape] = [Outline(shape, point) for point in points]
        return self._outlines[shape] * (len(self.s) // len(self._outlines[shape]))

    def _coordinates(self, s: Array) -> dict[Expr, Array]:
        curve = self.element.curve
        return {X: s, curve.theta: s / self.radius} if curve and curve.theta else {X: s}

    def _over(self, expr: Expr, s: Array) -> Array:
        """A stiffness that the problem does not have is 1, since no result depends on it."""
        moving = {symbol: at for symbol, at in self._coordinates(s).items() if expr.has(symbol)}
        point = self.point.moved(dict.fromkeys(expr.free_symbols - set(self.point.values), S.One))
        return point.over(expr, moving) if moving else np.full(s.shape, point(expr))


def _constant(of_section: Callable[[Shape], Expr], shape: Shape) -> Expr:
    """J or C, as the section gives it. If it gives none, then no result has used one."""
    try:
        return of_section(shape)
    except SymmechError:
        return S.One
