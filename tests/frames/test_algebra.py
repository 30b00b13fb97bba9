"""The exact tools behind frames, against SymPy."""

import random

import pytest
import sympy
from sympy import cos, sin

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.definite import solve_definite
from symmech.algebra.echelon import Echelon
from symmech.algebra.field import Field
from symmech.algebra.profiles import Kernel, Profile, Range
from symmech.algebra.tidy import Tidier, shortest

a, h, t = sympy.symbols("a h t", positive=True)
L = sympy.sqrt(a**2 + h**2)


@pytest.mark.parametrize("k", range(3))
@pytest.mark.parametrize(("m", "n"), [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (3, 2)])
def test_integrals_by_recurrence(k, m, n):
    field = Field()
    along = Range(t, field(a), Assumptions(field))
    found = along.integral(Profile({Kernel(k, m, n): field.one}), sympy.S.One).expr
    expected = sympy.Integral(t**k * sin(t) ** m * cos(t) ** n, (t, 0, 2)).evalf(20)
    assert abs(found.subs(a, 2).evalf(20) - expected) < 1e-16


@pytest.mark.parametrize("seed", range(5))
def test_definite_systems(seed):
    rng, field = random.Random(seed), Field()
    root = sympy.Matrix(4, 4, lambda i, j: rng.choice([0, 1, -2, a, sympy.sqrt(2)]))
    matrix, right = root.T * root + sympy.eye(4), sympy.Matrix([1, a, 0, h])
    rows = [[field(entry) for entry in row] for row in matrix.tolist()]
    found = solve_definite(field, rows, [*map(field, right)], 1000)
    point = {a: 3, h: 7}
    expected = matrix.subs(point).evalf(30).LUsolve(right.subs(point))
    assert [float(value.expr.subs(point)) for value in found] == pytest.approx(
        [*map(float, expected)]
    )


def test_echelon_finds_free_columns_and_dependent_rows():
    field = Field()
    one, scale = field.one, field(a)
    columns = {"u": {1: one, 2: scale}, "v": {1: scale, 2: scale**2}}
    system = Echelon(field, [1, 2], columns)
    assert system.free == ["v"]
    assert system.solve({1: one}) is None
    assert system.solve({1: field(h), 2: field(a * h)})["u"].expr == h
    (weights,) = system.dependences()
    assert not weights[1] + weights[2] * scale


@pytest.mark.parametrize(
    "form",
    [1 / (1 + 2 * cos(t) ** 3), (1 - cos(t)) ** 2, h * sympy.tan(t), (L**3 + 2 * h**3) / a**2],
)
def test_the_books_form_is_recovered(form):
    field = Field()
    value = field(form.replace(sympy.tan, lambda angle: sin(angle) / cos(angle)))
    assert shortest(value, Tidier(Assumptions(field))) == form
