"""Results for programs to read: SymPy syntax, and values in coherent SI."""

from __future__ import annotations

import json
import keyword
import math
from typing import Any

from sympy import Expr
from sympy.printing.str import StrPrinter

from symmech.core.analysis import Analysis
from symmech.core.contents import Contents
from symmech.core.narration import assumptions
from symmech.core.reply import Reply, replies
from symmech.render.options import Options


def render(document: Contents, options: Options) -> str:
    found = [_problem(solution, queries) for solution, queries in document.entries]
    if len(found) == 1:
        return json.dumps(found[0], indent=2) + "\n"
    titles = (solution.problem.title for solution, _ in document.entries)
    problems = [{"title": title, **entry} for title, entry in zip(titles, found, strict=True)]
    return json.dumps({"problems": problems}, indent=2) + "\n"


def _problem(solution: Analysis, queries: tuple[str, ...]) -> dict[str, Any]:
    results = [_entry(result) for result in replies(solution, queries)]
    return {"results": results, "assumptions": assumptions(solution)}


def _entry(result: Reply) -> dict[str, Any]:
    value = result.value
    remarks = {"conditions": result.conditions, "notes": result.notes}
    return {
        "quantity": result.quantity,
        "expr": _Readable().doprint(result.outward(result.answer.expr)),
        "latex": result.latex,
        "value": value if value is None or math.isfinite(value) else None,
        "unit": result.unit,
        **{key: lines for key, lines in remarks.items() if lines},
    }


class _Readable(StrPrinter):
    """SymPy's own syntax, mended where SymPy could not read it back."""

    def _print_Add(self, expr: Expr, order: str | None = None) -> str:
        """Sorting the terms of a very long sum takes longer than finding them."""
        return str(super()._print_Add(expr, "none" if len(expr.args) > 100 else order))

    def _print_Symbol(self, symbol: Expr) -> str:
        name = str(symbol.name)
        return name if name.isidentifier() and not keyword.iskeyword(name) else f"Symbol({name!r})"

    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"  # E is the modulus
