"""Long LaTeX expressions, cut into lines at their signs."""

from __future__ import annotations

from dataclasses import replace

from sympy import Abs, Expr, Integral, Max, Min, Piecewise, S, SingularityFunction, Sum, Symbol

from symmech.notation.display import Measure, Shown, Substituted
from symmech.notation.latex import LatexPrinter
from symmech.notation.metrics import width

INDENT = 2.0  # em, of a line that continues another


def lines(shown: Shown, printer: LatexPrinter, room: float) -> list[str]:
    """Lines no wider than `room` em, where that can be. All but the first leave an indent."""
    whole = printer.show(shown)
    if isinstance(shown, Measure) or width(whole) <= room:
        return [whole]
    expr = shown.expr if isinstance(shown, Substituted) else S(shown)
    if not isinstance(expr, Expr) or expr.is_Matrix:
        return [whole]
    found: list[str] = []
    for chunk in _chunks(expr, printer, room - INDENT - 0.5):
        indent = INDENT if len(found) > 1 else 0
        if found and width(f"{{}} {found[-1]} {chunk}") <= room - indent:
            found[-1] += f" {chunk}"
        else:
            found.append(chunk)
    return found


def _chunks(expr: Expr, printer: LatexPrinter, room: float) -> list[str]:
    """Pieces between which a line may end."""
    found = []
    for k, term in enumerate(printer.terms(expr)):
        whole = printer.signed(term, first=not k)
        fits = width(whole) <= room or room < 4
        found += [whole] if fits else _opened(term, printer, room, first=not k)
    return found


def _opened(term: Expr, printer: LatexPrinter, room: float, first: bool) -> list[str]:
    """A term too wide for a line: its longest factors leave the fraction and break inside."""
    product = printer.split(term)
    pulled: list[tuple[Expr, int]] = []
    while width(printer.product(product)) > room / 2:
        sides = [(f, 1) for f in product.above + product.after] + [(f, -1) for f in product.below]
        factor, side = max(sides, key=lambda pair: width(printer.factor(pair[0])))
        pulled.append((factor, side))
        above, below, after = (
            [f for f in part if f is not factor]
            for part in (product.above, product.below, product.after)
        )
        product = replace(product, above=above, below=below, after=after)
    sign, head = printer.sign(product.negative, first), printer.product(product)
    found = [sign + ("" if head == "1" and any(side > 0 for _, side in pulled) else head)]
    for factor, side in sorted(pulled, key=lambda pair: (-pair[1], printer.stands_beside(pair[0]))):
        opening, *rest = _factor_chunks(factor, side, printer, room - 1.5)
        if found == [sign] or (found == [sign + "1"] and side < 0):
            found = [sign + opening]
        elif len(found) == 1 and width(found[0] + opening) <= room:
            found[0] += (r" \cdot " if opening[0].isdigit() else " ") + opening
        else:
            found.append(rf"\times {opening}")
        found += rest
    return found


def _factor_chunks(factor: Expr, side: int, printer: LatexPrinter, room: float) -> list[str]:
    whole = printer.factor(factor)
    base, power = factor.args if factor.is_Pow else (factor, S.One)
    if side > 0 and width(whole) <= room:
        return [whole]
    raised = f"^{{{printer.inline(power * side)}}}" if power * side != 1 else ""
    if base.is_Add or base.is_Mul or base.is_Pow:
        return _between(r"\Bigl( ", _chunks(base, printer, room - 1.5), rf" \Bigr){raised}")
    if not raised and isinstance(base, (Integral, Sum)):
        before, after = printer.factor(base.func(Symbol("HERE"), *base.limits)).split("HERE")
        inside = _chunks(base.function, printer, room - width(before + after) - 1.5)
        return _between(rf"{before}\Bigl( ", inside, rf" \Bigr){after}")
    if isinstance(base, Abs):
        return _between(r"\Bigl| ", _chunks(base.args[0], printer, room - 1), rf" \Bigr|{raised}")
    called = base.is_Function or isinstance(base, (Max, Min))
    if called and not raised and not isinstance(base, (Piecewise, SingularityFunction)):
        name, inside = printer.function_name(base), []
        for argument in base.args:
            inside += _between("", _chunks(argument, printer, room - width(name) - 2), ",")
        return _between(rf"{name} \Bigl( ", [*inside[:-1], inside[-1][:-1]], r" \Bigr)")
    return [whole if side > 0 else rf"\frac{{1}}{{{whole}}}"]


def _between(before: str, chunks: list[str], after: str) -> list[str]:
    chunks[0] = before + chunks[0]
    chunks[-1] += after
    return chunks
