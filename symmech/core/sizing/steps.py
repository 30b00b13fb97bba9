"""The working of a sizing: each requirement, and which governs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from sympy import Abs, Expr, Float, Max, Min, Symbol
from sympy.core.function import AppliedUndef

from symmech.core import narration
from symmech.core.sizing.bounds import Bound
from symmech.core.sizing.formulas import branch, power_law
from symmech.core.sizing.requirements import Requirement
from symmech.core.steps import Equation, Sentence, Step, chain, equation, joined, say, step
from symmech.notation import dimensions as dim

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
    meanings: dict[Any, Any] = {unknown: root}
    equations: list[Equation] = []
    formula, named, plain = bound.expr, {}, ""
    if requirement:
        sides = [requirement.lower, requirement.upper]
        if bound.point:
            sides = [branch(side, unknown, bound.point, []) for side in sides]
        if limit := _named_limit(sizing, requirement, number):
            symbol, index, formula = limit
            named[symbol], meanings[symbol] = (
                _shown(sizing, sides[index], requirement),
                sides[index],
            )
            equations.append(equation(symbol, named[symbol]))
            sides[index] = symbol
        elif (
            scope.has_units
            and formula.free_symbols
            and any(side.is_number for side in sides)
            and requirement.dimension != dim.NUMBER
        ):
            plain = f" Plain numbers are in {scope.units.force} and {scope.units.length}."
        sides.sort(key=lambda side: not side.has(unknown))
        equations.append(equation(*(_shown(sizing, side, requirement) for side in sides)))
    value = sizing.number(root)
    shown = [formula] * bool(formula.free_symbols)
    if value is not None:
        shown += [] if plain else narration.substituted(sizing.solution, formula, named)
        shown.append(scope.measured(Float(value, 17), sizing.dimension))
    equations.append(equation(name, *shown))
    needs = [
        chain(scope.tidy(n), ">=", 0)
        for n in bound.provided
        if value is None and n.count_ops() < _LONGEST_CONDITION
    ]
    reason = say(
        "The requirement {} is just met at {}, the {} value that it allows{}{}.{}",
        stated,
        chain(unknown, "=", name),
        "least" if bound.side == 1 else "greatest",
        ", which is found numerically" if bound.numeric else "",
        say(", provided that {}", joined(needs)) if needs else "",
        plain,
    )
    return step(title, reason, equations, meanings=meanings)


def _named_limit(
    sizing: Sizing, requirement: Requirement, number: int
) -> tuple[Expr, int, Expr] | None:
    """A limit such as 60 MPa gets a name, so that the formula shown keeps its dimensions.

    Gives the name, the side that it stands on, and the formula in it.
    """
    scope, sides = sizing.scope, [requirement.lower, requirement.upper]
    index = int(sides[1].is_number)
    size = requirement.dimension
    if not (
        scope.has_units
        and sides[index].is_number
        and sides[index].is_positive
        and size
        and (size != dim.NUMBER or size.angle)
    ):
        return None
    labelled = requirement.parts[0].label if len(requirement.parts) == 1 else None
    head = getattr(labelled, "name", "").split("_")[0]
    free = scope.symbols.unused(f"{head}_allow" if head.isalpha() else f"L_{number}")
    sides[index] = symbol = Symbol(free.name, positive=True)
    law = power_law(sides[0], sides[1], sizing.unknown, scope)
    return (symbol, index, law[0].expr) if law else None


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
