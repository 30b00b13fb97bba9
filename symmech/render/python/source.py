"""Expressions as Python source that calls NumPy, under the name `xp`."""

from __future__ import annotations

import builtins
import keyword
import re
import unicodedata
from collections.abc import Iterable

import sympy
from sympy import Expr, Integral, Max, Min, Piecewise, S, SingularityFunction, Sum

from symmech.algebra.precision import mp
from symmech.errors import InputError
from symmech.notation.display import Style
from symmech.notation.printer import Printer, Product
from symmech.notation.units import Unit
from symmech.numeric import precise

_RESERVED = {"np", "xp", "math", "formula", "Any", "Callable", "Context", "Decimal", "localcontext"}
#: These need only what `runtime._Decimals` has.
_EXACT = {
    "sin": "xp.sin({0})", "cos": "xp.cos({0})", "exp": "xp.exp({0})", "log": "xp.log({0})",
    "atan": "xp.arctan({0})", "Abs": "xp.absolute({0})",
    "tan": "(xp.sin({0})/xp.cos({0}))", "cot": "(xp.cos({0})/xp.sin({0}))",
    "sec": "(1/xp.cos({0}))", "csc": "(1/xp.sin({0}))",
}  # fmt: skip
_DOUBLE = {
    **{name: f"xp.{name}({{0}})" for name in "sinh cosh tanh sign floor".split()},
    **{f"a{name}": f"xp.arc{name}({{0}})" for name in "sin cos sinh cosh tanh".split()},
    **{name: f'_special("{name}", {{0}})' for name in ("gamma", "erf", "erfc")},
    "atan2": "xp.arctan2({0}, {1})", "ceiling": "xp.ceil({0})", "sech": "(1/xp.cosh({0}))",
    "coth": "(1/xp.tanh({0}))", "Heaviside": "xp.heaviside({0}, {1})",
}  # fmt: skip


def identifier(name: str, taken: Iterable[str] = (), function: bool = False) -> str:
    """The nearest Python name that is free: lambda gives lambda_, and k' gives k_prime."""
    name = unicodedata.normalize("NFKC", name).replace("'", "_prime")
    name = "".join(c if f"a{c}".isidentifier() else "_" for c in name)
    name = re.sub("_+", "_", name).strip("_")
    name = name if name.isidentifier() else f"value_{name}".rstrip("_")
    used = {*taken, *_RESERVED, *(dir(builtins) if function else ())}
    while name in used or keyword.iskeyword(name):
        name += "_"
    return name


class SourcePrinter(Printer):
    """Prints source, noting whether it can run on decimals and which definitions it needs."""

    stateless = False

    def __init__(self, style: Style, names: dict[Expr, str], module: str = "xp") -> None:
        super().__init__(Style(style.loads, positions=style.positions))
        self.names, self.module = dict(names), module
        self.exact = True
        self.definitions: dict[str, str] = {}

    def source(self, expr: Expr) -> str:
        return re.sub(r"\bxp\.", f"{self.module}.", self.expr(expr))

    def split(self, term: Expr) -> Product:
        """The factors as a book has them, but with no constant rounded and no roots joined."""
        factors = [part for f in sympy.Mul.make_args(term) for part in sympy.Mul.make_args(f)]
        plain = [f for f in factors if f.is_Symbol or f.is_Rational or _is_whole_power(f)]
        found = super().split(sympy.Mul(*plain, evaluate=False))
        above = found.above + [factor for factor in factors if factor not in plain]
        return Product(found.negative, above, found.below, [])

    def product(self, product: Product) -> str:
        top, bottom = ("*".join(map(self.factor, side)) for side in (product.above, product.below))
        if not bottom:
            return top or "1"
        if all(factor.is_Integer for factor in product.above + product.below):
            return f"xp.divide({top or 1}, {bottom})"
        return f"{top or 1}/({bottom})" if len(product.below) > 1 else f"{top or 1}/{bottom}"

    def factor(self, expr: Expr) -> str:
        if expr.is_Symbol:
            return self.names[expr]
        if expr.is_Integer and 0 <= expr < 2**53:
            return str(expr)
        if expr is S.Pi:
            return "xp.pi"
        if expr.is_Add or expr.is_Mul or (expr.is_Rational and not 2**53 <= expr == int(expr)):
            return f"({self.expr(expr)})"
        if expr.is_Pow:
            if expr.exp == S.Half:
                return f"xp.sqrt({self.expr(expr.base)})"
            base = self.factor(expr.base)
            return f"{f'({base})' if expr.base.is_Pow else base}**{self.factor(expr.exp)}"
        if expr.is_Atom or (not expr.free_symbols and expr.func.__name__ not in _EXACT):
            return self._constant(expr)
        return self._function(expr)

    def _constant(self, expr: Expr) -> str:
        if expr in (S.Infinity, S.NegativeInfinity):
            return f'xp.double("{float(expr)}")'
        digits = 17 if expr.has(Integral, Sum) else 40
        value = precise.evaluate(expr, {}, digits)
        if not mp.isfinite(value):
            raise InputError("it is not a finite number. Ask for another result.")
        return f'xp.double("{expr if expr.is_Integer else mp.nstr(value, digits)}")'

    def _function(self, expr: Expr) -> str:
        name = expr.func.__name__
        if isinstance(expr, SingularityFunction):
            x, at, order = expr.args
            value = self.expr((x - at) ** order) if order >= 0 else "0"
            return f"xp.select([_before({self.expr(x)}, {self.expr(at)})], [0], {value})"
        if isinstance(expr, Piecewise):
            conditions = ", ".join(self._condition(when) for _, when in expr.args)
            values = ", ".join(self.expr(value) for value, _ in expr.args)
            return f'xp.select([{conditions}], [{values}], xp.double("nan"))'
        if isinstance(expr, (Integral, Sum)):
            return self._repeated(expr)
        arguments = [self.expr(argument) for argument in expr.args]
        if isinstance(expr, (Max, Min)):
            return _nested("xp.maximum" if name == "Max" else "xp.minimum", arguments)
        standard = expr.func is getattr(sympy, name, None)
        if standard and name in _EXACT:
            return _EXACT[name].format(*arguments)
        self.exact = False
        if standard and name in _DOUBLE:
            return _DOUBLE[name].format(*arguments)
        if hasattr(expr, "python_source"):
            self.definitions[name] = expr.python_source
            return f"{name}({', '.join(arguments)})"
        if hasattr(expr, "in_sympy"):
            return self.factor(expr.in_sympy())
        if hasattr(expr, "written_out"):
            return self.factor(expr.written_out)
        return self.other(expr)

    def _repeated(self, expr: Expr) -> str:
        self.exact = False
        *inner, (variable, *ends) = expr.limits
        if len(ends) != 2 or not ends[0].is_finite:
            return self.other(expr)
        high = ends[1]
        if isinstance(expr, Sum) and high.is_Integer:
            return self.factor(expr.doit(deep=False))
        waves = isinstance(expr, Sum) and expr.has(sympy.sin, sympy.cos, sympy.sinh)
        if high.is_finite is not isinstance(expr, Integral) or waves:
            return self.other(expr)
        bounds = ", ".join(self.expr(end) for end in ends if end.is_finite)
        outer = self.names
        self.names = outer | {variable: identifier(variable.name, outer.values())}
        body = expr.func(expr.function, *inner) if inner else expr.function
        function = f"lambda {self.names[variable]}: {self.expr(body)}"
        self.names = outer
        return f"{'_integral' if high.is_finite else '_series'}({function}, {bounds})"

    def _condition(self, when: Expr) -> str:
        if when is S.true:
            return "True"
        if isinstance(when, (sympy.And, sympy.Or)):
            parts = [self._condition(part) for part in when.args]
            return _nested(f"np.logical_{when.func.__name__.lower()}", parts)
        return f"{self.expr(when.lhs)} {when.rel_op} {self.expr(when.rhs)}"

    def other(self, expr: Expr) -> str:
        raise InputError(
            f"it holds a function ({expr.func.__name__}) that NumPy alone cannot evaluate well. "
            "Use result.function() in Python instead."
        )

    def scientific(self, mantissa: str, exponent: int) -> str:
        return f"{mantissa}e{exponent}"

    def unit(self, unit: Unit) -> str:
        return ""


def _is_whole_power(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Integer)


def _nested(function: str, arguments: list[str]) -> str:
    first, *rest = arguments
    return f"{function}({first}, {_nested(function, rest)})" if rest else first
