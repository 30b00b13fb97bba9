"""Small tools that many tests share."""

import sympy

from symmech.notation.parser import parse


def same(found, expected):
    """Exact equality by SymPy alone, matching symbols by name. `expected` may be typed text."""
    expected = parse(expected) if isinstance(expected, str) else sympy.S(expected)
    found = sympy.S(found)
    names = {s: parse(s.name) for s in found.free_symbols | expected.free_symbols}
    return sympy.simplify(found.xreplace(names) - expected.xreplace(names)) == 0
