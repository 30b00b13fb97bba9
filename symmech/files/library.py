"""The derivations that ship with symmech."""

from __future__ import annotations

import os
from os import PathLike
from pathlib import Path

from symmech.errors import InputError, quoted, suggest


def folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    inside = package / "derivations"
    return inside if inside.is_dir() else package.parent / "derivations"


def bundled() -> dict[str, Path]:
    """Each derivation's file by its name, topic by topic."""
    return {path.stem: path for path in sorted(folder().rglob("*.toml"))}


def named(name: str) -> Path:
    files = bundled()
    stem = Path(name).name.removesuffix(".toml")
    if stem not in files or Path(name).parent.name not in ("", files[stem].parent.name):
        near = suggest(stem, files)
        hint = near if near.startswith("Did") else "Run `symmech list` to see the names."
        raise InputError(f"there is no file or bundled derivation named {quoted(name)}. {hint}")
    return files[stem]


def locate(source: str | PathLike[str]) -> Path:
    """A file if there is one, or else the bundled derivation of that name."""
    if os.path.exists(source) and not (os.path.isdir(source) and str(source) in bundled()):
        return Path(source)
    if Path(source).suffix == ".toml":  # a missing file must not pass for its bundled namesake
        raise InputError(f"{source}: there is no such file. Check the name, or run `symmech list`.")
    return named(str(source))
