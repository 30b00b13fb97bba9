"""The choices that a document is rendered with."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from symmech.core.steps import Detail
from symmech.errors import InputError, quoted, suggest

_DETAILS = {level.name.lower(): level for level in Detail}
_NAMES = ("detail", "figures", "fragment", "table")


@dataclass(frozen=True)
class Options:
    detail: Detail = Detail.MAIN
    figures: bool = True
    fragment: bool = False
    table: bool = False
    #: For Markdown, whose figures are files: their folder's name, and the files as they are made.
    folder: str | None = None
    files: dict[str, str] = field(default_factory=dict)
    embed: bool = False  # for Jupyter, which shows figures held in the Markdown itself

    @classmethod
    def read(cls, given: dict[str, Any]) -> Options:
        for name in given:
            if name not in _NAMES:
                raise InputError(f"there is no option {quoted(name)}. {suggest(name, _NAMES)}")
        detail = str(given.get("detail", "main"))
        if detail not in _DETAILS:
            raise InputError(f"unknown detail {quoted(detail)}. {suggest(detail, _DETAILS)}")
        switches: Any = {name: bool(value) for name, value in given.items() if name != "detail"}
        return cls(_DETAILS[detail], **switches)
