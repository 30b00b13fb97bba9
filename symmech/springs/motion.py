"""A weight on a linear spring after contact: m y'' = W - k (y - h), with y from release."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sympy import Expr, S, Symbol, atan, cos, pi, sin, sqrt

from symmech.algebra import build
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.notation.display import label
from symmech.springs.elements import Element


@dataclass(frozen=True)
class ImpactModel:
    element: Element
    given: Expr  # the mass if `by_mass`, and else the weight
    by_mass: bool
    height: Expr
    velocity: Expr | None  # at contact, where it is given in place of a height
    g: Expr  # zero for a horizontal blow
    t: Symbol

    @property
    def mass(self) -> Expr:
        return self.given if self.by_mass else self.given / self.g

    @property
    def weight(self) -> Expr:
        return self.mass * self.g

    @property
    def speed_squared(self) -> Expr:
        """At contact. A free fall, y = g t^2 / 2, takes the time sqrt(2 h / g)."""
        if self.velocity is not None:
            return self.velocity**2
        return (self.g * sqrt(2 * self.height / self.g)) ** 2


def root(square: Expr) -> Expr:
    """One radical sign, unless the root comes out."""
    taken = sqrt(square)
    surds = any(p.is_Pow and not p.exp.is_Integer for p in (taken, *taken.args))
    return sqrt(square, evaluate=False) if surds and square.free_symbols else taken


class Motion:
    """y = rest + A cos(omega t) + B sin(omega t), for a spring of rate `k`."""

    def __init__(self, model: ImpactModel, scope: Scope, k: Expr) -> None:
        self.model, self.scope, self.k, self.tidy = model, scope, k, scope.tidy
        y = scope.symbols.unused("y")
        pull = scope.field((model.weight - k * (y - model.height)) / model.mass)
        steady, restoring = pull.coefficients(y)  # y'' = steady + restoring y
        self.frequency_squared = (-restoring).expr
        self.sag = (-steady / restoring - scope.field(model.height)).expr  # rest - h, and -A
        self.reach_squared = model.speed_squared / self.frequency_squared  # B^2

    @property
    def vigour(self) -> Expr:
        """(B / A)^2, where there is gravity."""
        return self.reach_squared / self.sag**2

    @cached_property
    def frequency(self) -> Expr:
        return root(self.tidy(self.frequency_squared))

    @cached_property
    def swing(self) -> Expr:
        """The amplitude over the static deflection."""
        return root(1 + self.tidy(self.vigour))

    @cached_property
    def phase(self) -> Expr:
        return pi - atan(root(self.tidy(self.vigour))) if self.sag else pi / 2

    @property
    def amplitude(self) -> Expr:
        return self._scaled(self.sag, self.swing) if self.sag else self.peak(S.One)

    def peak(self, scale: Expr) -> Expr:
        """The greatest deflection, times a positive scale."""
        if self.sag:
            return self._scaled(self.sag * scale, 1 + self.swing)
        spread = root(self.tidy(scale**2 / self.frequency_squared))
        return self._scaled(S(self.model.velocity), spread)

    def _scaled(self, scale: Expr, factor: Expr) -> Expr:
        if factor.is_number:
            return self.tidy(scale * factor)
        return build.product(S.One, [self.tidy(scale), factor])

    def at(self, t: Expr) -> Expr:
        angle = build.product(S.One, [self.frequency, t])
        sine = root(self.tidy(self.reach_squared)) * sin(angle, evaluate=not t)
        sag = self.tidy(self.sag)
        terms = self.tidy(self.model.height), sag, -sag * cos(angle, evaluate=not t), sine
        return sum(terms, S.Zero)

    def steps(self, named: Motion, names: dict[str, Symbol]) -> Iterator[Step]:
        """`named` is the same motion with the rate as one symbol, as the working shows it."""
        model, tidy, t = self.model, self.tidy, self.model.t
        omega, a, b, size, phase = (names[n] for n in ("omega", "A", "B", "D", "phi"))
        h, speed = tidy(model.height), root(tidy(model.speed_squared))
        sine = root(tidy(named.reach_squared))
        meanings: dict[Any, Any] = {omega: self.frequency, a: -self.sag, phase: self.phase}
        meanings |= {b: sqrt(self.reach_squared), size: self.amplitude}
        for order in range(3):
            curve = self.scope.expanded(self.at(t)).diff(t, order)
            meanings["y" + "'" * order] = lambda when, curve=curve: curve.xreplace({t: when})
        y, rest = label("y", t), h + tidy(named.sag)
        inertia = build.product(S.One, [tidy(model.mass), label("y''", t)])
        spring = build.product(-S.One, [named.k, y - h])
        origin = "the point of release" if model.height != 0 else "the point of contact"
        way = "down" if model.g else "forward"
        yield step(
            "Equation of motion",
            say(f"Measure {{}} {way} from {origin}, and {{}} from the moment of contact.", y, t),
            [equation(inertia, build.total([tidy(model.weight), spring]))],
            meanings=meanings,
        )
        yield step(
            "General solution",
            "The mass oscillates about the point at which the spring would hold it at rest.",
            [
                equation(y, a * cos(omega * t) + b * sin(omega * t) + rest),
                equation(omega, named.frequency),
            ],
            meanings=meanings,
        )
        how = "after a free fall" if model.height != 0 else "at contact"
        yield step(
            "Initial conditions",
            "The position and the speed at contact give the constants.",
            [
                equation(label("y", 0), h),
                equation(label("y'", 0), speed, note=f"the speed {how}"),
                equation(a, -tidy(named.sag)),
                equation(b, sine),
            ],
            meanings=meanings,
        )
        yield step(
            "Amplitude",
            "The two waves add to one, and the deflection is greatest where its cosine is 1.",
            [
                equation(y, size * cos(omega * t - phase) + rest),
                equation(size, sqrt(a**2 + b**2), named.amplitude),
                equation(names["delta"], size + tidy(named.sag)),
            ],
            meanings=meanings | {names["delta"]: self.peak(S.One)},
        )
