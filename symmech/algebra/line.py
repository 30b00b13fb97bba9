"""Positions along a line, in the order that the assumptions prove."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Add, Dummy, Expr, S, Symbol

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.errors import OpenOrderError


@dataclass(eq=False)
class Station:
    """One position. Its `rank` is its place in the line's chain, or None if that is open."""

    expr: Expr
    frac: Frac
    rank: int | None = None


def sides_of(gap: Expr) -> tuple[Expr, Expr]:
    """The two sides of 0 < gap with no term negative: h < H, and not 0 < H - h."""
    lower = -Add(*(term for term in Add.make_args(gap) if term.could_extract_minus_sign()))
    return lower, gap + lower


def open_order(first: Expr, second: Expr) -> OpenOrderError:
    a, b = (str(side).replace("**", "^") for side in (first, second))
    return OpenOrderError(
        f"the answer depends on the order of {a} and {b}, which is open. "
        f'Add the line  assume = ["{a} < {b}"]  or  assume = ["{b} < {a}"].',
        orders=(f"{a} < {b}", f"{b} < {a}"),
    )


class NumberLine:
    """The positions from 0 to `length`. Those given first have first claim on the chain."""

    def __init__(self, x: Symbol, length: Expr, positions: list[Expr], known: Assumptions) -> None:
        self.x, self.known, self.field = x, known, known.field
        self.chain: list[Station] = []
        self.loose: list[Station] = []
        self.open_steps: dict[Expr, tuple[Station, Station]] = {}
        self._stations: dict[Expr, Station] = {}
        self.start, self.end = self._place(S.Zero), self._place(length)
        for position in positions:
            self._place(position)
        for rank, station in enumerate(self.chain):
            station.rank = rank

    def __getitem__(self, position: Expr) -> Station:
        return self._stations[position]

    @property
    def positions(self) -> list[Expr]:
        return list(self._stations)

    def find(self, position: Expr) -> Station | None:
        """The station at a position, however that is written."""
        if position in self._stations:
            return self._stations[position]
        point = self.field(position)
        return next((s for s in self.chain + self.loose if (s.frac - point).is_zero()), None)

    def _place(self, position: Expr) -> Station:
        if position not in self._stations:
            self._stations[position] = self._inserted(Station(position, self.field(position)))
        return self._stations[position]

    def _inserted(self, new: Station) -> Station:
        low, high = 0, len(self.chain)
        while low < high:
            middle = max(low, high - 2) if high == len(self.chain) else (low + high) // 2
            sign = self.known.sign(new.frac - self.chain[middle].frac)
            if sign == 0:
                return self.chain[middle]
            if sign is None:
                same = self.find(new.expr)
                if same is None:
                    self.loose.append(new)
                return same or new
            low, high = (middle + 1, high) if sign > 0 else (low, middle)
        self.chain.insert(low, new)
        return new

    def order(self, first: Station, second: Station) -> int | None:
        """The sign of first - second."""
        if first.rank is not None and second.rank is not None:
            return (first.rank > second.rank) - (first.rank < second.rank)
        return self.known.sign(first.frac - second.frac)

    def later(self, first: Station, second: Station) -> Station:
        sign = self.order(first, second)
        if sign is None:
            raise open_order(first.expr, second.expr)
        return first if sign > 0 else second

    def require_order(self, stations: list[Station]) -> None:
        """Raises unless each of these has its place in the chain."""
        for station in stations:
            if station.rank is None:
                for other in self.chain:
                    self.later(other, station)

    def open_step(self, point: Station, switch: Station) -> Frac:
        """A stand-in for <point - switch>^0 where the order is open; it may yet cancel."""
        for flag, pair in self.open_steps.items():
            if pair == (point, switch):
                return self.field(flag)
        flag = Dummy("step", real=True)
        self.open_steps[flag] = point, switch
        return self.field(flag)

    def settled(self, value: Frac) -> Frac:
        """The value itself, provided that it depends on no open order."""
        if self.open_steps:
            for atom in value.atoms():
                if atom in self.open_steps:
                    point, switch = self.open_steps[atom]
                    raise open_order(switch.expr, point.expr)
        return value
