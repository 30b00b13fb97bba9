"""What a sizing says in words: its ranges, its warnings, and why it has no answer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from sympy import Expr, Float

from symmech.algebra.precision import Real, mp
from symmech.core.steps import Equation, Sentence, joined, say
from symmech.errors import InputError, NoClosedFormError, SymmechError, needs_values, quoted
from symmech.notation.display import Shown
from symmech.notation.text import text
from symmech.numeric import precise
from symmech.numeric.bracketing import Run, overlap
from symmech.sizing.bounds import bound, closed_form
from symmech.sizing.constraint import Constraint
from symmech.sizing.design import Design, in_requirement
from symmech.sizing.ranges import Point

_MOST_RANGES = 6


def notes(design: Design, numbers: list[int], size: Expr) -> tuple[str, ...]:
    """The remarks and warnings for a size that these requirements set."""
    groups = [[number] for number in numbers] if design.unvalued else [numbers]
    found = [_words(design, ranges(design, group)) for group in groups]
    for number in numbers:
        requirement = design.constraints[number].requirement
        found += [n for part in (requirement.parts if requirement else ()) for n in part.notes]
        for point in design.points:
            value = precise.evaluate(design.scope.expanded(size), point)
            found.append(_minus_sign(design, number, point, value))
    return tuple(dict.fromkeys(filter(None, found)))


def ranges(design: Design, numbers: list[int]) -> Sentence:
    """Where these requirements are met; nothing if that is simply the safe side of one value."""
    every, point, side = len(numbers) > 1, design.points[0], design.side
    constraint = design.constraints[numbers[0]]
    runs = design.feasible(point) if every else constraint.feasible(point)
    is_whole = len(numbers) == len(design.constraints)
    if constraint.power_law and not every and not is_whole:
        return ()
    if not runs or (every and design.unvalued):  # which ends bind may depend on the values
        return ()
    if len(runs) == 1 and (runs[0].end(-side) in (0, mp.inf) or runs[0].is_point):
        return ()
    subject = "every requirement" if every else f"requirement {numbers[0]}"
    written = _written(design, constraint, runs) if design.unvalued else {}
    if written is None:
        several = "Several ranges of {} may meet {}. Give every symbol a value to list them."
        return say(several, design.unknown, subject) if len(runs) > 1 else ()
    given = ", with the given values" if design.symbols & set(design.values) else ""
    found = say(
        "Values of {} that meet {}{}: {}.",
        design.unknown,
        subject,
        given,
        _listing(design, runs, written),
    )
    if not is_whole:
        return found
    reachable, word = design.reachable(runs, point), "smaller" if side == 1 else "larger"
    if len(reachable) < len(runs):
        return found + say(
            " The {} values lie past a point where a quantity is infinite, and are passed over.",
            word,
        )
    if reachable[-1].end(side) not in reachable[-1].roots and len(runs) > 1:
        return found + say(" No requirement limits the {} values, so they are passed over.", word)
    return found


def _listing(design: Design, runs: list[Run], written: Mapping[Real, Expr]) -> Sentence:
    def shown(end: Real) -> Shown:
        formula = written.get(end, Float(end, 17))
        return formula if formula.free_symbols else design.scope.measured(formula, design.dimension)

    def described(run: Run) -> Sentence:
        if run.high == mp.inf:
            return say("from {} upward", shown(run.low)) if run.low else say("all")
        if not run.low:
            return say("up to {}", shown(run.high))
        if run.is_point:
            return say("{}", shown(run.low))
        return say("from {} to {}", shown(run.low), shown(run.high))

    kept = runs[-_MOST_RANGES:] if design.side == 1 else runs[:_MOST_RANGES]
    parts = list(map(described, kept))
    return joined([*parts, "others"] if len(kept) < len(runs) else parts)


def _written(design: Design, constraint: Constraint, runs: list[Run]) -> dict[Real, Expr] | None:
    """A formula for each end; None unless they give the ranges at every other trial point too."""

    def ends(runs: list[Run]) -> list[Real]:
        return [end for run in runs for end in (run.low, run.high) if 0 < end < mp.inf]

    try:
        written = [_formula(design, constraint, end) for end in ends(runs)]
    except NoClosedFormError:
        return None
    for point in design.points[1:]:
        found = ends(constraint.feasible(point))
        said = [precise.evaluate(design.scope.expanded(formula), point) for formula in written]
        agree = len(said) == len(found) and all(map(math.isclose, said, found))
        if found and all(value > 0 for value in said) and not agree:
            return None
    return dict(zip(ends(runs), written, strict=True))


def _formula(design: Design, constraint: Constraint, end: Real) -> Expr:
    point = design.points[0]
    for run in constraint.runs(point):
        if end in run.roots:
            return bound(constraint, 1 if end == run.low else -1, point, end, design.samples).expr
    for border in constraint.domain_margins:
        if edge := closed_form(border, design.scope, 1, point, end):
            return edge.expr
    raise needs_values(design.unknown.name, design.unvalued)


def _words(design: Design, sentence: Sentence) -> str:
    style = design.scope.style
    parts = (part for part in sentence if not isinstance(part, Equation))  # ranges hold none
    return "".join(part if isinstance(part, str) else text(part, style) for part in parts)


def _minus_sign(
    design: Design, number: int, point: Point, value: Real, always: bool = False
) -> str:
    """A warning if the requirement would fail by magnitude; if `always`, however small that is."""
    constraint, at = design.constraints[number], {**point, design.unknown: value}
    try:
        found = constraint.requirement or constraint.read_at(at)
    except SymmechError:
        return ""
    for lower, label in found.magnitudes:
        if (
            found.margin.free_symbols <= set(at)
            and (upper := precise.evaluate(found.upper, at)) > 0
        ):
            signed = precise.evaluate(found.lower, at)
            passed = signed if always else max(signed, upper)
            if precise.evaluate(lower, at) - passed > 1e-9 * upper:
                return (
                    f"Requirement {number} is met only because {text(label)} is negative. If its "
                    "magnitude is meant, write it inside abs(...)."
                )
    return ""


def refuse_if_never_met(design: Design, number: int) -> None:
    constraint = design.constraints[number]
    if constraint.power_law or any(design.runs(number, point) for point in design.points):
        return
    with in_requirement(number):
        missing = constraint.symbols - set(design.values)
        if missing and not (constraint.margin and design.scope.known.sign(constraint.margin.expr)):
            raise NoClosedFormError(
                f"no value of {design.unknown} meets {quoted(constraint.raw)} at any trial values "
                f"of {', '.join(sorted(map(str, missing)))}. Relax the limit, or give them values."
            )
        raise InputError(
            f"no value of {design.unknown} meets {quoted(constraint.raw)}. Relax the limit, or "
            "change the design."
        )


def refuse_if_unanswerable(design: Design) -> None:
    for number in design.constraints:
        refuse_if_never_met(design, number)
    point = design.points[0]
    if design.unvalued:
        if not design.contenders:
            raise _unlimited(design, point)
    elif design.best(design.feasible(point), point) is None:
        for reason in _clashes(design, point):
            raise InputError(f"size: {reason}. Relax a limit, or change the design.")
        raise _unlimited(design, point)


def _unlimited(design: Design, point: Point) -> InputError:
    hints = [_words(design, ranges(design, list(design.constraints)))]
    for run in design.feasible(point)[:1]:
        hints += [
            _minus_sign(design, n, point, run.inside, always=True) for n in design.constraints
        ]
    if any(c.symbols & design.unvalued and not c.power_law for c in design.constraints.values()):
        hints.append("It may have one at other values than those tried; give the symbols theirs.")
    way, word, other = "below", "least", "max"
    if design.side == -1:
        way, word, other = "above", "greatest", "min"
    reason = (
        f"size: no requirement limits {design.unknown} from {way}, so it has no {word} value. Add "
        f'one that does, or set  goal = "{other}".'
    )
    return InputError(" ".join(filter(None, [reason, *hints])))


def _clashes(design: Design, point: Point) -> Iterator[str]:
    """What rules out the values that the requirements would otherwise set."""
    common, feasible = design.runs(1, point), design.feasible(point)
    for number in design.constraints:
        before, own = common, design.runs(number, point)
        if not (common := overlap(before, own)):
            first, second = (_words(design, _listing(design, runs, {})) for runs in (own, before))
            yield (
                f"no value of {design.unknown} meets both requirement {number} ({first}) and "
                f"those before it ({second})"
            )
    places = [design.best(common, point)]
    places += [] if feasible else [end for run in common for end in run.roots]
    for size in (Float(place, 17) for place in places if place):
        inherited = [limit for n in design.constraints for limit in design.provisos(n, None, size)]
        for limit, words in (*design.assumed(size), *inherited):
            if (design.number(limit) or 0) < 0:
                yield words
    if not feasible:
        yield f"no value of {design.unknown} meets every requirement"
