"""Frames whose answers are known from the textbooks, or by an independent route."""

import math
import pickle
from itertools import pairwise

import pytest
import sympy
from scipy.integrate import quad

import symmech as sm
from symmech import Arc, Couple, Distributed, Fixed, Force, Frame, Link, Pin, Roller, Straight
from tests.helpers import same

LINE = {"A": (0, 0), "B": ("a", 0), "C": ("l", 0)}
SPAN = {"A": (0, 0), "B": ("l", 0)}
PORTAL = {"A": (0, 0), "B": (0, "h"), "C": ("l", "h"), "D": ("l", 0)}
GABLE = {"A": (0, 0), "B": (0, "h"), "C": ("a", "h + f"), "D": ("2 a", "h"), "E": ("2 a", 0)}


def chain(names, **keys):
    return [Straight(a, b, **keys) for a, b in pairwise(names)]


def solved(nodes, members, supports, loads=(), **keys):
    return Frame(nodes=nodes, members=members, supports=supports, loads=loads, **keys).solve()


def test_fixed_portal():
    loads = [Force("B", fx="P"), Distributed(on=("B", "C"), fy="-w")]
    portal = solved(PORTAL, chain("ABCD"), [Fixed("A"), Fixed("D")], loads)
    moment = "P h (3 h + l) / (2 (6 h + l)) - w l^3 / (12 (h + 2 l))"
    assert same(portal.reaction_moment("A"), moment)
    assert same(portal.displacement("B", "x"), "P h^3 (3 h + 2 l) / (12 E I (6 h + l))")
    assert portal.verify()
    assert portal.derivation().verify()


@pytest.mark.parametrize(
    "redundants",
    [
        [],
        ["reaction(A, x)"],
        ["moment(B, C)", "moment(C, B)", "reaction_moment(A)"],
        ["axial_force(B, C)", "shear(C, B)"],
    ],
)
def test_the_choice_of_redundants_changes_no_answer(redundants):
    loads, effects = [Distributed(on=("B", "C"), fy=[0, "-w"])], ["bending", "axial"]
    parts = PORTAL | {"B": (0, "l"), "C": ("l", "l")}, chain("ABCD"), [Fixed("A"), Fixed("D")]
    named = solved(*parts, loads, effects=effects, redundants=redundants)
    other = solved(*parts, loads, effects=effects, redundants=["reaction_moment(D, z)"])
    for query in ("moment(B, C, x)", "displacement(B, x)", "displacement_share(B, x, axial, CD)"):
        assert same(named.find(query).expr, other.find(query).expr)
    assert named.verify()


def test_gable_with_snow():
    snow = [Distributed(on=("B", "C", "D"), fy="-w", projected=True)]
    gable = solved(GABLE, chain("ABCDE"), [Pin("A"), Pin("E")], snow)
    s = "sqrt(a^2 + f^2)"
    thrust = f"w a^2 (8 h + 5 f) / (8 (h^3 / {s} + 3 h^2 + 3 h f + f^2))"
    assert same(gable.reaction("A", "x"), thrust)


def test_three_hinged_frame():
    gable = solved(GABLE, chain("ABCDE"), [Pin("A"), Pin("E")], [Force("C", fy="-P")], hinges=["C"])
    assert same(gable.reaction("A", "x"), "P a / (2 (h + f))")
    assert gable.moment("C", "B") == 0
    assert same(gable.end_rotation("C", "B"), -gable.end_rotation("C", "D"))
    with pytest.raises(sm.InputError, match="end_rotation"):
        gable.rotation("C")


def test_a_braced_panel_is_shown_in_lowest_terms():
    bars = [Link(*pair) for pair in ("AB", "BC", "CD", "DA", "AC", "BD")]
    let = {"L": "sqrt(l^2 + h^2)"}
    truss = solved(PORTAL, bars, [Pin("A"), Roller("D")], [Force("B", fx="P")], let=let)
    assert truss.find("axial_force(A, C)").text == "P*L/(2*l)"
    assert same(truss.displacement("B", "x"), "P (l^3 + h^3 + L^3) / (2 E A l^2)")


def test_one_term_for_each_stiffness_with_sines_as_a_book_has_them():
    nodes = {"A": (0, 0), "B": ("L cos(theta)", "L sin(theta)")}
    effects = ["bending", "axial"]
    strut = solved(nodes, chain("AB"), [Fixed("A")], [Force("B", fy="P")], effects=effects)
    terms = set(strut.find("displacement(B, y)").text.split(" + "))
    assert terms == {"P*L^3*cos(theta)^2/(3*E*I)", "P*L*sin(theta)^2/(E*A)"}
    assert same(strut.displacement("B", "AB"), "P L sin(theta) / (E A)")
    assert same(strut.displacement("B", "theta"), "P L sin(theta) / (E A)")


def test_a_thrust_that_stores_nothing_takes_its_rigid_limit():
    loads = [Force("B", fx="H", fy="-P")]
    beam = solved(LINE, chain("ABC"), [Fixed("A"), Fixed("C")], loads)
    assert beam.assumptions == ["a < l"]
    assert same(beam.displacement("B", "y"), "-P a^3 (l - a)^3 / (3 E I l^3)")
    assert same(beam.reaction("C", "x"), "-H a / l")
    assert beam.derivation().verify()


def test_the_rigid_limit_is_the_limit_of_counting_the_axial_energy():
    nodes = {"A": (0, 0), "B": (3, 4), "C": (9, 12), "D": (8, 4)}
    members = [*chain("ABC"), Straight("B", "D", E="2 E")]
    parts = (
        nodes,
        members,
        [Fixed("A"), Pin("C"), Pin("D")],
        [Force("B", fy="-P"), Couple("B", mz=5)],
    )
    stiff, counted = solved(*parts), solved(*parts, effects=["bending", "axial"])
    for query in ("reaction(A, x)", "reaction(C, y)", "axial_force(B, D)"):
        full = counted.find(query).expr
        area = next(s for s in full.free_symbols if s.name == "A")
        assert same(stiff.find(query).expr, sympy.limit(full, area, sympy.oo))


def test_a_force_with_no_one_rigid_limit_is_refused_and_the_rest_is_right():
    members = [Straight("A", "B", EA="K"), Straight("B", "C")]
    beam = solved(LINE, members, [Pin("A"), Pin("C")], [Force("B", fx="H", fy="-P")])
    with pytest.raises(sm.InputError, match="axial"):
        beam.reaction("A", "x")
    assert same(beam.reaction("C", "y"), "P a / l")
    assert "reaction(A, x)" not in [result.quantity for result in beam.results()]


def test_values_that_put_nodes_in_line():
    nodes = {"A": (0, 0), "B": (1, "p"), "C": (2, "2 q")}
    values = {"p": 1, "q": 1, "E": 1, "I": 1}
    frame = solved(nodes, chain("ABC"), [Pin("A"), Pin("C")], [Force("B", fy=-1)], values=values)
    assert frame.find("displacement(B, y)").value == pytest.approx(-(8**1.5) / 96)
    assert frame.derivation("displacement(B, y)").verify()


def test_settlement():
    prop = solved(SPAN, chain("AB"), [Fixed("A"), Roller("B", displacement="-d")])
    assert same(prop.reaction("B", "y"), "-3 E I d / l^3")
    assert same(prop.displacement("B", "y"), "-d")
    assert same(prop.strain_energy, "3 E I d^2 / (2 l^3)")
    assert prop.derivation(["rotation(B)", "displacement(B, y)"]).verify()
    turned = solved(SPAN, chain("AB"), [Fixed("A", rotation="alpha"), Fixed("B")])
    assert same(turned.reaction_moment("B"), "2 E I alpha / l")


def test_inclined_roller_and_guide():
    beam = solved(
        SPAN, chain("AB"), [Pin("A"), Roller("B", direction=(-3, 4))], [Couple("A", mz="M")]
    )
    assert same(beam.reaction("B", "x"), "3 M / (4 l)")
    assert same(beam.reaction("B", [-3, 4]), "-5 M / (4 l)")
    guided = solved(SPAN, chain("AB"), [Fixed("A"), sm.Guided("B")], [Force("B", fy="P")])
    assert same(guided.displacement("B", "y"), "P l^3 / (12 E I)")


def test_springs_and_a_rigid_lever():
    nodes = {"A": (0, 0), "B": ("a", 0), "C": ("2 a", 0), "D": ("a", "h")}
    members = [*chain("ABC", rigid=True), {"type": "spring", "start": "B", "end": "D", "k": "k_1"}]
    supports = [Pin("A"), Pin("D"), sm.Spring("C", "k_2"), sm.RotationalSpring("A", "k_r")]
    lever = solved(nodes, members, supports, [Force("C", fy="-P")])
    assert same(lever.spring_rate("C", "y"), "k_1/4 + k_2 + k_r / (4 a^2)")
    assert lever.derivation(["displacement(C, y)", "spring_rate(C, y)", "strain_energy"]).verify()


def test_flexibilities_are_reciprocal_and_need_no_loads():
    bent = solved({"A": (0, 0), "B": ("a", 0), "C": ("a", "b")}, chain("ABC"), [Fixed("A")])
    assert same(bent.flexibility("C", "z"), "(a^3 + b^3) / (3 E I) + a b^2 / (G J)")
    assert same(bent.flexibility("C", "x", "B", "rz"), "-a b / (E I)")
    assert same(bent.flexibility("B", "rz", "C", "x"), "-a b / (E I)")
    assert bent.flexibility("C", "z", "C", "x") == 0


def test_shares_add_up():
    effects = ["bending", "axial", "shear"]
    supports = [Pin("A"), Pin("D", displacement=("d", 0))]
    frame = solved(PORTAL, chain("ABCD"), supports, [Force("B", fx="P")], effects=effects)
    by_effect = "+".join(f"displacement_share(C, x, {e})" for e in [*effects, "settlement"])
    assert frame.find(f"{by_effect} - displacement(C, x)").expr == 0
    assert (
        frame.find("energy_share(AB) + energy_share(CB) + energy_share(CD) - strain_energy").expr
        == 0
    )


def test_internal_forces_from_either_end():
    beam = solved(
        SPAN, chain("AB"), [Fixed("A")], [Distributed(on=("B", "A"), fy="-w x / l", fz="-q")]
    )
    assert same(beam.moment("A", "B", "x"), "-w (l - x)^3 / (6 l)")
    assert same(beam.moment("B", "A", "x"), "w x^3 / (6 l)")
    assert same(beam.shear("A", "B", "x"), "w (l - x)^2 / (2 l)")
    assert same(beam.lateral_moment("A", "B", "x"), "-q (l - x)^2 / 2")
    assert same(beam.lateral_shear("A", "B", "x"), "q (l - x)")


@pytest.mark.parametrize(
    ("second_moment", "tip"),
    [("I (2 - x/l)^3", "(ln(2) - 5/8) P l^3 / (E I)"), ("I (1 - x/l)", "P l^3 / (2 E I)")],
)
def test_tapers(second_moment, tip):
    beam = solved(SPAN, chain("AB", I=second_moment), [Fixed("A")], [Force("B", fy="P")])
    assert same(beam.displacement("B", "y"), tip)


def test_an_integral_with_no_closed_form_goes_to_quadrature():
    members, loads = chain("AB", EI="2 + sin(x)"), [Distributed(on=("A", "B"), fy=-1)]
    beam = solved(SPAN, members, [Fixed("A"), Roller("B")], loads, values={"l": 2})
    result = beam.find("reaction(B, y)")
    square, cube = (quad(lambda x, n=n: (2 - x) ** n / (2 + math.sin(x)), 0, 2)[0] for n in (2, 3))
    assert result.method == "quadrature"
    assert result.value == pytest.approx(cube / square / 2, rel=1e-10)


def test_units_sizing_and_the_callers_symbols():
    d = sympy.Symbol("d")
    frame = Frame(
        nodes={"A": (0, 0), "B": ("500 mm", 0)},
        members=chain("AB", section={"shape": "circle", "diameter": d}),
        supports=[Fixed("A")],
        loads=[Force("B", fy="-2 kN")],
        E="200 GPa",
        size={"unknown": "d", "require": ["displacement(B, y) <= 1 mm"]},
    )
    solution = pickle.loads(pickle.dumps(frame)).solve()
    assert solution.displacement("B", "y").free_symbols == {d}
    expected = (64 * 2000 * 0.5**3 / (3 * math.pi * 200e9 * 1e-3)) ** 0.25
    assert solution.find("d").value == pytest.approx(expected)


def test_an_arc_in_the_python_interface():
    quarter = {"A": ("R", 0), "B": (0, "R")}
    ring = solved(quarter, [Arc("A", "B", (0, 0))], [Fixed("A")], [Couple("B", mz="M")])
    assert same(ring.rotation("B"), "pi M R / (2 E I)")


def test_a_frame_in_units_reads_in_decimals_and_stays_exact():
    nodes = {"A": (0, 0), "B": (0, "3 m"), "C": ("2 m", "4 m")}
    loads = [Distributed(on=("B", "C"), fy=["-2 kN/m", "-4 kN/m"])]
    frame = solved(nodes, chain("ABC"), [Fixed("A"), Pin("C")], loads, EI="900 kN m^2")
    moment = frame.find("moment(B, C, x)")
    assert moment.method == "closed form"
    assert "(" not in moment.text
    assert frame.derivation(["rotation(B)", "moment(B, C, x)"]).verify()
