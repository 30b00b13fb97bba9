"""Reads a problem's inputs, and keeps what they say about its symbols.

A topic reads each input through `Scope.read`, naming its key and dimension. That gives every
topic abbreviations, units, values and assumptions without further work.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property, partial
from typing import Any, Literal

from sympy import Add, Expr, Mul, S, Symbol

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.field import Field
from symmech.algebra.tidy import Tidier
from symmech.core.consistency import Entry, check_dimensions, check_letters, inferred_dimensions
from symmech.core.reader import Reader, Variant
from symmech.core.symbols import Symbols
from symmech.errors import InputError, located, quoted
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, dimension_of
from symmech.notation.display import Measure, Style
from symmech.notation.parser import parse
from symmech.notation.text import text

Role = Literal["load", "stiffness"] | None


class Scope(Reader):
    def __init__(
        self, symbols: Symbols, let: Mapping[Any, Any], values: Mapping[Any, Any], variant: Variant
    ) -> None:
        super().__init__(symbols, let, values, variant)
        self.field = Field()
        self.known = Assumptions(self.field)
        #: What was assumed, for display: chains such as (0, "<", a, "<", l).
        self.stated: list[tuple[Any, ...]] = []
        self._roles: dict[Role, set[Symbol]] = {"load": set(), "stiffness": set(), None: set()}

    def read(
        self,
        raw: Any,
        dimension: Dimension | None,
        key: str,
        *,
        varying: bool = False,
        role: Role = None,
    ) -> Expr:
        """One input, in coherent units and with abbreviations written out.

        Only a `varying` input may hold a coordinate. `role` says how its symbols are shown,
        and lets a load's value have either sign.
        """
        with located(key):
            marked = self._marked(raw, dimension)
            held = marked.free_symbols
            moving = sorted(s.name for s in held & set(self.symbols.coordinates.values()))
            if moving and not varying:
                raise InputError(
                    f"{moving[0]} is the coordinate, and this cannot vary with it. Use another "
                    "name, such as a."
                )
            self.entries.append(Entry(key, marked, dimension))
            if role == "load":  # only a plain factor is sure to enter linearly
                held = {
                    f for term in Add.make_args(marked) for f in Mul.make_args(term) if f.is_Symbol
                }
            self._roles[role] |= held
            return self.plain(marked)

    def positive(
        self, raw: Any, dimension: Dimension | None, key: str, *, role: Role = None
    ) -> Expr:
        value = self.read(raw, dimension, key, role=role)
        self.require(
            S.Zero,
            value,
            lambda: f"{key}: it must be positive, and {self.show(value, dimension)} is not.",
        )
        return value

    def require(
        self,
        lower: Expr,
        upper: Expr,
        refusal: Callable[[], str],
        *,
        strict: bool = True,
        state: bool = True,
    ) -> bool:
        """Assume lower < upper unless it is known; raise if it is false. True if it was new."""
        if lower is S.Zero and upper.is_Symbol and upper.is_positive:
            self.field(upper)  # generators keep the order in which the symbols were met
            return False
        gap = self.field(upper) - self.field(lower)
        sign = self.known.sign(gap)
        if sign is None:
            self.known = self.known.given(gap)
            if state:
                self.stated.append((lower, "<" if strict else "<=", upper))
        elif sign < 0 or (strict and not sign):
            raise InputError(refusal())
        return sign is None

    def assume(self, raw: Any) -> None:
        for inequality in self.inequalities(raw):
            self.entries.append(Entry("assume", Add(inequality.upper, -inequality.lower), None))
            lower, upper = self.plain(inequality.lower), self.plain(inequality.upper)
            if (upper - lower).free_symbols & set(self.symbols.coordinates.values()):
                raise InputError(
                    f"{quoted(raw)} restricts the coordinate. Assume only the order of symbols."
                )
            why = (
                "the values"
                if self._numbers
                else "the other assumptions (symbols are positive unless listed in `real`)"
            )
            refusal = f"{quoted(raw)} contradicts {why}. Correct one of them."
            strict = inequality.strict and not self._numbers
            self.require(lower, upper, partial(str, refusal), strict=strict, state=False)
            if (upper - lower).free_symbols:
                self.stated.append((lower, "<" if inequality.strict else "<=", upper))

    # ---- what the inputs say, once all are read

    def check(self) -> None:
        if self.has_units:
            check_letters(self.entries, self.units.used, self.measures)
            check_dimensions(self.entries, self._given_dimensions(bare=True), self.measures)

    @cached_property
    def dimensions(self) -> dict[Expr, Dimension]:
        """Each symbol's dimension, where the units or the keys it appears in tell it."""
        return inferred_dimensions(self.entries, self._given_dimensions(bare=self.has_units))

    def dimension(self, symbol: Symbol) -> Dimension | None:
        """Of a symbol or an abbreviation."""
        with suppress(InputError):
            return dimension_of(self.definitions.get(symbol.name, symbol), self.dimensions)
        return None

    @cached_property
    def let(self) -> dict[Symbol, Expr]:
        meanings = {name: self.plain(marked) for name, marked in self.definitions.items()}
        return {Symbol(name, real=True): meaning for name, meaning in meanings.items()}

    @cached_property
    def values(self) -> dict[Symbol, Expr]:
        """The given values of the symbols that remain, in coherent units."""
        return {
            self.symbols.fresh(name): self.number(given)
            for name, given in self.measures.items()
            if name not in self._let and name not in self.variant.numbers
        }

    @cached_property
    def loads(self) -> set[Symbol]:
        """The symbols that appear only as the size of a load."""
        others = self._roles[None] | self._roles["stiffness"]
        return self._roles["load"] - others - {*dim.MARKS, *self.symbols.coordinates.values()}

    @cached_property
    def style(self) -> Style:
        measured = any(u.dimension != dim.NUMBER for u in self.inline_units)  # 90 deg stays pi/2
        decimals = self.decimals or measured or bool(self._numbers)
        return Style(frozenset(symbol.name for symbol in self.loads), decimals)

    def tidier(self, known: Assumptions | None = None) -> Tidier:
        stiffness = (
            self._roles["stiffness"] - self._roles[None] - set(self.symbols.coordinates.values())
        )
        return Tidier(known or self.known, self.let, [self.loads, stiffness])

    @cached_property
    def tidy(self) -> Tidier:
        return self.tidier()

    def expanded(self, expr: Expr) -> Expr:
        """With abbreviations written out."""
        return expr.xreplace(self.let) if self.let else expr

    def measured(self, number: Expr, dimension: Dimension | None) -> Measure:
        """A number in coherent units, as the user would like to see it."""
        if dimension is None or not (
            self.has_units or (dimension == dim.NUMBER and self.units.used)
        ):
            return Measure(number)
        size = number * self.variant.system.coherent(dimension).scale
        unit = self.units.preferred(dimension, float(size) if size.is_finite else None)
        return Measure(number / self.number(Measure(S.One, unit)), unit)

    def described(self, value: Expr, dimension: Dimension) -> Expr | Measure:
        """An input as a sentence names it: with its unit if it is a number, else tidied."""
        measurable = value.is_number and value and self.has_units
        return self.measured(value, dimension) if measurable else self.tidy(value)

    def typed(self, expr: Expr, dimension: Dimension) -> str:
        """Text that a query reads back as exactly this expression."""
        if not self.has_units:
            return text(expr) if not self.decimals or not expr.is_Rational else _exact_text(expr)
        number, rest = expr.as_independent(*expr.free_symbols, as_Add=True)
        if not number:
            return text(expr)
        given = self.measured(number, dimension)
        return f"{text(rest)} + " * bool(rest) + f"{_exact_text(given.number)} {given.unit}"

    def show(self, expr: Expr, dimension: Dimension | None = None) -> str:
        """For a message."""
        return (
            text(self.measured(expr, dimension))
            if expr.is_number
            else text(expr, Style(decimals=self.decimals))
        )


def _exact_text(number: Expr) -> str:
    decimal = text(Measure(number))
    return decimal if parse(decimal) == number else f"({text(number)})"
