"""The bending stiffness along a beam or a column: EI, or E with I or with a section."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sympy import Expr, S

from symmech.algebra.line import Line
from symmech.core.member import Member, Stretch, covering
from symmech.errors import InputError
from symmech.notation import dimensions as dim


def about_horizontal_axis(shape: Any) -> Expr:
    if shape.I_xy != 0:
        raise InputError(
            f"{shape.key}: its principal axes are inclined, so the beam would bend sideways too. "
            "If it is held against that, give its I in place of the section."
        )
    return shape.I_x


def rigidity(
    member: Member,
    line: Line,
    whole: Any,
    ranges: list[tuple[Expr, Expr]],
    second_moment: Callable[[Any], Expr] = about_horizontal_axis,
) -> tuple[Stretch, ...]:
    """EI on stretches that cover the member, each with its shape if it has one.

    `ranges` holds the ends of `whole.segments`, and `second_moment` picks a shape's I.
    """
    parts = {f"segments[{n}]": part for n, part in enumerate(whole.segments, 1)}
    own = [Stretch(*ends, S.One, key) for key, ends in zip(parts, ranges, strict=True)]
    found = []
    for stretch in covering(line, Stretch(S.Zero, member.length, S.One), own):
        inputs = _inputs(parts.get(stretch.key, whole), whole, stretch.key, member.noun)
        value, shape = S.One, None
        for name, (raw, key) in inputs.items():
            if name == "section":
                from symmech.sections.shapes import read_section

                shape = read_section(raw, member.scope, key, varying=True)
                for size, where in shape.conditions:
                    member.check_positive(replace(stretch, value=size, key=where), "size")
                value *= second_moment(shape)
            else:
                value *= member.varying(raw, _SIZES[name], key, "stiffness")
        found.append(replace(stretch, value=value, key=stretch.key or "EI", shape=shape))
        member.check_positive(found[-1])
    return tuple(found)


_SIZES = {"EI": dim.RIGIDITY, "E": dim.STRESS, "I": dim.SECOND_MOMENT}


def _inputs(part: Any, whole: Any, key: str, noun: str) -> dict[str, tuple[Any, str]]:
    """The factors of one stretch's EI, each with its key. A segment's own come first."""
    own, shared = _given(part, f"{key}." * bool(key)), _given(whole, "")
    if "EI" in own or not own:
        own = own or shared
    elif "EI" in shared and len(own) < 2:
        raise InputError(
            f"{next(iter(own.values()))[1]}: the {noun} gives only the product EI, so one factor "
            f"cannot be changed. Give this segment EI too, or give the {noun} E and I."
        )
    if "EI" in own:
        return own
    merged = {"E": ("E", "E"), "I": ("I", "I"), **shared, **own}
    geometry = "section" if "section" in merged and "I" not in own else "I"
    return {name: merged[name] for name in ("E", geometry)}


def _given(owner: Any, prefix: str) -> dict[str, tuple[Any, str]]:
    raws = ((name, getattr(owner, name, None)) for name in ("EI", "E", "I", "section"))
    given = {name: (raw, prefix + name) for name, raw in raws if raw is not None}
    if len(given) > 1 and ("EI" in given or {"I", "section"} <= set(given)):
        first, *_, last = [name for name in given if name != "E" or "EI" in given]
        raise InputError(
            f'{prefix}{first}: "{last}" is given as well. Give EI, or E with I, or E with a '
            "section."
        )
    return given
