"""Expressions as LaTeX that needs only amsmath."""

from __future__ import annotations

import sympy
from sympy import Abs, Derivative, Expr, Integral, Max, Min, Piecewise, S, SingularityFunction, Sum
from sympy.core.function import AppliedUndef

from symmech.notation.display import JustAfter, Shown, Style
from symmech.notation.names import GREEK, split_name
from symmech.notation.printer import Printer, Product
from symmech.notation.units import Unit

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
    **{name: rf"\{name}" for name in "sin cos tan cot sec csc sinh cosh tanh".split()},
    "log": r"\ln", "asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan",
    "Max": r"\max", "Min": r"\min",
}  # fmt: skip
_ESCAPES = {
    **{c: rf"\{c}" for c in "%&_#${}"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}",
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()},
}  # fmt: skip
_UNITS = {"%": r"\%", "µm": r"\mu\mathrm{m}"}


def latex(shown: Shown, style: Style | None = None) -> str:
    return LatexPrinter(style).show(shown)


def escaped(words: str) -> str:
    """Words that stay words in LaTeX."""
    return "".join(_ESCAPES.get(c, c) for c in " ".join(words.split()) if c.isprintable())


def name_latex(name: str) -> str:
    parts = split_name(name)
    if (
        parts is None
        or not name.isascii()
        or (len(parts[0]) > 2 and parts[0].islower() and parts[0] not in GREEK and parts[1])
    ):
        return (
            rf"\{next(n for n, c in GREEK.items() if c == name)}"
            if name in GREEK.values()
            else rf"\text{{{escaped(name)}}}"
        )
    head, subscript, primes = parts
    below = ",".join(_word(part, r"\mathrm") for part in subscript.split("_") if part)
    return _word(head, r"\mathit") + primes + ("" if not below else f"_{_group(below)}")


def _word(word: str, font: str) -> str:
    if word in GREEK:
        return rf"\{word}"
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
    if any(tall in inside for tall in (r"\frac", r"\int", r"\sum", r"\sqrt", r"\left", r"\begin")):
        return rf"\left{left} {inside} \right{right}"
    gap = " " * left.startswith("\\")
    return f"{left}{gap}{inside}{gap}{right}"


class LatexPrinter(Printer):
    def stands_beside(self, factor: Expr) -> bool:
        return isinstance(factor, (SingularityFunction, Integral, Sum, Derivative, Piecewise))

    def product(self, product: Product) -> str:
        above, after = product.above, product.after
        if not product.below:
            return self.joined(above + after) or "1"
        # A sum that holds fractions reads better beside the fraction than on top of it.
        tall = [f for f in above if r"\frac" in self.factor(f) and (f.is_Add or f.is_Function)]
        above, after = [f for f in above if f not in tall], tall + after
        top, bottom = (self.joined(side, bare=True) for side in (above, product.below))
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
        if expr.is_Float:
            return self.decimal(expr)
        if expr.is_Pow:
            return self._power(expr.base, expr.exp)
        if isinstance(expr, (Integral, Sum, Derivative)):
            return self._calculus(expr)
        return (
            self._function(expr)
            if expr.is_Function or isinstance(expr, (Max, Min))
            else self.other(expr)
        )

    def _power(self, base: Expr, exponent: Expr) -> str:
        if exponent.is_Rational and exponent.p == 1 and exponent.q in (2, 3, 4):
            return rf"\sqrt{f'[{exponent.q}]' * (exponent.q > 2)}{{{self.expr(base)}}}"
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
        """With a slash for a simple fraction, as in an exponent or y(l/2)."""
        if expr.is_Rational and (expr.q < 10 or not self.style.decimals):
            return str(expr)
        product = self.split(expr)
        if expr.is_Add or len(product.below) != 1 or product.after:
            return self.expr(expr)
        return f"{'-' * product.negative}{self.joined(product.above) or 1}/{self.joined(product.below)}"

    def _function(self, expr: Expr, raised: str = "") -> str:
        name, first = expr.func.__name__, expr.args[0]
        if isinstance(expr, SingularityFunction):
            parts = [
                self.expr(first),
                *(self.signed(t, first=False) for t in self.terms(-expr.args[1]) if t != 0),
            ]
            return fenced(" ".join(parts), r"\langle", r"\rangle") + f"^{_group(str(expr.args[2]))}"
        if isinstance(expr, Piecewise):
            rows = (rf"{self.expr(value)} & {self._condition(when)}" for value, when in expr.args)
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
        if isinstance(expr, JustAfter):
            return f"{self.inline(first) if first.is_Atom else fenced(self.inline(first))}^+"
        if isinstance(expr, Abs):
            return fenced(self.expr(first), "|", "|")
        if isinstance(expr, sympy.exp):
            return f"e^{_group(self.inline(first))}"
        if name not in _OPERATORS:
            head = getattr(expr, "latex_name", None) or name_latex(name)
            return head + fenced(", ".join(map(self.inline, expr.args)))
        inside = ", ".join(map(self.expr, expr.args))
        lone = (
            len(expr.args) == 1
            and (first.is_Symbol or first.is_Integer)
            and first not in self.values
        )
        return _OPERATORS[name] + raised + (f" {inside}" if lone else fenced(inside))

    def _condition(self, when: Expr) -> str:
        if when is S.true:
            return r"\text{otherwise}"
        if isinstance(when, (sympy.And, sympy.Or)):
            return rf" \text{{ {when.func.__name__.lower()} }} ".join(
                map(self._condition, when.args)
            )
        return f"{self.expr(when.lhs)} {RELATIONS.get(when.rel_op, '=')} {self.expr(when.rhs)}"

    def _calculus(self, expr: Expr) -> str:
        if isinstance(expr, Derivative):
            inner, count = expr.expr, expr.derivative_count
            ordinary = isinstance(inner, AppliedUndef) and len(inner.args) == 1
            d = "d" if ordinary else r"\partial "
            below = " ".join(d + self.factor(v**n) for v, n in expr.variable_count)
            top = d.strip() + f"^{count}" * int(count != 1)
            if inner.is_Symbol or isinstance(inner, AppliedUndef):
                return rf"\frac{{{top} {name_latex(inner.name)}}}{{{below}}}"
            return rf"\frac{{{top}}}{{{below}}} {fenced(self.expr(inner))}"
        body = expr.function
        found = (
            fenced(self.expr(body)) if body.is_Add or self.split(body).negative else self.expr(body)
        )
        for variable, *ends in expr.limits:
            low, high = [*map(self.inline, ends), "", ""][:2]
            if isinstance(expr, Sum):
                found = rf"\sum_{{{self.expr(variable)} = {low}}}^{{{high}}} {found}"
            else:
                bounds = f"_{_group(low)}" * bool(low) + f"^{_group(high)}" * bool(high)
                found = rf"\int{bounds} {found} \, d{name_latex(variable.name)}"
        return found

    def scientific(self, mantissa: str, exponent: int) -> str:
        return rf"{mantissa} \times 10^{_group(str(exponent))}"

    def unit(self, unit: Unit) -> str:
        if str(unit) == "deg":
            return r"^{\circ}"

        def side(sign: int) -> list[str]:
            return [
                _UNITS.get(name, rf"\mathrm{{{name}}}")
                + f"^{_group(str(power * sign))}" * (power * sign != 1)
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
