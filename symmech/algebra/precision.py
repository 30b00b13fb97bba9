"""The mpmath context that symmech computes in.

It is not the global `mpmath.mp`, so a caller's precision neither changes a result nor is changed.
The context, the caches and FLINT's precision are shared, so every public entry point is
`exclusive`, and every public member that is computed on first use is `lazy`.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import cache, wraps
from threading import RLock
from typing import Any, Generic, ParamSpec, TypeVar

import mpmath
from sympy import Expr, Symbol, lambdify

P = ParamSpec("P")
T = TypeVar("T")
Real = Any  # an mp.mpf, whose class is made with the context; or a float

DIGITS = 50  # of a number that is found numerically
mp: Any = mpmath.mp.clone()
mp.prec = 53
_TURN = RLock()
if hasattr(os, "register_at_fork"):  # a child must not inherit another thread's unfinished turn
    os.register_at_fork(
        before=_TURN.acquire, after_in_parent=_TURN.release, after_in_child=_TURN.release
    )


def exclusive(work: Callable[P, T]) -> Callable[P, T]:
    """Lets one thread at a time do the work."""

    @wraps(work)
    def in_turn(*arguments: P.args, **named: P.kwargs) -> T:
        with _TURN:
            return work(*arguments, **named)

    return in_turn


class lazy(Generic[T]):
    """An exclusive `cached_property`.

    That one takes a lock of its own on Python 3.11, so it is safe only inside a turn.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        own, name = vars(instance), self.compute.__name__
        with _TURN:
            if name not in own:
                own[name] = self.compute(instance)
        return own[name]


def approximated(number: Expr) -> Real:
    """A SymPy number, at the working precision."""
    return mp.convert(number.evalf(mp.dps)._to_mpmath(mp.prec))


def compiled(variable: Symbol, body: Expr | Sequence[Expr]) -> Callable[[Real], Any]:
    """A function of one number, evaluated at the working precision."""
    function: Callable[[Real], Any] = lambdify([variable], body, [_names(), "mpmath"])
    return function


@cache
def _names() -> dict[str, Any]:
    return {name: getattr(mp, name) for name in dir(mpmath) if name[0] != "_" and hasattr(mp, name)}
