"""A solved member feeds its stress straight in, with its values, units and assumptions."""

import math

import pytest
import sympy

import symmech as sm
from tests.helpers import same

ROUND = {"shape": "circle", "diameter": "d"}
RECTANGLE = {"shape": "rectangle", "width": "b", "height": "h"}


def cantilever(length="l", force="F", **keys):
    loads = [sm.Force(length, down=force)]
    return sm.Beam(length=length, supports=[sm.Fixed(0)], loads=loads, **keys).solve()


def at(solution, position, **keys):
    return sm.MemberStress.from_solution(solution, position, **keys).solve()


def test_the_callers_symbols_and_assumptions_come_through():
    F, a, l, b, h = sympy.symbols("F a l b h")
    section = {"shape": "rectangle", "width": b, "height": h}
    supports, loads = [sm.Pin(0), sm.Roller(l)], [sm.Force(a, down=F)]
    beam = sm.Beam(length=l, supports=supports, loads=loads, section=section).solve()
    stress = at(beam, a)
    assert sympy.simplify(stress.max_normal_stress - 6 * F * a * (l - a) / (l * b * h**2)) == 0
    assert "a < l" in stress.assumptions
    assert stress.stress_at("top").solve().principal(1) == 0


def test_values_and_units_reach_the_point():
    beam = cantilever(section=ROUND, values={"l": "120 mm", "F": "1.75 kN", "E": "70 GPa"})
    member = at(beam, 0, torque="72 N*m", values={"d": "30 mm"})
    point = member.stress_at("top", strength="276 MPa").solve()
    sigma, tau = 32 * 210 / (math.pi * 0.03**3), 16 * 72 / (math.pi * 0.03**3)
    expected = 276e6 / math.hypot(sigma, math.sqrt(3) * tau)
    assert point.find("safety_factor(von_mises)").value == pytest.approx(expected)
    assert point.verify()


def test_numbers_with_units_beside_symbols_without_values():
    member = at(cantilever("2 m", section=ROUND), "0.5 m")
    stress = member.find("fibre_stress(top)").function("F", "d")
    assert stress(1000, 0.05) == pytest.approx(32 * 1500 / (math.pi * 0.05**3))
    size = {"unknown": "d", "require": ["max_normal_stress <= 100 MPa"]}
    sized = at(cantilever("2 m", "3 kN"), "500 mm", section=ROUND, size=size)
    assert sized.find("d").value == pytest.approx((32 * 4500 / (math.pi * 1e8)) ** (1 / 3))


def test_a_position_in_symbols_beside_a_length_with_units():
    member = at(cantilever("2 m", section=ROUND), "x", values={"F": "1 kN", "d": "50 mm"})
    stress = member.find("fibre_stress(top)").function("z")
    assert stress(0.5) == pytest.approx(32 * 1500 / (math.pi * 0.05**3))
    with pytest.raises(sm.SymmechError, match="outside the range"):
        stress(3)


def test_a_taper_and_a_step_give_the_section_at_that_point():
    tapered = cantilever(section={**RECTANGLE, "height": "h (2 - x/l)"})
    assert same(at(tapered, "l/2").max_normal_stress, "4 F l / (3 b h^2)")
    thick = sm.Segment(0, "l/2", section={**ROUND, "diameter": "2 d"})
    stepped = cantilever(section=ROUND, segments=[thick])
    assert same(at(stepped, 0).max_normal_stress, "4 F l / (pi d^3)")
    assert same(at(stepped, "l/2").max_normal_stress, "16 F l / (pi d^3)")


def test_a_shaft_and_a_bar():
    keys = {"length": "l", "section": ROUND, "supports": [sm.Fixed(0)]}
    shaft = sm.Shaft(loads=[sm.Torque("l", value="T")], **keys).solve()
    assert same(at(shaft, "l/2").max_shear_stress(), "16 T / (pi d^3)")
    bar = sm.Bar(loads=[sm.Force("l", value="-P")], **keys).solve()
    assert same(at(bar, "l/2").principal(3), "-4 P / (pi d^2)")


def test_a_cranked_bar_has_its_shears_adding_on_the_side_of_the_load():
    frame = sm.Frame(
        nodes={"A": (0, 0, 0), "B": ("l", 0, 0), "C": ("l", 0, "a")},
        members=[{"start": "A", "end": "B"}, {"start": "B", "end": "C"}],
        supports=[sm.Fixed("A")],
        loads=[sm.Force("C", fy="-F")],
        section=ROUND,
    ).solve()
    root = at(frame, 0, member=("A", "B"))
    assert same(root.fibre_stress("top"), "32 F l / (pi d^3)")
    assert same(root.shear_stress("top"), "16 F a / (pi d^3)")
    assert same(root.shear_stress("left"), "16 F a / (pi d^3) + 16 F / (3 pi d^2)")


@pytest.mark.parametrize(("member", "position"), [(("A", "B"), 0), (("B", "A"), "pi R / 2")])
def test_an_arc_is_a_curved_bar(member, position):
    frame = sm.Frame(
        nodes={"A": ("R", 0), "B": (0, "R")},
        members=[sm.Arc("A", "B", centre=(0, 0), angle="pi/2")],
        supports=[sm.Fixed("A")],
        loads=[sm.Force("B", fy="W")],
        section=RECTANGLE,
        values={"R": 100, "b": 20, "h": 100, "W": 20000},
    ).solve()
    inner = at(frame, position, member=member).find("fibre_stress(inner)")
    assert inner.value == pytest.approx(101.407, abs=1e-3)  # the hook of Khurmi's Example 5.11


def test_what_is_missing_is_named():
    with pytest.raises(sm.SymmechError, match="section: the problem gives none"):
        at(cantilever(), 0)
    with pytest.raises(sm.SymmechError, match="off the beam"):
        at(cantilever(section=ROUND), "2 l")
    with pytest.raises(sm.SymmechError, match="name the point"):
        at(cantilever(section=ROUND), 0).stress_at()
