"""The normal stress on a section, whose plane sections stay plane.

In a straight member it is N / A - M y / I_x - M_y x / I_y on principal axes. In a curved one the
fibres differ in length, which gives Winkler's N / A + M (r_n - r) / (A e r). Khurmi and Gupta,
A Textbook of Machine Design, chapter 5.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

from sympy import Expr, S, cos, sin

from symmech.algebra.tidy import RadicalTidier
from symmech.core.formula import written
from symmech.errors import InputError, NoClosedFormError
from symmech.sections.outline import Curved, Edge, Point
from symmech.sections.shape import Shape
from symmech.strength.member.model import MemberModel
from symmech.strength.stress_state import Term


def bending_stress(
    M_y: Term, M: Term, x: Term, y: Term, shape: Shape, inertia: Callable[[str], Term]
) -> Term:
    """The linear stress whose resultants are the two moments.

    `inertia("I_x")` is asked only for the second moments that count, since each is an integral.
    """
    if written(M) == written(M_y) == 0:
        return M
    if shape.I_xy != 0:
        I_x, I_y, I_xy = map(inertia, ("I_x", "I_y", "I_xy"))
        return ((M * I_xy - M_y * I_x) * x + (M_y * I_xy - M * I_y) * y) / (I_x * I_y - I_xy**2)
    upright = M * y / inertia("I_x") if written(M) != 0 else M
    lateral = M_y * x / inertia("I_y") if written(M_y) != 0 else M_y
    return -upright - lateral


def curved_bending_stress(M: Term, A: Term, r_n: Term, e: Term, r: Term) -> Term:
    return M * (r_n - r) / (A * e * r)


def gradient(shape: Shape, moments: tuple[Expr, Expr]) -> tuple[Expr, Expr]:
    """a and b of the bending stress a x + b y."""
    inertia = partial(getattr, shape)
    a = bending_stress(*moments, S.One, S.Zero, shape, inertia)
    return a, bending_stress(*moments, S.Zero, S.One, shape, inertia)


def highest(model: MemberModel, tidier: RadicalTidier, a: Expr, b: Expr) -> Expr:
    """The greatest a x + b y on the section."""
    slopes = [slope if tidier.sign(slope) != 0 else S.Zero for slope in (a, b)]
    if S.Zero in slopes or fills_its_corners(model, tidier):
        along = (
            tidier.greatest(slope * model.reach(axis, side) for side in (1, -1))
            for axis, slope in enumerate(slopes)
            if slope != 0
        )
        return tidier.written(sum(along, S.Zero))
    shape, options = model.shape, []
    if not model.edges:
        raise InputError(
            f"section: bending about both axes needs an outline of lines and arcs, which a "
            f"{shape.name} shape lacks. Describe it as a polygon, or ask for normal_stress(x, y)."
        )
    for edge in model.edges:
        if not (isinstance(edge, Curved) and edge.closed):
            options.append(_height(shape, edge.start, a, b))
        if isinstance(edge, Curved):
            bulge = tidier.length([(1, a * edge.a), (1, b * edge.b)])
            if edge.closed or _faces(edge, tidier, a, b, bulge):
                options.append(_height(shape, edge.centre, a, b) + bulge)
    return tidier.greatest(options)


def _height(shape: Shape, point: Point, a: Expr, b: Expr) -> Expr:
    return a * (point[0] - shape.centroid[0]) + b * (point[1] - shape.centroid[1])


def _faces(arc: Curved, tidier: RadicalTidier, a: Expr, b: Expr, bulge: Expr) -> bool:
    """Whether the highest point of the arc's whole ellipse lies on the arc."""
    middle, half = (arc.first + arc.last) / 2, (arc.last - arc.first) / 2
    sign = tidier.sign(a * arc.a * cos(middle) + b * arc.b * sin(middle) - bulge * cos(half))
    if sign is None:
        raise NoClosedFormError(
            "which fibre is the extreme one depends on the direction of bending. Give the symbols "
            "values."
        )
    return sign > 0


def fills_its_corners(model: MemberModel, tidier: RadicalTidier) -> bool:
    """Whether the section has a vertex at each corner of the box around it."""
    shape = model.shape
    corners = [p for loop in shape.loops if not loop.hole for p in loop.corners or ()]

    def reached(p: Point, axis: int, side: int) -> bool:
        return not tidier.value(p[axis] - shape.centroid[axis] - model.reach(axis, side))

    return len(corners) >= 4 and all(
        any(reached(p, 0, across) and reached(p, 1, up) for p in corners)
        for across in (1, -1)
        for up in (1, -1)
    )


def meets_its_axes(model: MemberModel, tidier: RadicalTidier) -> bool:
    """Whether the outline reaches its last fibre on each side just where it crosses an axis."""
    centroid = model.shape.centroid

    def meets(edge: Edge, axis: int, side: int) -> bool:
        last, aside = centroid[axis] + model.reach(axis, side), centroid[1 - axis]
        if isinstance(edge, Curved) and edge.closed:
            tip = edge.centre[axis] + side * (edge.a, edge.b)[axis]
            return not (tidier.value(tip - last) or tidier.value(edge.centre[1 - axis] - aside))
        ends = [
            p[1 - axis] - aside for p in (edge.start, edge.end) if not tidier.value(p[axis] - last)
        ]
        if len(ends) == 2 and not isinstance(edge, Curved):
            return tidier.at_least(S.Zero, ends[0] * ends[1])
        return not all(map(tidier.value, ends))

    sides = [(axis, side) for axis in (0, 1) for side in (1, -1)]
    return all(any(meets(edge, *side) for edge in model.edges) for side in sides)


class NormalStress:
    """The normal stress in a straight member."""

    def __init__(self, model: MemberModel, tidier: RadicalTidier) -> None:
        self.model, self.tidier = model, tidier

    @cached_property
    def direct(self) -> Expr:
        force = self.model.actions["axial_force"]
        return self.tidier.written(force / self.model.shape.area) if force != 0 else S.Zero

    @cached_property
    def slopes(self) -> tuple[Expr, Expr]:
        a, b = map(self.tidier.written, gradient(self.model.shape, self.model.moments))
        return a, b

    def at(self, x: Expr, y: Expr) -> Expr:
        a, b = self.slopes
        return self.tidier.written(self.direct + a * x + b * y)

    def extreme(self, side: int) -> Expr:
        """The greatest (1) or least (-1) on the section."""
        a, b = self.slopes
        bending = highest(self.model, self.tidier, side * a, side * b)
        return self.tidier.written(self.direct + side * bending)

    def neutral_axis(self, x: Expr) -> Expr:
        a, b = self.slopes
        if self.tidier.sign(b) == 0:
            raise InputError(
                "the stress does not vary with y, so the neutral axis has no one height. Ask for "
                "normal_stress(x, y)."
            )
        return self.tidier.written(-(self.direct + a * x) / b)


class Winkler(NormalStress):
    """The same in a bar that curves about an axis below its lowest fibre."""

    def __init__(self, model: MemberModel, tidier: RadicalTidier, inner_radius: Expr) -> None:
        super().__init__(model, tidier)
        self.inner_radius = inner_radius

    @cached_property
    def centroid_radius(self) -> Expr:
        return self.tidier.written(self.inner_radius + self.model.shape.c_bottom)

    @cached_property
    def neutral_radius(self) -> Expr:
        shape = self.model.shape
        if shape.I_xy != 0 or shape.reach(0, 1) - shape.reach(0, -1):
            raise InputError(
                "section: a curved bar must be symmetric about its plane, the y axis, or it bends "
                'sideways too. Turn the section, as with rotation = "90 deg".'
            )
        radius = shape.neutral_radius(self.inner_radius)
        # A harmonic mean lies above the least radius and below the arithmetic mean.
        outer = self.centroid_radius + shape.c_top
        for gap in (
            radius,
            radius - self.inner_radius,
            self.centroid_radius - radius,
            outer - radius,
        ):
            self.tidier.grant(gap)
        return radius

    @property
    def shift(self) -> Expr:
        """e: from the neutral axis of pure bending out to the centroid."""
        return self.centroid_radius - self.neutral_radius

    def at(self, x: Expr, y: Expr) -> Expr:
        moment, area, radius = (
            self.model.moments[1],
            self.model.shape.area,
            self.centroid_radius + y,
        )
        bending = curved_bending_stress(moment, area, self.neutral_radius, self.shift, radius)
        return self.tidier.written(self.direct + bending)

    def extreme(self, side: int) -> Expr:
        """The stress falls steadily from one surface to the other."""
        outer, inner = (self.at(S.Zero, self.model.reach(1, up)) for up in (1, -1))
        sign = self.tidier.sign(self.model.moments[1])
        if sign is None:
            return self.tidier.greatest([inner, outer], side)
        return inner if sign * side > 0 else outer

    def neutral_axis(self, x: Expr) -> Expr:
        force, moment = self.model.actions["axial_force"], self.model.moments[1]
        if self.tidier.sign(moment) == 0 or self.tidier.sign(moment - force * self.shift) == 0:
            raise InputError("the stress is nowhere zero, so there is no neutral axis.")
        radius = moment * self.neutral_radius / (moment - force * self.shift)
        return self.tidier.written(radius - self.centroid_radius)


def kern_radius(model: MemberModel, tidier: RadicalTidier, direction: tuple[Expr, Expr]) -> Expr:
    """How far a force may move along a unit direction before the farthest fibre is unstressed."""
    if model.inner_radius is not None:
        raise InputError("the kern is for a straight member. Leave out its radius.")
    shape = model.shape
    if model.round:
        direction = S.Zero, S.One
    relief = highest(model, tidier, *gradient(shape, direction))
    return tidier.written(1 / (shape.area * relief))
