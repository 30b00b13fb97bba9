"""Boundary equations, trial functions and the rectangle's series."""

import math
import pickle

import mpmath
import numpy as np
import pytest
import sympy

import symmech as sm
from symmech.sections.torsion.series import k1, k2
from tests.helpers import same

RECTANGLE = {"shape": "rectangle", "width": "b", "height": "h"}
CIRCLE = {"shape": "circle", "radius": "a"}


def solved(section, **keys):
    return sm.Section(section=section, **keys).solve()


def curve(equation, **keys):
    return solved({"shape": "boundary", "equation": equation}, **keys)


@pytest.mark.parametrize(
    ("section", "constant", "stress"),
    [
        ({"shape": "circle", "diameter": "d"}, "pi d^4/32", "16 T/(pi d^3)"),
        (
            {"shape": "tube", "outer_diameter": "D", "inner_diameter": "d"},
            "pi (D^4 - d^4)/32",
            "16 T D/(pi (D^4 - d^4))",
        ),
        ({"shape": "ellipse", "width": "2 a", "height": "6 a"}, "27 pi a^4/10", "2 T/(3 pi a^3)"),
        (
            {
                "shape": "hollow_ellipse",
                "width": "4 a",
                "height": "2 a",
                "inner_width": "4 k a",
                "inner_height": "2 k a",
            },
            "8 pi a^4 (1 - k^4)/5",
            "T/(pi a^3 (1 - k^4))",
        ),
        (
            {"shape": "equilateral_triangle", "side": "c", "rotation": "15 deg"},
            "sqrt(3) c^4/80",
            "20 T/c^3",
        ),
        ({"shape": "regular_polygon", "sides": 3, "side": "c"}, "sqrt(3) c^4/80", "20 T/c^3"),
        ({"shape": "boundary", "equation": "(x - c)^2 + y^2 = R^2"}, "pi R^4/2", "2 T/(pi R^3)"),
        (
            {"shape": "boundary", "equation": "y (y - sqrt(3) x) (y + sqrt(3) (x - c))"},
            "sqrt(3) c^4/80",
            "20 T/c^3",
        ),
        # Semi-axes 2 a and a, along the diagonals.
        (
            {"shape": "boundary", "equation": "(x + y)^2/8 + (x - y)^2/2 - a^2"},
            "8 pi a^4/5",
            "T/(pi a^3)",
        ),
    ],
)
def test_closed_forms(section, constant, stress):
    solution = solved(section)
    assert same(solution.torsion_constant, constant)
    assert same(solution.max_torsion_stress, stress)
    place = "max_torsion_stress_at(x), max_torsion_stress_at(y)"
    assert same(solution.find(f"torsion_stress({place})").expr, stress)
    assert solution.derivation(["stress_function", "max_torsion_stress"]).verify()


def test_an_ellipse_of_open_proportions_squares_the_minor_axis_either_way():
    stress = curve("x^2/a^2 + y^2/b^2 - 1").find("max_torsion_stress").function("a", "b", "T")
    assert stress(3, 2, 1) == stress(2, 3, 1) == pytest.approx(2 / (math.pi * 3 * 4))


def test_a_grooved_shaft_matches_webers_solution():
    a, b = 1, 0.25
    solution = curve("(x^2 + y^2 - b^2) (1 - 2 a x/(x^2 + y^2))", values={"a": a, "b": b})

    def moment(t):
        def phi_r(r):
            return (b**2 - r**2) * (1 - 2 * a * mpmath.cos(t) / r) / 2 * r

        return mpmath.quad(phi_r, [b, 2 * a * mpmath.cos(t)])

    constant = float(4 * mpmath.quad(moment, [0, math.acos(b / 2 / a)]))
    assert solution.find("torsion_constant").value == pytest.approx(constant, rel=1e-9)
    peak = solution.find("max_torsion_stress/(G * twist_rate)")
    assert peak.value == pytest.approx(2 * a - b, rel=1e-9)
    assert peak.method == "numeric"


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("x^4 + y^4 - a^4", "Laplacian is 12.*not constant"),
        ("(x^2 - a^2) (y^2 - b^2)", "not constant"),
        ("x^2 - y^2/2 - 1", "encloses no region"),
        ("x^2 + y^2 + 1", "encloses no region"),
        ("x y - 1", "Laplacian is zero"),
        ("x^2 - 1", "both x and y"),
        ("x^2 + y^2 - x^3 + 3 x y^2 - 5", "encloses no region"),
    ],
)
def test_unsuitable_equations_are_refused(equation, words):
    with pytest.raises(sm.SymmechError, match=words):
        curve(equation).find("torsion_constant")


@pytest.mark.parametrize(
    "trial",
    [
        "B (a^2 - x^2 - y^2)",
        "a^2 - x^2 - y^2",
        "G theta (a^2 - x^2 - y^2)/2",
        "T (a^2 - x^2 - y^2)/(pi a^4)",
    ],
)
def test_a_right_trial_is_shown_to_be_right(trial):
    derivation = solved(CIRCLE, trial=trial).derivation("stress_function")
    assert "The trial function" in [step.title for step in derivation.steps]
    assert derivation.verify()


@pytest.mark.parametrize(
    ("section", "trial", "words"),
    [
        (CIRCLE, "G theta (a^2 - x^2 - y^2)", "2 times"),
        (CIRCLE, "B (4 a^2 - x^2 - y^2)", "not zero along"),
        (RECTANGLE, "B (x^2 - b^2/4) (y^2 - h^2/4)", "Poisson"),
        (RECTANGLE, "B (y^2 - h^2/4)", "not zero along"),
        (
            {"shape": "tube", "outer_diameter": 2, "inner_diameter": 1},
            "1 - x^2 - y^2 + ln(x^2 + y^2)",
            "smooth",
        ),
    ],
)
def test_a_wrong_trial_is_told_why(section, trial, words):
    with pytest.raises(sm.SymmechError, match=words):
        solved(section, trial=trial)


def test_coefficients_to_sixty_digits_from_the_plain_series():
    with mpmath.workdps(70):
        r, pi = mpmath.mpf(3) / 2, mpmath.pi

        def odd(term):
            return mpmath.nsum(lambda k: term(2 * k + 1), [0, mpmath.inf])

        tanh = odd(lambda n: 1 / n**5) - odd(lambda n: (1 - mpmath.tanh(n * pi * r / 2)) / n**5)
        first = (1 - 192 / pi**5 / r * tanh) / 3
        second = first / (1 - 8 / pi**2 * odd(lambda n: mpmath.sech(n * pi * r / 2) / n**2))
        for function, value in ((k1, first), (k2, second)):
            for ratio in (sympy.Rational(3, 2), sympy.Rational(2, 3)):
                assert abs(mpmath.mpf(function(ratio).evalf(65)) - value) < 1e-60


@pytest.mark.parametrize("name", ["k1", "k2"])
def test_coefficients_at_extreme_ratios(name):
    function = solved(RECTANGLE).find(name).function("b", "h")
    with np.errstate(over="raise"):
        found = function([1e3, 1e-3, 1e200, 1], [1, 1, 1, 1e200])
    ends = (1 - 0.6302488762838669e-3) / 3  # Saint-Venant's allowance
    assert found == pytest.approx([ends, ends, 1 / 3, 1 / 3], rel=1e-14)


@pytest.mark.parametrize("query", ["torsion_constant", "max_torsion_stress", "tau_zy"])
def test_sympy_alone_evaluates_the_text_of_a_series(query):
    values = {"b": 1, "h": 2.5, "T": 1, "x": 0.2, "y": 0.3}
    result = solved(RECTANGLE).find(query)
    read = sympy.sympify(str(result.expr))
    names = sorted(symbol.name for symbol in read.free_symbols)
    assert float(read.subs(values).evalf()) == pytest.approx(
        result.function(*names)(*map(values.get, names))
    )
    assert pickle.loads(pickle.dumps(result.expr)) == result.expr


@pytest.mark.parametrize(("b", "h"), [(2, 1), (1, 3), (1, 1), (40, 1), (1, 40)])
def test_the_rectangles_series_solves_the_problem(b, h):
    solution = solved(RECTANGLE, twist_rate=1, G=1, values={"b": b, "h": h})
    phi, across, up = (
        solution.find(q).function("x", "y") for q in ("stress_function", "tau_zx", "tau_zy")
    )
    s = np.linspace(-0.5, 0.5, 7)
    assert abs(np.append(phi(b * s, h / 2), phi(-b / 2, h * s))).max() < 1e-12
    x, y, d = 0.45 * b, -0.4 * h, 1e-3
    assert across(x, y) == pytest.approx((phi(x, y + d) - phi(x, y - d)) / (2 * d), abs=1e-5)
    assert up(x, y) == pytest.approx((phi(x - d, y) - phi(x + d, y)) / (2 * d), abs=1e-5)
    around = phi(x + d, y) + phi(x - d, y) + phi(x, y + d) + phi(x, y - d)
    assert (around - 4 * phi(x, y)) / d**2 == pytest.approx(-2, abs=1e-4)
    nodes, weights = np.polynomial.legendre.leggauss(80)
    volume = weights @ phi(b * nodes[:, None] / 2, h * nodes / 2) @ weights * b * h / 4
    assert 2 * volume == pytest.approx(solution.find("torsion_constant").value, rel=1e-7)
    at = solution.find("torsion_stress(max_torsion_stress_at(x), max_torsion_stress_at(y))")
    assert at.value == pytest.approx(solution.find("max_torsion_stress").value, rel=1e-12)


def test_a_point_outside_is_refused():
    with pytest.raises(sm.SymmechError, match="outside"):
        solved(RECTANGLE).find("tau_zx(b, 0)")
    with pytest.raises(sm.SymmechError, match="hole"):
        solved({"shape": "tube", "outer_diameter": 2, "inner_diameter": 1}).find("tau_zx(0, 0)")
