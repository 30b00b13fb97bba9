"""Taking out common factors never changes a value, whatever the signs."""

import random

import pytest
from sympy import Abs, Max, Min, Rational, pi, sqrt, symbols

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.field import Field
from symmech.algebra.tidy import gathered

a, b = symbols("a b", positive=True)
u, v = symbols("u v", real=True)


def expression(rng, depth):
    if not depth:
        return rng.choice([a, b, u, v, pi]) * Rational(
            rng.choice([-4, -1, 1, 2, 9]), rng.choice([1, 4])
        )
    x, y = expression(rng, depth - 1), expression(rng, depth - 1)
    options = (
        lambda: x + y,
        lambda: x * y / a**2,
        lambda: sqrt(x**2 + 4 * y**2),
        lambda: Abs(x - y, evaluate=False),
        lambda: rng.choice([Max, Min])(0, x, y, evaluate=False),
    )
    return rng.choice(options)()


@pytest.mark.parametrize("seed", range(40))
def test_the_value_is_unchanged(seed):
    rng = random.Random(seed)
    expr = expression(rng, 2)
    found = gathered(expr, Assumptions(Field()))
    for signs in ((1, 1), (1, -1), (-1, -1)):
        point = {
            a: Rational(3, 7),
            b: Rational(11, 5),
            u: signs[0] * Rational(5, 3),
            v: signs[1] * 2,
        }
        assert float(found.subs(point)) == pytest.approx(float(expr.subs(point)), abs=1e-12)


def test_a_shared_factor_leaves_the_root():
    found = gathered(sqrt((32 * u / a**3) ** 2 + 4 * (16 * v / a**3) ** 2), Assumptions(Field()))
    assert found == 32 * sqrt(u**2 + v**2) / a**3
