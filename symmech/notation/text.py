"""Expressions as plain text, in the syntax that problem files take."""

from __future__ import annotations

from sympy import (
    Abs,
    And,
    Derivative,
    Expr,
    Integral,
    Max,
    Min,
    Or,
    Piecewise,
    S,
    SingularityFunction,
    Sum,
    log,
)

from symmech.algebra.computed import Computed
from symmech.notation.display import JustAfter, Shown, Style
from symmech.notation.printer import Printer, Product, written_out
from symmech.notation.units import Unit


def text(shown: Shown, style: Style | None = None) -> str:
    return TextPrinter(style).show(shown)


def _raised(count: Expr) -> str:
    return "" if count == 1 else f"^{count}"


class TextPrinter(Printer):
    def product(self, product: Product) -> str:
        above = product.above + product.after
        alone = len(above) == 1 and not product.below and not product.negative
        top = self.factor(above[0], bare=True) if alone else self._joined(above) or "1"
        if not product.below:
            return top
        bottom = self._joined(product.below)
        return f"{top}/({bottom})" if len(product.below) > 1 else f"{top}/{bottom}"

    def _joined(self, factors: list[Expr]) -> str:
        # Stars, since "2 m" and "5/3 x" would be read back as something else.
        return "*".join(map(self.factor, factors))

    def factor(self, expr: Expr, bare: bool = False) -> str:
        if expr in self.values:
            return f"({self.measure(self.values[expr])})"
        if expr.is_Add or expr.is_Mul:
            return self.expr(expr) if bare and expr.is_Mul else f"({self.expr(expr)})"
        if expr.is_Symbol:
            return str(expr.name)
        if expr.is_Integer:
            return str(expr.p)
        if expr.is_Float or isinstance(expr, Computed):
            return self.decimal(expr)
        if expr.is_Pow:
            if expr.exp == S.Half:
                return f"sqrt({self.expr(expr.base)})"
            return f"{self._tight(written_out(expr.base))}^{self._tight(expr.exp)}"
        return self._function(expr)

    def _tight(self, expr: Expr) -> str:
        simple = expr.is_Symbol or expr is S.Pi or (expr.is_Integer and expr >= 0)
        if simple or (expr.is_Function and not isinstance(expr, SingularityFunction)):
            return self.factor(expr)
        return f"({TextPrinter().expr(expr) if expr.is_Rational else self.expr(expr)})"

    def _function(self, expr: Expr) -> str:
        if isinstance(expr, SingularityFunction):
            x, at, order = expr.args
            inside = [
                self.expr(x),
                *(self.signed(t, first=False) for t in self.terms(-at) if t != 0),
            ]
            return f"<{' '.join(inside)}>^{order}"
        if isinstance(expr, JustAfter):
            return f"{self._tight(expr.args[0])}+"
        if isinstance(expr, Integral):
            ranges = "".join(
                (f", {'..'.join(map(self.expr, ends))}" if ends else "") + f" d{self.expr(v)}"
                for v, *ends in expr.limits
            )
            return f"integral({self.expr(expr.function)}{ranges})"
        if isinstance(expr, Sum):
            ranges = "".join(
                f", {self.expr(n)} = {'..'.join(map(self.expr, ends))}" for n, *ends in expr.limits
            )
            if getattr(expr, "stride", 1) == 2:
                ranges = f", {self.expr(expr.variables[0])} = 1, 3, 5, ..."
            return f"sum({self.expr(expr.function)}{ranges})"
        if isinstance(expr, Piecewise):
            cases = (f"{self.expr(value)} {self.condition(when)}" for value, when in expr.args)
            return f"{{{'; '.join(cases)}}}"
        if isinstance(expr, Derivative):
            below = " ".join(f"d{self.expr(v)}{_raised(n)}" for v, n in expr.variable_count)
            return f"d{_raised(expr.derivative_count)}{self._tight(expr.expr)}/{below}"
        if (expr.is_Function or isinstance(expr, (Max, Min))) and all(
            isinstance(arg, Expr) for arg in expr.args
        ):
            name = {log: "ln", Abs: "abs", Max: "max", Min: "min"}.get(
                expr.func, expr.func.__name__
            )
            return f"{name}({', '.join(map(self.expr, expr.args))})"
        return self.other(expr)

    def condition(self, when: Expr, opening: str = "if ") -> str:
        if when is S.true:
            return "otherwise"
        if isinstance(when, (And, Or)):
            word = f" {when.func.__name__.lower()} "
            return opening + word.join(self.condition(part, "") for part in when.args)
        return (
            f"{opening}{self.expr(when.lhs)} {when.rel_op.replace('==', '=')} {self.expr(when.rhs)}"
        )

    def scientific(self, mantissa: str, exponent: int) -> str:
        return f"{mantissa}e{exponent}"

    def unit(self, unit: Unit) -> str:
        return f" {unit}"

    def other(self, expr: Expr) -> str:
        return {S.Exp1: "exp(1)", S.Infinity: "infinity"}.get(expr) or str(expr).replace("**", "^")
