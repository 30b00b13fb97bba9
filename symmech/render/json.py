"""Results for programs to read: SymPy syntax, and values in coherent SI."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from typing import Any

from symmech.core.derivation import Derivation
from symmech.core.result import Result
from symmech.core.solution import Solution


def render(derivation: Derivation) -> str:
    return document(derivation.origin, derivation.queries)


def document(solution: Solution, queries: Iterable[str]) -> str:
    results = [_entry(result) for result in solution.results(tuple(queries))]
    return json.dumps({"results": results, "assumptions": solution.assumptions}, indent=2) + "\n"


def _entry(result: Result) -> dict[str, Any]:
    value = result.value
    return {
        "quantity": result.quantity,
        "expr": str(result.expr),
        "latex": result.latex,
        "value": value if value is None or math.isfinite(value) else None,
        "unit": result.unit,
    }
