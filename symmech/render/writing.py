"""Writes a file whole or not at all."""

from __future__ import annotations

import os
import secrets
import shutil
from os import PathLike
from pathlib import Path

from symmech.errors import InputError


def write_atomically(path: str | PathLike[str], content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    target = Path(path).resolve()
    draft = target.with_name(f".symmech-{secrets.token_hex(6)}.tmp")
    try:
        if (
            Path(path).exists() and not Path(path).is_file()
        ):  # a device or a pipe cannot be replaced
            Path(path).write_bytes(data)
            return
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(
            f"{path}: cannot write it ({error.strerror}). Choose a file in a folder that exists "
            "and is writable."
        ) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot make this folder for the figures ({error.strerror}). Choose a file "
            "in a folder that exists and is writable, or leave the figures out."
        ) from None
    return path
