"""The greatest of several values, magnitudes, and signs round roots."""

import random

import pytest
from sympy import Abs, Max, Min, Rational, S, sqrt, symbols

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.extremes import greatest, least
from symmech.algebra.field import Field
from symmech.algebra.tidy import RadicalTidier, Tidier

a, b, P = symbols("a b P", positive=True)
u, v = symbols("u v", real=True)


def test_an_open_order_leaves_the_common_factor_outside():
    known = Assumptions(Field())
    values = [P * a / 2, P * b / 2, P * a / 4]
    assert greatest(values, known, Tidier(known)).doit() == P * Max(a, b) / 2
    assert least(values[:2], known, Tidier(known)).doit() == P * Min(a, b) / 2
    assert greatest([S.Zero, P * u], known, Tidier(known)).doit() == P * Max(0, u)


def test_an_assumption_settles_the_order_and_the_magnitude():
    known = Assumptions(Field()).given(a - b)
    assert greatest([P * b, P * a], known, Tidier(known)) == P * a
    assert known.magnitude(b - a) == a - b
    assert known.magnitude(u) == Abs(u)
    assert known.magnitude(u, like=b - a) == -u


@pytest.mark.parametrize(
    ("value", "sign"),
    [
        (sqrt(u**2 + v**2) - u, 1),
        (Abs(u) - sqrt(u**2 + v**2), -1),
        (2 * Abs(u) - u, 1),
        (Abs(u) - v, None),
    ],
)
def test_roots_and_magnitudes_are_squared_away(value, sign):
    known = Assumptions(Field())
    assert known.sign(value) == RadicalTidier(Tidier(known)).sign(value) == sign


def test_a_proved_sign_holds_at_every_point():
    rng, proved = random.Random(0), 0
    parts = [a, b, u, v, Abs(u), Abs(a - b), sqrt(u**2 + v**2), sqrt((a - b) ** 2 + u**2), sqrt(2)]
    for _ in range(150):
        value = sum(rng.choice([-1, 1, 2]) * part for part in rng.sample(parts, 3))
        known = Assumptions(Field())
        for sign in {known.sign(value), RadicalTidier(Tidier(known)).sign(value)} - {None}:
            proved += 1
            for _ in range(15):
                point = {s: Rational(rng.randint(1, 99), rng.randint(1, 99)) for s in (a, b, u, v)}
                point |= {s: point[s] * rng.choice([-1, 1]) for s in (u, v)}
                assert sign * float(value.xreplace(point)) > -1e-12, value
    assert proved > 30
