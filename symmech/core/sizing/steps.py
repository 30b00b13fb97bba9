"""The working of a sizing: each requirement, and which governs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from sympy import Abs, Expr, Float, Max, Min
from sympy.core.function import AppliedUndef

from symmech.core.sizing.bounds import Bound
from symmech.core.sizing.formulas import branch
from symmech.core.sizing.requirements import Requirement
from symmech.core.steps import Sentence, Step, chain, equation, joined, say, step

if TYPE_CHECKING:
    from symmech.core.sizing.sizing import Sizing

_LONGEST_CONDITION = 30  # operations; a longer one is enforced but not spelt out


def sizing_steps(sizing: Sizing) -> Iterator[Step]:
    for number, (requirement, ends) in enumerate(sizing.solved, 1):
        for part in requirement.parts if requirement else ():
            yield from part.steps() if part.steps else ()
        yield _requirement(sizing, number, requirement, ends)
    if len(sizing.solved) > 1:
        yield _governing(sizing)


def _requirement(
    sizing: Sizing, number: int, requirement: Requirement | None, ends: list[Bound]
) -> Step:
    scope, unknown, title = sizing.scope, sizing.unknown, f"Requirement {number}"
    stated = _stated(sizing, requirement) if requirement else f'"{sizing.texts[number - 1]}"'
    if not ends:
        return step(title, say("The requirement {} is met whatever {} is.", stated, unknown))
    bound = next((b for b in ends if b.side == sizing.side), ends[0])
    name, root = sizing.label(number), scope.expanded(bound.expr)
    meanings: dict[Any, Any] = {name: root}
    equations = []
    if requirement:
        sides = sorted((requirement.lower, requirement.upper), key=lambda s: not s.has(unknown))
        if bound.point:
            sides = [branch(side, unknown, bound.point, []) for side in sides]
        equations.append(equation(*(_shown(sizing, side, requirement) for side in sides)))
        meanings[unknown] = root
    value = sizing.number(root)
    measure = [] if value is None else [scope.measured(Float(value, 17), sizing.dimension)]
    equations.append(equation(name, *[bound.expr] * bool(bound.expr.free_symbols), *measure))
    needs = [
        chain(scope.tidy(n), ">=", 0)
        for n in bound.provided
        if value is None and n.count_ops() < _LONGEST_CONDITION
    ]
    reason = say(
        "The requirement {} is just met at {}, the {} value that it allows{}{}.",
        stated,
        chain(unknown, "=", name),
        "least" if bound.side == 1 else "greatest",
        ", which is found numerically" if bound.numeric else "",
        say(", provided that {}", joined(needs)) if needs else "",
    )
    return step(title, reason, equations, meanings=meanings)


def _shown(sizing: Sizing, side: Expr, requirement: Requirement) -> Any:
    scope = sizing.scope
    if side.is_number and scope.has_units:
        return scope.measured(side, requirement.dimension)
    return side if side.is_number or side.has(Abs, Max, Min) else scope.tidy(side)


def _stated(sizing: Sizing, requirement: Requirement) -> Sentence:
    lower, upper = (
        side if side.free_symbols or side.atoms(AppliedUndef) else _shown(sizing, side, requirement)
        for side in requirement.labels
    )
    flipped = any(requirement.labels[1].has(part.label) for part in requirement.parts)
    return say("{}", chain(upper, ">=", lower) if flipped else chain(lower, "<=", upper))


def _governing(sizing: Sizing) -> Step:
    word = "largest" if sizing.side == 1 else "smallest"
    if sizing.governing is None:
        labels = joined(map(sizing.label, sizing.contenders))
        reason = say("Every requirement must hold, so the {} of {} governs.", word, labels)
    else:
        reason = say(
            "Every requirement must hold, so requirement {} governs, with the {} limit {}.",
            str(sizing.governing),
            word,
            sizing.label(sizing.governing),
        )
    return step("Governing requirement", reason)


def stock_step(sizing: Sizing) -> Step:
    scope, limit = sizing.scope, Float(sizing.number(sizing.answer.expr), 17)
    reason = say(
        "Take the nearest stock size that is not {} the limit of {}.",
        "below" if sizing.side == 1 else "above",
        scope.measured(limit, sizing.dimension),
    )
    return step("Choice from stock", reason)
