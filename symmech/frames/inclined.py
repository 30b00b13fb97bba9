"""The step that states the energy of a section whose principal axes are inclined."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Add, S

from symmech.core.formula import Formula
from symmech.core.steps import Step, equation
from symmech.frames import description, laws
from symmech.frames.labels import Labels
from symmech.frames.model import Element, Inertia
from symmech.frames.tidier import FrameTidier
from symmech.notation import dimensions as dim


def inclined_steps(tidier: FrameTidier, labels: Labels) -> Iterator[Step]:
    model, sheet, field = tidier.work.model, labels.sheet, tidier.scope.field
    groups: dict[Inertia, list[Element]] = {}
    for element in model.elements:
        if element.inertia and "e" not in element.factors and "bending" in model.effects:
            groups.setdefault(element.inertia, []).append(element)
    for inertia, members in groups.items():
        moments = {action: labels.symbol(action) for action in ("M", "M'")}
        heading = sheet.under(
            "Inclined principal axes", description.inclined(members, *moments.values())
        )
        sizes = dim.STRESS, dim.SECOND_MOMENT, dim.SECOND_MOMENT, dim.SECOND_MOMENT
        given = (
            sheet.given(name, tidier(field(value)), size)
            for name, value, size in zip(inertia._fields, inertia, sizes, strict=True)
        )
        u = heading.define("u", laws.inclined_axes(*map(Formula, moments.values()), *given), None)
        terms = (
            moments[store.first] * moments[store.second] * tidier(field(S.Half / store.stiffness))
            for store in members[0].stores
            if store.effect == "bending"
        )
        u.equations[1:] = [equation(u.label, Add(*terms))]
        yield from sheet.steps(u)
