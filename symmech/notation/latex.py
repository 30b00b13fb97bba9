"""Expressions as LaTeX that needs only amsmath."""

from __future__ import annotations

import sympy
from sympy import (
    Abs,
    Derivative,
    Expr,
    Integral,
    Max,
    Min,
    Piecewise,
    S,
    SingularityFunction,
    Sum,
)
from sympy.core.function import AppliedUndef

from symmech.algebra.computed import Computed
from symmech.notation.display import JustAfter, Shown, Style
from symmech.notation.names import GREEK, split_name
from symmech.notation.printer import Printer, Product, written_out
from symmech.notation.units import Unit
from symmech.notation.words import escaped

RELATIONS = {
    "=": "=",
    "<": "<",
    ">": ">",
    "<=": r"\le",
    ">=": r"\ge",
    "~": r"\approx",
    "!=": r"\ne",
}
_OPERATORS = {
    **{name: rf"\{name}" for name in "sin cos tan cot sec csc sinh cosh tanh coth".split()},
    "log": r"\ln", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan",
    "Max": r"\max", "Min": r"\min",
}  # fmt: skip
_TALL = (r"\frac", r"\int", r"\sum", r"\left", r"\begin")
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_UNITS = {"%": r"\%", "µm": r"\mu\mathrm{m}"}


def latex(shown: Shown, style: Style | None = None) -> str:
    return LatexPrinter(style).show(shown)


def name_latex(name: str) -> str:
    parts = split_name(name)
    if parts is None:
        return rf"\text{{{escaped(name)}}}"
    head, subscript, primes = parts
    if subscript and len(head) > 2 and head.islower() and head not in GREEK:  # as top_left
        return rf"\text{{{escaped(name)}}}"
    below = ",".join(_word(part, r"\mathrm") for part in subscript.split("_") if part)
    return _word(head, r"\mathit") + primes + ("" if not below else f"_{_group(below)}")


def _word(word: str, font: str) -> str:
    word = _GREEK_NAMES.get(word, word)
    if word in GREEK:
        return rf"\{word}"
    if not word.isascii():
        return rf"\text{{{escaped(word)}}}"
    if word.startswith("Delta") and (word[5:] in GREEK or len(word) == 6):
        return rf"\Delta {_word(word[5:], font)}"
    plain = len(word) == 1 or not any(c.islower() for c in word)
    return (
        word
        if plain or (font == r"\mathrm" and len(word) == 2 and set(word) <= set("xyz"))
        else f"{font}{{{word}}}"
    )


def _group(text: str) -> str:
    return text if len(text) == 1 else f"{{{text}}}"


def fenced(inside: str, left: str = "(", right: str = ")") -> str:
    nested = left == "|" and "|" in inside
    if nested or any(tall in inside for tall in _TALL):
        return rf"\left{left} {inside} \right{right}"
    gap = " " if left.startswith("\\") else ""
    return f"{left}{gap}{inside}{gap}{right}"


class LatexPrinter(Printer):
    def stands_beside(self, factor: Expr) -> bool:
        return isinstance(factor, (SingularityFunction, Integral, Sum, Derivative, Piecewise))

    def product(self, product: Product) -> str:
        above, after = product.above, product.after
        if not product.below:
            return self.joined(above + after) or "1"
        # A sum that holds fractions reads better beside the fraction than on top of it.
        tall = [f for f in above if r"\frac" in self.factor(f) and not f.is_Number]
        above, after = [f for f in above if f not in tall], tall + after
        small = InlinePrinter(self.style, self.values)  # a fraction within a fraction has a slash
        top, bottom = (small.joined(side, bare=True) for side in (above, product.below))
        return f"\\frac{{{top or 1}}}{{{bottom}}} {self.joined(after)}".strip()

    def joined(self, factors: list[Expr], bare: bool = False) -> str:
        if bare and len(factors) == 1 and factors[0].is_Add:
            return self.expr(factors[0])
        found = ""
        for factor in factors:
            part = self.factor(factor)
            found += (r" \cdot " if part[0].isdigit() else " ") + part if found else part
        return found

    def factor(self, expr: Expr) -> str:
        if expr in self.values:
            return fenced(self.measure(self.values[expr]))
        if expr.is_Add or expr.is_Mul:
            return fenced(self.expr(expr))
        if expr.is_Symbol:
            return name_latex(expr.name)
        if expr.is_Integer and expr.p >= 0:
            return str(expr.p)
        if expr.is_Float or isinstance(expr, Computed):
            return self.decimal(expr)
        if expr.is_Pow:
            return self._power(written_out(expr.base), expr.exp)
        if isinstance(expr, (Integral, Sum, Derivative)):
            return self._calculus(expr)
        return (
            self._function(expr)
            if expr.is_Function or isinstance(expr, (Max, Min))
            else self.other(expr)
        )

    def _power(self, base: Expr, exponent: Expr) -> str:
        if exponent.is_Rational and exponent.p == 1 and exponent.q in (2, 3, 4):
            index = f"[{exponent.q}]" if exponent.q > 2 else ""
            return rf"\sqrt{index}{{{self.expr(base)}}}"
        raised = _group(self.inline(exponent))
        if base.func.__name__ in _OPERATORS and exponent.is_Integer:
            return self._function(base, f"^{raised}")
        simple = (
            base.is_Symbol
            or base is S.Pi
            or (base.is_Integer and base > 0)
            or isinstance(base, (AppliedUndef, Abs))
        )
        body = self.factor(base) if simple else fenced(self.expr(base))
        return (
            f"{{{body}}}^{raised}"
            if body.rstrip("}").endswith("'") or (base.is_Symbol and "'" in body)
            else f"{body}^{raised}"
        )

    def inline(self, expr: Expr) -> str:
        """The expression with a slash for a simple fraction, as in an exponent or y(l/2)."""
        if expr.is_Rational and (expr.q < 10 or not self.style.decimals):
            return str(expr)
        content, rest = expr.primitive() if expr.is_Add else (S.One, expr)
        if content.q > 1 and all(term.as_coeff_Mul()[0].q > 1 for term in expr.args):
            expr = sympy.Mul(content, rest, evaluate=False)  # (n - 1)/2
        return InlinePrinter(self.style, self.values).expr(expr)

    def _argument(self, expr: Expr) -> str:
        """A position, as in y(l/2) or y(8.5)."""
        number = self.style.decimals and expr.is_number
        return (
            InlinePrinter(self.style, self.values).expr(expr)
            if number or expr.is_Add
            else self.inline(expr)
        )

    def function_name(self, expr: Expr) -> str:
        name = expr.func.__name__
        standard = expr.func is getattr(sympy, name, None)
        own = getattr(expr, "latex_name", None) or _OPERATORS.get(name)
        own = r"\Gamma" if isinstance(expr, sympy.gamma) else own
        return own or (rf"\mathrm{{{name}}}" if standard else name_latex(name))

    def _function(self, expr: Expr, raised: str = "") -> str:
        name, first = expr.func.__name__, expr.args[0]
        if isinstance(expr, SingularityFunction):
            flat = InlinePrinter(self.style, self.values)
            parts = [
                flat.expr(first),
                *(flat.signed(t, first=False) for t in flat.terms(-expr.args[1]) if t != 0),
            ]
            return fenced(" ".join(parts), r"\langle", r"\rangle") + f"^{_group(str(expr.args[2]))}"
        if isinstance(expr, Piecewise):
            rows = (rf"{self.expr(value)} & {self.condition(when)}" for value, when in expr.args)
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
        if isinstance(expr, JustAfter):
            return (
                f"{fenced(self._argument(first)) if not first.is_Atom else self._argument(first)}^+"
            )
        if isinstance(expr, Abs):
            return fenced(self.expr(first), "|", "|")
        if isinstance(expr, sympy.exp):
            return f"e^{_group(self.inline(first))}"
        if name not in _OPERATORS:
            return self.function_name(expr) + fenced(", ".join(map(self._argument, expr.args)))
        inside = ", ".join(map(self.expr, expr.args))
        lone = (
            len(expr.args) == 1
            and (first.is_Symbol or first.is_Integer)
            and first not in self.values
        )
        return _OPERATORS[name] + raised + (f" {inside}" if lone else fenced(inside))

    def condition(self, when: Expr) -> str:
        if when is S.true:
            return r"\text{otherwise}"
        if isinstance(when, (sympy.And, sympy.Or)):
            return rf" \text{{ {when.func.__name__.lower()} }} ".join(
                map(self.condition, when.args)
            )
        return f"{self.expr(when.lhs)} {RELATIONS.get(when.rel_op, '=')} {self.expr(when.rhs)}"

    def _differentials(self, expr: Expr) -> tuple[str, str]:
        ordinary = isinstance(expr.expr, AppliedUndef) and len(expr.expr.args) == 1
        d, count = "d" if ordinary else r"\partial ", expr.derivative_count
        below = " ".join(d + self.factor(v**n) for v, n in expr.variable_count)
        return d.strip() + (f"^{count}" if count != 1 else ""), below

    def _calculus(self, expr: Expr) -> str:
        if isinstance(expr, Derivative):
            inner, (top, below) = expr.expr, self._differentials(expr)
            if inner.is_Symbol or isinstance(inner, AppliedUndef):
                return rf"\frac{{{top} {name_latex(inner.name)}}}{{{below}}}"
            return rf"\frac{{{top}}}{{{below}}} {fenced(self.expr(inner))}"
        body = expr.function
        found = (
            fenced(self.expr(body)) if body.is_Add or self.split(body).negative else self.expr(body)
        )
        for variable, *ends in expr.limits:
            low, high = [*map(self._argument, ends), "", ""][:2]
            if getattr(expr, "stride", 1) == 2:
                found = rf"\sum_{{{self.expr(variable)} = 1, 3, 5, \ldots}} {found}"
            elif isinstance(expr, Sum):
                found = rf"\sum_{{{self.expr(variable)} = {low}}}^{{{high}}} {found}"
            else:
                bounds = "".join(
                    mark + _group(end) for mark, end in (("_", low), ("^", high)) if end
                )
                found = rf"\int{bounds} {found} \, d{name_latex(variable.name)}"
        return found

    def scientific(self, mantissa: str, exponent: int) -> str:
        return rf"{mantissa} \times 10^{_group(str(exponent))}"

    def unit(self, unit: Unit) -> str:
        if str(unit) == "deg":
            return r"^{\circ}"

        def side(sign: int) -> list[str]:
            return [
                _UNITS.get(name, rf"\mathrm{{{name}}}" if name.isascii() else name_latex(name))
                + (f"^{_group(str(power * sign))}" if power * sign != 1 else "")
                for name, power in unit.parts
                if power * sign > 0
            ]

        return r"\," + (r"{\cdot}".join(side(1)) or "1") + "".join(f"/{part}" for part in side(-1))

    def other(self, expr: Expr) -> str:
        if expr.is_Matrix:
            rows = (" & ".join(map(self.expr, row)) for row in expr.tolist())
            return r"\begin{bmatrix} " + r" \\ ".join(rows) + r" \end{bmatrix}"
        return str(
            sympy.latex(expr, symbol_names={s: name_latex(s.name) for s in expr.free_symbols})
        )


class InlinePrinter(LatexPrinter):
    """Prints for a sentence or label, where a stacked fraction would be tiny: w l^2/(8 E I)."""

    def product(self, product: Product) -> str:
        lone, *others = product.after + product.above + product.below or [S.One]
        if isinstance(lone, Derivative) and not others and hasattr(lone.expr, "name"):
            top, below = self._differentials(lone)
            return f"{top} {name_latex(lone.expr.name)}/{below}"
        if not product.below or product.after:
            return super().product(product)
        bottom = self.joined(product.below)
        single = len(product.below) == 1 and r"\times" not in bottom
        return f"{self.joined(product.above) or 1}/{bottom if single else fenced(bottom)}"
