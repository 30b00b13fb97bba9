"""The working for a rectangle's series, and for a narrow strip.

In units of half the thickness, phi = 1 - u^2 - sum of c cos(k u) cosh(k v) / cosh(k r), where
k = n pi / 2 for odd n. So cos k = 0, and sin k is 1 and -1 by turns.
"""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Derivative, Dummy, Expr, Integral, S, Symbol, cos, cosh, pi

from symmech.core.steps import Equation, Step, equation, say, supposed
from symmech.notation.display import label
from symmech.sections.torsion import rectangle_fields, series, steps
from symmech.sections.torsion.notation import Notation
from symmech.sections.torsion.rectangle import NarrowStrip, Rectangle

_U = Dummy("u")
_PARABOLA = 1 - _U**2


def _fourier(k: Expr) -> Expr:
    """c / sin k: the integral of the parabola times cos(k u) from -1 to 1, by parts."""
    slopes = (_PARABOLA.diff(_U, 2 * j).subs(_U, 1) for j in range(2))
    return 2 * sum((-1) ** j * slope / k ** (2 * j + 1) for j, slope in enumerate(slopes))


def _first_term() -> tuple[Expr, Expr]:
    """k and c for n = 1. A series' constant factor is that of its first term."""
    return pi / 2, _fourier(pi / 2)


def separation(n: Notation, theory: Rectangle) -> Iterator[Step]:
    parabola = theory.parabola(n.x, n.y)
    u, v, w = (pi * argument / 2 for argument in theory.arguments(n.x, n.y))
    index = n.name("n", "m", "j")
    amplitude = Symbol(f"C_{index}")
    mode = cos(index * u) * cosh(index * v)
    general = n.load * (parabola + series.OddSum(amplitude * mode, (index, 1, S.Infinity)))
    yield steps.governing(n, parabola)
    yield n.step(
        "Separation of variables",
        say(
            "A parabola meets Poisson's equation and is zero on two opposite sides. To it we add "
            "harmonic functions that are even in {} and {}, and are zero on those sides too.",
            n.x,
            n.y,
        ),
        [supposed(n.phi, "=", general)],
    )
    phi, half, across = n.load * theory.phi(n.x, n.y), theory.half, n.name("u", "s", "p")
    wave = cos(index * pi * across / (2 * half))
    projection = Integral(n.times(half**2 - across**2, wave), (across, -half, half))
    fourier = -(half**2) * _fourier(index * pi / 2) / cosh(index * w)
    # The term n = 3 of the series that is returned puts the coefficient to the test.
    returned = rectangle_fields.PhiSeries(*theory.arguments(n.x, n.y))
    term = half**2 * (returned.around(returned.term(S(3))) - returned.around(S.Zero))
    yield n.step(
        "The other two sides",
        say(
            "There the series must cancel the parabola. The cosines are orthogonal across the "
            "thickness, so each coefficient is an integral over the distance {} from the middle, "
            "which is taken by parts.",
            across,
        ),
        [
            equation(
                amplitude,
                n.times(-1 / (half * cosh(index * w)), projection),
                series.alternating(index, fourier),
            ),
            equation(n.phi, phi),
        ],
        {n.phi: phi, index: S(3), amplitude: term / mode.xreplace({index: S(3)})},
    )
    ratio, coefficient = _ratio(n, theory)
    # A term's volume is c (2 sin k / k) (2 tanh(k r) / k), and the parabola's is (4 / 3) 2 r.
    k, c = _first_term()
    first = 1 - c * (2 / k) ** 2 * series.TanhSeries(ratio) / (S(4) / 3 * 2 * ratio)
    yield n.step(
        "Torque",
        say(
            "The moment of the stresses is twice the volume under {}, which is integrated term by "
            "term. Here {} is the ratio of the long side to the short.",
            n.phi,
            ratio,
        ),
        [
            equation(n.T, 2 * n.volume, n.law),
            equation(label("k_1", ratio), n.times(S.One / 3, first)),
            *_number(series.k1(theory.ratio)),
            n.constant,
        ],
        {n.volume: n.T / 2, ratio: coefficient, label("k_1", ratio): series.k1(coefficient)},
    )


def _ratio(n: Notation, theory: Rectangle) -> tuple[Symbol, Expr]:
    ratio = theory.breadth * theory.thickness / theory.short**2
    return n.name("r", "rho", "s"), ratio.expr


def _number(coefficient: Expr) -> list[Equation]:
    return [equation(coefficient, coefficient.evalf(10))] if coefficient.is_number else []


def rectangle_peak(n: Notation, theory: Rectangle) -> Iterator[Step]:
    ratio, value = _ratio(n, theory)
    # At u = 1, v = 0 a term's slope is c k sin k / cosh(k r), and the parabola's is 2.
    k, c = _first_term()
    share = 1 - c * k * series.SechSeries(ratio) / 2
    first, second = label("k_1", ratio), label("k_2", ratio)
    peak = n.times(n.size(n.load), n.tidy(theory.short), share)
    known = say(", as at {}", n.place(theory.peak_at)) if theory.ordered else ""
    yield n.step(
        "Where the stress is greatest",
        say(
            "The resultant stress is the steepest slope of {}, which is greatest at the middle of "
            "each long side{}.",
            n.phi,
            known,
        ),
        [
            equation(n.peak, peak, n.tidy(n.size(n.T) * theory.stress_per_torque)),
            equation(second, first / share),
            *_number(series.k2(theory.ratio)),
        ],
        {
            ratio: value,
            first: series.k1(value),
            second: series.k2(value),
            n.peak: n.size(n.load) * theory.peak,
        },
    )


def strip(n: Notation, theory: NarrowStrip) -> Iterator[Step]:
    parabola, across = theory.parabola(n.x, n.y), theory.local(n.x, n.y)[0]
    height, pressure, tension = n.name("z", "w"), n.name("p", "p_0"), n.name("S", "N")
    curvature = Derivative(height, n.x, 2) + Derivative(height, n.y, 2)
    phi, sag = n.times(n.load, parabola), pressure * parabola / (2 * tension)
    yield steps.governing(n, parabola)
    yield n.step(
        "The membrane analogy",
        say(
            "A membrane with tension {}, held along the same edge under a pressure {}, rises by "
            "{} according to the same equation.",
            tension,
            pressure,
            height,
        ),
        [
            equation(curvature, -pressure / tension),
            equation(n.phi, 2 * n.load * tension * height / pressure),
        ],
        {height: sag, n.phi: phi},
    )
    yield n.step(
        "A narrow strip",
        "Away from the ends, which are ignored, the membrane curves only across the strip: it is a "
        "parabola.",
        [equation(height, sag), equation(n.phi, phi)],
        {height: sag, n.phi: phi},
    )
    half, middle = n.tidy(theory.thickness / 2), []
    if across.is_Symbol:
        middle = [n.times(S(2), n.tidy(theory.breadth), Integral(phi, (across, -half, half)))]
    yield n.step(
        "Torque",
        say("The moment of the stresses is twice the volume under {}.", n.phi),
        [equation(n.T, 2 * n.volume, *middle, n.law), n.constant],
        {n.volume: n.T / 2},
    )
