"""Euler or Johnson, the secant formula, and sizing."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_bvp
from scipy.optimize import brentq

import symmech as sm
from symmech import Fixed, Pin

PINNED = [Pin(0), Pin("l")]
STEEL = {"E": "207 GPa", "S_y": "500 MPa"}
ROUND = {"length": "l", "section": {"shape": "circle", "diameter": "d"}, "strength": "S_y"}


def by_hand(d, l, C=1.0, E=207e9, S=500e6):
    s, area = 4 * l / d, math.pi * d**2 / 4
    if s > math.sqrt(2 * math.pi**2 * C * E / S):
        return area * C * math.pi**2 * E / s**2
    return area * (S - (S * s / (2 * math.pi)) ** 2 / (C * E))


def secant_stress(P, d, l, e, E=207e9):
    area, k = math.pi * d**2 / 4, d / 4
    return P / area * (1 + e * d / 2 / k**2 / math.cos(l / (2 * k) * math.sqrt(P / (E * area))))


@pytest.mark.parametrize(
    ("constant", "C"), [(None, 2.045748516), ("recommended", 1.2), ("conservative", 1), (2, 2)]
)
def test_the_column_curve(constant, C):
    column = sm.Column(**ROUND, supports=[Fixed(0), Pin("l")], end_constant=constant, values=STEEL)
    load = column.solve().find("critical_load").function("d", "l")
    lengths = np.linspace(0.05, 3, 25)
    assert load(0.04, lengths) == pytest.approx([by_hand(0.04, l, C) for l in lengths], rel=1e-8)


@pytest.mark.parametrize("length", [0.3, 1.5])
def test_sizing_picks_the_regime(length):
    size = sm.Size("d", ["safety_factor >= 4"])
    values = {**STEEL, "l": f"{length} m"}
    solution = sm.Column(**ROUND, supports=PINNED, load="22 kN", values=values, size=size).solve()
    assert solution.find("d").value == pytest.approx(
        brentq(lambda d: by_hand(d, length) - 88e3, 1e-3, 1)
    )
    assert solution.derivation().verify()


def test_sizing_by_the_secant_formula():
    keys = {
        "supports": PINNED,
        "load": "60 kN",
        "eccentricity": "5 mm",
        "values": {**STEEL, "l": "1.5 m"},
    }
    expected = brentq(lambda d: secant_stress(60e3, d, 1.5, 0.005) - 500e6, 0.0345, 0.1)
    for requirement in ("max_stress <= S_y", "safety_factor >= 1"):
        solution = sm.Column(**ROUND, **keys, size=sm.Size("d", [requirement])).solve()
        assert solution.find("d").value == pytest.approx(expected)


def test_sizing_a_brace():
    supports = [Pin(0), sm.Spring(0.5, "k"), Pin(1)]
    column = sm.Column(
        length=1, EI=1, supports=supports, size=sm.Size("k", ["critical_load >= 25"])
    )
    # The symmetric mode needs k = 4 P / (1 - tan(u/2) / (u/2)).
    assert column.solve().find("k").value == pytest.approx(100 / (1 - math.tan(2.5) / 2.5))


@pytest.mark.parametrize(
    ("supports", "effective"), [(PINNED, 1), ([Fixed(0)], 2), ([Fixed("l")], 2)]
)
def test_the_secant_formula_solved_for_the_load(supports, effective):
    values = {**STEEL, "l": "0.6 m", "d": "40 mm", "e": "5 mm"}
    solution = sm.Column(**ROUND, supports=supports, eccentricity="e", values=values).solve()
    load = solution.find("secant_load").value
    assert secant_stress(load, 0.04, 0.6 * effective, 0.005) == pytest.approx(500e6, rel=1e-10)
    assert load < solution.find("euler_load").value
    assert solution.derivation().verify()


def test_an_eccentric_cantilever_against_its_differential_equation():
    column = sm.Column(length=1, EI=1, supports=[Fixed(0)], load=2, eccentricity=0.1).solve()
    x = np.linspace(0, 1, 21)
    bent = solve_bvp(
        lambda x, y, tip: [y[1], 2 * (tip[0] + 0.1 - y[0])],
        lambda base, top, tip: [base[0], base[1], top[0] - tip[0]],
        x,
        np.zeros((2, x.size)),
        p=[0],
        tol=1e-9,
    )
    assert column.find("deflection(x)").function("x")(x) == pytest.approx(bent.sol(x)[0], abs=1e-8)
    assert column.find("max_moment").value == pytest.approx(2 * (bent.p[0] + 0.1))


def test_the_strut_of_example_4_20_barely_bows():
    assert sm.load("shigley-4-20").solve().find("max_stress").to("psi") == pytest.approx(
        1600.48, abs=0.01
    )


@pytest.mark.parametrize(
    ("keys", "query", "words"),
    [
        ({"load": 10, "eccentricity": 1}, "max_deflection", "already buckled"),
        (
            {"load": "P", "eccentricity": 1, "values": {"P": 10}},
            "max_deflection",
            "already buckled",
        ),
        ({"load": 1}, "max_deflection", 'eccentricity = "e"'),
        ({}, "slenderness", "area"),
        ({"A": 1}, "johnson_load", "strength"),
        (
            {"A": 1, "strength": 1, "segments": [sm.Segment(0, 0.5, I=2)]},
            "critical_load",
            "stepped",
        ),
        (
            {"supports": [Fixed(0), Pin(1)], "load": 1, "eccentricity": 1},
            "max_deflection",
            "end_constant",
        ),
        ({"supports": [Fixed(0), sm.Guided(1)]}, "recommended_end_constant", "tabulated"),
        ({}, "mode(2)", "off the column"),
    ],
)
def test_refusals(keys, query, words):
    column = sm.Column(**{"length": 1, "E": 1, "I": 1, "supports": [Pin(0), Pin(1)], **keys})
    with pytest.raises(sm.SymmechError, match=words):
        _ = column.solve().find(query).value


def test_a_rectangle_buckles_about_its_thinner_side_whichever_that_is():
    section = {"shape": "rectangle", "width": "b", "height": "h"}
    solution = sm.Column(length="l", E="E", section=section, end_constant=1).solve()
    assert solution.find("slenderness").text == "2*sqrt(3)*l/min(b, h)"


def test_a_negative_load_is_told_the_convention():
    with pytest.raises(sm.SymmechError, match="positive in compression"):
        sm.Column(length="l", end_constant=1, load="-P")


def test_the_secant_load_in_symbols_where_only_proportions_matter():
    keys = {**ROUND, "length": "15 d", "strength": "E/414", "eccentricity": "d/8"}
    solution = sm.Column(**keys, supports=[Pin(0), Pin("15 d")]).solve()
    load = solution.find("secant_load").function("E", "d")(207e9, 0.04)
    assert secant_stress(load, 0.04, 0.6, 0.005) == pytest.approx(500e6, rel=1e-10)


def test_a_tiny_eccentricity_yields_just_below_the_euler_load():
    values = {**STEEL, "l": "3 m", "d": "40 mm", "e": "1e-9 mm"}
    solution = sm.Column(**ROUND, supports=PINNED, eccentricity="e", values=values).solve()
    assert 0 < 1 - solution.find("secant_load").value / by_hand(0.04, 3) < 1e-9
