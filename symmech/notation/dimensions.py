"""Physical dimensions, as powers of force, length and time. Angles are pure numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from sympy import (
    Abs,
    Dummy,
    Expr,
    Integral,
    Max,
    Min,
    Piecewise,
    Rational,
    S,
    SingularityFunction,
    atan2,
)

from symmech.errors import InputError

#: One newton, metre and second. A parsed quantity carries them until its dimension is checked.
MARKS = tuple(Dummy(name, dummy_index=1, positive=True) for name in ("newton", "metre", "second"))
Power = int | Fraction


@dataclass(frozen=True)
class Dimension:
    force: Power = 0
    length: Power = 0
    time: Power = 0
    angle: bool = field(default=False, compare=False)  # decides only how a value is shown

    @property
    def powers(self) -> tuple[Power, Power, Power]:
        return self.force, self.length, self.time

    def __mul__(self, other: Dimension) -> Dimension:
        powers = self.force + other.force, self.length + other.length, self.time + other.time
        return Dimension(*powers, angle=self.angle != other.angle)

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __pow__(self, n: Power) -> Dimension:
        return Dimension(self.force * n, self.length * n, self.time * n, self.angle and abs(n) == 1)

    @property
    def marks(self) -> Expr:
        newton, metre, second = (m ** Rational(n) for m, n in zip(MARKS, self.powers, strict=True))
        return newton * metre * second

    def __str__(self) -> str:
        if self in _NAMES:
            return _NAMES[self]
        named = zip(("force", "length", "time"), self.powers, strict=True)
        return " * ".join(name if n == 1 else f"{name}^{n}" for name, n in named if n)


NUMBER = Dimension()
ANGLE = Dimension(angle=True)
FORCE, LENGTH, TIME = Dimension(force=1), Dimension(length=1), Dimension(time=1)
AREA, SECOND_MOMENT = LENGTH**2, LENGTH**4
MOMENT, INTENSITY, STRESS, RIGIDITY = FORCE * LENGTH, FORCE / LENGTH, FORCE / AREA, FORCE * AREA
POWER, SPEED = MOMENT / TIME, ANGLE / TIME

_NAMES = {
    NUMBER: "a pure number",
    FORCE: "a force",
    LENGTH: "a length",
    TIME: "a time",
    AREA: "an area",
    LENGTH**3: "a length cubed",
    SECOND_MOMENT: "a second moment of area (length^4)",
    MOMENT: "a moment (force * length)",
    INTENSITY: "a force per length",
    STRESS: "a stress (force / length^2)",
    RIGIDITY: "a rigidity (force * length^2)",
    POWER: "a power",
    SPEED: "a rotational speed",
    FORCE * TIME**2 / LENGTH: "a mass",
}
_MARKED = dict(zip(MARKS, (FORCE, LENGTH, TIME), strict=True))


def dimension_of(expr: Expr, known: Mapping[Expr, Dimension]) -> Dimension | None:
    """None if it rests on a symbol of unknown dimension. Raises if unlike things are added."""
    if expr.is_Symbol:
        return _MARKED.get(expr) or known.get(expr)
    if expr is S.Zero or expr is S.Infinity:
        return None
    if expr.is_Atom:
        return NUMBER
    if isinstance(expr, Integral):
        variable, *ends = expr.limits[-1]
        step = next(filter(None, (dimension_of(end, known) for end in ends)), None)
        inner = step and dimension_of(expr.function, {**known, variable: step})
        return inner * step if inner and step else None
    if isinstance(expr, SingularityFunction):
        return dimension_of((expr.args[0] - expr.args[1]) ** expr.args[2], known)
    args = [value for value, _ in expr.args] if isinstance(expr, Piecewise) else expr.args
    parts = [dimension_of(arg, known) for arg in args]
    if expr.is_Mul:
        product = NUMBER
        for part in parts:
            if part is None:
                return None
            product *= part
        return product
    if expr.is_Pow:
        if expr.exp.is_Rational:
            return parts[0] and parts[0] ** Fraction(expr.exp.p, expr.exp.q)
        return NUMBER if parts[0] == NUMBER else None
    found = list(dict.fromkeys(part for part in parts if part))
    if expr.is_Add or isinstance(expr, (Abs, Max, Min, Piecewise, atan2)):
        if len(found) > 1:
            raise InputError(
                f"it adds {found[0]} to {found[1]}. Give every term the same dimension."
            )
        return ANGLE if isinstance(expr, atan2) else found[0] if found else None
    if any(part != NUMBER for part in found):
        raise InputError(
            f"{expr.func.__name__}() needs a pure number, not "
            f"{next(p for p in found if p != NUMBER)}. "
            "Divide its argument by a quantity of that dimension."
        )
    return NUMBER


def infer(expr: Expr, dimension: Dimension | None, known: dict[Expr, Dimension]) -> None:
    """Add to `known` what follows from the expression having this dimension."""
    if dimension is None:
        dimension = dimension_of(expr, known)
    if expr.is_Symbol:
        if dimension and expr not in _MARKED:
            known.setdefault(expr, dimension)
    elif expr.is_Add or isinstance(expr, (Abs, Max, Min)):
        for arg in expr.args:
            infer(arg, dimension, known)
    elif expr.is_Pow:
        whole = dimension and expr.exp.is_Rational
        infer(
            expr.base,
            dimension ** Fraction(expr.exp.q, expr.exp.p) if dimension and whole else None,
            known,
        )
    elif expr.is_Mul:
        for arg in expr.args:
            infer(arg, None, known)
        unknown = [arg for arg in expr.args if dimension_of(arg, known) is None]
        if dimension and len(unknown) == 1:
            for arg in expr.args:
                dimension /= dimension_of(arg, known) or NUMBER
            infer(unknown[0], dimension, known)
    elif expr.is_Function and not isinstance(expr, (SingularityFunction, Piecewise, atan2)):
        for arg in expr.args:
            infer(arg, ANGLE if arg.is_Symbol else NUMBER, known)
