"""Rational functions and integrals, against SymPy and quadrature."""

import random

import mpmath
import pytest
import sympy
from sympy import Rational, cos, exp, log, pi, sin, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.budget import within_budget
from symmech.algebra.field import Field
from symmech.algebra.integrals import integral_from
from symmech.algebra.linear import Elimination
from symmech.algebra.tidy import Tidier
from symmech.errors import InputError
from symmech.numeric import precise

a, b, h = sympy.symbols("a b h", positive=True)
x = sympy.Symbol("x", real=True)
ATOMS = [
    a,
    b,
    h,
    pi,
    sqrt(2),
    sqrt(6),
    sqrt(a**2 + h**2),
    sin(a),
    cos(a),
    log(a + b),
    log(a),
    exp(-a / b),
    a ** Rational(1, 3),
    sqrt(a / b + 1),
    Rational(-3, 7),
]
POINT = {a: Rational(3, 7), b: Rational(11, 5), h: Rational(13, 9)}


def random_expression(rng, depth):
    if not depth:
        return rng.choice(ATOMS)
    p, q = (random_expression(rng, depth - 1) for _ in range(2))
    return rng.choice([p + q, p - q, p * q, p / (q**2 + 1), p**2])


@pytest.mark.parametrize("seed", range(80))
def test_tidying_keeps_the_value(seed):
    expr = random_expression(random.Random(seed), 3)
    tidy = Tidier(Assumptions(Field()), separate=[[a], [b]])
    assert abs((tidy(expr) - expr).xreplace(POINT).evalf(30)) < 1e-22


@pytest.mark.parametrize(
    "zero",
    [
        (sqrt(2) + 1) * (sqrt(2) - 1) - 1,
        sin(a) ** 2 + cos(a) ** 2 - 1,
        (sqrt(a**2 + h**2) - a) * (sqrt(a**2 + h**2) + a) - h**2,
        log(4 * a**2 + 4 * a) - 2 * log(2) - log(a) - log(a + 1),
    ],
)
def test_relations_make_formal_zeros(zero):
    assert not Field()(zero)


def test_hidden_identity_is_no_pivot():
    field = Field()
    system = Elimination(field)
    system.impose({"u": field.one, "v": field(sin(2 * a) - 2 * sin(a) * cos(a)), None: field(b)})
    assert system.free(["u", "v"]) == ["v"]
    assert not field(sin(2 * a) - 2 * sin(a) * cos(a) + Rational(1, 10**40)).is_zero()


def test_absurd_expansion_is_refused():
    with pytest.raises(InputError, match="terms"):
        Field()(sum(sympy.symbols("p:8")) ** 100)


@pytest.mark.parametrize(
    "f",
    [
        x**3 / (a + x) ** 2,
        x**2 * sin(x / a) * cos(x),
        x * exp(-b * x),
        x * log(a + x),
        x**2 * sqrt(h + x),
        x**b,
        1 / (x**2 + a**2),
        x / (5 - x) ** 3,
        1 / (x - 5),
    ],
)
def test_integrals_against_quadrature(f):
    field = Field()
    found = integral_from(field(f), x, field.one, Assumptions(field)).expr
    expected = mpmath.quad(sympy.lambdify(x, f.xreplace(POINT), "mpmath"), [1, 2])
    assert not found.has(sympy.Integral)
    assert precise.evaluate(found, POINT | {x: 2}) == pytest.approx(expected, rel=1e-12)


def test_budget_stops_endless_work():
    def endless():
        while True:
            (lambda: None)()

    assert within_budget(endless, 1000) is None
    assert within_budget(lambda: 7, 1000) == 7


@pytest.mark.parametrize(
    "expr",
    [
        sympy.Abs(x) - x,
        sympy.Max(a, b) - a,
        sympy.Max(a, b) - b,
        sqrt(a**2 - 2 * a * b + b**2) - a + b,
        sqrt(a**2 - 2 * a * b + b**2) + a - b,
    ],
)
def test_zero_on_one_branch_is_not_zero(expr):
    assert not Field()(expr).is_zero()


def test_differences_of_powers_stay_whole():
    assert Tidier(Assumptions(Field()))(pi * a**4 / 64 - pi * b**4 / 64).has(a**4)
