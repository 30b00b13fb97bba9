"""The empirical failure curves. The stresses may rise together by the factor n until they meet one.

Khurmi and Gupta, A Textbook of Machine Design, chapter 6; Shigley's Mechanical Engineering Design.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Dummy, Expr, S

from symmech.core.formula import Formula, Operand
from symmech.core.solving import root_of

Sides = tuple[Formula, Operand]
#: In n, the alternating and the mean stress, the endurance limit, and the static strength.
Law = Callable[[Formula, Formula, Formula, Formula, Formula], Sides]


def line(n: Formula, a: Formula, m: Formula, S_e: Formula, S_static: Formula) -> Sides:
    return n * a / S_e + n * m / S_static, 1


def parabola(n: Formula, a: Formula, m: Formula, S_e: Formula, S_ut: Formula) -> Sides:
    return n * a / S_e + (n * m / S_ut) ** 2, 1


def ellipse(n: Formula, a: Formula, m: Formula, S_e: Formula, S_y: Formula) -> Sides:
    return (n * a / S_e) ** 2 + (n * m / S_y) ** 2, 1


def first_yield(n: Formula, a: Formula, m: Formula, S_e: Formula, S_y: Formula) -> Sides:
    return n * (a + m), S_y


@dataclass(frozen=True)
class Criterion:
    name: str  # as a subscript
    curve: str  # in a sentence
    strength: str  # where it meets the axis of mean stress
    law: Law

    def usage(self, alternating: Formula, mean: Formula) -> Expr:
        """1 / n, for stresses that are given as shares of their strengths."""
        if alternating.written.is_zero or mean.written.is_zero:  # the curves meet on the axes
            return (alternating + mean).expr
        n, one = Dummy(), Formula(S.One)
        left, right = self.law(Formula(n), alternating, mean, one, one)
        return 1 / root_of((left - right).expr, n, S)


CRITERIA = {
    "goodman": Criterion("Goodman", "Goodman line", "ultimate", line),
    "soderberg": Criterion("Soderberg", "Soderberg line", "yield", line),
    "gerber": Criterion("Gerber", "Gerber parabola", "ultimate", parabola),
    "asme_elliptic": Criterion("ASME", "ASME ellipse", "yield", ellipse),
    "yield": Criterion("yield", "yield line", "yield", first_yield),
}
YIELD = CRITERIA["yield"]
