"""A table of claims in CSV, as spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

from symmech.errors import InputError, quoted, suggest
from symmech.notation.numerals import Mark, decimal_mark, plain_numbers

REQUIRED = ("problem", "quantity", "printed")
COLUMNS = (*REQUIRED, "where", "tolerance", "source", "expect")
_BARE = re.compile(r"[-+−]?[\d.,]+(?:[eE][-+]?\d+)? ?%?")
#: The columns that hold mathematics, and so decimals.
_NUMERIC = ("quantity", "printed", "where", "tolerance")
_DELIMITERS = ",;\t|"
_PREAMBLE = 50  # rows that may stand above the header


@dataclass(frozen=True)
class CsvLine:
    number: int
    cells: dict[str, str]  # without the empty ones
    fault: str | None = None


def read_sheet(text: str) -> list[CsvLine]:
    """The rows under the header, with their numbers in plain form."""
    delimiter, rows, top = _layout(text)
    header = [_heading(cell) for cell in rows[top][1]]
    _check_header(header)
    lines = [
        _line(number, cells, header, delimiter)
        for number, cells in rows[top + 1 :]
        if any(map(_trimmed, cells))
        and not cells[0].startswith(("#", "```"))
        and [_heading(cell) for cell in cells] != header
    ]
    # A spreadsheet writes its own decimal mark in number cells, and leaves text as it was typed.
    cells = [line.cells[key] for line in lines for key in _NUMERIC if key in line.cells]
    marks = {
        bare: _mark(
            [cell for cell in cells if bool(_BARE.fullmatch(cell)) == bare], cells, delimiter
        )
        for bare in (False, True)
    }
    return [line if line.fault else _with_plain_numbers(line, marks) for line in lines]


def _mark(alike: list[str], cells: list[str], delimiter: str) -> Mark:
    """What cells of one sort show; else what the rest do, or what semicolons stand for."""
    if shown := decimal_mark(alike):
        return shown
    if any(re.search(r"\d\.\d", cell) for cell in alike):
        return "." if decimal_mark(cells) == "." else None
    return "," if delimiter == ";" else decimal_mark(cells)


def _with_plain_numbers(line: CsvLine, marks: dict[bool, Mark]) -> CsvLine:
    cells = dict(line.cells)
    for key in filter(cells.__contains__, _NUMERIC):
        try:
            cells[key] = plain_numbers(cells[key], marks[bool(_BARE.fullmatch(cells[key]))])
        except InputError as error:
            return replace(line, fault=f"{key}: {error}")
    return replace(line, cells=cells)


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """Each row with the line on which it starts."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, start = [], 1
    try:
        for cells in reader:
            rows.append((start, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"line {start}: it is not valid CSV ({error}). Check its quotes."
        ) from None
    return rows


def _layout(text: str) -> tuple[str, list[tuple[int, list[str]]], int]:
    """The delimiter, the rows and the header's place: whichever shows the most known columns."""
    options = []
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter)
        for top, (_, cells) in enumerate(rows[:_PREAMBLE]):
            known = len(set(map(_heading, cells)) & set(COLUMNS))
            options.append((known, -top, delimiter, rows))
    known, top, delimiter, rows = max(options, key=lambda o: o[:2], default=(0, 0, "", []))
    if not known:
        raise InputError(
            f"it has no header row. Start the table with the line  {','.join(REQUIRED)}"
        )
    return delimiter, rows, -top


def _trimmed(cell: str) -> str:
    return re.sub("[\u200b\ufeff]", "", cell).replace("\xa0", " ").strip()


def _heading(cell: str) -> str:
    return _trimmed(cell).lower().strip("#*:'\" ")


def _check_header(header: list[str]) -> None:
    """Other columns are the user's own, unless one looks like a slip for one of ours."""
    for name in COLUMNS:
        if header.count(name) > 1:
            raise InputError(f'the column "{name}" appears twice. Remove or rename one.')
    absent = [name for name in COLUMNS if name not in header]
    for name in header:
        if name and name not in COLUMNS and (near := _slip_for(name, absent)):
            raise InputError(f"unknown column {quoted(name)}. {suggest(near, absent)}")
    for name in REQUIRED:
        if name in absent:
            raise InputError(f'the column "{name}" is missing. Add it to the header row.')


def _slip_for(name: str, columns: list[str]) -> str | None:
    starts = [column for column in columns if len(name) > 2 and column.startswith(name)]
    return next(iter(starts + get_close_matches(name, columns, 1, 0.8)), None)


def _line(number: int, cells: list[str], header: list[str], delimiter: str) -> CsvLine:
    cells = [_trimmed(cell) for cell in cells]
    found = {key: _unguarded(cell) for key, cell in zip(header, cells, strict=False) if cell}
    fault = None
    if any(cells[len(header) :]):
        fault = (
            f"it has more cells than the header. Put a cell that holds {quoted(delimiter)} in "
            "double quotes."
        )
    elif any(
        cell.count("\n") and cell.count(delimiter) > 1
        for key, cell in found.items()
        if key in COLUMNS[:5]
    ):
        fault = "a quotation mark is not closed, so the lines below run into this one. Close it."
    elif missing := [key for key in REQUIRED if key not in found]:
        fault = f"{missing[0]}: the cell is empty. Fill it in, or remove the row."
    elif re.fullmatch(r"#[A-Z/0]+[?!]|#N/A", found["printed"]):
        fault = (
            f"printed: the spreadsheet took the entry for a formula, and saved {found['printed']}. "
            "Format the column as text, and type it again."
        )
    return CsvLine(number, found, fault)


def _unguarded(cell: str) -> str:
    """The cell without what keeps a spreadsheet from seeing a formula: '-F or ="-F"."""
    guarded = re.fullmatch(r'="(.*)"|\'([^\']*)\'|\'(.*)', cell, re.DOTALL)
    return next(part for part in guarded.groups() if part is not None) if guarded else cell
