"""The working for a rectangle's series, and for a narrow strip.

In units of half the thickness, phi = 1 - u^2 - sum of c cos(k u) cosh(k v) / cosh(k r), where
k = n pi / 2 for odd n. So cos k = 0, and sin k is 1 and -1 by turns.
"""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Add, Derivative, Dummy, Expr, Integral, S, Symbol, cos, cosh, pi

from symmech.core.formula import Formula
from symmech.core.steps import Equation, Step, equation, say, supposed
from symmech.notation.display import label
from symmech.sections.torsion import laws, rectangle_fields, series, steps
from symmech.sections.torsion.rectangle import NarrowStrip, Rectangle
from symmech.sections.torsion.twist import Twist

_U = Dummy("u")
_PARABOLA = laws.parabola(S.One, _U)


def _fourier(k: Expr) -> Expr:
    """c / sin k: the integral of the parabola times cos(k u) from -1 to 1, by parts."""
    slopes = (_PARABOLA.diff(_U, 2 * j).subs(_U, 1) for j in range(2))
    return 2 * Add(*((-1) ** j * slope / k ** (2 * j + 1) for j, slope in enumerate(slopes)))


def _first_term() -> tuple[Expr, Expr]:
    """k and c for n = 1. A series' constant factor is that of its first term."""
    return pi / 2, _fourier(pi / 2)


def separation(twist: Twist, theory: Rectangle) -> Iterator[Step]:
    x, y, half = twist.x, twist.y, theory.half
    parabola, arguments = theory.parabola(x, y), theory.arguments(x, y)
    u, v, w = (pi * argument / 2 for argument in arguments)
    n, across = map(twist.sheet.free_label, ("n m j", "u s p"))
    C, mode = Symbol(f"C_{n}"), cos(n * u) * cosh(n * v)
    general = twist.G_theta * (parabola + series.OddSum(C * mode, (n, 1, S.Infinity)))
    yield steps.governing(twist, parabola)
    reason = say(
        "A parabola meets Poisson's equation and is zero on two opposite sides. To it we add "
        "harmonic functions that are even in {} and {}, and are zero on those sides too.",
        x,
        y,
    )
    yield twist.step("Separation of variables", reason, [supposed(twist.phi, "=", general)])

    phi, wave = twist.G_theta * theory.phi(x, y), cos(n * pi * across / (2 * half))
    projection = Integral(laws.parabola(half, across) * wave, (across, -half, half))
    fourier = series.alternating(n, -(half**2) * _fourier(n * pi / 2) / cosh(n * w))
    # The term n = 3 of the series that is returned puts the coefficient to the test.
    returned = rectangle_fields.PhiSeries(*arguments)
    term = half**2 * (returned.around(returned.term(S(3))) - returned.around(S.Zero))
    yield twist.step(
        "The other two sides",
        say(
            "There the series must cancel the parabola. The cosines are orthogonal across the "
            "thickness, so each coefficient is an integral over the distance {} from the middle, "
            "which is taken by parts.",
            across,
        ),
        [equation(C, -projection / (half * cosh(n * w)), fourier), equation(twist.phi, phi)],
        {twist.phi: phi, n: S(3), C: term / mode.xreplace({n: S(3)})},
    )

    # A term's volume is c (2 sin k / k) (2 tanh(k r) / k), and the parabola's is (4 / 3) 2 r.
    (k, c), (r, means) = _first_term(), _ratio(twist, theory)
    share = 1 - c * (2 / k) ** 2 * series.TanhSeries(r) / (S(4) / 3 * 2 * r)
    k1 = [
        equation(label("k_1", r), (Formula(share) / 3).written),
        *_number(series.k1(theory.ratio)),
    ]
    how = ", which is integrated term by term. Here {} is the ratio of the long side to the short."
    yield steps.torque(twist, say(how, r), after=k1, means=means)


def _ratio(twist: Twist, theory: Rectangle) -> tuple[Symbol, dict[Expr, Expr]]:
    """The label r of the sides' ratio, and what it and the coefficients stand for."""
    r, value = (
        twist.sheet.free_label("r rho s"),
        theory.breadth * theory.thickness / theory.short**2,
    )
    coefficients = {label("k_1", r): series.k1, label("k_2", r): series.k2}
    return r, {r: value.expr} | {name: k(value.expr) for name, k in coefficients.items()}


def _number(coefficient: Expr) -> list[Equation]:
    return [equation(coefficient, coefficient.evalf(10))] if coefficient.is_number else []


def steepest_slope(twist: Twist, theory: Rectangle) -> Step:
    # At u = 1, v = 0 a term's slope is c k sin k / cosh(k r), and the parabola's is 2.
    (k, c), (r, means) = _first_term(), _ratio(twist, theory)
    share = 1 - c * k * series.SechSeries(r) / 2
    return twist.step(
        "The stress on a long side",
        say(
            "At its middle the slope of {} is summed term by term, and gives a second coefficient.",
            twist.phi,
        ),
        [
            equation(twist.peak.label, twist.magnitude * twist.tidy(theory.short) * share),
            equation(label("k_2", r), label("k_1", r) / share),
            *_number(series.k2(theory.ratio)),
        ],
        means,
    )


def strip(twist: Twist, theory: NarrowStrip) -> Iterator[Step]:
    parabola, across = theory.parabola(twist.x, twist.y), theory.local(twist.x, twist.y)[0]
    z, p, tension = map(twist.sheet.free_label, ("z w", "p p_0", "S N"))
    phi, sag = twist.G_theta * parabola, p * parabola / (2 * tension)
    means = {z: sag, twist.phi: phi}
    yield steps.governing(twist, parabola)
    yield twist.step(
        "The membrane analogy",
        say(
            "A membrane with tension {}, held along the same edge under a pressure {}, rises by "
            "{} according to the same equation.",
            tension,
            p,
            z,
        ),
        [
            equation(laws.laplacian(z, Derivative, twist.x, twist.y), -p / tension),
            equation(twist.phi, 2 * twist.G_theta * tension * z / p),
        ],
        means,
    )
    yield twist.step(
        "A narrow strip",
        "Away from the ends, which are ignored, the membrane curves only across the strip: it is a "
        "parabola.",
        [equation(z, sag), equation(twist.phi, phi)],
        means,
    )
    half, worked = twist.tidy(theory.half), []
    if across.is_Symbol:
        worked = [laws.torque(twist.tidy(theory.breadth) * Integral(phi, (across, -half, half)))]
    yield steps.torque(twist, ".", *worked)
