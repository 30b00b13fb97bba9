"""Solid and hollow shapes of one piece."""

from __future__ import annotations

from sympy import Expr, S, pi, sqrt

from symmech.sections.outline import ORIGIN, Curved, Loop, Straight, polygon
from symmech.sections.reader import ShapeReader
from symmech.sections.shape import Shape


def block(left: Expr, right: Expr, bottom: Expr, top: Expr) -> Loop:
    return polygon([(left, bottom), (right, bottom), (right, top), (left, top)])


def _centred(width: Expr, height: Expr) -> Loop:
    return block(-width / 2, width / 2, -height / 2, height / 2)


def _oval(width: Expr, height: Expr) -> Loop:
    return Loop((Curved(ORIGIN, width / 2, height / 2),))


def rectangle(read: ShapeReader) -> Shape:
    return read.shape([_centred(read.size("width"), read.size("height"))])


def square(read: ShapeReader) -> Shape:
    side = read.size("side")
    read.name, read.sizes = "rectangle", {"width": side, "height": side}
    return read.shape([_centred(side, side)])


def box(read: ShapeReader) -> Shape:
    width, height = read.size("width"), read.size("height")
    inside = []
    for outer, word, wall in ((width, "width", "web"), (height, "height", "flange")):
        inner, thickness = f"inner_{word}", f"{wall}_thickness"
        if inner in read:
            read.one_of(inner, thickness, "thickness")
            read.less(read.size(inner), outer, inner, f"inner {word}", word)
            read.sizes[thickness] = (outer - read.sizes[inner]) / 2
        else:
            walls = 2 * read.either(thickness, "thickness")
            given = thickness if thickness in read else "thickness"
            read.less(walls, outer, given, "two walls together", word)
            read.sizes[inner] = outer - walls
        inside.append(read.sizes[inner])
    return read.hollow(
        *(
            read.part("rectangle", _centred(b, h), width=b, height=h)
            for b, h in ((width, height), inside)
        )
    )


def circle(read: ShapeReader) -> Shape:
    diameter = _diameter(read)
    return read.shape([_oval(diameter, diameter)])


def _diameter(read: ShapeReader) -> Expr:
    if "radius" in read:
        read.one_of("diameter", "radius")
        read.sizes["diameter"] = 2 * read.size("radius")
        return read.sizes["diameter"]
    return read.size("diameter")


def tube(read: ShapeReader) -> Shape:
    outer = read.size("outer_diameter")
    if read.one_of("inner_diameter", "thickness") == "thickness":
        walls = 2 * read.size("thickness")
        read.less(walls, outer, "thickness", "two walls together", "outer diameter")
        inner = read.sizes["inner_diameter"] = outer - walls
    else:
        inner = read.size("inner_diameter", strict=False)
        read.less(inner, outer, "inner_diameter", "inner diameter", "outer diameter")
    if not inner:
        read.name, read.sizes = "circle", {"diameter": outer}
        return read.shape([_oval(outer, outer)])
    return read.hollow(*(read.part("circle", _oval(d, d), diameter=d) for d in (outer, inner)))


def ellipse(read: ShapeReader) -> Shape:
    return read.shape([_oval(read.size("width"), read.size("height"))])


def hollow_ellipse(read: ShapeReader) -> Shape:
    outer = read.size("width"), read.size("height")
    inner = read.size("inner_width"), read.size("inner_height")
    for small, large, word in zip(inner, outer, ("width", "height"), strict=True):
        read.less(small, large, f"inner_{word}", f"inner {word}", word)
    return read.hollow(
        *(read.part("ellipse", _oval(b, h), width=b, height=h) for b, h in (outer, inner))
    )


def triangle(read: ShapeReader) -> Shape:
    width, height = read.size("width"), read.size("height")
    if "apex" not in read:
        return read.shape([polygon([(-width / 2, 0), (width / 2, 0), (0, height)])])
    apex = read.sizes["apex"] = read.value(read.raw("apex"), "apex")
    return read.shape([polygon([(0, 0), (width, 0), (apex, height)])])


def equilateral_triangle(read: ShapeReader) -> Shape:
    if "height" in read:
        read.one_of("side", "height")
        side = read.sizes["side"] = 2 * read.size("height") / sqrt(3)
    else:
        side = read.size("side")
    third = sqrt(3) * side / 6
    return read.shape([polygon([(-side / 2, -third), (side / 2, -third), (0, 2 * third)])])


def trapezoid(read: ShapeReader) -> Shape:
    bottom, top = (read.size(word, strict=False) / 2 for word in ("bottom_width", "top_width"))
    height = read.size("height")
    read.require(S.Zero, bottom + top, "top_width", "both widths are zero. Give it a width.")
    return read.shape([polygon([(-bottom, 0), (bottom, 0), (top, height), (-top, height)])])


def semicircle(read: ShapeReader) -> Shape:
    radius = _diameter(read) / 2
    arc = Curved(ORIGIN, radius, radius, S.Zero, pi)
    return read.shape([Loop((Straight(arc.end, arc.start), arc))])


def quarter_circle(read: ShapeReader) -> Shape:
    return read.shape([_wedge(read.size("radius"), S.Zero, pi / 2)])


def sector(read: ShapeReader) -> Shape:
    radius = read.size("radius")
    angle = read.sizes["angle"] = read.angle("angle")
    why = "it must lie between 0 and a full turn. Correct it."
    read.require(S.Zero, angle, "angle", why)
    read.require(angle, 2 * pi, "angle", why)
    return read.shape([_wedge(radius, (pi - angle) / 2, (pi + angle) / 2)])


def _wedge(radius: Expr, first: Expr, last: Expr) -> Loop:
    arc = Curved(ORIGIN, radius, radius, first, last)
    return Loop((Straight(ORIGIN, arc.start), arc, Straight(arc.end, ORIGIN)))
