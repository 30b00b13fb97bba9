"""The symbols that a problem in motion brings in: time, and gravity."""

from __future__ import annotations

from sympy import Expr, S, Symbol

from symmech.core import inputs
from symmech.core.consistency import Entry
from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.notation import dimensions as dim

ACCELERATION = dim.LENGTH / dim.TIME**2
VELOCITY, MASS = dim.LENGTH / dim.TIME, dim.FORCE / ACCELERATION


def variable(scope: Scope, dimension: dim.Dimension, *names: str, signed: bool = False) -> Symbol:
    """A symbol that queries can use, under the first name that the inputs have left free."""
    name = scope.symbols.unused(*names).name
    if signed:
        scope.symbols.real.add(name)
    symbol = scope.symbols[name]
    scope.entries.append(Entry(name, symbol, dimension))
    return symbol


def gravity(scope: Scope, raw: Value) -> Expr:
    """By default the symbol g, which has its standard value wherever there are units."""
    if raw is None:
        raw = scope.symbols.unused("g", "g_0").name
        if scope.has_units and raw not in scope.measures:
            standard = inputs.measure("9.80665 m/s^2")
            if scope.inline_units:  # a number among numbers
                return scope.number(standard)
            scope.measures[raw] = standard
    elif scope.read(raw, ACCELERATION, "g") == 0:  # a horizontal blow
        return S.Zero
    return scope.positive(raw, ACCELERATION, "g")
