"""Every shape against numerical slicing of an outline that the test draws for itself."""

import math
import random

import numpy as np
import pytest
import sympy
from pytest import approx

import symmech as sm
from tests.helpers import same
from tests.sections.slicing import Sliced

PLATES = {"width": 6, "height": 8, "flange_thickness": 2, "web_thickness": 1}


def solved(shape, problem=None, **sizes):
    return sm.Section(section={"shape": shape, **sizes}, **(problem or {})).solve()


def mirrored(right):
    return [*right, *((-x, y) for x, y in reversed(right))]


def regular(n):
    radius = 1 / math.sin(math.pi / n)
    turns = ((2 * k + 1) * math.pi / n for k in range(n))
    return [(radius * math.sin(t), round(-radius * math.cos(t), 11)) for t in turns]


def half(y, a, b):
    return a * math.sqrt(max(0, 1 - (y / b) ** 2))


def ring(y, outer, inner):
    far, near = half(y, *outer), half(y, *inner)
    return [(-far, -near), (near, far)]


def wedge(y, angle):
    reach = min(half(y, 2, 2), y * math.tan(angle / 2))
    return [(-reach, reach)]


POLYGONS = [
    ("triangle", {"width": 4, "height": 3, "apex": 5}, [(0, 0), (4, 0), (5, 3)]),
    ("trapezoid", {"bottom_width": 6, "top_width": 2, "height": 4}, mirrored([(3, 0), (1, 4)])),
    ("equilateral_triangle", {"side": 2}, regular(3)),
    *(("regular_polygon", {"sides": n, "side": 2}, regular(n)) for n in (5, 6, 7, 8)),
    ("i_section", PLATES, mirrored([(3, -4), (3, -2), (0.5, -2), (0.5, 2), (3, 2), (3, 4)])),
    (
        "i_section",
        {**PLATES, "top_width": 4, "top_flange_thickness": 1},
        mirrored([(3, 0), (3, 2), (0.5, 2), (0.5, 7), (2, 7), (2, 8)]),
    ),
    ("t_section", PLATES, mirrored([(0.5, 0), (0.5, 6), (3, 6), (3, 8)])),
    ("h_section", PLATES, mirrored([(1, -0.5), (1, -4), (3, -4), (3, 4), (1, 4), (1, 0.5)])),
    ("cross", PLATES, mirrored([(0.5, -4), (0.5, -1), (3, -1), (3, 1), (0.5, 1), (0.5, 4)])),
    ("angle", PLATES, [(0, 0), (6, 0), (6, 2), (1, 2), (1, 8), (0, 8)]),
    (
        "angle",
        {**PLATES, "rotation": "90 deg"},
        [(0, 0), (0, 6), (-2, 6), (-2, 1), (-8, 1), (-8, 0)],
    ),
    ("channel", PLATES, [(0, -4), (6, -4), (6, -2), (1, -2), (1, 2), (6, 2), (6, 4), (0, 4)]),
    (
        "z_section",
        PLATES,
        [(-5.5, -4), (0.5, -4), (0.5, 2), (5.5, 2), (5.5, 4), (-0.5, 4), (-0.5, -2), (-5.5, -2)],
    ),
]
ROUNDED = [
    ("semicircle", {"radius": 2}, lambda y: [(-half(y, 2, 2), half(y, 2, 2))], [0, 2]),
    ("quarter_circle", {"radius": 2}, lambda y: [(0, half(y, 2, 2))], [0, 2]),
    ("sector", {"radius": 2, "angle": "60 deg"}, lambda y: wedge(y, math.pi / 3), [0, 3**0.5, 2]),
    (
        "hollow_ellipse",
        {"width": 4, "height": 6, "inner_width": 2, "inner_height": 4},
        lambda y: ring(y, (2, 3), (1, 2)),
        [-3, -2, 2, 3],
    ),
    (
        "composite",
        {
            "add": [{"shape": "rectangle", "width": 4, "height": 6, "corner": [-2, -2]}],
            "subtract": [{"shape": "circle", "diameter": 2}],
        },
        lambda y: [(-2, -half(y, 1, 1)), (half(y, 1, 1), 2)],
        [-2, -1, 1, 4],
    ),
]


def agree(solution, sliced, by_level_cuts):
    def value(query):
        return solution.find(query).value

    found = [value(q) for q in ("area", "centroid_x", "centroid_y", "I_x", "I_y", "I_xy")]
    assert found == approx(
        [sliced.area, sliced.x, sliced.y, sliced.I_x, sliced.I_y, sliced.I_xy], abs=1e-7
    )
    moments, axes = np.linalg.eigh([[sliced.I_x, -sliced.I_xy], [-sliced.I_xy, sliced.I_y]])
    assert [value("principal_moment(2)"), value("principal_moment(1)")] == approx(moments)
    if moments[1] > 1.001 * moments[0]:
        angle = value("principal_angle")
        assert abs(axes[:, 1] @ [math.cos(angle), math.sin(angle)]) == approx(1)
    low, high = sliced.levels[0], sliced.levels[-1]
    assert value("section_modulus_x") == approx(sliced.I_x / max(high - sliced.y, sliced.y - low))
    for inner in (1, 7):
        assert value(f"neutral_radius({inner})") == approx(sliced.neutral_radius(inner))
    assert value("transverse_shear_stress(0.3)") == approx(sliced.stress(sliced.y + 0.3))
    if by_level_cuts:  # test_flexure has the others
        assert value("shear_factor") == approx(sliced.shear_factor())
    peak, at = (
        value("max_transverse_shear_stress"),
        sliced.y + value("max_transverse_shear_stress_at"),
    )
    assert peak == approx(max(sliced.stress(at + side) for side in (-1e-9, 1e-9)))
    assert all(sliced.stress(y) <= peak * (1 + 1e-7) for y in np.linspace(low, high, 41)[1:-1])


@pytest.mark.parametrize(("shape", "sizes", "points"), POLYGONS, ids=[row[0] for row in POLYGONS])
def test_straight_shapes(shape, sizes, points):
    skew = shape in ("triangle", "angle", "z_section")
    agree(solved(shape, {"shear_force": 1}, **sizes), Sliced.polygon(points), not skew)


@pytest.mark.parametrize(("shape", "sizes", "cut", "levels"), ROUNDED, ids=[r[0] for r in ROUNDED])
def test_rounded_shapes(shape, sizes, cut, levels):
    agree(
        solved(shape, {"shear_force": 1}, **sizes),
        Sliced(cut, levels),
        shape in ("semicircle", "sector"),
    )


@pytest.mark.parametrize("seed", range(6))
def test_random_polygons_either_way_round(seed):
    rng = random.Random(seed)
    turns = [(k + rng.uniform(0, 0.6)) * math.tau / 7 for k in range(7)]
    points = [
        (round(r * math.cos(t)), round(r * math.sin(t)))
        for t in turns
        for r in [rng.uniform(8, 16)]
    ]
    holes = [[(-2, -1), (2, -2), (1, 3)]] * (seed % 2)
    given = points[:: rng.choice([1, -1])]
    agree(
        solved("polygon", {"shear_force": 1}, points=given, holes=holes),
        Sliced.polygon(points, *holes),
        by_level_cuts=False,
    )


def test_a_sector_of_any_angle():
    solution = solved("sector", radius="r", angle="2*alpha")
    assert same(solution.centroid_y, "2 r sin(alpha)/(3 alpha)")
    assert same(solution.I_y, "r^4 (alpha - sin(alpha) cos(alpha))/4")


@pytest.mark.parametrize("way", [1, -1])
def test_a_symbolic_polygon_needs_no_order_of_its_sizes(way):
    points = [(0, 0), ("b", 0), ("b", "t"), ("t", "t"), ("t", "h"), (0, "h")][::way]
    assert same(solved("polygon", points=points).area, "t (b + h - t)")


def test_a_right_triangle_has_a_product_of_area():
    assert same(solved("triangle", width="b", height="h", apex=0).I_xy, "-b^2 h^2/72")


def test_a_turned_rectangle_follows_the_tensor_rule():
    solution = solved("rectangle", width="b", height="h", rotation="beta")
    assert same(solution.I_x, "b h (h^2 cos(beta)^2 + b^2 sin(beta)^2)/12")


def test_a_triangle_peaks_at_half_its_height():
    solution = solved("triangle", width="b", height="h")
    assert same(solution.max_transverse_shear_stress, "3 V/(b h)")
    assert same(solution.max_transverse_shear_stress_at, "h/6")


def test_a_tube_has_the_known_shear_factor_for_zero_poisson_ratio():
    solution = solved("tube", outer_diameter="d", inner_diameter="m*d")
    assert same(solution.shear_factor, "(7 (1 + m^2)^2 + 20 m^2)/(6 (1 + m^2)^2)")
    ratio = solution.find("max_transverse_shear_stress * area / V").expr
    assert same(ratio, "4 (1 + m + m^2)/(3 (1 + m^2))")


def test_the_stress_jumps_at_a_flange():
    solution = solved("i_section", **PLATES)
    below, above = (solution.transverse_shear_stress(2, side) for side in ("below", "above"))
    assert below / above == 6
    heights = np.array([-3.0, 0.0, 3.0])
    assert solution.find("width(y)").function("y")(heights) == approx([6, 1, 6])


def test_the_neutral_offset_keeps_its_digits_in_a_slender_bar():
    solution = solved("rectangle", width=1, height=1)
    assert solution.find("neutral_offset(10^7 - 1/2)").value == approx(1 / 12e7, rel=1e-12)


def test_the_inner_radius_may_be_a_new_symbol():
    solution = solved("rectangle", width="b", height="h")
    assert same(solution.find("neutral_radius(r)").expr, "h/ln((r + h)/r)")
    own = sympy.Symbol("rho", positive=True)
    assert own in solution.neutral_radius(own).free_symbols


def test_values_settle_what_symbols_leave_open():
    sizes = {"width": "b", "height": "h", "thickness": "t"}
    with pytest.raises(sm.OpenOrderError, match="assume"):
        solved("t_section", **sizes).find("max_transverse_shear_stress")
    values = {"b": "60 mm", "h": "80 mm", "t": "10 mm", "V": "1 kN"}
    found = solved("t_section", {"values": values}, **sizes).find("max_transverse_shear_stress")
    sliced = Sliced.polygon(mirrored([(5, 0), (5, 70), (30, 70), (30, 80)]))
    assert found.to("MPa") == approx(1000 * sliced.stress(sliced.y))


def test_a_size_named_like_a_default_load_is_not_taken_for_it():
    stress = solved("rectangle", width="V", height="T").max_transverse_shear_stress
    assert same(stress, "3 V_y/(2 V T)")


@pytest.mark.parametrize(
    ("shape", "sizes"),
    [
        ("tube", {"outer_diameter": "D", "inner_diameter": "d"}),
        ("z_section", {"width": "3*a", "height": "5*a", "thickness": "a"}),
        ("regular_polygon", {"sides": 6, "side": "a"}),
        ("polygon", {"points": [(0, 0), (5, 1), (6, 4), (4, 7), (1, 6), (-1, 3)]}),
    ],
)
def test_every_equation_of_the_working_holds(shape, sizes):
    queries = ["least_radius_of_gyration", "section_modulus(left)", "polar_moment", "shear_factor"]
    queries += ["principal_angle", "max_transverse_shear_stress", "neutral_offset(R)"]
    solution = solved(shape, **sizes)
    assert solution.derivation(queries).verify()
    assert solution.plot("problem", "shear").axes


def test_a_lone_thin_wall_has_no_modulus_about_itself():
    wall = {"nodes": {"A": [0, 0], "B": ["a", 0]}, "walls": [{"start": "A", "end": "B"}]}
    solution = solved("thin_walled", thickness="t", **wall)
    assert same(solution.section_modulus_y, "t a^2/6")
    with pytest.raises(sm.InputError, match="no extent along y"):
        solution.find("section_modulus_x")


def test_the_shear_peak_of_an_arc_turned_through_an_odd_angle():
    section = {"shape": "quarter_circle", "radius": 20, "rotation": "-100 deg"}
    turns = [math.radians(-100 + 90 * k / 2000) for k in range(2001)]
    x, y = np.array([(0, 0), *((20 * math.cos(t), 20 * math.sin(t)) for t in turns), (0, 0)]).T
    heights, step = np.linspace(y.min(), y.max(), 2001, retstep=True)
    heights = heights[:-1, None] + step / 2
    crossed = np.sign(y[1:] - heights) / 2 - np.sign(y[:-1] - heights) / 2
    widths = (crossed * (x[:-1] + (heights - y[:-1]) * np.diff(x) / np.diff(y))).sum(axis=1)
    arms = heights[:, 0] - np.average(heights[:, 0], weights=widths)
    peak = (-np.cumsum(widths * arms) / widths).max() / (widths @ arms**2)
    solution = sm.Section(section=section, shear_force=1).solve()
    assert solution.find("max_transverse_shear_stress").value == pytest.approx(peak, rel=1e-3)
