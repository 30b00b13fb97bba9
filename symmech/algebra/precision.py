"""The mpmath context that symmech computes in.

It is not the global `mpmath.mp`, so a caller's precision neither changes a result nor is changed.
The context and the caches are shared, so every public entry point is `exclusive`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, wraps
from threading import RLock
from typing import Any, ParamSpec, TypeVar

import mpmath
from sympy import Expr, Symbol, lambdify

P = ParamSpec("P")
T = TypeVar("T")

mp: Any = mpmath.mp.clone()
mp.prec = 53
_TURN = RLock()


def exclusive(work: Callable[P, T]) -> Callable[P, T]:
    """Lets one thread at a time do the work."""

    @wraps(work)
    def in_turn(*arguments: P.args, **named: P.kwargs) -> T:
        with _TURN:
            return work(*arguments, **named)

    return in_turn


def approximated(number: Expr) -> Any:
    """A SymPy number, at the working precision."""
    return mp.convert(number.evalf(mp.dps)._to_mpmath(mp.prec))


def compiled(variable: Symbol, body: Expr | Sequence[Expr]) -> Callable[[Any], Any]:
    """A function of one number, evaluated at the working precision."""
    function: Callable[[Any], Any] = lambdify([variable], body, [_names(), "mpmath"])
    return function


@cache
def _names() -> dict[str, Any]:
    return {name: getattr(mp, name) for name in dir(mpmath) if name[0] != "_" and hasattr(mp, name)}
