"""The empirical Kt tables in kt/, interpolated linearly and never extrapolated."""

from __future__ import annotations

import csv
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import product
from math import inf, prod
from typing import Any

Number = Any  # a Fraction, or an mpf
Cell = tuple[int, ...]

#: Each file's number in Khurmi and Gupta, A Textbook of Machine Design.
NUMBERS = {
    "plate_hole_axial": "6.1",
    "cross_hole_bending": "6.2",
    "shoulder_axial": "6.3",
    "shoulder_bending": "6.4",
    "shoulder_torsion": "6.5",
    "groove_axial": "6.6",
    "groove_bending": "6.7",
    "groove_torsion": "6.8",
}
_EDGE = 1e-14  # a ratio this near a grid line, as 0.3 in doubles is, lies on it


@dataclass(frozen=True)
class Axis:
    name: str
    printed: tuple[str, ...]
    points: tuple[Any, ...]  # Fractions; the last may be infinite

    def weights(self, ratio: Number) -> list[tuple[int, Number]]:
        """The grid lines on either side, each with its share. Empty outside the table."""
        rough = float(ratio)
        for index, point in enumerate(self.points):
            if abs(rough - point) <= _EDGE * rough:
                return [(index, 1)]
        above = bisect_left(self.points, rough)
        if not 0 < above < len(self.points):
            return []
        low, high = self.points[above - 1], self.points[above]
        scaled = ratio * low.denominator / low.numerator
        if high == inf:  # linear in the reciprocal, which reaches infinity
            share = 1 - 1 / scaled
        else:
            share = (scaled - 1) * (low / (high - low)).numerator / (low / (high - low)).denominator
        return [(above - 1, 1 - share), (above, share)]


@dataclass(frozen=True, eq=False)
class KtTable:
    name: str
    axes: tuple[Axis, ...]
    hundredths: dict[Cell, int]
    suspects: dict[Cell, str]  # with the value that the neighbours suggest

    @property
    def title(self) -> str:
        return f"Khurmi and Gupta's Table {NUMBERS[self.name]}"

    def shares(self, ratios: Sequence[Number]) -> dict[Cell, Number]:
        """The cells around a point, each with its weight."""
        sides = (axis.weights(ratio) for axis, ratio in zip(self.axes, ratios, strict=True))
        return {
            tuple(index for index, _ in corner): prod(weight for _, weight in corner)
            for corner in product(*sides)
        }

    def read(self, ratios: Sequence[Number]) -> Number | None:
        """None outside the table, and beside an empty cell."""
        shares = self.shares(ratios)
        if not shares or not shares.keys() <= self.hundredths.keys():
            return None
        total = sum(self.hundredths[cell] * weight for cell, weight in shares.items())
        return Fraction(total, 100) if isinstance(total, int) else total / 100

    def gap(self, ratios: Sequence[Number]) -> str:
        """Why there is no value at this point."""
        for axis, ratio in zip(self.axes, ratios, strict=True):
            if not axis.weights(ratio):
                return f"{axis.name} = {float(ratio):.4g}, but {self.covers(axis)}"
        empty = next(cell for cell in self.shares(ratios) if cell not in self.hundredths)
        return self.blank(empty)

    @property
    def empty(self) -> list[Cell]:
        cells = product(*(range(len(axis.points)) for axis in self.axes))
        return [cell for cell in cells if cell not in self.hundredths]

    def blank(self, cell: Cell) -> str:
        return f"{self.title} has no value at {self.place(cell)}"

    def covers(self, axis: Axis) -> str:
        last = "infinity" if axis.points[-1] == inf else axis.printed[-1]
        return f"{self.title} covers only {axis.name} from {axis.printed[0]} to {last}"

    def place(self, cell: Cell) -> str:
        pairs = zip(self.axes, cell, strict=True)
        return ", ".join(f"{axis.name} = {axis.printed[index]}" for axis, index in pairs)

    def doubt(self, cell: Cell) -> str:
        return (
            f"{self.title} has a suspect cell at {self.place(cell)}: it reads "
            f"{self.hundredths[cell] / 100:.2f}, and its neighbours suggest {self.suspects[cell]}"
        )


@cache
def table(name: str) -> KtTable:
    header, *rows = _rows(name)
    axes = [_axis(header[0], [row[0] for row in rows])]
    if len(header) > 2:
        axes.append(_axis("r/d", [column.partition("=")[2] for column in header[1:]]))
    hundredths = {
        (down, across)[: len(axes)]: int(Fraction(printed) * 100)
        for down, row in enumerate(rows)
        for across, printed in enumerate(row[1:])
        if printed
    }
    suspects: dict[Cell, str] = {
        (axes[0].printed.index(down), axes[1].printed.index(across)): plausible
        for owner, down, across, plausible in _rows("suspect")
        if owner == name
    }
    return KtTable(name, tuple(axes), hundredths, suspects)


def _axis(name: str, printed: list[str]) -> Axis:
    return Axis(name, tuple(printed), tuple(inf if p == "inf" else Fraction(p) for p in printed))


def _rows(name: str) -> list[list[str]]:
    text = (files(__package__) / "kt" / f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines()))
