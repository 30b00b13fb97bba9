"""Named shapes taken as thin: one closed cell, or joined strips."""

from __future__ import annotations

from itertools import pairwise
from string import ascii_uppercase

from sympy import Expr

from symmech.errors import InputError
from symmech.sections.outline import ORIGIN, Curved, Straight
from symmech.sections.shape import Shape
from symmech.sections.torsion.network import Wall
from symmech.sections.torsion.thin_walled import ThinWalled

#: For each shape of plates, whether each of its parts lies along x.
PLATES = {
    **dict.fromkeys(("i_section", "channel", "z_section"), (True, False, True)),
    **dict.fromkeys(("h_section", "cross"), (False, True, False)),
    "t_section": (False, True),
    "angle": (True, False),
    "two_plates": (True, True),
}


def idealised(shape: Shape) -> ThinWalled:
    if shape.name in ("tube", "box"):
        walls = _tube(shape) if shape.name == "tube" else _box(shape)
        return ThinWalled(shape, walls, (tuple((index, 1) for index in range(len(walls))),))
    if shape.name in PLATES:
        return ThinWalled(shape, _plates(shape), ())
    raise InputError(
        f'method: "thin_walled" takes a rectangle, tube, box or rolled shape, and this is a '
        f"{shape.name}. Remove the method, or describe the centre lines as a thin_walled shape."
    )


def _wall(shape: Shape, names: str, edge: Straight | Curved, length: Expr, thickness: Expr) -> Wall:
    length, thickness = (shape.factored(shape.scope.field(size)) for size in (length, thickness))
    return Wall(names[0], names[1], edge, length, thickness, ord(names[0]), length)


def _tube(shape: Shape) -> tuple[Wall, ...]:
    outer, inner = shape.sizes["outer_diameter"] / 2, shape.sizes["inner_diameter"] / 2
    circle = Curved(ORIGIN, (outer + inner) / 2, (outer + inner) / 2)
    return (_wall(shape, "AA", circle, circle.a * circle.last, outer - inner),)


def _box(shape: Shape) -> tuple[Wall, ...]:
    flange, web = shape.sizes["flange_thickness"], shape.sizes["web_thickness"]
    x, y = (shape.sizes["width"] - web) / 2, (shape.sizes["height"] - flange) / 2
    corners = pairwise([(-x, -y), (x, -y), (x, y), (-x, y), (-x, -y)])
    edges = (Straight(*ends).placed(shape.rotation, shape.offset) for ends in corners)
    sizes = [(2 * x, flange), (2 * y, web)] * 2
    rows = zip(("AB", "BC", "CD", "DA"), edges, sizes, strict=True)
    return tuple(_wall(shape, names, edge, *size) for names, edge, size in rows)


def _plates(shape: Shape) -> tuple[Wall, ...]:
    """Flanges count at their full width, and webs between them."""
    found = []
    for k, ((_, part), flat) in enumerate(zip(shape.parts, PLATES[shape.name], strict=True)):
        corners = [edge.start for edge in part.loops[0].edges]
        pairs = ((3, 0), (1, 2)) if flat else ((0, 1), (2, 3))
        start, end = (
            ((corners[i][0] + corners[j][0]) / 2, (corners[i][1] + corners[j][1]) / 2)
            for i, j in pairs
        )
        sizes = (part.sizes["width"], part.sizes["height"])[:: 1 if flat else -1]
        found.append(_wall(shape, ascii_uppercase[2 * k :], Straight(start, end), *sizes))
    return tuple(found)
