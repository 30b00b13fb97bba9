"""A file's bytes to text, however it was saved."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from symmech import limits
from symmech.errors import InputError

_STRAY = re.compile("[\udc80-\udcff]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    """The file's text, with plain newlines. What is not Unicode is read as Windows-1252."""
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it ({error.strerror}). Check the name.") from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"it is larger than {limits.FILE_BYTES:,} bytes, the limit. Split it.")
    text = _decoded(data).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("it is not a text file. Save it as plain text in UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decoded(data: bytes) -> str:
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if not marked and data.count(0) > len(data) / 4:
        marked = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    try:
        return data.decode(marked[0]) if marked else _unmarked(data)
    except UnicodeDecodeError:
        raise InputError(
            "its text encoding is not one that can be told. Save it as UTF-8."
        ) from None


def _unmarked(data: bytes) -> str:
    """A stray byte in UTF-8, as from a pasted line, does not make all the rest Windows-1252."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if 2 * strays > sum(not character.isascii() for character in text):
        return data.decode("cp1252")
    return _STRAY.sub(
        lambda byte: byte[0].encode("utf-8", "surrogateescape").decode("cp1252"), text
    )
