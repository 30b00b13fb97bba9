"""Checks one claim: read it, judge each thing that it asserts, and say what is wrong."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from sympy import Rational

from symmech.checking import reading, where, wording
from symmech.checking.comparison import Assertion, Comparison, comparisons
from symmech.checking.diagnosis import diagnose
from symmech.checking.outcome import Check, Typeset
from symmech.checking.parts import Subclaim, parts
from symmech.checking.verdict import Judgement, judge
from symmech.core.analysis import Analysis
from symmech.core.requests import Claim
from symmech.core.tables import word_of
from symmech.errors import SymmechError

_EXPECTED = ("proved", "agrees", "differs")
_WORST_FIRST = ("differs", "undecided", "agrees", "proved")
_OPEN_ORDERS = 3  # at most so many are tried both ways
#: Other values to try; the largest allowed is taken. They are odd, so no two positions meet.
_FACTORS = [Rational(n, 100) for n in (10100, 1100, 310, 170, 130, 103)]


class _Judged(NamedTuple):
    part: Subclaim
    comparison: Comparison
    judgement: Judgement


def check(solution: Analysis, claim: Claim) -> Check:
    is_expected = claim.expect is not None and str(claim.expect).strip()
    expect = word_of(claim.expect, "expect", _EXPECTED) if is_expected else None
    judged = _all_judged(solution, claim)
    worst = min(judged, key=lambda j: _WORST_FIRST.index(j.judgement.verdict))
    part, comparison, judgement = worst
    sentences, corrected, example, sentence = [judgement.note], None, None, None
    if judgement.witness:
        trial = wording.simplest(judgement.witness, comparison)
        example, sentence = wording.counterexample(trial, comparison)
        sentences[0], corrected = diagnose(comparison, judgement, trial)
        if corrected and len(judged) > 1:
            corrected = _corrected_whole(solution, claim, part, corrected)
    context = ", ".join(filter(None, (part.context, *part.orders)))
    if context and judgement.verdict != "proved":
        sentences.insert(0, f"This is for {context}.")
    sentences += [*_orders_that_hold(judged, worst), judged[0].part.remark]
    conditions = {c: j.comparison for j in judged for c in j.comparison.conditions}
    sentences += [*wording.provided(conditions, judgement.holds), *comparison.result.answer.notes]
    shown = worst if not judgement.holds else _own(judged, claim)
    read_as = wording.read_as(shown.comparison, shown.part.side if judgement.holds else None)
    derived = wording.derived(shown.comparison, bool(shown.part.claim.where))
    return Check(
        source=None if claim.source is None else str(claim.source),
        quantity=claim.quantity,
        printed=reading.printed_text(claim.printed),
        read_as=read_as[0],
        verdict=judgement.verdict,
        derived=derived[0],
        diagnosis=" ".join(filter(None, sentences)) or None,
        counterexample=example,
        corrected=corrected,
        where=None if claim.where is None else where.words(claim.where),
        expect=expect,
        _typeset=Typeset(read_as[1], derived[1], sentence, wording.in_latex(conditions)),
        conditions=tuple(where.inequality(c, "<=") for c in conditions),
    )


def _own(judged: list[_Judged], claim: Claim) -> _Judged:
    """What stands for a claim that passes: the least exact of its own formulas."""
    own = [j for j in judged if j.part.claim.quantity == claim.quantity]
    return min(own, key=lambda j: _WORST_FIRST.index(j.judgement.verdict))


def _all_judged(solution: Analysis, claim: Claim) -> list[_Judged]:
    judged: list[_Judged] = []
    nowhere: dict[Any, where.NowhereError] = {}
    for part in parts(solution, claim):
        try:
            judged += _in_each_order(solution, part, _OPEN_ORDERS)
        except where.NowhereError as error:
            if not part.is_case:
                raise
            nowhere.setdefault(part.side, error)
    for side, fault in nowhere.items():
        if not any(j.part.side == side for j in judged):
            raise fault
    return judged


def _in_each_order(solution: Analysis, part: Subclaim, depth: int) -> list[_Judged]:
    """The judgement; or, where the result depends on an open order, one for each order."""
    try:
        comparison, judgement = _judged(solution, part.claim)
    except SymmechError as error:
        orders = error.orders if depth else ()
        if not orders:
            raise where.with_hint(error) from None
        try:
            claims = (replace(part.claim, where=(*part.claim.where, order)) for order in orders)
            halves = (replace(part, claim=c, orders=(*part.orders, c.where[-1])) for c in claims)
            return [j for half in halves for j in _in_each_order(solution, half, depth - 1)]
        except SymmechError:
            raise where.with_hint(error) from None
    if part.excuse and not judgement.holds:
        with suppress(SymmechError):
            if (excused := _judged(solution, part.excuse)[1]).holds:
                judgement = excused
    return [_Judged(part, comparison, judgement)]


def _judged(solution: Analysis, claim: Assertion) -> tuple[Comparison, Judgement]:
    """The first comparison in which the entry holds, or else its natural one."""
    tried = []
    for comparison in comparisons(solution, claim):
        judgement = judge(comparison)
        if judgement.holds and comparison.one_case:
            others = list(_with_other_values(comparison, claim))
            wrong = [other for other in others if other[1].verdict == "differs"]
            tried += wrong[:1]
            if not wrong:
                return comparison, replace(
                    judgement, note=wording.tried(judgement.note, len(others))
                )
        elif judgement.holds:
            return comparison, judgement
        else:
            tried.append((comparison, judgement))
    return tried[0]


def _with_other_values(
    comparison: Comparison, claim: Assertion
) -> Iterator[tuple[Comparison, Judgement]]:
    """The claim judged with each symbol in turn far above, and far below, its given value."""
    general = comparison.general
    for symbol in sorted(comparison.varied, key=str):
        for side in (1, -1):
            for factor in _FACTORS:
                changed = {symbol: general.scope.values[symbol] * factor**side}
                try:
                    solution = general.at({**general.scope.values, **changed})
                    other = next(comparisons(solution, claim))
                    other = replace(other, general=general, changed=changed)
                    judgement = judge(other)
                except SymmechError:  # those values break an assumption, or `where`
                    continue
                yield other, judgement
                break


def _orders_that_hold(judged: list[_Judged], worst: _Judged) -> Iterator[str]:
    if worst.part.orders and not worst.judgement.holds:
        alike = (j for j in judged if j.judgement.holds and j.part.context == worst.part.context)
        if right := " or ".join(" and ".join(j.part.orders) for j in alike):
            yield f"It is right only where {right}; limit it with `where`."


def _corrected_whole(
    solution: Analysis, claim: Claim, part: Subclaim, corrected: str
) -> str | None:
    """The entry with one part corrected, if that makes all of it right."""
    if part.claim.quantity != claim.quantity or not isinstance(part.side, str):
        return None
    whole = part.side.replace(part.claim.printed, corrected, 1)
    with suppress(SymmechError):
        if all(j.judgement.holds for j in _all_judged(solution, replace(claim, printed=whole))):
            return whole
    return None
