"""Symbols, abbreviations, values, units and queries."""

import dataclasses
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

import symmech as sm
from tests.helpers import same


def cantilever(length="l", force="F", **more):
    return sm.Beam(
        length=length, supports=[sm.Fixed(0)], loads=[sm.Force(length, down=force)], **more
    )


@pytest.mark.parametrize("assumptions", [{}, {"positive": True}, {"real": True}])
def test_results_are_in_the_callers_symbols(assumptions):
    F, l, E, I, z = sympy.symbols("F l E I z", **assumptions)
    solution = cantilever(l, F, E=E, I=I).solve()
    assert solution.deflection(l) == solution.find("deflection(l)").expr == -F * l**3 / (3 * E * I)
    assert sympy.expand(solution.moment(z)) == F * z - F * l


@pytest.mark.parametrize(
    "name", ["E1", "S", "N", "Q", "C", "e", "beta", "gamma", "lambda", "R1", "C_1"]
)
def test_any_name_is_a_symbol(name):
    solution = cantilever(force=name).solve()
    assert solution.reaction(0) == sympy.Symbol(name, positive=True)
    assert solution.derivation().verify()


@pytest.mark.parametrize(
    "length", [4.2, "4.2", Fraction(21, 5), np.float64(4.2), sympy.Float(4.2), "4 1/5"]
)
def test_decimals_are_exact(length):
    assert cantilever(length, 1).solve().reaction_moment(0) == sympy.Rational(21, 5)


def test_queries_are_expressions():
    solution = sm.load("simple-off-centre-load").solve()
    assert same(solution.find("reaction(0) + reaction(l)").expr, "F")
    assert same(solution.find("-deflection(a)*E*I/F").expr, "a^2 b^2 / (3 l)")
    assert same(solution.find("deflection(a)").expanded, "-F a^2 (l - a)^2 / (3 E I l)")
    assert same(solution.find("spring_rate(a)").expr, "3 E I l / (a^2 b^2)")
    assert solution.assumptions == ["0 < a < l"]
    assert [
        same(p.expr, e)
        for p, e in zip(solution.find("shear(x)").pieces, ["F b/l", "-F a/l"], strict=True)
    ] == [True, True]


def test_textbook_latex():
    assert (
        sm.load("simple-uniform").solve().find("max_deflection").latex
        == r"-\frac{5 w l^4}{384 E I}"
    )


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("deflection(L)", 'Did you mean "l"'),
        ("deflexion(l)", 'Did you mean "deflection"'),
        ("deflection", r"written deflection\(x\)"),
        ("deflection(2 l)", "off the beam"),
        ("deflection(l/2)", "order of a and l/2"),
        ("reaction(a)", "no support at a"),
        ("1/deflection(0)", "divides by zero"),
        ("deflection(2 m)", "the problem has none"),
    ],
)
def test_bad_queries(query, words):
    with pytest.raises(sm.SymmechError, match=words):
        sm.load("simple-off-centre-load").solve().find(query)


def test_models_and_solutions_are_immutable():
    loads = [sm.Force("l", down="F")]
    beam = sm.Beam(length="l", supports=[sm.Fixed(0)], loads=loads, values={"F": 2})
    loads.clear()
    assert len(beam.loads) == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        beam.length = 2
    with pytest.raises(AttributeError):
        beam.solve().problem = None
    assert pickle.loads(pickle.dumps(beam)) == beam
    assert hash(beam.replace()) == hash(beam)
    assert pickle.loads(pickle.dumps(beam.solve())).find("reaction(0)").value == 2


@pytest.mark.parametrize(
    ("length", "force", "moment"),
    [
        ("2 m", "10 kN", 20e3),
        ("2000mm", "1e4 N", 20e3),
        ("1 1/2 in", "100 lb", 1.5 * 0.0254 * 444.82216152605),
        ("1/2 ft", "2 kips", 0.1524 * 8896.443230521),
    ],
)
def test_units_inline_and_in_values(length, force, moment):
    for beam in (cantilever(length, force), cantilever(values={"l": length, "F": force})):
        result = beam.solve().find("reaction_moment(0)")
        assert (result.value, result.unit) == (pytest.approx(moment, rel=1e-13), "N*m")


@pytest.mark.parametrize(
    "text", ["3 kN*m", "3 kN-m", "3 kNm", "3 kN·m", "3 kN m", "3e6 N.mm", "3 kJ"]
)
def test_ways_to_write_a_moment(text):
    beam = sm.Beam(length="1 m", supports=[sm.Fixed(0)], loads=[sm.Couple("1 m", cw=text)])
    assert beam.solve().reaction_moment(0) == 3000


@pytest.mark.parametrize(
    ("length", "force", "moment"),
    [("2 l", "2 W", "4 W l"), ("2*m", "F", "2 F m"), ("l", "2 m g", "2 m g l")],
)
def test_letters_that_look_like_units_are_symbols(length, force, moment):
    assert same(cantilever(length, force).solve().reaction_moment(0), moment)


def test_people_see_their_own_units():
    solution = cantilever("10 in", "100 lbf", E="30 Mpsi", I="0.5 in^4").solve()
    assert solution.find("deflection(10 in)").to("in") == pytest.approx(-1 / 450)
    assert "-0.00222222 in" in solution.derivation().render()
    assert solution.find("slope(5 in)").unit == "rad"


def test_a_point_in_numbers_on_a_beam_in_symbols():
    solution = cantilever(values={"l": "2 m", "F": "3 kN"}).solve()
    assert solution.find("moment(500 mm)").value == -4500
    with pytest.raises(sm.InputError, match="off the beam"):
        _ = solution.find("moment(3 m)").value


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"length": "2 kN"}, "must be a length, and it is a force"),
        ({"length": "2 m", "force": "10 m"}, "does not fit"),
        ({"length": 2, "force": "10 kN"}, "bare number"),
        ({"values": {"l": "2 m", "F": 10}}, "bare number"),
        ({"values": {"l": "2 l"}}, "must be a length"),
        ({"values": {"l": "2,5 m"}}, "comma"),
        ({"values": {"l": "2 mtr"}}, "not a unit"),
        ({"values": {"F": "10 kg"}}, "it is a mass"),
        ({"values": {"E": "200 GPa", "I": "8 mm^3"}}, "dimension is wrong"),
        ({"values": {"L": 2}}, 'Did you mean "l"'),
        ({"values": {"l": -2}}, "positive"),
        ({"values": {"l": 0}}, "must be positive"),
        ({"values": {"l": "2*F"}}, r"\[let\]"),
        ({"values": {"l": True}}, "expected a number"),
        ({"values": {"l": 3}, "assume": ["l < 2"]}, "contradicts the values"),
        ({"assume": ["l < 2", "l > 3"]}, "contradicts"),
        ({"assume": ["l = 2"]}, r"\[let\]"),
        ({"let": {"b": "c", "c": "b"}}, "in terms of itself"),
        ({"let": {"b": "2 l"}, "values": {"b": 3}}, "stands for"),
        ({"I": sympy.I}, "imaginary"),
        ({"length": float("nan")}, "finite"),
        ({"length": "l^n", "values": {"l": 9, "n": 1e9}}, "limit"),
    ],
)
def test_bad_input(keys, words):
    with pytest.raises(sm.InputError, match=words):
        cantilever(**keys)
