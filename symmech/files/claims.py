"""Gathers claims from problem files, tables and folders, without solving anything."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from symmech.core.problem import Problem
from symmech.core.requests import Claim
from symmech.core.tables import build
from symmech.errors import InputError, SymmechError
from symmech.files import library, problems, spreadsheet
from symmech.files.decoding import read_text

_TABLES = (".csv", ".tsv", ".txt")


@dataclass(frozen=True)
class Row:
    """A claim and where it stands. One that cannot be read has a `fault`, and what was legible."""

    file: str
    place: str = ""  # "line 4" or "claims[2]"
    problem: str = ""  # as it was named
    path: Path | None = None
    claim: Claim | None = None
    fault: str | None = None

    @property
    def origin(self) -> str:
        return f"{self.file}: {self.place}" if self.place else self.file


def gather(sources: Iterable[str]) -> list[Row]:
    return [row for source in sources for row in _rows(source)]


def load_problem(path: Path) -> Problem:
    """The problem in a file, even if one of its claims is malformed."""
    table = problems.read_table(read_text(path))
    claims = (_claim(item) for item in _claim_tables(table))
    return problems.from_table(table | {"claims": [c for c, fault in claims if not fault]})


def _rows(source: str) -> list[Row]:
    try:
        if os.path.isdir(source):
            rows = list(_folder(Path(source)))
        elif Path(source).suffix.lower() in _TABLES:
            rows = list(_table(Path(source)))
        elif Path(source).suffix.lower() in (".xlsx", ".xls", ".ods"):
            raise InputError("a workbook cannot be read. Save the sheet as CSV.")
        else:
            rows = list(_problem_file(source, library.locate(source)))
        if not rows:
            raise InputError(
                "it holds no claims. Add [[claims]] with `quantity` and `printed` to a problem "
                "file, or rows to a table."
            )
        return rows
    except SymmechError as error:
        return [Row(source, fault=str(error).removeprefix(f"{source}: "))]


def _folder(folder: Path) -> Iterator[Row]:
    """Files that are neither problems nor tables of claims are passed over."""
    for root, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for path in sorted(Path(root, name) for name in names if name[0] not in ".~"):
            suffix = path.suffix.lower()
            if suffix not in (".toml", ".csv", ".tsv") or not path.is_file():
                continue
            try:
                if suffix == ".toml":
                    yield from _problem_file(str(path), path, named=False)
                elif _is_claims_table(path):
                    yield from _table(path)
            except SymmechError as error:
                yield Row(str(path), fault=str(error))


def _is_claims_table(path: Path) -> bool:
    opening = read_text(path)[:5000].lower()
    return sum(name in opening for name in spreadsheet.REQUIRED) > 1


def _claim_tables(table: dict[str, Any]) -> list[Any]:
    claims = table.get("claims", [])
    return claims if isinstance(claims, list) else [claims]


def _claim(item: Any) -> tuple[Claim, str | None]:
    try:
        return build(Claim, item), None
    except SymmechError as error:
        cells = item if isinstance(item, dict) else {}
        return _legible({key: str(value) for key, value in cells.items()}), str(error)


def _legible(cells: dict[str, str]) -> Claim:
    optional = {key: cells.get(key) for key in ("where", "tolerance", "source", "expect")}
    return Claim(cells.get("quantity", ""), cells.get("printed", ""), **optional)


def _problem_file(name: str, path: Path, named: bool = True) -> Iterator[Row]:
    table = problems.read_table(read_text(path))
    claims = _claim_tables(table)
    if not claims and ("kind" in table or named):
        problems.from_table(table)  # its claims may be under a mistyped key
    for number, item in enumerate(claims, 1):
        yield Row(name, f"claims[{number}]", name, path.resolve(), *_claim(item))


def _table(path: Path) -> Iterator[Row]:
    found: dict[str, Path] = {}
    for line in spreadsheet.read_sheet(read_text(path)):
        name = line.cells.get("problem", "")
        row = Row(str(path), f"line {line.number}", name, None, _legible(line.cells), line.fault)
        try:
            if not line.fault:
                found[name] = found.get(name) or _beside(path, name)
                row = replace(row, path=found[name])
        except SymmechError as error:
            row = replace(row, fault=f"problem: {error}")
        yield row


def _beside(table: Path, name: str) -> Path:
    """A path relative to the table, or else a bundled derivation."""
    path = table.parent / name.replace("\\", "/")
    for option in (path, Path(f"{path}.toml")):
        if os.path.isfile(option):
            return option.resolve()
    if name.lower().endswith(".toml"):
        raise InputError(f"there is no file {path}. A path is relative to the table.")
    return library.named(name).resolve()
