"""What every report says in the same words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from symmech.checking.outcome import Check, CheckedClaim, typeset_of

_COUNTED = {
    "proved": "proved",
    "agrees": "agree",
    "differs as expected": "differ as expected",
    "differs": "differ",
    "undecided": "undecided",
    "error": "could not be read",
}


def status(item: CheckedClaim) -> str:
    if item.check is None:
        return "error"
    expected = item.check.verdict == item.check.expect == "differs"
    return "differs as expected" if expected else item.check.verdict


def summary(items: Sequence[CheckedClaim]) -> str:
    counts = Counter(map(status, items))
    parts = [
        f"{counts[key]} {key if counts[key] == 1 and key != 'error' else words}"
        for key, words in _COUNTED.items()
        if counts[key]
    ]
    failed = sum(not item.check for item in items)
    outcome = f"{failed} did not pass" if failed else "All pass"
    if conditional := sum(bool(item.check and item.check.conditions) for item in items):
        verb = "holds" if conditional == 1 else "hold"
        outcome = f"{conditional} {verb} only under a stated condition. {outcome}"
    noun = "claim" if len(items) == 1 else "claims"
    return f"{len(items)} {noun}: {', '.join(parts)}. {outcome}."


def by_file(items: Sequence[CheckedClaim]) -> Iterator[tuple[str, list[CheckedClaim]]]:
    return ((file, list(group)) for file, group in groupby(items, lambda item: item.file))


def subject(item: CheckedClaim) -> str:
    """The quantity, with its range, and with its problem if the file has several."""
    if item.claim is None:
        return ""
    where = item.check.where if item.check is not None else item.claim.where
    problem = f"{item.problem}: " if item.problem not in ("", item.file) else ""
    return f"{problem}{item.claim.quantity}{f', {where}' if where else ''}"


def printed(item: CheckedClaim) -> str:
    if item.check is not None:
        return item.check.printed
    return str(item.claim.printed) if item.claim else ""


def source(item: CheckedClaim) -> str:
    return str(item.claim.source) if item.claim and item.claim.source else ""


def remarks(check: Check) -> list[str]:
    found = [check.diagnosis, typeset_of(check).counterexample]
    if not check.passed and check.expect and check.verdict in ("proved", "agrees"):
        found.append(f'It was expected to be "{check.expect}", so it does not pass.')
    return [remark for remark in found if remark]
