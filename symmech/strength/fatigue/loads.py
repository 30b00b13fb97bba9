"""One fluctuating load or stress, as typed and as read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sympy import Abs, Expr, S

from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.core.tables import build
from symmech.errors import InputError, located
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.numeric import precise

MODES = ("axial", "bending", "torsion")
WHEN = {"axial": "under axial load", "bending": "in bending", "torsion": "in torsion"}
#: Each key's mode of loading, its dimension, and its name in a sentence.
KEYS = {
    "axial_force": ("axial", dim.FORCE, "axial force"),
    "axial_stress": ("axial", dim.STRESS, "nominal axial stress"),
    "moment": ("bending", dim.MOMENT, "bending moment"),
    "bending_stress": ("bending", dim.STRESS, "nominal bending stress"),
    "torque": ("torsion", dim.MOMENT, "torque"),
    "shear_stress": ("torsion", dim.STRESS, "nominal shear stress"),
}
_LARGEST_FACTOR = 2  # a surface treatment may lift a factor above 1; 85 is a slip for 0.85


@dataclass(frozen=True)
class _Typed:
    max: Value = None
    min: Value = None
    mean: Value = None
    alternating: Value = None
    Kt: Value = None
    Kf: Value = None
    q: Value = None
    load_factor: Value = None


@dataclass(frozen=True)
class Load:
    key: str
    mode: str
    dimension: Dimension
    mean: Expr
    alternating: Expr  # never negative
    extremes: tuple[Expr, Expr] | None  # greatest and least, if it was given by them
    Kt: Expr | None
    Kf: Expr | None
    q: Expr | None
    load_factor: Expr | None

    @property
    def is_stress(self) -> bool:
        return self.dimension == dim.STRESS


def read_load(raw: Any, key: str, scope: Scope) -> Load:
    if isinstance(raw, tuple):
        raise InputError(f"{key}: write its range as a table, {{ max = ..., min = ... }}.")
    with located(key):
        typed = build(_Typed, raw) if isinstance(raw, Mapping) else _Typed(mean=raw)
    if typed.Kf is not None and typed.q is not None:
        raise InputError(f"{key}: Kf follows from q. Give one of them.")
    mode, dimension, _ = KEYS[key]
    load = Load(
        key,
        mode,
        dimension,
        *_cycle(typed, key, dimension, scope),
        _concentration(typed.Kt, f"{key}.Kt", scope),
        _concentration(typed.Kf, f"{key}.Kf", scope),
        read_sensitivity(typed.q, f"{key}.q", scope),
        None
        if typed.load_factor is None
        else read_factor(typed.load_factor, f"{key}.load_factor", scope),
    )
    if load.Kt is not None and load.Kf is not None and scope.known.sign(load.Kf - load.Kt) == 1:
        raise InputError(f"{key}.Kf: it cannot exceed Kt. Correct one of them.")
    return load


def _cycle(
    typed: _Typed, key: str, dimension: Dimension, scope: Scope
) -> tuple[Expr, Expr, tuple[Expr, Expr] | None]:
    given = {
        word: scope.read(getattr(typed, word), dimension, f"{key}.{word}", role="load")
        for word in ("max", "min", "mean", "alternating")
        if getattr(typed, word) is not None
    }
    if given and given.keys() <= {"mean", "alternating"}:
        amplitude = scope.known.magnitude(given.get("alternating", S.Zero))
        return given.get("mean", S.Zero), amplitude, None
    if given.keys() != {"max", "min"}:
        raise InputError(f'{key}: give both "max" and "min", or else "mean" and "alternating".')
    high, low = given["max"], given["min"]
    sign = scope.known.sign(high - low)
    if sign is None and _may_assume(high - low, scope):
        scope.require(low, high, str, strict=False)
        sign = 1
    if sign is None:
        return (high + low) / 2, Abs(high - low) / 2, None
    # Either order describes the same cycle, and a negative load swaps them.
    high, low = (low, high) if sign < 0 else (high, low)
    return (high + low) / 2, (high - low) / 2, (high, low)


def _may_assume(gap: Expr, scope: Scope) -> bool:
    """Whether max > min can be taken as meant: it fixes no symbol's sign, and suits the values."""
    if gap.free_symbols <= set(scope.values):
        return bool(gap.is_Add and precise.evaluate(gap, scope.values) >= 0)
    return bool(gap.is_Add) and scope.known.sign(gap.xreplace(scope.values)) != -1


def _concentration(raw: Value, key: str, scope: Scope) -> Expr | None:
    if raw is None:
        return None
    value = scope.read(raw, dim.NUMBER, key)
    refusal = f"{key}: a notch cannot lower the stress. Give 1 or more."
    scope.require(S.One, value, refusal.__str__, strict=False)
    return value


def read_sensitivity(raw: Value, key: str, scope: Scope) -> Expr | None:
    if raw is None:
        return None
    value = scope.read(raw, dim.NUMBER, key)
    refusal = f"{key}: a notch sensitivity lies between 0 and 1. Correct it."
    scope.require(S.Zero, value, refusal.__str__, strict=False)
    scope.require(value, S.One, refusal.__str__, strict=False)
    return value


def read_factor(raw: Value, key: str, scope: Scope) -> Expr:
    value = scope.positive(raw, dim.NUMBER, key)
    if scope.known.sign(value - _LARGEST_FACTOR) == 1:
        raise InputError(
            f"{key}: it multiplies the endurance limit, and {scope.show(value)} is far too large. "
            "Give a fraction, such as 0.85."
        )
    return value
