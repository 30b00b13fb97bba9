"""A cross-section that has been read. Each property is integrated when it is first needed.

    A = int dA      y_c = int y dA / A      I_x = int y^2 dA - A y_c^2

The last is Steiner's parallel-axis theorem.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, TypeVar

from sympy import Expr, Max, Min, S, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.tidy import Tidier, rounded
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.sections.curved_bar import neutral_radius, reciprocal_integral
from symmech.sections.levels import OpenShapeError, extreme, monotone
from symmech.sections.outline import ORIGIN, Edge, Loop, Point, placed
from symmech.sections.profile import Profile
from symmech.sections.rounding import in_fractions, is_intricate, with_fractions

_DIGITS = 25
Term = TypeVar("Term", Frac, Expr)


def about_centroid(moment: Term, A: Term, x_c: Term, y_c: Term, p: int, q: int) -> Term:
    """The parallel-axis theorem, for the integral of x^p y^q dA where p + q = 2."""
    return moment - A * x_c**p * y_c**q


class Tracing(NamedTuple):
    """A curve that was followed numerically. A point is x + i y."""

    inside: complex
    points: Any  # arrays: along the curve, and each one's share of dz
    steps: Any


@dataclass(frozen=True, eq=False)
class Shape:
    """Properties are factored expressions, with abbreviations written out.

    Second moments are about the centroid, and heights are measured up from it.
    """

    #: Whether a subclass's own `integrate` heeds `rotation` and `offset`.
    movable: ClassVar[bool] = False

    scope: Scope
    name: str
    sizes: Mapping[str, Expr]
    loops: tuple[Loop, ...]
    #: For a built-up shape: simpler ones, each added (1) or taken away (-1).
    parts: tuple[tuple[int, Shape], ...] = ()
    #: What must be positive along a tapered member, each with its key. The member checks them.
    conditions: tuple[tuple[Expr, str], ...] = ()
    #: How the shape that `name` and `sizes` describe was turned, and then moved, to give `loops`.
    rotation: Expr = S.Zero
    offset: Point = ORIGIN
    key: str = "section"
    detail: Any = None
    #: Why `loops` are those of the parts, where they could not be merged into one outline.
    doubt: OpenShapeError | None = None
    #: Those of `sizes` that the user gave; the others follow from them.
    given: tuple[str, ...] = ()
    #: Its table as it was read, from which verification draws the shape afresh.
    inputs: Mapping[str, Any] = field(default_factory=dict)
    _moments: dict[tuple[int, int], Frac] = field(default_factory=dict, init=False, repr=False)

    # ---- a shape with no outline of lines and arcs supplies these two

    def integrate(self, p: int, q: int) -> Frac:
        """The integral of x^p y^q dA, about the shape's own axes."""
        field = self.scope.field
        if self.parts:
            return sum((part.moment(p, q) * sign for sign, part in self.parts), field.zero)
        return sum((loop.moment(p, q, field) for loop in self.loops), field.zero)

    def bounds(self, axis: int) -> tuple[Frac, Frac]:
        """The least and greatest x (axis 0) or y (axis 1)."""
        self.require_outline()
        if self.doubt and any(sign < 0 for sign, _ in self.parts):  # a cut may remove an extreme
            raise OpenShapeError(self.doubt)
        outer = (edge for loop in self.loops if not loop.hole for edge in loop.edges)
        pieces = (piece for edge in outer for piece in monotone(edge, axis, self.known))
        values = [self.scope.field(piece.start[axis]) for piece in pieces]
        return extreme(values, -1, self.known), extreme(values, 1, self.known)

    # ---- and one of these three, from which verification draws it

    def centre_lines(self) -> list[tuple[Edge, Expr]]:
        """The centre lines of its thin walls, each with its thickness."""
        return []

    def tilted_ellipse(self) -> tuple[Expr, ...]:
        """a, b, c, d, x0 and y0 of a u^2 + 2 b u v + c v^2 = d, with u = x - x0 and v = y - y0."""
        return ()

    def tracing(self, value: Callable[[Expr], float]) -> Tracing | None:
        return None

    # ---- exact values, for further work

    def moment(self, p: int, q: int) -> Frac:
        if (p, q) not in self._moments:
            self._moments[p, q] = self.integrate(p, q)
        return self._moments[p, q]

    def centre(self, axis: int) -> Frac:
        return self.moment(1 - axis, axis) / self.moment(0, 0)

    def central(self, p: int, q: int) -> Frac:
        """A second moment about the centroid."""
        return about_centroid(
            self.moment(p, q), self.moment(0, 0), self.centre(0), self.centre(1), p, q
        )

    def reach(self, axis: int, side: int) -> Frac:
        """The distance from the centroid to the last fibre on the side of this sign."""
        return (self.bounds(axis)[side > 0] - self.centre(axis)) * side

    @property
    def edges(self) -> list[Edge]:
        return [edge for loop in self.loops for edge in loop.edges]

    def require_outline(self) -> None:
        if not self.loops:
            raise InputError(
                f"this needs an outline of lines and arcs, which a {self.name} shape lacks. "
                "Describe the section as a polygon or a named shape."
            )

    @property
    def known(self) -> Assumptions:
        return self.scope.known.given(*(gap for gap, _ in self.conditions))

    @cached_property
    def tidy(self) -> Tidier:
        """The tidier for a result that is shown, with the problem's abbreviations."""
        usual = self.scope.tidy
        return Tidier(usual.known, usual.let, usual.separate, gaps=True)

    def factored(self, value: Frac) -> Expr:
        return Tidier(self.known)(value)

    @cached_property
    def profile(self) -> Profile:
        self.require_outline()
        middle = self.sliced.centre(1)
        if not self.exact and self.sliced is self:  # its surds would swell every band's formulas
            middle = self.scope.field(in_fractions(middle.expr))
        return Profile(self.sliced.edges, middle, self.known, self.scope)

    @cached_property
    def exact(self) -> bool:
        """Whether its shear and curved-bar integrals are found in closed form."""
        return not is_intricate(self.loops, self.scope.field)

    @cached_property
    def sliced(self) -> Shape:
        """The outline that those integrals are taken over."""
        if self.exact or not all(loop.corners for loop in self.loops):  # an arc's ends stay on it
            return self
        loops = with_fractions(self.loops)
        return Shape(self.scope, "polygon", {}, loops, (), self.conditions, doubt=self.doubt)

    def reported(self, value: Frac, tidy: Tidier | None = None) -> Expr:
        """One of those integrals: factored, and in decimals unless it is exact."""
        expr = (tidy or Tidier(self.known))(value)
        return expr if self.exact else rounded(expr, _DIGITS)

    def placed(self, angle: Expr, offset: Point = ORIGIN) -> Shape:
        """The shape turned anticlockwise about the origin, and then moved."""
        if not angle and offset == ORIGIN:
            return self
        if type(self) is not Shape and not self.movable:
            raise InputError(
                f"a {self.name} shape cannot be moved. Change its coordinates instead."
            )
        return replace(
            self,
            loops=tuple(loop.placed(angle, offset) for loop in self.loops),
            parts=tuple((sign, part.placed(angle, offset)) for sign, part in self.parts),
            rotation=self.rotation + angle,
            offset=placed(self.offset, angle, offset),
        )

    # ---- properties

    @cached_property
    def area(self) -> Expr:
        return self.factored(self.moment(0, 0))

    @cached_property
    def centroid(self) -> Point:
        return self.factored(self.centre(0)), self.factored(self.centre(1))

    @cached_property
    def I_x(self) -> Expr:
        return self.factored(self.central(0, 2))

    @cached_property
    def I_y(self) -> Expr:
        return self.factored(self.central(2, 0))

    @cached_property
    def I_xy(self) -> Expr:
        return S.Zero if self.central(1, 1).is_zero() else self.factored(self.central(1, 1))

    @cached_property
    def principal(self) -> tuple[Expr, Expr]:
        """The greatest and the least second moment about any axis through the centroid."""
        mean = (self.central(0, 2) + self.central(2, 0)) / 2
        half, product = self.central(0, 2) - mean, self.central(1, 1)
        lone = half if product.is_zero() else product if half.is_zero() else None
        if lone is None:
            radius = self.scope.field(sqrt(self.factored(half**2 + product**2)))
        elif (sign := self.known.sign(lone)) is not None:
            radius = lone * sign
        else:
            ends = self.factored(mean + lone), self.factored(mean - lone)
            return Max(*ends, evaluate=False), Min(*ends, evaluate=False)
        return self.factored(mean + radius), self.factored(mean - radius)

    @property
    def c_top(self) -> Expr:
        return self.factored(self.reach(1, 1))

    @property
    def c_bottom(self) -> Expr:
        return self.factored(self.reach(1, -1))

    def farthest(self, axis: int = 1) -> Expr:
        """The distance to the farthest fibre, up or down (axis 1), or sideways (axis 0)."""
        ends = self.reach(axis, 1), self.reach(axis, -1)
        sign = self.known.sign(ends[0] - ends[1])
        if sign is None:
            return Max(*map(self.factored, ends), evaluate=False)
        return self.factored(ends[sign < 0])

    def reciprocal_integral(self, inner_radius: Expr) -> Frac:
        """The integral of dA / r over a curved bar whose lowest fibre has this radius."""
        inner = self.scope.field(inner_radius)
        if self.known.sign(inner) in (0, -1):
            raise InputError("the inner radius must be positive. Correct it.")
        self.require_outline()
        base, known = inner - self.sliced.bounds(1)[0], self.known.given(inner_radius)
        return reciprocal_integral(self.sliced.edges, base, known, self.exact)

    def neutral_radius(self, inner_radius: Expr) -> Expr:
        """The radius at which pure bending of that bar causes no stress."""
        return self.reported(
            neutral_radius(self.moment(0, 0), self.reciprocal_integral(inner_radius))
        )
