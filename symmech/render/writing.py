"""Writes a file whole or not at all."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import stat
from os import PathLike
from pathlib import Path

from symmech.errors import InputError


def require_writable(path: str | PathLike[str]) -> None:
    """Replacing a file needs only its folder's leave, so its own mode is heeded here."""
    if os.path.isdir(path):
        raise InputError(f"{path}: cannot write it, as it is a folder. Name a file.")
    if os.path.isfile(path):
        may_write = os.stat(path).st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
        if not (may_write and os.access(path, os.W_OK)):
            raise InputError(
                f"{path}: cannot write it, as it is read-only. Choose another name, or make it "
                "writable."
            )


def write_atomically(path: str | PathLike[str], content: str | bytes) -> None:
    require_writable(path)
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".symmech-{secrets.token_hex(6)}.tmp"
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
            Path(path).write_bytes(data)
            return
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"{path}: cannot write it ({error.strerror}). {_remedy(error)}.") from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot make this folder for the figures ({error.strerror}). "
            f"{_remedy(error)}, or leave the figures out."
        ) from None
    return path


def _remedy(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "Make room on the disk"
    return "Choose a file in a folder that exists and is writable"
