"""The output formats, by name and by suffix."""

from __future__ import annotations

from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

from symmech.core.derivation import Derivation
from symmech.errors import InputError, quoted, suggest
from symmech.render.writing import write_atomically

#: Each format's module, which has a `render(derivation, **options)`.
FORMATS = {"text": "text", "json": "json", "latex": "latex", "markdown": "markdown"}
SUFFIXES = {".txt": "text", ".json": "json", ".tex": "latex", ".md": "markdown"}


def format_for(path: str | PathLike[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(
            f"{path}: its suffix names no format. Use one of {', '.join(SUFFIXES)}, or name the "
            "format."
        )
    return SUFFIXES[suffix]


def render(derivation: Derivation, format: str, **options: Any) -> str:
    if format not in FORMATS:
        raise InputError(f"unknown format {quoted(format)}. {suggest(format, FORMATS)}")
    if options.get("fragment") and format != "latex":
        raise InputError(
            "only LaTeX has fragments. Choose the format latex, or leave out the fragment option."
        )
    options = {name: value for name, value in options.items() if value}
    return str(import_module(f"symmech.render.{FORMATS[format]}").render(derivation, **options))


def save(
    derivation: Derivation, path: str | PathLike[str], format: str | None = None, **options: Any
) -> None:
    write_atomically(path, render(derivation, format or format_for(path), **options))
