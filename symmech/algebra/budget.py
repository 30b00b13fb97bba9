"""A bound on work handed to general SymPy, which can otherwise run for ever."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class _Spent(BaseException):
    """Not an Exception, so that SymPy's own handlers let it through."""


def within_budget(work: Callable[[], T], calls: int = 2_000_000) -> T | None:
    """The result of `work`, or None once it has made too many calls (about a million a second).

    Calls are counted instead of seconds so that a slow machine gives the same answer, and
    because timers work only in the main thread on Unix.
    """
    left = calls

    def count(frame: object, event: str, argument: object) -> None:
        nonlocal left
        left -= 1
        if left < 0:
            raise _Spent

    previous = sys.gettrace()
    sys.settrace(count)
    try:
        return work()
    except _Spent:
        return None
    finally:
        sys.settrace(previous)
