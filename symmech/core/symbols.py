"""A problem's symbols: their signs, abbreviations and values, and the caller's own objects."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from sympy import Basic, Expr, Symbol

from symmech import limits
from symmech.core.canonical import canonical
from symmech.errors import InputError


class Symbols:
    """One canonical Symbol for each name: positive, unless it is real or a coordinate."""

    def __init__(
        self, given: Iterable[Any], real: Iterable[str], coordinates: Iterable[str]
    ) -> None:
        self.coordinates = {name: Symbol(name, real=True) for name in coordinates}
        self.real = set(real)
        self.by_name: dict[str, Symbol] = {}
        self.abbreviations: set[str] = set()
        self.callers: dict[str, Symbol] = {}
        for leaf in given:
            if isinstance(leaf, Basic):
                for symbol in leaf.free_symbols:
                    self._meet(symbol)

    def _meet(self, symbol: Symbol) -> None:
        if self.callers.setdefault(symbol.name, symbol) != symbol:
            raise InputError(
                f"two different SymPy symbols are both named {symbol.name}. "
                "Create it once, and use that object throughout."
            )
        if symbol.is_real and not symbol.is_nonnegative:
            self.real.add(symbol.name)

    def __getitem__(self, name: str) -> Symbol:
        found = self.coordinates.get(name) or self.by_name.get(name)
        if found is None:
            if len(self.by_name) >= limits.SYMBOLS:
                raise InputError(
                    f"it has more than {limits.SYMBOLS} symbols, the limit. Put numbers in place "
                    "of some."
                )
            found = self.by_name[name] = self.fresh(name)
        return found

    def __contains__(self, name: object) -> bool:
        return name in self.by_name or name in self.coordinates

    def fresh(self, name: str) -> Symbol:
        """The symbol that this name has or would have, without recording it."""
        if name in self:
            return self[name]
        signed = name in self.real or name in self.abbreviations
        return Symbol(name, real=True) if signed else Symbol(name, positive=True)

    def unused(self, *names: str) -> Symbol:
        """A real symbol for a solver's own use: the first of these names that is free."""
        taken = {
            name.replace("_", "")
            for name in (*self.by_name, *self.coordinates, *self.abbreviations)
        }
        options = (name + "'" * primes for primes in range(limits.SYMBOLS) for name in names)
        return Symbol(next(n for n in options if n.replace("_", "") not in taken), real=True)

    def outward(self, expr: Expr, more: Mapping[str, Symbol] | None = None) -> Expr:
        """In the caller's own symbols, and in SymPy's canonical form."""
        theirs = {**self.callers, **(more or {})}
        return canonical(expr, {self.fresh(name): symbol for name, symbol in theirs.items()})
