"""The empirical failure curves, and the static theories that join normal and shear stress.

A curve reads (n A)^p + (n M)^q = 1, where A and M are the alternating and mean stresses, each
over its own strength, and n is the factor by which both may rise.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Dummy, Expr, Poly, S, sqrt


@dataclass(frozen=True)
class Criterion:
    name: str  # as a subscript
    curve: str  # in a sentence
    strength: str  # where it meets the axis of mean stress
    powers: tuple[int, int]

    def condition(self, alternating: Expr, mean: Expr) -> Expr:
        """It is 1 on the curve."""
        return alternating ** self.powers[0] + mean ** self.powers[1]

    def usage(self, alternating: Expr, mean: Expr) -> Expr:
        """1 / n. Solving for the reciprocal keeps the root exact as either stress vanishes."""
        if not (alternating and mean):
            return alternating + mean
        u, a, m = Dummy(), Dummy(positive=True), Dummy(positive=True)
        balance = ((1 - self.condition(a / u, m / u)) * u ** max(self.powers)).expand()
        _, b, *c = Poly(balance, u).all_coeffs()
        root = (sqrt(b**2 - 4 * c[0]) - b) / 2 if c and b else sqrt(-c[0]) if c else -b
        return root.xreplace({a: alternating, m: mean})


CRITERIA = {
    "goodman": Criterion("Goodman", "Goodman line", "ultimate", (1, 1)),
    "soderberg": Criterion("Soderberg", "Soderberg line", "yield", (1, 1)),
    "gerber": Criterion("Gerber", "Gerber parabola", "ultimate", (1, 2)),
    "asme_elliptic": Criterion("ASME", "ASME ellipse", "yield", (2, 2)),
    "yield": Criterion("yield", "yield line", "yield", (1, 1)),
}
YIELD = CRITERIA["yield"]


@dataclass(frozen=True)
class Theory:
    title: str
    #: The tension that is as severe as a normal and a shear stress together.
    tension: Callable[[Expr, Expr], Expr]

    @property
    def shear_ratio(self) -> Expr:
        """Strength in shear over strength in tension."""
        return 1 / self.tension(S.Zero, S.One)


def mohr_diameter(sigma: Expr, tau: Expr) -> Expr:
    return sqrt(sigma**2 + 4 * tau**2)


THEORIES = {
    "tresca": Theory("maximum shear stress theory", mohr_diameter),
    "von_mises": Theory("distortion energy theory", lambda s, t: sqrt(s**2 + 3 * t**2)),
    "rankine": Theory("maximum normal stress theory", lambda s, t: (s + mohr_diameter(s, t)) / 2),
}
