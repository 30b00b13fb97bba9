"""Doubles a solution's answers, one quantity at a time, to show that verification can fail."""

import math
from dataclasses import replace
from unittest import mock

import symmech as sm
from symmech.core.analysis import Analysis


def passes_when_doubled(problem, queries=None):
    """The quantities behind these queries that can be doubled without `verify()` noticing."""
    honest = problem.solve()
    results = honest.results(queries)
    outcome = honest.verify()
    assert outcome, outcome
    assert not outcome.unchecked, outcome
    answers = {key: a for r in results for key, a in r._reply.analysis.answers.items()}
    names = {key[0] for key, answer in answers.items() if _changes(answer.expr)}
    return [name for name in sorted(names) if _verified_with_twice(name, problem, queries)]


def _changes(expr):
    if expr.is_number:
        return expr != 0 and math.isfinite(float(expr))
    return True


def _verified_with_twice(name, problem, queries):
    original = Analysis.answer

    def doubled(solution, asked, *arguments):
        key = asked, *arguments
        if asked == name and key not in solution.answers:
            answer = original(solution, asked, *arguments)
            solution.answers[key] = replace(answer, expr=2 * answer.expr)
        return original(solution, asked, *arguments)

    with mock.patch.object(Analysis, "answer", doubled):
        solution = problem.replace().solve()
        try:
            solution.results(queries)
        except sm.SymmechError:
            return False  # the doubled part made a later quantity impossible
        return bool(solution.verify())
