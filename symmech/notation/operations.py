"""The operations that typed expressions may use, each refusing absurd sizes before it starts."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

import sympy
from sympy import Expr, Mul, Rational, S, Symbol

from symmech import limits
from symmech.algebra import build
from symmech.errors import InputError

X = Symbol("x", real=True)
_SAME = (
    "sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh acosh atanh exp log sqrt cbrt erf"
)
FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{name: getattr(sympy, name) for name in _SAME.split()},
    "ln": sympy.log, "arcsin": sympy.asin, "arccos": sympy.acos, "arctan": sympy.atan,
    "abs": sympy.Abs, "Abs": sympy.Abs, "atan2": sympy.atan2,
    "max": sympy.Max, "Max": sympy.Max, "min": sympy.Min, "Min": sympy.Min,
    "SingularityFunction": lambda x, at, order: macaulay(x - at, order),
}  # fmt: skip
_COUNTS = {"atan2": (2, 2), "SingularityFunction": (3, 3)} | dict.fromkeys(
    ("max", "Max", "min", "Min"), (2, 20)
)
_GROWING = ("exp", "sinh", "cosh")


def number(text: str) -> Expr:
    """Decimals are exact: 4.2 is 21/5."""
    digits, _, exponent = text.lower().partition("e")
    if len(digits) > limits.DIGITS or len(exponent) > 5 or abs(int(exponent or 0)) > limits.DIGITS:
        raise _too_many_digits()
    if text.isdigit():
        return sympy.Integer(int(text))
    value = Fraction(text)
    return Rational(value.numerator, value.denominator)


def checked(expr: Expr) -> Expr:
    """Refuses an expression that is infinite, complex or past the limits."""
    for count, node in enumerate(sympy.preorder_traversal(expr)):
        if count > 10 * limits.EXPRESSION_CHARACTERS:
            raise InputError(
                "it is too long once its abbreviations are written out. Simplify [let]."
            )
        if node.is_Rational:
            if max(abs(node.p), node.q).bit_length() > 7 * limits.DIGITS:
                raise _too_many_digits()
        elif node.is_Pow:
            if node.exp.is_Rational and abs(node.exp) > limits.EXPONENT:
                raise _too_high()
            if node.base.is_Rational and node.base < 0:
                raise _complex()
        elif node is S.ImaginaryUnit:
            raise _complex()
        elif node.is_Atom and node.is_number and not node.is_finite:
            raise InputError("it divides by zero, or is infinite. Give a finite value.")
    return expr


def power(base: Expr, exponent: Expr) -> Expr:
    if exponent.is_Rational and exponent.q > 10**6:
        raise InputError("the exponent has too many decimals. Round it to six.")
    if exponent.is_Rational and base is not S.One and (abs(exponent) > 4 or not base.is_Symbol):
        if abs(exponent) > (limits.DIGITS if base == 10 else limits.EXPONENT):
            raise _too_high()
        for part in Mul.make_args(base):
            if part.is_number and part and abs(_magnitude(part) * exponent) > 2 * limits.DIGITS:
                raise _too_many_digits()
        return checked(base**exponent)
    if exponent.is_number and abs(exponent.evalf(3)) > limits.EXPONENT:
        raise _too_high()
    return base**exponent


def call(name: str, arguments: Sequence[Expr]) -> Expr:
    fewest, most = _COUNTS.get(name, (1, 1))
    if not fewest <= len(arguments) <= most:
        noun = "arguments" if fewest > 1 else "argument"
        raise InputError(f"{name}() takes {fewest} {noun}, not {len(arguments)}.")
    first = checked(arguments[0])
    if name in _GROWING and first.is_number and abs(first.evalf(3)) > 4 * limits.DIGITS:
        raise _too_many_digits()
    if name == "exp" and any(
        abs(t.as_coeff_Mul()[0]) > limits.EXPONENT and t.has(sympy.log)
        for t in sympy.Add.make_args(first)
    ):
        raise _too_high()
    try:
        found = FUNCTIONS[name](*arguments)
    except (ValueError, TypeError):
        raise _complex() from None
    if found.is_number and found.is_real is False and found.is_finite is not False:
        raise _complex()
    return checked(found)


def substituted(expr: Expr, numbers: Mapping[Expr, Expr]) -> Expr:
    """The expression with exact numbers for symbols, held to the same limits as typed numbers."""

    def visit(node: Expr) -> Expr:
        if not node.args:
            return numbers.get(node, node)
        parts = [visit(arg) for arg in node.args]
        if node.is_Pow:
            return power(*parts)
        name = node.func.__name__
        return call(name, parts) if name in _GROWING else node.func(*parts)

    return checked(visit(expr))


def macaulay(inside: Expr, order: Expr) -> Expr:
    if not order.is_Integer or not -4 <= order <= limits.EXPONENT:
        raise InputError("a Macaulay bracket takes a whole power, as in <x - a>^3.")
    slope = inside.diff(X)
    if slope.is_Rational and slope > 0 and order >= 0:
        return slope**order * build.bracket(X, (X - inside / slope).expand(), int(order))
    if slope == 1:
        return build.bracket(X, X - inside, int(order))
    return sympy.SingularityFunction(inside, 0, order)


def _magnitude(value: Expr) -> float:
    if value.is_Rational:
        return math.log10(max(abs(value.p), value.q))
    size = abs(value.evalf(3))
    return float(sympy.log(size, 10)) if size.is_Float and size else 0.0


def _too_high() -> InputError:
    return InputError(f"an exponent is above the limit of {limits.EXPONENT}. Use a lower power.")


def _too_many_digits() -> InputError:
    return InputError(
        f"a number has more than {limits.DIGITS} digits, the limit. Use a smaller one."
    )


def _complex() -> InputError:
    return InputError(
        "it is not a real number. Check what is under each root and logarithm; "
        'for a second moment of area use the name "I", not SymPy\'s imaginary unit.'
    )
