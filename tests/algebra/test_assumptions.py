"""Signs are proved, never guessed."""

import random

import pytest
import sympy
from sympy import cos, log, pi, sin, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.field import Field
from symmech.errors import InputError

a, c, k, l = sympy.symbols("a c k l", positive=True)
r = sympy.Symbol("r", real=True)


@pytest.mark.parametrize(
    ("facts", "expr", "sign"),
    [
        ([], a + 2 * l, 1),
        ([], a - l, None),
        ([], r * a, None),
        ([], r**2 + a, 1),
        ([], a**2 - a * l + l**2, 1),
        ([c - a, l - c], a - l, -1),
        ([l - a, l - c], a - c, None),
        ([l - 2 * a], l**2 - 3 * a**2, 1),
        ([l - 2 * a], l**2 - 5 * a**2, None),
        ([l - k * l], k - 1, -1),
        ([l - a], sqrt(l**2 + a**2) - 2 * l, -1),
        ([l - a], log(l / a), 1),
        ([pi / 2 - a], sin(a) * cos(a), 1),
        ([pi - a], cos(a), None),
        ([], l / pi - l / 4, 1),
        ([], sqrt(2) * sqrt(3) * l - sqrt(6) * l, 0),
    ],
)
def test_signs(facts, expr, sign):
    assert Assumptions(Field()).given(*facts).sign(expr) == sign


def test_contradiction():
    with pytest.raises(InputError, match="contradicts"):
        Assumptions(Field()).given(c - a, l - c, a - l)


@pytest.mark.parametrize("seed", range(60))
def test_a_proved_sign_holds_at_every_sample(seed):
    rng = random.Random(seed)
    known = Assumptions(Field()).given(
        *rng.sample([l - a, c - 2 * a, l - c, 3 - l, r + a, l * c - a**2], 3)
    )
    points = [known.sample([a, c, l, r], rng) for _ in range(15)]
    assert all(fact.expr.xreplace(point) > 0 for fact in known.facts for point in points)
    for _ in range(15):
        terms = (
            rng.randint(-2, 4) * rng.choice([a, c, l, 1]) * rng.choice([a, c, l, l, r, sqrt(a * l)])
            for _ in range(3)
        )
        expr = sum(terms)
        sign = known.sign(expr)
        assert sign is None or all(expr.xreplace(point) * sign >= 0 for point in points)
