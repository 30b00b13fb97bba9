"""Units. Pint is asked about one unit name at a time, and is imported only then.

The number and the arrangement of the names are read here, because Pint takes `2,5 m` for 25 m,
`Nm` for a yarn count and `lb` for a mass, and refuses `N-m`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any

from sympy import Expr, Mul, Rational, S, pi

from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension

#: Names that are taken for units after a number anywhere. In [values], every name is.
ORDINARY = frozenset(
    "m mm cm km um µm in inch inches ft foot feet yd metre metres meter meters "
    "N kN MN mN lbf lb lbs kip kips kgf Nm kNm Nmm kNmm MNm "
    "Pa kPa MPa GPa psi ksi kpsi Mpsi Msi psf ksf J kJ mJ W kW MW hp "
    "rad mrad deg degree degrees ° rev rpm mHz Hz kHz MHz GHz hertz kilohertz "
    "s ms min kg % KN KNm KPa Mpa Gpa".split()
)
_COMPOUND = {force + arm: (force, arm) for force in ("N", "kN", "MN") for arm in ("m", "mm")}
_COMPOUND["KNm"] = _COMPOUND["kNm"]
_SPELLING = {
    "lb": "lbf",
    "lbs": "lbf",
    "kips": "kip",
    "°": "deg",
    "degree": "deg",
    "degrees": "deg",
    "inch": "in",
    "inches": "in",
    "um": "µm",
    "KN": "kN",
    "KPa": "kPa",
    "Mpa": "MPa",
    "Gpa": "GPa",
}
_FOR_PINT = {
    "in": "inch",
    "rev": "turn",
    "Msi": "Mpsi",
    "%": "percent",
    "psf": "lbf / ft ** 2",
    "ksf": "kip / ft ** 2",
}
_ATOM = re.compile(
    r"(?:sqrt\((?P<root>[A-Za-z]+)\)|(?P<name>[A-Za-zµ]+|°|%)"
    r"(?:(?P<digit>[2-6])|\^(?P<power>-?\d(?:\.\d)?|\(-?\d(?:/[1-9]|\.\d)?\)))?)(?![\w'^])"
)
_JOINT = re.compile(r" *[*/] *|[-.]| +")


@dataclass(frozen=True)
class Unit:
    """Unit names with their powers."""

    parts: tuple[tuple[str, Fraction], ...] = ()

    @classmethod
    def named(cls, name: str) -> Unit:
        names = _COMPOUND.get(name, (_SPELLING.get(name, name),))
        return cls(tuple((part, Fraction(1)) for part in names))

    def __mul__(self, other: Unit) -> Unit:
        powers = dict(self.parts)
        for name, power in other.parts:
            powers[name] = powers.get(name, Fraction()) + power
        return Unit(tuple((name, power) for name, power in powers.items() if power))

    def __pow__(self, n: dim.Power) -> Unit:
        return Unit(tuple((name, power * n) for name, power in self.parts if n))

    @cached_property
    def scale(self) -> Expr:
        """Its exact size in coherent SI."""
        return Mul(*(_definition(name)[0] ** Rational(power) for name, power in self.parts))

    @cached_property
    def dimension(self) -> Dimension:
        product = dim.NUMBER
        for name, power in self.parts:
            product *= _definition(name)[1] ** power
        return product

    def __str__(self) -> str:
        def joined(side: int) -> list[str]:
            powers = [(name, power * side) for name, power in self.parts if power * side > 0]
            return [name if n == 1 else f"{name}^{float(n):g}" for name, n in powers]

        above, below = "*".join(joined(1)), "".join(f"/{part}" for part in joined(-1))
        return (above or "1") + below if self.parts else ""


def scan_unit(text: str, start: int, accept: Callable[[str], bool]) -> tuple[Unit, int] | None:
    """The longest run of accepted unit names at `start`, and where it ends."""
    unit, end, side = Unit(), start, 1
    while (atom := _ATOM.match(text, start)) and accept(name := atom["name"] or atom["root"]):
        power = "1/2" if atom["root"] else atom["digit"] or (atom["power"] or "1").strip("()")
        last = Unit.named(name).parts
        unit *= Unit((*last[:-1], (last[-1][0], Fraction(power)))) ** side
        end = atom.end()
        if not (joint := _JOINT.match(text, end)):
            break
        side = -1 if "/" in joint[0] else 1 if "*" in joint[0] else side
        start = joint.end()
    return (unit, end) if end > start or unit.parts else None


@cache
def _registry() -> Any:
    import pint  # noqa: PLC0415  (slow to load)

    return pint.UnitRegistry(non_int_type=Fraction)


def _prefixed(name: str) -> tuple[Expr, str]:
    """The size of its prefix, and the rest. Pint's hertz is 1/s, and ours counts turns."""
    registry = _registry()
    prefix, stem, _ = next(iter(registry.parse_unit_name(name)), ("", name, ""))
    size = registry.Quantity(Fraction(1), prefix + stem).m_as(stem)
    return Rational(size), "turn / s" if stem == "hertz" else stem


@cache
def _definition(name: str) -> tuple[Expr, Dimension]:
    import pint  # noqa: PLC0415  (slow to load)

    if name.rstrip("s") == "ton":
        raise InputError('"ton" has three sizes. Write the force in kN, kip or lbf.')
    try:
        prefix, stem = _prefixed(_FOR_PINT.get(name, name))
        base = _registry().Quantity(Fraction(1), stem).to_base_units()
        powers = {str(unit): Fraction(power) for unit, power in base.unit_items()}
    except (pint.PintError, ValueError, TypeError, AttributeError):
        powers = {"unknown": Fraction(1)}
    mass, length, time, turns = (
        powers.pop(u, Fraction()) for u in ("kilogram", "meter", "second", "radian")
    )
    if powers:
        raise InputError(f"{quoted(name)} is not a unit of mechanics. {suggest(name, ORDINARY)}")
    scale = Rational(base.magnitude)
    if turns and scale.q > 10**30:  # Pint holds pi as 50 digits
        scale = Rational((scale / pi).evalf(45)).limit_denominator(10**9) * pi
    return prefix * scale, Dimension(mass, length - mass, time + 2 * mass, angle=bool(turns))


class UnitSystem:
    """The units in which to show values: the user's own, or else built from them."""

    def __init__(self, used: Iterable[Unit] = ()) -> None:
        self.used = list(dict.fromkeys(used))
        self._names = names = [Unit.named(name) for unit in self.used for name, _ in unit.parts]
        customary = any(
            str(unit) in ("in", "ft", "psi", "ksi", "kpsi", "Mpsi", "lbf", "kip") for unit in names
        )
        self.force = self._first(dim.FORCE, names) or Unit.named("lbf" if customary else "N")
        self.length = self._first(dim.LENGTH, names) or Unit.named("in" if customary else "m")
        self._small_length = Unit.named("in" if customary else "mm")
        self.stress = Unit.named("psi" if customary else "MPa")

    def _first(self, dimension: Dimension, more: Iterable[Unit] = ()) -> Unit | None:
        fitting = (u for u in (*self.used, *more) if u.dimension == dimension)
        return next((u for u in fitting if u.dimension.angle == dimension.angle), None)

    def coherent(self, dimension: Dimension) -> Unit:
        """Built from the force and length units alone."""
        angle = Unit.named("rad") if dimension.angle and not dimension.force else Unit()
        time = Unit.named("s") ** dimension.time
        return angle * self.force**dimension.force * self.length**dimension.length * time

    def preferred(self, dimension: Dimension, size: float | None = None) -> Unit:
        """Of several that the user wrote, the one that suits a value of this size in SI."""
        own = [u for u in self.used if u.dimension == dimension != dim.NUMBER]
        if dimension == dim.LENGTH:  # the m of N*m alone is no choice of metres for a diameter
            small = [] if own else [self.length, self._small_length]
            own += [u for u in self._names if u.dimension == dimension] + small
        if size and own and dimension != dim.STRESS:
            own.sort(key=lambda unit: -float(unit.scale))
            return next((unit for unit in own if abs(size) >= 0.5 * float(unit.scale)), own[-1])
        if dimension == dim.STRESS:  # the unit of a modulus is too large for a stress
            stresses = [u for u in self.used if u.dimension == dimension and u.scale < 10**8]
            return stresses[0] if stresses else self.stress
        if dimension.force in (2, 3) and dimension == dim.STRESS**dimension.force:
            return self.preferred(dim.STRESS) ** dimension.force
        if dimension == dim.NUMBER and not dimension.angle:
            return Unit()
        return self._first(dimension) or self.coherent(dimension)


SI = UnitSystem()


@lru_cache(maxsize=64)
def system_of(used: tuple[Unit, ...]) -> UnitSystem:
    return UnitSystem(used) if used else SI


def si_name(dimension: Dimension) -> str | None:
    """The coherent SI unit, or None for a pure number."""
    special = {
        dim.STRESS: "Pa",
        dim.POWER: "W",
        dim.STRESS * dim.LENGTH ** Fraction(1, 2): "Pa*m^0.5",
    }
    return special.get(dimension) or str(SI.coherent(dimension)) or None


def unmarked(expr: Expr, system: UnitSystem = SI) -> Expr:
    """A parsed expression with its quantities as plain numbers in the system's coherent units."""
    if system is SI:
        return expr.xreplace(dict.fromkeys(dim.MARKS, S.One))
    sizes = 1 / system.force.scale, 1 / system.length.scale, S.One
    return expr.xreplace(dict(zip(dim.MARKS, sizes, strict=True)))
