"""Numbers with decimal commas or grouped thousands, put into their plain form."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal

from symmech.errors import InputError

Mark = Literal[".", ","] | None
_NUMERAL = re.compile(r"(?<![\w.^])\d+(?:[.,]\d+)+|(?<=\^)\d+,\d+")
_SPACED = re.compile(r"(?<![\w.,^/])[1-9]\d{0,2}(?:['’\s]\d{3})+(?![\d/^])")
_LISTS = re.compile(
    r"(?:(?:max|min)(?:imum)?|tan2|singularityfunction|pow(?:er)?|root|hypot|rational|fraction"
    r"|heaviside|sum|product) ?$|\b(?:if|and|or|where)$",
    re.IGNORECASE,
)


def decimal_mark(texts: Iterable[str]) -> Mark:
    """The mark that these texts use for decimals, if they show one and only one."""
    marks = {_mark_of(found[0]) for text in texts for found in _numerals(text)} - {None}
    return marks.pop() if len(marks) == 1 else None


def plain_numbers(text: str, mark: Mark = None) -> str:
    """`mark` settles 2,988, which is otherwise refused as ambiguous."""
    text = _SPACED.sub(lambda found: re.sub(r"\D", "", found[0]), text)
    for found in reversed(_numerals(text)):
        text = text[: found.start()] + _plain(found[0], mark) + text[found.end() :]
    return text


def _numerals(text: str) -> list[re.Match[str]]:
    """Leaves out the commas that part a function's arguments."""
    if text.startswith("=") and ";" in text:  # a spreadsheet's formula, with decimal commas
        return list(_NUMERAL.finditer(text))
    listing: list[bool] = []
    separators = set()
    for found in re.finditer("[(),]", text):
        if found[0] == "(":
            listing.append(bool(_LISTS.search(text[max(found.start() - 25, 0) : found.start()])))
        elif found[0] == ")":
            del listing[-1:]
        elif listing[-1:] == [True]:
            separators.add(found.start())
    return [n for n in _NUMERAL.finditer(text) if separators.isdisjoint(range(*n.span()))]


def _mark_of(numeral: str) -> Mark:
    """None if the numeral could be read either way, or neither."""
    fitting: list[Mark] = [mark for mark in (".", ",") if _fits(numeral, mark)]
    return fitting[0] if len(fitting) == 1 else None


def _fits(numeral: str, mark: str) -> bool:
    group = "," if mark == "." else "."
    return bool(
        re.fullmatch(rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{mark}]\d+)?", numeral)
    )


def _plain(numeral: str, usual: Mark) -> str:
    mark = _mark_of(numeral)
    if mark is None and _fits(numeral, "."):
        whole, decimal = re.sub(r"\D", "", numeral), numeral.replace(",", ".")
        if "," in numeral and usual is None:
            raise InputError(f"{numeral} is ambiguous. Write {whole} or {decimal}.")
        if "." in numeral and usual == ",":
            raise InputError(
                f"{numeral} is ambiguous in a table with decimal commas. Write {whole} or "
                f"{numeral.replace('.', ',')}."
            )
        mark = usual or "."
    if mark is None:
        raise InputError(f"{numeral} is not a number. Write one decimal mark, and thousands plain.")
    return numeral.replace("," if mark == "." else ".", "").replace(",", ".")
