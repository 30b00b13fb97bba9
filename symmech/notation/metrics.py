"""How much room a piece of LaTeX takes, estimated from Computer Modern's metrics, in em."""

from __future__ import annotations

import re
from functools import lru_cache
from string import ascii_letters
from typing import NamedTuple

_PIECE = re.compile(r"\\(?:begin|end)\{\w+\}|\\[A-Za-z]+|\\.|.")


def _table(widths: str) -> dict[str, float]:
    return {c: int(w) / 100 for c, w in zip(ascii_letters, widths.split(), strict=True)}


_ITALIC = _table(
    "53 43 43 52 47 60 51 58 35 47 55 32 88 60 49 50 48 48 47 36 57 52 74 57 53 51 "
    "75 81 79 86 80 78 79 91 52 65 92 68 108 91 79 78 79 77 67 72 79 81 108 91 80 75"
)
_UPRIGHT = _table(
    "50 56 44 56 44 31 50 56 28 31 53 28 83 56 50 56 53 39 39 39 56 53 72 53 53 44 "
    "75 71 72 76 68 65 79 75 36 51 78 63 92 75 78 68 78 74 56 72 75 75 103 75 75 61"
) | {" ": 0.33}
_OTHERS = {
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys(("(", ")", "[", "]", r"\langle", r"\rangle"), 0.39),
    **dict.fromkeys(".|'!:;", 0.28),
    **dict.fromkeys((" ", "&", r"\displaystyle"), 0.0),
    **dict.fromkeys((r"\Bigl", r"\Bigr"), 0.21),
    ",": 0.45,
    r"\,": 0.17,
    r"\ ": 0.33,
    r"\quad": 1.0,
    r"\qquad": 2.0,
    r"\%": 0.83,
    r"\infty": 1.0,
    r"\ldots": 1.2,
}
#: Width, and the space on both sides together.
_SIGNS = {
    **dict.fromkeys(("+", "-", r"\times", r"\pm"), (0.78, 0.45)),
    **dict.fromkeys(("=", "<", ">", r"\le", r"\ge", r"\approx", r"\ne"), (0.78, 0.56)),
    r"\cdot": (0.28, 0.45),
}
_OPERATORS = ("sin", "cos", "tan", "cot", "sec", "csc", "arc", "max", "min", "ln", "log", "exp")


class Box(NamedTuple):
    width: float
    above: float = 0.72
    below: float = 0.22

    @property
    def height(self) -> float:
        return self.above + self.below


def width(latex: str) -> float:
    return box(latex).width


def words_width(words: str) -> float:
    return sum(_UPRIGHT.get(c) or _OTHERS.get(c) or (0.6 if c < "\u2000" else 1.0) for c in words)


@lru_cache(maxsize=4096)
def box(latex: str) -> Box:
    """The size of mathematics in display style."""
    return _Reader(latex).run(())


class _Reader:
    def __init__(self, latex: str) -> None:
        self.pieces = _PIECE.findall(latex)[::-1]
        self.font, self.depth, self.tight = _ITALIC, 0, False
        self.stop = ""  # the piece that ended the last run

    def run(self, stops: tuple[str, ...]) -> Box:
        total, above, below, last, script = 0.0, 0.72, 0.22, Box(0), 0.0
        while self.pieces and self.pieces[-1] not in stops:
            if self.pieces[-1] in ("^", "_"):
                raised, part = self.pieces.pop() == "^", self._script()
                total += max(0.8 * part.width + 0.05 - script, 0)  # x_1^2 shares its room
                script = 0.8 * part.width + 0.05
                above = max(above, (last.above - 0.3 + 0.7 * part.above) * raised)
                below = max(below, 0 if raised else last.below - 0.05 + 0.7 * part.below)
            else:
                last, script = self._atom(opening=not total), 0.0
                total += last.width
                above, below = max(above, last.above), max(below, last.below)
        self.stop = self.pieces.pop() if self.pieces else ""
        return Box(total, above, below)

    def _script(self) -> Box:
        was, self.tight = self.tight, True
        found = self._argument()
        self.tight = was
        return found

    def _argument(self) -> Box:
        while self.pieces and self.pieces[-1] == " ":
            self.pieces.pop()
        return self._atom(opening=True) if self.pieces else Box(0)

    def _atom(self, opening: bool) -> Box:
        piece = self.pieces.pop()
        if piece == "{":
            return self.run(("}",))
        if piece in (r"\frac", r"\dfrac"):
            return self._fraction()
        if piece in (r"\mathrm", r"\text", r"\mathit", r"\operatorname"):
            was, self.font = self.font, _UPRIGHT
            found = self._argument()
            self.font = was
            return found
        if piece == r"\sqrt":
            if self.pieces[-1:] == ["["]:
                self.run(("]",))
            inside = self._argument()
            return Box(inside.width + 1.0, inside.above + 0.25, inside.below + 0.1)
        if piece == r"\left":
            self._argument()
            inside = self.run((r"\right",))
            self._argument()
            reach = max(inside.above - 0.25, inside.below + 0.25)
            extra = 1.0 if reach < 0.7 else 1.5 if reach < 1.3 else 1.65
            return Box(inside.width + extra + 0.25, reach + 0.3, reach - 0.2)
        if piece.startswith(r"\begin"):
            return self._array(piece.replace("begin", "end"))
        if piece in (r"\int", r"\oint", r"\iint"):
            return Box(1.8 if piece == r"\iint" else 1.2, 1.3, 0.9)
        if piece == r"\sum":
            return self._sum()
        if piece in _SIGNS:
            own, space = _SIGNS[piece]
            spaced = not self.tight and (space > 0.5 or not opening)
            return Box(own + space if spaced else own)
        if piece[1:].startswith(_OPERATORS):
            return Box(words_width(piece[1:]) + 0.33)
        if piece in (r"\Bigl", r"\Bigr"):
            return Box(_OTHERS[piece], 1.15, 0.65)
        usual = 0.8 if piece[-1].isupper() or piece[1:2].isupper() else 0.6
        return Box(self.font.get(piece, _OTHERS.get(piece, usual)))

    def _sum(self) -> Box:
        """The size of a sum, whose limits stand above and below it."""
        widest = 1.45
        while self.pieces[-1:] in (["^"], ["_"]):
            self.pieces.pop()
            widest = max(widest, 0.8 * self._script().width)
        return Box(widest + 0.33, 1.65, 1.45)

    def _fraction(self) -> Box:
        size = 0.8 if self.depth else 1.0  # a fraction inside another is set smaller
        self.depth += 1
        top, bottom = self._argument(), self._argument()
        self.depth -= 1
        return Box(
            size * max(top.width, bottom.width) + 0.24,
            size**2 * (max(0.68, top.below + 0.39) + top.above),
            size**2 * (max(0.69, bottom.above - 0.11) + bottom.below - 0.1),
        )

    def _array(self, end: str) -> Box:
        columns: dict[int, float] = {}
        height, column, row = 0.0, 0, 1.45
        while self.pieces:
            cell = self.run(("&", "\\\\", end))
            columns[column] = max(columns.get(column, 0), cell.width)
            column, row = column + 1, max(row, cell.height)
            if self.stop != "&":
                height, column, row = height + row, 0, 1.45
            if self.stop == end:
                break
        return Box(sum(columns.values()) + len(columns) + 0.4, height / 2 + 0.25, height / 2 - 0.25)
