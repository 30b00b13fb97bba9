"""Checking an entry, beside SymPy's `simplify` and `equals` on the same difference."""

from __future__ import annotations

from functools import partial

import sympy

import symmech as sm
from benchmarks.timing import best_time, ms, table
from symmech.files.batch import check_rows
from symmech.files.claims import gather
from symmech.files.library import folder
from symmech.notation.parser import parse

_LEFT = "F*(l - a)*x*(x^2 + (l - a)^2 - l^2)/(6*E*I*l)"
_RIGHT = "F*a*(l - x)*(x^2 + a^2 - 2*l*x)/(6*E*I*l)"
_OFF_CENTRE = "simple-off-centre-load", "deflection(x)"
#: What the case is, its problem, its quantity and the entry.
_CASES = [
    ("a right formula", "simple-uniform", "deflection(l/2)", "-5*w*l^4/(384*E*I)"),
    ("a wrong one, diagnosed", "simple-uniform", "deflection(l/2)", "-5*w*l^4/(348*E*I)"),
    ("right, with brackets", *_OFF_CENTRE, f"{_LEFT} - F*<x - a>^3/(6*E*I)"),
    ("right, brackets reversed", *_OFF_CENTRE, f"{_RIGHT} - F*<a - x>^3/(6*E*I)"),
    ("right on one stretch only", *_OFF_CENTRE, _LEFT),
]  # fmt: skip


def _by_sympy(difference: sympy.Expr) -> str:
    if sympy.simplify(difference) == 0:
        return "zero"
    return {True: "zero", False: "not zero", None: "cannot tell"}[difference.equals(0)]


def run() -> None:
    rows = []
    for case, name, quantity, entry in _CASES:
        solution = sm.load(name).solve()
        difference = parse(entry) - solution.find(quantity).expanded
        ours, theirs = partial(solution.check, quantity, entry), partial(_by_sympy, difference)
        rows.append((case, ours().verdict, ms(best_time(ours)), theirs(), ms(best_time(theirs))))
    table(("entry", "symmech", "time", "SymPy", "time"), rows)
    claims = gather([str(folder())])
    seconds = best_time(lambda: check_rows(claims, 1, lambda count: None), repeats=1)
    print(f"All {len(claims)} bundled claims, solving included: {seconds:.1f} s")
