"""[size], on beams whose formulas are in every table."""

import math

import pytest
from scipy.optimize import brentq

import symmech as sm
from tests.helpers import same

VALUES = {"l": "2 m", "F": "10 kN", "E": "200 GPa"}
STRESS = "32 abs(max_moment) / (pi d^3) <= 100 MPa"
BY_STRESS = (32 * 20e3 / (math.pi * 100e6)) ** (1 / 3)


def by_deflection(limit):
    return (64 * 10e3 * 8 / (3 * 200e9 * math.pi * limit)) ** 0.25


def cantilever(require, values=VALUES, unknown="d", I="pi d^4/64", more=None, **size):
    keys = {"length": "l", "I": I, "supports": [sm.Fixed(0)], "loads": [sm.Force("l", down="F")]}
    size = {"unknown": unknown, "require": require, **size}
    return sm.Beam(**keys | (more or {}), values=values, size=size).solve()


def test_closed_form_in_symbols():
    solution = cantilever(["32 abs(max_moment) / (pi d^3) <= S_y / n"], values={})
    assert same(solution.find("d").expr ** 3, "32 n F l / (pi S_y)")
    assert solution.derivation().verify()


def test_governing_requirement_and_stock():
    stock = ["120 mm", "130 mm", "150 mm", "160 mm"]
    solution = cantilever([STRESS, "max_deflection <= 5 mm"], stock=stock)
    assert solution.find("required(1)").value == pytest.approx(BY_STRESS)
    assert solution.find("d").value == pytest.approx(by_deflection(0.005))
    assert solution.find("2 d").to("mm") == pytest.approx(2000 * by_deflection(0.005))
    assert solution.find("governing_requirement").value == 2
    assert solution.find("stock_size").to("mm") == pytest.approx(160)
    assert solution.find("max_deflection").value == pytest.approx(-0.005)
    assert "requirement 2 governs" in solution.derivation().render()
    assert solution.derivation().verify()


def test_function_follows_the_governing_requirement():
    d = cantilever([STRESS, "max_deflection <= 5 mm"]).find("d").function("E")
    assert d([200e9, 2e13]) == pytest.approx([by_deflection(0.005), BY_STRESS])


def test_greatest_load():
    values = {"l": "2 m", "w": "1 kN/m", "E": "200 GPa", "I": "8e6 mm^4"}
    loads = [sm.Force("l", down="F"), sm.Distributed(down="w")]
    solution = cantilever(["max_moment <= 12 kN*m"], values, "F", "I", {"loads": loads}, goal="max")
    assert solution.find("F").value == pytest.approx(5000)
    assert solution.find("F").method == "closed form"


def test_tube_is_sized_above_its_bore():
    values = VALUES | {"c": "400 mm"}
    solution = cantilever(["max_deflection <= 50 mm"], values, I="pi (d^4 - c^4)/64")
    assert solution.find("d").value == pytest.approx(
        (by_deflection(0.05) ** 4 + 0.4**4) ** 0.25, rel=1e-12
    )
    assert solution.derivation().verify()


def test_bracketed_root():
    solution = cantilever(["32 abs(max_moment)/(pi d^3) + 4 F/(pi d^2) <= 100 MPa"])
    expected = brentq(
        lambda d: 64e4 / (math.pi * d**3) + 4e4 / (math.pi * d**2) - 1e8, 0.01, 1, xtol=1e-15
    )
    assert solution.find("d").value == pytest.approx(expected, rel=1e-12)
    assert solution.find("d").method == "numeric"
    assert solution.derivation().verify()


def test_requirement_with_no_formula():
    """On a soft enough prop the tip deflects most: y = (w l^4 / 8EI) / (1 + k l^3 / 3EI)."""
    more = {"supports": [sm.Fixed(0), sm.Spring("l", k="k")], "loads": [sm.Distributed(down=1)]}
    solution = cantilever(["max_deflection <= 1/16"], {"l": 1, "E": 1}, "k", 1, more)
    assert solution.find("k").value == pytest.approx(3, rel=1e-10)


def test_value_for_the_unknown_serves_the_other_queries():
    solution = cantilever([STRESS], VALUES | {"d": "100 mm"})
    assert solution.find("d").value == pytest.approx(BY_STRESS)
    assert solution.find("max_deflection").value == pytest.approx(
        -0.005 * (by_deflection(0.005) / 0.1) ** 4
    )


@pytest.mark.parametrize(
    ("require", "size", "words"),
    [
        ([STRESS, "d <= 50 mm"], {}, "no value of d meets both"),
        (["reaction(0) <= 1 kN"], {}, "no value of d meets"),
        (["d <= 50 mm"], {}, 'goal = "max"'),
        (["max_deflection <= 5"], {}, "unit that fits"),
        (["max_deflecton <= 5 mm"], {}, 'Did you mean "max_deflection"'),
        ([STRESS], {"stock": ["50 mm"]}, "no stock size"),
        ([STRESS], {"unknown": "D"}, 'Did you mean "d"'),
        ([STRESS], {"goal": "least"}, '"min" or "max"'),
    ],
)
def test_refusals(require, size, words):
    with pytest.raises(sm.SymmechError, match=words):
        cantilever(require, **size).results()


def test_symbolic_size_is_verified_inside_its_proviso():
    solution = sm.load("khurmi-5-18").replace(values={}, claims=()).solve()
    assert solution.derivation().verify()
