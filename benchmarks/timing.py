"""Timing with cold caches, and tables of the results."""

from __future__ import annotations

import gc
import time
from collections.abc import Callable, Iterable, Sequence

from sympy.core.cache import clear_cache


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several runs, in seconds, each after SymPy's cache is cleared."""
    times = []
    for _ in range(repeats):
        clear_cache()
        gc.collect()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def side_by_side(*contestants: Callable[[], float], rounds: int = 5) -> list[float]:
    """Each one's least time. They take turns, so that a slow spell of the machine hits all."""
    turns = [[timed() for timed in contestants] for _ in range(rounds)]
    return [min(times) for times in zip(*turns, strict=True)]


def ms(seconds: float) -> str:
    return f"{seconds * 1e3:,.0f} ms" if seconds >= 0.1 else f"{seconds * 1e3:.1f} ms"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
