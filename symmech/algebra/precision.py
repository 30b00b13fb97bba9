"""The mpmath context that symmech computes in.

It is not the global `mpmath.mp`, so a caller's precision neither changes a result nor is changed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import mpmath
from sympy import Expr, Symbol, lambdify

mp: Any = mpmath.mp.clone()
mp.prec = 53


def compiled(variable: Symbol, body: Expr | Sequence[Expr]) -> Callable[[Any], Any]:
    """A function of one number, evaluated at the working precision."""
    function: Callable[[Any], Any] = lambdify([variable], body, [_names(), "mpmath"])
    return function


@cache
def _names() -> dict[str, Any]:
    return {name: getattr(mp, name) for name in dir(mpmath) if name[0] != "_" and hasattr(mp, name)}
