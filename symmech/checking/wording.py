"""How an entry, the derived form and a counterexample are shown."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import sympy
from sympy import Expr, Float, S, SingularityFunction

from symmech.algebra.budget import within_budget
from symmech.algebra.precision import Real, mp
from symmech.algebra.tidy import Tidier
from symmech.checking import reading, where
from symmech.checking.comparison import Comparison
from symmech.checking.outcome import Display, typeset
from symmech.checking.points import Point, Region
from symmech.checking.proof import assumed
from symmech.checking.verdict import Judge, Trial, has_wrong_unit
from symmech.core.tables import FrozenTable
from symmech.errors import InputError
from symmech.notation.breaking import lines
from symmech.notation.dimensions import Dimension
from symmech.notation.display import Measure, Shown, Style
from symmech.notation.latex import LatexPrinter, latex
from symmech.notation.text import text
from symmech.notation.units import SI, si_name
from symmech.numeric import precise


def _style(comparison: Comparison, more: int = 0) -> Style:
    """The problem's style, with at least the digits that the entry has."""
    entry = comparison.entry
    longest = max((len(entry.at(site).lstrip("0.")) for site in entry.decimals), default=0)
    return replace(entry.solution.style, digits=max(6, longest + more))


def _forms(shown: Shown, style: Style) -> tuple[str, Display]:
    """The expression in SymPy's syntax, and as the reports show it."""
    form = Display(text(shown, style), partial(lines, shown, LatexPrinter(style)))
    return sympy.sstr(shown, full_prec=False) if isinstance(shown, Expr) else form.text, form


def tried(note: str | None, others: int) -> str:
    """The note for a formula that was tested with numbers in."""
    more = f" and for {others} other sets of them" if others else "; not tested for others"
    return f"{note or ''} Equal for the given values{more}.".lstrip()


def provided(conditions: Mapping[Expr, Comparison], holds: bool) -> Iterator[str]:
    """The conditions of the derived result, outside which nothing was tested."""
    if conditions:
        stated = " and ".join(where.inequality(condition, "<=") for condition in conditions)
        yield f"{'It' if holds else 'The derived result'} holds only provided that {stated}."
    for condition, comparison in conditions.items():
        room = condition.xreplace(comparison.entry.solution.scope.values)
        if room.is_number and room.is_negative:
            yield "The given values do not meet that."
            break


def in_latex(conditions: Iterable[Expr]) -> str:
    return r",\ ".join(rf"{latex(condition)} \ge 0" for condition in conditions)


def read_as(comparison: Comparison, side: Any) -> tuple[str, Display]:
    """The entry as it was read; with all its cases, if the whole `side` is given."""
    entry, style = comparison.entry, replace(_style(comparison), decimals=False)
    if isinstance(side, str) and "cases(" in side:
        entry = reading.read(side, entry.solution, comparison.dimension)
    if not entry.is_measure:
        return _forms(entry.shown, style)
    number = entry.expr / entry.solution.scope.number(Measure(S.One, entry.unit))
    if not entry.decimals:
        words, maths = text(number), latex(number)
    else:  # its trailing zeros count, so they are kept
        digits = entry.at(entry.decimals[0]).lower()
        mantissa, _, exponent = digits.partition("e")
        power = int(exponent or 0) + round(math.log10(abs(number) / entry.sites[entry.decimals[0]]))
        if number < 0:
            mantissa = f"-{mantissa}"
        words = f"{mantissa}e{power}" if power else mantissa
        maths = LatexPrinter().scientific(mantissa, power) if power else mantissa
    if entry.unit.parts:
        words, maths = f"{words} {entry.unit}", maths + LatexPrinter().unit(entry.unit)
    return words, typeset(words, maths)


def derived(comparison: Comparison, restricted: bool) -> tuple[str, Display]:
    """The right form: in the entry's own unit, or on the stretch that `where` names."""
    expr, style = comparison.derived, _style(comparison, 2)
    scope = comparison.result.analysis.scope
    if expr.is_number and (comparison.values or scope.has_units or comparison.entry.decimals):
        exact = expr.is_Rational and not comparison.entry.decimals and not scope.has_units
        if not exact and not (expr.is_infinite or expr is S.NaN):
            number = Float(precise.evaluate(expr, {}, style.digits + 6), style.digits + 6)
            return _forms(measured(number, comparison), style)
    changed = expr != comparison.result.plain
    if changed or (restricted and expr.has(SingularityFunction)):
        with suppress(InputError, ZeroDivisionError):
            expr = within_budget(lambda: _opened(comparison), 300_000) or expr
        return _forms(expr, replace(style, decimals=style.decimals or changed))
    return _forms(comparison.result.answer.expr, style)


def _opened(comparison: Comparison) -> Expr:
    known, scope = assumed(comparison.facts), comparison.result.analysis.scope
    opened = {}
    for bracket in comparison.derived.atoms(SingularityFunction):
        x, at, order = bracket.args
        if order >= 0 and (sign := known.sign(x - at)):
            opened[bracket] = (x - at) ** order if sign > 0 else S.Zero
    let = {} if comparison.values else scope.let
    return Tidier(known, let, [scope.loads])(comparison.derived.xreplace(opened))


def measured(number: Expr, comparison: Comparison) -> Measure:
    """A value of the quantity, in the entry's unit if that fits."""
    scope, unit = comparison.entry.solution.scope, comparison.entry.unit
    if unit.parts and not has_wrong_unit(comparison):
        return Measure(number / scope.number(Measure(S.One, unit)), unit)
    if comparison.entry.is_measure and not unit.parts:
        return Measure(number)
    return scope.measured(number, comparison.dimension)


def simplest(witness: Trial, comparison: Comparison) -> Trial:
    """A counterexample in round numbers, if one shows the gap as well."""
    judge, loose = Judge(comparison), comparison.tolerance or comparison.entry.decimals
    for point in _round_points(witness, comparison):
        trial = judge.trial(point, witness.cell)
        telling = mp.isfinite(trial.derived) and (trial.derived or not witness.derived)
        if not (telling and judge.is_gap(trial)):
            continue
        # A smaller gap than the witness's might be one that rounding accounts for.
        share = abs(trial.gap * witness.derived) >= abs(witness.gap * trial.derived) * 0.999
        if share or not loose:
            return trial
    return witness


def _round_points(witness: Trial, comparison: Comparison) -> Iterator[Point]:
    """Points in round numbers, those with the problem's own values first."""
    scope, facts = comparison.entry.solution.scope, witness.cell.facts
    units = {
        s: scope.number(Measure(S.One, scope.measured(S.One, scope.dimension(s)).unit))
        for s in witness.point
    }
    whole = Region(facts, comparison.symbols)
    given = {s: value for s, value in scope.values.items() if s in witness.point}
    left = [fact.xreplace(given) for fact in facts]
    if given and not any(fact.has(S.NaN, S.ComplexInfinity) for fact in left):
        rest = Region((fact for fact in left if fact.free_symbols), witness.point.keys() - given)
        for first in rest.points(1):
            yield from filter(whole.contains, (p | given for p in rest.rounder(first, units)))
    yield from whole.rounder(witness.point, units)


def counterexample(trial: Trial, comparison: Comparison) -> tuple[FrozenTable, str | None]:
    """The trial as data, in coherent SI where the problem has units, and as a sentence."""
    scope, size = comparison.entry.solution.scope, comparison.dimension
    used = comparison.entry.expr.free_symbols | comparison.result.plain.free_symbols
    point = dict(
        sorted({**comparison.values, **trial.point}.items(), key=lambda item: item[0].name)
    )
    point = {s: value.xreplace(trial.point) for s, value in point.items() if s in used}
    point = {s: value for s, value in point.items() if value.is_number}
    if comparison.changed:
        point = {**comparison.general.scope.values, **comparison.changed, **point}

    def in_si(value: Real, dimension: Dimension | None) -> float | None:
        system = scope.variant.system
        scale = system.coherent(dimension).scale if dimension and system is not SI else 1
        number = float(value) * float(scale)
        return number if math.isfinite(number) else None

    data = FrozenTable(
        {
            "at": FrozenTable({s.name: in_si(v, scope.dimension(s)) for s, v in point.items()}),
            "printed": in_si(trial.printed, size),
            "derived": in_si(trial.derived, size),
            "difference": in_si(trial.gap, size),
            "unit": si_name(size) if size and scope.has_units else None,
        }
    )

    def value(number: Real) -> str:
        if mp.isnan(number):
            return "no real value"
        if mp.isinf(number):
            return "-infinity" if number < 0 else "infinity"
        return text(measured(Float(number, 40), comparison), _style(comparison, 2))

    places = ", ".join(
        f"{s.name} = {text(scope.measured(v, scope.dimension(s)), Style(digits=10))}"
        for s, v in point.items()
        if s in trial.point or s in comparison.changed or s not in comparison.general.scope.values
    )
    printed, right = value(trial.printed), value(trial.derived)
    printed = comparison.entry.text if comparison.entry.is_measure else printed
    words = f"the entry gives {printed} and the derivation {right}"
    words += f", a difference of {value(trial.gap)}" if printed == right else ""
    return data, f"At {places} {words}." if places else None
