"""Turns inputs into expressions: abbreviations are written out, and units told from symbols."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from sympy import Expr, S
from sympy.core.relational import Relational

from symmech.core import inputs
from symmech.core.consistency import Entry
from symmech.core.symbols import Symbols
from symmech.errors import InputError, located, quoted
from symmech.notation import dimensions as dim
from symmech.notation import operations
from symmech.notation.dimensions import Dimension, dimension_of
from symmech.notation.display import Measure
from symmech.notation.parser import Inequality, Vocabulary, parse, parse_inequalities
from symmech.notation.units import ORDINARY, SI, Unit, UnitSystem, system_of, unmarked


@dataclass(frozen=True)
class Variant:
    """Another reading of the same inputs: with numbers for symbols, or in other units."""

    numbers: Mapping[str, Expr] = field(default_factory=dict)  # in the system's units
    system: UnitSystem = SI
    real: frozenset[str] = frozenset()

    def __reduce__(self) -> tuple[Any, ...]:
        """Systems of units are told apart by identity."""
        return _variant, (self.numbers, tuple(self.system.used), self.real)


def _variant(numbers: Mapping[str, Expr], units: tuple[Unit, ...], real: frozenset[str]) -> Variant:
    return Variant(numbers, system_of(units), real)


class Reader:
    def __init__(
        self, symbols: Symbols, let: Mapping[Any, Any], values: Mapping[Any, Any], variant: Variant
    ) -> None:
        self.symbols, self.variant = symbols, variant
        self.entries: list[Entry] = []
        self.inline_units: list[Unit] = []
        self.other_units: list[Unit] = []  # in requirements and stock sizes
        self.decimals = False
        self.parsed: dict[str, Expr] = {}  # positions by their text, which queries repeat
        self.measures: dict[str, Measure] = {}
        self.definitions: dict[str, Expr] = {}  # each [let] name, with its unit marks
        self._let = {inputs.name_of(key): raw for key, raw in let.items()}
        symbols.abbreviations.update(self._let)
        self._expanding: list[str] = []
        for key, raw in values.items():
            with located(f"values.{key}"):
                self.measures[inputs.name_of(key)] = inputs.measure(raw)
        self._numbers = {symbols.fresh(name): number for name, number in variant.numbers.items()}
        for name in self._let:
            self._abbreviation(name)

    def inequalities(self, raw: Any, vocabulary: Vocabulary | None = None) -> list[Inequality]:
        vocabulary = vocabulary or _Inputs(self, letters=True)
        if isinstance(raw, Relational) and raw.rel_op in ("<", "<=", ">", ">="):
            lower, upper = (
                self.translated(inputs.exact(s), vocabulary) for s in (raw.lts, raw.gts)
            )
            return [Inequality(lower, upper, len(raw.rel_op) == 1)]
        if raw is S.true or raw is True:
            return []
        if not isinstance(raw, str):
            raise InputError(f'expected an inequality such as "a < l/2", not {quoted(raw)}.')
        return parse_inequalities(raw, vocabulary)

    def translated(self, expr: Expr, vocabulary: Vocabulary) -> Expr:
        """A caller's SymPy expression in our own symbols."""
        symbols = expr.free_symbols.difference(dim.MARKS)
        return expr.xreplace({symbol: vocabulary.symbol(symbol.name) for symbol in symbols})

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
        if isinstance(raw, inputs.Marked):
            self.inline_units += raw.units
            return self.translated(raw.expr, _Inputs(self))
        given = inputs.text_or_expr(raw)
        if not isinstance(given, str):
            self.decimals |= isinstance(raw, (float, Decimal)) and not given.is_Integer
            return self.translated(given, _Inputs(self))
        self.decimals |= "." in given
        vocabulary = _Inputs(self, letters=dimension is None, tentative=dimension is not None)
        found = parse(given, vocabulary)
        if vocabulary.units and not self._units_fit(found, vocabulary.units, dimension):
            vocabulary = _Inputs(self)
            found = parse(given, vocabulary)
        self.inline_units += vocabulary.units
        if dimension == dim.LENGTH and not vocabulary.units:
            self.parsed[given] = found
        return found

    def _units_fit(self, found: Expr, units: list[Unit], dimension: Dimension | None) -> bool:
        """One letter after a number, as in "2 W", is a symbol unless it is the unit needed."""
        names = [name for unit in units for name, _ in unit.parts]
        if found == 0 or len(names) > len(units) or any(len(n) > 1 or n == "%" for n in names):
            return True
        try:
            size = dimension_of(found, self._given_dimensions())
        except InputError:
            return False
        if size is None:  # as in w sin(pi x / (2 m))
            return self.has_units and set(names) == {"m"} and found.has(operations.X)
        return dimension in (None, size)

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

    def number(self, given: Measure) -> Expr:
        """A measure in this variant's coherent units."""
        return unmarked(
            given.number * given.unit.scale * given.unit.dimension.marks, self.variant.system
        )


class _Inputs(Vocabulary):
    """A one-letter unit may be a symbol: m and N count if `letters`, and all if `tentative`."""

    def __init__(self, reader: Reader, letters: bool = False, tentative: bool = False) -> None:
        self.reader, self.letters, self.tentative = reader, letters, tentative
        self.units: list[Unit] = []

    def symbol(self, name: str) -> Expr:
        return self.reader.meaning(name)

    def is_symbol(self, name: str) -> bool:
        return self.reader.declares(name)

    def is_unit(self, name: str) -> bool:
        if name not in ORDINARY:
            return False
        if len(name) == 1 and name.isalpha():
            return self.tentative or (
                self.letters and name in "mN" and not self.reader.declares(name)
            )
        return not self.reader.declares(name)

    def unit(self, unit: Unit) -> Expr:
        self.units.append(unit)
        return super().unit(unit)
