"""The steps that open and close every derivation: what is given, and each result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from sympy import (
    Expr,
    Float,
    Function,
    Integral,
    Piecewise,
    S,
    SingularityFunction,
    Sum,
    Symbol,
    preorder_traversal,
)
from sympy.core.function import AppliedUndef

from symmech.algebra.computed import Computed
from symmech.algebra.tidy import Tidier
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import (
    Detail,
    Equation,
    Sentence,
    Step,
    equation,
    joined,
    say,
    step,
    supposed,
)
from symmech.errors import OpenOrderError
from symmech.notation.display import Measure, Substituted
from symmech.notation.ordering import factor_key
from symmech.notation.printer import written_out
from symmech.notation.text import text

if TYPE_CHECKING:
    from symmech.core.result import Result
    from symmech.core.solution import Solution

_MOST_PIECES = 12
_MOST_SUBSTITUTED = 12  # values in one line; more are not read, only skipped


def assumption_texts(scope: Scope) -> list[str]:
    return [
        " ".join(p if isinstance(p, str) else text(S(p), scope.style) for p in parts)
        for parts in scope.stated
    ]


def steps(solution: Solution, results: list[Result]) -> Iterator[Step]:
    yield from solution._steps()
    seen: list[Step] = []
    for title, group in _groups(results):
        for result in group:
            for found in result._answer.steps() if result._answer.steps else ():
                if found not in seen:
                    seen.append(found)
                    yield replace(found, shared=False)
        shown = [line for result in group for line in equations(result)]
        reason = (
            " ".join(filter(None, dict.fromkeys(map(_reason, group)))) or solution._result_reason
        )
        words = say("{}", reason) + _provisos(group) + notes(group)
        yield step(title, words, shown, detail=Detail.ANSWER, meanings=_labels(group), shared=False)


def _provisos(results: list[Result]) -> Sentence:
    """Each sentence with a space before it. One that does not cover every result names its own."""
    covered: dict[tuple[Equation, ...], list[Expr]] = {}
    for result in results:
        if result._conditions:
            covered.setdefault(tuple(result._conditions), []).append(result._answer.label)
    words: Sentence = ()
    for conditions, labels in covered.items():
        if len(labels) == len(results):
            words += say(" The result holds provided that {}.", joined(conditions))
        else:
            words += say(" For {} we need {}.", joined(labels), joined(conditions))
    return words


def notes(results: list[Result]) -> Sentence:
    """Each with a space before it."""
    return tuple(dict.fromkeys(f" {note}" for result in results for note in result.notes))


def _groups(results: list[Result]) -> list[tuple[str, list[Result]]]:
    """Neighbours with one title share a step, unless they would give one label two values."""
    groups: list[tuple[str, list[Result]]] = []
    for result in results:
        title, label = result._answer.title or "Result", result._answer.label
        if (
            groups
            and groups[-1][0] == title
            and all(r._answer.label != label for r in groups[-1][1])
        ):
            groups[-1][1].append(result)
        else:
            groups.append((title, [result]))
    return groups


def given(scope: Scope, description: Sentence) -> Step:
    """The opening step: the topic's description, the assumptions, abbreviations and values."""
    symbols = sorted(scope.symbols.by_name.values(), key=lambda s: factor_key(s, scope.style))
    inputs = {symbol for entry in scope.entries for symbol in entry.expr.free_symbols}
    signed = [symbol for symbol in symbols if not symbol.is_positive and symbol in inputs]
    words = description
    if len(signed) < len(symbols):
        words += say(
            " All symbols are positive{}.", say(" except {}", joined(signed)) if signed else ""
        )
    if scope.stated:
        words += say(" We assume {}.", joined(supposed(*parts) for parts in scope.stated))
    words += plain_numbers(scope)
    shown = [equation(name, Tidier(scope.known)(meaning)) for name, meaning in scope.let.items()]
    shown += [equation(s, scope.measures[s.name]) for s in symbols if s in scope.values]
    return step("Problem", words, shown, detail=Detail.ANSWER)


def plain_numbers(scope: Scope) -> Sentence:
    if not (scope.has_units and scope.inline_units):
        return ()
    return say(" Plain numbers are in {} and {}.", str(scope.units.force), str(scope.units.length))


def part_steps(answer: Answer) -> list[Step]:
    working = list(answer.steps()) if answer.steps else []
    shown = equation(answer.label, answer.expr)
    return [
        *working,
        step(
            answer.title,
            "The query needs this value.",
            [shown],
            meanings={answer.label: answer.expr},
        ),
    ]


def _labels(results: list[Result]) -> dict[Expr, Expr]:
    """Each answer's label stands for the result, which the working must agree with."""
    named = (Symbol, AppliedUndef)
    return {
        r._answer.label: r._plain
        for r in results
        if isinstance(r._answer.label, named) or r._solution is not r._asked
    }


def _reason(result: Result) -> str:
    if result._solution is not result._asked:
        return "This holds for the given values only."
    return {
        "numeric": "This is found numerically.",
        "quadrature": "An integral with no closed form is kept, and evaluated by quadrature.",
    }.get(result.method, result._answer.reason)


def equations(result: Result) -> Iterator[Equation]:
    answer, scope, measure = result._answer, result._solution._scope, result._measure
    expr = answer.expr
    if answer.named is not None:
        yield equation(answer.label, answer.named, *([] if measure is None else [measure]))
        return
    if measure is None:
        yield equation(answer.label, expr)
    elif answer.summary is not None:
        yield equation(answer.label, answer.summary, measure)
    elif not expr.free_symbols:
        exact = expr.is_Integer or (
            not scope.style.decimals and not expr.has(Float, Computed) and len(text(expr)) < 60
        )
        if measure.unit.parts or not exact:
            yield equation(answer.label, measure)
        else:
            yield equation(
                answer.label,
                expr,
                *[measure] * (not expr.is_Integer and expr.is_finite is not False),
            )
    else:
        middle = [] if expr == answer.label else [expr]
        yield equation(answer.label, *middle, *substituted(result._solution, expr), measure)
    span = result._solution._span()
    if (
        span
        and measure is None
        and 0
        < len({b.args[1] for b in expr.atoms(SingularityFunction) if b.args[0] == span[1]})
        < _MOST_PIECES
    ):
        try:
            pieces = result._pieces
        except OpenOrderError:
            return
        for start, end, formula in pieces:
            yield equation(answer.label, formula, where=(start, span[1], end))


def substituted(
    solution: Solution, expr: Expr, named: Mapping[Expr, Measure] | None = None
) -> list[Substituted]:
    """The expression with its values in, if that helps a reader. `named` adds to the values."""
    count = sum(part.is_Symbol for part in preorder_traversal(expr))
    opaque = expr.has(SingularityFunction, Piecewise, Integral, Sum) or any(
        written_out(part) is not part for part in expr.atoms(Function)
    )
    if expr.is_Symbol or not 0 < count <= _MOST_SUBSTITUTED or opaque:
        return []
    return [
        Substituted(
            expr, {s: (named or {}).get(s) or _value(solution, s) for s in expr.free_symbols}
        )
    ]


def _value(solution: Solution, symbol: Symbol) -> Measure:
    """As typed; but in coherent units where the formula's own numbers are in those."""
    scope = solution._scope
    number = scope.let.get(symbol, symbol).xreplace(solution._values)
    size = scope.dimension(symbol)
    if scope.inline_units and size is not None:
        return Measure(number, scope.units.coherent(size))
    return scope.measures.get(symbol.name) or scope.measured(number, size)
