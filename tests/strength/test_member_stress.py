"""The stress on a section, against integration, brute force and the standard results."""

import numpy as np
import pytest
from scipy.integrate import quad

import symmech as sm
from tests.helpers import same
from tests.strength.eigenvalues import usage

ROUND = {"shape": "circle", "diameter": "d"}
RECTANGLE = {"shape": "rectangle", "width": "b", "height": "h"}
L_CORNERS = [(0, 0), (6, 0), (6, 1), (2, 1), (2, 9), (0, 9)]
L_SHAPE = {"shape": "polygon", "points": L_CORNERS}


def solved(section, **keys):
    return sm.MemberStress(section=section, **keys).solve()


def value(solution, query):
    return solution.find(query).value


def l_cells():
    """Gauss points of the L's unit cells, from its centroid; each stands for a quarter cell."""
    cells = [(i, j) for i in range(6) for j in range(9) if i < 2 or j < 1]
    offsets = 0.5 + np.array([(a, b) for a in (1, -1) for b in (1, -1)]) / np.sqrt(12)
    points = np.concatenate([np.array(cell) + offsets for cell in cells])
    return points - points.mean(axis=0), np.array(L_CORNERS) - points.mean(axis=0)


@pytest.mark.parametrize("seed", range(4))
def test_an_unsymmetric_section_balances_its_loads(seed):
    force, moment, lateral, ex, ey = map(int, np.random.default_rng(seed).integers(-9, 10, 5))
    keys = {"moment": moment, "lateral_moment": lateral, "eccentricity": (ex, ey)}
    solution = solved(L_SHAPE, axial_force=force, **keys)
    field = solution.find("normal_stress(x, y)").function("x", "y")
    (x, y), corners = (points.T for points in l_cells())
    stress = field(x, y) / 4
    resultants = [stress.sum(), stress @ x, stress @ y]
    assert resultants == pytest.approx([force, force * ex - lateral, force * ey - moment], abs=1e-9)
    assert value(solution, "max_normal_stress") == pytest.approx(field(*corners).max())
    assert value(solution, "min_normal_stress") == pytest.approx(field(*corners).min())
    assert solution.verify()


def test_the_middle_third_and_the_middle_quarter():
    rectangle = solved(RECTANGLE)
    assert same(rectangle.kern("top"), "h/6")
    assert same(rectangle.kern("left"), "b/6")
    assert same(solved(ROUND).kern_radius("theta"), "d/8")


@pytest.mark.parametrize("section", [L_SHAPE, {"shape": "semicircle", "radius": 3}])
@pytest.mark.parametrize("degrees", [30, 135, 240])
def test_a_load_on_the_edge_of_the_kern_just_unloads_one_fibre(section, degrees):
    radius = value(solved(section), f"kern_radius({degrees} deg)")
    at = radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees))
    loaded = solved(section, axial_force=-1, eccentricity=at)
    assert value(loaded, "max_normal_stress") == pytest.approx(0, abs=1e-12)


def test_the_extreme_fibre_of_an_arc_is_found():
    solution = solved({"shape": "semicircle", "radius": 3}, moment=2, lateral_moment=-5)
    field = solution.find("normal_stress(x, y)").function("x", "y")
    turn = np.linspace(0, np.pi, 20001)
    stress = field(3 * np.cos(turn), 3 * np.sin(turn) - 4 / np.pi)
    assert value(solution, "max_normal_stress") == pytest.approx(stress.max())
    assert value(solution, "min_normal_stress") == pytest.approx(stress.min())


def test_a_curved_bar_balances_its_loads():
    section = {"shape": "trapezoid", "bottom_width": 5, "top_width": 2, "height": 6}
    solution = solved(section, inner_radius=3, axial_force=7, moment=-11)
    field = solution.find("normal_stress(0, y)").function("y")
    low = -6 * (5 + 2 * 2) / (3 * (5 + 2))

    def resultant(power):
        return quad(lambda y: field(y) * (5 - (y - low) / 2) * y**power, low, low + 6)[0]

    assert [resultant(0), resultant(1)] == pytest.approx([7, 11])
    assert value(solution, "normal_stress(0, neutral_axis)") == pytest.approx(0, abs=1e-12)
    assert solution.verify()


def test_a_gently_curved_bar_is_nearly_straight():
    solution = solved(RECTANGLE, centroid_radius="R", moment="M", values={"b": 1, "h": 1, "M": 1})
    stress = solution.find("fibre_stress(inner)").function("R")
    assert stress(1e7) == pytest.approx(6 * (1 + 1 / 3e7), rel=1e-12)


@pytest.mark.parametrize("compressive", [900, 2500])
def test_a_shaft_is_judged_at_its_worst_fibre_for_every_sign(compressive):
    loads = {"axial_force": "P", "moment": "M", "torque": "T"}
    keys = {"strength": 900, "compressive_strength": compressive, "nu": 0.3, "values": {"d": 2}}
    solution = solved(ROUND, **loads, **keys)
    drawn = np.random.default_rng(0).normal(size=(3, 12)) * 100
    for theory in ("rankine", "von_mises", "saint_venant", "coulomb_mohr", "modified_mohr"):
        found = 1 / solution.find(f"safety_factor({theory})").function("P", "M", "T")(*drawn)
        for used, (p, m, t) in zip(found, drawn.T, strict=True):
            rim = [((p + 4 * m * y) / np.pi, 0, 0, 2 * t / np.pi, 0, 0) for y in (-1, -0.3, 0.5, 1)]
            assert used == pytest.approx(max(usage(s, 900, compressive, 0.3)[theory] for s in rim))


def test_a_short_shaft_is_governed_by_the_side_where_the_shears_add():
    solution = solved({"shape": "circle", "diameter": 2}, moment=1, shear_force=-30, torque=5)
    twisting, transverse = 10 / np.pi, 4 * 30 / (3 * np.pi)
    assert value(solution, "max_shear_stress") == pytest.approx(twisting + transverse)
    assert value(solution, "shear_stress(left)") == pytest.approx(twisting + transverse)
    assert value(solution, "shear_stress(right)") == pytest.approx(transverse - twisting)


def test_an_i_beam_is_examined_where_the_web_meets_the_flange():
    plates = {"width": 200, "height": 500, "flange_thickness": 25, "web_thickness": 15}
    solution = solved({"shape": "i_section", **plates}, moment=3e8, shear_force=4e5)
    inertia = (200 * 500**3 - 185 * 450**3) / 12
    sigma, tau = 3e8 * 225 / inertia, 4e5 * 200 * 25 * 237.5 / (inertia * 15)
    assert value(solution, "von_mises_stress") == pytest.approx(np.hypot(sigma, np.sqrt(3) * tau))
    assert solution.verify()


def test_a_rectangle_in_torsion_has_its_own_stress_at_each_side():
    solution = solved({"shape": "rectangle", "width": 1, "height": 2}, torque=1, moment=1)
    peak = 1 / (0.246 * 2)  # Timoshenko's table for sides of 2 to 1, and 0.795 of it at the ends
    assert value(solution, "shear_stress(right)") == pytest.approx(peak, rel=2e-3)
    assert value(solution, "shear_stress(top)") == pytest.approx(0.795 * peak, rel=2e-3)
    assert value(solution, "max_shear_stress") >= value(solution, "max_shear_stress(top)")
    assert solution.verify()


@pytest.mark.parametrize("theory", ["rankine", "tresca", "von_mises", "haigh", "coulomb_mohr"])
def test_a_sized_shaft_just_meets_its_requirement(theory):
    size = {"unknown": "d", "require": [f"safety_factor({theory}) >= 2"]}
    keys = {"strength": 200, "compressive_strength": 500, "nu": 0.3, "size": size}
    d = value(solved(ROUND, axial_force=-9000, moment=40000, torque=70000, **keys), "d")
    direct, bending, shear = (
        -36000 / (np.pi * d**2),
        32 * 4e4 / (np.pi * d**3),
        16 * 7e4 / (np.pi * d**3),
    )
    fibres = [(direct + side * bending, 0, 0, shear, 0, 0) for side in (1, -1)]
    assert max(usage(fibre, 200, 500, 0.3)[theory] for fibre in fibres) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("keys", "query", "words"),
    [
        ({"moment": "M"}, "fibre_stress(middle)", "unknown point"),
        ({"moment": "M"}, "normal_stress(0, h)", "outside the section"),
        ({"moment": "M"}, "neutral_radius", "give inner_radius"),
        ({"eccentricity": "e"}, "area", "Give axial_force"),
        ({"axial_force": "P", "eccentricity": 1, "load_below": 1}, "area", "only one"),
        ({"inner_radius": "r", "torque": "T"}, "area", "torque: the theory of a curved bar"),
        ({"centroid_radius": "h/3"}, "area", "centre of curvature"),
        ({"section": L_SHAPE, "shear_force": 1}, "max_shear_stress", "inclined"),
        ({"section": L_SHAPE, "moment": 1}, "fibre_stress(top)", "both axes"),
        ({"section": L_SHAPE, "moment": 1, "inner_radius": 5}, "max_normal_stress", "symmetric"),
    ],
)
def test_bad_input_is_refused(keys, query, words):
    with pytest.raises(sm.SymmechError, match=words):
        solved(**{"section": RECTANGLE, **keys}).find(query)


def test_a_box_has_bredts_stress():
    box = {"shape": "box", "width": 60, "height": 100, "thickness": 5}
    solution = solved(box, torque=1e6, moment=1e6)
    assert value(solution, "shear_stress(top)") == pytest.approx(1e6 / (2 * 55 * 95 * 5))


def test_a_thin_z_bends_sideways():
    nodes = {"A": (-1, -1), "B": (0, -1), "C": (0, 1), "D": (1, 1)}
    walls = [{"start": a, "end": b, "thickness": "t"} for a, b in ("AB", "BC", "CD")]
    solution = solved({"shape": "thin_walled", "nodes": nodes, "walls": walls}, moment="M")
    # I_x = 8t/3, I_y = 2t/3 and I_xy = t, so the stress is M (9 x - 6 y) / (7 t).
    assert same(solution.max_normal_stress, "6 M / (7 t)")
    assert all(figure.draw() for figure in solution._analysis.figures())
