"""Checks one claim: read it, judge it, and say what is wrong with it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symmech.core.checking import reading, wording
from symmech.core.checking.diagnosis import diagnose
from symmech.core.checking.outcome import Check, Typeset
from symmech.core.checking.setting import Setting, settings
from symmech.core.checking.verdict import Finding, judge
from symmech.core.requests import Claim
from symmech.errors import InputError, quoted, suggest

if TYPE_CHECKING:
    from symmech.core.solution import Solution

_EXPECTED = ("proved", "agrees", "differs")


def check(solution: Solution, claim: Claim) -> Check:
    expect = _expected(claim.expect)
    setting, finding = _judged(solution, claim)
    diagnosis, corrected, example, sentence = finding.note, None, None, None
    if finding.witness:
        sample = wording.simplest(finding.witness, setting)
        example, sentence = wording.counterexample(sample, setting)
        diagnosis, corrected = diagnose(setting, finding, sample)
    read_as, derived = wording.read_as(setting), wording.derived(setting, bool(claim.where))
    where = ", ".join(map(str, claim.where)) if isinstance(claim.where, tuple) else claim.where
    return Check(
        source=None if claim.source is None else str(claim.source),
        quantity=claim.quantity,
        printed=reading.printed_text(claim.printed),
        read_as=read_as[0],
        verdict=finding.verdict,
        derived=derived[0],
        diagnosis=diagnosis,
        counterexample=example,
        corrected=corrected,
        where=None if where is None else str(where),
        expect=expect,
        _typeset=Typeset(read_as[1], derived[1], sentence),
    )


def _judged(solution: Solution, claim: Claim) -> tuple[Setting, Finding]:
    """The first setting in which the entry holds, or else its natural one."""
    tried = []
    for setting in settings(solution, claim):
        tried.append((setting, judge(setting)))
        if tried[-1][1].holds:
            return tried[-1]
    return tried[0]


def _expected(expect: Any) -> str | None:
    word = "" if expect is None else str(expect).strip().lower()
    if word and word not in _EXPECTED:
        raise InputError(f"expect: {quoted(expect)} is not a verdict. {suggest(word, _EXPECTED)}")
    return word or None
