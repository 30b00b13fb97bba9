"""The `section` table, wherever one is taken: its shapes, and the keys of each."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from symmech.core.scope import Scope
from symmech.core.tables import plain_word
from symmech.errors import InputError, located, quoted, suggest
from symmech.sections import basic_shapes, rolled
from symmech.sections.composite import composite, polygon
from symmech.sections.reader import ShapeReader, refuse_keys
from symmech.sections.regular import regular_polygon
from symmech.sections.shape import Shape


def _composite(read: ShapeReader) -> Shape:
    def part(raw: object, key: str) -> Shape:
        return read_section(raw, read.scope, key, read.varying, extra=("at", "corner"))

    return composite(read, part)


def _boundary(read: ShapeReader) -> Shape:
    from symmech.sections.torsion.boundary import boundary  # noqa: PLC0415  (a beam needs none)

    return boundary(read)


def _thin_walled(read: ShapeReader) -> Shape:
    from symmech.sections.torsion.walls import thin_walled  # noqa: PLC0415  (a beam needs none)

    return thin_walled(read)


_PLATES = "width height thickness flange_thickness web_thickness"

#: What builds each shape, and its keys. One with none listed checks its own.
_SHAPES: dict[str, tuple[Callable[[ShapeReader], Shape], str]] = {
    "rectangle": (basic_shapes.rectangle, "width height"),
    "square": (basic_shapes.square, "side"),
    "box": (basic_shapes.box, f"{_PLATES} inner_width inner_height"),
    "circle": (basic_shapes.circle, "diameter radius"),
    "tube": (basic_shapes.tube, "outer_diameter inner_diameter thickness"),
    "ellipse": (basic_shapes.ellipse, "width height"),
    "hollow_ellipse": (basic_shapes.hollow_ellipse, "width height inner_width inner_height"),
    "triangle": (basic_shapes.triangle, "width height apex"),
    "equilateral_triangle": (basic_shapes.equilateral_triangle, "side height"),
    "trapezoid": (basic_shapes.trapezoid, "bottom_width top_width height"),
    "semicircle": (basic_shapes.semicircle, "diameter radius"),
    "quarter_circle": (basic_shapes.quarter_circle, "radius"),
    "sector": (basic_shapes.sector, "radius angle"),
    "i_section": (rolled.i_section, f"{_PLATES} top_width top_flange_thickness"),
    "t_section": (rolled.t_section, _PLATES),
    "h_section": (rolled.h_section, _PLATES),
    "z_section": (rolled.z_section, _PLATES),
    "channel": (rolled.channel, _PLATES),
    "angle": (rolled.angle, _PLATES),
    "cross": (rolled.cross, _PLATES),
    "two_plates": (rolled.two_plates, "width height gap"),
    "regular_polygon": (regular_polygon, "sides side"),
    "polygon": (polygon, "points holes"),
    "composite": (_composite, "add subtract"),
    "boundary": (_boundary, ""),
    "thin_walled": (_thin_walled, ""),
}

#: Other names in common use, offered when one is typed.
_HINTS = {
    "i": "i_section",
    "i_beam": "i_section",
    "t": "t_section",
    "tee": "t_section",
    "h": "h_section",
    "z": "z_section",
    "l": "angle",
    "l_section": "angle",
    "c": "channel",
    "hollow_circle": "tube",
    "pipe": "tube",
    "hollow_rectangle": "box",
    "hollow_square": "box",
    "hexagon": "regular_polygon",
    "built_up": "composite",
}


def read_section(
    raw: Any, scope: Scope, key: str, varying: bool = False, *, extra: tuple[str, ...] = ()
) -> Shape:
    """The shape that a table describes. Only a `varying` one may depend on a coordinate.

    `extra` lists further keys that the caller reads itself.
    """
    with located(key):
        name = _name(raw)
    build, words = _SHAPES[name]
    if words:
        given = (word for word in raw if word != "shape")
        refuse_keys(given, [*words.split(), "rotation", *extra], key, f"the shape {name}")
    read = ShapeReader(name, raw, scope, key, varying)
    shape = build(read)
    if "rotation" not in read:
        return shape
    angle = read.angle("rotation")
    with located(f"{key}.rotation"):
        return shape.placed(angle)


def _name(raw: Any) -> str:
    if not isinstance(raw, Mapping):
        raise InputError(
            f'expected a table such as {{ shape = "circle", diameter = "d" }}, not {quoted(raw)}.'
        )
    if "shape" not in raw:
        raise InputError(f'the key "shape" is missing. Add one of: {", ".join(_SHAPES)}.')
    name = plain_word(raw["shape"])
    if name not in _SHAPES:
        hint = suggest(_HINTS.get(name, name), _SHAPES)
        raise InputError(f"unknown shape {quoted(raw['shape'])}. {hint}")
    return name
