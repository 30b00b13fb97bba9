"""Points, directions and lengths. A length is a square root, so its sign must be proved."""

from __future__ import annotations

from functools import reduce

from sympy import Expr, S, cos, cot, csc, expand_trig, pi, sec, sin, sqrt, tan

from symmech.algebra.echelon import reciprocal
from symmech.algebra.frac import Frac
from symmech.algebra.line import open_order, sides_of
from symmech.algebra.tidy import Tidier
from symmech.core.scope import Role, Scope
from symmech.errors import InputError, quoted
from symmech.frames.vectors import AXES, Vector
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.numeric import precise

_RATIOS = {
    tan: lambda a: sin(a) / cos(a),
    cot: lambda a: cos(a) / sin(a),
    sec: lambda a: 1 / cos(a),
    csc: lambda a: 1 / sin(a),
}


def in_sines(expr: Expr) -> Expr:
    """In sines and cosines of single angles, whose identities the field knows."""
    if expr.is_Atom:
        return expr
    for ratio, meaning in _RATIOS.items():
        if expr.has(ratio):
            expr = expr.replace(ratio, meaning)
    waves = [f for f in expr.atoms(sin, cos) if f.free_symbols and _is_short(f.args[0])]
    return expr.xreplace({f: expand_trig(f) for f in waves}) if waves else expr


def _is_short(angle: Expr) -> bool:
    terms = [term.as_coeff_Mul() for term in angle.as_ordered_terms()]
    return len(terms) <= 3 and all(abs(n) <= 4 and rest.is_Atom for n, rest in terms)


def read_vector(
    scope: Scope,
    raw: object,
    size: Dimension | None,
    key: str,
    role: Role = None,
    named: bool = False,
) -> Vector:
    if not isinstance(raw, tuple) or len(raw) not in (2, 3):
        axes = '"x", "y", "z" or ' if named else ""
        typed = f"[{', '.join(map(str, raw))}]" if isinstance(raw, tuple) else raw
        raise InputError(
            f"{key}: expected {axes}a list of two or three components, such as [0, 1], not "
            f"{quoted(typed)}."
        )
    parts = [scope.field(in_sines(scope.read(part, size, key, role=role))) for part in raw]
    return Vector(*parts, *[scope.field.zero] * (3 - len(parts)))


def named_axis(scope: Scope, word: object) -> Vector | None:
    """The unit vector for "x", "+y", "-z" and the like; else None."""
    text = str(word).strip().lower().replace("−", "-")
    sign, name = (-1, text[1:]) if text.startswith("-") else (1, text.removeprefix("+"))
    return Vector.axis(scope.field, AXES.index(name)) * sign if name in tuple(AXES) else None


def read_direction(scope: Scope, raw: object, key: str) -> Vector:
    """A unit vector, from an axis or from components."""
    found = None if isinstance(raw, tuple) else named_axis(scope, raw)
    if found is None:
        vector = read_vector(scope, raw, None, key, named=True)
        if vector.is_zero():
            raise InputError(f"{key}: every component is zero. Give a direction.")
        found = unit(scope, vector)
    return found


def unit(scope: Scope, vector: Vector) -> Vector:
    return vector * reciprocal(length(scope, vector, insist=False))


def length(scope: Scope, vector: Vector, insist: bool = True) -> Frac:
    """A factor of open sign is settled or refused; unless `insist`, it stays under a root."""
    field, parts = scope.field, [part for part in vector if part]
    shared = parts[0]
    if len(parts) > 1:
        tops, bottoms = zip(*(part.parts() for part in parts), strict=True)
        below = reduce(lambda a, b: a * b / a.gcd(b), bottoms)
        shared = field.quotient(reduce(lambda a, b: a.gcd(b), tops), below)
    rest = sum(((part / shared) ** 2 for part in parts), field.zero)
    root = field(sqrt(rest.expr, evaluate=False)) if rest - 1 else rest
    if sign := scope.known.sign(shared):
        return shared * root * sign
    content, factors = shared.factors()
    for factor, power in factors:
        sign = scope.known.sign(factor) if power % 2 else 1
        if not sign and not insist:
            return field(sqrt(vector.dot(vector).expr, evaluate=False))
        root *= (factor * (sign or _settled(scope, factor))) ** power
    return root * field.number(abs(content))


def assumed_sign(scope: Scope, value: Frac) -> int:
    """An open sign is taken as positive, unless the values say otherwise. That is stated."""
    sign = scope.known.sign(value)
    if sign is None:
        sign = -1 if _is_negative_by_values(scope, value.expr) else 1
        scope.require(*sides_of((value * sign).expr), str)
    return sign


def _is_negative_by_values(scope: Scope, expr: Expr) -> bool:
    return expr.free_symbols <= set(scope.values) and precise.evaluate(expr, scope.values) < 0


def _settled(scope: Scope, factor: Frac) -> int:
    """An angle in a sketch is acute unless its value says otherwise. That is stated."""
    wave = factor.expr
    if isinstance(wave, (sin, cos)):
        angle, bound = wave.args[0], pi if isinstance(wave, sin) else pi / 2
        other = _is_negative_by_values(scope, wave)
        lower, upper = (bound, bound + pi) if other else (S.Zero, bound)
        gaps = [scope.field(gap) for gap in (angle - lower, upper - angle)]
        if all(assumed_sign(scope, gap) == 1 for gap in gaps) and (
            sign := scope.known.sign(factor)
        ):
            return sign
    raise open_order(*sides_of(factor.expr))


def shown_point(scope: Scope, point: Vector) -> str:
    parts = list(point)[: 3 if point.z else 2]
    return f"({', '.join(scope.show(Tidier(scope.known)(part), dim.LENGTH) for part in parts)})"
