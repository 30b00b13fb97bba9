"""The working of a sizing: each requirement, and which governs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from sympy import Abs, Add, Expr, Float, Max, Min, Symbol
from sympy.core.function import AppliedUndef

from symmech.algebra.abbreviations import cost
from symmech.core import narration
from symmech.core.sizing import remarks
from symmech.core.sizing.formulas import branch, power_law
from symmech.core.sizing.requirements import Requirement
from symmech.core.steps import Equation, Role, Sentence, Step, equation, joined, say, step
from symmech.errors import SymmechError
from symmech.notation import dimensions as dim

if TYPE_CHECKING:
    from symmech.core.sizing.design import Design

_LONGEST_INLINE = 40  # the cost of conditions that fit in a sentence


def sizing_steps(sizing: Design) -> Iterator[Step]:
    for number, criterion in sizing.criteria.items():
        for part in criterion.requirement.parts if criterion.requirement else ():
            yield from part.steps() if part.steps else ()
        yield _requirement(sizing, number, criterion.requirement)
    if len(sizing.criteria) > 1:
        with suppress(SymmechError):  # required(n) has an answer even if the requirements clash
            remarks.refuse_if_unanswerable(sizing)
            yield _governing(sizing)


def _requirement(sizing: Design, number: int, requirement: Requirement | None) -> Step:
    scope, unknown, title = sizing.scope, sizing.unknown, f"Requirement {number}"
    stated = _stated(sizing, requirement) if requirement else f'"{sizing.texts[number - 1]}"'
    bound = sizing.end(number, sizing.side) or sizing.far_end(number)
    ranges = _after(remarks.ranges(sizing, [number]))
    if bound is None:
        way = "below" if sizing.side == 1 else "above"
        return step(
            title,
            say("The requirement {} does not limit {} from {}.{}", stated, unknown, way, ranges),
        )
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
    shown = [formula] if formula.free_symbols else []
    if value is not None:
        shown += [] if plain else narration.substituted(sizing.solution, formula, named)
        shown.append(scope.measured(Float(value, 17), sizing.dimension))
    equations.append(equation(name, *shown))
    provided, displayed = _provided(bound.provided)
    extreme = ", the least value" if bound.side == 1 else ", the greatest value"
    several = len(sizing.runs(number, sizing.points[0])) > 1
    reason = say(
        "The requirement {} is {} at {}{}{}{}.{}{}",
        stated,
        "met" if sizing.criteria[number].equal else "just met",
        _supposed(unknown, "=", name),
        ""
        if sizing.criteria[number].equal
        else extreme + (" of its range" if several else " that it allows"),
        ", which is found numerically" if bound.numeric else "",
        provided,
        ranges,
        plain,
    )
    return step(title, reason, [*equations, *displayed], meanings=meanings)


def _after(sentence: Sentence) -> Sentence:
    return say(" {}", sentence) if sentence else ()


def _provided(needs: Sequence[Expr]) -> tuple[Sentence, list[Equation]]:
    """A clause for the sentence, and the conditions that are too long to stand in it."""
    shown = []
    for need in needs:
        less = [term for term in Add.make_args(need) if term.could_extract_minus_sign()]
        more = Add(*(term for term in Add.make_args(need) if term not in less))
        shown.append(_supposed(more, ">=", Add(*(-term for term in less))))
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


def _shown(sizing: Design, side: Expr, requirement: Requirement) -> Any:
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
        return _supposed(lower, "=", upper)
    flipped = any(requirement.labels[1].has(part.label) for part in requirement.parts)
    return _supposed(upper, ">=", lower) if flipped else _supposed(lower, "<=", upper)


def _supposed(left: Any, relation: str, right: Any) -> Equation:
    return equation(left, right, relation=relation, role=Role.SUPPOSED)


def _governing(sizing: Design) -> Step:
    word = "largest" if sizing.side == 1 else "smallest"
    if sizing.governing is None:
        labels = joined(map(sizing.label, sizing.contenders))
        reason = say("the {} of {} governs", word, labels)
    elif sizing.criteria[sizing.governing].equal:
        reason = say("the equation of requirement {} governs", str(sizing.governing))
    else:
        label = sizing.label(sizing.governing)
        reason = say(
            "requirement {} governs, with the {} limit {}", str(sizing.governing), word, label
        )
    own = {need for bound in sizing.contenders.values() for need in bound.provided}
    provided, displayed = _provided([need for need, _ in sizing.limits if need not in own])
    ranges = _after(remarks.ranges(sizing, list(sizing.criteria)))
    reason = say("Every requirement must hold, so {}{}.{}", reason, provided, ranges)
    return step("Governing requirement", reason, displayed)


def stock_step(sizing: Design) -> Step:
    scope, limit = sizing.scope, Float(sizing.number(sizing.size), 17)
    reason = say(
        "Take the nearest stock size that is not {} the limit of {}{}.",
        "below" if sizing.side == 1 else "above",
        scope.measured(limit, sizing.dimension),
        ", and meets every requirement" if remarks.ranges(sizing, list(sizing.criteria)) else "",
    )
    return step("Choice from stock", reason)
