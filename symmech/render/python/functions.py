"""One result as a Python function, with its docstring and the checks on its arguments."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from contextlib import suppress

import sympy
from sympy import Add, Expr, S, SingularityFunction

from symmech.algebra import build
from symmech.algebra.computed import as_decimals
from symmech.core import conditions
from symmech.core.analysis import Analysis
from symmech.core.reply import Reply, find
from symmech.errors import OpenOrderError, SymmechError
from symmech.notation.ordering import factor_key
from symmech.notation.text import text
from symmech.notation.units import si_name
from symmech.notation.words import printable
from symmech.render.python.source import SourcePrinter, identifier

_FEW_STRETCHES = 4  # with more, each polynomial is written about its own start


def docstring(*paragraphs: str, indent: str = "") -> str:
    """Whatever the words are, they stay inside it."""
    wrapped = (
        textwrap.fill(printable(words), 92 - len(indent), break_on_hyphens=False)
        for words in paragraphs
        if words
    )
    body = "\n\n".join(wrapped).replace("\\", "\\\\").replace('"', '\\"')
    return textwrap.indent(f'"""{body}\n"""' if "\n" in body else f'"""{body}"""', indent)


class Function:
    def __init__(self, result: Reply, name: str) -> None:
        self.name, self.result = name, _for_either_sign(result)
        solution = self.result.analysis
        self.scope, self.expr = solution.scope, as_decimals(self.result.plain)
        limits = self.result.answer.limits
        used = self.expr.free_symbols.union(*(limit.free_symbols for limit, _ in limits))
        self.defaults = solution.values
        self.symbols = sorted(
            used,
            key=lambda s: (
                s in self.defaults,
                s.name not in ("x", "y"),
                factor_key(s, self.scope.style),
            ),
        )
        self.names: dict[Expr, str] = {}
        called = {type(part).__name__ for part in self.expr.atoms(sympy.Function)}
        for symbol in sorted(self.symbols, key=lambda s: identifier(s.name) != s.name):
            self.names[symbol] = identifier(symbol.name, {*self.names.values(), *called})
        self.printer = SourcePrinter(solution.style, self.names)

    def source(self) -> str:
        names = [self.names[symbol] for symbol in self.symbols]
        listed = ", ".join(names)
        signature = ", ".join(
            f"{name}={float(self.defaults[s])!r}" if s in self.defaults else name
            for s, name in zip(self.symbols, names, strict=True)
        )
        lines = [f"def {self.name}({signature}):", self._docstring()]
        if names:
            given = ", ".join(f"{name}={name}" for name in names)
            targets = f"{listed}," if len(names) == 1 else listed
            lines += [f"    {targets} = _arrays({given})", *self._checks()]
        formula = self._formula()
        careful = names and self.printer.exact and self.expr.has(Add, SingularityFunction)
        lines += ["", f"    def formula({', '.join(['xp', *names])}):", *formula, ""]
        call = "_evaluate_with_care" if careful else "_evaluate"
        return "\n".join([*lines, f"    return {call}({', '.join(['formula', *names])})"])

    def _docstring(self) -> str:
        result, size = self.result, self.result.answer.dimension
        unit = si_name(size) if size is not None and self.scope.has_units else None
        opening = f"{result.answer.title or 'The query'}: {result.quantity}"
        opening += f", in {unit}." if unit else "."
        formula = text(result.plain)
        pinned = ", ".join(sorted(result.analysis.scope.variant.numbers))
        needs = " and ".join(result.conditions)
        return docstring(
            opening,
            f"= {formula}" if len(formula) < 250 else "",
            f"It holds only for the problem's own values of {pinned}." if pinned else "",
            f"It holds provided that {needs}." if needs else "",
            *result.notes,
            indent="    ",
        )

    def _checks(self) -> Iterator[str]:
        plain = SourcePrinter(self.printer.style, self.names, "np")
        for symbol in self.symbols:
            name = self.names[symbol]
            if symbol.is_positive:
                # A load or an offset may vanish, and the formula still holds.
                zero = symbol in self.scope.loads or self._allows_zero(symbol)
                words = "must not be negative" if zero else "must be positive"
                yield f'    _require({name} {">=" if zero else ">"} 0, "{name} {words}")'
        facts = [(fact.expr, "") for fact in self.scope.known.facts]
        for limit, words in dict([*facts, *self.result.answer.limits]).items():
            if limit.free_symbols and limit.free_symbols <= set(self.symbols):
                less, more = conditions.sides(limit)
                words = words or f"the result assumes {text(less)} <= {text(more)}"
                sides = ", ".join(plain.source(as_decimals(side)) for side in (less, more))
                yield f"    _require(_at_most({sides}), {words!r})"
        self.printer.definitions |= plain.definitions

    def _allows_zero(self, symbol: Expr) -> bool:
        """Unless it is a factor of a denominator, or under a logarithm."""
        below = [part.base for part in self.expr.atoms(sympy.Pow) if part.exp.is_negative]
        below += [part.args[0] for part in self.expr.atoms(sympy.log)]
        return not any(symbol in sympy.Mul.make_args(part) for part in below)

    def _formula(self) -> list[str]:
        source, stretches = self.printer.source, self._stretches()
        if len(stretches) < 2:
            return _returned(source(stretches[0][1] if stretches else self.expr))
        x = self.names[self.result.analysis.span()[1]]  # type: ignore[index]
        ends = ", ".join(f"_before({x}, {source(end)})" for end, _ in stretches[:-1])
        *inner, last = (source(formula) for _, formula in stretches)
        return [
            "        return xp.select(",
            *_wrapped(f"[{ends}],", 12),
            "            [",
            *(line for formula in inner for line in _wrapped(f"{formula},", 16)),
            "            ],",
            *_wrapped(f"{last},", 12),
            "        )",
        ]

    def _stretches(self) -> list[tuple[Expr, Expr]]:
        """Each stretch's end and formula, so that the brackets' large terms never meet."""
        span = self.result.analysis.span()
        if not span or not any(b.args[0] == span[1] for b in self.expr.atoms(SingularityFunction)):
            return []
        try:
            pieces = self.result.stretches
        except OpenOrderError:
            return []
        found = []
        for start, end, formula in pieces:
            formula = self.scope.expanded(formula)
            if len(pieces) > _FEW_STRETCHES:
                formula = self._about(formula, span[1], start)
            found.append((end, as_decimals(formula)))
        known = set(self.symbols)
        return found if all((e + f).free_symbols <= known for e, f in found[:-1]) else []

    def _about(self, formula: Expr, x: Expr, start: Expr) -> Expr:
        field, tidy = self.scope.field, self.scope.tidy
        if start == 0 or not field(formula).is_polynomial_in(x):
            return formula
        local = field(formula).at(x, field(x + start)).coefficients(x)
        terms = (
            build.product(S.One, [tidy(c), (x - start) ** n] if n else [tidy(c)])
            for n, c in enumerate(local)
            if c
        )
        return self.scope.expanded(build.total(terms))


def _for_either_sign(result: Reply) -> Reply:
    """The result for loads of either sign, where it is the same formula."""
    solution = result.asked
    scope = solution.scope
    if result.analysis is solution and scope.loads & result.plain.free_symbols:
        with suppress(SymmechError):
            signed = solution.kept(_with_signed_loads)
            other = find(signed, result.quantity)
            if other.analysis is signed and text(other.plain) == text(result.plain):
                return other
    return result


def _returned(code: str) -> list[str]:
    if len(code) <= 84:
        return [f"        return {code}"]
    return ["        return (", *_wrapped(code, 12), "        )"]


def _wrapped(code: str, indent: int) -> list[str]:
    return textwrap.wrap(
        code,
        100,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 4),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _with_signed_loads(solution: Analysis) -> Analysis:
    scope = solution.scope
    return solution.variant(real=scope.variant.real | {symbol.name for symbol in scope.loads})
