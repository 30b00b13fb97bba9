"""Result.function."""

import mpmath
import numpy as np
import pytest

import symmech as sm


@pytest.fixture(scope="module")
def solution():
    return sm.load("simple-off-centre-load").solve()


def textbook(x, l, a, force):
    x, b = np.where(x <= a, x, l - x), np.where(x <= a, l - a, a)
    return force * b * x * (x**2 + b**2 - l**2) / (6 * l)


@pytest.mark.parametrize("points", [5, 400])
def test_every_argument_broadcasts(solution, points):
    y = solution.find("deflection(x)").function("x", "l", "a", "F", "E", "I")
    x, a = np.linspace(0, 2, points), np.array([[0], [0.3], [1.7], [2]])
    force = np.array([1.0, -2.0]).reshape(2, 1, 1)
    np.testing.assert_allclose(y(x, 2, a, force, 1, 1), textbook(x, 2, a, force), atol=1e-14)


def test_scalars_keywords_and_unused_arguments(solution):
    reaction = solution.find("reaction(l)").function("F", "a", "l", "E")
    assert isinstance(reaction(6, 1, 3, 1), float)
    assert list(reaction(6, 1, l=3, E=[1, 2])) == [2, 2]


def test_abbreviation_as_an_argument(solution):
    assert solution.find("reaction(0)").function("F", "a", "b")(6, 1, 2) == 4
    with pytest.raises(sm.InputError, match="b must equal"):
        solution.find("reaction(0)").function("F", "a", "b", "l")(6, 1, 2, 4)


def test_mpmath_follows_the_working_precision(solution):
    y = solution.find("deflection(a)").function("l", "a", "F", "E", "I", backend="mpmath")
    with mpmath.workdps(60):
        assert abs(y(3, 1, 1, 1, 1) + mpmath.mpf(4) / 9) < mpmath.mpf(10) ** -59


def test_negative_load_does_not_borrow_the_formula_for_positive_ones():
    loads = [sm.Force(1, down="F"), sm.Distributed(down="w")]
    beam = sm.Beam(length=1, EI=1, supports=[sm.Fixed(0)], loads=loads)
    peak = beam.solve().find("max_moment").function("F", "w")
    assert peak([1, -1], 2) == pytest.approx([-2, 0.25])
    assert beam.replace(values={"F": -1, "w": 2}).solve().find("max_moment").value == 0.25


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((3, 2, 1, 1, 1, 1), "off the beam"),
        ((1, 2, 3, 1, 1, 1), "assumes l - a"),
        ((1, 2, 1, 1, -1, 1), "assumes E > 0"),
        ((1, 2, 1, 1, 0, 1), "not finite"),
        ((np.nan, 2, 1, 1, 1, 1), "finite"),
        (([1, 2], [2, 3, 4], 1, 1, 1, 1), "broadcast"),
        ((1, 2), "takes the arguments"),
    ],
)
def test_bad_arguments(solution, arguments, words):
    with pytest.raises(sm.InputError, match=words):
        solution.find("deflection(x)").function("x", "l", "a", "F", "E", "I")(*arguments)


def test_missing_and_unknown_symbols(solution):
    with pytest.raises(sm.InputError, match="also depends on E, F, I, a, l"):
        solution.find("deflection(x)").function("x")
    with pytest.raises(sm.InputError, match='Did you mean "l"'):
        solution.find("deflection(x)").function("L")
