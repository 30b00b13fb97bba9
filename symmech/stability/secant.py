"""A column under an eccentric load, and the secant formula.

Measured from the line of the load, the column's offset w obeys w'' + m^2 w = 0, with
m^2 = P / EI. It is the eccentricity where the load is applied, and level at a fixed base.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

from sympy import Dummy, Expr, S, Symbol, cos, sec, sin, tan

from symmech.algebra import build
from symmech.algebra.computed import computed
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.linear import Elimination, Form
from symmech.algebra.precision import mp
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.notation.display import label
from symmech.notation.operations import X
from symmech.numeric import precise
from symmech.numeric.bracketing import crossing


@dataclass(frozen=True)
class Bow:
    """w / e = `sine` sin(m x) + `cosine` cos(m x), with `peak` its greatest value."""

    sine: Expr
    cosine: Expr
    peak: Expr


def bow(ends: tuple[str, str], angle: Expr) -> Bow:
    """`angle` is m times the distance from the peak to a loaded end."""
    field, turn = Field(), Dummy(positive=True)
    s, c = field(sin(turn)), field(cos(turn))
    start, reached = (field.zero, field.one), (s, c)
    places = (start, reached if "fixed" in ends else (s * c * 2, c * c - s * s))
    system = Elimination(field)
    for end, (sine, cosine) in zip(ends, places, strict=True):
        level: Form = {"A": cosine, "B": -sine}
        loaded: Form = {"A": sine, "B": cosine, None: -field.one}
        system.impose(level if end == "fixed" else loaded)
    a, b = system.values("AB").values()
    sine, cosine = start if ends[0] == "fixed" else reached

    def shown(value: Frac) -> Expr:
        # Each is a polynomial in the sine, over at most one cosine.
        if value.parts()[1].is_one():
            return value.expr.xreplace({turn: angle})
        powers = enumerate((value * c).coefficients(sin(turn)))
        waves = sec(angle, evaluate=False), tan(angle, evaluate=False)
        return sum(k.expr * waves[n] for n, k in powers)

    return Bow(shown(a), shown(b), shown(a * sine + b * cosine))


def offset(found: Bow, phase: Expr) -> Expr:
    """w / e, where m x is `phase`."""
    terms = (found.sine, sin(phase, evaluate=False)), (found.cosine, cos(phase, evaluate=False))
    return build.total(build.product(S.One, pair) for pair in terms if pair[0] != 0)


def bow_steps(
    scope: Scope,
    ends: tuple[str, str],
    length: Expr,
    rate: Expr,
    e: Expr,
    equivalent: bool,
    named: dict[Expr, Expr],
) -> list[Step]:
    m: Symbol = scope.symbols.unused("m", "mu")
    a, b = scope.symbols.unused("K_1"), scope.symbols.unused("K_2")
    found = bow(ends, scope.tidy(m * length / (1 if "fixed" in ends else 2)))
    constants = {a: e * found.sine, b: e * found.cosine}
    general = a * sin(m * X) + b * cos(m * X)
    shape = general.xreplace(constants)
    known = {m: rate.xreplace(named), **named}
    meanings: dict[Any, Any] = known | {key: v.xreplace(known) for key, v in constants.items()}
    for order in range(3):
        meanings["w" + "'" * order] = partial(_at, shape.diff(X, order).xreplace(known))
    conditions = [
        equation(label("w'", at), 0, note="no slope at the fixed end")
        if end == "fixed"
        else equation(label("w", at), e, note="the load is offset here")
        for end, at in zip(ends, (S.Zero, length), strict=True)
    ]
    reason = say(
        "{}Let {} be the distance from the line of the load to the bent axis. The bending moment "
        "is the load times {}.",
        say("Take the pinned column of the effective length {}. ", length) if equivalent else "",
        label("w", X),
        label("w", X),
    )
    law = equation(label("w''", X) + m**2 * label("w", X), 0)
    return [
        step(
            "Eccentric load",
            reason,
            [law, equation(m, rate), equation(label("w", X), general)],
            meanings=meanings,
        ),
        step(
            "End conditions",
            "The two conditions give the constants, for any load below Euler's.",
            [*conditions, *(equation(*pair) for pair in constants.items())],
            meanings=meanings,
        ),
    ]


def _at(shape: Expr, x: Expr) -> Expr:
    return shape.xreplace({X: x})


def yield_share(ratio: Expr, squash: Expr) -> Expr:
    """P / (S_y A) at first yield, for the numbers e c / k^2 and S_y A / P_Euler."""
    return computed(partial(_yield_share, ratio, squash))


def _yield_share(ratio: Expr, squash: Expr) -> Any:
    offset, weight = (precise.evaluate(n, {}, mp.dps + 5) for n in (ratio, squash))

    def margin(share: Any) -> Any:
        """The secant formula times its cosine, which falls steadily and has no pole."""
        return (1 - share) * mp.cos(mp.pi / 2 * mp.sqrt(share * weight)) - offset * share

    return crossing(margin, 0, min(1, 1 / weight), mp.dps)
