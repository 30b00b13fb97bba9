"""One test for each kind of fault that users of other beam programs have reported."""

import pytest
from sympy import Rational, Symbol

import symmech as sm
from symmech.notation.parser import parse
from symmech.notation.text import text
from tests.helpers import same


def simple(length, *loads, **more):
    return sm.Beam(
        length=length, supports=[sm.Pin(0), sm.Roller(length)], loads=loads, **{"EI": 1} | more
    )


def cantilever(length, *loads, **more):
    return sm.Beam(length=length, supports=[sm.Fixed(0)], loads=loads, **{"EI": 1} | more)


def test_load_at_a_symbolic_position():
    solution = cantilever("L", sm.Force("a", down="P")).solve()
    assert same(solution.reaction(0), "P")
    assert same(solution.reaction_moment(0), "P a")


def test_symbols_without_assumptions():
    l, P = Symbol("l"), Symbol("P")
    solution = simple(l, sm.Force(l / 4, down=P)).solve()
    assert (solution.reaction(0), solution.reaction(l)) == (3 * P / 4, P / 4)


def test_decimals_are_exact():
    supports = [sm.Pin(0), sm.Roller(4.2), sm.Roller(9.0)]
    solution = sm.Beam(
        length=9.0, EI=20000, supports=supports, loads=[sm.Force(2.1, down=10)]
    ).solve()
    assert [solution.reaction(x) for x in (0, 4.2, 9)] == [
        Rational(33, 8),
        Rational(425, 64),
        Rational(-49, 64),
    ]
    assert solution.deflection(2.1) == Rational(-182133, 320000000)


def test_mechanism_says_what_can_move():
    with pytest.raises(
        sm.MechanismError,
        match="from 0 to 3 can turn about x = 0.*from 3 to 8 can turn about x = 8",
    ):
        simple(8, sm.Force(3, down=1), hinges=[3]).solve()


def test_extreme_at_an_end():
    solution = sm.Beam(
        length=6, EI=1, supports=[sm.Pin(0), sm.Roller(4)], loads=[sm.Force(6, down=3)]
    ).solve()
    assert (solution.max_deflection, solution.max_deflection_at) == (-24, 6)


def test_contraflexure_beside_a_stretch_of_zero_moment():
    solution = sm.Beam(
        length=8, EI=1, supports=[sm.Fixed(0), sm.Roller(6)], loads=[sm.Force(3, down=16)]
    ).solve()
    assert solution.contraflexure(1) == Rational(18, 11)
    with pytest.raises(sm.InputError, match="has 1 point of contraflexure"):
        solution.contraflexure(2)


def test_stepped_stiffness_reaches_the_reactions():
    beam = sm.Beam(
        length=2,
        EI=1,
        segments=[sm.Segment(0, 1, EI=2)],
        supports=[sm.Fixed(0), sm.Roller(2)],
        loads=[sm.Force(1, down=1)],
    )
    assert beam.solve().reaction(2) == Rational(5, 18)


def test_range_given_right_to_left():
    with pytest.raises(sm.InputError, match="range from 4 to 0"):
        cantilever(4, sm.Distributed(4, 0, down=3))


def test_ramp_is_given_by_its_ends():
    solution = simple(3, sm.Distributed(down=[0, 12])).solve()
    assert (solution.reaction(0), solution.reaction(3)) == (6, 12)


def test_partial_sine_load():
    solution = simple(1, sm.Distributed(0, "1/2", down="sin(pi x)")).solve()
    assert same(solution.reaction(0), "1/pi - 1/pi^2")
    assert same(solution.reaction(1), "1/pi^2")
    assert solution.verify()


def test_taper_to_a_point():
    assert cantilever(2, sm.Force(2, down=6), EI="3 (2 - x)").solve().deflection(2) == -4


def test_settlement():
    beam = sm.Beam(length="L", EI="EI", supports=[sm.Fixed(0), sm.Roller("L", displacement="-d")])
    assert same(beam.solve().reaction("L"), "-3 EI d / L^3")


def test_load_off_the_beam():
    with pytest.raises(sm.InputError, match=r"loads\[1\].at: the position 5 is off the beam"):
        cantilever(4, sm.Force(5, down=1))


def test_unknown_support_type():
    with pytest.raises(sm.InputError, match='"sprung". Did you mean "spring"'):
        sm.Beam(length=1, supports=[{"type": "sprung", "at": 0}])


def test_load_on_a_hinge_counts_once():
    beam = sm.Beam(
        length=7,
        supports=[sm.Pin(0), sm.Roller(3), sm.Roller(7)],
        hinges=[5],
        loads=[sm.Force(5, down="P")],
    )
    found = [beam.solve().reaction(x) for x in (0, 3, 7)]
    assert all(map(same, found, ["-2 P/3", "5 P/3", "0"]))


def test_shear_is_finite_at_a_couple():
    solution = simple(4, sm.Couple(2, ccw=8)).solve()
    assert solution.shear("x") == solution.shear(2) == solution.max_shear == 2
    assert list(solution.find("shear(x)").function("x")([0, 2, 4])) == [2, 2, 2]


def test_shear_deflection():
    assert cantilever(1, sm.Force(1, down=3), GA="5/6").solve().deflection(1) == Rational(-23, 5)


def test_substitution_keeps_brackets():
    solution = cantilever("L", sm.Force("a", down=1), values={"L": 5, "a": 2}).solve()
    chains = solution.derivation("(L + a) (L - a)^2").steps[-1].equations
    substituted = text(chains[0].sides[-2])
    assert substituted.count("(5)") == substituted.count("(2)") == 2
    assert parse(substituted) == 7 * 3**2
