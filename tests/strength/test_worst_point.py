"""Without a point, a member is judged at the worst point of its whole section."""

import random

import numpy as np
import pytest

import symmech as sm
from tests.helpers import same

MATERIAL = {"strength": 20, "compressive_strength": 50, "nu": 0.3}
SHORT_SHAFT = sm.MemberStress(
    section={"shape": "circle", "diameter": "20 mm"},
    moment="100 N*m",
    torque="80 N*m",
    shear_force="22.5 kN",
    strength="200 MPa",
    compressive_strength="700 MPa",
)
ROUND = {"shape": "circle", "diameter": "d"}
RECTANGLE = {"shape": "rectangle", "width": "b", "height": "h"}
PLATES = {"width": 4, "height": 6, "thickness": 1}
#: Each with some rectangles (x0, x1, y0, y1) of its material, measured from the centroid.
SECTIONS = [
    ({"shape": "circle", "diameter": 10}, [(-3, 3, -4, 4), (-4, 4, -3, 3)]),
    ({"shape": "tube", "outer_diameter": 10, "inner_diameter": 6}, [(3, 4, -3, 3), (-3, 3, 3, 4)]),
    ({"shape": "rectangle", "width": 2, "height": 6}, [(-1, 1, -3, 3)]),
    ({"shape": "ellipse", "width": 5, "height": 10}, [(-2, 2, -3, 3), (-1.5, 1.5, -4, 4)]),
    ({"shape": "box", **PLATES}, [(1, 2, -3, 3), (-2, -1, -3, 3), (-2, 2, 2, 3)]),
    ({"shape": "i_section", **PLATES}, [(-0.5, 0.5, -3, 3), (-2, 2, 2, 3), (-2, 2, -3, -2)]),
    ({"shape": "triangle", "width": 6, "height": 6}, [(-1, 1, -2, 2), (-2, 2, -2, 0)]),
]
#: Each query, and the sign that makes it grow with severity.
SEVERITY = {"principal(1)": 1, "principal(3)": -1, "von_mises_stress": 1, "shear_stress": 1}
SEVERITY |= {"safety_factor(coulomb_mohr)": -1, "safety_factor(saint_venant)": -1}


def test_a_short_shaft_is_worst_between_its_fibre_and_its_side():
    turn = np.linspace(0, 2 * np.pi, 400_001)
    sigma = -32 * 100e3 / (np.pi * 20**3) * np.sin(turn)
    tau = 16 * 80e3 / (np.pi * 20**3) + 4 * 22.5e3 / (3 * np.pi * 100) * np.cos(turn)
    tension = sigma / 2 + np.hypot(sigma / 2, tau)
    solution = SHORT_SHAFT.solve()
    assert solution.find("principal(1)").to("MPa") == pytest.approx(tension.max(), rel=1e-9)
    assert solution.find("safety_factor(rankine)").value == pytest.approx(200 / tension.max())
    assert solution.find("principal(1)").method == "numeric"
    working = " ".join(str(solution.derivation("principal(1)")).split())
    assert f"x = {10 * np.cos(turn[tension.argmax()]):.3f}" in working


def test_a_point_on_the_rim_has_its_shear_along_the_rim():
    solution = SHORT_SHAFT.replace(point=("8 mm", "-6 mm")).solve()
    expected = 16 * 80e3 / (np.pi * 20**3) + 0.8 * 4 * 22.5e3 / (3 * np.pi * 100)
    assert solution.find("shear_stress").to("MPa") == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(len(SECTIONS)))
def test_no_named_point_is_worse(seed):
    rng, (section, patches) = random.Random(seed), SECTIONS[seed]
    loads = {"moment": 2, "shear_force": 4, "axial_force": 3}
    loads |= dict.fromkeys(rng.sample(["lateral_moment", "lateral_shear", "torque"], 2), 1)
    loads = {key: size * rng.choice([-1, 1]) * rng.randint(5, 20) for key, size in loads.items()}
    problem = sm.MemberStress(section=section, **loads, **MATERIAL)
    worst = [result.value for result in problem.solve().results(list(SEVERITY))]
    places = ["centre", "tension"]
    for x0, x1, y0, y1 in rng.choices(patches, k=3):
        places.append((rng.choice([x0, x1]), y0 + (y1 - y0) * rng.randint(0, 8) / 8))
    for place in places:
        named = problem.replace(point=place).solve()
        for (query, sign), bound in zip(SEVERITY.items(), worst, strict=True):
            assert sign * (named.find(query).value - bound) <= 1e-10 * abs(bound), (place, query)


def test_two_shear_forces_are_worst_inside_the_section():
    loads = {"shear_force": 40, "lateral_shear": 30, "moment": 9, "lateral_moment": 2}
    problem = sm.MemberStress(section={"shape": "rectangle", "width": 2, "height": 4}, **loads)
    u, v = np.meshgrid(*[np.linspace(-0.5, 0.5, 1001)] * 2)
    sigma = 6 * 9 / (2 * 4**2) * v + 6 * 2 / (4 * 2**2) * u
    tau = 1.5 / 8 * np.hypot(30 * (1 - u**2), 40 * (1 - v**2))
    expected = (sigma / 2 + np.hypot(sigma / 2, tau)).max()
    assert problem.solve().find("principal(1)").value == pytest.approx(expected, rel=1e-6)


def test_a_proved_formula_has_no_condition():
    solution = sm.MemberStress(section=RECTANGLE, moment="M", shear_force="V").solve()
    answer = solution.find("von_mises_stress")._reply.answer
    assert not answer.limits and not answer.notes
    stress = solution.find("von_mises_stress").function("M", "V", "b", "h")
    assert stress([10, 1], 8, 1, 2) == pytest.approx([15, 6 * np.sqrt(3)])


def test_an_unproved_formula_says_so():
    beam = sm.MemberStress(section=RECTANGLE, moment="M", shear_force="V")
    ((room, _),) = beam.solve().find("principal(1)")._reply.answer.limits
    rooms = [
        room.subs({s: moment if s.name == "M" else 1 for s in room.free_symbols})
        for moment in (0.25, 2)
    ]
    assert rooms[0] < 0 < rooms[1]
    shaft = sm.MemberStress(section=ROUND, moment="M", shear_force="V", torque="T")
    (note,) = shaft.solve().find("max_shear_stress")._reply.answer.notes
    assert "may be worse" in note


def test_values_keep_the_formula_only_where_it_holds():
    beam = sm.MemberStress(section=RECTANGLE, moment="M", shear_force="V")
    slender, stubby = (
        beam.replace(values={"b": 1, "h": 1, "V": 1, "M": moment}).solve().find("principal(1)")
        for moment in (2, 0.25)
    )
    assert (slender.method, slender.value) == ("closed form", 12)
    t = np.linspace(0, 1, 100_001)
    assert stubby.value == pytest.approx((0.75 * t + np.hypot(0.75 * t, 1.5 * (1 - t**2))).max())


def test_the_greatest_load_is_for_the_worst_point():
    size = {"unknown": "P", "goal": "max", "require": ["max_shear_stress <= 1"]}
    loads = {"moment": "3 P", "torque": "2 P", "shear_force": "P"}
    solution = sm.MemberStress(
        section={"shape": "circle", "diameter": 2}, **loads, size=size
    ).solve()
    turn = np.linspace(0, np.pi, 100_001)
    unit = np.hypot(6 * np.sin(turn), 4 + 4 / 3 * np.cos(turn)).max() / np.pi
    assert solution.find("P").value == pytest.approx(1 / unit)


def test_a_round_outline_is_round_whatever_its_name():
    oval = {"shape": "ellipse", "width": "d", "height": "d"}
    solution = sm.MemberStress(section=oval, moment="M", lateral_moment="M", torque="T").solve()
    assert same(solution.max_shear_stress("top"), "16 sqrt(M^2 + T^2) / (pi d^3)")


OBLONG = [(-2, -3), (2, -3), (2, 3), (-2, 3)]
RHOMBUS = [(2, 0), (0, 3), (-2, 0), (0, -3)]


@pytest.mark.parametrize(("corners", "I_x", "I_y"), [(OBLONG, 72, 32), (RHOMBUS, 18, 8)])
def test_a_side_is_named_by_the_outline_under_bending_about_both_axes(corners, I_x, I_y):
    section = {"shape": "polygon", "points": corners}
    solution = sm.MemberStress(section=section, moment=5, lateral_moment=7).solve()
    assert solution.find("fibre_stress(top)").value == pytest.approx(-5 * 3 / I_x)
    assert solution.find("fibre_stress(left)").value == pytest.approx(7 * 2 / I_y)
    assert solution.derivation("fibre_stress(left)").verify()


def test_a_point_off_the_material_is_remarked_on_or_refused():
    beam = sm.MemberStress(section={"shape": "i_section", **PLATES}, moment=1, shear_force=1)
    for point, remarks in (((2, 0), 1), ((2, 2), 0)):
        assert (
            len(beam.replace(point=point).solve().find("principal(1)")._reply.answer.notes)
            == remarks
        )
    wedge = {"shape": "trapezoid", "bottom_width": 5, "top_width": 2, "height": 4}
    with pytest.raises(sm.InputError, match="outside the section"):
        sm.MemberStress(section=wedge, torque=1).solve().find("shear_stress(left)")
