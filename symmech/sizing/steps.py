"""The working of a sizing: each requirement, and which governs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from sympy import Abs, Expr, Float, Max, Min, Symbol
from sympy.core.function import AppliedUndef

from symmech.algebra.tidy import cost
from symmech.core import narration
from symmech.core.conditions import inequality
from symmech.core.steps import Equation, Sentence, Step, equation, joined, say, step, supposed
from symmech.errors import SymmechError
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown
from symmech.sizing import remarks
from symmech.sizing.bounds import Bound
from symmech.sizing.design import Design
from symmech.sizing.formulas import branch, power_law
from symmech.sizing.requirements import Requirement

_LONGEST_INLINE = 40  # the cost of conditions that fit in a sentence


def sizing_steps(sizing: Design) -> Iterator[Step]:
    for number, constraint in sizing.constraints.items():
        for part in constraint.requirement.parts if constraint.requirement else ():
            yield from part.steps() if part.steps else ()
        yield _requirement(sizing, number, constraint.requirement)
    if len(sizing.constraints) > 1:
        with suppress(SymmechError):  # required(n) has an answer even if the requirements clash
            remarks.refuse_if_unanswerable(sizing)
            yield _governing(sizing)


def _requirement(sizing: Design, number: int, requirement: Requirement | None) -> Step:
    unknown, title = sizing.unknown, f"Requirement {number}"
    stated = _stated(sizing, requirement) if requirement else f'"{sizing.texts[number - 1]}"'
    bound = sizing.end(number, sizing.side) or sizing.far_end(number)
    ranges = _after(remarks.ranges(sizing, [number]))
    if bound is None:
        way = "below" if sizing.side == 1 else "above"
        return step(
            title,
            say("The requirement {} does not limit {} from {}.{}", stated, unknown, way, ranges),
        )
    equations, meanings, plain = _working(sizing, number, requirement, bound)
    place = supposed(unknown, "=", sizing.label(number))
    if sizing.constraints[number].equal:
        reason = say("The requirement {} is met at {}", stated, place)
    else:
        extreme = "least" if bound.side == 1 else "greatest"
        several = len(sizing.runs(number, sizing.points[0])) > 1
        among = "of its range" if several else "that it allows"
        reason = say(
            "The requirement {} is just met at {}, the {} value {}", stated, place, extreme, among
        )
    if bound.numeric:
        reason += say(", which is found numerically")
    provided, displayed = _provided(sizing, bound.provided)
    reason += say("{}.{}{}", provided, ranges, plain)
    return step(title, reason, [*equations, *displayed], meanings=meanings)


def _working(
    sizing: Design, number: int, requirement: Requirement | None, bound: Bound
) -> tuple[list[Equation], dict[Expr, Expr], str]:
    """The lines that lead to a bound, what their labels mean, and a remark on their units."""
    scope, unknown = sizing.scope, sizing.unknown
    root = scope.expanded(bound.expr)
    meanings = {name: meaning.xreplace({unknown: root}) for name, meaning in scope.let.items()}
    meanings[unknown] = root
    equations: list[Equation] = []
    formula, named, plain = bound.expr, {}, ""
    if requirement and {requirement.lower, requirement.upper} != {unknown, root}:
        sides = [requirement.lower, requirement.upper]
        if bound.point:
            sides = [branch(side, unknown, bound.point, []) for side in sides]
        if limit := _named_limit(sizing, requirement, number):
            symbol, index, formula = limit
            named[symbol] = scope.measured(sides[index], requirement.dimension)
            meanings[symbol], sides[index] = sides[index], symbol
            equations.append(equation(symbol, named[symbol]))
        elif (
            scope.has_units
            and formula.free_symbols
            and any(side.is_number for side in sides)
            and requirement.dimension != dim.NUMBER
        ):
            plain = f" Plain numbers are in {scope.units.force} and {scope.units.length}."
        sides.sort(key=lambda side: not side.has(unknown))
        left, right = (_shown(sizing, side, requirement) for side in sides)
        is_setting = isinstance(left, Symbol)  # as b = c, for an abbreviation b
        equations.append(supposed(left, "=", right) if is_setting else equation(left, right))
    value = sizing.number(root)
    shown: list[Shown] = [formula] if formula.free_symbols else []
    if value is not None:
        shown += [] if plain else narration.substituted(sizing.solution, formula, named)
        shown.append(scope.measured(Float(value, 17), sizing.dimension))
    return [*equations, equation(sizing.label(number), *shown)], meanings, plain


def _after(sentence: Sentence) -> Sentence:
    return say(" {}", sentence) if sentence else ()


def _provided(sizing: Design, needs: Sequence[Expr]) -> tuple[Sentence, list[Equation]]:
    """A clause for the sentence, and the conditions that are too long to stand in it."""
    shown = [inequality(need, sizing.scope) for need in needs]
    if sum(map(cost, needs)) > _LONGEST_INLINE:
        return say(", provided that each inequality below holds"), shown
    return (say(", provided that {}", joined(shown)) if shown else ()), []


def _named_limit(
    sizing: Design, requirement: Requirement, number: int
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


def _shown(sizing: Design, side: Expr, requirement: Requirement) -> Shown:
    scope = sizing.scope
    if side.is_number and scope.has_units:
        return scope.measured(side, requirement.dimension)
    return side if side.is_number or side.has(Abs, Max, Min) else scope.tidy(side)


def _stated(sizing: Design, requirement: Requirement) -> Equation:
    lower, upper = (
        side if side.free_symbols or side.atoms(AppliedUndef) else _shown(sizing, side, requirement)
        for side in requirement.labels
    )
    if requirement.equal:
        return supposed(lower, "=", upper)
    flipped = any(requirement.labels[1].has(part.label) for part in requirement.parts)
    return supposed(upper, ">=", lower) if flipped else supposed(lower, "<=", upper)


def _governing(sizing: Design) -> Step:
    word = "largest" if sizing.side == 1 else "smallest"
    if sizing.governing is None:
        labels = joined(map(sizing.label, sizing.contenders))
        reason = say("the {} of {} governs", word, labels)
    elif sizing.constraints[sizing.governing].equal:
        reason = say("the equation of requirement {} governs", str(sizing.governing))
    else:
        label = sizing.label(sizing.governing)
        reason = say(
            "requirement {} governs, with the {} limit {}", str(sizing.governing), word, label
        )
    own = {need for bound in sizing.contenders.values() for need in bound.provided}
    provided, displayed = _provided(sizing, [need for need, _ in sizing.limits if need not in own])
    ranges = _after(remarks.ranges(sizing, list(sizing.constraints)))
    reason = say("Every requirement must hold, so {}{}.{}", reason, provided, ranges)
    return step("Governing requirement", reason, displayed)


def stock_step(sizing: Design) -> Step:
    scope, limit = sizing.scope, Float(sizing.number(sizing.size), 17)
    reason = say(
        "Take the nearest stock size that is not {} the limit of {}{}.",
        "below" if sizing.side == 1 else "above",
        scope.measured(limit, sizing.dimension),
        ", and meets every requirement" if remarks.ranges(sizing, list(sizing.constraints)) else "",
    )
    return step("Choice from stock", reason)
