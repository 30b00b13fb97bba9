"""What `solution.verify()` and `derivation.verify()` do."""

from __future__ import annotations

from collections.abc import Iterator

from symmech.core.analysis import Analysis
from symmech.core.reply import find
from symmech.core.worked import WorkedSolution
from symmech.verification.findings import Finding, Verification, agree, gathered
from symmech.verification.printed import printed_findings
from symmech.verification.returned import default_results, result_findings


def verify_solution(solution: Analysis) -> Verification:
    return gathered(result_findings(solution, default_results(solution)))


def verify_derivation(derivation: WorkedSolution) -> Verification:
    """A true working may still start from a wrong law, so its results are tested too."""
    results = [find(derivation.origin, query) for query in derivation.queries]
    return gathered(
        [
            *printed_findings(derivation),
            *_in_either_units(derivation),
            *result_findings(derivation.origin, results),
        ]
    )


def _in_either_units(derivation: WorkedSolution) -> Iterator[Finding]:
    """The working is in the user's units, and the returned results are in SI."""
    if derivation.solution is derivation.origin:
        return
    for query in derivation.queries:
        returned, shown = find(derivation.origin, query), find(derivation.solution, query).measure
        if shown is not None and returned.value is not None:
            value = float(derivation.origin.scope.number(shown))
            yield agree(f"{query}: it is shown as it is returned", value, returned.value, 1e-6)
