"""Formulas copied from Python, MATLAB, C or a spreadsheet. They are read, and never run."""

from __future__ import annotations

import re
from collections.abc import Callable

from sympy import Add, Expr, Mul, S, pi

from symmech.errors import InputError, quoted
from symmech.notation.operations import call, macaulay, power

_DEGREE = pi / 180
#: Functions that only code has. Their names stay free for a problem's own symbols.
CALLS: dict[str, Callable[..., Expr]] = {
    **dict.fromkeys(("pow", "power", "float_power"), power),
    **dict.fromkeys(("fabs", "absolute"), lambda u: call("abs", [u])),
    **dict.fromkeys(("maximum", "fmax"), lambda u, v: call("max", [u, v])),
    **dict.fromkeys(("minimum", "fmin"), lambda u, v: call("min", [u, v])),
    **dict.fromkeys(("radians", "deg2rad"), lambda u: u * _DEGREE),
    **dict.fromkeys(("degrees", "rad2deg"), lambda u: u / _DEGREE),
    **dict.fromkeys(("nthroot", "root"), lambda u, n: power(u, 1 / n)),
    **dict.fromkeys(("rational", "fraction"), lambda p, q: p / q),
    **dict.fromkeys(("float", "integer"), lambda u: u),
    "sum": Add,
    "product": Mul,
    "square": lambda u: power(u, S(2)),
    "hypot": lambda u, v: call("sqrt", [power(u, S(2)) + power(v, S(2))]),
    "log10": lambda u: call("log", [u]) / call("log", [S(10)]),
    "arctan2": lambda y, x: call("atan2", [y, x]),
    "heaviside": lambda u, at_zero=None: macaulay(u, S.Zero),
    "sind": lambda u: call("sin", [u * _DEGREE]),
    "cosd": lambda u: call("cos", [u * _DEGREE]),
    "tand": lambda u: call("tan", [u * _DEGREE]),
    "atand": lambda u: call("atan", [u]) / _DEGREE,
}
_MODULE = r"\b(?:(?:math|Math|np|numpy|sp|sym|sympy|mp|mpmath)\.|std::)"
_REWRITTEN = (
    (r"^`+(.*?)`+$", r"\1"),
    (r"^>>>? ", ""),
    (r"(?:(?<=;) ?(?:%|//)| [#%] ?[A-Za-z]| // [A-Za-z]{3}).*", ""),  # a comment
    (r" ?\.\.\. ", " "),  # a continued line
    (r"^def (\w+) ?\([^()]*\) ?: ?return\b", r"\1 ="),
    (r"^(?:return|(?:const )?(?:double|float)|const|let|var) ", ""),
    (r"(?:\blambda(?: \w+(?:, ?\w+)*)? ?:(?!=)|@ ?\([\w, ]*\)) ?", ""),
    (rf"{_MODULE}[eE]\b", "exp(1)"),
    (rf"{_MODULE}(?:PI|Pi)\b|\bM_PI\b|\b(?:PI|Pi|pi) ?\( ?\)", "pi"),
    (rf"{_MODULE}S\(", "("),
    (_MODULE, ""),
    (r"(?<=\D)\.(?=[*/^])|(?<=\d)\.(?=\^)", ""),  # MATLAB's .* ./ .^
    (r"(?<![.\d])(\d+)\.(?=[*/])|(\.\d+)\.(?=[*/])", r"\1\2"),
    (":=", "="),
)
_OPERAND = r"(?:[\w.]+|\w*\((?:[^()]|\([^()]*\))*\))"


def from_code(text: str) -> str:
    """Takes normalised text."""
    if text.startswith("="):
        text = _from_sheet(text)
    if ".^" in text:
        _refuse_stacked_powers(text)
    for pattern, plain in _REWRITTEN:
        text = re.sub(pattern, plain, text)
    return text.strip()


def _from_sheet(text: str) -> str:
    """A spreadsheet has its own logarithm, its own atan2, and its own order of operations."""
    _refuse_stacked_powers(text)
    if re.search(rf"[=(*/+,;-] ?- ?{_OPERAND} ?\^(?! ?\d*[13579](?![\d.]))", text):
        raise InputError(
            f"{quoted(text)} is ambiguous: a spreadsheet takes -a^2 for (-a)^2. Write -(a^2), or "
            "leave out the = in front."
        )
    if "ATAN2" in text:
        raise InputError("a spreadsheet's ATAN2 takes x first. Write atan2(y, x) instead.")
    return re.sub(r"\bLOG\(", "log10(", text)


def _refuse_stacked_powers(text: str) -> None:
    if re.search(rf"\^ ?-?{_OPERAND} ?\.?\^", text):
        raise InputError(
            f"{quoted(text)} is ambiguous: MATLAB and spreadsheets take a^b^c for (a^b)^c. Add "
            "brackets."
        )
