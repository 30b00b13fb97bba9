"""Critical loads: the time from a description to the answer."""

from __future__ import annotations

from functools import partial

import symmech as sm
from benchmarks.timing import best_time, ms, table
from symmech.stability import roots

_ENDS = {
    "pinned-pinned": [sm.Pin(0), sm.Pin("l")],
    "fixed-pinned": [sm.Fixed(0), sm.Pin("l")],
}


def _load(column: sm.Problem) -> object:
    for remembered in (roots.counter, roots.root):
        remembered.cache_clear()
    return column.replace().solve().find("critical_load").expr


def run() -> None:
    columns = {name: sm.Column(length="l", supports=ends) for name, ends in _ENDS.items()}
    for count in (10, 100):
        braces = [sm.Spring(k, 30) for k in range(1, count)]
        ends = [sm.Pin(0), sm.Pin(count)]
        columns[f"{count} spans on springs"] = sm.Column(length=count, EI=1, supports=ends + braces)
    steps = [sm.Segment(k, k + 1, EI=20 - k) for k in range(10)]
    columns["cantilever of 10 steps"] = sm.Column(length=10, supports=[sm.Fixed(0)], segments=steps)
    rows = [(name, ms(best_time(partial(_load, column)))) for name, column in columns.items()]
    table(("critical load, to 50 digits", "symmech"), rows)
