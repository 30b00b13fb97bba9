"""The law of a section whose principal axes are inclined, as the working states it.

u = (I_y M^2 - 2 I_xy M M' + I_x M'^2) / (2 E (I_x I_y - I_xy^2))
"""

from __future__ import annotations

from collections.abc import Iterator

from sympy import S

from symmech.core.steps import Step, equation, step
from symmech.frames import description
from symmech.frames.forms import Forms
from symmech.frames.integrands import product
from symmech.frames.model import Element, Inertia
from symmech.frames.names import Names
from symmech.notation import dimensions as dim


def inclined_steps(forms: Forms, names: Names) -> Iterator[Step]:
    scope, model = forms.scope, forms.work.model
    groups: dict[Inertia, list[Element]] = {}
    for element in model.elements:
        if element.inertia and "e" not in element.factors and "bending" in model.effects:
            groups.setdefault(element.inertia, []).append(element)
    for inertia, members in groups.items():
        own = [members[0].name] if len(groups) > 1 else []
        E = inertia.E if inertia.E.is_Symbol else names.symbol("E", *own)
        I_x, I_y, I_xy = (names.symbol("I", axes, *own) for axes in ("x", "y", "xy"))
        values = {a: b for a, b in zip((E, I_x, I_y, I_xy), inertia, strict=True) if a != b}
        lines = []
        for label, value in values.items():
            size = dim.STRESS if label == E else dim.SECOND_MOMENT
            lines.append(equation(label, description.shown(scope, scope.field(value), size)))
        moments = {action: names.symbol(action) for action in ("M", "M'")}
        M, lateral = moments.values()
        above = I_y * M**2 - 2 * I_xy * M * lateral + I_x * lateral**2
        law = product(S.Half, above, 1 / E, 1 / (I_x * I_y - I_xy**2))
        stored = sum(
            moments[store.first]
            * moments[store.second]
            * forms(scope.field(S.Half / store.stiffness))
            for store in members[0].stores
            if store.effect == "bending"
        )
        lines.append(equation(names.symbol("u", *own), law, stored))
        reason = description.inclined(members, M, lateral)
        yield step("Inclined principal axes", reason, lines, meanings=values)
