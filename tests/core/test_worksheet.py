"""One line of a worksheet gives the value, the equation shown, and a residual."""

import math

import pytest
from sympy import S, Symbol

import symmech as sm
from symmech.core.formula import Formula, pi, sec, sqrt
from symmech.core.problem import scope_of
from symmech.core.worksheet import Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.latex import latex
from symmech.notation.text import text

P, A, e, c, k, u = (Formula(Symbol(name, positive=True)) for name in "PAecku")


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        (
            P / A * (1 + e * c / k**2 * sec(u)),
            r"\frac{P}{A} \left( 1 + \frac{e c \sec u}{k^2} \right)",
        ),
        (u * k - 2 * (e - c) + P, "u k - 2 (e - c) + P"),
        (32 * P / (pi * k**3), r"\frac{32 P}{\pi k^3}"),
        (0 * P + 1 * sqrt(u**2 + 4 * e**2), r"\sqrt{u^2 + 4 e^2}"),
    ],
)
def test_a_formula_prints_in_the_order_written(formula, printed):
    assert latex(formula.written) == printed


def test_nothing_over_nothing_is_not_zero():
    assert ((0 * P) / (0 * A)).expr is S.NaN


@pytest.fixture
def sheet():
    return Worksheet(scope_of(sm.Stress(sigma_x=1)))


def given(sheet, **numbers):
    return [sheet.given(name, S(value), dim.STRESS) for name, value in numbers.items()]


def test_gerbers_parabola_is_solved_as_it_is_written(sheet):
    a, m, S_e, S_u = given(sheet, sigma_a=100, sigma_m=300, S_e=200, S_u=600)
    heading = sheet.under("Gerber", "The load line meets the parabola.")
    n = heading.solve("n", lambda n: (n * a / S_e + (n * m / S_u) ** 2, 1), dim.NUMBER)
    assert float(n.value) == pytest.approx(math.sqrt(5) - 1)  # of n/2 + n^2/4 = 1
    ((_, left, right),) = sheet.residuals()
    assert float(left) == pytest.approx(float(right))
    (told,) = sheet.steps(n)
    assert text(told.equations[-2].sides[0]) == "n*sigma_a/S_e + (n*sigma_m/S_u)^2"


def test_any_other_law_is_solved_in_numbers(sheet):
    x = sheet.under("Root", "").solve("t", lambda t: (t * sec(t), 1), None, between=(0, 1))
    assert float(x.value) == pytest.approx(0.7390851332151607)  # where cos t = t


def test_an_answer_shows_only_the_lines_that_it_rests_on(sheet):
    force, area = given(sheet, F=6, A=3)
    first = sheet.under("First", "").define("sigma", force / area, dim.STRESS)
    sheet.under("Aside", "").define("tau", first / 2, dim.STRESS)
    last = sheet.under("Last", "").define("n", 10 / first, dim.NUMBER)
    answer = sheet.answer(last)
    assert answer.expr == 5
    assert [told.title for told in answer.steps()] == ["First", "Last"]


def test_a_law_in_a_root_or_a_reciprocal_has_a_formula(sheet):
    K, sigma = given(sheet, K=6, sigma=2)
    solve = sheet.under("Crack", "").solve
    assert solve("a", lambda a: (sigma * sqrt(pi * a), K), None).value == 9 / S.Pi
    assert solve("r", lambda r: (K / sqrt(2 * r), sigma), None).value == S(9) / 2
    assert solve("s", lambda s: (sigma / s + K**2 / (12 * s**2), 1), None).value == 3


def test_a_heading_may_be_shown_whole(sheet):
    (force,) = given(sheet, F=1)
    both = sheet.under("Both", "", whole=True)
    first, _ = both.define("a", 2 * force, dim.STRESS), both.define("b", 3 * force, dim.STRESS)
    (told,) = sheet.steps(first)
    assert [text(line.sides[0]) for line in told.equations] == ["F", "a", "b"]


def test_a_recorded_value_and_a_stated_equation_bring_what_they_rest_on(sheet):
    high = sheet.under("Roots", "By the cubic.").record("sigma_1", S(7), dim.STRESS)
    low = sheet.shown_elsewhere("sigma_3", S(-3), dim.STRESS)
    circle = sheet.under("Circle", "Its diameter.")
    radius = circle.record("R", S(5), dim.STRESS, (high - low) / 2)
    roots, last = sheet.steps(circle.state(low + 2 * radius, high))
    assert [text(side) for side in roots.equations[0].sides] == ["sigma_1", "7"]
    assert [[text(side) for side in line.sides] for line in last.equations] == [
        ["R", "(sigma_1 - sigma_3)/2", "5"],
        ["sigma_3 + 2*R", "sigma_1"],
    ]


def test_reserved_labels_differ_from_each_other_and_from_the_users_symbols():
    beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=[sm.Force("l", down="Q")])
    sheet = Worksheet(scope_of(beam))
    labels = [sheet.reserved("Q", key) for key in (1, 2, 1)]
    assert [label.name for label in labels] == ["Q'", "Q''", "Q'"]
