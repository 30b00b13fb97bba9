"""Reads a problem's inputs, and keeps what they say about its symbols.

A topic reads each input through `Scope.read`, naming its key and dimension. That gives every
topic abbreviations, units, values and assumptions without further work.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from sympy import Add, Expr, Mul, S, Symbol
from sympy.core.relational import Relational

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.field import Field
from symmech.algebra.tidy import Tidier
from symmech.core import inputs
from symmech.core.consistency import Entry, check_dimensions, inferred_dimensions
from symmech.core.symbols import Symbols
from symmech.errors import InputError, located, quoted
from symmech.notation import dimensions as dim
from symmech.notation import operations
from symmech.notation.dimensions import Dimension, dimension_of
from symmech.notation.display import Measure, Style
from symmech.notation.parser import Inequality, Vocabulary, parse, parse_inequalities
from symmech.notation.text import text
from symmech.notation.units import ORDINARY, SI, Unit, UnitSystem, system_of, unmarked

Role = Literal["load", "stiffness"] | None


@dataclass(frozen=True)
class Variant:
    """Another reading of the same inputs: with numbers for symbols, or in other units."""

    numbers: Mapping[str, Expr] = field(default_factory=dict)  # in the system's units
    system: UnitSystem = SI
    real: frozenset[str] = frozenset()


class Scope:
    def __init__(
        self, symbols: Symbols, let: Mapping[Any, Any], values: Mapping[Any, Any], variant: Variant
    ) -> None:
        self.symbols, self.variant = symbols, variant
        self.field = Field()
        self.known = Assumptions(self.field)
        #: What was assumed, for display: chains such as (0, "<", a, "<", l).
        self.stated: list[tuple[Any, ...]] = []
        self.entries: list[Entry] = []
        self.inline_units: list[Unit] = []
        self.other_units: list[Unit] = []  # in requirements and stock sizes
        self.decimals = False
        self.measures: dict[str, Measure] = {}
        self.definitions: dict[str, Expr] = {}  # each [let] name, with its unit marks
        self._roles: dict[Role, set[Symbol]] = {"load": set(), "stiffness": set(), None: set()}
        self._let = {inputs.name_of(key): raw for key, raw in let.items()}
        symbols.abbreviations.update(self._let)
        self._expanding: list[str] = []
        for key, raw in values.items():
            with located(f"values.{key}"):
                self.measures[inputs.name_of(key)] = inputs.measure(raw)
        self._numbers = {symbols.fresh(name): number for name, number in variant.numbers.items()}
        for name in self._let:
            self._abbreviation(name)

    # ---- reading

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
        for inequality in self.inequalities(raw, _Inputs(self, letters=True)):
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
            self.require(lower, upper, refusal.__str__, strict=strict, state=False)
            if (upper - lower).free_symbols:
                self.stated.append((lower, "<" if inequality.strict else "<=", upper))

    def inequalities(self, raw: Any, vocabulary: Vocabulary) -> list[Inequality]:
        if isinstance(raw, Relational) and raw.rel_op in ("<", "<=", ">", ">="):
            lower, upper = (
                self.translated(inputs.text_or_expr(s), vocabulary) for s in (raw.lts, raw.gts)
            )
            return [Inequality(lower, upper, len(raw.rel_op) == 1)]
        if raw is S.true or raw is True:
            return []
        if not isinstance(raw, str):
            raise InputError(f'expected an inequality such as "a < l/2", not {quoted(raw)}.')
        return parse_inequalities(raw, vocabulary)

    def translated(self, expr: Expr, vocabulary: Vocabulary) -> Expr:
        """A caller's SymPy expression in our own symbols."""
        if expr.is_Symbol:
            return vocabulary.symbol(expr.name)
        return expr.xreplace(
            {symbol: vocabulary.symbol(symbol.name) for symbol in expr.free_symbols}
        )

    def plain(self, marked: Expr) -> Expr:
        """Without unit marks, and with this variant's numbers in."""
        expr = (
            marked
            if marked.free_symbols.isdisjoint(dim.MARKS)
            else unmarked(marked, self.variant.system)
        )
        if self._numbers:
            expr = operations.substituted(expr, self._numbers)
        return expr

    def _marked(self, raw: Any, dimension: Dimension | None) -> Expr:
        given = inputs.text_or_expr(raw)
        if not isinstance(given, str):
            self.decimals |= isinstance(raw, (float, Decimal)) and not given.is_Integer
            return self.translated(given, _Inputs(self))
        self.decimals |= "." in given
        vocabulary = _Inputs(self, letters=dimension is None, tentative=dimension is not None)
        found = parse(given, vocabulary)
        # "2 W" is a product unless the unit is what the key needs.
        if (
            found != 0
            and vocabulary.units
            and all(
                len(str(unit)) == 1 or str(unit)[1:2] == "^"
                for unit in vocabulary.units
                if str(unit) != "%"
            )
        ):
            size = None
            with suppress(InputError):
                size = dimension_of(found, self._given_dimensions())
            if size is None or (dimension is not None and size != dimension):
                vocabulary = _Inputs(self)
                found = parse(given, vocabulary)
        self.inline_units += vocabulary.units
        return found

    def _abbreviation(self, name: str) -> Expr:
        if name not in self.definitions:
            if (
                name in self._expanding
                or name in self.symbols.coordinates
                or len(self._expanding) > 20
            ):
                raise InputError(
                    f"let.{name}: it is defined in terms of itself, or is a coordinate. Give it "
                    "another name."
                )
            self._expanding.append(name)
            with located(f"let.{name}"):
                self.definitions[name] = self._marked(self._let[name], None)
            self._expanding.pop()
            self.entries.append(Entry(f"let.{name}", self.definitions[name], None))
        return self.definitions[name]

    def meaning(self, name: str) -> Expr:
        return self._abbreviation(name) if name in self._let else self.symbols[name]

    def declares(self, name: str) -> bool:
        return name in self._let or name in self.measures or name in self.symbols.callers

    # ---- what the inputs say, once all are read

    def check(self) -> None:
        if self.has_units:
            letters = {name for unit in self.units.used for name, _ in unit.parts}
            for name in sorted(
                {"m", "N"} & letters & set(self.symbols.by_name) - set(self.measures)
            ):
                key = next(
                    (e.key for e in self.entries if self.symbols[name] in e.expr.free_symbols), name
                )
                if any(e.expr.as_coeff_Mul()[1] == self.symbols[name] for e in self.entries):
                    wanted = next(e.dimension for e in self.entries if e.key == key)
                    raise InputError(
                        f'{key}: the unit "{name}" does not fit here, since this is {wanted}. '
                        "Correct the unit."
                    )
            check_dimensions(self.entries, self._given_dimensions(bare=True), self.measures)

    def _given_dimensions(self, bare: bool = False) -> dict[Expr, Dimension]:
        coordinates = self.symbols.coordinates.items()
        known = {
            s: dim.ANGLE if name in ("theta", "phi") else dim.LENGTH for name, s in coordinates
        }
        for name, given in self.measures.items():
            if given.unit.parts or (bare and given.number):
                known[self.symbols.fresh(name)] = given.unit.dimension
        return known

    @property
    def has_units(self) -> bool:
        """An angle in degrees or a percentage does not oblige the rest to have units."""
        return any(unit.dimension != dim.NUMBER for unit in self.units.used)

    @property
    def units(self) -> UnitSystem:
        """The user's own, as far as the inputs have been read."""
        if not (self.inline_units or self.measures or self.other_units):
            return SI
        given = (m.unit for m in self.measures.values() if m.unit.parts)
        return system_of(tuple(dict.fromkeys([*self.inline_units, *given, *self.other_units])))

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

    def number(self, given: Measure) -> Expr:
        """A measure in this variant's coherent units."""
        return unmarked(
            given.number * given.unit.scale * given.unit.dimension.marks, self.variant.system
        )

    @cached_property
    def loads(self) -> set[Symbol]:
        """The symbols that appear only as the size of a load."""
        others = self._roles[None] | self._roles["stiffness"]
        return self._roles["load"] - others - {*dim.MARKS, *self.symbols.coordinates.values()}

    @cached_property
    def style(self) -> Style:
        decimals = (
            self.decimals or bool(self.inline_units or self.other_units) or bool(self._numbers)
        )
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


class _Inputs(Vocabulary):
    """A one-letter unit may be a symbol: m and N count if `letters`, and all if `tentative`."""

    def __init__(self, scope: Scope, letters: bool = False, tentative: bool = False) -> None:
        self.scope, self.letters, self.tentative = scope, letters, tentative
        self.units: list[Unit] = []

    def symbol(self, name: str) -> Expr:
        return self.scope.meaning(name)

    def is_symbol(self, name: str) -> bool:
        return self.scope.declares(name)

    def is_unit(self, name: str) -> bool:
        if name not in ORDINARY:
            return False
        if len(name) == 1 and name.isalpha():
            return self.tentative or (
                self.letters and name in "mN" and not self.scope.declares(name)
            )
        return not self.scope.declares(name)

    def unit(self, unit: Unit) -> Expr:
        self.units.append(unit)
        return super().unit(unit)
