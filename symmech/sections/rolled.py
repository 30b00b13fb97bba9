"""Shapes made of flat plates, without fillets. `width` and `height` are overall sizes."""

from __future__ import annotations

from sympy import Expr, S

from symmech.sections.basic_shapes import block
from symmech.sections.outline import Loop, polygon
from symmech.sections.reader import ShapeReader
from symmech.sections.shape import Shape

Plate = tuple[Expr, Expr, Expr, Expr]  # left, right, bottom, top


def _built(read: ShapeReader, loops: list[Loop], *plates: Plate) -> Shape:
    parts = (
        read.part("rectangle", block(*p), width=p[1] - p[0], height=p[3] - p[2]) for p in plates
    )
    return read.shape(loops, [(1, part) for part in parts])


def _stacked(read: ShapeReader, *layers: tuple[Expr, Expr, Expr]) -> Shape:
    """Plates one on another, each with its width, bottom and top, centred on the y axis."""
    right = [(width / 2, y) for width, *ends in layers for y in ends]
    outline = polygon([*right, *((-x, y) for x, y in reversed(right))])
    return _built(read, [outline], *((-b / 2, b / 2, low, high) for b, low, high in layers))


def _plates(
    read: ShapeReader, flanges: int, upright: bool = False
) -> tuple[Expr, Expr, Expr, Expr]:
    width, height = read.size("width"), read.size("height")
    flange, web = (read.either(f"{word}_thickness", "thickness") for word in ("flange", "web"))
    along, across = ("height", "width") if upright else ("width", "height")
    read.less(web, read.sizes[along], "web_thickness", "web thickness", along)
    if flanges:
        what = "two flanges together" if flanges > 1 else "flange thickness"
        read.less(flanges * flange, read.sizes[across], "flange_thickness", what, across)
    return width, height, flange, web


def i_section(read: ShapeReader) -> Shape:
    unequal = "top_width" in read or "top_flange_thickness" in read
    b, h, flange, web = _plates(read, 0 if unequal else 2)
    top_width, top = read.size("top_width", b), read.size("top_flange_thickness", flange)
    read.less(web, top_width, "top_width", "web thickness", "top width")
    read.less(flange + top, h, "flange_thickness", "two flanges together", "height")
    low, high = (S.Zero, h) if unequal else (-h / 2, h / 2)
    return _stacked(
        read, (b, low, low + flange), (web, low + flange, high - top), (top_width, high - top, high)
    )


def t_section(read: ShapeReader) -> Shape:
    b, h, flange, web = _plates(read, 1)
    return _stacked(read, (web, S.Zero, h - flange), (b, h - flange, h))


def h_section(read: ShapeReader) -> Shape:
    b, h, flange, web = _plates(read, 2, upright=True)
    x, y, inner, bar = b / 2, h / 2, b / 2 - flange, web / 2
    right = [(inner, -bar), (inner, -y), (x, -y), (x, y), (inner, y), (inner, bar)]
    outline = polygon([*right, *((-u, -v) for u, v in right)])
    return _built(
        read, [outline], (-x, -inner, -y, y), (-inner, inner, -bar, bar), (inner, x, -y, y)
    )


def channel(read: ShapeReader) -> Shape:
    b, h, flange, web = _plates(read, 2)
    y, inner, zero = h / 2, h / 2 - flange, S.Zero
    lower = [(zero, -y), (b, -y), (b, -inner), (web, -inner)]
    outline = polygon([*lower, *((u, -v) for u, v in reversed(lower))])
    return _built(
        read, [outline], (zero, b, -y, -inner), (zero, web, -inner, inner), (zero, b, inner, y)
    )


def z_section(read: ShapeReader) -> Shape:
    """`width` is that of one flange, with the web's thickness."""
    b, h, flange, web = _plates(read, 2)
    x, y, tip, inner = web / 2, h / 2, b - web / 2, h / 2 - flange
    half = [(x, -y), (x, inner), (tip, inner), (tip, y)]
    outline = polygon([*half, *((-u, -v) for u, v in half)])
    return _built(
        read, [outline], (-tip, x, -y, -inner), (-x, x, -inner, inner), (-x, tip, inner, y)
    )


def angle(read: ShapeReader) -> Shape:
    b, h, flange, web = _plates(read, 1)
    outline = polygon([(0, 0), (b, 0), (b, flange), (web, flange), (web, h), (0, h)])
    return _built(read, [outline], (S.Zero, b, S.Zero, flange), (S.Zero, web, flange, h))


def cross(read: ShapeReader) -> Shape:
    b, h, arm, web = _plates(read, 1)
    return _stacked(read, (web, -h / 2, -arm / 2), (b, -arm / 2, arm / 2), (web, arm / 2, h / 2))


def two_plates(read: ShapeReader) -> Shape:
    b, h, gap = read.size("width"), read.size("height"), read.size("gap")
    read.less(gap, h, "gap", "gap", "height")
    plates = (-b / 2, b / 2, -h / 2, -gap / 2), (-b / 2, b / 2, gap / 2, h / 2)
    return _built(read, [block(*plate) for plate in plates], *plates)
