"""Notches: where each gets its Kt, and the section that its nominal stress refers to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import Any, ClassVar

from sympy import Expr, Max, Rational, S, pi, sqrt

from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.core.tables import Choice
from symmech.errors import InputError, located
from symmech.notation import dimensions as dim
from symmech.strength.fatigue import ellipse
from symmech.strength.fatigue.lookup import LOOKUPS
from symmech.strength.fatigue.tables import KtTable, table


@dataclass(frozen=True)
class Notch:
    name: str
    words: str  # with {} for each size
    sizes: tuple[Expr, ...]
    ratios: tuple[Expr, ...] = ()  # the arguments of its tables
    #: Kt in tension, for a notch that has a formula.
    formula: Expr | None = None
    #: The diameter of the solid round section at the notch.
    diameter: Expr | None = None
    #: Nominal stress for a unit load, where the notch cuts into the section.
    net: Mapping[str, Expr] = field(default_factory=dict)

    def table(self, mode: str) -> KtTable | None:
        return table(f"{self.name}_{mode}") if f"{self.name}_{mode}" in LOOKUPS else None

    def covers(self, mode: str) -> bool:
        return mode == "axial" if self.formula is not None else self.table(mode) is not None

    def factor(self, mode: str, values: Mapping[Expr, Expr]) -> Expr:
        """Kt. It is refused if these values put the notch outside its table."""
        if not self.covers(mode):
            raise InputError(
                f"there is no Kt for the notch {self.name} under {mode} load. Give that load its "
                "own Kt or Kf."
            )
        data = self.table(mode)
        if data is None:
            assert self.formula is not None
            return self.formula
        point = self.point(values)
        if point and data.read(point) is None:
            raise InputError(
                f"{data.gap(point)}, and Kt is never extrapolated. Change the notch, or give "
                "the load its own Kt."
            )
        return LOOKUPS[data.name](*self.ratios)

    def point(self, values: Mapping[Expr, Expr]) -> list[Fraction]:
        """Its place in its tables; empty if a value is missing."""
        ratios = [ratio.xreplace(values) for ratio in self.ratios]
        return [_exact(ratio) for ratio in ratios] if all(r.is_comparable for r in ratios) else []

    def limits(self, mode: str) -> list[tuple[Expr, str]]:
        """What must not be negative for the table to have a value."""
        data, found = self.table(mode), []
        for low, ratio, high, words in self.ranges(mode):
            found += [(ratio - low, words), (high - ratio, words)]
        for cell in data.empty if data else ():
            assert data is not None
            clear = [
                side * (ratio - _end(axis.points[index + side]))
                for axis, ratio, index in zip(data.axes, self.ratios, cell, strict=True)
                for side in (-1, 1)
                if 0 <= index + side < len(axis.points) and axis.points[index + side] != inf
            ]
            found.append((Max(*clear, evaluate=False), data.blank(cell)))
        return [
            (room, words) for room, words in found if room.free_symbols and not room.has(S.Infinity)
        ]

    def ranges(self, mode: str) -> list[tuple[Expr, Expr, Expr, str]]:
        """Each ratio between the ends of its table, with the words for when it is not."""
        data = self.table(mode)
        if data is None:
            return []
        return [
            (Rational(axis.points[0]), ratio, _end(axis.points[-1]), data.covers(axis))
            for axis, ratio in zip(data.axes, self.ratios, strict=True)
        ]


def _exact(ratio: Expr) -> Fraction:
    number = ratio if ratio.is_Rational else Rational(ratio.evalf(30))
    return Fraction(number.p, number.q)


def _end(point: Any) -> Expr:
    return S.Infinity if point == inf else Rational(point)


def _lengths(scope: Scope, part: Any, *keys: str) -> tuple[Expr, ...]:
    return tuple(scope.positive(getattr(part, key), dim.LENGTH, f"notch.{key}") for key in keys)


def _smaller(scope: Scope, small: Expr, large: Expr, key: str, other: str) -> None:
    refusal = f"notch.{key}: it must be less than {other}. Correct one of them."
    scope.require(small, large, refusal.__str__)


@dataclass(frozen=True)
class _Shoulder:
    name: ClassVar[str] = "shoulder"
    words: ClassVar[str] = "a shoulder from diameter {} to {}, with a fillet of radius {}"
    large_diameter: Value
    small_diameter: Value
    radius: Value

    def read(self, scope: Scope) -> Notch:
        sizes = D, d, r = _lengths(scope, self, "large_diameter", "small_diameter", "radius")
        _smaller(scope, d, D, "small_diameter", "large_diameter")
        ratios = (D / d).cancel(), (r / d).cancel()
        return Notch(self.name, self.words, sizes, ratios, diameter=d)


class _Groove(_Shoulder):
    name, words = "groove", "a groove from diameter {} to {}, of root radius {}"


@dataclass(frozen=True)
class _PlateHole:
    width: Value
    diameter: Value
    thickness: Value = None

    def read(self, scope: Scope) -> Notch:
        b, d = _lengths(scope, self, "width", "diameter")
        _smaller(scope, d, b, "diameter", "width")
        words, ratios = "a plate of width {} with a central hole of diameter {}", (d / b).cancel()
        if self.thickness is None:
            return Notch("plate_hole", words, (b, d), (ratios,))
        (t,) = _lengths(scope, self, "thickness")
        net = {"axial": 1 / ((b - d) * t)}
        return Notch("plate_hole", words + ", {} thick", (b, d, t), (ratios,), net=net)


@dataclass(frozen=True)
class _CrossHole:
    shaft_diameter: Value
    diameter: Value

    def read(self, scope: Scope) -> Notch:
        D, d = _lengths(scope, self, "shaft_diameter", "diameter")
        _smaller(scope, 2 * d, D, "diameter", "half of shaft_diameter")
        # The hole lies in the plane of bending, and takes away a strip d wide and D high.
        second_moment = pi * D**4 / 64 - d * D**3 / 12
        net = {"bending": D / 2 / second_moment}
        words = "a shaft of diameter {} with a cross hole of diameter {}"
        return Notch("cross_hole", words, (D, d), ((d / D).cancel(),), net=net)


@dataclass(frozen=True)
class _EllipticalHole:
    across: Value
    along: Value

    def read(self, scope: Scope) -> Notch:
        sizes = _lengths(scope, self, "across", "along")
        words = (
            "an elliptical hole in a wide plate, with semi-axes {} across the load and {} along it"
        )
        return Notch("elliptical_hole", words, sizes, formula=ellipse.factor(*sizes))


@dataclass(frozen=True)
class _EdgeNotch:
    depth: Value
    radius: Value

    def read(self, scope: Scope) -> Notch:
        sizes = a, r = _lengths(scope, self, "depth", "radius")
        words = "a small edge notch of depth {} and root radius {}"
        return Notch("edge_notch", words, sizes, formula=ellipse.factor(a, sqrt(a * r)))


_NOTCHES = Choice(
    {
        "shoulder": (_Shoulder, None),
        "groove": (_Groove, None),
        "plate_hole": (_PlateHole, None),
        "cross_hole": (_CrossHole, None),
        "elliptical_hole": (_EllipticalHole, None),
        "edge_notch": (_EdgeNotch, None),
    }
)


def read_notch(raw: Any, scope: Scope) -> Notch:
    with located("notch"):
        part = _NOTCHES.one(raw)
    return part.read(scope)


def keep_within_table(notch: Notch, mode: str, scope: Scope) -> None:
    """Refuses ratios outside the table, and assumes that symbolic ones are inside."""
    with located("notch"):
        notch.factor(mode, {})
    for low, ratio, high, words in notch.ranges(mode):
        refusal = f"notch: {words}, and Kt is never extrapolated. Change the notch, or give Kt."
        ends = [(low, ratio), (ratio, high)] if high.is_finite else [(low, ratio)]
        new = [
            scope.require(*pair, refusal.__str__, strict=False, state=False)
            for pair in ends
            if ratio.free_symbols
        ]
        if any(new):
            upper = ("<=", high) if high.is_finite else ()
            scope.stated.append((low, "<=", ratio, *upper))
