"""What a verification finds. Only a statement that could have failed counts as a check."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto


class Status(Enum):
    HOLDS = auto()
    FAILS = auto()
    DEFINITION = auto()
    QUOTED = auto()
    UNCHECKED = auto()


@dataclass(frozen=True)
class Finding:
    what: str
    status: Status

    def about(self, subject: str) -> Finding:
        return replace(self, what=f"{subject}: {self.what}")


def check(what: str, holds: object) -> Finding:
    return Finding(what, Status.HOLDS if holds else Status.FAILS)


def agree(
    what: str, found: float, expected: float, tolerance: float = 1e-8, scale: float = 0.0
) -> Finding:
    """Equal within `tolerance` of the larger, or of `scale` where both may be near zero."""
    if math.isclose(found, expected, rel_tol=tolerance, abs_tol=tolerance * abs(scale)):
        return check(what, True)
    return check(f"{what} ({found:.8g} against {expected:.8g})", False)


def quoted_law(what: str) -> Finding:
    """Empirical data, or a result taken from a book: nothing here can vouch for it."""
    return Finding(what, Status.QUOTED)


def unchecked(why: str) -> Finding:
    return Finding(why, Status.UNCHECKED)


@dataclass(frozen=True)
class Verification:
    """True when no check fails. `checks` pairs each description with its outcome.

    What could not have failed is listed apart, in `definitions`, `quoted` and `unchecked`.
    """

    checks: tuple[tuple[str, bool], ...]
    definitions: tuple[str, ...] = ()
    quoted: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()

    @property
    def failures(self) -> list[str]:
        return [what for what, holds in self.checks if not holds]

    def __bool__(self) -> bool:
        return not self.failures

    def __repr__(self) -> str:
        count = len(self.checks)
        summary = f"{count - len(self.failures)} of {count} checks hold"
        for words, apart in (("definitions", self.definitions), ("quoted", self.quoted)):
            if apart:
                summary += f"; {words}: {len(apart)}"
        lines = [f"Verification({summary})"]
        lines += [f"  fails: {what}" for what in self.failures]
        lines += [f"  not checked: {what}" for what in self.unchecked]
        return "\n".join(lines)


def gathered(findings: Iterable[Finding]) -> Verification:
    """Each finding once."""
    distinct = list(dict.fromkeys(findings))

    def having(status: Status) -> tuple[str, ...]:
        return tuple(finding.what for finding in distinct if finding.status is status)

    checks = tuple(
        (finding.what, finding.status is Status.HOLDS)
        for finding in distinct
        if finding.status in (Status.HOLDS, Status.FAILS)
    )
    return Verification(
        checks, having(Status.DEFINITION), having(Status.QUOTED), having(Status.UNCHECKED)
    )
