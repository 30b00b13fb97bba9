"""Long LaTeX expressions, cut into lines at their signs."""

from __future__ import annotations

import re
from dataclasses import replace

from sympy import Expr, S

from symmech.notation.display import Measure, Shown, Substituted
from symmech.notation.latex import LatexPrinter

_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\S")
_WIDTHS = {
    **dict.fromkeys(("+", "-", r"\times"), 1.23),
    **dict.fromkeys(("=", "<", ">", r"\le", r"\ge", r"\approx"), 1.34),
    **dict.fromkeys("()[]|,.'ijlt", 0.39),
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys("mwMW", 1.0),
    **dict.fromkeys((r"\mathrm", r"\mathit", r"\text"), 0.0),
    **dict.fromkeys((r"\left", r"\right"), 0.45),
    r"\langle": 0.39,
    r"\rangle": 0.39,
    r"\,": 0.17,
    r"\cdot": 0.72,
    r"\sqrt": 1.0,
    r"\int": 1.0,
    r"\sum": 1.6,
    r"\quad": 1.0,
    r"\qquad": 2.0,
    r"\Bigl": 0.25,
    r"\Bigr": 0.25,
}


def width(latex: str) -> float:
    """An estimate of the typeset width, in em."""
    pieces = _PIECE.findall(latex)[::-1]

    def one() -> float:
        piece = pieces.pop() if pieces else ""
        if piece == "{":
            total = 0.0
            while pieces and pieces[-1] != "}":
                total += one()
            del pieces[-1:]
            return total
        if piece == r"\frac":
            return max(one(), one()) + 0.24
        if piece in ("^", "_"):
            return 0.75 * one() + 0.05
        if piece in _WIDTHS:
            return _WIDTHS[piece]
        if piece[1:4] in ("sin", "cos", "tan", "arc", "max", "min", "ln", "sec"):
            return 0.5 * len(piece)
        return 0.8 if piece.isupper() else 0.56

    total = 0.0
    while pieces:
        total += one()
    return total


def lines(shown: Shown, printer: LatexPrinter, room: float, used: float = 0) -> list[str]:
    """Lines no wider than `room`, where that can be; the first has `used` taken already."""
    whole = printer.show(shown)
    if isinstance(shown, Measure) or used + width(whole) <= room:
        return [whole]
    found = [""]
    for chunk in _chunks(
        shown.expr if isinstance(shown, Substituted) else S(shown), printer, room - 2
    ):
        size = width(chunk)
        if used + size > room and (found[-1] or used):
            found.append("")
            used = 1
        found[-1] = f"{found[-1]} {chunk}".strip()
        used += size
    return found


def _chunks(expr: Expr, printer: LatexPrinter, room: float) -> list[str]:
    found = []
    for k, term in enumerate(printer.terms(expr)):
        whole = printer.signed(term, first=not k)
        found += [whole] if width(whole) <= room else _opened(term, printer, room, not k)
    return found


def _opened(term: Expr, printer: LatexPrinter, room: float, first: bool) -> list[str]:
    """A term too wide for a line: its longest factors leave the fraction and break inside."""
    product = printer.split(term)
    pulled: list[tuple[Expr, int]] = []
    while (
        width(printer.product(product)) > room / 2
        and len(product.above + product.below + product.after) > 0
    ):
        sides = [(f, 1) for f in product.above + product.after] + [(f, -1) for f in product.below]
        factor, side = max(sides, key=lambda pair: width(printer.factor(pair[0])))
        pulled.append((factor, side))
        kept = {
            n: [f for f in getattr(product, n) if f is not factor]
            for n in ("above", "below", "after")
        }
        product = replace(product, above=kept["above"], below=kept["below"], after=kept["after"])
    head = printer.product(product)
    found = [printer.sign(product.negative, first) + ("" if head == "1" else head)]
    for factor, side in sorted(pulled, key=lambda pair: (-pair[1], printer.stands_beside(pair[0]))):
        base, power = factor.args if factor.is_Pow else (factor, S.One)
        power *= side
        if base.is_Add:
            parts = _chunks(base, printer, room - 2)
            parts[0] = rf"\Bigl( {parts[0]}"
            parts[-1] += r" \Bigr)" + f"^{{{printer.inline(power)}}}" * (power != 1)
        else:
            parts = [
                printer.factor(factor) if side > 0 else rf"\frac{{1}}{{{printer.factor(factor)}}}"
            ]
        if len(found) == 1 and width(found[0] + parts[0]) <= room:
            dot = r" \cdot " if parts[0][0].isdigit() and head != "1" else " "
            found = [found[0] + dot + parts[0], *parts[1:]]
        else:
            found += [rf"\times {parts[0]}", *parts[1:]]
    return found
