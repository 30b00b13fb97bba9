"""Checks many claims. Each problem is solved once, in this process or in a pool."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from symmech.checking.check import check
from symmech.checking.outcome import Check, CheckedClaim
from symmech.core.problem import analyse
from symmech.core.requests import Claim
from symmech.errors import SymmechError
from symmech.files.claims import Row, load_problem

_WORTH_A_PROCESS = 15  # problems
_KILLED = (
    "it was not checked, because a worker process was killed, perhaps for lack of memory. Run "
    "the check again with -j 1."
)

#: A check, or what is wrong with the claim and whether that is the problem's fault.
Outcome = Check | tuple[str, bool]


def check_rows(
    rows: Sequence[Row], jobs: int | None, advance: Callable[[int], None]
) -> list[CheckedClaim]:
    """The outcomes, in the order of the rows. `advance` is told how many more are done."""
    groups: dict[Path, list[int]] = {}
    for number, row in enumerate(rows):
        if row.path and not row.fault:
            groups.setdefault(row.path, []).append(number)
    work = {path: [c for n in numbers if (c := rows[n].claim)] for path, numbers in groups.items()}
    outcomes: dict[int, Outcome] = {}
    waiting = {path: iter(numbers) for path, numbers in groups.items()}
    if jobs is None:
        jobs = min(os.cpu_count() or 1, len(work) // _WORTH_A_PROCESS) or 1
    jobs = min(jobs or os.cpu_count() or 1, len(work), 61)  # Windows allows no more
    for path, outcome in _pooled(work, jobs) if jobs > 1 else _in_turn(work):
        outcomes[next(waiting[path])] = outcome
        advance(1)
    return [_item(row, outcomes.get(number)) for number, row in enumerate(rows)]


def _outcomes(path: Path, claims: list[Claim]) -> Iterator[Outcome]:
    try:
        solution = analyse(load_problem(path))
    except Exception as error:
        yield from [(_message(error), True)] * len(claims)
        return
    for claim in claims:
        try:
            yield check(solution, claim)
        except Exception as error:
            yield _message(error), False


def _message(error: Exception) -> str:
    """Even a fault of our own must not stop the other rows."""
    if isinstance(error, SymmechError):
        return str(error)
    return f"symmech itself failed on this ({type(error).__name__}: {error}). Please report it."


def _all_outcomes(path: Path, claims: list[Claim]) -> list[Outcome]:
    return list(_outcomes(path, claims))


def _in_turn(work: dict[Path, list[Claim]]) -> Iterator[tuple[Path, Outcome]]:
    for path, claims in work.items():
        for outcome in _outcomes(path, claims):
            yield path, outcome


def _pooled(work: dict[Path, list[Claim]], jobs: int) -> Iterator[tuple[Path, Outcome]]:
    digits = sys.get_int_max_str_digits()  # a worker that is spawned, not forked, lacks our limit
    pool = futures.ProcessPoolExecutor(
        jobs, initializer=sys.set_int_max_str_digits, initargs=(digits,)
    )
    left = dict(work)
    try:
        with suppress(futures.BrokenExecutor):
            paths = {pool.submit(_all_outcomes, path, work[path]): path for path in work}
            for done in futures.as_completed(paths):
                for outcome in done.result():
                    yield paths[done], outcome
                del left[paths[done]]
    finally:
        pool.shutdown(cancel_futures=True)
    for path, claims in left.items():
        yield from [(path, (_KILLED, True))] * len(claims)


def _item(row: Row, outcome: Outcome | None) -> CheckedClaim:
    item = CheckedClaim(row.file, row.place, row.problem, row.claim)
    if isinstance(outcome, Check):
        return replace(item, check=outcome)
    if outcome is None:
        return replace(item, error=f"{row.origin}: {row.fault}")
    message, of_problem = outcome
    origin = row.origin
    if of_problem:
        origin = row.file if row.problem == row.file else f"{origin}: {row.problem}"
    return replace(item, error=f"{origin}: {message}")
