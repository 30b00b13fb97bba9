"""Checked claims as a table for the terminal, with the details under each line that needs them."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence

from symmech.checking.outcome import CheckedClaim, typeset_of
from symmech.render.reports import summary

_WIDEST_SUBJECT = 44
_VERDICT = 9


def render(items: Sequence[CheckedClaim], width: int = 0, colour: bool = False) -> str:
    """The report. With a `width`, sentences are wrapped to it."""
    lines = []
    for file, group in summary.by_file(items):
        room = min(max(len(summary.subject(item)) for item in group), _WIDEST_SUBJECT)
        lines += [_painted(_clean(file), "1", colour)]
        lines += [line for item in group for line in _lines(item, room, width, colour)]
        lines += [""]
    return "\n".join([*lines, summary.summary(items)]) + "\n"


def _clean(text: str) -> str:
    """Control characters in a file must not reach the terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def _painted(text: str, code: str, colour: bool) -> str:
    return f"\x1b[{code}m{text}\x1b[0m" if colour else text


def _lines(item: CheckedClaim, room: int, width: int, colour: bool) -> Iterator[str]:
    check = item.check
    word = "error" if check is None else check.verdict
    code = "31" if not check else "33" if word == "differs" else "32"
    entry = summary.printed(item) if check is None else typeset_of(check).read_as.text
    row = _clean(f"{summary.subject(item):<{room}}  {entry}")
    yield f"  {_painted(f'{word:<{_VERDICT}}', code, colour)}  {row}".rstrip()
    if check is None:
        details = [("", item.error or "")]
    elif check.passed and word != "differs":
        details = [("", remark) for remark in summary.remarks(check)]
    else:
        expected = " (a known misprint)" if check.passed else ""
        details = [
            ("source:  ", ", ".join(filter(None, (summary.source(item), item.place))) + expected),
            ("printed: ", check.printed),
            ("derived: ", typeset_of(check).derived.text),
            *(("", remark) for remark in summary.remarks(check)),
        ]
    indent = " " * (_VERDICT + 6)
    for label, text in details:
        if not width:
            yield indent + label + _clean(text)
            continue
        yield from textwrap.wrap(
            _clean(text),
            max(width, 50),
            initial_indent=indent + label,
            subsequent_indent=indent + " " * len(label),
            break_long_words=False,
            break_on_hyphens=False,
        )
