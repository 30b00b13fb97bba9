"""What the working of a shaft or a bar adds to that of any member."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Add, Expr, S

from symmech.algebra import build
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Sentence, Step, equation, say, step
from symmech.members.model import Stretch
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, label
from symmech.notation.operations import X
from symmech.shafts import stress
from symmech.shafts.model import RodModel


def torques_from_power(model: RodModel, scope: Scope) -> Iterator[Step]:
    found = []
    for number, load in enumerate(model.point_loads, 1):
        if load.drive:
            sides, speed = [scope.described(load.value, dim.MOMENT)], load.drive[1]
            note: Sentence = ()
            if speed.is_number and scope.has_units:
                note = say("at {} rad/s", Measure(speed))
            value = load.value.xreplace(scope.values)
            if value.is_number and not load.value.is_number:
                sides.append(scope.measured(value, dim.MOMENT))
            found.append(equation(scope.symbols.unused(f"T_{number}"), *sides, note=note))
    if found:
        reason = "Power is torque times angular speed, in radians per unit time."
        yield step("Torque from power", reason, found)


def _on(stretch: Stretch, model: RodModel) -> tuple[Expr, Expr, Expr] | None:
    return (stretch.start, X, stretch.end) if len(model.spans) > 1 else None


def stiffness(model: RodModel, scope: Scope) -> Step:
    rigidity, found, known = model.rigidity, list[Equation](), dict[Expr, Expr]()
    count = sum(len(span.parts) for span in model.spans)
    for span, whole in zip(model.spans, model.properties[rigidity], strict=True):
        products = []
        for part in span.parts if any(part.shape for part in span.parts) else ():
            geometry = model.geometry(part) or S.One
            if part.shape:
                letter = rigidity.name[1]
                name = scope.symbols.unused(f"{letter}_{len(known) + 1}" if count > 1 else letter)
                size = scope.described(geometry, rigidity.dimension / dim.STRESS)
                where = _on(whole, model) if geometry.has(X) else None
                found.append(
                    equation(name, size, note=part.shape.name.replace("_", " "), where=where)
                )
                known[name], geometry = geometry, name
            products.append(scope.tidy(part.factor) * geometry)
        sides = [Add(*products)] if products else []
        sides.append(scope.described(whole.value, rigidity.dimension))
        found.append(equation(label(rigidity.name, X), *sides, where=_on(whole, model)))
    what = "torsion constant" if model.pair.turns else "area"
    reason = f"It is the modulus times the {what} of the section."
    if count > len(model.spans):
        reason += " Parts in parallel move together, so their stiffnesses add."
    return step("Stiffness", reason, found, meanings=known)


def shares(model: RodModel, scope: Scope, stressed: bool) -> list[Step]:
    """Each part's load, or its stress, as a multiple of the whole effort."""
    count, effort, found = stress.part_count(model), model.pair.effort.name, []
    head = model.stress_name if stressed else effort
    for number in range(1, count + 1):
        name = label(f"{head}_{number}" if count > 1 else head, X)
        for factor in stress.factors(model, number, stressed):
            value = build.product(S.One, [scope.tidy(factor.value), label(effort, X)])
            found.append(equation(name, value, where=_on(factor, model)))
    shared = "Parts in parallel take load in proportion to their stiffness."
    if not stressed:
        return [step("Shares of the load", shared, found)]
    reason = "The stress is the force over the area."
    if model.pair.turns:
        reason = "The greatest stress in each section is proportional to its torque."
    return [step("Stress in each section", f"{reason} {shared}" if count > 1 else reason, found)]
