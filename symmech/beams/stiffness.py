"""The bending stiffness along a beam or a column, from EI or from its factors."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sympy import Expr, S

from symmech.algebra.line import Line
from symmech.core.member import Member, Stretch, covering
from symmech.errors import InputError
from symmech.notation import dimensions as dim


def rigidity(
    member: Member, line: Line, whole: Any, ranges: list[tuple[Expr, Expr]]
) -> tuple[Stretch, ...]:
    """EI on stretches that cover the member. `ranges` holds the ends of `whole.segments`."""
    parts = {f"segments[{n}]": part for n, part in enumerate(whole.segments, 1)}
    own = [Stretch(*ends, S.One, key) for key, ends in zip(parts, ranges, strict=True)]
    found = []
    for stretch in covering(line, Stretch(S.Zero, member.length, S.One), own):
        value = _product(
            member, parts.get(stretch.key, whole), whole, f"{stretch.key}." * bool(stretch.key)
        )
        found.append(replace(stretch, value=value, key=stretch.key or "EI"))
        member.check_positive(found[-1])
    return tuple(found)


def _product(member: Member, part: Any, whole: Any, prefix: str) -> Expr:
    def given(owner: Any) -> list[str]:
        return [key for key in ("E", "I") if getattr(owner, key) is not None]

    if part.EI is not None:
        if given(part):
            raise InputError(
                f'{prefix}EI: "{given(part)[0]}" is given as well. Give EI, or E with I.'
            )
        return member.varying(part.EI, dim.RIGIDITY, f"{prefix}EI", "stiffness")
    if whole.EI is not None and len(given(part)) < 2:
        if given(part):
            raise InputError(
                f"{prefix}{given(part)[0]}: the {member.noun} gives only the product EI, so one "
                "factor "
                f"cannot be changed. Give this segment EI too, or give the {member.noun} E and I."
            )
        return _product(member, whole, whole, "")

    def factor(key: str, size: dim.Dimension) -> Expr:
        own, shared = getattr(part, key), getattr(whole, key)
        raw, where = (
            (own, prefix + key) if own is not None else (key if shared is None else shared, key)
        )
        return member.varying(raw, size, where, "stiffness")

    return factor("E", dim.STRESS) * factor("I", dim.SECOND_MOMENT)
