"""Beams beyond the standard table: curved loads, tapers, extremes and open orders."""

import mpmath
import pytest
import sympy

import symmech as sm
from tests.helpers import same

SIMPLE, WALL, PROPPED = [sm.Pin(0), sm.Roller("l")], [sm.Fixed(0)], [sm.Fixed(0), sm.Roller("l")]


def solved(supports, *loads, **more):
    return sm.Beam(length="l", supports=supports, loads=loads, **more).solve()


def test_sine_load():
    solution = solved(SIMPLE, sm.Distributed(down="w sin(pi x/l)"))
    assert same(solution.deflection("x"), "-w l^4 sin(pi x/l) / (pi^4 E I)")
    assert same(solution.max_deflection, "-w l^4 / (pi^4 E I)")
    assert same(solution.max_deflection_at, "l/2")
    assert same(solution.strain_energy, "w^2 l^5 / (4 pi^4 E I)")


def test_triangular_load_peaks_in_radicals():
    solution = solved(SIMPLE, sm.Distributed(down=[0, "w"]))
    assert same(solution.max_moment, "w l^2 / (9 sqrt(3))")
    assert solution.find("max_deflection_at / l").value == pytest.approx(
        (1 - (8 / 15) ** 0.5) ** 0.5
    )
    assert solution.find("max_deflection E I / (w l^4)").value == pytest.approx(-0.00652, abs=5e-6)


def test_peak_under_a_load_left_of_centre():
    solution = solved(SIMPLE, sm.Force("a", down="F"), assume=["a < l/2"])
    point = {"l": 7, "a": 2, "F": 1, "E": 1, "I": 1}
    assert solution.find("max_deflection").method == "closed form"
    assert solution.find("max_deflection").function(*point)(**point) == pytest.approx(
        -2 * 45**1.5 / (9 * 3**0.5 * 7)
    )
    assert solution.find("max_deflection_at").function("l", "a")(7, 2) == pytest.approx(7 - 15**0.5)


def test_peak_of_unknown_side_asks_for_the_order_or_values():
    with pytest.raises(sm.NoClosedFormError, match=r'assume = \["(2\*a < l|l < 2\*a)"\]'):
        solved(SIMPLE, sm.Force("a", down="F")).find("max_deflection")
    result = solved(SIMPLE, sm.Force("a", down="F"), EI=1, values={"l": 7, "a": 2, "F": 1}).find(
        "max_deflection_at"
    )
    assert result.value == pytest.approx(7 - 15**0.5)
    assert result.function("a")([2, 5]) == pytest.approx([7 - 15**0.5, 15**0.5])


def test_contraflexure_of_a_fixed_beam():
    solution = solved([sm.Fixed(0), sm.Fixed("l")], sm.Distributed(down="w"))
    assert same(solution.contraflexure(1), "l/2 - l/(2 sqrt(3))")
    assert same(solution.contraflexure(2), "l/2 + l/(2 sqrt(3))")


CURVED = [
    ("1", "exp(-x)"), ("1", "x cos(2 x)"), ("1", "sqrt(x)"), ("1", "sin(x)^2"), ("1", "1/(1 + x)"),
    ("1", "exp(x) sin(x)"), ("1", "ln(1 + x)"), ("1", "1/(1 + x^2)"), ("1", "exp(-x^2)"),
    ("1 + x", "1"), ("(3 - x)^3", "x"), ("(1 + x)^4", "1"), ("exp(x)", "1"), ("1 + x^2", "1"),
    ("sqrt(1 + x)", "1"), ("(1 + x) (3 - x)", "1"), ("2 + sin(x)", "1"),
]  # fmt: skip


@pytest.mark.parametrize(("rigidity", "load"), CURVED)
def test_curved_loads_and_tapers_against_quadrature(rigidity, load):
    """The prop's force by the unit-load method, integrated numerically."""
    from symmech.notation.parser import parse

    ei, q = (sympy.lambdify(parse("x"), parse(text), "mpmath") for text in (rigidity, load))

    def moment(x):
        return mpmath.quad(lambda t: q(t) * (t - x), [max(x, 0.5), 2])

    sag = mpmath.quad(lambda x: moment(x) * (2 - x) / ei(x), [0, 0.5, 2], maxdegree=3)
    give = mpmath.quad(lambda x: (2 - x) ** 2 / ei(x), [0, 2])
    beam = sm.Beam(
        length=2,
        EI=rigidity,
        supports=[sm.Fixed(0), sm.Roller(2)],
        loads=[sm.Distributed(0.5, 2, down=load)],
    )
    solution = beam.solve()
    assert solution.find("reaction(2)").value == pytest.approx(float(sag / give), rel=1e-9)
    assert solution.verify()


def test_integral_with_no_closed_form_says_so():
    solution = sm.Beam(
        length=1, EI="2 + sin(x)", supports=WALL, loads=[sm.Force(1, down=1)]
    ).solve()
    assert solution.find("deflection(1)").method == "quadrature"


def test_tapered_cantilever_in_symbols():
    """Depth doubles from the tip to the wall (Gere, Mechanics of Materials)."""
    solution = solved([sm.Fixed("l")], sm.Force(0, down="P"), EI="E I (1 + x/l)^3")
    assert same(solution.deflection(0), "-P l^3 (8 ln(2) - 5) / (8 E I)")
    assert solution.verify()
    assert solution.derivation().verify()


def test_taper_in_one_segment():
    beam = sm.Beam(
        length=2,
        EI=1,
        segments=[sm.Segment(0, 1, EI="3 - 2 x")],
        supports=WALL,
        loads=[sm.Force(2, down=1)],
    )
    expected = mpmath.quad(lambda x: (2 - x) ** 2 / (3 - 2 * x), [0, 1]) + 1 / 3
    assert beam.solve().find("deflection(2)").value == pytest.approx(-float(expected))
    assert beam.solve().find("deflection(x)").function("x")([1.5, 2])[1] == pytest.approx(
        -float(expected)
    )


def test_loads_in_open_order_give_what_needs_no_order():
    solution = solved(SIMPLE, sm.Force("a", down="F"), sm.Force("c", down="P"))
    assert same(solution.reaction("l"), "(F a + P c)/l")
    assert solution.verify()
    assert "<x - c>^3" in solution.derivation().render()
    with pytest.raises(sm.OpenOrderError, match=r'assume = \["[ac] < [ac]"\]'):
        solution.deflection("a")


def test_load_and_support_in_open_order():
    solution = solved(
        [sm.Pin(0), sm.Roller("c")], sm.Force("a", down="F"), values={"a": 1, "c": 2, "l": 3}
    )
    assert same(solution.reaction("c"), "F a / c")
    with pytest.raises(sm.OpenOrderError):
        solution.deflection("x")


def test_influence_line():
    beam = sm.Beam(
        length="2 l",
        supports=[*SIMPLE, sm.Roller("2 l")],
        loads=[sm.Force("a", down=1)],
        assume=["a < l"],
    )
    assert same(beam.solve().reaction("l"), "a (3 l^2 - a^2) / (2 l^3)")


def test_values_at_jumps():
    solution = solved(SIMPLE, sm.Force("l/2", down="F"))
    assert all(map(same, map(solution.shear, (0, "l/2", "l")), ("F/2", "-F/2", "-F/2")))


def test_value_where_a_load_reaches_the_end():
    solution = solved(WALL, sm.Force("a", down="F"), values={"a": 2, "l": 2, "F": 3})
    assert solution.find("shear(l)").value == 3


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"supports": []}, "mechanism"),
        ({"supports": [sm.Guided(0)]}, "whole beam can move up and down"),
        ({"supports": [sm.Pin(0), sm.Fixed(0)]}, "same point"),
        ({"supports": [sm.Pin("a"), sm.Pin("c")]}, "order of a and c"),
        ({"supports": [sm.Spring(0, k=0)]}, "must be positive"),
        ({"hinges": [0]}, "inside the beam"),
        ({"hinges": ["l/2"], "loads": [sm.Couple("l/2", cw=1)]}, "which side"),
        ({"loads": [sm.Force("l")]}, '"up" or as "down"'),
        ({"loads": [sm.Force("l", fy=1)]}, 'unknown key "fy"'),
        ({"loads": [sm.Force("x", up=1)]}, "coordinate"),
        ({"loads": [sm.Force("-a", up=1)]}, "off the beam"),
        ({"loads": [sm.Distributed(up="1/(2 x - l)^2")]}, "infinite or not real"),
        ({"loads": [sm.Distributed(up="abs(2 x - l)")]}, "its own entry"),
        ({"EI": "l - 2 x"}, "must be positive"),
        ({"EI": "(l - 2 x)^2"}, "must be positive"),
        ({"EI": "x^2", "loads": [sm.Force("l", up=1)]}, "infinite"),
        ({"EI": 1, "E": 2}, "Give EI, or E with I"),
        ({"segments": [sm.Segment(0, "l/2", EI=1), sm.Segment("l/3", "l", EI=2)]}, "overlap"),
        ({"length": 0}, "must be positive"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(sm.SymmechError, match=words):
        sm.Beam(**{"length": "l", "supports": WALL} | changes).solve().deflection("l")


def test_verify_catches_a_wrong_answer():
    solution = solved(PROPPED, sm.Distributed(down="w"))
    solution._analysis.curve("y").expr *= 2
    assert not solution.verify()


def test_section_gives_stiffness_and_stress():
    section = {"shape": "rectangle", "width": "b", "height": "h"}
    solution = solved(SIMPLE, sm.Distributed(down="w"), section=section)
    assert same(solution.max_deflection, "-5 w l^4 / (32 E b h^3)")
    assert same(solution.max_bending_stress, "3 w l^2 / (4 b h^2)")
    assert solution.derivation().verify()


def test_stress_peaks_inside_a_tapered_cantilever():
    """The diameter triples toward the wall; the peak is where it is 1.5 times the tip's."""
    section = {"shape": "circle", "diameter": "d (1 + 2 x/l)"}
    solution = solved([sm.Fixed("l")], sm.Force(0, down="P"), section=section)
    assert same(solution.max_bending_stress_at, "l/4")
    assert same(solution.max_bending_stress, "64 P l / (27 pi d^3)")
    assert solution.derivation("max_bending_stress").verify()


def test_stress_in_a_stepped_shaft():
    thin = sm.Segment("l/2", "l", section={"shape": "circle", "diameter": "d"})
    solution = solved(
        WALL,
        sm.Force("l", down="P"),
        section={"shape": "circle", "diameter": "2 d"},
        segments=[thin],
    )
    assert same(solution.max_bending_stress, "16 P l / (pi d^3)")


def test_place_of_the_greatest_shear():
    assert same(solved(SIMPLE, sm.Force("2 l/3", down="F")).max_shear_at, "2 l/3")
