"""Floats against 50-digit references."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import symmech as sm
from symmech.numeric import arrays, precise

R, h, x = sympy.symbols("R h x", positive=True)


def three_moment_deflection(spans, at):
    """Unit spans and EI, a unit load on the first span only: Clapeyron's equation, exactly."""
    ratios = [Fraction(0)]
    for _ in range(spans - 2):
        ratios.append(-1 / (4 + ratios[-1]))
    moments = [Fraction(0), Fraction(-1, 4) / (4 + ratios[-1])]
    for ratio in reversed(ratios):
        moments.append(moments[-1] * ratio)
    k, s = divmod(Fraction(at), 1)
    load = -s * (1 - 2 * s**2 + s**3) / 24 if k == 0 else 0
    return load - s * (1 - s) * (moments[k] * (2 - s) + moments[k + 1] * (1 + s)) / 6


def test_sixty_spans_keep_their_local_digits():
    supports = [sm.Pin(f"{k} l") for k in range(61)]
    beam = sm.Beam(length="60 l", EI=1, supports=supports, loads=[sm.Distributed(0, "l", down=1)])
    y = beam.solve().find("deflection(x)").function("x", "l")
    points = np.random.default_rng(0).uniform(0, 60, 300)
    expected = [float(three_moment_deflection(60, point)) for point in points]
    np.testing.assert_allclose(y(points, 1), expected, rtol=1e-12)
    np.testing.assert_allclose(y(points[:8], np.ones(8)), expected[:8], rtol=1e-12)


@pytest.mark.parametrize("ratio", [2, 1e3, 1e6])
def test_cancellation_is_repaired(ratio):
    shift = R - h / sympy.log((R + h / 2) / (R - h / 2))
    with mpmath.workdps(60):
        expected = ratio - 1 / mpmath.log((ratio + mpmath.mpf(0.5)) / (ratio - mpmath.mpf(0.5)))
    assert arrays.evaluate(shift, {R: np.array([ratio]), h: 1.0})[0] == pytest.approx(
        float(expected), rel=1e-12
    )


def test_taper_ratio_of_one():
    beam = sm.Beam(
        length=1, EI="(1 + (r - 1) x)^3", supports=[sm.Fixed(0)], loads=[sm.Force(1, down=1)]
    )
    ratios = [0.5, 1 - 1e-9, 1, 1 + 1e-5, 2]
    with mpmath.workdps(50):
        expected = [
            -float(mpmath.quad(lambda t, r=r: (1 - t) ** 2 / (1 + (r - 1) * t) ** 3, [0, 1]))
            for r in ratios
        ]
    np.testing.assert_allclose(
        beam.solve().find("deflection(1)").function("r")(ratios), expected, rtol=1e-12
    )
    assert beam.replace(values={"r": 1}).solve().find("deflection(1)").value == pytest.approx(
        -1 / 3
    )


def test_zeros_poles_and_tiny_values():
    assert precise.evaluate(sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1, {x: 0.3}) == 0
    assert mpmath.isinf(precise.evaluate(1 / (x - 1), {x: 1}))
    assert mpmath.isnan(precise.evaluate(sympy.sqrt(h - x), {x: 2, h: 1}))
    assert precise.evaluate(sympy.exp(x) - 1, {x: 1e-60}) == pytest.approx(1e-60, rel=1e-15, abs=0)


def test_infinite_part_of_a_minimum():
    never = 1 / sympy.Max(0, x - h)
    assert precise.evaluate(never, {x: 1, h: 2}) == mpmath.inf
    assert precise.evaluate(sympy.Min(6, never), {x: 1, h: 2}) == 6


def test_root_that_trips_sympys_factor_cache():
    assert sympy.sqrt(4 * 300_000**4 + 1) ** 2 == 4 * 300_000**4 + 1
