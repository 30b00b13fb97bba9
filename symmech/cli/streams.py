"""Standard output and error, which may be closed, full, or short of characters."""

from __future__ import annotations

import io
import os
import sys
from contextlib import suppress
from typing import TextIO

from symmech.errors import InputError


def prepare() -> None:
    """A redirected document is UTF-8 everywhere. A terminal gets escapes for what it lacks."""
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")


def show(content: str | bytes) -> None:
    """A reader that has gone, as `head` does, is no error and leaves the exit status alone."""
    try:
        if isinstance(content, bytes):
            sys.stdout.buffer.write(content)
        else:
            sys.stdout.write(content)
        sys.stdout.flush()
    except OSError as error:
        abandon(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise InputError(
                f"cannot write the output ({error.strerror}). Send it somewhere else."
            ) from None


def remark(line: str) -> None:
    try:
        print(line, file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)


def abandon(stream: TextIO) -> None:
    """Python would flush it again on the way out, and exit with 120."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
