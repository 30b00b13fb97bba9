"""Checks one claim: read it, judge each thing that it asserts, and say what is wrong."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from symmech.checking import reading, where, wording
from symmech.checking.diagnosis import diagnose
from symmech.checking.outcome import Check, Typeset
from symmech.checking.parts import Part, parts
from symmech.checking.setting import Assertion, Setting, settings
from symmech.checking.trials import elsewhere
from symmech.checking.verdict import Finding, judge
from symmech.core.analysis import Analysis
from symmech.core.requests import Claim
from symmech.errors import InputError, SymmechError, quoted, suggest

_EXPECTED = ("proved", "agrees", "differs")
_WORST_FIRST = ("differs", "undecided", "agrees", "proved")
_OPEN_ORDERS = 3  # at most so many are tried both ways


class _Judged(NamedTuple):
    part: Part
    setting: Setting
    finding: Finding


def check(solution: Analysis, claim: Claim) -> Check:
    expect = _expected(claim.expect)
    judged = _all_judged(solution, claim)
    worst = min(judged, key=lambda j: _WORST_FIRST.index(j.finding.verdict))
    part, setting, finding = worst
    sentences, corrected, example, sentence = [finding.note], None, None, None
    if finding.witness:
        sample = wording.simplest(finding.witness, setting)
        example, sentence = wording.counterexample(sample, setting)
        sentences[0], corrected = diagnose(setting, finding, sample)
        if corrected and len(judged) > 1:
            corrected = _corrected_whole(solution, claim, part, corrected)
    context = ", ".join(filter(None, (part.context, *part.orders)))
    if context and finding.verdict != "proved":
        sentences.insert(0, f"This is for {context}.")
    sentences += [*_orders_that_hold(judged, worst), judged[0].part.remark]
    conditions = {c: j.setting for j in judged for c in j.setting.conditions}
    sentences += [*wording.provided(conditions, finding.holds), *setting.result.answer.notes]
    shown = worst if not finding.holds else _own(judged, claim)
    read_as = wording.read_as(shown.setting, shown.part.side if finding.holds else None)
    derived = wording.derived(shown.setting, bool(shown.part.claim.where))
    return Check(
        source=None if claim.source is None else str(claim.source),
        quantity=claim.quantity,
        printed=reading.printed_text(claim.printed),
        read_as=read_as[0],
        verdict=finding.verdict,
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
    return min(own, key=lambda j: _WORST_FIRST.index(j.finding.verdict))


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


def _in_each_order(solution: Analysis, part: Part, depth: int) -> list[_Judged]:
    """Where the result depends on an order that is open, the entry must hold for both."""
    try:
        setting, finding = _judged(solution, part.claim)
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
    if part.excuse and not finding.holds:
        with suppress(SymmechError):
            if (excused := _judged(solution, part.excuse)[1]).holds:
                finding = excused
    return [_Judged(part, setting, finding)]


def _judged(solution: Analysis, claim: Assertion) -> tuple[Setting, Finding]:
    """The first setting in which the entry holds, or else its natural one."""
    tried = []
    for setting in settings(solution, claim):
        finding = judge(setting)
        if finding.holds and setting.one_case:
            others = list(elsewhere(setting, claim))
            wrong = [other for other in others if other[1].verdict == "differs"]
            tried += wrong[:1]
            if not wrong:
                return setting, replace(finding, note=wording.tried(finding.note, len(others)))
        elif finding.holds:
            return setting, finding
        else:
            tried.append((setting, finding))
    return tried[0]


def _orders_that_hold(judged: list[_Judged], worst: _Judged) -> Iterator[str]:
    if worst.part.orders and not worst.finding.holds:
        alike = (j for j in judged if j.finding.holds and j.part.context == worst.part.context)
        if right := " or ".join(" and ".join(j.part.orders) for j in alike):
            yield f"It is right only where {right}; limit it with `where`."


def _corrected_whole(solution: Analysis, claim: Claim, part: Part, corrected: str) -> str | None:
    """The entry with one part corrected, if that makes all of it right."""
    if part.claim.quantity != claim.quantity or not isinstance(part.side, str):
        return None
    whole = part.side.replace(part.claim.printed, corrected, 1)
    with suppress(SymmechError):
        if all(j.finding.holds for j in _all_judged(solution, replace(claim, printed=whole))):
            return whole
    return None


def _expected(expect: Any) -> str | None:
    word = "" if expect is None else str(expect).strip().lower()
    if word and word not in _EXPECTED:
        raise InputError(f"expect: {quoted(expect)} is not a verdict. {suggest(word, _EXPECTED)}")
    return word or None
