"""The `section` table, wherever one is taken: its shapes, and the keys of each."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from symmech.core.scope import Scope
from symmech.errors import InputError, located, quoted, suggest
from symmech.sections.reader import Reader
from symmech.sections.shape import Shape

_PLATES = "width height thickness flange_thickness web_thickness"

#: Each shape's keys, under the module that has a function of its name to build it.
_CATALOGUE = {
    "plain": {
        "rectangle": "width height",
        "square": "side",
        "box": f"{_PLATES} inner_width inner_height",
        "circle": "diameter radius",
        "tube": "outer_diameter inner_diameter thickness",
        "ellipse": "width height",
        "hollow_ellipse": "width height inner_width inner_height",
        "triangle": "width height apex",
        "equilateral_triangle": "side height",
        "trapezoid": "bottom_width top_width height",
        "semicircle": "diameter radius",
        "quarter_circle": "radius",
        "sector": "radius angle",
    },
    "rolled": {
        "i_section": f"{_PLATES} top_width top_flange_thickness",
        **dict.fromkeys(("t_section", "h_section", "z_section"), _PLATES),
        **dict.fromkeys(("channel", "angle", "cross"), _PLATES),
        "two_plates": "width height gap",
    },
    "regular": {"regular_polygon": "sides side"},
    "free": {"polygon": "points holes", "composite": "add subtract"},
    "torsion.boundary": {"boundary": ""},
    "torsion.walls": {"thin_walled": ""},
}
_SHAPES = {name: (home, keys) for home, row in _CATALOGUE.items() for name, keys in row.items()}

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
        home, words = _SHAPES[name]
        allowed = [*words.split(), "rotation", *extra]
        for word in raw:
            if words and word != "shape" and word not in allowed:
                raise InputError(
                    f"the shape {name} has no key {quoted(word)}. {suggest(str(word), allowed)}"
                )
    read = Reader(name, raw, scope, key, varying)
    shape: Shape = getattr(import_module(f"symmech.sections.{home}"), name)(read)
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
    name = str(raw["shape"]).strip().lower().replace(" ", "_").replace("-", "_")
    if name not in _SHAPES:
        hint = suggest(_HINTS.get(name, name), _SHAPES)
        raise InputError(f"unknown shape {quoted(raw['shape'])}. {hint}")
    return name
