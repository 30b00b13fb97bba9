"""Checked claims as JSON. A claim that could not be read has no verdict, and an `error`."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from symmech.checking.outcome import CheckedClaim
from symmech.render.reports.summary import printed, source

_FOUND = (
    "read_as",
    "verdict",
    "derived",
    "diagnosis",
    "counterexample",
    "corrected",
    "where",
    "expect",
    "conditions",
)


def render(items: Sequence[CheckedClaim]) -> str:
    claims = [_fields(item) for item in items if item.claim]
    errors = list(dict.fromkeys(item.error for item in items if item.error))
    document = {"claims": claims, "errors": errors} if errors else {"claims": claims}
    return json.dumps(document, indent=2, default=dict, allow_nan=False) + "\n"


def _fields(item: CheckedClaim) -> dict[str, Any]:
    assert item.claim is not None
    return {
        "source": source(item) or None,
        "quantity": str(item.claim.quantity),
        "printed": printed(item),
        **{name: None if item.check is None else getattr(item.check, name) for name in _FOUND},
        "problem": item.problem,
        "passed": bool(item.check),
        **({"error": item.error} if item.error else {}),
    }
