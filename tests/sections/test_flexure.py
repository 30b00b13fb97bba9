"""The shear factor follows the outline, and comes from elasticity where V Q / (I b) fails."""

import pytest
from pytest import approx

import symmech as sm
from tests.helpers import same

ANGLE = [(0, 0), (6, 0), (6, 2), (1, 2), (1, 8), (0, 8)]
SKEW, HOLE = [(0, 0), (6, 0), (5, 5), (0, 4)], [(1, 1), (3, 1), (3, 2), (1, 3)]


def factor(section, **keys):
    return sm.Section(section=section, **keys).solve().find("shear_factor")


def less(shape, word, outer, inner, **more):
    add, subtract = ([{"shape": shape, word: size, **more}] for size in (outer, inner))
    return {"shape": "composite", "add": add, "subtract": subtract}


def test_a_ring_is_known_by_its_outline():
    queries = ["shear_factor", "max_transverse_shear_stress"]
    rings = [
        {"shape": "tube", "outer_diameter": "D", "inner_diameter": "d"},
        less("circle", "diameter", "D", "d", at=["D", 0]),
        {
            "shape": "hollow_ellipse",
            "width": "D",
            "height": "D",
            "inner_width": "d",
            "inner_height": "d",
        },
    ]
    found = [[r.expr for r in sm.Section(section=ring).solve().results(queries)] for ring in rings]
    assert found[0] == found[1] == found[2]
    assert factor(less("circle", "diameter", 10, 9)).value == approx(1.991, abs=5e-4)


def test_a_rings_formula_is_the_limit_of_the_numerical_factor():
    nearly = {
        "shape": "hollow_ellipse",
        "width": 2,
        "height": 2,
        "inner_width": 1,
        "inner_height": 1.000001,
    }
    ring = factor(less("circle", "diameter", 2, 1), nu="nu", values={"nu": 0.4})
    assert ring.method != "numeric"
    assert ring.value == approx(factor(nearly, nu=0.4).value, rel=1e-5)


@pytest.mark.parametrize(("width", "turn"), [("2*a", "30 deg"), ("a", "45 deg"), ("b", "beta")])
def test_a_turned_rectangle_keeps_its_factor(width, turn):
    section = {"shape": "rectangle", "width": width, "height": "a", "rotation": turn}
    assert same(factor(section).expr, "6/5")


def test_a_polygon_has_the_factor_of_the_shape_that_it_draws():
    named = {"shape": "angle", "width": 6, "height": 8, "flange_thickness": 2, "web_thickness": 1}
    assert factor({"shape": "polygon", "points": ANGLE}).value == approx(factor(named).value)
    turned = [(0, 0), (4, 3), (8, 6), (5, 10), (-3, 4)]
    assert factor({"shape": "polygon", "points": turned}).value == 1.2
    plates = [
        {"shape": "rectangle", "width": "t", "height": "h - t", "corner": ["-t/2", 0]},
        {"shape": "rectangle", "width": "b", "height": "t", "corner": ["-b/2", "h - t"]},
    ]
    tee = factor({"shape": "t_section", "width": "b", "height": "h", "thickness": "t"})
    assert same(factor({"shape": "composite", "add": plates}, assume=["t < b"]).expr, tee.expr)


@pytest.mark.parametrize(("points", "holes", "nu"), [(ANGLE, [], 0), (SKEW, [HOLE], 0.3)])
def test_against_finite_elements(points, holes, nu):
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry, Material
    from shapely import Polygon

    material = Material("any", 1, nu, 1, 1, "w")
    peer = Section(Geometry(Polygon(points, holes), material).create_mesh(0.025))
    peer.calculate_geometric_properties()
    peer.calculate_warping_properties()
    found = factor({"shape": "polygon", "points": points, "holes": holes}, nu=nu)
    assert found.value == approx(peer.get_area() / peer.section_props.a_sy, rel=2e-3)
    assert found.method == "numeric"


def test_a_thin_arc_is_solved_and_printed():
    arc = less("sector", "radius", 16.25, 15.75, angle="120 deg")
    solution = sm.Section(section=arc, nu=0.3).solve()
    assert solution.find("shear_factor").value == approx(4.600, abs=5e-4)
    assert "Poisson's ratio 0.3" in str(solution.derivation("shear_factor"))


def test_numbers_with_no_real_decimal_are_printed():
    ring = sm.Section(section=less("circle", "diameter", 10, 9.5)).solve()
    assert "f(r)" in str(ring.derivation("shear_factor"))


def test_what_has_no_factor_is_refused():
    with pytest.raises(sm.NoClosedFormError, match="elasticity"):
        factor({"shape": "z_section", "width": "b", "height": "h", "thickness": "t"})
    discs = [{"shape": "circle", "diameter": 2, "at": at} for at in ([0, 0], [3, 1])]
    with pytest.raises(sm.InputError, match="separate pieces"):
        factor({"shape": "composite", "add": discs})
    with pytest.raises(sm.InputError, match="Poisson"):
        factor({"shape": "circle", "diameter": 1}, nu=0.7)
