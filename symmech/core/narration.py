"""The steps that open and close every derivation: what is given, and each result."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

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
from symmech.core.analysis import Analysis
from symmech.core.reply import Reply, find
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
from symmech.core.worksheet import Line
from symmech.errors import OpenOrderError, SymmechError
from symmech.notation.display import Measure, Substituted
from symmech.notation.ordering import factor_key
from symmech.notation.printer import written_out
from symmech.notation.text import text

_MOST_PIECES = 12
_MOST_SUBSTITUTED = 12  # values in one line; more are not read, only skipped


def assumption_texts(scope: Scope) -> list[str]:
    return [
        " ".join(p if isinstance(p, str) else text(S(p), scope.style) for p in parts)
        for parts in scope.stated
    ]


def assumptions(analysis: Analysis) -> list[str]:
    """What was assumed beyond the symbols' own signs, and what a size depends on."""
    found = assumption_texts(analysis.scope)
    if analysis.unknown is not None:
        with suppress(SymmechError):  # asking for the size itself reports the error
            size = find(analysis, analysis.unknown.name)
            found += size.conditions + size.notes
    return [*found, *analysis.presumptions()]


def steps(solution: Analysis, results: list[Reply]) -> Iterator[Step]:
    seen: list[Step] = []
    printed: set[int] = set()  # a line that is shown once is one object

    def unseen(steps: Iterable[Step]) -> Iterator[Step]:
        for found in steps:
            if found in seen:
                continue
            seen.append(found)
            lines = []
            for line in found.equations:
                if not (line.once and id(line) in printed):
                    printed.add(id(line))
                    lines.append(line)
            if lines or not found.equations:
                yield replace(found, equations=tuple(lines))

    yield from unseen(solution.steps())
    for title, group in _groups(results):
        for result in group:
            for found in unseen(result.answer.steps() if result.answer.steps else ()):
                yield replace(found, shared=False)
        shown = [line for result in group for line in equations(result)]
        reason = (
            " ".join(filter(None, dict.fromkeys(map(_reason, group)))) or solution.result_reason
        )
        words = say("{}", reason) + _provisos(group) + notes(group)
        yield step(title, words, shown, detail=Detail.ANSWER, meanings=_labels(group), shared=False)


def _provisos(results: list[Reply]) -> Sentence:
    """Each sentence with a space before it. One that does not cover every result names its own."""
    covered: dict[tuple[Equation, ...], list[Expr]] = {}
    for result in results:
        if result.inequalities:
            covered.setdefault(tuple(result.inequalities), []).append(result.answer.label)
    words: Sentence = ()
    for conditions, labels in covered.items():
        if len(labels) == len(results):
            words += say(" The result holds provided that {}.", joined(conditions))
        else:
            words += say(" For {} we need {}.", joined(labels), joined(conditions))
    return words


def notes(results: list[Reply]) -> Sentence:
    """Each with a space before it."""
    return tuple(dict.fromkeys(f" {note}" for result in results for note in result.notes))


def _groups(results: list[Reply]) -> list[tuple[str, list[Reply]]]:
    """Neighbours with one title share a step, unless they would give one label two values."""
    groups: list[tuple[str, list[Reply]]] = []
    for result in results:
        title, label = result.answer.title or "Result", result.answer.label
        if (
            groups
            and groups[-1][0] == title
            and all(r.answer.label != label for r in groups[-1][1])
        ):
            groups[-1][1].append(result)
        else:
            groups.append((title, [result]))
    return groups


def given(scope: Scope, description: Sentence, data: Iterable[Line] = ()) -> Step:
    """The opening step: the topic's description, the assumptions, abbreviations and values.

    `data` are inputs on the worksheet, which are then named here and in no later step.
    """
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
    shown += [one for line in data for one in line.equations]
    return step("Problem", words, shown, detail=Detail.ANSWER)


def plain_numbers(scope: Scope) -> Sentence:
    if not (scope.has_units and scope.inline_units):
        return ()
    return say(" Plain numbers are in {} and {}.", str(scope.units.force), str(scope.units.length))


def _labels(results: list[Reply]) -> dict[Expr, Expr]:
    """Each answer's label stands for the result, which the working must agree with."""
    named = (Symbol, AppliedUndef)
    return {
        r.answer.label: r.plain
        for r in results
        if isinstance(r.answer.label, named) or r.analysis is not r.asked
    }


def _reason(result: Reply) -> str:
    if result.analysis is not result.asked:
        return "This holds for the given values only."
    return {
        "numeric": "This is found numerically.",
        "quadrature": "An integral with no closed form is kept, and evaluated by quadrature.",
    }.get(result.method, result.answer.reason)


def equations(result: Reply) -> Iterator[Equation]:
    answer, scope, measure = result.answer, result.analysis.scope, result.measure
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
        yield equation(answer.label, *middle, *substituted(result.analysis, expr), measure)
    span = result.analysis.span()
    if (
        span
        and measure is None
        and 0
        < len({b.args[1] for b in expr.atoms(SingularityFunction) if b.args[0] == span[1]})
        < _MOST_PIECES
    ):
        try:
            pieces = result.stretches
        except OpenOrderError:
            return
        for start, end, formula in pieces:
            yield equation(answer.label, formula, where=(start, span[1], end))


def substituted(
    solution: Analysis, expr: Expr, named: Mapping[Expr, Measure] | None = None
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


def _value(solution: Analysis, symbol: Symbol) -> Measure:
    """As typed; but in coherent units where the formula's own numbers are in those."""
    scope = solution.scope
    number = scope.let.get(symbol, symbol).xreplace(solution.values)
    size = scope.dimension(symbol)
    if scope.inline_units and size is not None:
        return Measure(number, scope.units.coherent(size))
    return scope.measures.get(symbol.name) or scope.measured(number, size)
