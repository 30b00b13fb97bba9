"""Roots, peaks and integrals, against values known in closed form."""

import math

import pytest
from sympy import Symbol, cosh, sin, sinh

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.field import Field
from symmech.algebra.precision import mp
from symmech.numeric.bracketing import first_root, root_between
from symmech.numeric.peaks import highest
from symmech.numeric.quadrature import gauss
from symmech.numeric.roots import roots_between

x = Symbol("x", real=True)


def roots(f):
    field = Field()
    found = roots_between(field(f), x, field.zero, field.one, Assumptions(field))
    return sorted(root.at.expr for root in found)


def test_a_root_is_found_either_way_round():
    assert float(root_between(mp.cos, 1, 2, 15)) == pytest.approx(math.pi / 2, rel=1e-14)
    assert float(root_between(mp.cos, 2, 1, 15)) == pytest.approx(math.pi / 2, rel=1e-14)
    assert float(first_root(mp.cos, range(2, 20), 15)) == pytest.approx(3 * math.pi / 2, rel=1e-14)
    assert first_root(mp.exp, range(5), 15) is None


def test_every_root_of_a_fast_wave_is_found():
    expected = [k * math.pi / 700 for k in range(1, 223)]
    assert list(map(float, roots(sin(700 * x)))) == pytest.approx(expected, rel=1e-14)


def test_a_root_survives_the_cancelling_of_growing_functions():
    (root,) = roots(10**100 * (cosh(300 * x) - sinh(300 * x)) - 1)
    with mp.workdps(50):
        assert abs(mp.mpf(root.p) / root.q - mp.log(10) / 3) < 1e-45


def test_the_highest_of_several_pieces():
    place, size = highest([(mp.sin, 0, 3), (lambda t: t * mp.exp(2 - t), 0, 4)], 8, 60)
    assert (float(place), float(size)) == pytest.approx((1, math.e))


def test_crowded_nodes_integrate_a_half_circle():
    t, weights = gauss(24, crowded=True)
    assert (t * (1 - t)) ** 0.5 @ weights == pytest.approx(math.pi / 8, rel=1e-13)
    t, weights = gauss(3)
    assert t**5 @ weights == pytest.approx(1 / 6, rel=1e-14)
