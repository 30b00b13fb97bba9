"""A bound on work handed to general SymPy, which can otherwise run for ever."""

from __future__ import annotations

import sys
from collections.abc import Callable
from inspect import CO_GENERATOR
from types import FrameType
from typing import TypeVar

import flint
import mpmath

from symmech.algebra.precision import mp

T = TypeVar("T")


class _Spent(BaseException):
    """Not an Exception, so that SymPy's own handlers let it through.

    Python removes a hook that raises, and a finaliser swallows whatever is raised in it. So when
    this is discarded, it calls its argument to put the hook back.
    """

    def __del__(self) -> None:
        self.args[0]()


def within_budget(work: Callable[[], T], calls: int = 2_000_000) -> T | None:
    """The result of `work`, or None once it has made too many calls (about a million a second).

    Calls are counted instead of seconds so that a slow machine gives the same answer, and
    because timers work only in the main thread on Unix.
    """
    left, running = calls, True

    def count(frame: FrameType, event: str, argument: object) -> None:
        nonlocal left
        left -= 1
        if left < 0 and not frame.f_code.co_flags & CO_GENERATOR:  # which may be closing
            raise _Spent(watch)

    def watch() -> None:
        if running:
            sys.settrace(count)

    previous = sys.gettrace()
    precisions = [(context, context.prec) for context in (mp, mpmath.mp, flint.ctx)]
    watch()
    try:
        return work()
    except _Spent:
        running = False
        for context, bits in precisions:  # the work may have been stopped as it restored one
            context.prec = bits
        return None
    finally:
        running = False
        sys.settrace(previous)
