"""Numbers, text and SymPy objects as users hand them over."""

from __future__ import annotations

import dataclasses
import math
import numbers
import re
from collections.abc import Container, Iterator, Mapping
from decimal import Decimal
from typing import Any

from sympy import Basic, Expr, Float, Rational, Symbol, preorder_traversal

from symmech.errors import InputError, quoted
from symmech.notation import operations
from symmech.notation.display import Measure
from symmech.notation.lexer import normalised, spelt, token_at
from symmech.notation.parser import parse_value
from symmech.notation.units import ORDINARY, Unit, scan_unit


@dataclasses.dataclass(frozen=True)
class Marked:
    """An expression from another solution, holding unit marks, and the units its user wrote."""

    expr: Expr
    units: tuple[Unit, ...]


def text_or_expr(raw: Any) -> str | Expr:
    """Text is left for the parser. Decimals become exact: 4.2 is 21/5."""
    if isinstance(raw, str):
        return raw
    if isinstance(raw, Expr):
        return exact(raw)
    if hasattr(raw, "magnitude") and hasattr(raw, "units"):  # a Pint quantity
        return f"{raw.magnitude} {raw.units:~C}"
    if isinstance(raw, numbers.Rational) and not isinstance(raw, bool):
        return operations.checked(Rational(int(raw.numerator), int(raw.denominator)))
    if isinstance(raw, (numbers.Real, Decimal)) and not isinstance(raw, bool):
        if not (raw.is_finite() if isinstance(raw, Decimal) else math.isfinite(raw)):
            raise InputError(f"{raw} is not a finite number. Give a finite value.")
        return _exact(raw)
    raise InputError(f'expected a number or an expression such as "l/2", not {quoted(raw)}.')


def exact(expr: Expr) -> Expr:
    """With its decimals as fractions, and held to the limits of typed input."""
    if expr.is_Symbol:
        return expr
    refuse_sympy_units(expr)
    return operations.checked(expr.xreplace({f: _exact(f) for f in expr.atoms(Float)}))


def refuse_sympy_units(expr: Expr) -> None:
    """They would pass for constants, and drop out of every check of dimensions."""
    parts = preorder_traversal(expr)
    if any(type(part).__module__.startswith("sympy.physics.units") for part in parts):
        raise InputError(
            f"{quoted(expr)} is in SymPy's units, which are not read. Write it as text, such as "
            '"2 m", or as a Pint quantity.'
        )


def _exact(number: Any) -> Expr:
    digits = (
        repr(float(number)) if isinstance(number, Float) and number._prec <= 53 else str(number)
    )
    return operations.number(digits.lstrip("-")) * (-1 if digits.startswith("-") else 1)


def measure(raw: Any) -> Measure:
    """A number with an optional unit, as [values] takes it."""
    given = text_or_expr(raw)
    number, unit = parse_value(given) if isinstance(given, str) else (given, None)
    if number.free_symbols:
        raise InputError(f"{number} is not a number. To tie symbols together, use [let].")
    return Measure(number, unit or Unit())


def name_of(key: Any) -> str:
    """The name of a symbol that is given as a Symbol or as text."""
    if isinstance(key, Symbol):
        return str(key.name)
    text = normalised(key) if isinstance(key, str) else ""
    token = token_at(text, 0)
    if token.kind != "name" or token.text != text or spelt(text) == "pi":
        raise InputError(f"{quoted(key)} cannot name a symbol. Use letters and digits, as k or R1.")
    return spelt(text)


def leaves(value: Any) -> Iterator[Any]:
    """Every plain value inside nested parts, lists and tables, and every table's keys."""
    if isinstance(value, (str, int, float, Basic)):
        yield value
    elif isinstance(value, tuple):
        for item in value:
            yield from leaves(item)
    elif isinstance(value, Mapping):
        yield from leaves(tuple(value.items()))
    elif dataclasses.is_dataclass(value):
        yield from leaves(tuple(item for item in vars(value).values() if item is not None))


def names_in(value: Any) -> set[str]:
    """Every word that could be a symbol."""
    found: set[str] = set()
    for leaf in leaves(value):
        if isinstance(leaf, str):
            found.update(map(spelt, re.findall(r"[^\W\d]\w*'*", normalised(leaf))))
        elif isinstance(leaf, Basic):
            found.update(symbol.name for symbol in leaf.free_symbols)
    return found


def units_in(value: Any, symbols: Container[str]) -> list[Unit]:
    """The ordinary units that follow a number anywhere in the text."""
    found = (
        scan_unit(text, number.end(), lambda name: name in ORDINARY and name not in symbols)
        for text in (normalised(leaf) for leaf in leaves(value) if isinstance(leaf, str))
        for number in re.finditer(r"\b\d[\d.]*(?:[eE][-+]?\d+)? ?", text)
    )
    return [match[0] for match in found if match]
